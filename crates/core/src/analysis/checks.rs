//! Dead wires, unreachable boxes, gaps and overlaps.

use super::{
    flow::{Flows, GraphFlow},
    sets::{Sets, TooComplex, both, either, without},
    wording::{cases, compact},
};
use crate::{
    Code, Dot, Finding, Fix, GoalType, Graph, GraphRef, NodeKind, Site, Strategy, TypeText, When,
    variables::Effects,
};
use biodivine_lib_bdd::Bdd;
use std::cell::RefCell;

/// An output is compared with at most this many earlier ones that it may share goals with.
const MAX_RIVALS: usize = 16;

struct Checker<'a> {
    sets: &'a Sets,
    effects: &'a RefCell<Effects>,
    at: GraphRef,
    graph: &'a Graph,
    flow: &'a GraphFlow,
}

pub(super) fn all(
    strategy: &Strategy,
    sets: &Sets,
    flows: &Flows,
) -> Result<Vec<Finding>, TooComplex> {
    let (mut findings, effects) = (Vec::new(), &RefCell::new(Effects::new(strategy)));
    for (at, graph) in strategy.graphs() {
        let Some(flow) = flows.of(&at) else { continue };
        let checker = Checker { sets, effects, at, graph, flow };
        findings.extend((0..graph.wires.len()).filter_map(|wire| checker.dead_wire(wire)));
        // Where no goal comes to a graph at all, the fault is in its caller.
        for node in (0..graph.boxes.len())
            .filter(|node| flow.is_entered() && !flow.inputs[*node].is_empty())
        {
            checker.check_box(node, &mut findings)?;
        }
    }
    Ok(findings)
}

impl Checker<'_> {
    fn text(&self, wire: usize) -> &TypeText {
        &self.graph.wires[wire].goal_type
    }

    fn is_literal(&self, wire: usize) -> bool {
        self.effects.borrow_mut().is_literal(self.text(wire))
    }

    fn dead_wire(&self, index: usize) -> Option<Finding> {
        let (wire, text) = (&self.graph.wires[index], self.text(index));
        let message = match (
            self.sets.of(text).is_false(),
            self.flow.on_wire[index].is_empty() && !self.flow.offered[index].is_empty(),
        ) {
            (true, _) => format!("no goal can have the type `{text}`"),
            (_, true) if wire.when != When::Ordinary => {
                format!("no goal of the type `{text}` is left for this `{}` wire", wire.when)
            }
            (_, true) => {
                format!("none of the goals that come to this wire can have the type `{text}`")
            }
            _ => return None,
        };
        // Removing a wire from a port would only trade this warning for an error.
        let is_removable =
            [&wire.from, &wire.to].iter().all(|end| !matches!(end, crate::End::Port(..)));
        Some(
            Finding::warning(Code::DeadWire, Site::Wire(self.at.clone(), index), message)
                .fixed_by(is_removable.then_some(Fix::RemoveWire(index))),
        )
    }

    fn check_box(&self, node: usize, findings: &mut Vec<Finding>) -> Result<(), TooComplex> {
        let Some((id, kind)) = self.graph.boxes.get_index(node).map(|(id, node)| (id, &node.kind))
        else {
            return Ok(());
        };
        let warning =
            |code, message| Finding::warning(code, Site::Box(self.at.clone(), id.clone()), message);
        let (arriving, outputs) = (self.flow.arriving(node, self.sets)?, &self.flow.outputs[node]);
        let leaving = match kind {
            _ if arriving.is_false() => {
                // In a graph that has no input yet, that is what is missing.
                let fix = if self.flow.has_inputs() {
                    Fix::RemoveBox(id.clone())
                } else {
                    Fix::AddInput(id.clone())
                };
                findings.push(
                    warning(Code::Unreachable, "no goal can reach this box".into()).fixed_by(fix),
                );
                return Ok(());
            }
            NodeKind::Nested(_) => return Ok(()),
            // Its wires are rules, of which the order decides.
            NodeKind::Identity if self.graph.boxes[node].dot != Dot::Plain => return Ok(()),
            NodeKind::Identity => arriving.clone(),
            NodeKind::Atomic { .. } => self.sets.everything(),
        };
        let mut covered = self.sets.nothing();
        for when in When::ALL {
            // Each kind of wire has only the goals that those before it have left.
            let offered = match (when, kind) {
                (When::Failed, NodeKind::Atomic { .. }) => arriving.clone(),
                _ => without(&leaving, &covered)?,
            };
            let rivals: Vec<_> =
                outputs.iter().copied().filter(|it| self.graph.wires[*it].when == *when).collect();
            let mut taken = self.sets.nothing();
            for (number, wire) in rivals.iter().enumerate() {
                let own = both(self.sets.of(self.text(*wire)), &offered)?;
                if !both(&own, &taken)?.is_false() {
                    findings.extend(
                        self.overlap(*wire, &rivals[..number], &offered)?
                            .map(|(message, fix)| warning(Code::Overlap, message).fixed_by(fix)),
                    );
                }
                taken = either(&taken, &own)?;
            }
            covered = either(&covered, &taken)?;
        }
        let dropped = without(&leaving, &covered)?;
        if *kind == NodeKind::Identity && !dropped.is_false() {
            let example = cases(self.sets, &dropped)
                .and_then(|cases| Some(cases.first()?.goal_type(self.sets)));
            let message = match example {
                _ if covered.is_false() => "no goal that reaches this identity box fits an output, so all of them fail here".into(),
                Some(example) => format!("some goals that reach this identity box fit none of its outputs, so they fail here: for example, any that is `{example}`"),
                None => "some goals that can reach this identity box fit none of its outputs".into(),
            };
            findings.push(
                warning(Code::Gap, message)
                    .fixed_by(self.none_of(outputs).map(|rest| Fix::AddOutput(id.clone(), rest))),
            );
        }
        Ok(())
    }

    /// The type of the goals that fit none of these wires.
    fn none_of(&self, wires: &[usize]) -> Option<TypeText> {
        if !wires.iter().all(|wire| self.is_literal(*wire)) {
            let parts: Vec<_> =
                wires.iter().map(|wire| format!("not({})", self.text(*wire))).collect();
            return Some(parts.join("; ").into());
        }
        let negated = |parsed| {
            if let GoalType::Not(inner) = parsed { *inner } else { GoalType::Not(Box::new(parsed)) }
        };
        let parts = wires
            .iter()
            .map(|wire| self.text(*wire).parse().ok().map(negated))
            .collect::<Option<_>>()?;
        Some(compact(GoalType::And(parts), &self.sets.vocabulary).into())
    }

    fn overlap(
        &self,
        later: usize,
        earlier: &[usize],
        leaving: &Bdd,
    ) -> Result<Option<(String, Option<Fix>)>, TooComplex> {
        let (ours, mut rivals) = (self.sets.of(self.text(later)), 0);
        for first in earlier.iter().copied() {
            let theirs = self.sets.of(self.text(first));
            if both(&both(ours, theirs)?, leaving)?.is_false() {
                continue;
            }
            if self.certainly_share(ours, theirs, leaving)? {
                // The wider wire gives way. Of equals, one can only go.
                let is_within =
                    |narrow, wide| Ok(without(&both(narrow, leaving)?, wide)?.is_false());
                let (narrowed, kept) =
                    if is_within(ours, theirs)? { (first, later) } else { (later, first) };
                let are_equal = is_within(ours, theirs)? && is_within(theirs, ours)?;
                let are_literal = self.is_literal(first) && self.is_literal(later);
                let is_twin = self.graph.wires[first].to == self.graph.wires[later].to
                    && (are_literal || self.text(first) == self.text(later));
                let fix = match self.none_of(&[kept]) {
                    _ if are_equal => is_twin.then_some(Fix::RemoveWire(later)),
                    // The rival is asked first, with the variables that the goal came with.
                    rest if !are_literal => rest.map(|rest| {
                        Fix::SetType(
                            narrowed,
                            self.effects.borrow_mut().in_turn(&rest, self.text(narrowed)),
                        )
                    }),
                    rest => rest.map(|rest| Fix::SetType(narrowed, self.text(narrowed).and(&rest))),
                };
                return Ok(Some((
                    format!(
                        "the outputs `{}` and `{}` share goals, each of which makes the search branch",
                        self.text(first),
                        self.text(later)
                    ),
                    fix,
                )));
            }
            rivals += 1;
            if rivals == MAX_RIVALS {
                break;
            }
        }
        Ok(None)
    }

    /// Two unrelated atoms may or may not hold together, so that is no certainty. It is certain
    /// when one case of a type lies within the other, or when both cases ask only for a symbol.
    fn certainly_share(
        &self,
        first: &Bdd,
        second: &Bdd,
        leaving: &Bdd,
    ) -> Result<bool, TooComplex> {
        let split = |set: &Bdd| {
            cases(self.sets, set).map_or_else(
                || vec![set.clone()],
                |cases| cases.into_iter().map(|case| case.set).collect(),
            )
        };
        let is_symbolic = |set: &Bdd| {
            set.support_set().iter().all(|variable| variable.to_index() < self.sets.symbol_bits)
        };
        let mut symbolic = leaving.clone();
        for (own, other) in [(first, second), (second, first)] {
            let mut own_symbolic = self.sets.nothing();
            for case in split(own) {
                let present = both(&case, leaving)?;
                if !present.is_false() && without(&present, other)?.is_false() {
                    return Ok(true);
                }
                if is_symbolic(&case) {
                    own_symbolic = either(&own_symbolic, &case)?;
                }
            }
            symbolic = both(&symbolic, &own_symbolic)?;
        }
        Ok(!symbolic.is_false())
    }
}
