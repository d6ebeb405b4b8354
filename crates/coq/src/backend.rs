//! Coq as part of the program.

use crate::{CoqProver, Standby, project_files, to_ltac};
use proofwire_backend::{
    Backend, Description, FileError, Language, ProblemSource, Setting, bundled::COQ_AUTO,
};
use proofwire_core::Interrupt;
use std::path::{Path, PathBuf};

impl Backend for CoqProver {
    const DESCRIPTION: Description = Description {
        extensions: &["v"],
        setting: Some(Setting {
            placeholder: "FOLDER",
            label: "Coq's folder",
            help: "The folder that has coqc. Leave it empty to search PATH.",
            is_required: false,
        }),
        auto: COQ_AUTO,
        example: Some(COQ_AUTO.example),
        typed_theorem: Some("forall n, n + 0 = n"),
        language: Some(Language {
            name: "Ltac",
            extension: "v",
            purpose: "A tactic for Coq that needs nothing of Proofwire.",
            can_be_drawn: true,
            compile: |strategy, _| {
                let exported = to_ltac(strategy);
                (exported.text, exported.remarks)
            },
        }),
        standby: Some(|| Box::new(Standby::begin())),
        reads_drafts: true,
        ..Description::new("coq", "Coq")
    };

    fn load(
        source: &ProblemSource,
        folder: Option<&str>,
        interrupt: &Interrupt,
    ) -> Result<Self, FileError> {
        let folder = folder.map(Path::new);
        match source {
            ProblemSource::File(path) => Self::open(path, folder, interrupt),
            _ => Self::new(source.path(), source.file(), source.text()?, None, folder, interrupt),
        }
    }

    fn reuse_steps(&mut self, limits: u64) {
        self.reuse_under(limits);
    }

    fn project_files(problem: &Path) -> Vec<PathBuf> {
        project_files(problem)
    }
}
