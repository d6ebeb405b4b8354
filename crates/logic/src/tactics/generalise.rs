//! Making a goal stronger, and so easier to prove by induction, as far as testing allows.

use super::{Answer, Objection, Task, offer};
use crate::{
    derivation::Reason,
    derived::{at_argument, discharge_all, from_false, generalise_all, undischarge},
    goal::{Refinement, Sequent},
    history::Role,
    kernel::{Checked, Kind, Op, Term, TypeMap, Var},
    terms::{equal, name_for},
    testing::{Tested, USUAL_SAMPLES},
};
use indexmap::IndexMap;
use std::cmp::Reverse;

/// How many subterms of one goal are tried.
const MAX_CANDIDATES: usize = 24;

impl Task<'_> {
    /// That no sample met a goal's hypotheses counts for it only if it says that none can.
    pub(super) fn is_plausible(&self, goal: &Sequent, samples: u32) -> bool {
        !is_quantified(goal.conclusion())
            && match self.memory.test(goal, samples, self.interrupt) {
                Tested::Plausible => true,
                // A hypothesis may be just what keeps the goal where its functions are specified.
                Tested::PartlyOpen => {
                    let original =
                        Sequent::new(testable(self.goal), self.goal.conclusion().clone());
                    self.memory.test(&original, USUAL_SAMPLES, self.interrupt) != Tested::Plausible
                }
                Tested::Vacuous => goal.conclusion().as_truth() == Some(false),
                Tested::False | Tested::Undecided => false,
            }
    }
}

fn is_quantified(formula: &Term) -> bool {
    formula.subterms().any(|term| term.ty().is_bool() && matches!(term.kind(), Kind::Bind(..)))
}

/// A quantified hypothesis cannot be tested, and is most often a spent induction hypothesis.
fn testable(goal: &Sequent) -> Vec<Term> {
    goal.hypotheses().iter().filter(|it| !is_quantified(it)).cloned().collect()
}

pub(super) fn weaken(task: Task<'_>) -> Answer {
    let conclusion = task.goal.conclusion().clone();
    let mut weaker = Sequent::new(testable(task.goal), conclusion.clone());
    match task.memory.test(&weaker, USUAL_SAMPLES, task.interrupt) {
        Tested::False => return offer(keeping_premises(task, &weaker)),
        Tested::Undecided => return offer([Refinement::unchanged(task.goal, Role::Plain)]),
        Tested::Plausible | Tested::PartlyOpen | Tested::Vacuous => {}
    }
    let absurd = weaker.with(&[], &Term::truth(false));
    if !weaker.hypotheses().is_empty() && task.is_plausible(&absurd, USUAL_SAMPLES) {
        weaker = absurd;
    }
    let mut by_size = weaker.hypotheses().to_vec();
    by_size.sort_by_key(|hypothesis| Reverse(hypothesis.size()));
    for spare in by_size {
        let others = weaker.hypotheses().iter().filter(|each| **each != spare).cloned().collect();
        let without = Sequent::new(others, weaker.conclusion().clone());
        if task.is_plausible(&without, USUAL_SAMPLES) {
            weaker = without;
        }
    }
    offer([Refinement::new(vec![weaker], move |proved| match &proved[0] {
        same if *same.conclusion() == conclusion => Ok(same.clone()),
        absurd => from_false(absurd, &conclusion),
    })])
}

/// For a goal that is false without its quantified hypotheses. One that the others seem to imply,
/// as they do a spent induction hypothesis, is dropped. The rest are what the goal depends on.
fn keeping_premises(task: Task<'_>, without: &Sequent) -> Option<Refinement> {
    let adds_nothing = |hypothesis: &Term| {
        let implied = without.with(&[], hypothesis);
        let tested = task.memory.test(&implied, USUAL_SAMPLES, task.interrupt);
        matches!(tested, Tested::Plausible | Tested::Vacuous)
    };
    let mut kept = task.goal.hypotheses().to_vec();
    kept.retain(|hypothesis| !is_quantified(hypothesis) || !adds_nothing(hypothesis));
    let has_premise = kept.iter().any(is_quantified);
    let subgoal = Sequent::new(kept, task.goal.conclusion().clone());
    has_premise.then(|| Refinement::new(vec![subgoal], |proved| Ok(proved[0].clone())))
}

/// `f a = f b` from `a = b`, for as long as the sides differ in just one argument.
pub(super) fn cancel(task: Task<'_>) -> Answer {
    let mut path = Vec::new();
    let (mut equation, mut deepest) = (task.goal.conclusion().clone(), None);
    while let Some([a, b]) = equation.as_op(Op::Eq).cloned()
        && a.head().is_some()
        && a.head() == b.head()
    {
        let pairs = a.children().iter().zip(b.children()).enumerate();
        let mut differing = pairs.filter(|(_, (ours, theirs))| ours != theirs);
        let (Some((index, (ours, theirs))), None) = (differing.next(), differing.next()) else {
            break;
        };
        let Ok(inner) = equal(ours, theirs) else { break };
        path.push((a.clone(), index));
        if task.is_plausible(&Sequent::new(testable(task.goal), inner.clone()), USUAL_SAMPLES) {
            deepest = Some((task.goal.with(&[], &inner), path.len()));
        }
        equation = inner;
    }
    let (subgoal, depth) = deepest.unwrap_or_else(|| (task.goal.in_role(Role::Plain), 0));
    offer([Refinement::new(vec![subgoal], move |proved| {
        let mut outwards = path[..depth].iter().rev();
        outwards
            .try_fold(proved[0].clone(), |inner, (term, index)| at_argument(term, *index, inner))
    })
    .because(Reason::Congruence)])
}

pub(super) fn generalise(task: Task<'_>) -> Answer {
    if let Some(given) = task.args.first() {
        return offer([abstracting(task, &task.term(given, None)?)?.1]);
    }
    let original = Sequent::new(testable(task.goal), task.goal.conclusion().clone());
    let mut general = original.clone();
    let (mut vars, mut values) = (Vec::new(), Vec::new());
    let mut tried = Vec::new();
    while let Some(term) = candidates(&general).into_iter().find(|term| !tried.contains(term))
        && tried.len() < MAX_CANDIDATES
    {
        let var = Var::fresh(name_for(term.ty()), term.ty());
        let attempt = replaced_in(&general, &term, &var)?;
        if task.is_plausible(&attempt, USUAL_SAMPLES) {
            values.push(term.substitute(&vars, &values)?);
            vars.push(var);
            general = attempt;
        }
        tried.push(term);
    }
    if vars.is_empty() {
        return offer([Refinement::unchanged(task.goal, Role::Plain)]);
    }
    offer([specialising(original, general, vars, values)])
}

/// Puts a new variable for the term, untested.
pub(super) fn abstracting(task: Task<'_>, term: &Term) -> Result<(Var, Refinement), Objection> {
    let var = Var::fresh(name_for(term.ty()), term.ty());
    let general = replaced_in(task.goal, term, &var)?;
    if !general.formulas().any(|it| it.mentions(&var)) {
        return Err(Objection(format!("`{}` does not occur in the goal", task.show(term))));
    }
    Ok((var.clone(), specialising(task.goal.clone(), general, vec![var], vec![term.clone()])))
}

fn specialising(
    original: Sequent,
    general: Sequent,
    vars: Vec<Var>,
    values: Vec<Term>,
) -> Refinement {
    let reason = Reason::Generalisation(vars.iter().cloned().zip(values.clone()).collect());
    Refinement::new(vec![general.clone()], move |proved| {
        let closed =
            generalise_all(discharge_all(proved[0].clone(), general.hypotheses())?, &vars)?;
        let instance = closed.specialise(&TypeMap::default(), &values)?;
        undischarge(instance, original.hypotheses())
    })
    .because(reason)
}

fn replaced_in(goal: &Sequent, old: &Term, new: &Var) -> Checked<Sequent> {
    let hypotheses = goal.hypotheses().iter().map(|it| replaced(it, old, new));
    Ok(Sequent::new(hypotheses.collect::<Checked<_>>()?, replaced(goal.conclusion(), old, new)?))
}

/// The calls and constructions that occur more than once, and then the other calls; large ones first.
fn candidates(goal: &Sequent) -> Vec<Term> {
    let mut counts = IndexMap::<&Term, usize>::new();
    for term in goal.formulas().flat_map(Term::subterms) {
        if term.is_closed() && !term.ty().is_bool() && !term.children().is_empty() {
            *counts.entry(term).or_default() += 1;
        }
    }
    counts.retain(|term, count| *count > 1 || !term.is_construction());
    counts.sort_by_cached_key(|term, count| (*count == 1, Reverse(term.size())));
    counts.into_keys().cloned().collect()
}

fn replaced(term: &Term, old: &Term, new: &Var) -> Checked<Term> {
    match term.kind() {
        _ if term == old => Ok(new.term()),
        _ if term.size() <= old.size() => Ok(term.clone()),
        Kind::Bind(binder, var, _) => {
            let var = Var::fresh(var.name().clone(), var.ty());
            Term::bind(*binder, &var, &replaced(&term.open(&var.term())?, old, new)?)
        }
        _ => term.with_args(
            term.children().iter().map(|arg| replaced(arg, old, new)).collect::<Checked<_>>()?,
        ),
    }
}
