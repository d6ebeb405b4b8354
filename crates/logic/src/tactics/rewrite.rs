//! Rewriting with a hypothesis or a named fact.

use super::{Answer, Objection, Task, offer_each};
use crate::{
    derivation::Reason,
    derived::{cut, rewrites_within},
    goal::Refinement,
    kernel::{Binder, Checked, Op, Term, Theorem},
    rules::{Clause, Direction, Guard, Rule},
};

/// One alternative for each place. The conditions of the fact become further subgoals.
pub(super) fn rewrite(task @ Task { goal, args, .. }: Task<'_>) -> Answer {
    let (name, direction) = match args {
        [name] => (name, Direction::Forwards),
        [arrow, name] | [name, arrow] if arrow.text == "<-" => (name, Direction::Backwards),
        _ => {
            return Err(Objection(
                "`rewrite` takes a hypothesis or the name of a lemma or function, and perhaps `<-`"
                    .into(),
            ));
        }
    };
    let facts = task.facts(name)?;
    let rules: Vec<_> = facts
        .iter()
        .flat_map(Clause::all_of)
        .filter_map(|clause| clause.rule(direction, Guard::None))
        .collect();
    offer_each(goal, under_quantifiers(goal.conclusion(), &rules), move |goal, equation| {
        let is_open = |it: &&Term| !facts.iter().any(|fact| fact.hypotheses().contains(it));
        let conditions =
            equation.hypotheses().iter().filter(is_open).map(|condition| goal.with(&[], condition));
        let subgoals =
            std::iter::once(goal.with(&[], &equation.sides()?[1])).chain(conditions).collect();
        Ok(Refinement::new(subgoals, move |proved| {
            proved[1..].iter().try_fold(equation.clone(), cut)?.symmetry()?.modus_ponens(&proved[0])
        })
        .because(Reason::Rewrite(facts.clone())))
    })
}

fn under_quantifiers(term: &Term, rules: &[Rule]) -> Vec<Theorem> {
    rewrites_within(term, &mut |term| {
        let inside =
            [Binder::Forall, Binder::Exists, Binder::Lambda].into_iter().flat_map(|binder| {
                term.opened(binder).into_iter().flat_map(move |(var, body)| {
                    under_quantifiers(&body, rules)
                        .into_iter()
                        .flat_map(move |inner| inner.abstraction(binder, &var))
                })
            });
        rules
            .iter()
            .filter_map(|rule| assuming_conditions(rule.instance(term)?).ok())
            .chain(inside)
            .collect()
    })
}

fn assuming_conditions(mut instance: Theorem) -> Checked<Theorem> {
    while let Some([condition, _]) = instance.conclusion().as_op(Op::Implies) {
        instance = instance.modus_ponens(&Theorem::assume(condition)?)?;
    }
    Ok(instance)
}
