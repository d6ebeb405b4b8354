//! What the search for one theorem's proof has found out so far. Goals are known by fingerprint.

use crate::{
    derivation::Derivation,
    goal::Sequent,
    kernel::{Function, Head, Term, Theorem, Var},
    laws::Descent,
    measures::Measures,
    testing::{Evaluator, Tested},
    theory::{Consistency, Context},
};
use indexmap::IndexMap;
use proofwire_core::Interrupt;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::{
    cell::{OnceCell, RefCell},
    rc::Rc,
};

pub(crate) struct Lemma {
    /// `forall variables. hypotheses -> conclusion`
    pub(crate) closed: Theorem,
    pub(crate) derivation: Rc<Derivation>,
    /// The statements of the facts that were learnt from it.
    pub(crate) readings: Vec<Term>,
}

pub(crate) struct Memory {
    /// `None` where no counterexample is to be believed.
    theorem: Option<Sequent>,
    pub(crate) counterexample: OnceCell<Vec<(Var, Term)>>,
    evaluator: RefCell<Evaluator>,
    /// With the number of samples.
    tested: RefCell<FxHashMap<u64, (Tested, u32)>>,
    halting: RefCell<FxHashMap<Option<Head>, bool>>,
    /// In the order in which they were proved.
    pub(crate) proved: IndexMap<u64, Lemma, FxBuildHasher>,
    pub(crate) measures: RefCell<Measures>,
    /// The terms about which a law has been looked for, and those that one was offered for.
    pub(crate) sought: RefCell<FxHashSet<u64>>,
    pub(crate) settled: RefCell<FxHashSet<u64>>,
    /// The functions for which a falling measure has been looked for, and each that was offered
    /// with the fingerprint of its goal.
    pub(crate) examined: RefCell<Vec<Function>>,
    pub(crate) descents: RefCell<Vec<(Descent, u64)>>,
    /// How many alternatives tactics have given.
    pub(crate) steps: u64,
    /// How many lemmas were known at the last attempt, and how many inductions it could nest.
    attempts: RefCell<FxHashMap<u64, (usize, u32)>>,
}

impl Memory {
    pub(crate) fn new(context: &Rc<Context>, theorem: Option<Sequent>) -> Self {
        Self {
            theorem: theorem.filter(|_| context.consistency == Consistency::Trusted),
            counterexample: OnceCell::new(),
            evaluator: RefCell::new(Evaluator::new(context)),
            tested: RefCell::default(),
            halting: RefCell::default(),
            proved: IndexMap::default(),
            measures: RefCell::new(Measures::new(context)),
            sought: RefCell::default(),
            settled: RefCell::default(),
            examined: RefCell::default(),
            descents: RefCell::default(),
            steps: 0,
            attempts: RefCell::default(),
        }
    }

    pub(crate) fn test(&self, goal: &Sequent, samples: u32, interrupt: &Interrupt) -> Tested {
        let (key, mut tested) = (goal.fingerprint(), self.tested.borrow_mut());
        match tested.get(&key) {
            Some((known, tried)) if *known == Tested::False || *tried >= samples => *known,
            _ => {
                let found = self.evaluator.borrow_mut().test(goal, samples, interrupt);
                tested.insert(key, (found, samples));
                found
            }
        }
    }

    /// The values of some integer terms, on each of these samples on which all are known.
    pub(crate) fn tabulate(&self, terms: &[Term], samples: u32, stop: &Interrupt) -> Vec<Vec<i64>> {
        self.evaluator.borrow_mut().tabulate(terms, samples, stop)
    }

    /// The measures that were proved to fall, latest first, each with that proof.
    pub(crate) fn proved_descents(&self) -> Vec<(Descent, &Lemma)> {
        let offered = self.descents.borrow();
        offered
            .iter()
            .rev()
            .filter_map(|(it, goal)| Some((it.clone(), self.proved.get(goal)?)))
            .collect()
    }

    /// The theorem, without assuming the termination of what has been shown to terminate.
    pub(crate) fn discharged(&self, theorem: Theorem) -> Theorem {
        self.proved_descents().iter().fold(
            theorem,
            |theorem, (Descent { call, measure }, lemma)| {
                theorem.termination(call, measure, &lemma.closed).unwrap_or(theorem)
            },
        )
    }

    pub(crate) fn halts(&self, call: &Term) -> bool {
        let mut halting = self.halting.borrow_mut();
        *halting.entry(call.head()).or_insert_with(|| self.evaluator.borrow_mut().halts(call))
    }

    /// Looks for a counterexample to the theorem itself: that a subgoal is false says nothing.
    pub(crate) fn doubt_theorem(&self, samples: u32, interrupt: &Interrupt) {
        if let Some(theorem) = &self.theorem
            && self.counterexample.get().is_none()
            && self.test(theorem, samples, interrupt) == Tested::False
            && let Some(found) =
                self.evaluator.borrow_mut().counterexample(theorem, samples, interrupt)
        {
            self.counterexample.get_or_init(|| found);
        }
    }

    /// Whether narrowing finds the goal false within so many calls. If so, the theorem is in doubt.
    pub(crate) fn narrow(&self, goal: &Sequent, calls: u64, interrupt: &Interrupt) -> bool {
        let narrowed = |goal| self.evaluator.borrow_mut().narrowed(goal, calls, interrupt);
        let Some(found) = narrowed(goal) else { return false };
        if let Some(theorem) = &self.theorem
            && let Some(found) =
                if theorem.address() == goal.address() { Some(found) } else { narrowed(theorem) }
        {
            self.counterexample.get_or_init(|| found);
        }
        true
    }

    /// Whether the goal is the theorem, and that has a counterexample.
    pub(crate) fn is_refuted(&self, goal: &Sequent) -> bool {
        self.counterexample.get().is_some()
            && self.theorem.as_ref().is_some_and(|it| it.address() == goal.address())
    }

    /// Notes an attempt at a lemma, and says whether it has better chances than the last.
    pub(crate) fn attempt(&self, lemma: &Sequent) -> bool {
        let depth = lemma.history.budget.as_ref().map_or(u32::MAX, |budget| budget.inductions);
        let now = (self.proved.len(), depth);
        let mut attempts = self.attempts.borrow_mut();
        let last = attempts.entry(lemma.fingerprint()).or_default();
        let is_better = now > *last;
        *last = now.max(*last);
        is_better
    }
}
