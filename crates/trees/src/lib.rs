//! Provers that send their goals as term trees.
//!
//! Such a prover runs an adapter, which holds states, runs tactics and checks scripts; `link` has the
//! messages. Goal types, patterns, embedding and the choice of rippling steps are worked out here, from
//! the trees. What differs between provers on this side is a [`Dialect`].
//!
//! It serves Proofwire's other crates and is not a stable interface.
#![doc(hidden)]

mod adoption;
mod atoms;
mod dialect;
mod document;
mod embedding;
mod goal;
mod link;
mod pattern;
mod problem;
mod prover;
mod ripple;
mod script;
mod standby;
mod tactics;
mod term;
mod values;

pub use adoption::{adapted, carried_code};
pub use atoms::{Test, test_named};
pub use dialect::{Dialect, Ending, Fragment, Launch, Outline, Theorem};
pub use pattern::{Hole, WrittenFormula, WrittenPattern};
pub use prover::TreeProver;
pub use script::{Derivation, Draft, Move, Step};
pub use standby::Standby;
pub use tactics::{SharedTactic, Takes, shared_names, shared_tactic};
