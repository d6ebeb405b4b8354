//! What features tell the user and each other, as plain values.

mod command;
mod tactic_menu;
mod view_menu;

pub(crate) use command::{Command, CommandSet, chord, commands, key};
pub(crate) use tactic_menu::TacticCommand;
pub(crate) use view_menu::ViewCommand;

use proofwire_formats::bundled::BundledStrategy;
use proofwire_runner::ProblemSource;
use std::{fmt::Display, path::PathBuf};

/// Names a tab, however tabs move. Later tabs have larger numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TabId(pub(crate) u64);

#[derive(Clone, Debug)]
pub(crate) enum FileAction {
    /// Whatever kind of file it is.
    Open(PathBuf),
    OpenProblem(PathBuf),
    /// Asks which.
    ChooseProblem,
    OpenBundled(BundledStrategy),
    /// The drawing of a tactic, which is in no file yet.
    OpenDrawn(Box<proofwire_core::Strategy>),
    /// Asks where to, offering this name.
    SaveScript {
        name: String,
        text: String,
    },
    /// Asks where a text of the source pane is to go.
    ChooseSourcePath(Saving),
    /// Unsaved work is asked about.
    Close(TabId),
}

/// The tactics that have been found to make progress on the goal that the user has picked.
pub(crate) struct Fitting {
    /// Its name.
    pub(crate) goal: String,
    pub(crate) tactics: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Notice {
    /// Shows briefly, in the status bar.
    Info(String),
    /// Shows in full, and for longer.
    Error(String),
}

impl Notice {
    pub(crate) fn info(text: impl Display) -> Self {
        Self::Info(text.to_string())
    }

    pub(crate) fn error(text: impl Display) -> Self {
        Self::Error(text.to_string())
    }
}

/// What the source pane is asked for.
#[derive(Clone, Debug)]
pub(crate) enum SourceAction {
    /// Unless the user has hidden it.
    Show,
    Toggle,
    /// Shows any file, and selects a line of it as it was read, counted from 1.
    Reveal {
        source: ProblemSource,
        line: usize,
    },
    Save(Saving),
    /// The user has agreed to replace whatever is there.
    SaveAs(Saving, PathBuf),
}

/// A text of the source pane on its way to the disk.
#[derive(Clone, Debug)]
pub(crate) struct Saving {
    pub(crate) source: ProblemSource,
    pub(crate) then_quits: bool,
}
