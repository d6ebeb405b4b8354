//! Reading the tree of goals and steps out of a search state.

use super::{
    GoalId, StateId,
    arena::Id,
    machine::{Machine, Start},
    store::{Derivation, Origin, StepId, TokenId},
};
use crate::prover::Prover;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// A proof, or a partial one, as a tree of goals.
pub struct Proof<'a, P: Prover + ?Sized> {
    nodes: Vec<ProofNode<'a, P>>,
    is_threaded: bool,
}

#[non_exhaustive]
pub struct ProofNode<'a, P: Prover + ?Sized> {
    pub id: GoalId,
    pub goal: &'a P::Goal,
    /// `None` for a goal that is still open.
    pub justification: Option<&'a P::Justification>,
    pub subgoals: usize,
}

impl<'a, P: Prover + ?Sized> Proof<'a, P> {
    /// A finished proof that no machine made, for a prover to check. Each goal comes with its
    /// justification and the number of its subgoals, whose proofs follow it.
    ///
    /// ```
    /// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
    /// # use sample::{Coins};
    /// use proofwire_core::{Interrupt, prover::{Proof, Prover, Verdict}};
    ///
    /// // It claims that 7 is paid with one coin of 5.
    /// let proof = Proof::from_preorder([(&7, &5, 0)]);
    /// let verdict = Coins.check(&(), &proof, &Interrupt::default())?;
    /// assert_eq!(verdict, Verdict::Rejected("the coins come to 5".into()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_preorder(
        steps: impl IntoIterator<Item = (&'a P::Goal, &'a P::Justification, usize)>,
    ) -> Self {
        let node = |(index, (goal, justification, subgoals))| ProofNode {
            id: GoalId::at(index),
            goal,
            justification: Some(justification),
            subgoals,
        };
        Self { nodes: steps.into_iter().enumerate().map(node).collect(), is_threaded: false }
    }

    /// Each goal, followed by the proofs of its subgoals. Read backwards, it needs only a stack.
    pub fn nodes(&self) -> &[ProofNode<'a, P>] {
        &self.nodes
    }

    /// Whether the steps are exactly those that led to the final state. Where goals are independent
    /// they need not be, since a goal's proof may come from another branch.
    pub fn is_threaded(&self) -> bool {
        self.is_threaded
    }
}

impl<P: Prover> Machine<P> {
    /// The proof so far in any state.
    ///
    /// ```
    /// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
    /// # use sample::{Coins, paying};
    /// use proofwire_core::{Interrupt, eval::{Machine, Settings}};
    ///
    /// let mut machine = Machine::new(&paying(), &mut Coins, Settings::default(), (), 8)?;
    /// machine.run(&mut Coins, &Interrupt::default());
    /// let (state, _assumes) = machine.proof().unwrap();
    /// let goals: Vec<_> = machine.proof_at(state).nodes().iter().map(|node| *node.goal).collect();
    /// assert_eq!(goals, [8, 3, 0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn proof_at(&self, state: StateId) -> Proof<'_, P> {
        let Derivation { goals, steps: all } = &self.derivation;
        // A proved goal knows its whole proof, which spares a long one the table.
        let is_proved = self.derivation.is_proved(GoalId::at(0));
        let on_path = if is_proved { FxHashMap::default() } else { self.steps_to(state) };
        let steps = self
            .derivation
            .tree(|goal| goals[goal].proved_by.or_else(|| on_path.get(&goal).copied()));
        let is_used = |step: StepId| goals[all[step].goal].proved_by.is_none_or(|it| it == step);
        let threaded =
            self.path_steps(state).try_fold(0, |count, step| is_used(step).then_some(count + 1));
        let is_threaded = threaded == Some(steps.iter().filter(|(_, step)| step.is_some()).count());
        let nodes = steps.into_iter().map(|(id, step)| {
            let step = step.map(|step| &self.derivation.steps[step]);
            ProofNode {
                id,
                goal: &self.derivation.goals[id].value,
                justification: step.map(|step| &step.justification),
                subgoals: step.map_or(0, |step| step.subgoals.len as usize),
            }
        });
        Proof { nodes: nodes.collect(), is_threaded }
    }

    pub(super) fn steps_to(&self, state: StateId) -> FxHashMap<GoalId, StepId> {
        self.path_steps(state).map(|step| (self.derivation.steps[step].goal, step)).collect()
    }

    fn path_steps(&self, state: StateId) -> impl Iterator<Item = StepId> {
        let path = std::iter::successors(Some(state), |state| self.predecessor(*state));
        let taken = path.filter_map(|state| match self.search.states[state].origin {
            Origin::Step(step) => Some(step),
            _ => None,
        });
        let earlier = match &self.start {
            Start::Inputs => &[][..],
            Start::Placed { steps_so_far, .. } => steps_so_far,
        };
        taken.chain(earlier.iter().copied())
    }

    /// The state just before this one, whichever call it belongs to.
    pub(super) fn predecessor(&self, id: StateId) -> Option<StateId> {
        let state = &self.search.states[id];
        match state.origin {
            Origin::Return(result) => Some(result),
            Origin::Entry => self.search.calls[state.call].caller.map(|(caller, _)| caller),
            _ => state.parent,
        }
    }

    /// The unproved goals on the state's outputs, from left to right in the proof tree. Unlike the
    /// order of arrival, that order is the same under every evaluation strategy and every folding.
    pub(super) fn output_tokens(&self, state: StateId) -> Vec<TokenId> {
        let goal_of = |token: TokenId| self.search.tokens[token].goal;
        let on_outputs = self.search.cells.iter(self.search.states[state].outputs);
        let mut tokens: Vec<_> =
            on_outputs.filter(|token| !self.derivation.is_proved(goal_of(*token))).collect();
        self.derivation.sort_left_to_right(&mut tokens, |token| goal_of(*token));
        tokens
    }
}

impl<P: Prover> Derivation<P> {
    /// The goals in preorder, each with the step that `step_of` gives it.
    pub(super) fn tree(
        &self,
        step_of: impl Fn(GoalId) -> Option<StepId>,
    ) -> Vec<(GoalId, Option<StepId>)> {
        let mut nodes = Vec::new();
        let mut pending = vec![GoalId::at(0)];
        while let Some(goal) = pending.pop() {
            let step = step_of(goal);
            pending
                .extend(step.into_iter().flat_map(|step| self.steps[step].subgoals.iter().rev()));
            nodes.push((goal, step));
        }
        nodes
    }

    /// The goals must be leaves of one proof tree. Only the part below their common ancestor is read.
    pub(super) fn sort_left_to_right<T>(&self, items: &mut [T], goal_of: impl Fn(&T) -> GoalId) {
        if items.len() < 2 {
            return;
        }
        // A parent is older than its children, so taking the youngest first merges subtrees upwards.
        let mut children = FxHashMap::<GoalId, Vec<GoalId>>::default();
        let mut tops: BTreeSet<_> = items.iter().map(&goal_of).collect();
        while tops.len() > 1 {
            let Some(youngest) = tops.pop_last() else { break };
            let Some(parent) = self.parent(youngest) else { break };
            children.entry(parent).or_default().push(youngest);
            tops.insert(parent);
        }
        let mut rank = FxHashMap::default();
        let mut pending: Vec<_> = tops.into_iter().collect();
        while let Some(goal) = pending.pop() {
            rank.insert(goal, rank.len());
            pending.extend(children.remove(&goal).unwrap_or_default());
        }
        items.sort_by_cached_key(|item| rank.get(&goal_of(item)).copied());
    }
}
