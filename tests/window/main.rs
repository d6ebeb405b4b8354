//! The editor, driven through its window with the pointer and keys.
#![cfg(test)]

mod driver;
mod files;
mod running;
#[path = "../support/mod.rs"]
mod support;
