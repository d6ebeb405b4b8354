//! The hierarchy of graph tactics, as a tree.

use crate::{
    context::Context,
    document::{Edit, TacticEdit},
    editing::GraphCommand,
    ui::{picker::Row, style},
    view::ViewAction,
};
use egui::Ui;
use proofwire_core::{GraphRef, Site, Strategy, TacticName};
use rustc_hash::{FxHashMap, FxHashSet};

const MAX_INDENT: usize = 8;

/// Each graph tactic once, under its first user, with its depth. Those that the main one does not reach are roots too.
fn tree(strategy: &Strategy) -> Vec<(&TacticName, usize)> {
    let (mut rows, mut seen) = (Vec::new(), FxHashSet::default());
    let mut stack: Vec<_> =
        strategy.tactics.keys().rev().chain([&strategy.main]).map(|name| (name, 0)).collect();
    while let Some((name, depth)) = stack.pop() {
        if let Some(tactic) = strategy.tactics.get(name).filter(|_| seen.insert(name)) {
            rows.push((name, depth));
            let callees: Vec<_> = tactic.graphs.iter().flat_map(|graph| graph.callees()).collect();
            stack.extend(callees.into_iter().rev().map(|callee| (callee, depth + 1)));
        }
    }
    rows
}

pub(super) fn show(ui: &mut Ui, cx: &Context) {
    let strategy = cx.strategy;
    let mut uses = FxHashMap::<_, usize>::default();
    for name in strategy.graphs().flat_map(|(_, graph)| graph.callees()) {
        *uses.entry(name).or_default() += 1;
    }
    ui.spacing_mut().item_spacing.y = 1.0;
    for (name, depth) in tree(strategy) {
        let tactic = &strategy.tactics[name];
        let role = match uses.get(name) {
            _ if *name == strategy.main => Some("main".to_owned()),
            None => Some("unused".to_owned()),
            Some(1) => None,
            Some(count) => Some(format!("shared by {count}")),
        };
        let choice = (tactic.graphs.len() > 1)
            .then(|| format!("{} of {}", tactic.choice, tactic.graphs.len()));
        let row =
            Row::new(name, role.into_iter().chain(choice).collect::<Vec<_>>().join(" · "), ());
        let indented = ui.horizontal(|ui| {
            ui.add_space(depth.min(MAX_INDENT) as f32 * 13.0);
            row.button(ui, cx.view.graph_at().is_some_and(|at| at.tactic == *name))
        });
        indented.inner.widget_info(|| {
            egui::WidgetInfo::labeled(egui::WidgetType::Button, true, format!("Graph {name}"))
        });
        if indented.inner.clicked() {
            cx.send(ViewAction::Reveal(Site::Graph(GraphRef {
                tactic: name.clone(),
                alternative: 0,
            })));
        }
    }
    ui.add_space(8.0);
    ui.spacing_mut().item_spacing.y = 5.0;
    if let Some(at) = cx.view.graph_at().filter(|at| at.tactic != strategy.main) {
        ui.horizontal(|ui| {
            if ui.button("Make it main").clicked() {
                cx.send(GraphCommand::MakeMain);
            }
            if ui.button("Delete it").clicked() {
                cx.send(Edit::Tactic(at.tactic.clone(), TacticEdit::Delete));
            }
        });
    }
    if ui.button("Combine…").on_hover_text("THEN, TENSOR, REPEAT, OR', OR and ORELSE").clicked() {
        cx.send(GraphCommand::Combine);
    }
    if strategy.tactics.len() == 1 {
        style::hint(ui, "Select some boxes and press F to fold them into a graph tactic.");
    }
}
