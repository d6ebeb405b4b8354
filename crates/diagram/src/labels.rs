//! Putting each wire's type on a pill that covers no box and no other pill.

use crate::{
    Curve, WireShape,
    index::Index,
    text::{Font, LINE_HEIGHT},
};
use kurbo::{Point, Rect, Size, Vec2};
use proofwire_core::TypeText;

pub(crate) const LABEL_SIZE: f64 = 11.5;
const MAX_TEXT_WIDTH: f64 = 190.0;
/// With more wires than this, pills no longer keep off other wires, which is the costly part.
const MAX_WIRES_TO_AVOID: usize = 300;
/// Places along a wire, best first. The lower end is where goals queue.
const SHARES: [f64; 13] =
    [0.46, 0.4, 0.53, 0.34, 0.6, 0.28, 0.67, 0.22, 0.74, 0.16, 0.8, 0.1, 0.88];

#[derive(Clone, Debug)]
pub struct Label {
    pub rect: Rect,
    pub lines: Vec<String>,
}

impl Label {
    /// At the origin.
    pub(crate) fn new(goal_type: &TypeText) -> Self {
        let lines = Font::Regular.wrap(goal_type.as_str().trim(), LABEL_SIZE, MAX_TEXT_WIDTH);
        let size = Size::new(
            Font::Regular.widest(&lines, LABEL_SIZE) + 14.0,
            lines.len() as f64 * LABEL_SIZE * LINE_HEIGHT + 5.0,
        );
        Self { rect: Rect::from_center_size(Point::ZERO, size), lines }
    }

    pub(crate) fn centre_on(&mut self, curve: &Curve) {
        self.rect = Rect::from_center_size(curve.at(curve.length() * SHARES[0]), self.rect.size());
    }
}

pub(crate) fn place(wires: &mut [WireShape], mut taken: Index<()>) {
    let avoided = if wires.len() <= MAX_WIRES_TO_AVOID { wires.len() } else { 0 };
    let curves = Index::new((0..avoided).map(|index| (wires[index].curve.bounds(), index)));
    // Short wires have the least choice, so they choose first.
    let mut order: Vec<_> = (0..wires.len()).collect();
    order.sort_by(|a, b| wires[*a].curve.length().total_cmp(&wires[*b].curve.length()));
    for index in order {
        let WireShape { curve, label, .. } = &wires[index];
        let mut best: Option<(f64, Rect)> = None;
        for (penalty, rect) in candidates(curve, label.rect.size()) {
            if best.is_some_and(|(least, _)| least <= penalty) {
                break;
            }
            if taken.is_clear(rect.inflate(4.0, 3.0)) {
                let room = rect.inflate(2.0, 2.0);
                let covered = curves
                    .touching(room)
                    .filter(|(_, other)| *other != index && wires[*other].curve.crosses(room));
                let cost = penalty + covered.count() as f64;
                if best.is_none_or(|(least, _)| cost < least) {
                    best = Some((cost, rect));
                }
            }
        }
        let WireShape { curve, label, .. } = &mut wires[index];
        match best {
            Some((_, rect)) => {
                label.rect = rect;
                taken.insert(rect, ());
            }
            None => label.centre_on(curve),
        }
    }
}

/// Places with their penalties, which rise: on the wire, then hanging from it, then beside it.
fn candidates(curve: &Curve, size: Size) -> impl Iterator<Item = (f64, Rect)> {
    let (aside, above) = ((size.width / 2.0 - 9.0).max(0.0), size.height / 2.0 + 1.0);
    let beside = size.width / 2.0 + 4.0;
    let offsets = [
        (0.0, Vec2::ZERO),
        (0.3, Vec2::new(aside, 0.0)),
        (0.3, Vec2::new(-aside, 0.0)),
        (0.7, Vec2::new(beside, 0.0)),
        (0.7, Vec2::new(-beside, 0.0)),
        (1.4, Vec2::new(0.0, -above)),
        (1.4, Vec2::new(0.0, above)),
        (3.0, Vec2::new(beside + 40.0, 0.0)),
        (3.0, Vec2::new(-beside - 40.0, 0.0)),
    ];
    let length = curve.length();
    let along = SHARES.into_iter().map(move |share| length * share);
    // The arrowhead stays visible.
    let along = along.filter(move |distance| length - distance > size.height / 2.0 + 11.0);
    offsets.into_iter().flat_map(move |(penalty, offset)| {
        along.clone().map(move |distance| {
            (penalty, Rect::from_center_size(curve.at(distance) + offset, size))
        })
    })
}
