//! Text as glyphs of the canvas's fonts.

use kurbo::{Affine, BezPath, Point, Vec2};
use proofwire_diagram::{
    Anchor,
    text::{Font, Typeface},
};
use std::collections::BTreeSet;
use ttf_parser::{GlyphId, OutlineBuilder};

/// How far the baseline lies below the middle of a line, in ems.
const BASELINE: f64 = 0.36;
/// How many characters a remark lists.
const MAX_LISTED: usize = 12;

#[derive(Clone, Copy)]
pub(crate) struct Glyph {
    pub(crate) typeface: Typeface,
    /// Zero, the empty frame, for a character that no font has.
    pub(crate) id: GlyphId,
    /// In ems.
    pub(crate) advance: f64,
}

/// The characters that were asked for and that no font has.
#[derive(Default)]
pub(crate) struct Missing(BTreeSet<char>);

/// The point of a line's baseline that lies below `middle`.
pub(crate) fn baseline(middle: Point, size: f64) -> Point {
    middle + Vec2::new(0.0, BASELINE * size)
}

/// The left end of a line's baseline.
pub(crate) fn start(at: Point, anchor: Anchor, text: &str, font: Font, size: f64) -> Point {
    let width: f64 = text.chars().map(|character| Glyph::of(font, character).advance * size).sum();
    baseline(at, size) - Vec2::new(if anchor == Anchor::Middle { width / 2.0 } else { 0.0 }, 0.0)
}

impl Glyph {
    pub(crate) fn of(font: Font, character: char) -> Self {
        let character = if character.is_control() { ' ' } else { character };
        let (typeface, id) = font.glyph(character).unwrap_or((Typeface::DejaVuSans, GlyphId(0)));
        Self { typeface, id, advance: typeface.advance(id) }
    }

    pub(crate) fn is_missing(self) -> bool {
        self.id.0 == 0
    }

    /// In ems, with y upwards from the baseline.
    pub(crate) fn outline(self) -> BezPath {
        let (mut pen, face) = (Pen(BezPath::new()), self.typeface.face());
        face.outline_glyph(self.id, &mut pen);
        Affine::scale(1.0 / f64::from(face.units_per_em())) * pen.0
    }
}

impl Missing {
    pub(crate) fn glyph(&mut self, font: Font, character: char) -> Glyph {
        let glyph = Glyph::of(font, character);
        if glyph.is_missing() {
            self.0.insert(character);
        }
        glyph
    }

    pub(crate) fn remark(&self, shown_as: &str) -> Option<String> {
        let listed: String = self.0.iter().take(MAX_LISTED).collect();
        let more = if self.0.len() > MAX_LISTED { "…" } else { "" };
        (!listed.is_empty()).then(|| format!("the font lacks `{listed}{more}`, shown as {shown_as}; SVG and HTML use the reader's fonts"))
    }
}

struct Pen(BezPath);

fn point(x: f32, y: f32) -> Point {
    Point::new(x.into(), y.into())
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(point(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(point(x1, y1), point(x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.curve_to(point(x1, y1), point(x2, y2), point(x, y));
    }

    fn close(&mut self) {
        self.0.close_path();
    }
}
