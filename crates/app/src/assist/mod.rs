//! What the goal types do for the author: checks, learning, and strategies from proofs by hand.

mod checks;
mod hand;
mod hand_worker;
mod learning;
mod marks;
mod problems;

use crate::{
    canvas::{Overlay, Stage},
    context::{Context, Feature},
    document::Edit,
    messages::{Command, CommandSet, commands, key},
    ui::{icons, style},
};
use egui::{Align, Key, Layout, Panel, RichText, ScrollArea, Ui};
use proofwire_core::Strategy;
use proofwire_diagram::{Ink, Level, Part};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Page {
    Problems,
    Learning,
    ByHand,
}

#[derive(Default)]
pub(crate) struct Assistant {
    /// While one is open, it takes the sidebar's place.
    page: Option<Page>,

    checks: checks::Checks,
    learning: Option<learning::Learning>,
    by_hand: Option<hand::ByHand>,
}

commands! {
    AssistCommand in "Assist"
    {
        Problems: "Show or hide the problems" = key(Key::P),
    }
    {
        Learn: "Learn wire types…",
        Erase: "Erase all wire types",
    }
    {
        ByHand: "Prove by hand…",
    }
}

impl Feature for Assistant {
    fn update(&mut self, cx: &Context) {
        self.checks.update(cx);
        // A closed page keeps no prover running.
        self.by_hand.take_if(|_| self.page.is_none());
    }

    fn allows(&self, command: Command, _: &Context) -> bool {
        AssistCommand::of(command).is_some()
    }

    fn perform(&mut self, command: Command, cx: &Context) {
        match AssistCommand::of(command) {
            Some(AssistCommand::Problems) => {
                self.page = (self.page != Some(Page::Problems)).then_some(Page::Problems)
            }
            Some(AssistCommand::Learn) => self.page = Some(Page::Learning),
            Some(AssistCommand::ByHand) => self.page = Some(Page::ByHand),
            Some(AssistCommand::Erase) => {
                let mut strategy = Strategy::clone(cx.strategy);
                strategy.erase_types();
                cx.send(Edit::Replace("erase types", strategy.into()));
            }
            None => {}
        }
    }

    fn status_bar(&mut self, ui: &mut Ui, cx: &Context) {
        marks::summary(ui, &self.checks, cx);
        ui.separator();
    }

    fn left_panel(&mut self, ui: &mut Ui, cx: &Context) -> bool {
        let Some(page) = self.page else { return false };
        let left = Panel::left("assistant").default_size(300.0).size_range(250.0..=560.0);
        left.show(ui, |ui| panel(ui, self, page, cx));
        true
    }
}

impl Overlay for Assistant {
    fn marks(&mut self, ui: &Ui, stage: &Stage, cx: &Context) {
        marks::paint(ui, stage, self, cx);
    }

    fn explain(&self, level: &Level, part: Part, cx: &Context) -> Vec<RichText> {
        marks::explanation(&self.checks, level, part, cx)
    }
}

fn panel(ui: &mut Ui, assistant: &mut Assistant, page: Page, cx: &Context) {
    let title = match page {
        Page::Problems => "Problems",
        Page::Learning => "Learn wire types",
        Page::ByHand => "Prove by hand",
    };
    ui.add_space(4.0);
    ui.horizontal(|ui| {
        ui.label(style::bold(title));
        if ui
            .with_layout(Layout::right_to_left(Align::Center), |ui| {
                style::icon(ui, icons::X, "Back to the sidebar")
            })
            .inner
            .clicked()
        {
            assistant.page = None;
        }
    });
    ScrollArea::vertical().id_salt(title).auto_shrink(false).show(ui, |ui| match page {
        Page::Problems => problems::show(ui, &assistant.checks, cx),
        Page::Learning => learning::show(ui, &mut assistant.learning, cx),
        Page::ByHand => hand::show(ui, &mut assistant.by_hand, cx),
    });
}

fn card<T>(ui: &mut Ui, is_selected: bool, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let stroke = if is_selected {
        (1.0, style::ink(ui, Ink::Accent)).into()
    } else {
        ui.visuals().window_stroke
    };
    let shown = style::card(ui).stroke(stroke).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing.y = 3.0;
        contents(ui)
    });
    shown.inner
}
