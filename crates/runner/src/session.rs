//! A loaded problem and a run on it, with the prover's types hidden.

use crate::{Limits, Report, Run, Status, run::Running};
use proofwire_backend::Backend;
use proofwire_core::{
    Finding, GoalOrderKind, Interrupt, SearchOrderKind, Strategy,
    eval::{Machine, Mode, Settings},
    prover::{GoalText, Problem, ProverError, Script, Statement, Vocabulary, WriteBack},
    validate_names,
    written::{Drawing, DrawingRequest, WrittenTactic},
};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// What to prove.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    Theorem(usize),
    Typed(String),
    /// The first goal after some sentences of the proof that a theorem has in its file.
    Inside {
        theorem: usize,
        sentences: usize,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    pub mode: Mode,
    pub search: Option<SearchOrderKind>,
    pub goal: Option<GoalOrderKind>,
}

/// A prover with a problem loaded.
pub trait Session: crate::learn::Tutor {
    fn theorems(&self) -> Vec<Statement>;

    fn vocabulary(&self) -> Vocabulary;

    /// Whether earlier theorems must be proved here before later ones can use them.
    fn learns_from_proofs(&self) -> bool;

    /// Lets the next runs, which have these limits, take over what earlier ones found out.
    fn reuse_steps(&mut self, limits: Limits);

    /// Does the slow part of reaching a theorem. Call it before that theorem's clock starts.
    fn prepare(&mut self, theorem: usize, interrupt: &Interrupt) -> Result<(), ProverError>;

    /// The goal that a run would start on.
    fn starting_goal(
        &mut self,
        target: &Target,
        interrupt: &Interrupt,
    ) -> Result<GoalText, ProverError>;

    /// Warnings about the tactics and atoms of a strategy that this prover lacks.
    fn missing_names(&mut self, strategy: &Strategy) -> Vec<Finding>;

    /// Puts checked scripts, each with its theorem's number, in place of the file's admitted proofs.
    fn write_proofs(
        &mut self,
        proofs: &[(usize, Script)],
        interrupt: &Interrupt,
    ) -> Result<WriteBack, ProverError>;

    /// The tactics that the file defines, and with `imported` those of its libraries too.
    fn written_tactics(
        &mut self,
        imported: bool,
        interrupt: &Interrupt,
    ) -> Result<Vec<WrittenTactic>, ProverError>;

    fn draw_tactic(
        &mut self,
        request: &DrawingRequest,
        interrupt: &Interrupt,
    ) -> Result<Drawing, ProverError>;

    /// The error is the status of a run that could not begin.
    fn begin(
        &mut self,
        strategy: &Strategy,
        target: &Target,
        options: Options,
        interrupt: &Interrupt,
    ) -> Result<Box<dyn Run + '_>, Status>;

    fn prove(
        &mut self,
        strategy: &Strategy,
        target: &Target,
        options: Options,
        interrupt: &Interrupt,
    ) -> Report {
        self.begin(strategy, target, options, interrupt)
            .map_or_else(Report::unstarted, |mut run| run.finish(interrupt))
    }
}

impl Target {
    /// The theorem of the file, unless it is a typed one.
    pub fn theorem(&self) -> Option<usize> {
        match self {
            Self::Theorem(theorem) | Self::Inside { theorem, .. } => Some(*theorem),
            Self::Typed(_) => None,
        }
    }

    pub(crate) fn start<P: Problem>(
        &self,
        prover: &mut P,
        interrupt: &Interrupt,
    ) -> Result<(P::State, P::Goal), ProverError> {
        match self {
            Self::Theorem(index) => prover.start(*index, interrupt),
            Self::Typed(text) => prover.start_typed(text, interrupt),
            Self::Inside { theorem, sentences } => {
                prover.start_inside(*theorem, *sentences, interrupt)
            }
        }
    }
}

impl<P: Backend> Session for P {
    fn reuse_steps(&mut self, limits: Limits) {
        Backend::reuse_steps(self, FxBuildHasher.hash_one(limits));
    }

    fn theorems(&self) -> Vec<Statement> {
        Problem::theorems(self)
    }

    fn vocabulary(&self) -> Vocabulary {
        Problem::vocabulary(self)
    }

    fn learns_from_proofs(&self) -> bool {
        Problem::learns_from_proofs(self)
    }

    fn prepare(&mut self, theorem: usize, interrupt: &Interrupt) -> Result<(), ProverError> {
        Problem::prepare(self, theorem, interrupt)
    }

    fn starting_goal(
        &mut self,
        target: &Target,
        interrupt: &Interrupt,
    ) -> Result<GoalText, ProverError> {
        target.start(self, interrupt).map(|(_, goal)| self.show(&goal))
    }

    fn missing_names(&mut self, strategy: &Strategy) -> Vec<Finding> {
        // Why a strategy may not run is told when it is run.
        self.adopt(strategy).map_or(Vec::new(), |adopted| validate_names(&adopted, self))
    }

    fn write_proofs(
        &mut self,
        proofs: &[(usize, Script)],
        interrupt: &Interrupt,
    ) -> Result<WriteBack, ProverError> {
        Problem::write_proofs(self, proofs, interrupt)
    }

    fn written_tactics(
        &mut self,
        imported: bool,
        interrupt: &Interrupt,
    ) -> Result<Vec<WrittenTactic>, ProverError> {
        Problem::written_tactics(self, imported, interrupt)
    }

    fn draw_tactic(
        &mut self,
        request: &DrawingRequest,
        interrupt: &Interrupt,
    ) -> Result<Drawing, ProverError> {
        Problem::draw_tactic(self, request, interrupt)
    }

    fn begin(
        &mut self,
        strategy: &Strategy,
        target: &Target,
        options: Options,
        interrupt: &Interrupt,
    ) -> Result<Box<dyn Run + '_>, Status> {
        let adopted = self.adopt(strategy).map_err(Status::Error)?;
        let (state, goal) = target.start(self, interrupt).map_err(|error| match error {
            ProverError::Stopped(limit) => Status::Limit(limit),
            other => Status::Error(other.to_string()),
        })?;
        let settings =
            Settings::default().mode(options.mode).search(options.search).goal(options.goal);
        let machine = Machine::new(&adopted, self, settings, state, goal)
            .map_err(|invalid| Status::Error(invalid.to_string()))?;
        Ok(Box::new(Running::new(self, machine, strategy)))
    }
}
