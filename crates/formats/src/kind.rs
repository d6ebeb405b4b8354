//! Telling what a file is.

use crate::has_extension;
use std::{fs::File, io::Read, path::Path};

/// The extension of each one-way export, what it starts with, and what it is.
const EXPORTS: [(&str, &str, &str); 6] = [
    ("svg", "<?xml", "an SVG picture"),
    ("png", "PNG", "a PNG picture"),
    ("pdf", "%PDF", "a PDF document"),
    ("tex", "%Aproofstrategy", "a TikZ picture"),
    ("dot", "digraph", "a Graphviz graph"),
    ("html", "<!DOCTYPEhtml", "a web page"),
];
const PROBLEMS: [&str; 3] = ["pwt", "smt2", "v"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    Pws,
    Tinker,
    Recording,
    /// A one-way export, with the words for it.
    Export(&'static str),
    /// Perhaps theorems.
    Other,
}

impl FileKind {
    /// By the extension, in any case, and for an unfamiliar one by how the file starts.
    pub fn of(path: &Path) -> Self {
        let own = [("pws", Self::Pws), ("psgraph", Self::Tinker), ("pwr", Self::Recording)];
        let exports = EXPORTS.map(|(extension, _, words)| (extension, Self::Export(words)));
        let mut known = own
            .into_iter()
            .chain(exports)
            .chain(PROBLEMS.map(|extension| (extension, Self::Other)));
        known.find(|(extension, _)| has_extension(path, extension)).map_or_else(
            || {
                let mut start = Vec::new();
                // Reading from a pipe would take its bytes away.
                let is_read = path.is_file()
                    && File::open(path)
                        .and_then(|file| file.take(256).read_to_end(&mut start))
                        .is_ok();
                if is_read { Self::of_start(&start) } else { Self::Other }
            },
            |(_, kind)| kind,
        )
    }

    /// Looks past byte-order marks, UTF-16's zeros and white space. Any other JSON counts as `.pws`.
    pub(crate) fn of_start(bytes: &[u8]) -> Self {
        let start: Vec<_> = bytes.iter().take(256).copied().filter(u8::is_ascii_graphic).collect();
        let exports = EXPORTS.map(|(_, mark, words)| (mark, Self::Export(words)));
        let mut marks =
            [("{\"recording\":", Self::Recording), ("{", Self::Pws)].into_iter().chain(exports);
        marks
            .find(|(mark, _)| start.starts_with(mark.as_bytes()))
            .map_or(Self::Other, |(_, kind)| kind)
    }

    /// Why a file of this kind gives no strategy.
    pub(crate) fn refusal(self, path: &Path) -> Option<String> {
        match self {
            Self::Export(words) => Some(format!(
                "this is {words}. Proofwire exports these but cannot read them back: open the .pws or .psgraph file that it was made from"
            )),
            Self::Recording => Some("this is a recording of a run: open it in the editor, or take its strategy out with `proofwire export`".into()),
            Self::Other if has_extension(path, "v") => Some(
                "this is Coq source. Proofwire proves the theorems in these and exports Ltac to them, but cannot read a strategy back: open its .pws file".into(),
            ),
            Self::Other if PROBLEMS.iter().any(|extension| has_extension(path, extension)) => {
                Some("this file holds theorems, and a strategy is wanted here: a .pws or .psgraph file".into())
            }
            _ => None,
        }
    }
}
