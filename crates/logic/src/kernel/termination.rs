//! Patterns, and the size-change principle of Lee, Jones and Ben-Amram.
//!
//! The size of a value is the number of constructors in it.

use super::{Head, Kind, Term, Var};
use rustc_hash::FxHashSet;

/// Past this many composed calls, termination counts as not shown.
const MAX_CALLS: usize = 2_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Change {
    Unknown,
    NoLarger,
    Smaller,
}

/// How each argument of a call compares with each pattern of its caller.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Call {
    from: usize,
    to: usize,
    changes: Vec<Vec<Change>>,
}

impl Call {
    pub(super) fn new(from: usize, patterns: &[Term], to: usize, args: &[Term]) -> Self {
        let changes =
            patterns.iter().map(|pattern| args.iter().map(|arg| change(pattern, arg)).collect());
        Self { from, to, changes: changes.collect() }
    }

    fn then(&self, next: &Self) -> Self {
        let columns = next.changes.first().map_or(0, Vec::len);
        let through = |row: &Vec<Change>, column: usize| {
            let chains =
                row.iter().zip(&next.changes).map(|(first, onward)| (*first, onward[column]));
            chains
                .filter(|(a, b)| *a.min(b) != Change::Unknown)
                .map(|(a, b)| a.max(b))
                .max()
                .unwrap_or(Change::Unknown)
        };
        let changes = self
            .changes
            .iter()
            .map(|row| (0..columns).map(|column| through(row, column)).collect());
        Self { from: self.from, to: next.to, changes: changes.collect() }
    }
}

/// Whether every endless sequence of these calls would shrink some argument for ever.
pub(super) fn terminates(calls: &[Call]) -> bool {
    let mut closure = FxHashSet::default();
    let mut pending = calls.to_vec();
    while let Some(call) = pending.pop() {
        if closure.insert(call.clone()) {
            let shrinks = call
                .changes
                .iter()
                .enumerate()
                .any(|(index, row)| row.get(index) == Some(&Change::Smaller));
            if closure.len() > MAX_CALLS
                || call.from == call.to && !shrinks && call.then(&call) == call
            {
                return false;
            }
            pending.extend(
                calls.iter().filter(|next| next.from == call.to).map(|next| call.then(next)),
            );
        }
    }
    true
}

/// The variables of some patterns, if they are made of constructors and no variable is repeated.
pub(super) fn linear_vars(patterns: &[Term]) -> Option<Vec<Var>> {
    let mut vars = Vec::new();
    for term in patterns.iter().flat_map(Term::subterms) {
        match term.kind() {
            Kind::Var(var) if !vars.contains(var) => vars.push(var.clone()),
            Kind::App(Head::Constructor(_), _) => {}
            _ => return None,
        }
    }
    Some(vars)
}

fn change(pattern: &Term, arg: &Term) -> Change {
    let Some(vars) = linear_vars(std::slice::from_ref(arg)) else { return Change::Unknown };
    let constructors = |term: &Term| term.subterms().filter(|each| each.head().is_some()).count();
    match constructors(arg).cmp(&constructors(pattern)) {
        _ if !vars.iter().all(|var| pattern.mentions(var)) => Change::Unknown,
        std::cmp::Ordering::Less => Change::Smaller,
        std::cmp::Ordering::Equal => Change::NoLarger,
        std::cmp::Ordering::Greater => Change::Unknown,
    }
}
