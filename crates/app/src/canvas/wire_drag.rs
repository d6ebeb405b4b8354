//! Dragging the end of a wire, new or old, and choosing the port that it lands on.

use super::hit::{EDGE_DEPTH, ports};
use crate::{
    context::Ask,
    document::{GraphEdit, Link, Socket},
    view::View,
};
use kurbo::{Point, Rect};
use proofwire_core::{TypeText, When};
use proofwire_diagram::{BoxShape, Diagram, Look, Part, Side};

pub(crate) struct WireDrag {
    origin: Origin,
    /// The end of the wire that follows the pointer.
    pub(super) side: Side,
    /// Where its other end is. Both points are in the coordinates of the focused graph.
    pub(super) anchor: Point,
    pub(super) pointer: Point,
}

#[derive(Clone, Copy)]
enum Origin {
    /// A box, and the port that was grabbed, if any.
    New(usize, Option<usize>),
    /// The side of a box.
    Failed(usize),
    Existing(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Landing {
    Empty,
    Box(usize),
    /// A wired output was dragged along its own edge.
    Reorder {
        index: usize,
        wire: usize,
    },
    /// Still on the edge that it started from.
    Nowhere,
}

pub(super) enum Release {
    Edit(GraphEdit),
    Ask(Ask),
    Nothing,
}

impl WireDrag {
    pub(super) fn from_edge(
        diagram: &Diagram,
        index: usize,
        edge: Side,
        port: Option<usize>,
        at: Point,
    ) -> Self {
        let shape = &diagram.boxes[index];
        let on_edge = match (shape.look, edge) {
            (Look::Identity, _) => shape.rect.center(),
            (_, Side::Top) => Point::new(at.x, shape.extent().y0),
            (_, Side::Bottom) => Point::new(at.x, shape.rect.y1),
        };
        Self {
            origin: Origin::New(index, port),
            side: edge,
            anchor: port.map_or(on_edge, |port| ports(shape, edge)[port].at),
            pointer: at,
        }
    }

    pub(super) fn from_flank(diagram: &Diagram, index: usize, at: Point) -> Self {
        let shape = &diagram.boxes[index];
        let x = if at.x < shape.rect.center().x { shape.rect.x0 } else { shape.extent().x1 };
        let anchor = Point::new(x, shape.rect.center().y);
        Self { origin: Origin::Failed(index), side: Side::Bottom, anchor, pointer: at }
    }

    pub(super) fn is_failed(&self) -> bool {
        matches!(self.origin, Origin::Failed(_))
    }

    pub(super) fn from_end(diagram: &Diagram, wire: usize, side: Side, at: Point) -> Self {
        Self {
            origin: Origin::Existing(wire),
            side,
            anchor: diagram.wires[wire].end(side.opposite()),
            pointer: at,
        }
    }

    pub(super) fn wire(&self) -> Option<usize> {
        if let Origin::Existing(wire) = self.origin { Some(wire) } else { None }
    }

    pub(super) fn landing(&self, diagram: &Diagram) -> Landing {
        let at = self.pointer;
        let near =
            diagram.parts_in(Rect::from_points(at, at).inset(EDGE_DEPTH + 4.0)).into_iter().rev();
        let mut boxes =
            near.filter_map(|part| if let Part::Box(index) = part { Some(index) } else { None });
        let Some(index) = boxes.find(|index| {
            diagram.boxes[*index].extent().inflate(16.0, EDGE_DEPTH + 4.0).contains(at)
        }) else {
            return Landing::Empty;
        };
        let shape = &diagram.boxes[index];
        match self.origin {
            Origin::New(source, port)
                if source == index
                    && (at.y > shape.rect.center().y + 4.0) == (self.side == Side::Bottom) =>
            {
                port.and_then(|port| ports(shape, self.side)[port].wire)
                    .map_or(Landing::Nowhere, |wire| Landing::Reorder { index, wire })
            }
            Origin::Failed(source) if source == index => Landing::Nowhere,
            _ => Landing::Box(index),
        }
    }

    pub(super) fn release(&self, view: &View) -> Release {
        let Some(level) = view.level() else { return Release::Nothing };
        let (diagram, side, in_scene) = (&level.diagram, self.side, self.pointer + level.offset);
        // A new wire's first end takes its place from where the second has landed.
        let source = |index: usize, far: Option<Point>| {
            socket(diagram, &diagram.boxes[index], side, self.anchor, far)
        };
        Release::Edit(match (self.origin, self.landing(diagram)) {
            (_, Landing::Nowhere) => return Release::Nothing,
            (_, Landing::Reorder { index, wire }) => {
                self.reorder(&diagram.boxes[index], wire, Side::Top)
            }
            (Origin::New(from, _), Landing::Box(to)) => {
                let far = |point: Point| (from != to).then_some(point);
                let fixed = source(from, far(diagram.boxes[to].rect.center()));
                let moved = socket(
                    diagram,
                    &diagram.boxes[to],
                    side.opposite(),
                    self.pointer,
                    far(self.anchor),
                );
                let (from, to) = if side == Side::Bottom { (fixed, moved) } else { (moved, fixed) };
                GraphEdit::AddWire { from, to, goal_type: TypeText::default() }
            }
            (Origin::Failed(from), Landing::Box(to)) => GraphEdit::AddExit {
                from: diagram.boxes[from].id.clone(),
                when: When::Failed,
                to: socket(diagram, &diagram.boxes[to], Side::Top, self.pointer, Some(self.anchor)),
            },
            (Origin::Failed(from), Landing::Empty) => {
                let link = Link::Failed(diagram.boxes[from].id.clone());
                return Release::Ask(Ask::AddBox(in_scene, link));
            }
            (Origin::New(from, _), Landing::Empty) => {
                return Release::Ask(Ask::AddBox(
                    in_scene,
                    Link::Wire(side.opposite(), source(from, Some(self.pointer))),
                ));
            }
            (Origin::Existing(wire), Landing::Box(index))
                if diagram.wires[wire].box_at(side) == Some(index) =>
            {
                self.reorder(&diagram.boxes[index], wire, side)
            }
            (Origin::Existing(wire), Landing::Box(index)) => GraphEdit::Reattach {
                wire,
                side,
                to: socket(
                    diagram,
                    &diagram.boxes[index],
                    side.opposite(),
                    self.pointer,
                    Some(self.anchor),
                ),
            },
            (Origin::Existing(wire), Landing::Empty)
                if diagram.wires[wire].box_at(side).is_none() =>
            {
                GraphEdit::Reattach {
                    wire,
                    side,
                    to: open_socket(view, in_scene, side, Some(wire)),
                }
            }
            (Origin::Existing(wire), Landing::Empty) => {
                return Release::Ask(Ask::AddBox(in_scene, Link::End(wire, side)));
            }
        })
    }

    fn reorder(&self, shape: &BoxShape, wire: usize, side: Side) -> GraphEdit {
        let ports = ports(shape, side.opposite());
        let free = nearest_port(ports, self.pointer).filter(|port| ports[*port].wire.is_none());
        let place = free.unwrap_or_else(|| {
            ports
                .iter()
                .filter(|port| port.wire != Some(wire) && port.at.x < self.pointer.x)
                .count()
        });
        GraphEdit::Reattach { wire, side, to: Socket::Box(shape.id.clone(), Some(place)) }
    }
}

fn nearest_port(ports: &[proofwire_diagram::Port], to: Point) -> Option<usize> {
    (0..ports.len())
        .min_by(|a, b| (ports[*a].at.x - to.x).abs().total_cmp(&(ports[*b].at.x - to.x).abs()))
}

/// On a graph tactic, the port nearest to `at`. On other boxes, the place at which a wire that
/// leads to `far` crosses none of its neighbours; a self-loop has no `far` and goes outermost.
fn socket(
    diagram: &Diagram,
    shape: &BoxShape,
    edge: Side,
    at: Point,
    far: Option<Point>,
) -> Socket {
    let ports = ports(shape, edge);
    let leads_left_of = |far: Point, port: &proofwire_diagram::Port| {
        let Some(wire) = port.wire.map(|wire| &diagram.wires[wire]) else { return false };
        let is_self_loop = wire.box_at(Side::Top) == wire.box_at(Side::Bottom);
        if is_self_loop {
            wire.curve.bounds().center().x < shape.rect.center().x
        } else {
            wire.end(edge).x <= far.x + 25.0
        }
    };
    let place = match shape.look {
        Look::Nested | Look::Expanded => nearest_port(ports, at),
        Look::Atomic | Look::Identity => {
            far.map(|far| ports.iter().take_while(|port| leads_left_of(far, port)).count())
        }
    };
    Socket::Box(shape.id.clone(), place)
}

/// An open end at a point of the scene, numbered by where it lies among the others.
pub(super) fn open_socket(view: &View, in_scene: Point, side: Side, own: Option<usize>) -> Socket {
    let place = view.level().map(|level| {
        let others = level
            .diagram
            .wires
            .iter()
            .enumerate()
            .filter(|(index, wire)| Some(*index) != own && wire.box_at(side).is_none());
        others.filter(|(_, wire)| wire.end(side).x + level.offset.x <= in_scene.x).count()
    });
    Socket::Open(Some(view.stored_at(in_scene)), place)
}
