//! The ways to put a goal on wires that bind, use variables, count subgoals or say `otherwise`.
//!
//! A route is a wire with one of its matches. Only the first is looked for when the goal is made.
//! Those found later are kept, since many states may hold the goal.

use super::{
    Cause, GoalId,
    arena::{Arena, id_type},
    expand::Arrival,
    matching::{Asker, Bindings, Matches},
    program::Program,
    scope::{ScopeId, Scopes},
    store::Place,
    tables::{Outlet, WireIx},
    type_test::TestId,
};
use crate::{
    When,
    prover::{Prover, ProverError, Subject},
    variables::Value,
};
use rustc_hash::FxHashSet;

id_type!(pub(super) RoutesId);

/// A goal that needs a wire.
#[derive(Clone, Copy)]
pub(super) struct Arriving {
    pub(super) goal: GoalId,
    pub(super) scope: Option<ScopeId>,
    /// Which subgoal of its step it is, from 1; `None` if it was put on a wire.
    pub(super) position: Option<u32>,
}

impl Arriving {
    /// A goal that is handed on as it is.
    #[inline]
    pub(super) fn alone(goal: GoalId, scope: Option<ScopeId>) -> Self {
        Self { goal, scope, position: Some(1) }
    }
}

type Route = (WireIx, Option<ScopeId>);

/// The variables of goals, and the searches for their routes.
#[derive(Default)]
pub(super) struct Routing {
    pub(super) scopes: Scopes,
    routes: Arena<RoutesId, Routes>,
}

impl Routing {
    pub(super) fn forget_routes(&mut self) {
        self.routes = Arena::default();
    }
}

struct Routes {
    outlet: Outlet,
    arriving: Arriving,
    found: Vec<Route>,
    /// How many wires have been begun or passed over.
    begun: usize,
    current: Option<(WireIx, Matches)>,
    /// The values that the current wire's matches have given.
    seen: FxHashSet<Vec<Option<Value>>>,
    /// Why the first wire that could not be asked could not.
    mistake: Option<Cause>,
    /// Until a route is found, the wires that have none, each with the part that is false.
    misses: Vec<(WireIx, TestId)>,
}

impl Routes {
    fn new(outlet: Outlet, arriving: Arriving) -> Self {
        let (found, seen, misses) = Default::default();
        Self { outlet, arriving, found, begun: 0, current: None, seen, mistake: None, misses }
    }

    fn is_complete(&self) -> bool {
        self.current.is_none() && self.begun == self.outlet.len as usize
    }
}

impl<P: Prover> Program<P> {
    #[inline(never)]
    pub(super) fn fit_by_matching(
        &mut self,
        outlet: Outlet,
        arriving: Arriving,
        routing: &mut Routing,
        at: Subject<'_, P>,
        prover: &mut P,
    ) -> Result<Result<Arrival, Cause>, ProverError> {
        let goal = arriving.goal;
        let mut routes = Routes::new(outlet, arriving);
        self.tests.turn_to(prover.independent().then_some(goal));
        // Wires that bind nothing are all asked now, which mostly spares the goal a move to settle.
        while !routes.is_complete() && (routes.found.is_empty() || self.next_is_test(&routes)) {
            self.advance(&mut routes, &mut routing.scopes, at, prover)?;
        }
        let Some(&(wire, scope)) = routes.found.first() else {
            let misses = routes.misses.iter().map(|(wire, part)| self.mismatch(*wire, *part));
            let misfit = || Cause::Misfit { subgoal: goal, wires: misses.collect() };
            return Ok(Err(routes.mistake.unwrap_or_else(misfit)));
        };
        let place = match routes.is_complete() && routes.found.len() == 1 {
            true => Place::Wire(wire),
            false => Place::Matching(wire, routing.routes.push(routes)),
        };
        Ok(Ok(Arrival::new(goal, place, scope)))
    }

    /// At least `count` routes, if there are so many, and whether those are all.
    pub(super) fn routes_up_to<'r>(
        &mut self,
        count: usize,
        id: RoutesId,
        routing: &'r mut Routing,
        at: Subject<'_, P>,
        prover: &mut P,
    ) -> Result<(&'r [Route], bool), ProverError> {
        let routes = &mut routing.routes[id];
        self.tests.turn_to(prover.independent().then_some(routes.arriving.goal));
        while !routes.is_complete() && routes.found.len() < count {
            self.advance(routes, &mut routing.scopes, at, prover)?;
        }
        Ok((&routes.found, routes.is_complete()))
    }

    /// The first `count` routes, searched for anew so that the run's own search stays as it is.
    pub(super) fn routes_afresh(
        &mut self,
        count: usize,
        id: RoutesId,
        routing: &mut Routing,
        at: Subject<'_, P>,
        prover: &mut P,
    ) -> Result<Vec<Route>, ProverError> {
        let Routes { outlet, arriving, .. } = routing.routes[id];
        let id = routing.routes.push(Routes::new(outlet, arriving));
        let (found, _) = self.routes_up_to(count, id, routing, at, prover)?;
        Ok(found.iter().take(count).copied().collect())
    }

    fn next_is_test(&self, routes: &Routes) -> bool {
        routes.current.is_none()
            && self.wires[self.wires_of(routes.outlet)[routes.begun]].wanted.is_empty()
    }

    /// Asks for one more match. The routes must not be complete.
    fn advance(
        &mut self,
        routes: &mut Routes,
        scopes: &mut Scopes,
        at: Subject<'_, P>,
        prover: &mut P,
    ) -> Result<(), ProverError> {
        let Arriving { goal, scope, position } = routes.arriving;
        let (tables, wires) = (&*self.tables, self.tables.wires_of(routes.outlet));
        let (wire, mut matches) = routes.current.take().unwrap_or_else(|| {
            let wire = wires[routes.begun];
            routes.begun += 1;
            routes.seen.clear();
            let given =
                Bindings { environment: scopes.environment(scope).clone(), matched: Vec::new() };
            (wire, Matches::new(tables.wires[wire].plan, given))
        });
        let compiled = &tables.wires[wire];
        let mut asker = Asker { tests: &mut self.tests, prover, at, position, false_part: None };
        let is_decided = match matches.next(&mut asker) {
            Ok(None) => {
                routes.misses.push((wire, asker.false_part.unwrap_or(compiled.test)));
                false
            }
            Ok(Some(_)) if compiled.wanted.is_empty() => {
                routes.found.push((wire, scope));
                true
            }
            Ok(Some(bindings)) => {
                let values =
                    compiled.wanted.iter().map(|it| bindings.environment.get(it.as_str()).cloned());
                if routes.seen.insert(values.collect()) {
                    routes.found.push((wire, Some(scopes.bind(scope, bindings, goal, wire))));
                }
                routes.current = (!matches.is_over()).then_some((wire, matches));
                true
            }
            Err(snag) => {
                let cause = snag.into_cause()?;
                routes.mistake.get_or_insert(cause);
                true
            }
        };
        // `otherwise` is for a goal that is known to fit no ordinary wire.
        if is_decided && compiled.when == When::Ordinary {
            let ordinary = wires.partition_point(|it| tables.wires[*it].when == When::Ordinary);
            routes.outlet.len = ordinary as u32;
        }
        Ok(())
    }
}
