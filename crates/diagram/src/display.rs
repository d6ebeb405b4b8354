//! The display list: how boxes, wires, notes and goals look, as plain shapes.

use crate::{
    BoxShape, Curve, Diagram, Ink, Look, NoteShape, Part, Side, WireShape,
    boxes::{CAPTION_SIZE, HEADER_HEIGHT, STACK_DEPTH},
    diagram::{NOTE_PADDING, NOTE_SIZE},
    line::{self, Block},
    route::unit,
    text::{Font, LINE_HEIGHT},
    wires::Hold,
};
use kurbo::{Point, Rect, Vec2};
use proofwire_core::variables::Occurrence;

pub const GOAL_RADIUS: f64 = 11.0;
const BOX_RADIUS: f64 = 8.0;
const ARROW_LENGTH: f64 = 9.0;

/// How much is drawn. Far out, text could not be read and would cost most of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Full,
    /// Plain boxes and lines.
    Outline,
}

/// Which point of a line of text its position names. Vertically it is always the middle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
}

#[derive(Clone, Copy, Debug)]
pub enum Shape<'a> {
    Rect {
        rect: Rect,
        radius: f64,
        fill: Ink,
        stroke: Option<(Ink, f64)>,
    },
    Circle {
        centre: Point,
        radius: f64,
        fill: Ink,
        stroke: Option<(Ink, f64)>,
    },
    Triangle {
        corners: [Point; 3],
        fill: Ink,
    },
    Curve {
        curve: &'a Curve,
        ink: Ink,
        width: f64,
    },
    /// One line.
    Text {
        at: Point,
        anchor: Anchor,
        text: &'a str,
        font: Font,
        size: f64,
        ink: Ink,
    },
}

impl Diagram {
    /// `parts` must be in the order of drawing.
    pub fn draw<'a>(&'a self, parts: &[Part], detail: Detail, out: &mut impl FnMut(Shape<'a>)) {
        for part in parts {
            match *part {
                Part::Note(index) => self.notes[index].draw(detail, out),
                Part::Wire(index) => self.wires[index].draw(detail, out),
                Part::Box(index) => self.boxes[index].draw(detail, out),
            }
        }
        for part in parts.iter().filter(|_| detail == Detail::Full) {
            if let Part::Wire(index) = *part {
                self.wires[index].draw_label(out);
            }
        }
    }

    /// The variables that a part shows, each with its place.
    pub fn variables(&self, part: Part) -> Vec<(Rect, &Occurrence)> {
        match part {
            Part::Note(_) => Vec::new(),
            Part::Wire(index) => self.wires[index].text().chips().collect(),
            Part::Box(index) => {
                self.boxes[index].texts().into_iter().flat_map(Block::chips).collect()
            }
        }
    }
}

pub fn draw_arrowhead<'a>(curve: &Curve, fill: Ink, out: &mut impl FnMut(Shape<'a>)) {
    let tip = curve.at(curve.length());
    let heading = unit(tip - curve.at(curve.length() - ARROW_LENGTH));
    let (base, wing) = (tip - heading * ARROW_LENGTH, heading.turn_90() * 4.2);
    out(Shape::Triangle { corners: [tip + heading * 0.8, base + wing, base - wing], fill });
}

pub fn draw_goal<'a>(centre: Point, name: &'a str, fill: Ink, out: &mut impl FnMut(Shape<'a>)) {
    out(Shape::Circle { centre, radius: GOAL_RADIUS, fill, stroke: Some((Ink::Paper, 1.5)) });
    let size = (1.65 * GOAL_RADIUS / Font::Bold.width(name, 1.0)).min(12.0);
    out(Shape::Text {
        at: centre,
        anchor: Anchor::Middle,
        text: name,
        font: Font::Bold,
        size,
        ink: Ink::GoalText,
    });
}

impl NoteShape {
    fn draw<'a>(&'a self, detail: Detail, out: &mut impl FnMut(Shape<'a>)) {
        out(Shape::Rect {
            rect: self.rect,
            radius: 5.0,
            fill: Ink::Note,
            stroke: Some((Ink::NoteEdge, 1.0)),
        });
        if detail == Detail::Full {
            let top = self.rect.origin() + Vec2::new(NOTE_PADDING, NOTE_PADDING);
            for (number, text) in self.lines.iter().enumerate() {
                let at = top + Vec2::new(0.0, (number as f64 + 0.5) * NOTE_SIZE * LINE_HEIGHT);
                let (font, size, ink) = (Font::Regular, NOTE_SIZE, Ink::Text);
                out(Shape::Text { at, anchor: Anchor::Start, text, font, size, ink });
            }
        }
    }
}

impl WireShape {
    fn draw<'a>(&'a self, detail: Detail, out: &mut impl FnMut(Shape<'a>)) {
        let ink = Ink::Wire(self.hue);
        let dashes = self.dashes.as_deref().filter(|_| detail == Detail::Full);
        for curve in dashes.unwrap_or(std::slice::from_ref(&self.curve)) {
            out(Shape::Curve { curve, ink, width: 1.6 });
        }
        if detail == Detail::Outline {
            return;
        }
        draw_arrowhead(&self.curve, ink, out);
        for (side, outwards) in [(Side::Top, -1.0), (Side::Bottom, 1.0)] {
            if let Hold::Open(_, text) = &self.ends[side as usize].hold {
                let away = |distance: f64| self.end(side) + Vec2::new(0.0, outwards * distance);
                out(Shape::Rect {
                    rect: Rect::from_center_size(away(1.5), (20.0, 2.5)),
                    radius: 1.2,
                    fill: ink,
                    stroke: None,
                });
                out(Shape::Text {
                    at: away(13.0),
                    anchor: Anchor::Middle,
                    text,
                    font: Font::Regular,
                    size: CAPTION_SIZE,
                    ink: Ink::Faint,
                });
            }
        }
    }

    pub fn draw_label<'a>(&'a self, out: &mut impl FnMut(Shape<'a>)) {
        if !self.label.is_shown() {
            return;
        }
        out(Shape::Rect {
            rect: self.label.rect,
            radius: if self.dashes.is_none() { 10.0 } else { 2.0 },
            fill: Ink::Pill(self.hue),
            stroke: Some((Ink::Chip(self.hue), 1.0)),
        });
        self.text().draw(out);
    }

    fn text(&self) -> Block<'_> {
        let top = Point::new(self.label.rect.center().x, self.label.rect.y0 + 3.0);
        Block {
            lines: &self.label.lines,
            top,
            anchor: Anchor::Middle,
            ink: Ink::PillText(self.hue),
        }
    }
}

impl BoxShape {
    /// The title and the caption.
    fn texts(&self) -> [Block<'_>; 2] {
        let (top, anchor) = match self.look {
            Look::Expanded => (self.rect.origin() + Vec2::new(12.0, 5.0), Anchor::Start),
            _ => (self.rect.center() - Vec2::new(0.0, self.text_height() / 2.0), Anchor::Middle),
        };
        let below = top + Vec2::new(0.0, line::height(&self.title));
        [
            Block { lines: &self.title, top, anchor, ink: Ink::Text },
            Block { lines: &self.caption, top: below, anchor, ink: Ink::Faint },
        ]
    }

    fn draw<'a>(&'a self, detail: Detail, out: &mut impl FnMut(Shape<'a>)) {
        let rect = self.rect;
        let card = |rect, fill, width| Shape::Rect {
            rect,
            radius: BOX_RADIUS,
            fill,
            stroke: Some((Ink::Outline, width)),
        };
        match (self.look, detail) {
            (Look::Identity, _) => {
                let fill = if self.title.is_empty() { Ink::Outline } else { Ink::Accent };
                out(Shape::Circle {
                    centre: rect.center(),
                    radius: rect.width() / 2.0,
                    fill,
                    stroke: None,
                });
                if detail == Detail::Full {
                    let top = rect.center() - Vec2::new(0.0, line::height(&self.title) / 2.0);
                    Block { lines: &self.title, top, anchor: Anchor::Middle, ink: Ink::OnAccent }
                        .draw(out);
                }
                return;
            }
            (Look::Atomic, Detail::Outline) => {
                return out(Shape::Rect { rect, radius: 0.0, fill: Ink::Faint, stroke: None });
            }
            (Look::Nested, Detail::Outline) => {
                return out(Shape::Rect { rect, radius: 0.0, fill: Ink::Accent, stroke: None });
            }
            (Look::Atomic, _) => out(card(rect, Ink::Box, 1.1)),
            (Look::Nested, _) => {
                for depth in [STACK_DEPTH, STACK_DEPTH / 2.0] {
                    out(card(rect + Vec2::new(depth, -depth), Ink::Nested, 0.6));
                }
                out(card(rect, Ink::Nested, 1.1));
            }
            (Look::Expanded, _) => {
                out(card(rect, Ink::Frame, 1.1));
                let header = Rect { y1: rect.y0 + HEADER_HEIGHT, ..rect }.inflate(-2.5, -2.5);
                out(Shape::Rect {
                    rect: header,
                    radius: BOX_RADIUS - 2.0,
                    fill: Ink::Nested,
                    stroke: None,
                });
            }
        }
        for block in self.texts() {
            block.draw(out);
        }
        for port in self.exits().filter(|port| port.wire.is_some()) {
            out(Shape::Circle { centre: port.at, radius: 2.6, fill: Ink::Outline, stroke: None });
        }
        for port in self.inputs.iter().chain(&self.outputs) {
            let stroke = match (port.wire, port.is_loose) {
                (None, _) => (Ink::Outline, 1.3),
                (Some(_), true) => (Ink::Failure, 2.0),
                (Some(_), false) => continue,
            };
            out(Shape::Circle {
                centre: port.at,
                radius: 4.0,
                fill: Ink::Paper,
                stroke: Some(stroke),
            });
        }
    }
}
