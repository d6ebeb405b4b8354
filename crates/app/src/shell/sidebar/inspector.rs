//! The properties of what is selected or, with nothing selected, of the graph.

use super::wire_inspector;
use crate::{
    action::Outbox,
    canvas::tactic_summary,
    command::{Command, CommandSet},
    document::{Edit, GraphEdit, Item, TacticEdit},
    editing::{EditCommand, GraphCommand},
    style,
    tab::Tab,
};
use egui::{ComboBox, Ui};
use proofwire_core::{
    BoxId, GoalOrderKind, Graph, GraphRef, NodeKind, SearchOrderKind, TacticName,
};
use std::fmt::Display;

pub(super) fn show(ui: &mut Ui, tab: &Tab, outbox: &mut Outbox) {
    let (view, strategy) = (&tab.view, tab.document.strategy());
    let (Some(at), Some(graph)) = (view.graph_at(), view.graph(strategy)) else { return };
    // Half-typed text must not pass to the next thing selected.
    ui.push_id((at, view.sole_selected().map(|item| item.part_in(graph))), |ui| match view.sole_selected() {
        Some(Item::Wire(index)) => wire_inspector::show(ui, tab, graph, *index, outbox),
        Some(Item::Note(_)) => {
            style::section(ui, "Note");
            buttons(ui, tab, &[("Rewrite", EditCommand::Change.into())], outbox);
        }
        Some(Item::Box(id)) => match graph.boxes.get(id).map(|node| &node.kind) {
            Some(NodeKind::Atomic { tactic, args }) => atomic(ui, tab, id, tactic, args, outbox),
            Some(NodeKind::Nested(name)) => nested(ui, tab, name, outbox),
            _ => {
                style::section(ui, "Identity box");
                style::hint(ui, "It hands each goal on unchanged, to an output wire whose type the goal has.");
            }
        },
        None if view.selection.is_empty() => whole_graph(ui, tab, at, graph, outbox),
        None => {
            style::section(ui, &format!("{} selected", view.selection.len()));
            let commands = [("Fold", GraphCommand::Fold.into()), ("Align in a column", EditCommand::AlignColumn.into()), ("Align in a row", EditCommand::AlignRow.into())];
            buttons(ui, tab, &commands, outbox);
        }
    });
}

/// Those of the commands that apply now.
pub(super) fn buttons(ui: &mut Ui, tab: &Tab, commands: &[(&str, Command)], outbox: &mut Outbox) {
    ui.horizontal_wrapped(|ui| {
        for (label, command) in commands.iter().filter(|(_, command)| command.applies_to(tab)) {
            let keys = command
                .shortcut()
                .map(|it| format!(" ({})", ui.ctx().format_shortcut(&it)))
                .unwrap_or_default();
            if ui.button(*label).on_hover_text(format!("{}{keys}", command.label())).clicked() {
                outbox.push(*command);
            }
        }
    });
}

fn atomic(ui: &mut Ui, tab: &Tab, id: &BoxId, tactic: &str, args: &[String], outbox: &mut Outbox) {
    let mut set = |tactic: &str, args| {
        outbox.extend(tab.view.edit(GraphEdit::SetTactic {
            id: id.clone(),
            tactic: tactic.to_owned(),
            args,
        }))
    };
    style::section(ui, "Tactic");
    if let Some(new) = style::committed_text(ui, "Tactic", tactic).filter(|new| !new.is_empty()) {
        set(&new, args.to_vec());
    }
    if let Some(entry) = tab.problem.vocabulary().tactics.iter().find(|entry| entry.name == tactic)
    {
        style::hint(ui, style::quoted(&entry.help));
    }
    style::section(ui, "Arguments");
    // The field after the last adds one, and emptying a field removes one.
    for (number, argument) in args.iter().map(String::as_str).chain([""]).enumerate() {
        let label = if number == args.len() {
            "Add an argument".to_owned()
        } else {
            format!("Argument {}", number + 1)
        };
        if let Some(new) = style::committed_text(ui, &label, argument) {
            let mut args = args.to_vec();
            args.splice(
                number..args.len().min(number + 1),
                Some(new).filter(|new| !new.is_empty()),
            );
            set(tactic, args);
        }
    }
}

fn name_field(ui: &mut Ui, name: &TacticName, outbox: &mut Outbox) {
    if let Some(new) = style::committed_text(ui, "Name of the graph tactic", name.as_str()) {
        outbox.push(Edit::Tactic(name.clone(), TacticEdit::Rename(new.into())));
    }
}

fn nested(ui: &mut Ui, tab: &Tab, name: &TacticName, outbox: &mut Outbox) {
    style::section(ui, "Graph tactic");
    name_field(ui, name, outbox);
    style::hint(ui, tactic_summary(tab.document.strategy(), name));
    let is_expanded = tab.view.selected_boxes().any(|id| tab.view.expansion(id).is_some());
    let commands = [
        (GraphCommand::Enter.label(), GraphCommand::Enter),
        (if is_expanded { "Collapse" } else { "Expand" }, GraphCommand::Expand),
        (GraphCommand::Unfold.label(), GraphCommand::Unfold),
        (GraphCommand::PrivateCopy.label(), GraphCommand::PrivateCopy),
    ];
    buttons(ui, tab, &commands.map(|(label, command)| (label, command.into())), outbox);
}

fn whole_graph(ui: &mut Ui, tab: &Tab, at: &GraphRef, graph: &Graph, outbox: &mut Outbox) {
    style::section(ui, "This graph");
    name_field(ui, &at.tactic, outbox);
    let (mut search, mut goal) = (graph.search, graph.goal);
    let is_main = at.tactic == tab.document.strategy().main;
    egui::Grid::new("orders").show(ui, |ui| {
        order(ui, "Search order", &mut search, SearchOrderKind::ALL, is_main);
        order(ui, "Goal order", &mut goal, GoalOrderKind::ALL, is_main);
    });
    if (search, goal) != (graph.search, graph.goal) {
        outbox.extend(tab.view.edit(GraphEdit::SetOrders(search, goal)));
    }
    let commands = [
        ("Earlier", GraphCommand::MoveEarlier),
        ("Later", GraphCommand::MoveLater),
        ("Remove", GraphCommand::RemoveAlternative),
    ];
    if GraphCommand::RemoveAlternative.applies_to(tab) {
        style::section(ui, &format!("Alternative {}", at.alternative + 1));
        buttons(ui, tab, &commands.map(|(label, command)| (label, command.into())), outbox);
    } else {
        style::hint(ui, "Select a box or a wire to change it here.");
    }
}

fn order<T: Copy + PartialEq + Display>(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<T>,
    all: &[T],
    is_main: bool,
) {
    let word = |value: Option<T>| {
        value.map_or(if is_main { "default" } else { "inherited" }.to_owned(), |it| it.to_string())
    };
    let label_id = ui.label(label).id;
    let combo =
        ComboBox::from_id_salt(label).width(118.0).selected_text(word(*value)).show_ui(ui, |ui| {
            for each in [None].into_iter().chain(all.iter().copied().map(Some)) {
                ui.selectable_value(value, each, word(each));
            }
        });
    combo.response.labelled_by(label_id);
    ui.end_row();
}
