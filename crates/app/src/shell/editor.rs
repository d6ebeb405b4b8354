//! The editor's state, and its frame.

use super::{Layout, dialogs::Dialog, notices::Notices, tab::Shared, tabs::Tabs};
use crate::{
    context::Outbox,
    editing::Sidebar,
    files::{self, Files},
    messages::{FileAction, ViewCommand},
    preferences::Preferences,
    source::Sources,
    ui::style,
};
use proofwire_formats::bundled::STRATEGIES;
use std::path::PathBuf;

const LAYOUT_KEY: &str = "layout";

pub struct Editor {
    pub(super) tabs: Tabs,
    pub(super) files: Files,
    pub(super) sources: Sources,
    pub(super) shared: Shared,
    pub(super) layout: Layout,
    pub(super) sidebar: Sidebar,
    pub(super) dialog: Option<Dialog>,
    pub(super) notices: Notices,
}

impl Editor {
    /// Opens `paths`, or else the first bundled strategy with its example theorem. Who has
    /// recent files sees the start page first.
    pub fn new(context: &eframe::CreationContext, paths: Vec<PathBuf>) -> Self {
        style::install(&context.egui_ctx);
        keep_frame_memory();
        let (storage, egui) = (context.storage, context.egui_ctx.clone());
        let preferences = storage.map(Preferences::load).unwrap_or_default();
        let mut editor = Self {
            tabs: Tabs::default(),
            files: Files::new(context),
            sources: Sources::default(),
            shared: Shared { egui, preferences, outbox: Outbox::default() },
            layout: storage.and_then(|it| eframe::get_value(it, LAYOUT_KEY)).unwrap_or_default(),
            sidebar: Sidebar::default(),
            dialog: None,
            notices: Notices::default(),
        };
        if paths.is_empty() {
            editor.shared.outbox.send(FileAction::OpenBundled(STRATEGIES[0]));
            if !editor.files.recent().is_empty() {
                editor.shared.outbox.send(ViewCommand::StartPage);
            }
        }
        for path in paths {
            editor.shared.outbox.send(FileAction::Open(path));
        }
        editor.apply_actions();
        editor
    }
}

impl eframe::App for Editor {
    fn logic(&mut self, _ctx: &egui::Context, _frame: &mut eframe::Frame) {
        let cx = self.tabs.context(&self.shared);
        if !self.sources.guard_quit(&cx) {
            files::guard_quit(&mut self.files, &cx);
        }
        self.apply_actions();
    }

    fn ui(&mut self, ui: &mut egui::Ui, _frame: &mut eframe::Frame) {
        self.sources.update(&self.tabs.context(&self.shared));
        self.apply_actions();
        if let Some(tab) = self.tabs.front_mut() {
            for feature in tab.features.all_mut() {
                feature.update(&tab.state.context(&self.shared));
            }
        }
        self.apply_actions();
        super::show(self, ui);
        self.files.show(&self.tabs.context(&self.shared));
        self.sources.show_question(&self.tabs.context(&self.shared));
        self.apply_actions();
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        self.files.store(storage);
        self.shared.preferences.store(storage);
        eframe::set_value(storage, LAYOUT_KEY, &self.layout);
    }
}

/// A frame of a large drawing allocates megabytes, which glibc would hand back to the system and
/// fault in again on every frame. Freeing one large block raises the thresholds at which it does
/// that (see `M_MMAP_THRESHOLD` in mallopt(3)). The block is never touched, so it costs nothing.
fn keep_frame_memory() {
    std::hint::black_box(Vec::<u8>::with_capacity(30 << 20));
}
