//! Where each wire begins and ends, and the way that it takes.

use crate::{
    BoxShape, Curve, GOAL_RADIUS, Hue, Label, Port, Side,
    index::Index,
    route::{Router, Terminal, is_feedback, through},
    to_geometry,
    warp::Warp,
};
use kurbo::{Point, Rect, Vec2};
use proofwire_core::{End, Graph, When};

/// How long an open wire is when its free end has no stored place.
const OPEN_LENGTH: f64 = 84.0;

#[derive(Clone, Debug)]
pub struct WireShape {
    pub curve: Curve,
    pub hue: Hue,
    pub label: Label,
    pub bends: Vec<Point>,
    /// A `failed` wire is drawn as these. Others have none.
    pub(crate) dashes: Vec<Curve>,
    /// The top and the bottom end.
    pub(crate) ends: [WireEnd; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct WireEnd {
    pub(crate) port: Port,
    pub(crate) hold: Hold,
}

#[derive(Clone, Debug)]
pub(crate) enum Hold {
    /// The index of the box.
    Box(usize),
    /// Its place on the boundary, and what it is called.
    Open(usize, String),
}

impl WireShape {
    pub fn end(&self, side: Side) -> Point {
        self.ends[side as usize].port.at
    }

    /// The index of the box at this end; `None` at an open end.
    pub fn box_at(&self, side: Side) -> Option<usize> {
        match self.ends[side as usize].hold {
            Hold::Box(index) => Some(index),
            Hold::Open(..) => None,
        }
    }

    /// The room that the marker and name of an open end take.
    pub fn open_end(&self, side: Side) -> Option<Rect> {
        self.box_at(side).is_none().then(|| marker(self.end(side), side))
    }

    pub fn bounds(&self) -> Rect {
        let markers = Side::BOTH.into_iter().filter_map(|side| self.open_end(side));
        markers.fold(self.curve.bounds().inflate(5.0, 5.0).union(self.label.rect), |all, it| {
            all.union(it)
        })
    }

    /// How far along the wire the n-th goal of its queue waits, and where it is drawn. Those that
    /// the wire has no room for wait in further columns beside it.
    pub fn queue_place(&self, number: usize) -> (f64, Point) {
        let pitch = 2.0 * GOAL_RADIUS + 3.0;
        let first = (self.curve.length() - GOAL_RADIUS - 11.0).max(self.curve.length() / 2.0);
        let room = ((first - GOAL_RADIUS) / pitch).max(0.0) as usize + 1;
        let distance = first - (number % room) as f64 * pitch;
        (distance, self.curve.at(distance) + Vec2::new((number / room) as f64 * pitch, 0.0))
    }

    pub(crate) fn translate(&mut self, by: Vec2) {
        for curve in self.dashes.iter_mut().chain([&mut self.curve]) {
            curve.translate(by);
        }
        self.label.rect = self.label.rect + by;
        for bend in &mut self.bends {
            *bend += by;
        }
        for end in &mut self.ends {
            end.port.at += by;
        }
    }

    /// Follows one end that has moved, with no regard for obstacles.
    pub(crate) fn pull(&mut self, side: Side, by: Vec2) {
        self.ends[side as usize].port.at += by;
        self.curve = through(self.ends[0].port, &self.bends, self.ends[1].port);
        self.label.centre_on(&self.curve);
        if !self.dashes.is_empty() {
            self.dashes = self.curve.dashes();
        }
    }
}

fn marker(at: Point, side: Side) -> Rect {
    let outwards = if side == Side::Top { -22.0 } else { 22.0 };
    Rect::new(at.x - 18.0, at.y, at.x + 18.0, at.y + outwards).abs()
}

/// `obstacles` gains the markers of the open ends.
pub(crate) fn route_all(
    graph: &Graph,
    labels: Vec<Label>,
    boxes: &[BoxShape],
    warp: &Warp,
    obstacles: &mut Index<()>,
) -> Vec<WireShape> {
    let ends = find_ends(graph, boxes, &labels, warp, obstacles);
    let terminal = |end: &WireEnd, side| Terminal {
        port: end.port,
        body: match end.hold {
            Hold::Box(index) => boxes[index].extent(),
            Hold::Open(..) => marker(end.port.at, side),
        },
    };
    let mut pending: Vec<_> = ends.into_iter().zip(labels).enumerate().collect();
    // Feedback wires go last, to keep clear of the rest, and longer ones nest round shorter ones.
    let span = |ends: &[WireEnd; 2]| (ends[0].port.at.y - ends[1].port.at.y).abs();
    pending.sort_by(|(_, (a, _)), (_, (b, _))| span(a).total_cmp(&span(b)));
    pending.sort_by_key(|(_, (ends, _))| is_feedback(ends[0].port, ends[1].port));
    let mut router = Router::new(obstacles, graph.wires.len());
    let routed = pending.into_iter().map(|(index, (ends, label))| {
        let wire = &graph.wires[index];
        let bends: Vec<_> = wire.bends.iter().map(|bend| warp.apply(to_geometry(*bend))).collect();
        let curve = if bends.is_empty() {
            router.route(
                terminal(&ends[0], Side::Top),
                terminal(&ends[1], Side::Bottom),
                label.rect.width(),
            )
        } else {
            router.note(through(ends[0].port, &bends, ends[1].port))
        };
        let dashes = if wire.when == When::Failed { curve.dashes() } else { Vec::new() };
        (index, WireShape { curve, hue: Hue::of_wire(wire), label, bends, dashes, ends })
    });
    let mut routed: Vec<_> = routed.collect();
    routed.sort_unstable_by_key(|(index, _)| *index);
    routed.into_iter().map(|(_, shape)| shape).collect()
}

fn find_ends(
    graph: &Graph,
    boxes: &[BoxShape],
    labels: &[Label],
    warp: &Warp,
    obstacles: &mut Index<()>,
) -> Vec<[WireEnd; 2]> {
    let mut held = vec![[None, None]; graph.wires.len()];
    for (index, shape) in boxes.iter().enumerate() {
        let exits = shape.exits().map(|port| (Side::Top, *port));
        for (side, port) in exits.chain(shape.inputs.iter().map(|port| (Side::Bottom, *port))) {
            if let Some(wire) = port.wire {
                held[wire][side as usize] = Some(WireEnd { port, hold: Hold::Box(index) });
            }
        }
    }
    let counts = [graph.inputs().len(), graph.outputs().len()];
    let extent = boxes.iter().map(BoxShape::extent).reduce(|a, b| a.union(b)).unwrap_or_default();
    let mut next_bare = Point::new(extent.x1 + 110.0, extent.y0);
    // Where open wires will run, so that neighbours leave room for each other's labels.
    let mut claimed = Index::new([]);
    let ends = graph.wires.iter().zip(held).enumerate().map(|(index, (wire, [top, bottom]))| {
        let width = labels[index].rect.width();
        let mut open = |side: Side, other: Option<Port>| {
            let (end, stored, word) = match side {
                Side::Top => (&wire.from, wire.from_at, "in"),
                Side::Bottom => (&wire.to, wire.to_at, "out"),
            };
            let at = match (stored, other) {
                (Some(stored), _) => warp.apply(to_geometry(stored)),
                (None, Some(port)) => {
                    free_place(port, side, labels[index].rect, obstacles, &mut claimed)
                }
                (None, None) => {
                    next_bare.x += width + 20.0;
                    next_bare - Vec2::new(width / 2.0 + 20.0, 0.0)
                }
            };
            obstacles.insert(marker(at, side), ());
            let name = match end {
                End::Boundary(number) if counts[side as usize] > 1 || *number > 0 => {
                    format!("{word} {}", number + 1)
                }
                _ => word.to_owned(),
            };
            WireEnd {
                port: Port::downwards(at, Some(index)),
                hold: Hold::Open(if let End::Boundary(place) = end { *place } else { 0 }, name),
            }
        };
        let below = bottom
            .as_ref()
            .map(|end| end.port)
            .or(wire.to_at.map(|at| Port::downwards(warp.apply(to_geometry(at)), None)));
        let top = top.unwrap_or_else(|| open(Side::Top, below));
        let bottom = bottom.unwrap_or_else(|| open(Side::Bottom, Some(top.port)));
        [top, bottom]
    });
    ends.collect()
}

/// A place for the open end of a wire whose other end is `port`.
fn free_place(
    port: Port,
    side: Side,
    label: Rect,
    obstacles: &Index<()>,
    claimed: &mut Index<()>,
) -> Point {
    let outwards = if side == Side::Top { -1.0 } else { 1.0 };
    let length = OPEN_LENGTH + (label.height() - 20.0).max(0.0);
    let wanted = port.at + Vec2::new(port.flow.x * 70.0, length) * outwards;
    let room = |at: Point| {
        marker(at, side)
            .union_pt(at - Vec2::new(0.0, outwards * (length - 30.0)))
            .inflate((label.width() / 2.0 - 14.0).max(0.0), 2.0)
    };
    let shifts = (0..24).flat_map(|step| [f64::from(step) * 20.0, f64::from(step) * -20.0]);
    let mut places = shifts.map(|shift| wanted + Vec2::new(shift, 0.0));
    let at = places
        .find(|at| obstacles.is_clear(room(*at)) && claimed.is_clear(room(*at)))
        .unwrap_or(wanted);
    claimed.insert(room(at), ());
    at
}
