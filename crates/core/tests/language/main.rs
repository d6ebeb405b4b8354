//! The language, tested over a toy prover.

#![allow(clippy::unwrap_used)]

mod analysis;
mod combinators;
mod evaluation;
mod properties;
mod reference;
mod scale;
mod toy;
mod variable_properties;
mod variables;
