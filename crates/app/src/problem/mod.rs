//! The theorems that a tab's strategy is tried on, and the prover that they are for.

mod catalogue;
mod panel;
mod pickers;
mod provers;
mod script;

pub(crate) use panel::panel;
pub(crate) use provers::{load_provers, prover_preferences, store_provers};
pub(crate) use script::script;

use crate::{
    action::Outbox,
    document::{Document, Revision},
    shell::Notice,
    tab::Tab,
};
use catalogue::{Catalogue, Reply};
use proofwire_core::{
    Finding, Strategy,
    prover::{GoalText, Statement, Vocabulary},
};
use proofwire_formats::bundled::{BundledStrategy, STRATEGIES};
use proofwire_runner::{
    AnyBackend, BACKENDS, Limits, Options, ProblemSource, ProverChoice, Setup, Target,
};
use std::{path::Path, sync::Arc};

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

enum Contents {
    Loading,
    Loaded,
    /// The theorems that it had are kept, so that the same one is picked once it reads again.
    Unreadable(String),
}

pub(crate) struct Problem {
    source: ProblemSource,
    /// Started on the first frame that shows the tab.
    catalogue: Option<Catalogue>,
    contents: Contents,
    edition: u64,
    theorems: Vec<Statement>,
    vocabulary: Vocabulary,
    /// The name of the theorem to pick once there are some.
    wanted: Option<String>,
    target: Target,
    looked_over: Option<(Revision, Target)>,
    missing_names: Vec<Finding>,
    reached: Option<(Target, Result<GoalText, String>)>,
}

/// The strategy that `proofwire prove` would use on a file, unless the one in front should stay.
pub(crate) fn strategy_for(path: &Path, front: Option<&Tab>) -> Option<BundledStrategy> {
    let auto = AnyBackend::for_file(path).auto;
    // What the editor opened by itself gives way to the strategy for another prover.
    let gives_way = |tab: &Tab| {
        let is_untouched = tab.origin.path().is_none() && !tab.origin.is_dirty(&tab.document);
        let is_first = tab.origin.title() == STRATEGIES[0].name;
        let name = if is_first { BACKENDS[0].auto.name } else { tab.origin.title() };
        is_untouched && name != auto.name && BACKENDS.iter().any(|it| it.auto.name == name)
    };
    front.is_none_or(gives_way).then_some(auto)
}

impl Problem {
    /// `theorem` names the one to pick once the problem has loaded. The default is the first that
    /// lacks a proof.
    pub(crate) fn new(source: ProblemSource, theorem: Option<&str>) -> Self {
        Self {
            source,
            catalogue: None,
            contents: Contents::Loading,
            edition: 0,
            theorems: Vec::new(),
            vocabulary: Vocabulary::default(),
            wanted: theorem.map(str::to_owned),
            target: Target::Typed(String::new()),
            looked_over: None,
            missing_names: Vec::new(),
            reached: None,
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

    pub(crate) fn pick(&mut self, target: Target) {
        self.target = target;
    }

    fn picked(&self) -> Option<&Statement> {
        self.theorems.get(self.target.theorem()?)
    }

    /// Another target, with this source and prover.
    pub(crate) fn task_for(&self, target: Target) -> Task {
        let prover = self.catalogue.as_ref().map(|it| it.prover.clone());
        Task { source: self.source.clone(), prover, target, edition: self.edition }
    }

    /// Shows a task's theorem, which has this name, loading its file if that is another one.
    pub(crate) fn turn_to(&mut self, task: &Task, name: &str) {
        if (&self.source, self.edition) == (&task.source, task.edition) {
            self.pick(task.target.clone());
        } else {
            *self = Self::new(task.source.clone(), Some(name));
        }
    }

    /// `None` until there is something to prove.
    pub(crate) fn task(&self) -> Option<Task> {
        let is_blank = matches!(&self.target, Target::Typed(text) if text.trim().is_empty());
        (!is_blank && matches!(self.contents, Contents::Loaded))
            .then(|| self.task_for(self.target.clone()))
    }

    pub(crate) fn update(&mut self, ctx: &egui::Context, document: &Document, outbox: &mut Outbox) {
        let prover = prover_preferences(ctx).choice_for(&self.source);
        let mut catalogue =
            self.catalogue.take().filter(|it| it.prover == prover).unwrap_or_else(|| {
                (self.contents, self.vocabulary, self.missing_names) =
                    (Contents::Loading, Vocabulary::default(), Vec::new());
                Catalogue::start(self.source.clone(), prover, ctx)
            });
        while let Some(reply) = catalogue.reply() {
            self.take(reply, outbox);
        }
        // What is typed changes with every key, and makes no difference to the strategy's names.
        let place = if self.target.theorem().is_some() {
            self.target.clone()
        } else {
            Target::Typed(String::new())
        };
        let now = (document.revision(), place);
        if matches!(self.contents, Contents::Loaded) && self.looked_over.as_ref() != Some(&now) {
            catalogue.look_over(document.strategy(), &now.1);
            self.looked_over = Some(now);
        }
        self.catalogue = Some(catalogue);
    }

    fn take(&mut self, reply: Reply, outbox: &mut Outbox) {
        match reply {
            Reply::Loaded(theorems, vocabulary) => {
                if !matches!(self.contents, Contents::Loading) {
                    let name = self.source.path().file_name().unwrap_or_default();
                    outbox.push(Notice::info(format!("Reloaded {}", name.display())));
                }
                self.target = self.target_among(&theorems);
                (self.contents, self.theorems, self.vocabulary) =
                    (Contents::Loaded, theorems, vocabulary);
                (self.edition, self.looked_over, self.reached) = (self.edition + 1, None, None);
            }
            Reply::Unreadable(message) => self.contents = Contents::Unreadable(message),
            Reply::MissingNames(findings) => self.missing_names = findings,
            Reply::Reached(target, goal) => self.reached = Some((target, goal)),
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
