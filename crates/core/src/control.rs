//! What a box may say about control beyond its wires: how a dot chooses, and how many subgoals count.

use crate::{BoxId, End, Graph, When, words::worded_enum};
use std::{collections::BTreeSet, fmt};

worded_enum!(
    /// How an identity box hands a goal on.
    #[non_exhaustive] Dot, "kind of dot",
    /// Each wire that the goal fits, by each match, is an alternative.
    #[default] Plain = "plain",
    /// Only the first of those counts, whatever becomes of it.
    Once = "once",
    /// The whole round from the dot back to it is one step, whose results must differ from the goal.
    Repeat = "repeat",
    /// Likewise, and only the round's first result counts.
    RepeatOnce = "repeat once"
);

/// How many subgoals an answer of a box must have to count.
///
/// ```
/// use proofwire_core::SubgoalCount;
///
/// assert!(SubgoalCount::AtLeast(2).admits(3) && !SubgoalCount::Exactly(2).admits(3));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SubgoalCount {
    Exactly(usize),
    AtLeast(usize),
}

impl Dot {
    pub fn new(repeats: bool, is_once: bool) -> Self {
        match (repeats, is_once) {
            (false, false) => Self::Plain,
            (false, true) => Self::Once,
            (true, false) => Self::Repeat,
            (true, true) => Self::RepeatOnce,
        }
    }

    pub fn repeats(self) -> bool {
        matches!(self, Self::Repeat | Self::RepeatOnce)
    }

    pub fn is_once(self) -> bool {
        matches!(self, Self::Once | Self::RepeatOnce)
    }
}

impl SubgoalCount {
    pub fn admits(self, subgoals: usize) -> bool {
        match self {
            Self::Exactly(count) => subgoals == count,
            Self::AtLeast(count) => subgoals >= count,
        }
    }
}

impl fmt::Display for SubgoalCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(1) => write!(f, "1 subgoal"),
            Self::Exactly(count) => write!(f, "{count} subgoals"),
            Self::AtLeast(count) => write!(f, "{count} or more subgoals"),
        }
    }
}

/// What a goal can come to between leaving a repeating dot and coming back to it.
pub(crate) struct Round<'a> {
    pub(crate) boxes: BTreeSet<&'a BoxId>,
    pub(crate) reaches_an_output: bool,
}

impl Graph {
    pub(crate) fn repeating_dots(&self) -> impl Iterator<Item = &BoxId> {
        self.boxes.iter().filter(|(_, node)| node.dot.repeats()).map(|(id, _)| id)
    }

    pub(crate) fn round_of(&self, dot: &BoxId) -> Round<'_> {
        let leaving = |id| self.wires.iter().filter(move |wire| wire.from.box_id() == Some(id));
        let mut round = Round { boxes: BTreeSet::new(), reaches_an_output: false };
        let mut pending: Vec<_> = leaving(dot).filter(|wire| wire.when != When::Failed).collect();
        while let Some(wire) = pending.pop() {
            match &wire.to {
                End::Boundary(_) => round.reaches_an_output = true,
                End::Box(id) | End::Port(id, _) => {
                    if id != dot && round.boxes.insert(id) {
                        pending.extend(leaving(id));
                    }
                }
            }
        }
        round
    }
}
