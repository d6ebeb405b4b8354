//! The drawing surface.

mod context_menu;
mod describe;
mod gesture;
mod hit;
mod keyboard;
mod marks;
mod minimap;
mod morph;
mod move_drag;
mod offers;
mod pointer;
mod prompt;
mod sketch;
mod stage;
mod wire_drag;

pub(crate) use describe::{box_name, end_name, name};
pub(crate) use gesture::Gesture;
pub(crate) use keyboard::landmark;
pub(crate) use minimap::Overview;
pub(crate) use morph::Morph;
pub(crate) use offers::{offers, tactic_choices, tactic_summary};
pub(crate) use prompt::Prompt;
pub(crate) use stage::Stage;

use crate::{
    action::Outbox,
    assist, debug,
    document::NewBox,
    shell::Layout,
    style,
    tab::Tab,
    view::{Aim, View},
};
use egui::{Align2, FontId, Painter, Response, Sense, Ui, WidgetInfo, WidgetType};
use proofwire_diagram::Ink;

/// How quickly the camera closes in on its aim, per second.
const GLIDE_RATE: f64 = 14.0;

pub(crate) fn show(ui: &mut Ui, tab: &mut Tab, layout: &Layout, outbox: &mut Outbox) {
    let (response, painter) = ui.allocate_painter(ui.available_size(), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, "Canvas"));
    let (view, strategy) = (&mut tab.view, tab.document.strategy());
    resize(view, response.rect);
    animate(ui, view);
    if !response.context_menu_opened()
        && ui.input(|input| {
            input.pointer.is_moving() || input.pointer.any_down() || !input.pointer.has_pointer()
        })
    {
        let latest =
            ui.input(|input| input.pointer.latest_pos()).filter(|_| response.contains_pointer());
        view.pointer = latest.map(|at| view.camera.world_from_screen(at));
    }
    if response.is_pointer_button_down_on() && view.prompt.is_none() {
        ui.memory_mut(egui::Memory::stop_text_input);
    }
    pointer::steer_camera(ui, &response, view);
    keyboard::take_keys(ui, view, strategy, outbox);
    pointer::drag(ui, &response, view, strategy, outbox);
    pointer::click(ui, &response, view, strategy, outbox);
    pointer::accept_drop(&response, view, outbox);

    tab.view.hint = paint(ui, &response, painter, tab, outbox);
    if layout.shows_minimap {
        minimap::show(ui, &mut tab.view);
    }
    response.context_menu(|ui| context_menu::show(ui, tab, outbox));
    prompt::show(ui.ctx(), tab, outbox);
}

/// A drawing that was all in view stays so when a panel opens beside it.
fn resize(view: &mut View, viewport: egui::Rect) {
    let bounds = view.scene.bounds();
    let was_in_view = view.camera.visible().contains_rect(bounds);
    view.camera.viewport = viewport;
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
        Some(Aim::Fitted) => (view.camera.fitted(view.scene.bounds()), f32::INFINITY),
        Some(Aim::GlideToFit) => (view.camera.fitted(view.scene.bounds()), seconds),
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
    painter: Painter,
    tab: &mut Tab,
    outbox: &mut Outbox,
) -> &'static str {
    let (view, strategy) = (&tab.view, tab.document.strategy());
    let stage =
        Stage { painter, camera: view.camera, theme: style::theme(ui.ctx()), scene: &view.scene };
    stage.painter.rect_filled(response.rect, 0.0, stage.colour(Ink::Paper));
    if let Some(morph) = &view.morph {
        morph.paint(&stage);
        return "";
    }
    debug::paint_beneath(&stage, &tab.debugger);
    stage.paint_scene();
    if view.scene.levels.iter().all(|level| level.diagram.parts().next().is_none())
        && view.prompt.is_none()
    {
        let text = "Double-click to add a box, or drag a tactic from the left";
        stage.painter.text(
            response.rect.center(),
            Align2::CENTER_CENTER,
            text,
            FontId::proportional(15.0),
            stage.colour(Ink::Faint),
        );
    }
    marks::selection(&stage, view, strategy);
    assist::overlay(ui, &stage, tab, outbox);
    view.prompt.iter().for_each(|prompt| prompt.paint(&stage, view));
    describe::announce(ui, &stage, view, strategy, response.id);

    let mut hint = "";
    let pointer =
        ui.input(|input| input.pointer.hover_pos()).map(|at| view.camera.world_from_screen(at));
    if let (Some(gesture), Some(level)) = (&view.gesture, view.level()) {
        hint = marks::gesture(&stage, level, gesture);
    } else if response.dnd_hover_payload::<NewBox>().is_some() {
        pointer
            .and_then(|at| pointer::drop_target(view, at))
            .into_iter()
            .for_each(|(level, wire)| stage.halo(level, wire, Ink::Success, 0.6));
        hint = "Drop it on the canvas, or on a wire to splice it in";
    } else if let Some((level, hit)) = pointer
        .filter(|_| response.hovered() && !response.dragged())
        .and_then(|at| hit::hit(view, at))
    {
        let cursor;
        (cursor, hint) = marks::hover(&stage, level, hit);
        ui.ctx().set_cursor_icon(cursor);
        if let (hit::Hit::Part(part), None) = (hit, &view.prompt) {
            tooltip(
                response,
                [
                    describe::explanation(tab, level, part),
                    assist::explanation(ui, tab, level, part),
                ]
                .concat(),
            );
        }
    }
    debug::overlay(ui, &stage, &view.trail, &mut tab.debugger, outbox);
    hint
}

fn tooltip(response: &Response, lines: Vec<egui::RichText>) {
    // The canvas is one widget, so egui would keep its tooltip open all the way across it.
    let delay = response.ctx.global_style().interaction.tooltip_delay;
    let (rested, has_clicked) = response.ctx.input(|input| {
        (
            input.pointer.time_since_last_movement(),
            input.pointer.time_since_last_click() < input.pointer.time_since_last_movement() + 0.1,
        )
    });
    if lines.is_empty() || has_clicked {
    } else if rested < delay {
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
            lines.into_iter().for_each(|line| drop(ui.label(line)));
        });
    }
}
