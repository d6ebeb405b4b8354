//! Colours. Shapes name an ink, and a theme says what it looks like.

use proofwire_core::{TypeText, When, Wire};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rgb(pub u8, pub u8, pub u8);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Theme {
    #[default]
    Light,
    Dark,
}

/// The colour of a goal type or a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Hue {
    /// For `any`.
    Neutral,
    Numbered(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ink {
    Paper,
    Text,
    Faint,
    Outline,
    Box,
    Nested,
    /// The inside of an expanded graph tactic.
    Frame,
    Note,
    NoteEdge,
    Wire(Hue),
    Pill(Hue),
    PillText(Hue),
    /// Behind a variable.
    Chip(Hue),
    Accent,
    Goal,
    GoalText,
    Success,
    Warning,
    Failure,
}

/// Okabe and Ito's palette for colour-blind readers, less its yellow, which is faint on white.
const HUES: [Rgb; 6] = [
    Rgb(0, 114, 178),
    Rgb(213, 94, 0),
    Rgb(0, 158, 115),
    Rgb(204, 121, 167),
    Rgb(230, 159, 0),
    Rgb(86, 180, 233),
];

impl Hue {
    /// Depends on the spelling alone, so a type has one colour in every graph and file.
    pub fn of(goal_type: &TypeText) -> Self {
        if goal_type.as_str().trim() == "any" {
            return Self::Neutral;
        }
        let spelling = goal_type.as_str().bytes().filter(|byte| !byte.is_ascii_whitespace());
        let hash = spelling.fold(0x811c_9dc5_u32, |hash, byte| {
            (hash ^ u32::from(if byte == b'-' { b'_' } else { byte })).wrapping_mul(0x0100_0193)
        });
        Self::Numbered(((hash >> 8) % HUES.len() as u32) as u8)
    }

    /// A `failed` wire is no error, so it keeps clear of the hues that could be taken for red.
    pub fn of_wire(wire: &Wire) -> Self {
        if wire.when == When::Failed { Self::Neutral } else { Self::of(&wire.goal_type) }
    }

    /// Depends on the name alone. Names that follow each other, as `a` and `b` or `H1` and `H2`, differ.
    pub fn of_variable(name: &str) -> Self {
        let weight = |byte: u8| usize::from(byte) + if byte.is_ascii_uppercase() { 3 } else { 0 };
        Self::Numbered((name.bytes().map(weight).sum::<usize>() % HUES.len()) as u8)
    }
}

impl Rgb {
    pub fn towards(self, other: Self, share: f32) -> Self {
        let mix =
            |a: u8, b: u8| (f32::from(a) + (f32::from(b) - f32::from(a)) * share).round() as u8;
        Self(mix(self.0, other.0), mix(self.1, other.1), mix(self.2, other.2))
    }
}

impl Theme {
    pub fn colour(self, ink: Ink) -> Rgb {
        let pick = |light, dark| if self == Self::Light { light } else { dark };
        match ink {
            Ink::Paper => pick(Rgb(252, 251, 248), Rgb(24, 26, 31)),
            Ink::Text => pick(Rgb(30, 34, 42), Rgb(230, 232, 237)),
            Ink::Faint => pick(Rgb(104, 110, 122), Rgb(150, 156, 168)),
            Ink::Outline => pick(Rgb(58, 64, 78), Rgb(170, 177, 192)),
            Ink::Box => pick(Rgb(255, 255, 255), Rgb(41, 45, 54)),
            Ink::Nested => pick(Rgb(235, 240, 250), Rgb(42, 52, 74)),
            Ink::Frame => pick(Rgb(246, 248, 253), Rgb(29, 33, 43)),
            Ink::Note => pick(Rgb(254, 248, 224), Rgb(46, 43, 32)),
            Ink::NoteEdge => pick(Rgb(230, 216, 165), Rgb(88, 80, 50)),
            Ink::Wire(Hue::Neutral) => pick(Rgb(128, 134, 146), Rgb(134, 141, 155)),
            Ink::Wire(Hue::Numbered(number)) => {
                let hue = HUES[usize::from(number) % HUES.len()];
                pick(hue, hue.towards(Rgb(255, 255, 255), 0.22))
            }
            Ink::Pill(hue) => self.colour(Ink::Wire(hue)).towards(self.colour(Ink::Paper), 0.87),
            Ink::PillText(hue) => self.colour(Ink::Wire(hue)).towards(self.colour(Ink::Text), 0.58),
            Ink::Chip(hue) => self.colour(Ink::Wire(hue)).towards(self.colour(Ink::Paper), 0.6),
            Ink::Accent => pick(Rgb(52, 92, 214), Rgb(122, 158, 255)),
            Ink::Goal => pick(Rgb(36, 44, 66), Rgb(240, 228, 150)),
            Ink::GoalText => pick(Rgb(255, 255, 255), Rgb(24, 26, 31)),
            Ink::Success => pick(Rgb(0, 128, 92), Rgb(74, 204, 158)),
            Ink::Warning => pick(Rgb(166, 106, 0), Rgb(240, 184, 72)),
            Ink::Failure => pick(Rgb(196, 48, 36), Rgb(255, 122, 108)),
        }
    }
}
