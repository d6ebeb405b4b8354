//! `prove --proofs`

use super::rows::Row;
use proofwire_core::prose::Prose;
use proofwire_export::ProofFormat;
use proofwire_formats::{FileError, save_bytes};
use std::{path::Path, sync::Arc};

/// Gathers the proofs that go into one file.
pub(super) struct ProofFile<'a> {
    path: &'a Path,
    format: ProofFormat,
    proofs: Vec<Arc<Prose>>,
}

impl<'a> ProofFile<'a> {
    /// Refuses, before any work is done, a path that the proofs should not or cannot go to.
    pub(super) fn new(path: &'a Path) -> Result<Self, FileError> {
        let unknown = || FileError::new(path, "proofs are written as .md, .tex or .txt");
        let format = ProofFormat::of(path).ok_or_else(unknown)?;
        let folder = path.parent().filter(|it| !it.as_os_str().is_empty());
        if folder.is_some_and(|it| !it.is_dir()) || path.is_dir() {
            return Err(FileError::new(path, "proofs need a file in a folder that exists"));
        }
        Ok(Self { path, format, proofs: Vec::new() })
    }

    /// For a theorem that is proved.
    pub(super) fn add(&mut self, row: &Row) {
        match &row.report.prose {
            Some(prose) => self.proofs.push(Arc::clone(prose)),
            None => eprintln!(
                "warning: the proof of {} is left out: its prover writes no prose, or the time ran out",
                row.name
            ),
        }
    }

    pub(super) fn save(self) -> Result<(), FileError> {
        if self.proofs.is_empty() {
            eprintln!("warning: {} is not written: there is no proof for it", self.path.display());
            return Ok(());
        }
        save_bytes(self.path, self.format.write(self.proofs.iter().map(Arc::as_ref)).as_bytes())
    }
}
