//! Provers that run in other processes.

pub mod coq;
mod json;
mod process;

pub use json::JsonProver;
pub use process::resident_bytes;
