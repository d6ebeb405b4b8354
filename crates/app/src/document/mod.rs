//! A strategy under edit. Every change is an [`Edit`] applied here, which gives undo and dirty state.

use proofwire_core::{Strategy, transform::Relocation};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) enum Edit {
    /// A strategy that was worked out elsewhere. The words name the edit in the Undo command.
    Replace(&'static str, Box<Strategy>),
}

/// Why an edit was not made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Refusal(String);

/// What follows from an edit.
#[derive(Debug, Default)]
pub(crate) struct Outcome {
    /// Where goals go, after a fold or an unfold.
    pub(crate) relocation: Option<Relocation>,
    /// Side effects that the user should be told of.
    pub(crate) remarks: Vec<String>,
}

/// Names one state of one document. Undo brings back the earlier revision with the earlier state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Revision(u64);

pub(crate) struct Document {
    strategy: Arc<Strategy>,
    revision: Revision,
}

impl Document {
    pub(crate) fn new(strategy: Strategy) -> Self {
        Self { strategy: Arc::new(strategy), revision: Revision(0) }
    }

    pub(crate) fn strategy(&self) -> &Arc<Strategy> {
        &self.strategy
    }

    pub(crate) fn revision(&self) -> Revision {
        self.revision
    }

    pub(crate) fn apply(&mut self, Edit::Replace(_, strategy): Edit) -> Result<Outcome, Refusal> {
        (self.strategy, self.revision) = (strategy.into(), Revision(self.revision.0 + 1));
        Ok(Outcome::default())
    }
}
