//! From Tinker's coordinates to ours. Our boxes are larger and our wires have labels, so each graph
//! is stretched until it is legible.

use super::{SCALE, arrange, remarks::Remarks};
use proofwire_core::{Graph, Point, Strategy};
use proofwire_diagram::{Curve, Diagram, Side, layout};
use std::sync::Arc;

/// Multiples of [`SCALE`], across and down.
const STRETCHES: [f64; 5] = [1.0, 1.25, 1.55, 2.0, 2.6];
/// Each try draws the graph, so larger ones take a generous stretch untried.
const MAX_PARTS_TO_TRY: usize = 150;
const UNTRIED: f64 = 1.5;
/// What a fault costs, and what doubling the area does, counted in blemishes.
const FAULT_COST: f64 = 20.0;
const SIZE_COST: f64 = 1.2;
const LEAST_DROP: f64 = 44.0;
/// How far a label's edge may be from its wire.
const LABEL_REACH: f64 = 6.0;

pub(super) fn spread(strategy: &mut Strategy, remarks: &mut Remarks) {
    let original = strategy.clone();
    for (name, tactic) in &mut strategy.tactics {
        for graph in tactic.graphs.iter_mut().map(Arc::make_mut) {
            arrange::straighten(graph);
            if graph.boxes.len() + graph.wires.len() > MAX_PARTS_TO_TRY {
                *graph = stretched(graph, (UNTRIED, UNTRIED));
                continue;
            }
            let mut lowered = graph.clone();
            arrange::lower_level_boxes(&mut lowered);
            arrange::straighten(&mut lowered);
            let (least, best) = best_stretch(&original, [graph, &lowered]);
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

/// The drawing and stretch that read best for their size, and the number of faults that they have.
fn best_stretch(strategy: &Strategy, drawings: [&Graph; 2]) -> (usize, Graph) {
    let size_cost = |(across, down): (f64, f64)| SIZE_COST * (across * down - 1.0);
    let mut stretches: Vec<_> =
        STRETCHES.iter().flat_map(|across| STRETCHES.map(|down| (*across, down))).collect();
    stretches.sort_by(|a, b| size_cost(*a).total_cmp(&size_cost(*b)));
    let (mut least, mut best) = (f64::INFINITY, (0, Graph::default()));
    let drawings = &drawings[..if drawings[0] == drawings[1] { 1 } else { 2 }];
    for (stretch, graph) in
        stretches.into_iter().flat_map(|stretch| drawings.iter().map(move |graph| (stretch, graph)))
    {
        if size_cost(stretch) >= least {
            break;
        }
        let tried = stretched(graph, stretch);
        let diagram = Diagram::new(strategy, &tried);
        let count = faults(&diagram);
        let cost = FAULT_COST * count as f64 + blemishes(&diagram) as f64 + size_cost(stretch);
        if cost < least {
            (least, best) = (cost, (count, tried));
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

/// Counts labels on other wires than their own, wires that graze, and wires that hardly fall.
fn blemishes(diagram: &Diagram) -> usize {
    let each = diagram.wires.iter().enumerate().map(|(index, wire)| {
        let covered = diagram
            .wires
            .iter()
            .enumerate()
            .filter(|(number, other)| *number != index && other.curve.crosses(wire.label.rect));
        let drop = wire.end(Side::Bottom).y - wire.end(Side::Top).y;
        let grazed =
            diagram.wires[..index].iter().filter(|other| grazes(&wire.curve, &other.curve));
        covered.count()
            + 2 * grazed.count()
            + usize::from((-LEAST_DROP / 2.0..LEAST_DROP).contains(&drop))
    });
    each.sum()
}

/// Whether two wires run together for a while, away from the ends at which they may meet.
fn grazes(first: &Curve, second: &Curve) -> bool {
    const STEP: f64 = 12.0;
    let steps = 2..((first.length() / STEP) as u32).saturating_sub(1).min(200);
    let near = steps.map(|step| first.at(f64::from(step) * STEP)).filter(|at| {
        second.bounds().inflate(4.0, 4.0).contains(*at) && second.nearest(*at).0 < 4.0
    });
    near.count() > 2
}
