//! All that the program knows of a prover. A prover's crate implements [`Backend`], and a line in
//! `proofwire_runner::BACKENDS` makes it part of the editor and the command line.
//!
//! It serves Proofwire's other crates and is not a stable interface.
#![doc(hidden)]

pub mod consent;
pub mod waves;

use proofwire_core::{Interrupt, Strategy, prover::Problem};
pub use proofwire_formats::{FileError, bundled, has_extension};
use std::{
    any::Any,
    path::{Path, PathBuf},
    sync::Arc,
};

/// A prover that can load a problem.
pub trait Backend: Problem + Sized + 'static {
    const DESCRIPTION: Description;

    /// `setting` is the user's value for [`Description::setting`].
    fn load(
        source: &ProblemSource,
        setting: Option<&str>,
        interrupt: &Interrupt,
    ) -> Result<Self, FileError>;

    /// Lets a slow prover take steps over from earlier runs on the same goal. `limits` is a hash of
    /// the limits on the next run, which those runs must have had too.
    fn reuse_steps(&mut self, _limits: u64) {}

    /// Other files that decide what a problem's file means.
    fn project_files(_problem: &Path) -> Vec<PathBuf> {
        Vec::new()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Description {
    /// For `--prover`, and in the stored settings.
    pub name: &'static str,
    /// In menus.
    pub label: &'static str,
    /// Of the files that it reads unless the user chooses another prover.
    pub extensions: &'static [&'static str],
    pub setting: Option<Setting>,
    /// What the strategy `auto` means for it.
    pub auto: bundled::BundledStrategy,
    /// A theory that shows it at work, and a theorem of that theory.
    pub example: Option<(bundled::BundledTheory, &'static str)>,
    /// A theorem such as the user might type. `None` if it cannot read one.
    pub typed_theorem: Option<&'static str>,
    pub language: Option<Language>,
    /// For a prover that is slow to read its way down a file. While the value that this returns is
    /// held, a closed session leaves its process to the next, which carries on from there.
    pub standby: Option<fn() -> Box<dyn Any>>,
    /// Whether it takes a [`ProblemSource::Draft`]. Otherwise edits reach it once they are saved.
    pub reads_drafts: bool,
    /// The texts of a strategy that it would run as programs, and which so need [`consent`].
    pub carried_code: fn(&Strategy) -> Vec<String>,
    /// The stack that its thread needs.
    pub stack_bytes: usize,
}

/// What the user may tell a prover, after the colon of `--prover NAME:` or in a field.
#[derive(Clone, Copy, Debug)]
pub struct Setting {
    /// What stands for it in the command line's help.
    pub placeholder: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub is_required: bool,
}

/// A prover's own language of tactics, in which its scripts are, and to which a strategy compiles.
#[derive(Clone, Copy, Debug)]
pub struct Language {
    pub name: &'static str,
    pub extension: &'static str,
    /// What an export to it is good for.
    pub purpose: &'static str,
    /// Whether the tactics that a file defines in it can be drawn.
    pub can_be_drawn: bool,
    /// The text of a file, and a sentence for each thing that the language cannot express. It is
    /// given the file's name without its extension.
    pub compile: fn(&Strategy, &str) -> (String, Vec<String>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ProblemSource {
    /// No theorems: only the prover's tactics and atoms are wanted.
    Nothing,
    File(PathBuf),
    Bundled(bundled::BundledTheory),
    /// Text that the user has not saved.
    Draft {
        path: PathBuf,
        /// Whether `path` is a file that the text stands in for, and not just a name.
        has_file: bool,
        text: Arc<str>,
    },
}

impl Description {
    /// A prover with none of the optional parts.
    pub const fn new(name: &'static str, label: &'static str) -> Self {
        Self {
            name,
            label,
            extensions: &[],
            setting: None,
            auto: bundled::AUTO,
            example: None,
            typed_theorem: None,
            language: None,
            standby: None,
            reads_drafts: false,
            carried_code: |_| Vec::new(),
            stack_bytes: 8 << 20,
        }
    }

    pub fn reads(&self, path: &Path) -> bool {
        self.extensions.iter().any(|extension| has_extension(path, extension))
    }

    /// What the user has yet to see and agree to before this prover runs a strategy.
    pub fn code_to_agree_to(&self, strategy: &Strategy) -> Vec<String> {
        (self.carried_code)(strategy).into_iter().filter(|code| !consent::covers(code)).collect()
    }

    pub fn requires_setting(&self) -> bool {
        self.setting.is_some_and(|setting| setting.is_required)
    }
}

impl PartialEq for Language {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl ProblemSource {
    /// What errors call it.
    pub fn path(&self) -> &Path {
        match self {
            Self::Nothing => Path::new("the prover"),
            Self::File(path) | Self::Draft { path, .. } => path,
            Self::Bundled(theory) => Path::new(theory.file_name),
        }
    }

    /// The file that it is, or is a draft of.
    pub fn file(&self) -> Option<&Path> {
        matches!(self, Self::File(_) | Self::Draft { has_file: true, .. }).then(|| self.path())
    }

    /// The same problem, with this text in place of its own.
    #[must_use]
    pub fn drafted(&self, text: Arc<str>) -> Self {
        Self::Draft { path: self.path().to_owned(), has_file: self.file().is_some(), text }
    }

    pub fn text(&self) -> Result<String, FileError> {
        match self {
            Self::Nothing => Ok(String::new()),
            Self::File(path) => proofwire_formats::read_text(path),
            Self::Bundled(theory) => Ok(theory.text.to_owned()),
            Self::Draft { text, .. } => Ok(text.to_string()),
        }
    }
}
