//! One open strategy, with everything that belongs to it.

use crate::{
    action::Outbox,
    checks::Checks,
    debug::{Debugger, RunPreferences},
    document::{Document, Edit, Refusal},
    files::Origin,
    problem::Problem,
    view::View,
};
use proofwire_core::Strategy;

pub(crate) struct Tab {
    pub(crate) document: Document,
    pub(crate) origin: Origin,
    pub(crate) view: View,
    pub(crate) problem: Problem,
    pub(crate) debugger: Debugger,
    pub(crate) checks: Checks,
}

impl Tab {
    pub(crate) fn new(strategy: Strategy, origin: Origin, problem: Problem) -> Self {
        let document = Document::new(strategy);
        Self {
            view: View::new(&document),
            document,
            origin,
            problem,
            debugger: Debugger::default(),
            checks: Checks::default(),
        }
    }

    /// Returns what the user should be told about the edit's side effects.
    pub(crate) fn edit(&mut self, edit: Edit) -> Result<Vec<String>, Refusal> {
        let before = self.document.strategy().clone();
        let outcome = self.document.apply(edit)?;
        if !std::sync::Arc::ptr_eq(&before, self.document.strategy()) {
            self.debugger.strategy_changed(
                &before,
                self.document.strategy(),
                outcome.relocation.as_ref(),
            );
        }
        self.view.follow_edit(&self.document, &outcome);
        Ok(outcome.remarks)
    }

    /// Takes in what other threads have found, once a frame.
    pub(crate) fn update(
        &mut self,
        ctx: &egui::Context,
        preferences: &RunPreferences,
        outbox: &mut Outbox,
    ) {
        self.problem.update(ctx, &self.document, outbox);
        self.checks.update(&self.document, &self.problem);
        self.debugger.update(ctx, preferences, outbox);
    }
}
