//! A strategy's tables, with its names resolved by one prover.

use super::{
    Cause, GoalId, Mismatch,
    arena::Arena,
    store::Place,
    tables::{BoxIx, Invalid, Tables, TacticIx, Target, WireIx},
    type_test::Tests,
};
use crate::{
    Strategy,
    prover::{Prover, ProverError, Subject},
};
use std::{ops::Deref, rc::Rc};

pub(super) struct Program<P: Prover> {
    tables: Rc<Tables>,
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

    /// Where among `wires` a goal can lie, or why nowhere.
    pub(super) fn fit(
        &mut self,
        wires: impl Fn(&Tables) -> &[WireIx],
        goal: GoalId,
        at: Subject<'_, P>,
        prover: &mut P,
    ) -> Result<Result<Place, Cause>, ProverError> {
        self.tests.turn_to(prover.independent().then_some(goal));
        let (tables, wires) = (&*self.tables, wires(&self.tables));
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
        Ok(match (first, refusal) {
            (Some(wire), _) if all.is_empty() => Ok(Place::Wire(wire)),
            (Some(_), _) => Ok(Place::Undecided(Rc::new(all))),
            (None, Some(message)) => Err(Cause::Refused(message)),
            (None, None) => {
                let mut mismatches = Vec::new();
                for &wire in wires {
                    let test = tables.wires[wire].test;
                    let part = self.tests.false_part(test, prover, at)?.unwrap_or(test);
                    let (goal_type, false_part) =
                        (tables.wires[wire].text.clone(), self.tests.text(part).clone());
                    mismatches.push(Mismatch {
                        wire: tables.wire_ref(wire),
                        goal_type,
                        false_part,
                    });
                }
                Err(Cause::Misfit { subgoal: goal, wires: mismatches })
            }
        })
    }

    /// [`Program::fit`] for one given wire.
    pub(super) fn fit_wire(
        &mut self,
        wire: WireIx,
        goal: GoalId,
        at: Subject<'_, P>,
        prover: &mut P,
    ) -> Result<Result<Place, Cause>, ProverError> {
        self.fit(|program| std::slice::from_ref(&program.wires[wire].this), goal, at, prover)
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
