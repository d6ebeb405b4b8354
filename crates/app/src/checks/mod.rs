//! What is wrong with the drawing, kept up to date as it is edited.

use crate::{
    action::Outbox,
    document::{Document, Revision},
    problem::Problem,
    style,
    tab::Tab,
    view::ViewAction,
};
use egui::{RichText, Ui};
use proofwire_core::{Finding, Level, validate};
use proofwire_diagram::Ink;

#[derive(Default)]
pub(crate) struct Checks {
    checked: Option<Revision>,
    errors: Vec<Finding>,
    missing_names: Vec<Finding>,
}

impl Checks {
    pub(crate) fn update(&mut self, document: &Document, problem: &Problem) {
        if self.checked.replace(document.revision()) != Some(document.revision()) {
            self.errors = validate(document.strategy());
        }
        if self.missing_names != problem.missing_names() {
            self.missing_names = problem.missing_names().to_vec();
        }
    }

    pub(crate) fn findings(&self) -> impl Iterator<Item = &Finding> {
        self.errors.iter().chain(&self.missing_names)
    }
}

pub(crate) fn summary(ui: &mut Ui, tab: &mut Tab, outbox: &mut Outbox) {
    let Some(first) = tab.checks.findings().next() else {
        style::hint(ui, "No problems");
        return;
    };
    let ink = if first.level == Level::Error { Ink::Failure } else { Ink::Warning };
    if ui.link(RichText::new(first.to_string()).color(style::ink(ui, ink))).clicked() {
        outbox.push(ViewAction::Reveal(first.site.clone()));
    }
}
