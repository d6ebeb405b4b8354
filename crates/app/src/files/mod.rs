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

pub(crate) use save::guard_quit;

use crate::{
    context::WindowContext,
    document::Revision,
    messages::{FileAction, Notice, TabId},
};
use chooser::Provider;
use dialog::Dialog;
use origin::Origin;
use std::{
    collections::{BTreeMap, VecDeque},
    path::{Path, PathBuf},
};

const MAX_RECENT: usize = 10;

/// Starts out touching nothing of the user's: see [`Files::join_desktop`].
pub(crate) struct Files {
    /// In the order of the tabs.
    origins: BTreeMap<TabId, Origin>,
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
            origins: BTreeMap::new(),
            provider: Provider::Own,
            dialogs: VecDeque::new(),
            autosave: None,
            watch: watch::Watch::default(),
            exports: export::Exports::default(),
            window_title: String::new(),
        }
    }

    /// Only the real window calls this, so no test meets the desktop's dialog .
    pub(crate) fn join_desktop(&mut self, ctx: &egui::Context) {
        self.provider = Provider::Desktop;
        self.watch.wake_on_change(ctx);
    }

    pub(crate) fn autosave_in(&mut self, folder: &Path, ctx: &egui::Context) {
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

    fn front(&self, cx: &WindowContext) -> Option<&Origin> {
        self.origins.get(&cx.front?.0)
    }

    /// A tab's title, and whether it has unsaved work.
    pub(crate) fn standing(&self, id: TabId, cx: &WindowContext) -> Option<(&str, bool)> {
        self.origins.get(&id).map(|origin| (origin.title(), origin.is_dirty(cx)))
    }

    pub(crate) fn mark_saved(&mut self, id: TabId, revision: Revision) {
        if let Some(origin) = self.origins.get_mut(&id) {
            origin.saved = Some(revision);
        }
    }

    pub(crate) fn perform(&mut self, action: FileAction, cx: &WindowContext) {
        let outcome = match action {
            FileAction::Open(path) => open::any(self, &path, cx),
            FileAction::OpenProblem(path) => open::problem(self, &path, cx),
            FileAction::OpenBundled(bundled) => open::bundled(self, bundled, cx),
            FileAction::OpenDrawn(strategy) => return open::drawn(self, *strategy, cx),
            FileAction::ChooseProblem => return cx.send(FileCommand::OpenProblem),
            FileAction::SaveScript { name, text } => {
                return ask::for_path(self, ask::Purpose::Script { name, text }, cx);
            }
            FileAction::ChooseSourcePath(saving) => {
                return ask::for_path(self, ask::Purpose::Source(saving), cx);
            }
            FileAction::Close(id) => return save::close(self, id, save::Then::Close, cx),
        };
        if let Err(error) = outcome {
            cx.send(Notice::error(error));
        }
    }

    /// Dialogs and housekeeping, once a frame.
    pub(crate) fn show(&mut self, cx: &WindowContext) {
        open::take_dropped(cx);
        watch::look(self, cx);
        self.exports.report(cx);
        dialog::show_first(self, cx);
        self.name_the_window(cx);
        if let Some(autosave) = &mut self.autosave {
            autosave.follow(&self.origins, cx);
        }
    }

    fn name_the_window(&mut self, cx: &WindowContext) {
        let title = self.front(cx).map_or("Proofwire".into(), |origin| {
            let mark = if origin.is_dirty(cx) { "• " } else { "" };
            format!("{mark}{} - Proofwire", origin.title())
        });
        if title != self.window_title {
            cx.egui.send_viewport_cmd(egui::ViewportCommand::Title(title.clone()));
            self.window_title = title;
        }
    }
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}
