//! What a goal carries from the steps that led to it: a budget, and the lemma that it is part of.

use crate::{
    derivation::Derivation,
    goal::{Justification, Refinement, Sequent},
};
use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

/// A split offers no alternatives, so its cases cost less than those of an induction or a guess.
const SPLITS_PER_CASE: u32 = 4;

/// What a tactic says of a subgoal that it makes.
#[derive(Clone, Default)]
pub(crate) enum Role {
    #[default]
    Plain,
    InductionCase,
    /// It comes from a split on a condition.
    Split,
    /// It comes from a split that could be repeated for ever.
    Guess,
    Budgeted(Budget),
    /// Its proof is to be remembered.
    Lemma,
    /// A lemma that testing has suggested.
    Conjecture,
    /// The same, to be used from left to right by `measure`.
    Law,
    /// The same goal, which deserves another try now that more is known.
    Again,
}

/// How far a search may go. Only goal types enforce it.
#[derive(Clone)]
pub(crate) struct Budget {
    /// How many more inductions may nest.
    pub(crate) inductions: u32,
    /// How many guesses may nest between one induction and the next.
    guesses: u32,
    guessed: u32,
    /// How many more cases all branches of the search may make together, counted as splits.
    cases: Rc<Cell<u32>>,
}

/// The step of the search that made a goal, from 1, and which of its subgoals it is.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct GoalNumber(u64, usize);

#[derive(Clone, Default)]
pub(crate) struct History {
    pub(crate) number: GoalNumber,
    pub(crate) role: Role,
    /// How often it or an ancestor was [`Role::Again`]. Goals that differ in this make no loop.
    pub(crate) tries: u64,
    pub(crate) budget: Option<Budget>,
    /// The step that made the goal, and which subgoal it is. Kept only inside a lemma's proof.
    awaited_by: Option<(Rc<Pending>, usize)>,
}

/// A step that waits for the proofs of its subgoals.
struct Pending {
    goal: Sequent,
    justification: Justification,
    proved: RefCell<Vec<Option<Rc<Derivation>>>>,
}

impl Budget {
    pub(crate) fn new(inductions: u32, guesses: u32, cases: u32) -> Self {
        Self {
            inductions,
            guesses,
            guessed: 0,
            cases: Rc::new(Cell::new(cases.saturating_mul(SPLITS_PER_CASE))),
        }
    }

    pub(crate) fn allows_induction(&self) -> bool {
        self.inductions > 0 && self.cases.get() > 0
    }

    pub(crate) fn allows_guess(&self) -> bool {
        self.guessed < self.guesses && self.cases.get() > 0
    }

    pub(crate) fn allows_split(&self) -> bool {
        self.cases.get() > 0
    }

    fn after(&self, role: &Role) -> Self {
        let (inductions, guessed, cost) = match role {
            Role::InductionCase => (self.inductions.saturating_sub(1), 0, SPLITS_PER_CASE),
            Role::Guess => (self.inductions, self.guessed + 1, SPLITS_PER_CASE),
            Role::Split => (self.inductions, self.guessed, 1),
            _ => return self.clone(),
        };
        self.cases.set(self.cases.get().saturating_sub(cost));
        Self { inductions, guessed, ..self.clone() }
    }
}

impl GoalNumber {
    pub(crate) fn first_sibling(self) -> Self {
        Self(self.0, 0)
    }
}

impl History {
    pub(crate) fn of(role: Role) -> Self {
        Self { role, ..Self::default() }
    }

    pub(crate) fn is_lemma(&self) -> bool {
        matches!(self.role, Role::Lemma | Role::Conjecture | Role::Law)
    }

    fn is_watched(&self) -> bool {
        self.is_lemma() || self.awaited_by.is_some()
    }
}

/// Hands a goal's history on to its subgoals. Returns the lemmas whose proofs the step completes.
pub(crate) fn record(goal: &Sequent, step: &mut Refinement, number: u64) -> Vec<Rc<Derivation>> {
    let pending = goal.history.is_watched().then(|| {
        Rc::new(Pending {
            goal: goal.clone(),
            justification: step.justification.clone(),
            proved: RefCell::new(vec![None; step.subgoals.len()]),
        })
    });
    for (index, Sequent { history, .. }) in step.subgoals.iter_mut().enumerate() {
        history.number = GoalNumber(number, index);
        history.tries = goal.history.tries + u64::from(matches!(history.role, Role::Again));
        history.awaited_by = pending.clone().map(|pending| (pending, index));
        history.budget = match &history.role {
            Role::Budgeted(budget) => Some(budget.clone()),
            role => goal.history.budget.as_ref().map(|budget| budget.after(role)),
        };
    }
    let mut lemmas = Vec::new();
    let mut next = pending.as_deref();
    while let Some(Pending { goal, justification, proved }) = next {
        let premises = proved.borrow().iter().cloned().collect::<Option<Vec<_>>>();
        let derivation = premises.map(|it| Derivation::new(goal, justification, it));
        let Some(Ok(derivation)) = derivation else { break };
        if derivation.is_lemma {
            lemmas.push(Rc::clone(&derivation));
        }
        next = goal.history.awaited_by.as_ref().and_then(|(above, index)| {
            above.proved.borrow_mut()[*index].replace(derivation).is_none().then_some(&**above)
        });
    }
    lemmas
}
