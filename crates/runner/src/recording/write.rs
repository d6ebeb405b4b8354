//! From traces to the text of a recording.

use super::{RecordedRun, Recording, stored};
use crate::{
    Bindings, FailureKind, GoalRecord, Lying, Outcome, Report, Scope, Setback, Status, Step,
    StepKind,
};
use proofwire_core::{
    Limit,
    eval::Move,
    prover::{MarkKind, Standing},
};
use proofwire_formats::pws;
use serde::Serialize;

pub(super) fn recording(recording: &Recording) -> String {
    let runs: Vec<_> = recording.runs.iter().map(run).collect();
    format!(
        "{{\"recording\": {},\n\"strategy\": {},\n\"runs\": [\n{}\n]}}\n",
        version(recording),
        pws::write(&recording.strategy).trim_end(),
        runs.join(",\n")
    )
}

/// Only a strategy of format 2 can bind a variable or have a `failed` wire.
fn version(recording: &Recording) -> u64 {
    if recording.strategy.downgraded().is_some() { 1 } else { Recording::FORMAT }
}

/// How many bytes a step and its new goals take.
pub(super) fn size(goals: &[GoalRecord], taken: &Step) -> usize {
    goals.iter().map(|it| json(&goal(it)).len() + 2).sum::<usize>() + json(&step(taken)).len() + 2
}

fn json(value: &impl Serialize) -> String {
    // Only a map with keys that are no strings can fail, and none is stored.
    serde_json::to_string(value).unwrap_or_default()
}

fn lines<T: Serialize>(items: impl Iterator<Item = T>) -> String {
    format!("[\n{}]", items.map(|item| json(&item)).collect::<Vec<_>>().join(",\n"))
}

fn run(RecordedRun { file, name, trace }: &RecordedRun) -> String {
    let unfinished = Outcome::new(Report::unstarted(Status::Limit(Limit::Cancelled)), None);
    format!(
        "{{\"file\": {}, \"name\": {},\n\"outcome\": {},\n\"scopes\": {},\n\"goals\": {},\n\"steps\": {}}}",
        json(file),
        json(name),
        json(&outcome(trace.outcome().unwrap_or(&unfinished))),
        lines(trace.scopes().all().iter().map(scope)),
        lines(trace.goals().iter().map(goal)),
        lines(trace.steps().iter().map(step)),
    )
}

fn scope(Scope { graph, outer }: &Scope) -> stored::Scope {
    stored::Scope {
        tactic: graph.tactic.to_string(),
        graph: graph.alternative,
        outer: outer.as_ref().map(|(scope, id)| (*scope, id.to_string())),
    }
}

fn goal(GoalRecord { parent, text }: &GoalRecord) -> stored::WrittenGoal {
    let marks = text.marks.iter().filter_map(|mark| {
        let kind = match mark.kind {
            MarkKind::WaveFront => stored::Mark::WaveFront,
            MarkKind::Hole => stored::Mark::Hole,
            MarkKind::Sink => stored::Mark::Sink,
            _ => return None,
        };
        Some((mark.range.start, mark.range.end, kind))
    });
    stored::WrittenGoal {
        parent: *parent,
        hypotheses: text.hypotheses.clone(),
        conclusion: text.conclusion.clone(),
        marks: marks.collect(),
    }
}

fn step(step: &Step) -> stored::Step {
    let lying =
        |list: &[Lying]| list.iter().map(|it| (it.goal, it.place.scope, it.place.wire)).collect();
    stored::Step {
        kind: match step.kind {
            StepKind::Moved(Move::Start) => stored::Kind::Start,
            StepKind::Moved(Move::Identity) => stored::Kind::Identity,
            StepKind::Moved(Move::Route) => stored::Kind::Route,
            StepKind::Moved(Move::Failed) => stored::Kind::FailedWire,
            StepKind::Moved(Move::Enter) => stored::Kind::Enter,
            StepKind::Moved(Move::Leave) => stored::Kind::Leave,
            StepKind::Moved(Move::AlreadyProved) => stored::Kind::AlreadyProved,
            StepKind::Moved(_) => stored::Kind::Tactic,
            StepKind::Discarded(_) => stored::Kind::Discarded,
            StepKind::Failed(_) => stored::Kind::Failed,
        },
        from: step.from,
        through: step.through.as_ref().map(|(scope, id)| (*scope, id.to_string())),
        taken: lying(&step.taken),
        placed: lying(&step.placed),
        bindings: step.bindings.iter().map(bindings).collect(),
        alternative: step.alternative,
        micros: step.time.as_micros() as u64,
        failure: step.setback().map(failure),
    }
}

fn bindings(Bindings { goal, values, matched }: &Bindings) -> stored::Bindings {
    let matched = matched.iter().map(|it| (it.hypothesis, it.range.start, it.range.end));
    stored::Bindings { goal: *goal, values: values.clone(), matched: matched.collect() }
}

fn failure(Setback { goal, subgoal, explanation }: &Setback) -> stored::Failure {
    let (cause, message, wires) = match &explanation.kind {
        FailureKind::NoAnswer => (stored::Cause::NoAnswer, "", &[][..]),
        FailureKind::Misfit { wires, .. } => (stored::Cause::Misfit, "", &wires[..]),
        FailureKind::Unbound(_) => (stored::Cause::Unbound, "", &[][..]),
        FailureKind::Loop => (stored::Cause::Loop, "", &[][..]),
        FailureKind::NoResult => (stored::Cause::NoResult, "", &[][..]),
        FailureKind::Refused(message) => (stored::Cause::Refused, message.as_str(), &[][..]),
        FailureKind::Rejected(message) => (stored::Cause::Rejected, message.as_str(), &[][..]),
    };
    let wires = wires.iter().map(|it| stored::Verdict {
        wire: (it.wire.graph.tactic.to_string(), it.wire.graph.alternative, it.wire.index),
        goal_type: it.goal_type.as_str().to_owned(),
        false_part: it.false_part.as_str().to_owned(),
    });
    stored::Failure {
        goal: *goal,
        cause,
        subgoal: *subgoal,
        wires: wires.collect(),
        message: message.to_owned(),
        variable: match &explanation.kind {
            FailureKind::Unbound(name) => name.to_string(),
            _ => String::new(),
        },
    }
}

fn outcome(Outcome { report, step, is_cut_short }: &Outcome) -> stored::Outcome {
    let limit = |limit| stored::Status::Limit { limit };
    let status = match &report.status {
        Status::Proved { assumes } => stored::Status::Proved { assumes: assumes.clone() },
        Status::Open => stored::Status::Open,
        Status::Failed(_) => stored::Status::Failed,
        Status::Refuted(found) => stored::Status::Refuted { counterexample: found.values.clone() },
        Status::Limit(Limit::Time) => limit(stored::Limit::Timeout),
        Status::Limit(Limit::Memory) => limit(stored::Limit::Memory),
        Status::Limit(_) => limit(stored::Limit::Cancelled),
        Status::Error(message) => stored::Status::Error { message: message.clone() },
    };
    stored::Outcome {
        status,
        steps: report.steps,
        at: *step,
        results: report.results.clone(),
        cut_short: *is_cut_short,
        prose: report.prose.as_deref().map(super::prose::store),
        script: report.script.as_ref().map(|script| stored::Script {
            text: script.text.clone(),
            standing: match &script.standing {
                Standing::Checked => stored::Standing::Checked,
                Standing::Partial(left) => stored::Standing::Partial(*left),
                Standing::Unchecked(reason) => stored::Standing::Unchecked(reason.clone()),
            },
        }),
    }
}
