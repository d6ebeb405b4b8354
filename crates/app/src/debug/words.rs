//! What steps, places and outcomes are called on screen.

use super::playback::Playback;
use proofwire_core::{End, Limit, Site, Strategy, eval::Move};
use proofwire_diagram::{Ink, wording::wire_text};
use proofwire_runner::{FailureKind, Lying, Place, Status, Step, StepKind, Trace, goal_name};
use std::time::Duration;

const MOST_NAMES: usize = 5;

pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub(super) fn time(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds if seconds < 1e-3 => format!("{:.0} µs", seconds * 1e6),
        seconds if seconds < 1.0 => format!("{:.1} ms", seconds * 1e3),
        seconds => format!("{seconds:.2} s"),
    }
}

/// The first few of some names, and how many more there are.
pub(super) fn list(names: impl ExactSizeIterator<Item = String>) -> String {
    let more = names.len().saturating_sub(MOST_NAMES);
    let listed = names.take(MOST_NAMES).collect::<Vec<_>>().join(", ");
    if more == 0 { listed } else { format!("{listed} and {more} more") }
}

pub(super) fn site(strategy: &Strategy, site: &Site) -> String {
    match site {
        Site::Box(_, id) => id.to_string(),
        Site::Wire(graph, index) => {
            let Some(wire) = strategy.graph(graph).and_then(|it| it.wires.get(*index)) else {
                return "a wire".to_owned();
            };
            match &wire.to {
                End::Boundary(_) => format!("wire {} → out", wire_text(wire)),
                End::Box(id) | End::Port(id, _) => format!("wire {} → {id}", wire_text(wire)),
            }
        }
        _ => String::new(),
    }
}

pub(super) fn place(strategy: &Strategy, trace: &Trace, place: Place) -> String {
    let scope = &trace.scopes()[place.scope];
    let wire = site(strategy, &Site::Wire(scope.graph.clone(), place.wire));
    scope.outer.as_ref().map_or(wire.clone(), |(_, id)| format!("{wire}, in {id}"))
}

pub(super) fn box_of(step: &Step) -> &str {
    step.through.as_ref().map_or("", |(_, id)| id.as_str())
}

/// A first move, with the name of its graph if the main graph tactic has several.
pub(super) fn start(strategy: &Strategy, trace: &Trace, step: &Step) -> String {
    let graphs = strategy.tactics.get(&strategy.main).map_or(&[][..], |it| &it.graphs);
    let number =
        step.placed.first().map_or(0, |it| trace.scopes()[it.place.scope].graph.alternative);
    match graphs.get(number).filter(|_| graphs.len() > 1) {
        Some(graph) => graph.name.clone().unwrap_or_else(|| format!("alternative {}", number + 1)),
        None => "start".to_owned(),
    }
}

/// One sentence.
pub(super) fn step(playback: &Playback, number: usize) -> String {
    let (strategy, trace) = (playback.strategy(), playback.trace());
    let step = &trace.steps()[number];
    let names = |goals: &[Lying]| list(goals.iter().map(|it| goal_name(it.goal)));
    let (taken, placed, through) = (names(&step.taken), names(&step.placed), box_of(step));
    let wire = step.placed.first().map_or_else(String::new, |it| place(strategy, trace, it.place));
    let what = match &step.kind {
        StepKind::Moved(Move::Start) => format!("{placed} starts on {wire}"),
        StepKind::Moved(Move::Route) if let Some(bound) = step.bindings.first() => {
            format!("{taken} takes {wire}, with {bound}")
        }
        StepKind::Moved(Move::Failed) => format!("{through} fails on {taken}, which takes {wire}"),
        StepKind::Moved(Move::Route) => format!("{taken} fits several wires, and takes {wire}"),
        StepKind::Moved(Move::Identity) => format!("{taken} goes on to {wire}"),
        StepKind::Moved(Move::Enter) => format!("{taken} enters {through}"),
        StepKind::Moved(Move::Leave) if placed.is_empty() => format!("{through} leaves no goal"),
        StepKind::Moved(Move::Leave) => format!("{through} hands back {placed}"),
        StepKind::Moved(Move::AlreadyProved) => format!("{taken} was proved in another branch"),
        StepKind::Moved(_) if step.closes() => format!("{through} closes {taken}"),
        StepKind::Moved(_) => format!("{through} turns {taken} into {placed}"),
        StepKind::Discarded(_) => format!("an alternative of {through} on {taken} is dropped"),
        _ if through.is_empty() => "the run fails".to_owned(),
        _ => format!("{taken} fails at {through}"),
    };
    if playback.backtracks(number) { format!("Backtrack: {what}") } else { what }
}

/// A few words.
pub(super) fn failure(kind: &FailureKind) -> &'static str {
    match kind {
        FailureKind::Misfit { .. } => "fits no wire",
        FailureKind::Unbound(_) => "unbound variable",
        FailureKind::Loop => "loop",
        FailureKind::NoResult => "no result",
        FailureKind::Refused(_) => "refused",
        FailureKind::Rejected(_) => "proof rejected",
        _ => "no answer",
    }
}

/// The title of an outcome, with what it depends on.
pub(super) fn verdict(outcome: &Status) -> String {
    let (.., title) = status(outcome);
    outcome.proviso().map_or_else(|| title.to_owned(), |proviso| format!("{title} {proviso}"))
}

/// The colour, sign and title of an outcome.
pub(super) fn status(status: &Status) -> (Ink, &'static str, &'static str) {
    match status {
        Status::Proved { .. } if status.proviso().is_some() => (Ink::Warning, "?", "Proved"),
        Status::Proved { .. } => (Ink::Success, "✓", "Proved"),
        Status::Open => (Ink::Warning, "○", "Goals left open"),
        Status::Failed(Some(it)) if it.kind == FailureKind::Loop => {
            (Ink::Failure, "↻", "Failed in a loop")
        }
        Status::Failed(_) => (Ink::Failure, "✕", "Failed"),
        Status::Refuted(_) => (Ink::Failure, "⊥", "Refuted"),
        Status::Limit(Limit::Time) => (Ink::Warning, "◔", "Out of time"),
        Status::Limit(Limit::Memory) => (Ink::Warning, "▤", "Out of memory"),
        Status::Limit(_) => (Ink::Faint, "■", "Stopped"),
        Status::Error(_) => (Ink::Failure, "!", "Error"),
    }
}
