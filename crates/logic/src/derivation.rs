//! A finished proof as a tree of goals, each with why it follows from those below it.

use crate::{
    goal::{Justification, Sequent},
    history::{GoalNumber, Role},
    kernel::{Checked, Function, Term, Theorem, Var},
    knowledge::Rules,
};
use std::rc::Rc;

/// What a step did, as far as its goal and subgoals do not show it. Only prose reads it.
#[derive(Clone, Default)]
pub(crate) enum Reason {
    #[default]
    Logic,
    /// It moves quantifiers and premises out of the conclusion.
    Introduction,
    /// By these rules, when this many facts were known.
    Simplification(Rules, usize),
    /// With what the equations say that it used.
    Unfolding(Rc<[Term]>),
    /// One rewrite of the conclusion, by one of these.
    Rewrite(Rc<[Theorem]>),
    /// The same, by any definition or fact.
    Ripple,
    /// It strips what both sides of an equation share.
    Congruence,
    Generalisation(Rc<[(Var, Term)]>),
    Induction(Rc<Induction>),
    /// With the statements of the facts that it may have used.
    Arithmetic(Rc<[Term]>),
    Facts(Rc<[Term]>),
    Witness(Term),
    /// The goal was proved as a lemma before.
    Lemma,
}

#[derive(Clone)]
pub(crate) struct Induction {
    pub(crate) vars: Vec<Var>,
    /// The term that the variable was put for, if any.
    pub(crate) subject: Option<Term>,
    /// The variables that the hypotheses quantify.
    pub(crate) sinks: Vec<Var>,
    /// The function whose recursion it follows, where that is not structural.
    pub(crate) along: Option<Function>,
    pub(crate) cases: Vec<InductionCase>,
}

#[derive(Clone)]
pub(crate) struct InductionCase {
    pub(crate) patterns: Vec<Term>,
    pub(crate) hypotheses: Vec<Term>,
}

/// A step's goal and its first subgoal, which tell it from every other step of a search.
pub(crate) type StepKey = (GoalNumber, Option<GoalNumber>);

pub(crate) struct Derivation {
    /// Without its history, which may own this.
    pub(crate) goal: Sequent,
    pub(crate) is_lemma: bool,
    pub(crate) is_law: bool,
    /// Its hypotheses are those of the goal's that the proof needs.
    pub(crate) theorem: Theorem,
    pub(crate) reason: Reason,
    pub(crate) subgoals: Vec<Rc<Derivation>>,
    number: GoalNumber,
}

impl Derivation {
    pub(crate) fn new(
        goal: &Sequent,
        justification: &Justification,
        subgoals: Vec<Rc<Self>>,
    ) -> Checked<Rc<Self>> {
        let premises: Vec<_> = subgoals.iter().map(|it| it.theorem.clone()).collect();
        Ok(Rc::new(Self {
            goal: goal.in_role(Role::Plain),
            is_lemma: goal.history.is_lemma(),
            is_law: matches!(goal.history.role, Role::Law),
            theorem: justification.apply(&premises)?,
            reason: justification.reason.clone(),
            subgoals,
            number: goal.history.number,
        }))
    }

    pub(crate) fn key(&self) -> StepKey {
        (self.number, self.subgoals.first().map(|it| it.number.first_sibling()))
    }

    /// The hypotheses that the proof needs, in the goal's order.
    pub(crate) fn needed(&self) -> impl Iterator<Item = &Term> {
        self.goal.hypotheses().iter().filter(|it| self.theorem.hypotheses().contains(it))
    }
}
