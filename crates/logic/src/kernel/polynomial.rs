//! Integer terms, multiplied out.

use super::{Head, Integer, Op, Term, Type};
use std::collections::BTreeMap;

/// Products can multiply out to exponentially many monomials, of exponential degree.
const MAX_MONOMIALS: usize = 500;
const MAX_DEGREE: usize = 32;

/// Coefficients, none zero, by monomial: a sorted list of positions in a list of atoms.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Polynomial(pub(crate) BTreeMap<Vec<usize>, Integer>);

impl Polynomial {
    /// Whatever is no numeral, sum, difference or product joins `atoms`. `None` past a limit.
    pub(crate) fn of(term: &Term, atoms: &mut Vec<Term>) -> Option<Self> {
        match (term.head(), term.children()) {
            (Some(Head::Int(number)), _) => Some(Self::constant(number)),
            (Some(Head::Op(Op::Add)), [a, b]) => {
                Self::of(a, atoms)?.plus(&Integer::ONE, &Self::of(b, atoms)?)
            }
            (Some(Head::Op(Op::Sub)), [a, b]) => Self::of(a, atoms)?.minus(&Self::of(b, atoms)?),
            (Some(Head::Op(Op::Mul)), [a, b]) => Self::of(a, atoms)?.times(&Self::of(b, atoms)?),
            _ => {
                let position = atoms.iter().position(|atom| atom == term).unwrap_or(atoms.len());
                if position == atoms.len() {
                    atoms.push(term.clone());
                }
                Some(Self([(vec![position], Integer::ONE)].into()))
            }
        }
    }

    /// `b - a`, for `a = b` or `a <= b` on integers.
    pub(crate) fn gap(relation: &Term, atoms: &mut Vec<Term>) -> Option<Self> {
        let [a, b] = relation.as_op(Op::Le).or(relation.as_op(Op::Eq))?;
        let a = (a.ty() == Type::int()).then(|| Self::of(a, atoms))??;
        Self::of(b, atoms)?.minus(&a)
    }

    /// What `a <= b` or `not (a <= b)` says is not negative.
    pub(crate) fn slack(literal: &Term, atoms: &mut Vec<Term>) -> Option<Self> {
        let order = literal.as_op(Op::Not).map_or(literal, |[denied]| denied);
        let gap = order.as_op::<2>(Op::Le).and_then(|_| Self::gap(order, atoms))?;
        if order == literal { Some(gap) } else { Self::constant(Integer::MINUS_ONE).minus(&gap) }
    }

    fn constant(number: Integer) -> Self {
        Self((number != Integer::ZERO).then_some((Vec::new(), number)).into_iter().collect())
    }

    fn minus(self, other: &Self) -> Option<Self> {
        self.plus(&Integer::MINUS_ONE, other)
    }

    /// `self + factor * other`
    pub(crate) fn plus(mut self, factor: &Integer, other: &Self) -> Option<Self> {
        for (monomial, coefficient) in &other.0 {
            let sum = self.0.entry(monomial.clone()).or_insert(Integer::ZERO);
            *sum = sum.plus(&coefficient.times(factor)?);
        }
        self.0.retain(|_, coefficient| *coefficient != Integer::ZERO);
        (self.0.len() <= MAX_MONOMIALS).then_some(self)
    }

    fn times(&self, other: &Self) -> Option<Self> {
        self.0.iter().try_fold(Self::default(), |sum, (ours, factor)| {
            let shifted = other.0.iter().map(|(theirs, coefficient)| {
                let mut monomial = [&ours[..], theirs].concat();
                monomial.sort_unstable();
                (monomial.len() <= MAX_DEGREE).then_some((monomial, coefficient.clone()))
            });
            sum.plus(factor, &Self(shifted.collect::<Option<_>>()?))
        })
    }

    pub(crate) fn is_negative_constant(&self) -> bool {
        self.0.len() == 1 && self.0.get(&[][..]).is_some_and(|constant| constant.signum() < 0)
    }
}
