//! Where a claim that holds of small values may stop holding: at the numbers that are written in it
//! and in its theory, and at large ones.

use crate::kernel::{Head, Integer, Term};
use fastrand::Rng;
use num_bigint::BigInt;
use std::collections::BTreeSet;

/// Ordinary samples reach past a number up to this.
const LARGEST_ORDINARY: i64 = 4;
/// Limits on the size of a datatype's value: near a numeral, and where it is just large.
const MAX_SIZE: i64 = 1_002;
const LARGE_SIZE: u32 = 64;
/// Large integers go a little past what machines hold.
const LARGE_BITS: u32 = 70;

/// Positive numbers, in order.
#[derive(Clone, Default)]
pub(super) struct Landmarks(Vec<Integer>);

impl Landmarks {
    /// These, with the numerals in `terms` and the lengths of their chains of constructors.
    pub(super) fn with<'a>(&self, terms: impl IntoIterator<Item = &'a Term>) -> Self {
        let mut numbers: BTreeSet<_> = self.0.iter().cloned().collect();
        let mut pending: Vec<_> = terms.into_iter().map(|term| (term, 0)).collect();
        while let Some((term, chain)) = pending.pop() {
            if let Some(Head::Int(number)) = term.head() {
                numbers.insert(number.abs());
            }
            let goes_on = |part: &Term| term.is_construction() && part.ty() == term.ty();
            if chain > 0 && !term.children().iter().any(goes_on) {
                numbers.insert(Integer::from(chain));
            }
            let parts = term.children().iter();
            pending.extend(parts.map(|part| (part, if goes_on(part) { chain + 1 } else { 0 })));
        }
        numbers.remove(&Integer::ZERO);
        Self(numbers.into_iter().collect())
    }

    pub(super) fn largest(&self) -> Integer {
        self.0.last().cloned().unwrap_or(Integer::ONE)
    }

    pub(super) fn reach_past_ordinary_samples(&self) -> bool {
        self.largest() > LARGEST_ORDINARY.into()
    }

    pub(super) fn integer(&self, rng: &mut Rng) -> Integer {
        let centre = match rng.u8(..8) {
            0 => Integer::from(BigInt::from(1) << rng.u32(3..=LARGE_BITS)),
            1 => {
                let bound = self.pick(rng).small().unwrap_or(i64::MAX);
                rng.i64(0..=bound).into()
            }
            2 => self.derived(self.pick(rng), rng),
            3 => self.derived(self.derived(self.pick(rng), rng), rng),
            _ => self.pick(rng),
        };
        let near = centre.plus(&[0, 0, 0, 1, -1, 1, -1, 2][rng.usize(..8)].into());
        if rng.u8(..3) == 0 { near.negated() } else { near }
    }

    /// How many constructors to give a value.
    pub(super) fn size(&self, rng: &mut Rng) -> u32 {
        match self.integer(rng).abs().small() {
            Some(size @ ..=MAX_SIZE) if self.reach_past_ordinary_samples() => size as u32,
            _ => rng.u32(..=LARGE_SIZE),
        }
    }

    fn pick(&self, rng: &mut Rng) -> Integer {
        rng.choice(&self.0).cloned().unwrap_or(Integer::ONE)
    }

    /// Undoes one operation, since `3 * x + 7 = 100` turns at a number that is not written.
    fn derived(&self, number: Integer, rng: &mut Rng) -> Integer {
        let other = self.pick(rng);
        let derived = match rng.u8(..5) {
            0 => Some(number.plus(&other)),
            1 => Some(number.minus(&other)),
            2 => number.quotient(&other),
            3 => number.times(&other),
            _ => Some(number.abs().big().sqrt().into()),
        };
        derived.unwrap_or(number)
    }
}
