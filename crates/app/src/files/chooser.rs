//! Asking for a path: with the desktop's dialog where there is one, else with our own.

use crate::style;
use egui::{Id, Key, Modal, ScrollArea, TextEdit};
use std::{
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

/// Without a portal or zenity, rfd answers as it does on Cancel, but sooner than a person could.
const QUICKEST_CANCEL: Duration = Duration::from_millis(400);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Open,
    OpenProblem,
    Save,
}

pub(super) enum Answer {
    Chosen(PathBuf),
    Cancelled,
}

pub(super) struct Chooser {
    pub(super) purpose: Purpose,
    typed: String,
}

impl Purpose {
    fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a strategy",
            Self::OpenProblem => "Open theorems",
            Self::Save => "Save the strategy",
        }
    }

    /// `None` if the desktop has no dialog to show.
    pub(super) fn ask_desktop(self, start: &Path) -> Option<Answer> {
        let (dialog, asked) = (rfd::FileDialog::new().set_title(self.title()), Instant::now());
        let name = start.file_name().unwrap_or_default().to_string_lossy();
        let chosen = if self == Self::Save {
            dialog.set_file_name(name).save_file()
        } else {
            dialog.pick_file()
        };
        chosen
            .map(Answer::Chosen)
            .or((asked.elapsed() > QUICKEST_CANCEL).then_some(Answer::Cancelled))
    }
}

impl Chooser {
    pub(super) fn new(purpose: Purpose, start: &Path) -> Self {
        Self { purpose, typed: start.display().to_string() }
    }

    pub(super) fn show(&mut self, ctx: &egui::Context) -> Option<Answer> {
        let modal = Modal::new(Id::new("chooser")).show(ctx, |ui| {
            ui.set_width(520.0);
            ui.heading(self.purpose.title());
            let label = ui.label("Path");
            ui.add(TextEdit::singleline(&mut self.typed).desired_width(f32::INFINITY))
                .labelled_by(label.id)
                .request_focus();
            let typed = PathBuf::from(&self.typed);
            let folder = if typed.is_dir() { &typed } else { typed.parent().unwrap_or(&typed) };
            let mut entries: Vec<_> = folder
                .read_dir()
                .into_iter()
                .flatten()
                .flatten()
                .map(|entry| entry.path())
                .collect();
            entries.sort();
            ScrollArea::vertical().max_height(280.0).auto_shrink(false).show(ui, |ui| {
                for path in entries {
                    if ui
                        .selectable_label(
                            path == typed,
                            path.file_name().unwrap_or_default().to_string_lossy(),
                        )
                        .clicked()
                    {
                        self.typed = path.display().to_string();
                    }
                }
            });
            let is_confirmed = ui.add(style::primary(ui, "Choose")).clicked()
                || ui.input(|input| input.key_pressed(Key::Enter));
            (is_confirmed && !typed.is_dir()).then_some(Answer::Chosen(typed))
        });
        let is_dismissed = modal.should_close();
        modal.inner.or(is_dismissed.then_some(Answer::Cancelled))
    }
}
