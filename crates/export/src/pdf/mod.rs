//! PDF: one page the size of the picture, with text that can be searched and copied.

mod fonts;

use crate::{
    glyphs::{self, Missing},
    outline::{Outline, Piece, pieces},
    sheet::Sheet,
};
use fonts::Fonts;
use kurbo::Affine;
use pdf_writer::{Content, Filter, Pdf, Rect, Ref, Str, TextStr, types::TextRenderingMode};
use proofwire_diagram::{Ink, Rgb, Shape};

/// A unit of the canvas is a CSS pixel.
const POINTS_PER_UNIT: f64 = 0.75;
/// The longest side, in points, that readers accept.
const MAX_SIDE: f64 = 14_400.0;
/// PDF has no variable fonts, so a heavier weight is the default one with a stroke this wide, in ems.
const EMBOLDENING: f64 = 0.035;

pub(crate) fn write(sheet: &Sheet, remarks: &mut Vec<String>) -> Result<Vec<u8>, String> {
    let scale = POINTS_PER_UNIT.min(MAX_SIDE / sheet.size.max_side());
    let size = (sheet.size * scale).max((3.0, 3.0).into());
    let (mut fonts, mut missing) = (Fonts::default(), Missing::default());
    let content = draw(
        sheet,
        Affine::new([scale, 0.0, 0.0, -scale, 0.0, size.height]),
        &mut fonts,
        &mut missing,
    );
    remarks.extend(missing.remark("empty frames"));

    let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
    let [catalog, tree, page, contents, info] = std::array::from_fn(|_| next.bump());
    pdf.set_version(1, 5);
    pdf.catalog(catalog).pages(tree);
    pdf.pages(tree).kids([page]).count(1);
    pdf.document_info(info)
        .title(TextStr(sheet.strategy.main.as_str()))
        .creator(TextStr("Proofwire"));
    pdf.stream(contents, &deflate(&content)).filter(Filter::FlateDecode);
    let embedded = fonts.embed(&mut pdf, &mut next)?;
    pdf.page(page)
        .parent(tree)
        .media_box(Rect::new(0.0, 0.0, size.width as f32, size.height as f32))
        .contents(contents)
        .resources()
        .fonts()
        .pairs(embedded);
    Ok(pdf.finish())
}

fn deflate(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, 6)
}

fn draw(
    sheet: &Sheet,
    page_from_sheet: Affine,
    fonts: &mut Fonts,
    missing: &mut Missing,
) -> Vec<u8> {
    let channels = |ink: Ink| {
        let Rgb(red, green, blue) = sheet.colour(ink);
        [red, green, blue].map(|channel| (f32::from(channel) / 0.255).round() / 1000.0)
    };
    let mut content = Content::new();
    content.transform(page_from_sheet.as_coeffs().map(|it| it as f32));
    sheet.draw(&mut |offset, shape| {
        if let Shape::Text { at, anchor, text, font, size, ink } = shape {
            let ([red, green, blue], start) =
                (channels(ink), glyphs::start(at + offset, anchor, text, font, size));
            content.set_fill_rgb(red, green, blue).begin_text();
            content.set_text_matrix([1.0, 0.0, 0.0, -1.0, short(start.x), short(start.y)]);
            let glyphs: Vec<_> =
                text.chars().map(|character| (character, missing.glyph(font, character))).collect();
            for run in glyphs.chunk_by(|(_, a), (_, b)| a.typeface == b.typeface) {
                let codes: Vec<_> = run
                    .iter()
                    .flat_map(|(character, glyph)| fonts.code(*character, *glyph).to_be_bytes())
                    .collect();
                let typeface = run[0].1.typeface;
                if typeface.weight().is_some() {
                    content
                        .set_stroke_rgb(red, green, blue)
                        .set_line_width(short(size * EMBOLDENING));
                    content.set_text_rendering_mode(TextRenderingMode::FillStroke);
                } else {
                    content.set_text_rendering_mode(TextRenderingMode::Fill);
                }
                content.set_font(fonts::name(typeface), size as f32).show(Str(&codes));
            }
            content.end_text();
        }
        let Some(Outline { path, fill, stroke }) = Outline::of(shape) else { return };
        if let Some([red, green, blue]) = fill.map(channels) {
            content.set_fill_rgb(red, green, blue);
        }
        if let Some((ink, width)) = stroke {
            let [red, green, blue] = channels(ink);
            content.set_stroke_rgb(red, green, blue).set_line_width(width as f32);
        }
        for piece in pieces(&(Affine::translate(offset) * path)) {
            match piece {
                Piece::Move(to) => content.move_to(short(to.x), short(to.y)),
                Piece::Line(to) => content.line_to(short(to.x), short(to.y)),
                Piece::Cubic([a, b, to]) => content.cubic_to(
                    short(a.x),
                    short(a.y),
                    short(b.x),
                    short(b.y),
                    short(to.x),
                    short(to.y),
                ),
                Piece::Close => content.close_path(),
            };
        }
        match (fill, stroke) {
            (Some(_), Some(_)) => content.fill_nonzero_and_stroke(),
            (Some(_), None) => content.fill_nonzero(),
            (None, _) => content.stroke(),
        };
    });
    content.finish().into_vec()
}

fn short(length: f64) -> f32 {
    ((length * 100.0).round() / 100.0) as f32
}
