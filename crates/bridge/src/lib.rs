//! Provers that run in other processes.
//!
//! It serves Proofwire's other crates and is not a stable interface.
#![doc(hidden)]

mod json;
pub mod process;

pub use json::JsonProver;
pub use process::resident_bytes;
