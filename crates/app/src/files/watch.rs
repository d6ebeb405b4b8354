//! Noticing that a tab's file has changed on disk.

use super::{Files, dialog::Dialog, open, origin::Home, question::Question};
use crate::{context::WindowContext, messages::Notice};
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
pub(super) fn look(files: &mut Files, cx: &WindowContext) {
    let now = cx.egui.input(|input| input.time);
    let is_free = files.dialogs.is_empty() && !cx.egui.input(|input| input.pointer.any_down());
    if is_free && now - files.watch.looked_at >= INTERVAL.as_secs_f64() {
        files.watch.looked_at = now;
        compare(files, cx);
    }
    if let Some(waker) = &files.watch.waker {
        let minded = files.front(cx).filter(|_| is_free).and_then(|origin| match &origin.home {
            Home::File { path, noticed, .. } => Some((path.clone(), noticed.stat)),
            Home::Nowhere | Home::Imported(_) => None,
        });
        waker.send(minded).ok();
    }
}

fn compare(files: &mut Files, cx: &WindowContext) {
    let Some(origin) = cx.front.and_then(|(id, _)| files.origins.get_mut(&id)) else { return };
    let (id, is_dirty) = (origin.id, origin.is_dirty(cx));
    let Home::File { path, known, noticed } = &mut origin.home else { return };
    if stat(path) == noticed.stat {
        return;
    }
    let before = std::mem::replace(noticed, Snapshot::of(path));
    if noticed.has_contents_of(&before) || noticed.has_contents_of(known) {
        return;
    }
    if noticed.is_missing() {
        let text = format!("{} is no longer on disk. Save writes it again.", path.display());
        origin.saved = None;
        cx.send(Notice::error(text));
    } else if is_dirty {
        files.dialogs.push_back(Dialog::Question(Question::Changed(id)));
    } else {
        // Should the new contents not open, the tab has the only good copy.
        origin.saved = None;
        open::reload(files, id, cx);
    }
}
