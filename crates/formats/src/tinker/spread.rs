//! From Tinker's coordinates to ours. Our boxes are larger and our wires have labels, so each graph
//! is stretched until it is legible.

use super::{SCALE, remarks::Remarks};
use proofwire_core::{End, Graph, Point, Strategy};
use proofwire_diagram::{Diagram, Side, layout};
use std::sync::Arc;

/// Multiples of [`SCALE`], across and down.
const STRETCHES: [f64; 6] = [1.0, 1.25, 1.5, 1.8, 2.2, 2.7];
/// Each try draws the graph, so larger ones take a generous stretch untried.
const MAX_PARTS_TO_TRY: usize = 150;
const UNTRIED: f64 = 1.5;
/// A wire whose ends are this near to one above the other, in Tinker's units, was meant to be upright.
const NEARLY_UPRIGHT: f64 = 0.22;
/// How far a label's edge may be from its wire.
const LABEL_REACH: f64 = 6.0;

pub(super) fn spread(strategy: &mut Strategy, remarks: &mut Remarks) {
    let original = strategy.clone();
    for (name, tactic) in &mut strategy.tactics {
        for graph in tactic.graphs.iter_mut().map(Arc::make_mut) {
            if graph.boxes.len() + graph.wires.len() > MAX_PARTS_TO_TRY {
                *graph = stretched(graph, (UNTRIED, UNTRIED));
                continue;
            }
            straighten(graph);
            let (least, best) = best_stretch(&original, graph);
            *graph = best;
            if least > 0 {
                let mut tidied = graph.clone();
                layout::tidy(&original, &mut tidied);
                if faults(&Diagram::new(&original, &tidied)) < least {
                    remarks.add("Boxes or labels lay on one another at any scale, so these were laid out anew", name);
                    *graph = tidied;
                }
            }
        }
    }
}

/// The smallest of the stretches that have the fewest faults, and their number.
fn best_stretch(strategy: &Strategy, graph: &Graph) -> (usize, Graph) {
    let mut stretches: Vec<_> =
        STRETCHES.iter().flat_map(|across| STRETCHES.map(|down| (*across, down))).collect();
    stretches.sort_by(|a, b| a.0.hypot(a.1).total_cmp(&b.0.hypot(b.1)));
    let mut best = (usize::MAX, Graph::default());
    for stretch in stretches {
        let tried = stretched(graph, stretch);
        let count = faults(&Diagram::new(strategy, &tried));
        if count < best.0 {
            best = (count, tried);
        }
        if count == 0 {
            break;
        }
    }
    best
}

fn stretched(graph: &Graph, (across, down): (f64, f64)) -> Graph {
    let mut graph = graph.clone();
    let open_ends =
        graph.wires.iter_mut().flat_map(|wire| wire.from_at.iter_mut().chain(&mut wire.to_at));
    for point in graph.boxes.values_mut().flat_map(|node| &mut node.at).chain(open_ends) {
        // Adding zero turns a negative zero into a plain one.
        *point = Point {
            x: (point.x * across * SCALE).round() + 0.0,
            y: (point.y * down * SCALE).round() + 0.0,
        };
    }
    graph
}

fn straighten(graph: &mut Graph) {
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
        let place = |end: &End| boxes.get(end.box_id()?)?.at;
        align(&mut wire.from_at, place(&wire.to));
        align(&mut wire.to_at, place(&wire.from));
    }
}

/// How many things cover one another, or are labels that have strayed from their wires.
fn faults(diagram: &Diagram) -> usize {
    let boxes = diagram.boxes.iter().map(|shape| shape.extent().inflate(3.0, 3.0));
    let labels = diagram.wires.iter().map(|wire| wire.label.rect);
    let markers =
        diagram.wires.iter().flat_map(|wire| Side::BOTH.map(|side| wire.open_end(side))).flatten();
    let solid: Vec<_> = boxes.chain(labels).chain(markers).collect();
    let overlaps = solid
        .iter()
        .enumerate()
        .map(|(index, rect)| solid[..index].iter().filter(|other| other.overlaps(*rect)).count());
    let wires = diagram.wires.iter().map(|wire| {
        let crossed = diagram.boxes.iter().enumerate().filter(|(index, shape)| {
            let inset = if Side::BOTH.iter().any(|side| wire.box_at(*side) == Some(*index)) {
                -5.0
            } else {
                0.0
            };
            wire.curve.crosses(shape.rect.inflate(inset, inset))
        });
        crossed.count()
            + usize::from(!wire.curve.crosses(wire.label.rect.inflate(LABEL_REACH, LABEL_REACH)))
    });
    overlaps.chain(wires).sum()
}
