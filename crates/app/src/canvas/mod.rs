//! The drawing surface.

mod stage;

pub(crate) use stage::Stage;

use crate::{action::Outbox, debug, style, tab::Tab};
use egui::{Sense, Ui};
use proofwire_diagram::Ink;

pub(crate) fn show(ui: &mut Ui, tab: &mut Tab, outbox: &mut Outbox) {
    let (response, painter) = ui.allocate_painter(ui.available_size(), Sense::click_and_drag());
    let view = &mut tab.view;
    view.camera.viewport = response.rect;
    if std::mem::take(&mut view.wants_fit) {
        view.camera = view.camera.fitted(view.scene.bounds());
    }
    view.camera.pan(response.drag_delta());
    if let Some(pointer) = response.hover_pos() {
        view.camera.zoom_about(
            pointer,
            ui.input(|input| f64::from(input.smooth_scroll_delta.y) / 300.0).exp(),
        );
    }
    let stage =
        Stage { painter, camera: view.camera, theme: style::theme(ui.ctx()), scene: &view.scene };
    stage.painter.rect_filled(response.rect, 0.0, stage.colour(Ink::Paper));
    debug::paint_beneath(&stage, &tab.debugger);
    stage.paint_scene();
    debug::overlay(ui, &stage, &view.trail, &mut tab.debugger, outbox);
}
