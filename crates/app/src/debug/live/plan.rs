//! All that decides a run. The same plan gives the same run, so to change the past is to run again.

use crate::{debug::change::Change, theorems::Task};
use proofwire_core::{Strategy, eval::Position};
use proofwire_runner::Reshaping;
use std::sync::Arc;

#[derive(Clone)]
pub(in crate::debug) struct Plan {
    /// The strategy that the run begins in.
    pub(super) strategy: Arc<Strategy>,
    pub(in crate::debug) task: Task,
    /// The wire that the goal starts on, if not the inputs.
    pub(in crate::debug) start: Option<Position>,
    /// In order, each with the number of steps before it.
    pub(super) turns: Vec<(usize, Turn)>,
}

/// What the user did in the middle of a run.
#[derive(Clone)]
pub(super) enum Turn {
    /// After an edit the number may name another goal, which its conclusion shows.
    Steer {
        goal: usize,
        conclusion: String,
        alternative: usize,
    },
    Reshape(Reshaping),
}

impl Plan {
    pub(in crate::debug) fn new(strategy: Arc<Strategy>, task: Task) -> Self {
        Self { strategy, task, start: None, turns: Vec::new() }
    }

    pub(in crate::debug) fn strategy(&self) -> &Arc<Strategy> {
        &self.strategy
    }

    /// Later choices were made in a run that is no more. Later folds stay, since the strategy has them.
    pub(super) fn add(&mut self, steps: usize, turn: Turn) {
        self.turns.retain(|(at, it)| *at < steps || matches!(it, Turn::Reshape(_)));
        for (at, _) in &mut self.turns {
            *at = steps.min(*at);
        }
        self.turns.push((steps, turn));
        // The machine must have made a step before it can be reshaped again.
        self.turns.dedup_by(|(at, later), (earlier_at, earlier)| match (earlier, later) {
            (Turn::Reshape(first), Turn::Reshape(second)) if at == earlier_at => {
                *first = first.then(second);
                true
            }
            _ => false,
        });
    }

    pub(super) fn reshapings(&self) -> impl Iterator<Item = &Reshaping> {
        self.turns.iter().filter_map(|(_, turn)| match turn {
            Turn::Reshape(reshaping) => Some(reshaping),
            Turn::Steer { .. } => None,
        })
    }

    /// Makes it a plan for `strategy`, which the folds so far have led to, from its very start.
    pub(super) fn flatten(&mut self, strategy: &Arc<Strategy>) {
        let start = self.start.take();
        self.start = start.and_then(|it| self.reshapings().try_fold(it, |at, it| it.apply(&at)));
        self.turns.retain(|(_, turn)| matches!(turn, Turn::Steer { .. }));
        self.strategy = strategy.clone();
    }

    pub(super) fn edit(&mut self, change: &Change) {
        // A fold is usually named at once. That is part of the fold, and need not undo its seam.
        let mut folds = self.turns.iter_mut().filter_map(|(_, turn)| match turn {
            Turn::Reshape(reshaping) => Some(reshaping),
            Turn::Steer { .. } => None,
        });
        if let Some(last) = folds.next_back()
            && let Some(renaming) = change.as_renaming()
        {
            return *last = last.then(&renaming);
        }
        self.flatten(change.after);
        self.start = self.start.take().and_then(|start| change.position(&start));
    }

    /// The same goal on the same wire, with no choice made by hand.
    pub(in crate::debug) fn afresh(&self, strategy: &Arc<Strategy>) -> Self {
        let mut plan = self.clone();
        plan.flatten(strategy);
        plan.turns.clear();
        plan
    }
}
