//! One open strategy, with everything that belongs to it.

use super::features::Features;
use crate::{
    canvas::Canvas,
    context::{Context, Outbox},
    debug::Debugger,
    document::{Direction, Document, Edit, Outcome},
    messages::{Notice, TabId},
    preferences::Preferences,
    theorems::Problem,
    view::View,
};
use proofwire_core::Strategy;
use std::sync::Arc;

pub(super) struct Tab {
    pub(super) id: TabId,
    pub(super) state: TabState,
    pub(super) canvas: Canvas,
    pub(super) features: Features,
}

/// What features see of a tab.
pub(super) struct TabState {
    pub(super) document: Document,
    pub(super) view: View,
    pub(super) problem: Problem,
}

/// What they see of the window.
pub(super) struct Shared {
    pub(super) egui: egui::Context,
    pub(super) preferences: Preferences,
    pub(super) outbox: Outbox,
}

impl TabState {
    pub(super) fn context<'a>(&'a self, shared: &'a Shared) -> Context<'a> {
        let (Self { document, view, problem }, Shared { egui, preferences, outbox }) =
            (self, shared);
        Context {
            egui,
            document,
            strategy: document.strategy(),
            view,
            problem,
            preferences,
            outbox,
        }
    }
}

impl Tab {
    pub(super) fn new(id: TabId, strategy: Strategy, problem: Problem) -> Self {
        let document = Document::new(strategy);
        let mut features = Features::default();
        features.debugger = Debugger::new(document.strategy());
        let state = TabState { view: View::new(document.strategy()), document, problem };
        Self { id, state, canvas: Canvas::default(), features }
    }

    /// The user is told of its side effects, or why it was refused.
    pub(super) fn edit(&mut self, edit: Edit, outbox: &Outbox) {
        let before = self.state.document.strategy().clone();
        match self.state.document.apply(edit) {
            Ok(outcome) => {
                self.follow(&before, &outcome);
                for remark in outcome.remarks {
                    outbox.send(Notice::info(remark));
                }
            }
            Err(refusal) => {
                // A drag leaves its preview in the scene.
                self.state.view.redraw(&before);
                outbox.send(Notice::error(refusal));
            }
        }
    }

    /// Undo first stops a running animation.
    pub(super) fn travel(&mut self, direction: Direction) {
        let before = self.state.document.strategy().clone();
        if !self.features.debugger.pause()
            && let Some(outcome) = self.state.document.travel(direction)
        {
            self.follow(&before, &outcome);
        }
    }

    fn follow(&mut self, before: &Arc<Strategy>, outcome: &Outcome) {
        let after = self.state.document.strategy();
        if !Arc::ptr_eq(before, after) {
            for feature in self.features.all_mut() {
                feature.strategy_changed(before, after, outcome.relocation.as_ref());
            }
        }
        self.canvas.follow_edit(&mut self.state.view, after, outcome);
    }
}
