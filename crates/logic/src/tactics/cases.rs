//! Case splits.

use super::{Answer, Objection, Task, offer_each};
use crate::{
    Theory,
    derived::{generalise_all, infer},
    goal::{Goal, Refinement},
    history::Role,
    kernel::{
        Case, Checked, Head, Op,
        Schema::{Implies, Not, P, Q},
        Term, Theorem, TypeMap, Var,
    },
    read::read_term_in,
    terms::{equal, implies, instance_of, name_for, not},
};
use indexmap::IndexSet;

pub(super) fn cases(Task { goal, knowledge, args, .. }: Task<'_>) -> Answer {
    let Some(text) = args.first() else { return offer_each(goal, subjects(goal), split) };
    let subject = read_term_in(&knowledge.theory.signature, goal, text, None)?;
    if !has_cases(&subject) {
        return Err(Objection(format!(
            "`{text}` is neither a proposition nor of a datatype, so it has no cases"
        )));
    }
    offer_each(goal, vec![subject], split)
}

fn has_cases(term: &Term) -> bool {
    term.ty().is_bool() || !term.ty().constructors().is_empty()
}

/// What the goal's conditionals test, then its variables.
fn subjects(goal: &Goal) -> Vec<Term> {
    let terms =
        || std::iter::once(goal.conclusion()).chain(goal.hypotheses()).flat_map(Term::subterms);
    let tested =
        terms().filter_map(|term| term.as_op(Op::Ite)).map(|[test, _, _]| match test.head() {
            Some(Head::Tester(_)) => &test.children()[0],
            _ => test,
        });
    let all = tested
        .chain(terms().filter(|term| term.as_var().is_some()))
        .filter(|term| term.is_closed() && has_cases(term));
    all.cloned().collect::<IndexSet<_>>().into_iter().collect()
}

pub(super) fn split_condition(Task { goal, .. }: Task<'_>) -> Answer {
    offer_each(goal, Vec::from_iter(condition(goal).cloned()), split)
}

pub(super) fn unblock(Task { goal, knowledge, .. }: Task<'_>) -> Answer {
    offer_each(goal, blockers(&knowledge.theory, goal), |goal, subject| {
        Ok(split(goal, subject)?.in_role(&Role::Guess))
    })
}

/// The first term whose cases bring the goal nearer to being all literals.
pub(crate) fn condition(goal: &Goal) -> Option<&Term> {
    let is_known = |term: &Term| {
        goal.hypotheses().iter().any(|it| {
            it == term
                || it.as_op(Op::Not).is_some_and(|[denied]| denied == term)
                || it.as_op(Op::Eq).is_some_and(|[left, right]| {
                    left == term && matches!(right.head(), Some(Head::Constructor(_)))
                })
        })
    };
    let formulas = || goal.formulas().rev();
    let tests = formulas().flat_map(Term::subterms).filter_map(|term| term.as_op(Op::Ite));
    let joined = formulas().flat_map(outside_binders).filter(|term| is_compound(term));
    let atoms = tests.map(|[test, _, _]| test).chain(joined).map(first_atom);
    let mut subjects = atoms.map(|atom| match atom.head() {
        Some(Head::Tester(_)) => &atom.children()[0],
        _ => atom,
    });
    let has_if = |term| outside_binders(term).any(|it| it.as_op::<3>(Op::Ite).is_some());
    subjects.find(|term| term.is_closed() && !is_known(term) && !has_if(term))
}

/// The parts of a term that no binder is around.
fn outside_binders(term: &Term) -> impl Iterator<Item = &Term> {
    let mut pending = vec![term];
    std::iter::from_fn(move || {
        pending.pop().inspect(|term| {
            pending.extend(term.head().iter().flat_map(|_| term.children().iter().rev()))
        })
    })
}

fn is_compound(term: &Term) -> bool {
    match term.head() {
        Some(Head::Op(Op::And | Op::Or | Op::Implies)) => true,
        Some(Head::Op(Op::Eq)) => term.children().iter().any(|side| {
            side.ty().is_bool()
                && (side.as_var().is_some()
                    || side.as_op::<1>(Op::Not).is_some_and(|[it]| it.as_var().is_some()))
        }),
        _ => false,
    }
}

fn first_atom(term: &Term) -> &Term {
    match (term.head(), term.children().first()) {
        (
            Some(Head::Op(Op::Not | Op::And | Op::Or | Op::Implies | Op::Eq | Op::Ite)),
            Some(first),
        ) if first.ty().is_bool() => first_atom(first),
        _ => term,
    }
}

/// What half-evaluated calls wait for: the oldest such variable, then the first such term, and
/// last a side of an equivalence.
pub(crate) fn blockers(theory: &Theory, goal: &Goal) -> Vec<Term> {
    let waiting = |formulas: &[Term]| -> Vec<Term> {
        let calls = formulas.iter().flat_map(Term::subterms);
        let partial = calls.filter_map(|term| theory.blockage(term)).filter(|it| it.is_partial);
        partial.map(|it| it.needs).filter(|it| it.is_closed()).cloned().collect()
    };
    let mut needed = waiting(std::slice::from_ref(goal.conclusion()));
    if needed.is_empty() {
        needed = waiting(goal.hypotheses());
    }
    let roots = needed.iter().filter_map(|term| theory.root_blocker(term).as_var());
    let oldest = roots.min_by_key(|var| var.rank()).map(Var::term);
    let whole = needed.iter().find(|term| term.as_var().is_none());
    let side = goal.conclusion().as_op::<2>(Op::Eq).and_then(|sides| {
        sides
            .iter()
            .find(|side| side.ty().is_bool() && !matches!(side.head(), Some(Head::Function(_))))
    });
    oldest.into_iter().chain(whole.into_iter().chain(side).cloned()).collect()
}

/// One subgoal for each form that `subject` can have, with that as a hypothesis.
fn split(goal: &Goal, subject: Term) -> Checked<Refinement> {
    let conclusion = goal.conclusion().clone();
    if subject.ty().is_bool() {
        let negation = not(&subject)?;
        let subgoals =
            vec![goal.with(&[&subject], &conclusion), goal.with(&[&negation], &conclusion)];
        return Ok(Refinement::new(subgoals, move |proved| {
            let either = &Implies(&Implies(&P, &Q), &Implies(&Implies(&Not(&P), &Q), &Q));
            infer(
                either,
                &[&subject, &conclusion],
                &[&proved[0].discharge(&subject)?, &proved[1].discharge(&negation)?],
            )
        }));
    }
    let ty = subject.ty();
    let value = Var::fresh(
        subject.as_var().map_or_else(|| name_for(ty).into(), |var| var.name().clone()),
        ty,
    );
    let forms = ty
        .constructors()
        .iter()
        .map(|each| instance_of(*each, ty, value.name()))
        .collect::<Checked<Vec<_>>>()?;
    let equations = forms.iter().map(|form| equal(&subject, form)).collect::<Checked<Vec<_>>>()?;
    let subgoals = equations.iter().map(|equation| goal.with(&[equation], &conclusion)).collect();
    Ok(Refinement::new(subgoals, move |proved| {
        let property = implies(&equal(&subject, &value.term())?, &conclusion)?;
        let cases: Vec<_> = forms
            .iter()
            .map(|form| Case { patterns: vec![form.clone()], hypotheses: Vec::new() })
            .collect();
        let mut scheme = Theorem::induction(std::slice::from_ref(&value), &property, &cases)?;
        for ((form, equation), theorem) in forms.iter().zip(&equations).zip(proved) {
            scheme = scheme.modus_ponens(&generalise_all(
                theorem.discharge(equation)?,
                &Term::free_vars([form]),
            )?)?;
        }
        scheme
            .specialise(&TypeMap::default(), std::slice::from_ref(&subject))?
            .modus_ponens(&Theorem::reflexivity(&subject)?)
    }))
}
