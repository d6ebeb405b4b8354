//! A text as lines, with a selection and undo. An edit costs only the lines that it touches.

mod history;
mod motion;

pub(super) use history::Revision;
pub(super) use motion::Motion;

use crate::document::Direction;
use history::{Change, History};
use std::ops::Range;

/// A place between two characters. Lines count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Spot {
    pub(super) line: usize,
    pub(super) byte: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Selection {
    pub(super) anchor: Spot,
    pub(super) caret: Spot,
}

#[derive(Default)]
pub(super) struct Line {
    pub(super) text: String,
    pub(super) tags: Tags,
}

/// What is known of a line, and moves with it.
#[derive(Clone, Copy, Default)]
pub(super) struct Tags {
    /// Which line it is of the text as last saved.
    pub(super) saved_as: Option<usize>,
    /// The theorem that is stated here.
    pub(super) theorem: Option<usize>,
}

/// `removed` lines from `first` on have become `added` others.
#[derive(Clone, Copy)]
pub(super) struct Damage {
    pub(super) first: usize,
    pub(super) removed: usize,
    pub(super) added: usize,
}

pub(super) struct Text {
    /// Never empty.
    lines: Vec<Line>,
    selection: Selection,
    history: History,
    damage: Vec<Damage>,
}

impl Spot {
    pub(super) fn start_of(line: usize) -> Self {
        Self { line, byte: 0 }
    }

    /// Where `text` ends if it starts here.
    fn after(self, text: &str) -> Self {
        match text.rsplit_once('\n') {
            Some((_, last)) => {
                Self { line: self.line + text.matches('\n').count(), byte: last.len() }
            }
            None => Self { byte: self.byte + text.len(), ..self },
        }
    }
}

impl Selection {
    pub(super) fn at(caret: Spot) -> Self {
        Self { anchor: caret, caret }
    }

    pub(super) fn of(range: Range<Spot>) -> Self {
        Self { anchor: range.start, caret: range.end }
    }

    pub(super) fn range(self) -> Range<Spot> {
        self.anchor.min(self.caret)..self.anchor.max(self.caret)
    }

    pub(super) fn is_empty(self) -> bool {
        self.anchor == self.caret
    }
}

/// The lengths of what two texts both start with, and of what the rest of both ends with.
pub(super) fn shared_ends(a: &str, b: &str) -> (usize, usize) {
    let length = |(it, _): (char, char)| it.len_utf8();
    let head = a.chars().zip(b.chars()).take_while(|(x, y)| x == y).map(length).sum();
    let backwards = a[head..].chars().rev().zip(b[head..].chars().rev());
    (head, backwards.take_while(|(x, y)| x == y).map(length).sum())
}

fn lines_of(text: &str) -> impl Iterator<Item = Line> {
    text.split('\n').map(|text| Line { text: text.to_owned(), tags: Tags::default() })
}

impl Text {
    pub(super) fn new(text: &str) -> Self {
        let (selection, history, damage) = Default::default();
        Self { lines: lines_of(text).collect(), selection, history, damage }
    }

    pub(super) fn lines(&self) -> &[Line] {
        &self.lines
    }

    pub(super) fn line(&self, line: usize) -> &str {
        &self.lines[line].text
    }

    pub(super) fn tags_mut(&mut self) -> impl Iterator<Item = &mut Tags> {
        self.lines.iter_mut().map(|line| &mut line.tags)
    }

    pub(super) fn end_of(&self, line: usize) -> Spot {
        Spot { line, byte: self.line(line).len() }
    }

    pub(super) fn end(&self) -> Spot {
        self.end_of(self.lines.len() - 1)
    }

    pub(super) fn contents(&self) -> String {
        self.between(Spot::default()..self.end())
    }

    pub(super) fn between(&self, Range { start, end }: Range<Spot>) -> String {
        let mut text = String::new();
        for line in start.line..end.line {
            text += self.line(line);
            text.push('\n');
        }
        text += &self.line(end.line)[..end.byte];
        text.split_off(start.byte)
    }

    /// The nearest spot that there is.
    pub(super) fn clamp(&self, Spot { line, byte }: Spot) -> Spot {
        match self.lines.get(line) {
            Some(found) => Spot { line, byte: found.text.floor_char_boundary(byte) },
            None => self.end(),
        }
    }

    pub(super) fn selection(&self) -> Selection {
        self.selection
    }

    pub(super) fn select(&mut self, Selection { anchor, caret }: Selection) {
        self.selection = Selection { anchor: self.clamp(anchor), caret: self.clamp(caret) };
        self.history.end_step();
    }

    /// Equal revisions have equal contents.
    pub(super) fn revision(&self) -> Revision {
        self.history.revision()
    }

    /// The edits since the last call, in order.
    pub(super) fn take_damage(&mut self) -> Vec<Damage> {
        std::mem::take(&mut self.damage)
    }

    /// An edit that can be undone. It leaves the caret after the new text.
    pub(super) fn replace(&mut self, range: Range<Spot>, new: &str) {
        let old = self.between(range.clone());
        if old != new {
            let change = Change { at: range.start, old, new: new.to_owned() };
            self.history.record(change, self.selection);
            self.splice(range.clone(), new);
        }
        self.selection = Selection::at(range.start.after(new));
    }

    /// One edit, of only the stretch that differs.
    pub(super) fn set_contents(&mut self, new: &str) {
        let (old, selection) = (self.contents(), self.selection);
        let (head, tail) = shared_ends(&old, new);
        let spot = |offset: usize| Spot::default().after(&old[..offset]);
        self.history.end_step();
        self.replace(spot(head)..spot(old.len() - tail), &new[head..new.len() - tail]);
        self.select(selection);
    }

    pub(super) fn travel(&mut self, direction: Direction) {
        let Some((Change { at, old, new }, selection)) = self.history.travel(direction) else {
            return;
        };
        self.splice(at..at.after(&old), &new);
        self.selection = selection;
    }

    fn splice(&mut self, Range { start, end }: Range<Spot>, new: &str) {
        let (before, after) =
            (&self.line(start.line)[..start.byte], &self.line(end.line)[end.byte..]);
        let mut lines: Vec<_> = lines_of(&[before, new, after].concat()).collect();
        let (removed, added) = (end.line - start.line + 1, lines.len());
        // A line that only has others put in or taken out above it is still the same line.
        if before.trim().is_empty() && !after.is_empty() {
            lines[added - 1].tags = self.lines[end.line].tags;
        } else {
            lines[0].tags = self.lines[start.line].tags;
        }
        self.lines.splice(start.line..=end.line, lines);
        self.damage.push(Damage { first: start.line, removed, added });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn random_edits_agree_with_a_string_and_are_all_undone_and_redone() {
        let mut random = fastrand::Rng::with_seed(7);
        let first = "añb\n\n∀ x\nlast";
        let (mut text, mut model) = (Text::new(first), first.to_owned());
        let mut seen = vec![(text.revision(), model.clone())];
        for _ in 0..500 {
            let start = model.floor_char_boundary(random.usize(..=model.len()));
            let end = model.floor_char_boundary(start + random.usize(..4));
            let spot = |offset: usize| Spot::default().after(&model[..offset]);
            let new = ["", "x", " ", "é", "\n", "a\n\n→"][random.usize(..6)];
            text.replace(spot(start)..spot(end), new);
            model.replace_range(start..end, new);
            assert_eq!(text.contents(), model);
            seen.push((text.revision(), model.clone()));
        }
        for (direction, expected) in [(Direction::Undo, first), (Direction::Redo, &model)] {
            for _ in 0..500 {
                text.travel(direction);
                assert!(seen.contains(&(text.revision(), text.contents())));
            }
            assert_eq!(text.contents(), expected);
        }
    }
}
