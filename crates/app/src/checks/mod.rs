//! What is wrong with the drawing, kept up to date as it is edited.

use crate::{
    action::Outbox,
    canvas::Stage,
    document::{Document, Item, Revision},
    problem::Problem,
    style,
    tab::Tab,
    view::ViewAction,
};
use egui::{RichText, Ui};
use proofwire_core::{Finding, Level, Site, Strategy, validate};
use proofwire_diagram::{Ink, Part};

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

fn part_of(site: &Site, strategy: &Strategy) -> Option<Part> {
    match site {
        Site::Box(at, id) => Item::Box(id.clone()).part_in(strategy.graph(at)?),
        Site::Wire(at, index) => Item::Wire(*index).part_in(strategy.graph(at)?),
        _ => None,
    }
}

fn ink_of(finding: &Finding) -> Ink {
    if finding.level == Level::Error { Ink::Failure } else { Ink::Warning }
}

pub(crate) fn overlay(stage: &Stage, strategy: &Strategy, checks: &Checks) {
    for finding in checks.findings() {
        if let Some((graph, part)) = finding.site.graph().zip(part_of(&finding.site, strategy)) {
            stage.levels_of(graph).for_each(|level| stage.halo(level, part, ink_of(finding), 0.35));
        }
    }
}

/// What the tooltip of a part says of it.
pub(crate) fn explanation(
    ui: &Ui,
    tab: &Tab,
    level: &proofwire_diagram::Level,
    part: Part,
) -> Vec<RichText> {
    let is_here = |it: &&Finding| {
        it.site.graph() == Some(&level.graph)
            && part_of(&it.site, tab.document.strategy()) == Some(part)
    };
    tab.checks
        .findings()
        .filter(is_here)
        .map(|it| RichText::new(style::sentence(&it.message)).color(style::ink(ui, ink_of(it))))
        .collect()
}
