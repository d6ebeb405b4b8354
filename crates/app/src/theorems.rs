//! The theorems that a tab's strategy is tried on, and the prover that they are for.

use proofwire_core::{
    Finding, Strategy,
    prover::{GoalText, Statement, Vocabulary, WrittenProof},
    written::{DrawingRequest, WrittenTactic},
};
use proofwire_runner::{Limits, Options, ProblemSource, ProverChoice, Setup, Stamps, Target};
use std::{fmt, sync::Arc};

/// All that a run needs besides the strategy.
#[derive(Clone, Debug)]
pub(crate) struct Task {
    pub(crate) source: ProblemSource,
    /// The unsaved text that stands in for the source's.
    pub(crate) draft: Option<Arc<str>>,
    pub(crate) prover: Option<ProverChoice>,
    pub(crate) target: Target,
    /// Counts the times that the file has been read, since a changed file makes another task.
    pub(crate) edition: u64,
}

/// The edition decides the text, so saving a draft makes no other task.
impl PartialEq for Task {
    fn eq(&self, other: &Self) -> bool {
        (&self.source, &self.prover, &self.target, self.edition)
            == (&other.source, &other.prover, &other.target, other.edition)
    }
}

fn with_draft(source: &ProblemSource, draft: Option<&Arc<str>>) -> ProblemSource {
    draft.map_or_else(|| source.clone(), |text| source.drafted(text.clone()))
}

impl Task {
    pub(crate) fn setup(&self, strategy: &Arc<Strategy>, limits: Limits) -> Setup {
        Setup {
            source: with_draft(&self.source, self.draft.as_ref()),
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
    draft: Option<Arc<str>>,
    /// Whether the text in the source pane is ahead of the draft.
    pub(crate) is_being_typed: bool,
    /// What the contents were read from.
    read: Option<ProblemSource>,
    /// Where a run on this target would start, or why none could. Only a slow prover is asked.
    reached: Option<(Target, Result<GoalText, String>)>,
    /// `None` until one has been started, on the first frame that shows the tab.
    pub(crate) prover: Option<ProverChoice>,
    pub(crate) contents: Contents,
    pub(crate) edition: u64,
    /// Of the files that this edition was read from.
    pub(crate) stamps: Option<Stamps>,
    /// Of the files as the editor left them, when it last wrote proofs.
    pub(crate) written: Option<Stamps>,
    pub(crate) theorems: Vec<Statement>,
    /// Those that the file itself defines.
    pub(crate) tactics: Vec<WrittenTactic>,
    /// Asked for by a click, until the drawing has been begun.
    pub(crate) tactic_to_draw: Option<DrawingRequest>,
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
    /// The source pane's unsaved text, or `None` for the saved one.
    Draft {
        text: Option<Arc<str>>,
        is_typing: bool,
    },
    Loaded(Vec<Statement>, Vocabulary),
    /// What the contents are of, and the stamps of its files.
    Read(ProblemSource, Stamps),
    Reached(Target, Result<GoalText, String>),
    Wrote(Stamps),
    Tactics(Vec<WrittenTactic>),
    Draw(Option<DrawingRequest>),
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
            draft: None,
            is_being_typed: false,
            read: None,
            reached: None,
            prover: None,
            contents: Contents::Loading,
            edition: 0,
            stamps: None,
            written: None,
            theorems: Vec::new(),
            tactics: Vec::new(),
            tactic_to_draw: None,
            vocabulary: Vocabulary::default(),
            wanted: theorem.map(str::to_owned),
            target: Target::Typed(String::new()),
            missing_names: Vec::new(),
        }
    }

    /// The same file and theorem, for another tab.
    pub(crate) fn twin(&self) -> Self {
        self.moved_to(self.source.clone())
    }

    /// The same theorem, in a copy of the file.
    pub(crate) fn moved_to(&self, source: ProblemSource) -> Self {
        let name = self.picked().map(|it| it.name.as_str()).or(self.wanted.as_deref());
        Self::new(source, name)
    }

    pub(crate) fn source(&self) -> &ProblemSource {
        &self.source
    }

    pub(crate) fn draft(&self) -> Option<&Arc<str>> {
        self.draft.as_ref()
    }

    /// What the prover is to read: the draft, or else the source.
    pub(crate) fn reading(&self) -> ProblemSource {
        with_draft(&self.source, self.draft())
    }

    /// Whether the prover has read the text as it is now.
    pub(crate) fn is_settled(&self) -> bool {
        !self.is_being_typed && self.read == Some(self.reading())
    }

    /// Whether it has read an earlier text.
    pub(crate) fn is_behind(&self) -> bool {
        self.read.is_some() && !self.is_settled()
    }

    /// Of the picked target.
    pub(crate) fn reached(&self) -> Option<&Result<GoalText, String>> {
        self.reached.as_ref().filter(|it| it.0 == self.target).map(|it| &it.1)
    }

    /// Why the file cannot be read, or the picked theorem not reached.
    pub(crate) fn fault(&self) -> Option<Fault> {
        match (&self.contents, self.reached()) {
            (Contents::Unreadable(message), _) | (Contents::Loaded, Some(Err(message))) => {
                Some(Fault::of(message, &self.source))
            }
            _ => None,
        }
    }

    pub(crate) fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    /// Whether its prover has tactics of its own, which may be drawn.
    pub(crate) fn has_written_tactics(&self) -> bool {
        self.prover.as_ref().and_then(|it| it.backend.language).is_some_and(|it| it.can_be_drawn)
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
        Task {
            source: self.source.clone(),
            draft: self.draft.clone(),
            prover,
            target,
            edition: self.edition,
        }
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
                (self.vocabulary, self.missing_names, self.read, self.reached) = Default::default();
            }
            ProblemAction::Draft { text, is_typing } => {
                (self.draft, self.is_being_typed) = (text, is_typing);
            }
            ProblemAction::Read(source, stamps) => {
                (self.read, self.stamps) = (Some(source), Some(stamps));
            }
            ProblemAction::Reached(target, goal) => self.reached = Some((target, goal)),
            ProblemAction::Loaded(theorems, vocabulary) => {
                (self.target, self.contents) = (self.target_among(&theorems), Contents::Loaded);
                (self.theorems, self.vocabulary) = (theorems, vocabulary);
                (self.edition, self.reached) = (self.edition + 1, None);
            }
            ProblemAction::Tactics(tactics) => self.tactics = tactics,
            ProblemAction::Draw(request) => self.tactic_to_draw = request,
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

/// A prover's complaint about its file. Lines and columns count from 1.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub(crate) line: Option<usize>,
    pub(crate) column: Option<usize>,
    words: String,
}

impl Fault {
    /// Reads `file:3:7: words` above an excerpt, and `file: … line 3: words`.
    fn of(message: &str, source: &ProblemSource) -> Self {
        let own = message.strip_prefix(&format!("{}:", source.path().display()));
        let with_column = || {
            let [line, column, rest] = own?.splitn(3, ':').collect::<Vec<_>>()[..] else {
                return None;
            };
            Some((line.parse().ok()?, column.parse().ok(), rest.rsplitn(3, '\n').last()?))
        };
        let with_line = || {
            let (lead, rest) = own?.split_once(':')?;
            Some((lead.rsplit_once("line ")?.1.parse().ok()?, None, rest))
        };
        match with_column().or_else(with_line) {
            Some((line, column, words)) => {
                Self { line: Some(line), column, words: words.trim().into() }
            }
            None => Self { line: None, column: None, words: message.into() },
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "Line {line}: {}", crate::ui::style::quoted(&self.words)),
            None => f.write_str(&self.words),
        }
    }
}

fn is_tactic(sentence: &str) -> bool {
    sentence.ends_with('.') && !sentence.starts_with("Proof")
}

pub(crate) fn first_tactic(written: &WrittenProof) -> Option<usize> {
    written.sentences.iter().position(|it| is_tactic(it))
}

/// Where a run can start inside a proof, as the numbers of sentences before it: at each tactic but
/// the first, and at the end of a proof that is not finished.
pub(crate) fn points_in(written: &WrittenProof) -> Vec<usize> {
    let (sentences, Some(first)) = (&written.sentences, first_tactic(written)) else {
        return Vec::new();
    };
    let stops_short =
        !written.is_finished && sentences.last().is_some_and(|it| it != "admit." && it != "}");
    let tactics = (first + 1..sentences.len()).filter(|it| is_tactic(&sentences[*it]));
    tactics.chain(stops_short.then_some(sentences.len())).collect()
}
