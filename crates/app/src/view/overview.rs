//! The boxes that the minimap shows.

use kurbo::Rect;
use proofwire_diagram::Scene;
use rustc_hash::FxHashSet;

/// One box stands for all in its cell of a grid this fine, so a large drawing costs no more to show.
const CELLS: f64 = 40.0;

#[derive(Default)]
pub(crate) struct Overview {
    pub(crate) boxes: Vec<Rect>,
}

impl Overview {
    pub(crate) fn of(scene: &Scene) -> Self {
        let (cell, mut taken) = (scene.bounds().size().max_side() / CELLS, FxHashSet::default());
        let boxes = scene
            .outermost()
            .flat_map(|level| level.diagram.boxes.iter().map(|shape| shape.rect + level.offset));
        Self {
            boxes: boxes
                .filter(|rect| taken.insert(((rect.x0 / cell) as i64, (rect.y0 / cell) as i64)))
                .collect(),
        }
    }
}
