//! A search field over a list, worked by keys or pointer.

use super::{
    style,
    tokens::{CONTROL_HEIGHT, space, text},
};
use egui::{Button, Key, Modifiers, ScrollArea, TextFormat, Ui, text::LayoutJob};
use proofwire_diagram::Ink;

/// Typing narrows the list, so more than this need never be laid out.
const MAX_ROWS: usize = 80;

#[derive(Clone, Debug)]
pub(crate) struct Row<T> {
    pub(crate) title: String,
    pub(crate) detail: String,
    pub(crate) value: T,
}

#[derive(Default)]
pub(crate) struct Picker {
    query: String,
    cursor: usize,
}

impl<T> Row<T> {
    pub(crate) fn new(title: impl ToString, detail: impl ToString, value: T) -> Self {
        Self { title: title.to_string(), detail: detail.to_string(), value }
    }

    pub(crate) fn map<U>(self, change: impl FnOnce(T) -> U) -> Row<U> {
        Row { title: self.title, detail: self.detail, value: change(self.value) }
    }

    /// One line: the title, and as much of the detail as fits.
    pub(crate) fn button(&self, ui: &mut Ui, is_selected: bool) -> egui::Response {
        let mut job = LayoutJob::default();
        let format = |size, ink| TextFormat {
            valign: egui::Align::Center,
            ..TextFormat::simple(egui::FontId::proportional(size), style::ink(ui, ink))
        };
        job.append(&self.title, 0.0, format(text::BODY, Ink::Text));
        job.append(&self.detail.replace('`', ""), space::NORMAL, format(text::SMALL, Ink::Faint));
        let response = ui.add(
            Button::selectable(is_selected, (job, egui::Atom::grow()))
                .truncate()
                .min_size([ui.available_width(), 0.0].into()),
        );
        response.widget_info(|| {
            egui::WidgetInfo::selected(egui::WidgetType::Button, true, is_selected, &self.title)
        });
        response
    }
}

/// The rows that match, best first: the title itself, its start, a part of it, then a part of the detail.
pub(crate) fn matching<T>(query: &str, rows: impl IntoIterator<Item = Row<T>>) -> Vec<Row<T>> {
    let query = query.trim().to_lowercase();
    let rank = |row: &Row<T>| {
        let title = row.title.to_lowercase();
        let has_words = |text: &str| query.split_whitespace().all(|word| text.contains(word));
        [
            title == query,
            title.starts_with(&query),
            has_words(&title),
            has_words(&format!("{title} {}", row.detail.to_lowercase())),
        ]
        .iter()
        .position(|holds| *holds)
    };
    let mut ranked: Vec<_> = rows.into_iter().filter_map(|row| Some((rank(&row)?, row))).collect();
    ranked.sort_by_key(|(rank, _)| *rank);
    ranked.into_iter().map(|(_, row)| row).collect()
}

/// How many rows the arrow keys have moved down. They are taken before a text field can see them.
pub(crate) fn arrow_steps(ui: &Ui) -> isize {
    ui.input_mut(|input| {
        input.count_and_consume_key(Modifiers::NONE, Key::ArrowDown) as isize
            - input.count_and_consume_key(Modifiers::NONE, Key::ArrowUp) as isize
    })
}

impl Picker {
    /// For a popup: it holds the keyboard. `rows` gives what to list for a query. Returns the value that was picked.
    pub(crate) fn show<T>(
        &mut self,
        ui: &mut Ui,
        hint: &str,
        rows: impl FnOnce(&str) -> Vec<Row<T>>,
    ) -> Option<T> {
        let id = ui.id().with(hint);
        if !ui.memory(|memory| memory.has_focus(id)) {
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        self.show_in_panel(ui, hint, rows)
    }

    /// It has the keyboard only once the user has put the cursor in it.
    pub(crate) fn show_in_panel<T>(
        &mut self,
        ui: &mut Ui,
        hint: &str,
        rows: impl FnOnce(&str) -> Vec<Row<T>>,
    ) -> Option<T> {
        let id = ui.id().with(hint);
        let has_keys = ui.memory(|memory| memory.has_focus(id));
        let steps = if has_keys { arrow_steps(ui) } else { 0 };
        let field = ui.add(style::search_field(ui, &mut self.query, hint).id(id).return_key(None));
        ui.ctx().accesskit_node_builder(id, |node| node.set_label(hint));
        let mut rows = rows(&self.query);
        rows.truncate(MAX_ROWS);
        self.cursor = if field.changed() { 0 } else { self.cursor }
            .saturating_add_signed(steps)
            .min(rows.len().saturating_sub(1));
        let mut picked = ui
            .input_mut(|input| has_keys && input.consume_key(Modifiers::NONE, Key::Enter))
            .then_some(self.cursor);
        let height = (rows.len() as f32 * (CONTROL_HEIGHT + 1.0)).min(275.0);
        ScrollArea::vertical().min_scrolled_height(height).max_height(height).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            for (number, row) in rows.iter().enumerate() {
                let response = row.button(ui, number == self.cursor);
                if number == self.cursor && (steps != 0 || field.changed()) {
                    response.scroll_to_me(None);
                }
                picked = picked.or(response.clicked().then_some(number));
            }
        });
        if rows.is_empty() {
            style::hint(ui, "Nothing matches. Try fewer letters.");
        }
        rows.into_iter().nth(picked?).map(|row| row.value)
    }
}
