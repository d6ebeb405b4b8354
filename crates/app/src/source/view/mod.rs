//! The widget that shows and edits a text. It lays out only the rows that are in view.

mod keys;
mod paint;
mod rows;

pub(super) use paint::Decoration;

use super::{
    highlight::Highlighter,
    text::{Damage, Selection, Spot, Text},
};
use crate::ui::tokens::{space, text as size};
use egui::{
    Color32, CursorIcon, EventFilter, FontId, Id, Pos2, Rect, Response, ScrollArea, Sense, Ui,
    accesskit::Role, text_edit::TextEditState, vec2,
};
use rows::{Row, Rows};

const FONT: FontId = FontId::monospace(size::CODE);
const ROW_HEIGHT: f32 = 19.0;
/// Of the part of the margin that marks go in.
const MARK_WIDTH: f32 = 24.0;
/// Kept in view below the caret, so that a complaint which appears there does not hide it.
const SPARE_ROWS: usize = 4;
/// Points a second, for each point by which the pointer is past the edge.
const DRAG_SCROLL_RATE: f32 = 20.0;
const LEAST_COLUMNS: usize = 12;

#[derive(Default)]
pub(super) struct View {
    rows: Rows,
    /// The column that the caret keeps to as it goes up and down.
    column: Option<usize>,
    page_rows: usize,
    /// What an input method has yet to commit.
    composition: String,
    offset: f32,
    wanted: Option<Wanted>,
}

/// What is to be scrolled to.
#[derive(Clone, Copy)]
enum Wanted {
    Caret,
    /// Unless it is in view, it is put well inside.
    Spot(Spot),
    /// A selection is being dragged past the edge.
    Further(f32),
}

/// Where the rows are on the screen.
#[derive(Clone, Copy)]
struct Grid {
    /// All the rows, with the margin.
    area: Rect,
    text_left: f32,
    letter: f32,
}

pub(super) struct Shown {
    /// Where a click has put the caret.
    pub(super) clicked: Option<Spot>,
    /// Each line that starts in view, and the place for its mark.
    pub(super) margin: Vec<(usize, Rect)>,
    pub(super) viewport: Rect,
}

pub(super) fn id() -> Id {
    Id::new("source text")
}

impl Grid {
    fn top_of(self, row: usize) -> f32 {
        self.area.top() + row as f32 * ROW_HEIGHT
    }

    fn row_at(self, y: f32) -> usize {
        ((y - self.area.top()) / ROW_HEIGHT) as usize
    }

    fn left_of(self, row: &Row) -> f32 {
        self.text_left + row.indent as f32 * self.letter
    }
}

impl View {
    pub(super) fn forget(&mut self, damage: Damage) {
        self.rows.forget(damage);
    }

    pub(super) fn reveal(&mut self, at: Spot) {
        self.wanted = Some(Wanted::Spot(at));
    }

    /// Takes the events that are for the text, so that no shortcut of the window sees them.
    pub(super) fn take_keys(
        &mut self,
        text: &mut Text,
        lexer: &mut Highlighter,
        ctx: &egui::Context,
    ) {
        let mut events = ctx.input_mut(|input| std::mem::take(&mut input.events));
        events.retain(|event| {
            self.catch_up(text, lexer, self.rows.columns().max(LEAST_COLUMNS));
            let is_taken = self.take(event, text, ctx);
            if is_taken {
                self.wanted = Some(Wanted::Caret);
            }
            !is_taken
        });
        ctx.input_mut(|input| input.events = events);
    }

    fn catch_up(&mut self, text: &mut Text, highlighter: &mut Highlighter, columns: usize) {
        for damage in text.take_damage() {
            highlighter.forget(damage);
            self.forget(damage);
        }
        self.rows.fit(text, columns);
    }

    /// Fills the room that is left.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        text: &mut Text,
        highlighter: &mut Highlighter,
        decoration: &Decoration,
    ) -> Shown {
        let letter = ui.fonts_mut(|fonts| fonts.glyph_width(&FONT, '0'));
        let digits = text.lines().len().to_string().len().max(2);
        let margin = MARK_WIDTH + digits as f32 * letter + space::WIDE;
        let room = ui.available_size();
        let columns = ((room.x - margin - space::WIDE) / letter) as usize;
        self.catch_up(text, highlighter, columns.max(LEAST_COLUMNS));
        self.page_rows = ((room.y / ROW_HEIGHT) as usize).saturating_sub(1).max(1);

        let mut scrolling = ScrollArea::vertical().id_salt("source").auto_shrink(false);
        // Each file has its own place, though they share the widget.
        scrolling = scrolling.vertical_scroll_offset(self.wanted_offset(text, room.y));
        let shown = scrolling.show(ui, |ui| {
            let height = (self.rows.count() + SPARE_ROWS) as f32 * ROW_HEIGHT;
            let (_, whole) = ui.allocate_space(vec2(room.x, height.max(room.y)));
            let area = whole.with_min_y(whole.top() + space::SNUG);
            let grid = Grid { area, text_left: area.left() + margin, letter };
            let response =
                ui.interact(whole.intersect(ui.clip_rect()), id(), Sense::click_and_drag());
            let clicked = self.point(ui, &response, text, grid);
            announce(&response, text);
            let margin = self.paint(ui, &response, grid, (text, highlighter), decoration);
            Shown { clicked, margin, viewport: ui.clip_rect() }
        });
        self.offset = shown.state.offset.y;
        shown.inner
    }

    fn wanted_offset(&mut self, text: &Text, height: f32) -> f32 {
        let Some(wanted) = self.wanted.take() else { return self.offset };
        let at =
            if let Wanted::Spot(at) = wanted { text.clamp(at) } else { text.selection().caret };
        let top = self.rows.number_of(at) as f32 * ROW_HEIGHT;
        let most = (self.rows.count() + SPARE_ROWS) as f32 * ROW_HEIGHT - height;
        let nearest = self.offset.max(top + (1 + SPARE_ROWS) as f32 * ROW_HEIGHT - height).min(top);
        let wanted = match wanted {
            Wanted::Spot(_) if nearest != self.offset => top - height / 3.0,
            Wanted::Further(by) => self.offset + by,
            _ => nearest,
        };
        wanted.min(most).max(0.0)
    }

    fn spot_at(&self, ui: &Ui, text: &Text, grid: Grid, at: Pos2) -> Spot {
        if grid.row_at(at.y) >= self.rows.count() {
            return text.end();
        }
        let row = self.rows.get(text, grid.row_at(at.y));
        let galley = ui.painter().layout_no_wrap(row.text(text).to_owned(), FONT, Color32::WHITE);
        let cursor = galley.cursor_from_pos(vec2(at.x - grid.left_of(&row), galley.size().y / 2.0));
        row.spot(text, cursor.index.0)
    }

    fn point(&mut self, ui: &Ui, response: &Response, text: &mut Text, grid: Grid) -> Option<Spot> {
        if response.hover_pos().is_some_and(|it| it.x >= grid.text_left - space::NORMAL) {
            ui.ctx().set_cursor_icon(CursorIcon::Text);
        }
        let pointer = response.interact_pointer_pos()?;
        let at = self.spot_at(ui, text, grid, pointer);
        let (is_pressed, extends) = ui.input(|it| (it.pointer.any_pressed(), it.modifiers.shift));
        if !response.has_focus() {
            response.request_focus();
        }
        self.column = None;
        let selection = if response.triple_clicked() {
            Selection::of(Spot::start_of(at.line)..Spot::start_of(at.line + 1))
        } else if response.double_clicked() {
            Selection::of(text.word_at(at))
        } else if is_pressed && !extends {
            Selection::at(at)
        } else {
            Selection { caret: at, ..text.selection() }
        };
        text.select(selection);
        let beyond = pointer.y - ui.clip_rect().y_range().clamp(pointer.y);
        if response.dragged() && beyond != 0.0 {
            self.wanted =
                Some(Wanted::Further(beyond * DRAG_SCROLL_RATE * ui.input(|it| it.stable_dt)));
            ui.ctx().request_repaint();
        }
        (response.clicked() && selection.is_empty()).then_some(at)
    }
}

/// Makes it a text field to egui and to screen readers, which hear the caret's line.
fn announce(response: &Response, text: &Text) {
    let ctx = &response.ctx;
    if response.has_focus() {
        TextEditState::default().store(ctx, id());
        let filter = EventFilter {
            tab: true,
            horizontal_arrows: true,
            vertical_arrows: true,
            escape: false,
        };
        ctx.memory_mut(|memory| memory.set_focus_lock_filter(id(), filter));
    }
    ctx.accesskit_node_builder(id(), |node| {
        let line = text.selection().caret.line;
        node.set_role(Role::MultilineTextInput);
        node.set_label("Source text");
        node.set_value(format!("Line {}: {}", line + 1, text.line(line)));
    });
}
