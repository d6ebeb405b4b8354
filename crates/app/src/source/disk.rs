//! A text's file: reading it, and writing no byte of it that was not edited.

use super::text::{Text, shared_ends};
use proofwire_formats::{FileError, Original, Splice};
use proofwire_runner::Stamps;
use std::path::Path;

/// Larger files can still be proved, but are not shown.
const MAX_BYTES: u64 = 32 << 20;

/// What a file held when it was last read or written here.
pub(super) struct Known {
    original: Original,
    pub(super) text: String,
}

pub(super) fn stamp(path: &Path) -> Stamps {
    Stamps::of([path.to_owned()])
}

impl Known {
    pub(super) fn read(path: &Path) -> Result<Self, FileError> {
        if path.metadata().is_ok_and(|it| it.len() > MAX_BYTES) {
            let limit = MAX_BYTES >> 20;
            return Err(FileError::new(path, format!("the pane shows files of up to {limit} MiB")));
        }
        let original = Original::read(path)?;
        Ok(Self { text: original.text()?, original })
    }

    /// Fails if the file no longer holds this.
    pub(super) fn overwrite_with(&self, text: &Text) -> Result<(), FileError> {
        self.original.save(&splices(&self.text, text))
    }
}

/// What turns `old` into `new`, around each line that is still as it was saved.
fn splices(old: &str, new: &Text) -> Vec<Splice> {
    let breaks = old.match_indices('\n').map(|(at, _)| at + 1);
    let starts: Vec<_> = [0].into_iter().chain(breaks).collect();
    let (mut splices, mut done, mut pending) = (Vec::new(), 0, String::new());
    let mut replace = |from: usize, to: usize, pending: &str| {
        let (head, tail) = shared_ends(&old[from..to], pending);
        let text = pending[head..pending.len() - tail].to_owned();
        if old[from..to] != *pending {
            splices.push(Splice { range: from + head..to - tail, text });
        }
    };
    for line in new.lines() {
        let whole = format!("{}\n", line.text);
        let start = line.tags.saved_as.and_then(|it| starts.get(it).copied());
        let is_last = std::ptr::eq(line, &new.lines()[new.lines().len() - 1]);
        match start.filter(|it| !is_last && *it >= done && old[*it..].starts_with(&whole)) {
            Some(start) => {
                replace(done, start, &std::mem::take(&mut pending));
                done = start + whole.len();
            }
            None => pending += if is_last { &line.text } else { &whole },
        }
    }
    replace(done, old.len(), &pending);
    splices
}
