//! The row of open strategies.

use crate::{
    Editor,
    files::{FileAction, FileCommand},
    style,
};
use egui::{Button, ScrollArea, Ui};

pub(super) fn show(editor: &mut Editor, ui: &mut Ui) {
    ScrollArea::horizontal()
        .scroll_bar_visibility(egui::scroll_area::ScrollBarVisibility::AlwaysHidden)
        .show(ui, |ui| {
            ui.spacing_mut().button_padding.x = 7.0;
            for (index, tab) in editor.tabs.iter().enumerate() {
                let (title, is_active) = (tab.origin.title(), editor.active == Some(index));
                let mark = if tab.origin.is_dirty(&tab.document) { " •" } else { "" };
                ui.spacing_mut().item_spacing.x = 0.0;
                let response = ui.add(Button::selectable(is_active, format!("{title}{mark}")));
                response.widget_info(|| {
                    egui::WidgetInfo::selected(
                        egui::WidgetType::Button,
                        true,
                        is_active,
                        format!("Tab {title}{mark}"),
                    )
                });
                if response.clicked() {
                    editor.active = Some(index);
                }
                ui.spacing_mut().item_spacing.x = 6.0;
                if style::icon(ui, "×", &format!("Close {title}")).clicked()
                    || response.middle_clicked()
                {
                    editor.outbox.push(FileAction::Close(index));
                }
            }
            if style::icon(ui, "+", "New tab").clicked() {
                editor.outbox.push(FileCommand::New);
            }
        });
}
