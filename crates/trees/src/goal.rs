//! Goals, and the states that hold them.

use crate::{
    link::SentGoal,
    ripple::{Reached, Rewrite},
    term::Term,
};
use proofwire_core::prover::GoalText;
use std::{cell::OnceCell, rc::Rc};

/// Where the adapter has a goal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Address {
    pub(crate) state: u64,
    pub(crate) index: usize,
}

/// A goal as it stands in some state.
#[derive(Clone)]
pub struct Goal(pub(crate) Rc<Sequent>);

pub(crate) struct Sequent {
    /// It stays the same when a sibling fills in the goal's unknowns.
    pub(crate) id: u64,
    pub(crate) address: Address,
    /// Oldest first.
    pub(crate) hypotheses: Vec<Term>,
    pub(crate) conclusion: Term,
    pub(crate) has_unknowns: bool,
    pub(crate) reached: Option<Reached>,
    pub(crate) ripples: OnceCell<Vec<Rewrite>>,
    /// Printing can cost more than a tactic, so it waits until somebody looks.
    pub(crate) text: OnceCell<GoalText>,
}

/// The adapter's number for a state, and its goals in the adapter's order.
#[derive(Clone)]
pub struct State {
    pub(crate) number: u64,
    pub(crate) goals: Rc<[Goal]>,
}

impl Sequent {
    pub(crate) fn new(id: u64, address: Address, sent: SentGoal) -> Self {
        Self {
            id,
            address,
            hypotheses: sent.hypotheses.into_iter().map(|tree| tree.0).collect(),
            conclusion: sent.conclusion.0,
            has_unknowns: sent.unknowns,
            reached: None,
            ripples: OnceCell::new(),
            text: OnceCell::new(),
        }
    }

    /// The hypotheses and then the conclusion, as the adapter numbers them.
    pub(crate) fn formulas(&self) -> impl Iterator<Item = &Term> {
        self.hypotheses.iter().chain([&self.conclusion])
    }
}

impl State {
    pub(crate) fn index_of(&self, goal: &Goal) -> Option<usize> {
        self.goals.iter().position(|each| each.0.id == goal.0.id)
    }

    /// The goal with what has been filled in since it was made.
    pub(crate) fn current<'a>(&'a self, goal: &'a Goal) -> &'a Sequent {
        let index = goal.0.has_unknowns.then(|| self.index_of(goal)).flatten();
        &index.map_or(goal, |index| &self.goals[index]).0
    }
}

#[cfg(test)]
pub(crate) fn sequent(hypotheses: &[&str], conclusion: &str) -> Sequent {
    let tree = |words: &str| crate::term::Tree(crate::term::term(words));
    let hypotheses = hypotheses.iter().copied().map(tree).collect();
    let sent = SentGoal { hypotheses, conclusion: tree(conclusion), unknowns: false };
    Sequent::new(0, Address { state: 0, index: 0 }, sent)
}
