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
    /// The canvas, and fields.
    Paper,
    /// The dots of the canvas.
    Grid,
    /// The bars at the top and the bottom of the window.
    Chrome,
    Panel,
    /// Menus, dialogs and buttons.
    Raised,
    /// Between surfaces.
    Border,
    /// Behind what the pointer is on.
    Hover,
    /// Behind what is selected.
    Selected,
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
    /// Text on the accent.
    OnAccent,
    /// In code: `forall`, `match`, `not`.
    Keyword,
    /// In code: numbers and strings.
    Literal,
    /// In code: what is being defined or called.
    Name,
    Goal,
    GoalText,
    Success,
    Warning,
    Failure,
}

/// Goal types have the first six: Okabe and Ito's palette for colour-blind readers, less its yellow,
/// which is faint on white. Variables, whose names show on their colours, have all.
const HUES: [Rgb; 12] = [
    Rgb(0, 114, 178),
    Rgb(213, 94, 0),
    Rgb(0, 158, 115),
    Rgb(204, 121, 167),
    Rgb(230, 159, 0),
    Rgb(86, 180, 233),
    Rgb(132, 88, 232),
    Rgb(122, 176, 20),
    Rgb(226, 48, 92),
    Rgb(0, 190, 190),
    Rgb(150, 104, 62),
    Rgb(206, 60, 216),
];
const TYPE_HUES: u32 = 6;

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
        Self::Numbered(((hash >> 8) % TYPE_HUES) as u8)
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
            Ink::Paper => pick(Rgb(253, 253, 254), Rgb(19, 21, 26)),
            Ink::Grid => pick(Rgb(216, 220, 228), Rgb(45, 49, 59)),
            Ink::Chrome => pick(Rgb(236, 238, 243), Rgb(14, 15, 19)),
            Ink::Panel => pick(Rgb(246, 247, 250), Rgb(26, 28, 35)),
            Ink::Raised => pick(Rgb(255, 255, 255), Rgb(36, 39, 48)),
            Ink::Border => pick(Rgb(220, 223, 231), Rgb(47, 51, 62)),
            Ink::Hover => pick(Rgb(231, 234, 240), Rgb(48, 52, 64)),
            Ink::Selected => pick(Rgb(225, 230, 253), Rgb(44, 52, 92)),
            Ink::Text => pick(Rgb(26, 30, 40), Rgb(228, 231, 238)),
            Ink::Faint => pick(Rgb(98, 105, 121), Rgb(148, 155, 171)),
            Ink::Outline => pick(Rgb(104, 112, 132), Rgb(128, 137, 158)),
            Ink::Box => pick(Rgb(255, 255, 255), Rgb(36, 40, 50)),
            Ink::Nested => pick(Rgb(237, 240, 254), Rgb(39, 46, 78)),
            Ink::Frame => pick(Rgb(248, 249, 253), Rgb(24, 27, 35)),
            Ink::Note => pick(Rgb(255, 250, 230), Rgb(40, 38, 30)),
            Ink::NoteEdge => pick(Rgb(236, 224, 178), Rgb(76, 70, 46)),
            Ink::Wire(Hue::Neutral) => pick(Rgb(132, 139, 155), Rgb(122, 130, 148)),
            Ink::Wire(Hue::Numbered(number)) => {
                let hue = HUES[usize::from(number) % HUES.len()];
                pick(hue, hue.towards(Rgb(255, 255, 255), 0.22))
            }
            Ink::Pill(hue) => self.colour(Ink::Wire(hue)).towards(self.colour(Ink::Paper), 0.87),
            Ink::PillText(hue) => self.colour(Ink::Wire(hue)).towards(self.colour(Ink::Text), 0.58),
            Ink::Chip(hue) => self.colour(Ink::Wire(hue)).towards(self.colour(Ink::Paper), 0.6),
            Ink::Accent => pick(Rgb(67, 86, 222), Rgb(132, 154, 255)),
            Ink::OnAccent => pick(Rgb(255, 255, 255), Rgb(14, 16, 30)),
            Ink::Keyword => pick(Rgb(146, 52, 186), Rgb(204, 152, 246)),
            Ink::Literal => pick(Rgb(168, 84, 8), Rgb(240, 176, 112)),
            Ink::Name => pick(Rgb(28, 84, 184), Rgb(130, 184, 255)),
            Ink::Goal => pick(Rgb(36, 44, 66), Rgb(240, 228, 150)),
            Ink::GoalText => pick(Rgb(255, 255, 255), Rgb(24, 26, 31)),
            Ink::Success => pick(Rgb(0, 128, 92), Rgb(74, 204, 158)),
            Ink::Warning => pick(Rgb(166, 106, 0), Rgb(240, 184, 72)),
            Ink::Failure => pick(Rgb(196, 48, 36), Rgb(255, 122, 108)),
        }
    }
}
