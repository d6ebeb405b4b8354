//! Isabelle/HOL and ProofPower. Both are programs in Poly/ML, into which the adapters of
//! `assets/adapters` are typed when they start.
//!
//! It serves Proofwire's other crates and is not a stable interface.
#![doc(hidden)]

mod isabelle;
mod poly;
mod proofpower;

pub use isabelle::Isabelle;
pub use proofpower::ProofPower;

pub type IsabelleProver = proofwire_trees::TreeProver<Isabelle>;
pub type ProofPowerProver = proofwire_trees::TreeProver<ProofPower>;
