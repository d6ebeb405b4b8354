//! Lines of text in which variables stand out, each in its own colour.

use crate::{
    Anchor, Hue, Ink, Shape,
    text::{Font, LINE_HEIGHT},
};
use kurbo::{Point, Rect, Vec2};
use proofwire_core::variables::{Occurrence, Role};
use std::ops::Range;

/// The room on either side of a variable, within its chip.
const CHIP_PADDING: f64 = 2.0;

#[derive(Clone, Debug)]
pub struct Line {
    pub text: String,
    font: Font,
    size: f64,
    /// In order, with ranges of `text`.
    variables: Vec<Occurrence>,
}

impl Line {
    /// `variables` are in order, with ranges of `text`.
    pub(crate) fn wrapped(
        text: &str,
        variables: &[Occurrence],
        (font, size): (Font, f64),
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
            Self { text, font, size, variables }
        };
        font.wrap(text, size, max_width).into_iter().map(line).collect()
    }

    fn width(&self) -> f64 {
        self.font.width(&self.text, self.size) + 2.0 * CHIP_PADDING * self.variables.len() as f64
    }

    /// Each variable with its chip, where `left` is the middle of the line's left edge.
    fn chips(&self, left: Point) -> impl Iterator<Item = (Rect, &Occurrence)> {
        let (mut x, mut done) = (left.x, 0);
        self.variables.iter().map(move |found| {
            let width = |range: Range<usize>| self.font.width(&self.text[range], self.size);
            let start = x + width(done..found.range.start);
            (x, done) = (start + width(found.range.clone()) + 2.0 * CHIP_PADDING, found.range.end);
            let half = self.size * LINE_HEIGHT / 2.0 - 0.5;
            (Rect::new(start, left.y - half, x, left.y + half), found)
        })
    }

    fn draw<'a>(&'a self, at: Point, anchor: Anchor, ink: Ink, out: &mut impl FnMut(Shape<'a>)) {
        let Self { font, size, .. } = *self;
        let text = |at, anchor, text, ink| Shape::Text { at, anchor, text, font, size, ink };
        if self.variables.is_empty() {
            return out(text(at, anchor, &self.text, ink));
        }
        let plain = |x: f64, run: &'a str| {
            let indent = font.width(&run[..run.len() - run.trim_start().len()], size);
            text(Point::new(x + indent, at.y), Anchor::Start, run.trim(), ink)
        };
        let left = self.left(at, anchor);
        let (mut x, mut done) = (left.x, 0);
        for (rect, found) in self.chips(left) {
            let hue = Hue::of_variable(found.name.as_str());
            let stroke = (found.role == Role::Binds).then_some((Ink::Wire(hue), 1.0));
            out(plain(x, &self.text[done..found.range.start]));
            out(Shape::Rect { rect, radius: 3.0, fill: Ink::Chip(hue), stroke });
            out(text(rect.center(), Anchor::Middle, &self.text[found.range.clone()], Ink::Text));
            (x, done) = (rect.x1, found.range.end);
        }
        out(plain(x, &self.text[done..]));
    }

    fn left(&self, at: Point, anchor: Anchor) -> Point {
        if anchor == Anchor::Start { at } else { at - Vec2::new(self.width() / 2.0, 0.0) }
    }
}

pub(crate) fn widest(lines: &[Line]) -> f64 {
    lines.iter().map(Line::width).fold(0.0, f64::max)
}

pub(crate) fn height(lines: &[Line]) -> f64 {
    lines.iter().map(|line| line.size * LINE_HEIGHT).sum()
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
            let height = line.size * LINE_HEIGHT;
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
