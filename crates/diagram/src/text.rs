//! Measuring text with the fonts that everything is drawn in, so that geometry needs no window.

use std::sync::LazyLock;
use ttf_parser::{Face, GlyphId, Tag};

/// The distance between baselines, as a multiple of the size.
pub const LINE_HEIGHT: f64 = 1.3;

/// The advance, in ems, of a character that every typeface lacks.
const UNKNOWN_ADVANCE: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Font {
    Regular,
    Bold,
    /// For what a prover reads: tactics, goal types and terms.
    Mono,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Typeface {
    Inter,
    InterSemiBold,
    JetBrainsMono,
    /// It has the symbols and scripts that the others lack.
    DejaVuSans,
}

impl Typeface {
    pub const ALL: [Self; 4] =
        [Self::Inter, Self::InterSemiBold, Self::JetBrainsMono, Self::DejaVuSans];

    /// The TrueType file.
    pub fn data(self) -> &'static [u8] {
        match self {
            Self::Inter | Self::InterSemiBold => damascene_fonts_inter::INTER_VARIABLE,
            Self::JetBrainsMono => damascene_fonts_jetbrains_mono::JETBRAINS_MONO_VARIABLE,
            Self::DejaVuSans => dejavu::sans::regular(),
        }
    }

    /// Its place on the file's axis of weight, unless that is the file's default.
    pub fn weight(self) -> Option<f32> {
        (self == Self::InterSemiBold).then_some(600.0)
    }

    /// The PostScript name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Inter => "Inter",
            Self::InterSemiBold => "Inter-SemiBold",
            Self::JetBrainsMono => "JetBrainsMono",
            Self::DejaVuSans => "DejaVuSans",
        }
    }

    pub fn face(self) -> &'static Face<'static> {
        static FACES: LazyLock<[Face; 4]> = LazyLock::new(|| {
            Typeface::ALL.map(|typeface| {
                let mut face = Face::parse(typeface.data(), 0).expect("bundled fonts are valid");
                if let Some(weight) = typeface.weight() {
                    face.set_variation(Tag::from_bytes(b"wght"), weight);
                }
                face
            })
        });
        &FACES[self as usize]
    }

    /// In ems.
    pub fn advance(self, glyph: GlyphId) -> f64 {
        let units = self.face().glyph_hor_advance(glyph).unwrap_or_default();
        f64::from(units) / f64::from(self.face().units_per_em())
    }
}

impl Font {
    pub const ALL: [Self; 3] = [Self::Regular, Self::Bold, Self::Mono];

    /// In the order in which a character is looked for.
    pub fn typefaces(self) -> [Typeface; 2] {
        let own = match self {
            Self::Regular => Typeface::Inter,
            Self::Bold => Typeface::InterSemiBold,
            Self::Mono => Typeface::JetBrainsMono,
        };
        [own, Typeface::DejaVuSans]
    }

    pub fn glyph(self, character: char) -> Option<(Typeface, GlyphId)> {
        self.typefaces().into_iter().find_map(|it| Some((it, it.face().glyph_index(character)?)))
    }

    fn advance(self, character: char) -> f64 {
        fn look_up(font: Font, character: char) -> f64 {
            font.glyph(character).map_or(UNKNOWN_ADVANCE, |(typeface, id)| typeface.advance(id))
        }
        static ASCII: LazyLock<[[f64; 128]; 3]> = LazyLock::new(|| {
            Font::ALL.map(|font| std::array::from_fn(|code| look_up(font, char::from(code as u8))))
        });
        let known = ASCII[self as usize].get(character as usize);
        known.copied().unwrap_or_else(|| look_up(self, character))
    }

    pub fn width(self, text: &str, size: f64) -> f64 {
        text.chars().map(|character| self.advance(character)).sum::<f64>() * size
    }

    /// Breaks at line ends and spaces, and inside a word only when it fills two lines alone.
    pub fn wrap(self, text: &str, size: f64, max_width: f64) -> Vec<String> {
        let mut lines = Vec::new();
        for paragraph in text.split('\n') {
            let (mut line, mut width) = (String::new(), 0.0);
            for word in paragraph.split_inclusive(' ') {
                if !line.is_empty() && width + self.width(word.trim_end(), size) > max_width {
                    lines.push(std::mem::take(&mut line).trim_end().to_owned());
                    width = 0.0;
                }
                for character in word.chars().map(|c| if c.is_control() { ' ' } else { c }) {
                    if width > 2.0 * max_width {
                        lines.push(std::mem::take(&mut line));
                        width = 0.0;
                    }
                    line.push(character);
                    width += self.advance(character) * size;
                }
            }
            lines.push(line.trim_end().to_owned());
        }
        lines
    }

    pub(crate) fn widest(self, lines: &[String], size: f64) -> f64 {
        lines.iter().map(|line| self.width(line, size)).fold(0.0, f64::max)
    }
}
