//! Choosing a prover and loading a problem into it.

use crate::Session;
use proofwire_bridge::JsonProver;
use proofwire_coq::{CoqProver, project_file};
use proofwire_core::{Interrupt, did_you_mean};
use proofwire_formats::{
    FileError,
    bundled::{BundledTheory, COQ_AUTO},
    has_extension, read_text,
};
use proofwire_logic::{Builtin, Theory};
use std::{
    path::{Path, PathBuf},
    str::FromStr,
};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProverChoice {
    Builtin,
    /// Coq's folder or program, where it is not to be looked for on `PATH`.
    Coq(Option<PathBuf>),
    /// A command line, not yet split.
    Command(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProblemSource {
    /// No theorems: only the prover's tactics and atoms are wanted.
    Nothing,
    File(PathBuf),
    Bundled(BundledTheory),
}

impl FromStr for ProverChoice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.split_once(':').map_or((text, None), |(kind, rest)| (kind, Some(rest))) {
            ("builtin", None) => Ok(Self::Builtin),
            ("coq", place) => Ok(Self::Coq(place.map(PathBuf::from))),
            ("cmd", Some(command)) => Ok(Self::Command(command.to_owned())),
            _ => Err(format!(
                "a prover is `builtin`, `coq`, `coq:FOLDER` or `cmd:COMMAND`{}",
                did_you_mean(text, ["builtin", "coq"])
            )),
        }
    }
}

impl ProverChoice {
    /// The choice that was made, or else the one that the problem's extension suggests.
    pub fn resolve(chosen: Option<&Self>, problem: &Path) -> Self {
        let by_extension =
            if has_extension(problem, "v") { Self::Coq(None) } else { Self::Builtin };
        chosen.cloned().unwrap_or(by_extension)
    }

    /// The strategy that a name on the command line means here: Coq has an `auto` of its own.
    pub fn strategy<'a>(&self, name: &'a Path) -> &'a Path {
        let is_coqs = matches!(self, Self::Coq(_)) && name == Path::new("auto") && !name.is_file();
        if is_coqs { Path::new(COQ_AUTO.name) } else { name }
    }
}

impl ProblemSource {
    /// The files whose contents make the problem.
    pub fn files(&self) -> Vec<PathBuf> {
        let Self::File(path) = self else { return Vec::new() };
        let project = has_extension(path, "v").then(|| project_file(path)).flatten();
        [path.clone()].into_iter().chain(project).collect()
    }

    /// What errors call it.
    pub fn path(&self) -> &Path {
        match self {
            Self::Nothing => Path::new("the prover"),
            Self::File(path) => path,
            Self::Bundled(theory) => Path::new(theory.file_name),
        }
    }
}

/// Without a choice, the problem's extension decides.
pub fn open(
    source: &ProblemSource,
    prover: Option<&ProverChoice>,
    interrupt: &Interrupt,
) -> Result<Box<dyn Session>, FileError> {
    let path = source.path();
    let coq = |prover: Result<CoqProver, FileError>| Ok(Box::new(prover?) as Box<dyn Session>);
    match (&ProverChoice::resolve(prover, path), source) {
        (ProverChoice::Builtin, ProblemSource::Nothing) => builtin(path, ""),
        (ProverChoice::Builtin, ProblemSource::File(_)) => builtin(path, &read_text(path)?),
        (ProverChoice::Coq(place), ProblemSource::Nothing) => {
            coq(CoqProver::from_text(path, "", place.as_deref(), interrupt))
        }
        (ProverChoice::Coq(place), ProblemSource::File(_)) => {
            coq(CoqProver::open(path, place.as_deref(), interrupt))
        }
        (ProverChoice::Coq(place), ProblemSource::Bundled(theory)) if has_extension(path, "v") => {
            coq(CoqProver::from_text(path, theory.text, place.as_deref(), interrupt))
        }
        (_, ProblemSource::Bundled(theory)) => builtin(path, theory.text),
        (ProverChoice::Command(command), _) => {
            let problem = matches!(source, ProblemSource::File(_)).then_some(path);
            Ok(Box::new(
                JsonProver::start(command, problem, interrupt)
                    .map_err(|error| FileError::new(path, error))?,
            ))
        }
    }
}

fn builtin(path: &Path, text: &str) -> Result<Box<dyn Session>, FileError> {
    let is_tip = has_extension(path, "smt2") || text.trim_start().starts_with(['(', ';']);
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let theory = if is_tip { Theory::from_tip(text, &stem) } else { Theory::from_text(text) };
    Ok(Box::new(Builtin::new(
        theory.map_err(|error| FileError::at(path, text, error.offset, error))?,
    )))
}
