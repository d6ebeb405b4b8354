//! Which part of the drawing shows, and how large.

use egui::Pos2;
use kurbo::{Point, Rect, Size, Vec2};

const ZOOM_RANGE: (f64, f64) = (0.01, 4.0);
/// Fitting a small drawing stops here, where text has a comfortable size.
const MAX_FIT_ZOOM: f64 = 1.25;
const FIT_MARGIN: f64 = 26.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Camera {
    /// The point of the drawing in the middle of the viewport.
    pub(crate) centre: Point,
    pub(crate) zoom: f64,
    pub(crate) viewport: egui::Rect,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            centre: Point::ZERO,
            zoom: 1.0,
            viewport: egui::Rect::from_min_size(Pos2::ZERO, egui::vec2(800.0, 600.0)),
        }
    }
}

impl Camera {
    pub(crate) fn screen_from_world(&self, point: Point) -> Pos2 {
        let from_centre = (point - self.centre) * self.zoom;
        self.viewport.center() + egui::vec2(from_centre.x as f32, from_centre.y as f32)
    }

    pub(crate) fn world_from_screen(&self, position: Pos2) -> Point {
        let from_centre = position - self.viewport.center();
        self.centre + Vec2::new(from_centre.x.into(), from_centre.y.into()) / self.zoom
    }

    pub(crate) fn screen_rect(&self, rect: Rect) -> egui::Rect {
        egui::Rect::from_min_max(
            self.screen_from_world(rect.origin()),
            self.screen_from_world(Point::new(rect.x1, rect.y1)),
        )
    }

    pub(crate) fn visible(&self) -> Rect {
        Rect::from_points(
            self.world_from_screen(self.viewport.min),
            self.world_from_screen(self.viewport.max),
        )
    }

    /// The size that a fitted drawing may take, in pixels.
    pub(crate) fn room(&self) -> Size {
        let side = |length: f32| (f64::from(length) - 2.0 * FIT_MARGIN).max(1.0);
        Size::new(side(self.viewport.width()), side(self.viewport.height()))
    }

    /// Shows the top left corner of `bounds`, or its middle along a side that has room for it all.
    pub(crate) fn starting_at(self, bounds: Rect) -> Self {
        let shown = bounds.size().min(self.room() / self.zoom);
        Self { centre: bounds.with_size(shown).center(), ..self }
    }

    pub(crate) fn pan(&mut self, on_screen: egui::Vec2) {
        self.centre -= Vec2::new(on_screen.x.into(), on_screen.y.into()) / self.zoom;
    }

    /// Keeps what is under `anchor` where it is.
    pub(crate) fn zoom_about(&mut self, anchor: Pos2, factor: f64) {
        let held = self.world_from_screen(anchor);
        self.zoom = (self.zoom * factor).clamp(ZOOM_RANGE.0, ZOOM_RANGE.1);
        self.centre += held - self.world_from_screen(anchor);
    }

    pub(crate) fn fitted(self, bounds: Rect) -> Self {
        let (room, needed) = (self.room(), bounds.size().max(Size::new(1.0, 1.0)));
        let zoom = (room.width / needed.width).min(room.height / needed.height);
        let most = if bounds.is_zero_area() { 1.0 } else { MAX_FIT_ZOOM };
        Self { centre: bounds.center(), zoom: zoom.clamp(ZOOM_RANGE.0, most), ..self }
    }

    /// The nearest camera that shows all of `rect`.
    pub(crate) fn including(self, rect: Rect) -> Self {
        let zoomed = Self { zoom: self.zoom.min(self.fitted(rect).zoom), ..self };
        let room = zoomed.visible().inset(-FIT_MARGIN / zoomed.zoom / 2.0);
        let overshoot = |low: f64, high: f64| low.min(0.0) + high.max(0.0);
        let shift = Vec2::new(
            overshoot(rect.x0 - room.x0, rect.x1 - room.x1),
            overshoot(rect.y0 - room.y0, rect.y1 - room.y1),
        );
        Self { centre: self.centre + shift, ..zoomed }
    }

    /// Covers a share of the way to `target`, and says whether it has arrived.
    pub(crate) fn approach(&mut self, target: Self, share: f64) -> bool {
        self.centre = self.centre.lerp(target.centre, share);
        self.zoom *= (target.zoom / self.zoom).powf(share);
        let has_arrived = self.centre.distance(target.centre) * self.zoom < 0.7
            && (self.zoom / target.zoom - 1.0).abs() < 0.003;
        if has_arrived {
            (self.centre, self.zoom) = (target.centre, target.zoom);
        }
        has_arrived
    }
}
