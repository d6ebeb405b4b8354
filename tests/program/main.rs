//! The `proofwire` program, run as a user would run it.
#![cfg(test)]

mod commands;
mod coq;
mod exporting;
mod fuzzing;
mod guide;
mod manual;
mod matching;
mod measures;
mod ml;
mod page;
mod processes;
mod program;
mod prose;
mod protocol;
mod proving;
mod reading;
mod recording;
#[path = "../support/rename.rs"]
mod rename;
mod saving;
mod smt_lib;
#[path = "../support/mod.rs"]
mod support;
mod tinker;
mod types;
mod unproved;
mod verdicts;
mod workbench;
