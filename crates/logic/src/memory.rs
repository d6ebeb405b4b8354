//! What the search for one theorem's proof has found out so far. Goals are known by fingerprint.

use crate::{
    derivation::Derivation,
    goal::Sequent,
    kernel::{Head, Term, Theorem, Var},
    testing::{Evaluator, Tested},
    theory::{Consistency, Context},
};
use indexmap::IndexMap;
use proofwire_core::Interrupt;
use rustc_hash::{FxBuildHasher, FxHashMap};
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
    /// How many alternatives tactics have given.
    pub(crate) steps: u64,
    /// How many lemmas were known at the last attempt, and how many inductions it could nest.
    attempts: RefCell<FxHashMap<u64, (usize, u32)>>,
}

impl Memory {
    pub(crate) fn new(context: &Context, theorem: Option<Sequent>) -> Self {
        Self {
            theorem: theorem.filter(|_| context.consistency == Consistency::Trusted),
            counterexample: OnceCell::new(),
            evaluator: RefCell::new(Evaluator::new(context)),
            tested: RefCell::default(),
            halting: RefCell::default(),
            proved: IndexMap::default(),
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
