//! The edit that gives a subgoal which fitted no wire somewhere to go.

use crate::document::{Edit, GraphEdit, Socket};
use proofwire_core::{NodeKind, Strategy, TypeExpr, TypeText};
use proofwire_runner::{Explanation, FailureKind};

/// What the button says, and its edit.
pub(super) fn for_misfit(
    strategy: &Strategy,
    failure: &Explanation,
) -> Option<(&'static str, Edit)> {
    let FailureKind::Misfit { wires, .. } = &failure.kind else { return None };
    let graph = strategy.graph(&failure.graph)?;
    let node = failure.box_id.as_ref().and_then(|id| graph.boxes.get_key_value(id));
    if let Some((id, _)) = node.filter(|(_, it)| !matches!(it.kind, NodeKind::Nested(_))) {
        // Taking only what no other wire takes leaves the rest of the strategy as it was.
        let mut others = Vec::new();
        for other in
            wires.iter().filter_map(|it| strategy.parse_type(&it.goal_type).ok()).map(negation)
        {
            if !others.contains(&other) {
                others.push(other);
            }
        }
        let goal_type = TypeExpr::And(others).text(strategy.reading);
        let (from, to) = (Socket::Box(id.clone(), None), Socket::Open(None, None));
        let edit = Edit::Graph(failure.graph.clone(), GraphEdit::AddWire { from, to, goal_type });
        return Some(("Add a wire for this subgoal", edit));
    }
    // A port of a graph tactic, and an input, have one wire each.
    let refusal = wires.first()?;
    let wire = strategy.graph(&refusal.wire.graph)?.wires.get(refusal.wire.index)?;
    let text = match (
        strategy.parse_type(&wire.goal_type).ok()?,
        strategy.parse_type(&refusal.false_part).ok()?,
    ) {
        _ if wire.goal_type != refusal.goal_type => return None,
        (whole, part) if whole == part => TypeText::default(),
        (whole, part) => TypeExpr::Or(vec![whole, negation(part)]).text(strategy.reading),
    };
    let edit = GraphEdit::SetType { wire: refusal.wire.index, text, definitions: Vec::new() };
    Some(("Widen the wire for this goal", Edit::Graph(refusal.wire.graph.clone(), edit)))
}

fn negation(goal_type: TypeExpr) -> TypeExpr {
    match goal_type {
        TypeExpr::Not(inner) => *inner,
        other => TypeExpr::Not(Box::new(other)),
    }
}
