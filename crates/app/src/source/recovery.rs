//! Keeping a copy of unsaved text, off the window's thread, and offering what a crash has left.
//!
//! Each running editor has one file of copies, and holds a lock on a file beside it. The lock ends
//! with the process, so copies whose lock is free were left by a crash.

use super::{Sources, buffer::Buffer, saving::Question};
use crate::{
    context::{Scribe, WindowContext},
    theorems::ProblemAction,
};
use proofwire_formats::{FileError, has_extension, save_bytes};
use proofwire_runner::ProblemSource;
use serde::{Deserialize, Serialize};
use std::{
    ffi::OsString,
    fs::{self, File, TryLockError},
    path::{Path, PathBuf},
    sync::{Arc, mpsc::Receiver},
};

#[derive(Serialize, Deserialize)]
struct Kept {
    path: OsString,
    has_file: bool,
    /// The contents that the edits began from.
    base: Arc<str>,
    text: Arc<str>,
}

/// The file of an editor's copies, with its lock held.
struct Store {
    path: PathBuf,
    _lock: File,
}

#[derive(Default)]
pub(super) struct Leftovers {
    texts: Vec<Kept>,
    stores: Vec<Store>,
}

/// All that is unsaved now, and other editors' stores that can go once that is written.
type Order = (Vec<Kept>, Vec<Store>);

pub(super) struct Autosave {
    copied: Vec<Arc<str>>,
    inherited: Vec<Store>,
    scribe: Scribe<Order>,
}

impl Store {
    fn claim(folder: &Path) -> std::io::Result<Self> {
        fs::create_dir_all(folder)?;
        let (lock, path) = tempfile::Builder::new()
            .prefix("editor-")
            .suffix(".lock")
            .tempfile_in(folder)?
            .keep()?;
        // Where the file system has no locks, a copy that is offered too early beats none.
        lock.lock().ok();
        // The copies keep the permissions of the lock, which only the user can read.
        let path = path.with_extension("json");
        File::create(&path)?.set_permissions(lock.metadata()?.permissions()).ok();
        Ok(Self { path, _lock: lock })
    }

    /// What cannot be removed is merely offered again.
    fn remove(self) {
        fs::remove_file(&self.path)
            .and_then(|()| fs::remove_file(self.path.with_extension("lock")))
            .ok();
    }
}

impl Leftovers {
    fn find(folder: &Path) -> Self {
        let mut found = Self::default();
        let paths = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        for path in paths.filter(|it| has_extension(it, "json")) {
            if let Ok(lock) = File::options().write(true).open(path.with_extension("lock"))
                && !matches!(lock.try_lock(), Err(TryLockError::WouldBlock))
                && let Ok(bytes) = fs::read(&path)
                && let Ok(texts) = serde_json::from_slice::<Vec<Kept>>(&bytes)
            {
                found.texts.extend(texts);
                found.stores.push(Store { path, _lock: lock });
            }
        }
        found
    }

    pub(super) fn names(&self) -> String {
        let name =
            |it: &Kept| Path::new(&it.path).file_name().unwrap_or_default().display().to_string();
        self.texts.iter().map(name).collect::<Vec<_>>().join(", ")
    }

    pub(super) fn discard(self) {
        for store in self.stores {
            store.remove();
        }
    }
}

impl Sources {
    pub(crate) fn autosave_in(&mut self, recovery: &Path, egui: &egui::Context) {
        let folder = recovery.join("sources");
        let leftovers = Leftovers::find(&folder);
        if !leftovers.texts.is_empty() {
            self.questions.push_back(Question::Recover(leftovers));
        }
        let scribe = Scribe::start(egui, move |inbox, report| write_copies(&folder, inbox, report));
        self.autosave = Some(Autosave { copied: Vec::new(), inherited: Vec::new(), scribe });
    }

    pub(super) fn recover(&mut self, leftovers: Leftovers, cx: &WindowContext) {
        for Kept { path, has_file, base, text } in leftovers.texts {
            let mut source =
                ProblemSource::Draft { path: path.into(), has_file: false, text: base.clone() };
            let is_edited = |it: &ProblemSource| {
                self.index_of(it).is_some_and(|it| self.buffers[it].is_dirty())
            };
            let file = ProblemSource::File(source.path().to_owned());
            if has_file && !is_edited(&file) {
                source = file;
            } else if is_edited(&source) {
                // Two crashes may each have left a text of the same origin.
                source = source.drafted(format!("{base}\n").into());
            }
            self.buffers.retain(|it| it.is_dirty() || !it.is_of(&source));
            let buffer = self.buffers.push_mut(Buffer::with_text(source.clone(), base.to_string()));
            buffer.text.set_contents(&text);
            buffer.settle(0.0, 0.0);
            cx.send(ProblemAction::open(source, None));
        }
        self.wish = Some(true);
        if let Some(autosave) = &mut self.autosave {
            autosave.inherited = leftovers.stores;
        }
    }
}

impl Autosave {
    pub(super) fn follow(&mut self, buffers: &[Buffer], cx: &WindowContext) {
        let drafts = buffers.iter().filter_map(|it| Some((it, it.draft.text.clone()?)));
        let texts: Vec<_> = drafts.clone().map(|(_, text)| text).collect();
        let is_known = texts.iter().map(Arc::as_ptr).eq(self.copied.iter().map(Arc::as_ptr));
        if !is_known {
            let kept = drafts.map(|(buffer, text)| {
                let (source, base) = (&buffer.source, buffer.base.as_str().into());
                let file = source.file().and_then(|it| std::path::absolute(it).ok());
                let has_file = file.is_some();
                Kept { path: file.unwrap_or(source.path().into()).into(), has_file, base, text }
            });
            self.scribe.order((kept.collect(), std::mem::take(&mut self.inherited)));
            self.copied = texts;
        }
        self.scribe.report_failures(cx);
    }
}

fn write_copies(folder: &Path, inbox: &Receiver<Order>, report: impl Fn(FileError)) {
    let (mut own, mut is_failing) = (None, false);
    for (texts, inherited) in inbox {
        match write(folder, &mut own, &texts) {
            Ok(()) => {
                is_failing = false;
                Leftovers { texts, stores: inherited }.discard();
            }
            // One message for a spell of failures is enough.
            Err(error) if !std::mem::replace(&mut is_failing, true) => report(error),
            Err(_) => {}
        }
    }
}

fn write(folder: &Path, own: &mut Option<Store>, texts: &[Kept]) -> Result<(), FileError> {
    let store = match own.take() {
        Some(store) if texts.is_empty() => {
            store.remove();
            return Ok(());
        }
        Some(store) => own.insert(store),
        None if texts.is_empty() => return Ok(()),
        None => own.insert(Store::claim(folder).map_err(|error| FileError::new(folder, error))?),
    };
    let bytes = serde_json::to_vec(texts).map_err(|error| FileError::new(folder, error))?;
    save_bytes(&store.path, &bytes)
}
