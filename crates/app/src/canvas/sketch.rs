//! A large drawing from far out, as one mesh. Smoothing thousands of hairlines would cost most of a frame.

use super::Stage;
use egui::{Color32, Mesh, Pos2, Rect};
use kurbo::Vec2;
use proofwire_diagram::Shape;

/// The length of a curve's straight pieces, and half their width, in pixels.
const PIECE: f64 = 9.0;
const HALF_WIDTH: f32 = 0.5;
const MAX_PIECES: usize = 24;

pub(super) struct Sketch<'a> {
    stage: &'a Stage<'a>,
    mesh: Mesh,
}

impl<'a> Sketch<'a> {
    pub(super) fn new(stage: &'a Stage<'a>) -> Self {
        Self { stage, mesh: Mesh::default() }
    }

    pub(super) fn add(&mut self, offset: Vec2, shape: Shape) {
        let (stage, camera) = (self.stage, &self.stage.camera);
        match shape {
            Shape::Rect { rect, fill, .. } => self.mesh.add_colored_rect(
                camera.screen_rect(rect + offset).expand(HALF_WIDTH),
                stage.colour(fill),
            ),
            Shape::Circle { centre, radius, fill, .. } => {
                let rect = kurbo::Rect::from_points(centre, centre).inset(radius);
                self.add(offset, Shape::Rect { rect, radius, fill, stroke: None });
            }
            Shape::Curve { curve, ink, .. } => {
                let (points, colour) = (curve.points(), stage.colour(ink).gamma_multiply(0.6));
                let pieces = ((curve.length() * camera.zoom / PIECE) as usize)
                    .clamp(1, MAX_PIECES)
                    .min(points.len() - 1)
                    .max(1);
                let mut corners = (0..=pieces).map(|number| {
                    camera.screen_from_world(points[number * (points.len() - 1) / pieces] + offset)
                });
                corners.next().into_iter().for_each(|first| {
                    corners.by_ref().fold(first, |from, to| self.line(from, to, colour));
                });
            }
            Shape::Triangle { .. } | Shape::Text { .. } => {}
        }
    }

    /// Returns its end.
    fn line(&mut self, from: Pos2, to: Pos2, colour: Color32) -> Pos2 {
        let (along, first) = (to - from, self.mesh.vertices.len() as u32);
        let across = along.rot90() * (HALF_WIDTH / along.length_sq().sqrt().max(0.01));
        [from + across, from - across, to + across, to - across]
            .into_iter()
            .for_each(|corner| self.mesh.colored_vertex(corner, colour));
        self.mesh.indices.extend([0, 1, 2, 2, 1, 3].map(|corner| first + corner));
        to
    }

    pub(super) fn tint(&mut self, rect: Rect, colour: Color32) {
        self.mesh.add_colored_rect(rect, colour);
    }

    pub(super) fn paint(self) {
        self.stage.painter.add(self.mesh);
    }
}
