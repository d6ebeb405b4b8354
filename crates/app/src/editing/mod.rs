//! Changing the drawing from outside the canvas: the Edit and Graph menus, the sidebar and the breadcrumbs.

mod breadcrumbs;
mod combine;
mod context_menu;
mod control;
mod edit_menu;
mod graph_menu;
mod sidebar;

pub(crate) use context_menu::menu_item;
pub(crate) use edit_menu::{EditCommand, paste};
pub(crate) use graph_menu::GraphCommand;
pub(crate) use sidebar::{Page, Sidebar};

use crate::{
    canvas::Overlay,
    context::{Context, Feature},
    messages::{Command, CommandSet},
    ui::dialog,
};
use combine::Combining;
use egui::Ui;

#[derive(Default)]
pub(crate) struct Editing {
    combining: Option<Combining>,
}

fn applies(command: Command, cx: &Context) -> bool {
    EditCommand::of(command).is_some_and(|own| own.obstacle(cx).is_none())
        || GraphCommand::of(command).is_some_and(|own| own.obstacle(cx).is_none())
}

impl Feature for Editing {
    fn allows(&self, command: Command, cx: &Context) -> bool {
        applies(command, cx)
    }

    fn obstacle(&self, command: Command, cx: &Context) -> Option<&'static str> {
        let of_edit = EditCommand::of(command).and_then(|own| own.obstacle(cx));
        of_edit.or_else(|| GraphCommand::of(command)?.obstacle(cx))
    }

    fn perform(&mut self, command: Command, cx: &Context) {
        if let Some(own) = EditCommand::of(command) {
            own.perform(cx);
        } else if let Some(own) = GraphCommand::of(command) {
            own.perform(self, cx);
        }
    }

    fn panels(&mut self, ui: &mut Ui, cx: &Context) {
        breadcrumbs::show(ui, cx);
        let Some(combining) = &mut self.combining else { return };
        let (edit, is_over) =
            dialog::sheet(cx.egui, "combine".into(), |ui| combining.show(ui, cx.strategy));
        self.combining.take_if(|_| is_over);
        if let Some(edit) = edit {
            cx.send(edit);
        }
    }
}

impl Overlay for Editing {
    fn menu(&mut self, ui: &mut Ui, cx: &Context) {
        context_menu::show(ui, cx);
    }
}
