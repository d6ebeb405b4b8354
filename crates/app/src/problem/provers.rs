//! Which prover reads a file. This is the user's setting alone: no strategy file has a say in it.

use crate::style;
use egui::{Context, Id, Ui};
use proofwire_runner::{ProblemSource, ProverChoice};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Kind {
    Builtin,
    Coq,
    Command,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Provers {
    /// What was last chosen for a file with each extension.
    chosen: BTreeMap<String, Kind>,
    /// Empty to search `PATH`.
    coq_folder: String,
    command: String,
}

impl Kind {
    pub(super) const ALL: [Self; 3] = [Self::Builtin, Self::Coq, Self::Command];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Builtin => "Built-in",
            Self::Coq => "Coq",
            Self::Command => "A command",
        }
    }
}

fn extension(source: &ProblemSource) -> String {
    source.path().extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl Provers {
    /// eframe saves egui's memory with the other settings.
    pub(super) fn load(ctx: &Context) -> Self {
        ctx.data_mut(|data| data.get_persisted(Id::new("provers"))).unwrap_or_default()
    }

    pub(super) fn store(self, ctx: &Context) {
        ctx.data_mut(|data| data.insert_persisted(Id::new("provers"), self));
    }

    pub(super) fn kind_for(&self, source: &ProblemSource) -> Kind {
        let extension = extension(source);
        match (source, self.chosen.get(&extension), extension.as_str()) {
            (ProblemSource::Nothing, ..) => Kind::Command,
            (ProblemSource::File(_), Some(chosen), _) => *chosen,
            (_, _, "v") => Kind::Coq,
            (_, _, "pwt" | "smt2") => Kind::Builtin,
            _ if self.command.is_empty() => Kind::Builtin,
            _ => Kind::Command,
        }
    }

    pub(super) fn choice_for(&self, source: &ProblemSource) -> ProverChoice {
        match self.kind_for(source) {
            Kind::Builtin => ProverChoice::Builtin,
            Kind::Coq => ProverChoice::Coq(
                (!self.coq_folder.is_empty()).then(|| self.coq_folder.clone().into()),
            ),
            Kind::Command => ProverChoice::Command(self.command.clone()),
        }
    }

    pub(super) fn choose(&mut self, source: &ProblemSource, kind: Kind) {
        self.chosen.insert(extension(source), kind);
    }

    pub(super) fn lacks_command(&self) -> bool {
        self.command.is_empty()
    }

    /// The field for a prover's setting, if it has one.
    pub(super) fn setting(&mut self, ui: &mut Ui, kind: Kind) {
        let (name, value, help) = match kind {
            Kind::Builtin => return,
            Kind::Coq => (
                "Coq's folder",
                &mut self.coq_folder,
                "The folder that has coqc. Leave it empty to search PATH.",
            ),
            Kind::Command => (
                "The prover's command",
                &mut self.command,
                "A program that speaks the prover protocol, such as python3 sequents.py. Enter starts it.",
            ),
        };
        if let Some(text) = style::committed_text(ui, name, value) {
            *value = text;
        }
        style::hint(ui, help);
    }
}
