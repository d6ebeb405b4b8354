//! The theorems that a tab's strategy is tried on, and the prover that they are for.

use proofwire_core::{
    Finding, Strategy,
    prover::{Statement, Vocabulary},
};
use proofwire_runner::{Limits, Options, ProblemSource, ProverChoice, Setup, Stamps, Target};
use std::sync::Arc;

/// All that a run needs besides the strategy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Task {
    pub(crate) source: ProblemSource,
    pub(crate) prover: Option<ProverChoice>,
    pub(crate) target: Target,
    /// Counts the times that the file has been read, since a changed file makes another task.
    pub(crate) edition: u64,
}

impl Task {
    pub(crate) fn setup(&self, strategy: &Arc<Strategy>, limits: Limits) -> Setup {
        Setup {
            source: self.source.clone(),
            prover: ProverChoice::resolve(self.prover.as_ref(), self.source.path()),
            strategy: strategy.clone(),
            options: Options::default(),
            limits,
        }
    }
}

pub(crate) enum Contents {
    Loading,
    Loaded,
    /// The theorems that it had are kept, so that the same one is picked once it reads again.
    Unreadable(String),
}

pub(crate) struct Problem {
    source: ProblemSource,
    /// `None` until one has been started, on the first frame that shows the tab.
    pub(crate) prover: Option<ProverChoice>,
    pub(crate) contents: Contents,
    pub(crate) edition: u64,
    /// Of the files that this edition was read from.
    pub(crate) stamps: Option<Stamps>,
    /// Of the files as the editor left them, when it last wrote proofs.
    pub(crate) written: Option<Stamps>,
    pub(crate) theorems: Vec<Statement>,
    vocabulary: Vocabulary,
    /// The name of the theorem to pick once there are some.
    wanted: Option<String>,
    pub(crate) target: Target,
    missing_names: Vec<Finding>,
}

pub(crate) enum ProblemAction {
    Open(Box<Problem>),
    Pick(Target),
    /// Shows a task's theorem, which has this name, loading its file if that is another one.
    TurnTo(Task, String),
    Started(ProverChoice),
    Loaded(Vec<Statement>, Vocabulary, Stamps),
    Wrote(Stamps),
    Unreadable(String),
    MissingNames(Vec<Finding>),
}

impl ProblemAction {
    pub(crate) fn open(source: ProblemSource, theorem: Option<&str>) -> Self {
        Self::Open(Problem::new(source, theorem).into())
    }
}

impl Problem {
    /// `theorem` names the one to pick once the problem has loaded. The default is the first that
    /// lacks a proof.
    pub(crate) fn new(source: ProblemSource, theorem: Option<&str>) -> Self {
        Self {
            source,
            prover: None,
            contents: Contents::Loading,
            edition: 0,
            stamps: None,
            written: None,
            theorems: Vec::new(),
            vocabulary: Vocabulary::default(),
            wanted: theorem.map(str::to_owned),
            target: Target::Typed(String::new()),
            missing_names: Vec::new(),
        }
    }

    /// The same file and theorem, for another tab.
    pub(crate) fn twin(&self) -> Self {
        let name = self.picked().map(|it| it.name.as_str()).or(self.wanted.as_deref());
        Self::new(self.source.clone(), name)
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
        if matches!(self.contents, Contents::Loaded) { &self.theorems } else { &[] }
    }

    fn picked(&self) -> Option<&Statement> {
        self.theorems.get(self.target.theorem()?)
    }

    /// Another target, with this source and prover.
    pub(crate) fn task_for(&self, target: Target) -> Task {
        let prover = self.prover.clone();
        Task { source: self.source.clone(), prover, target, edition: self.edition }
    }

    /// `None` until there is something to prove.
    pub(crate) fn task(&self) -> Option<Task> {
        let is_blank = matches!(&self.target, Target::Typed(text) if text.trim().is_empty());
        (!is_blank && matches!(self.contents, Contents::Loaded))
            .then(|| self.task_for(self.target.clone()))
    }

    pub(crate) fn perform(&mut self, action: ProblemAction) {
        match action {
            ProblemAction::Open(problem) => *self = *problem,
            ProblemAction::Pick(target) => self.target = target,
            ProblemAction::TurnTo(task, name) => {
                if (&self.source, self.edition) == (&task.source, task.edition) {
                    self.target = task.target;
                } else {
                    *self = Self::new(task.source, Some(&name));
                }
            }
            ProblemAction::Started(prover) => {
                (self.prover, self.contents) = (Some(prover), Contents::Loading);
                (self.vocabulary, self.missing_names) = Default::default();
            }
            ProblemAction::Loaded(theorems, vocabulary, stamps) => {
                (self.target, self.contents) = (self.target_among(&theorems), Contents::Loaded);
                (self.theorems, self.vocabulary) = (theorems, vocabulary);
                (self.edition, self.stamps) = (self.edition + 1, Some(stamps));
            }
            ProblemAction::Wrote(stamps) => self.written = Some(stamps),
            ProblemAction::Unreadable(message) => self.contents = Contents::Unreadable(message),
            ProblemAction::MissingNames(findings) => self.missing_names = findings,
        }
    }

    /// The same theorem in a new reading of the file, and the same point if the proof up to it is unchanged.
    fn target_among(&self, theorems: &[Statement]) -> Target {
        let is_typed = matches!(&self.target, Target::Typed(text) if !text.is_empty());
        let name = self.picked().map(|it| &it.name).or(self.wanted.as_ref());
        let was_at = self.target.theorem().unwrap_or(0);
        let namesakes = (0..theorems.len()).filter(|index| Some(&theorems[*index].name) == name);
        let Some(theorem) = namesakes.min_by_key(|index| index.abs_diff(was_at)) else {
            let unfinished = theorems
                .iter()
                .position(|it| it.written.as_ref().is_some_and(|it| !it.is_finished));
            return match theorems {
                _ if is_typed => self.target.clone(),
                [] => Target::Typed(String::new()),
                _ => Target::Theorem(unfinished.unwrap_or(0)),
            };
        };
        let opening =
            |it: &Statement, count| Some(it.written.as_ref()?.sentences.get(..count)?.to_vec());
        match self.target {
            Target::Inside { sentences, .. }
                if opening(&theorems[theorem], sentences)
                    == self.picked().and_then(|it| opening(it, sentences)) =>
            {
                Target::Inside { theorem, sentences }
            }
            _ => Target::Theorem(theorem),
        }
    }
}
