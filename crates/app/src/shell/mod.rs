//! The window around the canvas: menus, tabs and panels.

mod menus;
mod notices;

pub(crate) use notices::Notice;

use crate::{Editor, canvas, checks, debug, problem};
use egui::{CentralPanel, MenuBar, Panel, Ui};

#[derive(Default)]
pub(crate) struct Shell {
    notices: notices::Notices,
}

impl Shell {
    pub(crate) fn new(_storage: Option<&dyn eframe::Storage>) -> Self {
        Self::default()
    }

    pub(crate) fn store(&self, _storage: &mut dyn eframe::Storage) {}

    pub(crate) fn notify(&mut self, notice: Notice) {
        self.notices.push(notice);
    }
}

pub(crate) fn show(editor: &mut Editor, ui: &mut Ui) {
    menus::take_shortcuts(editor, &ui.ctx().clone());
    Panel::top("menus").show(ui, |ui| MenuBar::new().ui(ui, |ui| menus::bar(editor, ui)));
    let Editor { tabs, active, outbox, run_preferences, .. } = editor;
    if let Some(tab) = active.and_then(|index| tabs.get_mut(index)) {
        Panel::bottom("status").show(ui, |ui| checks::summary(ui, tab, outbox));
        Panel::right("proof").default_size(310.0).size_range(250.0..=640.0).show(ui, |ui| {
            problem::panel(ui, tab, outbox);
            debug::panel(ui, tab, run_preferences, outbox);
        });
        debug::dock(ui, tab, run_preferences, outbox);
        CentralPanel::no_frame().show(ui, |ui| canvas::show(ui, tab, outbox));
    }
    editor.shell.notices.show(ui.ctx());
}
