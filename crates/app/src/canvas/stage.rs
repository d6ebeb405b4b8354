//! Painting the display list, for the canvas and for whatever is laid over it.

use super::sketch::Sketch;
use crate::{ui::style, view::Camera};
use egui::{Align2, Color32, FontId, Mesh, Painter, Stroke, StrokeKind};
use kurbo::{Point, Vec2};
use proofwire_core::GraphRef;
use proofwire_diagram::{Anchor, Detail, Ink, Level, Scene, Shape, Theme};

/// Below this zoom no text could be read.
const LEAST_ZOOM_FOR_DETAIL: f64 = 0.35;
/// In a large drawing, text that could barely be read is not worth its cost either.
const LEAST_ZOOM_FOR_CROWDED_DETAIL: f64 = 0.55;

const MAX_WIRES_SMOOTHED: usize = 400;
const DOT_GAP: f64 = 20.0;
/// In pixels.
const LEAST_DOT_GAP: f64 = 18.0;
const LEAST_SEGMENT: f32 = 4.0;

pub(crate) struct Stage<'a> {
    pub(crate) painter: Painter,
    pub(crate) camera: Camera,
    pub(crate) theme: Theme,
    pub(crate) scene: &'a Scene,
}

fn is_crowded(scene: &Scene) -> bool {
    scene.levels.iter().map(|level| level.diagram.wires.len()).sum::<usize>() > MAX_WIRES_SMOOTHED
}

pub(super) fn detail_at(zoom: f64, scene: &Scene) -> Detail {
    let is_far =
        zoom < LEAST_ZOOM_FOR_DETAIL || (zoom < LEAST_ZOOM_FOR_CROWDED_DETAIL && is_crowded(scene));
    if is_far { Detail::Outline } else { Detail::Full }
}

impl<'a> Stage<'a> {
    pub(crate) fn detail(&self) -> Detail {
        detail_at(self.camera.zoom, self.scene)
    }

    pub(crate) fn colour(&self, ink: Ink) -> Color32 {
        style::colour(self.theme, ink)
    }

    /// Each place where a graph is drawn: as the canvas itself, or inside expanded boxes.
    pub(crate) fn levels_of(&self, graph: &GraphRef) -> impl Iterator<Item = &'a Level> {
        self.scene.levels.iter().filter(move |level| level.graph == *graph)
    }

    /// Dots that move with the drawing, which shows where an empty canvas is going.
    pub(super) fn paint_grid(&self) {
        let doublings = (LEAST_DOT_GAP / (DOT_GAP * self.camera.zoom)).log2().ceil().max(0.0);
        let (gap, visible) = (DOT_GAP * doublings.exp2(), self.camera.visible());
        let corner = Point::new((visible.x0 / gap).floor() * gap, (visible.y0 / gap).floor() * gap);
        let (first, step) =
            (self.camera.screen_from_world(corner), (gap * self.camera.zoom) as f32);
        let count = |length: f32| (length / step) as u32 + 2;
        let (mut mesh, colour) = (Mesh::default(), self.colour(Ink::Grid));
        for row in 0..count(self.camera.viewport.height()) {
            for column in 0..count(self.camera.viewport.width()) {
                let at = (first + egui::vec2(column as f32, row as f32) * step).round();
                mesh.add_colored_rect(
                    egui::Rect::from_min_size(at, egui::Vec2::splat(1.0)),
                    colour,
                );
            }
        }
        self.painter.add(mesh);
    }

    pub(crate) fn paint_scene(&self) {
        if self.detail() == Detail::Outline && is_crowded(self.scene) {
            return Sketch::of_scene(self).paint();
        }
        let mut shapes = Vec::new();
        self.scene.draw(self.camera.visible(), self.detail(), &mut |offset, shape| {
            shapes.push(self.convert(offset, shape, 1.0))
        });
        self.painter.extend(shapes);
    }

    /// `offset` is that of the shape's level.
    pub(crate) fn paint(&self, offset: Vec2, shape: Shape, opacity: f32) {
        self.painter.add(self.convert(offset, shape, opacity));
    }

    /// Far out, a curve's points lie closer than anyone could see, and each would cost a join.
    fn polyline(&self, points: impl ExactSizeIterator<Item = egui::Pos2>) -> Vec<egui::Pos2> {
        let (last, mut kept) =
            (points.len().saturating_sub(1), Vec::<egui::Pos2>::with_capacity(points.len()));
        for (number, point) in points.enumerate() {
            if number == last
                || kept
                    .last()
                    .is_none_or(|before| before.distance_sq(point) > LEAST_SEGMENT * LEAST_SEGMENT)
            {
                kept.push(point);
            }
        }
        kept
    }

    fn convert(&self, offset: Vec2, shape: Shape, opacity: f32) -> egui::Shape {
        let place = |point| self.camera.screen_from_world(point + offset);
        let scale = |length: f64| (length * self.camera.zoom) as f32;
        let colour = |ink| self.colour(ink).gamma_multiply(opacity);
        let pen = |stroke: Option<(Ink, f64)>| {
            stroke.map_or(Stroke::NONE, |(ink, width)| {
                Stroke::new(scale(width).max(0.7), colour(ink))
            })
        };
        match shape {
            Shape::Rect { rect, radius, fill, stroke } => egui::epaint::RectShape::new(
                self.camera.screen_rect(rect + offset),
                scale(radius),
                colour(fill),
                pen(stroke),
                StrokeKind::Middle,
            )
            .into(),
            Shape::Circle { centre, radius, fill, stroke } => egui::epaint::CircleShape {
                center: place(centre),
                radius: scale(radius),
                fill: colour(fill),
                stroke: pen(stroke),
            }
            .into(),
            Shape::Triangle { corners, fill } => {
                egui::Shape::convex_polygon(corners.map(place).into(), colour(fill), Stroke::NONE)
            }
            Shape::Curve { curve, ink, width } => egui::Shape::line(
                self.polyline(curve.points().iter().copied().map(place)),
                pen(Some((ink, width))),
            ),
            Shape::Text { at, anchor, text, font, size, ink } => {
                // Each size fills the glyph atlas anew, so zooming steps through few of them.
                let font =
                    FontId::new(((scale(size) * 4.0).floor() / 4.0).max(1.0), style::family(font));
                let galley =
                    self.painter.layout_no_wrap(text.to_owned(), font, Color32::PLACEHOLDER);
                let align = if anchor == Anchor::Start {
                    Align2::LEFT_CENTER
                } else {
                    Align2::CENTER_CENTER
                };
                egui::Shape::galley(
                    align.anchor_size(place(at), galley.size()).min,
                    galley,
                    colour(ink),
                )
            }
        }
    }
}
