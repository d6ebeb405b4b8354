//! What the built-in symbols compute.

use super::{Head, Integer, Kind, Op, Term, Type};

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
