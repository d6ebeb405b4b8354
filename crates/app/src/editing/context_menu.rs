//! The menu that a right click opens.

use super::{EditCommand as E, GraphCommand as G, applies, control};
use crate::{
    context::{Context, Outbox},
    messages::{Command, CommandSet, ViewCommand},
};
use egui::{Button, Response, Ui};

pub(crate) fn menu_item(ui: &mut Ui, command: Command, label: &str, outbox: &Outbox) -> Response {
    let response = ui.add(Button::new(label).shortcut_text(command.shortcut_text(ui.ctx())));
    if response.clicked() {
        outbox.send(command);
    }
    response
}

pub(super) fn show(ui: &mut Ui, cx: &Context) {
    let fit = ViewCommand::Fit.command();
    let mut groups = if cx.view.selection.is_empty() {
        vec![
            vec![
                E::AddBox.command(),
                G::NewTactic.command(),
                E::AddNote.command(),
                E::Paste.command(),
            ],
            vec![E::SelectAll.command(), E::Tidy.command(), fit, G::Leave.command()],
        ]
    } else {
        vec![
            [G::Enter, G::Expand, G::Unfold, G::PrivateCopy, G::Fold].map(G::command).into(),
            [E::Change, E::AddWire, E::Straighten, E::AlignColumn, E::AlignRow]
                .map(E::command)
                .into(),
            [E::Cut, E::Copy, E::Duplicate, E::Delete].map(E::command).into(),
        ]
    };
    if control::wire_kinds(ui, cx) {
        ui.separator();
    }
    if control::renamings(ui, true, cx) {
        ui.separator();
    }
    for group in &mut groups {
        group.retain(|command| *command == fit || applies(*command, cx));
    }
    for (number, group) in groups.iter().filter(|group| !group.is_empty()).enumerate() {
        if number > 0 {
            ui.separator();
        }
        for command in group {
            menu_item(ui, *command, command.label, cx.outbox);
        }
    }
}
