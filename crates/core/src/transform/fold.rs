//! Turning boxes into a graph tactic.

use super::{Extent, Relocation, TransformError, graph_at, relocation::Hop, unknown_box};
use crate::{
    BoxId, Choice, End, Graph, GraphRef, GraphTactic, Node, NodeKind, Strategy, TacticName, Wire,
};
use rustc_hash::FxHashSet;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Folded {
    /// The box that stands for the selection.
    pub box_id: BoxId,
    pub relocation: Relocation,
}

/// Moves `boxes` into a new graph tactic. Each wire that crosses the selection's edge becomes a port.
///
/// ```
/// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
/// # use sample::{paying};
/// use proofwire_core::transform::fold;
///
/// let mut strategy = paying();
/// let main = strategy.main_graph();
/// let folded = fold(&mut strategy, &main, &["pay".into()], "some_coins".into())?;
/// assert_eq!(folded.box_id.as_str(), "some_coins");
/// assert_eq!(strategy.tactics["some_coins"].arity(), (1, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn fold(
    strategy: &mut Strategy,
    at: &GraphRef,
    boxes: &[BoxId],
    name: TacticName,
) -> Result<Folded, TransformError> {
    let graph = graph_at(strategy, at)?;
    if let Some(id) = boxes.iter().find(|id| !graph.boxes.contains_key(*id)) {
        return Err(unknown_box(graph, at, id));
    }
    if strategy.tactics.contains_key(&name) {
        return Err(TransformError::NameTaken(name));
    }
    if name.as_str().trim().is_empty() {
        return Err(TransformError::Undefined("a graph tactic needs a name".into()));
    }
    let selected: FxHashSet<_> = boxes.iter().collect();
    let inside = |end: &End| end.box_id().is_some_and(|id| selected.contains(id));
    if !graph.wires.iter().any(|wire| inside(&wire.to) && !inside(&wire.from)) {
        let message =
            "no wire enters the selected boxes, so their graph tactic would have no input";
        return Err(TransformError::Undefined(message.into()));
    }

    let mut inner = Graph::default();
    let mut outer = Graph { wires: Vec::new(), ..graph.clone() };
    (inner.boxes, outer.boxes) = outer.boxes.into_iter().partition(|(id, _)| selected.contains(id));
    let centre = Extent::of(&inner).map(Extent::centre);
    let box_id = outer.add_box(name.as_str(), Node::new(NodeKind::Nested(name.clone()), centre));

    let mut relocation = Relocation::new(at, None);
    let within = |hop| [Hop::Box(box_id.clone()), Hop::Alternative(0), hop];
    for id in inner.boxes.keys() {
        relocation.add([Hop::Box(id.clone())], within(Hop::Box(id.clone())));
    }
    let (mut inputs, mut outputs) = (0, 0);
    for (index, wire) in graph.wires.iter().enumerate() {
        let (from_inside, to_inside) = (inside(&wire.from), inside(&wire.to));
        if from_inside && to_inside {
            relocation.add([Hop::Wire(index)], within(Hop::Wire(inner.wires.len())));
            inner.wires.push(wire.clone());
            continue;
        }
        relocation.add([Hop::Wire(index)], [Hop::Wire(outer.wires.len())]);
        let mut outer_wire = wire.clone();
        if to_inside {
            inner.wires.push(Wire::new(
                End::Boundary(inputs),
                wire.to.clone(),
                wire.goal_type.clone(),
            ));
            outer_wire.to = End::Port(box_id.clone(), inputs);
            inputs += 1;
        } else if from_inside {
            inner.wires.push(Wire::new(
                wire.from.clone(),
                End::Boundary(outputs),
                wire.goal_type.clone(),
            ));
            outer_wire.from = End::Port(box_id.clone(), outputs);
            outputs += 1;
        }
        outer.wires.push(outer_wire);
    }

    strategy.tactics[&at.tactic].graphs[at.alternative] = outer.into();
    strategy.tactics.insert(name, GraphTactic::new(Choice::Or, [inner]));
    Ok(Folded { box_id, relocation })
}
