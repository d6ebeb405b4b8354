//! The bar over the canvas: the way to the graph that shows, and that graph tactic's alternatives.

use super::GraphCommand;
use crate::{context::Context, ui::style, view::ViewAction};
use egui::{Button, Frame, Panel, ScrollArea, Ui};
use proofwire_core::{Choice, Variable};
use proofwire_diagram::Ink;

pub(super) fn show(ui: &mut Ui, cx: &Context) {
    let frame =
        Frame::new().fill(style::ink(ui, Ink::Paper)).inner_margin(egui::Margin::symmetric(8, 4));
    let area = ScrollArea::horizontal()
        .scroll_bar_visibility(egui::scroll_area::ScrollBarVisibility::AlwaysHidden);
    Panel::top("breadcrumbs")
        .frame(frame)
        .show_separator_line(false)
        .show(ui, |ui| area.show(ui, |ui| ui.horizontal(|ui| contents(ui, cx))));
}

fn contents(ui: &mut Ui, cx: &Context) {
    let (view, strategy) = (cx.view, cx.strategy);
    ui.spacing_mut().item_spacing.x = 2.0;
    let trail = view.trail.then(&view.focus);
    let graphs = trail.graphs(strategy);
    let Some((at, outer)) = graphs.split_last() else { return };
    if trail.root.tactic != strategy.main {
        if ui
            .add(
                Button::new(style::note(format!("‹ {}", strategy.main))).frame_when_inactive(false),
            )
            .on_hover_text("Back to the main graph")
            .clicked()
        {
            cx.send(ViewAction::Reveal(proofwire_core::Site::Graph(strategy.main_graph())));
        }
        ui.separator();
    }
    for (depth, graph) in outer.iter().enumerate() {
        let response = ui.add(Button::new(graph.tactic.as_str()).frame_when_inactive(false));
        response.widget_info(|| {
            egui::WidgetInfo::labeled(
                egui::WidgetType::Link,
                true,
                format!("Up to {}", graph.tactic),
            )
        });
        if response.clicked() {
            cx.send(ViewAction::UpTo(depth));
        }
        ui.label(style::note("›"));
    }
    ui.add_space(6.0);
    ui.label(style::bold(at.tactic.as_str()));
    let tactic = &strategy.tactics[&at.tactic];
    let listed =
        |names: &[Variable]| names.iter().map(Variable::as_str).collect::<Vec<_>>().join(", ");
    let declared = [
        (!tactic.params.is_empty()).then(|| format!("({})", listed(&tactic.params))),
        tactic.once.then(|| " · once".to_owned()),
        (!tactic.locals.is_empty()).then(|| format!(" · local {}", listed(&tactic.locals))),
    ];
    let declared: String = declared.into_iter().flatten().collect();
    if !declared.is_empty() {
        ui.label(style::note(declared));
    }
    ui.add_space(8.0);
    for alternative in (0..tactic.graphs.len()).filter(|_| tactic.graphs.len() > 1) {
        if alternative > 0 {
            let meaning = match tactic.choice {
                Choice::Or => "or: the results of every graph, in order. Click for orelse.",
                Choice::OrElse => {
                    "orelse: the results of the first graph that has any. Click for or."
                }
            };
            if ui
                .add(Button::new(style::note(tactic.choice.word())).frame_when_inactive(false))
                .on_hover_text(meaning)
                .clicked()
            {
                cx.send(GraphCommand::SwitchChoice);
            }
        }
        let name = tactic.graphs[alternative].name.clone();
        let response = ui.add(
            Button::new(name.unwrap_or_else(|| (alternative + 1).to_string()))
                .selected(alternative == at.alternative),
        );
        let response = style::named(response, &format!("Show alternative {}", alternative + 1));
        if response.clicked() {
            cx.send(ViewAction::ShowAlternative(alternative));
        }
    }
    if ui
        .add(Button::new(style::note("+ alternative")).frame_when_inactive(false))
        .on_hover_text("Add another graph with the same inputs and outputs")
        .clicked()
    {
        cx.send(GraphCommand::AddAlternative);
    }
    if let uses @ 2.. = strategy.uses(&at.tactic) {
        ui.add_space(8.0);
        ui.label(
            style::note(format!("Shared: edits here change {uses} boxes"))
                .color(style::ink(ui, Ink::Warning)),
        );
    }
}
