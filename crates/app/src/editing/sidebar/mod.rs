//! The panel on the left: what can be added, and the inspector.

mod inspector;
mod library;
mod outline;

mod types;
mod wire_inspector;

use crate::{
    canvas::offers,
    context::Context,
    document::{GraphEdit, Link, NewBox},
    ui::{picker::matching, style},
};
use egui::{Frame, Panel, Response, ScrollArea, Sense, TextEdit, Ui};
use serde::{Deserialize, Serialize};

const INSPECTOR_HEIGHT: f32 = 272.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Page {
    Tactics,
    Types,
    Graphs,
    Library,
}

#[derive(Default)]
pub(crate) struct Sidebar {
    query: String,
    library: library::Library,
}

impl Sidebar {
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        shown: &mut Page,
        library_folder: &mut String,
        cx: &Context,
    ) {
        Panel::bottom("inspector")
            .frame(Frame::NONE)
            .exact_size(INSPECTOR_HEIGHT.min(ui.available_height() / 2.0))
            .show(ui, |ui| {
                ScrollArea::vertical().auto_shrink(false).show(ui, |ui| inspector::show(ui, cx))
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
                ui.selectable_value(shown, page, title);
            }
        });
        if *shown == Page::Tactics {
            let field = TextEdit::singleline(&mut self.query)
                .hint_text("Search tactics")
                .desired_width(f32::INFINITY)
                .margin(4.0);
            let id = ui.add(field).id;
            ui.ctx().accesskit_node_builder(id, |node| node.set_label("Search tactics"));
        }
        ScrollArea::vertical().id_salt(*shown as u8).auto_shrink(false).show(
            ui,
            |ui| match *shown {
                Page::Tactics => self.tactics(ui, cx),
                Page::Types => types::show(ui, cx),
                Page::Graphs => outline::show(ui, cx),
                Page::Library => self.library.show(ui, library_folder, cx),
            },
        );
    }

    fn tactics(&self, ui: &mut Ui, cx: &Context) {
        ui.spacing_mut().item_spacing.y = 1.0;
        let rows = matching(&self.query, offers(cx.strategy, cx.problem.vocabulary()));
        if rows.is_empty() {
            style::hint(ui, "No tactic matches. Try fewer letters.");
        }
        for row in rows {
            let response = row.card(ui);
            offer(ui, response, &row.title, || row.value, cx);
        }
    }
}

/// Lets a box be dragged from a widget onto the canvas, or added with a double click or Enter.
fn offer(ui: &Ui, response: Response, title: &str, what: impl FnOnce() -> NewBox, cx: &Context) {
    let response = response.interact(Sense::drag()).on_hover_cursor(egui::CursorIcon::Grab);
    if response.drag_started() {
        response.dnd_set_drag_payload(what());
    } else if response.double_clicked()
        || (response.clicked() && !response.clicked_by(egui::PointerButton::Primary))
    {
        let at = cx.view.stored_at(cx.view.insertion_point(cx.strategy));
        cx.edit(GraphEdit::AddBox { what: what(), at, link: Link::Loose });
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
