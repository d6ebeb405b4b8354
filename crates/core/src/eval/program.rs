//! A strategy's tables, with its names resolved by one prover.

use super::{
    Cause, GoalId, Mismatch,
    arena::Arena,
    expand::Arrival,
    routes::{Arriving, Routing},
    store::Place,
    tables::{BoxIx, Invalid, Outlet, Tables, TacticIx, Target, WireIx},
    type_test::{TestId, Tests},
};
use crate::{
    Strategy,
    prover::{Prover, ProverError, Subject},
};
use std::{ops::Deref, rc::Rc};

pub(super) struct Program<P: Prover> {
    pub(super) tables: Rc<Tables>,
    /// A tactic that the prover lacks has its explanation.
    pub(super) resolved: Arena<TacticIx, Result<P::Tactic, String>>,
    pub(super) tests: Tests<P>,
    /// How many steps have failed at each box.
    pub(super) failures: Arena<BoxIx, u32>,
}

impl<P: Prover> Deref for Program<P> {
    type Target = Tables;

    fn deref(&self) -> &Tables {
        &self.tables
    }
}

impl<P: Prover> Program<P> {
    pub(super) fn compile(strategy: &Strategy, prover: &mut P) -> Result<Self, Invalid> {
        let tables = Tables::of(strategy)?;
        Ok(Self {
            resolved: tables.tactics.iter().map(|(name, args)| prover.tactic(name, args)).collect(),
            tests: Tests::new(Rc::clone(&tables.tests), prover),
            failures: tables.boxes.iter().map(|_| 0).collect(),
            tables,
        })
    }

    /// Where among an outlet's wires a goal can lie, or why nowhere.
    pub(super) fn fit(
        &mut self,
        outlet: Outlet,
        arriving: Arriving,
        routing: &mut Routing,
        at: Subject<'_, P>,
        prover: &mut P,
    ) -> Result<Result<Arrival, Cause>, ProverError> {
        if !outlet.is_plain {
            return self.fit_by_matching(outlet, arriving, routing, at, prover);
        }
        let Arriving { goal, scope, .. } = arriving;
        if let Some(wire) = outlet.sole_any {
            return Ok(Ok(Arrival::new(goal, Place::Wire(wire), scope)));
        }
        self.tests.turn_to(prover.independent().then_some(goal));
        let (tables, wires) = (&*self.tables, self.tables.wires_of(outlet));
        let (mut first, mut all, mut refusal) = (None, Vec::new(), None);
        for &wire in wires {
            match (self.tests.false_part(tables.wires[wire].test, prover, at), first) {
                (Ok(None), None) => first = Some(wire),
                (Ok(None), Some(first)) if all.is_empty() => all = vec![first, wire],
                (Ok(None), Some(_)) => all.push(wire),
                (Ok(Some(_)), _) => {}
                (Err(ProverError::Refused(message)), _) => refusal = refusal.or(Some(message)),
                (Err(error), _) => return Err(error),
            }
        }
        let place = match (first, refusal) {
            (Some(wire), _) if all.is_empty() => Place::Wire(wire),
            (Some(_), _) => Place::Undecided(Rc::new(all)),
            (None, Some(message)) => return Ok(Err(Cause::Refused(message))),
            (None, None) => return self.misfit(outlet, goal, at, prover).map(Err),
        };
        Ok(Ok(Arrival::new(goal, place, scope)))
    }

    #[cold]
    fn misfit(
        &mut self,
        outlet: Outlet,
        goal: GoalId,
        at: Subject<'_, P>,
        prover: &mut P,
    ) -> Result<Cause, ProverError> {
        let mut wires = Vec::new();
        for &wire in self.tables.wires_of(outlet) {
            let test = self.tables.wires[wire].test;
            let part = self.tests.false_part(test, prover, at)?.unwrap_or(test);
            wires.push(self.mismatch(wire, part));
        }
        Ok(Cause::Misfit { subgoal: goal, wires })
    }

    pub(super) fn mismatch(&self, wire: WireIx, false_part: TestId) -> Mismatch {
        Mismatch {
            wire: self.wire_ref(wire),
            goal_type: self.wires[wire].text.clone(),
            false_part: self.tests.text(false_part).clone(),
        }
    }

    /// The box that a goal in this place goes into next.
    pub(super) fn box_ahead(&self, place: &Place) -> Option<BoxIx> {
        match (place, self.wires[place.wire()].target) {
            (Place::Inside(inside), _) => inside.calls.first().map(|(index, _)| *index),
            (_, Target::Box { index, .. }) => Some(index),
            (_, Target::Output(_)) => None,
        }
    }
}
