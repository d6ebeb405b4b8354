//! What follows when an alternative, or a whole step, has no successor.

use super::{
    Cause, Event,
    machine::{Machine, Outside, Progress},
    routes::Arriving,
    store::{Cursor, GoalId, Origin, Place, StateId, Token},
    tables::{BoxIx, Outlet, Target},
};
use crate::prover::{Prover, ProverError, Subject};

/// The goals that a tactic or a call has left.
pub(super) struct Answer<'a, P: Prover> {
    pub(super) shared: &'a P::State,
    pub(super) count: usize,
    pub(super) first: Option<GoalId>,
}

impl<P: Prover> Machine<P> {
    /// Why the box of a state's step does not accept an answer, whatever its wires would.
    #[inline]
    pub(super) fn objection(
        &mut self,
        id: StateId,
        index: BoxIx,
        answer: Answer<'_, P>,
        outside: &mut Outside<'_, P>,
    ) -> Result<Option<Cause>, ProverError> {
        let compiled = &self.program.boxes[index];
        if let Some(wanted) = compiled.subgoals.filter(|it| !it.admits(answer.count)) {
            return Ok(Some(Cause::Miscount { wanted, found: answer.count }));
        }
        let (true, 1, Some(left), Some(token)) =
            (compiled.needs_progress, answer.count, answer.first, self.search.states[id].picked)
        else {
            return Ok(None);
        };
        let goal = self.search.tokens[token].goal;
        let subject = |state, goal: GoalId| {
            Subject::new(state, &self.derivation.goals[goal].value, outside.interrupt)
        };
        let before = subject(&self.search.states[id].shared, goal);
        if left == goal || !outside.prover.differs(before, subject(answer.shared, left))? {
            return Ok(Some(Cause::NoProgress));
        }
        // Progress that the fingerprint does not show must not be cut as a loop.
        if self.derivation.fingerprint(outside.prover, left)
            == self.derivation.fingerprint(outside.prover, goal)
        {
            self.search.states[id].trail = None;
        }
        Ok(None)
    }

    /// One alternative of the state's step has no successor.
    pub(super) fn discard(&mut self, id: StateId, cause: Cause) -> Option<Event> {
        let state = &mut self.search.states[id];
        state.tried += 1;
        let token = &self.search.tokens[state.picked?];
        let ahead = self.program.box_ahead(&token.place);
        // A mistake in any alternative keeps the goal from a `failed` wire.
        let has_failed_wire = || ahead.is_some_and(|it| self.program.boxes[it].failed.len > 0);
        if !self.search.setbacks.contains_key(&id) || cause.is_mistake() && has_failed_wire() {
            self.search.setbacks.insert(id, cause.clone());
        }
        let failure = self.failure_at(id, token.goal, ahead, cause);
        self.schedule(id);
        Some(Event::Discarded(failure))
    }

    /// The box has run and has nothing more to give. If it gave nothing, a `failed` wire may take the goal.
    pub(super) fn give_out(
        &mut self,
        id: StateId,
        cause: Cause,
        outside: &mut Outside<'_, P>,
    ) -> Progress {
        let state = &self.search.states[id];
        // A goal that was put inside a graph tactic is not the one that its box was given.
        if let (0, Some(token)) = (state.successors, state.picked)
            && let Token { goal, scope, place: Place::Wire(wire), .. } = self.search.tokens[token]
            && let Target::Box { index, .. } = self.program.wires[wire].target
            && let failed @ Outlet { len: 1.., .. } = self.program.boxes[index].failed
            && !self.search.setbacks.get(&id).is_some_and(Cause::is_mistake)
        {
            let at =
                Subject::new(&state.shared, &self.derivation.goals[goal].value, outside.interrupt);
            match self.program.fit(
                failed,
                Arriving::alone(goal, scope),
                &mut self.routing,
                at,
                outside.prover,
            )? {
                Ok(arrival) => return Ok(self.succeed(id, Origin::Failed, None, [arrival])),
                Err(why) if why.is_mistake() => {
                    self.search.setbacks.insert(id, why);
                }
                Err(_) => {}
            }
        }
        Ok(self.exhaust(id, cause))
    }

    /// The state's step has no further successor. If it had none at all, that is a failure.
    pub(super) fn exhaust(&mut self, id: StateId, otherwise: Cause) -> Option<Event> {
        let state = &mut self.search.states[id];
        state.cursor = Cursor::Done;
        let cause = self.search.setbacks.remove(&id).unwrap_or(otherwise);
        let (picked, headway, failed) = (state.picked?, state.headway, state.successors == 0);
        if self.prunes && state.pruning.live_children == 0 {
            self.search.blame(picked);
        }
        if !failed {
            return None;
        }
        let token = &self.search.tokens[picked];
        let ahead = self.program.box_ahead(&token.place);
        let headway = headway.entering(ahead).moved(match cause {
            // The tactic did answer.
            Cause::Misfit { subgoal, .. } if subgoal != token.goal => 1,
            // The last move only led back to where the goal had been.
            Cause::Loop => -1,
            _ => 0,
        });
        let failure = self.failure_at(id, token.goal, ahead, cause);
        if let Some(index) = ahead {
            self.program.failures[index] += 1;
        }
        self.remember(headway, &failure);
        Some(Event::Failed(failure))
    }
}
