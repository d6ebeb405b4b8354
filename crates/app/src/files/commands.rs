//! The File menu.

use super::{
    ask::{self, Purpose},
    dialog::Dialog,
    mapping::Mapper,
    open,
    origin::Home,
    save::{self, Then},
};
use crate::{Editor, command::CommandSet};
use egui::{Key, KeyboardShortcut, Modifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileCommand {
    New,
    Open,
    OpenProblem,
    Save,
    SaveAs,
    Revert,
    MapNames,
    Export,
    SaveRecording,
    Close,
    Quit,
}

impl CommandSet for FileCommand {
    const TITLE: &'static str = "File";
    const GROUPS: &'static [&'static [Self]] = &[
        &[Self::New, Self::Open, Self::OpenProblem],
        &[Self::Save, Self::SaveAs, Self::Revert],
        &[Self::MapNames, Self::Export, Self::SaveRecording],
        &[Self::Close, Self::Quit],
    ];

    fn label(self) -> &'static str {
        match self {
            Self::New => "New strategy",
            Self::Open => "Open…",
            Self::OpenProblem => "Open theorems…",
            Self::Save => "Save",
            Self::SaveAs => "Save as…",
            Self::Revert => "Revert to saved",
            Self::MapNames => "Map unknown names…",
            Self::Export => "Export…",
            Self::SaveRecording => "Save recording…",
            Self::Close => "Close tab",
            Self::Quit => "Quit",
        }
    }

    fn shortcut(self) -> Option<KeyboardShortcut> {
        let (modifiers, key) = match self {
            Self::New => (Modifiers::NONE, Key::N),
            Self::Open => (Modifiers::NONE, Key::O),
            Self::OpenProblem => (Modifiers::SHIFT, Key::O),
            Self::Save => (Modifiers::NONE, Key::S),
            Self::SaveAs => (Modifiers::SHIFT, Key::S),
            Self::Export => (Modifiers::NONE, Key::E),
            Self::Close => (Modifiers::NONE, Key::W),
            Self::Quit => (Modifiers::NONE, Key::Q),
            Self::Revert | Self::MapNames | Self::SaveRecording => return None,
        };
        Some(KeyboardShortcut::new(Modifiers::COMMAND | modifiers, key))
    }

    fn is_enabled(self, editor: &Editor) -> bool {
        match self {
            Self::New | Self::Open | Self::OpenProblem | Self::Quit => true,
            Self::Revert => editor.tab().is_some_and(|tab| {
                matches!(tab.origin.home, Home::File { .. }) && tab.origin.is_dirty(&tab.document)
            }),
            Self::SaveRecording => editor.tab().is_some_and(|tab| tab.debugger.can_record()),
            _ => editor.tab().is_some(),
        }
    }

    fn perform(self, editor: &mut Editor, ctx: &egui::Context) {
        match (self, editor.active.zip(editor.tab().map(|tab| tab.origin.id))) {
            (Self::New, _) => open::blank(editor),
            (Self::Open, _) => ask::for_path(editor, Purpose::Open, ctx),
            (Self::OpenProblem, _) => ask::for_path(editor, Purpose::OpenProblem, ctx),
            (Self::Quit, _) => save::quit(editor, ctx),
            (_, None) => {}
            (Self::Save, Some((_, id))) => save::save(editor, id, Then::Stay, ctx),
            (Self::SaveAs, Some((_, id))) => {
                ask::for_path(editor, Purpose::Save(id, Then::Stay), ctx)
            }
            (Self::Revert, Some(_)) => open::reload(editor),
            (Self::MapNames, Some((_, id))) => editor.files.dialogs.push_front(Dialog::Mapping(
                Mapper::new(id, "Map unknown names".into(), Vec::new()),
            )),
            (Self::Export, Some(_)) => editor.files.dialogs.push_front(Dialog::Export),
            (Self::SaveRecording, Some(_)) => {
                if let Some(recording) = editor.tab().and_then(|tab| tab.debugger.recording()) {
                    ask::for_path(editor, Purpose::SaveRecording(recording.into()), ctx);
                }
            }
            (Self::Close, Some((index, _))) => save::close(editor, index, Then::Close, ctx),
        }
    }
}
