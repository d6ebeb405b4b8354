//! What the goal types do for the author: checks, learning, and strategies from proofs by hand.

mod checks;
mod hand;
mod hand_worker;
mod learning;
mod marks;
mod problems;

pub(crate) use marks::{explanation, overlay, summary};

use crate::{
    Editor,
    action::Outbox,
    command::{CommandSet, key},
    document::Edit,
    problem::Problem,
    style,
    tab::Tab,
};
use egui::{Align, Frame, Key, KeyboardShortcut, Layout, ScrollArea, Ui};
use proofwire_core::Strategy;
use proofwire_diagram::Ink;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Page {
    Problems,
    Learning,
    ByHand,
}

#[derive(Default)]
pub(crate) struct Assistant {
    /// While one is open, it takes the sidebar's place.
    pub(crate) page: Option<Page>,
    /// A copy of the limits of runs, which the pages are not handed.
    pub(crate) limits: proofwire_runner::Limits,
    checks: checks::Checks,
    learning: Option<learning::Learning>,
    by_hand: Option<hand::ByHand>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AssistCommand {
    Problems,
    Learn,
    Erase,
    ByHand,
}

impl CommandSet for AssistCommand {
    const TITLE: &'static str = "Assist";
    const GROUPS: &'static [&'static [Self]] =
        &[&[Self::Problems], &[Self::Learn, Self::Erase], &[Self::ByHand]];

    fn label(self) -> &'static str {
        match self {
            Self::Problems => "Show or hide the problems",
            Self::Learn => "Learn wire types…",
            Self::Erase => "Erase all wire types",
            Self::ByHand => "Prove by hand…",
        }
    }

    fn shortcut(self) -> Option<KeyboardShortcut> {
        key(Key::P).filter(|_| self == Self::Problems)
    }

    fn is_enabled(self, editor: &Editor) -> bool {
        editor.tab().is_some()
    }

    fn perform(self, editor: &mut Editor, _ctx: &egui::Context) {
        let Some((tab, outbox)) = editor.tab_and_outbox() else { return };
        match self {
            Self::Problems => {
                tab.assistant.page =
                    (tab.assistant.page != Some(Page::Problems)).then_some(Page::Problems)
            }
            Self::Learn => tab.assistant.page = Some(Page::Learning),
            Self::ByHand => tab.assistant.page = Some(Page::ByHand),
            Self::Erase => {
                let mut strategy = Strategy::clone(tab.document.strategy());
                strategy.erase_types();
                outbox.push(Edit::Replace("erase types", strategy.into()));
            }
        }
    }
}

impl Assistant {
    pub(crate) fn update(
        &mut self,
        ctx: &egui::Context,
        strategy: &Arc<Strategy>,
        problem: &Problem,
    ) {
        self.checks.update(ctx, strategy, problem);
        // A closed page keeps no prover running.
        self.by_hand.take_if(|_| self.page.is_none());
    }
}

pub(crate) fn panel(ui: &mut Ui, tab: &mut Tab, page: Page, outbox: &mut Outbox) {
    let (title, show): (_, fn(&mut Ui, &mut Tab, &mut Outbox)) = match page {
        Page::Problems => ("Problems", |ui, tab, outbox| problems::show(ui, tab, outbox)),
        Page::Learning => ("Learn wire types", learning::show),
        Page::ByHand => ("Prove by hand", hand::show),
    };
    ui.add_space(4.0);
    ui.horizontal(|ui| {
        ui.label(style::bold(title));
        if ui
            .with_layout(Layout::right_to_left(Align::Center), |ui| {
                style::icon(ui, "×", "Back to the sidebar")
            })
            .inner
            .clicked()
        {
            tab.assistant.page = None;
        }
    });
    ScrollArea::vertical().id_salt(title).auto_shrink(false).show(ui, |ui| show(ui, tab, outbox));
}

fn card<T>(ui: &mut Ui, is_selected: bool, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let stroke = if is_selected {
        (1.0, style::ink(ui, Ink::Accent)).into()
    } else {
        ui.visuals().window_stroke
    };
    let frame = Frame::new()
        .fill(style::ink(ui, Ink::Paper))
        .stroke(stroke)
        .corner_radius(7)
        .inner_margin(8);
    let shown = frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing.y = 3.0;
        contents(ui)
    });
    shown.inner
}
