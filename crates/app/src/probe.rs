//! What tests through the window may look at.

use crate::Editor;
use proofwire_core::Strategy;

impl Editor {
    /// Each goal on show, as its name and the type of its wire, such as `b: base`.
    pub fn goals(&self) -> Vec<String> {
        let Some(tab) = self.tab() else { return Vec::new() };
        let strategy = tab.document.strategy();
        let goals = tab.debugger.goals().into_iter().filter_map(|(name, at)| {
            let root =
                proofwire_core::GraphRef { alternative: at.alternative, ..strategy.main_graph() };
            let graph = crate::view::Trail { root, frames: at.calls }.graph(strategy)?;
            Some(format!("{name}: {}", strategy.graph(&graph)?.wires.get(at.wire)?.goal_type))
        });
        goals.collect()
    }

    /// The strategy of the tab in front.
    pub fn strategy(&self) -> Option<&Strategy> {
        Some(self.tab()?.document.strategy())
    }

    /// Where a point of the drawing is in the window.
    pub fn screen_from_world(&self, x: f64, y: f64) -> Option<egui::Pos2> {
        Some(self.tab()?.view.camera.screen_from_world(kurbo::Point::new(x, y)))
    }

    pub fn is_moving_boxes(&self) -> bool {
        self.tab()
            .is_some_and(|tab| matches!(tab.view.gesture, Some(crate::canvas::Gesture::Move(_))))
    }

    pub fn selected_boxes(&self) -> usize {
        self.tab().map_or(0, |tab| tab.view.selected_boxes().count())
    }
}
