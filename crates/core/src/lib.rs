//! PSGraph, a language of proof strategies drawn as string diagrams.
//!
//! A [`Strategy`] is a family of graphs whose boxes are tactics and whose wires carry goal types.
//! A [`Machine`](eval::Machine) evaluates one over any [`Prover`](prover::Prover). This crate knows
//! no prover, no window and no file.
//!
//! The examples use the prover `Coins` and the strategy `paying` of `examples/prover.rs`. A goal
//! is an amount. The box `pay` takes off a coin of 5 or 3 and feeds itself, and `done` closes zero.
//!
//! ```
//! # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
//! # use sample::{Coins, paying};
//! use proofwire_core::{Interrupt, eval::{Ending, Machine, Settings}};
//!
//! let mut machine = Machine::new(&paying(), &mut Coins, Settings::default(), (), 11)?;
//! assert_eq!(machine.run(&mut Coins, &Interrupt::default()), Ending::Proved);
//! # Ok::<(), proofwire_core::eval::Invalid>(())
//! ```

pub mod analysis;
mod control;
pub mod eval;
mod finding;
mod goal_type;
mod interrupt;
mod model;
mod named_types;
mod names;
#[doc(hidden)]
pub mod prose;
pub mod prover;
mod reading;
pub mod transform;
mod type_expr;
mod type_parser;
mod validate;
pub mod variables;
mod words;
#[doc(hidden)]
pub mod written;

pub use control::{Dot, SubgoalCount};
pub use finding::{Code, Finding, Fix, Level, Site};
pub use goal_type::{GoalType, MAX_TYPE_DEPTH, TypeError, TypeText};
pub use interrupt::{Interrupt, Limit};
pub use model::{
    Choice, End, GoalOrderKind, Graph, GraphRef, GraphTactic, Node, NodeKind, Note, Point,
    SearchOrderKind, SourceLine, Strategy, When, Wire,
};
pub use named_types::NamedType;
pub use names::{BoxId, TacticName, TypeName, Variable};
#[doc(hidden)]
pub use names::{canonical, did_you_mean, fresh_name};
pub use reading::Reading;
pub use type_expr::TypeExpr;
pub use validate::{validate, validate_names};
pub use words::UnknownWord;
