//! The provers that there are, and choosing one to load a problem.

use crate::Session;
use proofwire_backend::{Backend, Description, Language, ProblemSource};
use proofwire_core::{Interrupt, did_you_mean};
use proofwire_formats::FileError;
use std::{
    ops::Deref,
    path::{Path, PathBuf},
    str::FromStr,
    time::SystemTime,
};

/// In the order of the editor's menu. The first reads the files that no other claims.
pub static BACKENDS: &[AnyBackend] = &[
    AnyBackend::of::<proofwire_logic::Builtin>(),
    AnyBackend::of::<proofwire_coq::CoqProver>(),
    AnyBackend::of::<proofwire_ml::IsabelleProver>(),
    AnyBackend::of::<proofwire_ml::ProofPowerProver>(),
    AnyBackend::of::<proofwire_bridge::JsonProver>(),
];

type Opened = Result<Box<dyn Session>, FileError>;

/// A [`Backend`] with its types hidden.
#[derive(Debug)]
pub struct AnyBackend {
    description: Description,
    load: fn(&ProblemSource, Option<&str>, &Interrupt) -> Opened,
    project_files: fn(&Path) -> Vec<PathBuf>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProverChoice {
    pub backend: &'static AnyBackend,
    /// The user's value for [`Description::setting`].
    pub setting: Option<String>,
}

/// The length and the time of each file of a problem, which change when it is saved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stamps(Vec<(PathBuf, Option<(u64, SystemTime)>)>);

impl Stamps {
    pub fn of(paths: impl IntoIterator<Item = PathBuf>) -> Self {
        let stamp = |path: PathBuf| {
            let found = path.metadata().ok().and_then(|it| Some((it.len(), it.modified().ok()?)));
            (path, found)
        };
        Self(paths.into_iter().map(stamp).collect())
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().map(|(path, _)| path.as_path())
    }

    /// Those of the same files now. Unlike [`AnyBackend::stamps`], it searches for no project.
    #[must_use]
    pub fn again(&self) -> Self {
        Self::of(self.paths().map(Path::to_owned))
    }

    /// Whether the two agree on every file but the problem's own.
    pub fn has_project_of(&self, other: &Self) -> bool {
        self.0.get(1..) == other.0.get(1..)
    }
}

impl AnyBackend {
    const fn of<B: Backend>() -> Self {
        Self {
            description: B::DESCRIPTION,
            load: |source, setting, interrupt| Ok(Box::new(B::load(source, setting, interrupt)?)),
            project_files: B::project_files,
        }
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        BACKENDS.iter().find(|backend| backend.name == name)
    }

    /// The one that a file's extension suggests.
    pub fn for_file(path: &Path) -> &'static Self {
        BACKENDS.iter().find(|backend| backend.reads(path)).unwrap_or(&BACKENDS[0])
    }

    /// The files whose contents make a problem.
    pub fn files(&self, source: &ProblemSource) -> Vec<PathBuf> {
        let Some(path) = source.file() else { return Vec::new() };
        [vec![path.to_owned()], (self.project_files)(path)].concat()
    }

    pub fn stamps(&self, source: &ProblemSource) -> Stamps {
        Stamps::of(self.files(source))
    }
}

impl Deref for AnyBackend {
    type Target = Description;

    fn deref(&self) -> &Description {
        &self.description
    }
}

impl PartialEq for AnyBackend {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for AnyBackend {}

pub fn languages() -> Vec<Language> {
    BACKENDS.iter().filter_map(|backend| backend.language).collect()
}

/// Of the files that some prover reads without being chosen.
pub fn problem_extensions() -> Vec<&'static str> {
    BACKENDS.iter().flat_map(|backend| backend.extensions).copied().collect()
}

impl FromStr for ProverChoice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, setting) =
            text.split_once(':').map_or((text, None), |(name, rest)| (name, Some(rest.to_owned())));
        let fits = |backend: &&AnyBackend| match setting {
            Some(_) => backend.setting.is_some(),
            None => !backend.requires_setting(),
        };
        let Some(backend) = AnyBackend::named(name).filter(fits) else {
            let bare = BACKENDS.iter().filter(|it| !it.requires_setting()).map(|it| it.name);
            return Err(format!("a prover is {}{}", Self::forms(), did_you_mean(text, bare)));
        };
        Ok(Self { backend, setting })
    }
}

impl ProverChoice {
    /// The ways to write one, as a list in words.
    pub fn forms() -> String {
        let mut forms = Vec::new();
        for backend in BACKENDS {
            if !backend.requires_setting() {
                forms.push(format!("`{}`", backend.name));
            }
            if let Some(setting) = backend.setting {
                forms.push(format!("`{}:{}`", backend.name, setting.placeholder));
            }
        }
        let last = forms.pop().unwrap_or_default();
        format!("{} or {last}", forms.join(", "))
    }

    /// The choice that was made, or else the one that the problem's extension suggests.
    pub fn resolve(chosen: Option<&Self>, problem: &Path) -> Self {
        chosen.cloned().unwrap_or(Self { backend: AnyBackend::for_file(problem), setting: None })
    }

    /// The strategy that a name on the command line means here: a prover may have its own `auto`.
    pub fn strategy<'a>(&self, name: &'a Path) -> &'a Path {
        let is_auto = name == Path::new("auto") && !name.is_file();
        if is_auto { Path::new(self.backend.auto.name) } else { name }
    }
}

/// Without a choice, the problem's extension decides.
pub fn open(source: &ProblemSource, prover: Option<&ProverChoice>, stop: &Interrupt) -> Opened {
    let ProverChoice { backend, setting } = ProverChoice::resolve(prover, source.path());
    (backend.load)(source, setting.as_deref(), stop)
}
