//! Undo and redo. A typed word, or a run of deleted letters, is one step.

use super::{Selection, Spot};
use crate::document::Direction;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::source) struct Revision(u64);

#[derive(Clone)]
pub(super) struct Change {
    pub(super) at: Spot,
    pub(super) old: String,
    pub(super) new: String,
}

struct Step {
    change: Change,
    selection_before: Selection,
    leads_to: Revision,
}

#[derive(Default)]
pub(super) struct History {
    done: Vec<Step>,
    undone: Vec<Step>,
    changes: u64,
    /// Whether the next change may join the last step.
    is_open: bool,
}

impl Change {
    /// Takes in the next change if that goes on with this one, and says whether it has.
    fn absorb(&mut self, next: &Self) -> bool {
        let is_letter = |text: &str| text.chars().count() == 1 && text != "\n";
        let starts_word = self.new.ends_with(char::is_whitespace) && next.new != " ";
        if next.old.is_empty() && is_letter(&next.new) && !starts_word {
            let goes_on = !self.new.is_empty() && next.at == self.at.after(&self.new);
            if goes_on {
                self.new += &next.new;
            }
            return goes_on;
        }
        let is_erasing = self.new.is_empty() && next.new.is_empty() && is_letter(&next.old);
        let goes_on = is_erasing && next.at.after(&next.old) == self.at;
        if goes_on {
            self.at = next.at;
            self.old.insert_str(0, &next.old);
        }
        goes_on
    }
}

impl History {
    pub(super) fn revision(&self) -> Revision {
        self.done.last().map(|step| step.leads_to).unwrap_or_default()
    }

    pub(super) fn end_step(&mut self) {
        self.is_open = false;
    }

    pub(super) fn record(&mut self, change: Change, selection_before: Selection) {
        self.changes += 1;
        self.undone.clear();
        let (leads_to, was_open) = (Revision(self.changes), self.is_open);
        self.is_open = true;
        if let Some(last) = self.done.last_mut().filter(|_| was_open)
            && last.change.absorb(&change)
        {
            last.leads_to = leads_to;
        } else {
            self.done.push(Step { change, selection_before, leads_to });
        }
    }

    /// The change to make, and the selection after it.
    pub(super) fn travel(&mut self, direction: Direction) -> Option<(Change, Selection)> {
        self.is_open = false;
        Some(match direction {
            Direction::Undo => {
                let step = self.undone.push_mut(self.done.pop()?);
                let Change { at, old, new } = step.change.clone();
                (Change { at, old: new, new: old }, step.selection_before)
            }
            Direction::Redo => {
                let change = self.done.push_mut(self.undone.pop()?).change.clone();
                let caret = change.at.after(&change.new);
                (change, Selection::at(caret))
            }
        })
    }
}
