//! The normal form of integer terms and comparisons.

use crate::{
    kernel::{Checked, Head, Integer, Op, Polynomial, Term, Theorem, Type},
    path_order::greater,
};

/// `term = its normal form`, if it is arithmetic and not in that form. A comparison has each
/// monomial on the side where it is positive.
pub(crate) fn normalised(term: &Term) -> Option<Checked<Theorem>> {
    let read = match term.head()? {
        Head::Op(Op::Lt) => return Some(Theorem::as_order(term)),
        Head::Op(Op::Add | Op::Sub | Op::Mul) => Polynomial::of,
        Head::Op(Op::Le | Op::Eq) => Polynomial::gap,
        _ => return None,
    };
    let mut met = Vec::new();
    read(term, &mut met)?;
    // The path order is not quite total, so it cannot be handed to a sort.
    let mut atoms = Vec::new();
    for atom in met {
        atoms.insert(atoms.iter().take_while(|known| greater(known, &atom, &[])).count(), atom);
    }
    let polynomial = read(term, &mut atoms)?;
    if let (None, false) = (polynomial.0.keys().find(|it| !it.is_empty()), term.ty().is_bool()) {
        let constant = numeral(polynomial.0.into_values().next().unwrap_or(Integer::ZERO))?;
        return Some(Theorem::ring(term, &constant));
    }
    let (plus, minus) = (summands(&polynomial, 1, &atoms)?, summands(&polynomial, -1, &atoms)?);
    let normal = if term.ty().is_bool() {
        term.with_args(vec![chain(Op::Add, minus, 0)?, chain(Op::Add, plus, 0)?]).ok()?
    } else {
        chain(Op::Sub, [vec![chain(Op::Add, plus, 0)?], minus].concat(), 0)?
    };
    (normal != *term).then(|| Theorem::ring(term, &normal))
}

/// The monomials with this sign, without it. The constant comes last.
fn summands(polynomial: &Polynomial, sign: i64, atoms: &[Term]) -> Option<Vec<Term>> {
    let (constant, others): (Vec<_>, Vec<_>) = (polynomial.0.iter())
        .filter(|(_, coefficient)| coefficient.signum() == sign)
        .partition(|(monomial, _)| monomial.is_empty());
    let product = |(monomial, coefficient): (&Vec<usize>, &Integer)| {
        let factor = numeral(coefficient.abs()).filter(|_| coefficient.small() != Some(sign));
        chain(
            Op::Mul,
            factor.into_iter().chain(monomial.iter().map(|at| atoms[*at].clone())).collect(),
            1,
        )
    };
    others.into_iter().chain(constant).map(product).collect()
}

/// Groups to the left.
fn chain(op: Op, terms: Vec<Term>, empty: i64) -> Option<Term> {
    let mut terms = terms.into_iter();
    let first = terms.next().or_else(|| numeral(empty.into()))?;
    terms
        .try_fold(first, |left, right| Term::app(Head::Op(op), vec![left, right], Type::int()).ok())
}

fn numeral(number: Integer) -> Option<Term> {
    Term::app(Head::Int(number), Vec::new(), Type::int()).ok()
}
