//! The controls of a run, how it ended, and the selected goal.

use super::{Pace, RunCommand, RunPreferences};
use crate::{action::Outbox, style, tab::Tab};
use egui::{Panel, RichText, Slider, Ui};
use proofwire_diagram::Ink;
use proofwire_runner::Status;

/// The side panel, below the theorem.
pub(crate) fn panel(
    ui: &mut Ui,
    tab: &mut Tab,
    _preferences: &mut RunPreferences,
    outbox: &mut Outbox,
) {
    let run = tab.debugger.run.as_ref();
    ui.horizontal(|ui| {
        let label =
            if run.is_some_and(|run| run.pace == Pace::Running) { "Pause" } else { "▶ Run" };
        if ui.add(style::primary(ui, label).min_size([96.0, 30.0].into())).clicked() {
            outbox.push(RunCommand::Run);
        }
        for (label, command) in [("Step", RunCommand::Step), ("Stop", RunCommand::Stop)] {
            if ui.button(label).clicked() {
                outbox.push(command);
            }
        }
    });
    let Some(run) = run else { return drop(style::hint(ui, "Press Run to watch the goals flow.")) };
    if let Some(report) = &run.report {
        let (ink, text) = match &report.status {
            Status::Proved { .. } => (Ink::Success, format!("Proved in {} steps", report.steps)),
            Status::Failed(Some(explanation)) => (Ink::Failure, format!("Failed {explanation}")),
            Status::Refuted(found) => (Ink::Failure, format!("Refuted: {found}")),
            Status::Error(message) => (Ink::Failure, message.clone()),
            other => (Ink::Warning, format!("Not proved: {}", other.word())),
        };
        ui.colored_label(style::ink(ui, ink), text);
    }
    if let Some((id, record)) = run.selected.map(|id| (id, &run.trace.goals()[id])) {
        style::section(ui, &format!("Goal {}", proofwire_runner::goal_name(id)));
        for hypothesis in &record.text.hypotheses {
            ui.label(RichText::new(hypothesis).monospace());
        }
        ui.separator();
        ui.label(RichText::new(&record.text.conclusion).monospace());
    }
}

/// The panels under the canvas.
pub(crate) fn dock(
    ui: &mut Ui,
    tab: &mut Tab,
    preferences: &mut RunPreferences,
    _outbox: &mut Outbox,
) {
    if tab.debugger.run.is_some() {
        Panel::bottom("dock").show(ui, |ui| {
            ui.add(
                Slider::new(&mut preferences.seconds_per_step, 0.02..=3.0)
                    .logarithmic(true)
                    .text("seconds a step"),
            )
        });
    }
}
