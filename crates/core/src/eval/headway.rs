//! How far a branch has got, which decides the failure that a run reports.
//!
//! The first goal is the whole of the proof, and each step shares its goal's part equally among the
//! subgoals. So a dead end on the way to a goal that is then proved never outranks a later one.

/// Compares by the part that is closed, and then by the tactics applied. Moves through identity
/// boxes and into graph tactics count for nothing, so folding a drawing changes nothing.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) struct Headway {
    closed: f32,
    tactics: u32,
}

impl Headway {
    pub(super) const FINISHED: Self = Self { closed: f32::INFINITY, tactics: 0 };

    pub(super) fn after_tactic(self) -> Self {
        Self { tactics: self.tactics + 1, ..self }
    }

    pub(super) fn closing(self, part: f32) -> Self {
        Self { closed: self.closed + part, ..self }
    }

    /// The last tactic only led back to where the goal had been.
    pub(super) fn in_a_loop(self) -> Self {
        Self { tactics: self.tactics.saturating_sub(1), ..self }
    }
}
