//! The evaluator: a resumable machine that takes one step at a time and reports each as an event.
//!
//! ```
//! use proofwire_core::eval::{Ending, Machine, Settings};
//! use proofwire_core::prover::*;
//! use proofwire_core::{End, Graph, Interrupt, Node, Strategy, Wire};
//!
//! /// Goals are numbers. The one tactic counts down, and closes zero.
//! struct Countdown;
//!
//! impl Prover for Countdown {
//!     type State = ();
//!     type Goal = u64;
//!     type Tactic = ();
//!     type Atom = ();
//!     type Alternatives = Option<Vec<u64>>;
//!     type Justification = ();
//!
//!     fn independent(&self) -> bool { true }
//!     fn tactic(&mut self, _: &str, _: &[String]) -> Result<(), String> { Ok(()) }
//!     fn atom(&mut self, name: &str, _: &[String]) -> Result<(), String> {
//!         Err(format!("there is no atom `{name}`"))
//!     }
//!     fn holds(&mut self, _: Subject<Self>, _: &()) -> Result<bool, ProverError> { Ok(false) }
//!     fn apply(&mut self, at: Subject<Self>, _: &()) -> Result<Self::Alternatives, ProverError> {
//!         Ok(Some(at.goal.checked_sub(1).into_iter().collect()))
//!     }
//!     fn next(&mut self, _: Subject<Self>, rest: &mut Self::Alternatives)
//!     -> Result<Option<Alternative<Self>>, ProverError> {
//!         Ok(rest.take().map(|subgoals| Alternative { state: (), subgoals, justification: () }))
//!     }
//!     fn fingerprint(&self, goal: &u64) -> u64 { *goal }
//!     fn show(&self, goal: &u64) -> GoalText { GoalText::new(vec![], goal.to_string()) }
//!     fn check(&mut self, _: &(), _: &Proof<Self>, _: &Interrupt) -> Result<Verdict, ProverError> {
//!         Ok(Verdict::Accepted { assumes: vec![] })
//!     }
//! }
//!
//! let mut graph = Graph::default();
//! let down = End::Box(graph.add_box("down", Node::atomic("down")));
//! graph.wires.push(Wire::new(End::Boundary(0), down.clone(), "any"));
//! graph.wires.push(Wire::new(down.clone(), down, "any"));
//! let strategy = Strategy::new("main", graph);
//!
//! let mut prover = Countdown;
//! let mut machine = Machine::new(&strategy, &mut prover, Settings::default(), (), 3)?;
//! assert_eq!(machine.run(&mut prover, &Interrupt::default()), Ending::Proved);
//! assert_eq!(machine.steps(), 4);
//! # Ok::<(), proofwire_core::eval::Invalid>(())
//! ```

mod arena;
mod choices;
mod compile;
mod event;
mod expand;
mod headway;
mod inspect;
mod invoke;
mod machine;
mod matching;
mod order;
mod plan;
mod program;
pub(crate) mod proof;
mod prune;
mod queue;
mod resume;
mod routes;
mod scope;
mod setback;
mod steer;
mod store;
mod successor;
mod tables;
mod trail;
mod type_test;

pub use event::{
    Cause, Ending, Event, Failure, Frame, Mismatch, Move, Placement, Position, Transition, WireRef,
};
pub use machine::{Machine, Mode, Settings};
pub use order::{Candidate, GoalOrder, SearchOrder, Waiting};
pub use store::{CallId, GoalId, StateId};
pub use tables::Invalid;
