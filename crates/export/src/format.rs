//! The formats that can be written.

use proofwire_backend::Language;
use proofwire_core::did_you_mean;
use proofwire_formats::{FileError, has_extension};
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Svg,
    Png,
    Pdf,
    Tikz,
    Dot,
    Html,
    Language(Language),
    Tinker,
    Pws,
}

impl Format {
    /// In the order in which they are offered.
    pub fn all(languages: &[Language]) -> Vec<Self> {
        let mut all = vec![Self::Svg, Self::Png, Self::Pdf, Self::Tikz, Self::Dot, Self::Html];
        all.extend(languages.iter().copied().map(Self::Language));
        all.extend([Self::Tinker, Self::Pws]);
        all
    }

    /// The extension, the name, and what it is good for.
    fn words(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Svg => ("svg", "SVG", "A vector picture, for the web and for drawing programs."),
            Self::Png => ("png", "PNG", "Pixels, for slides and messages."),
            Self::Pdf => {
                ("pdf", "PDF", "A vector picture with its font embedded, for \\includegraphics.")
            }
            Self::Tikz => {
                ("tex", "TikZ", "Compiles alone with pdflatex, or goes into a paper with \\input.")
            }
            Self::Dot => ("dot", "DOT", "The structure, for Graphviz to lay out."),
            Self::Html => {
                ("html", "HTML", "One page on which readers browse the graphs and play the run.")
            }
            Self::Language(it) => (it.extension, it.name, it.purpose),
            Self::Tinker => (
                "psgraph",
                "Tinker",
                "The strategy for the Tinker tool, less what Tinker cannot say.",
            ),
            Self::Pws => {
                ("pws", "Proofwire", "A copy of the strategy. The tab keeps its own file.")
            }
        }
    }

    pub fn extension(self) -> &'static str {
        self.words().0
    }

    pub fn name(self) -> &'static str {
        self.words().1
    }

    pub fn purpose(self) -> &'static str {
        self.words().2
    }

    /// Whether Proofwire opens such a file as the strategy that it was made from.
    pub fn opens_again(self) -> bool {
        matches!(self, Self::Tinker | Self::Pws)
    }

    /// Whether [`Options`](crate::Options) apply.
    pub fn is_picture(self) -> bool {
        matches!(self, Self::Svg | Self::Png | Self::Pdf | Self::Tikz | Self::Dot | Self::Html)
    }

    /// The format that a path's extension names, in any case.
    pub fn of(path: &Path, languages: &[Language]) -> Result<Self, FileError> {
        Self::all(languages)
            .into_iter()
            .find(|format| has_extension(path, format.extension()))
            .ok_or_else(|| {
                let known: Vec<_> =
                    Self::all(languages).iter().map(|format| format.extension()).collect();
                let hint = did_you_mean(
                    &path.extension().unwrap_or_default().to_string_lossy(),
                    known.iter().copied(),
                );
                FileError::new(
                    path,
                    format!(
                        "its extension names no format that can be written (.{}){hint}",
                        known.join(" .")
                    ),
                )
            })
    }
}
