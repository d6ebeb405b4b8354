//! A run as plain data, which any thread can read without the prover.

use crate::{Explanation, Report};
use proofwire_core::{
    eval::{GoalId, Placement, StateId, Transition},
    prover::GoalText,
};
use std::collections::HashMap;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Entry {
    Moved { state: StateId, transition: Transition },
    Failed { state: StateId, goal: GoalId, explanation: Explanation },
    Finished(Report),
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GoalRecord {
    pub id: GoalId,
    pub parent: Option<GoalId>,
    pub text: GoalText,
}

/// What one step adds to a trace.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stretch {
    pub goals: Vec<GoalRecord>,
    pub entry: Entry,
}

#[derive(Clone, Debug, Default)]
pub struct Trace {
    entries: Vec<Entry>,
    /// Each goal, with its place in the order of appearance.
    goals: HashMap<GoalId, (usize, GoalRecord)>,
    entry_of_state: HashMap<StateId, usize>,
}

impl Trace {
    pub fn push(&mut self, Stretch { goals, entry }: Stretch) {
        for record in goals {
            self.goals.insert(record.id, (self.goals.len(), record));
        }
        if let Entry::Moved { state, .. } = entry {
            self.entry_of_state.insert(state, self.entries.len());
        }
        self.entries.push(entry);
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn goal(&self, id: GoalId) -> Option<&GoalRecord> {
        self.goals.get(&id).map(|(_, record)| record)
    }

    /// `a` to `z`, then `a1` and so on, in order of appearance.
    pub fn goal_name(&self, id: GoalId) -> String {
        let number = self.goals.get(&id).map_or(0, |(number, _)| *number);
        let letter = char::from(b'a' + (number % 26) as u8);
        if number < 26 { letter.to_string() } else { format!("{letter}{}", number / 26) }
    }

    pub fn transition(&self, state: StateId) -> Option<&Transition> {
        match &self.entries[*self.entry_of_state.get(&state)?] {
            Entry::Moved { transition, .. } => Some(transition),
            _ => None,
        }
    }

    /// Where every goal of a state lies, oldest first.
    pub fn placements(&self, state: StateId) -> Vec<Placement> {
        let path: Vec<_> =
            std::iter::successors(self.transition(state), |it| self.transition(it.parent?))
                .collect();
        let mut lying: Vec<Placement> = Vec::new();
        for transition in path.into_iter().rev() {
            lying.retain(|placement| !transition.taken.contains(placement));
            lying.extend(transition.placed.iter().cloned());
        }
        lying
    }
}
