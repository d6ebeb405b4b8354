//! Painting the animation from one drawing to the next.

use super::Stage;
use crate::view::Morph;
use kurbo::{Point, Vec2};
use proofwire_core::{BoxId, eval::Frame};
use proofwire_diagram::{Level, Part, Scene};
use rustc_hash::FxHashMap;

type Centres<'a> = FxHashMap<(usize, &'a [Frame], &'a BoxId), Point>;

fn centres(scene: &Scene) -> Centres<'_> {
    let boxes = scene
        .levels
        .iter()
        .flat_map(|level| level.diagram.boxes.iter().map(move |shape| (level, shape)));
    boxes
        .map(|(level, shape)| {
            ((level.lane, level.path.as_slice(), &shape.id), shape.rect.center() + level.offset)
        })
        .collect()
}

/// The middle of the boxes that only `these` has, which is where the other side's own boxes come from.
fn middle_of_own(these: &Centres, others: &Centres) -> Option<Point> {
    let own: Vec<_> = these
        .iter()
        .filter(|(key, _)| !others.contains_key(*key))
        .map(|(_, at)| at.to_vec2())
        .collect();
    (!own.is_empty()).then(|| (own.iter().copied().sum::<Vec2>() / own.len() as f64).to_point())
}

/// Paints the scene part of the way from the one before.
pub(super) fn paint(morph: &Morph, stage: &Stage) {
    let share = egui::emath::easing::cubic_in_out(morph.progress);
    let (old, new) = (centres(&morph.before), centres(stage.scene));
    // Each scene is drawn with its boxes part of the way to where the other has them.
    for (scene, own, other, weight) in
        [(&morph.before, &old, &new, 1.0 - share), (stage.scene, &new, &old, share)]
    {
        let meeting_point = middle_of_own(other, own);
        for level in &scene.levels {
            for part in level.diagram.parts() {
                let pull = |level: &Level, index: usize| {
                    let key = (level.lane, level.path.as_slice(), &level.diagram.boxes[index].id);
                    let target = other
                        .get(&key)
                        .copied()
                        .or(meeting_point)
                        .or(level.frame.map(|frame| frame.center()));
                    target
                        .map_or(Vec2::ZERO, |target| (target - own[&key]) * f64::from(1.0 - weight))
                };
                let (shift, opacity) = if let Part::Box(index) = part {
                    (pull(level, index), weight.sqrt())
                } else {
                    (Vec2::ZERO, weight)
                };
                level.diagram.draw(&[part], stage.detail(), &mut |shape| {
                    stage.paint(level.offset + shift, shape, opacity)
                });
            }
        }
    }
}
