//! What is known of integers beyond computing with them: they form an ordered ring.

use super::{Checked, Head, Integer, Op, Refusal, Term, Theorem, Type, require, theorem::Basis};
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
                atoms.extend((position == atoms.len()).then(|| term.clone()));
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

impl Theorem {
    /// `|- a = b`, for integers with one polynomial, or for relations of one kind with one gap.
    pub(crate) fn ring(a: &Term, b: &Term) -> Checked<Self> {
        let is_number = a.ty() == Type::int();
        let read = if is_number { Polynomial::of } else { Polynomial::gap };
        let mut atoms = Vec::new();
        let (ours, theirs) = (read(a, &mut atoms), read(b, &mut atoms));
        let is_alike = a.ty() == b.ty() && (is_number || a.head() == b.head());
        require(is_alike && ours.is_some() && ours == theirs, "the polynomials differ")?;
        Self::equation(Basis::default(), a, b)
    }

    /// `|- (a < b) = not (b <= a)`, or `|- (a = b) = (a <= b && b <= a)`.
    pub(crate) fn as_order(term: &Term) -> Checked<Self> {
        let at_most = |a: &Term, b: &Term| Term::connect(Op::Le, [a.clone(), b.clone()]);
        let meaning = match (term.as_op(Op::Lt), term.as_op(Op::Eq)) {
            (Some([a, b]), _) => Term::connect(Op::Not, [at_most(b, a)]),
            (_, Some([a, b])) if a.ty() == Type::int() => {
                Term::connect(Op::And, [at_most(a, b), at_most(b, a)])
            }
            _ => return Err(Refusal("a comparison of integers is needed")),
        };
        Self::equation(Basis::default(), term, &meaning)
    }

    /// `false`, from bounds whose slacks, so weighted, add up to less than zero.
    pub(crate) fn infeasible(bounds: &[(Integer, Self)]) -> Checked<Self> {
        require(bounds.iter().all(|(weight, _)| weight.signum() >= 0), "a weight is negative")?;
        let mut atoms = Vec::new();
        let sum = bounds.iter().try_fold(Polynomial::default(), |sum, (weight, bound)| {
            sum.plus(weight, &Polynomial::slack(bound.conclusion(), &mut atoms)?)
        });
        require(sum.is_some_and(|it| it.is_negative_constant()), "the bounds do not clash")?;
        let basis = bounds.iter().fold(Basis::default(), |basis, (_, it)| basis.join(&it.basis));
        Self::new(basis, Term::truth(false))
    }
}
