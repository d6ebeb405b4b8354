//! The `proofwire` program, run as a user would run it.
#![cfg(test)]

mod commands;
mod coq;
mod processes;
mod program;
mod protocol;
mod proving;
mod recording;
#[path = "../support/rename.rs"]
mod rename;
#[path = "../support/mod.rs"]
mod support;
mod types;
