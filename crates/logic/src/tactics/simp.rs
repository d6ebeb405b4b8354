//! Simplifying a whole goal.

use super::{Answer, Task, offer};
use crate::{
    derived::{conjuncts, from_false},
    goal::Refinement,
    kernel::{Checked, Kind, Op, Term, Theorem, Var},
    rules::Rule,
    simplify::{Simplifier, ends_in_truth},
};
use rustc_hash::FxHashMap;

/// Hypotheses simplify each other; this many passes over them is nearly always enough.
const MAX_PASSES: usize = 8;

pub(super) fn simp(task: Task<'_>) -> Answer {
    let conclusion = task.goal.conclusion();
    let mut facts =
        task.goal.hypotheses().iter().map(Theorem::assume).collect::<Checked<Vec<_>>>()?;
    let mut equation = Theorem::reflexivity(conclusion)?;
    let mut rules = Rules::default();
    // Simplifying turns a denied quantifier round, after which it would match nothing.
    let denials = facts.iter().filter(|fact| {
        fact.conclusion().as_op(Op::Not).is_some_and(|[it]| matches!(it.kind(), Kind::Bind(..)))
    });
    if denials.clone().next().is_some() {
        equation = rules.simplifier(task, denials).normalise(conclusion)?.unwrap_or(equation);
    }
    for _ in 0..MAX_PASSES {
        while let Some((index, var, definition)) = facts.iter().enumerate().find_map(solved) {
            facts.remove(index);
            facts = facts
                .iter()
                .map(|fact| replace(fact.conclusion(), &var, &definition)?.modus_ponens(fact))
                .collect::<Checked<_>>()?;
            equation =
                equation.transitivity(&replace(&equation.sides()?[1], &var, &definition)?)?;
        }
        let changed;
        (facts, changed) = simplified(task, facts, &mut rules)?;
        if let Some(absurd) = facts.iter().find(|fact| fact.conclusion().as_truth() == Some(false))
        {
            return offer([Refinement::closing(from_false(absurd, conclusion)?)]);
        }
        if !changed {
            break;
        }
    }
    if let Some(change) = rules.simplifier(task, &facts).normalise(&equation.sides()?[1])? {
        equation = equation.transitivity(&change)?;
    }
    offer([Refinement::restating(facts, equation)?])
}

/// The rules of each fact, made once.
#[derive(Default)]
struct Rules(FxHashMap<Term, Vec<Rule>>);

impl Rules {
    fn simplifier<'a, 'f>(
        &mut self,
        task: Task<'a>,
        facts: impl IntoIterator<Item = &'f Theorem>,
    ) -> Simplifier<'a> {
        let mut simplifier = Simplifier::new(&task.knowledge.simplifying, task.interrupt);
        for fact in facts {
            let rules = self.0.entry(fact.conclusion().clone());
            simplifier.add_rules(rules.or_insert_with(|| Rule::all_of(fact)));
        }
        simplifier
    }
}

/// Each fact simplified by the others, with conjunctions split and truths dropped; and whether
/// any has changed.
fn simplified(
    task: Task<'_>,
    facts: Vec<Theorem>,
    rules: &mut Rules,
) -> Checked<(Vec<Theorem>, bool)> {
    let mut done = Vec::new();
    for (index, fact) in facts.iter().enumerate() {
        let others = || done.iter().chain(&facts[index + 1..]);
        let mut change = rules.simplifier(task, others()).normalise(fact.conclusion())?;
        // An instance of a universal hypothesis was put there for a reason, and must not vanish.
        if change.as_ref().is_some_and(ends_in_truth) && others().any(is_universal) {
            let particular = others().filter(|it| !is_universal(it));
            change = rules.simplifier(task, particular).normalise(fact.conclusion())?;
        }
        let parts = conjuncts(
            change.map_or_else(|| Ok(fact.clone()), |equation| equation.modus_ponens(fact))?,
        )?;
        done.extend(parts.into_iter().filter(|part| part.conclusion().as_truth() != Some(true)));
    }
    let changed = done.iter().map(Theorem::conclusion).ne(facts.iter().map(Theorem::conclusion));
    Ok((done, changed))
}

fn is_universal(fact: &Theorem) -> bool {
    fact.conclusion().under_foralls().0 > 0
}

/// A fact that says what a variable is, turned to read `variable = value`.
fn solved((index, fact): (usize, &Theorem)) -> Option<(usize, Var, Theorem)> {
    let [a, b] = fact.conclusion().as_op(Op::Eq)?;
    let defines =
        |side: &Term, value: &Term| side.as_var().filter(|var| !value.mentions(var)).cloned();
    defines(a, b)
        .map(|var| (index, var, fact.clone()))
        .or_else(|| Some((index, defines(b, a)?, fact.symmetry().ok()?)))
}

/// `term = term'`, with the variable replaced throughout as `definition` says.
fn replace(term: &Term, var: &Var, definition: &Theorem) -> Checked<Theorem> {
    match term.kind() {
        _ if !term.mentions(var) => Theorem::reflexivity(term),
        Kind::App(_, args) => {
            let changes = args.iter().map(|arg| replace(arg, var, definition).map(Some));
            Theorem::congruence(term, &changes.collect::<Checked<Vec<_>>>()?)
        }
        Kind::Bind(binder, bound, _) => {
            let fresh = Var::fresh(bound.name().clone(), bound.ty());
            replace(&term.open(&fresh.term())?, var, definition)?.abstraction(*binder, &fresh)
        }
        Kind::Var(_) | Kind::Bound(_) => Ok(definition.clone()),
    }
}
