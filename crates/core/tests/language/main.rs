//! The language, tested over a toy prover.

#![allow(clippy::unwrap_used)]

mod analysis;
mod combinators;
mod evaluation;
mod properties;
mod scale;
mod toy;
