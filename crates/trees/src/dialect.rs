//! What differs between the provers.

use crate::{Derivation, Draft};
use proofwire_backend::{Description, FileError};
use std::{
    ops::Range,
    path::{Path, PathBuf},
    process::Command,
};

/// A prover's files, its language of tactics and the way to start it.
pub trait Dialect: Sized + 'static {
    const DESCRIPTION: Description;
    /// Whether a context stays valid after more has been read. If not, going back is a new start.
    const KEEPS_CONTEXTS: bool;
    /// The shared tactics that its adapter lacks.
    const LACKS: &[&str];
    /// Its own tactics that would otherwise be taken for shared ones, or for those of Tinker.
    const OWN_NAMES: &[&str];
    /// Its spellings of `forall`, `exists`, the dot after them, `not`, `&&`, `||`, `->`, `<->`,
    /// `true` and `false`, in which patterns may be written for any prover.
    const CONNECTIVES: [&str; 10];
    /// Tactics of its own for the palette, each with a line of help.
    const PALETTE: &[(&str, &str)];

    /// `setting` is the user's. The error says how to get the prover.
    fn find(setting: Option<&str>, file: &Path, text: &str) -> Result<Self, String>;

    /// Other files that decide what a file means.
    fn project_files(_file: &Path) -> Vec<PathBuf> {
        Vec::new()
    }

    fn launch(&self) -> Launch;

    fn read_file(path: &Path) -> Result<String, FileError> {
        proofwire_formats::read_text(path)
    }

    /// A piece of a file, for people.
    fn shown(&self, source: &str) -> String {
        source.to_owned()
    }

    /// What stands for a file where there is none.
    fn blank() -> &'static str;

    fn outline(text: &str) -> Result<Outline, String>;

    /// The statement of a goal that the user typed.
    fn statement_of(goal: &str) -> String;

    /// A box as one text in the prover's language. The first is the box's text, the others its arguments.
    fn tactic_text(texts: &[Vec<Fragment>]) -> String;

    /// A box's text and arguments with the program that a Tinker file gave for it, if it can be run.
    fn tinker_call(_program: &str, _args: &[String]) -> Option<String> {
        None
    }

    /// Whether running this as a tactic could do more than prove.
    fn is_code(text: &str) -> bool;

    /// Ways to write a proof down, the most readable first.
    fn drafts(derivation: &Derivation<'_>) -> Vec<Draft>;
}

pub struct Launch {
    pub command: Command,
    /// What is typed into the prover to start the adapter.
    pub adapter: String,
    /// Whatever else decides what a text means to it, such as the files that it imports.
    pub circumstances: String,
}

/// A stretch of a box's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fragment {
    Text(String),
    /// As the prover printed it.
    Term(String),
}

/// Where a file's theorems are. Places are in bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outline {
    pub theorems: Vec<Theorem>,
    /// Where a further theorem could go.
    pub end: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Theorem {
    pub name: String,
    /// The claim, for people.
    pub claim: String,
    pub statement: Range<usize>,
    /// Those of its proof, but for the one that ends it.
    pub sentences: Vec<Range<usize>>,
    pub ending: Ending,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Proved(Range<usize>),
    /// It is taken on trust, so a proof can be put in its place.
    Admitted(Range<usize>),
    Abandoned(Range<usize>),
    Missing,
}

impl Theorem {
    pub(crate) fn last_sentence(&self) -> Option<&Range<usize>> {
        match &self.ending {
            Ending::Proved(last) | Ending::Admitted(last) | Ending::Abandoned(last) => Some(last),
            Ending::Missing => None,
        }
    }

    /// Of its proof.
    pub(crate) fn end(&self) -> usize {
        self.last_sentence().or(self.sentences.last()).unwrap_or(&self.statement).end
    }

    pub(crate) fn is_admitted(&self) -> bool {
        matches!(self.ending, Ending::Admitted(_))
    }
}
