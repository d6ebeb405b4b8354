//! The theorems that a tab's strategy is tried on, and the prover that they are for.

mod catalogue;
mod panel;

pub(crate) use panel::panel;

use crate::{
    action::Outbox,
    document::{Document, Revision},
    shell::Notice,
};
use catalogue::{Catalogue, Reply};
use proofwire_core::{
    Finding,
    prover::{Statement, Vocabulary},
};
use proofwire_runner::{ProblemSource, ProverChoice, Target};

/// All that a run needs besides the strategy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Task {
    pub(crate) source: ProblemSource,
    pub(crate) prover: Option<ProverChoice>,
    pub(crate) target: Target,
}

enum Contents {
    Loading { wanted: Option<String> },
    Theorems(Vec<Statement>),
    Unreadable(String),
}

pub(crate) struct Problem {
    source: ProblemSource,
    prover: Option<ProverChoice>,
    /// Started on the first frame that shows the tab.
    catalogue: Option<Catalogue>,
    contents: Contents,
    vocabulary: Vocabulary,
    target: Target,
    looked_up: Option<Revision>,
    missing_names: Vec<Finding>,
}

impl Problem {
    /// `theorem` names the one to pick once the problem has loaded; the default is the first.
    pub(crate) fn new(source: ProblemSource, theorem: Option<&str>) -> Self {
        Self {
            source,
            prover: None,
            catalogue: None,
            contents: Contents::Loading { wanted: theorem.map(str::to_owned) },
            vocabulary: Vocabulary::default(),
            target: Target::Typed(String::new()),
            looked_up: None,
            missing_names: Vec::new(),
        }
    }

    pub(crate) fn source(&self) -> &ProblemSource {
        &self.source
    }

    pub(crate) fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    pub(crate) fn missing_names(&self) -> &[Finding] {
        &self.missing_names
    }

    pub(crate) fn theorems(&self) -> &[Statement] {
        match &self.contents {
            Contents::Theorems(theorems) => theorems,
            Contents::Loading { .. } | Contents::Unreadable(_) => &[],
        }
    }

    pub(crate) fn pick(&mut self, target: Target) {
        self.target = target;
    }

    /// Another target, with this source and prover.
    pub(crate) fn task_for(&self, target: Target) -> Task {
        Task { source: self.source.clone(), prover: self.prover.clone(), target }
    }

    /// Shows a task's theorem, which has this name, loading its file if that is another one.
    pub(crate) fn turn_to(&mut self, task: &Task, name: &str) {
        if self.source == task.source {
            self.pick(task.target.clone());
        } else {
            *self =
                Self { prover: task.prover.clone(), ..Self::new(task.source.clone(), Some(name)) };
        }
    }

    /// `None` until there is something to prove.
    pub(crate) fn task(&self) -> Option<Task> {
        let is_blank = matches!(&self.target, Target::Typed(text) if text.trim().is_empty());
        (!is_blank).then(|| Task {
            source: self.source.clone(),
            prover: self.prover.clone(),
            target: self.target.clone(),
        })
    }

    pub(crate) fn update(&mut self, ctx: &egui::Context, document: &Document, outbox: &mut Outbox) {
        let catalogue = self
            .catalogue
            .get_or_insert_with(|| Catalogue::start(self.source.clone(), self.prover.clone(), ctx));
        if self.looked_up.replace(document.revision()) != Some(document.revision()) {
            catalogue.look_up_names(document.strategy());
        }
        for reply in catalogue.replies.try_iter() {
            match reply {
                Reply::Loaded(theorems, vocabulary) => {
                    if let (Contents::Loading { wanted }, false) =
                        (&self.contents, theorems.is_empty())
                    {
                        self.target = Target::Theorem(
                            theorems
                                .iter()
                                .position(|it| Some(&it.name) == wanted.as_ref())
                                .unwrap_or(0),
                        );
                    }
                    (self.contents, self.vocabulary) = (Contents::Theorems(theorems), vocabulary);
                }
                Reply::Unreadable(message) => {
                    outbox.push(Notice::error(&message));
                    self.contents = Contents::Unreadable(message);
                }
                Reply::MissingNames(findings) => self.missing_names = findings,
            }
        }
    }
}
