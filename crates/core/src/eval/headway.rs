//! How far a branch has got, which decides the failure that a run reports.
//!
//! The first goal is the whole of the proof, and each step shares its goal's part equally among the
//! subgoals. So a dead end on the way to a goal that is then proved never outranks a later one.

use super::{arena::Id, tables::BoxIx};

#[derive(Clone, Copy, Default)]
pub(super) struct Headway {
    closed: f32,
    /// A bit for each box that has been entered. In a large strategy several share one.
    boxes: u32,
    moves: u32,
}

impl Headway {
    pub(super) const FINISHED: Self = Self { closed: f32::INFINITY, boxes: 0, moves: 0 };

    /// Going round and round the same boxes makes a branch long, but takes it no further.
    pub(super) fn is_beyond(self, other: Self) -> bool {
        let rank = |it: Self| (it.closed, it.boxes.count_ones(), it.moves);
        rank(self) > rank(other)
    }

    pub(super) fn entering(self, index: Option<BoxIx>) -> Self {
        let bit = index.map_or(0, |index| 1 << (index.position() % 32));
        Self { boxes: self.boxes | bit, ..self }
    }

    pub(super) fn closing(self, part: f32) -> Self {
        Self { closed: self.closed + part, ..self }
    }

    pub(super) fn moved(self, moves: i32) -> Self {
        Self { moves: self.moves.saturating_add_signed(moves), ..self }
    }
}
