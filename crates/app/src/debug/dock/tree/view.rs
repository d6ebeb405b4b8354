//! Looking at a tree: panning, zooming, collapsing and clicking.

use super::{
    layout::Layout,
    picture::{Card, Drawing, Picture},
};
use crate::ui::{
    icons, style,
    tokens::{space, text},
};
use egui::{
    Align2, FontId, Rect, Sense, Stroke, Ui, Vec2,
    text::{LayoutJob, TextWrapping},
    vec2,
};
use proofwire_diagram::Ink;
use rustc_hash::FxHashMap;

const ROW_PITCH: f64 = 30.0;
const CARD_HEIGHT: f32 = 23.0;
/// Between columns.
const GAP: f64 = 14.0;
/// About that of a letter. A label that turns out wider is cut short.
const LETTER_WIDTH: f64 = 6.7;
const MOST_LETTERS: usize = 26;
const MARGIN: f32 = space::NORMAL;
const LEAST_ZOOM: f32 = 0.25;
const LEAST_ZOOM_FOR_TEXT: f32 = 0.6;

pub(super) struct Look {
    pub(super) label: String,
    pub(super) ink: Ink,
    /// Whether the run on show has yet to come to it.
    pub(super) is_ahead: bool,
    pub(super) fold: Option<Fold>,
}

/// Of a node that stands for more.
#[derive(Clone, Copy)]
pub(super) struct Fold {
    pub(super) is_open: bool,
    pub(super) count: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Touch {
    Click(usize),
    /// It is to open or close.
    Fold(usize),
}

pub(super) struct View {
    pub(super) layout: Layout,
    /// The left edge of each column, and then the right edge of the last.
    edges: Vec<f64>,
    /// What is at the top left corner. A million columns are past the precision of `f32`.
    corner: (f64, f64),
    zoom: f32,
    shown: Option<usize>,
    picture: Picture,
}

impl Default for View {
    fn default() -> Self {
        Self {
            layout: Layout::default(),
            edges: vec![0.0],
            corner: (0.0, 0.0),
            zoom: 1.0,
            shown: None,
            picture: Picture::default(),
        }
    }
}

impl View {
    /// Keeps `current` in view whenever it changes.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        current: Option<usize>,
        look: impl Fn(usize) -> Look,
        explain: impl Fn(&mut Ui, usize),
    ) -> Option<Touch> {
        let area = ui.available_rect_before_wrap();
        let current = current.filter(|it| *it < self.layout.len());
        self.steer(ui, area, current, &look);
        let ((left, top), zoom) = (self.corner, f64::from(self.zoom));
        let edges = &self.edges;
        let rect_of = |(column, row): (usize, usize)| {
            // A parent far out of view is drawn just outside it.
            let offset = [edges[column] - left, row as f64 * ROW_PITCH - top]
                .map(|it| (it.max(-400.0) * zoom) as f32);
            let size = vec2((edges[column + 1] - edges[column] - GAP) as f32, CARD_HEIGHT);
            Rect::from_min_size(
                area.min + Vec2::splat(MARGIN) + Vec2::from(offset),
                size * zoom as f32,
            )
        };
        let column_at = |x: f64| edges.partition_point(|it| *it <= x);
        let columns =
            column_at(left).saturating_sub(2)..column_at(left + f64::from(area.width()) / zoom) + 1;
        let rows = ((top / ROW_PITCH) as usize).saturating_sub(2)
            ..((top + f64::from(area.height()) / zoom) / ROW_PITCH) as usize + 2;
        let nodes: Vec<_> = self.layout.within(columns, rows).collect();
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

        let mut touch = None;
        for (node, rect, mut look) in looks.into_iter().filter(|(_, rect, _)| rect.intersects(area))
        {
            let hidden = self.layout.hidden_in(node);
            look.fold =
                look.fold.or((hidden > 0).then_some(Fold { is_open: false, count: hidden }));
            let response =
                ui.interact(rect.intersect(area), ui.id().with(("node", node)), Sense::click());
            let response = style::named(response, &format!("node {}", look.label));
            let handle =
                (self.zoom >= LEAST_ZOOM_FOR_TEXT).then(|| self.write(ui, area, rect, &look));
            let is_handled = look.fold.zip(handle).is_some_and(|(fold, handle)| {
                let name =
                    format!("{} {}", if fold.is_open { "Close" } else { "Open" }, look.label);
                let handle =
                    ui.interact(handle.intersect(area), response.id.with("fold"), Sense::click());
                style::named(handle, &name)
                    .on_hover_cursor(egui::CursorIcon::PointingHand)
                    .clicked()
            });
            if is_handled || response.double_clicked() || response.secondary_clicked() {
                touch = Some(Touch::Fold(node));
            } else if response.clicked() {
                touch = Some(Touch::Click(node));
            }
            response.on_hover_ui(|ui| {
                ui.set_max_width(420.0);
                explain(ui, node);
                style::hint(ui, "Click to go there. Double-click to open or close.");
            });
        }
        if touch.is_some() {
            ui.ctx().request_repaint();
        }
        touch
    }

    /// A node's label, and the count of what it holds. Returns the place of that count.
    fn write(&self, ui: &Ui, area: Rect, card: Rect, look: &Look) -> Rect {
        let (painter, faint) = (ui.painter_at(area), style::ink(ui, Ink::Faint));
        let (size, inner) =
            ((text::SMALL * self.zoom).round(), card.shrink2(vec2(space::NORMAL * self.zoom, 0.0)));
        let mut right = inner.right();
        if let Some(Fold { is_open, count }) = look.fold {
            let caret = if is_open { icons::CARET_DOWN } else { icons::CARET_RIGHT };
            let caret = painter.text(
                inner.right_center(),
                Align2::RIGHT_CENTER,
                caret,
                style::icon_font(size - 1.0),
                faint,
            );
            let font = FontId::proportional(size - 1.0);
            right =
                painter.text(caret.left_center(), Align2::RIGHT_CENTER, count, font, faint).left()
                    - space::TIGHT;
        }
        let colour = if look.is_ahead { faint } else { style::ink(ui, Ink::Text) };
        let mut job =
            LayoutJob::simple_singleline(look.label.clone(), FontId::proportional(size), colour);
        job.wrap = TextWrapping::truncate_at_width(right - inner.left());
        let galley = painter.layout_job(job);
        painter.galley(inner.left_center() - vec2(0.0, galley.size().y / 2.0), galley, colour);
        card.with_min_x(right)
    }

    fn pan(&mut self, by: Vec2) {
        let by = by / self.zoom;
        self.corner = (self.corner.0 - f64::from(by.x), self.corner.1 - f64::from(by.y));
    }

    /// Makes each column as wide as its longest label, with room for the signs that may come.
    fn measure(&mut self, look: &impl Fn(usize) -> Look) {
        let mut letters = vec![0; self.layout.extent().0];
        for node in self.layout.within(0..usize::MAX, 0..usize::MAX) {
            let Look { label, fold, .. } = look(node);
            let count = fold.map_or(self.layout.hidden_in(node), |it| it.count);
            let of_count = count.checked_ilog10().map_or(0, |it| it as usize + 3);
            if let Some((column, _)) = self.layout.cell(node) {
                letters[column] =
                    letters[column].max(label.chars().count().min(MOST_LETTERS) + of_count + 4);
            }
        }
        self.edges = vec![0.0];
        for letters in letters {
            self.edges.push(self.edges[self.edges.len() - 1] + letters as f64 * LETTER_WIDTH + GAP);
        }
    }

    fn steer(
        &mut self,
        ui: &Ui,
        area: Rect,
        current: Option<usize>,
        look: &impl Fn(usize) -> Look,
    ) {
        let (_, rows) = self.layout.extent();
        if let Some(pointer) =
            ui.ctx().pointer_hover_pos().filter(|_| ui.rect_contains_pointer(area))
        {
            let (mut scroll, zoom) =
                ui.input(|input| (input.smooth_scroll_delta, input.zoom_delta()));
            // With every row in view, the wheel goes along them.
            if rows as f32 * ROW_PITCH as f32 * self.zoom + MARGIN <= area.height() {
                scroll = vec2(scroll.x + scroll.y, 0.0);
            }
            self.pan(scroll - (pointer - area.min));
            self.zoom = (self.zoom * zoom).clamp(LEAST_ZOOM, 1.5);
            self.pan(pointer - area.min);
        }
        let arrived = current.filter(|_| std::mem::replace(&mut self.shown, current) != current);
        if let Some(node) = arrived {
            self.layout.reveal(node);
        }
        if self.layout.take_change() {
            self.measure(look);
        }
        let room = (area.size() - Vec2::splat(MARGIN)) / self.zoom;
        let ((mut left, mut top), room) = (self.corner, (f64::from(room.x), f64::from(room.y)));
        if let Some((column, row)) = arrived.and_then(|node| self.layout.cell(node)) {
            left = left
                .max(self.edges[column + 1] + 3.0 * GAP - room.0)
                .min(self.edges[column] - 3.0 * GAP);
            top = top
                .max((row as f64 + 1.6) * ROW_PITCH - room.1)
                .min((row as f64 - 0.6) * ROW_PITCH);
        }
        let size = (self.edges[self.edges.len() - 1], self.layout.extent().1 as f64 * ROW_PITCH);
        self.corner = (left.min(size.0 - room.0).max(0.0), top.min(size.1 - room.1).max(0.0));
    }
}
