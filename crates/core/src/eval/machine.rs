//! The machine's life cycle and main loop.

use super::{
    Candidate, Cause, Ending, Event, Failure, GoalOrder, Invalid, SearchOrder,
    arena::{Arena, Id},
    expand::Arrival,
    headway::Headway,
    program::Program,
    routes::Routing,
    steer::Steering,
    store::{CallId, Chosen, Cursor, Derivation, GoalId, Invocation, Search, StateId, StepId},
    tables::BoxIx,
};
use crate::{
    GoalOrderKind, Interrupt, SearchOrderKind, Strategy,
    prover::{Prover, ProverError, Verdict},
};
use rustc_hash::FxHashSet;

/// How long an inner call may run before its callers' search orders get a say again.
const TIME_SLICE: usize = 1024;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Stop at the first proof. On the way, keep the first result that has goals left.
    #[default]
    FirstProof,
    AllResults,
}

/// How to run a strategy. Orders set here replace those of the main graph.
///
/// ```
/// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
/// # use sample::{Coins, paying};
/// use proofwire_core::{Interrupt, SearchOrderKind, eval::{Machine, Mode, Settings}};
///
/// let settings = Settings::default().mode(Mode::AllResults).search(Some(SearchOrderKind::Breadth));
/// let mut machine = Machine::new(&paying(), &mut Coins, settings, (), 11)?;
/// machine.run(&mut Coins, &Interrupt::default());
/// assert_eq!(machine.results().len(), 3, "the five may come first, second or third");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Default)]
pub struct Settings {
    pub(super) mode: Mode,
    pub(super) search: Option<Chosen<SearchOrderKind>>,
    pub(super) goal: Option<Chosen<GoalOrderKind>>,
    pub(super) custom_search: Option<Box<dyn Fn() -> Box<dyn SearchOrder>>>,
    pub(super) custom_goal: Option<Box<dyn GoalOrder>>,
}

impl Settings {
    #[must_use]
    pub fn mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    #[must_use]
    pub fn search(self, order: Option<SearchOrderKind>) -> Self {
        Self { search: order.map(Chosen::BuiltIn), ..self }
    }

    #[must_use]
    pub fn goal(self, order: Option<GoalOrderKind>) -> Self {
        Self { goal: order.map(Chosen::BuiltIn), ..self }
    }

    /// `make` is called once for each call of a graph that has or inherits this order.
    #[must_use]
    pub fn custom_search<S: SearchOrder + 'static>(self, make: impl Fn() -> S + 'static) -> Self {
        Self {
            search: Some(Chosen::Custom),
            custom_search: Some(Box::new(move || Box::new(make()))),
            ..self
        }
    }

    #[must_use]
    pub fn custom_goal(self, order: impl GoalOrder + 'static) -> Self {
        Self { goal: Some(Chosen::Custom), custom_goal: Some(Box::new(order)), ..self }
    }
}

/// Where a run begins.
pub(super) enum Start {
    /// The first goal, on each input that it fits.
    Inputs,
    /// Goals put on one main graph, part of the way through a proof.
    Placed {
        alternative: usize,
        goals: Vec<Arrival>,
        steps_so_far: Vec<StepId>,
        /// Whether the goals come from an earlier state, and so have their variables already.
        is_resumed: bool,
    },
}

/// What a run has found.
#[derive(Default)]
pub(super) struct Findings {
    pub(super) results: Vec<StateId>,
    pub(super) proof: Option<(StateId, Vec<String>)>,
    /// The failure of the branch that got furthest.
    pub(super) failure: Option<(Headway, Failure)>,
    pub(super) steps: u64,
}

/// One run of a strategy on one goal. It never recurses by the depth of the proof.
pub struct Machine<P: Prover> {
    pub(super) program: Program<P>,
    pub(super) settings: Settings,
    pub(super) derivation: Derivation<P>,
    pub(super) search: Search<P>,
    pub(super) routing: Routing,
    pub(super) start: Start,
    pub(super) start_state: P::State,
    /// The state that the first goal came with.
    pub(super) first_state: P::State,
    pub(super) main: Invocation,
    /// The calls in progress, outermost first.
    pub(super) stack: Vec<CallId>,
    /// The entry keys of those calls.
    pub(super) entered: FxHashSet<u64>,
    /// Whether the rules of `prune` apply.
    pub(super) prunes: bool,
    pub(super) found: Findings,
    pub(super) ending: Option<Ending>,
    pub(super) steering: Steering<P>,
    /// Empty between steps. Keeping it saves an allocation in each.
    pub(super) arrivals: Vec<Arrival>,
    slice_used: usize,
}

/// The prover and the interrupt, for the length of one step.
pub(super) struct Outside<'a, P> {
    pub(super) prover: &'a mut P,
    pub(super) interrupt: &'a Interrupt,
}

/// `None` where a piece of work had nothing to report.
pub(super) type Progress = Result<Option<Event>, ProverError>;

impl<P: Prover> Machine<P> {
    pub fn new(
        strategy: &Strategy,
        prover: &mut P,
        settings: Settings,
        state: P::State,
        goal: P::Goal,
    ) -> Result<Self, Invalid> {
        let program = Program::compile(strategy, prover)?;
        let mut derivation = Derivation { goals: Arena::default(), steps: Arena::default() };
        derivation.add_goal(goal, None);
        Ok(Self {
            main: Invocation::new(program.main, None, None),
            prunes: settings.mode == Mode::FirstProof && prover.independent() && program.may_prune,
            program,
            settings,
            derivation,
            search: Search::default(),
            routing: Routing::default(),
            start: Start::Inputs,
            first_state: state.clone(),
            start_state: state,
            stack: Vec::new(),
            entered: FxHashSet::default(),
            found: Findings::default(),
            ending: None,
            steering: Steering::default(),
            arrivals: Vec::new(),
            slice_used: 0,
        })
    }

    /// Works until there is something to report. After the end it repeats [`Event::Finished`].
    ///
    /// ```
    /// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
    /// # use sample::{Coins, paying};
    /// use proofwire_core::{Interrupt, eval::{Event, Machine, Move, Settings}};
    ///
    /// let mut machine = Machine::new(&paying(), &mut Coins, Settings::default(), (), 3)?;
    /// let mut moves = Vec::new();
    /// while let Event::Reached(state) = machine.step(&mut Coins, &Interrupt::default()) {
    ///     moves.push(machine.transition(state).kind);
    /// }
    /// assert_eq!(moves, [Move::Start, Move::Tactic, Move::Tactic]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn step(&mut self, prover: &mut P, interrupt: &Interrupt) -> Event {
        let mut outside = Outside { prover, interrupt };
        loop {
            if let Some(ending) = &self.ending {
                return Event::Finished(ending.clone());
            }
            match self.work(&mut outside) {
                Ok(Some(event)) => return event,
                Ok(None) => {}
                Err(ProverError::Stopped(limit)) => self.ending = Some(Ending::Stopped(limit)),
                Err(error) => self.ending = Some(Ending::Broken(error.to_string())),
            }
        }
    }

    pub fn run(&mut self, prover: &mut P, interrupt: &Interrupt) -> Ending {
        loop {
            if let Event::Finished(ending) = self.step(prover, interrupt) {
                return ending;
            }
        }
    }

    fn work(&mut self, outside: &mut Outside<'_, P>) -> Progress {
        outside.interrupt.check()?;
        if let Some(state) = self.steering.next.take()
            && !self.search.states[state].pruning.dead
        {
            return self.expand(state, outside);
        }
        self.slice_used += 1;
        // Resuming costs the depth of the stack, so the slice grows with it.
        if self.slice_used > TIME_SLICE + 4 * self.stack.len() {
            self.slice_used = 0;
            while self.stack.len() > 1 {
                self.suspend_call();
            }
        }
        let Some(&call) = self.stack.last() else { return self.start_main_graph(outside) };
        let Some(candidate) = self.search.calls[call].frontier.pop() else {
            self.finish_call();
            return Ok(None);
        };
        let state = &self.search.states[candidate.state];
        if state.pruning.dead {
            Ok(None)
        } else if state.picked.is_some() || state.waiting.len > 0 {
            self.expand(candidate.state, outside)
        } else if self.stack.len() > 1 {
            self.return_result(candidate.state, outside)
        } else {
            self.report_result(candidate.state, outside)
        }
    }

    fn report_result(&mut self, state: StateId, outside: &mut Outside<'_, P>) -> Progress {
        self.main.had_result = true;
        if self.main.callee.once {
            self.stack.clear();
        }
        let left = self.output_tokens(state);
        if !left.is_empty() {
            let is_news = !self.wants_only_proofs();
            if self.prunes {
                for token in left {
                    self.search.blame(token);
                }
            }
            self.found.results.extend(is_news.then_some(state));
            return Ok(is_news.then_some(Event::Result(state)));
        }
        let shared = &self.search.states[state].shared;
        match outside.prover.check(shared, &self.proof_at(state), outside.interrupt)? {
            Verdict::Accepted { assumes } => {
                self.found.proof.get_or_insert((state, assumes));
                if self.settings.mode == Mode::FirstProof {
                    self.found.results.clear();
                    self.ending = Some(Ending::Proved);
                }
                self.found.results.push(state);
                Ok(Some(Event::Result(state)))
            }
            Verdict::Rejected(reason) => {
                let failure = self.failure_at(state, GoalId::at(0), None, Cause::Rejected(reason));
                self.remember(Headway::FINISHED, &failure);
                if self.prunes {
                    // Pruning took each closed goal for proved, so it may have cut a real proof.
                    self.prunes = false;
                    self.restart();
                }
                Ok(Some(Event::Failed(failure)))
            }
        }
    }

    /// Once one result with goals left is known, another is of no use to a search for a proof.
    pub(super) fn wants_only_proofs(&self) -> bool {
        self.settings.mode == Mode::FirstProof && !self.found.results.is_empty()
    }

    pub(super) fn restart(&mut self) {
        if !self.prunes {
            for goal in self.derivation.goals.iter_mut() {
                goal.proved_by = None;
            }
        }
        self.main = Invocation::new(self.program.main, None, None);
        self.stack.clear();
        self.entered.clear();
    }

    /// Puts a state on its call's frontier, unless nothing more can come of it.
    pub(super) fn schedule(&mut self, id: StateId) {
        let state = &self.search.states[id];
        if !matches!(state.cursor, Cursor::Done) {
            let goals = state.waiting.len + u32::from(state.picked.is_some());
            let candidate = Candidate {
                state: id,
                cost: state.cost.saturating_add(state.tried),
                goals,
                tried: state.tried,
            };
            self.search.calls[state.call].frontier.push(candidate);
        }
    }

    pub(super) fn failure_at(
        &self,
        state: StateId,
        goal: GoalId,
        at: Option<BoxIx>,
        cause: Cause,
    ) -> Box<Failure> {
        let graph = self.search.calls[self.search.states[state].call].graph;
        let box_id = at.map(|index| self.program.boxes[index].id.clone());
        Box::new(Failure {
            state,
            goal,
            graph: self.program.graphs[graph].reference.clone(),
            box_id,
            cause,
        })
    }

    pub(super) fn remember(&mut self, headway: Headway, failure: &Failure) {
        if self.found.failure.as_ref().is_none_or(|(furthest, _)| headway.is_beyond(*furthest)) {
            self.found.failure = Some((headway, failure.clone()));
        }
    }
}
