//! Painting the rows that are in view.

use super::{FONT, Grid, MARK_WIDTH, ROW_HEIGHT, View, rows::Row};
use crate::{
    source::{
        highlight::{Highlighter, Kind},
        text::{Spot, Text},
    },
    ui::{
        style,
        tokens::{space, text as size},
    },
};
use egui::{
    Align2, Color32, FontId, Galley, Rect, Response, Shape, Stroke, TextFormat, Ui,
    output::IMEOutput,
    pos2,
    text::{CCursor, LayoutJob},
    vec2,
};
use proofwire_diagram::Ink;
use std::{ops::Range, sync::Arc};

/// A longer line has no colours, since all of it would have to be read for each frame.
const MOST_COLOURED_BYTES: usize = 20_000;

/// What is marked in the text.
#[derive(Default)]
pub(in crate::source) struct Decoration<'a> {
    /// The lines of the picked theorem.
    pub(in crate::source) picked: Range<usize>,
    /// The part of its proof that a run starts after.
    pub(in crate::source) passed: Option<Range<Spot>>,
    pub(in crate::source) fault: Option<Range<Spot>>,
    /// In order.
    pub(in crate::source) found: &'a [Range<Spot>],
}

/// A row on the screen.
struct Placed<'a> {
    row: Row,
    text: &'a str,
    galley: Arc<Galley>,
    left: f32,
    band: Rect,
}

fn ink_of(kind: Kind) -> Ink {
    match kind {
        Kind::Blank | Kind::Word | Kind::Sign => Ink::Text,
        Kind::Keyword => Ink::Keyword,
        Kind::Name => Ink::Name,
        Kind::Literal => Ink::Literal,
        Kind::Comment => Ink::Faint,
        Kind::Gap => Ink::Warning,
    }
}

fn lay_out(ui: &Ui, text: &Text, row: &Row, highlighter: &mut Highlighter) -> Arc<Galley> {
    let (line, mut job) = (text.line(row.line), LayoutJob::default());
    let format = |kind| TextFormat::simple(FONT, style::ink(ui, ink_of(kind)));
    if line.len() > MOST_COLOURED_BYTES || line.is_empty() {
        job.append(row.text(text), 0.0, format(Kind::Word));
    } else {
        let tokens = highlighter.tokens(text, row.line).take_while(|it| it.0.start < row.bytes.end);
        for (range, kind) in tokens.filter(|it| it.0.end > row.bytes.start) {
            let part = range.start.max(row.bytes.start)..range.end.min(row.bytes.end);
            job.append(&line[part], 0.0, format(kind));
        }
    }
    ui.painter().layout_job(job)
}

impl Placed<'_> {
    fn x_of(&self, byte: usize) -> f32 {
        let before = &self.text[..self.text.floor_char_boundary(byte - self.row.bytes.start)];
        self.left + self.galley.pos_from_cursor(CCursor::new(before.chars().count())).left()
    }

    /// The part of the row that a range covers. The end of a line is as wide as `line_end`.
    fn cover(&self, range: &Range<Spot>, line_end: f32) -> Option<Rect> {
        let spot = |byte| Spot { line: self.row.line, byte };
        let (start, end) = (spot(self.row.bytes.start), spot(self.row.bytes.end));
        let (from, to) = (range.start.max(start), range.end.min(end));
        let goes_on = self.row.is_last && range.end > end;
        (from < to || from == to && goes_on).then(|| {
            let right = self.x_of(to.byte) + if goes_on { line_end } else { 0.0 };
            Rect::from_x_y_ranges(self.x_of(from.byte)..=right, self.band.y_range())
        })
    }
}

fn squiggle(under: Rect, colour: Color32) -> Shape {
    let corners = 0..=(under.width() / 2.5).ceil() as usize;
    let point =
        |it| pos2(under.left() + it as f32 * 2.5, under.bottom() - 1.0 - (it % 2) as f32 * 2.0);
    Shape::line(corners.map(point).collect(), Stroke::new(1.2, colour))
}

impl View {
    /// Returns the places for the margin's marks.
    pub(super) fn paint(
        &self,
        ui: &Ui,
        response: &Response,
        grid: Grid,
        (text, highlighter): (&Text, &mut Highlighter),
        decoration: &Decoration,
    ) -> Vec<(usize, Rect)> {
        let (clip, caret, mut margin) = (ui.clip_rect(), text.selection().caret, Vec::new());
        let ink = |ink| style::ink(ui, ink);
        for number in grid.row_at(clip.top())..self.rows.count().min(grid.row_at(clip.bottom()) + 1)
        {
            let (row, top) = (self.rows.get(text, number), grid.top_of(number));
            let placed = Placed {
                text: row.text(text),
                galley: lay_out(ui, text, &row, highlighter),
                left: grid.left_of(&row),
                band: Rect::from_x_y_ranges(grid.area.x_range(), top..=top + ROW_HEIGHT),
                row,
            };
            backgrounds(ui, &placed, &text.selection().range(), decoration, grid.letter);
            let (line, middle) = (placed.row.line, placed.band.center().y);
            let at = pos2(placed.left, middle - placed.galley.size().y / 2.0);
            ui.painter().galley(at, placed.galley.clone(), ink(Ink::Text));
            if placed.row.bytes.start == 0 {
                let is_current = line == caret.line && response.has_focus();
                let colour =
                    if is_current { ink(Ink::Text) } else { ink(Ink::Faint).gamma_multiply(0.75) };
                let at = pos2(grid.text_left - space::WIDE, middle);
                let font = FontId::monospace(size::TINY);
                ui.painter().text(at, Align2::RIGHT_CENTER, line + 1, font, colour);
                let corner = placed.band.min + vec2(3.0, 0.0);
                margin
                    .push((line, Rect::from_min_size(corner, vec2(MARK_WIDTH - 3.0, ROW_HEIGHT))));
            }
            if response.has_focus() && self.rows.number_of(caret) == number {
                self.paint_caret(ui, response, pos2(placed.x_of(caret.byte), top));
            }
        }
        margin
    }

    fn paint_caret(&self, ui: &Ui, response: &Response, top: egui::Pos2) {
        let cursor_rect = Rect::from_min_size(top + vec2(-1.0, 1.0), vec2(2.0, ROW_HEIGHT - 2.0));
        let (painter, accent) = (ui.painter(), style::ink(ui, Ink::Accent));
        if !self.composition.is_empty() {
            let galley = painter.layout_no_wrap(self.composition.clone(), FONT, accent);
            let rect = Align2::LEFT_CENTER.anchor_size(cursor_rect.right_center(), galley.size());
            painter.rect_filled(rect, 0.0, style::ink(ui, Ink::Selected));
            painter.galley(rect.min, galley, accent);
        }
        painter.rect_filled(cursor_rect, 0.0, accent);
        ui.output_mut(|output| {
            output.ime = Some(IMEOutput {
                purpose: egui::IMEPurpose::Normal,
                rect: response.rect,
                cursor_rect,
                should_interrupt_composition: false,
            });
        });
    }
}

fn backgrounds(ui: &Ui, placed: &Placed, selected: &Range<Spot>, marks: &Decoration, letter: f32) {
    let (painter, line) = (ui.painter(), placed.row.line);
    let tint = |ink, share| style::ink(ui, ink).gamma_multiply(share);
    if marks.picked.contains(&line) {
        painter.rect_filled(placed.band, 0.0, tint(Ink::Accent, 0.08));
        painter.rect_filled(
            placed.band.with_max_x(placed.band.left() + 2.0),
            0.0,
            tint(Ink::Accent, 1.0),
        );
    }
    if marks.fault.as_ref().is_some_and(|it| it.start.line == line) {
        painter.rect_filled(placed.band, 0.0, tint(Ink::Failure, 0.08));
    }
    let found = &marks.found
        [marks.found.partition_point(|it| it.end <= Spot { line, byte: placed.row.bytes.start })..];
    let found = found.iter().take_while(|it| it.start < Spot { line, byte: placed.row.bytes.end });
    let fills = (marks.passed.iter().map(|it| (it, tint(Ink::Success, 0.16))))
        .chain(found.map(|it| (it, tint(Ink::Warning, 0.28))))
        .chain([(selected, tint(Ink::Accent, 0.25))]);
    for (range, colour) in fills {
        if let Some(rect) = placed.cover(range, letter / 2.0) {
            painter.rect_filled(rect, 0.0, colour);
        }
    }
    if let Some(rect) = marks.fault.as_ref().and_then(|it| placed.cover(it, letter)) {
        painter.add(squiggle(rect, tint(Ink::Failure, 1.0)));
    }
}
