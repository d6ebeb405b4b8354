//! Keeping a graph tactic's boundary the same in all of its graphs and on all of its boxes.
//!
//! Here `Side::Top` means the inputs and `Side::Bottom` the outputs. An edit leaves the numbers of
//! open ends as they were and marks new ones [`FRESH`]; [`settle`] then carries the change through.

use super::{
    edit::Workpiece,
    wiring::{cut, end_mut, end_of},
};
use proofwire_core::{
    End, Graph, GraphRef, Node, NodeKind, Point, Strategy, TacticName, TypeText, Wire,
};
use proofwire_diagram::Side;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

pub(super) const FRESH: End = End::Boundary(usize::MAX);

/// From the old numbers of one side to the new. A port that is not in it has gone.
type Renumbering = FxHashMap<usize, usize>;

fn open_wires(graph: &Graph, side: Side) -> Vec<usize> {
    if side == Side::Top { graph.inputs() } else { graph.outputs() }
}

pub(super) fn arity(graph: &Graph) -> [usize; 2] {
    Side::BOTH.map(|side| open_wires(graph, side).len())
}

/// Fresh ends are no ports yet, which matters in a graph tactic that uses itself.
pub(super) fn port_count(graph: &Graph, side: Side) -> usize {
    graph.wires.iter().filter_map(|wire| position(end_of(wire, side))).count()
}

/// The goal types of the inputs and of the outputs.
pub(super) fn signature(graph: &Graph) -> [Vec<TypeText>; 2] {
    Side::BOTH.map(|side| {
        open_wires(graph, side)
            .into_iter()
            .map(|wire| graph.wires[wire].goal_type.clone())
            .collect()
    })
}

/// Numbers a graph's open ends from 0, in their order.
pub(super) fn number(graph: &mut Graph) -> [Renumbering; 2] {
    Side::BOTH.map(|side| {
        let numbered = open_wires(graph, side).into_iter().enumerate();
        let old = numbered.map(|(new, wire)| {
            (std::mem::replace(end_mut(&mut graph.wires[wire], side), End::Boundary(new)), new)
        });
        old.filter_map(|(end, new)| Some((position(&end)?, new))).collect()
    })
}

/// `None` for a fresh end, and for one on a box.
fn position(end: &End) -> Option<usize> {
    match end {
        End::Boundary(position) if *end != FRESH => Some(*position),
        _ => None,
    }
}

fn has_fresh_end(graph: &Graph) -> bool {
    graph.wires.iter().any(|wire| wire.from == FRESH || wire.to == FRESH)
}

fn unsettled(strategy: &Strategy) -> Vec<GraphRef> {
    strategy.graphs().filter(|(_, graph)| has_fresh_end(graph)).map(|(at, _)| at).collect()
}

pub(super) fn settle(
    strategy: &mut Strategy,
    at: &GraphRef,
    arity_before: [usize; 2],
    remarks: &mut Vec<String>,
) {
    if strategy.graph(at).is_some_and(|graph| has_fresh_end(graph) || arity(graph) != arity_before)
    {
        spread(strategy, at, remarks);
    }
    // Wires whose ports have gone are now open ends of their own graphs. Those only gain ports, so this ends.
    for at in unsettled(strategy) {
        remarks.push(format!("In {at}, a wire whose port has gone is now an open end"));
        spread(strategy, &at, &mut Vec::new());
    }
}

fn spread(strategy: &mut Strategy, at: &GraphRef, remarks: &mut Vec<String>) {
    let Some(graph) = strategy.graph_mut(at) else { return };
    let (renumberings, wanted) = (number(graph), signature(graph));
    let graphs = &mut strategy.tactics[&at.tactic].graphs;
    for (_, other) in graphs.iter_mut().enumerate().filter(|(index, _)| *index != at.alternative) {
        let other = std::sync::Arc::make_mut(other);
        for side in Side::BOTH {
            renumber_graph(other, side, &renumberings[side as usize]);
        }
        conform(other, &wanted);
    }
    if graphs.len() > 1 {
        remarks.push(format!("The other graphs of {} have the same change of ports", at.tactic));
    }
    for side in Side::BOTH {
        renumber_uses(strategy, &at.tactic, side, &renumberings[side as usize]);
    }
    let has_gained = Side::BOTH
        .iter()
        .any(|side| wanted[*side as usize].len() > renumberings[*side as usize].len());
    if has_gained && strategy.uses(&at.tactic) > 0 {
        remarks.push(format!("Each box of {} has a new port to wire", at.tactic));
    }
}

fn renumber_graph(graph: &mut Graph, side: Side, renumbering: &Renumbering) {
    graph.wires.retain_mut(|wire| {
        let Some(old) = position(end_of(wire, side)) else { return true };
        renumbering.get(&old).map(|new| *end_mut(wire, side) = End::Boundary(*new)).is_some()
    });
}

fn renumber_uses(
    strategy: &mut Strategy,
    name: &TacticName,
    side: Side,
    renumbering: &Renumbering,
) {
    let users: Vec<_> = strategy
        .graphs()
        .filter(|(_, graph)| graph.callees().any(|each| each == name))
        .map(|(at, _)| at)
        .collect();
    let kind = NodeKind::Nested(name.clone());
    for at in users {
        let Some(Graph { boxes, wires, .. }) = strategy.graph_mut(&at) else { continue };
        for end in wires.iter_mut().map(|wire| end_mut(wire, side.opposite())) {
            if let End::Port(id, old) = end
                && boxes.get(id).is_some_and(|node| node.kind == kind)
            {
                *end = renumbering.get(old).map_or(FRESH, |new| End::Port(id.clone(), *new));
            }
        }
    }
}

/// Gives a graph the ports that it lacks, in a way that adds no result: a goal on a new input
/// stops at an identity box, and none fits a new output.
fn conform(graph: &mut Graph, wanted: &[Vec<TypeText>; 2]) {
    for side in Side::BOTH {
        let present: BTreeSet<_> =
            graph.wires.iter().filter_map(|wire| position(end_of(wire, side))).collect();
        for (port, goal_type) in
            wanted[side as usize].iter().enumerate().filter(|(port, _)| !present.contains(port))
        {
            let wire = match side {
                Side::Top => Wire::new(End::Boundary(port), new_dot(graph), goal_type.clone()),
                Side::Bottom => Wire::new(any_source(graph), End::Boundary(port), "not(any)"),
            };
            graph.wires.push(wire);
        }
    }
}

fn new_dot(graph: &mut Graph) -> End {
    let places = || graph.boxes.values().filter_map(|node| node.at);
    let beside =
        places().map(|at| at.x).reduce(f64::max).zip(places().map(|at| at.y).reduce(f64::min));
    let at = beside.map_or(Point::default(), |(x, y)| Point { x: x + 180.0, y });
    End::Box(graph.add_box("identity", Node::new(NodeKind::Identity, Some(at))))
}

/// A box that can take one more output.
fn any_source(graph: &mut Graph) -> End {
    if let Some((id, _)) =
        graph.boxes.iter().rfind(|(_, node)| !matches!(node.kind, NodeKind::Nested(_)))
    {
        return End::Box(id.clone());
    }
    let dot = new_dot(graph);
    if let Some(input) = graph.inputs().first() {
        cut(graph, *input, dot.clone());
    }
    dot
}

/// Adds a last port on one side of every graph of a graph tactic.
pub(super) fn add_port(strategy: &mut Strategy, name: &TacticName, side: Side) {
    for graph in strategy.tactics.get_mut(name).into_iter().flat_map(|tactic| &mut tactic.graphs) {
        let mut wanted = signature(graph);
        wanted[side as usize].push(TypeText::default());
        conform(std::sync::Arc::make_mut(graph), &wanted);
    }
}

/// Moves a port to another place. Its wires, inside and out, go with it, so nothing changes its meaning.
pub(super) fn move_port(
    strategy: &mut Strategy,
    name: &TacticName,
    side: Side,
    from: usize,
    to: usize,
) {
    let Some(tactic) = strategy.tactics.get_mut(name) else { return };
    let count = tactic.graphs.iter().map(|graph| open_wires(graph, side).len()).max().unwrap_or(0);
    let mut order: Vec<_> = (0..count).filter(|port| *port != from).collect();
    order.insert(to.min(order.len()), from);
    let renumbering: Renumbering = order.into_iter().zip(0..).collect();
    let is_known = |graph: &Graph| {
        graph
            .wires
            .iter()
            .filter_map(|wire| position(end_of(wire, side)))
            .all(|port| renumbering.contains_key(&port))
    };
    // A hand-written file may number its ports with gaps, and reordering must not cost it a wire.
    if tactic.graphs.iter().all(|graph| is_known(graph)) {
        tactic
            .graphs
            .iter_mut()
            .for_each(|graph| renumber_graph(std::sync::Arc::make_mut(graph), side, &renumbering));
        renumber_uses(strategy, name, side, &renumbering);
        unsettled(strategy).iter().for_each(|at| spread(strategy, at, &mut Vec::new()));
    }
}

pub(super) fn place_open_end(work: &mut Workpiece, wire: usize, side: Side, place: usize) {
    if let Some(from) = work
        .graph()
        .wires
        .get(wire)
        .and_then(|wire| position(end_of(wire, side)))
        .filter(|from| *from != place)
    {
        move_port(work.strategy, &work.at.tactic, side, from, place);
    }
}
