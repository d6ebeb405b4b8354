//! Looking at a tree: panning, zooming, collapsing and clicking.

use super::{
    layout::Layout,
    picture::{Card, Drawing, Picture},
};
use crate::ui::style;
use egui::{Align2, FontId, Rect, Sense, Stroke, Ui, Vec2, WidgetInfo, WidgetType, vec2};
use proofwire_diagram::Ink;
use rustc_hash::FxHashMap;

const CELL: Vec2 = vec2(116.0, 28.0);
const CARD: Vec2 = vec2(101.0, 21.0);
const MARGIN: f32 = 10.0;
const LEAST_ZOOM: f32 = 0.25;
const LEAST_ZOOM_FOR_TEXT: f32 = 0.6;
const MOST_LETTERS: usize = 15;

pub(super) struct Look {
    pub(super) label: String,
    pub(super) ink: Ink,
    /// Whether the run on show has yet to come to it.
    pub(super) is_ahead: bool,
}

pub(super) struct View {
    pub(super) layout: Layout,
    /// The column and row at the top left corner. A million columns are past the precision of `f32`.
    corner: (f64, f64),
    zoom: f32,
    shown: Option<usize>,
    picture: Picture,
}

impl Default for View {
    fn default() -> Self {
        Self {
            layout: Layout::default(),
            corner: (0.0, 0.0),
            zoom: 1.0,
            shown: None,
            picture: Picture::default(),
        }
    }
}

impl View {
    /// Keeps `current` in view whenever it changes, and returns the node that was clicked.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        current: Option<usize>,
        look: impl Fn(usize) -> Look,
        explain: impl Fn(&mut Ui, usize),
    ) -> Option<usize> {
        let area = ui.available_rect_before_wrap();
        let current = current.filter(|it| *it < self.layout.len());
        self.steer(ui, area, current);
        let (cell, (left, top)) = (CELL * self.zoom, self.corner);
        let rect_of = |(column, row): (usize, usize)| {
            // A parent far out of view is drawn just outside it.
            let offset =
                vec2((column as f64 - left).max(-3.0) as f32, (row as f64 - top).max(-3.0) as f32);
            Rect::from_min_size(area.min + Vec2::splat(MARGIN) + offset * cell, CARD * self.zoom)
        };
        let span = |from: f64, room: f32| {
            (from - 2.0).max(0.0) as usize..(from + f64::from(room)) as usize + 2
        };
        let room = area.size() / cell;
        let nodes: Vec<_> = self.layout.within(span(left, room.x), span(top, room.y)).collect();
        let (mut drawing, mut cards, mut looks) =
            (Drawing::default(), FxHashMap::default(), Vec::new());
        let paper = style::ink(ui, Ink::Paper);
        let shade = |ink, share| paper.lerp_to_gamma(style::ink(ui, ink), share);
        for node in nodes.iter().flat_map(|it| self.layout.parent(*it).into_iter().chain([*it])) {
            let Some(at) = self.layout.cell(node).filter(|_| !cards.contains_key(&node)) else {
                continue;
            };
            let (look, card) = (look(node), drawing.cards.len());
            let strength = if look.is_ahead { 0.35 } else { 1.0 };
            let stroke = if current == Some(node) {
                Stroke::new(2.5, shade(Ink::Accent, 1.0))
            } else {
                Stroke::new(1.0, shade(look.ink, 0.8 * strength))
            };
            drawing.cards.push(Card {
                rect: rect_of(at),
                fill: shade(look.ink, 0.12 * strength),
                stroke,
            });
            if let Some(parent) = self.layout.parent(node).and_then(|it| cards.get(&it)) {
                drawing.edges.push((
                    *parent,
                    card,
                    Stroke::new(1.2, shade(Ink::Faint, 0.7 * strength)),
                ));
            }
            cards.insert(node, card);
            looks.push((node, rect_of(at), look));
        }
        self.picture.paint(ui, area, drawing);
        let background = ui.interact(area, ui.id().with("tree"), Sense::DRAG);
        self.pan(background.drag_delta());

        let (mut clicked, mut toggled) = (None, None);
        for (node, rect, look) in looks.into_iter().filter(|(_, rect, _)| rect.intersects(area)) {
            let response =
                ui.interact(rect.intersect(area), ui.id().with(("node", node)), Sense::click());
            let response = style::named(response, &format!("node {}", look.label));
            let (painter, hidden) = (ui.painter_at(area), self.layout.hidden_in(node));
            let font = FontId::proportional((11.5 * self.zoom).round());
            if self.zoom >= LEAST_ZOOM_FOR_TEXT {
                let mut label: String = look.label.chars().take(MOST_LETTERS).collect();
                label.extend((label.len() < look.label.len()).then_some('…'));
                let colour = style::ink(ui, if look.is_ahead { Ink::Faint } else { Ink::Text });
                painter.with_clip_rect(rect.shrink(2.0)).text(
                    rect.center(),
                    Align2::CENTER_CENTER,
                    label,
                    font.clone(),
                    colour,
                );
            }
            if hidden > 0 {
                let (at, text) = (rect.right_center() + vec2(5.0, 0.0), format!("▸ {hidden} more"));
                let rect =
                    painter.text(at, Align2::LEFT_CENTER, &text, font, style::ink(ui, Ink::Accent));
                let opener =
                    ui.interact(rect.intersect(area), response.id.with("open"), Sense::click());
                opener.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &text));
                toggled = toggled.or(opener.clicked().then_some(node));
            }
            toggled = toggled
                .or((response.double_clicked() || response.secondary_clicked()).then_some(node));
            clicked = clicked.or(response.clicked().then_some(node));
            response.on_hover_ui(|ui| {
                ui.set_max_width(420.0);
                explain(ui, node);
                style::hint(ui, "Click to go there. Double-click to collapse or open.");
            });
        }
        if let Some(node) = toggled {
            self.layout.toggle(node);
        }
        if clicked.is_some() || toggled.is_some() {
            ui.ctx().request_repaint();
        }
        clicked
    }

    fn pan(&mut self, by: Vec2) {
        let cells = by / (CELL * self.zoom);
        self.corner = (self.corner.0 - f64::from(cells.x), self.corner.1 - f64::from(cells.y));
    }

    fn steer(&mut self, ui: &Ui, area: Rect, current: Option<usize>) {
        if let Some(pointer) =
            ui.ctx().pointer_hover_pos().filter(|_| ui.rect_contains_pointer(area))
        {
            let (scroll, zoom) = ui.input(|input| (input.smooth_scroll_delta, input.zoom_delta()));
            self.pan(scroll - (pointer - area.min));
            self.zoom = (self.zoom * zoom).clamp(LEAST_ZOOM, 1.5);
            self.pan(pointer - area.min);
        }
        let room = (area.size() - Vec2::splat(MARGIN)) / (CELL * self.zoom);
        let room = (f64::from(room.x), f64::from(room.y));
        if let Some(node) =
            current.filter(|_| std::mem::replace(&mut self.shown, current) != current)
        {
            self.layout.reveal(node);
            let include = |corner: f64, at: usize, room: f64| {
                corner.max(at as f64 + 1.6 - room).min(at as f64 - 0.6)
            };
            if let Some((column, row)) = self.layout.cell(node) {
                self.corner =
                    (include(self.corner.0, column, room.0), include(self.corner.1, row, room.1));
            }
        }
        let (columns, rows) = self.layout.extent();
        let limit =
            |corner: f64, count: usize, room: f64| corner.min(count as f64 + 0.8 - room).max(0.0);
        self.corner = (limit(self.corner.0, columns, room.0), limit(self.corner.1, rows, room.1));
    }
}
