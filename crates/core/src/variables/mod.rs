//! Variables: where texts bind and use them, where they flow, and their values in a run.
//!
//! Texts are taken in the [reading with variables](crate::Reading::Variables). For a strategy that
//! may be in the other, use [`Strategy::upgraded`](crate::Strategy::upgraded) first.

mod effect;
mod flow;
mod lexical;
mod network;
mod passed;
mod predicates;
mod value;

pub(crate) use effect::{Effect, Effects};
pub use flow::{Flow, Known};
pub use lexical::{
    Occurrence, Piece, Role, escape, in_argument, in_text, in_type, is_variable_name, pieces,
    sole_use, unescape,
};
pub(crate) use lexical::{Token, marked_variable, tokens};
pub(crate) use passed::run_arguments;
#[doc(hidden)]
pub use predicates::Predicates;
pub use value::{Environment, Match, Matched, Part, Value, show_parts, whole_argument};

/// A set of variables, in the order of their names.
pub type Variables = std::collections::BTreeSet<crate::Variable>;
