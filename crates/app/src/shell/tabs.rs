//! The open tabs, and the row that shows them.

use super::tab::{Shared, Tab};
use crate::{
    context::WindowContext,
    files::{FileCommand, Files},
    messages::{FileAction, TabId, ViewCommand},
    ui::{
        icons, style,
        tokens::{radius, space},
    },
};
use egui::{
    Label, RichText, ScrollArea, Sense, Shape, StrokeKind, Ui, WidgetInfo, WidgetType,
    epaint::RectShape,
};
use proofwire_diagram::Ink;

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
    ui.spacing_mut().item_spacing.x = space::TIGHT;
    if style::icon_switch(ui, icons::HOUSE, "Go to the start page", cx.front.is_none()).clicked() {
        cx.send(ViewCommand::StartPage);
    }
    let hidden = egui::scroll_area::ScrollBarVisibility::AlwaysHidden;
    ScrollArea::horizontal().scroll_bar_visibility(hidden).show(ui, |ui| {
        for &(id, _) in &cx.documents {
            if let Some(standing) = files.standing(id, cx) {
                ui.push_id(id, |ui| tab(ui, id, standing, cx));
            }
        }
        if style::icon(ui, icons::PLUS, "New tab").clicked() {
            cx.send(FileCommand::New);
        }
    });
}

fn tab(ui: &mut Ui, id: TabId, (title, is_dirty): (&str, bool), cx: &WindowContext) {
    let is_active = cx.front.is_some_and(|(front, _)| front == id);
    let ground = ui.painter().add(Shape::Noop);
    ui.spacing_mut().item_spacing.x = 0.0;
    let text = format!("{title}{}", if is_dirty { " •" } else { "" });
    let words =
        RichText::new(&text).color(style::ink(ui, if is_active { Ink::Text } else { Ink::Faint }));
    ui.add_space(space::WIDE);
    let response = ui.add(Label::new(words).sense(Sense::click()));
    response.widget_info(|| {
        WidgetInfo::selected(WidgetType::Button, true, is_active, format!("Tab {text}"))
    });
    ui.add_space(space::TIGHT);
    let close = style::icon(ui, icons::X, &format!("Close {title}"));
    let rect = close.rect.with_min_x(response.rect.min.x - space::WIDE);
    if is_active || ui.rect_contains_pointer(rect) || response.has_focus() {
        let (fill, edge) =
            (if is_active { Ink::Raised } else { Ink::Hover }, ui.visuals().window_stroke);
        let shape =
            RectShape::new(rect, radius::CONTROL, style::ink(ui, fill), edge, StrokeKind::Inside);
        ui.painter().set(ground, shape);
    }
    // A tab that comes to the front scrolls into view, once.
    let was_active =
        ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(ui.id()), is_active));
    if is_active && !was_active {
        ui.scroll_to_rect(rect, None);
    }
    if close.clicked() || response.middle_clicked() {
        cx.send(FileAction::Close(id));
    } else if response.clicked() {
        cx.raise(id);
    }
}
