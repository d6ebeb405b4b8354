//! Where everything in a drawing goes, and the one display list that the canvas and every picture
//! export draw. It serves Proofwire's other crates and is not a stable interface.
#![doc(hidden)]

mod boxes;
mod curve;
mod diagram;
mod display;
mod index;
mod item;
mod labels;
mod lanes;
pub mod layout;
mod line;
mod reuse;
mod route;
mod scene;
pub mod syntax;
pub mod text;
mod theme;
mod typeset;
mod warp;
mod wires;
pub mod wording;

pub use boxes::{BoxShape, HEADER_HEIGHT, Look, Port};
pub use curve::Curve;
pub use diagram::{Diagram, NoteShape, Part, Side};
pub use display::{Anchor, Detail, GOAL_RADIUS, Shape, draw_arrowhead, draw_goal};
pub use item::{Item, Selection};
pub use labels::Label;
pub use lanes::{LANE_GAP, LANE_HEADER, LEAST_LEGIBLE_ZOOM};
pub use line::Line;
pub use route::{direct_curve, sideways_curve};
pub use scene::{Level, Scene};
pub use theme::{Hue, Ink, Rgb, Theme};
pub use typeset::Lines;
pub use wires::WireShape;

/// A stored position as geometry.
pub fn to_geometry(point: proofwire_core::Point) -> kurbo::Point {
    kurbo::Point::new(point.x, point.y)
}

/// Geometry as a stored position, in whole units so that files stay tidy.
pub fn to_stored(point: kurbo::Point) -> proofwire_core::Point {
    // Adding zero turns a negative zero into a plain one.
    proofwire_core::Point { x: point.x.round() + 0.0, y: point.y.round() + 0.0 }
}
