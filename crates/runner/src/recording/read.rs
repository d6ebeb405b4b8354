//! From the text of a recording to traces, checking that each number names something.

use super::{RecordedRun, Recording, stored};
use crate::{
    Bindings, Explanation, FailureKind, GoalRecord, Lying, Outcome, Place, Report, Scope, Setback,
    Status, Step, StepKind, Trace, WireVerdict,
};
use proofwire_core::{
    BoxId, Graph, GraphRef, Limit, NodeKind, Strategy,
    eval::{Move, WireRef},
    prover::{Counterexample, GoalText, Mark, MarkKind, Script, Standing},
    variables::{Matched, sole_use},
};
use proofwire_formats::{FileError, pws};
use std::{path::Path, sync::Arc, time::Duration};

pub(super) fn recording(path: &Path, text: &str) -> Result<Recording, FileError> {
    let located = |error| pws::json_error(path, text, &error);
    match serde_json::from_str::<stored::Version>(text).map_err(located)?.recording {
        Some(1..=Recording::FORMAT) => {}
        None | Some(0) => return Err(FileError::new(path, "this is not a Proofwire recording")),
        Some(newer) => {
            let known = Recording::FORMAT;
            let message = format!(
                "this recording has format {newer}, and this Proofwire reads up to format {known}: it needs a newer one"
            );
            return Err(FileError::new(path, message));
        }
    }
    let stored: stored::Recording = serde_json::from_str(text).map_err(located)?;
    let strategy = pws::read(Path::new("its strategy"), &stored.strategy.to_string())
        .map_err(|error| FileError::new(path, error))?;
    if stored.runs.is_empty() {
        return Err(FileError::new(path, "there is no run in this recording"));
    }
    let runs = stored.runs.into_iter().map(|run| {
        let (file, name) = (run.file.clone(), run.name.clone());
        let trace = Reader { strategy: &strategy, trace: Trace::default() }.run(run);
        let trace = trace.map_err(|it| FileError::new(path, format!("run `{name}`: {it}")))?;
        Ok(RecordedRun { file, name, trace })
    });
    Ok(Recording { runs: runs.collect::<Result<_, _>>()?, strategy: Arc::new(strategy) })
}

struct Reader<'a> {
    strategy: &'a Strategy,
    /// What has been read, which is all that a later item may name.
    trace: Trace,
}

fn below(number: usize, count: usize, what: &str) -> Result<usize, String> {
    (number < count).then_some(number).ok_or_else(|| format!("there is no {what} {number}"))
}

impl Reader<'_> {
    fn run(mut self, run: stored::Run) -> Result<Trace, String> {
        for (number, scope) in run.scopes.into_iter().enumerate() {
            let scope = self.scope(scope).map_err(|it| format!("scope {number}: {it}"))?;
            self.trace.scopes.push(scope);
        }
        for (number, goal) in run.goals.into_iter().enumerate() {
            let goal = self.goal(goal).map_err(|it| format!("goal {number}: {it}"))?;
            self.trace.goals.push(goal);
        }
        for (number, step) in run.steps.into_iter().enumerate() {
            let step = self.step(step).map_err(|it| format!("step {number}: {it}"))?;
            self.trace.steps.push(step);
        }
        self.trace.outcome =
            Some(self.outcome(run.outcome).map_err(|it| format!("outcome: {it}"))?);
        Ok(self.trace)
    }

    fn graph(&self, scope: usize) -> Result<&Graph, String> {
        let at = &self.trace.scopes[below(scope, self.trace.scopes.all().len(), "scope")?].graph;
        self.strategy.graph(at).map(AsRef::as_ref).ok_or_else(|| format!("there is no graph {at}"))
    }

    fn box_in(&self, (scope, id): (usize, String)) -> Result<(usize, BoxId), String> {
        let found = self.graph(scope)?.boxes.get_key_value(id.as_str());
        found.map(|(id, _)| (scope, id.clone())).ok_or_else(|| format!("there is no box `{id}`"))
    }

    fn scope(&self, scope: stored::Scope) -> Result<Scope, String> {
        let graph = GraphRef { tactic: scope.tactic.into(), alternative: scope.graph };
        let outer = scope.outer.map(|outer| self.box_in(outer)).transpose()?;
        let is_there = match &outer {
            Some((scope, id)) => match &self.graph(*scope)?.boxes[id].kind {
                NodeKind::Nested(name) => *name == graph.tactic,
                NodeKind::Atomic { tactic, .. } => sole_use(tactic).is_some(),
                NodeKind::Identity => false,
            },
            None => graph.tactic == self.strategy.main,
        };
        if !is_there || self.strategy.graph(&graph).is_none() {
            return Err(format!("the strategy has no graph `{}` there", graph.tactic));
        }
        Ok(Scope { graph, outer })
    }

    fn goal(&self, goal: stored::WrittenGoal) -> Result<GoalRecord, String> {
        let parent = goal.parent.map(|it| below(it, self.trace.goals.len(), "earlier goal"));
        let mut text = GoalText::new(goal.hypotheses, goal.conclusion);
        for (start, end, kind) in goal.marks {
            text.conclusion.get(start..end).ok_or("a mark lies outside the conclusion")?;
            let kind = match kind {
                stored::Mark::WaveFront => MarkKind::WaveFront,
                stored::Mark::Hole => MarkKind::Hole,
                stored::Mark::Sink => MarkKind::Sink,
            };
            text.marks.push(Mark { range: start..end, kind });
        }
        Ok(GoalRecord { parent: parent.transpose()?, text })
    }

    fn lying(&self, list: Vec<stored::Lying>) -> Result<Vec<Lying>, String> {
        let lying = |(goal, scope, wire)| {
            let place = Place { scope, wire: below(wire, self.graph(scope)?.wires.len(), "wire")? };
            Ok(Lying { goal: below(goal, self.trace.goals.len(), "goal")?, place })
        };
        list.into_iter().map(lying).collect()
    }

    /// A matched range that its goal lacks marks nothing, here as in a run.
    fn bindings(&self, stored: stored::Bindings) -> Result<Bindings, String> {
        let matched = |(hypothesis, start, end)| Matched { hypothesis, range: start..end };
        Ok(Bindings {
            goal: below(stored.goal, self.trace.goals.len(), "goal")?,
            values: stored.values,
            matched: stored.matched.into_iter().map(matched).collect(),
        })
    }

    fn step(&self, step: stored::Step) -> Result<Step, String> {
        let is_state =
            |from| self.trace.steps.get(from).is_some_and(|it: &Step| it.setback().is_none());
        if let Some(from) = step.from.filter(|from| !is_state(*from)) {
            return Err(format!("no earlier step {from} reached a state"));
        }
        let through = step.through.map(|at| self.box_in(at)).transpose()?;
        let setback =
            || self.setback(step.failure.ok_or("`failure` is missing")?, through.as_ref());
        let kind = match step.kind {
            stored::Kind::Start => StepKind::Moved(Move::Start),
            stored::Kind::Tactic => StepKind::Moved(Move::Tactic),
            stored::Kind::Identity => StepKind::Moved(Move::Identity),
            stored::Kind::Route => StepKind::Moved(Move::Route),
            stored::Kind::FailedWire => StepKind::Moved(Move::Failed),
            stored::Kind::Enter => StepKind::Moved(Move::Enter),
            stored::Kind::Leave => StepKind::Moved(Move::Leave),
            stored::Kind::AlreadyProved => StepKind::Moved(Move::AlreadyProved),
            stored::Kind::Discarded => StepKind::Discarded(setback()?),
            stored::Kind::Failed => StepKind::Failed(setback()?),
        };
        Ok(Step {
            kind,
            from: step.from,
            through,
            taken: self.lying(step.taken)?,
            placed: self.lying(step.placed)?,
            bindings: step
                .bindings
                .into_iter()
                .map(|it| self.bindings(it))
                .collect::<Result<_, _>>()?,
            alternative: step.alternative.min(u32::MAX as usize),
            time: Duration::from_micros(step.micros),
        })
    }

    fn setback(
        &self,
        failure: stored::Failure,
        through: Option<&(usize, BoxId)>,
    ) -> Result<Box<Setback>, String> {
        let goals = &self.trace.goals;
        let text = |goal| below(goal, goals.len(), "goal").map(|it| goals[it].text.to_string());
        let subgoal = failure.subgoal.map(text).transpose()?;
        let wires = failure.wires.into_iter().map(|it| {
            let (tactic, alternative, index) = it.wire;
            WireVerdict {
                wire: WireRef { graph: GraphRef { tactic: tactic.into(), alternative }, index },
                goal_type: it.goal_type.as_str().into(),
                false_part: it.false_part.as_str().into(),
            }
        });
        let kind = match failure.cause {
            stored::Cause::NoAnswer => FailureKind::NoAnswer,
            stored::Cause::Misfit => FailureKind::Misfit {
                subgoal: subgoal.ok_or("`subgoal` is missing")?,
                wires: wires.collect(),
            },
            stored::Cause::Unbound => FailureKind::Unbound(failure.variable.into()),
            stored::Cause::Loop => FailureKind::Loop,
            stored::Cause::NoResult => FailureKind::NoResult,
            stored::Cause::Refused => FailureKind::Refused(failure.message),
            stored::Cause::Rejected => FailureKind::Rejected(failure.message),
        };
        let graph = through.map(|(scope, _)| self.trace.scopes[*scope].graph.clone());
        let explanation = Explanation {
            graph: graph.unwrap_or_else(|| self.strategy.main_graph()),
            box_id: through.map(|(_, id)| id.clone()),
            goal: text(failure.goal)?,
            kind,
        };
        Ok(Box::new(Setback { goal: failure.goal, subgoal: failure.subgoal, explanation }))
    }

    fn outcome(&self, outcome: stored::Outcome) -> Result<Outcome, String> {
        let step = outcome.at.map(|at| below(at, self.trace.steps.len(), "step")).transpose()?;
        let setback = step.and_then(|step| self.trace.steps[step].setback());
        let status = match outcome.status {
            stored::Status::Proved { assumes } => Status::Proved { assumes },
            stored::Status::Open => Status::Open,
            stored::Status::Failed => {
                Status::Failed(setback.map(|it| it.explanation.clone().into()))
            }
            stored::Status::Refuted { counterexample } => {
                Status::Refuted(Counterexample::new(counterexample))
            }
            stored::Status::Limit { limit } => Status::Limit(match limit {
                stored::Limit::Timeout => Limit::Time,
                stored::Limit::Memory => Limit::Memory,
                stored::Limit::Cancelled => Limit::Cancelled,
            }),
            stored::Status::Error { message } => Status::Error(message),
        };
        let mut report = Report::unstarted(status);
        (report.steps, report.results) = (outcome.steps, outcome.results);
        report.script = outcome.script.map(|script| {
            let standing = match script.standing {
                stored::Standing::Checked => Standing::Checked,
                stored::Standing::Partial(left) => Standing::Partial(left),
                stored::Standing::Unchecked(reason) => Standing::Unchecked(reason),
            };
            Script::new(script.text, standing)
        });
        report.prose = outcome.prose.map(|claims| super::prose::load(claims).into());
        Ok(Outcome { report, step, is_cut_short: outcome.cut_short })
    }
}
