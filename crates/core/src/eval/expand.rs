//! Making one successor of a state.

use super::{
    Cause, Event, GoalOrder, Waiting,
    arena::Id,
    headway::Headway,
    machine::{Machine, Outside, Progress},
    order::FailFirst,
    queue::Queue,
    store::{
        CallId, Chosen, Cursor, GoalId, Invocation, Origin, Place, Pruning, Site, State, StateId,
        Step, Token, TokenId,
    },
    tables::{Action, BoxIx, CompiledBox, Target, WireIx},
    trail,
};
use crate::{
    GoalOrderKind,
    prover::{Alternative, Prover, ProverError, Subject},
};
use std::rc::Rc;

/// A goal about to become a token of a new state.
pub(super) struct Arrival {
    pub(super) goal: GoalId,
    pub(super) place: Place,
    pub(super) inner: Option<TokenId>,
}

impl<P: Prover> Machine<P> {
    pub(super) fn expand(&mut self, id: StateId, outside: &mut Outside<'_, P>) -> Progress {
        let Some(token) = self.search.states[id]
            .picked
            .or_else(|| self.pick_wished(id).or_else(|| self.pick(id)))
        else {
            return Ok(None);
        };
        let goal = self.search.tokens[token].goal;
        let cursor = std::mem::replace(&mut self.search.states[id].cursor, Cursor::Done);
        let progress = match cursor {
            Cursor::Done => Ok(None),
            _ if self.derivation.is_proved(goal) => {
                Ok(self.succeed(id, Origin::AlreadyProved, None, []))
            }
            Cursor::Fresh => self.enter_box(id, token, outside),
            Cursor::Tactic(index, alternatives) => {
                self.next_alternative(id, goal, index, alternatives, outside)
            }
            Cursor::Route(wires) => Ok(self.next_route(id, goal, wires)),
            Cursor::Call(invocation) => self.continue_invocation(id, token, invocation, outside),
        };
        match progress {
            Err(ProverError::Refused(message)) => Ok(self.exhaust(id, Cause::Refused(message))),
            other => other,
        }
    }

    fn pick(&mut self, id: StateId) -> Option<TokenId> {
        let search = &mut self.search;
        let state = &mut search.states[id];
        let newest = search.cells.iter(state.waiting.newest).next();
        state.pruning.focus = state.pruning.focus.filter(|focus| newest >= Some(*focus));
        let mut fail_first = FailFirst;
        let order: Option<&mut dyn GoalOrder> = match search.calls[state.call].orders.goal {
            _ if state.pruning.focus.is_some() => None,
            Chosen::BuiltIn(GoalOrderKind::Newest) => None,
            Chosen::BuiltIn(GoalOrderKind::Oldest) => {
                state.picked = search.cells.take_oldest(&mut state.waiting);
                return state.picked;
            }
            Chosen::BuiltIn(GoalOrderKind::FailFirst) => Some(&mut fail_first),
            Chosen::Custom => {
                self.settings.custom_goal.as_mut().map(|order| order.as_mut() as &mut dyn GoalOrder)
            }
        };
        let index = order.map_or(0, |order| {
            order.pick(&mut search.cells.all(state.waiting).map(|token| {
                let token = &search.tokens[token];
                let ahead = self.program.box_ahead(&token.place);
                Waiting {
                    goal: token.goal,
                    box_id: ahead.map(|it| &self.program.boxes[it].id),
                    failures: ahead.map_or(0, |it| self.program.failures[it]),
                }
            }))
        });
        let index = if index < state.waiting.len as usize { index } else { 0 };
        state.picked = search.cells.take_nth(&mut state.waiting, index);
        state.picked
    }

    fn enter_box(&mut self, id: StateId, token: TokenId, outside: &mut Outside<'_, P>) -> Progress {
        let Token { goal, ref place, trail: so_far, .. } = self.search.tokens[token];
        let (index, port) = match (place, self.program.wires[place.wire()].target) {
            (Place::Undecided(wires), _) => {
                self.search.states[id].trail = so_far;
                return Ok(self.next_route(id, goal, Rc::clone(wires)));
            }
            (Place::Inside(inside), _) => (inside.calls[0].0, u32::MAX),
            (Place::Wire(_), Target::Box { index, port }) => (index, port),
            (Place::Wire(_), Target::Output(_)) => return Ok(None),
        };
        self.found.steps += 1;
        let CompiledBox { is_on_cycle, is_recursive, .. } = self.program.boxes[index];
        let may_loop = is_on_cycle || is_recursive;
        let fingerprint =
            if may_loop { self.derivation.fingerprint(outside.prover, goal) } else { 0 };
        let mut trail = so_far;
        if is_on_cycle {
            trail =
                self.search.trails.extend(so_far, trail::key(fingerprint, index.position(), port));
            if trail.is_none() {
                return Ok(self.exhaust(id, Cause::Loop));
            }
        }
        self.search.states[id].trail = trail;
        let at = Subject::new(
            &self.search.states[id].shared,
            &self.derivation.goals[goal].value,
            outside.interrupt,
        );
        match &self.program.boxes[index].action {
            Action::Tactic(tactic) => {
                let tactic = self.program.resolved[*tactic]
                    .as_ref()
                    .map_err(|why| ProverError::Refused(why.clone()))?;
                let alternatives = Box::new(outside.prover.apply(at, tactic)?);
                self.next_alternative(id, goal, index, alternatives, outside)
            }
            Action::Identity => Ok(
                match self.program.fit(|p| &p.boxes[index].outputs, goal, at, outside.prover)? {
                    Ok(place) => self.succeed(
                        id,
                        Origin::Identity,
                        None,
                        [Arrival { goal, place, inner: None }],
                    ),
                    Err(cause) => self.exhaust(id, cause),
                },
            ),
            Action::Call(callee) => {
                // A goal that was put inside has entered by no input, so it equals no other entry.
                let entry_key = (is_recursive && port != u32::MAX)
                    .then(|| trail::key(fingerprint, callee.graphs.first.position(), port));
                if entry_key.is_some_and(|key| self.entered.contains(&key)) {
                    return Ok(self.exhaust(id, Cause::Loop));
                }
                let invocation =
                    Box::new(Invocation::new(*callee, Some(Site { index, port, entry_key })));
                self.continue_invocation(id, token, invocation, outside)
            }
        }
    }

    fn next_route(&mut self, id: StateId, goal: GoalId, wires: Rc<Vec<WireIx>>) -> Option<Event> {
        let state = &mut self.search.states[id];
        let place =
            Place::Wire(wires[self.steering.reorder(id, state.successors as usize, wires.len())]);
        if state.successors as usize + 1 < wires.len() {
            state.cursor = Cursor::Route(wires);
        }
        self.succeed(id, Origin::Route, None, [Arrival { goal, place, inner: None }])
    }

    fn next_alternative(
        &mut self,
        id: StateId,
        goal: GoalId,
        index: BoxIx,
        mut alternatives: Box<P::Alternatives>,
        outside: &mut Outside<'_, P>,
    ) -> Progress {
        let at = Subject::new(
            &self.search.states[id].shared,
            &self.derivation.goals[goal].value,
            outside.interrupt,
        );
        self.program.tests.turn_to(None);
        let Some(Alternative { state: shared, subgoals, justification }) =
            self.steering.draw(id, || outside.prover.next(at, &mut alternatives))?
        else {
            return Ok(self.exhaust(id, Cause::NoAnswer));
        };
        self.prunes &= outside.prover.independent();
        self.search.states[id].cursor = Cursor::Tactic(index, alternatives);
        let (step, first) = (self.derivation.steps.next_id(), self.derivation.goals.next_id());
        let part = self.derivation.part(goal) / subgoals.len() as f32;
        for subgoal in subgoals {
            self.derivation.add_goal(subgoal, Some(step));
        }
        let subgoals = self.derivation.goals.since(first);
        self.derivation.steps.push(Step {
            goal,
            justification,
            subgoals,
            unproved: subgoals.len,
            part,
        });
        let mut arrivals = std::mem::take(&mut self.arrivals);
        for subgoal in subgoals.iter() {
            outside.interrupt.check()?;
            let at =
                Subject::new(&shared, &self.derivation.goals[subgoal].value, outside.interrupt);
            match self.program.fit(|p| &p.boxes[index].outputs, subgoal, at, outside.prover)? {
                Ok(place) => arrivals.push(Arrival { goal: subgoal, place, inner: None }),
                Err(cause) => return Ok(self.discard(id, cause)),
            }
        }
        if self.prunes && arrivals.is_empty() {
            self.derivation.mark_proved(step);
        }
        let event = self.succeed(id, Origin::Step(step), Some(shared), arrivals.drain(..));
        self.arrivals = arrivals;
        Ok(event)
    }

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
        let mut hopeless = created.iter().filter(|token| self.is_on_output(*token));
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
        for Arrival { goal, place, inner } in arrivals {
            self.search.tokens.push(Token {
                goal,
                place,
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
            if self.is_on_output(token) {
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
            Origin::Step(_) | Origin::Identity | Origin::Entry => entered,
        }
    }

    fn is_on_output(&self, token: TokenId) -> bool {
        let Place::Wire(wire) = self.search.tokens[token].place else { return false };
        matches!(self.program.wires[wire].target, Target::Output(_))
    }

    /// One alternative of the state's step has no successor.
    pub(super) fn discard(&mut self, id: StateId, cause: Cause) -> Option<Event> {
        let state = &mut self.search.states[id];
        state.tried += 1;
        self.search.setbacks.entry(id).or_insert_with(|| cause.clone());
        let token = &self.search.tokens[state.picked?];
        let failure = self.failure_at(id, token.goal, self.program.box_ahead(&token.place), cause);
        self.schedule(id);
        Some(Event::Discarded(failure))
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
