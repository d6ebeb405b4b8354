//! What Tinker's files need to know of a drawing. This crate draws nothing: the program brings its
//! own measurements, and other callers get an estimate.

use proofwire_core::{End, Graph, NodeKind, Point, Strategy, Wire};

pub trait Layout {
    fn flaws(&self, strategy: &Strategy, graph: &Graph) -> Flaws;

    /// Gives every box a new place.
    fn tidy(&self, strategy: &Strategy, graph: &mut Graph);

    fn places(&self, strategy: &Strategy, graph: &Graph) -> Places;
}

pub struct Flaws {
    /// Things that cover one another.
    pub faults: usize,
    /// Things that are only ugly.
    pub blemishes: usize,
}

pub struct Places {
    pub boxes: Vec<Point>,
    /// The start, the middle and the end of each.
    pub wires: Vec<[Point; 3]>,
}

/// Takes every wire to be straight, and every letter to be wide.
pub(crate) struct Estimate;

const LETTER: f64 = 8.5;
const ROW: f64 = 140.0;

impl Layout for Estimate {
    fn flaws(&self, strategy: &Strategy, graph: &Graph) -> Flaws {
        let places = self.places(strategy, graph);
        let half_width = |text: &str| (text.chars().count() as f64 * LETTER).min(240.0) / 2.0;
        // The centre of each box and label, and how far it reaches across and down.
        let mut solid = Vec::new();
        for (node, centre) in graph.boxes.values().zip(places.boxes) {
            solid.push(match &node.kind {
                NodeKind::Atomic { tactic, args } => {
                    (centre, half_width(tactic).max(half_width(&args.concat())) + 25.0, 30.0)
                }
                NodeKind::Nested(name) => (centre, half_width(name.as_str()) + 25.0, 30.0),
                _ => (centre, 12.0, 12.0),
            });
        }
        for (wire, [_, middle, _]) in graph.wires.iter().zip(places.wires) {
            if wire.from.box_id().is_none() || wire.from.box_id() != wire.to.box_id() {
                solid.push((middle, 0.7 * half_width(wire.goal_type.as_str()), 12.0));
            }
        }
        let mut faults = 0;
        for (index, (a, across, down)) in solid.iter().enumerate() {
            let covered = solid[..index].iter().filter(|(b, other_across, other_down)| {
                (a.x - b.x).abs() < across + other_across && (a.y - b.y).abs() < down + other_down
            });
            faults += covered.count();
        }
        Flaws { faults, blemishes: 0 }
    }

    /// It knows no better places than Tinker's.
    fn tidy(&self, _: &Strategy, _: &mut Graph) {}

    /// Boxes without a place go down a slope.
    fn places(&self, _: &Strategy, graph: &Graph) -> Places {
        let slope = |index: f64| Point { x: ROW * index, y: ROW * index };
        let numbered = graph.boxes.values().enumerate();
        let boxes: Vec<_> =
            numbered.map(|(index, it)| it.at.unwrap_or(slope(index as f64))).collect();
        let centre = |end: &End| Some(boxes[graph.boxes.get_index_of(end.box_id()?)?]);
        let beside = |open: &End, other: &End, drop: f64| {
            let Point { x, y } = centre(other).unwrap_or_default();
            let position = if let End::Boundary(position) = open { *position as f64 } else { 0.0 };
            Point { x: x + 80.0 * position, y: y + drop }
        };
        let course = |Wire { from, to, from_at, to_at, .. }: &Wire| {
            let start = centre(from).or(*from_at).unwrap_or_else(|| beside(from, to, -0.7 * ROW));
            let end = centre(to).or(*to_at).unwrap_or_else(|| beside(to, from, 0.7 * ROW));
            [start, Point { x: start.x.midpoint(end.x), y: start.y.midpoint(end.y) }, end]
        };
        Places { wires: graph.wires.iter().map(course).collect(), boxes }
    }
}
