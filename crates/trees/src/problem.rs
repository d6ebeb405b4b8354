//! A file's theorems: starting on them, and writing their proofs back.

use crate::{
    Dialect, Draft, Ending, Theorem, TreeProver, adapted, atoms,
    document::{Document, Reader},
    goal::{Address, Goal, Sequent, State},
    link::{Begun, Patience, within},
    script::Trial,
    standby, tactics,
};
use proofwire_backend::{Backend, Description, FileError, ProblemSource};
use proofwire_core::{
    Interrupt, Strategy,
    prover::{
        Problem, Proof, ProverError, Script, Standing, Statement, Vocabulary, WriteBack,
        WrittenProof,
    },
};
use proofwire_formats::Original;
use std::{
    borrow::Cow,
    path::{Path, PathBuf},
    rc::Rc,
    time::Duration,
};

/// For the script of a run that was stopped.
const TIME_PAST_STOP: Duration = Duration::from_millis(1500);
const TIME_TO_VET: Duration = Duration::from_secs(300);

/// The goal that was last started on.
pub(crate) struct Attempt {
    pub(crate) name: String,
    /// If the goal is a whole theorem of the file.
    theorem: Option<usize>,
    context: u64,
    pub(crate) opening: Vec<String>,
    /// For a start inside a proof, how many other goals there are.
    pub(crate) others: Option<usize>,
    pub(crate) accepted: Option<Trial>,
}

impl<D: Dialect> Backend for TreeProver<D> {
    const DESCRIPTION: Description = D::DESCRIPTION;

    /// The prover starts only when it is needed, which is not on any theorem's clock.
    fn load(
        source: &ProblemSource,
        setting: Option<&str>,
        _: &Interrupt,
    ) -> Result<Self, FileError> {
        let (text, original) = match source {
            ProblemSource::Nothing => (D::blank().to_owned(), None),
            ProblemSource::File(path) => {
                // Read first, so that no change in between can go unnoticed.
                let original = Original::read(path)?;
                (D::read_file(path)?, Some(original))
            }
            _ => (source.text()?, None),
        };
        let fault = |why| FileError::new(source.path(), why);
        let outline = D::outline(&text).map_err(fault)?;
        let setting = setting.filter(|it| !it.is_empty());
        Ok(Self {
            dialect: D::find(setting, source.path(), &text).map_err(fault)?,
            document: Document::new(text, outline),
            original,
            reader: None.into(),
            failure_to_start: None,
            attempt: None,
            may_run_code: false,
            shares_unknowns: false,
            serial: 0,
            parsed: Default::default(),
            found: Vec::new(),
            keys: Default::default(),
        })
    }

    fn project_files(problem: &Path) -> Vec<PathBuf> {
        D::project_files(problem)
    }
}

impl<D: Dialect> Drop for TreeProver<D> {
    fn drop(&mut self) {
        if let Some(reader) = self.reader.take().filter(|_| D::KEEPS_CONTEXTS) {
            standby::keep(reader);
        }
    }
}

impl<D: Dialect> TreeProver<D> {
    fn theorem(&self, number: usize) -> Result<&Theorem, ProverError> {
        let missing = || ProverError::Refused(format!("there is no theorem number {number}"));
        self.document.outline.theorems.get(number).ok_or_else(missing)
    }

    /// The context above a theorem, or at the end.
    fn reach(&mut self, theorem: usize, patience: Patience<'_>) -> Result<u64, ProverError> {
        if let Some(fault) = &self.failure_to_start {
            return Err(fault.clone());
        }
        let passages = self.document.above(theorem);
        let reached = Reader::reach(self.reader.get_mut(), &self.dialect, &passages, patience);
        if let (Err(fault @ ProverError::Broken(_)), None) = (&reached, self.reader.get_mut()) {
            self.failure_to_start = Some(fault.clone());
        }
        reached
    }

    /// With `sentences`, inside the theorem's proof.
    fn begin_theorem(
        &mut self,
        number: usize,
        sentences: Option<usize>,
        interrupt: &Interrupt,
    ) -> Result<(State, Goal), ProverError> {
        let context = self.reach(number, interrupt.into())?;
        let theorem = self.theorem(number)?;
        let last = theorem.sentences.iter().take(sentences.unwrap_or(0)).next_back();
        let text =
            &self.document.text[theorem.statement.start..last.unwrap_or(&theorem.statement).end];
        let attempt = Attempt {
            theorem: sentences.is_none().then_some(number),
            others: sentences.map(|_| 0),
            ..Attempt::new(&theorem.name, context)
        };
        let (line, text) = (self.document.line_of(theorem.statement.start), text.to_owned());
        self.begin(attempt, line, &text, interrupt)
    }

    fn begin(
        &mut self,
        attempt: Attempt,
        line: usize,
        text: &str,
        interrupt: &Interrupt,
    ) -> Result<(State, Goal), ProverError> {
        self.attempt = None;
        let extent = if attempt.others.is_some() { "inside" } else { "whole" };
        let request = ["begin", &attempt.context.to_string(), &line.to_string(), text, extent];
        let Begun { state, goal, others, opening } = self.ask(&request, interrupt)?;
        self.attempt = Some(Attempt { opening, others: attempt.others.map(|_| others), ..attempt });
        self.parsed.clear();
        self.found.clear();
        self.keys.clear();
        self.shares_unknowns = goal.unknowns;
        let goal =
            Goal(Rc::new(Sequent::new(self.next_serial(), Address { state, index: 0 }, goal)));
        Ok((State { number: state, goals: [goal.clone()].into() }, goal))
    }

    /// From now on the script is read in place of an admitted proof, so that what uses it has no oracle.
    pub(crate) fn accept(&mut self, trial: Trial) {
        let Some(attempt) = &mut self.attempt else { return };
        let theorems = &self.document.outline.theorems;
        if let Some(number) = attempt.theorem.filter(|it| theorems[*it].is_admitted()) {
            self.document.proofs.entry(number).or_insert_with(|| trial.draft.text());
        }
        attempt.accepted = Some(trial);
    }

    /// The prover's objection to a tactic. What is wrong with the prover or the file shows in a run,
    /// if there is a theorem to run.
    pub(crate) fn vet(&mut self, tactic: &str) -> Result<(), String> {
        let is_in_context = self.attempt.is_some();
        let label = D::DESCRIPTION.label;
        let attempted = self.attempt.as_ref().map(|it| it.context);
        let context = match attempted.or(self.reader.get_mut().as_ref().and_then(Reader::latest)) {
            Some(context) => Ok(context),
            None => within(TIME_TO_VET, |patience| self.reach(0, patience)),
        };
        let verdict = context.map(|context| {
            within(TIME_TO_VET, |it| self.ask::<()>(&["vet", &context.to_string(), tactic], it))
        });
        let why = match verdict {
            Ok(Err(ProverError::Refused(why))) => why,
            Err(fault) | Ok(Err(fault)) if self.document.outline.theorems.is_empty() => {
                return Err(format!("{label} could not be asked about `{tactic}`: {fault}"));
            }
            _ => return Ok(()),
        };
        // Further down, the file may define the name that the prover complains of.
        let is_quoted =
            |word: &str| ["\"", "("].iter().any(|it| why.contains(&format!("{it}{word}")));
        let mut words = tactic.split([' ', '(', ')', '[', ']', ',', ';']).filter(|it| it.len() > 1);
        if !is_in_context && words.any(|word| is_quoted(word) && self.document.text.contains(word))
        {
            return Ok(());
        }
        Err(format!("{label} cannot run `{tactic}`: {why}"))
    }

    /// The script as it goes into the file, once the prover has read it there.
    fn rehearse(
        &mut self,
        number: usize,
        script: &str,
        interrupt: &Interrupt,
    ) -> Result<String, ProverError> {
        self.begin_theorem(number, None, interrupt)?;
        let (body, ending) = script.rsplit_once('\n').unwrap_or(("", script));
        self.replay(&Draft { body: body.into(), ending: ending.into() }, interrupt.into())?;
        self.ask(&["spell", script], interrupt)
    }
}

impl Attempt {
    fn new(name: &str, context: u64) -> Self {
        let (name, opening) = (name.to_owned(), Vec::new());
        Self { name, theorem: None, context, opening, others: None, accepted: None }
    }
}

impl<D: Dialect> Problem for TreeProver<D> {
    fn theorems(&self) -> Vec<Statement> {
        let statement = |theorem: &Theorem| {
            let text = |range: &std::ops::Range<usize>| {
                self.dialect.shown(&self.document.text[range.clone()])
            };
            let mut written = WrittenProof::default();
            written.line = self.document.line_of(theorem.statement.start);
            written.sentences = theorem.sentences.iter().map(text).collect();
            written.is_finished = matches!(theorem.ending, Ending::Proved(_));
            written.is_admitted = theorem.is_admitted();
            let mut statement = Statement::new(&theorem.name, self.dialect.shown(&theorem.claim));
            statement.written = Some(written);
            statement
        };
        self.document.outline.theorems.iter().map(statement).collect()
    }

    fn adopt<'a>(&mut self, strategy: &'a Strategy) -> Result<Cow<'a, Strategy>, String> {
        let unagreed = D::DESCRIPTION.code_to_agree_to(strategy);
        self.may_run_code =
            unagreed.is_empty() && !(D::DESCRIPTION.carried_code)(strategy).is_empty();
        if !unagreed.is_empty() {
            return Err(
                "the strategy carries ML, which runs only once you have agreed to it".into()
            );
        }
        Ok(Cow::Owned(adapted::<D>(strategy)))
    }

    fn prepare(&mut self, theorem: usize, interrupt: &Interrupt) -> Result<(), ProverError> {
        self.attempt = None;
        self.reach(theorem, interrupt.into()).map(|_| ())
    }

    fn start(
        &mut self,
        theorem: usize,
        interrupt: &Interrupt,
    ) -> Result<(State, Goal), ProverError> {
        self.begin_theorem(theorem, None, interrupt)
    }

    fn start_inside(
        &mut self,
        theorem: usize,
        sentences: usize,
        interrupt: &Interrupt,
    ) -> Result<(State, Goal), ProverError> {
        self.begin_theorem(theorem, Some(sentences), interrupt)
    }

    fn start_typed(
        &mut self,
        text: &str,
        interrupt: &Interrupt,
    ) -> Result<(State, Goal), ProverError> {
        let context = self.reach(usize::MAX, interrupt.into())?;
        self.begin(Attempt::new("goal", context), 1, &D::statement_of(text), interrupt)
    }

    fn script(&mut self, proof: &Proof<'_, Self>, interrupt: &Interrupt) -> Option<Script> {
        let trial = match interrupt.check() {
            Ok(()) => self.try_out(proof, interrupt.into())?,
            Err(_) => within(TIME_PAST_STOP, |patience| self.try_out(proof, patience))?,
        };
        let standing = match (trial.outcome, trial.open_goals) {
            (Err(why), _) => Standing::Unchecked(why.to_string()),
            (Ok(oracles), 0) if oracles.is_empty() => Standing::Checked,
            (Ok(oracles), 0) => {
                Standing::Unchecked(format!("it rests on {}", oracles.join(" and ")))
            }
            (Ok(_), left) => Standing::Partial(left),
        };
        Some(Script::new(trial.draft.text(), standing))
    }

    fn write_proofs(
        &mut self,
        proofs: &[(usize, Script)],
        interrupt: &Interrupt,
    ) -> Result<WriteBack, ProverError> {
        let mut proofs: Vec<_> =
            proofs.iter().filter(|it| it.1.standing == Standing::Checked).collect();
        proofs.retain(|(number, _)| self.theorem(*number).is_ok_and(Theorem::is_admitted));
        proofs.sort_by_key(|(number, _)| *number);
        proofs.dedup_by_key(|(number, _)| *number);
        let (mut outcome, mut splices) = (WriteBack::default(), Vec::new());
        self.document.proofs.clear();
        for (number, script) in proofs {
            let theorem = self.theorem(*number)?.clone();
            match self.rehearse(*number, &script.text, interrupt) {
                Ok(spelt) => {
                    splices.extend(self.document.splices(&theorem, &spelt));
                    self.document.proofs.insert(*number, script.text.clone());
                    outcome.written.push(theorem.name);
                }
                Err(ProverError::Refused(why)) => outcome.left_out.push((theorem.name, why)),
                Err(fault) => return Err(fault),
            }
        }
        if splices.is_empty() {
            return Ok(outcome);
        }
        // A proof can change what its theorem says, by filling in unknowns.
        if let Err(fault) = self.prepare(usize::MAX, interrupt) {
            self.document.proofs.clear();
            if self.prepare(usize::MAX, interrupt).is_ok() {
                return Err(ProverError::Refused(format!(
                    "the rest of the file would fail: {fault}"
                )));
            }
            interrupt.check()?;
        }
        let original = self.original.as_ref().ok_or("an example has no file".to_owned());
        let saved = original.and_then(|it| it.save(&splices).map_err(|error| error.to_string()));
        saved.map(|()| outcome).map_err(ProverError::Refused)
    }

    fn learns_from_proofs(&self) -> bool {
        self.document.outline.theorems.iter().any(Theorem::is_admitted)
    }

    fn vocabulary(&self) -> Vocabulary {
        Vocabulary::new(tactics::entries::<D>(), atoms::entries::<D>())
    }
}
