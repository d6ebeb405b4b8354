//! The File menu.

use super::{FileAction, Origin, Purpose, ask, open_tab};
use crate::{Editor, command::CommandSet};
use egui::{Key, KeyboardShortcut, Modifiers};
use proofwire_core::{Graph, Strategy};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileCommand {
    New,
    Open,
    OpenProblem,
    Save,
    SaveAs,
    Close,
}

impl CommandSet for FileCommand {
    const TITLE: &'static str = "File";
    const GROUPS: &'static [&'static [Self]] =
        &[&[Self::New, Self::Open, Self::OpenProblem], &[Self::Save, Self::SaveAs], &[Self::Close]];

    fn label(self) -> &'static str {
        match self {
            Self::New => "New strategy",
            Self::Open => "Open…",
            Self::OpenProblem => "Open theorems…",
            Self::Save => "Save",
            Self::SaveAs => "Save as…",
            Self::Close => "Close tab",
        }
    }

    fn shortcut(self) -> Option<KeyboardShortcut> {
        let (modifiers, key) = match self {
            Self::New => (Modifiers::NONE, Key::N),
            Self::Open => (Modifiers::NONE, Key::O),
            Self::OpenProblem => (Modifiers::SHIFT, Key::O),
            Self::Save => (Modifiers::NONE, Key::S),
            Self::SaveAs => (Modifiers::SHIFT, Key::S),
            Self::Close => (Modifiers::NONE, Key::W),
        };
        Some(KeyboardShortcut::new(Modifiers::COMMAND | modifiers, key))
    }

    fn is_enabled(self, editor: &Editor) -> bool {
        matches!(self, Self::New | Self::Open) || editor.tab().is_some()
    }

    fn perform(self, editor: &mut Editor, ctx: &egui::Context) {
        match (self, editor.tab().and_then(|tab| tab.origin.path.clone())) {
            (Self::New, _) => open_tab(
                editor,
                Strategy::new("main", Graph::default()),
                Origin::unsaved("untitled"),
            ),
            (Self::Open, _) => ask(editor, Purpose::Open, ctx),
            (Self::OpenProblem, _) => ask(editor, Purpose::OpenProblem, ctx),
            (Self::Save, Some(path)) => editor.outbox.push(FileAction::SaveTo(path)),
            (Self::Save | Self::SaveAs, _) => ask(editor, Purpose::Save, ctx),
            (Self::Close, _) => editor
                .active
                .into_iter()
                .for_each(|index| editor.outbox.push(FileAction::Close(index))),
        }
    }
}
