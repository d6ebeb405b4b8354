//! At a dot with several wires: which rule fired, and what became of the others.

use crate::{
    debug::playback::Playback,
    ui::{icons, style, tokens::text as size},
};
use egui::{Label, RichText, Ui};
use proofwire_core::{NodeKind, When, eval::Move};
use proofwire_diagram::{Ink, wording};
use proofwire_runner::{Lying, Place, StepKind};

/// A goal's tries at one dot follow each other closely, unless a rule did much work and failed.
const MAX_STEPS_BACK: usize = 20_000;

pub(super) fn show(ui: &mut Ui, playback: &Playback) {
    let (Some((number, step)), trace) = (playback.focus(), playback.trace()) else { return };
    let (StepKind::Moved(Move::Identity | Move::Route | Move::Failed), [lying]) =
        (&step.kind, &step.placed[..])
    else {
        return;
    };
    let Some(graph) = playback.strategy().graph(&trace.scopes()[lying.place.scope].graph) else {
        return;
    };
    let Some(taken) = graph.wires.get(lying.place.wire) else { return };
    let dot = taken
        .from
        .box_id()
        .and_then(|id| graph.boxes.get(id))
        .filter(|it| it.kind == NodeKind::Identity);
    let wires = graph.wires.iter().enumerate();
    let rules: Vec<_> =
        wires.filter(|(_, it)| it.from == taken.from && it.when == When::Ordinary).collect();
    if dot.is_none() || rules.len() < 2 {
        return;
    }
    let earlier = &trace.steps()[number.saturating_sub(MAX_STEPS_BACK)..number];
    style::section(ui, "Rules");
    for (wire, rule) in rules {
        let there = Lying { goal: lying.goal, place: Place { wire, ..lying.place } };
        let (icon, ink, verdict) = if wire == lying.place.wire {
            (icons::CHECK, Ink::Success, "fires")
        } else if earlier.iter().any(|it| it.placed.contains(&there)) {
            (icons::ARROW_U_UP_LEFT, Ink::Warning, "matched, but failed or changed nothing")
        } else if wire < lying.place.wire || taken.when != When::Ordinary {
            (icons::X, Ink::Faint, "does not match")
        } else {
            (icons::DOTS_THREE, Ink::Faint, "not tried")
        };
        ui.horizontal_wrapped(|ui| {
            style::ornament(ui, icon, size::SMALL, ink);
            let text = wording::bare_pattern(rule.goal_type.as_str())
                .unwrap_or_else(|| wording::wire_text(rule));
            ui.add(Label::new(RichText::new(text).monospace().size(size::TINY)).wrap());
            ui.label(RichText::new(verdict).size(size::TINY).color(style::ink(ui, ink)));
        });
    }
}
