//! One open strategy, with everything that belongs to it.

use crate::{
    action::Outbox,
    assist::Assistant,
    debug::{Debugger, RunPreferences},
    document::{Direction, Document, Edit, Outcome, Refusal},
    files::Origin,
    problem::Problem,
    view::View,
};
use proofwire_core::Strategy;
use std::sync::Arc;

pub(crate) struct Tab {
    pub(crate) document: Document,
    pub(crate) origin: Origin,
    pub(crate) view: View,
    pub(crate) problem: Problem,
    pub(crate) debugger: Debugger,
    pub(crate) assistant: Assistant,
}

impl Tab {
    pub(crate) fn new(strategy: Strategy, origin: Origin, problem: Problem) -> Self {
        let document = Document::new(strategy);
        Self {
            view: View::new(&document),
            debugger: Debugger::new(document.strategy()),
            document,
            origin,
            problem,
            assistant: Assistant::default(),
        }
    }

    /// Returns what the user should be told about the edit's side effects.
    pub(crate) fn edit(&mut self, edit: Edit) -> Result<Vec<String>, Refusal> {
        let before = self.document.strategy().clone();
        // A drag leaves its preview in the scene.
        let outcome = self.document.apply(edit).inspect_err(|_| drop(self.view.redraw(&before)))?;
        self.follow(&before, &outcome);
        Ok(outcome.remarks)
    }

    /// Undo first stops a running animation.
    pub(crate) fn travel(&mut self, direction: Direction) {
        let before = self.document.strategy().clone();
        if !self.debugger.pause()
            && let Some(outcome) = self.document.travel(direction)
        {
            self.follow(&before, &outcome);
        }
    }

    fn follow(&mut self, before: &Arc<Strategy>, outcome: &Outcome) {
        let after = self.document.strategy();
        if !Arc::ptr_eq(before, after) {
            self.debugger.strategy_changed(before, after, outcome.relocation.as_ref());
        }
        self.view.follow_edit(&self.document, outcome);
    }

    /// Takes in what other threads have found, once a frame.
    pub(crate) fn update(
        &mut self,
        ctx: &egui::Context,
        preferences: &RunPreferences,
        outbox: &mut Outbox,
    ) {
        self.problem.update(ctx, &self.document, outbox);
        self.assistant.limits = preferences.limits();
        self.assistant.update(ctx, self.document.strategy(), &self.problem);
        self.debugger.update(ctx, preferences, outbox);
    }
}
