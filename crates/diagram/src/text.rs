//! Measuring text with the fonts that everything is drawn in, so that geometry needs no window.

use std::sync::LazyLock;
use ttf_parser::Face;

/// The distance between baselines, as a multiple of the size.
pub const LINE_HEIGHT: f64 = 1.3;

/// The advance, in ems, of a character that the font lacks.
const UNKNOWN_ADVANCE: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Font {
    Regular,
    Bold,
}

struct Metrics {
    face: Option<Face<'static>>,
    ascii: [f64; 128],
}

impl Font {
    /// The TrueType file: DejaVu Sans, which has the logical symbols.
    pub fn data(self) -> &'static [u8] {
        match self {
            Self::Regular => dejavu::sans::regular(),
            Self::Bold => dejavu::sans::bold(),
        }
    }

    fn advance(self, character: char) -> f64 {
        static METRICS: LazyLock<[Metrics; 2]> = LazyLock::new(|| {
            [Font::Regular, Font::Bold].map(|font| {
                let face = Face::parse(font.data(), 0).ok();
                let ascii =
                    std::array::from_fn(|code| look_up(face.as_ref(), char::from(code as u8)));
                Metrics { face, ascii }
            })
        });
        let Metrics { face, ascii } = &METRICS[self as usize];
        ascii.get(character as usize).copied().unwrap_or_else(|| look_up(face.as_ref(), character))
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

fn look_up(face: Option<&Face>, character: char) -> f64 {
    let advance = |face: &Face| {
        let units = face.glyph_hor_advance(face.glyph_index(character)?)?;
        Some(f64::from(units) / f64::from(face.units_per_em()))
    };
    face.and_then(advance).unwrap_or(UNKNOWN_ADVANCE)
}
