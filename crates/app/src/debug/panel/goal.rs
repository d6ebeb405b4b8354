//! The selected goal: its text, what changed from its parent, and the way that it came.

use super::term;
use crate::{
    debug::{
        Run,
        playback::{Cursor, Playback},
        words,
    },
    ui::{
        icons, style,
        tokens::{space, text as size},
    },
};
use egui::{Label, Layout, RichText, Ui};
use proofwire_runner::goal_name;

/// Of the steps before the one on show, this many are searched for a goal's history.
const MOST_SEARCHED: usize = 20_000;
const MOST_LISTED: usize = 12;

/// The steps that moved a goal and its ancestors, latest first, each with that goal.
pub(super) fn history(playback: &Playback, goal: usize) -> impl Iterator<Item = (usize, usize)> {
    let (trace, mut goal) = (playback.trace(), goal);
    let steps = playback.board().state().into_iter().flat_map(|state| trace.ancestry(state));
    steps.take(MOST_SEARCHED).filter_map(move |number| {
        let step = &trace.steps()[number];
        step.placed.iter().find(|it| it.goal == goal)?;
        let placed = goal;
        if !step.taken.iter().any(|it| it.goal == goal) {
            goal = step.taken.first().map_or(usize::MAX, |it| it.goal);
        }
        Some((number, placed))
    })
}

pub(super) fn show(ui: &mut Ui, run: &mut Run) {
    let playback = &run.playback;
    let is_proved = playback.outcome().is_some() && playback.board().goals().next().is_none();
    let Some(goal) = playback.selected.filter(|_| !is_proved || playback.is_picked) else { return };
    let (trace, strategy) = (playback.trace(), playback.strategy());
    let record = &trace.goals()[goal];
    let parent = record.parent.map(|parent| (parent, &trace.goals()[parent].text));
    let mut steps_it = false;
    ui.add_space(space::TIGHT);
    ui.horizontal(|ui| {
        ui.label(style::bold(format!("Goal {}", goal_name(goal))));
        ui.with_layout(Layout::right_to_left(egui::Align::Center), |ui| {
            if style::icon(ui, icons::COPY, "Copy the goal").clicked() {
                ui.ctx().copy_text(record.text.to_string());
            }
            steps_it = run.can_step(goal) && ui.small_button("Step this goal").clicked();
        });
    });
    term::bound_sequent(ui, &record.text, parent.map(|(_, text)| text), playback.bindings(goal));
    term::legend(ui, &record.text.marks);
    if let Some((parent, text)) = parent.filter(|(_, it)| it.conclusion != record.text.conclusion) {
        style::section(ui, &format!("Changed from {}", goal_name(parent)));
        term::change(ui, &text.conclusion, &record.text.conclusion);
    }
    let mut way: Vec<_> = history(playback, goal).take(MOST_LISTED).collect();
    // Settling on a match leaves a goal where it was.
    way.dedup_by_key(|(step, goal)| trace.steps()[*step].placed.iter().find(|it| it.goal == *goal));
    let mut chosen = None;
    if !way.is_empty() {
        style::section(ui, "The way it came");
    }
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        for (number, goal) in way {
            let step = &trace.steps()[number];
            let Some(lying) = step.placed.iter().find(|it| it.goal == goal) else { continue };
            let text =
                format!("{} on {}", goal_name(goal), words::place(strategy, trace, lying.place));
            let label = Label::new(RichText::new(text).size(size::SMALL))
                .truncate()
                .sense(egui::Sense::click());
            let response = ui
                .add(label.show_tooltip_when_elided(false))
                .on_hover_cursor(egui::CursorIcon::PointingHand);
            if response
                .on_hover_ui(|ui| {
                    term::bound_sequent(ui, &trace.goals()[goal].text, None, step.bindings_of(goal))
                })
                .clicked()
            {
                chosen = Some((number, goal));
            }
        }
    });
    if let Some((step, goal)) = chosen {
        run.playback.seek(Cursor::After(step));
        (run.playback.selected, run.playback.wants_view) = (Some(goal), true);
    } else if steps_it {
        run.step_goal(goal);
    }
}
