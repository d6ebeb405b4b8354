//! Embedding the glyphs that a page uses, each with the character that it stands for.

use super::deflate;
use crate::glyphs::Glyph;
use pdf_writer::{
    Filter, Name, Pdf, Rect, Ref, Str,
    types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap},
};
use proofwire_diagram::text::Typeface;
use std::collections::HashMap;
use subsetter::GlyphRemapper;

const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// Each character has a code of its own, so even one without a glyph can be copied.
#[derive(Default)]
pub(super) struct Fonts {
    codes: HashMap<(Typeface, char), u16>,
    /// What the codes from 1 stand for.
    used: HashMap<Typeface, Vec<(char, Glyph)>>,
}

pub(super) fn name(font: Typeface) -> Name<'static> {
    Name(font.name().as_bytes())
}

impl Fonts {
    pub(super) fn code(&mut self, character: char, glyph: Glyph) -> u16 {
        *self.codes.entry((glyph.typeface, character)).or_insert_with(|| {
            let used = self.used.entry(glyph.typeface).or_default();
            let Ok(code) = u16::try_from(used.len() + 1) else { return 0 };
            used.push((character, glyph));
            code
        })
    }

    pub(super) fn embed(
        &self,
        pdf: &mut Pdf,
        next: &mut Ref,
    ) -> Result<Vec<(Name<'static>, Ref)>, String> {
        let fonts =
            Typeface::ALL.into_iter().filter_map(|font| Some((font, self.used.get(&font)?)));
        fonts.map(|(font, used)| Ok((name(font), embed(font, used, pdf, next)?))).collect()
    }
}

/// A subset's name starts with six capitals that tell it from other subsets in the same paper.
fn subset_name(font: Typeface, used: &[(char, Glyph)]) -> String {
    let hash = used.iter().fold(font as u64, |hash, (character, _)| {
        hash.wrapping_mul(1_000_003) ^ u64::from(*character)
    });
    let tag: String =
        (0..6).map(|place| char::from(b'A' + (hash / 26_u64.pow(place) % 26) as u8)).collect();
    format!("{tag}+{}", font.name())
}

fn embed(
    font: Typeface,
    used: &[(char, Glyph)],
    pdf: &mut Pdf,
    next: &mut Ref,
) -> Result<Ref, String> {
    let [whole, descendant, descriptor, file, to_glyph, to_unicode] =
        std::array::from_fn(|_| next.bump());
    let (mut remapper, mut characters) =
        (GlyphRemapper::new(), UnicodeCmap::new(Name(b"Custom"), IDENTITY));
    let mut glyph_of_code = vec![0, 0];
    for ((character, glyph), code) in used.iter().zip(1..=u16::MAX) {
        glyph_of_code.extend(remapper.remap(glyph.id.0).to_be_bytes());
        characters.pair(code, *character);
    }
    let subset = subsetter::subset(font.data(), 0, &remapper)
        .map_err(|error| format!("cannot embed the font: {error}"))?;
    pdf.stream(file, &deflate(&subset))
        .filter(Filter::FlateDecode)
        .pair(Name(b"Length1"), subset.len() as i32);
    pdf.stream(to_glyph, &glyph_of_code);
    pdf.cmap(to_unicode, &characters.finish());

    let (face, base) = (font.face(), subset_name(font, used));
    let (base, bounds) = (Name(base.as_bytes()), face.global_bounding_box());
    let scaled = |units: i16| f32::from(units) * 1000.0 / f32::from(face.units_per_em());
    pdf.type0_font(whole)
        .base_font(base)
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(descendant)
        .to_unicode(to_unicode);
    pdf.cid_font(descendant)
        .subtype(CidFontType::Type2)
        .base_font(base)
        .system_info(IDENTITY)
        .font_descriptor(descriptor)
        .cid_to_gid_map_stream(to_glyph)
        .widths()
        .consecutive(1, used.iter().map(|(_, glyph)| (glyph.advance * 1000.0) as f32));
    pdf.font_descriptor(descriptor)
        .name(base)
        .flags(FontFlags::SYMBOLIC)
        .bbox(Rect::new(
            scaled(bounds.x_min),
            scaled(bounds.y_min),
            scaled(bounds.x_max),
            scaled(bounds.y_max),
        ))
        .italic_angle(0.0)
        .ascent(scaled(face.ascender()))
        .descent(scaled(face.descender()))
        .cap_height(729.0)
        .stem_v(90.0)
        .font_file2(file);
    Ok(whole)
}
