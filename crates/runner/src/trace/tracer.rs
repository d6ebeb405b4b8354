//! Turning a machine's events into steps of a trace.

use super::{
    Addition, Bindings, GoalRecord, Lying, Place, Reshaping, Scope, Scopes, Setback, Step,
    StepKind, Stretch,
};
use crate::Explanation;
use proofwire_core::{
    Strategy,
    eval::{CallId, Cause, Failure, GoalId, Invalid, Machine, Move, Placement, StateId},
    prover::Prover,
};
use rustc_hash::FxHashMap;
use std::{sync::Arc, time::Duration};

pub(crate) struct Tracer<P: Prover> {
    pub(crate) strategy: Arc<Strategy>,
    scopes: Scopes,
    scopes_sent: usize,
    scope_of_call: FxHashMap<CallId, usize>,
    goals: Vec<GoalId>,
    goal_numbers: FxHashMap<GoalId, usize>,
    goals_sent: usize,
    step_of_state: FxHashMap<StateId, usize>,
    /// By the state, and the subgoal that fitted no wire.
    step_of_setback: FxHashMap<(StateId, Option<GoalId>), usize>,
    /// What goals shared after each step. Unlike a state's id, it outlives a fold.
    shared: Vec<P::State>,
    /// The state that was reached last.
    pub(crate) latest: Option<StateId>,
    /// After a fold, the step whose state the machine's next start repeats.
    resumed_from: Option<usize>,
}

impl<P: Prover> Tracer<P> {
    pub(crate) fn new(strategy: Arc<Strategy>) -> Self {
        Self {
            strategy,
            scopes: Scopes::default(),
            scopes_sent: 0,
            scope_of_call: FxHashMap::default(),
            goals: Vec::new(),
            goal_numbers: FxHashMap::default(),
            goals_sent: 0,
            step_of_state: FxHashMap::default(),
            step_of_setback: FxHashMap::default(),
            shared: Vec::new(),
            latest: None,
            resumed_from: None,
        }
    }

    /// A goal of the trace, with what goals shared after a step.
    pub(crate) fn subject(&self, step: usize, goal: usize) -> Option<(&P::State, GoalId)> {
        Some((self.shared.get(step)?, self.goal(goal)?))
    }

    pub(crate) fn goal(&self, number: usize) -> Option<GoalId> {
        self.goals.get(number).copied()
    }

    pub(crate) fn step_of_state(&self, state: StateId) -> Option<usize> {
        self.step_of_state.get(&state).copied()
    }

    pub(crate) fn state_of_step(&self, step: usize) -> Option<StateId> {
        self.step_of_state.iter().find(|(_, it)| **it == step).map(|(state, _)| *state)
    }

    /// The state after a step, in which the machine has picked this goal to move. A fold forgets those before it.
    pub(crate) fn state_that_moves(
        &self,
        machine: &Machine<P>,
        step: usize,
        goal: usize,
    ) -> Option<StateId> {
        let mut states =
            self.step_of_state.iter().filter(|(_, it)| **it == step).map(|(state, _)| *state);
        states.find(|state| machine.picked(*state).map(|it| it.goal) == self.goal(goal))
    }

    pub(crate) fn step_of_failure(&self, failure: &Failure) -> Option<usize> {
        self.step_of_setback.get(&(failure.state, misfit(failure))).copied()
    }

    /// `None` for a move that only takes up the run again after a fold.
    pub(crate) fn moved(&mut self, machine: &Machine<P>, state: StateId) -> Option<Step> {
        self.latest = Some(state);
        let transition = machine.transition(state);
        let from = transition.parent.and_then(|parent| self.step_of_state(parent));
        let taken = self.lying(machine, &transition.taken);
        let placed = self.lying(machine, &transition.placed);
        let repeats = match transition.kind {
            Move::Start => self.resumed_from.take(),
            Move::Enter if taken == placed => from,
            Move::Round => from,
            _ => None,
        };
        self.step_of_state.insert(state, repeats.unwrap_or(self.shared.len()));
        if repeats.is_some() {
            return None;
        }
        self.shared.push(machine.prover_state(state).clone());
        let call = machine.call(state);
        let outer = machine.caller(call).filter(|_| transition.kind == Move::Enter);
        let scope = self.scope(machine, outer.as_ref().map_or(call, |(outer, _)| *outer));
        let alternative = match (transition.kind, transition.parent) {
            (Move::Tactic | Move::Route, Some(parent)) => machine.latest_alternative(parent),
            _ => outer.map_or(0, |(_, frame)| frame.alternative),
        };
        let through = scope.zip(transition.through.map(|(_, id)| id));
        let kind = StepKind::Moved(transition.kind);
        let bindings = transition.placed.iter().filter_map(|it| self.bindings(it)).collect();
        Some(Step {
            kind,
            from,
            through,
            taken,
            placed,
            bindings,
            alternative,
            time: Duration::ZERO,
        })
    }

    pub(crate) fn setback(
        &mut self,
        machine: &Machine<P>,
        failure: &Failure,
        explanation: Explanation,
        kind: fn(Box<Setback>) -> StepKind,
    ) -> Step {
        let state = failure.state;
        self.step_of_setback.insert((state, misfit(failure)), self.shared.len());
        self.shared.push(machine.prover_state(state).clone());
        let goal = self.number(failure.goal);
        let subgoal = misfit(failure).map(|subgoal| self.number(subgoal));
        Step {
            kind: kind(Box::new(Setback { goal, subgoal, explanation })),
            from: self.step_of_state(state).or(self.resumed_from.take()),
            through: self.scope(machine, machine.call(state)).zip(failure.box_id.clone()),
            taken: self.lying(machine, machine.picked(state).as_slice()),
            placed: Vec::new(),
            bindings: Vec::new(),
            alternative: machine.latest_alternative(state),
            time: Duration::ZERO,
        }
    }

    /// Goes on from the latest state in the reshaped strategy.
    pub(crate) fn reshape(
        &mut self,
        machine: &mut Machine<P>,
        prover: &mut P,
        reshaping: &Reshaping,
    ) -> Result<(), Invalid> {
        let state = self.latest.ok_or(Invalid(Vec::new()))?;
        machine.resume_in(&reshaping.after, prover, state, |at| reshaping.apply(at))?;
        let from = self.step_of_state(state);
        self.forget_states();
        self.resumed_from = from;
        self.scopes.relocate(&reshaping.before, &reshaping.after, &|at| reshaping.apply(at));
        (self.scopes_sent, self.strategy) = (self.scopes.all().len(), reshaping.after.clone());
        Ok(())
    }

    /// The machine has begun again, which voids the ids of its states and calls.
    pub(crate) fn forget_states(&mut self) {
        self.scope_of_call.clear();
        self.step_of_state.clear();
        self.step_of_setback.clear();
        (self.latest, self.resumed_from) = (None, None);
    }

    /// Adds the scopes and goals that `addition` is the first to mention.
    pub(crate) fn stretch(
        &mut self,
        machine: &Machine<P>,
        prover: &P,
        addition: Addition,
    ) -> Stretch {
        let record = |id: &GoalId| GoalRecord {
            parent: machine.parent_goal(*id).and_then(|it| self.goal_numbers.get(&it).copied()),
            text: prover.show(machine.goal(*id)),
        };
        let goals = self.goals[self.goals_sent..].iter().map(record).collect();
        let scopes = self.scopes.all()[self.scopes_sent..].to_vec();
        (self.goals_sent, self.scopes_sent) = (self.goals.len(), self.scopes.all().len());
        Stretch { scopes, goals, addition }
    }

    fn number(&mut self, goal: GoalId) -> usize {
        *self.goal_numbers.entry(goal).or_insert_with(|| {
            self.goals.push(goal);
            self.goals.len() - 1
        })
    }

    fn bindings(&mut self, placement: &Placement) -> Option<Bindings> {
        let Placement { goal, environment, matched, .. } = placement;
        (!environment.is_empty() || !matched.is_empty())
            .then(|| Bindings::new(self.number(*goal), environment, matched.clone()))
    }

    fn lying(&mut self, machine: &Machine<P>, placements: &[Placement]) -> Vec<Lying> {
        let mut lying = |it: &Placement| {
            let called = self.scope(machine, it.call)?;
            let inside = |outer, frame| self.scopes.inside(&self.strategy, outer, frame);
            let scope = it.inside.iter().try_fold(called, inside)?;
            Some(Lying { goal: self.number(it.goal), place: Place { scope, wire: it.wire.index } })
        };
        placements.iter().filter_map(&mut lying).collect()
    }

    /// A call's caller has always had a state of its own, so its scope is known.
    fn scope(&mut self, machine: &Machine<P>, call: CallId) -> Option<usize> {
        if let Some(known) = self.scope_of_call.get(&call) {
            return Some(*known);
        }
        let scope = match machine.caller(call) {
            None => self.scopes.main(&self.strategy, machine.graph(call).alternative),
            Some((outer, frame)) => {
                // A box `$f` does not name the graph tactic that it runs.
                let outer = Some((*self.scope_of_call.get(&outer)?, frame.box_id));
                self.scopes.number(Scope { graph: machine.graph(call).clone(), outer })
            }
        };
        self.scope_of_call.insert(call, scope);
        Some(scope)
    }
}

fn misfit(failure: &Failure) -> Option<GoalId> {
    if let Cause::Misfit { subgoal, .. } = failure.cause { Some(subgoal) } else { None }
}
