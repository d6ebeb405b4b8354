//! The open tabs, and the row that shows them.

use super::tab::{Shared, Tab};
use crate::{
    context::WindowContext,
    files::{FileCommand, Files},
    messages::{FileAction, TabId},
    ui::{icons, style},
};
use egui::{Button, ScrollArea, Ui, WidgetInfo, WidgetType};

#[derive(Default)]
pub(super) struct Tabs {
    pub(super) open: Vec<Tab>,
    /// `None` shows the start page.
    pub(super) active: Option<usize>,
}

impl Tabs {
    pub(super) fn front(&self) -> Option<&Tab> {
        self.open.get(self.active?)
    }

    pub(super) fn front_mut(&mut self) -> Option<&mut Tab> {
        self.open.get_mut(self.active?)
    }

    pub(super) fn index_of(&self, id: TabId) -> Option<usize> {
        self.open.iter().position(|tab| tab.id == id)
    }

    pub(super) fn remove(&mut self, index: usize) {
        self.open.remove(index);
        let shifted = self.active.map(|active| active - usize::from(active > index));
        let last = self.open.len().checked_sub(1);
        self.active = shifted.zip(last).map(|(active, last)| active.min(last));
    }

    pub(super) fn context<'a>(&'a self, shared: &'a Shared) -> WindowContext<'a> {
        WindowContext {
            egui: &shared.egui,
            documents: self.open.iter().map(|tab| (tab.id, &tab.state.document)).collect(),
            front: self.front().map(|tab| (tab.id, tab.state.context(shared))),
            run: self.front().and_then(|tab| tab.features.debugger.run_on_show()),
            outbox: &shared.outbox,
        }
    }
}

pub(super) fn show(ui: &mut Ui, files: &Files, cx: &WindowContext) {
    let hidden = egui::scroll_area::ScrollBarVisibility::AlwaysHidden;
    ScrollArea::horizontal().scroll_bar_visibility(hidden).show(ui, |ui| {
        ui.spacing_mut().button_padding.x = 7.0;
        for &(id, _) in &cx.documents {
            let Some((title, is_dirty)) = files.standing(id, cx) else { continue };
            let is_active = cx.front.is_some_and(|(front, _)| front == id);
            let text = format!("{title}{}", if is_dirty { " •" } else { "" });
            ui.spacing_mut().item_spacing.x = 0.0;
            let response = ui.add(Button::selectable(is_active, &text));
            response.widget_info(|| {
                WidgetInfo::selected(WidgetType::Button, true, is_active, format!("Tab {text}"))
            });
            if response.clicked() {
                cx.raise(id);
            }
            ui.spacing_mut().item_spacing.x = 6.0;
            if style::icon(ui, icons::X, &format!("Close {title}")).clicked()
                || response.middle_clicked()
            {
                cx.send(FileAction::Close(id));
            }
        }
        if style::icon(ui, icons::PLUS, "New tab").clicked() {
            cx.send(FileCommand::New);
        }
    });
}
