//! Calls of graphs: starting them, suspending them, and handing their results to the caller.

use super::{
    Cause, Ending, Event,
    arena::Id,
    expand::Arrival,
    headway::Headway,
    machine::{Machine, Outside, Progress, Start},
    order::frontier,
    store::{
        Call, CallId, Chosen, Cursor, GoalId, Inside, Invocation, Orders, Origin, Place, Site,
        StateId, TokenId,
    },
    tables::{Callee, GraphIx, Target},
};
use crate::{
    Choice, GoalOrderKind, SearchOrderKind,
    prover::{Prover, Subject},
};
use std::rc::Rc;

impl Invocation {
    pub(super) fn new(callee: Callee, site: Option<Site>) -> Self {
        Self { callee, next_graph: 0, running: None, had_result: false, site }
    }

    /// `reorder` says which graph of an `or` to take at the n-th try, of so many.
    fn take_graph(&mut self, reorder: impl Fn(usize, usize) -> usize) -> Option<GraphIx> {
        let committed = self.callee.choice == Choice::OrElse && self.had_result;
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
            Start::Inputs => vec![(GoalId::at(0), None)],
            Start::Placed { goals, .. } => {
                goals.iter().map(|(goal, place)| (*goal, Some(place.clone()))).collect()
            }
        };
        for (goal, given) in goals {
            let at = Subject::new(
                &self.start_state,
                &self.derivation.goals[goal].value,
                outside.interrupt,
            );
            let fit = match given {
                None => self.program.fit(|p| &p.graphs[graph].inputs, goal, at, outside.prover)?,
                Some(Place::Wire(wire)) => self.program.fit_wire(wire, goal, at, outside.prover)?,
                Some(place) => Ok(place),
            };
            match fit {
                Ok(place) => arrivals.push(Arrival { goal, place, inner: None }),
                Err(cause) => misfit = misfit.or(Some((goal, cause))),
            }
        }
        let call = self.push_call(graph, None);
        let state = self.add_state(call, None, Origin::Entry, self.start_state.clone(), arrivals);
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
        let Some(graph) = graph else { return Ok(self.exhaust(id, Cause::NoResult)) };
        let shared = self.search.states[id].shared.clone();
        let at = Subject::new(&shared, &self.derivation.goals[goal].value, outside.interrupt);
        let fit = match inside.as_deref() {
            Some(Inside { calls, wire }) if calls.len() > 1 => {
                Ok(Place::Inside(Rc::new(Inside { calls: calls[1..].to_vec(), wire: *wire })))
            }
            Some(inside) => self.program.fit_wire(inside.wire, goal, at, outside.prover)?,
            None => self.program.fit_wire(
                self.program.graphs[graph].inputs[site.port as usize],
                goal,
                at,
                outside.prover,
            )?,
        };
        invocation.running = fit.is_ok().then(|| self.push_call(graph, Some((id, site))));
        let running = invocation.running;
        self.search.states[id].cursor = Cursor::Call(invocation);
        Ok(match fit {
            Err(cause) => self.discard(id, cause),
            Ok(place) => running.map(|call| {
                let entry = self.add_state(
                    call,
                    None,
                    Origin::Entry,
                    shared,
                    [Arrival { goal, place, inner: None }],
                );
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
        let call = self.search.calls.push(Call { graph, caller, orders, frontier });
        self.entered.extend(caller.and_then(|(_, site)| site.entry_key));
        self.stack.push(call);
        call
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
        }
        let shared = self.search.states[result].shared.clone();
        let mut arrivals = Vec::new();
        for token in self.output_tokens(result) {
            let goal = self.search.tokens[token].goal;
            let Target::Output(port) =
                self.program.wires[self.search.tokens[token].place.wire()].target
            else {
                continue;
            };
            let at = Subject::new(&shared, &self.derivation.goals[goal].value, outside.interrupt);
            match self.program.fit_wire(
                self.program.boxes[site.index].outputs[port as usize],
                goal,
                at,
                outside.prover,
            )? {
                Ok(place) => arrivals.push(Arrival { goal, place, inner: Some(token) }),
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
