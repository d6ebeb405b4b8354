//! The editor, driven through its window with the pointer and keys.
#![cfg(test)]

mod arranging;
mod assist;
mod binding;
mod drawing;
mod driver;
mod explaining;
mod files;
mod finish;
mod hands;
mod hierarchy;
mod keeping;
mod lemmas;
mod pictures;
mod problems;
mod raster;
mod running;
mod runs;
mod source;
mod steering;
mod written;

#[path = "../support/mod.rs"]
mod support;
mod watching;
