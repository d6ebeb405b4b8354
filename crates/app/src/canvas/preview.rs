//! Small pictures of strategies.

use super::{Stage, lanes};
use crate::{ui::style, view::Camera};
use egui::Ui;
use kurbo::Size;
use proofwire_core::Strategy;
use proofwire_diagram::{Detail, Scene};
use proofwire_formats::bundled::{BundledStrategy, STRATEGIES};
use std::sync::{Arc, LazyLock};

const MAX_ZOOM: f64 = 0.8;
/// Text this small cannot be read, but it still gives a drawing its look.
const LEAST_ZOOM_FOR_TEXT: f64 = 0.16;
/// The shape of a thumbnail, for arranging alternatives in.
const ROOM: Size = Size::new(1500.0, 1000.0);

pub(crate) struct Preview {
    pub(crate) strategy: Arc<Strategy>,
    scene: Scene,
}

impl Preview {
    pub(crate) fn new(strategy: Strategy) -> Self {
        let (mut plain, main) = (strategy.clone(), strategy.main_graph());
        for graph in plain.tactics.values_mut().flat_map(|tactic| &mut tactic.graphs) {
            Arc::make_mut(graph).notes.clear();
        }
        let scene = Scene::side_by_side(&plain, &main, &|_, _, _| None, &Scene::default(), ROOM);
        Self { scene, strategy: strategy.into() }
    }

    pub(crate) fn bundled() -> &'static [(BundledStrategy, Self)] {
        static ALL: LazyLock<Vec<(BundledStrategy, Preview)>> = LazyLock::new(|| {
            STRATEGIES.iter().filter_map(|it| Some((*it, Preview::new(it.open().ok()?)))).collect()
        });
        &ALL
    }

    pub(crate) fn paint(&self, ui: &Ui, viewport: egui::Rect) {
        if !ui.is_rect_visible(viewport) {
            return;
        }
        let bounds = self.scene.bounds().inset(10.0);
        let zoom = (f64::from(viewport.width()) / bounds.width())
            .min(f64::from(viewport.height()) / bounds.height())
            .min(MAX_ZOOM);
        let camera = Camera { centre: bounds.center(), zoom, viewport };
        let (painter, theme) = (ui.painter_at(viewport), style::theme(ui.ctx()));
        let stage = Stage { painter, camera, theme, scene: &self.scene };
        lanes::paint(&stage);
        if zoom < LEAST_ZOOM_FOR_TEXT {
            return stage.paint_scene();
        }
        self.scene.draw(bounds, Detail::Full, &mut |offset, shape| stage.paint(offset, shape, 1.0));
    }
}
