//! Finding a smooth way from port to port that goes through no box.

use crate::{
    Curve, Port,
    index::{Grid, union},
};
use kurbo::{BezPath, Point, Rect, Size, Vec2};

const DOWN: Vec2 = Vec2::new(0.0, 1.0);
/// The room between a box and a wire that passes it.
const CLEARANCE: f64 = 26.0;
const LANE_GAP: f64 = 14.0;
/// How far a feedback wire runs from its port before it turns.
const STUB: f64 = 30.0;
const CORNER: f64 = 22.0;
/// How many boxes near a wire, and how many lanes, are considered. This bounds the work per wire.
const MAX_OBSTACLES: usize = 48;
const MAX_LANES: usize = 14;
const MAX_WIRES_TO_UNTANGLE: usize = 40;
/// How much longer a feedback wire may get to save one crossing.
const CROSSING_COST: f64 = 600.0;
/// Among more boxes than are considered, a wire that has this far to go sideways goes straight there.
const FAR_ACROSS: f64 = 400.0;
/// In a fan, the straight stretch between a label and its box, where goals queue.
pub(crate) const QUEUE_ROOM: f64 = 36.0;
/// The least height in which the wires of a fan spread.
const LEAST_SPREAD: f64 = 40.0;

/// One end of a wire to be routed, and the room that its box takes.
#[derive(Clone, Copy)]
pub(crate) struct Terminal {
    pub(crate) port: Port,
    pub(crate) body: Rect,
    /// Other wires end in the same place.
    pub(crate) is_shared: bool,
}

/// Which way a feedback wire would rather go round.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Hand {
    Left,
    Right,
}

pub(crate) struct Router<'a> {
    obstacles: &'a mut Grid,
    /// The straight runs of the wires routed so far, which later ones keep off.
    runs: Grid,
    /// The wires routed so far, where the graph is small enough to count crossings with them.
    drawn: Option<Vec<Curve>>,
    /// The corners of the first wire to each of the places that wires share.
    trunks: Vec<(Point, [Point; 4])>,
    /// How many more ways round boxes may be tried. After that, wires take the first that they find.
    tries_left: usize,
}

pub(crate) struct Route {
    pub(crate) curve: Curve,
    /// Its straight stretches.
    pub(crate) runs: Vec<Rect>,
}

impl From<Curve> for Route {
    fn from(curve: Curve) -> Self {
        Self { curve, runs: Vec::new() }
    }
}

/// The plain curve between two points that goals pass downwards.
pub fn direct_curve(from: Point, to: Point) -> Curve {
    through(Port::downwards(from, None), &[], Port::downwards(to, None))
}

/// The plain curve from the side of a box to a point.
pub fn sideways_curve(from: Point, to: Point) -> Curve {
    let flow = Vec2::new(1.0_f64.copysign(to.x - from.x), 0.0);
    through(Port { flow, ..Port::downwards(from, None) }, &[], Port::downwards(to, None))
}

pub(crate) fn is_feedback(from: Port, to: Port) -> bool {
    to.at.y <= from.at.y + 8.0
}

impl<'a> Router<'a> {
    pub(crate) fn new(obstacles: &'a mut Grid, wire_count: usize, tries_left: usize) -> Self {
        Self {
            obstacles,
            runs: Grid::default(),
            drawn: (wire_count <= MAX_WIRES_TO_UNTANGLE).then(Vec::new),
            trunks: Vec::new(),
            tries_left,
        }
    }

    pub(crate) fn route(&mut self, from: Terminal, to: Terminal, label_width: f64) -> Route {
        if is_feedback(from.port, to.port) {
            self.joining(from, to).unwrap_or_else(|| self.feedback(from, to, label_width))
        } else {
            self.forwards(from, to)
        }
    }

    /// Later wires keep off its runs, and feedback wires try not to cross it.
    pub(crate) fn note(&mut self, curve: &Curve, runs: &[Rect]) {
        for run in runs {
            self.runs.insert(*run);
        }
        if let Some(drawn) = &mut self.drawn {
            drawn.push(curve.clone());
        }
    }

    /// A wire of a fan, which comes straight down through its label, and that label's place.
    pub(crate) fn fanned(
        &mut self,
        from: Terminal,
        to: Terminal,
        label: Size,
    ) -> Option<(Curve, Rect)> {
        let centre = to.port.at - DOWN * (QUEUE_ROOM + label.height / 2.0);
        let rect = Rect::from_center_size(centre, label);
        let top = Point::new(centre.x, rect.y0 - 4.0);
        let has_room = top.y - from.port.at.y >= LEAST_SPREAD && to.port.flow == DOWN;
        if !has_room || !self.obstacles.is_clear(rect.inflate(4.0, 3.0)) {
            return None;
        }
        let mut path = BezPath::new();
        path.move_to(from.port.at);
        swing(&mut path, (from.port.at, from.port.flow), (top, DOWN));
        path.line_to(to.port.at);
        let curve = Curve::new(path);
        self.blockers(&curve, [from, to]).is_empty().then(|| {
            self.obstacles.insert(rect);
            (curve, rect)
        })
    }

    fn near(&self, region: Rect) -> Vec<Rect> {
        self.obstacles.touching(region).take(MAX_OBSTACLES).collect()
    }

    /// Counts a try, if there is one left.
    fn may_try(&mut self) -> bool {
        self.tries_left = self.tries_left.saturating_sub(1);
        self.tries_left > 0
    }

    fn blockers(&self, curve: &Curve, ends: [Terminal; 2]) -> Vec<Rect> {
        let mut near = self.near(curve.bounds().inflate(6.0, 6.0));
        near.retain(|rect| {
            let is_own = ends.iter().any(|end| end.body == *rect);
            // A dot fills only the middle of its square.
            let margin = if is_own { -(rect.width() * 0.2).min(6.0) } else { 6.0 };
            curve.crosses(rect.inflate(margin, margin))
        });
        near
    }

    fn forwards(&mut self, from: Terminal, to: Terminal) -> Route {
        let (start, end) = (from.port.at, to.port.at);
        let turns_back = from.port.flow.y == 0.0 && (end.x - start.x) * from.port.flow.x < 0.0;
        let direct = if turns_back && end.y > from.body.y1 + 2.0 * STUB {
            round_the_corner(from, to.port)
        } else {
            through(from.port, &[], to.port)
        };
        let is_hopeless = || {
            (end.x - start.x).abs() > FAR_ACROSS
                && self.near(direct.bounds()).len() == MAX_OBSTACLES
        };
        if self.tries_left == 0 || is_hopeless() {
            return direct.into();
        }
        let mut in_the_way = self.blockers(&direct, [from, to]);
        let mut best = (in_the_way.len(), direct, None);
        // A lane round the first boxes may run into others, which the next round also avoids.
        for _ in 0..2 {
            let Some(span) = union(in_the_way.iter().copied()).filter(|_| self.may_try()) else {
                break;
            };
            let room = ((end.y - start.y) / 3.0).min(44.0);
            let top = (span.y0 - 6.0).clamp(start.y + room, end.y - room);
            let bottom = (span.y1 + 6.0).clamp(top, end.y - room);
            let cost = |x: f64| (x - start.x).abs() + (x - end.x).abs();
            for x in self.lanes(span.inflate(220.0, 0.0), (top, bottom), CLEARANCE, cost) {
                let lane = [Point::new(x, top), Point::new(x, bottom)];
                let curve = along_lane(from.port, lane, to.port);
                let blockers = self.blockers(&curve, [from, to]);
                if blockers.len() < best.0 {
                    best = (blockers.len(), curve, Some(lane));
                }
                if best.0 == 0 || !self.may_try() {
                    break;
                }
                in_the_way.extend(blockers);
            }
            if best.0 == 0 {
                break;
            }
        }
        let runs = best.2.map(|[top, bottom]| Rect::from_points(top, bottom));
        Route { curve: best.1, runs: runs.into_iter().collect() }
    }

    /// Joins the wire that already leads back to the same place.
    fn joining(&self, from: Terminal, to: Terminal) -> Option<Route> {
        let (_, [_, lane, above, last]) =
            *self.trunks.iter().find(|(end, _)| *end == to.port.at)?;
        let own = from.body.y1 + STUB - 6.0;
        let levels = if (own - STUB / 2.0..own + 2.0 * STUB).contains(&lane.y) {
            [lane.y, own]
        } else {
            [own, lane.y.max(own)]
        };
        levels.into_iter().find_map(|low| {
            let corners = [turning(from.port, low, lane.x), Point::new(lane.x, low), above, last];
            let route = cornered(from.port.at, corners, to.port.at);
            self.blockers(&route.curve, [from, to]).is_empty().then_some(route)
        })
    }

    fn feedback(&mut self, from: Terminal, to: Terminal, label_width: f64) -> Route {
        let (start, end) = (from.port.at, to.port.at);
        let leaning = (start.x - from.body.center().x) + (end.x - to.body.center().x);
        let hand = if leaning < -1.0 { Hand::Left } else { Hand::Right };
        // A wire from a box's side goes straight out to its lane.
        let is_sideways = from.port.flow.y == 0.0;
        let low = if is_sideways { start.y } else { from.body.y1 + STUB - 6.0 };
        let high = to.body.y0 - STUB;
        let cost = |x: f64| {
            let is_on_hand = (x > start.x.midpoint(end.x)) == (hand == Hand::Right);
            let doubles_back = (x - start.x) * (start.x - from.body.center().x) < -1.0
                || (x - end.x) * (end.x - to.body.center().x) < -1.0;
            (x - start.x).abs()
                + (x - end.x).abs()
                + if is_on_hand { 0.0 } else { 20.0 }
                + if doubles_back { 160.0 } else { 0.0 }
        };
        // A loop round one box has only its side to carry the label.
        let clearance = if from.body == to.body {
            (label_width / 2.0 + 12.0).clamp(CLEARANCE, 130.0)
        } else {
            CLEARANCE + 6.0
        };
        let region = from.body.union(to.body).inflate(260.0, STUB);
        let mut best: Option<((usize, f64), [Point; 4])> = None;
        let wires =
            self.drawn.iter().flatten().map(Curve::bounds).filter(|bounds| bounds.overlaps(region));
        let outside = wires
            .reduce(|a, b| a.union(b))
            .into_iter()
            .flat_map(|all| [all.x0 - clearance, all.x1 + clearance]);
        for x in self.lanes(region, (high, low), clearance, cost).into_iter().chain(outside) {
            let low = if is_sideways { low } else { self.free_level(low, start.x, x, 1.0) };
            let high = self.free_level(high, end.x, x, -1.0);
            let corners = [
                turning(from.port, low, x),
                Point::new(x, low),
                Point::new(x, high),
                turning(to.port, high, x),
            ];
            let curve = rounded(start, &corners, end);
            let blocked = self.blockers(&curve, [from, to]).len();
            let crossings = self.drawn.iter().flatten().filter(|other| curve.meets(other)).count();
            let score = (blocked, cost(x) + CROSSING_COST * crossings as f64);
            if best.as_ref().is_none_or(|best| score < best.0) {
                best = Some((score, corners));
            }
            if blocked + crossings == 0 || !self.may_try() {
                break;
            }
        }
        let Some((_, corners)) = best else { return through(from.port, &[], to.port).into() };
        if to.is_shared {
            self.trunks.push((end, corners));
        }
        cornered(start, corners, end)
    }

    /// The places for a vertical run from `top` to `bottom`: those clear of boxes first, then the cheapest.
    fn lanes(
        &self,
        region: Rect,
        (top, bottom): (f64, f64),
        clearance: f64,
        cost: impl Fn(f64) -> f64,
    ) -> Vec<f64> {
        let run =
            |x: f64, half_width: f64| Rect::new(x - half_width, top, x + half_width, bottom).abs();
        let mut sides: Vec<_> = self
            .near(region)
            .iter()
            .flat_map(|rect| [(rect.x0 - clearance, -1.0), (rect.x1 + clearance, 1.0)])
            .collect();
        sides.sort_by(|a, b| cost(a.0).total_cmp(&cost(b.0)));
        sides.dedup();
        let shifted = sides.into_iter().map(|(x, outwards)| {
            let mut places = (0..8).map(|step| x + outwards * LANE_GAP * f64::from(step));
            // Crossing a level run is harmless, but lying on an upright one hides a wire.
            let is_taken = |x: f64| {
                self.runs
                    .touching(run(x, LANE_GAP - 2.0))
                    .take(MAX_OBSTACLES)
                    .any(|other| other.width() < 1.0)
            };
            places.find(|x| !is_taken(*x)).unwrap_or(x)
        });
        let (mut clear, mut blocked) = (Vec::new(), Vec::new());
        for x in shifted {
            if self.obstacles.is_clear(run(x, 12.0)) { &mut clear } else { &mut blocked }.push(x);
            if clear.len() == MAX_LANES {
                break;
            }
        }
        if clear.is_empty() { blocked.into_iter().take(2).collect() } else { clear }
    }

    /// The first height from `y` on at which a horizontal run lies on no other.
    fn free_level(&self, y: f64, from_x: f64, to_x: f64, outwards: f64) -> f64 {
        let is_taken = |y: f64| {
            let run = Rect::new(from_x, y - 8.0, to_x, y + 8.0).abs();
            self.runs.touching(run).take(MAX_OBSTACLES).any(|other| other.height() < 1.0)
        };
        (0..5)
            .map(|step| y + outwards * 12.0 * f64::from(step))
            .find(|y| !is_taken(*y))
            .unwrap_or(y)
    }
}

/// Where a wire that leaves a port along its flow reaches the height `y`, on its way to `lane`.
fn turning(port: Port, y: f64, lane: f64) -> Point {
    let slope = (port.flow.x / port.flow.y).clamp(-1.6, 1.6);
    let x = port.at.x + slope * (y - port.at.y);
    let is_past_lane = (x - lane) * (port.at.x - lane) < 0.0;
    Point::new(if is_past_lane { lane } else { x }, y)
}

fn swing(path: &mut BezPath, (from, leaving): (Point, Vec2), (to, arriving): (Point, Vec2)) {
    let (drop, across) = (to.y - from.y, (to.x - from.x).abs());
    let reach = if drop > 0.0 {
        (drop * 0.5).max((across * 0.25).min(30.0))
    } else {
        (from.distance(to) * 0.4).min(120.0)
    };
    // A wire that leaves a dot sideways may lean as far as it has to go that way.
    let handle = |flow: Vec2| {
        flow * if flow.y == 0.0 {
            // One that has to turn back swings wide of its box's corner first.
            let turns_back = (to.x - from.x) * flow.x < 20.0;
            if turns_back { reach.clamp(44.0, 90.0) + across * 0.2 } else { across * 0.6 + 10.0 }
        } else if flow.x.abs() > 0.01 {
            reach.min((across * 0.6 + 14.0) / flow.x.abs())
        } else {
            reach
        }
    };
    path.curve_to(from + handle(leaving), to - handle(arriving), to);
}

/// From a box's side, down, and back under the box, below the level at which its own loop turns.
fn round_the_corner(from: Terminal, to: Port) -> Curve {
    let start = from.port.at;
    let beside = |y| Point::new(start.x + from.port.flow.x * CLEARANCE, y);
    let low = beside((from.body.y1 + STUB / 2.0).max(start.y + CORNER));
    let mut path = BezPath::new();
    path.move_to(start);
    path.quad_to(beside(start.y), beside(start.y + CORNER));
    path.line_to(low);
    swing(&mut path, (low, DOWN), (to.at, to.flow));
    Curve::new(path)
}

fn along_lane(from: Port, [top, bottom]: [Point; 2], to: Port) -> Curve {
    let mut path = BezPath::new();
    path.move_to(from.at);
    swing(&mut path, (from.at, from.flow), (top, DOWN));
    path.line_to(bottom);
    swing(&mut path, (bottom, DOWN), (to.at, to.flow));
    Curve::new(path)
}

/// A smooth curve through the bends, which ignores obstacles.
pub(crate) fn through(from: Port, bends: &[Point], to: Port) -> Curve {
    let mut path = BezPath::new();
    path.move_to(from.at);
    if bends.is_empty() {
        swing(&mut path, (from.at, from.flow), (to.at, to.flow));
        return Curve::new(path);
    }
    let points: Vec<_> =
        [from.at].into_iter().chain(bends.iter().copied()).chain([to.at]).collect();
    let heading = |index: usize| match index {
        0 => from.flow,
        last if last == points.len() - 1 => to.flow,
        _ => {
            unit(unit(points[index + 1] - points[index]) + unit(points[index] - points[index - 1]))
        }
    };
    for (index, pair) in points.windows(2).enumerate() {
        let reach = pair[0].distance(pair[1]) * 0.38;
        path.curve_to(
            pair[0] + heading(index) * reach,
            pair[1] - heading(index + 1) * reach,
            pair[1],
        );
    }
    Curve::new(path)
}

fn cornered(start: Point, corners: [Point; 4], end: Point) -> Route {
    let runs = corners.windows(2).map(|run| Rect::from_points(run[0], run[1])).collect();
    Route { curve: rounded(start, &corners, end), runs }
}

fn rounded(start: Point, corners: &[Point], end: Point) -> Curve {
    let mut points: Vec<_> =
        [start].into_iter().chain(corners.iter().copied()).chain([end]).collect();
    points.dedup();
    let mut path = BezPath::new();
    path.move_to(start);
    for triple in points.windows(3) {
        let towards = |other: Point| {
            // The last stretch stays straight for the arrowhead, and inner ones are shared by two corners.
            let length = other.distance(triple[1]);
            let room = if other == end {
                length - 10.0
            } else if other == start {
                length
            } else {
                length / 2.0
            };
            triple[1] + unit(other - triple[1]) * room.clamp(0.0, CORNER)
        };
        path.line_to(towards(triple[0]));
        path.quad_to(triple[1], towards(triple[2]));
    }
    path.line_to(end);
    Curve::new(path)
}

pub(crate) fn unit(vector: Vec2) -> Vec2 {
    if vector.hypot2() < 1e-9 { DOWN } else { vector.normalize() }
}
