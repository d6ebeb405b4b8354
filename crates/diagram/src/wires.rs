//! Where each wire begins and ends, and the way that it takes.

use crate::{
    BoxShape, Curve, GOAL_RADIUS, Hue, Label, Port, Side,
    index::{Grid, union},
    labels,
    route::{Route, Router, Terminal, is_feedback, through},
    to_geometry,
    warp::Warp,
};
use kurbo::{BezPath, Point, Rect, Vec2};
use proofwire_core::{End, Graph, When};
use std::sync::Arc;

/// How long an open wire is when its free end has no stored place.
const OPEN_LENGTH: f64 = 84.0;
/// Labels wider than this have no room where the wires of a fan run close together.
const WIDE_LABEL: f64 = 100.0;
/// After an edit of a part of a large graph, how many ways round boxes are tried in all.
const MAX_TRIES_AFTER_EDIT: usize = 300;

#[derive(Clone, Debug)]
pub struct WireShape {
    pub curve: Curve,
    pub hue: Hue,
    pub label: Label,
    pub bends: Vec<Point>,
    /// What a `failed` wire is drawn as.
    pub(crate) dashes: Option<Arc<[Curve]>>,
    /// The top and the bottom end.
    pub(crate) ends: [WireEnd; 2],
    /// The straight stretches that other wires keep off.
    pub(crate) runs: Vec<Rect>,
    /// Whether its way and its label's place were chosen for where it is now.
    pub(crate) is_routed: bool,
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
        self.is_routed = false;
        self.curve.translate(by);
        self.dash();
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
        self.is_routed = false;
        self.dash();
    }

    fn dash(&mut self) {
        if let Some(dashes) = &mut self.dashes {
            *dashes = self.curve.dashes();
        }
    }
}

fn marker(at: Point, side: Side) -> Rect {
    let outwards = if side == Side::Top { -22.0 } else { 22.0 };
    Rect::new(at.x - 18.0, at.y, at.x + 18.0, at.y + outwards).abs()
}

/// Whether the labels of a box's wires stand in a row, each above the box that it leads to.
pub(crate) fn is_fan(shape: &BoxShape, label_width: impl Fn(usize) -> f64) -> bool {
    let wires = shape.outputs.iter().filter_map(|port| port.wire);
    shape.outputs.len() >= 3
        && wires.filter(|wire| label_width(*wire) > WIDE_LABEL).nth(1).is_some()
}

/// Every wire with its ends, but no way between them yet. `obstacles` gains the markers of the open ends.
pub(crate) fn unrouted(
    graph: &Graph,
    labels: Vec<Label>,
    boxes: &[BoxShape],
    warp: &Warp,
    obstacles: &mut Grid,
) -> Vec<WireShape> {
    let nowhere = Curve::new(BezPath::new());
    let ends = find_ends(graph, boxes, &labels, warp, obstacles);
    let shapes = graph.wires.iter().zip(ends).zip(labels).map(|((wire, ends), label)| WireShape {
        curve: nowhere.clone(),
        hue: Hue::of_wire(wire),
        label,
        bends: wire.bends.iter().map(|bend| warp.apply(to_geometry(*bend))).collect(),
        dashes: (wire.when == When::Failed).then(Arc::default),
        ends,
        runs: Vec::new(),
        is_routed: false,
    });
    shapes.collect()
}

/// Finds a way, and a place for the label, for each wire that lacks them.
pub(crate) fn route(wires: &mut [WireShape], boxes: &[BoxShape], mut obstacles: Grid) {
    let mut pending: Vec<_> = (0..wires.len()).filter(|index| !wires[*index].is_routed).collect();
    // Feedback wires go last, to keep clear of the rest, and longer ones nest round shorter ones.
    pending.sort_by_cached_key(|index| {
        let [top, bottom] = wires[*index].ends.each_ref().map(|end| end.port);
        (is_feedback(top, bottom), (top.at.y - bottom.at.y).abs().to_bits())
    });
    let tries = if 2 * pending.len() > wires.len() { usize::MAX } else { MAX_TRIES_AFTER_EDIT };
    let mut router = Router::new(&mut obstacles, wires.len(), tries);
    for wire in wires.iter().filter(|wire| wire.is_routed) {
        router.note(&wire.curve, &wire.runs);
    }
    let (mut unplaced, mut reach) = (Vec::new(), None);
    for index in pending {
        let wire = &wires[index];
        let [from, to] = Side::BOTH.map(|side| terminal(wire, side, boxes));
        let fans = wire.label.is_shown()
            && wire.bends.is_empty()
            && wire.box_at(Side::Bottom).is_none_or(|it| boxes[it].inputs.len() == 1)
            && wire.box_at(Side::Top).is_some_and(|source| {
                is_fan(&boxes[source], |wire| wires[wire].label.rect.width())
            });
        let fanned = fans.then(|| router.fanned(from, to, wire.label.rect.size())).flatten();
        let seat = fanned.as_ref().map(|(_, rect)| *rect);
        let Route { curve, runs } = match fanned {
            Some((curve, _)) => curve.into(),
            None if wire.bends.is_empty() => router.route(from, to, wire.label.rect.width()),
            None => through(from.port, &wire.bends, to.port).into(),
        };
        router.note(&curve, &runs);
        let wire = &mut wires[index];
        (wire.curve, wire.runs) = (curve, runs);
        wire.dash();
        match seat {
            Some(rect) => wire.label.rect = rect,
            None if wire.label.is_shown() => {
                let room = wire.curve.bounds().inset(wire.label.rect.size().max_side() + 60.0);
                reach = union(reach.into_iter().chain([room]));
                unplaced.push(index);
            }
            None => wire.label.centre_on(&wire.curve),
        }
    }
    for wire in wires.iter_mut() {
        let is_near = reach.is_some_and(|reach| reach.overlaps(wire.label.rect));
        if std::mem::replace(&mut wire.is_routed, true) && wire.label.is_shown() && is_near {
            obstacles.insert(wire.label.rect);
        }
    }
    labels::place(wires, unplaced, obstacles);
}

fn terminal(wire: &WireShape, side: Side, boxes: &[BoxShape]) -> Terminal {
    let (port, held) = (wire.ends[side as usize].port, wire.box_at(side).map(|it| &boxes[it]));
    let shares = |shape: &BoxShape| shape.inputs.iter().any(|it| it.is_merged && it.at == port.at);
    Terminal {
        port,
        body: held.map_or_else(|| marker(port.at, side), BoxShape::extent),
        is_shared: side == Side::Bottom && !wire.label.is_shown() && held.is_some_and(shares),
    }
}

fn find_ends(
    graph: &Graph,
    boxes: &[BoxShape],
    labels: &[Label],
    warp: &Warp,
    obstacles: &mut Grid,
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
    let extent = union(boxes.iter().map(BoxShape::extent)).unwrap_or_default();
    let mut next_bare = Point::new(extent.x1 + 110.0, extent.y0);
    // Where open wires will run, so that neighbours leave room for each other's labels.
    let mut claimed = Grid::default();
    let ends = graph.wires.iter().zip(held).enumerate().map(|(index, (wire, [top, bottom]))| {
        let width = labels[index].rect.width();
        let source = top.as_ref().and_then(|end: &WireEnd| match end.hold {
            Hold::Box(source) => Some(&boxes[source]),
            Hold::Open(..) => None,
        });
        let mut open = |side: Side, other: Option<Port>| {
            let (end, stored, word) = match side {
                Side::Top => (&wire.from, wire.from_at, "in"),
                Side::Bottom => (&wire.to, wire.to_at, "out"),
            };
            let at = match (stored, other) {
                (Some(stored), _) => warp.apply(to_geometry(stored)),
                (None, Some(port)) => {
                    let beside = source.and_then(|it| beside_fan(graph, boxes, labels, it, index));
                    free_place(port, side, beside, labels[index].rect, obstacles, &mut claimed)
                }
                (None, None) => {
                    next_bare.x += width + 20.0;
                    next_bare - Vec2::new(width / 2.0 + 20.0, 0.0)
                }
            };
            obstacles.insert(marker(at, side));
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

/// Where the first, last or `failed` wire of a fan ends if it is open: in the row of the others' boxes.
fn beside_fan(
    graph: &Graph,
    boxes: &[BoxShape],
    labels: &[Label],
    source: &BoxShape,
    wire: usize,
) -> Option<Point> {
    let is_at = |port: Option<&Port>| port.is_some_and(|port| port.wire == Some(wire));
    let is_failed = graph.wires[wire].when == When::Failed;
    let is_first = is_at(source.outputs.first());
    let is_last = is_failed || is_at(source.outputs.last());
    if !(is_first || is_last) || !is_fan(source, |wire| labels[wire].rect.width()) {
        return None;
    }
    let columns = source.outputs.iter().filter_map(|port| {
        let target = graph.boxes.get_index_of(graph.wires[port.wire?].to.box_id()?)?;
        let (rect, label) = (boxes[target].extent(), labels[port.wire?].rect);
        let overhang = (label.width() - rect.width()).max(0.0) / 2.0;
        (rect.y0 > source.rect.y1).then(|| rect.inflate(overhang, 0.0))
    });
    let row = union(columns)?.inflate(labels[wire].rect.width() / 2.0 + 44.0, 0.0);
    Some(Point::new(if is_first { row.x0 } else { row.x1 }, row.y0))
}

/// A place for the open end of a wire whose other end is `port`, as near as can be to the `wanted` one.
fn free_place(
    port: Port,
    side: Side,
    wanted: Option<Point>,
    label: Rect,
    obstacles: &Grid,
    claimed: &mut Grid,
) -> Point {
    let outwards = if side == Side::Top { -1.0 } else { 1.0 };
    let length = OPEN_LENGTH + (label.height() - 20.0).max(0.0);
    let wanted = wanted.unwrap_or(port.at + Vec2::new(port.flow.x * 70.0, length) * outwards);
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
    claimed.insert(room(at));
    at
}
