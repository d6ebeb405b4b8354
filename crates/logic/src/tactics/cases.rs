//! Case splits.

use super::{Answer, Objection, Task, offer_each};
use crate::{
    derived::{generalise_all, infer},
    goal::{Refinement, Sequent},
    kernel::{
        Case, Checked, Head, Op,
        Schema::{Implies, Not, P, Q},
        Term, Theorem, TypeMap, Var,
    },
    terms::{equal, implies, instance_of, name_for, not},
};
use indexmap::IndexSet;

pub(super) fn cases(task @ Task { goal, args, .. }: Task<'_>) -> Answer {
    let Some(given) = args.first() else { return offer_each(goal, subjects(goal), split) };
    let subject = task.term(given, None)?;
    if !has_cases(&subject) {
        return Err(Objection(format!(
            "`{}` is neither a proposition nor of a datatype, so it has no cases",
            given.text
        )));
    }
    offer_each(goal, vec![subject], split)
}

fn has_cases(term: &Term) -> bool {
    term.ty().is_bool() || !term.ty().constructors().is_empty()
}

/// What the goal's conditionals test, then its variables.
fn subjects(goal: &Sequent) -> Vec<Term> {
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

/// One subgoal for each form that `subject` can have, with that as a hypothesis.
pub(super) fn split(goal: &Sequent, subject: Term) -> Checked<Refinement> {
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
