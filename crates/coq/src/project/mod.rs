//! The project that a `.v` file belongs to: where its libraries are, and which options it needs.

mod dune;
mod project_file;

use proofwire_formats::FileError;
use std::{
    ffi::OsString,
    path::{Path, PathBuf},
};

/// Options that stop Coq's IDE server or change how it is driven, and how many arguments each has.
/// None changes what a file means.
const FOR_THE_COMPILER: [(&str, usize); 19] = [
    ("-noglob", 0),
    ("-no-glob", 0),
    ("-dump-glob", 1),
    ("-o", 1),
    ("-output-context", 0),
    ("-output-directory", 1),
    ("-verbose", 0),
    ("-vos", 0),
    ("-vok", 0),
    ("-vio", 0),
    ("-quick", 0),
    ("-opt", 0),
    ("-byte", 0),
    ("-beautify", 0),
    ("-time", 0),
    ("-time-file", 1),
    ("-profile", 1),
    ("-color", 1),
    ("-async-proofs", 1),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Project {
    pub(crate) build: Build,
    /// Where Coq is run.
    pub(crate) folder: PathBuf,
    /// The path from which Coq works out the file's logical name.
    pub(crate) top_file: PathBuf,
    pub(crate) options: Vec<OsString>,
    /// The files that all this was read from.
    pub(crate) files: Vec<PathBuf>,
}

/// How the libraries that a file requires get compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Build {
    Unknown,
    ProjectFile,
    Dune,
}

impl Project {
    /// What is known of a file that is in no project.
    pub(crate) fn alone(file: &Path) -> Self {
        Self {
            build: Build::Unknown,
            folder: file.parent().unwrap_or(file).to_owned(),
            top_file: file.to_owned(),
            options: Vec::new(),
            files: Vec::new(),
        }
    }

    pub(crate) fn of(file: &Path) -> Result<Self, FileError> {
        let file = file.canonicalize().unwrap_or_else(|_| file.to_owned());
        let mut project = Self::alone(&file);
        let listed = project_file::nearest(&file);
        // A project file beside dune's is often for editors, and may point only at the sources.
        let theory = dune::Theory::of(&file).filter(|theory| listed.is_none() || theory.is_built());
        if let Some(theory) = theory {
            theory.configure(&file, &mut project);
        }
        if let Some(path) = listed {
            project_file::configure(&path, &mut project)?;
        }
        project.options = without_compiler_options(project.options);
        Ok(project)
    }
}

/// The files that say how a `.v` file is to be read.
pub fn project_files(file: &Path) -> Vec<PathBuf> {
    match Project::of(file) {
        Ok(project) => project.files,
        Err(_) => {
            file.canonicalize().ok().and_then(|it| project_file::nearest(&it)).into_iter().collect()
        }
    }
}

fn without_compiler_options(options: Vec<OsString>) -> Vec<OsString> {
    let (mut kept, mut options) = (Vec::new(), options.into_iter());
    while let Some(option) = options.next() {
        match FOR_THE_COMPILER.iter().find(|(name, _)| option == *name) {
            Some((_, arguments)) => {
                for _ in 0..*arguments {
                    options.next();
                }
            }
            None => kept.push(option),
        }
    }
    kept
}
