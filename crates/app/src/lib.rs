//! The Proofwire editor. It serves the `proofwire` program and is not a stable interface.
#![doc(hidden)]

mod action;
mod assist;
mod canvas;
mod command;
mod debug;
mod document;
mod editing;
mod editor;
mod files;
mod launch;
mod picker;
mod probe;
mod problem;
mod shell;
mod style;
mod tab;
mod view;

pub use editor::Editor;
pub use launch::{LaunchError, launch};
