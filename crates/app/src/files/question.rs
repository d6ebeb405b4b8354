//! What is asked before anything could be lost.

use super::{
    Files, Origin,
    ask::{self, Purpose},
    dialog::Flow,
    name_of, open,
    save::{self, Then},
};
use crate::{
    context::WindowContext,
    messages::TabId,
    ui::{dialog, style},
};
use egui::{Key, Modifiers};
use std::path::{Path, PathBuf};

pub(super) enum Question {
    Unsaved(TabId, Then),
    /// The file has changed on disk, and so has the tab.
    Changed(TabId),
    /// Saving would overwrite a change on disk.
    Overwrite(TabId, Then),
    /// Another file has the chosen name.
    Replace(PathBuf, Purpose),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reply {
    /// Loses nothing, so Enter gives it.
    Safe,
    Drastic,
    Cancel,
}

impl Question {
    pub(super) fn show(&self, files: &mut Files, cx: &WindowContext) -> Flow {
        let name = match self {
            Self::Replace(path, _) => name_of(path),
            Self::Unsaved(id, _) | Self::Changed(id) | Self::Overwrite(id, _) => {
                let Some(origin) = files.origins.get(id) else { return Flow::Done };
                cx.raise(*id);
                origin.title().to_owned()
            }
        };
        let (title, text, safe, drastic) = match self {
            Self::Unsaved(..) => (
                format!("Save the changes to {name}?"),
                "Without saving they are lost.",
                "Save changes",
                "Don't save",
            ),
            Self::Changed(_) => (
                format!("{name} has changed on disk"),
                "This tab has unsaved changes too. If you reload, Undo brings yours back.",
                "Keep mine",
                "Reload",
            ),
            Self::Overwrite(..) => (
                format!("{name} has changed on disk"),
                "Something else has written the file since it was opened here. Overwriting it loses that version.",
                "Save under another name…",
                "Overwrite",
            ),
            Self::Replace(..) => (
                format!("Replace {name}?"),
                "A file of that name exists.",
                "Choose another name…",
                "Replace",
            ),
        };
        let modal = dialog::modal(cx.egui, &title, 440.0, |ui| {
            ui.add(egui::Label::new(text).wrap());
            dialog::buttons(ui, |ui| {
                let has_cancel = !matches!(self, Self::Changed(_));
                let clicks = [
                    (ui.add(style::primary(ui, safe)).clicked(), Reply::Safe),
                    (ui.button(drastic).clicked(), Reply::Drastic),
                    (has_cancel && ui.button("Cancel").clicked(), Reply::Cancel),
                    (
                        ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter)),
                        Reply::Safe,
                    ),
                ];
                clicks.into_iter().find_map(|(is_clicked, reply)| is_clicked.then_some(reply))
            })
        });
        let Some(reply) = modal.inner.or(modal.should_close().then_some(Reply::Cancel)) else {
            return Flow::Waiting;
        };
        self.act(reply, files, cx);
        Flow::Done
    }

    fn act(&self, reply: Reply, files: &mut Files, cx: &WindowContext) {
        match (self, reply) {
            (_, Reply::Cancel) | (Self::Changed(_), Reply::Safe) => {}
            (Self::Unsaved(id, then), Reply::Safe) => save::save(files, *id, *then, cx),
            (Self::Unsaved(id, then), Reply::Drastic) => save::leave(files, *id, *then, cx),
            (Self::Changed(id), Reply::Drastic) => open::reload(files, *id, cx),
            (Self::Overwrite(id, then), Reply::Safe) => {
                ask::for_path(files, Purpose::Save(*id, *then), cx)
            }
            (Self::Overwrite(id, then), Reply::Drastic) => {
                if let Some(path) = files.origins.get(id).and_then(Origin::path).map(Path::to_owned)
                {
                    save::write(files, *id, &path, *then, cx);
                }
            }
            (Self::Replace(_, purpose), Reply::Safe) => ask::for_path(files, purpose.clone(), cx),
            (Self::Replace(path, purpose), Reply::Drastic) => {
                purpose.clone().fulfil(files, path.clone(), cx)
            }
        }
    }
}
