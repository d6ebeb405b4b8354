//! A strategy under edit. Every change is an [`Edit`] applied here, which gives undo and dirty state.

mod boundary;
mod boxes;
mod edit;
pub(crate) mod fragment;
mod hierarchy;
#[cfg(test)]
mod tests;
mod types;
mod variables;
mod wiring;

pub(crate) use edit::{Edit, GraphEdit, Link, NewBox, Operation, Socket, TacticEdit, TypeEdit};
pub(crate) use hierarchy::combined;
pub(crate) use wiring::end_of;

use proofwire_core::{
    BoxId, GraphRef, Strategy, TacticName,
    transform::{Relocation, TransformError},
};
use proofwire_diagram::{Item, Selection};
use rustc_hash::FxHashMap;
use std::{
    cell::{OnceCell, RefCell},
    collections::VecDeque,
    sync::Arc,
};

const MAX_UNDO_STEPS: usize = 1000;

/// Why an edit was not made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Refusal(String);

/// What follows from an edit.
#[derive(Debug, Default)]
pub(crate) struct Outcome {
    /// The graph that was edited, if it was just one.
    pub(crate) graph: Option<GraphRef>,
    /// What to select in that graph.
    pub(crate) selection: Option<Selection>,
    pub(crate) sequel: Sequel,
    /// Where goals go, after a fold or an unfold.
    pub(crate) relocation: Option<Relocation>,
    /// Side effects that the user should be told of.
    pub(crate) remarks: Vec<String>,
}

/// What the view should do next.
#[derive(Debug, Default, PartialEq)]
pub(crate) enum Sequel {
    #[default]
    Nothing,
    /// A new wire has no type yet.
    AskType(usize),
    Folded(BoxId),
    NewTactic(BoxId),
    /// Boxes have jumped, so the change should be animated.
    Reshaped,
    /// A step of history was taken, perhaps in a graph that does not show.
    Restored,
    Show(GraphRef),
    /// `boxed` is a box whose id changed along with the name: its old id and its new.
    Renamed {
        old: TacticName,
        new: TacticName,
        boxed: Option<(BoxId, BoxId)>,
    },
}

/// Names one state of one document. Undo brings back the earlier revision with the earlier state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Revision(u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Undo,
    Redo,
}

/// The state on the far side of one edit. Graphs that the edit left alone are shared.
struct Step {
    name: &'static str,
    graph: Option<GraphRef>,
    strategy: Arc<Strategy>,
    revision: Revision,
}

pub(crate) struct Document {
    strategy: Arc<Strategy>,
    revision: Revision,
    edits_made: u64,
    /// What undo and redo lead to, nearest last.
    history: [VecDeque<Step>; 2],
    /// Of the present strategy. Panels ask on every frame, and finding out reads all of it.
    uses: RefCell<FxHashMap<TacticName, usize>>,
    arities: OnceCell<Vec<(usize, usize)>>,
}

impl From<TransformError> for Refusal {
    fn from(error: TransformError) -> Self {
        Self(error.to_string())
    }
}

impl Revision {
    /// Of a document that has just been opened.
    pub(crate) const FIRST: Self = Self(0);
}

impl Refusal {
    /// An edit can be queued behind one that removes its subject.
    fn gone() -> Self {
        Self("what this edit applies to is no longer there".into())
    }
}

impl Outcome {
    fn select(&mut self, items: impl IntoIterator<Item = Item>) {
        self.selection = Some(items.into_iter().collect());
    }
}

impl Document {
    /// It is always in the reading with variables. Saving goes back to format 1 where it can.
    pub(crate) fn new(mut strategy: Strategy) -> Self {
        strategy.upgrade();
        Self {
            strategy: Arc::new(strategy),
            revision: Revision::FIRST,
            edits_made: 0,
            history: Default::default(),
            uses: RefCell::default(),
            arities: OnceCell::new(),
        }
    }

    pub(crate) fn strategy(&self) -> &Arc<Strategy> {
        &self.strategy
    }

    /// By how many boxes.
    pub(crate) fn uses(&self, name: &TacticName) -> usize {
        *self.uses.borrow_mut().entry(name.clone()).or_insert_with(|| self.strategy.uses(name))
    }

    /// The numbers of inputs and outputs of each graph tactic, in the strategy's order.
    pub(crate) fn arities(&self) -> &[(usize, usize)] {
        self.arities.get_or_init(|| self.strategy.tactics.values().map(|it| it.arity()).collect())
    }

    pub(crate) fn revision(&self) -> Revision {
        self.revision
    }

    /// A refused edit, or one that changes nothing, leaves no trace.
    pub(crate) fn apply(&mut self, edit: Edit) -> Result<Outcome, Refusal> {
        let name = edit.name();
        let (strategy, outcome) = edit.result(&self.strategy)?;
        if strategy != *self.strategy {
            self.edits_made += 1;
            let left = self.swap(Step {
                name,
                graph: outcome.graph.clone(),
                strategy: strategy.into(),
                revision: Revision(self.edits_made),
            });
            let [past, future] = &mut self.history;
            past.push_back(left);
            past.drain(..past.len().saturating_sub(MAX_UNDO_STEPS));
            future.clear();
        }
        Ok(outcome)
    }

    /// The name of the edit that undo or redo would cross.
    pub(crate) fn next_step(&self, direction: Direction) -> Option<&'static str> {
        self.history[direction as usize].back().map(|step| step.name)
    }

    pub(crate) fn travel(&mut self, direction: Direction) -> Option<Outcome> {
        let step = self.history[direction as usize].pop_back()?;
        let outcome = Outcome {
            graph: step.graph.clone(),
            selection: Some(Selection::new()),
            sequel: Sequel::Restored,
            ..Outcome::default()
        };
        let left = self.swap(step);
        self.history[1 - direction as usize].push_back(left);
        Some(outcome)
    }

    fn swap(&mut self, mut step: Step) -> Step {
        (self.uses, self.arities) = Default::default();
        std::mem::swap(&mut self.strategy, &mut step.strategy);
        std::mem::swap(&mut self.revision, &mut step.revision);
        step
    }
}
