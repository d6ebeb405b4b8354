//! Where goals went and what that cost, over one run or many.

use crate::{Step, StepKind, Trace};
use proofwire_core::{
    BoxId, GraphRef,
    eval::{Event, Machine, Move, WireRef},
    prover::Prover,
};
use rustc_hash::FxHashMap;
use std::time::Duration;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Profile {
    wires: FxHashMap<WireRef, u64>,
    boxes: FxHashMap<(GraphRef, BoxId), BoxCost>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BoxCost {
    /// In the tactic, and in testing the types of its subgoals. A graph tactic's boxes have their own.
    pub time: Duration,
    /// Steps that had no successor.
    pub failures: u64,
}

impl Profile {
    /// How many goals were put on a wire. One that fits several counts for the first as well.
    pub fn traffic(&self, wire: &WireRef) -> u64 {
        self.wires.get(wire).copied().unwrap_or(0)
    }

    pub fn cost(&self, graph: &GraphRef, box_id: &BoxId) -> BoxCost {
        self.boxes.get(&(graph.clone(), box_id.clone())).copied().unwrap_or_default()
    }

    pub fn most_traffic(&self) -> u64 {
        self.wires.values().copied().max().unwrap_or(0)
    }

    pub fn costs(&self) -> impl Iterator<Item = (&GraphRef, &BoxId, BoxCost)> {
        self.boxes.iter().map(|((graph, id), cost)| (graph, id, *cost))
    }

    pub fn add(&mut self, other: &Self) {
        for (wire, traffic) in &other.wires {
            *self.wires.entry(wire.clone()).or_default() += traffic;
        }
        for (at, cost) in &other.boxes {
            self.charge(Some(at.clone()), cost.time, cost.failures);
        }
    }

    /// `step` is one of the trace's.
    pub fn add_step(&mut self, trace: &Trace, step: &Step) {
        let graph = |scope: usize| trace.scopes()[scope].graph.clone();
        if step.kind != StepKind::Moved(Move::Route) || step.taken != step.placed {
            for place in step.placed.iter().map(|it| it.place) {
                let wire = WireRef { graph: graph(place.scope), index: place.wire };
                *self.wires.entry(wire).or_default() += 1;
            }
        }
        let at = step.through.as_ref().map(|(scope, id)| (graph(*scope), id.clone()));
        self.charge(at, step.time, matches!(step.kind, StepKind::Failed(_)).into());
    }

    pub(crate) fn add_event<P: Prover>(
        &mut self,
        machine: &Machine<P>,
        event: &Event,
        time: Duration,
    ) {
        match event {
            Event::Reached(state) => {
                let moved = machine.transition(*state);
                let stays = moved.kind == Move::Route && moved.taken == moved.placed;
                if !stays && moved.kind != Move::Round {
                    for placement in moved.placed {
                        *self.wires.entry(placement.wire).or_default() += 1;
                    }
                }
                self.charge(moved.through, time, 0);
            }
            Event::Discarded(failure) | Event::Failed(failure) => {
                let at = failure.box_id.clone().map(|id| (failure.graph.clone(), id));
                self.charge(at, time, matches!(event, Event::Failed(_)).into());
            }
            _ => {}
        }
    }

    fn charge(&mut self, at: Option<(GraphRef, BoxId)>, time: Duration, failures: u64) {
        if let Some(at) = at {
            let cost = self.boxes.entry(at).or_default();
            (cost.time, cost.failures) = (cost.time.saturating_add(time), cost.failures + failures);
        }
    }
}
