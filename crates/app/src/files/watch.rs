//! Noticing that a tab's file has changed on disk.

use super::{dialog::Dialog, open, origin::Home, question::Question};
use crate::{Editor, shell::Notice};
use proofwire_formats::read_bytes;
use std::{
    path::{Path, PathBuf},
    sync::mpsc::{self, RecvTimeoutError, Sender},
    time::{Duration, SystemTime},
};

const INTERVAL: Duration = Duration::from_millis(500);

/// What the file system says of a file without reading it.
type Stat = Option<(u64, Option<SystemTime>)>;

/// What a file held at some moment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Snapshot {
    stat: Stat,
    /// `None` if it could not be read.
    pub(super) digest: Option<u64>,
}

#[derive(Default)]
pub(super) struct Watch {
    looked_at: f64,
    /// Tells the thread that wakes an idle window which file to mind.
    waker: Option<Sender<Option<(PathBuf, Stat)>>>,
}

fn stat(path: &Path) -> Stat {
    path.metadata().ok().filter(|it| it.is_file()).map(|it| (it.len(), it.modified().ok()))
}

/// FNV-1a, which unlike the standard hasher is the same in the program that recovers an autosave.
fn digest(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01b3)
    })
}

impl Snapshot {
    pub(super) fn of(path: &Path) -> Self {
        let stat = stat(path);
        Self { stat, digest: stat.and_then(|_| read_bytes(path).ok()).map(|bytes| digest(&bytes)) }
    }

    pub(super) fn of_written(bytes: &[u8]) -> Self {
        Self::with_digest(Some(digest(bytes)))
    }

    /// Its stat matches no file, so the next look reads the contents.
    pub(super) fn with_digest(digest: Option<u64>) -> Self {
        Self { stat: Some((u64::MAX, None)), digest }
    }

    pub(super) fn is_missing(&self) -> bool {
        self.stat.is_none()
    }

    pub(super) fn has_contents_of(&self, other: &Self) -> bool {
        self.digest == other.digest
    }
}

impl Watch {
    pub(super) fn wake_on_change(&mut self, ctx: &egui::Context) {
        let ((sender, receiver), ctx) = (mpsc::channel(), ctx.clone());
        self.waker = Some(sender);
        std::thread::spawn(move || {
            let mut minded: Option<(PathBuf, Stat)> = None;
            loop {
                match receiver.recv_timeout(2 * INTERVAL) {
                    Ok(file) => minded = file,
                    Err(RecvTimeoutError::Timeout) => {
                        if minded.take_if(|(path, seen)| stat(path) != *seen).is_some() {
                            ctx.request_repaint();
                        }
                    }
                    Err(RecvTimeoutError::Disconnected) => return,
                }
            }
        });
    }
}

/// Minds the tab in front. The others are looked at when they come there, or are saved.
pub(super) fn look(editor: &mut Editor, ctx: &egui::Context) {
    let now = ctx.input(|input| input.time);
    let is_free = editor.files.dialogs.is_empty() && !ctx.input(|input| input.pointer.any_down());
    if is_free && now - editor.files.watch.looked_at >= INTERVAL.as_secs_f64() {
        editor.files.watch.looked_at = now;
        compare(editor);
    }
    if let Some(waker) = &editor.files.watch.waker {
        let minded = editor.tab().filter(|_| is_free).and_then(|tab| match &tab.origin.home {
            Home::File { path, noticed, .. } => Some((path.clone(), noticed.stat)),
            Home::Nowhere | Home::Imported(_) => None,
        });
        waker.send(minded).ok();
    }
}

fn compare(editor: &mut Editor) {
    let Some(tab) = editor.tab_mut() else { return };
    let (id, is_dirty) = (tab.origin.id, tab.origin.is_dirty(&tab.document));
    let Home::File { path, known, noticed } = &mut tab.origin.home else { return };
    if stat(path) == noticed.stat {
        return;
    }
    let before = std::mem::replace(noticed, Snapshot::of(path));
    if noticed.has_contents_of(&before) || noticed.has_contents_of(known) {
        return;
    }
    if noticed.is_missing() {
        let text = format!("{} is no longer on disk. Save writes it again.", path.display());
        tab.origin.saved = None;
        editor.outbox.push(Notice::error(text));
    } else if is_dirty {
        editor.files.dialogs.push_back(Dialog::Question(Question::Changed(id)));
    } else {
        // Should the new contents not open, the tab has the only good copy.
        tab.origin.saved = None;
        open::reload(editor);
    }
}
