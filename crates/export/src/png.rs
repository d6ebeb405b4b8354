//! PNG.

use crate::{
    glyphs::{self, Missing},
    outline::{Outline, Piece, pieces},
    sheet::Sheet,
};
use kurbo::{Affine, BezPath, Point};
use proofwire_diagram::{Ink, Rgb, Shape};
use tiny_skia::{FillRule, Paint, PathBuilder, Pixmap, Stroke, Transform};

/// Larger pictures are drawn at a smaller scale, since viewers and browsers refuse them.
const MAX_PIXELS: f64 = 64e6;
const MAX_SIDE: f64 = 32_000.0;

pub(crate) fn write(
    sheet: &Sheet,
    wanted: f64,
    remarks: &mut Vec<String>,
) -> Result<Vec<u8>, String> {
    let scale =
        wanted.min((MAX_PIXELS / sheet.size.area()).sqrt()).min(MAX_SIDE / sheet.size.max_side());
    if scale < wanted {
        remarks.push(format!(
            "drawn at scale {scale:.2} to stay within {} megapixels and {MAX_SIDE} pixels a side; SVG and PDF keep every detail",
            MAX_PIXELS / 1e6
        ));
    }
    let size = (sheet.size * scale).floor();
    let mut pixmap = Pixmap::new(size.width.max(1.0) as u32, size.height.max(1.0) as u32)
        .ok_or("the picture is too large")?;
    let paint = |ink: Ink| {
        let (Rgb(red, green, blue), mut paint) = (sheet.colour(ink), Paint::default());
        paint.set_color_rgba8(red, green, blue, u8::MAX);
        paint
    };
    let mut missing = Missing::default();
    sheet.draw(&mut |offset, shape| {
        let Some(Outline { path, fill, stroke }) =
            Outline::of(shape).or_else(|| lettering(shape, &mut missing))
        else {
            return;
        };
        let Some(path) = convert(&(Affine::scale(scale) * Affine::translate(offset) * path)) else {
            return;
        };
        if let Some(ink) = fill {
            pixmap.fill_path(&path, &paint(ink), FillRule::Winding, Transform::identity(), None);
        }
        if let Some((ink, width)) = stroke {
            let stroke = Stroke { width: (width * scale) as f32, ..Stroke::default() };
            pixmap.stroke_path(&path, &paint(ink), &stroke, Transform::identity(), None);
        }
    });
    remarks.extend(missing.remark("empty frames"));
    pixmap.encode_png().map_err(|error| error.to_string())
}

fn lettering(shape: Shape, missing: &mut Missing) -> Option<Outline> {
    let Shape::Text { at, anchor, text, font, size, ink } = shape else { return None };
    let (mut pen, mut path) = (glyphs::start(at, anchor, text, font, size), BezPath::new());
    for glyph in text.chars().map(|character| missing.glyph(font, character)) {
        path.extend(Affine::new([size, 0.0, 0.0, -size, pen.x, pen.y]) * glyph.outline());
        pen.x += glyph.advance * size;
    }
    Some(Outline { path, fill: Some(ink), stroke: None })
}

fn convert(path: &BezPath) -> Option<tiny_skia::Path> {
    let (mut builder, narrow) = (PathBuilder::new(), |at: Point| (at.x as f32, at.y as f32));
    for piece in pieces(path) {
        match piece {
            Piece::Move(to) => builder.move_to(to.x as f32, to.y as f32),
            Piece::Line(to) => builder.line_to(to.x as f32, to.y as f32),
            Piece::Cubic(points) => {
                let [(x1, y1), (x2, y2), (x, y)] = points.map(narrow);
                builder.cubic_to(x1, y1, x2, y2, x, y);
            }
            Piece::Close => builder.close(),
        }
    }
    builder.finish()
}
