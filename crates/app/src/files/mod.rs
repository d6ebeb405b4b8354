//! Opening and saving.

mod chooser;
mod commands;
mod dialog;

pub(crate) use commands::FileCommand;

use crate::{
    Editor,
    document::{Document, Revision},
    problem::Problem,
    shell::Notice,
    tab::Tab,
};
use chooser::{Answer, Chooser, Provider, Request};
use proofwire_core::Strategy;
use proofwire_formats::{
    FileError,
    bundled::{BundledStrategy, STRATEGIES},
    has_extension, open_strategy, save_strategy,
};
use proofwire_runner::ProblemSource;
use std::path::{Path, PathBuf};

const MAX_RECENT: usize = 10;

#[derive(Clone, Debug)]
pub(crate) enum FileAction {
    /// A strategy or a problem, by its extension.
    Open(PathBuf),
    OpenProblem(PathBuf),
    OpenBundled(BundledStrategy),
    SaveTo(PathBuf),
    /// The tab of this index.
    Close(usize),
}

/// Where a tab's strategy came from, and what of it is on disk.
pub(crate) struct Origin {
    title: String,
    path: Option<PathBuf>,
    saved: Option<Revision>,
}

pub(crate) struct Files {
    recent: Vec<PathBuf>,
    provider: Provider,
    chooser: Option<(Chooser, Purpose)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Purpose {
    Open,
    OpenProblem,
    Save,
}

impl Origin {
    fn unsaved(title: &str) -> Self {
        Self { title: title.to_owned(), path: None, saved: None }
    }

    fn file(path: &Path) -> Self {
        Self {
            path: Some(path.to_owned()),
            ..Self::unsaved(&path.file_name().unwrap_or_default().to_string_lossy())
        }
    }

    pub(crate) fn title(&self) -> &str {
        &self.title
    }

    pub(crate) fn is_dirty(&self, document: &Document) -> bool {
        self.saved != Some(document.revision())
    }
}

impl Files {
    const KEY: &str = "recent";

    pub(crate) fn new(context: &eframe::CreationContext) -> Self {
        Self {
            recent: context
                .storage
                .and_then(|storage| eframe::get_value(storage, Self::KEY))
                .unwrap_or_default(),
            provider: Provider::Own,
            chooser: None,
        }
    }

    /// Only the real window calls this, so that no test meets a dialog of the desktop.
    pub(crate) fn use_desktop_dialogs(&mut self) {
        self.provider = Provider::Desktop;
    }

    pub(crate) fn store(&self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, Self::KEY, &self.recent);
    }

    /// Newest first.
    pub(crate) fn recent(&self) -> &[PathBuf] {
        &self.recent
    }

    fn remember(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        self.recent.retain(|other| *other != path);
        self.recent.insert(0, path);
        self.recent.truncate(MAX_RECENT);
    }
}

impl FileAction {
    pub(crate) fn perform(self, editor: &mut Editor, _ctx: &egui::Context) {
        if let Err(error) = self.attempt(editor) {
            editor.outbox.push(Notice::error(error));
        }
    }

    fn attempt(self, editor: &mut Editor) -> Result<(), FileError> {
        match self {
            Self::Open(path) if has_extension(&path, "pws") => {
                open_tab(editor, open_strategy(&path)?, Origin::file(&path));
                editor.files.remember(&path);
            }
            Self::Open(path) | Self::OpenProblem(path) => {
                if editor.tab().is_none() {
                    Self::OpenBundled(STRATEGIES[0]).attempt(editor)?;
                }
                editor.tab_mut().into_iter().for_each(|tab| {
                    tab.problem = Problem::new(ProblemSource::File(path.clone()), None)
                });
            }
            Self::OpenBundled(bundled) => {
                open_tab(editor, bundled.open()?, Origin::unsaved(bundled.name));
                let (theory, theorem) = bundled.example;
                editor.tab_mut().into_iter().for_each(|tab| {
                    tab.problem = Problem::new(ProblemSource::Bundled(theory), Some(theorem))
                });
            }
            Self::SaveTo(path) => {
                let Some(tab) = editor.tab_mut() else { return Ok(()) };
                save_strategy(&path, tab.document.strategy())?;
                tab.origin = Origin { saved: Some(tab.document.revision()), ..Origin::file(&path) };
                editor.files.remember(&path);
            }
            Self::Close(index) => editor.remove_tab(index),
        }
        Ok(())
    }
}

/// The new tab gets the theorems of the one in front.
fn open_tab(editor: &mut Editor, strategy: Strategy, origin: Origin) {
    let source = editor.tab().map_or(ProblemSource::Bundled(STRATEGIES[0].example.0), |tab| {
        tab.problem.source().clone()
    });
    let mut tab = Tab::new(strategy, origin, Problem::new(source, None));
    tab.origin.saved = Some(tab.document.revision());
    editor.add_tab(tab);
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

fn ask(editor: &mut Editor, purpose: Purpose, ctx: &egui::Context) {
    let origin = editor.tab().map(|tab| &tab.origin);
    let folder = origin.and_then(|origin| {
        Some(std::path::absolute(origin.path.as_ref()?).ok()?.parent()?.to_owned())
    });
    let (title, extensions) = match purpose {
        Purpose::Open => ("Open a file", vec!["pws", "pwt", "smt2", "v"]),
        Purpose::OpenProblem => ("Open theorems", vec!["pwt", "smt2", "v"]),
        Purpose::Save => ("Save the strategy", vec!["pws"]),
    };
    let request = Request {
        title,
        folder: folder.or(std::env::current_dir().ok()).unwrap_or_default(),
        new_name: origin
            .filter(|_| purpose == Purpose::Save)
            .map(|origin| name_of(&Path::new(&origin.title).with_extension("pws"))),
        extensions,
        recent_folders: editor
            .files
            .recent
            .iter()
            .filter_map(|path| Some(path.parent()?.to_owned()))
            .collect(),
    };
    editor.files.chooser = Some((Chooser::new(request, editor.files.provider, ctx), purpose));
}

/// Dialogs, once a frame.
pub(crate) fn show(editor: &mut Editor, ctx: &egui::Context) {
    let Some((mut chooser, purpose)) = editor.files.chooser.take() else { return };
    match chooser.show(ctx, &mut editor.files.provider) {
        None => editor.files.chooser = Some((chooser, purpose)),
        Some(Answer::Cancelled) => {}
        Some(Answer::Chosen { path, .. }) => editor.outbox.push(match purpose {
            Purpose::Open => FileAction::Open(path),
            Purpose::OpenProblem => FileAction::OpenProblem(path),
            Purpose::Save => FileAction::SaveTo(path),
        }),
    }
}
