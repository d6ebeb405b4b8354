//! Proofwire's built-in prover for inductive theorems about datatypes and recursive functions.
//!
//! Read a [`Theory`], make a [`Builtin`] of it, and drive that with a strategy. A small kernel is
//! the only maker of theorems; the readers and the tactics are outside it and untrusted.
//!
//! Walks over terms recurse. Input within the stated limits needs up to [`STACK_BYTES`] of stack.
#![allow(
    clippy::mutable_key_type,
    reason = "types and symbols hash by a serial that never changes"
)]

mod ac;
mod atoms;
mod backend;
mod binding;
mod derivation;
mod derived;
mod embedding;
mod exploration;
mod goal;
mod history;
mod kernel;
mod knowledge;
mod laws;
mod marks;
mod matching;
mod measures;
mod memory;
mod path_order;
mod polynomials;
mod prose;
mod prover;
mod read;
mod recursion;
mod rewrite_log;
mod ripple;
mod rules;
mod signature;
mod simplify;
mod syntax;
mod tactics;
mod terms;
mod testing;
mod theory;

pub use goal::{Justification, Sequent, Sequent as Goal};
pub use prover::Builtin;
pub use syntax::ReadError;
pub use theory::Theory;

/// The stack that a thread running this prover should have. Only what is used is ever touched.
pub const STACK_BYTES: usize = 256 << 20;
