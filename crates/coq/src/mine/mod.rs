//! A strategy drawn from finished proofs.
//!
//! `replay` takes a proof apart into single tactics and their goals. `moves` takes the proof's own
//! names out of each, `tally` counts what recurs, and `draw` makes graphs of that.

mod draw;
mod moves;
mod replay;
mod shapes;
mod tally;

pub use draw::draw_like;
pub use replay::Replayed;
