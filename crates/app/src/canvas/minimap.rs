//! A small picture of the whole drawing, shown while some box is out of view.

use crate::{
    style,
    view::{Camera, View},
};
use egui::{Mesh, Sense, StrokeKind, Ui, WidgetInfo, WidgetType, vec2};
use kurbo::Rect;
use proofwire_diagram::{Ink, Scene};
use rustc_hash::FxHashSet;

const SIZE: egui::Vec2 = vec2(150.0, 110.0);
/// One box stands for all in its cell of a grid this fine, so a large drawing costs no more to show.
const CELLS: f64 = 40.0;

#[derive(Default)]
pub(crate) struct Overview {
    boxes: Vec<Rect>,
}

impl Overview {
    pub(crate) fn of(scene: &Scene) -> Self {
        let (cell, mut taken) = (scene.bounds().size().max_side() / CELLS, FxHashSet::default());
        let boxes = scene
            .levels
            .iter()
            .take(1)
            .flat_map(|level| &level.diagram.boxes)
            .map(|shape| shape.rect);
        Self {
            boxes: boxes
                .filter(|rect| taken.insert(((rect.x0 / cell) as i64, (rect.y0 / cell) as i64)))
                .collect(),
        }
    }
}

pub(super) fn show(ui: &Ui, view: &mut View) {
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
        (view.camera.centre, view.aim) = (map.world_from_screen(viewport.clamp(pointer)), None);
        ui.ctx().request_repaint();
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
    view.overview
        .boxes
        .iter()
        .for_each(|rect| mesh.add_colored_rect(map.screen_rect(*rect).expand(0.7), faint));
    painter.add(mesh);
    painter.rect(
        map.screen_rect(visible).intersect(viewport.shrink(1.0)),
        4.0,
        accent.gamma_multiply(0.08),
        (1.2, accent),
        StrokeKind::Inside,
    );
}
