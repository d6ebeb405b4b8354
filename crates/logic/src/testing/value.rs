//! Values, each stored once, so that comparing them and remembering calls on them is cheap.

use super::interner::Interner;
use crate::kernel::Integer;
use num_bigint::{BigInt, Sign};

/// An index into a [`Heap`]. Only values of one type can be compared.
pub(crate) type Value = u32;

pub(crate) const FALSE: Value = 0;
pub(crate) const TRUE: Value = 1;

/// A node's first word is one of these, or else, lower than all, its constructor's position.
pub(super) mod tag {
    /// Followed by the high and the low half. Type variables and uninterpreted sorts use it too.
    pub(crate) const INT: u32 = u32::MAX;
    /// An integer past 64 bits, followed by whether it is negative, and its digits.
    pub(crate) const BIG_INT: u32 = u32::MAX - 3;
    /// A part that narrowing has yet to choose, followed by its number and whether it is of a
    /// datatype. What waits for it has it as its value.
    pub(crate) const HOLE: u32 = u32::MAX - 4;
    /// Followed by the number of its body, and the values that it captured.
    pub(crate) const CLOSURE: u32 = u32::MAX - 1;
    /// A function, followed by its usual result and then pairs of an argument and a result.
    pub(crate) const TABLE: u32 = u32::MAX - 2;
}

pub(super) struct Heap {
    nodes: Interner,
    measures: Vec<Measure>,
}

#[derive(Clone, Copy, Default)]
struct Measure {
    height: u32,
    holds_function: bool,
    holds_hole: bool,
}

impl Default for Heap {
    fn default() -> Self {
        let mut heap = Self { nodes: Interner::default(), measures: Vec::new() };
        heap.make(&[FALSE]);
        heap.make(&[TRUE]);
        heap
    }
}

impl Heap {
    pub(super) fn make(&mut self, node: &[u32]) -> Value {
        if let Some(known) = self.nodes.find(node) {
            return known;
        }
        self.measures.push(match node[0] {
            tag::INT | tag::BIG_INT => Measure::default(),
            tag::CLOSURE | tag::TABLE => Measure { holds_function: true, ..Measure::default() },
            tag::HOLE => Measure { holds_hole: true, ..Measure::default() },
            _ => node[1..].iter().map(|field| self.measures[*field as usize]).fold(
                Measure::default(),
                |whole, field| Measure {
                    height: whole.height.max(field.height + 1),
                    holds_function: whole.holds_function || field.holds_function,
                    holds_hole: whole.holds_hole || field.holds_hole,
                },
            ),
        });
        self.nodes.add(node)
    }

    pub(super) fn node(&self, value: Value) -> &[u32] {
        self.nodes.get(value)
    }

    pub(super) fn int(&mut self, number: i64) -> Value {
        self.make(&[tag::INT, (number >> 32) as u32, number as u32])
    }

    pub(super) fn integer(&mut self, number: &Integer) -> Value {
        if let Some(small) = number.small() {
            return self.int(small);
        }
        let (sign, digits) = number.big().to_u32_digits();
        self.make(&[&[tag::BIG_INT, u32::from(sign == Sign::Minus)], &digits[..]].concat())
    }

    pub(super) fn as_integer(&self, value: Value) -> Option<Integer> {
        match self.node(value) {
            [tag::INT, high, low] => Some((i64::from(*high) << 32 | i64::from(*low)).into()),
            [tag::BIG_INT, is_negative, digits @ ..] => {
                let sign = if *is_negative == 1 { Sign::Minus } else { Sign::Plus };
                Some(BigInt::from_slice(sign, digits).into())
            }
            _ => None,
        }
    }

    pub(super) fn share_constructor(&self, a: Value, b: Value) -> bool {
        self.node(a)[0] == self.node(b)[0] && self.node(a)[0] < tag::HOLE
    }

    pub(super) fn height(&self, value: Value) -> u32 {
        self.measures[value as usize].height
    }

    pub(super) fn is_hole(&self, value: Value) -> bool {
        self.node(value)[0] == tag::HOLE
    }

    /// Whether it is a hole of a datatype.
    pub(super) fn is_shape(&self, value: Value) -> bool {
        matches!(self.node(value), [tag::HOLE, _, 1])
    }

    fn holds_hole(&self, value: Value) -> bool {
        self.measures[value as usize].holds_hole
    }

    /// Whether values that may hold holes are equal, or else the first hole that this waits for.
    pub(super) fn compare(&self, a: Value, b: Value) -> Option<Value> {
        if !self.holds_hole(a) && !self.holds_hole(b) {
            return self.equal(a, b).map(Value::from);
        }
        if let Some(hole) = [a, b].into_iter().find(|it| self.is_hole(*it)) {
            return Some(hole);
        }
        let mut outcome = Value::from(self.share_constructor(a, b));
        for (ours, theirs) in self.node(a)[1..].iter().zip(&self.node(b)[1..]) {
            if outcome == FALSE {
                break;
            }
            let fields = self.compare(*ours, *theirs)?;
            if outcome == TRUE || fields == FALSE {
                outcome = fields;
            }
        }
        Some(outcome)
    }

    /// Unknown where functions are involved, since two that are stored apart may still be equal.
    pub(super) fn equal(&self, a: Value, b: Value) -> Option<bool> {
        let is_opaque = |value: Value| self.measures[value as usize].holds_function;
        (a == b || !(is_opaque(a) && is_opaque(b))).then_some(a == b)
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }
}
