//! Using quantified hypotheses, and proof by contradiction.

use super::{Answer, Objection, Task, elim::adding, offer};
use crate::{
    binding::Argument,
    derivation::Reason,
    derived::{classically, contradiction, cut, refutation},
    goal::{Refinement, Sequent},
    history::Role,
    kernel::{Binder, Head, Kind, Op, Term, Theorem, TypeMap, Var},
    matching::Match,
    terms::{name_for, not},
};
use indexmap::IndexSet;

/// How many instances one hypothesis gives at most, and how many partial matches lead to them.
const MAX_INSTANCES: usize = 8;
const MAX_MATCHES: usize = 64;

pub(super) fn by_contradiction(Task { goal, .. }: Task<'_>) -> Answer {
    let denial = not(goal.conclusion())?;
    let subgoal = goal.with(&[&denial], &Term::truth(false));
    let step = Refinement::new(vec![subgoal], move |proved| classically(&proved[0], &denial));
    offer([step.because(Reason::Introduction)])
}

pub(super) fn obtain(Task { goal, .. }: Task<'_>) -> Answer {
    offer(goal.hypotheses().iter().find_map(|claim| naming_witness(goal, claim)))
}

pub(super) fn naming_witness(goal: &Sequent, claim: &Term) -> Option<Refinement> {
    let ((var, instance), claim) = (claim.opened(Binder::Exists)?, claim.clone());
    let subgoal = goal.without(&claim).with(&[&instance], goal.conclusion());
    Some(Refinement::new(vec![subgoal], move |proved| {
        let denial = not(proved[0].conclusion())?;
        let absurd = contradiction(&proved[0], &Theorem::assume(&denial)?)?;
        let never = refutation(&absurd, &instance)?.generalise(&var)?;
        let some = Theorem::exists_as_forall(&claim)?.modus_ponens(&Theorem::assume(&claim)?)?;
        classically(&contradiction(&never, &some)?, &denial)
    }))
}

/// Without a name it adds the axioms.
pub(super) fn use_facts(task @ Task { goal, knowledge, args, .. }: Task<'_>) -> Answer {
    let facts: Vec<_> = match args.first() {
        Some(name) => task.facts(name)?.to_vec(),
        None => knowledge.context.axioms.iter().map(|axiom| axiom.theorem.clone()).collect(),
    };
    let added: Vec<_> = facts.iter().map(Theorem::conclusion).collect();
    let subgoal = goal.with(&added, goal.conclusion());
    let reason = Reason::Facts(added.into_iter().cloned().collect());
    offer((subgoal.hypotheses().len() > goal.hypotheses().len()).then(|| {
        Refinement::new(vec![subgoal], move |proved| facts.iter().try_fold(proved[0].clone(), cut))
            .because(reason)
    }))
}

/// First in place of the universal hypotheses, and then beside them.
pub(super) fn instantiate(task @ Task { goal, args, .. }: Task<'_>) -> Answer {
    let chosen = args.first().map(|it| task.hypothesis(Some(it))).transpose()?;
    if let (Some(hypothesis), [_, terms @ ..]) = (&chosen, args)
        && !terms.is_empty()
    {
        return at_terms(task, hypothesis, terms);
    }
    let is_universal = |term: &&Term| {
        matches!(term.kind(), Kind::Bind(Binder::Forall, ..))
            && chosen.as_ref().is_none_or(|it| it == *term)
    };
    let (universal, others): (Vec<_>, Vec<_>) = goal.hypotheses().iter().partition(is_universal);
    let present: IndexSet<_> =
        goal.formulas().rev().flat_map(Term::subterms).filter(|it| it.is_closed()).collect();
    let mut instances = Vec::new();
    let reason = Reason::Facts(universal.iter().copied().cloned().collect());
    for hypothesis in universal {
        let general = Theorem::assume(hypothesis)?;
        for values in assignments(hypothesis, &present).iter().take(MAX_INSTANCES) {
            instances.push(general.specialise(&TypeMap::default(), values)?);
        }
    }
    if instances.is_empty() {
        return offer([]);
    }
    let without = Sequent::new(others.into_iter().cloned().collect(), goal.conclusion().clone());
    offer([&without, goal].map(|base| {
        let instances = instances.clone();
        let added: Vec<_> = instances.iter().map(Theorem::conclusion).collect();
        let subgoal = base.with(&added, goal.conclusion()).in_role(Role::Guess);
        Refinement::new(vec![subgoal], move |proved| {
            instances.iter().try_fold(proved[0].clone(), cut)
        })
        .because(reason.clone())
    }))
}

fn at_terms(task: Task<'_>, hypothesis: &Term, terms: &[Argument]) -> Answer {
    let mut instance = Theorem::assume(hypothesis)?;
    for term in terms {
        let Kind::Bind(Binder::Forall, var, _) = instance.conclusion().kind() else {
            let (hypothesis, term) = (task.show(hypothesis), &term.text);
            return Err(Objection(format!("`{hypothesis}` has no `forall` to take `{term}`")));
        };
        instance = instance.specialise(&TypeMap::default(), &[task.term(term, Some(var.ty()))?])?;
    }
    let bases = [&task.goal.without(hypothesis), task.goal];
    offer(bases.map(|base| adding(base, vec![instance.clone()]).in_role(&Role::Guess)))
}

/// Values for the leading quantifiers, those first that make most of the hypothesis's calls occur
/// in the goal. A variable that no call decides takes each variable of the goal, or a new one.
fn assignments(hypothesis: &Term, present: &IndexSet<&Term>) -> IndexSet<Vec<Term>> {
    let (quantifiers, body) = hypothesis.under_foralls();
    let mut matches = vec![(0, Match::new(quantifiers))];
    for call in calls(body) {
        for index in 0..matches.len() {
            let (score, so_far) = matches[index].clone();
            let further = present.iter().filter_map(|term| so_far.extended(call, term));
            matches.extend(further.map(|it| (score + call.size(), it)));
        }
        matches.sort_by_key(|(score, _)| std::cmp::Reverse(*score));
        matches.truncate(MAX_MATCHES);
    }
    let best = matches[0].0;
    let types: Vec<_> = hypothesis.opened_foralls().0.iter().map(Var::ty).collect();
    let mut found = IndexSet::new();
    for (_, partial) in matches.iter().filter(|(score, _)| 2 * score >= best) {
        let mut tuples = vec![Vec::new()];
        for (value, ty) in partial.values().iter().zip(&types) {
            let fitting = present.iter().filter(|it| it.ty() == *ty && it.as_var().is_some());
            let mut choices: Vec<_> = match value {
                Some(value) => vec![value.clone()],
                None => fitting.map(|it| (*it).clone()).collect(),
            };
            if choices.is_empty() {
                choices.push(Var::fresh(name_for(*ty), *ty).term());
            }
            choices.retain(|choice| choice.ty() == *ty);
            let longer = tuples.iter().flat_map(|tuple: &Vec<Term>| {
                choices.iter().map(|it| [&tuple[..], std::slice::from_ref(it)].concat())
            });
            tuples = longer.take(MAX_INSTANCES).collect();
        }
        found.extend(tuples);
    }
    found
}

/// The calls that have loose variables, outside inner binders.
fn calls(term: &Term) -> Vec<&Term> {
    let Some(head) = term.head().filter(|_| !term.is_closed()) else { return Vec::new() };
    let own = matches!(head, Head::Function(_) | Head::Op(Op::Apply)).then_some(term);
    own.into_iter().chain(term.children().iter().flat_map(calls)).collect()
}
