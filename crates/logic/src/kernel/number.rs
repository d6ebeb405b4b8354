//! Integers of any size. Those that fit 64 bits, as nearly all do, cost no allocation.

use num_bigint::{BigInt, Sign};
use num_traits::Euclid;
use std::{cmp::Ordering, fmt, rc::Rc};

/// Squaring doubles the length of a number, so a product longer than this is not computed.
const MAX_PRODUCT_BITS: u64 = 1_000_000;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Integer(Width);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Width {
    Small(i64),
    /// Never one that could be small, so that each number has one form.
    Big(Rc<BigInt>),
}

impl Integer {
    pub(crate) const ZERO: Self = Self(Width::Small(0));
    pub(crate) const ONE: Self = Self(Width::Small(1));
    pub(crate) const MINUS_ONE: Self = Self(Width::Small(-1));

    pub(crate) fn small(&self) -> Option<i64> {
        if let Width::Small(number) = self.0 { Some(number) } else { None }
    }

    pub(crate) fn big(&self) -> BigInt {
        match &self.0 {
            Width::Small(number) => BigInt::from(*number),
            Width::Big(number) => BigInt::clone(number),
        }
    }

    /// The length of its magnitude.
    pub(crate) fn bits(&self) -> u64 {
        match &self.0 {
            Width::Small(number) => (u64::BITS - number.unsigned_abs().leading_zeros()).into(),
            Width::Big(number) => number.bits(),
        }
    }

    pub(crate) fn signum(&self) -> i64 {
        match &self.0 {
            Width::Small(number) => number.signum(),
            Width::Big(number) if number.sign() == Sign::Minus => -1,
            Width::Big(_) => 1,
        }
    }

    pub(crate) fn negated(&self) -> Self {
        Self::ZERO.minus(self)
    }

    pub(crate) fn abs(&self) -> Self {
        if self.signum() < 0 { self.negated() } else { self.clone() }
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        self.combine(other, i64::checked_add, |a, b| a + b)
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        self.combine(other, i64::checked_sub, |a, b| a - b)
    }

    pub(crate) fn times(&self, other: &Self) -> Option<Self> {
        let fits = self.bits() + other.bits() <= MAX_PRODUCT_BITS;
        fits.then(|| self.combine(other, i64::checked_mul, |a, b| a * b))
    }

    /// As in SMT-LIB, it leaves a remainder that is never negative.
    pub(crate) fn quotient(&self, divisor: &Self) -> Option<Self> {
        let divide = || self.combine(divisor, i64::checked_div_euclid, Euclid::div_euclid);
        (divisor.signum() != 0).then(divide)
    }

    pub(crate) fn remainder(&self, divisor: &Self) -> Option<Self> {
        let divide = || self.combine(divisor, i64::checked_rem_euclid, Euclid::rem_euclid);
        (divisor.signum() != 0).then(divide)
    }

    fn combine(
        &self,
        other: &Self,
        quickly: impl Fn(i64, i64) -> Option<i64>,
        slowly: impl Fn(&BigInt, &BigInt) -> BigInt,
    ) -> Self {
        match self.small().zip(other.small()).and_then(|(a, b)| quickly(a, b)) {
            Some(small) => small.into(),
            None => slowly(&self.big(), &other.big()).into(),
        }
    }
}

impl From<i64> for Integer {
    fn from(number: i64) -> Self {
        Self(Width::Small(number))
    }
}

impl From<BigInt> for Integer {
    fn from(number: BigInt) -> Self {
        Self(i64::try_from(&number).map_or_else(|_| Width::Big(Rc::new(number)), Width::Small))
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.small(), other.small()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Width::Small(number) => number.fmt(f),
            Width::Big(number) => number.fmt(f),
        }
    }
}
