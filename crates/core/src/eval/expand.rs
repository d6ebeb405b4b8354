//! Making one successor of a state.

use super::{
    Cause, Event, GoalOrder, Waiting,
    arena::Id,
    machine::{Machine, Outside, Progress},
    matching::Snag,
    order::FailFirst,
    routes::{Arriving, RoutesId},
    scope::{ScopeId, resolve},
    setback::Answer,
    store::{Chosen, Cursor, GoalId, Origin, Place, StateId, Step, Token, TokenId},
    tables::{Action, BoxIx, Callee, Target, WireIx},
    trail,
};
use crate::{
    GoalOrderKind,
    named_types::miscount,
    prover::{Alternative, Prover, ProverError, Subject},
    variables::{Part, Value},
};
use std::rc::Rc;

/// A goal about to become a token of a new state.
pub(super) struct Arrival {
    pub(super) goal: GoalId,
    pub(super) place: Place,
    pub(super) scope: Option<ScopeId>,
    pub(super) inner: Option<TokenId>,
}

impl Arrival {
    #[inline]
    pub(super) fn new(goal: GoalId, place: Place, scope: Option<ScopeId>) -> Self {
        Self { goal, place, scope, inner: None }
    }
}

/// What a box that uses variables comes to, for one goal.
pub(super) enum Resolved<P: Prover> {
    Tactic(P::Tactic),
    Call(Callee),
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
                self.next_alternative(id, token, index, alternatives, outside)
            }
            Cursor::Route(wires) => Ok(self.next_route(id, token, wires)),
            Cursor::Matches(routes) => self.next_match(id, token, routes, outside),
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
        let Token { goal, ref place, scope, trail: so_far, .. } = self.search.tokens[token];
        let wire = &self.program.wires[place.wire()];
        let (index, port) = match (place, wire.target) {
            (Place::Undecided(wires), _) => {
                self.search.states[id].trail = so_far;
                return Ok(self.next_route(id, token, Rc::clone(wires)));
            }
            (&Place::Matching(_, routes), _) => {
                self.search.states[id].trail = so_far;
                return self.next_match(id, token, routes, outside);
            }
            (Place::Inside(inside), _) => (inside.calls[0].0, u32::MAX),
            (Place::Wire(_), Target::Box { index, port }) => (index, port),
            (Place::Wire(_), Target::Output(_)) => return Ok(None),
        };
        self.found.steps += 1;
        let mut trail = so_far;
        if self.program.boxes[index].is_on_cycle {
            let fingerprint = self.derivation.fingerprint(outside.prover, goal)
                ^ self.routing.scopes.fingerprint(scope, &wire.live);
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
                self.next_alternative(id, token, index, alternatives, outside)
            }
            action @ (Action::Identity | Action::FirstRoute) => {
                let commits = matches!(action, Action::FirstRoute);
                let (outputs, arriving) =
                    (self.program.boxes[index].outputs, Arriving::alone(goal, scope));
                match self.program.fit(outputs, arriving, &mut self.routing, at, outside.prover)? {
                    Ok(mut arrival) => {
                        if commits {
                            arrival.place = Place::Wire(arrival.place.wire());
                        }
                        Ok(self.succeed(id, Origin::Identity, None, [arrival]))
                    }
                    Err(cause) if cause.is_mistake() => Ok(self.exhaust(id, cause)),
                    Err(cause) => self.give_out(id, cause, outside),
                }
            }
            Action::Call(callee) | Action::Round(callee) => {
                self.invoke(id, token, (index, port), *callee, outside)
            }
            Action::OpenTactic(_) | Action::Passed(_) => {
                match self.resolve_box(index, scope, at, outside.prover) {
                    Ok(Resolved::Tactic(tactic)) => {
                        let alternatives = Box::new(outside.prover.apply(at, &tactic)?);
                        self.next_alternative(id, token, index, alternatives, outside)
                    }
                    Ok(Resolved::Call(callee)) => {
                        self.invoke(id, token, (index, port), callee, outside)
                    }
                    Err(snag) => Ok(self.exhaust(id, snag.into_cause()?)),
                }
            }
        }
    }

    #[inline(never)]
    pub(super) fn resolve_box(
        &self,
        index: BoxIx,
        scope: Option<ScopeId>,
        at: Subject<'_, P>,
        prover: &mut P,
    ) -> Result<Resolved<P>, Snag> {
        let (compiled, environment) =
            (&self.program.boxes[index], self.routing.scopes.environment(scope));
        let text = match &compiled.action {
            Action::Passed(variable) => {
                let value = environment
                    .get(variable.as_str())
                    .ok_or_else(|| Snag::Unbound(variable.clone()))?;
                if let Some(callee) = self.passed_callee(value, compiled.args.len())? {
                    return Ok(Resolved::Call(callee));
                }
                value.parts().map_or_else(|| vec![Part::Value(value.clone())], <[Part]>::to_vec)
            }
            Action::OpenTactic(text) => resolve(text, environment)?,
            _ => Vec::new(),
        };
        let args = compiled.args.iter().map(|arg| resolve(arg, environment));
        Ok(Resolved::Tactic(prover.tactic_with(
            at,
            &text,
            &args.collect::<Result<Vec<_>, _>>()?,
        )?))
    }

    /// The graph tactic that a value names, if it does.
    fn passed_callee(&self, value: &Value, given: usize) -> Result<Option<Callee>, ProverError> {
        let named = self
            .program
            .callees
            .get(value.key())
            .filter(|_| value.is_written() && value.is_plain());
        let Some(callee) = named else { return Ok(None) };
        let what = format!("the graph tactic `{value}`");
        let params = callee.heading.map_or(&[][..], |it| &self.program.headings[it].params);
        match miscount(&what, params, given) {
            Some(message) => Err(ProverError::Refused(message)),
            None if self.program.graphs[callee.graphs.first].ports.len() != 1 => {
                Err(ProverError::Refused(format!(
                    "{what} needs exactly one input to be passed as an argument"
                )))
            }
            None => Ok(Some(*callee)),
        }
    }

    fn next_route(&mut self, id: StateId, token: TokenId, wires: Rc<Vec<WireIx>>) -> Option<Event> {
        let Token { goal, scope, .. } = self.search.tokens[token];
        let state = &mut self.search.states[id];
        let place =
            Place::Wire(wires[self.steering.reorder(id, state.successors as usize, wires.len())]);
        if state.successors as usize + 1 < wires.len() {
            state.cursor = Cursor::Route(wires);
        }
        self.succeed(id, Origin::Route, None, [Arrival::new(goal, place, scope)])
    }

    #[inline(never)]
    fn next_match(
        &mut self,
        id: StateId,
        token: TokenId,
        routes: RoutesId,
        outside: &mut Outside<'_, P>,
    ) -> Progress {
        let Token { goal, creator, .. } = self.search.tokens[token];
        // The goal is asked about as it was when it was made, so that its matches keep their indices.
        let shared = &self.search.states[creator].shared;
        let at = Subject::new(shared, &self.derivation.goals[goal].value, outside.interrupt);
        let taken = self.search.states[id].successors as usize;
        let needed = taken.max(self.steering.first(id)).saturating_add(1);
        let (found, is_complete) =
            self.program.routes_up_to(needed, routes, &mut self.routing, at, outside.prover)?;
        let Some(&(wire, scope)) = found.get(self.steering.reorder(id, taken, found.len())) else {
            return Ok(self.exhaust(id, Cause::NoAnswer));
        };
        if !is_complete || taken + 1 < found.len() {
            self.search.states[id].cursor = Cursor::Matches(routes);
        }
        Ok(self.succeed(id, Origin::Route, None, [Arrival::new(goal, Place::Wire(wire), scope)]))
    }

    fn next_alternative(
        &mut self,
        id: StateId,
        token: TokenId,
        index: BoxIx,
        mut alternatives: Box<P::Alternatives>,
        outside: &mut Outside<'_, P>,
    ) -> Progress {
        let Token { goal, scope, .. } = self.search.tokens[token];
        let at = Subject::new(
            &self.search.states[id].shared,
            &self.derivation.goals[goal].value,
            outside.interrupt,
        );
        self.program.tests.turn_to(None);
        let Some(Alternative { state: shared, subgoals, justification }) =
            self.steering.draw(id, || outside.prover.next(at, &mut alternatives))?
        else {
            let cause =
                outside.prover.excuse(&alternatives).map_or(Cause::NoAnswer, Cause::Refused);
            return self.give_out(id, cause, outside);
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
        let answer =
            Answer { shared: &shared, count: subgoals.len as usize, first: subgoals.iter().next() };
        if let Some(cause) = self.objection(id, index, answer, outside)? {
            return Ok(self.discard(id, cause));
        }
        let mut arrivals = std::mem::take(&mut self.arrivals);
        let outputs = self.program.boxes[index].outputs;
        for (position, subgoal) in (1..).zip(subgoals.iter()) {
            outside.interrupt.check()?;
            let at =
                Subject::new(&shared, &self.derivation.goals[subgoal].value, outside.interrupt);
            let arriving = Arriving { goal: subgoal, scope, position: Some(position) };
            match self.program.fit(outputs, arriving, &mut self.routing, at, outside.prover)? {
                Ok(arrival) => arrivals.push(arrival),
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
}
