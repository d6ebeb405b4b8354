//! A recorded run as data for pictures and the HTML player, with every sentence already written.

use crate::{
    Bindings, Board, GoalRecord, Lying, Outcome, RecordedRun, Status, Step, StepKind, Trace,
    goal_name,
};
use proofwire_core::{
    BoxId, NodeKind, Strategy,
    eval::{Move, Position},
    prover::{GoalText, Mark, MarkKind},
};
use serde_json::{Value, json};
use std::ops::Range;

/// How many goals a sentence names.
const MAX_NAMED: usize = 8;

impl RecordedRun {
    /// The name, the text and the position of each goal after a step, counted from 0.
    pub fn goals_after(&self, step: usize) -> Vec<(String, String, Position)> {
        let (trace, mut board) = (&self.trace, Board::default());
        board.seek(trace, trace.state_after(step));
        let mut goals: Vec<_> = board.goals().collect();
        goals.sort_by_key(|lying| lying.goal);
        let goal = |Lying { goal, place }| {
            let (main, calls) = trace.scopes().path(place.scope);
            let position = Position { alternative: main.alternative, calls, wire: place.wire };
            let GoalText { hypotheses, conclusion, .. } = &trace.goals()[goal].text;
            let text = format!("{} ⊢ {conclusion}", hypotheses.join(",  ")).trim_start().to_owned();
            (goal_name(goal), text, position)
        };
        goals.into_iter().map(goal).collect()
    }

    /// Each scope's `page` names its graph, and is for the HTML page to replace by a number.
    pub fn for_player(&self, strategy: &Strategy) -> Value {
        data(strategy, self)
    }
}

fn data(strategy: &Strategy, run: &RecordedRun) -> Value {
    let trace = &run.trace;
    let node = |(scope, id): &(usize, BoxId)| {
        strategy.graph(&trace.scopes()[*scope].graph)?.boxes.get_full(id)
    };
    let numbered =
        |at: &Option<(usize, BoxId)>| at.as_ref().and_then(|at| Some([at.0, node(at)?.0]));
    let lying = |list: &[Lying]| {
        list.iter().map(|it| [it.goal, it.place.scope, it.place.wire]).collect::<Vec<_>>()
    };
    let scopes = trace.scopes().all().iter().map(|scope| {
        let page = (scope.graph.tactic.as_str(), scope.graph.alternative);
        json!({"page": page, "outer": numbered(&scope.outer)})
    });
    let steps = trace.steps().iter().enumerate().map(|(number, step)| {
        let name = match step.through.as_ref().and_then(node).map(|(.., node)| &node.kind) {
            Some(NodeKind::Atomic { tactic, .. }) => tactic.as_str(),
            Some(NodeKind::Nested(name)) => name.as_str(),
            Some(NodeKind::Identity) | None => "",
        };
        json!({
            "from": step.from,
            "box": numbered(&step.through),
            "taken": lying(&step.taken),
            "placed": lying(&step.placed),
            "bindings": step.bindings.iter().map(|it| bindings(trace, it)).collect::<Vec<_>>(),
            "fails": step.setback().is_some(),
            "text": format!("{}{}", if trace.backtracks(number) { "Backtracking. " } else { "" }, sentence(step, name)),
        })
    });
    json!({
        "name": run.name,
        "status": trace.outcome().map(|outcome| style_class(&outcome.report.status)),
        "outcome": trace.outcome().map_or("The recording ends here.".into(), ending),
        "scopes": scopes.collect::<Vec<_>>(),
        "goals": goals(trace),
        "steps": steps.collect::<Vec<_>>(),
    })
}

fn names(list: &[Lying]) -> String {
    let named: Vec<_> = list.iter().take(MAX_NAMED).map(|it| goal_name(it.goal)).collect();
    format!("{}{}", named.join(", "), if list.len() > MAX_NAMED { ", …" } else { "" })
}

fn sentence(step: &Step, name: &str) -> String {
    let (taken, placed) = (names(&step.taken), names(&step.placed));
    if let Some(setback) = step.setback() {
        let (goal, place) = (
            goal_name(setback.goal),
            if name.is_empty() { String::new() } else { format!(" at {name}") },
        );
        let what =
            if matches!(step.kind, StepKind::Failed(_)) { "fails" } else { "loses an alternative" };
        return format!("Goal {goal} {what}{place}: {}.", setback.explanation.cause());
    }
    match step.kind {
        StepKind::Moved(Move::Start) => format!("Goal {placed} starts."),
        StepKind::Moved(Move::Identity | Move::Route) => {
            let bound = step.bindings.first().filter(|it| !it.values.is_empty());
            let bound = bound.map(|it| format!(", with {it}")).unwrap_or_default();
            format!("Goal {placed} takes a wire whose type it has{bound}.")
        }
        StepKind::Moved(Move::Failed) => {
            let name = if name.is_empty() { "The identity box" } else { name };
            format!("{name} fails on {taken}, which takes the failed wire.")
        }
        StepKind::Moved(Move::Enter) => format!("Goal {placed} enters {name}."),
        StepKind::Moved(Move::Leave) if placed.is_empty() => format!("{name} has left no goal."),
        StepKind::Moved(Move::Leave) => format!("{name} hands on {placed}."),
        StepKind::Moved(Move::AlreadyProved) => {
            format!("Goal {taken} was proved in another branch.")
        }
        _ if placed.is_empty() => format!("{name} closes {taken}."),
        _ => format!("{name} turns {taken} into {placed}."),
    }
}

fn style_class(status: &Status) -> &'static str {
    if status.proviso().is_some() { "provisional" } else { status.word() }
}

fn ending(outcome: &Outcome) -> String {
    let words = match &outcome.report.status {
        status @ Status::Proved { .. } => {
            let proviso = status.proviso().map(|it| format!(" {it}")).unwrap_or_default();
            match status.axioms().as_slice() {
                [] => format!("Proved{proviso}."),
                axioms => format!("Proved{proviso}, assuming {}.", axioms.join(", ")),
            }
        }
        Status::Open => "Goals are left on the outputs.".to_owned(),
        Status::Failed(Some(explanation)) => format!("Failed {explanation}"),
        Status::Failed(None) => "Failed.".to_owned(),
        Status::Refuted(found) => {
            let values: Vec<_> =
                found.values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
            format!("The theorem is false. {}", values.join(", "))
        }
        Status::Limit(limit) => format!("Stopped: {limit}."),
        Status::Error(message) => format!("The prover broke: {message}"),
    };
    if outcome.is_cut_short {
        format!("The run went on past the recording. {words}")
    } else {
        words
    }
}

fn goals(trace: &Trace) -> Vec<Value> {
    let goal = |(number, GoalRecord { text, .. }): (usize, &GoalRecord)| {
        let conclusion = pieces(&text.conclusion, &text.marks, &[]);
        json!({"name": goal_name(number), "hypotheses": text.hypotheses, "conclusion": conclusion})
    };
    trace.goals().iter().enumerate().map(goal).collect()
}

/// The values, and those lines of the goal in which something is matched.
fn bindings(trace: &Trace, bindings: &Bindings) -> Value {
    let goal = &trace.goals()[bindings.goal].text;
    let marked = |hypothesis, text: &str, marks: &[Mark]| {
        let matched = bindings.matched_in(hypothesis);
        (!matched.is_empty()).then(|| pieces(text, marks, &matched))
    };
    let hypotheses = goal.hypotheses.iter().enumerate();
    let hypotheses = hypotheses
        .filter_map(|(number, text)| Some((number.to_string(), marked(Some(number), text, &[])?)));
    json!({
        "goal": bindings.goal,
        "values": bindings.values,
        "hypotheses": Value::Object(hypotheses.collect()),
        "conclusion": marked(None, &goal.conclusion, &goal.marks),
    })
}

/// A text cut into pieces, each with the class of a match over it, or else of the innermost mark.
fn pieces(text: &str, marks: &[Mark], matched: &[Range<usize>]) -> Value {
    let ranges = marks.iter().map(|mark| &mark.range).chain(matched);
    let ends = ranges.flat_map(|range| [range.start, range.end]).chain([0, text.len()]);
    let mut cuts: Vec<_> = ends.filter(|it| text.is_char_boundary(*it)).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let piece = |ends: &[usize]| {
        let class = match marks.iter().rfind(|it| it.range.contains(&ends[0])).map(|it| it.kind) {
            _ if matched.iter().any(|range| range.contains(&ends[0])) => "matched",
            Some(MarkKind::WaveFront) => "front",
            Some(MarkKind::Hole) => "hole",
            Some(MarkKind::Sink) => "sink",
            _ => "",
        };
        json!([&text[ends[0]..ends[1]], class])
    };
    cuts.windows(2).map(piece).collect()
}
