//! What a search for one proof may skip when goals are independent.
//!
//! - A goal proved once is proved in every branch.
//! - Once every goal that a state created is closed, its parent needs no other successor.
//! - A goal that cannot succeed dooms every state that holds it: all that descend from its creator.

use super::store::{Cursor, Derivation, Search, StateId, StepId, TokenId};
use crate::prover::Prover;

impl<P: Prover> Derivation<P> {
    /// Records that `step` has no unproved subgoal, and what follows for the goals above it.
    pub(super) fn mark_proved(&mut self, mut step: StepId) {
        loop {
            let goal = &mut self.goals[self.steps[step].goal];
            if goal.proved_by.is_some() {
                return;
            }
            goal.proved_by = Some(step);
            let Some(above) = goal.made_by else { return };
            self.steps[above].unproved -= 1;
            if self.steps[above].unproved > 0 {
                return;
            }
            step = above;
        }
    }
}

impl<P: Prover> Search<P> {
    pub(super) fn link_child(&mut self, parent: StateId, child: StateId) {
        let first_created = self.states[child].created.first;
        let above = &mut self.states[parent].pruning;
        // A rival to a living sibling works on its own goals first. Otherwise a breadth-first
        // search would multiply out the alternatives of all goals before it closed any.
        let focus = if above.live_children > 0 { Some(first_created) } else { above.focus };
        let elder_sibling = above.last_child.replace(child);
        above.live_children += 1;
        let below = &mut self.states[child].pruning;
        (below.focus, below.elder_sibling) = (focus, elder_sibling);
    }

    /// Every token that `state` created is closed, so the token that it came from is too.
    pub(super) fn close(&mut self, mut state: StateId) {
        while let Some(parent) = self.states[state].parent {
            if !self.states[state].pruning.dead {
                self.commit(parent, state);
            }
            let Some(token) = self.states[parent].picked.map(|token| &mut self.tokens[token])
            else {
                return;
            };
            if std::mem::replace(&mut token.closed, true) {
                return;
            }
            state = token.creator;
            self.states[state].pruning.unclosed -= 1;
            if self.states[state].pruning.unclosed > 0 {
                return;
            }
        }
    }

    fn commit(&mut self, parent: StateId, keep: StateId) {
        self.states[parent].cursor = Cursor::Done;
        if self.states[parent].pruning.live_children > 1 {
            for rival in self.children(parent).filter(|child| *child != keep).collect::<Vec<_>>() {
                self.kill(rival);
            }
            self.states[parent].pruning.live_children = 1;
        }
    }

    /// `token` cannot succeed, wherever it is.
    pub(super) fn blame(&mut self, token: TokenId) {
        let mut doomed = vec![token];
        while let Some(token) = doomed.pop() {
            doomed.extend(self.tokens[token].inner.take());
            let creator = self.tokens[token].creator;
            if self.states[creator].pruning.dead {
                continue;
            }
            self.kill(creator);
            if let Some(parent) = self.states[creator].parent.map(|parent| &mut self.states[parent])
            {
                parent.pruning.live_children -= 1;
                if parent.pruning.live_children == 0 && matches!(parent.cursor, Cursor::Done) {
                    doomed.extend(parent.picked);
                }
            }
        }
    }

    fn kill(&mut self, root: StateId) {
        let mut dying = Vec::new();
        let mut next = Some(root);
        while let Some(state) = next {
            if !std::mem::replace(&mut self.states[state].pruning.dead, true) {
                self.states[state].cursor = Cursor::Done;
                dying.extend(self.children(state));
            }
            next = dying.pop();
        }
    }

    fn children(&self, state: StateId) -> impl Iterator<Item = StateId> {
        std::iter::successors(self.states[state].pruning.last_child, |child| {
            self.states[*child].pruning.elder_sibling
        })
    }
}
