//! The command palette, Find, and the other dialogs of the shell.

use super::{Editor, features, help};
use crate::{
    canvas,
    context::Action,
    messages::FileAction,
    ui::{
        dialog,
        picker::{Picker, Row, matching},
    },
    view::ViewAction,
};
use egui::Id;
use proofwire_core::{NodeKind, Site, Strategy};
use proofwire_diagram::Part;
use proofwire_formats::bundled::STRATEGIES;

pub(super) enum Dialog {
    Palette(Picker),
    Find(Picker),

    Help,
}

pub(super) fn show(editor: &mut Editor) {
    let Some(mut shown) = editor.dialog.take() else { return };
    let id = Id::new(std::mem::discriminant(&shown));
    let (action, is_over) = dialog::sheet(&editor.shared.egui, id, |ui| match &mut shown {
        Dialog::Palette(picker) => {
            picker.show(ui, "Type a command", |query| matching(query, commands(editor)))
        }
        Dialog::Find(picker) => {
            let strategy = editor.tabs.front()?.state.document.strategy();
            let hint = "Find a box, a goal type or a note in any graph";
            let site = picker.show(ui, hint, |query| matching(query, sites(strategy)))?;
            Some(ViewAction::Reveal(site).into())
        }
        Dialog::Help => {
            help::show(ui);
            None
        }
    });
    editor.dialog = (!is_over).then_some(shown);
    if let Some(action) = action {
        editor.shared.outbox.send(action);
    }
}

fn commands(editor: &Editor) -> Vec<Row<Action>> {
    let commands = features::commands().into_iter().filter(|command| editor.allows(*command));
    let commands =
        commands.map(|it| Row::new(it.label, it.shortcut_text(&editor.shared.egui), it.into()));
    let examples = STRATEGIES.iter().map(|it| {
        Row::new(
            format!("Open the example {}", it.name),
            it.summary,
            FileAction::OpenBundled(*it).into(),
        )
    });
    let recent = editor.files.recent().iter().map(|path| {
        Row::new(
            format!("Open {}", path.file_name().unwrap_or_default().display()),
            path.display(),
            FileAction::Open(path.clone()).into(),
        )
    });
    commands.chain(examples).chain(recent).collect()
}

fn sites(strategy: &Strategy) -> Vec<Row<Site>> {
    let mut rows = Vec::new();
    for (at, graph) in strategy.graphs() {
        for (id, node) in &graph.boxes {
            let args = if let NodeKind::Atomic { args, .. } = &node.kind {
                args.join(", ")
            } else {
                String::new()
            };
            let title = format!("{} {args}", canvas::box_name(id.as_str(), &node.kind));
            rows.push(Row::new(
                title.trim_end(),
                format!("box in {at}"),
                Site::Box(at.clone(), id.clone()),
            ));
        }
        for (index, wire) in graph.wires.iter().enumerate() {
            rows.push(Row::new(
                &wire.goal_type,
                format!("{} in {at}", canvas::name(graph, Part::Wire(index))),
                Site::Wire(at.clone(), index),
            ));
        }
        rows.extend(graph.notes.iter().map(|note| {
            Row::new(note.text.replace('\n', " "), format!("note in {at}"), Site::Graph(at.clone()))
        }));
    }
    rows
}
