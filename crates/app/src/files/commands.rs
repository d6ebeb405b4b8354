//! The File menu.

use super::{
    Files,
    ask::{self, Purpose},
    dialog::Dialog,
    mapping::Mapper,
    open,
    origin::Home,
    save::{self, Then},
};
use crate::{
    context::WindowContext,
    messages::{chord, commands},
};
use egui::Key;

commands! {
    FileCommand in "File"
    {
        New: "New strategy" = chord(Key::N),
        Open: "Open…" = chord(Key::O),
        OpenProblem: "Open theorems…" = chord(Key::O).shifted(),
    }
    {
        Save: "Save" = chord(Key::S),
        SaveAs: "Save as…" = chord(Key::S).shifted(),
        Revert: "Revert to saved",
    }
    {
        MapNames: "Map unknown names…",
        Export: "Export…" = chord(Key::E),
        SaveRecording: "Save recording…",
    }
    {
        Close: "Close tab" = chord(Key::W),
        Quit: "Quit" = chord(Key::Q),
    }
}

impl FileCommand {
    pub(crate) fn applies(self, files: &Files, cx: &WindowContext) -> bool {
        match (self, files.front(cx)) {
            (Self::New | Self::Open | Self::OpenProblem | Self::Quit, _) => true,
            (Self::Revert, Some(origin)) => {
                matches!(origin.home, Home::File { .. }) && origin.is_dirty(cx)
            }
            (Self::SaveRecording, _) => cx.run.is_some(),
            (_, front) => front.is_some(),
        }
    }

    /// Why it does not apply, although a tab is in front.
    pub(crate) fn obstacle(self) -> Option<&'static str> {
        match self {
            Self::Revert => Some("This tab has no changes to a saved file"),
            Self::SaveRecording => Some("Run the strategy first"),
            _ => None,
        }
    }

    pub(crate) fn perform(self, files: &mut Files, cx: &WindowContext) {
        match (self, files.front(cx).map(|origin| origin.id)) {
            (Self::New, _) => open::blank(files, cx),
            (Self::Open, _) => ask::for_path(files, Purpose::Open, cx),
            (Self::OpenProblem, _) => ask::for_path(files, Purpose::OpenProblem, cx),
            (Self::Quit, _) => save::quit(files, cx),
            (_, None) => {}
            (Self::Save, Some(id)) => save::save(files, id, Then::Stay, cx),
            (Self::SaveAs, Some(id)) => ask::for_path(files, Purpose::Save(id, Then::Stay), cx),
            (Self::Revert, Some(id)) => open::reload(files, id, cx),
            (Self::MapNames, Some(id)) => {
                let mapper = Mapper::new(id, "Map unknown names".into(), Vec::new());
                files.dialogs.push_front(Dialog::Mapping(mapper));
            }
            (Self::Export, Some(_)) => files.dialogs.push_front(Dialog::Export),
            (Self::SaveRecording, Some(_)) => {
                if let Some(run) = &cx.run {
                    ask::for_path(files, Purpose::SaveRecording(run.recording().into()), cx);
                }
            }
            (Self::Close, Some(id)) => save::close(files, id, Then::Close, cx),
        }
    }
}
