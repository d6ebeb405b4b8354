//! Adding a state to the search.

use super::{
    Event,
    expand::Arrival,
    headway::Headway,
    machine::Machine,
    queue::Queue,
    store::{CallId, Chosen, Cursor, Origin, Place, Pruning, State, StateId, Token, TokenId},
    tables::Target,
};
use crate::{GoalOrderKind, prover::Prover};

impl<P: Prover> Machine<P> {
    /// Adds a successor of `parent`, whose cursor already says whether there may be more.
    pub(super) fn succeed(
        &mut self,
        parent: StateId,
        origin: Origin,
        shared: Option<P::State>,
        arrivals: impl IntoIterator<Item = Arrival>,
    ) -> Option<Event> {
        let above = &mut self.search.states[parent];
        let shared = shared.unwrap_or_else(|| above.shared.clone());
        self.found.steps += u64::from(
            above.successors > 0 && !matches!(origin, Origin::Route | Origin::AlreadyProved),
        );
        let call = above.call;
        let id = self.add_state(call, Some(parent), origin, shared, arrivals);
        let above = &mut self.search.states[parent];
        above.successors += 1;
        above.tried += 1;
        let created = self.search.states[id].created;
        if self.prunes {
            self.search.link_child(parent, id);
            if created.len == 0 {
                self.search.close(id);
            }
        }
        self.schedule(parent);
        let mut hopeless = created.iter().filter(|token| self.is_on_output(*token, call));
        match (self.stack.len() == 1 && self.wants_only_proofs())
            .then(move || hopeless.next())
            .flatten()
        {
            Some(token) if self.prunes => self.search.blame(token),
            Some(_) => {}
            None => self.schedule(id),
        }
        Some(Event::Reached(id))
    }

    pub(super) fn add_state(
        &mut self,
        call: CallId,
        parent: Option<StateId>,
        origin: Origin,
        shared: P::State,
        arrivals: impl IntoIterator<Item = Arrival>,
    ) -> StateId {
        let (id, first) = (self.search.states.next_id(), self.search.tokens.next_id());
        let above = parent.map(|parent| &self.search.states[parent]);
        let (mut waiting, mut outputs, trail, cost) = above
            .map_or((Queue::default(), None, None, 0), |it| {
                (it.waiting, it.outputs, it.trail, it.cost.saturating_add(it.tried + 1))
            });
        let headway = self.headway(call, parent, origin);
        for Arrival { goal, place, scope, inner } in arrivals {
            self.search.tokens.push(Token {
                goal,
                place,
                scope,
                trail,
                creator: id,
                inner,
                closed: false,
            });
        }
        let created = self.search.tokens.since(first);
        // Either way, the first subgoal is the first of its siblings to be picked.
        let takes_oldest =
            self.search.calls[call].orders.goal == Chosen::BuiltIn(GoalOrderKind::Oldest);
        let mut tokens = created.iter();
        while let Some(token) = if takes_oldest { tokens.next() } else { tokens.next_back() } {
            if self.is_on_output(token, call) {
                outputs = self.search.cells.prepend(token, outputs);
            } else {
                self.search.cells.push(&mut waiting, token);
            }
        }
        self.search.states.push(State {
            call,
            parent,
            origin,
            shared,
            waiting,
            outputs,
            created,
            headway,
            cost,
            picked: None,
            trail: None,
            cursor: Cursor::Fresh,
            tried: 0,
            successors: 0,
            pruning: Pruning { unclosed: created.len, ..Pruning::default() },
        })
    }

    #[inline(always)]
    fn headway(&self, call: CallId, parent: Option<StateId>, origin: Origin) -> Headway {
        let before = match origin {
            Origin::Return(result) => Some(result),
            _ => parent.or(self.search.calls[call].caller.map(|(caller, _)| caller)),
        };
        let Some(before) = before.map(|state| &self.search.states[state]) else {
            return Headway::default();
        };
        let headway = before.headway.moved(1);
        let Some(token) = before.picked.map(|token| &self.search.tokens[token]) else {
            return headway;
        };
        let entered = headway.entering(self.program.box_ahead(&token.place));
        match origin {
            Origin::Route | Origin::Return(_) => headway,
            Origin::AlreadyProved => headway.closing(self.derivation.part(token.goal)),
            Origin::Step(step) if self.derivation.steps[step].subgoals.len == 0 => {
                entered.closing(self.derivation.part(token.goal))
            }
            Origin::Step(_) | Origin::Identity | Origin::Entry | Origin::Failed => entered,
        }
    }

    fn is_on_output(&self, token: TokenId, call: CallId) -> bool {
        let Place::Wire(wire) = self.search.tokens[token].place else { return false };
        match self.program.wires[wire].target {
            Target::Output(_) => true,
            Target::Box { index, .. } => self.search.calls[call].round_of == Some(index),
        }
    }
}
