//! What features tell the user and each other, as plain values.

mod command;
mod view_menu;

pub(crate) use command::{Command, CommandSet, chord, commands, key};
pub(crate) use view_menu::ViewCommand;

use proofwire_formats::bundled::BundledStrategy;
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
    /// Asks where to, offering this name.
    SaveScript {
        name: String,
        text: String,
    },
    /// Unsaved work is asked about.
    Close(TabId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Notice {
    /// Fades by itself.
    Info(String),
    /// Stays until it is dismissed.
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
