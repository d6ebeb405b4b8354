//! Learning wire types from runs, and strategies from proofs made by hand.

mod course;
mod crossings;
mod features;
mod hand;
mod synthesis;

pub use course::{Course, Lesson, Progress, Proposal, Score, Tally};
pub use hand::{HandGoal, HandProof, HandStep};

use crate::{Options, Target};
use crossings::Study;
use proofwire_core::{
    Interrupt, Strategy,
    prover::{Problem, ProverError},
};

/// The part of a [`Session`](crate::Session) that learning uses.
pub trait Tutor {
    /// Runs a theorem, and notes what was true of the goals on each wire.
    fn study(
        &mut self,
        strategy: &Strategy,
        theorem: usize,
        options: Options,
        interrupt: &Interrupt,
    ) -> Study;

    /// The named types of `model` are preferred in the strategy that the proof becomes.
    fn by_hand(
        &mut self,
        model: &Strategy,
        target: &Target,
        interrupt: &Interrupt,
    ) -> Result<Box<dyn HandProof + '_>, ProverError>;
}

impl<P: Problem> Tutor for P {
    fn study(
        &mut self,
        strategy: &Strategy,
        theorem: usize,
        options: Options,
        interrupt: &Interrupt,
    ) -> Study {
        crossings::study(self, strategy, theorem, options, interrupt).unwrap_or_default()
    }

    fn by_hand(
        &mut self,
        model: &Strategy,
        target: &Target,
        interrupt: &Interrupt,
    ) -> Result<Box<dyn HandProof + '_>, ProverError> {
        Ok(Box::new(hand::ByHand::start(self, model, target, interrupt)?))
    }
}
