//! Coq as a prover, through its IDE protocol, and strategies as Ltac.
//!
//! It serves Proofwire's other crates and is not a stable interface.
#![doc(hidden)]

mod backend;
#[cfg(test)]
mod conversation;
mod document;
mod existentials;
mod export;
mod finish;
mod ide;
mod import;
mod launch;
mod layout;
mod lexer;
mod ltac;
mod matching;
mod mine;
mod opening;
mod place;
mod project;
mod prover;
mod relevance;
mod reuse;
mod script;
mod shorten;
mod source;
mod standby;
mod successes;
#[cfg(test)]
#[path = "../../../tests/support/mod.rs"]
mod support;
mod tidy;
mod trial;
mod values;
mod vet;
mod write;

pub use export::{Exported, to_ltac};
pub use import::read_ltac;
pub use mine::{Replayed, draw_like};
pub use project::project_files;
pub use standby::Standby;

use document::{Document, Obstacles};
use finish::Finisher;
use ide::{Answer, Ide, StateId};
use launch::Launch;
use ltac::Inexpressible;
use opening::{Extent, Frame, Opening, Scope};
use place::Place;
use proofwire_core::{
    Interrupt,
    prover::{Problem, Proof, ProverError, Script, Statement, Vocabulary, WriteBack},
    written::{Drawing, DrawingRequest, WrittenTactic},
};
use proofwire_formats::{FileError, Original};
use reuse::{Occasion, Start};
use source::{Ending, Lemma, Role, Source};
use std::{
    collections::HashMap,
    ops::Range,
    path::{Path, PathBuf},
    rc::Rc,
};
use trial::{GoalKey, OpenGoal, State, Trial};

/// The lemmas of a `.v` file, each in the context just above it.
pub struct CoqProver {
    path: PathBuf,
    /// `None` for text that is in no file.
    original: Option<Original>,
    source: Source,
    launch: Launch,
    /// Started when it is first needed, and again if it dies.
    document: Option<Document>,
    obstacles: Obstacles,
    /// Whether the document is where the user's tactics will run, and not just at the first lemma.
    is_at_a_chosen_lemma: bool,
    /// Where the document is, once that has been asked.
    place_reached: Option<Place>,
    attempt: Option<Attempt>,
    /// The limits under which runs may take over earlier runs' steps, if they may.
    reuses_under: Option<u64>,
    catalogue: relevance::Catalogue,
}

struct Attempt {
    trial: Trial,
    opening: Opening,
    occasion: Option<Occasion>,
    /// Whether a goal has a type. The state counts only once goals can affect each other.
    answers: HashMap<(Option<State>, GoalKey, Rc<str>), bool>,
    matches: matching::Listed,
    offers: relevance::Offers,
}

impl Attempt {
    fn new(trial: Trial, opening: Opening, occasion: Option<Occasion>) -> Self {
        let (answers, matches, offers) = Default::default();
        Self { trial, opening, occasion, answers, matches, offers }
    }
}

impl CoqProver {
    /// Reads a file, with the options of its project. `program` is Coq's folder or one of its
    /// programs; without it `COQBIN` and `PATH` are searched.
    pub fn open(
        path: &Path,
        program: Option<&Path>,
        interrupt: &Interrupt,
    ) -> Result<Self, FileError> {
        let original = Original::read(path)?;
        Self::new(path, Some(path), original.text()?, Some(original), program, interrupt)
    }

    /// As [`CoqProver::open`], for text that is in no file. Errors call it `name`.
    pub fn from_text(
        name: &Path,
        text: &str,
        program: Option<&Path>,
        interrupt: &Interrupt,
    ) -> Result<Self, FileError> {
        Self::new(name, None, text.to_owned(), None, program, interrupt)
    }

    /// The text is read in the project of `file`.
    fn new(
        path: &Path,
        file: Option<&Path>,
        text: String,
        original: Option<Original>,
        program: Option<&Path>,
        interrupt: &Interrupt,
    ) -> Result<Self, FileError> {
        let source = Source::new(path, text)?;
        let program = launch::find_program(program).map_err(|why| FileError::new(path, why))?;
        let launch = Launch::new(program, file)?;
        let document = standby::take(&launch, &source);
        let first = source.lemmas.first().map_or(0, |lemma| lemma.proof.opener);
        let is_behind = document.as_ref().is_none_or(|it| it.position() < first);
        let mut prover = Self {
            path: path.to_owned(),
            original,
            source,
            launch,
            document,
            obstacles: Obstacles::new(),
            is_at_a_chosen_lemma: false,
            place_reached: None,
            attempt: None,
            reuses_under: None,
            catalogue: relevance::Catalogue::default(),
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
            none => {
                self.catalogue = relevance::Catalogue::default();
                Ok(none.insert(Document::start(&self.launch, interrupt)?))
            }
        }
    }

    /// Has Coq read all that stands before a piece of the file.
    fn seek(&mut self, piece: usize, interrupt: &Interrupt) -> Answer<StateId> {
        self.shelve();
        self.place_reached = None;
        self.document(interrupt)?;
        let document = self.document.as_mut().ok_or_else(not_running)?;
        document.seek(&self.source, piece, &mut self.obstacles, interrupt)?;
        Ok(document.state())
    }

    /// [`CoqProver::seek`], with errors that name the file.
    fn go_above(&mut self, piece: usize, interrupt: &Interrupt) -> Answer<StateId> {
        self.seek(piece, interrupt).map_err(|error| match error {
            ProverError::Broken(message) => {
                ProverError::Broken(FileError::new(&self.path, message).to_string())
            }
            other => other,
        })
    }

    fn lemma(&self, index: usize) -> Answer<&Lemma> {
        self.source
            .lemmas
            .get(index)
            .ok_or_else(|| ProverError::Broken("the file no longer has this lemma".into()))
    }

    /// The sentences that start among some pieces, as Coq reads them after a state, and the piece
    /// that follows the last.
    fn sentences(
        &mut self,
        mut state: StateId,
        pieces: Range<usize>,
        interrupt: &Interrupt,
    ) -> Answer<(Vec<String>, usize)> {
        let ide = &mut self.document.as_mut().ok_or_else(not_running)?.ide;
        let (mut sentences, mut next) = (Vec::new(), pieces.start);
        while next < pieces.end {
            let added = self.source.pieces.add_sentence(next, ide, state, interrupt.into())?;
            (state, next) = (added.state, added.pieces.end);
            sentences.push(self.source.pieces.span(added.pieces).to_owned());
        }
        Ok((sentences, next))
    }

    fn begin(
        &mut self,
        base: StateId,
        stated: Vec<String>,
        extent: Extent,
        occasion: Option<Occasion>,
        interrupt: &Interrupt,
    ) -> Answer<(State, OpenGoal)> {
        let ide = &mut self.document.as_mut().ok_or_else(not_running)?.ide;
        let opening = Opening::new(ide, base, stated, extent, interrupt.into())?;
        let (mut trial, goal) = Trial::begin(ide, base, opening.sentences(), interrupt)?;
        if occasion.is_some() {
            trial.remember(reuse::is_abortable(&opening));
        }
        self.attempt = Some(Attempt::new(trial, opening, occasion));
        Ok((Trial::ROOT, goal))
    }

    fn working(&mut self) -> Answer<(&mut Attempt, &mut Ide)> {
        self.attempt
            .as_mut()
            .zip(self.document.as_mut().map(|it| &mut it.ide))
            .ok_or_else(not_running)
    }

    fn finisher<'a>(&'a mut self, interrupt: &'a Interrupt) -> Answer<Finisher<'a>> {
        let (Attempt { trial, opening, .. }, ide) = self.working()?;
        Ok(Finisher { trial, ide, opening, interrupt })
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
        self.seek(self.lemma(theorem)?.proof.opener, interrupt)?;
        Ok(())
    }

    fn start(&mut self, theorem: usize, interrupt: &Interrupt) -> Answer<(State, OpenGoal)> {
        let proof = self.lemma(theorem)?.proof.clone();
        let base = self.go_above(proof.opener, interrupt)?;
        let text = self.source.pieces.span(proof.opener..proof.end()).to_owned();
        let occasion = self.occasion(base, Start::Lemma(text));
        if let Some(start) = self.resume(occasion.as_ref()) {
            return Ok(start);
        }
        let (stated, next) = self.sentences(base, proof.opener..proof.opener + 1, interrupt)?;
        let has_header = self.source.role(next) == Some(Role::Header);
        let is_named = self.source.role(proof.opener) != Some(Role::Unnamed);
        let frame = Frame {
            header: has_header.then(|| lexer::one_line(self.source.pieces.get(next))),
            ending: if proof.ending == Some(Ending::Transparent) { "Defined." } else { "Qed." },
            scope: match (proof.is_in_a_section, proof.ending) {
                (false, _) => Scope::Global,
                (true, Some(Ending::Admitted)) if is_named => {
                    Scope::AdmittedInSection(self.source.pieces.span(next..proof.end()).to_owned())
                }
                (true, _) => Scope::Section,
            },
        };
        self.begin(base, stated, Extent::Lemma(frame), occasion, interrupt)
    }

    fn start_inside(
        &mut self,
        theorem: usize,
        sentences: usize,
        interrupt: &Interrupt,
    ) -> Answer<(State, OpenGoal)> {
        let lemma = self.lemma(theorem)?;
        let opener = lemma.proof.opener;
        let last_step = self.source.steps(lemma).into_iter().take(sentences).next_back();
        let point = last_step.map_or(opener + 1, |step| step.end);
        let base = self.go_above(opener, interrupt)?;
        let text = self.source.pieces.span(opener..point).to_owned();
        let occasion = self.occasion(base, Start::Inside(text));
        if let Some(start) = self.resume(occasion.as_ref()) {
            return Ok(start);
        }
        let (stated, _) = self.sentences(base, opener..point, interrupt)?;
        self.begin(base, stated, Extent::OneGoal, occasion, interrupt)
    }

    fn start_typed(&mut self, text: &str, interrupt: &Interrupt) -> Answer<(State, OpenGoal)> {
        let claim = ltac::confined(text).map_err(|Inexpressible(why)| {
            ProverError::Refused(format!("cannot read the goal: {why}"))
        })?;
        let base = self.go_above(self.source.len(), interrupt)?;
        let occasion = self.occasion(base, Start::Typed(text.to_owned()));
        if let Some(start) = self.resume(occasion.as_ref()) {
            return Ok(start);
        }
        let stated = vec![format!("Goal {}.", ltac::bracketed(&claim))];
        let frame = Frame { header: None, ending: "Qed.", scope: Scope::Global };
        self.begin(base, stated, Extent::Lemma(frame), occasion, interrupt)
    }

    fn write_proofs(
        &mut self,
        proofs: &[(usize, Script)],
        interrupt: &Interrupt,
    ) -> Answer<WriteBack> {
        self.write(proofs, interrupt)
    }

    fn written_tactics(
        &mut self,
        imported: bool,
        interrupt: &Interrupt,
    ) -> Answer<Vec<WrittenTactic>> {
        self.list_tactics(imported, interrupt)
    }

    fn draw_tactic(&mut self, request: &DrawingRequest, interrupt: &Interrupt) -> Answer<Drawing> {
        self.draw(request, interrupt)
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
        self.shelve();
        if let Some(document) = self.document.take() {
            standby::keep(document);
        }
    }
}
