//! What shows when no strategy does: the examples, and recent files.

use super::{Editor, menus};
use crate::{canvas::Preview, files::FileCommand, messages::FileAction, ui::style};
use egui::{Align, Layout, ScrollArea, Sense, StrokeKind, Ui, UiBuilder, vec2};
use proofwire_diagram::Ink;
use proofwire_formats::bundled::BundledStrategy;

const CARD: egui::Vec2 = vec2(236.0, 226.0);
const GAP: f32 = 14.0;

pub(super) fn show(editor: &Editor, ui: &mut Ui) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let columns = ((ui.available_width() - 40.0) / (CARD.x + GAP)).floor().clamp(1.0, 4.0);
        let page = ui
            .available_rect_before_wrap()
            .shrink2(vec2((ui.available_width() - columns * (CARD.x + GAP)) / 2.0, 0.0));
        ui.scope_builder(UiBuilder::new().max_rect(page), |ui| {
            ui.add_space(30.0);
            ui.label(style::bold("Proofwire").size(28.0));
            ui.label("Draw a proof strategy, and watch the goals flow through it.");
            ui.add_space(10.0);
            ui.horizontal(|ui| {
                if ui.add(style::primary(ui, "New strategy")).clicked() {
                    editor.shared.outbox.send(FileCommand::New);
                }
                if ui.button("Open…").clicked() {
                    editor.shared.outbox.send(FileCommand::Open);
                }
            });
            if !editor.files.recent().is_empty() {
                style::section(ui, "Recent");
                ui.horizontal_wrapped(|ui| menus::recent_files(editor, ui));
            }
            style::section(ui, "Examples");
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing = vec2(GAP, GAP);
                for (bundled, preview) in Preview::bundled() {
                    if card(ui, bundled, preview).clicked() {
                        editor.shared.outbox.send(FileAction::OpenBundled(*bundled));
                    }
                }
            });
            ui.add_space(30.0);
        });
    });
}

fn card(ui: &mut Ui, bundled: &BundledStrategy, preview: &Preview) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(CARD, Sense::click());
    let response = style::named(response, &format!("Example {}", bundled.name));
    let stroke = if response.hovered() || response.has_focus() {
        (1.5, style::ink(ui, Ink::Accent)).into()
    } else {
        ui.visuals().window_stroke
    };
    ui.painter().rect(rect, 10.0, style::ink(ui, Ink::Paper), stroke, StrokeKind::Inside);
    let (picture, words) = rect.shrink(10.0).split_top_bottom_at_y(rect.max.y - 70.0);
    preview.paint(ui, picture);
    let mut words =
        ui.new_child(UiBuilder::new().max_rect(words).layout(Layout::top_down(Align::Min)));
    words.spacing_mut().item_spacing.y = 3.0;
    words.label(style::bold(bundled.name));
    style::hint(&mut words, bundled.summary.replace('`', ""));
    response.on_hover_cursor(egui::CursorIcon::PointingHand)
}
