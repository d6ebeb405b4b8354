//! A large drawing from far out, as one mesh. Smoothing thousands of hairlines would cost most of a frame.

use super::Stage;
use egui::{Color32, Mesh, Pos2, Rect};
use kurbo::Vec2;
use proofwire_diagram::{Curve, Ink, Look, Part};
use rustc_hash::FxHashMap;

/// The length of a curve's straight pieces, and half their width, in pixels.
const PIECE: f64 = 14.0;
const HALF_WIDTH: f32 = 0.5;
const MAX_PIECES: usize = 16;
/// A wire that spans fewer pixels would only blur the boxes that it joins.
const LEAST_WIRE: f64 = 14.0;

pub(super) struct Sketch<'a> {
    stage: &'a Stage<'a>,
    mesh: Mesh,
}

impl<'a> Sketch<'a> {
    pub(super) fn new(stage: &'a Stage<'a>) -> Self {
        Self { stage, mesh: Mesh::default() }
    }

    pub(super) fn of_scene(stage: &'a Stage<'a>) -> Self {
        let (mut sketch, camera) = (Self::new(stage), &stage.camera);
        let [note, frame, nested, plain] =
            [Ink::Note, Ink::Frame, Ink::Accent, Ink::Faint].map(|ink| stage.colour(ink));
        let mut wire_colours = FxHashMap::default();
        for level in &stage.scene.levels {
            let diagram = &level.diagram;
            for (part, extent) in diagram.extents_in(camera.visible() - level.offset) {
                let (rect, colour) = match part {
                    Part::Wire(_) if extent.size().max_side() * camera.zoom < LEAST_WIRE => {
                        continue;
                    }
                    Part::Wire(index) => {
                        let wire = &diagram.wires[index];
                        let faded = || stage.colour(Ink::Wire(wire.hue)).gamma_multiply(0.6);
                        let colour = *wire_colours.entry(wire.hue).or_insert_with(faded);
                        sketch.curve(&wire.curve, level.offset, colour);
                        continue;
                    }
                    Part::Note(_) => (extent, note),
                    Part::Box(index) => {
                        match (diagram.boxes[index].rect, diagram.boxes[index].look) {
                            (rect, Look::Expanded) => (rect, frame),
                            (rect, Look::Nested) => (rect, nested),
                            (rect, Look::Atomic | Look::Identity) => (rect, plain),
                        }
                    }
                };
                sketch.tint(camera.screen_rect(rect + level.offset).expand(HALF_WIDTH), colour);
            }
        }
        sketch
    }

    fn curve(&mut self, curve: &Curve, offset: Vec2, colour: Color32) {
        let (camera, points) = (&self.stage.camera, curve.points());
        let pieces = ((curve.length() * camera.zoom / PIECE) as usize)
            .min(MAX_PIECES)
            .min(points.len() - 1)
            .max(1);
        let corner = |number| {
            camera.screen_from_world(points[number * (points.len() - 1) / pieces] + offset)
        };
        self.ribbon(corner(0), (1..=pieces).map(corner), colour);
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
