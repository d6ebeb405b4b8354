//! The list of features. A new one is named here, and nowhere else outside its folder.

use crate::{
    assist::{AssistCommand, Assistant},
    canvas::Overlay,
    context::Feature,
    debug::{Debugger, RunCommand},
    editing::{EditCommand, Editing, GraphCommand},
    files::FileCommand,
    messages::{Command, CommandSet, TacticCommand, ViewCommand},
    problem::TheoremPanel,
    source::SourceCommand,
    written::WrittenTactics,
};

pub(super) trait TabFeature: Feature + Overlay {}

impl<F: Feature + Overlay> TabFeature for F {}

#[derive(Default)]
pub(super) struct Features {
    theorem_panel: TheoremPanel,
    written: WrittenTactics,
    editing: Editing,
    pub(super) debugger: Debugger,
    assistant: Assistant,
}

impl Features {
    /// In the order in which they are shown.
    pub(super) fn all(&self) -> [&dyn TabFeature; 5] {
        [&self.theorem_panel, &self.written, &self.editing, &self.debugger, &self.assistant]
    }

    pub(super) fn all_mut(&mut self) -> [&mut dyn TabFeature; 5] {
        [
            &mut self.theorem_panel,
            &mut self.written,
            &mut self.editing,
            &mut self.debugger,
            &mut self.assistant,
        ]
    }
}

/// The groups of each menu.
pub(super) fn menus() -> Vec<Vec<Vec<Command>>> {
    vec![
        FileCommand::groups(),
        EditCommand::groups(),
        GraphCommand::groups(),
        ViewCommand::groups(),
        SourceCommand::groups(),
        TacticCommand::groups(),
        RunCommand::groups(),
        AssistCommand::groups(),
    ]
}

pub(super) fn commands() -> Vec<Command> {
    menus().concat().concat()
}
