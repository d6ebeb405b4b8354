//! Small pictures of strategies.

use super::Stage;
use crate::{ui::style, view::Camera};
use egui::Ui;
use proofwire_core::Strategy;
use proofwire_diagram::Scene;
use proofwire_formats::bundled::{BundledStrategy, STRATEGIES};
use std::sync::{Arc, LazyLock};

const LEAST_HEIGHT_FOR_TEXT: f32 = 250.0;

pub(crate) struct Preview {
    pub(crate) strategy: Arc<Strategy>,
    scene: Scene,
}

impl Preview {
    pub(crate) fn new(strategy: Strategy) -> Self {
        let (mut plain, main) = (strategy.clone(), strategy.main_graph());
        if let Some(graph) = plain.graph_mut(&main) {
            graph.notes.clear();
        }
        Self { scene: Scene::folded(&plain, &main), strategy: strategy.into() }
    }

    pub(crate) fn bundled() -> &'static [(BundledStrategy, Self)] {
        static ALL: LazyLock<Vec<(BundledStrategy, Preview)>> = LazyLock::new(|| {
            STRATEGIES.iter().filter_map(|it| Some((*it, Preview::new(it.open().ok()?)))).collect()
        });
        &ALL
    }

    pub(crate) fn paint(&self, ui: &Ui, viewport: egui::Rect) {
        let bounds = self.scene.bounds().inset(10.0);
        let zoom = (f64::from(viewport.width()) / bounds.width())
            .min(f64::from(viewport.height()) / bounds.height())
            .min(if viewport.height() < LEAST_HEIGHT_FOR_TEXT { 0.3 } else { 1.0 });
        if ui.is_rect_visible(viewport) {
            let camera = Camera { centre: bounds.center(), zoom, viewport };
            Stage {
                painter: ui.painter_at(viewport),
                camera,
                theme: style::theme(ui.ctx()),
                scene: &self.scene,
            }
            .paint_scene();
        }
    }
}
