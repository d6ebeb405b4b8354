//! Putting each wire's type on a pill that covers no box and no other pill.

use crate::{
    Curve, Line, Lines, WireShape,
    index::Grid,
    line::{self, Style},
    text::Font,
    typeset::{Purpose, Typesetter},
    wording,
};
use kurbo::{Point, Rect, Size, Vec2};
use proofwire_core::{
    Graph, Reading, Strategy, Wire,
    variables::{Variables, in_argument, in_type},
};
use rustc_hash::FxHashMap;

const TYPE: Style = Style::plain(Font::Mono, 11.0);
const WORD: Style = Style::plain(Font::Bold, 11.0);
/// The room by which a wire without a pill is taken hold of.
const GRIP: Size = Size::new(14.0, 14.0);
const MAX_TEXT_WIDTH: f64 = 200.0;
/// With more wires than this, pills no longer keep off other wires, which is the costly part.
const MAX_WIRES_TO_AVOID: usize = 300;
/// Places along a wire, best first. The lower end is where goals queue.
const SHARES: [f64; 13] =
    [0.46, 0.4, 0.53, 0.34, 0.6, 0.28, 0.67, 0.22, 0.74, 0.16, 0.8, 0.1, 0.88];

#[derive(Clone, Debug)]
pub struct Label {
    pub rect: Rect,
    /// None for `any`, which goes without saying.
    pub lines: Lines,
}

impl Label {
    /// Of every wire, at the origin.
    pub(crate) fn all(strategy: &Strategy, graph: &Graph, setter: &mut Typesetter) -> Vec<Self> {
        let names_bind = strategy.reading == Reading::Variables
            && strategy.types.values().any(|text| !in_type(text.as_str()).is_empty());
        let used = if names_bind { wording::used_anywhere(strategy) } else { Variables::new() };
        let mut hidden = FxHashMap::<_, String>::default();
        let labels = graph.wires.iter().map(|wire| {
            if used.is_empty() {
                return Self::new(wire, strategy.reading, "", setter);
            }
            let find = || {
                let names = &wording::hidden_bindings(strategy, &wire.goal_type) & &used;
                names.iter().map(|name| format!(" ?{name}")).collect()
            };
            let hidden = hidden.entry(&wire.goal_type).or_insert_with(find);
            Self::new(wire, strategy.reading, hidden, setter)
        });
        labels.collect()
    }

    /// At the origin. `hidden` lists what the wire binds through named types.
    fn new(wire: &Wire, reading: Reading, hidden: &str, setter: &mut Typesetter) -> Self {
        let wrapped = |text: &str, style| {
            let found = if reading == Reading::Variables { in_type(text) } else { Vec::new() };
            Line::wrapped(text, &found, style, MAX_TEXT_WIDTH)
        };
        let set = || {
            let (word, text) = wording::wire_parts(wire);
            let mut lines = word.map_or(Vec::new(), |word| wrapped(word, WORD));
            let text = text.filter(|text| *text != "any");
            match text.filter(|_| reading == Reading::Variables).and_then(wording::bare_pattern) {
                Some(pattern) => lines.extend(Line::wrapped(
                    &pattern,
                    &in_argument(&pattern),
                    TYPE,
                    MAX_TEXT_WIDTH,
                )),
                None => lines.extend(text.into_iter().flat_map(|text| wrapped(text, TYPE))),
            }
            if !hidden.is_empty() {
                lines.extend(wrapped(&format!("binds{hidden}"), TYPE));
            }
            lines
        };
        let text = wire.goal_type.as_str();
        let both = if hidden.is_empty() { text } else { &format!("{text}\0{hidden}") };
        let lines = setter.lines(Purpose::Label(wire.when), both, set);
        let size = match &lines[..] {
            [] => GRIP,
            lines => Size::new(line::widest(lines) + 14.0, line::height(lines) + 6.0),
        };
        Self { rect: Rect::from_center_size(Point::ZERO, size), lines }
    }

    pub fn is_shown(&self) -> bool {
        !self.lines.is_empty()
    }

    pub(crate) fn centre_on(&mut self, curve: &Curve) {
        self.rect = Rect::from_center_size(curve.at(curve.length() * SHARES[0]), self.rect.size());
    }
}

/// Places the labels of the wires in `order`, where nothing is `taken`.
pub(crate) fn place(wires: &mut [WireShape], mut order: Vec<usize>, mut taken: Grid) {
    let avoided = if wires.len() <= MAX_WIRES_TO_AVOID { wires.len() } else { 0 };
    let curves: Grid = wires[..avoided].iter().map(|wire| wire.curve.bounds()).collect();
    // Short wires have the least choice, so they choose first.
    order.sort_by_cached_key(|index| wires[*index].curve.length().to_bits());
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
                    .numbers_touching(room)
                    .filter(|other| *other != index && wires[*other].curve.crosses(room));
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
                taken.insert(rect);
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
