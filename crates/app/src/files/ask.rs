//! Why a path is asked for, and what happens with the answer.

use super::{
    FileAction,
    chooser::{Answer, Chooser, Request},
    dialog::Dialog,
    export,
    origin::TabId,
    question::Question,
    save::{self, Then},
};
use crate::{Editor, shell::Notice};
use proofwire_formats::has_extension;
use proofwire_runner::problem_extensions;
use std::path::{Path, PathBuf};

const DOCUMENTS: [&str; 3] = ["pws", "psgraph", "pwr"];

#[derive(Clone)]
pub(super) enum Purpose {
    Open,
    OpenProblem,
    Save(TabId, Then),
    Export(Box<export::Job>),
    Script { name: String, text: String },
    SaveRecording(Box<proofwire_runner::Recording>),
}

pub(super) fn for_path(editor: &mut Editor, purpose: Purpose, ctx: &egui::Context) {
    let origin = editor.tab().map(|tab| &tab.origin);
    let (title, extensions, writes) = match &purpose {
        Purpose::Open => {
            ("Open a file", [DOCUMENTS.to_vec(), problem_extensions()].concat(), false)
        }
        Purpose::OpenProblem => ("Open theorems", problem_extensions(), false),
        Purpose::Save(..) => ("Save the strategy", vec!["pws"], true),
        Purpose::SaveRecording(_) => ("Save the recording", vec!["pwr"], true),
        Purpose::Script { name, .. } => {
            let own = problem_extensions().into_iter().find(|it| has_extension(name.as_ref(), it));
            ("Save the script", vec![own.unwrap_or("txt")], true)
        }
        Purpose::Export(job) => ("Export to", vec![job.format.extension()], true),
    };
    let folder_of =
        |path: &Path| path.parent().filter(|folder| folder.is_dir()).map(Path::to_owned);
    let request = Request {
        title,
        folder: origin
            .and_then(|origin| folder_of(origin.path()?))
            .or(std::env::current_dir().ok())
            .unwrap_or_default(),
        new_name: match &purpose {
            Purpose::Script { name, .. } => Some(name.clone()),
            _ => origin.filter(|_| writes).map(|origin| origin.name_with(extensions[0])),
        },
        extensions,
        recent_folders: editor.files.recent.iter().filter_map(|path| folder_of(path)).collect(),
    };
    editor
        .files
        .dialogs
        .push_front(Dialog::Path(Chooser::new(request, editor.files.provider, ctx), purpose));
}

impl Purpose {
    pub(super) fn answer(self, editor: &mut Editor, answer: Answer, ctx: &egui::Context) {
        let Answer::Chosen { path, may_replace } = answer else { return };
        match self {
            // Saving to its own file again is a plain save, which minds changes on disk.
            Self::Save(id, then)
                if !may_replace
                    && editor.raise(id).is_some_and(|tab| tab.origin.saves_to(&path)) =>
            {
                save::save(editor, id, then, ctx);
            }
            Self::Save(..) | Self::Export(_) | Self::SaveRecording(_) | Self::Script { .. }
                if !may_replace && path.exists() =>
            {
                editor.files.dialogs.push_front(Dialog::Question(Question::Replace(path, self)));
            }
            _ => self.fulfil(editor, path, ctx),
        }
    }

    pub(super) fn fulfil(self, editor: &mut Editor, path: PathBuf, ctx: &egui::Context) {
        match self {
            Self::Open => editor.outbox.push(FileAction::Open(path)),
            Self::OpenProblem => editor.outbox.push(FileAction::OpenProblem(path)),
            Self::Save(id, then) => save::write(editor, id, &path, then, ctx),
            Self::SaveRecording(recording) => editor.outbox.push(match recording.save(&path) {
                Ok(()) => Notice::info(format!("Saved {}", path.display())),
                Err(error) => Notice::error(error),
            }),
            Self::Script { text, .. } => {
                let saved = proofwire_formats::save_bytes(&path, text.as_bytes());
                editor.outbox.push(saved.map_or_else(Notice::error, |()| {
                    Notice::info(format!("Saved {}", path.display()))
                }));
            }
            Self::Export(job) => {
                editor.outbox.push(crate::shell::Notice::info(format!(
                    "Exporting {}…",
                    super::name_of(&path)
                )));
                editor.files.exports.start(*job, path, ctx);
            }
        }
    }
}
