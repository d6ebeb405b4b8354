//! Why the step on show failed, and what to do about it.

use super::{card, term};
use crate::{
    context::Context,
    debug::{Run, repair, words},
    ui::{
        style,
        tokens::{radius, text as size},
    },
    view::ViewAction,
};
use egui::{Button, RichText, Stroke, Ui};
use proofwire_core::{Site, Strategy, TypeText, canonical, prover::Vocabulary};
use proofwire_diagram::{Hue, Ink};
use proofwire_runner::{FailureKind, Status, StepKind, WireVerdict, goal_name};

const MOST_WIRES: usize = 40;

pub(super) fn show(ui: &mut Ui, run: &Run, cx: &Context) {
    let (playback, vocabulary) = (&run.playback, cx.problem.vocabulary());
    let Some((step, setback)) =
        playback.focus().and_then(|(_, step)| Some((step, step.setback()?)))
    else {
        return;
    };
    let (explanation, goal, through) =
        (&setback.explanation, goal_name(setback.goal), words::box_of(step));
    let (ink, verb) = match (playback.outcome(), &step.kind) {
        (Some(outcome), _) if matches!(outcome.report.status, Status::Failed(_)) => {
            (Ink::Failure, words::status(&outcome.report.status).2)
        }
        (_, StepKind::Failed(_)) => (Ink::Failure, "Dead end"),
        _ => (Ink::Warning, "Alternative dropped"),
    };
    let title =
        if through.is_empty() { format!("✕ {verb}") } else { format!("✕ {verb} at {through}") };
    card(ui, ink, &title, |ui| {
        match (&explanation.kind, setback.subgoal) {
            (FailureKind::Misfit { wires, .. }, Some(subgoal)) => {
                ui.label(match subgoal {
                    _ if through.is_empty() => format!("Goal {goal} fits no input:"),
                    _ if subgoal == setback.goal => format!("Goal {goal} fits no wire:"),
                    _ => format!(
                        "{through} answered, but its subgoal {} fits no wire:",
                        goal_name(subgoal)
                    ),
                });
                term::sequent(ui, &playback.trace().goals()[subgoal].text, None);
                if wires.is_empty() {
                    style::hint(ui, "There is no wire for it to take.");
                }
                for wire in wires.iter().take(MOST_WIRES) {
                    verdict(ui, playback.strategy(), wire, cx);
                }
                let repair = repair::for_misfit(playback.strategy(), explanation);
                if let Some((label, edit)) =
                    repair.filter(|_| run.live.as_ref().is_none_or(|it| it.is_current()))
                {
                    ui.add_space(3.0);
                    if ui.button(label).clicked() {
                        cx.send(edit);
                    }
                }
            }
            (FailureKind::NoAnswer, _) => {
                ui.label(format!("The tactic has no answer for goal {goal}."));
                let tactic = playback.tactic_of(step).map(|(name, _)| name);
                if let Some(entry) =
                    vocabulary.tactics.iter().find(|it| Some(it.name.as_str()) == tactic)
                {
                    style::hint(ui, format!("{}: {}", entry.name, entry.help));
                }
            }
            (FailureKind::Loop, _) => {
                ui.label(format!("A loop: a goal equal to {goal} has entered this box before."));
            }
            _ => {
                ui.label(style::sentence(&explanation.cause()));
            }
        }
        if playback.outcome().is_some_and(|it| matches!(it.report.status, Status::Failed(_))) {
            let count = words::count(playback.setbacks().len(), "dead end");
            style::hint(ui, format!("Nothing is left to try. Of {count}, this came furthest."));
        }
    });
}

/// One wire's type, the part of it that is false, and what that part's atoms mean.
fn verdict(ui: &mut Ui, strategy: &Strategy, verdict: &WireVerdict, cx: &Context) {
    let WireVerdict { wire, goal_type, false_part, .. } = verdict;
    let hue = Hue::of(goal_type);
    ui.add_space(3.0);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 1.0);
        let text = RichText::new(goal_type.as_str())
            .size(size::SMALL)
            .color(style::ink(ui, Ink::PillText(hue)));
        let pill = Button::new(text)
            .small()
            .corner_radius(radius::CARD)
            .fill(style::ink(ui, Ink::Pill(hue)));
        let pill = ui.add(pill.stroke(Stroke::new(0.8, style::ink(ui, Ink::Wire(hue)))));
        if pill.on_hover_text("Select this wire").clicked() {
            cx.send(ViewAction::Reveal(Site::Wire(wire.graph.clone(), wire.index)));
        }
        if goal_type == false_part {
            ui.label("is false");
        } else {
            ui.label(format!("needs {false_part}, which is false"));
        }
    });
    for (name, help) in meanings(strategy, false_part, cx.problem.vocabulary()) {
        ui.label(RichText::new(format!("{name}: {help}")).size(size::TINY).weak());
    }
}

fn meanings(
    strategy: &Strategy,
    part: &TypeText,
    vocabulary: &Vocabulary,
) -> Vec<(String, String)> {
    let Ok(parsed) = strategy.parse_type(part) else { return Vec::new() };
    let mut names: Vec<_> = parsed.atoms().into_iter().map(|(name, _)| name).collect();
    names.dedup();
    let meaning = |name: &str| {
        let atom = vocabulary.atoms.iter().find(|it| canonical(&it.name) == canonical(name));
        let named = strategy.named_types().find(|it| canonical(it.name) == canonical(name));
        let named = named.map(|it| it.text.to_string());
        Some((name.to_owned(), named.or(atom.map(|it| it.help.clone()))?))
    };
    names.into_iter().take(4).filter_map(meaning).collect()
}
