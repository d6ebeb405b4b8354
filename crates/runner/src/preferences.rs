//! Which prover reads a file. This is the user's setting alone: no strategy file has a say in it.

use crate::{AnyBackend, BACKENDS, ProblemSource, ProverChoice};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Provers go by their names, so that a choice survives in a build that lacks that prover.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ProverPreferences {
    /// What was last chosen for a file with each extension.
    chosen: BTreeMap<String, String>,
    settings: BTreeMap<String, String>,
}

/// The same, as version 0.1 stored it.
#[derive(Deserialize)]
pub struct FirstProverPreferences {
    chosen: BTreeMap<String, FirstProver>,
    coq_folder: String,
    command: String,
}

#[derive(Deserialize)]
enum FirstProver {
    Builtin,
    Coq,
    Command,
}

impl From<FirstProverPreferences> for ProverPreferences {
    fn from(first: FirstProverPreferences) -> Self {
        let name = |prover| match prover {
            FirstProver::Builtin => "builtin".to_owned(),
            FirstProver::Coq => "coq".to_owned(),
            FirstProver::Command => "cmd".to_owned(),
        };
        Self {
            chosen: first.chosen.into_iter().map(|(files, it)| (files, name(it))).collect(),
            settings: [("coq".into(), first.coq_folder), ("cmd".into(), first.command)].into(),
        }
    }
}

impl ProverPreferences {
    pub fn choice_for(&self, source: &ProblemSource) -> ProverChoice {
        let suggested = AnyBackend::for_file(source.path());
        // A prover that claims no extension gets the files that nobody claims, once it is set up.
        let mut unclaiming = BACKENDS.iter().filter(|backend| backend.extensions.is_empty());
        let backend = match source {
            ProblemSource::Bundled(_) | ProblemSource::Draft { has_file: false, .. } => None,
            ProblemSource::Nothing => unclaiming.next(),
            ProblemSource::File(path) | ProblemSource::Draft { path, .. } => {
                match self.chosen.get(&extension(source)) {
                    Some(name) => AnyBackend::named(name),
                    None if suggested.reads(path) => None,
                    None => unclaiming.find(|backend| self.setting(backend).is_some()),
                }
            }
        };
        let backend = backend.unwrap_or(suggested);
        ProverChoice { backend, setting: self.setting(backend) }
    }

    pub fn choose(&mut self, source: &ProblemSource, backend: &AnyBackend) {
        self.chosen.insert(extension(source), backend.name.to_owned());
    }

    pub fn set(&mut self, backend: &AnyBackend, setting: String) {
        self.settings.insert(backend.name.to_owned(), setting);
    }

    fn setting(&self, backend: &AnyBackend) -> Option<String> {
        self.settings.get(backend.name).filter(|text| !text.is_empty()).cloned()
    }
}

fn extension(source: &ProblemSource) -> String {
    source.path().extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
