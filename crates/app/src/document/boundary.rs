//! Keeping a graph tactic's ports the same in all of its graphs and on all of its boxes.
//!
//! Here `Side::Top` means the inputs and `Side::Bottom` the outputs. A port lasts while any wire is
//! on it, in one of the graphs or on one of the boxes. So a graph that loses an open end merely
//! skips that number, and no other wire changes. An edit marks new open ends as [`fresh`];
//! [`settle`] gives them the ports that their graph lacks, and only then new ones.

use super::{
    edit::Workpiece,
    wiring::{cut, end_mut, end_of},
};
use proofwire_core::{
    End, Graph, GraphRef, Node, NodeKind, Point, Strategy, TacticName, TypeText, Wire,
};
use proofwire_diagram::Side;
use rustc_hash::FxHashMap;
use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

const FIRST_FRESH: usize = usize::MAX / 2;
/// The type of an output that a graph has only because the others do.
const NO_GOAL: &str = "not(any)";

/// The ports on one side of a graph tactic, each with the types of the wires that are on it.
type Ports = BTreeMap<usize, Vec<TypeText>>;

/// An open end that has no port yet. Those of one edit get theirs in the order of their ranks.
pub(super) fn fresh(rank: usize) -> End {
    End::Boundary(FIRST_FRESH + rank)
}

/// `None` for a fresh end, and for one on a box.
fn port_of(end: &End) -> Option<usize> {
    match end {
        End::Boundary(port) if *port < FIRST_FRESH => Some(*port),
        _ => None,
    }
}

fn open_wires(graph: &Graph, side: Side) -> Vec<usize> {
    if side == Side::Top { graph.inputs() } else { graph.outputs() }
}

fn own_ports(graph: &Graph, side: Side) -> BTreeSet<usize> {
    graph.wires.iter().filter_map(|wire| port_of(end_of(wire, side))).collect()
}

/// The graph tactic and the port that an end of a wire is on: its own graph's, or a box's.
fn port_under<'a>(
    (own, graph): (&'a TacticName, &'a Graph),
    wire: &Wire,
    end: Side,
) -> Option<(&'a TacticName, Side, usize)> {
    let End::Port(id, port) = end_of(wire, end) else {
        return Some((own, end, port_of(end_of(wire, end))?));
    };
    let NodeKind::Nested(name) = &graph.boxes.get(id)?.kind else { return None };
    Some((name, end.opposite(), *port))
}

/// A stand-in keeps its port only while no graph lacks it.
fn all_ports(strategy: &Strategy) -> FxHashMap<(&TacticName, Side), Ports> {
    let mut all = FxHashMap::<_, Ports>::default();
    for (own, tactic) in &strategy.tactics {
        let [_, complete] = tactic.complete_ports();
        for graph in &tactic.graphs {
            for (wire, end) in graph.wires.iter().flat_map(|it| Side::BOTH.map(|end| (it, end))) {
                let Some((name, side, port)) = port_under((own, graph), wire, end) else {
                    continue;
                };
                let is_stand_in = matches!((&wire.from, &wire.to), (End::Box(_), End::Boundary(_)))
                    && wire.goal_type.as_str() == NO_GOAL;
                if !is_stand_in || complete.binary_search(&port).is_ok() {
                    let ports = all.entry((name, side)).or_default();
                    ports.entry(port).or_default().push(wire.goal_type.clone());
                }
            }
        }
    }
    all
}

pub(super) fn ports(strategy: &Strategy, name: &TacticName, side: Side) -> Ports {
    all_ports(strategy).remove(&(name, side)).unwrap_or_default()
}

/// The ports that have wires elsewhere, but none in this graph.
fn lacking(work: &Workpiece, side: Side) -> Ports {
    let (mut ports, own) =
        (ports(work.strategy, &work.at.tactic, side), own_ports(work.graph(), side));
    ports.retain(|port, _| !own.contains(port));
    ports
}

/// Numbers a graph's open ends from 0, in their order.
pub(super) fn number(graph: &mut Graph) {
    for side in Side::BOTH {
        for (port, wire) in open_wires(graph, side).into_iter().enumerate() {
            *end_mut(&mut graph.wires[wire], side) = End::Boundary(port);
        }
    }
}

/// Gives the fresh ends on one side their ports. `before` is the graph as it was, and `placed` a
/// wire whose open end was put at some place among the others.
pub(super) fn settle(
    work: &mut Workpiece,
    before: &Graph,
    side: Side,
    mut placed: Option<(usize, usize)>,
) {
    let mut fresh = open_wires(work.graph(), side);
    fresh.retain(|wire| port_of(end_of(&work.graph().wires[*wire], side)).is_none());
    let (had, has) = (own_ports(before, side), own_ports(work.graph(), side));
    if fresh.is_empty() && had == has && placed.is_none() {
        return;
    }
    let mut lacking = lacking(work, side);
    let is_exact = fresh.len() == lacking.len();
    let mut added = Vec::new();
    for wire in fresh {
        let place = placed.filter(|it| it.0 == wire).map(|it| it.1);
        let goal_type = &work.graph().wires[wire].goal_type;
        let by_type = || port_for_type(&lacking, goal_type);
        let by_place = || lacking.keys().copied().find(|it| Some(has.range(..it).count()) == place);
        let likeliest = if is_exact { None } else { by_type().or_else(by_place) };
        match likeliest.or(lacking.keys().next().copied()) {
            Some(port) => {
                lacking.remove(&port);
                placed.take_if(|it| it.0 == wire);
                rejoin(work, wire, side, port);
            }
            None => added.push(wire),
        }
    }
    add_ports(work, side, &added);
    if lacking.keys().any(|port| had.contains(port)) {
        let (name, what) = (&work.at.tactic, word(side));
        work.outcome.remarks.push(format!(
            "Other wires are on that {what} of {name}. They stay, loose, until you draw it again"
        ));
    }
    if let Some((wire, place)) = placed {
        place_open_end(work, wire, side, place);
    }
}

fn word(side: Side) -> &'static str {
    if side == Side::Top { "input" } else { "output" }
}

fn port_for_type(ports: &Ports, goal_type: &TypeText) -> Option<usize> {
    let found = ports.iter().find(|(_, types)| !goal_type.is_any() && types.contains(goal_type));
    found.map(|(port, _)| *port)
}

fn rejoin(work: &mut Workpiece, wire: usize, side: Side, port: usize) {
    *end_mut(&mut work.graph_mut().wires[wire], side) = End::Boundary(port);
    let (name, what) = (&work.at.tactic, word(side));
    work.outcome
        .remarks
        .push(format!("The wires on {what} {} of {name} are joined again", port + 1));
}

/// A wire is drawn before its type is asked for. Where the graph lacks several ports, that type may
/// show that the wire was meant for another of them.
pub(super) fn follow_first_type(work: &mut Workpiece, index: usize) {
    let wire = work.graph().wires[index].clone();
    for side in Side::BOTH {
        let Some(own) = port_of(end_of(&wire, side)) else { continue };
        let Some(meant) = port_for_type(&lacking(work, side), &wire.goal_type) else { continue };
        let types = ports(work.strategy, &work.at.tactic, side).remove(&own).unwrap_or_default();
        if types.iter().filter(|it| **it == wire.goal_type).count() == 1 {
            rejoin(work, index, side, meant);
        }
    }
}

fn next_port(strategy: &Strategy, name: &TacticName, side: Side) -> usize {
    let graphs = strategy.tactics.get(name).into_iter().flat_map(|tactic| &tactic.graphs);
    let inside = graphs.flat_map(|graph| own_ports(graph, side));
    inside.chain(ports(strategy, name, side).into_keys()).max().map_or(0, |last| last + 1)
}

/// Makes new ports of these fresh wires, in every graph of the graph tactic.
fn add_ports(work: &mut Workpiece, side: Side, wires: &[usize]) {
    if wires.is_empty() {
        return;
    }
    let GraphRef { tactic: name, alternative } = work.at;
    for (port, wire) in (next_port(work.strategy, name, side)..).zip(wires) {
        let wire = &mut work.graph_mut().wires[*wire];
        *end_mut(wire, side) = End::Boundary(port);
        let goal_type = wire.goal_type.clone();
        for (index, other) in work.strategy.tactics[name].graphs.iter_mut().enumerate() {
            if index != *alternative {
                add_stand_in(Arc::make_mut(other), side, port, goal_type.clone());
            }
        }
    }
    if work.strategy.tactics[name].graphs.len() > 1 {
        work.outcome
            .remarks
            .push(format!("The other graphs of {name} have the new {} too", word(side)));
    }
    if work.strategy.uses(name) > 0 {
        work.outcome.remarks.push(format!("Each box of {name} has a new {} to wire", word(side)));
    }
}

/// Adds a last port on one side of every graph of a graph tactic, and returns its number.
pub(super) fn add_port(strategy: &mut Strategy, name: &TacticName, side: Side) -> usize {
    let port = next_port(strategy, name, side);
    for graph in strategy.tactics.get_mut(name).into_iter().flat_map(|tactic| &mut tactic.graphs) {
        add_stand_in(Arc::make_mut(graph), side, port, TypeText::default());
    }
    port
}

/// Gives a graph a port in a way that adds no result: a goal on a new input stops at an identity
/// box, and none fits a new output.
fn add_stand_in(graph: &mut Graph, side: Side, port: usize, goal_type: TypeText) {
    let wire = match side {
        Side::Top => Wire::new(End::Boundary(port), new_dot(graph), goal_type),
        Side::Bottom => Wire::new(any_source(graph), End::Boundary(port), NO_GOAL),
    };
    graph.wires.push(wire);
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

/// Takes away the ports that no wire is on any more, and closes up the rest.
pub(super) fn drop_unused_ports(strategy: &mut Strategy) {
    let (all, mut changes) = (all_ports(strategy), Vec::new());
    for (name, tactic) in &strategy.tactics {
        for side in Side::BOTH {
            let kept: Vec<_> =
                all.get(&(name, side)).into_iter().flat_map(Ports::keys).copied().collect();
            let inside = tactic.graphs.iter().flat_map(|graph| own_ports(graph, side));
            if inside.chain(kept.last().copied()).any(|port| port >= kept.len()) {
                changes.push((name.clone(), side, kept));
            }
        }
    }
    for (name, side, kept) in changes {
        renumber(strategy, &name, side, &kept);
    }
}

/// Puts the ports in this order, with their wires inside and out. The others have only stand-ins, which go.
fn renumber(strategy: &mut Strategy, name: &TacticName, side: Side, order: &[usize]) {
    let numbers: FxHashMap<_, _> = order.iter().copied().zip(0..).collect();
    for (own, tactic) in &mut strategy.tactics {
        for graph in &mut tactic.graphs {
            if own != name && graph.callees().all(|callee| callee != name) {
                continue;
            }
            let graph = Arc::make_mut(graph);
            let mut wires = std::mem::take(&mut graph.wires);
            wires.retain_mut(|wire| {
                for end in Side::BOTH {
                    let under = port_under((own, graph), wire, end);
                    if under.is_some_and(|it| (it.0, it.1) == (name, side))
                        && let End::Boundary(port) | End::Port(_, port) = end_mut(wire, end)
                    {
                        let Some(new) = numbers.get(port) else { return false };
                        *port = *new;
                    }
                }
                true
            });
            graph.wires = wires;
        }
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
    let graphs = strategy.tactics.get(name).into_iter().flat_map(|tactic| &tactic.graphs);
    let mut all: BTreeSet<_> = graphs.flat_map(|graph| own_ports(graph, side)).collect();
    all.extend(ports(strategy, name, side).into_keys());
    let mut order: Vec<_> = all.into_iter().filter(|port| *port != from).collect();
    order.insert(to.min(order.len()), from);
    renumber(strategy, name, side, &order);
}

/// `place` counts the graph's other open ends to the left of it.
fn place_open_end(work: &mut Workpiece, wire: usize, side: Side, place: usize) {
    let Some(from) = port_of(end_of(&work.graph().wires[wire], side)) else { return };
    let own = Vec::from_iter(own_ports(work.graph(), side));
    let to = own[place.min(own.len() - 1)];
    if to != from {
        move_port(work.strategy, &work.at.tactic, side, from, to);
    }
}
