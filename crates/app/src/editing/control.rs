//! What the inspector and the right-click menu both offer: a wire's kind, and renaming a variable.

use crate::{
    canvas::{variables, when_help},
    context::{Ask, Context},
    document::GraphEdit,
    ui::style,
};
use egui::{Button, Ui};
use proofwire_core::When;
use proofwire_diagram::{Hue, Ink, Item};

/// Shows nothing unless a wire that leaves a box is selected, and says whether it showed.
pub(super) fn wire_kinds(ui: &mut Ui, cx: &Context) -> bool {
    let Some(Item::Wire(index)) = cx.view.sole_selected() else { return false };
    let wire = cx.view.graph(cx.strategy).and_then(|graph| graph.wires.get(*index));
    let Some(wire) = wire.filter(|it| it.from.box_id().is_some() || it.when != When::Ordinary)
    else {
        return false;
    };
    for &when in When::ALL {
        let choice = ui.selectable_label(wire.when == when, when.word());
        if choice.on_hover_text(when_help(when)).clicked() {
            cx.edit(GraphEdit::SetWhen(*index, when));
        }
    }
    true
}

/// A button for each variable of what is selected, and whether there is any.
pub(super) fn renamings(ui: &mut Ui, is_in_menu: bool, cx: &Context) -> bool {
    let names = variables::selected(cx);
    for name in &names {
        let mut button = Button::new(format!("Rename {name}…"));
        if !is_in_menu {
            button =
                button.small().fill(style::ink(ui, Ink::Chip(Hue::of_variable(name.as_str()))));
        }
        let response = ui.add(button);
        if response.clicked() {
            cx.send(Ask::RenameVariable(response.rect.left_top(), name.clone()));
        }
    }
    !names.is_empty()
}
