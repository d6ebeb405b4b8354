//! The introduction rules.

use super::{Answer, Task, offer, offer_each};
use crate::{
    derivation::Reason,
    derived::{equivalence, exists_introduction, infer, refutation},
    goal::Refinement,
    history::Role,
    kernel::{
        Binder, Head, Kind, Op,
        Schema::{And, Implies, Not, Or, P, Q, True},
        Term, Theorem, Type, Var,
    },
    terms,
};
use indexmap::IndexSet;

/// How many witnesses `exists_intro` offers at most.
const MAX_CANDIDATES: usize = 200;

pub(super) fn any(task: Task<'_>) -> Answer {
    let rules = [forall, exists, and, or, implies, reflexivity, iff, not];
    let mut answers = rules.into_iter().map(|rule| rule(task)).collect::<Result<Vec<_>, _>>()?;
    Ok(Box::new(move |task| answers.iter_mut().find_map(|next| next(task))))
}

pub(super) fn all_premises(task: Task<'_>) -> Answer {
    let mut goal = task.goal.in_role(Role::Plain);
    let mut steps = Vec::new();
    loop {
        let task = Task { goal: &goal, ..task };
        let Some(mut step) = forall(task)?(task).or(implies(task)?(task)) else { break };
        goal = step.subgoals.remove(0);
        steps.push(step.justification);
    }
    offer([Refinement::new(vec![goal], move |proved| {
        steps.iter().rev().try_fold(proved[0].clone(), |it, step| step.apply(&[it]))
    })
    .because(Reason::Introduction)])
}

pub(super) fn forall(Task { goal, .. }: Task<'_>) -> Answer {
    let opened = goal.conclusion().opened(Binder::Forall);
    offer(opened.map(|(var, body)| {
        Refinement::new(vec![goal.with(&[], &body)], move |proved| proved[0].generalise(&var))
            .because(Reason::Introduction)
    }))
}

pub(super) fn exists(task @ Task { goal, args, .. }: Task<'_>) -> Answer {
    let Kind::Bind(Binder::Exists, var, _) = goal.conclusion().kind() else { return offer([]) };
    let witnesses = match args.first() {
        Some(given) => vec![task.term(given, Some(var.ty()))?],
        None => candidates(
            goal.formulas().flat_map(Term::subterms).filter(|term| term.is_closed()).collect(),
            var.ty(),
        ),
    };
    offer_each(goal, witnesses, |goal, witness| {
        let (claim, reason) = (goal.conclusion().clone(), Reason::Witness(witness.clone()));
        Ok(Refinement::new(vec![goal.with(&[], &claim.open(&witness)?)], move |proved| {
            exists_introduction(&claim, &witness, &proved[0])
        })
        .because(reason))
    })
}

/// The goal's own terms, then constants, then constructors over those, and last an arbitrary value.
fn candidates(present: Vec<&Term>, ty: Type) -> Vec<Term> {
    let simple = |ty: Type| {
        let constants = ty.constructors().iter().map(|it| Head::Constructor(*it));
        let constants = constants.chain([
            Head::Op(Op::True),
            Head::Op(Op::False),
            Head::Int(0.into()),
            Head::Int(1.into()),
        ]);
        let own = present.iter().filter(|term| term.ty() == ty).map(|term| (*term).clone());
        own.chain(constants.filter_map(|head| Term::app(head, Vec::new(), ty).ok()))
            .collect::<IndexSet<_>>()
    };
    let mut found = simple(ty);
    for constructor in ty.constructors() {
        let tuples = constructor.fields_at(ty).into_iter().map(simple).fold(
            vec![Vec::new()],
            |tuples, values| {
                let longer = tuples.iter().flat_map(|tuple: &Vec<Term>| {
                    values.iter().map(|value| [&tuple[..], std::slice::from_ref(value)].concat())
                });
                longer.take(MAX_CANDIDATES).collect()
            },
        );
        found.extend(
            tuples
                .into_iter()
                .filter_map(|args| Term::app(Head::Constructor(*constructor), args, ty).ok()),
        );
    }
    found.truncate(MAX_CANDIDATES - 1);
    if found.is_empty() {
        found.insert(Var::fresh(terms::name_for(ty), ty).term());
    }
    found.into_iter().collect()
}

pub(super) fn and(Task { goal, .. }: Task<'_>) -> Answer {
    offer(goal.conclusion().as_op(Op::And).map(|[p, q]| {
        Refinement::new(vec![goal.with(&[], p), goal.with(&[], q)], |proved| {
            let (p, q) = (&proved[0], &proved[1]);
            infer(
                &Implies(&P, &Implies(&Q, &And(&P, &Q))),
                &[p.conclusion(), q.conclusion()],
                &[p, q],
            )
        })
    }))
}

pub(super) fn or(Task { goal, .. }: Task<'_>) -> Answer {
    let Some([p, q]) = goal.conclusion().as_op(Op::Or).cloned() else { return offer([]) };
    let not_p = terms::not(&p)?;
    let (by_left, by_right) = (goal.with(&[], &p), goal.with(&[&not_p], &q));
    let atoms = (p.clone(), q.clone());
    offer([
        Refinement::new(vec![by_left], move |proved| {
            infer(&Implies(&P, &Or(&P, &Q)), &[&atoms.0, &atoms.1], &[&proved[0]])
        }),
        Refinement::new(vec![by_right], move |proved| {
            infer(
                &Implies(&Implies(&Not(&P), &Q), &Or(&P, &Q)),
                &[&p, &q],
                &[&proved[0].discharge(&not_p)?],
            )
        }),
    ])
}

pub(super) fn implies(Task { goal, .. }: Task<'_>) -> Answer {
    let parts = goal.conclusion().as_op(Op::Implies).cloned();
    offer(parts.map(|[p, q]| {
        Refinement::new(vec![goal.with(&[&p], &q)], move |proved| proved[0].discharge(&p))
            .because(Reason::Introduction)
    }))
}

pub(super) fn iff(Task { goal, .. }: Task<'_>) -> Answer {
    let parts = goal.conclusion().as_op(Op::Eq).filter(|[p, _]| p.ty().is_bool()).cloned();
    offer(parts.map(|[p, q]| {
        Refinement::new(vec![goal.with(&[&p], &q), goal.with(&[&q], &p)], move |proved| {
            equivalence(&proved[0].discharge(&p)?, &proved[1].discharge(&q)?)
        })
    }))
}

pub(super) fn not(Task { goal, .. }: Task<'_>) -> Answer {
    let parts = goal.conclusion().as_op(Op::Not).cloned();
    offer(parts.map(|[p]| {
        Refinement::new(vec![goal.with(&[&p], &Term::truth(false))], move |proved| {
            refutation(&proved[0], &p)
        })
        .because(Reason::Introduction)
    }))
}

pub(super) fn extensionality(Task { goal, .. }: Task<'_>) -> Answer {
    let Ok(equation) = Theorem::extensionality(goal.conclusion()) else { return offer([]) };
    offer([Refinement::rewriting(goal.with(&[], &equation.sides()?[1]), equation)])
}

pub(super) fn reflexivity(Task { goal, .. }: Task<'_>) -> Answer {
    let proof = match goal.conclusion().as_op(Op::Eq) {
        Some([a, b]) if a == b => Theorem::reflexivity(a)?,
        _ if goal.conclusion().as_truth() == Some(true) => Theorem::tautology(&True, &[])?,
        _ => return offer([]),
    };
    offer([Refinement::closing(proof)])
}
