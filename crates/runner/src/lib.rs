//! Runs strategies on problem files with any prover, within limits. The program and the editor
//! both go through here, so neither knows which provers there are.
//!
//! It serves Proofwire's other crates and is not a stable interface.
#![doc(hidden)]

mod backends;
pub mod guide;
pub mod learn;
mod limits;
pub mod mine;
mod preferences;
mod profile;
mod recording;
mod report;
mod run;
mod session;
mod trace;
mod workbench;

pub use backends::{
    AnyBackend, BACKENDS, ProverChoice, Stamps, languages, open, problem_extensions,
};
pub use limits::{Limits, Watch};
pub use preferences::{FirstProverPreferences, ProverPreferences};
pub use profile::{BoxCost, Profile};
pub use proofwire_backend::{ProblemSource, consent};
pub use recording::{RecordedRun, Recording, record};
pub use report::{Explanation, FailureKind, Report, Status, WireVerdict};
pub use run::Run;
pub use session::{Options, Session, Target};
pub use trace::{
    Bindings, Board, GoalRecord, Lying, Outcome, Place, Reshaping, Scope, Scopes, Setback, Step,
    StepKind, Stretch, Trace, goal_name,
};
pub use workbench::{Bench, Job, Lemmas, Link, Setup, Sweep, Update, Workbench, prover_thread};
