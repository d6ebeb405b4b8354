//! All that a feature may see, as read-only borrows, and the queue for what it asks for.

mod action;
mod feature;
mod scribe;

pub(crate) use action::{Action, Ask, Outbox, TabAction};
pub(crate) use feature::{Feature, MarginMark, SourceLine};
pub(crate) use scribe::Scribe;

use crate::{
    document::{Document, GraphEdit},
    messages::TabId,
    preferences::Preferences,
    theorems::Problem,
    view::View,
};
use proofwire_core::Strategy;
use proofwire_runner::{RecordedRun, Recording, Trace};
use std::sync::Arc;

/// One tab.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) egui: &'a egui::Context,
    pub(crate) document: &'a Document,
    /// The document's.
    pub(crate) strategy: &'a Arc<Strategy>,
    pub(crate) view: &'a View,
    pub(crate) problem: &'a Problem,
    pub(crate) preferences: &'a Preferences,
    pub(crate) outbox: &'a Outbox,
}

/// For what concerns every tab, such as saving.
pub(crate) struct WindowContext<'a> {
    pub(crate) egui: &'a egui::Context,
    pub(crate) documents: Vec<(TabId, &'a Document)>,
    /// `None` while the start page shows.
    pub(crate) front: Option<(TabId, Context<'a>)>,
    pub(crate) run: Option<RunOnShow<'a>>,
    pub(crate) outbox: &'a Outbox,
}

/// The run of the tab in front, as far as the prover has made it.
pub(crate) struct RunOnShow<'a> {
    pub(crate) strategy: &'a Arc<Strategy>,
    pub(crate) file: &'a str,
    pub(crate) name: &'a str,
    pub(crate) trace: &'a Trace,
    /// The step whose goals show.
    pub(crate) state: Option<usize>,
}

impl Context<'_> {
    pub(crate) fn send(&self, action: impl Into<Action>) {
        self.outbox.send(action);
    }

    /// An edit of the focused graph.
    pub(crate) fn edit(&self, edit: GraphEdit) {
        self.outbox.edit(self.view, edit);
    }
}

impl<'a> WindowContext<'a> {
    pub(crate) fn send(&self, action: impl Into<Action>) {
        self.outbox.send(action);
    }

    pub(crate) fn document(&self, tab: TabId) -> Option<&'a Document> {
        self.documents.iter().find(|(id, _)| *id == tab).map(|(_, document)| *document)
    }

    /// Brings a tab to the front, and returns it once it is there.
    pub(crate) fn raise(&self, tab: TabId) -> Option<&Context<'a>> {
        let front = self.front.as_ref().filter(|(id, _)| *id == tab);
        if front.is_none() {
            self.send(TabAction::Raise(tab));
        }
        front.map(|(_, cx)| cx)
    }
}

impl RunOnShow<'_> {
    pub(crate) fn recording(&self) -> Recording {
        let run = RecordedRun::new(self.file, self.name, self.trace.clone());
        Recording::new(self.strategy.clone(), vec![run])
    }
}
