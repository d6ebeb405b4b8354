//! Proofs in prose, as plain text, Markdown and LaTeX.

mod latex;
mod markdown;
mod text;

use proofwire_core::prose::{Content, Line, Prose};
use proofwire_formats::has_extension;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProofFormat {
    Text,
    Markdown,
    /// A whole document for pdflatex.
    Latex,
}

impl ProofFormat {
    pub const ALL: [Self; 3] = [Self::Markdown, Self::Latex, Self::Text];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Text => "txt",
            Self::Markdown => "md",
            Self::Latex => "tex",
        }
    }

    pub fn of(path: &Path) -> Option<Self> {
        Self::ALL.into_iter().find(|format| has_extension(path, format.extension()))
    }

    /// One file with all these proofs. Each numbers its own lemmas.
    pub fn write<'a>(self, proofs: impl IntoIterator<Item = &'a Prose>) -> String {
        let proofs: Vec<_> = proofs.into_iter().collect();
        match self {
            Self::Text => text::write(&proofs),
            Self::Markdown => markdown::write(&proofs),
            Self::Latex => latex::write(&proofs),
        }
    }
}

/// Each calculation's rows together, and each other line alone.
fn paragraphs(lines: &[Line]) -> impl Iterator<Item = &[Line]> {
    lines.chunk_by(|_, next| {
        matches!(&next.content, Content::Calculation { relation, .. } if !relation.is_empty())
    })
}

/// A name may hold any character, and a line break in one would end its quotation.
fn on_one_line(text: &str) -> String {
    text.replace(|it: char| it.is_control() || matches!(it, '\u{2028}' | '\u{2029}'), " ")
}
