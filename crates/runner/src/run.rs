//! A run in progress, with the prover's types hidden.

use crate::{
    Bindings, Explanation, Lying, Outcome, Profile, Report, Reshaping, Status, Step, Stretch,
    trace::{Addition, StepKind, Tracer},
};
use proofwire_core::{
    Interrupt, Strategy, TypeText,
    eval::{Ending, Event, GoalId, Invalid, Machine, Move, Position, StateId},
    prose::{Prose, Taken},
    prover::{GoalText, Problem, ProverError, Script, Subject},
};
use std::{sync::Arc, time::Instant};

/// Steps and goals are named by their numbers in the trace that [`Run::step`] builds.
pub trait Run {
    /// The next step, or the end, with the goals that it is the first to mention.
    fn step(&mut self, interrupt: &Interrupt) -> Stretch;

    /// Runs to the end without describing the steps.
    fn finish(&mut self, interrupt: &Interrupt) -> Report;

    /// [`Run::finish`], adding to `profile` where goals went and what that cost.
    fn profile(&mut self, profile: &mut Profile, interrupt: &Interrupt) -> Report;

    /// The proof that the run has ended in, as a person would write it.
    fn prose(&self, interrupt: &Interrupt) -> Option<Arc<Prose>>;

    /// Before the first step, puts the goal on this wire and not on the inputs.
    fn start_at(&mut self, position: &Position) -> Result<(), Invalid>;

    /// Makes the next step from the latest state move `goal`, by this alternative first.
    fn steer(&mut self, goal: usize, alternative: usize);

    /// Goes on from the latest state after a fold or an unfold. If no proof comes of that state,
    /// the run begins again in the new strategy, so that no alternative is lost.
    fn reshape(&mut self, reshaping: &Reshaping) -> Result<Stretch, Invalid>;

    /// As much of a script as there is in the state after a step.
    fn script_after(&mut self, step: usize, interrupt: &Interrupt) -> Option<Script>;

    /// Whether a goal has a type, in the state after a step.
    fn has_type(
        &mut self,
        step: usize,
        goal: usize,
        goal_type: &TypeText,
        interrupt: &Interrupt,
    ) -> Result<bool, ProverError>;

    /// The subgoals of the first `most` alternatives of a tactic, given by name and arguments, on a
    /// goal in the state after a step. The run is left as it was.
    fn alternatives(
        &mut self,
        step: usize,
        goal: usize,
        tactic: (&str, &[String]),
        most: usize,
        interrupt: &Interrupt,
    ) -> Result<Vec<Vec<GoalText>>, ProverError>;

    /// The first `most` wires and matches that a goal could settle on in the state after a step, each
    /// as the wire's index and the goal's variables there.
    fn routes(
        &mut self,
        step: usize,
        goal: usize,
        most: usize,
        interrupt: &Interrupt,
    ) -> Result<Vec<(usize, Bindings)>, ProverError>;
}

pub(crate) struct Running<'a, P: Problem> {
    prover: &'a mut P,
    machine: Machine<P>,
    tracer: Tracer<P>,
    start: Option<Position>,
    is_resumed: bool,
    /// Where the search was last, for the script of a run that is cut short.
    latest: Option<StateId>,
    /// Each step of the trace in which a tactic answered: its number, its goal and its first subgoal.
    answers: Vec<(usize, GoalId, Option<GoalId>)>,
}

impl<'a, P: Problem> Running<'a, P> {
    pub(crate) fn new(prover: &'a mut P, machine: Machine<P>, strategy: &Strategy) -> Self {
        let tracer = Tracer::new(Arc::new(strategy.clone()));
        Self {
            prover,
            machine,
            tracer,
            start: None,
            is_resumed: false,
            latest: None,
            answers: Vec::new(),
        }
    }

    fn advance(&mut self, interrupt: &Interrupt) -> Event {
        let event = self.machine.step(self.prover, interrupt);
        if let Event::Reached(state) = event {
            self.latest = Some(state);
        }
        event
    }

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
        let unfinished = match status {
            Status::Failed(_) => machine.deepest_failure().map(|failure| failure.state),
            _ => self.latest,
        };
        let result = machine.results().first().copied();
        let best = machine.proof().map(|(state, _)| state).or(result).or(unfinished);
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
        Report { status, steps: machine.steps(), results: results.collect(), script, prose: None }
    }

    fn outcome(&mut self, ending: Ending, interrupt: &Interrupt) -> Outcome {
        let mut report = self.report(ending, interrupt);
        report.prose = self.prose(interrupt);
        let (machine, tracer) = (&self.machine, &self.tracer);
        let step = match report.status {
            Status::Proved { .. } => machine.proof().and_then(|(it, _)| tracer.step_of_state(it)),
            Status::Open => machine.results().first().and_then(|it| tracer.step_of_state(*it)),
            Status::Failed(_) => {
                machine.deepest_failure().and_then(|it| tracer.step_of_failure(it))
            }
            _ => tracer.latest.and_then(|state| tracer.step_of_state(state)),
        };
        Outcome::new(report, step)
    }

    fn moved(&mut self, state: StateId) -> Option<Step> {
        let step = self.tracer.moved(&self.machine, state)?;
        let first = |lying: &[Lying]| self.tracer.goal(lying.first()?.goal);
        if step.kind == StepKind::Moved(Move::Tactic)
            && let Some((number, goal)) = self.tracer.step_of_state(state).zip(first(&step.taken))
        {
            self.answers.push((number, goal, first(&step.placed)));
        }
        Some(step)
    }

    /// Whether there was a fold to backtrack past.
    fn begin_again(&mut self) -> bool {
        let is_due = std::mem::take(&mut self.is_resumed);
        if is_due {
            self.tracer.forget_states();
            self.latest = None;
            if self.start.as_ref().is_none_or(|start| self.machine.start_at(start).is_err()) {
                self.machine.start_over();
            }
        }
        is_due
    }
}

impl<P: Problem> Run for Running<'_, P> {
    fn step(&mut self, interrupt: &Interrupt) -> Stretch {
        let started = Instant::now();
        let addition = loop {
            let event = self.advance(interrupt);
            let time = started.elapsed();
            let mut setback = |failure, kind| {
                let show = |goal| self.prover.show(self.machine.goal(goal)).to_string();
                Some(self.tracer.setback(
                    &self.machine,
                    failure,
                    Explanation::new(failure, show),
                    kind,
                ))
            };
            let step = match &event {
                Event::Discarded(failure) => setback(failure, StepKind::Discarded),
                Event::Failed(failure) => setback(failure, StepKind::Failed),
                Event::Reached(state) => self.moved(*state),
                Event::Finished(Ending::Exhausted) if self.begin_again() => None,
                Event::Finished(ending) => {
                    break Addition::End(Box::new(self.outcome(ending.clone(), interrupt)));
                }
                _ => None,
            };
            if let Some(mut step) = step {
                step.time = time;
                break Addition::Step(step);
            }
        };
        self.tracer.stretch(&self.machine, self.prover, addition)
    }

    fn finish(&mut self, interrupt: &Interrupt) -> Report {
        loop {
            if let Event::Finished(ending) = self.advance(interrupt) {
                return self.report(ending, interrupt);
            }
        }
    }

    fn profile(&mut self, profile: &mut Profile, interrupt: &Interrupt) -> Report {
        loop {
            let started = Instant::now();
            match self.advance(interrupt) {
                Event::Finished(ending) => return self.report(ending, interrupt),
                event => profile.add_event(&self.machine, &event, started.elapsed()),
            }
        }
    }

    fn prose(&self, interrupt: &Interrupt) -> Option<Arc<Prose>> {
        let machine = &self.machine;
        let proof = machine.proof_at(machine.proof()?.0);
        let steps = self.answers.iter().map(|(number, goal, subgoal)| Taken {
            number: *number,
            goal: machine.goal(*goal),
            first_subgoal: subgoal.map(|it| machine.goal(it)),
        });
        self.prover.prose(&proof, &steps.collect::<Vec<_>>(), interrupt).map(Arc::new)
    }

    fn start_at(&mut self, position: &Position) -> Result<(), Invalid> {
        self.start = Some(position.clone());
        self.machine.start_at(position)
    }

    fn steer(&mut self, goal: usize, alternative: usize) {
        if let Some(goal) = self.tracer.goal(goal) {
            self.machine.steer(self.tracer.latest, goal, alternative);
        }
    }

    fn reshape(&mut self, reshaping: &Reshaping) -> Result<Stretch, Invalid> {
        self.tracer.reshape(&mut self.machine, self.prover, reshaping)?;
        self.start = self.start.take().and_then(|start| reshaping.apply(&start));
        self.is_resumed = true;
        self.latest = None;
        let addition = Addition::Reshaped(Box::new(reshaping.clone()));
        Ok(self.tracer.stretch(&self.machine, self.prover, addition))
    }

    fn script_after(&mut self, step: usize, interrupt: &Interrupt) -> Option<Script> {
        let state = self.tracer.state_of_step(step)?;
        self.prover.script(&self.machine.proof_at(state), interrupt)
    }

    fn has_type(
        &mut self,
        step: usize,
        goal: usize,
        goal_type: &TypeText,
        interrupt: &Interrupt,
    ) -> Result<bool, ProverError> {
        let (shared, goal) = self.tracer.subject(step, goal).ok_or_else(no_such_goal)?;
        self.machine.has_type(self.prover, shared, goal, goal_type, interrupt)
    }

    fn alternatives(
        &mut self,
        step: usize,
        goal: usize,
        (name, args): (&str, &[String]),
        most: usize,
        interrupt: &Interrupt,
    ) -> Result<Vec<Vec<GoalText>>, ProverError> {
        let with_variables = match self.tracer.state_that_moves(&self.machine, step, goal) {
            Some(state) => self.machine.tactic_of_picked(self.prover, state, interrupt)?,
            None => None,
        };
        let (shared, goal) = self.tracer.subject(step, goal).ok_or_else(no_such_goal)?;
        let at = Subject::new(shared, self.machine.goal(goal), interrupt);
        let plain = || self.prover.tactic(name, args).map_err(ProverError::Refused);
        let tactic = with_variables.map_or_else(plain, Ok)?;
        let mut rest = self.prover.apply(at, &tactic)?;
        let mut found = Vec::new();
        while found.len() < most
            && let Some(alternative) = self.prover.next(at, &mut rest)?
        {
            found.push(alternative.subgoals.iter().map(|it| self.prover.show(it)).collect());
        }
        Ok(found)
    }

    fn routes(
        &mut self,
        step: usize,
        goal: usize,
        most: usize,
        interrupt: &Interrupt,
    ) -> Result<Vec<(usize, Bindings)>, ProverError> {
        let forgotten =
            || ProverError::Refused("the strategy has been folded since; restart the run".into());
        let state =
            self.tracer.state_that_moves(&self.machine, step, goal).ok_or_else(forgotten)?;
        let routes = self.machine.routes_of_picked(self.prover, state, most, interrupt)?;
        Ok(routes
            .iter()
            .map(|(wire, it)| (wire.index, Bindings::new(goal, it, Vec::new())))
            .collect())
    }
}

fn no_such_goal() -> ProverError {
    ProverError::Refused("the run has not come to that goal".into())
}
