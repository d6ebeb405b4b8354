//! The editor, driven through its window with the pointer and keys.
#![cfg(test)]

mod arranging;
mod assist;
mod drawing;
mod driver;
mod problems;
mod files;
mod hands;
mod hierarchy;
mod running;
#[path = "../support/mod.rs"]
mod support;
