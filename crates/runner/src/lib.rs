//! Runs strategies on problem files with any prover, within limits. The program and the editor
//! both go through here, so neither knows which provers there are.
//!
//! It serves Proofwire's other crates and is not a stable interface.
#![doc(hidden)]

pub mod learn;
mod limits;
mod open;
mod profile;
mod recording;
mod report;
mod run;
mod session;
mod trace;

pub use limits::{Limits, Watch};
pub use open::{ProblemSource, ProverChoice, open};
pub use profile::{BoxCost, Profile};
pub use proofwire_coq::Standby;
pub use recording::{RecordedRun, Recording, record};
pub use report::{Explanation, FailureKind, Report, Status, WireVerdict};
pub use run::Run;
pub use session::{Options, Session, Target};
pub use trace::{
    Board, GoalRecord, Lying, Outcome, Place, Reshaping, Scope, Scopes, Setback, Step, StepKind,
    Stretch, Trace, goal_name,
};

/// A thread with the stack that a [`Session`] needs. A session stays on the thread that opened it.
pub fn prover_thread() -> std::thread::Builder {
    std::thread::Builder::new().name("prover".into()).stack_size(proofwire_logic::STACK_BYTES)
}
