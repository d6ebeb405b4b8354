//! The list of findings, with their fixes.

use super::{
    checks::{Checks, item_of},
    marks::Tone,
};
use crate::{
    canvas,
    context::{Context, Outbox},
    document::{Edit, GraphEdit, Socket},
    ui::style,
    view::ViewAction,
};
use egui::{Button, RichText, Ui};
use proofwire_core::{Finding, Fix, Level, NodeKind, Site, Strategy, TypeText};
use proofwire_diagram::Item;

const MAX_LISTED: usize = 100;

pub(super) fn show(ui: &mut Ui, checks: &Checks, cx: &Context) {
    let Some(report) = &checks.report else { return };
    let (is_current, selected) = (checks.current(cx.strategy).is_some(), cx.view.selected_sites());
    // A fix names wires by number, so it fits only the drawing that it was made for.
    let unheard = Outbox::default();
    let cx = &Context { outbox: if is_current { cx.outbox } else { &unheard }, ..*cx };
    if report.open.is_empty() {
        style::hint(
            ui,
            "Nothing is wrong. Point at a wire to see what is guaranteed of its goals.",
        );
    }
    for (title, indices) in [(None, &report.open), (Some("Marked as intended"), &report.intended)] {
        if let Some(title) = title.filter(|_| !indices.is_empty()) {
            style::section(ui, title);
        }
        let all = indices.iter().map(|index| report.finding(*index));
        let far_down =
            all.clone().skip(MAX_LISTED).filter(|finding| selected.contains(&finding.site)).take(5);
        for finding in far_down.chain(all.take(MAX_LISTED)) {
            super::card(ui, selected.contains(&finding.site), |ui| {
                entry(ui, finding, &report.strategy, cx)
            });
        }
        if indices.len() > MAX_LISTED {
            style::hint(ui, format!("…and {} more.", indices.len() - MAX_LISTED));
        }
    }
}

pub(super) fn link(ui: &mut Ui, site: &Site, strategy: &Strategy, cx: &Context) {
    if ui.link(RichText::new(place(site, strategy)).size(12.0)).clicked() {
        cx.send(ViewAction::Reveal(site.clone()));
    }
}

fn place(site: &Site, strategy: &Strategy) -> String {
    let named = item_of(site).and_then(|(at, item)| {
        let graph = strategy.graph(at)?;
        Some(format!("{} in {at}", canvas::name(graph, item.part_in(graph)?)))
    });
    style::sentence(&named.unwrap_or_else(|| match site {
        Site::Type(name) => format!("the type {name}"),
        _ => site.graph().map_or("the strategy".into(), |at| format!("the graph {at}")),
    }))
}

fn entry(ui: &mut Ui, finding: &Finding, strategy: &Strategy, cx: &Context) {
    let tone = Tone::of(finding);
    ui.label(
        style::bold(format!("{} · {}", tone.word(), finding.code))
            .size(11.0)
            .color(style::ink(ui, tone.ink())),
    );
    link(ui, &finding.site, strategy, cx);
    ui.label(format!(
        "{}{}",
        style::sentence(&finding.message),
        if finding.message.ends_with('?') { "" } else { "." }
    ));
    let (Some((at, item)), is_intended) = (item_of(&finding.site), finding.is_intended(strategy))
    else {
        return;
    };
    ui.horizontal_wrapped(|ui| {
        if let Some((label, edit)) = finding
            .fix
            .clone()
            .filter(|_| !is_intended)
            .and_then(|fix| repair(fix, &finding.site, strategy))
            && ui.add(Button::new(label).wrap()).clicked()
        {
            cx.send(Edit::Graph(at.clone(), edit));
        }
        if finding.level == Level::Warning
            && ui.button(if is_intended { "Warn again" } else { "It is intended" }).clicked()
        {
            cx.send(Edit::Graph(at.clone(), GraphEdit::SwitchIntended(item, finding.code)));
        }
    });
}

fn repair(fix: Fix, site: &Site, strategy: &Strategy) -> Option<(String, GraphEdit)> {
    let (graph, open) = (strategy.graph(site.graph()?)?, Socket::Open(None, None));
    Some(match fix {
        Fix::RemoveWire(index) => {
            ("Remove the wire".into(), GraphEdit::Delete([Item::Wire(index)].into()))
        }
        Fix::RemoveBox(id) => ("Remove the box".into(), GraphEdit::Delete([Item::Box(id)].into())),
        Fix::SetType(wire, text) => (
            format!("Change {} to {text}", graph.wires.get(wire)?.goal_type),
            GraphEdit::SetType { wire, text, definitions: Vec::new() },
        ),
        Fix::SetTactic(id, tactic) => {
            let NodeKind::Atomic { args, .. } = graph.boxes.get(&id)?.kind.clone() else {
                return None;
            };
            (format!("Change it to {tactic}"), GraphEdit::SetTactic { id, tactic, args })
        }
        Fix::AddOutput(id, goal_type) => (
            "Add an output".into(),
            GraphEdit::AddWire { from: Socket::Box(id, None), to: open, goal_type },
        ),
        Fix::AddInput(id) => (
            "Add an input".into(),
            GraphEdit::AddWire {
                from: open,
                to: Socket::Box(id, None),
                goal_type: TypeText::default(),
            },
        ),
        _ => return None,
    })
}
