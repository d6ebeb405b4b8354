//! A run as plain data, which any thread can read without the prover.
//!
//! Steps, goals and scopes are numbered from 0 in order of appearance. A step that reaches a search
//! state also names that state.

mod board;
mod scopes;
mod tracer;

pub use board::Board;
pub use scopes::{Place, Scope, Scopes};
pub(crate) use tracer::Tracer;

use crate::{Explanation, Report, Status};
use proofwire_core::{
    BoxId, Strategy,
    eval::{Move, Position},
    prover::{GoalText, Script},
    variables::{Environment, Matched},
};
use std::{fmt, ops::Range, sync::Arc, time::Duration};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GoalRecord {
    /// The goal that a tactic made it from.
    pub parent: Option<usize>,
    pub text: GoalText,
}

/// A goal on a wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lying {
    pub goal: usize,
    pub place: Place,
}

/// A goal's variables where it lies, and what the wire there matched.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bindings {
    pub goal: usize,
    /// Each name with the text of its value, in the order of the names.
    pub values: Vec<(String, String)>,
    pub matched: Vec<Matched>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    pub kind: StepKind,
    /// The earlier step whose state this one starts in.
    pub from: Option<usize>,
    /// The scope and the box that goals went into or came out of.
    pub through: Option<(usize, BoxId)>,
    /// At a setback the goal stays where it was, and nothing is placed.
    pub taken: Vec<Lying>,
    pub placed: Vec<Lying>,
    /// Of those placed goals that have any.
    pub bindings: Vec<Bindings>,
    /// Which answer of a tactic, which of several fitting wires or matches, or which graph of a graph tactic.
    pub alternative: usize,
    /// What the prover and the evaluator spent on it.
    pub time: Duration,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum StepKind {
    Moved(Move),
    /// One alternative was dropped. The step may have others.
    Discarded(Box<Setback>),
    /// The step had no successor at all.
    Failed(Box<Setback>),
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Setback {
    pub goal: usize,
    /// The goal that fitted no wire.
    pub subgoal: Option<usize>,
    pub explanation: Explanation,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    pub report: Report,
    /// The step that shows it best: the proof, the first result, or the deepest failure.
    pub step: Option<usize>,
    /// Whether the run went on past the last step that was kept.
    pub is_cut_short: bool,
}

/// What one turn of a run adds to its trace.
#[derive(Clone)]
pub struct Stretch {
    pub(crate) scopes: Vec<Scope>,
    pub(crate) goals: Vec<GoalRecord>,
    pub(crate) addition: Addition,
}

#[derive(Clone)]
pub(crate) enum Addition {
    Step(Step),
    Reshaped(Box<Reshaping>),
    End(Box<Outcome>),
}

/// A change in the middle of a run that keeps what the strategy does, such as a fold or an unfold.
#[derive(Clone)]
pub struct Reshaping {
    pub(crate) before: Arc<Strategy>,
    pub(crate) after: Arc<Strategy>,
    relocate: Arc<Relocate>,
}

type Relocate = dyn Fn(&Position) -> Option<Position> + Send + Sync;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    pub(crate) scopes: Scopes,
    pub(crate) goals: Vec<GoalRecord>,
    pub(crate) steps: Vec<Step>,
    pub(crate) outcome: Option<Outcome>,
}

impl Step {
    pub fn setback(&self) -> Option<&Setback> {
        match &self.kind {
            StepKind::Moved(_) => None,
            StepKind::Discarded(setback) | StepKind::Failed(setback) => Some(setback),
        }
    }

    pub fn bindings_of(&self, goal: usize) -> Option<&Bindings> {
        self.bindings.iter().find(|it| it.goal == goal)
    }

    /// Whether it left nothing of its goal to prove.
    pub fn closes(&self) -> bool {
        matches!(self.kind, StepKind::Moved(Move::Tactic | Move::AlreadyProved))
            && self.placed.is_empty()
    }
}

impl Bindings {
    pub(crate) fn new(goal: usize, environment: &Environment, matched: Vec<Matched>) -> Self {
        let values = environment.iter().map(|(name, value)| (name.to_string(), value.to_string()));
        Self { goal, values: values.collect(), matched }
    }

    /// The matched ranges of a hypothesis or, for `None`, of the conclusion.
    pub fn matched_in(&self, hypothesis: Option<usize>) -> Vec<Range<usize>> {
        let within = self.matched.iter().filter(|it| it.hypothesis == hypothesis);
        within.map(|it| it.range.clone()).collect()
    }
}

/// Such as `H = h1, n = 3`.
impl fmt::Display for Bindings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values = self.values.iter().map(|(name, value)| format!("{name} = {value}"));
        f.write_str(&values.collect::<Vec<_>>().join(", "))
    }
}

impl Outcome {
    pub fn new(report: Report, step: Option<usize>) -> Self {
        Self { report, step, is_cut_short: false }
    }
}

impl Stretch {
    /// The end of a run that could not begin.
    pub fn unstarted(status: Status) -> Self {
        Self::end(Outcome::new(Report::unstarted(status), None))
    }

    /// The end of a run that its prover did not see out.
    pub fn end(outcome: Outcome) -> Self {
        Self { scopes: Vec::new(), goals: Vec::new(), addition: Addition::End(Box::new(outcome)) }
    }

    /// How long the prover and the evaluator took, without the printing of goals.
    pub fn time(&self) -> Duration {
        if let Addition::Step(step) = &self.addition { step.time } else { Duration::ZERO }
    }

    pub fn is_end(&self) -> bool {
        matches!(self.addition, Addition::End(_))
    }

    pub fn new_goals(&self) -> &[GoalRecord] {
        &self.goals
    }
}

impl Reshaping {
    /// `relocate` says where each position of `before` is in `after`.
    pub fn new(
        before: Arc<Strategy>,
        after: Arc<Strategy>,
        relocate: impl Fn(&Position) -> Option<Position> + Send + Sync + 'static,
    ) -> Self {
        Self { before, after, relocate: Arc::new(relocate) }
    }

    pub fn apply(&self, position: &Position) -> Option<Position> {
        (self.relocate)(position)
    }

    /// This change and the next, as one.
    #[must_use]
    pub fn then(&self, next: &Self) -> Self {
        let (first, second) = (self.relocate.clone(), next.relocate.clone());
        Self::new(self.before.clone(), next.after.clone(), move |at| second(&first(at)?))
    }
}

impl Trace {
    pub fn push(&mut self, Stretch { scopes, goals, addition }: Stretch) {
        for scope in scopes {
            self.scopes.push(scope);
        }
        self.goals.extend(goals);
        match addition {
            Addition::Step(step) => self.steps.push(step),
            Addition::Reshaped(it) => self.relocate(&it.before, &it.after, &|at| it.apply(at)),
            Addition::End(outcome) => self.outcome = Some(*outcome),
        }
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub fn goals(&self) -> &[GoalRecord] {
        &self.goals
    }

    pub fn scopes(&self) -> &Scopes {
        &self.scopes
    }

    /// `None` while the run goes on.
    pub fn set_script(&mut self, script: Option<Script>) {
        if let Some(outcome) = &mut self.outcome {
            outcome.report.script = script;
        }
    }

    pub fn outcome(&self) -> Option<&Outcome> {
        self.outcome.as_ref()
    }

    /// The state that the goals are in after a step.
    pub fn state_after(&self, step: usize) -> Option<usize> {
        self.steps[step].setback().map_or(Some(step), |_| self.steps[step].from)
    }

    /// Whether a step starts in another state than the step before it left.
    pub fn backtracks(&self, step: usize) -> bool {
        step > 0 && self.steps[step].from != self.state_after(step - 1)
    }

    /// A step, and those that led to it, latest first.
    pub fn ancestry(&self, step: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(step), |step| self.steps[*step].from)
    }

    /// What a goal has where it lies in a state.
    pub fn bindings(&self, state: usize, goal: usize) -> Option<&Bindings> {
        let mut steps = self.ancestry(state).map(|number| &self.steps[number]);
        steps.find(|step| step.placed.iter().any(|it| it.goal == goal))?.bindings_of(goal)
    }

    /// Keeps this many steps, and no outcome.
    pub fn truncate(&mut self, steps: usize) {
        self.steps.truncate(steps);
        self.outcome = None;
    }

    /// Redraws the run on a changed strategy. A goal whose wire has no new position is left out.
    pub fn relocate(
        &mut self,
        before: &Strategy,
        after: &Strategy,
        relocate: &dyn Fn(&Position) -> Option<Position>,
    ) {
        let places = self.scopes.relocate(before, after, relocate);
        for step in &mut self.steps {
            for list in [&mut step.taken, &mut step.placed] {
                list.retain_mut(|it| places.get(&it.place).map(|new| it.place = *new).is_some());
            }
            let wire_of = |lying: &Lying| {
                let wires = &after.graph(&self.scopes[lying.place.scope].graph)?.wires;
                Some((lying.place.scope, wires.get(lying.place.wire)?))
            };
            let entered = step.taken.first().and_then(wire_of).map(|(at, wire)| (at, &wire.to));
            let left = step.placed.first().and_then(wire_of).map(|(at, wire)| (at, &wire.from));
            let end = if step.kind == StepKind::Moved(Move::Leave) { left } else { entered };
            step.through = end
                .filter(|_| step.through.is_some())
                .and_then(|(scope, end)| Some((scope, end.box_id()?.clone())));
            if let (StepKind::Discarded(it) | StepKind::Failed(it), Some((scope, id))) =
                (&mut step.kind, &step.through)
            {
                it.explanation.graph = self.scopes[*scope].graph.clone();
                it.explanation.box_id = Some(id.clone());
            }
        }
    }
}

/// `a` to `z`, then `a1` and so on.
pub fn goal_name(goal: usize) -> String {
    let letter = char::from(b'a' + (goal % 26) as u8);
    if goal < 26 { letter.to_string() } else { format!("{letter}{}", goal / 26) }
}
