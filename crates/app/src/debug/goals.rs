//! Goals on the canvas.

use super::Debugger;
use crate::{action::Outbox, canvas::Stage, view::Trail};
use egui::{Sense, Ui, WidgetInfo, WidgetType};
use proofwire_diagram::{GOAL_RADIUS, Ink, Shape, draw_goal};
use proofwire_runner::Status;

/// The share of a step in which the taken goal goes into its box.
const ENTERING: f32 = 0.3;

/// Painted before the drawing.
pub(crate) fn paint_beneath(stage: &Stage, debugger: &Debugger) {
    let report = debugger.run.as_ref().and_then(|run| run.report.as_ref());
    let Some(Status::Failed(Some(failure))) = report.map(|it| &it.status) else { return };
    for level in stage.levels_of(&failure.graph) {
        for shape in
            level.diagram.boxes.iter().filter(|shape| Some(&shape.id) == failure.box_id.as_ref())
        {
            stage.paint(
                level.offset,
                Shape::Rect {
                    rect: shape.extent().inflate(7.0, 7.0),
                    radius: 13.0,
                    fill: Ink::Failure,
                    stroke: None,
                },
                0.4,
            );
        }
    }
}

/// Painted after the drawing. What it makes clickable takes the pointer from the canvas.
pub(crate) fn overlay(
    ui: &mut Ui,
    stage: &Stage,
    _trail: &Trail,
    debugger: &mut Debugger,
    _outbox: &mut Outbox,
) {
    let Some(run) = &mut debugger.run else { return };
    let (taken, placed, progress) = run
        .gliding
        .as_ref()
        .map_or((&[][..], &[][..], 1.0), |(step, progress)| (&step.taken, &step.placed, *progress));
    for (number, placement) in run.lying.iter().chain(taken).enumerate() {
        let ahead =
            run.lying.iter().take(number).filter(|other| other.place == placement.place).count();
        for level in stage.levels_of(&run.trace.scopes()[placement.place.scope].graph) {
            let Some(wire) = level.diagram.wires.get(placement.place.wire) else { continue };
            let (rest, at_rest) = wire.queue_place(ahead);
            let ease = |share: f32| f64::from(egui::emath::easing::cubic_in_out(share));
            let centre = match (
                number >= run.lying.len(),
                placed.contains(placement),
                progress < ENTERING,
            ) {
                (true, _, true) => {
                    wire.curve.at(rest + (wire.curve.length() - rest) * ease(progress / ENTERING))
                }
                (true, _, false) | (false, true, true) => continue,
                (false, true, false) => {
                    wire.curve.at(rest * ease((progress - ENTERING) / (1.0 - ENTERING)))
                }
                (false, false, _) => at_rest,
            };
            let name = proofwire_runner::goal_name(placement.goal);
            let fill = if run.selected == Some(placement.goal) { Ink::Accent } else { Ink::Goal };
            draw_goal(centre, &name, fill, &mut |shape| stage.paint(level.offset, shape, 1.0));
            let rect = stage.camera.screen_rect(kurbo::Rect::from_center_size(
                centre + level.offset,
                (2.0 * GOAL_RADIUS, 2.0 * GOAL_RADIUS),
            ));
            let response =
                ui.interact(rect, ui.id().with(("goal", number, &level.path)), Sense::click());
            response.widget_info(|| {
                WidgetInfo::labeled(WidgetType::Button, true, format!("goal {name}"))
            });
            if response.clicked() {
                run.selected = Some(placement.goal);
            }
        }
    }
}
