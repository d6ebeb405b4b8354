//! The animation from one drawing to the next, for folds, layouts and undo.

use proofwire_diagram::Scene;

const SECONDS: f32 = 0.35;
/// Larger drawings change at once.
const MAX_BOXES: usize = 300;

pub(crate) struct Morph {
    pub(crate) before: Scene,
    pub(crate) progress: f32,
}

impl Morph {
    pub(crate) fn from(before: Scene, after: &Scene) -> Option<Self> {
        let is_small = |scene: &Scene| {
            scene.levels.iter().map(|level| level.diagram.boxes.len()).sum::<usize>() <= MAX_BOXES
        };
        (is_small(&before) && is_small(after)).then_some(Self { before, progress: 0.0 })
    }

    /// Says whether it is over.
    pub(crate) fn advance(&mut self, seconds: f32) -> bool {
        self.progress += seconds / SECONDS;
        self.progress >= 1.0
    }
}
