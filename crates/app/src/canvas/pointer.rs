//! What clicks, drags, the wheel and drops from the sidebar do.

use super::{
    Canvas, Gesture,
    hit::{Hit, hit, level_at, wire_through},
};
use crate::{
    context::{Ask, Outbox},
    document::{GraphEdit, Link, NewBox},
    view::{View, ViewAction},
};
use egui::{Event, MouseWheelUnit, PointerButton, Response, Ui};
use kurbo::{Point, Rect};
use proofwire_core::Strategy;
use proofwire_diagram::{Item, Part};

const ZOOM_PER_NOTCH: f64 = 1.15;
/// Pixels a second that the view scrolls for each pixel that a drag is beyond the canvas.
const EDGE_SCROLL_RATE: f32 = 8.0;

pub(super) fn steer_camera(ui: &Ui, response: &Response, view: &mut View, is_dragging: bool) {
    let before = view.camera;
    let pans =
        response.dragged_by(PointerButton::Middle) || response.dragged_by(PointerButton::Secondary);
    if pans || (!is_dragging && ui.input(|input| input.modifiers.alt)) {
        view.camera.pan(response.drag_delta());
    }
    ui.input(|input| {
        let Some(pointer) = input.pointer.latest_pos() else { return };
        for event in input.events.iter().filter(|_| response.contains_pointer()) {
            // A wheel zooms and a touchpad pans, as each does in other drawing programs.
            match *event {
                Event::MouseWheel { unit: MouseWheelUnit::Point, delta, modifiers, .. }
                    if !modifiers.command =>
                {
                    view.camera.pan(delta)
                }
                Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => {
                    view.camera.zoom_about(pointer, ZOOM_PER_NOTCH.powf(f64::from(delta.y) / 40.0))
                }
                Event::MouseWheel { delta, modifiers, .. } if modifiers.shift => {
                    view.camera.pan(delta * 50.0)
                }
                Event::MouseWheel { delta, .. } => {
                    view.camera.zoom_about(pointer, ZOOM_PER_NOTCH.powf(delta.y.into()));
                    view.camera.pan(egui::vec2(delta.x * 50.0, 0.0));
                }
                Event::Zoom(factor) => view.camera.zoom_about(pointer, factor.into()),
                _ => {}
            }
        }
        if is_dragging {
            view.camera.pan(
                (response.rect.clamp(pointer) - pointer)
                    * EDGE_SCROLL_RATE
                    * input.stable_dt.min(0.1),
            );
        }
    });
    if view.camera != before {
        view.aim = None;
        ui.ctx().request_repaint();
    }
}

pub(super) fn drag(
    ui: &Ui,
    response: &Response,
    canvas: &mut Canvas,
    view: &mut View,
    strategy: &Strategy,
    outbox: &Outbox,
) {
    let (modifiers, origin, latest) = ui
        .input(|input| (input.modifiers, input.pointer.press_origin(), input.pointer.latest_pos()));
    if response.drag_started_by(PointerButton::Primary) && !modifiers.alt {
        (view.aim, view.morph) = (None, None);
        let gesture = origin.and_then(|origin| {
            Gesture::begin(view, strategy, view.camera.world_from_screen(origin), modifiers)
        });
        canvas.follow_view(view);
        canvas.gesture = gesture;
    }
    let Some(mut gesture) = canvas.gesture.take() else { return };
    if ui.input(|input| input.key_pressed(egui::Key::Escape)) {
        view.redraw(strategy);
        return;
    }
    if let Some(latest) = latest {
        gesture.follow(view, strategy, view.camera.world_from_screen(latest), modifiers);
    }
    if response.dragged_by(PointerButton::Primary) {
        canvas.gesture = Some(gesture)
    } else {
        gesture.release(view, outbox)
    }
}

pub(super) fn click(
    ui: &Ui,
    response: &Response,
    view: &mut View,
    strategy: &Strategy,
    outbox: &Outbox,
) {
    let Some(at) = response
        .interact_pointer_pos()
        .filter(|_| response.clicked() || response.secondary_clicked())
    else {
        return;
    };
    let at = view.camera.world_from_screen(at);
    let Some((level, hit)) = hit(view, at) else { return };
    let item = hit.part().map(|part| Item::of(part, level));
    view.focus_at(level.lane, level.path.clone());
    let toggles = ui.input(|input| input.modifiers.shift || input.modifiers.command);
    match item {
        Some(item) if toggles => {
            if !view.selection.remove(&item) {
                view.selection.insert(item);
            }
        }
        Some(item) if response.secondary_clicked() && view.selection.contains(&item) => {}
        _ if toggles => {}
        item => view.selection = item.into_iter().collect(),
    }
    // egui counts a double click that comes soon after any other click as a triple one.
    if !(response.double_clicked() || response.triple_clicked()) || toggles {
        return;
    }
    match hit {
        Hit::Empty => outbox.send(Ask::AddBox(at, Link::Loose)),
        Hit::Bend(wire, number) => {
            let stored = view
                .graph(strategy)
                .into_iter()
                .flat_map(|graph| graph.wires[wire].bends.iter().copied().enumerate());
            let rest = stored
                .filter(|(each, _)| *each != number)
                .map(|(_, bend)| proofwire_diagram::to_geometry(bend));
            outbox.edit(view, GraphEdit::SetBends(wire, rest.collect()));
        }
        _ if view.selected_nested(strategy).is_some() => outbox.send(ViewAction::Enter),
        _ => outbox.send(Ask::Change),
    }
}

/// The wire that a box from the sidebar would be spliced into at a point of the scene.
pub(super) fn drop_target(view: &View, at: Point) -> Option<(&proofwire_diagram::Level, Part)> {
    let level = level_at(&view.scene, at)?;
    Some((
        level,
        Part::Wire(wire_through(level, Rect::from_center_size(at - level.offset, (36.0, 28.0)))?),
    ))
}

pub(super) fn accept_drop(response: &Response, view: &mut View, outbox: &Outbox) {
    let (Some(what), Some(at)) = (response.dnd_release_payload::<NewBox>(), view.pointer) else {
        return;
    };
    response.ctx.memory_mut(egui::Memory::stop_text_input);
    let link = if let Some((_, Part::Wire(wire))) = drop_target(view, at) {
        Link::Splice(wire)
    } else {
        Link::Loose
    };
    if let Some(level) = level_at(&view.scene, at) {
        view.focus_at(level.lane, level.path.clone());
    }
    outbox
        .edit(view, GraphEdit::AddBox { what: NewBox::clone(&what), at: view.stored_at(at), link });
}
