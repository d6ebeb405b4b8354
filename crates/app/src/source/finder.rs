//! The field that finds text, or a line by its number.

use super::{
    buffer::Buffer,
    text::{Revision, Selection, Spot},
    view,
};
use crate::ui::{icons, style};
use egui::{Align, Id, Key, Layout, TextEdit, Ui};
use proofwire_runner::ProblemSource;
use std::ops::Range;

#[derive(Default)]
pub(super) struct Finder {
    query: String,
    pub(super) wants_focus: bool,
    pub(super) found: Vec<Range<Spot>>,
    searched: Option<(ProblemSource, Revision, String)>,
}

#[derive(Clone, Copy)]
enum Go {
    /// To the match at the selection, or the first after it.
    Here,
    Next,
    Previous,
}

impl Finder {
    /// Says whether it stays open.
    pub(super) fn show(&mut self, ui: &mut Ui, buffer: &mut Buffer) -> bool {
        let (id, mut go, mut stays) = (Id::new("find in the source"), None, true);
        let selected = buffer.text.selection().range();
        if std::mem::take(&mut self.wants_focus) {
            if !selected.is_empty() && selected.start.line == selected.end.line {
                self.query = buffer.text.between(selected.clone());
            }
            style::select_text(ui.ctx(), id, 0, self.query.chars().count());
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            stays = !style::icon(ui, icons::X, "Stop finding").clicked();
            for (icon, meaning, way) in [
                (icons::CARET_DOWN, "Next match", Go::Next),
                (icons::CARET_UP, "Previous match", Go::Previous),
            ] {
                go = go.or(style::icon(ui, icon, meaning).clicked().then_some(way));
            }
            match self.found.iter().position(|it| *it == selected) {
                _ if self.query.is_empty() || self.line_number().is_some() => {}
                Some(index) => {
                    ui.label(style::note(format!("{} of {}", index + 1, self.found.len())));
                }
                None => {
                    ui.label(style::note(format!("{} found", self.found.len())));
                }
            }
            let field = TextEdit::singleline(&mut self.query).id(id).return_key(None);
            let field = field.hint_text("Find, or :120 for a line").margin(style::FIELD_MARGIN);
            let field = ui.add(field.desired_width(f32::INFINITY));
            ui.ctx().accesskit_node_builder(id, |node| node.set_label("Find in the source"));
            let pressed = |key| ui.input(|input| input.key_pressed(key));
            if field.changed() {
                go = Some(Go::Here);
            } else if field.has_focus() && pressed(Key::Enter) {
                go = Some(if ui.input(|it| it.modifiers.shift) { Go::Previous } else { Go::Next });
            }
            stays &= !(field.lost_focus() && pressed(Key::Escape));
        });
        self.search(buffer);
        if let Some(range) = go.and_then(|go| self.destination(go, selected.start)) {
            buffer.view.reveal(range.start);
            buffer.text.select(Selection::of(range));
            ui.ctx().request_repaint();
        }
        if !stays {
            ui.memory_mut(|memory| memory.request_focus(view::id()));
        }
        stays
    }

    fn line_number(&self) -> Option<usize> {
        self.query.strip_prefix(':')?.parse().ok()
    }

    fn search(&mut self, buffer: &Buffer) {
        let now = Some((buffer.source.clone(), buffer.text.revision(), self.query.clone()));
        if self.searched != now {
            (self.found, self.searched) = (buffer.text.occurrences(&self.query), now);
        }
    }

    fn destination(&self, go: Go, from: Spot) -> Option<Range<Spot>> {
        if let Some(number) = self.line_number() {
            let start = Spot::start_of(number.saturating_sub(1));
            return Some(start..start);
        }
        let index = match go {
            Go::Here => self.found.partition_point(|it| it.start < from),
            Go::Next => self.found.partition_point(|it| it.start <= from),
            Go::Previous => {
                self.found.partition_point(|it| it.start < from)
                    + self.found.len().checked_sub(1)?
            }
        };
        self.found.get(index.checked_rem(self.found.len())?).cloned()
    }
}
