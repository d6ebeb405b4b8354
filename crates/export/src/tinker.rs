//! Fitting Tinker's files to the drawing that the canvas really makes of them.

use proofwire_core::{Graph, Strategy};
use proofwire_diagram::{Curve, Diagram, Side, WireShape, layout, to_stored};
use proofwire_formats::{
    FileError, find_and_import,
    tinker::{Flaws, Layout, Places},
};
use std::path::Path;

const LEAST_DROP: f64 = 44.0;
/// How far a label's edge may be from its wire.
const LABEL_REACH: f64 = 6.0;

pub struct AsDrawn;

/// A strategy by its file or its bundled name, for a caller that will draw or save it.
pub fn find_drawing(name: &Path) -> Result<Strategy, FileError> {
    find_and_import(name, &AsDrawn).map(|imported| imported.strategy)
}

impl Layout for AsDrawn {
    fn flaws(&self, strategy: &Strategy, graph: &Graph) -> Flaws {
        let diagram = Diagram::new(strategy, graph);
        Flaws { faults: faults(&diagram), blemishes: blemishes(&diagram) }
    }

    fn tidy(&self, strategy: &Strategy, graph: &mut Graph) {
        layout::tidy(strategy, graph);
    }

    fn places(&self, strategy: &Strategy, graph: &Graph) -> Places {
        let diagram = Diagram::new(strategy, graph);
        let course = |wire: &WireShape| {
            let [start, end] = Side::BOTH.map(|side| wire.end(side));
            [start, wire.curve.at(wire.curve.length() / 2.0), end].map(to_stored)
        };
        Places {
            boxes: diagram.boxes.iter().map(|shape| to_stored(shape.rect.center())).collect(),
            wires: diagram.wires.iter().map(course).collect(),
        }
    }
}

/// How many things cover one another, or are labels that have strayed from their wires.
fn faults(diagram: &Diagram) -> usize {
    let boxes = diagram.boxes.iter().map(|shape| shape.extent().inflate(3.0, 3.0));
    let labels = diagram.wires.iter().filter(|it| it.label.is_shown()).map(|it| it.label.rect);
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
        let covered = diagram.wires.iter().enumerate().filter(|(number, other)| {
            *number != index && wire.label.is_shown() && other.curve.crosses(wire.label.rect)
        });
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
/// Those that end in one place are meant to.
fn grazes(first: &Curve, second: &Curve) -> bool {
    const STEP: f64 = 12.0;
    if first.at(first.length()) == second.at(second.length()) {
        return false;
    }
    let steps = 2..((first.length() / STEP) as u32).saturating_sub(1).min(200);
    let near = steps.map(|step| first.at(f64::from(step) * STEP)).filter(|at| {
        second.bounds().inflate(4.0, 4.0).contains(*at) && second.nearest(*at).0 < 4.0
    });
    near.count() > 2
}
