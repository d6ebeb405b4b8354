//! The View menu.

use crate::{Editor, command::CommandSet};
use egui::{Key, KeyboardShortcut, Modifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ViewCommand {
    Fit,
}

impl CommandSet for ViewCommand {
    const TITLE: &'static str = "View";
    const GROUPS: &'static [&'static [Self]] = &[&[Self::Fit]];

    fn label(self) -> &'static str {
        "Zoom to fit"
    }

    fn shortcut(self) -> Option<KeyboardShortcut> {
        Some(KeyboardShortcut::new(Modifiers::NONE, Key::Home))
    }

    fn is_enabled(self, editor: &Editor) -> bool {
        editor.tab().is_some()
    }

    fn perform(self, editor: &mut Editor, _ctx: &egui::Context) {
        if let Some(tab) = editor.tab_mut() {
            tab.view.wants_fit = true;
        }
    }
}
