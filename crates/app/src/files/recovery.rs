//! Offering the work that a crash has left.

use super::{
    Files, Origin,
    autosave::{self, LOCK_FILE, Label},
    dialog::Flow,
    open,
    origin::Home,
    save::{self, Then},
    watch::Snapshot,
};
use crate::{
    context::WindowContext,
    messages::Notice,
    ui::{dialog, style},
};
use proofwire_formats::{FileError, open_strategy};
use std::{
    fs::{self, File, TryLockError},
    path::{Path, PathBuf},
    time::Duration,
};

pub(super) struct Offer {
    leftovers: Vec<Leftover>,
    /// Locked, so that a second editor does not offer the same work.
    folders: Vec<(PathBuf, File)>,
}

struct Leftover {
    copy: PathBuf,
    label: Label,
    age: Duration,
}

impl Leftover {
    fn read(copy: PathBuf) -> Self {
        let label = fs::read(copy.with_extension("json"))
            .ok()
            .and_then(|bytes| serde_json::from_slice(&bytes).ok());
        let age =
            copy.metadata().and_then(|it| it.modified()).ok().and_then(|time| time.elapsed().ok());
        Self {
            label: label.unwrap_or(Label { title: "recovered".into(), file: None }),
            age: age.unwrap_or_default(),
            copy,
        }
    }

    fn age_text(&self) -> String {
        let (count, unit) = match self.age.as_secs() / 60 {
            0 => return "just now".into(),
            minutes @ 1..60 => (minutes, "minute"),
            minutes @ 60..1440 => (minutes / 60, "hour"),
            minutes => (minutes / 1440, "day"),
        };
        format!("{count} {unit}{} ago", if count == 1 { "" } else { "s" })
    }

    fn recover(&self, files: &mut Files, cx: &WindowContext) -> Result<(), FileError> {
        let strategy = open_strategy(&self.copy)?;
        let mut origin = match &self.label.file {
            Some((path, digest)) => {
                let is_stale =
                    |it: &&Origin| it.saves_to(path) && it.saved.is_some() && !it.is_dirty(cx);
                if let Some(stale) = files.origins.values().rfind(is_stale) {
                    save::leave(files, stale.id, Then::Close, cx);
                }
                Origin::file(path, Snapshot::with_digest(*digest))
            }
            None => Origin::new(&self.label.title, Home::Nowhere),
        };
        origin.saved = None;
        if let Some(autosave) = &mut files.autosave {
            autosave.take_over(origin.id, self.copy.clone());
        }
        open::add_tab(files, strategy, origin, cx);
        Ok(())
    }
}

impl Offer {
    pub(super) fn find(root: &Path) -> Option<Self> {
        let mut offer = Self { leftovers: Vec::new(), folders: Vec::new() };
        for folder in root.read_dir().ok()?.flatten().map(|entry| entry.path()) {
            let Ok(lock) = File::options().write(true).open(folder.join(LOCK_FILE)) else {
                continue;
            };
            if !matches!(lock.try_lock(), Err(TryLockError::WouldBlock)) {
                offer.leftovers.extend(autosave::copies(&folder).into_iter().map(Leftover::read));
                offer.folders.push((folder, lock));
            }
        }
        offer.leftovers.sort_by_key(|leftover| std::cmp::Reverse(leftover.age));
        (!offer.leftovers.is_empty()).then_some(offer)
    }

    pub(super) fn show(&self, files: &mut Files, cx: &WindowContext) -> Flow {
        let modal = dialog::modal(cx.egui, "Recover unsaved work?", 460.0, |ui| {
            ui.label("Proofwire ended before these were saved.");
            ui.add_space(4.0);
            egui::ScrollArea::vertical().max_height(220.0).show(ui, |ui| {
                for leftover in &self.leftovers {
                    ui.horizontal(|ui| {
                        ui.label(style::bold(&leftover.label.title));
                        ui.weak(leftover.age_text());
                    });
                    style::hint(
                        ui,
                        leftover
                            .label
                            .file
                            .as_ref()
                            .map_or("Never saved".into(), |(path, _)| path.display().to_string()),
                    );
                }
            });
            dialog::buttons(ui, |ui| {
                [
                    ui.add(style::primary(ui, "Recover")),
                    ui.button("Discard"),
                    ui.button("Ask next time"),
                ]
                .map(|button| button.clicked())
            })
        });
        let [recovers, discards, waits] = modal.inner;
        for leftover in &self.leftovers {
            if discards {
                autosave::remove_copy(&leftover.copy);
            } else if recovers && let Err(error) = leftover.recover(files, cx) {
                cx.send(Notice::error(error));
            }
        }
        if recovers || discards || waits || modal.should_close() {
            Flow::Done
        } else {
            Flow::Waiting
        }
    }
}

impl Drop for Offer {
    fn drop(&mut self) {
        for (folder, lock) in self.folders.drain(..) {
            drop(lock);
            autosave::remove_if_spent(&folder);
        }
    }
}
