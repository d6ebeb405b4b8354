//! What the canvas draws besides the drawing: selection, handles, and drags in progress.

use super::{
    Gesture, Stage,
    hit::{Hit, flank_handles, ports},
    landmark,
    sketch::Sketch,
    wire_drag::Landing,
};
use crate::view::View;
use egui::{CursorIcon, Stroke, StrokeKind};
use kurbo::{Point, Rect, Vec2};
use proofwire_core::Strategy;
use proofwire_diagram::{
    Anchor, BoxShape, Detail, Hue, Ink, Item, Level, Look, Part, Shape, Side, direct_curve,
    draw_arrowhead, sideways_curve, text::Font,
};

/// A larger selection is tinted instead, which costs far less.
const MAX_HALOS: usize = 120;

impl Stage<'_> {
    /// A glow around a part.
    pub(crate) fn halo(&self, level: &Level, part: Part, ink: Ink, opacity: f32) {
        let diagram = &level.diagram;
        if !(diagram.bounds_of(part) + level.offset).overlaps(self.camera.visible()) {
            return;
        }
        let width = (3.0 / self.camera.zoom).max(4.0);
        let around = |rect: Rect, radius: f64| {
            let radius = if self.detail() == Detail::Full {
                ((radius + width / 2.0) * self.camera.zoom) as f32
            } else {
                0.0
            };
            let stroke = Stroke::new(
                (width * self.camera.zoom) as f32,
                self.colour(ink).gamma_multiply(opacity),
            );
            self.painter.rect_stroke(
                self.camera.screen_rect(rect.inset(width / 2.0 + 0.6) + level.offset),
                radius,
                stroke,
                StrokeKind::Middle,
            );
        };
        match part {
            Part::Note(index) => around(diagram.notes[index].rect, 3.0),
            Part::Box(index) => around(
                diagram.boxes[index].extent(),
                if diagram.boxes[index].look == Look::Identity { 14.0 } else { 8.0 },
            ),
            Part::Wire(index) => {
                self.paint(
                    level.offset,
                    Shape::Curve { curve: &diagram.wires[index].curve, ink, width: 2.0 * width },
                    opacity * 0.7,
                );
                if self.detail() == Detail::Full && diagram.wires[index].label.is_shown() {
                    around(diagram.wires[index].label.rect, 10.0);
                    diagram.wires[index]
                        .draw_label(&mut |shape| self.paint(level.offset, shape, 1.0));
                }
            }
        }
    }

    /// The type of a wire that goes without a label, while the user's attention is on it.
    fn unspoken_type(&self, level: &Level, part: Part) {
        let Part::Wire(index) = part else { return };
        let label = &level.diagram.wires[index].label;
        if label.is_shown() || self.detail() != Detail::Full {
            return;
        }
        let (at, hue) = (label.rect.center(), Hue::Neutral);
        let rect = Rect::from_center_size(at, (34.0, 20.0));
        let (fill, stroke) = (Ink::Pill(hue), Some((Ink::Accent, 1.0)));
        self.paint(level.offset, Shape::Rect { rect, radius: 10.0, fill, stroke }, 1.0);
        let (anchor, font, ink) = (Anchor::Middle, Font::Mono, Ink::PillText(hue));
        self.paint(
            level.offset,
            Shape::Text { at, anchor, text: "any", font, size: 11.0, ink },
            1.0,
        );
    }

    /// The button from which a `failed` wire is dragged. It is square, as that wire's label is.
    fn flank(&self, level: &Level, centre: Point, is_hot: bool) {
        let (rect, fill) = (
            Rect::from_center_size(centre, (8.0, 8.0)),
            if is_hot { Ink::Accent } else { Ink::Paper },
        );
        let stroke = Some((if is_hot { Ink::Accent } else { Ink::Outline }, 1.2));
        self.paint(level.offset, Shape::Rect { rect, radius: 1.5, fill, stroke }, 1.0);
    }

    fn handle(&self, level: &Level, centre: Point) {
        let scale = self.camera.zoom.recip();
        self.paint(
            level.offset,
            Shape::Circle {
                centre,
                radius: 4.5 * scale,
                fill: Ink::Paper,
                stroke: Some((Ink::Accent, 1.8 * scale)),
            },
            1.0,
        );
    }

    /// The button from which a new wire is dragged.
    fn plus(&self, level: &Level, centre: Point, is_hot: bool) {
        let (fill, sign) =
            if is_hot { (Ink::Accent, Ink::Paper) } else { (Ink::Paper, Ink::Accent) };
        self.paint(
            level.offset,
            Shape::Circle { centre, radius: 6.5, fill, stroke: Some((Ink::Accent, 1.2)) },
            1.0,
        );
        for size in [(7.0, 1.4), (1.4, 7.0)] {
            self.paint(
                level.offset,
                Shape::Rect {
                    rect: Rect::from_center_size(centre, size),
                    radius: 0.0,
                    fill: sign,
                    stroke: None,
                },
                1.0,
            );
        }
    }
}

/// Where a box shows that a wire can be drawn: the spot off its edge that is farthest from its ports.
pub(crate) fn plus_place(shape: &BoxShape, edge: Side) -> Point {
    let (centre, extent, outwards) =
        (shape.rect.center(), shape.extent(), if edge == Side::Top { -1.0 } else { 1.0 });
    let places = [0.0, 1.0, -1.0, 0.5, -0.5].map(|share: f64| match shape.look {
        Look::Identity => {
            centre
                + Vec2::new((share * 1.3).sin(), (share * 1.3).cos() * outwards)
                    * (extent.width() / 2.0 + 12.0)
        }
        _ => Point::new(
            centre.x + share * (shape.rect.width() / 2.0 - 7.0),
            if edge == Side::Top { extent.y0 } else { extent.y1 } + 10.0 * outwards,
        ),
    });
    let is_clear = |place: &Point| {
        ports(shape, edge)
            .iter()
            .all(|port| (port.at + port.flow * 11.0 * outwards).distance(*place) > 14.0)
    };
    places.into_iter().find(is_clear).unwrap_or(places[1])
}

pub(super) fn selection(stage: &Stage, view: &View, strategy: &Strategy, is_dragging: bool) {
    let Some(level) = view.level() else { return };
    let parts = view.selected_parts(strategy);
    if parts.len() <= MAX_HALOS {
        for part in parts {
            stage.halo(level, part, Ink::Accent, 0.45);
        }
    } else {
        let (mut sketch, tint) =
            (Sketch::new(stage), stage.colour(Ink::Accent).gamma_multiply(0.35));
        let shown = parts
            .into_iter()
            .filter(|part| stage.detail() == Detail::Full || !matches!(part, Part::Wire(_)));
        for part in shown {
            sketch.tint(
                stage.camera.screen_rect(landmark(&level.diagram, part) + level.offset).expand(2.0),
                tint,
            );
        }
        sketch.paint();
    }
    if let Some(frame) = level.frame {
        stage.painter.rect_stroke(
            stage.camera.screen_rect(frame),
            8.0 * stage.camera.zoom as f32,
            (2.0, stage.colour(Ink::Accent)),
            StrokeKind::Middle,
        );
    }
    if let Some(Item::Wire(index)) = view.sole_selected().filter(|_| !is_dragging) {
        stage.unspoken_type(level, Part::Wire(*index));
        let wire = &level.diagram.wires[*index];
        for at in Side::BOTH.map(|side| wire.end(side)).iter().chain(&wire.bends) {
            stage.handle(level, *at);
        }
    }
}

/// Returns the cursor, and what the status bar says can be done here.
pub(super) fn hover(stage: &Stage, level: &Level, hit: Hit) -> (CursorIcon, &'static str) {
    let diagram = &level.diagram;
    if let Some(part) = hit.part() {
        stage.halo(level, part, Ink::Accent, 0.18);
        stage.unspoken_type(level, part);
    }
    if let Some(Part::Box(index)) = hit.part().filter(|_| stage.detail() == Detail::Full) {
        let shape = &diagram.boxes[index];
        for side in Side::BOTH {
            let is_hot = matches!(hit, Hit::Edge { edge, .. } if edge == side);
            let free = ports(shape, side).iter().find(|port| port.wire.is_none());
            stage.plus(level, free.map_or_else(|| plus_place(shape, side), |port| port.at), is_hot);
        }
        for centre in flank_handles(shape).into_iter().flatten() {
            stage.flank(level, centre, matches!(hit, Hit::Flank(_)));
        }
    }
    match hit {
        Hit::Empty => (
            CursorIcon::Default,
            "Double-click to add a box · drag to select · right-drag to pan · scroll to zoom",
        ),
        Hit::Edge { edge: Side::Bottom, port: Some(_), .. } => (
            CursorIcon::Crosshair,
            "Drag away for a new wire, or along the edge to reorder the outputs",
        ),
        Hit::Edge { .. } => (
            CursorIcon::Crosshair,
            "Drag to a box, or to empty canvas for a new box or an open end",
        ),
        Hit::Flank(_) => (
            CursorIcon::Crosshair,
            "Drag out a failed wire, which takes the goal when this box fails",
        ),
        Hit::End(wire, side) => {
            stage.handle(level, diagram.wires[wire].end(side));
            (CursorIcon::Grab, "Drag this end to another box or place")
        }
        Hit::Bend(wire, number) => {
            stage.handle(level, diagram.wires[wire].bends[number]);
            (CursorIcon::Grab, "Drag the bend · double-click to remove it")
        }
        Hit::Part(Part::Wire(_)) => (
            CursorIcon::Default,
            "Double-click to change the type · drag to bend · select it to move either end",
        ),
        Hit::Part(Part::Note(_)) => (CursorIcon::Default, "Drag to move · double-click to rewrite"),
        Hit::Part(Part::Box(index))
            if matches!(diagram.boxes[index].look, Look::Nested | Look::Expanded) =>
        {
            (
                CursorIcon::Default,
                "Double-click to enter · when selected, E expands it here and U unfolds it",
            )
        }
        Hit::Part(Part::Box(_)) => {
            (CursorIcon::Default, "Drag to move · drag from + for a wire · when selected, F folds")
        }
    }
}

pub(super) fn gesture(stage: &Stage, level: &Level, gesture: &Gesture) -> &'static str {
    let (accent, on_screen) =
        (stage.colour(Ink::Accent), |at: Point| stage.camera.screen_from_world(at + level.offset));
    match gesture {
        Gesture::Band { from, to, .. } => {
            stage.painter.rect(
                egui::Rect::from_two_pos(on_screen(*from), on_screen(*to)),
                2.0,
                accent.gamma_multiply(0.08),
                (1.0, accent),
                StrokeKind::Middle,
            );
            "Shift adds to the selection"
        }
        Gesture::Bend { bends, .. } => {
            for at in bends {
                stage.handle(level, *at);
            }
            "Escape cancels"
        }
        Gesture::Move(drag) => {
            for guide in &drag.guides {
                stage.painter.extend(egui::Shape::dashed_line(
                    &[on_screen(guide.p0), on_screen(guide.p1)],
                    (1.0, accent.gamma_multiply(0.6)),
                    4.0,
                    4.0,
                ));
            }
            if let Some(wire) = drag.splice {
                stage.halo(level, Part::Wire(wire), Ink::Success, 0.6);
            }
            if drag.splice.is_some() {
                "Release to splice the box into the wire"
            } else {
                "Ctrl moves without snapping · Escape cancels"
            }
        }
        Gesture::Wire(drag) => {
            if let Some(wire) = drag.wire().and_then(|wire| level.diagram.wires.get(wire)) {
                stage.paint(
                    level.offset,
                    Shape::Curve { curve: &wire.curve, ink: Ink::Paper, width: 3.0 },
                    0.75,
                );
            }
            let landing = drag.landing(&level.diagram);
            if let Landing::Reorder { index, .. } = landing {
                stage.handle(level, Point::new(drag.pointer.x, level.diagram.boxes[index].rect.y1));
                return "Release to put the output here";
            }
            if drag.is_failed() {
                loose_failed_wire(stage, level, drag.anchor, drag.pointer);
            } else {
                loose_wire(stage, level, drag.side, drag.anchor, drag.pointer);
            }
            let Landing::Box(index) = landing else {
                return "Release on a box, or on empty canvas for a new box or an open end";
            };
            stage.halo(level, Part::Box(index), Ink::Success, 0.6);
            "Release to connect"
        }
    }
}

/// A wire whose end on `side` is at `free`.
pub(super) fn loose_wire(stage: &Stage, level: &Level, side: Side, anchor: Point, free: Point) {
    let curve =
        if side == Side::Bottom { direct_curve(anchor, free) } else { direct_curve(free, anchor) };
    stage.paint(level.offset, Shape::Curve { curve: &curve, ink: Ink::Accent, width: 2.0 }, 1.0);
    draw_arrowhead(&curve, Ink::Accent, &mut |shape| stage.paint(level.offset, shape, 1.0));
}

pub(super) fn loose_failed_wire(stage: &Stage, level: &Level, anchor: Point, free: Point) {
    let whole = sideways_curve(anchor, free);
    for curve in whole.dashes().iter() {
        stage.paint(level.offset, Shape::Curve { curve, ink: Ink::Accent, width: 2.0 }, 1.0);
    }
    draw_arrowhead(&whole, Ink::Accent, &mut |shape| stage.paint(level.offset, shape, 1.0));
}
