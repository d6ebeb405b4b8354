//! Calls of graphs: starting them, suspending them, and handing their results to the caller.

use super::{
    Cause, Ending, Event,
    arena::Id,
    expand::Arrival,
    headway::Headway,
    machine::{Machine, Outside, Progress, Start},
    order::frontier,
    routes::Arriving,
    scope::ScopeId,
    setback::Answer,
    store::{
        Call, CallId, Chosen, Cursor, GoalId, Inside, Invocation, Orders, Origin, Place, Site,
        StateId, Token, TokenId,
    },
    tables::{Action, BoxIx, Callee, CompiledBox, GraphIx, Target, WireIx},
    trail,
};
use crate::{
    Choice, GoalOrderKind, SearchOrderKind,
    prover::{Prover, ProverError, Subject},
};
use std::rc::Rc;

impl Invocation {
    pub(super) fn new(callee: Callee, site: Option<Site>, scope: Option<ScopeId>) -> Self {
        Self { callee, next_graph: 0, running: None, had_result: false, scope, site }
    }

    /// `reorder` says which graph of an `or` to take at the n-th try, of so many.
    fn take_graph(&mut self, reorder: impl Fn(usize, usize) -> usize) -> Option<GraphIx> {
        let committed =
            self.had_result && (self.callee.choice == Choice::OrElse || self.callee.once);
        self.next_graph += 1;
        let (n, count) = (self.next_graph - 1, self.callee.graphs.len as usize);
        let index = if self.callee.choice == Choice::Or { reorder(n, count) } else { n };
        self.callee.graphs.iter().nth(index).filter(|_| !committed)
    }

    /// Passes over every graph but one.
    fn take_only(&mut self, graph: GraphIx) -> Option<GraphIx> {
        let is_first = std::mem::replace(&mut self.next_graph, usize::MAX / 2) == 0;
        is_first.then_some(graph)
    }
}

impl<P: Prover> Machine<P> {
    pub(super) fn start_main_graph(&mut self, outside: &mut Outside<'_, P>) -> Progress {
        let graph = match &self.start {
            Start::Inputs => self.main.take_graph(|n, _| n),
            Start::Placed { alternative, .. } => self
                .program
                .main
                .graphs
                .iter()
                .nth(*alternative)
                .and_then(|graph| self.main.take_only(graph)),
        };
        let Some(graph) = graph else {
            self.ending = Some(Ending::Exhausted);
            return Ok(None);
        };
        let mut arrivals = Vec::new();
        let mut misfit = None;
        let goals = match &self.start {
            Start::Inputs => vec![(GoalId::at(0), None, None)],
            Start::Placed { goals, .. } => {
                goals.iter().map(|it| (it.goal, Some(it.place.clone()), it.scope)).collect()
            }
        };
        let shared = self.start_state.clone();
        for (goal, given, scope) in goals {
            let fit = match given {
                None => {
                    let at = Subject::new(
                        &shared,
                        &self.derivation.goals[goal].value,
                        outside.interrupt,
                    );
                    let (inputs, arriving) =
                        (self.program.graphs[graph].inputs, Arriving::alone(goal, None));
                    self.program.fit(inputs, arriving, &mut self.routing, at, outside.prover)?
                }
                Some(Place::Wire(wire)) => self.put_on(wire, goal, scope, &shared, outside)?,
                Some(place) => Ok(Arrival::new(goal, place, scope)),
            };
            match fit {
                Ok(arrival) => arrivals.push(arrival),
                Err(cause) => misfit = misfit.or(Some((goal, cause))),
            }
        }
        let call = self.push_call(graph, None);
        let state = self.add_state(call, None, Origin::Entry, shared, arrivals);
        Ok(Some(match misfit {
            None => {
                self.schedule(state);
                Event::Reached(state)
            }
            Some((goal, cause)) => {
                let failure = self.failure_at(state, goal, None, cause);
                self.remember(Headway::default(), &failure);
                Event::Failed(failure)
            }
        }))
    }

    /// Puts a goal straight on a wire. One that has matched its type before is not asked again.
    fn put_on(
        &mut self,
        wire: WireIx,
        goal: GoalId,
        scope: Option<ScopeId>,
        shared: &P::State,
        outside: &mut Outside<'_, P>,
    ) -> Result<Result<Arrival, Cause>, ProverError> {
        let outlet = self.program.wires[wire].alone;
        if self.is_resumed() && !outlet.is_plain {
            return Ok(Ok(Arrival::new(goal, Place::Wire(wire), scope)));
        }
        let at = Subject::new(shared, &self.derivation.goals[goal].value, outside.interrupt);
        let arriving = Arriving { goal, scope, position: None };
        self.program.fit(outlet, arriving, &mut self.routing, at, outside.prover)
    }

    fn is_resumed(&self) -> bool {
        matches!(self.start, Start::Placed { is_resumed: true, .. })
    }

    /// Begins the step of a box that runs a graph tactic.
    pub(super) fn invoke(
        &mut self,
        id: StateId,
        token: TokenId,
        (index, port): (BoxIx, u32),
        callee: Callee,
        outside: &mut Outside<'_, P>,
    ) -> Progress {
        let Token { goal, mut scope, .. } = self.search.tokens[token];
        // A goal that was put inside has entered by no input, so it equals no other entry.
        let has_entered = port != u32::MAX;
        if let Some(heading) = self.program.own_variables(callee.heading)
            && (has_entered || !self.is_resumed())
        {
            match self.routing.scopes.enter(scope, heading, &self.program.boxes[index].args) {
                Ok(inner) => scope = Some(inner),
                Err(cause) => return Ok(self.exhaust(id, cause)),
            }
        }
        let entry_key = (self.program.boxes[index].is_recursive && has_entered).then(|| {
            let live = callee.heading.map(|it| &self.program.headings[it].live[port as usize]);
            let values = live.map_or(0, |live| self.routing.scopes.fingerprint(scope, live));
            let fingerprint = self.derivation.fingerprint(outside.prover, goal) ^ values;
            trail::key(fingerprint, callee.graphs.first.position(), port)
        });
        if entry_key.is_some_and(|key| self.entered.contains(&key)) {
            return Ok(self.exhaust(id, Cause::Loop));
        }
        let invocation = Invocation::new(callee, Some(Site { index, port, entry_key }), scope);
        self.continue_invocation(id, token, Box::new(invocation), outside)
    }

    /// Resumes the call that the state's step is waiting for, or starts the next graph.
    pub(super) fn continue_invocation(
        &mut self,
        id: StateId,
        token: TokenId,
        mut invocation: Box<Invocation>,
        outside: &mut Outside<'_, P>,
    ) -> Progress {
        let Some(site) = invocation.site else { return Ok(None) };
        if let Some(call) = invocation.running {
            self.search.states[id].cursor = Cursor::Call(invocation);
            self.entered.extend(site.entry_key);
            self.stack.push(call);
            return Ok(None);
        }
        let goal = self.search.tokens[token].goal;
        let inside = if let Place::Inside(inside) = &self.search.tokens[token].place {
            Some(Rc::clone(inside))
        } else {
            None
        };
        let graph = match &inside {
            Some(inside) => invocation.take_only(inside.calls[0].1),
            None => invocation.take_graph(|n, count| self.steering.reorder(id, n, count)),
        };
        let Some(graph) = graph else { return self.give_out(id, Cause::NoResult, outside) };
        let (shared, scope) = (self.search.states[id].shared.clone(), invocation.scope);
        let fit = match inside.as_deref() {
            Some(Inside { calls, wire }) if calls.len() > 1 => {
                let deeper = Inside { calls: calls[1..].to_vec(), wire: *wire };
                Ok(Arrival::new(goal, Place::Inside(Rc::new(deeper)), scope))
            }
            Some(inside) => self.put_on(inside.wire, goal, scope, &shared, outside)?,
            None => {
                let at =
                    Subject::new(&shared, &self.derivation.goals[goal].value, outside.interrupt);
                let input = match self.round_at(site) {
                    Some(dot) => self.program.boxes[dot].outputs,
                    None => self.program.graphs[graph].ports[site.port as usize],
                };
                self.program.fit(
                    input,
                    Arriving::alone(goal, scope),
                    &mut self.routing,
                    at,
                    outside.prover,
                )?
            }
        };
        invocation.running = fit.is_ok().then(|| self.push_call(graph, Some((id, site))));
        let running = invocation.running;
        self.search.states[id].cursor = Cursor::Call(invocation);
        Ok(match fit {
            Err(cause) => self.discard(id, cause),
            Ok(arrival) => running.map(|call| {
                let entry = self.add_state(call, None, Origin::Entry, shared, [arrival]);
                self.schedule(entry);
                Event::Reached(entry)
            }),
        })
    }

    fn push_call(&mut self, graph: GraphIx, caller: Option<(StateId, Site)>) -> CallId {
        let defaults = Orders {
            search: Chosen::BuiltIn(SearchOrderKind::Depth),
            goal: Chosen::BuiltIn(GoalOrderKind::Newest),
        };
        let inherited = caller.map_or(defaults, |(state, _)| {
            self.search.calls[self.search.states[state].call].orders
        });
        let compiled = &self.program.graphs[graph];
        let is_main = self.program.main.graphs.contains(graph);
        let orders = Orders {
            search: self
                .settings
                .search
                .filter(|_| is_main)
                .or(compiled.search.map(Chosen::BuiltIn))
                .unwrap_or(inherited.search),
            goal: self
                .settings
                .goal
                .filter(|_| is_main)
                .or(compiled.goal.map(Chosen::BuiltIn))
                .unwrap_or(inherited.goal),
        };
        let frontier = match (orders.search, &self.settings.custom_search) {
            (Chosen::Custom, Some(make)) => make(),
            (Chosen::BuiltIn(kind), _) => frontier(kind),
            (Chosen::Custom, None) => frontier(SearchOrderKind::Depth),
        };
        let round_of = caller.and_then(|(_, site)| self.round_at(site));
        let host = match caller.filter(|_| round_of.is_some()) {
            Some((state, _)) => self.search.calls[self.search.states[state].call].host,
            None => self.search.calls.next_id(),
        };
        let call = self.search.calls.push(Call { graph, caller, round_of, host, orders, frontier });
        self.entered.extend(caller.and_then(|(_, site)| site.entry_key));
        self.stack.push(call);
        call
    }

    fn round_at(&self, site: Site) -> Option<BoxIx> {
        matches!(self.program.boxes[site.index].action, Action::Round(_)).then_some(site.index)
    }

    /// Puts the goals of a round back where it has left them.
    fn end_round(&mut self, caller: StateId, result: StateId, left: Vec<TokenId>) -> Option<Event> {
        let again = |token| {
            let Token { goal, ref place, scope, .. } = self.search.tokens[token];
            Arrival { inner: Some(token), ..Arrival::new(goal, place.clone(), scope) }
        };
        let arrivals: Vec<_> = left.into_iter().map(again).collect();
        let shared = self.search.states[result].shared.clone();
        self.succeed(caller, Origin::Return(result), Some(shared), arrivals)
    }

    fn pop_call(&mut self) -> Option<(StateId, Site)> {
        let (caller, site) = self.search.calls[self.stack.pop()?].caller?;
        if let Some(key) = &site.entry_key {
            self.entered.remove(key);
        }
        Some((caller, site))
    }

    /// Leaves the innermost call unfinished. Its caller resumes it when its turn comes again.
    pub(super) fn suspend_call(&mut self) {
        if let Some((caller, _)) = self.pop_call() {
            self.search.states[caller].tried += 1;
            self.schedule(caller);
        }
    }

    /// The innermost call has no state left.
    pub(super) fn finish_call(&mut self) {
        let Some((caller, _)) = self.pop_call() else { return };
        if let Cursor::Call(invocation) = &mut self.search.states[caller].cursor {
            invocation.running = None;
        }
        self.schedule(caller);
    }

    /// Makes a result of the innermost call a successor of its caller.
    pub(super) fn return_result(
        &mut self,
        result: StateId,
        outside: &mut Outside<'_, P>,
    ) -> Progress {
        let Some((caller, site)) = self.pop_call() else { return Ok(None) };
        if let Cursor::Call(invocation) = &mut self.search.states[caller].cursor {
            invocation.had_result = true;
            invocation.running = invocation.running.filter(|_| !invocation.callee.once);
        }
        let shared = self.search.states[result].shared.clone();
        let left = self.output_tokens(result);
        let first = left.first().map(|token| self.search.tokens[*token].goal);
        let answer = Answer { shared: &shared, count: left.len(), first };
        if let Some(cause) = self.objection(caller, site.index, answer, outside)? {
            return Ok(self.discard(caller, cause));
        }
        if self.round_at(site).is_some() {
            return Ok(self.end_round(caller, result, left));
        }
        let mut arrivals = Vec::new();
        let heading =
            self.program.graphs[self.search.calls[self.search.states[result].call].graph].heading;
        for (position, token) in (1..).zip(left) {
            let Token { goal, mut scope, .. } = self.search.tokens[token];
            if let Some(heading) = self.program.own_variables(heading) {
                scope = self.routing.scopes.leave(scope, heading);
            }
            let Target::Output(port) =
                self.program.wires[self.search.tokens[token].place.wire()].target
            else {
                continue;
            };
            let at = Subject::new(&shared, &self.derivation.goals[goal].value, outside.interrupt);
            let CompiledBox { ports, outputs, .. } = &self.program.boxes[site.index];
            let outlet = ports.get(port as usize).unwrap_or(outputs);
            let arriving = Arriving { goal, scope, position: Some(position) };
            match self.program.fit(*outlet, arriving, &mut self.routing, at, outside.prover)? {
                Ok(arrival) => arrivals.push(Arrival { inner: Some(token), ..arrival }),
                Err(cause) => {
                    if self.prunes {
                        self.search.blame(token);
                    }
                    let failure = self.failure_at(caller, goal, Some(site.index), cause.clone());
                    self.remember(self.search.states[result].headway.moved(1), &failure);
                    return Ok(self.discard(caller, cause));
                }
            }
        }
        Ok(self.succeed(caller, Origin::Return(result), Some(shared), arrivals))
    }
}
