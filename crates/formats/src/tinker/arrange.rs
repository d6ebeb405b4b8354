//! Fitting a drawing of Tinker's, whose edges leave a node in any direction, to boxes with ports
//! above and below. Lengths are in Tinker's units.

use super::ports::Side;
use indexmap::IndexSet;
use proofwire_core::{End, Graph, Point, Wire};

/// A wire whose ends are this near to one above the other was meant to be upright.
const NEARLY_UPRIGHT: f64 = 0.25;
/// The height of the row that an added identity box gets.
const HUB_ROW: f64 = 0.95;
/// The least that an open end lies above or below its box.
const LEAST_OPEN_DROP: f64 = 1.2;
/// The drops at which two boxes stand side by side.
const LEVEL: std::ops::Range<f64> = -0.6..1.0;

pub(super) fn places(graph: &mut Graph) -> impl Iterator<Item = &mut Point> {
    let open_ends =
        graph.wires.iter_mut().flat_map(|wire| wire.from_at.iter_mut().chain(&mut wire.to_at));
    graph.boxes.values_mut().flat_map(|node| &mut node.at).chain(open_ends)
}

/// Tinker's wires have no order, so they get one in which few cross: from left to right, with those
/// that run upwards outermost.
pub(super) fn untangle(graph: &mut Graph) {
    let boxes = &graph.boxes;
    let index = |end: &End| boxes.get_index_of(end.box_id()?);
    let place = |end: &End, open: Option<Point>| {
        index(end).map_or(open, |index| boxes[index].at).unwrap_or_default()
    };
    let ends = |wire: &Wire| (place(&wire.from, wire.from_at), place(&wire.to, wire.to_at));
    // For each box, the number of its wires and how far they lead to the right in all.
    let mut pulls = vec![(0_usize, 0.0); boxes.len()];
    for wire in &graph.wires {
        let (from, to) = ends(wire);
        for (end, pull) in [(&wire.from, to.x - from.x), (&wire.to, from.x - to.x)] {
            if let Some(index) = index(end) {
                pulls[index] = (pulls[index].0 + 1, pulls[index].1 + pull);
            }
        }
    }
    let key = |wire: &Wire| {
        let (from, to) = ends(wire);
        let hand = match index(&wire.from).zip(index(&wire.to)) {
            Some((source, target)) if source == target || to.y < from.y => {
                let goes_left = if (to.x - from.x).abs() < 1.0 {
                    pulls[source].1 + pulls[target].1 > 1.0
                } else {
                    (to.x < from.x) == (pulls[source].0 > pulls[target].0)
                };
                (1 + i8::from(source == target)) * if goes_left { -1 } else { 1 }
            }
            _ => 0,
        };
        (hand, from.x + to.x)
    };
    graph.wires.sort_by(|a, b| key(a).0.cmp(&key(b).0).then(key(a).1.total_cmp(&key(b).1)));
    for side in Side::BOTH {
        let open = side.open_wires(graph).into_iter();
        let mut open: Vec<_> = open
            .map(|index| (side.open_at(&mut graph.wires[index]).map_or(0.0, |at| at.x), index))
            .collect();
        open.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (position, (_, index)) in open.into_iter().enumerate() {
            *side.ends_mut(&mut graph.wires[index]).1 = End::Boundary(position);
        }
    }
}

/// Opens a row for each added identity box, given by its index and the height of the box that it lies on.
pub(super) fn make_room(graph: &mut Graph, side: Side, hubs: &[(usize, f64)]) {
    let mut cuts: Vec<_> = hubs.iter().map(|(_, y)| y * side.outwards()).collect();
    cuts.sort_by(f64::total_cmp);
    cuts.dedup();
    for point in places(graph) {
        point.y += side.outwards()
            * HUB_ROW
            * cuts.partition_point(|cut| *cut < point.y * side.outwards()) as f64;
    }
    for (index, _) in hubs {
        if let Some(at) = &mut graph.boxes[*index].at {
            at.y += side.outwards() * HUB_ROW;
        }
    }
}

/// Makes upright what nearly is, and puts inputs above their boxes and outputs below.
pub(super) fn straighten(graph: &mut Graph) {
    let Graph { boxes, wires, .. } = graph;
    let index = |end: &End| boxes.get_index_of(end.box_id()?);
    let mut joined: Vec<_> =
        wires.iter().filter_map(|wire| index(&wire.from).zip(index(&wire.to))).collect();
    let height = |index: usize| boxes[index].at.map_or(0.0, |at| at.y);
    joined.retain(|(upper, lower)| height(*upper) < height(*lower));
    joined.sort_by(|a, b| height(a.0).total_cmp(&height(b.0)));
    let align = |moved: &mut Option<Point>, fixed: Option<Point>| {
        if let Some((moved, fixed)) =
            moved.as_mut().zip(fixed).filter(|(a, b)| (a.x - b.x).abs() < NEARLY_UPRIGHT)
        {
            moved.x = fixed.x;
        }
    };
    for (upper, lower) in joined {
        let fixed = boxes[upper].at;
        align(&mut boxes[lower].at, fixed);
    }
    for wire in wires {
        for side in Side::BOTH {
            let fixed = side.ends(wire).0.box_id().and_then(|id| boxes.get(id)?.at);
            align(side.open_at(wire), fixed);
            if let Some((open, fixed)) = side.open_at(wire).as_mut().zip(fixed) {
                open.y = fixed.y
                    + side.outwards() * ((open.y - fixed.y) * side.outwards()).max(LEAST_OPEN_DROP);
            }
        }
    }
}

/// Lowers each box that is fed from beside it, so that the wire falls instead of going round.
pub(super) fn lower_level_boxes(graph: &mut Graph) {
    let Graph { boxes, wires, .. } = graph;
    let index = |end: &End| boxes.get_index_of(end.box_id()?);
    let joined: Vec<_> =
        wires.iter().filter_map(|wire| index(&wire.from).zip(index(&wire.to))).collect();
    let mut reached: IndexSet<_> = wires
        .iter()
        .filter(|wire| wire.from.box_id().is_none())
        .filter_map(|wire| index(&wire.to))
        .collect();
    // In the order of the flow, so that a wire back to an earlier box moves nothing.
    for rank in 0.. {
        let Some(&source) = reached.get_index(rank) else { break };
        for (_, target) in joined.iter().filter(|(from, _)| *from == source) {
            let (fixed, is_later) = (boxes[source].at, reached.insert_full(*target).0 > rank);
            if let Some((moved, fixed)) = boxes[*target].at.as_mut().zip(fixed).filter(|_| is_later)
                && LEVEL.contains(&(moved.y - fixed.y))
            {
                moved.y = fixed.y + LEVEL.end;
            }
        }
    }
}
