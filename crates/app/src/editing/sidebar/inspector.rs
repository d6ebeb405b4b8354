//! The properties of what is selected or, with nothing selected, of the graph.

use super::{box_control, palette, wire_inspector};
use crate::{
    canvas::{tactic_summary, variables::completing_text},
    context::Context,
    document::{Edit, GraphEdit, TacticEdit},
    editing::{EditCommand, GraphCommand, applies, control},
    messages::{Command, CommandSet},
    ui::{icons, style, tokens::space},
};
use egui::{Align, Label, Layout, Ui};
use proofwire_core::{
    BoxId, GoalOrderKind, Graph, GraphRef, NodeKind, SearchOrderKind, TacticName, Variable,
    transform::OwnVariables,
};
use proofwire_diagram::Item;
use std::fmt::Display;

const TITLE_WIDTH: f32 = 76.0;
const IDENTITY_HINT: &str =
    "It hands each goal on unchanged, to an output wire whose type the goal has.";

pub(super) fn show(ui: &mut Ui, cx: &Context) {
    let (view, strategy) = (cx.view, cx.strategy);
    let (Some(at), Some(graph)) = (view.graph_at(), view.graph(strategy)) else { return };
    // Half-typed text must not pass to the next thing selected.
    ui.push_id((at, view.sole_selected().map(|item| item.part_in(graph))), |ui| {
        match view.sole_selected() {
            Some(Item::Wire(index)) => wire_inspector::show(ui, graph, *index, cx),
            Some(Item::Note(_)) => {
                style::section(ui, "Note");
                buttons(ui, &[("Rewrite", EditCommand::Change)], cx);
            }
            Some(Item::Box(id)) => match graph.boxes.get(id).map(|node| &node.kind) {
                Some(NodeKind::Atomic { tactic, args }) => atomic(ui, id, tactic, args, cx),
                Some(NodeKind::Nested(name)) => {
                    nested(ui, id, name, &graph.boxes[id].call_args, cx)
                }
                _ => {
                    style::section(ui, "Identity box");
                    style::hint(ui, IDENTITY_HINT);
                }
            },
            None if view.selection.is_empty() => whole_graph(ui, at, graph, cx),
            None => {
                style::section(ui, &format!("{} selected", view.selection.len()));
                let commands = [
                    ("Fold", GraphCommand::Fold.command()),
                    ("Align in a column", EditCommand::AlignColumn.command()),
                    ("Align in a row", EditCommand::AlignRow.command()),
                ];
                buttons(ui, &commands, cx);
            }
        }
        if let Some(Item::Box(id)) = view.sole_selected()
            && let Some(node) = graph.boxes.get(id)
        {
            box_control::show(ui, id, node, cx);
        }
        ui.horizontal_wrapped(|ui| control::renamings(ui, false, cx));
    });
}

/// Those of the commands that apply now.
pub(super) fn buttons(ui: &mut Ui, commands: &[(&str, impl Into<Command> + Copy)], cx: &Context) {
    ui.horizontal_wrapped(|ui| {
        for &(label, command) in commands {
            let command = command.into();
            if applies(command, cx)
                && ui.button(label).on_hover_text(command.tooltip(cx.egui)).clicked()
            {
                cx.send(command);
            }
        }
    });
}

fn atomic(ui: &mut Ui, id: &BoxId, tactic: &str, args: &[String], cx: &Context) {
    let set = |tactic: &str, args| {
        cx.edit(GraphEdit::SetTactic { id: id.clone(), tactic: tactic.to_owned(), args })
    };
    style::section(ui, "Tactic");
    if let Some(new) = completing_text(ui, "Tactic", tactic, cx).filter(|new| !new.is_empty()) {
        set(&new, args.to_vec());
    }
    if let Some(entry) = cx.problem.vocabulary().tactics.iter().find(|entry| entry.name == tactic) {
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
        if let Some(new) = completing_text(ui, &label, argument, cx) {
            let mut args = args.to_vec();
            args.splice(
                number..args.len().min(number + 1),
                Some(new).filter(|new| !new.is_empty()),
            );
            set(tactic, args);
        }
    }
    palette::example(ui, tactic, cx);
}

fn name_field(ui: &mut Ui, name: &TacticName, cx: &Context) {
    if let Some(new) = style::committed_text(ui, "Name of the graph tactic", name.as_str()) {
        cx.send(Edit::Tactic(name.clone(), TacticEdit::Rename(new.into())));
    }
}

fn nested(ui: &mut Ui, id: &BoxId, name: &TacticName, args: &[String], cx: &Context) {
    style::section(ui, "Graph tactic");
    name_field(ui, name, cx);
    style::hint(ui, tactic_summary(cx.strategy, name));
    let is_expanded = cx.view.selected_boxes().any(|id| cx.view.expansion(id).is_some());
    let commands = [
        (GraphCommand::Enter.command().label, GraphCommand::Enter),
        (if is_expanded { "Collapse" } else { "Expand" }, GraphCommand::Expand),
        (GraphCommand::Unfold.command().label, GraphCommand::Unfold),
        (GraphCommand::PrivateCopy.command().label, GraphCommand::PrivateCopy),
    ];
    buttons(ui, &commands, cx);
    call_arguments(ui, id, name, args, cx);
    heading(ui, name, cx);
}

/// A field for each parameter, and for each argument too many, which goes when it is emptied.
fn call_arguments(ui: &mut Ui, id: &BoxId, name: &TacticName, args: &[String], cx: &Context) {
    let params = cx.strategy.tactics.get(name).map_or(&[][..], |it| &it.params);
    for number in 0..params.len().max(args.len()) {
        let label = match params.get(number) {
            Some(param) => format!("Argument for {param}"),
            None => format!("Argument {}, which no parameter takes", number + 1),
        };
        let title = params.get(number).map_or("unused", Variable::as_str);
        let current = args.get(number).map_or("", String::as_str);
        if let Some(new) = titled(ui, title, |ui| completing_text(ui, &label, current, cx)) {
            let mut args = args.to_vec();
            args.resize(args.len().max(number + 1), String::new());
            let is_gone = new.is_empty() && number >= params.len();
            args.splice(number..=number, Some(new).filter(|_| !is_gone));
            cx.edit(GraphEdit::SetArguments(id.clone(), args));
        }
    }
}

/// A field with a word to its left.
fn titled<T>(ui: &mut Ui, title: &str, field: impl FnOnce(&mut Ui) -> T) -> T {
    let row = ui.push_id(title, |ui| {
        ui.horizontal_top(|ui| {
            let size = egui::vec2(TITLE_WIDTH, ui.spacing().interact_size.y);
            ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
                ui.set_min_size(size);
                ui.add(Label::new(style::note(title)).truncate());
            });
            ui.vertical(field).inner
        })
    });
    row.inner.inner
}

/// What a graph tactic declares.
fn heading(ui: &mut Ui, name: &TacticName, cx: &Context) {
    let Some(tactic) = cx.strategy.tactics.get(name) else { return };
    let change = |edit| cx.send(Edit::Tactic(name.clone(), edit));
    let mut once = tactic.once;
    if ui.checkbox(&mut once, "Once: only its first result").changed() {
        change(TacticEdit::SetOnce(once));
    }
    let mut list = |title: &str, names: &[Variable]| {
        let listed = names.iter().map(Variable::as_str).collect::<Vec<_>>().join(", ");
        let new = titled(ui, title, |ui| {
            style::committed_field(ui, &format!("{title}, with commas"), "such as n, H", &listed)
        })?;
        Some(new.split([',', ' ']).filter(|it| !it.is_empty()).map(Variable::from).collect())
    };
    let (params, locals) = (list("Parameters", &tactic.params), list("Locals", &tactic.locals));
    if params.is_some() || locals.is_some() {
        change(TacticEdit::Declare(OwnVariables {
            params: params.unwrap_or_else(|| tactic.params.clone()),
            locals: locals.unwrap_or_else(|| tactic.locals.clone()),
        }));
    }
}

fn whole_graph(ui: &mut Ui, at: &GraphRef, graph: &Graph, cx: &Context) {
    let has_alternatives = GraphCommand::RemoveAlternative.obstacle(cx).is_none();
    if has_alternatives || graph.name.is_some() {
        alternative(ui, at, graph, cx);
        orders(ui, at, graph, cx);
    }
    style::section(ui, "This graph tactic");
    name_field(ui, &at.tactic, cx);
    if !has_alternatives && graph.name.is_none() {
        orders(ui, at, graph, cx);
    }
    heading(ui, &at.tactic, cx);
}

fn alternative(ui: &mut Ui, at: &GraphRef, graph: &Graph, cx: &Context) {
    style::section(ui, &format!("Alternative {}", at.alternative + 1));
    let size = egui::vec2(ui.available_width(), ui.spacing().interact_size.y);
    ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        for (icon, command) in [
            (icons::TRASH, GraphCommand::RemoveAlternative),
            (icons::ARROW_RIGHT, GraphCommand::MoveLater),
            (icons::ARROW_LEFT, GraphCommand::MoveEarlier),
        ] {
            let button = |ui: &mut Ui| style::icon(ui, icon, &command.command().tooltip(cx.egui));
            if ui.add_enabled_ui(command.obstacle(cx).is_none(), button).inner.clicked() {
                cx.send(command);
            }
        }
        ui.add_space(space::TIGHT);
        let name = graph.name.as_deref().unwrap_or_default();
        if let Some(new) = style::committed_field(ui, "Name of this alternative", "Its name", name)
        {
            cx.edit(GraphEdit::SetName(Some(new).filter(|new| !new.is_empty())));
        }
    });
}

fn orders(ui: &mut Ui, at: &GraphRef, graph: &Graph, cx: &Context) {
    let (mut search, mut goal) = (graph.search, graph.goal);
    let is_main = at.tactic == cx.strategy.main;
    order(ui, "Search order", &mut search, SearchOrderKind::ALL, is_main);
    order(ui, "Goal order", &mut goal, GoalOrderKind::ALL, is_main);
    if (search, goal) != (graph.search, graph.goal) {
        cx.edit(GraphEdit::SetOrders(search, goal));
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
    titled(ui, label, |ui| {
        let combo = style::combo(label).width(ui.available_width()).selected_text(word(*value));
        let shown = combo.show_ui(ui, |ui| {
            for each in [None].into_iter().chain(all.iter().copied().map(Some)) {
                ui.selectable_value(value, each, word(each));
            }
        });
        ui.ctx().accesskit_node_builder(shown.response.id, |node| node.set_label(label));
    });
}
