//! Shapes as paths, for the formats that have nothing else.

use kurbo::{BezPath, Circle, PathEl, Point, QuadBez, Shape as _, Triangle};
use proofwire_diagram::{Ink, Shape};

const TOLERANCE: f64 = 0.02;

pub(crate) struct Outline {
    pub(crate) path: BezPath,
    pub(crate) fill: Option<Ink>,
    pub(crate) stroke: Option<(Ink, f64)>,
}

/// A part of a path, in a format without quadratic curves.
pub(crate) enum Piece {
    Move(Point),
    Line(Point),
    Cubic([Point; 3]),
    Close,
}

impl Outline {
    /// `None` for text.
    pub(crate) fn of(shape: Shape) -> Option<Self> {
        let (path, fill, stroke) = match shape {
            Shape::Rect { rect, radius: 0.0, fill, stroke } => {
                (rect.to_path(TOLERANCE), Some(fill), stroke)
            }
            Shape::Rect { rect, radius, fill, stroke } => {
                (rect.to_rounded_rect(radius).to_path(TOLERANCE), Some(fill), stroke)
            }
            Shape::Circle { centre, radius, fill, stroke } => {
                (Circle::new(centre, radius).to_path(TOLERANCE), Some(fill), stroke)
            }
            Shape::Triangle { corners: [a, b, c], fill } => {
                (Triangle::new(a, b, c).to_path(TOLERANCE), Some(fill), None)
            }
            Shape::Curve { curve, ink, width } => (curve.path().clone(), None, Some((ink, width))),
            Shape::Text { .. } => return None,
        };
        Some(Self { path, fill, stroke })
    }
}

pub(crate) fn pieces(path: &BezPath) -> impl Iterator<Item = Piece> {
    path.iter().scan(Point::ZERO, |pen, element| {
        let from = std::mem::replace(pen, element.end_point().unwrap_or(*pen));
        Some(match element {
            PathEl::MoveTo(to) => Piece::Move(to),
            PathEl::LineTo(to) => Piece::Line(to),
            PathEl::QuadTo(control, to) => {
                let cubic = QuadBez::new(from, control, to).raise();
                Piece::Cubic([cubic.p1, cubic.p2, to])
            }
            PathEl::CurveTo(first, second, to) => Piece::Cubic([first, second, to]),
            PathEl::ClosePath => Piece::Close,
        })
    })
}
