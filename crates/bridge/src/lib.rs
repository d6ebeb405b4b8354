//! Provers that run in other processes.

mod json;
mod process;

pub use json::JsonProver;
