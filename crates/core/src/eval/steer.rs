//! Choosing a goal and an alternative by hand. It only reorders the search, so no result is lost.

use super::{
    GoalId, StateId,
    machine::Machine,
    store::{Place, TokenId},
};
use crate::prover::{Alternative, Prover, ProverError};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

pub(super) struct Steering<P: Prover> {
    /// A goal to pick as soon as it can be, and the alternative to try first on it.
    wish: Option<(GoalId, usize)>,
    /// The state to work on next, whatever the search order says.
    pub(super) next: Option<StateId>,
    first: FxHashMap<StateId, usize>,
    /// What a tactic answered on the way to its chosen alternative.
    passed: FxHashMap<StateId, VecDeque<Option<Alternative<P>>>>,
}

impl<P: Prover> Default for Steering<P> {
    fn default() -> Self {
        Self { wish: None, next: None, first: FxHashMap::default(), passed: FxHashMap::default() }
    }
}

impl<P: Prover> Steering<P> {
    /// Which of `count` alternatives the state's step takes at its n-th try.
    pub(super) fn reorder(&self, state: StateId, n: usize, count: usize) -> usize {
        match self.first.get(&state).filter(|first| **first < count) {
            Some(first) if n == 0 => *first,
            Some(first) if n <= *first => n - 1,
            _ => n,
        }
    }

    /// The alternative that the state's step takes first.
    pub(super) fn first(&self, state: StateId) -> usize {
        self.first.get(&state).copied().unwrap_or(0)
    }

    /// The tactic's next alternative, in the order of [`Steering::reorder`].
    #[inline(always)]
    pub(super) fn draw(
        &mut self,
        state: StateId,
        mut next: impl FnMut() -> Result<Option<Alternative<P>>, ProverError>,
    ) -> Result<Option<Alternative<P>>, ProverError> {
        if self.first.is_empty() { next() } else { self.draw_steered(state, next) }
    }

    #[cold]
    fn draw_steered(
        &mut self,
        state: StateId,
        mut next: impl FnMut() -> Result<Option<Alternative<P>>, ProverError>,
    ) -> Result<Option<Alternative<P>>, ProverError> {
        let Some(&first) = self.first.get(&state) else { return next() };
        if let Some(passed) = self.passed.get_mut(&state) {
            return passed.pop_front().map_or_else(next, Ok);
        }
        let passed = self.passed.entry(state).or_default();
        loop {
            match next()? {
                Some(chosen) if passed.len() == first => return Ok(Some(chosen)),
                Some(other) => passed.push_back(Some(other)),
                None => {
                    self.first.insert(state, 0);
                    passed.push_back(None);
                    return Ok(passed.pop_front().flatten());
                }
            }
        }
    }
}

impl<P: Prover> Machine<P> {
    /// Moves `goal` as soon as a state that holds it is worked on, and tries the given alternative
    /// first: of a tactic, of overlapping wires and their matches, or of the graphs of an `or`.
    ///
    /// `state` is worked on next, if it is in the call in progress and has the goal in front of a box.
    #[doc(hidden)]
    pub fn steer(&mut self, state: Option<StateId>, goal: GoalId, alternative: usize) {
        self.steering.wish = Some((goal, alternative));
        self.steering.next = state.filter(|state| {
            self.stack.last() == Some(&self.call(*state))
                && self.place_in_queue(*state, goal).is_some()
        });
    }

    /// Which alternative of its tactic, or which of its wires and matches, the state's step tried last.
    #[doc(hidden)]
    pub fn latest_alternative(&self, state: StateId) -> usize {
        let tried = self.search.states[state].tried.saturating_sub(1) as usize;
        self.steering.reorder(state, tried, usize::MAX)
    }

    pub(super) fn pick_wished(&mut self, id: StateId) -> Option<TokenId> {
        let (goal, alternative) = self.steering.wish?;
        let index = self.place_in_queue(id, goal)?;
        let state = &mut self.search.states[id];
        let token = self.search.cells.take_nth(&mut state.waiting, index)?;
        state.picked = Some(token);
        // A goal that was put inside a graph tactic has not made its step by being let in.
        if !matches!(self.search.tokens[token].place, Place::Inside(_)) {
            self.steering.wish = None;
            self.steering.first.insert(id, alternative);
        }
        Some(token)
    }

    fn place_in_queue(&self, state: StateId, goal: GoalId) -> Option<usize> {
        let mut waiting = self.search.cells.all(self.search.states[state].waiting);
        waiting.position(|token| self.search.tokens[token].goal == goal)
    }
}
