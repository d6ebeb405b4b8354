//! Keeping a copy of unsaved work, off the window's thread.
//!
//! Each running editor has a folder, and holds a lock on a file in it. The lock ends with the
//! process, however that ends, so a folder whose lock is free was left by a crash.

use super::origin::{Home, Origin};
use crate::{
    context::{Scribe, WindowContext},
    document::Revision,
    messages::TabId,
};
use proofwire_core::Strategy;
use proofwire_formats::{FileError, save_bytes, save_strategy};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::{
    collections::BTreeMap,
    fs::{self, File},
    path::{Path, PathBuf},
    sync::{Arc, mpsc::Receiver},
    time::{Duration, Instant},
};

pub(super) const LOCK_FILE: &str = "lock";
/// Edits within this time of one another are written once.
const DELAY: Duration = Duration::from_millis(500);

/// Stored as JSON beside each copy, which is a plain strategy file.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Label {
    pub(super) title: String,
    /// The file that Save would write, and the digest of the contents that the work began from.
    pub(super) file: Option<(PathBuf, Option<u64>)>,
}

enum Order {
    /// `None` removes the tab's copy.
    Copy(TabId, Option<(Arc<Strategy>, Label)>),
    /// The tab was recovered from this copy, which stays until it has one of its own.
    TakeOver(TabId, PathBuf),
}

pub(super) struct Autosave {
    copied: FxHashMap<TabId, Revision>,
    scribe: Scribe<Order>,
}

struct Writer {
    root: PathBuf,
    /// Made when there is first something to keep.
    own: Option<(PathBuf, File)>,
}

impl Label {
    fn of(origin: &Origin) -> Self {
        let file = match &origin.home {
            Home::File { path, known, .. } if path.to_str().is_some() => {
                Some((path.clone(), known.digest))
            }
            _ => None,
        };
        Self { title: origin.title().to_owned(), file }
    }
}

impl Autosave {
    pub(super) fn start(root: &Path, ctx: &egui::Context) -> Self {
        let writer = Writer { root: root.to_owned(), own: None };
        let scribe = Scribe::start(ctx, |inbox, report| writer.run(inbox, report));
        Self { copied: FxHashMap::default(), scribe }
    }

    pub(super) fn take_over(&self, id: TabId, copy: PathBuf) {
        self.scribe.order(Order::TakeOver(id, copy));
    }

    pub(super) fn follow(&mut self, origins: &BTreeMap<TabId, Origin>, cx: &WindowContext) {
        let dirty = |id: &TabId| origins.get(id).filter(|origin| origin.is_dirty(cx));
        for (id, _) in self.copied.extract_if(|id, _| dirty(id).is_none()) {
            self.scribe.order(Order::Copy(id, None));
        }
        for (id, document) in &cx.documents {
            if let Some(origin) = dirty(id)
                && self.copied.insert(*id, document.revision()) != Some(document.revision())
            {
                let copy = (document.strategy().clone(), Label::of(origin));
                self.scribe.order(Order::Copy(*id, Some(copy)));
            }
        }
        self.scribe.report_failures(cx);
    }
}

impl Writer {
    fn run(mut self, inbox: &Receiver<Order>, report: impl Fn(FileError)) {
        let (mut is_failing, mut inherited) = (false, FxHashMap::default());
        while let Ok(first) = inbox.recv() {
            let (due, mut latest) = (Instant::now() + DELAY, FxHashMap::default());
            let more = std::iter::from_fn(|| {
                inbox.recv_timeout(due.checked_duration_since(Instant::now())?).ok()
            });
            for order in [first].into_iter().chain(more) {
                match order {
                    Order::Copy(id, copy) => {
                        latest.insert(id, copy);
                    }
                    Order::TakeOver(id, path) => {
                        inherited.insert(id, path);
                    }
                }
            }
            for (id, copy) in latest {
                let outcome = self.update(id, copy);
                if outcome.is_ok()
                    && let Some(old) = inherited.remove(&id)
                {
                    remove_copy(&old);
                    if let Some(folder) = old.parent() {
                        remove_if_spent(folder);
                    }
                }
                // One message for a spell of failures is enough.
                if !std::mem::replace(&mut is_failing, outcome.is_err()) {
                    outcome.unwrap_or_else(&report);
                }
            }
        }
        if let Some((folder, lock)) = self.own {
            drop(lock);
            remove_if_spent(&folder);
        }
    }

    fn update(&mut self, id: TabId, copy: Option<(Arc<Strategy>, Label)>) -> Result<(), FileError> {
        let Some((strategy, label)) = copy else {
            if let Some((folder, _)) = &self.own {
                remove_copy(&copy_path(folder, id));
            }
            return Ok(());
        };
        let (folder, _) = match &self.own {
            Some(own) if own.0.is_dir() => own,
            _ => self.own.insert(
                claim_folder(&self.root).map_err(|error| FileError::new(&self.root, error))?,
            ),
        };
        let path = copy_path(folder, id);
        let label = serde_json::to_vec(&label).map_err(|error| FileError::new(&path, error))?;
        save_bytes(&path.with_extension("json"), &label)?;
        save_strategy(&path, &strategy)
    }
}

fn claim_folder(root: &Path) -> std::io::Result<(PathBuf, File)> {
    fs::create_dir_all(root)?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    let folder = builder.prefix("editor-").tempdir_in(root)?.keep();
    let lock = File::create(folder.join(LOCK_FILE))?;
    // Where the file system has no locks, a copy that is offered too early beats none.
    lock.lock().ok();
    Ok((folder, lock))
}

fn copy_path(folder: &Path, TabId(number): TabId) -> PathBuf {
    folder.join(format!("{number}.pws"))
}

/// The copies in one editor's folder.
pub(super) fn copies(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let mut paths: Vec<_> =
        paths.filter(|path| proofwire_formats::has_extension(path, "pws")).collect();
    paths.sort();
    paths
}

/// A copy that cannot be removed is merely offered again.
pub(super) fn remove_copy(path: &Path) {
    fs::remove_file(path).and_then(|()| fs::remove_file(path.with_extension("json"))).ok();
}

pub(super) fn remove_if_spent(folder: &Path) {
    if copies(folder).is_empty() {
        fs::remove_dir_all(folder).ok();
    }
}
