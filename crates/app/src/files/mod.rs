//! Opening, saving and exporting, with no work lost on the way.

mod ask;
mod autosave;
mod chooser;
mod commands;
mod dialog;
mod export;
mod mapping;
mod open;
mod origin;
mod question;
mod recovery;
mod save;
mod watch;

pub(crate) use commands::FileCommand;
pub(crate) use origin::Origin;
pub(crate) use save::guard_quit;

use crate::{Editor, shell::Notice, tab::Tab};
use chooser::Provider;
use dialog::Dialog;
use origin::TabId;
use proofwire_formats::bundled::BundledStrategy;
use std::{
    collections::VecDeque,
    path::{Path, PathBuf},
};

const MAX_RECENT: usize = 10;

#[derive(Clone, Debug)]
pub(crate) enum FileAction {
    /// Whatever kind of file it is.
    Open(PathBuf),
    OpenProblem(PathBuf),
    OpenBundled(BundledStrategy),
    /// Asks where to, offering this name.
    SaveScript {
        name: String,
        text: String,
    },
    /// The tab of this index. Unsaved work is asked about.
    Close(usize),
}

/// Starts out touching nothing of the user's: see [`Files::join_desktop`].
pub(crate) struct Files {
    recent: Vec<PathBuf>,
    provider: Provider,
    /// The first one shows.
    dialogs: VecDeque<Dialog>,
    autosave: Option<autosave::Autosave>,
    watch: watch::Watch,
    exports: export::Exports,
    window_title: String,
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
            dialogs: VecDeque::new(),
            autosave: None,
            watch: watch::Watch::default(),
            exports: export::Exports::default(),
            window_title: String::new(),
        }
    }

    /// Only the real window calls this, so no test meets the desktop's dialog or the user's autosaves.
    pub(crate) fn join_desktop(&mut self, ctx: &egui::Context) {
        self.provider = Provider::Desktop;
        self.watch.wake_on_change(ctx);
        if let Some(folder) = eframe::storage_dir(crate::launch::APP_ID) {
            self.autosave_in(&folder.join("recovery"), ctx);
        }
    }

    fn autosave_in(&mut self, folder: &Path, ctx: &egui::Context) {
        self.dialogs.extend(recovery::Offer::find(folder).map(Dialog::Recovery));
        self.autosave = Some(autosave::Autosave::start(folder, ctx));
    }

    pub(crate) fn store(&self, storage: &mut dyn eframe::Storage) {
        let storable: Vec<_> = self.recent.iter().filter(|path| path.to_str().is_some()).collect();
        eframe::set_value(storage, Self::KEY, &storable);
    }

    /// Newest first.
    pub(crate) fn recent(&self) -> &[PathBuf] {
        &self.recent
    }

    fn remember(&mut self, path: &Path) {
        let path = absolute(path);
        self.recent.retain(|other| *other != path);
        self.recent.insert(0, path);
        self.recent.truncate(MAX_RECENT);
    }
}

impl Editor {
    /// Keeps unsaved work in `folder`, and offers what an earlier crash has left there.
    pub fn autosave_in(&mut self, folder: &Path, ctx: &egui::Context) {
        self.files.autosave_in(folder, ctx);
    }

    fn index_of(&self, id: TabId) -> Option<usize> {
        self.tabs.iter().position(|tab| tab.origin.id == id)
    }

    /// Brings a tab to the front.
    fn raise(&mut self, id: TabId) -> Option<&mut Tab> {
        self.active = Some(self.index_of(id)?);
        self.tab_mut()
    }
}

impl FileAction {
    pub(crate) fn perform(self, editor: &mut Editor, ctx: &egui::Context) {
        let outcome = match self {
            Self::Open(path) => open::any(editor, &path),
            Self::OpenProblem(path) => open::problem(editor, &path),
            Self::OpenBundled(bundled) => open::bundled(editor, bundled),
            Self::SaveScript { name, text } => {
                return ask::for_path(editor, ask::Purpose::Script { name, text }, ctx);
            }
            Self::Close(index) => return save::close(editor, index, save::Then::Close, ctx),
        };
        if let Err(error) = outcome {
            editor.outbox.push(Notice::error(error));
        }
    }
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

fn name_the_window(editor: &mut Editor, ctx: &egui::Context) {
    let title = editor.tab().map_or("Proofwire".into(), |tab| {
        let mark = if tab.origin.is_dirty(&tab.document) { "• " } else { "" };
        format!("{mark}{} - Proofwire", tab.origin.title())
    });
    if title != editor.files.window_title {
        ctx.send_viewport_cmd(egui::ViewportCommand::Title(title.clone()));
        editor.files.window_title = title;
    }
}

/// Dialogs and housekeeping, once a frame.
pub(crate) fn show(editor: &mut Editor, ctx: &egui::Context) {
    open::take_dropped(editor, ctx);
    watch::look(editor, ctx);
    editor.files.exports.report(&mut editor.outbox);
    dialog::show_first(editor, ctx);
    name_the_window(editor, ctx);
    if let Some(autosave) = &mut editor.files.autosave {
        autosave.follow(&editor.tabs, &mut editor.outbox);
    }
}
