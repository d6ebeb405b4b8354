//! A run on the canvas.

mod cards;
mod goals;
mod heat;
mod path;
mod seats;
mod signs;

pub(super) use cards::Cards;
pub(super) use heat::Heat;

use super::{
    Debugger, Run,
    menu::{self, Starter},
    panel,
    playback::Playback,
};
use crate::{
    canvas::{Overlay, Stage},
    context::Context,
    ui::style,
    view::{Aim, Trail, ViewAction},
};
use egui::{Sense, Ui, WidgetInfo, WidgetType};
use goals::Sprite;
use kurbo::Rect;
use proofwire_core::{Site, eval::Position};
use proofwire_diagram::{GOAL_RADIUS, Ink, Part, Shape};
use proofwire_runner::{Status, goal_name};
use seats::Seats;

/// How near a wire, on screen, a dragged goal must be.
const DROP_REACH: f64 = 22.0;

/// Keeps the step on show in view.
#[derive(Default)]
pub(super) struct Follower {
    followed: Option<usize>,
    /// The view was sent to another graph, and the camera is yet to be aimed there.
    has_gone: bool,
}

impl Overlay for Debugger {
    fn beneath(&mut self, stage: &Stage, cx: &Context) {
        if let Some((profile, _)) = heat::source(self) {
            heat::paint_beneath(stage, profile);
        } else if let Some(Run { playback, .. }) = self.run.as_ref().filter(|run| run.has_ended()) {
            path::paint_beneath(stage, &Seats::new(stage, &cx.view.trail, playback), playback);
        }
    }

    fn above(&mut self, ui: &mut Ui, stage: &Stage, cx: &Context) {
        paint_run(ui, stage, self, cx);
    }

    fn menu(&mut self, ui: &mut Ui, cx: &Context) {
        if let [site] = cx.view.selected_sites().as_slice() {
            menu::context_menu(ui, self, site);
        }
    }
}

fn paint_run(ui: &mut Ui, stage: &Stage, debugger: &mut Debugger, cx: &Context) {
    let trail = &cx.view.trail;
    heat::paint_over(ui, stage, debugger);
    signs::breakpoints(stage, &debugger.breakpoints);
    accept_drop(ui, stage, trail, debugger);
    let Some(run) = &mut debugger.run else { return };
    let seats = Seats::new(stage, trail, &run.playback);
    debugger.follower.follow(&seats, &mut run.playback, cx);
    let playback = &mut run.playback;
    let is_hidden = playback.glide.as_ref().is_some_and(|it| seats.hides(playback, it.step));
    if let Some(glide) = &mut playback.glide {
        glide.is_hidden = is_hidden;
    }
    let glide = playback.glide.as_ref().filter(|_| !cx.preferences.run.reduces_motion);
    let picture = goals::picture(&seats, playback, glide);
    signs::around_boxes(stage, &seats, playback, &picture);
    path::paint_over(ui, stage, &seats, playback);
    let tags = signs::tags(ui, stage, &seats, playback, &picture);
    debugger.cards.paint(ui, stage, playback, &picture.sprites, tags);
    picture.paint(stage, playback.selected);
    if let Some(step) = run.reader.pointed {
        signs::light(stage, &seats, playback, step);
    }

    for sprite in picture.sprites.iter().filter(|it| it.is_at_rest) {
        offer(ui, stage, sprite, run);
    }
}

/// A click selects a goal, and a click on the goal that was clicked steps it.
fn offer(ui: &mut Ui, stage: &Stage, sprite: &Sprite, run: &mut Run) {
    let size = (2.0 * GOAL_RADIUS, 2.0 * GOAL_RADIUS);
    let rect = stage.camera.screen_rect(Rect::from_center_size(sprite.centre, size));
    let (goal, name) = (sprite.goal, || format!("goal {}", goal_name(sprite.goal)));
    let rect = rect.intersect(stage.camera.viewport);
    let response = ui.interact(rect, ui.id().with(("goal", goal)), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, name()));
    if !response.contains_pointer() && !response.clicked() {
        return;
    }
    let is_picked = run.playback.is_picked && run.playback.selected == Some(goal);
    let can_step = run.can_step(goal);
    if response.clicked() && is_picked && can_step {
        run.step_goal(goal);
    } else if response.clicked() {
        (run.playback.selected, run.playback.is_picked) = (Some(goal), true);
    }
    if response.clicked() {
        ui.ctx().request_repaint();
    }
    response.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_ui(|ui| {
        ui.set_max_width(420.0);
        let playback = &run.playback;
        panel::bound_sequent(
            ui,
            &playback.trace().goals()[goal].text,
            None,
            playback.bindings(goal),
        );
        if can_step {
            let hint = if is_picked {
                "Click to step this goal"
            } else {
                "Click to pick it, and again to step it"
            };
            style::hint(ui, hint);
        }
    });
}

fn accept_drop(ui: &Ui, stage: &Stage, trail: &Trail, debugger: &mut Debugger) {
    let pointer = ui.ctx().pointer_interact_pos().filter(|_| debugger.is_dragging_theorem);
    let Some(pointer) = pointer.filter(|it| stage.camera.viewport.contains(*it)) else { return };
    let (at, reach) = (stage.camera.world_from_screen(pointer), DROP_REACH / stage.camera.zoom);
    let near = stage.scene.levels.iter().flat_map(|level| {
        let at = at - level.offset;
        let parts = level.diagram.parts_in(Rect::from_center_size(at, (2.0 * reach, 2.0 * reach)));
        parts.into_iter().filter_map(move |part| {
            let Part::Wire(index) = part else { return None };
            let wire = &level.diagram.wires[index];
            let distance =
                if wire.label.rect.contains(at) { 0.0 } else { wire.curve.nearest(at).0 };
            Some((distance, level, index))
        })
    });
    let nearest = near.filter(|it| it.0 <= reach).min_by(|a, b| a.0.total_cmp(&b.0));
    let Some((_, level, wire)) = nearest else { return };
    let curve = &level.diagram.wires[wire].curve;
    stage.paint(level.offset, Shape::Curve { curve, ink: Ink::Success, width: 9.0 }, 0.45);
    if ui.input(|input| input.pointer.any_released()) {
        let Trail { root, frames } = trail.to_level(level);
        let way =
            Some((root.tactic, Position { alternative: root.alternative, calls: frames, wire }));
        debugger.starter =
            Some(Starter { site: Site::Wire(level.graph.clone(), wire), way, text: None });
        ui.ctx().request_repaint();
    }
}

impl Follower {
    fn follow(&mut self, seats: &Seats, playback: &mut Playback, cx: &Context) {
        let is_wanted = std::mem::take(&mut playback.wants_view);
        let Some((number, step)) = playback.focus() else { return };
        let has_moved = self.followed.replace(number) != Some(number);
        let has_gone = std::mem::take(&mut self.has_gone);
        let is_proved =
            playback.outcome().is_some_and(|it| matches!(it.report.status, Status::Proved { .. }));
        if is_proved && is_wanted {
            return show_path(seats, playback, cx);
        }
        match playback
            .scope_of(step)
            .filter(|_| is_wanted || has_gone || cx.preferences.run.follows && has_moved)
        {
            Some(scope) if seats.is_drawn(scope) => {
                if let Some(rect) = seats.bounds_of(playback, step)
                    && !seats.visible.contains_rect(rect)
                {
                    cx.send(ViewAction::Aim(Aim::Include(rect)));
                }
            }
            Some(scope) if !has_gone || has_moved => {
                cx.send(ViewAction::Go(seats::trail_to(playback, scope)));
                self.has_gone = true;
            }
            _ => {}
        }
    }
}

/// Turns to the alternative that the proof went through, of the graph tactic on show. If the proof
/// has none of that one, it turns to the proof's start.
fn show_path(seats: &Seats, playback: &Playback, cx: &Context) {
    let Some(path) = playback.path() else { return };
    let (scene, won) = (&cx.view.scene, path::lanes(seats, path));
    let shown = cx.view.trail.graph(cx.strategy).map(|it| it.tactic);
    let is_sibling =
        |it: &&usize| Some(&playback.trace().scopes()[**it].graph.tactic) == shown.as_ref();
    if let Some(&lane) = won.first() {
        if !won.contains(&scene.current) {
            cx.send(ViewAction::FocusLane(lane));
        }
        if let Some(rect) = scene.lanes().get(lane).filter(|it| !seats.visible.overlaps(**it)) {
            cx.send(ViewAction::Aim(Aim::Include(*rect)));
        }
    } else if let Some(scope) = path.scopes.iter().find(is_sibling).or(path.scopes.first()) {
        cx.send(ViewAction::Go(seats::trail_to(playback, *scope)));
    }
}
