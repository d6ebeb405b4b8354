//! A loaded problem and a run on it, with the prover's types hidden.

use crate::{Entry, Explanation, GoalRecord, Report, Status, Stretch};
use proofwire_core::{
    Finding, GoalOrderKind, Interrupt, SearchOrderKind, Strategy,
    eval::{Cause, Ending, Event, GoalId, Machine, Mode, Settings},
    prover::{GoalText, Problem, ProverError, Statement, Vocabulary},
    validate_names,
};
use std::collections::HashSet;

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
pub trait Session {
    fn theorems(&self) -> Vec<Statement>;

    fn vocabulary(&self) -> Vocabulary;

    /// Whether earlier theorems must be proved here before later ones can use them.
    fn learns_from_proofs(&self) -> bool;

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

/// A run in progress.
pub trait Run {
    /// The next event, with the texts of the goals that it is the first to mention.
    fn step(&mut self, interrupt: &Interrupt) -> Stretch;

    /// Runs to the end without describing the steps.
    fn finish(&mut self, interrupt: &Interrupt) -> Report;
}

impl Target {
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

impl<P: Problem> Session for P {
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
        validate_names(strategy, self)
    }

    fn begin(
        &mut self,
        strategy: &Strategy,
        target: &Target,
        options: Options,
        interrupt: &Interrupt,
    ) -> Result<Box<dyn Run + '_>, Status> {
        let (state, goal) = target.start(self, interrupt).map_err(|error| match error {
            ProverError::Stopped(limit) => Status::Limit(limit),
            other => Status::Error(other.to_string()),
        })?;
        let settings =
            Settings::default().mode(options.mode).search(options.search).goal(options.goal);
        let machine = Machine::new(strategy, self, settings, state, goal)
            .map_err(|invalid| Status::Error(invalid.to_string()))?;
        Ok(Box::new(Running { prover: self, machine, described: HashSet::new() }))
    }
}

struct Running<'a, P: Problem> {
    prover: &'a mut P,
    machine: Machine<P>,
    described: HashSet<GoalId>,
}

impl<P: Problem> Running<'_, P> {
    fn text(&self, goal: GoalId) -> String {
        self.prover.show(self.machine.goal(goal)).to_string()
    }

    fn report(&mut self, ending: Ending, interrupt: &Interrupt) -> Report {
        let machine = &self.machine;
        let status = match (ending, machine.proof()) {
            (Ending::Stopped(limit), _) => Status::Limit(limit),
            (Ending::Broken(message), _) => Status::Error(message),
            (_, Some((_, assumes))) => Status::Proved { assumes: assumes.to_vec() },
            _ if !machine.results().is_empty() => Status::Open,
            _ => Status::Failed(
                machine
                    .deepest_failure()
                    .map(|failure| Box::new(Explanation::new(failure, |goal| self.text(goal)))),
            ),
        };
        let refuted = self.prover.counterexample().filter(|_| machine.proof().is_none());
        let status = refuted.map_or(status, Status::Refuted);
        // A stopped enumeration may hold millions, and writing them out would overrun its limit.
        let shown = if matches!(status, Status::Limit(_)) { 1000 } else { usize::MAX };
        let best = machine.proof().map(|(state, _)| state).or(machine.results().first().copied());
        let script = best.and_then(|state| self.prover.script(&machine.proof_at(state), interrupt));
        let results = machine.results().iter().take(shown).map(|state| {
            let text = |goal| {
                self.prover.show_in(machine.prover_state(*state), machine.goal(goal)).to_string()
            };
            machine
                .outputs(*state)
                .into_iter()
                .map(|goals| goals.into_iter().map(text).collect())
                .collect()
        });
        Report { status, steps: machine.steps(), results: results.collect(), script }
    }
}

impl<P: Problem> Run for Running<'_, P> {
    fn step(&mut self, interrupt: &Interrupt) -> Stretch {
        let (entry, mentioned) = loop {
            break match self.machine.step(self.prover, interrupt) {
                Event::Reached(state) => {
                    let transition = self.machine.transition(state);
                    let placed = transition.placed.iter().map(|placement| placement.goal).collect();
                    (Entry::Moved { state, transition }, placed)
                }
                Event::Failed(failure) => {
                    let explanation = Explanation::new(&failure, |goal| self.text(goal));
                    let misfit = if let Cause::Misfit { subgoal, .. } = failure.cause {
                        Some(subgoal)
                    } else {
                        None
                    };
                    (
                        Entry::Failed { state: failure.state, goal: failure.goal, explanation },
                        [failure.goal].into_iter().chain(misfit).collect(),
                    )
                }
                Event::Finished(ending) => {
                    (Entry::Finished(self.report(ending, interrupt)), Vec::new())
                }
                _ => continue,
            };
        };
        let new =
            mentioned.into_iter().filter(|goal| self.described.insert(*goal)).collect::<Vec<_>>();
        let record = |id| GoalRecord {
            id,
            parent: self.machine.parent_goal(id),
            text: self.prover.show(self.machine.goal(id)),
        };
        Stretch { goals: new.into_iter().map(record).collect(), entry }
    }

    fn finish(&mut self, interrupt: &Interrupt) -> Report {
        let ending = self.machine.run(self.prover, interrupt);
        self.report(ending, interrupt)
    }
}
