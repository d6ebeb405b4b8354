//! Tactics that are written in a prover's own language, and their drawings.

use crate::{SourceLine, Strategy};

/// A tactic that a problem's file defines, or gets from a library.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenTactic {
    /// As the end of the file would call it.
    pub name: String,
    pub home: Home,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Home {
    /// In the file itself, on this line, from 1.
    Line(usize),
    Library(String),
}

/// What to draw.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DrawingRequest {
    /// A tactic's name, or a call of one with its arguments.
    pub tactic: String,
    /// Tells namesakes in the file apart. Without it the last counts.
    pub line: Option<usize>,
    /// How many levels of the tactics that it calls are drawn too. Without it, all that are of its own file.
    pub depth: Option<usize>,
    /// Whether the goals that it is given may share something already, as in the middle of a proof.
    pub is_amid_a_proof: bool,
}

#[derive(Clone, Debug)]
pub struct Drawing {
    /// Its boxes have no places yet.
    pub strategy: Strategy,
    /// Whether the text had any control structure to draw.
    pub has_control: bool,
    pub kept: Vec<KeptText>,
}

/// Control structure that stays inside a box or a wire.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KeptText {
    pub text: String,
    pub source: Option<SourceLine>,
    pub why: String,
}
