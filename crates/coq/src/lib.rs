//! Coq as a prover, through its IDE protocol, and strategies as Ltac.
//!
//! It serves Proofwire's other crates and is not a stable interface.
#![doc(hidden)]

mod backend;
mod document;
mod export;
mod finish;
mod ide;
mod launch;
mod layout;
mod lexer;
mod ltac;
mod prover;
mod source;
mod standby;
mod successes;
mod tidy;
mod trial;
mod vet;

pub use export::{Exported, to_ltac};
pub use launch::project_file;
pub use standby::Standby;

use document::{Document, Obstacles};
use finish::{Extent, Finisher, USE_LTAC1};
use ide::{Answer, Ide};
use launch::Launch;
use ltac::Inexpressible;
use proofwire_core::{
    Interrupt,
    prover::{Problem, Proof, ProverError, Script, Statement, Vocabulary},
};
use proofwire_formats::{FileError, read_text};
use source::{Ending, Lemma, Source};
use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    rc::Rc,
};
use trial::{Goal, GoalKey, State, Trial};

/// The lemmas of a `.v` file, each in the context just above it.
pub struct CoqProver {
    path: PathBuf,
    source: Source,
    launch: Launch,
    /// Started when it is first needed, and again if it dies.
    document: Option<Document>,
    obstacles: Obstacles,
    /// Whether the document is where the user's tactics will run, and not just at the first lemma.
    is_at_a_chosen_lemma: bool,
    attempt: Option<Attempt>,
}

struct Attempt {
    trial: Trial,
    extent: Extent,
    /// Whether a goal has a type. The state counts only once goals can affect each other.
    answers: HashMap<(Option<State>, GoalKey, Rc<str>), bool>,
}

impl CoqProver {
    /// Reads a file, with the options of its project. `program` is Coq's folder or one of its
    /// programs; without it `COQBIN` and `PATH` are searched.
    pub fn open(
        path: &Path,
        program: Option<&Path>,
        interrupt: &Interrupt,
    ) -> Result<Self, FileError> {
        Self::new(path, Some(path), read_text(path)?, program, interrupt)
    }

    /// As [`CoqProver::open`], for text that is in no file. Errors call it `name`.
    pub fn from_text(
        name: &Path,
        text: &str,
        program: Option<&Path>,
        interrupt: &Interrupt,
    ) -> Result<Self, FileError> {
        Self::new(name, None, text.to_owned(), program, interrupt)
    }

    fn new(
        path: &Path,
        file: Option<&Path>,
        text: String,
        program: Option<&Path>,
        interrupt: &Interrupt,
    ) -> Result<Self, FileError> {
        let source = Source::new(path, text)?;
        let program = launch::find_program(program).map_err(|why| FileError::new(path, why))?;
        let launch = Launch::new(program, file)?;
        let document = standby::take(&launch, &source);
        let first = source.lemmas.first().map_or(0, |lemma| lemma.statement);
        let is_behind = document.as_ref().is_none_or(|it| it.position() < first);
        let mut prover = Self {
            path: path.to_owned(),
            source,
            launch,
            document,
            obstacles: Obstacles::new(),
            is_at_a_chosen_lemma: false,
            attempt: None,
        };
        // A slow start is no fault of the file, and the first lemma carries on from where it got to.
        match is_behind.then(|| prover.seek(first, interrupt)) {
            Some(Err(ProverError::Broken(message))) => Err(FileError::new(path, message)),
            _ => Ok(prover),
        }
    }

    fn document(&mut self, interrupt: &Interrupt) -> Answer<&mut Document> {
        self.document.take_if(|it| !it.ide.is_alive());
        match &mut self.document {
            Some(document) => Ok(document),
            none => Ok(none.insert(Document::start(&self.launch, interrupt)?)),
        }
    }

    fn seek(&mut self, sentences: usize, interrupt: &Interrupt) -> Answer<ide::StateId> {
        self.attempt = None;
        self.document(interrupt)?;
        let document = self.document.as_mut().ok_or_else(not_running)?;
        document
            .seek(&self.source, sentences, &mut self.obstacles, interrupt)
            .map(|()| document.state())
    }

    fn lemma(&self, index: usize) -> Answer<&Lemma> {
        self.source
            .lemmas
            .get(index)
            .ok_or_else(|| ProverError::Broken("the file no longer has this lemma".into()))
    }

    /// Begins an attempt after the first `above` sentences of the file.
    fn begin(
        &mut self,
        above: usize,
        mut opening: Vec<String>,
        extent: Extent,
        interrupt: &Interrupt,
    ) -> Answer<(State, Goal)> {
        let path = self.path.clone();
        let base = self.seek(above, interrupt).map_err(|error| match error {
            ProverError::Broken(message) => {
                ProverError::Broken(FileError::new(&path, message).to_string())
            }
            other => other,
        })?;
        let has = |index, wanted: &[&str]| {
            lexer::words(self.source.sentence(index)).any(|word| wanted.contains(&word))
        };
        if (0..above)
            .filter(|index| self.source.sentence(*index).contains("Ltac2"))
            .any(|index| has(index, &["Import", "Export"]))
        {
            opening.push(USE_LTAC1.to_owned());
        }
        let ide = &mut self.document.as_mut().ok_or_else(not_running)?.ide;
        let (trial, goal) = Trial::begin(ide, base, opening, interrupt)?;
        self.attempt = Some(Attempt { trial, extent, answers: HashMap::new() });
        Ok((Trial::ROOT, goal))
    }

    fn working(&mut self) -> Answer<(&mut Attempt, &mut Ide)> {
        self.attempt
            .as_mut()
            .zip(self.document.as_mut().map(|it| &mut it.ide))
            .ok_or_else(not_running)
    }

    fn finisher<'a>(&'a mut self, interrupt: &'a Interrupt) -> Answer<Finisher<'a>> {
        let (Attempt { trial, extent, .. }, ide) = self.working()?;
        Ok(Finisher { trial, ide, extent: *extent, interrupt })
    }
}

fn not_running() -> ProverError {
    ProverError::Broken("Coq is not working on a goal".into())
}

impl Problem for CoqProver {
    fn theorems(&self) -> Vec<Statement> {
        self.source.lemmas.iter().map(|lemma| self.source.statement(lemma)).collect()
    }

    fn prepare(&mut self, theorem: usize, interrupt: &Interrupt) -> Answer<()> {
        self.is_at_a_chosen_lemma = true;
        self.seek(self.lemma(theorem)?.statement, interrupt).map(drop)
    }

    fn start(&mut self, theorem: usize, interrupt: &Interrupt) -> Answer<(State, Goal)> {
        let &Lemma { statement, ending, .. } = self.lemma(theorem)?;
        let ending = if ending == Some(Ending::Transparent) { "Defined." } else { "Qed." };
        self.begin(
            statement,
            vec![self.source.sentence(statement).to_owned()],
            Extent::Lemma(ending),
            interrupt,
        )
    }

    fn start_inside(
        &mut self,
        theorem: usize,
        sentences: usize,
        interrupt: &Interrupt,
    ) -> Answer<(State, Goal)> {
        let Lemma { statement, proof, .. } = self.lemma(theorem)?;
        let numbers = [*statement].into_iter().chain(proof.clone().take(sentences));
        let opening = numbers.map(|index| self.source.sentence(index).to_owned()).collect();
        self.begin(*statement, opening, Extent::OneGoal, interrupt)
    }

    fn start_typed(&mut self, text: &str, interrupt: &Interrupt) -> Answer<(State, Goal)> {
        let claim = ltac::confined(text).map_err(|Inexpressible(why)| {
            ProverError::Refused(format!("cannot read the goal: {why}"))
        })?;
        self.begin(
            self.source.len(),
            vec![format!("Goal {}.", ltac::bracketed(&claim))],
            Extent::Lemma("Qed."),
            interrupt,
        )
    }

    fn script(&mut self, proof: &Proof<'_, Self>, interrupt: &Interrupt) -> Option<Script> {
        Some(self.finisher(interrupt).ok()?.script(&prover::done(proof)))
    }

    fn vocabulary(&self) -> Vocabulary {
        Vocabulary::new(ltac::tactics::entries(), ltac::atoms::entries())
    }
}

impl Drop for CoqProver {
    fn drop(&mut self) {
        self.document.take().into_iter().for_each(standby::keep);
    }
}
