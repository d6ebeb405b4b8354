//! The `.pwr` recording: a strategy and runs of it, which replay without the prover.

mod player;
mod prose;
mod read;
mod stored;
mod write;

use crate::{Outcome, Run, Trace, trace::Addition};
use proofwire_core::{Interrupt, Strategy};
use proofwire_formats::{FileError, MAX_FILE_BYTES, read_text, save_bytes};
use std::{path::Path, sync::Arc};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Recording {
    pub strategy: Arc<Strategy>,
    pub runs: Vec<RecordedRun>,
}

/// The run on one theorem.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RecordedRun {
    /// The problem file, as it was named. Nothing reads it on replay.
    pub file: String,
    pub name: String,
    pub trace: Trace,
}

impl Recording {
    /// The newest version. A recording that needs nothing of it is written as version 1.
    pub const FORMAT: u64 = 2;

    /// Each trace must be of this strategy.
    pub fn new(strategy: Arc<Strategy>, runs: Vec<RecordedRun>) -> Self {
        Self { strategy, runs }
    }

    pub fn open(path: &Path) -> Result<Self, FileError> {
        Self::from_text(path, &read_text(path)?)
    }

    /// `path` only names the file in errors. Every number in the result names something that exists.
    pub fn from_text(path: &Path, text: &str) -> Result<Self, FileError> {
        read::recording(path, text)
    }

    /// JSON, with a line for each goal and each step.
    pub fn to_text(&self) -> String {
        write::recording(self)
    }

    pub fn save(&self, path: &Path) -> Result<(), FileError> {
        let text = self.to_text();
        if text.len() as u64 > MAX_FILE_BYTES {
            let limit = MAX_FILE_BYTES >> 20;
            let message = format!("the recording would be larger than the limit of {limit} MiB");
            return Err(FileError::new(path, message));
        }
        save_bytes(path, text.as_bytes())
    }
}

impl RecordedRun {
    pub fn new(file: impl Into<String>, name: impl Into<String>, trace: Trace) -> Self {
        Self { file: file.into(), name: name.into(), trace }
    }
}

/// Runs to the end, keeping steps while they fit in about `room` bytes of a file, and takes what
/// they need from it.
pub fn record(run: &mut dyn Run, room: &mut usize, interrupt: &Interrupt) -> Trace {
    let mut trace = Trace::default();
    while trace.outcome.is_none() {
        if *room == 0 {
            let outcome = Outcome::new(run.finish(interrupt), None);
            trace.outcome = Some(Outcome { is_cut_short: true, ..outcome });
            break;
        }
        let stretch = run.step(interrupt);
        if let Addition::Step(step) = &stretch.addition {
            *room = room.saturating_sub(write::size(&stretch.goals, step));
        }
        trace.push(stretch);
    }
    trace
}
