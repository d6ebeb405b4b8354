//! What lies under the canvas: the timeline, and a page with a tree or the table of theorems.

mod table;
mod timeline;
mod tree;

use super::{Debugger, RunCommand};
use crate::{
    context::Context,
    ui::{style, tokens::text},
};
use egui::{Panel, Ui};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Page {
    SearchTree,
    ProofTree,
    Theorems,
}

#[derive(Default)]
pub(super) struct Dock {
    pub(super) page: Option<Page>,
    search_tree: tree::SearchTree,
    proof_tree: tree::ProofTree,
    table: table::Table,
}

impl Dock {
    pub(super) fn toggle(&mut self, page: Page) {
        self.page = Some(page).filter(|_| self.page != Some(page));
    }
}

pub(super) fn show(ui: &mut Ui, debugger: &mut Debugger, cx: &Context) {
    Panel::bottom("dock bar").resizable(false).show(ui, |ui| {
        ui.add_space(2.0);
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let (page, has_heat) = (debugger.dock.page, debugger.heat.is_some());
            for (label, is_on, command) in [
                ("Search tree", page == Some(Page::SearchTree), RunCommand::SearchTree),
                ("Proof tree", page == Some(Page::ProofTree), RunCommand::ProofTree),
                ("Theorems", page == Some(Page::Theorems), RunCommand::Theorems),
                ("Heat map", has_heat, RunCommand::HeatMap),
            ] {
                if ui
                    .selectable_label(is_on, egui::RichText::new(label).size(text::SMALL))
                    .clicked()
                {
                    cx.send(command);
                }
            }
            if let Some(run) = &mut debugger.run {
                timeline::show(ui, &mut run.playback);
            }
        });
    });
    if let Some(page) = debugger.dock.page {
        let most = (ui.available_height() - 130.0).max(130.0);
        let panel = Panel::bottom("dock page")
            .resizable(true)
            .default_size((0.22 * ui.available_height()).max(200.0))
            .size_range(120.0..=most);
        panel.show(ui, |ui| {
            ui.take_available_space();
            match (page, debugger.run.as_mut().map(|run| &mut run.playback)) {
                (Page::Theorems, _) => table::show(ui, debugger, cx),
                (Page::SearchTree, Some(playback)) => debugger.dock.search_tree.show(ui, playback),
                (Page::ProofTree, Some(playback)) => debugger.dock.proof_tree.show(ui, playback),
                (_, None) => {
                    ui.centered_and_justified(|ui| {
                        style::hint(ui, "Press Run, and the tree grows here.")
                    });
                }
            }
        });
    }
}
