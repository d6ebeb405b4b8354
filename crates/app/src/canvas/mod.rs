//! The drawing surface. It paints the scene and the overlays that it is handed, and knows no feature.

mod describe;
mod follow;
mod gesture;
mod hit;
mod keyboard;
mod lanes;
mod marks;
mod minimap;
mod morph;
mod move_drag;
mod offers;
mod pointer;
mod preview;
mod prompt;
mod sketch;
mod stage;
pub(crate) mod variables;
mod wire_drag;

pub(crate) use describe::{box_name, end_name, name, when_help};

pub(crate) use keyboard::landmark;
pub(crate) use lanes::choice_help;
pub(crate) use offers::{offers, tactic_choices, tactic_summary};
pub(crate) use preview::Preview;
pub(crate) use stage::Stage;

use crate::{
    context::{Context, Outbox},
    document::NewBox,
    ui::{style, tokens::text},
    view::{Aim, View},
};
use egui::{Align2, FontId, Response, RichText, Sense, Ui, WidgetInfo, WidgetType};
use gesture::Gesture;
use prompt::Prompt;
use proofwire_core::Strategy;
use proofwire_diagram::{Ink, Level, Part};

/// How quickly the camera closes in on its aim, per second.
const GLIDE_RATE: f64 = 14.0;

/// What a feature adds to the canvas.
pub(crate) trait Overlay {
    /// Painted before the drawing.
    fn beneath(&mut self, _: &Stage, _: &Context) {}

    /// Painted on the drawing, under the handles and the drag in progress.
    fn marks(&mut self, _: &Ui, _: &Stage, _: &Context) {}

    /// Painted last. What it makes clickable takes the pointer from the canvas.
    fn above(&mut self, _: &mut Ui, _: &Stage, _: &Context) {}

    /// Lines for the tooltip of a part.
    fn explain(&self, _: &Level, _: Part, _: &Context) -> Vec<RichText> {
        Vec::new()
    }

    /// Its part of the menu that a right click opens.
    fn menu(&mut self, _: &mut Ui, _: &Context) {}
}

/// What the user is in the middle of.
#[derive(Default)]
pub(crate) struct Canvas {
    gesture: Option<Gesture>,
    prompt: Option<Prompt>,
    /// The view's visit to a graph that those two belong to.
    visit: u64,
    /// What the pointer can do where it is.
    pub(crate) hint: &'static str,
}

impl Canvas {
    pub(crate) fn is_dragging(&self) -> bool {
        self.gesture.is_some()
    }

    pub(crate) fn is_moving_boxes(&self) -> bool {
        matches!(self.gesture, Some(Gesture::Move(_)))
    }

    pub(crate) fn is_asking(&self) -> bool {
        self.prompt.is_some()
    }

    /// Whether a prompt opened by itself and nothing has been typed, so that Undo still means the drawing.
    pub(crate) fn is_asking_unanswered(&self) -> bool {
        self.prompt.as_ref().is_some_and(Prompt::is_untouched)
    }

    /// Takes the room that is left, and lets the pointer and the keys work on the view.
    pub(crate) fn take_input(
        &mut self,
        ui: &mut Ui,
        view: &mut View,
        strategy: &Strategy,
        outbox: &Outbox,
    ) -> Response {
        let response = ui.allocate_response(ui.available_size(), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, "Canvas"));
        self.follow_view(view);
        resize(view, response.rect);
        animate(ui, view);
        let pointer = ui.input(|input| input.pointer.clone());
        if !response.context_menu_opened()
            && (pointer.is_moving() || pointer.any_down() || !pointer.has_pointer())
        {
            let latest = pointer.latest_pos().filter(|_| response.contains_pointer());
            view.pointer = latest.map(|at| view.camera.world_from_screen(at));
        }
        if response.is_pointer_button_down_on() && !self.is_asking() {
            ui.memory_mut(egui::Memory::stop_text_input);
        }
        pointer::steer_camera(ui, &response, view, self.is_dragging());
        keyboard::take_keys(ui, self, view, strategy, outbox);
        pointer::drag(ui, &response, self, view, strategy, outbox);
        pointer::click(ui, &response, view, strategy, outbox);
        pointer::accept_drop(&response, view, outbox);
        self.follow_view(view);
        response
    }

    /// `response` is what [`Self::take_input`] gave.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        response: &Response,
        overlays: &mut [&mut dyn Overlay],
        has_minimap: bool,
        cx: &Context,
    ) {
        self.hint = paint(ui, response, self, overlays, cx);
        if has_minimap {
            minimap::show(ui, cx);
        }
        response.context_menu(|ui| {
            ui.set_min_width(210.0);
            for overlay in overlays {
                overlay.menu(ui, cx);
            }
        });
        self.prompt.take_if(|prompt| prompt.show(cx));
    }
}

/// A drawing that was all in view stays so when a panel opens beside it.
fn resize(view: &mut View, viewport: egui::Rect) {
    let bounds = view.scene.bounds();
    let was_in_view = view.camera.visible().contains_rect(bounds);
    let before = std::mem::replace(&mut view.camera.viewport, viewport);
    // A panel that opens below must not move what the user is pointing at.
    if (before.min, before.width()) == (viewport.min, viewport.width()) {
        view.camera.pan(before.center() - viewport.center());
    }
    if was_in_view && !view.camera.visible().contains_rect(bounds) && view.aim.is_none() {
        view.aim = Some(Aim::Include(bounds));
    }
}

fn animate(ui: &Ui, view: &mut View) {
    // With reduced motion, every animation is over on its first frame.
    let seconds = if ui.style().animation_time > 0.0 {
        ui.input(|input| input.stable_dt).min(0.1)
    } else {
        f32::INFINITY
    };
    view.morph.take_if(|morph| morph.advance(seconds));
    let (target, seconds) = match view.aim {
        None => (view.camera, seconds),
        Some(Aim::Fitted) => (view.fit_legibly(), f32::INFINITY),
        Some(Aim::GlideToFit) => (view.fit(), seconds),
        Some(Aim::Include(rect)) => (view.camera.including(rect), seconds),
        Some(Aim::Glide(target)) => (target, seconds),
    };
    let has_arrived = view.camera.approach(target, 1.0 - (-GLIDE_RATE * f64::from(seconds)).exp());
    // A drawing stays fitted as the window and its panels change size, until the user takes over.
    view.aim = if matches!(view.aim, Some(Aim::Fitted)) {
        view.aim
    } else {
        (!has_arrived).then_some(Aim::Glide(target))
    };
    if !has_arrived || view.morph.is_some() {
        ui.ctx().request_repaint();
    }
}

/// Returns the hint for the status bar.
fn paint(
    ui: &mut Ui,
    response: &Response,
    canvas: &Canvas,
    overlays: &mut [&mut dyn Overlay],
    cx: &Context,
) -> &'static str {
    let (view, strategy) = (cx.view, cx.strategy);
    let painter = ui.painter_at(response.rect);
    let stage =
        Stage { painter, camera: view.camera, theme: style::theme(ui.ctx()), scene: &view.scene };
    stage.painter.rect_filled(response.rect, 0.0, stage.colour(Ink::Paper));
    stage.paint_grid();
    lanes::paint(&stage);
    if let Some(morph) = &view.morph {
        lanes::headers(ui, &stage, cx);
        morph::paint(morph, &stage);
        return "";
    }
    for overlay in &mut *overlays {
        overlay.beneath(&stage, cx);
    }
    stage.paint_scene();
    if view.scene.levels.iter().all(|level| level.diagram.parts().next().is_none())
        && view.scene.lanes().is_empty()
        && canvas.prompt.is_none()
    {
        let text = "Double-click to add a box, or drag a tactic from the left";
        stage.painter.text(
            response.rect.center(),
            Align2::CENTER_CENTER,
            text,
            FontId::proportional(text::HEADING),
            stage.colour(Ink::Faint),
        );
    }
    marks::selection(&stage, view, strategy, canvas.is_dragging());
    for overlay in &mut *overlays {
        overlay.marks(ui, &stage, cx);
    }
    if let Some(prompt) = &canvas.prompt {
        prompt.paint(&stage, view);
    }
    describe::announce(ui, &stage, view, strategy, response.id);

    let mut hint = "";
    let pointer =
        ui.input(|input| input.pointer.hover_pos()).map(|at| view.camera.world_from_screen(at));
    if let (Some(gesture), Some(level)) = (&canvas.gesture, view.level()) {
        hint = marks::gesture(&stage, level, gesture);
    } else if response.dnd_hover_payload::<NewBox>().is_some() {
        if let Some((level, wire)) = pointer.and_then(|at| pointer::drop_target(view, at)) {
            stage.halo(level, wire, Ink::Success, 0.6);
        }
        hint = "Drop it on the canvas, or on a wire to splice it in";
    } else if let Some((level, hit)) = pointer
        .filter(|_| response.hovered() && !response.dragged())
        .and_then(|at| hit::hit(view, at))
    {
        let cursor;
        (cursor, hint) = marks::hover(&stage, level, hit);
        ui.ctx().set_cursor_icon(cursor);
        let variable = hit.part().zip(pointer);
        if let Some(name) =
            variable.and_then(|(part, at)| variables::under(&stage, level, part, at))
        {
            let summary = variables::light(&stage, name);
            if canvas.prompt.is_none() {
                tooltip(response, vec![summary.into()]);
            }
            hint = "Right-click to rename this variable everywhere";
        } else if let (hit::Hit::Part(part), None) = (hit, &canvas.prompt) {
            let mut lines = describe::explanation(level, part, cx);
            lines.extend(overlays.iter().flat_map(|overlay| overlay.explain(level, part, cx)));
            let whole = describe::whole_tactic(level, part, cx);
            tooltip(response, whole.into_iter().chain(lines.into_iter().map(Into::into)).collect());
        }
    }
    hint = lanes::headers(ui, &stage, cx).unwrap_or(hint);
    for overlay in overlays {
        overlay.above(ui, &stage, cx);
    }
    hint
}

fn tooltip(response: &Response, lines: Vec<egui::WidgetText>) {
    // The canvas is one widget, so egui would keep its tooltip open all the way across it.
    let delay = response.ctx.global_style().interaction.tooltip_delay;
    let (rested, has_clicked) = response.ctx.input(|input| {
        (
            input.pointer.time_since_last_movement(),
            input.pointer.time_since_last_click() < input.pointer.time_since_last_movement() + 0.1,
        )
    });
    if lines.is_empty() || has_clicked {
        return;
    }
    if rested < delay {
        response.ctx.request_repaint_after_secs(delay - rested);
    } else {
        egui::Tooltip::always_open(
            response.ctx.clone(),
            response.layer_id,
            response.id,
            egui::PopupAnchor::Pointer,
        )
        .gap(16.0)
        .show(|ui| {
            ui.set_max_width(380.0);
            for line in lines {
                ui.label(line);
            }
        });
    }
}
