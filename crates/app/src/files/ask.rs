//! Why a path is asked for, and what happens with the answer.

use super::{
    Files,
    chooser::{Answer, Chooser, Request},
    dialog::Dialog,
    export,
    question::Question,
    save::{self, Then},
};
use crate::{
    context::WindowContext,
    messages::{FileAction, Notice, Saving, SourceAction, TabId},
};
use proofwire_export::ProofFormat;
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
    Source(Saving),
    SaveRecording(Box<proofwire_runner::Recording>),
}

pub(super) fn for_path(files: &mut Files, purpose: Purpose, cx: &WindowContext) {
    let origin = files.front(cx);
    let (title, extensions, writes) = match &purpose {
        Purpose::Open => {
            ("Open a file", [DOCUMENTS.to_vec(), problem_extensions()].concat(), false)
        }
        Purpose::OpenProblem => ("Open theorems", problem_extensions(), false),
        Purpose::Save(..) => ("Save the strategy", vec!["pws"], true),
        Purpose::SaveRecording(_) => ("Save the recording", vec!["pwr"], true),
        Purpose::Script { name, .. } => {
            let mut known = problem_extensions()
                .into_iter()
                .chain(ProofFormat::ALL.map(ProofFormat::extension));
            let own = known.find(|it| has_extension(name.as_ref(), it));
            ("Save the proof", vec![own.unwrap_or("txt")], true)
        }
        Purpose::Source(Saving { source, .. }) => {
            let own = problem_extensions().into_iter().find(|it| has_extension(source.path(), it));
            ("Save the source", own.into_iter().collect(), true)
        }
        Purpose::Export(job) => ("Export to", vec![job.format.extension()], true),
    };
    let folder_of =
        |path: &Path| path.parent().filter(|folder| folder.is_dir()).map(Path::to_owned);
    let home = match &purpose {
        Purpose::Source(saving) => saving.source.file(),
        _ => origin.and_then(|it| it.path()),
    };
    let request = Request {
        title,
        folder: home.and_then(folder_of).or(std::env::current_dir().ok()).unwrap_or_default(),
        new_name: match &purpose {
            Purpose::Script { name, .. } => Some(name.clone()),
            Purpose::Source(saving) => Some(super::name_of(saving.source.path())),
            _ => origin.filter(|_| writes).map(|origin| origin.name_with(extensions[0])),
        },
        extensions,
        recent_folders: files.recent.iter().filter_map(|path| folder_of(path)).collect(),
    };
    files.dialogs.push_front(Dialog::Path(Chooser::new(request, files.provider, cx.egui), purpose));
}

impl Purpose {
    pub(super) fn answer(self, files: &mut Files, answer: Answer, cx: &WindowContext) {
        let Answer::Chosen { path, may_replace } = answer else { return };
        match self {
            // Saving to its own file again is a plain save, which minds changes on disk.
            Self::Save(id, then)
                if !may_replace && files.origins.get(&id).is_some_and(|it| it.saves_to(&path)) =>
            {
                save::save(files, id, then, cx);
            }
            Self::Save(..)
            | Self::Export(_)
            | Self::SaveRecording(_)
            | Self::Script { .. }
            | Self::Source(_)
                if !may_replace && path.exists() =>
            {
                files.dialogs.push_front(Dialog::Question(Question::Replace(path, self)));
            }
            _ => self.fulfil(files, path, cx),
        }
    }

    pub(super) fn fulfil(self, files: &mut Files, path: PathBuf, cx: &WindowContext) {
        match self {
            Self::Open => cx.send(FileAction::Open(path)),
            Self::OpenProblem => cx.send(FileAction::OpenProblem(path)),
            Self::Save(id, then) => save::write(files, id, &path, then, cx),
            Self::SaveRecording(recording) => cx.send(match recording.save(&path) {
                Ok(()) => Notice::info(format!("Saved {}", path.display())),
                Err(error) => Notice::error(error),
            }),
            Self::Script { text, .. } => {
                let saved = proofwire_formats::save_bytes(&path, text.as_bytes());
                cx.send(saved.map_or_else(Notice::error, |()| {
                    Notice::info(format!("Saved {}", path.display()))
                }));
            }
            Self::Source(saving) => cx.send(SourceAction::SaveAs(saving, path)),
            Self::Export(job) => {
                cx.send(Notice::info(format!("Exporting {}…", super::name_of(&path))));
                files.exports.start(*job, path, cx.egui);
            }
        }
    }
}
