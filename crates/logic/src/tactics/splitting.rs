//! Choosing what to split on: the conditions in a goal, and the terms that block its evaluation.

use super::{Answer, Task, cases::split, offer_each};
use crate::{
    goal::Sequent,
    history::Role,
    kernel::{Head, Op, Term, Var},
};

pub(super) fn split_condition(Task { goal, .. }: Task<'_>) -> Answer {
    offer_each(goal, Vec::from_iter(condition(goal).cloned()), |goal, subject| {
        Ok(split(goal, subject)?.in_role(&Role::Split))
    })
}

pub(super) fn unblock(Task { goal, .. }: Task<'_>) -> Answer {
    offer_each(
        goal,
        blockers(goal),
        |goal, subject| Ok(split(goal, subject)?.in_role(&Role::Guess)),
    )
}

/// The first term whose cases bring the goal nearer to being all literals. Deciding the argument
/// of a function that may not terminate could bring new conditions for ever, so that is a guess.
pub(crate) fn condition(goal: &Sequent) -> Option<&Term> {
    condition_within(goal, |term| !term.function().is_some_and(|it| it.assumes_termination()))
}

fn condition_within(goal: &Sequent, enters: fn(&Term) -> bool) -> Option<&Term> {
    let formulas = || goal.formulas().rev();
    let conditionals = formulas().flat_map(|formula| parts(formula, enters));
    let tests = conditionals.filter_map(|term| term.as_op(Op::Ite)).map(|[test, _, _]| test);
    let joined = formulas().flat_map(outside_binders).filter(|term| is_compound(term));
    let mut subjects = tests.chain(joined).map(first_atom).map(|atom| match atom.head() {
        Some(Head::Tester(_)) => &atom.children()[0],
        _ => atom,
    });
    let has_if = |term| outside_binders(term).any(|it| it.as_op::<3>(Op::Ite).is_some());
    subjects.find(|term| term.is_closed() && !is_decided(goal, term) && !has_if(term))
}

fn is_decided(goal: &Sequent, term: &Term) -> bool {
    goal.hypotheses().iter().any(|it| {
        it == term
            || it.as_op(Op::Not).is_some_and(|[denied]| denied == term)
            || it.as_op(Op::Eq).is_some_and(|[left, right]| left == term && right.is_construction())
    })
}

/// The subterms, parents first, but for those inside a term that `enters` rejects.
fn parts(term: &Term, enters: fn(&Term) -> bool) -> impl Iterator<Item = &Term> {
    let mut pending = vec![term];
    std::iter::from_fn(move || {
        let term = pending.pop()?;
        if enters(term) {
            pending.extend(term.children().iter().rev());
        }
        Some(term)
    })
}

fn outside_binders(term: &Term) -> impl Iterator<Item = &Term> {
    parts(term, |term| term.head().is_some())
}

/// An equivalence between calls is more use as an equation, so it does not count.
fn is_compound(term: &Term) -> bool {
    let is_letter = |side: &Term| {
        side.ty().is_bool() && side.as_op(Op::Not).map_or(side, |[it]| it).as_var().is_some()
    };
    match term.head() {
        Some(Head::Op(Op::And | Op::Or | Op::Implies)) => true,
        Some(Head::Op(Op::Eq)) => term.children().iter().any(is_letter),
        _ => false,
    }
}

fn first_atom(term: &Term) -> &Term {
    use Op::{And, Eq, Implies, Ite, Not, Or};
    match (term.head(), term.children().first()) {
        (Some(Head::Op(Not | And | Or | Implies | Eq | Ite)), Some(first))
            if first.ty().is_bool() =>
        {
            first_atom(first)
        }
        _ => term,
    }
}

/// What half-evaluated calls wait for: the oldest such variable, then the first such term. After
/// those come a condition that `split` leaves alone, and a side of an equivalence.
pub(crate) fn blockers(goal: &Sequent) -> Vec<Term> {
    let mut needed = awaited(std::slice::from_ref(goal.conclusion()));
    if needed.is_empty() {
        needed = awaited(goal.hypotheses());
    }
    let roots = needed.iter().filter_map(|term| term.root_blocker().as_var());
    let oldest = roots.min_by_key(|var| var.rank()).map(Var::term);
    let whole = needed.into_iter().find(|term| term.as_var().is_none());
    let deferred = condition_within(goal, |_| true).filter(|it| Some(*it) != condition(goal));
    let sides = goal.conclusion().as_op::<2>(Op::Eq).into_iter().flatten();
    let side = sides.into_iter().find(|side| side.ty().is_bool() && side.function().is_none());
    oldest.into_iter().chain([whole, deferred, side].into_iter().flatten().cloned()).collect()
}

fn awaited(formulas: &[Term]) -> Vec<&Term> {
    let blockages = formulas.iter().flat_map(Term::subterms).filter_map(Term::blockage);
    blockages.filter(|it| it.is_partial && it.needs.is_closed()).map(|it| it.needs).collect()
}
