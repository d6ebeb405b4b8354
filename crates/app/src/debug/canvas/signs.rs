//! What is drawn around goals: outlines of boxes, tags, breakpoints and the outcome.

use super::{
    goals::{ENTERED, Picture, share},
    seats::{Seat, Seats},
};
use crate::{
    canvas::Stage,
    debug::{breakpoints::Breakpoints, playback::Playback, words},
    ui::{style, tokens::text},
};
use egui::{Align2, Color32, FontId, Pos2, Stroke, StrokeKind, Ui, WidgetInfo, WidgetType, vec2};
use kurbo::{Rect, Vec2};
use proofwire_core::{Site, eval::Move};
use proofwire_diagram::{Ink, Shape, text::Font};
use proofwire_runner::{FailureKind, Place, Step, StepKind, goal_name};

/// The colour of a step, which its box and its tag take.
fn ink_of(step: &Step) -> Ink {
    match step.kind {
        StepKind::Failed(_) => Ink::Failure,
        StepKind::Discarded(_) => Ink::Warning,
        _ if step.closes() => Ink::Success,
        _ => Ink::Accent,
    }
}

/// The step in motion, or else the one on show.
fn current(playback: &Playback) -> Option<(usize, &Step)> {
    let moving = playback.glide.as_ref().map(|it| (it.step, &playback.trace().steps()[it.step]));
    moving.or(playback.focus())
}

fn outline(stage: &Stage, rect: Rect, gap: f64, width: f32, colour: Color32) {
    let (rect, radius) = (rect.inflate(gap, gap), (8.0 + gap) * stage.camera.zoom);
    let stroke = Stroke::new(width, colour);
    stage.painter.rect_stroke(
        stage.camera.screen_rect(rect),
        radius as f32,
        stroke,
        StrokeKind::Outside,
    );
}

/// Text on a pill, the same size at any zoom.
pub(super) fn pill(
    stage: &Stage,
    at: Pos2,
    align: Align2,
    text: &str,
    size: f32,
    (fill, ink): (Color32, Color32),
) -> egui::Rect {
    let galley = stage.painter.layout_no_wrap(
        text.to_owned(),
        FontId::new(size, style::family(Font::Bold)),
        ink,
    );
    let padding = vec2(0.65 * size, 0.28 * size);
    let rect = align.anchor_size(at, galley.size() + 2.0 * padding);
    stage.painter.rect_filled(rect, rect.height() / 2.0, fill);
    stage.painter.galley(rect.min + padding, galley, ink);
    rect
}

fn solid(stage: &Stage, ink: Ink, opacity: f32) -> (Color32, Color32) {
    (stage.colour(ink).gamma_multiply(opacity), stage.colour(Ink::Paper).gamma_multiply(opacity))
}

pub(super) fn around_boxes(stage: &Stage, seats: &Seats, playback: &Playback, picture: &Picture) {
    for seat in &picture.occupied {
        if let Seat::Box(level, index) = *seat {
            outline(stage, seats.outline(level, index), 2.0, 2.0, stage.colour(Ink::Accent));
        }
    }
    let Some((_, step)) = current(playback) else { return };
    let (ink, strength) = (ink_of(step), share(picture.progress, 0.6 * ENTERED, ENTERED) as f32);
    let is_settled = playback.outcome().is_some() && step.setback().is_none();
    if let Some(rect) = seats.box_of(playback, step).filter(|_| !is_settled) {
        let colour = stage.colour(ink).gamma_multiply(strength);
        outline(stage, rect, 2.0, 2.0, colour);
        if ink != Ink::Accent {
            outline(stage, rect, 2.0, 8.0, colour.gamma_multiply(0.25));
        }
        // A goal that is closed goes out in a widening ring.
        let ring = share(picture.progress, ENTERED, 1.0);
        if step.closes() && ring < 1.0 {
            outline(stage, rect, 2.0 + 22.0 * ring, 3.0, colour.gamma_multiply(1.0 - ring as f32));
        }
    }
    let (Some(setback), Some((scope, _))) = (step.setback(), &step.through) else { return };
    let FailureKind::Misfit { wires, .. } = &setback.explanation.kind else { return };
    for verdict in
        wires.iter().filter(|it| it.wire.graph == playback.trace().scopes()[*scope].graph)
    {
        if let Some(Seat::Wire(level, index)) =
            seats.seat(Place { scope: *scope, wire: verdict.wire.index })
        {
            let (wire, offset) = seats.wire(level, index);
            let at = stage.camera.screen_from_world(wire.curve.at(19.0) + offset);
            let stroke = Stroke::new(2.2, stage.colour(ink).gamma_multiply(strength));
            stage.painter.circle_filled(at, 7.0, stage.colour(Ink::Paper).gamma_multiply(strength));
            for arm in [vec2(4.0, 4.0), vec2(4.0, -4.0)] {
                stage.painter.line_segment([at - arm, at + arm], stroke);
            }
        }
    }
}

/// Says beside its box that a step splits or closes a goal, fails, or follows a backtrack. Returns the places of the tags.
pub(super) fn tags(
    ui: &Ui,
    stage: &Stage,
    seats: &Seats,
    playback: &Playback,
    picture: &Picture,
) -> Vec<egui::Rect> {
    let mut placed = Vec::new();
    let Some((number, step)) = current(playback) else { return placed };
    let goal = step.taken.first().map(|it| it.goal).or(step.setback().map(|it| it.goal));
    let name = goal.map(goal_name).unwrap_or_default();
    let result = match step.setback() {
        Some(setback) => {
            let name = setback.subgoal.map_or(name, goal_name);
            let is_inside = step.through.as_ref().is_some_and(|(scope, _)| !seats.is_drawn(*scope));
            let inside = if is_inside { ", inside" } else { "" };
            Some(format!("✕ {name}: {}{inside}", words::failure(&setback.explanation.kind)))
        }
        None if playback.outcome().is_some() => None,
        None if step.closes() => Some(format!("✓ {name} closed")),
        None => (step.kind == StepKind::Moved(Move::Tactic) && step.placed.len() > 1)
            .then(|| format!("{name} splits in {}", step.placed.len())),
    };
    let backtrack = (playback.outcome().is_none() && playback.backtracks(number))
        .then(|| "↶ backtrack".to_owned());
    let seat = || {
        Some(Rect::from_center_size(
            seats.point(seats.seat(step.taken.first()?.place)?, 0),
            (24.0, 24.0),
        ))
    };
    let Some(beside) = seats.box_of(playback, step).or_else(seat) else { return placed };
    let beside = stage.camera.screen_rect(beside);
    // Goals inside a folded box sit on its right, so tags go on the left where there is room.
    let (mut at, align) = if beside.left() - 150.0 > stage.camera.viewport.left() {
        (beside.left_center() - vec2(12.0, 0.0), Align2::RIGHT_CENTER)
    } else {
        (beside.right_center() + vec2(18.0, 0.0), Align2::LEFT_CENTER)
    };
    let appearing = share(picture.progress, ENTERED, 0.55) as f32;
    let tags = [(result, ink_of(step), appearing), (backtrack, Ink::Warning, 1.0)];
    for (text, ink, opacity) in tags {
        if let Some(text) = text {
            let rect = pill(stage, at, align, &text, text::SMALL, solid(stage, ink, opacity));
            announce(ui, rect, &text);
            at.y -= rect.height() + 3.0;
            placed.push(rect);
        }
    }
    placed
}

pub(super) fn announce(ui: &Ui, rect: egui::Rect, text: &str) {
    let response = ui.interact(rect, ui.id().with(("sign", text)), egui::Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Label, true, text));
}

/// The box of a step that the user points at in the proof.
pub(super) fn light(stage: &Stage, seats: &Seats, playback: &Playback, step: usize) {
    if let Some(rect) = playback.trace().steps().get(step).and_then(|it| seats.box_of(playback, it))
    {
        outline(stage, rect, 2.0, 9.0, stage.colour(Ink::Accent).gamma_multiply(0.3));
        outline(stage, rect, 2.0, 2.5, stage.colour(Ink::Accent));
    }
}

/// A dot, or for one with a condition a ring, on the corner of a box or near the start of a wire.
pub(super) fn breakpoints(stage: &Stage, breakpoints: &Breakpoints) {
    for breakpoint in &breakpoints.list {
        for level in breakpoint.site.graph().into_iter().flat_map(|graph| stage.levels_of(graph)) {
            let centre = match &breakpoint.site {
                Site::Box(_, id) => level
                    .diagram
                    .boxes
                    .iter()
                    .find(|it| it.id == *id)
                    .map(|it| it.rect.origin() + Vec2::new(1.0, 1.0)),
                Site::Wire(_, index) => level
                    .diagram
                    .wires
                    .get(*index)
                    .map(|it| it.curve.at((it.curve.length() / 4.0).min(24.0))),
                _ => None,
            };
            let Some(centre) = centre else { continue };
            let dot = |radius, fill, stroke| {
                stage.paint(level.offset, Shape::Circle { centre, radius, fill, stroke }, 1.0)
            };
            dot(6.5, Ink::Failure, Some((Ink::Paper, 1.5)));
            if !breakpoint.condition.trim().is_empty() {
                dot(2.6, Ink::Paper, None);
            }
        }
    }
}
