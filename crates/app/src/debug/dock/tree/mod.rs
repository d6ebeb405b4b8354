//! The search tree, of states, and the proof tree, of goals. Both follow the timeline and steer it.

mod layout;
mod picture;
mod search;
mod summary;
mod view;

pub(super) use search::SearchTree;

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
use view::{Look, Touch, View};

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
            Look { label, ink, is_ahead: !has_passed(Some(twig.made_at)), fold: None }
        };
        let explain = |ui: &mut Ui, node: usize| {
            sequent(ui, &trace.goals()[self.twigs[node].goal].text, None)
        };
        let current = playback.selected.and_then(|goal| self.twig_of_goal.get(&goal).copied());
        let touch = self.view.show(ui, current, look, explain);
        if let Some(Touch::Fold(node)) = touch {
            self.view.layout.toggle(node);
        }
        if let Some(Touch::Click(node)) = touch {
            let Twig { goal, made_at, .. } = &self.twigs[node];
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
