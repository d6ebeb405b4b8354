//! How the shell calls on a feature.

use super::{Action, Context};
use crate::messages::Command;
use egui::Ui;
use proofwire_core::{Strategy, transform::Relocation};
use proofwire_diagram::Ink;
use proofwire_runner::ProblemSource;
use std::sync::Arc;

/// Something that is done with the strategy in a tab. Each tab has its own value of each feature.
pub(crate) trait Feature {
    /// Takes in what other threads have found, once a frame, before anything is shown.
    fn update(&mut self, _: &Context) {}

    /// After every change to the document, undo included. A fold or an unfold has a relocation.
    fn strategy_changed(
        &mut self,
        _before: &Arc<Strategy>,
        _after: &Arc<Strategy>,
        _: Option<&Relocation>,
    ) {
    }

    /// Whether the command is one of its own, and makes sense now.
    fn allows(&self, _: Command, _: &Context) -> bool {
        false
    }

    /// What to tell the user about a command of its own that it does not allow.
    fn obstacle(&self, _: Command, _: &Context) -> Option<&'static str> {
        None
    }

    /// A command that it allows.
    fn perform(&mut self, _: Command, _: &Context) {}

    fn status_bar(&mut self, _: &mut Ui, _: &Context) {}

    /// Its part of the panel on the right.
    fn proof_panel(&mut self, _: &mut Ui, _: &Context) {}

    /// Says whether it has shown a panel on the left, which then takes the sidebar's place.
    fn left_panel(&mut self, _: &mut Ui, _: &Context) -> bool {
        false
    }

    /// What it puts beside a line of the source pane. It is asked only about the lines in view.
    fn margin_mark(&self, _: &SourceLine, _: &Context) -> Option<MarginMark> {
        None
    }

    /// Panels of its own at the edges of the canvas, and dialogs.
    fn panels(&mut self, _: &mut Ui, _: &Context) {}
}

/// A line of the source pane.
pub(crate) struct SourceLine<'a> {
    pub(crate) source: &'a ProblemSource,
    /// In the file as it was last saved, from 1. `None` for a line that is new.
    pub(crate) number: Option<usize>,
    /// The theorem of the tab's problem that is stated here.
    pub(crate) theorem: Option<usize>,
}

pub(crate) struct MarginMark {
    /// One of `ui::icons`.
    pub(crate) icon: &'static str,
    pub(crate) ink: Ink,
    /// Its tooltip and its accessible name.
    pub(crate) meaning: String,
    /// What a click asks for.
    pub(crate) actions: Vec<Action>,
}
