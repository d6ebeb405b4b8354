//! The heat map: traffic on wires, and time and failures in boxes.

use super::signs::{announce, pill};
use crate::{
    canvas::Stage,
    debug::{Debugger, dock::Page, playback::Playback, words},
};
use egui::{Align2, Ui, vec2};
use proofwire_core::{GraphRef, eval::WireRef};
use proofwire_diagram::{Detail, Ink, Level, Part, Shape};
use proofwire_runner::Profile;
use std::time::Duration;

/// The profile of the run on show, kept up as it grows.
#[derive(Default)]
pub(in crate::debug) struct Heat {
    profile: Profile,
    edition: Option<u64>,
    counted: usize,
}

impl Heat {
    pub(in crate::debug) fn count(&mut self, playback: &Playback) {
        if self.edition != Some(playback.edition()) {
            *self = Self { edition: Some(playback.edition()), ..Self::default() };
        }
        let trace = playback.trace();
        for step in &trace.steps()[self.counted..] {
            self.profile.add_step(trace, step);
        }
        self.counted = trace.steps().len();
    }
}

/// The table's theorems while it is open or there is no run, else the run; and what to call that.
pub(super) fn source(debugger: &Debugger) -> Option<(&Profile, String)> {
    let heat = debugger.heat.as_ref()?;
    let survey = debugger.survey.as_ref().filter(|it| it.is_current);
    let run = debugger.run.as_ref().filter(|run| heat.edition == Some(run.playback.edition()));
    match (survey, run) {
        (Some(survey), run) if run.is_none() || debugger.dock.page == Some(Page::Theorems) => {
            Some((&survey.profile, words::count(survey.rows.len(), "theorem")))
        }
        (_, run) => Some((&heat.profile, run?.name.clone())),
    }
}

fn in_view<'a>(stage: &Stage<'a>) -> impl Iterator<Item = (&'a Level, Part)> {
    let visible = stage.camera.visible();
    stage.scene.levels.iter().flat_map(move |level| {
        level.diagram.parts_in(visible - level.offset).into_iter().map(move |part| (level, part))
    })
}

fn traffic(profile: &Profile, graph: &GraphRef, index: usize) -> u64 {
    profile.traffic(&WireRef { graph: graph.clone(), index })
}

pub(super) fn paint_beneath(stage: &Stage, profile: &Profile) {
    let most_traffic = profile.most_traffic().max(1) as f64;
    let longest = profile.costs().map(|(.., cost)| cost.time).max().unwrap_or_default();
    for (level, part) in in_view(stage) {
        match part {
            Part::Wire(index) => {
                let (curve, count) =
                    (&level.diagram.wires[index].curve, traffic(profile, &level.graph, index));
                let heat = (count as f64 / most_traffic).sqrt();
                if count > 0 {
                    let band = Shape::Curve { curve, ink: Ink::Warning, width: 4.0 + 14.0 * heat };
                    stage.paint(level.offset, band, 0.15 + 0.2 * heat as f32);
                }
            }
            Part::Box(index) => {
                let shape = &level.diagram.boxes[index];
                let time = profile.cost(&level.graph, &shape.id).time;
                if !time.is_zero() {
                    let heat = time.div_duration_f64(longest).sqrt();
                    let gap = 3.0 + 10.0 * heat;
                    let rect = shape.extent().inflate(gap, gap);
                    let glow =
                        Shape::Rect { rect, radius: 8.0 + gap, fill: Ink::Warning, stroke: None };
                    stage.paint(level.offset, glow, 0.15 + 0.3 * heat as f32);
                }
            }
            Part::Note(_) => {}
        }
    }
}

pub(super) fn paint_over(ui: &Ui, stage: &Stage, debugger: &Debugger) {
    if debugger.heat.is_none() {
        return;
    }
    let quiet =
        |ink| (stage.colour(Ink::Paper).lerp_to_gamma(stage.colour(ink), 0.14), stage.colour(ink));
    let source = source(debugger);
    let legend = source
        .as_ref()
        .map_or("Heat map: run a theorem or a file to fill it".to_owned(), |(_, name)| {
            format!("Heat map of {name}: goals on wires, time in boxes")
        });
    let corner = stage.camera.viewport.left_bottom() + vec2(10.0, -10.0);
    announce(
        ui,
        pill(stage, corner, Align2::LEFT_BOTTOM, &legend, 11.0, quiet(Ink::Faint)),
        &legend,
    );
    let Some((profile, _)) = source else { return };
    for (level, part) in in_view(stage) {
        let place = |point| stage.camera.screen_from_world(point + level.offset);
        let (at, align, text, ink) = match part {
            Part::Wire(index) => {
                let wire = &level.diagram.wires[index];
                let at = place(kurbo::Point::new(wire.label.rect.center().x, wire.label.rect.y1))
                    + vec2(0.0, 1.0);
                match traffic(profile, &level.graph, index) {
                    0 => {
                        let gaps: Vec<_> = wire.curve.points().iter().copied().map(place).collect();
                        let paper = egui::Stroke::new(
                            3.5 * stage.camera.zoom as f32,
                            stage.colour(Ink::Paper),
                        );
                        let is_clear = |it: &egui::Shape| {
                            !it.visual_bounding_rect().intersects(
                                stage.camera.screen_rect(wire.label.rect + level.offset),
                            )
                        };
                        stage.painter.extend(
                            egui::Shape::dashed_line(&gaps, paper, 5.0, 5.0)
                                .into_iter()
                                .filter(is_clear),
                        );
                        (at, Align2::CENTER_TOP, "never used".to_owned(), Ink::Faint)
                    }
                    count => (at, Align2::CENTER_TOP, count.to_string(), Ink::Warning),
                }
            }
            Part::Box(index) => {
                let shape = &level.diagram.boxes[index];
                let cost = profile.cost(&level.graph, &shape.id);
                let at = place(kurbo::Point::new(shape.extent().x1, shape.extent().y0))
                    + vec2(-10.0, -2.0);
                match (cost.time, cost.failures) {
                    (Duration::ZERO, 0) => continue,
                    (time, 0) => (at, Align2::LEFT_CENTER, words::time(time), Ink::Warning),
                    (time, failures) => (
                        at,
                        Align2::LEFT_CENTER,
                        format!("{}, {failures} failed", words::time(time)),
                        Ink::Failure,
                    ),
                }
            }
            Part::Note(_) => continue,
        };
        if stage.detail() == Detail::Full {
            let rect = pill(stage, at, align, &text, 10.0, quiet(ink));
            let response = ui.interact(
                rect,
                ui.id().with(("heat", level.lane, &level.path, part)),
                egui::Sense::hover(),
            );
            response
                .widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Label, true, &text));
        }
    }
}
