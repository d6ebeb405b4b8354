//! Putting each wire's type on a pill that covers no box and no other pill.

use crate::{Curve, Line, WireShape, index::Index, line, text::Font, wording};
use kurbo::{Point, Rect, Size, Vec2};
use proofwire_core::{
    Graph, Reading, Strategy, Wire,
    variables::{Variables, in_type},
};
use rustc_hash::FxHashMap;

const LABEL_SIZE: f64 = 11.5;
const MAX_TEXT_WIDTH: f64 = 190.0;
/// With more wires than this, pills no longer keep off other wires, which is the costly part.
const MAX_WIRES_TO_AVOID: usize = 300;
/// Places along a wire, best first. The lower end is where goals queue.
const SHARES: [f64; 13] =
    [0.46, 0.4, 0.53, 0.34, 0.6, 0.28, 0.67, 0.22, 0.74, 0.16, 0.8, 0.1, 0.88];

#[derive(Clone, Debug)]
pub struct Label {
    pub rect: Rect,
    pub lines: Vec<Line>,
}

impl Label {
    /// Of every wire, at the origin.
    pub(crate) fn all(strategy: &Strategy, graph: &Graph) -> Vec<Self> {
        let names_bind = strategy.reading == Reading::Variables
            && strategy.types.values().any(|text| !in_type(text.as_str()).is_empty());
        let used = if names_bind { wording::used_anywhere(strategy) } else { Variables::new() };
        let mut hidden = FxHashMap::<_, Variables>::default();
        let labels = graph.wires.iter().map(|wire| {
            if used.is_empty() {
                return Self::new(wire, strategy.reading, &Variables::new());
            }
            let find = || &wording::hidden_bindings(strategy, &wire.goal_type) & &used;
            Self::new(wire, strategy.reading, hidden.entry(&wire.goal_type).or_insert_with(find))
        });
        labels.collect()
    }

    /// At the origin. `hidden` is what the wire binds through named types.
    pub(crate) fn new(wire: &Wire, reading: Reading, hidden: &Variables) -> Self {
        let wrapped = |text: &str, font| {
            let found = if reading == Reading::Variables { in_type(text) } else { Vec::new() };
            Line::wrapped(text, &found, (font, LABEL_SIZE), MAX_TEXT_WIDTH)
        };
        let (word, text) = wording::wire_parts(wire);
        let mut lines = word.map_or(Vec::new(), |word| wrapped(word, Font::Bold));
        lines.extend(text.into_iter().flat_map(|text| wrapped(text, Font::Regular)));
        if !hidden.is_empty() {
            let names: String = hidden.iter().map(|name| format!(" ?{name}")).collect();
            lines.extend(wrapped(&format!("binds{names}"), Font::Regular));
        }
        let size = Size::new(line::widest(&lines) + 14.0, line::height(&lines) + 5.0);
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
