//! What lies under the pointer.

use crate::view::View;
use kurbo::{Point, Rect};
use proofwire_diagram::{BoxShape, HEADER_HEIGHT, Item, Level, Look, Part, Port, Scene, Side};

/// How near, in pixels, the pointer must come to a wire or a handle.
const REACH: f64 = 7.0;
/// How far outside a box's top or bottom edge a drag starts a wire.
pub(super) const EDGE_DEPTH: f64 = 20.0;
const FLANK_REACH: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Hit {
    Empty,
    Part(Part),
    /// An end of a wire that can be picked up.
    End(usize, Side),
    Bend(usize, usize),
    /// Just beside a box, where a drag starts a `failed` wire.
    Flank(usize),
    /// The top or bottom edge of a box, and the port there if the pointer is on one.
    Edge {
        index: usize,
        edge: Side,
        port: Option<usize>,
    },
}

impl Hit {
    pub(super) fn part(self) -> Option<Part> {
        match self {
            Self::Empty => None,
            Self::Part(part) => Some(part),
            Self::End(wire, _) | Self::Bend(wire, _) => Some(Part::Wire(wire)),
            Self::Edge { index, .. } | Self::Flank(index) => Some(Part::Box(index)),
        }
    }
}

pub(super) fn ports(shape: &BoxShape, edge: Side) -> &[Port] {
    if edge == Side::Top { &shape.inputs } else { &shape.outputs }
}

/// The innermost graph at a point of the scene. An expanded box's header and rim belong to the graph around it.
pub(super) fn level_at(scene: &Scene, at: Point) -> Option<&Level> {
    let inside =
        |frame: Rect| Rect { y0: frame.y0 + HEADER_HEIGHT, ..frame.inset(-5.0) }.contains(at);
    let lane = scene.lane_at(at);
    scene.levels.iter().rfind(|level| level.lane == lane && level.frame.is_none_or(inside))
}

pub(super) fn hit(view: &View, in_scene: Point) -> Option<(&Level, Hit)> {
    let level = level_at(&view.scene, in_scene)?;
    let (at, reach, diagram) = (in_scene - level.offset, REACH / view.camera.zoom, &level.diagram);
    let near = diagram.parts_in(Rect::from_points(at, at).inset(reach + EDGE_DEPTH));
    let wires = || {
        near.iter().rev().filter_map(|part| {
            if let Part::Wire(index) = part { Some((*index, &diagram.wires[*index])) } else { None }
        })
    };
    let boxes = || {
        near.iter().rev().filter_map(|part| {
            if let Part::Box(index) = part { Some((*index, &diagram.boxes[*index])) } else { None }
        })
    };
    let is_selected =
        |index| view.has_focus(level) && view.sole_selected() == Some(&Item::Wire(index));
    let shows_labels =
        super::stage::detail_at(view.camera.zoom, &view.scene) == proofwire_diagram::Detail::Full;
    let is_near = |point: Point| point.distance(at) <= reach;

    let handle = wires().find_map(|(index, wire)| {
        let is_held = |side: &Side| {
            wire.open_end(*side).map_or(is_selected(index) && is_near(wire.end(*side)), |marker| {
                marker.inset(5.0).contains(at)
            })
        };
        let bend = wire
            .bends
            .iter()
            .position(|bend| is_near(*bend))
            .map(|number| Hit::Bend(index, number));
        Side::BOTH.into_iter().find(is_held).map(|side| Hit::End(index, side)).or(bend)
    });
    let label = || {
        wires()
            .filter(|_| shows_labels)
            .find(|(_, wire)| wire.label.rect.contains(at))
            .map(|(index, _)| Hit::Part(Part::Wire(index)))
    };
    let body = || {
        boxes()
            .find(|(_, shape)| body(shape).contains(at))
            .map(|(index, _)| Hit::Part(Part::Box(index)))
    };
    let edge = || boxes().find_map(|(index, shape)| edge_hit(index, shape, at, reach.min(10.0)));
    let wire = || {
        let distances = wires().map(|(index, wire)| (wire.curve.nearest(at).0, index));
        distances
            .filter(|(distance, _)| *distance <= reach)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, index)| Hit::Part(Part::Wire(index)))
    };
    let flank = || {
        let is_held = |shape: &BoxShape| {
            flank_handles(shape).into_iter().flatten().any(|it| it.distance(at) <= FLANK_REACH)
        };
        boxes()
            .find(|(_, shape)| shows_labels && is_held(shape))
            .map(|(index, _)| Hit::Flank(index))
    };
    let rest = || {
        near.iter()
            .rev()
            .find(|part| !matches!(part, Part::Wire(_)) && diagram.bounds_of(**part).contains(at))
            .copied()
            .map(Hit::Part)
    };
    Some((
        level,
        handle
            .or_else(label)
            .or_else(body)
            .or_else(edge)
            .or_else(wire)
            .or_else(flank)
            .or_else(rest)
            .unwrap_or(Hit::Empty),
    ))
}

/// The spots to the left and right of a box from which a `failed` wire is dragged. A dot has no sides.
pub(super) fn flank_handles(shape: &BoxShape) -> Option<[Point; 2]> {
    let room = shape.extent().inflate(FLANK_REACH - 1.0, 0.0);
    (shape.look != Look::Identity)
        .then(|| [room.x0, room.x1].map(|x| Point::new(x, shape.rect.center().y)))
}

/// The part of a box by which it is moved.
fn body(shape: &BoxShape) -> Rect {
    if shape.look == Look::Identity { shape.rect } else { shape.rect.inflate(0.0, -5.0) }
}

fn edge_hit(index: usize, shape: &BoxShape, at: Point, reach: f64) -> Option<Hit> {
    let beside = if shape.look == Look::Identity { EDGE_DEPTH } else { 0.0 };
    if !shape.extent().inflate(beside, EDGE_DEPTH).contains(at) {
        return None;
    }
    let edge = if at.y < shape.rect.center().y { Side::Top } else { Side::Bottom };
    // An arrowhead lies before its port.
    let grip = |port: &Port| {
        if edge == Side::Top && port.wire.is_some() { port.at - port.flow * 4.0 } else { port.at }
    };
    let distances = ports(shape, edge)
        .iter()
        .enumerate()
        .map(|(number, port)| (grip(port).distance(at), number));
    let port = distances
        .filter(|(distance, _)| *distance <= reach + 1.0)
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, number)| number);
    // Dragging from a wired output starts another wire, unless it is a graph tactic's, which takes one.
    let takes_more = edge == Side::Bottom && matches!(shape.look, Look::Atomic | Look::Identity);
    match port.and_then(|number| ports(shape, edge)[number].wire).filter(|_| !takes_more) {
        Some(wire) => Some(Hit::End(wire, edge.opposite())),
        None => Some(Hit::Edge { index, edge, port }),
    }
}

/// The wire that a box drawn in `rect` would be spliced into.
pub(super) fn wire_through(level: &Level, rect: Rect) -> Option<usize> {
    let core = Rect::from_center_size(rect.center(), (rect.width().clamp(24.0, 56.0), 28.0));
    let wires = level
        .diagram
        .parts_in(core)
        .into_iter()
        .filter_map(|part| if let Part::Wire(index) = part { Some(index) } else { None });
    let distance = |index: &usize| level.diagram.wires[*index].curve.nearest(core.center()).0;
    wires
        .filter(|index| level.diagram.wires[*index].curve.crosses(core))
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
}
