//! The equations that give the built-in symbols their meaning.

use super::{
    Binder, Checked, Head, Integer, Kind, Op, Refusal, Shape, Term, Theorem, Type, Var,
    theorem::Basis,
};

impl Theorem {
    /// `|- t = u`, where `u` is the [`reduct`] of `t`.
    pub(crate) fn reduction(term: &Term) -> Checked<Self> {
        Self::equation(
            Basis::default(),
            term,
            &reduct(term).ok_or(Refusal("the term does not reduce"))?,
        )
    }

    /// `|- (exists x. p) = not (forall x. not p)`
    pub(crate) fn exists_as_forall(term: &Term) -> Checked<Self> {
        let Kind::Bind(Binder::Exists, var, body) = term.kind() else {
            return Err(Refusal("an existential is needed"));
        };
        let never = Kind::Bind(Binder::Forall, var.clone(), Term::connect(Op::Not, [body.clone()]));
        Self::equation(
            Basis::default(),
            term,
            &Term::connect(Op::Not, [Term::make(never, Type::bool())]),
        )
    }

    /// `|- (f = g) = (forall x. f x = g x)`
    pub(crate) fn extensionality(term: &Term) -> Checked<Self> {
        let sides = term.as_op::<2>(Op::Eq).map(|sides| (sides, sides[0].ty().shape()));
        let Some(([f, g], Shape::Function(from, to))) = sides else {
            return Err(Refusal("an equation of functions is needed"));
        };
        let x = Var::fresh("x", *from);
        let at_x =
            |function: &Term| Term::app(Head::Op(Op::Apply), vec![function.clone(), x.term()], *to);
        let pointwise =
            Term::bind(Binder::Forall, &x, &Term::connect(Op::Eq, [at_x(f)?, at_x(g)?]))?;
        Self::equation(Basis::default(), term, &pointwise)
    }
}

/// One step of computation at the top of a closed term. A selector on another constructor, a
/// division by zero and a product past its limit have none: nothing is known of their values.
pub(crate) fn reduct(term: &Term) -> Option<Term> {
    let head = |index: usize| term.children().get(index).and_then(Term::head);
    let args = term.children();
    match (term.head()?, head(0), head(1)) {
        (Head::Op(Op::Apply), ..) if matches!(args[0].kind(), Kind::Bind(..)) => {
            args[0].open(&args[1]).ok()
        }
        (Head::Op(Op::Ite), Some(Head::Op(Op::True)), _) => Some(args[1].clone()),
        (Head::Op(Op::Ite), Some(Head::Op(Op::False)), _) => Some(args[2].clone()),
        (Head::Op(Op::Ite), ..) if args[1] == args[2] => Some(args[1].clone()),
        (Head::Selector(wanted, field), Some(Head::Constructor(found)), _) if wanted == found => {
            args[0].children().get(field).cloned()
        }
        (Head::Tester(wanted), Some(Head::Constructor(found)), _) => {
            Some(Term::truth(wanted == found))
        }
        (Head::Op(Op::Eq), ..) if args[0] == args[1] => Some(Term::truth(true)),
        (Head::Op(Op::Eq), Some(Head::Constructor(a)), Some(Head::Constructor(b))) if a == b => {
            let pairs = args[0].children().iter().zip(args[1].children());
            let equations =
                pairs.map(|(ours, theirs)| Term::connect(Op::Eq, [ours.clone(), theirs.clone()]));
            equations.rev().reduce(|rest, first| Term::connect(Op::And, [first, rest]))
        }
        (Head::Op(Op::Eq), Some(Head::Constructor(_)), Some(Head::Constructor(_))) => {
            Some(Term::truth(false))
        }
        (Head::Op(op), Some(Head::Int(a)), Some(Head::Int(b))) => arithmetic(op, &a, &b),
        _ => None,
    }
}

fn arithmetic(op: Op, a: &Integer, b: &Integer) -> Option<Term> {
    let value = match op {
        Op::Eq => return Some(Term::truth(a == b)),
        Op::Le => return Some(Term::truth(a <= b)),
        Op::Lt => return Some(Term::truth(a < b)),
        Op::Add => Some(a.plus(b)),
        Op::Sub => Some(a.minus(b)),
        Op::Mul => a.times(b),
        Op::Div => a.quotient(b),
        Op::Mod => a.remainder(b),
        _ => None,
    };
    Some(Term::make(Kind::App(Head::Int(value?), [].into()), Type::int()))
}
