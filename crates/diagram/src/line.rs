//! Lines of text in which variables stand out, each in its own colour.

use crate::{
    Anchor, Hue, Ink, Shape, syntax,
    text::{Font, LINE_HEIGHT},
};
use kurbo::{Point, Rect, Vec2};
use proofwire_core::variables::{Occurrence, Role};
use std::ops::Range;

/// The room on either side of a variable, within its chip.
const CHIP_PADDING: f64 = 2.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    pub(crate) font: Font,
    pub(crate) size: f64,
    /// Whether it is coloured as a tactic.
    pub(crate) is_highlighted: bool,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub text: String,
    style: Style,
    width: f64,
    pieces: Vec<Piece>,
}

#[derive(Clone, Debug)]
struct Piece {
    /// Of the line's text.
    range: Range<usize>,
    /// From the line's left edge.
    across: Range<f64>,
    kind: Kind,
}

#[derive(Clone, Debug)]
enum Kind {
    /// Without an ink of its own, it takes its block's.
    Text(Option<Ink>),
    Variable(Occurrence),
}

impl Style {
    pub(crate) const fn plain(font: Font, size: f64) -> Self {
        Self { font, size, is_highlighted: false }
    }

    /// Two lines are made about equally long, so that the second is no stray bracket.
    fn wrap(self, text: &str, max_width: f64) -> Vec<String> {
        let lines = self.font.wrap(text, self.size, max_width);
        if lines.len() != 2 || text.contains('\n') {
            return lines;
        }
        let narrower = [0.6, 0.7, 0.8, 0.9].into_iter();
        let mut tries = narrower.map(|share| self.font.wrap(text, self.size, share * max_width));
        let keeps_words = |tried: &[String]| tried.join(" ") == lines.join(" ");
        tries.find(|tried| tried.len() == 2 && keeps_words(tried)).unwrap_or(lines)
    }
}

impl Line {
    /// `variables` are in order, with ranges of `text`.
    pub(crate) fn wrapped(
        text: &str,
        variables: &[Occurrence],
        style: Style,
        max_width: f64,
    ) -> Vec<Self> {
        // Wrapping changes only blanks, so the other characters of the two go in step.
        let is_solid = |(_, it): &(usize, char)| !it.is_whitespace() && !it.is_control();
        let (mut source, mut pending) = (text.char_indices().filter(is_solid), variables);
        let line = |text: String| {
            let mut variables: Vec<Occurrence> = Vec::new();
            for ((at, character), (from, _)) in
                text.char_indices().filter(is_solid).zip(&mut source)
            {
                pending = &pending[pending.iter().take_while(|it| it.range.end <= from).count()..];
                let Some(found) = pending.first().filter(|it| it.range.start <= from) else {
                    continue;
                };
                let end = at + character.len_utf8();
                match variables.last_mut().filter(|_| found.range.start < from) {
                    Some(last) => last.range.end = end,
                    None => {
                        let mut begun = found.clone();
                        begun.range = at..end;
                        variables.push(begun);
                    }
                }
            }
            Self::new(text, style, variables)
        };
        style.wrap(text, max_width).into_iter().map(line).collect()
    }

    fn new(text: String, style: Style, variables: Vec<Occurrence>) -> Self {
        let inks = if style.is_highlighted { syntax::inks(&text) } else { Vec::new() };
        let (mut variables, mut pieces) = (variables.into_iter().peekable(), Vec::<Piece>::new());
        let (mut at, mut x) = (0, 0.0);
        while let Some(character) = text[at..].chars().next() {
            let (end, padding, kind) = match variables.next_if(|it| it.range.start <= at) {
                Some(found) => (found.range.end, 2.0 * CHIP_PADDING, Kind::Variable(found)),
                None => {
                    (at + character.len_utf8(), 0.0, Kind::Text(inks.get(at).copied().flatten()))
                }
            };
            let right = x + style.font.width(&text[at..end], style.size) + padding;
            match (pieces.last_mut(), &kind) {
                _ if character.is_whitespace() => {}
                (Some(Piece { range, across, kind: Kind::Text(ink) }), Kind::Text(own))
                    if ink == own =>
                {
                    (range.end, across.end) = (end, right)
                }
                _ => pieces.push(Piece { range: at..end, across: x..right, kind }),
            }
            (at, x) = (end, right);
        }
        Self { text, style, width: x, pieces }
    }

    /// The same line, marked as the start of more.
    pub(crate) fn continued(self) -> Self {
        let variables = self.chips(Point::ZERO).map(|(_, found)| found.clone()).collect();
        Self::new(format!("{} …", self.text), self.style, variables)
    }

    /// `left` is the middle of the line's left edge.
    fn rect_of(&self, piece: &Piece, left: Point) -> Rect {
        let half = self.style.size * LINE_HEIGHT / 2.0 - 0.5;
        Rect::new(piece.across.start, -half, piece.across.end, half) + left.to_vec2()
    }

    fn chips(&self, left: Point) -> impl Iterator<Item = (Rect, &Occurrence)> {
        self.pieces.iter().filter_map(move |piece| match &piece.kind {
            Kind::Variable(found) => Some((self.rect_of(piece, left), found)),
            Kind::Text(_) => None,
        })
    }

    fn draw<'a>(&'a self, at: Point, anchor: Anchor, ink: Ink, out: &mut impl FnMut(Shape<'a>)) {
        let (Style { font, size, .. }, left) = (self.style, self.left(at, anchor));
        for piece in &self.pieces {
            let rect = self.rect_of(piece, left);
            let ink = match &piece.kind {
                Kind::Text(own) => own.unwrap_or(ink),
                Kind::Variable(found) => {
                    let hue = Hue::of_variable(found.name.as_str());
                    let stroke = (found.role == Role::Binds).then_some((Ink::Wire(hue), 1.0));
                    out(Shape::Rect { rect, radius: 3.0, fill: Ink::Chip(hue), stroke });
                    Ink::Text
                }
            };
            let text = &self.text[piece.range.clone()];
            out(Shape::Text { at: rect.center(), anchor: Anchor::Middle, text, font, size, ink });
        }
    }

    fn left(&self, at: Point, anchor: Anchor) -> Point {
        if anchor == Anchor::Start { at } else { at - Vec2::new(self.width / 2.0, 0.0) }
    }
}

pub(crate) fn widest(lines: &[Line]) -> f64 {
    lines.iter().map(|line| line.width).fold(0.0, f64::max)
}

pub(crate) fn height(lines: &[Line]) -> f64 {
    lines.iter().map(|line| line.style.size * LINE_HEIGHT).sum()
}

/// Lines that run downwards from `top`.
#[derive(Clone, Copy)]
pub(crate) struct Block<'a> {
    pub(crate) lines: &'a [Line],
    pub(crate) top: Point,
    pub(crate) anchor: Anchor,
    pub(crate) ink: Ink,
}

impl<'a> Block<'a> {
    fn placed(self) -> impl Iterator<Item = (&'a Line, Point)> {
        let mut top = self.top;
        self.lines.iter().map(move |line| {
            let height = line.style.size * LINE_HEIGHT;
            let middle = top + Vec2::new(0.0, height / 2.0);
            top.y += height;
            (line, middle)
        })
    }

    pub(crate) fn draw(self, out: &mut impl FnMut(Shape<'a>)) {
        for (line, at) in self.placed() {
            line.draw(at, self.anchor, self.ink, out);
        }
    }

    pub(crate) fn chips(self) -> impl Iterator<Item = (Rect, &'a Occurrence)> {
        self.placed().flat_map(move |(line, at)| line.chips(line.left(at, self.anchor)))
    }
}
