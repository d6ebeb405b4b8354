//! What the keys do to the text.

use super::View;
use crate::{
    document::Direction,
    source::text::{Motion, Selection, Spot, Text},
};
use egui::{Event, ImeEvent, Key, Modifiers};

const INDENT: &str = "  ";

impl View {
    /// Says whether the event was for the text.
    pub(super) fn take(&mut self, event: &Event, text: &mut Text, ctx: &egui::Context) -> bool {
        let selection = text.selection();
        match event {
            Event::Text(new) | Event::Paste(new) | Event::Ime(ImeEvent::Commit(new)) => {
                self.composition.clear();
                let new = new.replace("\r\n", "\n").replace('\r', "\n").replace('\0', "");
                if !new.is_empty() {
                    text.replace(selection.range(), &new);
                }
            }
            Event::Ime(ImeEvent::Preedit { text, .. }) => {
                self.composition.clone_from(text);
                return false;
            }
            Event::Copy | Event::Cut => {
                // With nothing selected, they take the line.
                let line = selection.caret.line;
                let whole = Spot::start_of(line)..text.clamp(Spot::start_of(line + 1));
                let range = if selection.is_empty() { whole } else { selection.range() };
                ctx.copy_text(text.between(range.clone()));
                if *event == Event::Cut {
                    text.replace(range, "");
                }
            }
            Event::Key { key, pressed: true, modifiers, .. } if self.composition.is_empty() => {
                return self.press(*key, *modifiers, text, ctx.os().is_mac());
            }
            _ => return false,
        }
        self.column = None;
        true
    }

    fn press(&mut self, key: Key, held: Modifiers, text: &mut Text, is_mac: bool) -> bool {
        let (selection, column) = (text.selection(), self.column.take());
        let by_word = if is_mac { held.alt } else { held.ctrl };
        let (left, right) = match (by_word, held.mac_cmd) {
            (_, true) => (Motion::Home, Motion::End),
            (true, _) => (Motion::WordLeft, Motion::WordRight),
            _ => (Motion::Left, Motion::Right),
        };
        let (caret, range) = (selection.caret, selection.range());
        let is_collapsing = !selection.is_empty() && !held.any();
        let mut by_rows = |rows: isize| {
            let number = self.rows.number_of(caret);
            let own = || self.rows.get(text, number).column_of(text, caret.byte);
            let column = *self.column.insert(column.unwrap_or_else(own));
            match number.checked_add_signed(rows) {
                Some(it) if it >= self.rows.count() => text.end(),
                Some(it) => self.rows.get(text, it).spot_in_column(text, column),
                None => Spot::default(),
            }
        };
        let page = self.page_rows as isize;
        let caret = match key {
            Key::ArrowLeft if is_collapsing => range.start,
            Key::ArrowRight if is_collapsing => range.end,
            Key::ArrowLeft => text.moved(caret, left),
            Key::ArrowRight => text.moved(caret, right),
            Key::Home | Key::ArrowUp if held.command => text.moved(caret, Motion::Top),
            Key::End | Key::ArrowDown if held.command => text.moved(caret, Motion::Bottom),
            Key::Home => text.moved(caret, Motion::Home),
            Key::End => text.moved(caret, Motion::End),
            Key::ArrowUp => by_rows(-1),
            Key::ArrowDown => by_rows(1),
            Key::PageUp if !held.command => by_rows(-page),
            Key::PageDown if !held.command => by_rows(page),
            _ => return edit(key, held, text, (left, right)),
        };
        text.select(Selection { anchor: if held.shift { selection.anchor } else { caret }, caret });
        true
    }
}

fn edit(key: Key, held: Modifiers, text: &mut Text, (left, right): (Motion, Motion)) -> bool {
    let selection = text.selection();
    let (caret, range) = (selection.caret, selection.range());
    match key {
        Key::Backspace | Key::Delete if !selection.is_empty() => text.replace(range, ""),
        Key::Backspace => text.replace(text.moved(caret, left)..caret, ""),
        Key::Delete => text.replace(caret..text.moved(caret, right), ""),
        Key::Enter if !held.command => {
            let indentation = text.indentation(range.start.line);
            let kept = &indentation[..indentation.len().min(range.start.byte)];
            text.replace(range, &format!("\n{kept}"));
        }
        Key::Tab if held.shift => change_lines(text, |line| {
            let outdented = line.strip_prefix(INDENT).or(line.strip_prefix([' ', '\t']));
            outdented.unwrap_or(line).to_owned()
        }),
        Key::Tab if selection.is_empty() => text.replace(range, INDENT),
        Key::Tab => change_lines(text, |line| format!("{INDENT}{line}")),
        Key::A if held.command => text.select(Selection::of(Spot::default()..text.end())),
        Key::Z if held.command && !held.shift => text.travel(Direction::Undo),
        Key::Z | Key::Y if held.command => text.travel(Direction::Redo),
        _ => return false,
    }
    true
}

/// Changes each line that the selection touches, as one edit, and selects them if it was not empty.
fn change_lines(text: &mut Text, change: impl Fn(&str) -> String) {
    let (selection, range) = (text.selection(), text.selection().range());
    let last = range.end.line - usize::from(range.end.byte == 0 && !selection.is_empty());
    let lines: Vec<_> = (range.start.line..=last).map(|line| change(text.line(line))).collect();
    let (start, tail) = (
        Spot::start_of(range.start.line),
        text.line(last).len() - range.end.byte.min(text.line(last).len()),
    );
    text.replace(start..text.end_of(last), &lines.join("\n"));
    let end = text.end_of(last);
    text.select(if selection.is_empty() {
        Selection::at(Spot { byte: end.byte.saturating_sub(tail), ..end })
    } else {
        Selection::of(start..end)
    });
}
