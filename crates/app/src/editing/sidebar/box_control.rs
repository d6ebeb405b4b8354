//! What a box says about control besides its wires, and where it was drawn from.

use crate::{
    context::Context,
    document::GraphEdit,
    messages::{CommandSet, TacticCommand},
    ui::{icons, style},
};
use egui::{DragValue, Ui};
use proofwire_core::{BoxId, Dot, Node, NodeKind, SubgoalCount};

const MAX_SUBGOALS: usize = 99;

pub(super) fn show(ui: &mut Ui, id: &BoxId, node: &Node, cx: &Context) {
    let (mut dot, mut progress, mut subgoals) = node.control();
    if node.kind == NodeKind::Identity {
        let (mut repeats, mut is_once) = (dot.repeats(), dot.is_once());
        ui.checkbox(&mut repeats, "Repeat")
            .on_hover_text("The round back to this dot is one step. If it fails or changes nothing, the goal takes the failed wire.");
        ui.checkbox(
            &mut is_once,
            if repeats { "Only a round's first result" } else { "Only the first wire that fits" },
        );
        dot = Dot::new(repeats, is_once);
    } else {
        style::section(ui, "An answer counts if");
        ui.checkbox(&mut progress, "It changes the goal");
        count(ui, &mut subgoals);
    }
    if (dot, progress, subgoals) != node.control() {
        cx.edit(GraphEdit::SetControl { id: id.clone(), dot, progress, subgoals });
    }
    let head = node.texts().next().and_then(|text| text.split_whitespace().next());
    if matches!(node.kind, NodeKind::Atomic { .. })
        && cx.problem.tactics.iter().any(|it| Some(&*it.name) == head)
    {
        let command = TacticCommand::Open.command();
        if style::icon_button(ui, icons::TREE_STRUCTURE, command.label)
            .on_hover_text(command.tooltip(cx.egui))
            .clicked()
        {
            cx.send(command);
        }
    }
    if let Some(source) = &node.source {
        let file = source.file.rsplit(['/', '\\']).next().unwrap_or_default();
        let link =
            style::icon_button(ui, icons::FILE_TEXT, &format!("{file}, line {}", source.line));
        if link.on_hover_text("Show the line that this box was drawn from").clicked() {
            cx.send(TacticCommand::ShowSource);
        }
    }
}

fn count(ui: &mut Ui, subgoals: &mut Option<SubgoalCount>) {
    let (mut is_counted, mut number, mut or_more) = match *subgoals {
        None => (false, 2, false),
        Some(SubgoalCount::Exactly(number)) => (true, number, false),
        Some(SubgoalCount::AtLeast(number)) => (true, number, true),
    };
    ui.checkbox(&mut is_counted, "It has so many subgoals");
    if is_counted {
        ui.horizontal(|ui| {
            let field =
                DragValue::new(&mut number).range(0..=MAX_SUBGOALS).clamp_existing_to_range(false);
            style::named(ui.add(field), "Number of subgoals");
            ui.checkbox(&mut or_more, "or more");
        });
    }
    let kind = if or_more { SubgoalCount::AtLeast } else { SubgoalCount::Exactly };
    *subgoals = is_counted.then(|| kind(number));
}
