//! From Tinker's coordinates to ours. Our boxes are larger and our wires have labels, so each graph
//! is stretched until it is legible.

use super::{Flaws, Layout, Places, SCALE, arrange, remarks::Remarks};
use proofwire_core::{Graph, Point, Strategy};
use std::sync::Arc;

/// Multiples of [`SCALE`], across and down.
const STRETCHES: [f64; 5] = [1.0, 1.25, 1.55, 2.0, 2.6];
/// Each try draws the graph, so larger ones take a generous stretch untried.
const MAX_PARTS_TO_TRY: usize = 150;
const UNTRIED: f64 = 1.5;
/// What a fault costs, and what doubling the area does, counted in blemishes.
const FAULT_COST: f64 = 20.0;
const SIZE_COST: f64 = 1.2;
/// The canvas of a small window, less the margins that boxes and open ends need.
const WINDOW: Point = Point { x: 620.0, y: 500.0 };
/// A graph that fits only at a smaller zoom is laid out anew, if that makes it so much larger.
const LEGIBLE_ZOOM: f64 = 0.85;
const LEAST_GAIN: f64 = 1.15;

pub(super) fn spread(strategy: &mut Strategy, layout: &dyn Layout, remarks: &mut Remarks) {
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
            let (least, best) = best_stretch(&original, [graph, &lowered], layout);
            *graph = best;
            let mut tidied = graph.clone();
            layout.tidy(&original, &mut tidied);
            let faults = layout.flaws(&original, &tidied).faults;
            let [zoom, tidied_zoom] =
                [&*graph, &tidied].map(|it| zoom_to_fit(&original, it, layout));
            if faults < least {
                remarks.add(
                    "Boxes or labels lay on one another at any scale, so these were laid out anew",
                    name,
                );
                *graph = tidied;
            } else if faults == least && zoom < LEGIBLE_ZOOM && tidied_zoom > zoom * LEAST_GAIN {
                remarks.add(
                    "These were spread too far to be read in a window, so they were laid out anew",
                    name,
                );
                *graph = tidied;
            }
        }
    }
}

/// The zoom at which all of a graph shows in a small window.
fn zoom_to_fit(strategy: &Strategy, graph: &Graph, layout: &dyn Layout) -> f64 {
    let Places { boxes, wires } = layout.places(strategy, graph);
    let extent = |along: fn(&Point) -> f64| {
        let all = || boxes.iter().chain(wires.iter().flatten()).map(along);
        all().fold(f64::MIN, f64::max) - all().fold(f64::MAX, f64::min)
    };
    (WINDOW.x / extent(|it| it.x).max(1.0)).min(WINDOW.y / extent(|it| it.y).max(1.0))
}

/// The drawing and stretch that read best for their size, and the number of faults that they have.
fn best_stretch(strategy: &Strategy, drawings: [&Graph; 2], layout: &dyn Layout) -> (usize, Graph) {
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
        let Flaws { faults, blemishes } = layout.flaws(strategy, &tried);
        let cost = FAULT_COST * faults as f64 + blemishes as f64 + size_cost(stretch);
        if cost < least {
            (least, best) = (cost, (faults, tried));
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
