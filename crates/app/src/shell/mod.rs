//! The window around the canvas: menus, tabs and panels.

mod breadcrumbs;
mod dialogs;
mod menus;
mod notices;
mod sidebar;
mod start_page;
mod tabs;

pub(crate) use dialogs::{Combining, Dialog};
pub(crate) use menus::menu_item;
pub(crate) use notices::Notice;

use crate::{Editor, assist, canvas, debug, problem, style};
use egui::{CentralPanel, Label, MenuBar, Panel, Ui};
use serde::{Deserialize, Serialize};

/// What is remembered of the window's arrangement. eframe remembers sizes and the theme.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Layout {
    pub(crate) shows_sidebar: bool,
    pub(crate) shows_minimap: bool,
    page: sidebar::Page,
    library_folder: String,
}

#[derive(Default)]
pub(crate) struct Shell {
    pub(crate) layout: Layout,
    pub(crate) dialog: Option<Dialog>,
    sidebar: sidebar::Sidebar,
    notices: notices::Notices,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            shows_sidebar: true,
            shows_minimap: true,
            page: sidebar::Page::Tactics,
            library_folder: String::new(),
        }
    }
}

impl Shell {
    const KEY: &str = "layout";

    pub(crate) fn new(storage: Option<&dyn eframe::Storage>) -> Self {
        Self {
            layout: storage
                .and_then(|storage| eframe::get_value(storage, Self::KEY))
                .unwrap_or_default(),
            ..Self::default()
        }
    }

    pub(crate) fn store(&self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, Self::KEY, &self.layout);
    }

    pub(crate) fn notify(&mut self, notice: Notice) {
        self.notices.push(notice);
    }
}

pub(crate) fn show(editor: &mut Editor, ui: &mut Ui) {
    let ctx = ui.ctx().clone();
    menus::take_shortcuts(editor, &ctx);
    Panel::top("menus").show(ui, |ui| {
        MenuBar::new().ui(ui, |ui| {
            menus::bar(editor, ui);
            ui.separator();
            tabs::show(editor, ui);
        })
    });
    let Editor { tabs, active, outbox, run_preferences, shell, .. } = editor;
    if let Some(tab) = active.and_then(|index| tabs.get_mut(index)) {
        Panel::bottom("status").show(ui, |ui| {
            ui.horizontal(|ui| {
                assist::summary(ui, tab, outbox);
                ui.separator();
                ui.add(Label::new(style::note(tab.view.hint)).truncate());
            })
        });
        Panel::right("proof").default_size(300.0).size_range(250.0..=640.0).show(ui, |ui| {
            problem::panel(ui, tab, outbox);
            debug::panel(ui, tab, run_preferences, outbox);
        });
        if let Some(page) = tab.assistant.page {
            Panel::left("assistant")
                .default_size(300.0)
                .size_range(250.0..=560.0)
                .show(ui, |ui| assist::panel(ui, tab, page, outbox));
        } else if shell.layout.shows_sidebar {
            Panel::left("sidebar")
                .default_size(236.0)
                .size_range(236.0..=420.0)
                .show(ui, |ui| shell.sidebar.show(ui, tab, &mut shell.layout, outbox));
        }
        debug::dock(ui, tab, run_preferences, outbox);
        breadcrumbs::show(ui, tab, outbox);
        let hint = tab.view.hint;
        CentralPanel::no_frame().show(ui, |ui| canvas::show(ui, tab, &shell.layout, outbox));
        if hint != tab.view.hint {
            ctx.request_repaint();
        }
    } else {
        CentralPanel::default().show(ui, |ui| start_page::show(editor, ui));
    }
    dialogs::show(editor, &ctx);
    editor.shell.notices.show(&ctx);
}
