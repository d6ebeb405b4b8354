//! `prove --record`

use proofwire_core::Interrupt;
use proofwire_formats::{FileError, FileKind, MAX_FILE_BYTES};
use proofwire_runner::{Run, Trace, record};
use std::{
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

/// One run may take this share of the room that is left, so a runaway leaves some for later ones.
const SHARE: usize = 8;

/// Shares out the room in one recording.
#[derive(Clone)]
pub(super) struct Recorder {
    room: Arc<AtomicUsize>,
}

impl Recorder {
    /// Refuses, before any work is done, a path that the recording should not or cannot go to.
    pub(super) fn new(path: &Path) -> Result<Self, FileError> {
        let folder = path.parent().filter(|it| !it.as_os_str().is_empty());
        if folder.is_some_and(|it| !it.is_dir()) || path.is_dir() {
            return Err(FileError::new(path, "a recording needs a file in a folder that exists"));
        }
        // In `--record a.smt2 b.smt2` the name was forgotten, and a problem would be lost.
        let is_filled = path.metadata().is_ok_and(|it| it.len() > 0);
        if is_filled && FileKind::of(path) != FileKind::Recording {
            return Err(FileError::new(path, "this is no recording, so it is not overwritten"));
        }
        Ok(Self { room: Arc::new(AtomicUsize::new(MAX_FILE_BYTES as usize / 2)) })
    }

    pub(super) fn record(&self, run: &mut dyn Run, interrupt: &Interrupt) -> Trace {
        let left = self.room.fetch_update(Relaxed, Relaxed, |it| Some(it - it / SHARE));
        let mut room = left.unwrap_or(0) / SHARE;
        let trace = record(run, &mut room, interrupt);
        self.room.fetch_add(room, Relaxed);
        trace
    }
}
