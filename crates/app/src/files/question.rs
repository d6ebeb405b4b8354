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
    ui::dialog::{self, Asking, Reply},
};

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
        let asking = match self {
            Self::Unsaved(..) => Asking::unsaved(&name),
            Self::Changed(_) => Asking::changed(&name),
            Self::Overwrite(..) => Asking::overwrite(&name),
            Self::Replace(..) => Asking {
                title: format!("Replace {name}?"),
                text: "A file of that name exists.",
                safe: "Choose another name…",
                drastic: "Replace",
                cancel: Some("Cancel"),
            },
        };
        let Some(reply) = dialog::ask(cx.egui, &asking) else { return Flow::Waiting };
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
