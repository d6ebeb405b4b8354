//! A wire's path, with the polyline that drawing, hit tests and moving goals use.

use kurbo::{Affine, BezPath, Line, ParamCurve, ParamCurveNearest, PathSeg, Point, Rect, Vec2};
use std::sync::Arc;

/// From the start of one dash to the next. A very long wire has longer ones, and no more than so many.
const DASH_PITCH: f64 = 11.0;
const MAX_DASHES: f64 = 300.0;

/// Cheap to copy, so that a drawing can take over the wires of the one before it.
#[derive(Clone, Debug)]
pub struct Curve(Arc<Geometry>);

#[derive(Clone, Debug)]
struct Geometry {
    path: BezPath,
    /// Never empty.
    points: Vec<Point>,
    /// The distance along the curve of each point.
    distances: Vec<f64>,
    bounds: Rect,
}

impl Curve {
    pub(crate) fn new(path: BezPath) -> Self {
        let start = path.elements().first().and_then(|it| it.end_point()).unwrap_or_default();
        let mut points = vec![start];
        for segment in path.segments() {
            let count = match segment {
                PathSeg::Line(_) => 1,
                _ => (segment.start().distance(segment.end()) / 7.0).clamp(7.0, 28.0) as u32,
            };
            points.extend((1..=count).map(|step| segment.eval(f64::from(step) / f64::from(count))));
        }
        points.dedup_by(|a, b| a.distance_squared(*b) < 1e-4);
        let mut distances = Vec::with_capacity(points.len());
        distances.push(0.0);
        for pair in points.windows(2) {
            distances.push(distances[distances.len() - 1] + pair[0].distance(pair[1]));
        }
        let bounds =
            points.iter().fold(Rect::from_points(start, start), |all, it| all.union_pt(*it));
        Self(Arc::new(Geometry { path, points, distances, bounds }))
    }

    pub fn path(&self) -> &BezPath {
        &self.0.path
    }

    pub fn points(&self) -> &[Point] {
        &self.0.points
    }

    pub fn bounds(&self) -> Rect {
        self.0.bounds
    }

    pub fn length(&self) -> f64 {
        self.0.distances[self.0.distances.len() - 1]
    }

    /// The point this far from the start, or the nearer end.
    pub fn at(&self, distance: f64) -> Point {
        match self.0.distances.partition_point(|each| *each <= distance) {
            0 => self.0.points[0],
            next if next == self.0.points.len() => self.0.points[next - 1],
            next => {
                let (before, after) = (self.0.distances[next - 1], self.0.distances[next]);
                self.0.points[next - 1]
                    .lerp(self.0.points[next], (distance - before) / (after - before))
            }
        }
    }

    /// How far `point` is from the curve, and how far along the curve its nearest point lies.
    pub fn nearest(&self, point: Point) -> (f64, f64) {
        let each =
            self.0.points.windows(2).zip(self.0.distances.windows(2)).map(|(ends, along)| {
                let nearest = Line::new(ends[0], ends[1]).nearest(point, 0.1);
                (nearest.distance_sq.sqrt(), along[0] + (along[1] - along[0]) * nearest.t)
            });
        each.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((point.distance(self.0.points[0]), 0.0))
    }

    pub fn crosses(&self, rect: Rect) -> bool {
        self.0.bounds.overlaps(rect)
            && self.0.points.windows(2).any(|ends| line_crosses(ends[0], ends[1], rect))
    }

    pub fn dashes(&self) -> Arc<[Self]> {
        let count = (self.length() / DASH_PITCH).round().clamp(1.0, MAX_DASHES);
        let dash = |number: u32| {
            let at = |share: f64| self.at((f64::from(number) + share) * self.length() / count);
            let mut path = BezPath::new();
            path.move_to(at(0.0));
            path.line_to(at(0.55));
            Self::new(path)
        };
        (0..count as u32).map(dash).collect()
    }

    /// Whether the two cross.
    pub(crate) fn meets(&self, other: &Self) -> bool {
        let straddles = |a: &[Point], b: &[Point]| {
            (a[1] - a[0]).cross(b[0] - a[0]) * (a[1] - a[0]).cross(b[1] - a[0]) < 0.0
        };
        let mut near = self
            .0
            .points
            .windows(2)
            .filter(|ends| Rect::from_points(ends[0], ends[1]).overlaps(other.0.bounds));
        near.any(|ours| {
            other
                .0
                .points
                .windows(2)
                .any(|theirs| straddles(ours, theirs) && straddles(theirs, ours))
        })
    }

    pub(crate) fn translate(&mut self, by: Vec2) {
        let geometry = Arc::make_mut(&mut self.0);
        geometry.path.apply_affine(Affine::translate(by));
        for point in &mut geometry.points {
            *point += by;
        }
        geometry.bounds = geometry.bounds + by;
    }
}

fn line_crosses(a: Point, b: Point, rect: Rect) -> bool {
    // They are apart exactly if the axes or the line itself separate them.
    let (along, to_centre) = (b - a, rect.center() - a);
    let reach = (rect.width() * along.y.abs() + rect.height() * along.x.abs()) / 2.0;
    Rect::from_points(a, b).overlaps(rect) && along.cross(to_centre).abs() <= reach
}
