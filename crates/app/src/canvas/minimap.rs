//! A small picture of the whole drawing, shown while some box is out of view.

use crate::{
    context::Context,
    ui::style,
    view::{Camera, ViewAction},
};
use egui::{Mesh, Sense, StrokeKind, Ui, WidgetInfo, WidgetType, vec2};
use proofwire_diagram::Ink;

const SIZE: egui::Vec2 = vec2(150.0, 110.0);

pub(super) fn show(ui: &Ui, cx: &Context) {
    let view = cx.view;
    let (bounds, visible) = (view.scene.bounds(), view.camera.visible());
    if view.overview.boxes.iter().all(|rect| visible.contains_rect(*rect)) {
        return;
    }
    let viewport =
        egui::Rect::from_min_size(view.camera.viewport.max - SIZE - vec2(10.0, 10.0), SIZE);
    let zoom = (f64::from(SIZE.x) / bounds.width()).min(f64::from(SIZE.y) / bounds.height()) * 0.86;
    let map = Camera { centre: bounds.center(), zoom, viewport };
    let response = ui.interact(viewport, ui.id().with("minimap"), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Image, true, "Minimap"));
    if let Some(pointer) = response.interact_pointer_pos() {
        cx.send(ViewAction::Centre(map.world_from_screen(viewport.clamp(pointer))));
    }
    let painter = ui.painter_at(viewport);
    painter.rect(
        viewport,
        6.0,
        ui.visuals().panel_fill,
        ui.visuals().window_stroke,
        StrokeKind::Inside,
    );
    let (mut mesh, faint, accent) = (
        Mesh::default(),
        style::ink(ui, Ink::Faint).gamma_multiply(0.7),
        style::ink(ui, Ink::Accent),
    );
    for rect in &view.overview.boxes {
        mesh.add_colored_rect(map.screen_rect(*rect).expand(0.7), faint);
    }
    painter.add(mesh);
    painter.rect(
        map.screen_rect(visible).intersect(viewport.shrink(1.0)),
        4.0,
        accent.gamma_multiply(0.08),
        (1.2, accent),
        StrokeKind::Inside,
    );
}
