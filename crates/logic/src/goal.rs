//! Goals, and what a tactic makes of one.

use crate::{
    derivation::Reason,
    derived::{cut, from_true},
    history::{History, Role},
    kernel::{Checked, Kind, Term, Theorem},
    matching::Match,
    ripple::RippleState,
    terms::implies_all,
};
use std::{
    cell::OnceCell,
    hash::{DefaultHasher, Hash, Hasher},
    rc::Rc,
};

/// A goal of the built-in prover: hypotheses and a conclusion. It is also exported as `Goal`.
#[derive(Clone)]
pub struct Sequent {
    content: Rc<Content>,
    pub(crate) history: History,
}

struct Content {
    hypotheses: Vec<Term>,
    conclusion: Term,
    ripple: RippleState,
    fingerprint: OnceCell<u64>,
}

/// Makes the theorem of a goal from those of its subgoals, by kernel rules alone.
#[derive(Clone)]
pub struct Justification {
    justify: Rc<Justify>,
    pub(crate) reason: Reason,
}

type Justify = dyn Fn(&[Theorem]) -> Checked<Theorem>;

/// One alternative of a tactic.
pub(crate) struct Refinement {
    pub(crate) subgoals: Vec<Sequent>,
    pub(crate) justification: Justification,
}

impl Sequent {
    pub(crate) fn new(hypotheses: Vec<Term>, conclusion: Term) -> Self {
        Self::rippling(hypotheses, conclusion, RippleState::default())
    }

    pub(crate) fn rippling(hypotheses: Vec<Term>, conclusion: Term, ripple: RippleState) -> Self {
        let content =
            Rc::new(Content { hypotheses, conclusion, ripple, fingerprint: OnceCell::new() });
        Self { content, history: History::default() }
    }

    /// The same sequent, as a subgoal with this role.
    pub(crate) fn in_role(&self, role: Role) -> Self {
        Self { content: Rc::clone(&self.content), history: History::of(role) }
    }

    pub(crate) fn hypotheses(&self) -> &[Term] {
        &self.content.hypotheses
    }

    pub(crate) fn conclusion(&self) -> &Term {
        &self.content.conclusion
    }

    pub(crate) fn ripple(&self) -> &RippleState {
        &self.content.ripple
    }

    /// The hypotheses, then the conclusion.
    pub(crate) fn formulas(&self) -> impl DoubleEndedIterator<Item = &Term> {
        self.hypotheses().iter().chain([self.conclusion()])
    }

    /// Another conclusion under the same hypotheses and those `added`.
    pub(crate) fn with(&self, added: &[&Term], conclusion: &Term) -> Self {
        let added = added.iter().copied().filter(|each| !self.hypotheses().contains(each));
        Self::new(self.hypotheses().iter().chain(added).cloned().collect(), conclusion.clone())
    }

    pub(crate) fn without(&self, hypothesis: &Term) -> Self {
        let others = self.hypotheses().iter().filter(|it| *it != hypothesis).cloned().collect();
        Self::new(others, self.conclusion().clone())
    }

    /// The same for copies of one goal, for as long as one of them lives.
    pub(crate) fn address(&self) -> usize {
        Rc::as_ptr(&self.content).addr()
    }

    pub(crate) fn is_proved_by(&self, theorem: &Theorem) -> bool {
        theorem.conclusion() == self.conclusion()
            && theorem.hypotheses().iter().all(|each| self.hypotheses().contains(each))
    }

    /// Whether the goals differ only in which variables and type variables they use.
    pub(crate) fn is_variant_of(&self, other: &Self) -> bool {
        let closed = |goal: &Self| {
            let whole = implies_all(goal.hypotheses(), goal.conclusion()).ok()?;
            Term::forall(&Term::free_vars([&whole]), &whole).ok()
        };
        let (Some(ours), Some(theirs)) = (closed(self), closed(other)) else { return false };
        Match::of(0, &ours, &theirs).is_some() && Match::of(0, &theirs, &ours).is_some()
    }

    /// The same for goals that differ only in which variables they use.
    pub(crate) fn fingerprint(&self) -> u64 {
        *self.content.fingerprint.get_or_init(|| self.hash_up_to_renaming())
    }

    fn hash_up_to_renaming(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        let mut vars = Vec::new();
        for term in self.formulas().flat_map(Term::subterms) {
            match term.kind() {
                Kind::Var(var) => {
                    let number = vars.iter().position(|each| *each == var).unwrap_or(vars.len());
                    if number == vars.len() {
                        vars.push(var);
                    }
                    (0u8, number, term.ty()).hash(&mut hasher);
                }
                Kind::Bound(index) => (1u8, index).hash(&mut hasher),
                Kind::App(head, _) => (2u8, head, term.ty()).hash(&mut hasher),
                Kind::Bind(binder, var, _) => (3u8, binder, var.ty()).hash(&mut hasher),
            }
        }
        hasher.finish()
    }
}

impl Justification {
    pub(crate) fn apply(&self, premises: &[Theorem]) -> Checked<Theorem> {
        (self.justify)(premises)
    }
}

impl Refinement {
    /// `justify` gets one theorem for each subgoal.
    pub(crate) fn new(
        subgoals: Vec<Sequent>,
        justify: impl Fn(&[Theorem]) -> Checked<Theorem> + 'static,
    ) -> Self {
        let justification = Justification { justify: Rc::new(justify), reason: Reason::Logic };
        Self { subgoals, justification }
    }

    pub(crate) fn because(mut self, reason: Reason) -> Self {
        self.justification.reason = reason;
        self
    }

    pub(crate) fn closing(theorem: Theorem) -> Self {
        Self::new(Vec::new(), move |_| Ok(theorem.clone()))
    }

    pub(crate) fn unchanged(goal: &Sequent, role: Role) -> Self {
        Self::new(vec![goal.in_role(role)], |proved| Ok(proved[0].clone()))
    }

    /// Gives every subgoal this role.
    pub(crate) fn in_role(mut self, role: &Role) -> Self {
        for subgoal in &mut self.subgoals {
            subgoal.history.role = role.clone();
        }
        self
    }

    /// Goes on with the right side of `conclusion = other`.
    pub(crate) fn rewriting(subgoal: Sequent, equation: Theorem) -> Self {
        Self::new(vec![subgoal], move |proved| equation.symmetry()?.modus_ponens(&proved[0]))
    }

    /// Like [`Refinement::rewriting`], with `facts` as the new hypotheses. It closes a goal that is `true`.
    pub(crate) fn restating(facts: Vec<Theorem>, equation: Theorem) -> Checked<Self> {
        let conclusion = equation.sides()?[1].clone();
        if conclusion.as_truth() == Some(true) {
            return from_true(&equation).map(Self::closing);
        }
        let subgoal =
            Sequent::new(facts.iter().map(|fact| fact.conclusion().clone()).collect(), conclusion);
        Ok(Self::new(vec![subgoal], move |proved| {
            equation.symmetry()?.modus_ponens(&facts.iter().try_fold(proved[0].clone(), cut)?)
        }))
    }
}
