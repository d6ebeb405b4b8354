//! Asking for a path: with the desktop's dialog where there is one, else with our own.

mod browser;

use crate::ui::{dialog, style};
use std::{
    path::{Path, PathBuf},
    sync::mpsc::{self, Receiver, TryRecvError},
    time::{Duration, Instant},
};

/// Without a portal or zenity, rfd answers as it does on Cancel, but sooner than a person could.
const QUICKEST_CANCEL: Duration = Duration::from_millis(500);

/// Whose dialog asks for paths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Provider {
    Desktop,
    Own,
}

#[derive(Clone, Debug)]
pub(super) struct Request {
    pub(super) title: &'static str,
    pub(super) folder: PathBuf,
    /// The name to offer for a file that is to be written; `None` asks for one that exists.
    pub(super) new_name: Option<String>,
    /// Those of the files that are listed. The first is added to a new name that has none of them.
    pub(super) extensions: Vec<&'static str>,
    /// Folders worth a shortcut.
    pub(super) recent_folders: Vec<PathBuf>,
}

pub(super) enum Answer {
    Chosen {
        path: PathBuf,
        /// Whether the dialog has already asked about replacing a file of that name.
        may_replace: bool,
    },
    Cancelled,
}

pub(super) struct Chooser {
    request: Request,
    stage: Stage,
}

enum Stage {
    /// The desktop's dialog blocks, so it has a thread of its own. `None` says that there is no dialog.
    Desktop(Receiver<Option<Answer>>),
    Own(Box<egui_file_dialog::FileDialog>),
}

fn is_among(path: &Path, extensions: &[&str]) -> bool {
    extensions.iter().any(|extension| proofwire_formats::has_extension(path, extension))
}

impl Request {
    fn kinds(&self) -> String {
        format!(".{}", self.extensions.join(" ."))
    }

    /// The dialog has asked about replacing what was typed, but not about a name that we complete.
    fn answer(&self, typed: PathBuf) -> Answer {
        match self.extensions.first() {
            Some(usual) if self.new_name.is_some() && !is_among(&typed, &self.extensions) => {
                Answer::Chosen { path: typed.with_added_extension(usual), may_replace: false }
            }
            _ => Answer::Chosen { path: typed, may_replace: true },
        }
    }

    fn ask_desktop(&self) -> Option<Answer> {
        let cases = |it: &&str| [it.to_string(), it.to_uppercase()];
        let extensions: Vec<_> = self.extensions.iter().flat_map(cases).collect();
        let dialog = rfd::FileDialog::new()
            .set_title(self.title)
            .set_directory(&self.folder)
            .add_filter(self.kinds(), &extensions);
        let asked = Instant::now();
        let chosen = match &self.new_name {
            Some(name) => dialog.set_file_name(name).save_file(),
            None => dialog.add_filter("All files", &["*"]).pick_file(),
        };
        let Some(typed) = chosen else {
            return (asked.elapsed() > QUICKEST_CANCEL).then_some(Answer::Cancelled);
        };
        Some(self.answer(typed))
    }
}

impl Chooser {
    pub(super) fn new(request: Request, provider: Provider, ctx: &egui::Context) -> Self {
        if provider == Provider::Own {
            return Self { stage: Stage::Own(browser::open(&request).into()), request };
        }
        let ((sender, receiver), ctx, copy) = (mpsc::channel(), ctx.clone(), request.clone());
        std::thread::spawn(move || {
            // Nobody listens once the user has turned to our own chooser.
            sender.send(copy.ask_desktop()).ok();
            ctx.request_repaint();
        });
        Self { request, stage: Stage::Desktop(receiver) }
    }

    /// `provider` remembers it if the desktop turns out to have no dialog.
    pub(super) fn show(&mut self, ctx: &egui::Context, provider: &mut Provider) -> Option<Answer> {
        let receiver = match &mut self.stage {
            Stage::Own(dialog) => return browser::show(dialog, &self.request, ctx),
            Stage::Desktop(receiver) => receiver,
        };
        let wants_own = match receiver.try_recv() {
            Ok(Some(answer)) => return Some(answer),
            Ok(None) | Err(TryRecvError::Disconnected) => true,
            Err(TryRecvError::Empty) => {
                dialog::modal(ctx, self.request.title, 380.0, |ui| {
                    style::hint(ui, "Choose the file in your desktop's dialog.");
                    dialog::buttons(ui, |ui| ui.button("No dialog? Choose here").clicked())
                })
                .inner
            }
        };
        if wants_own {
            *provider = Provider::Own;
            self.stage = Stage::Own(browser::open(&self.request).into());
            ctx.request_repaint();
        }
        None
    }
}
