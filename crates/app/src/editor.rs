//! The editor's state, and the one place where actions take effect.

use crate::{
    action::{Action, Outbox},
    debug::RunPreferences,
    files::{FileAction, Files},
    problem,
    shell::{self, Notice, Shell},
    style,
    tab::Tab,
};
use proofwire_formats::bundled::STRATEGIES;
use std::path::PathBuf;

pub struct Editor {
    pub(crate) tabs: Vec<Tab>,
    /// `None` shows the start page.
    pub(crate) active: Option<usize>,
    pub(crate) files: Files,
    pub(crate) shell: Shell,
    pub(crate) run_preferences: RunPreferences,
    /// As of the last frame, to be stored.
    provers: proofwire_runner::ProverPreferences,
    pub(crate) outbox: Outbox,
}

impl Editor {
    /// Opens `paths`, or else the first bundled strategy with its example theorem.
    pub fn new(context: &eframe::CreationContext, paths: Vec<PathBuf>) -> Self {
        style::install(&context.egui_ctx);
        keep_frame_memory();
        problem::load_provers(context.storage, &context.egui_ctx);
        let mut editor = Self {
            tabs: Vec::new(),
            active: None,
            files: Files::new(context),
            shell: Shell::new(context.storage),
            run_preferences: RunPreferences::load(context.storage),
            provers: problem::prover_preferences(&context.egui_ctx),
            outbox: Outbox::default(),
        };
        if paths.is_empty() {
            editor.outbox.push(FileAction::OpenBundled(STRATEGIES[0]));
        }
        paths.into_iter().for_each(|path| editor.outbox.push(FileAction::Open(path)));
        editor.apply_actions(&context.egui_ctx);
        editor
    }

    pub(crate) fn tab(&self) -> Option<&Tab> {
        self.tabs.get(self.active?)
    }

    pub(crate) fn tab_mut(&mut self) -> Option<&mut Tab> {
        self.tabs.get_mut(self.active?)
    }

    pub(crate) fn tab_and_outbox(&mut self) -> Option<(&mut Tab, &mut Outbox)> {
        Some((self.tabs.get_mut(self.active?)?, &mut self.outbox))
    }

    pub(crate) fn add_tab(&mut self, tab: Tab) {
        self.active = Some(self.tabs.len());
        self.tabs.push(tab);
    }

    /// Asks nothing: [`FileAction::Close`] does.
    pub(crate) fn remove_tab(&mut self, index: usize) {
        self.tabs.remove(index);
        let shifted = self.active.map(|active| active - usize::from(active > index));
        self.active =
            shifted.zip(self.tabs.len().checked_sub(1)).map(|(active, last)| active.min(last));
    }

    fn apply_actions(&mut self, ctx: &egui::Context) {
        while let Some(action) = self.outbox.pop() {
            ctx.request_repaint();
            match action {
                Action::Edit(edit) => match self.tab_mut().map(|tab| tab.edit(edit)) {
                    Some(Ok(remarks)) => {
                        remarks.into_iter().for_each(|text| self.shell.notify(Notice::info(text)))
                    }
                    Some(Err(refusal)) => self.shell.notify(Notice::error(refusal)),
                    None => {}
                },
                Action::View(action) => {
                    if let Some(tab) = self.tab_mut() {
                        tab.view.perform(action, &tab.document);
                    }
                }
                Action::Command(command) if command.is_enabled(self) => command.perform(self, ctx),
                Action::Command(_) => {}
                Action::File(action) => action.perform(self, ctx),
                Action::Notice(notice) => self.shell.notify(notice),
            }
        }
    }
}

impl eframe::App for Editor {
    fn logic(&mut self, ctx: &egui::Context, _frame: &mut eframe::Frame) {
        crate::files::guard_quit(self, ctx);
    }

    fn ui(&mut self, ui: &mut egui::Ui, _frame: &mut eframe::Frame) {
        let ctx = ui.ctx().clone();
        if let Some(tab) = self.active.and_then(|index| self.tabs.get_mut(index)) {
            tab.update(&ctx, &self.run_preferences, &mut self.outbox);
        }
        shell::show(self, ui);
        crate::files::show(self, &ctx);
        self.apply_actions(&ctx);
        self.provers = problem::prover_preferences(&ctx);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        self.files.store(storage);
        self.shell.store(storage);
        self.run_preferences.store(storage);
        problem::store_provers(&self.provers, storage);
    }
}

/// A frame of a large drawing allocates megabytes, which glibc would hand back to the system and
/// fault in again on every frame. Freeing one large block raises the thresholds at which it does
/// that (see `M_MMAP_THRESHOLD` in mallopt(3)). The block is never touched, so it costs nothing.
fn keep_frame_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(30 << 20)));
}
