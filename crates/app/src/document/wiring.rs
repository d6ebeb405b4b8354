//! Putting the ends of wires on ports, without disturbing the order of any other port.

use super::{Item, Refusal, Sequel, Socket, boundary, edit::Workpiece};
use proofwire_core::{BoxId, End, Graph, Node, NodeKind, Point, TacticName, TypeText, When, Wire};
use proofwire_diagram::{Side, to_stored};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::{cmp::Reverse, collections::BinaryHeap};

/// How far from a graph tactic's box the dot goes that lets two wires share a port.
const JUNCTION_DISTANCE: f64 = 100.0;

pub(crate) fn end_of(wire: &Wire, side: Side) -> &End {
    if side == Side::Top { &wire.from } else { &wire.to }
}

pub(super) fn end_mut(wire: &mut Wire, side: Side) -> &mut End {
    if side == Side::Top { &mut wire.from } else { &mut wire.to }
}

fn set_end(wire: &mut Wire, side: Side, end: End, at: Option<Point>) {
    *end_mut(wire, side) = end;
    *(if side == Side::Top { &mut wire.from_at } else { &mut wire.to_at }) = at;
}

/// Returns the index of the new wire.
pub(super) fn add(
    work: &mut Workpiece,
    from: &Socket,
    to: &Socket,
    goal_type: TypeText,
) -> Result<usize, Refusal> {
    let is_untyped = goal_type.is_any();
    work.graph_mut().wires.push(Wire::new(boundary::fresh(0), boundary::fresh(0), goal_type));
    let wire = reattach(work, work.graph().wires.len() - 1, Side::Top, from)?;
    let wire = reattach(work, wire, Side::Bottom, to)?;
    work.outcome.select([Item::Wire(wire)]);
    if is_untyped {
        work.outcome.sequel = Sequel::AskType(wire);
    }
    Ok(wire)
}

/// Returns the index of the new wire.
pub(super) fn add_exit(
    work: &mut Workpiece,
    from: BoxId,
    when: When,
    to: &Socket,
) -> Result<usize, Refusal> {
    work.callee(&from)?;
    let mut wire = Wire::new(End::Box(from), boundary::fresh(0), "any");
    wire.when = when;
    work.graph_mut().wires.push(wire);
    let wire = reattach(work, work.graph().wires.len() - 1, Side::Bottom, to)?;
    work.outcome.select([Item::Wire(wire)]);
    Ok(wire)
}

/// On a graph tactic's box, a `failed` wire gives up its port, and an ordinary one needs one.
pub(super) fn set_when(work: &mut Workpiece, index: usize, when: When) -> Result<(), Refusal> {
    let wire = work.wire_mut(index)?;
    let (id, port) = match wire.from.clone() {
        _ if wire.when == when => return Ok(()),
        End::Boundary(_) if when == When::Ordinary => {
            wire.when = when;
            return Ok(());
        }
        End::Boundary(_) => {
            return Err(Refusal(format!("only a wire that leaves a box can be `{when}`")));
        }
        End::Box(id) => (id, None),
        End::Port(id, port) => (id, Some(port)),
    };
    wire.when = when;
    if when != When::Otherwise {
        wire.from = End::Box(id.clone());
    }
    match work.callee(&id)? {
        Some(name) if when == When::Ordinary => {
            attach_to_port(work, index, Side::Top, (&id, &name), port)
        }
        _ => Ok(()),
    }
}

/// Returns the wire's index, which changes with its place among the ports.
pub(super) fn reattach(
    work: &mut Workpiece,
    index: usize,
    side: Side,
    to: &Socket,
) -> Result<usize, Refusal> {
    let old = end_of(work.wire_mut(index)?, side).clone();
    let (id, place) = match to {
        Socket::Box(id, place) => (id, *place),
        Socket::Open(at, _) => {
            let end = if old.box_id().is_none() { old } else { boundary::fresh(0) };
            let wire = work.wire_mut(index)?;
            set_end(wire, side, end, at.map(to_stored));
            if side == Side::Top && std::mem::take(&mut wire.when) != When::Ordinary {
                work.outcome.remarks.push("An input is always an ordinary wire".into());
            }
            return Ok(index);
        }
    };
    let stays_on_box = old.box_id() == Some(id);
    if !stays_on_box {
        work.wire_mut(index)?.bends.clear();
    }
    if let Some(name) = work.callee(id)? {
        let count = work.strategy.tactics.get(&name).map_or(0, |it| it.arity().1);
        let wire = work.wire_mut(index)?;
        match (side, wire.when) {
            (Side::Bottom, _) | (_, When::Ordinary) => {
                attach_to_port(work, index, side, (id, &name), place)?
            }
            (_, when) => {
                let keeps_port = when == When::Otherwise && matches!(old, End::Port(..));
                let port = place.filter(|port| keeps_port && *port < count);
                let end = port.map_or(End::Box(id.clone()), |port| End::Port(id.clone(), port));
                set_end(wire, side, end, None);
            }
        }
        return Ok(index);
    }
    set_end(work.wire_mut(index)?, side, End::Box(id.clone()), None);
    let graph = work.graph_mut();
    // One list holds the order at both ends, so parallel wires cannot cross. Where the wanted place
    // would need that, only an outright reordering may change the other end too.
    let order = ordered(graph, index, side, place, true)
        .or_else(|| ordered(graph, index, side, place, false).filter(|_| stays_on_box));
    let Some(order) = order else { return Ok(index) };
    if !order.is_sorted() {
        let mut wires: Vec<_> = graph.wires.drain(..).map(Some).collect();
        graph.wires.extend(order.iter().filter_map(|each| wires[*each].take()));
    }
    Ok(order.iter().position(|each| *each == index).unwrap_or(index))
}

fn attach_to_port(
    work: &mut Workpiece,
    index: usize,
    side: Side,
    (id, name): (&BoxId, &TacticName),
    place: Option<usize>,
) -> Result<(), Refusal> {
    if !work.strategy.tactics.contains_key(name) {
        return Err(Refusal(format!(
            "the graph tactic `{name}` is not defined, so it has no ports"
        )));
    }
    let ports = Vec::from_iter(boundary::ports(work.strategy, name, side.opposite()).into_keys());
    let wanted = place.unwrap_or(0).min(ports.last().copied().unwrap_or(0));
    let holder = |graph: &Graph, port| {
        graph.wires.iter().position(|wire| {
            *end_of(wire, side) == End::Port(id.clone(), port)
                && (side == Side::Bottom || wire.when == When::Ordinary)
        })
    };
    if let End::Port(own, from) = end_of(&work.graph().wires[index], side).clone()
        && own == *id
        && holder(work.graph(), wanted).is_some()
    {
        boundary::move_port(work.strategy, name, side.opposite(), from, wanted);
        return Ok(());
    }
    let free = ports
        .into_iter()
        .filter(|port| holder(work.graph(), *port).is_none())
        .min_by_key(|port| port.abs_diff(wanted));
    let end = match (free, holder(work.graph(), wanted)) {
        (Some(port), _) => End::Port(id.clone(), port),
        (None, Some(other)) if side == Side::Top && depends_on_its_port(work.graph(), other) => {
            return Err(Refusal(format!(
                "a port of `{name}` takes one wire, and an identity box there would change what `otherwise` or `subgoal` means"
            )));
        }
        (None, Some(other)) => {
            let away = if side == Side::Top { JUNCTION_DISTANCE } else { -JUNCTION_DISTANCE };
            let graph = work.graph_mut();
            let at = graph.boxes[id].at.map(|at| Point { y: at.y + away, ..at });
            let dot = End::Box(graph.add_box("junction", Node::new(NodeKind::Identity, at)));
            let mut link = Wire::new(dot.clone(), dot.clone(), "any");
            *end_mut(&mut link, side) =
                std::mem::replace(end_mut(&mut graph.wires[other], side), dot.clone());
            graph.wires.push(link);
            work.outcome
                .remarks
                .push(format!("A port of {name} takes one wire, so an identity box joins the two"));
            dot
        }
        (None, None) if *name == work.at.tactic => {
            return Err(Refusal(format!(
                "`{name}` has no such port yet: give this graph an open end first"
            )));
        }
        (None, None) => {
            let port = boundary::add_port(work.strategy, name, side.opposite());
            work.outcome.remarks.push(format!("{name} has a new port: wire it inside too"));
            End::Port(id.clone(), port)
        }
    };
    set_end(work.wire_mut(index)?, side, end, None);
    Ok(())
}

/// Whether a wire, or an `otherwise` beside it, would take other goals behind an identity box.
fn depends_on_its_port(graph: &Graph, index: usize) -> bool {
    let own = &graph.wires[index];
    let is_beside = |wire: &Wire| match &wire.from {
        End::Box(id) => own.from.box_id() == Some(id),
        port => *port == own.from,
    };
    own.goal_type.as_str().contains("subgoal(")
        || graph.wires.iter().any(|wire| wire.when == When::Otherwise && is_beside(wire))
}

/// An order of the wires in which `moved` has the wanted place on its box, and all other ports keep theirs.
fn ordered(
    graph: &Graph,
    moved: usize,
    side: Side,
    place: Option<usize>,
    keeps_other_end: bool,
) -> Option<Vec<usize>> {
    // The `failed` wires of a box leave from its side, in a row of their own.
    let is_aside =
        |index: usize, side| side == Side::Top && graph.wires[index].when == When::Failed;
    let row_of =
        |index: usize, side| (end_of(&graph.wires[index], side), side, is_aside(index, side));
    // Each wire is followed by at most one at each of its ends.
    let (mut followers, mut waits_for) =
        (vec![[None; 2]; graph.wires.len()], vec![0; graph.wires.len()]);
    let mut chain = |before: usize, after: usize, side: Side| {
        followers[before][side as usize] = Some(after);
        waits_for[after] += 1;
    };
    let mut last_of = FxHashMap::with_capacity_and_hasher(2 * graph.boxes.len(), FxBuildHasher);
    let (own_row, mut neighbours) = (row_of(moved, side), Vec::new());
    for (index, each) in (0..graph.wires.len()).flat_map(|index| Side::BOTH.map(|it| (index, it))) {
        let row = row_of(index, each);
        if !matches!(row.0, End::Box(_)) || index == moved && (each == side || !keeps_other_end) {
            continue;
        }
        if row == own_row {
            neighbours.push(index);
        } else if let Some(before) = last_of.insert(row, index) {
            chain(before, index, each);
        }
    }
    neighbours.insert(place.unwrap_or(usize::MAX).min(neighbours.len()), moved);
    for pair in neighbours.windows(2) {
        chain(pair[0], pair[1], side);
    }
    // Taking the earliest wire that is ready keeps the file as it was, as far as can be.
    let mut ready: BinaryHeap<_> =
        (0..graph.wires.len()).filter(|index| waits_for[*index] == 0).map(Reverse).collect();
    let mut order = Vec::new();
    while let Some(Reverse(index)) = ready.pop() {
        order.push(index);
        for next in followers[index].into_iter().flatten() {
            waits_for[next] -= 1;
            ready.extend((waits_for[next] == 0).then_some(Reverse(next)));
        }
    }
    (order.len() == graph.wires.len()).then_some(order)
}

/// Leads a wire through a box that has no wires. Its type stays on the part above the box.
pub(super) fn splice(work: &mut Workpiece, index: usize, id: &BoxId) -> Result<(), Refusal> {
    let end = match work
        .callee(id)?
        .map(|name| work.strategy.tactics.get(&name).map(|tactic| tactic.arity()))
    {
        None => End::Box(id.clone()),
        Some(Some((1.., 1..))) => End::Port(id.clone(), 0),
        Some(_) => {
            return Err(Refusal(
                "only a box with an input and an output can be spliced into a wire".into(),
            ));
        }
    };
    if work
        .graph()
        .wires
        .iter()
        .any(|wire| wire.from.box_id() == Some(id) || wire.to.box_id() == Some(id))
    {
        return Err(Refusal("only a box without wires can be spliced into a wire".into()));
    }
    work.wire_mut(index)?;
    cut(work.graph_mut(), index, end);
    Ok(())
}

/// The two halves are neighbours in the list, so each keeps the wire's place among its ports.
pub(super) fn cut(graph: &mut Graph, index: usize, through: End) {
    let upper = &mut graph.wires[index];
    let mut lower = Wire::new(through.clone(), std::mem::replace(&mut upper.to, through), "any");
    (lower.to_at, upper.bends) = (upper.to_at.take(), Vec::new());
    graph.wires.insert(index + 1, lower);
}
