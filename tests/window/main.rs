//! The editor, driven through its window with the pointer and keys.

mod driver;
mod running;
