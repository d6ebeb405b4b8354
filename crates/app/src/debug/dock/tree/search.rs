//! The search tree: a [`Summary`] of the run's moves.

use super::{
    layout::Layout,
    summary::{Key, Kind, Node, Summary},
    view::{Fold, Look, Touch, View},
};
use crate::{
    debug::{
        panel::sequent,
        playback::{Cursor, Playback},
        words,
    },
    ui::style,
};
use egui::Ui;
use proofwire_core::eval::Move;
use proofwire_diagram::Ink;
use proofwire_runner::{Status, StepKind, goal_name};
use rustc_hash::FxHashMap;

/// While a long run grows, it is summed up again once it has grown by this share.
const GROWTH: usize = 8;
const LONG_RUN: usize = 5000;

#[derive(Default)]
pub(in crate::debug::dock) struct SearchTree {
    edition: Option<u64>,
    summary: Summary,
    /// Whether the summary is of the whole run.
    is_final: bool,
    chosen: FxHashMap<Key, bool>,
    view: View,
}

impl SearchTree {
    pub(in crate::debug::dock) fn show(&mut self, ui: &mut Ui, playback: &mut Playback) {
        if self.edition != Some(playback.edition()) {
            *self = Self { edition: Some(playback.edition()), ..Self::default() };
        }
        let (trace, known) = (playback.trace(), self.summary.steps());
        let (new, has_ended) = (trace.steps().len() - known, trace.outcome().is_some());
        if has_ended != self.is_final || new > known / GROWTH || new > 0 && known < LONG_RUN {
            self.sum_up(playback);
        }
        let nodes = &self.summary.nodes;
        // At the end, the tree shows the path from its start.
        let is_over =
            playback.outcome().is_some_and(|it| matches!(it.report.status, Status::Proved { .. }));
        let current =
            playback.focus().filter(|_| !is_over).and_then(|(step, _)| self.summary.owner(step));
        let look = |node: usize| look(&nodes[node], playback);
        match self.view.show(ui, current, look, |ui, node| explain(ui, &nodes[node], playback)) {
            Some(Touch::Click(node)) => {
                playback.seek(Cursor::After(nodes[node].last));
                playback.wants_view = true;
            }
            Some(Touch::Fold(node)) => {
                self.chosen.insert(nodes[node].key(), !nodes[node].is_open);
                self.sum_up(playback);
            }
            None => {}
        }
    }

    fn sum_up(&mut self, playback: &Playback) {
        let trace = playback.trace();
        let best = playback.path().and_then(|it| it.steps.last().copied());
        if let Some(tip) = best.or(trace.steps().len().checked_sub(1)) {
            self.summary = Summary::of(trace, tip, &self.chosen);
            self.view.layout = Layout::whole(self.summary.nodes.iter().map(|it| it.parent));
        }
        self.is_final = trace.outcome().is_some();
    }
}

fn look(node: &Node, playback: &Playback) -> Look {
    let step = &playback.trace().steps()[node.step];
    let goal = step.taken.first().map(|it| goal_name(it.goal)).unwrap_or_default();
    let through = words::box_of(step);
    let status = playback.trace().outcome().map(|it| &it.report.status);
    let usual = match status {
        _ if !node.is_on_path => Ink::Faint,
        Some(Status::Proved { .. }) => Ink::Success,
        _ => Ink::Accent,
    };
    let (label, ink) = match (node.kind, &step.kind) {
        (Kind::DeadEnds(1), StepKind::Moved(Move::Start)) => (
            format!("✕ {}", words::start(playback.strategy(), playback.trace(), step)),
            Ink::Failure,
        ),
        (Kind::DeadEnds(1), _) if !through.is_empty() => (format!("✕ {through}"), Ink::Failure),
        (Kind::DeadEnds(1), _) => ("✕ dead end".to_owned(), Ink::Failure),
        (Kind::DeadEnds(count), _) => (format!("✕ {count} dead ends"), Ink::Failure),
        (Kind::Chain(length), _) => (format!("{through} ×{length}"), usual),
        (Kind::Call, _) => match node.first_tactic.filter(|_| !node.is_open) {
            Some(it) => {
                (format!("{through} · {}", words::box_of(&playback.trace().steps()[it])), usual)
            }
            None => (through.to_owned(), usual),
        },
        (_, StepKind::Moved(Move::Start)) => {
            (words::start(playback.strategy(), playback.trace(), step), usual)
        }
        (_, StepKind::Moved(Move::AlreadyProved)) => (format!("✓ {goal} known"), usual),
        (_, StepKind::Moved(_)) if step.closes() => (format!("✓ {goal} {through}"), usual),
        (_, StepKind::Moved(Move::Tactic)) => (format!("{goal} {through}"), usual),
        (_, StepKind::Moved(_)) => ("passes through".to_owned(), Ink::Faint),
        (_, StepKind::Discarded(_)) => (format!("⊘ {goal} {through}"), Ink::Warning),
        _ => (format!("✕ {goal} {through}"), Ink::Failure),
    };
    let fold =
        (node.kind != Kind::Move).then_some(Fold { is_open: node.is_open, count: node.moves });
    Look { label, ink, is_ahead: node.step >= playback.steps_shown(), fold }
}

fn explain(ui: &mut Ui, node: &Node, playback: &Playback) {
    let (trace, moves) = (playback.trace(), words::count(node.moves, "move"));
    ui.label(match node.kind {
        Kind::DeadEnds(_) => format!("{moves} that came to nothing. The furthest:"),
        Kind::Call | Kind::Chain(_) => format!("{moves}, from move {}:", node.step + 1),
        Kind::Move => format!("Move {}:", node.step + 1),
    });
    let number = if matches!(node.kind, Kind::DeadEnds(_)) { node.last } else { node.step };
    let step = &trace.steps()[number];
    ui.label(words::step(playback, number));
    if let Some(name) =
        playback.graph_name(step, step.alternative).filter(|_| node.kind == Kind::Call)
    {
        style::hint(ui, format!("By its graph “{name}”"));
    }
    if let Some(lying) = step.taken.first().or(step.placed.first()) {
        sequent(ui, &trace.goals()[lying.goal].text, None);
    }
}
