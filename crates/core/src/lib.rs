//! PSGraph, a language of proof strategies drawn as string diagrams.
//!
//! A [`Strategy`] is a family of graphs whose boxes are tactics and whose wires carry goal types.
//! A [`Machine`](eval::Machine) evaluates one over any [`Prover`](prover::Prover). This crate knows
//! no prover, no window and no file.

pub mod analysis;
pub mod eval;
mod finding;
mod goal_type;
mod interrupt;
mod model;
mod names;
pub mod prover;
pub mod transform;
mod validate;
mod words;

pub use finding::{Code, Finding, Fix, Level, Site};
pub use goal_type::{GoalType, MAX_TYPE_DEPTH, TypeError, TypeText};
pub use interrupt::{Interrupt, Limit};
pub use model::{
    Choice, End, GoalOrderKind, Graph, GraphRef, GraphTactic, Node, NodeKind, Note, Point,
    SearchOrderKind, Strategy, Wire,
};
pub use names::{BoxId, TacticName, TypeName};
#[doc(hidden)]
pub use names::{canonical, did_you_mean, fresh_name};
pub use validate::{validate, validate_names};
pub use words::UnknownWord;
