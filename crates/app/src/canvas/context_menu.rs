//! The menu that a right click opens.

use crate::{
    action::Outbox,
    command::Command,
    editing::{EditCommand as E, GraphCommand as G},
    shell::menu_item,
    tab::Tab,
    view::ViewCommand,
};
use egui::Ui;

const ON_CANVAS: &[&[Command]] = &[
    &[
        Command::Edit(E::AddBox),
        Command::Graph(G::NewTactic),
        Command::Edit(E::AddNote),
        Command::Edit(E::Paste),
    ],
    &[
        Command::Edit(E::SelectAll),
        Command::Edit(E::Tidy),
        Command::View(ViewCommand::Fit),
        Command::Graph(G::Leave),
    ],
];
const ON_SELECTION: &[&[Command]] = &[
    &[
        Command::Graph(G::Enter),
        Command::Graph(G::Expand),
        Command::Graph(G::Unfold),
        Command::Graph(G::PrivateCopy),
        Command::Graph(G::Fold),
    ],
    &[
        Command::Edit(E::Change),
        Command::Edit(E::AddWire),
        Command::Edit(E::Straighten),
        Command::Edit(E::AlignColumn),
        Command::Edit(E::AlignRow),
    ],
    &[
        Command::Edit(E::Cut),
        Command::Edit(E::Copy),
        Command::Edit(E::Duplicate),
        Command::Edit(E::Delete),
    ],
];

pub(super) fn show(ui: &mut Ui, tab: &mut Tab, outbox: &mut Outbox) {
    ui.set_min_width(210.0);
    let applies = |command: &Command| command.applies_to(tab);
    let groups = if tab.view.selection.is_empty() { ON_CANVAS } else { ON_SELECTION };
    let groups = groups
        .iter()
        .map(|group| group.iter().copied().filter(applies).collect::<Vec<_>>())
        .filter(|group| !group.is_empty());
    for (number, group) in groups.enumerate() {
        if number > 0 {
            ui.separator();
        }
        group.into_iter().for_each(|command| menu_item(ui, command, command.label(), outbox));
    }
    if let [site] = tab.view.selected_sites().as_slice() {
        crate::debug::context_menu(ui, tab, site, outbox);
    }
}
