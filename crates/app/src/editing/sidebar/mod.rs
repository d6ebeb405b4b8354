//! The panel on the left: what can be added, and the inspector.

mod box_control;
mod inspector;
mod library;
mod outline;
mod palette;
mod types;
mod wire_inspector;

use crate::{
    context::Context,
    document::{GraphEdit, Link, NewBox},
    messages::Fitting,
    ui::{style, tokens::space},
};
use egui::{Frame, Panel, Response, ScrollArea, Sense, Ui};
use serde::{Deserialize, Serialize};

const INSPECTOR_HEIGHT: f32 = 264.0;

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
    /// The one whose tactics were last put first.
    goal: Option<String>,
    library: library::Library,
}

impl Sidebar {
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        shown: &mut Page,
        library_folder: &mut String,
        fitting: Option<&Fitting>,
        cx: &Context,
    ) {
        let height = ui.available_height();
        Panel::bottom("inspector")
            .frame(Frame::NONE)
            .exact_size(INSPECTOR_HEIGHT.max(height / 3.0).min(height / 2.0))
            .show(ui, |ui| {
                ScrollArea::vertical().auto_shrink(false).show(ui, |ui| inspector::show(ui, cx))
            });
        ui.add_space(space::TIGHT);
        ui.horizontal(|ui| {
            (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) =
                (0.0, space::SNUG);
            for (page, title) in [
                (Page::Tactics, "Tactics"),
                (Page::Types, "Types"),
                (Page::Graphs, "Graphs"),
                (Page::Library, "Library"),
            ] {
                if style::page_tab(ui, title, *shown == page).clicked() {
                    *shown = page;
                }
            }
        });
        ui.add_space(space::TIGHT);
        if *shown == Page::Tactics {
            let id = ui.add(style::search_field(ui, &mut self.query, "Search tactics")).id;
            ui.ctx().accesskit_node_builder(id, |node| node.set_label("Search tactics"));
        }
        let mut list = ScrollArea::vertical().id_salt(*shown as u8).auto_shrink(false);
        let goal = fitting.map(|it| it.goal.clone());
        if std::mem::replace(&mut self.goal, goal) != self.goal && fitting.is_some() {
            list = list.vertical_scroll_offset(0.0);
        }
        list.show(ui, |ui| match *shown {
            Page::Tactics => palette::show(ui, &self.query, fitting, cx),
            Page::Types => types::show(ui, cx),
            Page::Graphs => outline::show(ui, cx),
            Page::Library => self.library.show(ui, library_folder, cx),
        });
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
        let galley = painter.layout_no_wrap(title.to_owned(), egui::FontId::monospace(13.0), text);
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
