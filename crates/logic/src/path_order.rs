//! The lexicographic path order, which makes rewriting terminate.
//!
//! Symbols rank by kind, then by age, so a function outranks all that it is defined from and no
//! name matters.

use crate::kernel::{Head, Integer, Kind, Op, Term, Var};

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Truth(Op),
    Number(Integer, bool),
    Constructor(u64),
    Bound(u32),
    Fixed(u64),
    BuiltIn(Op),
    Binder(u8),
    Inspector(u64, Option<usize>),
    Function(u64),
}

fn rank(term: &Term) -> Rank {
    match term.kind() {
        Kind::Var(var) => Rank::Fixed(var.rank()),
        Kind::Bound(index) => Rank::Bound(*index),
        Kind::Bind(binder, ..) => Rank::Binder(*binder as u8),
        Kind::App(head, _) => match head {
            Head::Op(op @ (Op::True | Op::False)) => Rank::Truth(*op),
            Head::Op(op) => Rank::BuiltIn(*op),
            Head::Int(number) => Rank::Number(number.abs(), number.signum() < 0),
            Head::Constructor(it) => Rank::Constructor(it.rank()),
            Head::Selector(it, field) => Rank::Inspector(it.rank(), Some(*field)),
            Head::Tester(it) => Rank::Inspector(it.rank(), None),
            Head::Function(it) => Rank::Function(it.rank()),
        },
    }
}

/// Whether `s` is greater than `t` whatever is put for `open`. Other variables count as constants.
pub(crate) fn greater(s: &Term, t: &Term, open: &[Var]) -> bool {
    let is_open = |term: &'_ Term| term.as_var().is_some_and(|var| open.contains(var));
    if is_open(s) || is_open(t) {
        return !is_open(s) && t.as_var().is_some_and(|var| s.mentions(var));
    }
    let above_all = |args: &[Term]| args.iter().all(|arg| greater(s, arg, open));
    let some_reaches = |args: &[Term]| args.iter().any(|arg| arg == t || greater(arg, t, open));
    let (ours, theirs) = (s.children(), t.children());
    // Each case looks only where the others cannot already have decided, which keeps it polynomial.
    match rank(s).cmp(&rank(t)) {
        std::cmp::Ordering::Greater => above_all(theirs),
        std::cmp::Ordering::Less => some_reaches(ours),
        std::cmp::Ordering::Equal => match ours.iter().zip(theirs).position(|(a, b)| a != b) {
            Some(first) if greater(&ours[first], &theirs[first], open) => {
                above_all(&theirs[first + 1..])
            }
            Some(first) => some_reaches(&ours[first + 1..]),
            None => false,
        },
    }
}
