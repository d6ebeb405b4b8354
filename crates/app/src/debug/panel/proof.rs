//! The proof as a person would write it. Each line leads to the move that made it.

use crate::{
    context::Context,
    debug::playback::{Cursor, Playback},
    messages::{FileAction, Notice},
    ui::{
        icons, style,
        tokens::{radius, space, text},
    },
};
use egui::{
    Align, Button, Color32, CursorIcon, FontFamily, FontId, Galley, Layout, Pos2, Rect, Sense,
    TextFormat, Ui, Vec2, text::LayoutJob, vec2,
};
use proofwire_core::prose::{Claim, Content, Line, Prose, Span};
use proofwire_diagram::{Ink, text::Font};
use proofwire_export::ProofFormat;
use std::sync::Arc;

const LINE_HEIGHT: f32 = 18.0;
/// For each case that a line is within.
const INDENT: f32 = 11.0;
/// Deeper cases go no further in, lest they leave no room.
const MOST_INDENTED: usize = 7;
/// Of the column for a calculation's relations.
const RELATION_WIDTH: f32 = 22.0;
const NO_BREAK_SPACE: &str = "\u{a0}";
const PADDING: Vec2 = vec2(space::TIGHT, 2.0);

#[derive(Default)]
pub(in crate::debug) struct Reader {
    /// The line that was clicked, by its number in the whole proof, and the step that this sought.
    chosen: Option<(usize, usize)>,
    /// The step of the line under the pointer, whose box is lit.
    pub(in crate::debug) pointed: Option<usize>,
    /// The edition of the run whose end has been on show.
    seen: Option<u64>,
    /// The height of each line that has been laid out at this width. Those out of view need no more.
    heights: (f32, Vec<f32>),
}

/// A line that is laid out: its pieces, each at its offset.
struct Setting {
    pieces: Vec<(Vec2, Arc<Galley>)>,
    height: f32,
}

pub(super) fn of(playback: &Playback) -> Option<&Arc<Prose>> {
    playback.trace().outcome()?.report.prose.as_ref()
}

fn format(ui: &Ui, font: FontId, ink: Ink) -> TextFormat {
    // The two typefaces then share a baseline.
    let height = if font.family == FontFamily::Monospace { LINE_HEIGHT - 1.0 } else { LINE_HEIGHT };
    let simple = TextFormat::simple(font, style::ink(ui, ink));
    TextFormat { line_height: Some(height), valign: Align::BOTTOM, ..simple }
}

fn code(ui: &Ui, ink: Ink) -> TextFormat {
    format(ui, FontId::monospace(text::SMALL), ink)
}

fn set(
    ui: &Ui,
    spans: &[Span],
    words: &TextFormat,
    formula: &TextFormat,
    width: f32,
) -> Arc<Galley> {
    let mut job = LayoutJob::default();
    let letter = ui.fonts_mut(|fonts| fonts.glyph_width(&formula.font_id, '0'));
    for span in spans {
        match span {
            Span::Words(text) => job.append(text, 0.0, words.clone()),
            // A formula that fits a row is not broken over two.
            Span::Formula(text) if text.chars().count() as f32 * letter < 0.8 * width => {
                job.append(&text.replace(' ', NO_BREAK_SPACE), 0.0, formula.clone());
            }
            Span::Formula(text) => job.append(text, 0.0, formula.clone()),
        }
    }
    job.wrap.max_width = width;
    ui.painter().layout_job(job)
}

fn set_formula(ui: &Ui, formula: &str, ink: Ink, width: f32) -> Arc<Galley> {
    let format = code(ui, ink);
    set(ui, &[Span::Formula(formula.to_owned())], &format, &format, width)
}

impl Setting {
    fn of(ui: &Ui, content: &Content, width: f32) -> Self {
        let paragraph = |spans, font| {
            let words = format(ui, FontId::new(text::BODY, style::family(font)), Ink::Text);
            let galley = set(ui, spans, &words, &code(ui, Ink::Name), width);
            Self { height: galley.size().y, pieces: vec![(Vec2::ZERO, galley)] }
        };
        let (relation, formula, reason) = match content {
            Content::Sentence(spans) => return paragraph(spans, Font::Regular),
            Content::Case(spans) => return paragraph(spans, Font::Bold),
            Content::Calculation { relation, formula, reason } => (relation, formula, reason),
        };
        let relation = set_formula(ui, relation, Ink::Faint, width);
        let left = RELATION_WIDTH.max(relation.size().x + space::SNUG);
        let formula = set_formula(ui, formula, Ink::Text, width - left);
        let faint = |font| format(ui, font, Ink::Faint);
        let (words, names) =
            (faint(FontId::proportional(text::TINY)), faint(FontId::monospace(text::TINY)));
        let (size, reason) = (formula.size(), set(ui, reason, &words, &names, width - left));
        // The reason stands at the right, on the formula's row if there is room.
        let is_beside = left + size.x + space::WIDE + reason.size().x <= width || reason.is_empty();
        let at = vec2(width - reason.size().x, if is_beside { 0.0 } else { size.y - 2.0 });
        let height = if is_beside { size.y } else { at.y + reason.size().y };
        let lead = vec2(left - space::SNUG - relation.size().x, 0.0);
        Self { pieces: vec![(lead, relation), (vec2(left, 0.0), formula), (at, reason)], height }
    }

    fn words(&self) -> String {
        let texts = self.pieces.iter().map(|(_, it)| it.text()).filter(|it| !it.is_empty());
        texts.collect::<Vec<_>>().join(" ").replace(NO_BREAK_SPACE, " ")
    }

    fn paint(self, ui: &Ui, corner: Pos2) {
        for (offset, galley) in self.pieces {
            ui.painter().galley(corner + offset, galley, Color32::PLACEHOLDER);
        }
    }
}

impl Reader {
    /// Whether the proof has the panel: at the end of the run, and wherever one of its lines has led.
    pub(super) fn is_open(&self, playback: &Playback) -> bool {
        let is_sought =
            self.chosen.is_some_and(|(_, step)| playback.cursor() == Cursor::After(step));
        of(playback).is_some() && (playback.cursor() == Cursor::End || is_sought)
    }

    /// For when the user has gone from the proof to the moves.
    pub(super) fn way_back(&mut self, ui: &mut Ui, playback: &mut Playback) {
        self.chosen = None;
        if self.seen == Some(playback.edition())
            && style::icon_button(ui, icons::ARROW_LEFT, "Back to the proof").clicked()
        {
            playback.seek(Cursor::End);
        }
    }

    /// `theorem` names the files that are offered for it.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        playback: &mut Playback,
        theorem: &str,
        cx: &Context,
    ) {
        let Some(prose) = of(playback).cloned() else { return };
        let (edition, width) = (Some(playback.edition()), ui.available_width());
        if std::mem::replace(&mut self.seen, edition) != edition || self.heights.0 != width {
            self.heights = (width, Vec::new());
        }
        self.chosen.take_if(|_| playback.cursor() == Cursor::End);
        ui.add_space(space::TIGHT);
        ui.horizontal(|ui| exports(ui, &prose, theorem, cx));
        let (before, mut number) = (self.chosen, 0);
        for claim in &prose.claims {
            style::card(ui).show(ui, |ui| {
                ui.set_width(ui.available_width());
                ui.spacing_mut().item_spacing.y = 0.0;
                heading(ui, claim);
                for line in &claim.lines {
                    self.line(ui, number, line);
                    number += 1;
                }
                let (end, _) =
                    ui.allocate_exact_size(vec2(ui.available_width(), space::WIDE), Sense::hover());
                let square = Rect::from_min_max(end.max - Vec2::splat(space::NORMAL), end.max);
                ui.painter().rect_filled(square, 0.0, style::ink(ui, Ink::Faint));
            });
        }
        if let Some((_, step)) =
            self.chosen.filter(|it| self.chosen != before && it.1 < playback.trace().steps().len())
        {
            playback.seek(Cursor::After(step));
            playback.wants_view = true;
        }
    }

    fn line(&mut self, ui: &mut Ui, number: usize, line: &Line) {
        let (top, width) = (ui.cursor().min, ui.available_width());
        let in_view = ui.clip_rect().y_range().expand(4.0 * LINE_HEIGHT);
        if let Some(&height) = self.heights.1.get(number)
            && !in_view.intersects((top.y..=top.y + height).into())
        {
            ui.allocate_space(vec2(width, height));
            return;
        }
        let depth = line.depth.min(MOST_INDENTED);
        let above = if matches!(line.content, Content::Case(_)) { space::TIGHT } else { 0.0 };
        let lead = vec2(depth as f32 * INDENT, above);
        let setting = Setting::of(ui, &line.content, width - lead.x - 2.0 * PADDING.x);
        let (_, whole) = ui.allocate_space(vec2(width, setting.height + above + 2.0 * PADDING.y));
        if self.heights.1.len() == number {
            self.heights.1.push(whole.height());
        }
        let rect = Rect::from_min_max(whole.min + lead, whole.max);
        let sense = if line.step.is_some() { Sense::click() } else { Sense::hover() };
        let response =
            style::named(ui.interact(rect, ui.id().with(number), sense), &setting.words());
        let is_pointed = line.step.is_some() && (response.hovered() || response.has_focus());
        if self.chosen.is_some_and(|(it, _)| it == number) {
            ui.painter().rect_filled(rect, radius::CONTROL, style::ink(ui, Ink::Selected));
        } else if is_pointed {
            ui.painter().rect_filled(rect, radius::CONTROL, style::ink(ui, Ink::Hover));
        }
        for level in 0..depth {
            let x = whole.left() + PADDING.x + 1.5 + level as f32 * INDENT;
            ui.painter().vline(x, whole.y_range(), (1.0, style::ink(ui, Ink::Border)));
        }
        setting.paint(ui, rect.min + PADDING);
        if is_pointed {
            self.pointed = line.step;
        }
        if let Some(step) = line.step
            && response.on_hover_cursor(CursorIcon::PointingHand).clicked()
        {
            self.chosen = Some((number, step));
        }
    }
}

fn heading(ui: &mut Ui, claim: &Claim) {
    egui::Frame::new().inner_margin(PADDING).show(ui, |ui| {
        ui.label(style::bold(claim.title.to_string()));
        ui.add_space(2.0);
        ui.label(set_formula(ui, &claim.statement, Ink::Text, ui.available_width()));
    });
    ui.add(egui::Separator::default().spacing(space::WIDE));
}

fn exports(ui: &mut Ui, prose: &Prose, theorem: &str, cx: &Context) {
    ui.label(style::bold("Proof").size(text::SMALL).color(style::ink(ui, Ink::Faint)));
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        if style::icon(ui, icons::COPY, "Copy the proof").clicked() {
            ui.ctx().copy_text(ProofFormat::Text.write([prose]));
            cx.send(Notice::info("Copied the proof"));
        }
        for (format, name) in [(ProofFormat::Latex, "LaTeX"), (ProofFormat::Markdown, "Markdown")] {
            let sign = style::glyph(icons::EXPORT).size(text::BODY).weak();
            let button = ui.add(Button::new((sign, egui::RichText::new(name).size(text::SMALL))));
            let meaning = format!("Export the proof as {name}");
            if style::named(button, &meaning).on_hover_text(meaning).clicked() {
                let name = super::script::file_name(theorem, format.extension());
                cx.send(FileAction::SaveScript { name, text: format.write([prose]) });
            }
        }
    });
}
