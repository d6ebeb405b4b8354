//! A large drawing from far out, as one mesh. Smoothing thousands of hairlines would cost most of a frame.

use super::Stage;
use egui::{Color32, Mesh, Pos2, Rect};
use kurbo::Vec2;
use proofwire_diagram::Shape;

/// The length of a curve's straight pieces, and half their width, in pixels.
const PIECE: f64 = 14.0;
const HALF_WIDTH: f32 = 0.5;
const MAX_PIECES: usize = 16;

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
                let corner = |number| {
                    camera.screen_from_world(points[number * (points.len() - 1) / pieces] + offset)
                };
                self.ribbon(corner(0), (1..=pieces).map(corner), colour);
            }
            Shape::Triangle { .. } | Shape::Text { .. } => {}
        }
    }

    /// Neighbouring pieces share their two vertices.
    fn ribbon(&mut self, mut from: Pos2, corners: impl Iterator<Item = Pos2>, colour: Color32) {
        for (number, to) in corners.enumerate() {
            let across =
                (to - from).rot90() * (HALF_WIDTH / (to - from).length_sq().sqrt().max(0.01));
            for end in [from, to].into_iter().skip(number.min(1)) {
                self.mesh.colored_vertex(end + across, colour);
                self.mesh.colored_vertex(end - across, colour);
            }
            let first = self.mesh.vertices.len() as u32 - 4;
            self.mesh.indices.extend([0, 1, 2, 2, 1, 3].map(|corner| first + corner));
            from = to;
        }
    }

    pub(super) fn tint(&mut self, rect: Rect, colour: Color32) {
        self.mesh.add_colored_rect(rect, colour);
    }

    pub(super) fn paint(self) {
        self.stage.painter.add(self.mesh);
    }
}
