//! Testing goals, budgeting the search, and lemmas that the strategy proves for itself.

use super::{Answer, Objection, Task, offer};
use crate::{
    binding::Argument,
    derivation::Reason,
    derived::{at_vars, undischarge},
    exploration::Exploration,
    goal::{Refinement, Sequent},
    history::{Budget, Role},
    kernel::{Op, Term},
    matching::Match,
    simplify::{Simplifier, ends_in_truth},
    testing::{Tested, USUAL_SAMPLES},
};
use rustc_hash::FxHashSet;

/// Conjectures are many and are drawn from few samples, so each faces a harder test.
const CONJECTURE_SAMPLES: u32 = 3 * USUAL_SAMPLES;

impl Task<'_> {
    /// Samples need not meet again a counterexample that narrowing has found.
    fn unless_refuted(&self) -> Result<(), Objection> {
        if self.memory.is_refuted(self.goal) {
            return Err(Objection("testing shows that this goal is false".into()));
        }
        Ok(())
    }

    fn number(&self, index: usize, default: u32) -> Result<u32, Objection> {
        self.args.get(index).map_or(Ok(default), |Argument { text, .. }| {
            text.parse().map_err(|_| Objection(format!("`{text}` should be a whole number")))
        })
    }
}

pub(super) fn test(task: Task<'_>) -> Answer {
    let samples = task.number(0, USUAL_SAMPLES)?;
    task.unless_refuted()?;
    if task.memory.test(task.goal, samples, task.interrupt) == Tested::False {
        task.memory.doubt_theorem(samples, task.interrupt);
        return Err(Objection("testing shows that this goal is false".into()));
    }
    offer([Refinement::unchanged(task.goal, Role::Plain)])
}

pub(super) fn narrow(task: Task<'_>) -> Answer {
    task.unless_refuted()?;
    if task.memory.narrow(task.goal, u64::from(task.number(0, 100)?) * 1000, task.interrupt) {
        return Err(Objection("narrowing shows that this goal is false".into()));
    }
    offer([Refinement::unchanged(task.goal, Role::Plain)])
}

pub(super) fn deepen(task: Task<'_>) -> Answer {
    let (inductions, guesses, cases) =
        (task.number(0, 3)?, task.number(1, 3)?, task.number(2, 500)?);
    let goal = task.goal.clone();
    offer((inductions.min(1)..=inductions).map(move |inductions| {
        Refinement::unchanged(&goal, Role::Budgeted(Budget::new(inductions, guesses, cases)))
    }))
}

pub(super) fn lemma(Task { goal, memory, .. }: Task<'_>) -> Answer {
    if let Some(known) = memory.proved.get(&goal.fingerprint()) {
        let instance = at_vars(&known.closed, &Term::free_vars(goal.formulas()))?;
        let proof = undischarge(instance, goal.hypotheses())?;
        return offer([Refinement::closing(proof).because(Reason::Lemma)]);
    }
    if !memory.attempt(goal) {
        return Err(Objection("this lemma has been tried, and nothing was learnt since".into()));
    }
    offer([Refinement::unchanged(goal, Role::Lemma)])
}

/// One alternative for each equation. The goal itself gains from it through the memory of lemmas.
pub(super) fn conjecture(task: Task<'_>) -> Answer {
    let mut conjectures = Conjectures {
        largest: task.number(0, 5)?,
        exploration: Exploration::new(&task.knowledge.context, task.goal),
        waiting: Vec::new().into_iter(),
        seen: FxHashSet::default(),
        offered: Vec::new(),
        has_retried: true,
    };
    Ok(Box::new(move |task| {
        let subgoals = vec![conjectures.next(task)?, task.goal.in_role(Role::Plain)];
        Some(Refinement::new(subgoals, |proved| Ok(proved[1].clone())))
    }))
}

struct Conjectures {
    largest: u32,
    exploration: Exploration,
    waiting: std::vec::IntoIter<Term>,
    seen: FxHashSet<u64>,
    /// With their variables quantified.
    offered: Vec<Term>,
    /// Whether those that failed have had another turn since the terms last grew.
    has_retried: bool,
}

impl Conjectures {
    fn next(&mut self, task: Task<'_>) -> Option<Sequent> {
        loop {
            task.interrupt.check().ok()?;
            let Some(equation) = self.waiting.next() else {
                self.waiting = self.next_round(task)?.into_iter();
                continue;
            };
            let goal = plainly(&equation)?;
            let is_new = self.seen.insert(goal.fingerprint());
            if (self.has_retried || is_new && !self.is_instance(&equation))
                && !task.memory.proved.contains_key(&goal.fingerprint())
                && !follows_by_rewriting(task, &equation)
                && task.is_plausible(&goal, CONJECTURE_SAMPLES)
            {
                let closed = Term::forall(&Term::free_vars([&equation]), &equation);
                self.offered.extend(closed.ok().filter(|_| !self.has_retried));
                return Some(goal.in_role(Role::Conjecture));
            }
        }
    }

    /// A small equation often needs a larger one first, so each size is followed by a retry.
    fn next_round(&mut self, task: Task<'_>) -> Option<Vec<Term>> {
        self.has_retried = !self.has_retried;
        if !self.has_retried {
            let may_grow = self.exploration.size < self.largest;
            return may_grow.then(|| self.exploration.grow(task.interrupt));
        }
        let mut again: Vec<_> = self.offered.iter().map(|it| it.opened_foralls().1).collect();
        again.retain(|equation| equation.children()[0].size() < self.exploration.size);
        Some(again)
    }

    fn is_instance(&self, equation: &Term) -> bool {
        let mut general = self.offered.iter().map(Term::under_foralls);
        general.any(|(quantifiers, body)| Match::of(quantifiers, body, equation).is_some())
    }
}

/// `p <-> true` as `p`, and `p <-> false` as `p |- false`.
fn plainly(equation: &Term) -> Option<Sequent> {
    let [left, right] = equation.as_op(Op::Eq)?;
    Some(match right.as_truth() {
        Some(true) => Sequent::new(Vec::new(), left.clone()),
        Some(false) => Sequent::new(vec![left.clone()], right.clone()),
        None => Sequent::new(Vec::new(), equation.clone()),
    })
}

fn follows_by_rewriting(task: Task<'_>, equation: &Term) -> bool {
    let change = Simplifier::new(&task.knowledge.simplifying, task.interrupt).normalise(equation);
    matches!(change, Ok(Some(it)) if ends_in_truth(&it))
}
