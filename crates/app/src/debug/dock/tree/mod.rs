//! The search tree, of states, and the proof tree, of goals. Both follow the timeline and steer it.

mod layout;
mod picture;
mod view;

use crate::debug::{
    panel::sequent,
    playback::{Cursor, Playback},
    words,
};
use egui::Ui;
use proofwire_core::eval::Move;
use proofwire_diagram::Ink;
use proofwire_runner::{StepKind, Trace, goal_name};
use rustc_hash::FxHashMap;
use view::{Look, View};

/// While a run grows, a tree is laid out again once it has grown by this share.
const GROWTH: usize = 8;

/// Its nodes are the steps of the trace.
#[derive(Default)]
pub(super) struct SearchTree {
    edition: Option<u64>,
    view: View,
}

/// The goals of one branch of the search.
#[derive(Default)]
pub(super) struct ProofTree {
    edition: Option<u64>,
    /// The states of the branch, in order.
    branch: Vec<usize>,
    twigs: Vec<Twig>,
    twig_of_goal: FxHashMap<usize, usize>,
    view: View,
}

struct Twig {
    goal: usize,
    made_at: usize,
    used_at: Option<usize>,
    /// The step that left nothing of it to prove.
    proved_at: Option<usize>,
}

impl SearchTree {
    pub(super) fn show(&mut self, ui: &mut Ui, playback: &mut Playback) {
        if self.edition != Some(playback.edition()) {
            *self = Self { edition: Some(playback.edition()), view: View::default() };
        }
        let (trace, known) = (playback.trace(), self.view.layout.len());
        let new = &trace.steps()[known..];
        if new.len() > known / GROWTH
            || !new.is_empty() && (trace.outcome().is_some() || known < 5000)
        {
            self.view.layout.extend(new.iter().map(|step| step.from));
        }
        let look = |number: usize| {
            let step = &trace.steps()[number];
            let (goal, through) = (
                step.taken.first().map(|it| goal_name(it.goal)).unwrap_or_default(),
                words::box_of(step),
            );
            let (label, ink) = match step.kind {
                StepKind::Moved(Move::Start) => ("start".to_owned(), Ink::Faint),
                StepKind::Moved(Move::Route) => (format!("route {goal}"), Ink::Faint),
                StepKind::Moved(Move::Identity) => (format!("• {goal}"), Ink::Faint),
                StepKind::Moved(Move::Failed) => (format!("⇢ {goal} {through} failed"), Ink::Faint),
                StepKind::Moved(Move::Enter) => (format!("↘ {through}"), Ink::Faint),
                StepKind::Moved(Move::Leave) => (format!("↗ {through}"), Ink::Faint),
                StepKind::Moved(_) if step.closes() => {
                    (format!("✓ {goal} {through}"), Ink::Success)
                }
                StepKind::Moved(_) => (format!("{goal} {through}"), Ink::Accent),
                StepKind::Discarded(_) => (format!("⊘ {goal} {through}"), Ink::Warning),
                _ => (format!("✕ {goal} {through}"), Ink::Failure),
            };
            Look { label, ink, is_ahead: number >= playback.steps_shown() }
        };
        let explain = |ui: &mut Ui, number| {
            ui.label(format!(
                "Move {}: {}",
                number + 1,
                words::step(playback.strategy(), trace, number)
            ));
        };
        if let Some(step) =
            self.view.show(ui, playback.focus().map(|(step, _)| step), look, explain)
        {
            playback.seek(Cursor::After(step));
            playback.wants_view = true;
        }
    }
}

impl ProofTree {
    pub(super) fn show(&mut self, ui: &mut Ui, playback: &mut Playback) {
        let (trace, state) = (playback.trace(), playback.board().state());
        let is_on_branch = state.is_none_or(|it| self.branch.binary_search(&it).is_ok());
        if self.edition != Some(playback.edition()) || !is_on_branch {
            *self = Self { edition: Some(playback.edition()), ..Self::default() };
            if let Some(state) = state {
                self.grow(trace, tip(trace, state));
            }
        }
        let has_passed = |step: Option<usize>| step.is_some() && step <= state;
        let look = |node: usize| {
            let twig = &self.twigs[node];
            let tactic = twig.used_at.map_or("", |step| words::box_of(&trace.steps()[step]));
            let (sign, ink) = match (has_passed(twig.proved_at), has_passed(twig.used_at)) {
                (true, _) => ("✓", Ink::Success),
                (false, true) => ("", Ink::Faint),
                (false, false) => ("○", Ink::Warning),
            };
            let label = format!("{sign} {} {tactic}", goal_name(twig.goal)).trim().to_owned();
            Look { label, ink, is_ahead: !has_passed(Some(twig.made_at)) }
        };
        let explain = |ui: &mut Ui, node: usize| {
            sequent(ui, &trace.goals()[self.twigs[node].goal].text, None)
        };
        let current = playback.selected.and_then(|goal| self.twig_of_goal.get(&goal).copied());
        if let Some(Twig { goal, made_at, .. }) =
            self.view.show(ui, current, look, explain).map(|it| &self.twigs[it])
        {
            if playback.board().place_of(*goal).is_none() {
                playback.seek(Cursor::After(*made_at));
            }
            (playback.selected, playback.is_picked, playback.wants_view) =
                (Some(*goal), true, true);
        }
    }

    fn grow(&mut self, trace: &Trace, tip: usize) {
        self.branch = trace.ancestry(tip).collect();
        self.branch.reverse();
        let mut parents = Vec::new();
        for &number in &self.branch {
            let step = &trace.steps()[number];
            let is_use = matches!(step.kind, StepKind::Moved(Move::Tactic | Move::AlreadyProved));
            let used = step.taken.first().and_then(|it| self.twig_of_goal.get(&it.goal).copied());
            if let Some(twig) = used.filter(|_| is_use) {
                (self.twigs[twig].used_at, self.twigs[twig].proved_at) =
                    (Some(number), Some(number));
            }
            for goal in step.placed.iter().map(|it| it.goal) {
                self.twig_of_goal.entry(goal).or_insert_with(|| {
                    parents.push(used);
                    self.twigs.push(Twig { goal, made_at: number, used_at: None, proved_at: None });
                    self.twigs.len() - 1
                });
            }
        }
        for (twig, parent) in
            parents.iter().enumerate().rev().filter_map(|(twig, it)| Some((twig, (*it)?)))
        {
            let both = self.twigs[parent].proved_at.zip(self.twigs[twig].proved_at);
            self.twigs[parent].proved_at = both.map(|(ours, theirs)| ours.max(theirs));
        }
        self.view.layout.extend(parents);
    }
}

/// Where the branch through a state leads: to the outcome if it can, else as far as the search took it at once.
fn tip(trace: &Trace, state: usize) -> usize {
    let best = trace.outcome().and_then(|it| trace.state_after(it.step?));
    let leads_there = |best: &usize| trace.ancestry(*best).find(|it| *it <= state) == Some(state);
    best.filter(leads_there).unwrap_or_else(|| {
        let later = (state + 1..trace.steps().len()).take_while(|step| !trace.backtracks(*step));
        later.last().and_then(|step| trace.state_after(step)).unwrap_or(state)
    })
}
