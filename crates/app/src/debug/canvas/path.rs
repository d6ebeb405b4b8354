//! The path of a run that has ended, lit on the drawing.

use super::{
    seats::{Seat, Seats},
    signs::{announce, pill},
};
use crate::{
    canvas::Stage,
    debug::{
        playback::{Path, Playback},
        words,
    },
    ui::tokens::{radius, text},
};
use egui::{Align2, Ui, vec2};
use proofwire_core::NodeKind;
use proofwire_diagram::{Detail, Ink};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// Green for a proof, and amber for the attempt that came furthest.
fn ink_of(playback: &Playback) -> Option<Ink> {
    let is_proved =
        matches!(playback.outcome()?.report.status, proofwire_runner::Status::Proved { .. });
    Some(if is_proved { Ink::Success } else { Ink::Warning })
}

/// The alternatives on the canvas that it goes through.
pub(super) fn lanes(seats: &Seats, path: &Path) -> BTreeSet<usize> {
    path.scopes.iter().filter_map(|it| seats.lane_of(*it)).collect()
}

pub(super) fn paint_beneath(stage: &Stage, seats: &Seats, playback: &Playback) {
    let (Some(path), Some(ink)) = (playback.path(), ink_of(playback)) else { return };
    // Opaque, so that the bands do not darken where they meet.
    let colour = stage.colour(Ink::Paper).lerp_to_gamma(stage.colour(ink), 0.3);
    let (camera, painter) = (stage.camera, &stage.painter);
    for rect in lanes(seats, path).into_iter().filter_map(|it| stage.scene.lanes().get(it)) {
        let corner = f32::from(radius::DIALOG) * (camera.zoom as f32).min(1.0);
        painter.rect_stroke(
            camera.screen_rect(*rect),
            corner,
            (2.0, stage.colour(ink)),
            egui::StrokeKind::Middle,
        );
    }
    let wires: FxHashSet<_> = path.wires.iter().filter_map(|it| seats.seat(*it)).collect();
    for seat in wires.into_iter().filter(|it| seats.may_show(*it)) {
        if let Seat::Wire(level, index) = seat {
            let (wire, offset) = seats.wire(level, index);
            let points =
                wire.curve.points().iter().map(|it| camera.screen_from_world(*it + offset));
            painter.line(points.collect(), ((11.0 * camera.zoom as f32).max(4.0), colour));
        }
    }
    for (scope, id) in path.boxes.keys().filter(|(scope, _)| seats.is_drawn(*scope)) {
        if let Some(rect) = seats.outline_of(playback, *scope, id) {
            let glow = camera.screen_rect(rect.inflate(5.0, 5.0));
            painter.rect_filled(glow, 13.0 * camera.zoom as f32, colour);
        }
    }
}

/// Names, beside each folded graph tactic that has a choice, the graphs that the path went through.
pub(super) fn paint_over(ui: &Ui, stage: &Stage, seats: &Seats, playback: &Playback) {
    let (Some(path), Some(ink)) = (playback.path(), ink_of(playback)) else { return };
    let (strategy, mut used) = (playback.strategy(), FxHashMap::<_, (_, Vec<_>)>::default());
    for ((scope, id), graphs) in path.boxes.iter().filter(|_| stage.detail() == Detail::Full) {
        let at = &playback.trace().scopes()[*scope].graph;
        if seats.is_drawn(*scope)
            && let Some(NodeKind::Nested(name)) =
                strategy.graph(at).and_then(|it| Some(&it.boxes.get(id)?.kind))
            && let Some(tactic) = strategy.tactics.get(name).filter(|it| it.graphs.len() > 1)
            && let Some(rect) = seats.outline_of(playback, *scope, id)
        {
            let name = |number: &usize| {
                match tactic.graphs.get(*number).and_then(|it| it.name.as_deref()) {
                    // The sign has a "by" of its own.
                    Some(own) => own.strip_prefix("by ").unwrap_or(own).to_owned(),
                    None => format!("alternative {}", number + 1),
                }
            };
            used.entry((at, id)).or_insert((rect, Vec::new())).1.extend(graphs.iter().map(name));
        }
    }
    for (rect, mut names) in used.into_values() {
        names.sort();
        names.dedup();
        let words = format!("by {}", words::list(names.into_iter()));
        let at = stage.camera.screen_rect(rect).right_center() + vec2(10.0, 0.0);
        let colours =
            (stage.colour(Ink::Paper).lerp_to_gamma(stage.colour(ink), 0.16), stage.colour(ink));
        announce(ui, pill(stage, at, Align2::LEFT_CENTER, &words, text::TINY, colours), &words);
    }
}
