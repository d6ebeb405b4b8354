//! Propositional formulas and their truth tables.

use super::{Checked, Op, Refusal, Term};

/// A propositional formula over up to two atoms.
pub(crate) enum Schema {
    P,
    Q,
    True,
    False,
    Not(&'static Schema),
    And(&'static Schema, &'static Schema),
    Or(&'static Schema, &'static Schema),
    Implies(&'static Schema, &'static Schema),
    Iff(&'static Schema, &'static Schema),
}

impl Schema {
    /// The truth table, a bit for each assignment, and the instance.
    pub(super) fn read(&self, atoms: &[&Term]) -> Checked<(u8, Term)> {
        let atom = |index: usize, column| {
            Ok((column, (*atoms.get(index).ok_or(Refusal("too few atoms"))?).clone()))
        };
        let binary = |op, a: &Self, b: &Self, table: fn(u8, u8) -> u8| {
            let (a, b) = (a.read(atoms)?, b.read(atoms)?);
            Ok((table(a.0, b.0), Term::connect(op, [a.1, b.1])))
        };
        match self {
            Self::P => atom(0, 0b1010_1010),
            Self::Q => atom(1, 0b1100_1100),
            Self::True => Ok((u8::MAX, Term::truth(true))),
            Self::False => Ok((0, Term::truth(false))),
            Self::Not(a) => {
                a.read(atoms).map(|(table, term)| (!table, Term::connect(Op::Not, [term])))
            }
            Self::And(a, b) => binary(Op::And, a, b, |a, b| a & b),
            Self::Or(a, b) => binary(Op::Or, a, b, |a, b| a | b),
            Self::Implies(a, b) => binary(Op::Implies, a, b, |a, b| !a | b),
            Self::Iff(a, b) => binary(Op::Eq, a, b, |a, b| !(a ^ b)),
        }
    }
}
