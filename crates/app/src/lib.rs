//! The Proofwire editor. It serves the `proofwire` program and is not a stable interface.
//!
//! Its modules stand in layers, and each imports only from those below: see `tests/layers.rs`.
#![doc(hidden)]

mod assist;
mod canvas;
mod context;
mod debug;
mod document;
mod editing;
mod files;
mod messages;
mod preferences;
mod problem;
mod shell;
mod source;
mod theorems;
mod ui;
mod view;
mod written;

pub use shell::{Editor, LaunchError, launch};
