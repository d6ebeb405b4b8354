//! Runs strategies on problem files with any prover, within limits. The program and the editor
//! both go through here, so neither knows which provers there are.

mod limits;
mod open;
mod report;
mod session;
mod trace;

pub use limits::{Limits, Watch};
pub use open::{ProblemSource, ProverChoice, open};
pub use report::{Explanation, FailureKind, Report, Status, WireVerdict};
pub use session::{Options, Run, Session, Target};
pub use trace::{Entry, GoalRecord, Stretch, Trace};

/// A thread with the stack that a [`Session`] needs. A session stays on the thread that opened it.
pub fn prover_thread() -> std::thread::Builder {
    std::thread::Builder::new().name("prover".into()).stack_size(proofwire_logic::STACK_BYTES)
}
