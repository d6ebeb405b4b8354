//! The window: menus, tabs and the places of the panels. Only the shell holds all state and changes it.

mod actions;
mod bars;
mod dialogs;
mod editor;
mod features;
mod help;
mod launch;
mod menus;
mod notices;
mod probe;
mod start_page;
mod tab;
mod tabs;

pub use editor::Editor;
pub use launch::{LaunchError, launch};

use crate::{canvas::Overlay, context::SourceLine, editing::Page, ui::tokens::ROOMY_WIDTH};
use egui::{CentralPanel, Id, Panel, Ui};
use serde::{Deserialize, Serialize};
use tab::Tab;

/// What is remembered of the window's arrangement. eframe remembers sizes and the theme.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
struct Layout {
    shows_sidebar: bool,
    shows_minimap: bool,
    page: Page,
    library_folder: String,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            shows_sidebar: true,
            shows_minimap: true,
            page: Page::Tactics,
            library_folder: String::new(),
        }
    }
}

fn show(editor: &mut Editor, ui: &mut Ui) {
    menus::take_shortcuts(editor);
    bars::top(editor, ui);
    // These may bring another tab to the front, so they wait for what this one asks for.
    let of_the_window = editor.shared.outbox.take();
    bars::bottom(editor, ui);
    if editor.tabs.front().is_some() {
        show_tab(editor, ui);
    } else {
        CentralPanel::default().show(ui, |ui| start_page::show(editor, ui));
    }
    for action in of_the_window {
        editor.shared.outbox.send(action);
    }
    dialogs::show(editor);
}

fn show_tab(editor: &mut Editor, ui: &mut Ui) {
    let Editor { tabs, shared, layout, sidebar, sources, .. } = editor;
    let Some(Tab { id, state, canvas, features, .. }) = tabs.front_mut() else { return };
    let (cx, hint) = (&state.context(shared), canvas.hint);
    // Each of the two sizes of window keeps its own width for the panel.
    let is_roomy = ui.ctx().content_rect().width() >= ROOMY_WIDTH;
    let right = Panel::right(Id::new(("proof", is_roomy))).size_range(250.0..=760.0);
    right.default_size(if is_roomy { 440.0 } else { 300.0 }).show(ui, |ui| {
        for feature in features.all_mut() {
            feature.proof_panel(ui, cx);
        }
    });
    let marks =
        |line: &SourceLine| features.all().iter().rev().find_map(|it| it.margin_mark(line, cx));
    sources.show_pane(ui, *id, cx, &marks);
    let is_left_taken = features.all_mut().into_iter().any(|feature| feature.left_panel(ui, cx));
    if layout.shows_sidebar && !is_left_taken && !sources.hides_sidebar(ui.ctx()) {
        let fitting =
            (layout.page == Page::Tactics).then(|| features.debugger.fitting(cx)).flatten();
        let left = Panel::left(Id::new(("sidebar", is_roomy))).size_range(236.0..=420.0);
        let left = left.default_size(if is_roomy { 320.0 } else { 236.0 });
        left.show(ui, |ui| {
            sidebar.show(ui, &mut layout.page, &mut layout.library_folder, fitting.as_ref(), cx)
        });
    }
    for feature in features.all_mut() {
        feature.panels(ui, cx);
    }
    CentralPanel::no_frame().show(ui, |ui| {
        let response =
            canvas.take_input(ui, &mut state.view, state.document.strategy(), &shared.outbox);
        let mut overlays = features.all_mut().map(|feature| feature as &mut dyn Overlay);
        canvas.show(ui, &response, &mut overlays, layout.shows_minimap, &state.context(shared));
    });
    if hint != canvas.hint {
        ui.ctx().request_repaint();
    }
}
