//! Wave-fronts and the measure of rippling, whatever the terms are.
//!
//! A wave-front travels outwards, or turns and travels inwards to a sink; it never turns back. The
//! measure compares the outward fronts first, the deepest counting most, and then the inward ones,
//! the shallowest counting most. Both are multiset orders over finitely many depths, so it is well founded.

use std::cmp::Reverse;

/// One symbol of a wave-front.
#[derive(Clone, Copy)]
pub struct Front {
    /// The depth, in the skeleton, of the hole that the front surrounds.
    pub depth: usize,
    pub has_sink_below: bool,
}

/// Directions are tried in every combination for this many fronts, the deepest first.
const MAX_TURNING: usize = 5;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Measure {
    outward: Vec<usize>,
    inward: Vec<Reverse<usize>>,
}

/// The depths of some fronts, deepest first. Compared as lists, less is nearer the top.
pub fn depths<'a>(fronts: impl IntoIterator<Item = &'a Front>) -> Vec<usize> {
    let mut depths: Vec<_> = fronts.into_iter().map(|front| front.depth).collect();
    depths.sort_unstable_by(|a, b| b.cmp(a));
    depths
}

impl Measure {
    /// Where rippling starts.
    pub fn outwards(fronts: &[Front]) -> Self {
        Self::new(fronts, |_| false)
    }

    pub fn inward_fronts(&self) -> usize {
        self.inward.len()
    }

    fn new(fronts: &[Front], is_inward: impl Fn(usize) -> bool) -> Self {
        let going = |inward: bool| {
            let numbered = fronts.iter().enumerate();
            depths(numbered.filter(|(index, _)| is_inward(*index) == inward).map(|(_, it)| it))
        };
        Self { outward: going(false), inward: going(true).into_iter().rev().map(Reverse).collect() }
    }

    /// The greatest measure below `self` that the fronts can be given, which leaves most room to go on.
    pub fn next(&self, fronts: &[Front], may_turn: bool) -> Option<Self> {
        let mut turnable: Vec<_> =
            (0..fronts.len()).filter(|index| may_turn && fronts[*index].has_sink_below).collect();
        turnable.sort_by_key(|index| Reverse(fronts[*index].depth));
        turnable.truncate(MAX_TURNING);
        let choices = (0..1usize << turnable.len()).map(|turned| {
            Self::new(fronts, |index| {
                let bit = turnable.iter().position(|each| *each == index);
                bit.is_some_and(|bit| turned >> bit & 1 == 1)
            })
        });
        choices.filter(|measure| measure < self && measure.is_no_larger_than(self)).max()
    }

    /// Turning inwards is no excuse for growing: a rule that only adds structure does not ripple.
    fn is_no_larger_than(&self, before: &Self) -> bool {
        self.inward.len() <= before.inward.len()
            || self.outward.len() + self.inward.len() <= before.outward.len() + before.inward.len()
    }
}
