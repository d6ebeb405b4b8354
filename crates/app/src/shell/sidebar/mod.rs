//! The panel on the left: what can be added, and the inspector.

mod inspector;
mod library;
mod outline;
mod preview;
mod types;
mod wire_inspector;

pub(super) use preview::Preview;

use super::Layout;
use crate::{
    action::Outbox,
    canvas::offers,
    document::{GraphEdit, Link, NewBox},
    picker::matching,
    style,
    tab::Tab,
};
use egui::{Frame, Panel, Response, ScrollArea, Sense, TextEdit, Ui};
use serde::{Deserialize, Serialize};

const INSPECTOR_HEIGHT: f32 = 214.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Page {
    Tactics,
    Types,
    Graphs,
    Library,
}

#[derive(Default)]
pub(super) struct Sidebar {
    query: String,
    library: library::Library,
}

impl Sidebar {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        tab: &mut Tab,
        layout: &mut Layout,
        outbox: &mut Outbox,
    ) {
        Panel::bottom("inspector")
            .frame(Frame::NONE)
            .exact_size(INSPECTOR_HEIGHT.min(ui.available_height() / 2.0))
            .show(ui, |ui| {
                ScrollArea::vertical()
                    .auto_shrink(false)
                    .show(ui, |ui| inspector::show(ui, tab, outbox))
            });
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (1.0, 5.0);
            for (page, title) in [
                (Page::Tactics, "Tactics"),
                (Page::Types, "Types"),
                (Page::Graphs, "Graphs"),
                (Page::Library, "Library"),
            ] {
                ui.selectable_value(&mut layout.page, page, title);
            }
        });
        if layout.page == Page::Tactics {
            let field = TextEdit::singleline(&mut self.query)
                .hint_text("Search tactics")
                .desired_width(f32::INFINITY)
                .margin(4.0);
            let id = ui.add(field).id;
            ui.ctx().accesskit_node_builder(id, |node| node.set_label("Search tactics"));
        }
        ScrollArea::vertical().id_salt(layout.page as u8).auto_shrink(false).show(ui, |ui| {
            match layout.page {
                Page::Tactics => self.tactics(ui, tab, outbox),
                Page::Types => types::show(ui, tab, outbox),
                Page::Graphs => outline::show(ui, tab, outbox),
                Page::Library => self.library.show(ui, tab, &mut layout.library_folder, outbox),
            }
        });
    }

    fn tactics(&self, ui: &mut Ui, tab: &Tab, outbox: &mut Outbox) {
        ui.spacing_mut().item_spacing.y = 1.0;
        let rows = matching(&self.query, offers(tab.document.strategy(), tab.problem.vocabulary()));
        if rows.is_empty() {
            style::hint(ui, "No tactic matches. Try fewer letters.");
        }
        for row in rows {
            let response = row.card(ui);
            offer(ui, response, &row.title, || row.value, tab, outbox);
        }
    }
}

/// Lets a box be dragged from a widget onto the canvas, or added with a double click or Enter.
fn offer(
    ui: &Ui,
    response: Response,
    title: &str,
    what: impl FnOnce() -> NewBox,
    tab: &Tab,
    outbox: &mut Outbox,
) {
    let response = response.interact(Sense::drag()).on_hover_cursor(egui::CursorIcon::Grab);
    if response.drag_started() {
        response.dnd_set_drag_payload(what());
    } else if response.double_clicked()
        || (response.clicked() && !response.clicked_by(egui::PointerButton::Primary))
    {
        let at = tab.view.stored_at(tab.view.insertion_point(tab.document.strategy()));
        outbox.extend(tab.view.edit(GraphEdit::AddBox { what: what(), at, link: Link::Loose }));
    }
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
        let painter = ui.ctx().layer_painter(egui::LayerId::new(egui::Order::Tooltip, response.id));
        let [text, fill, outline] = [
            proofwire_diagram::Ink::Text,
            proofwire_diagram::Ink::Box,
            proofwire_diagram::Ink::Outline,
        ]
        .map(|ink| style::ink(ui, ink));
        let galley =
            painter.layout_no_wrap(title.to_owned(), egui::FontId::proportional(14.0), text);
        let rect = egui::Rect::from_center_size(pointer, galley.size());
        painter.rect(
            rect.expand2(egui::vec2(18.0, 11.0)),
            8.0,
            fill.gamma_multiply(0.85),
            (1.3, outline),
            egui::StrokeKind::Middle,
        );
        painter.galley(rect.min, galley, text);
    }
}
