//! Keeping finished attempts, so that the next run on the same goal need not repeat their steps.

use crate::{
    Attempt, CoqProver,
    ide::StateId,
    lexer,
    opening::{Extent, Opening},
    trial::{OpenGoal, State, Trial},
};

const MAX_KEPT: usize = 4;
/// Sentences that do nothing but open a proof.
const PLAIN_OPENERS: [&str; 8] =
    ["Lemma", "Theorem", "Goal", "Fact", "Remark", "Corollary", "Proposition", "Example"];

/// All that decides what a step does, besides the steps before it.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Occasion {
    /// A sentence that is read again gets a new state, so this stands for all that lies above.
    base: StateId,
    start: Start,
    limits: u64,
}

/// The text that leads to the starting goal.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Start {
    /// With its proof, whose header and ending count.
    Lemma(String),
    Inside(String),
    Typed(String),
}

/// The attempts that one Coq has made, oldest first. They end with it.
#[derive(Default)]
pub(crate) struct Shelf(Vec<(Occasion, Opening, Trial)>);

impl CoqProver {
    pub(crate) fn reuse_under(&mut self, limits: u64) {
        self.reuses_under = Some(limits);
        if self.document.take_if(|it| it.ide.is_stale()).is_some() {
            (self.attempt, self.place_reached) = (None, None);
            self.obstacles.clear();
        }
    }

    /// `None` if nothing is to be reused.
    pub(crate) fn occasion(&self, base: StateId, start: Start) -> Option<Occasion> {
        self.reuses_under.map(|limits| Occasion { base, start, limits })
    }

    /// Ends the attempt in hand.
    pub(crate) fn shelve(&mut self) {
        if let Some(Attempt { trial, opening, occasion: Some(occasion), .. }) = self.attempt.take()
            && let Some(document) = &mut self.document
        {
            let kept = &mut document.shelf.0;
            kept.push((occasion, opening, trial));
            kept.retain(|(.., trial)| trial.is_reusable(&document.ide));
            kept.drain(..kept.len().saturating_sub(MAX_KEPT));
        }
    }

    /// Takes up an earlier attempt again, if there is one on this occasion.
    pub(crate) fn resume(&mut self, wanted: Option<&Occasion>) -> Option<(State, OpenGoal)> {
        let document = self.document.as_mut()?;
        let index = document.shelf.0.iter().position(|(occasion, ..)| Some(occasion) == wanted)?;
        let (occasion, opening, mut trial) = document.shelf.0.remove(index);
        let goal = trial.resume(&document.ide)?;
        self.attempt = Some(Attempt::new(trial, opening, Some(occasion)));
        Some((Trial::ROOT, goal))
    }
}

/// Whether `Abort` leaves Coq as it was above the lemma, but for how it prints.
pub(crate) fn is_abortable(opening: &Opening) -> bool {
    let is_plain =
        |stated: &str| lexer::words(stated).next().is_some_and(|it| PLAIN_OPENERS.contains(&it));
    matches!(opening.extent, Extent::Lemma(_))
        && opening.mode.is_empty()
        && matches!(&opening.stated[..], [only] if is_plain(only))
}
