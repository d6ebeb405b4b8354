//! How a run ended, and the lemmas that it had.

use super::{card, goal::history, term};
use crate::{
    context::{Action, Context},
    debug::{Run, RunCommand, playback::Playback, words},
    ui::{style, tokens::text},
};
use egui::{RichText, Ui};
use proofwire_core::{Limit, prover::MarkKind};
use proofwire_runner::{ProverChoice, Status, goal_name};

const MOST_ASSUMPTIONS: usize = 20;

pub(super) fn show(ui: &mut Ui, run: &Run, cx: &Context) {
    let playback = &run.playback;
    // The verdict stays above the proof while one of its lines has the run elsewhere.
    let is_due = playback.outcome().is_some() || run.reader.is_open(playback);
    let Some(outcome) = playback.trace().outcome().filter(|_| is_due) else { return };
    let status = &outcome.report.status;
    // The failure's own card says it all.
    if matches!(status, Status::Failed(_))
        && playback.focus().is_some_and(|(_, it)| it.setback().is_some())
    {
        return;
    }
    let ((ink, sign, _), title) = (words::status(status), words::verdict(status));
    card(ui, ink, &format!("{sign} {title}"), |ui| {
        let mut preferences = cx.preferences.run;
        let raise = |ui: &mut Ui, what: &str, limit: &mut u32, unit: &str| {
            if run.live.is_none() {
                ui.label(format!("The run reached its {what} limit."));
                return;
            }
            ui.label(format!(
                "The run reached its {what} limit. Its moves so far are kept. Run settings has the limit."
            ));
            let raised = limit.saturating_mul(if unit == "s" { 4 } else { 2 });
            if ui.button(format!("Run again with {raised} {unit}")).clicked() {
                *limit = raised;
                cx.send(RunCommand::Finish);
            }
        };
        match status {
            Status::Proved { .. } => {
                ui.label(format!("The prover accepted this proof of {}.", run.name));
                if status.proviso().is_some() {
                    ui.label("Termination was not shown. If a call never ends, it may be false.");
                }
                for axiom in status.axioms().iter().take(MOST_ASSUMPTIONS) {
                    style::hint(ui, format!("It assumes {axiom}."));
                }
            }
            Status::Open => left_open(ui, playback, cx),
            Status::Failed(_) => {
                ui.label("Nothing is left to try.");
            }
            Status::Refuted(found) => {
                ui.label(format!("No strategy can prove it: {found}."));
            }
            Status::Limit(Limit::Time) => raise(ui, "time", &mut preferences.seconds, "s"),
            Status::Limit(Limit::Memory) => raise(ui, "memory", &mut preferences.mebibytes, "MiB"),
            Status::Limit(_) => {
                ui.label("The run was cancelled. Its moves so far are on the timeline.");
            }
            Status::Error(message) => {
                ui.label(RichText::new(message).monospace());
            }
        }
        if preferences != cx.preferences.run {
            cx.send(Action::SetRunPreferences(preferences));
        }
        if outcome.is_cut_short {
            style::hint(ui, "The recording holds only the first moves of this run.");
        }
    });
}

/// How the run ended, in short.
pub(in crate::debug) fn verdict(ui: &mut Ui, run: &Run) {
    let Some(status) = run.playback.outcome().map(|it| &it.report.status) else { return };
    let ((ink, sign, _), name) =
        (words::status(status), String::from_iter(run.name.chars().take(40)));
    let text = style::bold(format!("{sign}  {}: {name}", words::verdict(status)));
    style::inked(ui, ink, text.size(text::SMALL));
    ui.separator();
}

/// The script of a run that has ended, however it did.
pub(super) fn script(ui: &mut Ui, run: &Run, cx: &Context) {
    if let Some(found) = run.playback.outcome().and_then(|it| it.report.script.as_ref()) {
        let chosen = run.live.as_ref().and_then(|live| live.plan.task.prover.as_ref());
        let prover = ProverChoice::resolve(chosen, run.file.as_ref());
        super::script::show(ui, found, &run.name, prover.backend, cx);
    }
}

fn left_open(ui: &mut Ui, playback: &Playback, cx: &Context) {
    let goals: Vec<_> = playback.board().goals().map(|it| it.goal).collect();
    let names = words::list(goals.iter().map(|it| goal_name(*it)));
    ui.label(format!("Nothing is left to try. The first result leaves {names} on the outputs."));
    let has_front = |goal: &usize| {
        playback.trace().goals()[*goal].text.marks.iter().any(|it| it.kind == MarkKind::WaveFront)
    };
    let ancestors = playback.selected.into_iter().flat_map(|goal| history(playback, goal));
    if let Some(stuck) = ancestors.map(|(_, goal)| goal).find(has_front) {
        ui.label(format!("Wave-fronts came no further than in goal {}:", goal_name(stuck)));
        term::sequent(ui, &playback.trace().goals()[stuck].text, None);
        style::hint(ui, "A lemma that moves a shaded wave-front outwards may be missing.");
    }
    let count = playback.setbacks().len();
    if count > 0 && ui.button(format!("Go through {}", words::count(count, "dead end"))).clicked() {
        cx.send(RunCommand::NextFailure);
    }
}

/// A theorem that the strategy does not prove is no lemma, which is easily overlooked.
pub(super) fn lemmas(ui: &mut Ui, run: &Run) {
    let lemmas = run.live.as_ref().map(|it| &it.lemmas);
    let Some(lemmas) = lemmas.filter(|it| it.total > 0 && it.tried == it.total) else { return };
    style::section(ui, "Lemmas");
    let (total, unproved) = (words::count(lemmas.total, "earlier theorem"), &lemmas.unproved);
    let text = if unproved.is_empty() {
        format!("The run can use the file's {total}.")
    } else {
        let (proved, names) =
            (lemmas.total - unproved.len(), words::list(unproved.iter().cloned()));
        format!(
            "The run can use {proved} of the file's {total}. Left out, since this strategy could not prove them: {names}."
        )
    };
    ui.label(style::note(text)).on_hover_text(unproved.join(", "));
}
