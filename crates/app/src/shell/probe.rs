//! What tests through the window may look at and set up.

use super::Editor;
use crate::view::Trail;
use proofwire_core::Strategy;

impl Editor {
    /// Keeps unsaved work in `folder`, and offers what an earlier crash has left there.
    pub fn autosave_in(&mut self, folder: &std::path::Path, ctx: &egui::Context) {
        self.files.autosave_in(folder, ctx);
        self.sources.autosave_in(folder, ctx);
    }

    pub fn has_whole_run(&self) -> bool {
        self.tabs.front().is_some_and(|tab| tab.features.debugger.has_whole_run())
    }

    pub fn alternative_in_focus(&self) -> Option<usize> {
        Some(self.tabs.front()?.state.view.graph_at()?.alternative)
    }

    pub fn theorem_count(&self) -> usize {
        self.tabs.front().map_or(0, |tab| tab.state.problem.theorems().len())
    }

    /// The text in the source pane.
    pub fn source_text(&self) -> Option<String> {
        self.sources.text(&self.tabs.context(&self.shared))
    }

    /// Each goal on show, as its name and the type of its wire, such as `b: base`.
    pub fn goals(&self) -> Vec<String> {
        let Some(tab) = self.tabs.front() else { return Vec::new() };
        let strategy = tab.state.document.strategy();
        let goals = tab.features.debugger.goals().into_iter().filter_map(|(name, at)| {
            let root =
                proofwire_core::GraphRef { alternative: at.alternative, ..strategy.main_graph() };
            let graph = Trail { root, frames: at.calls }.graph(strategy)?;
            Some(format!("{name}: {}", strategy.graph(&graph)?.wires.get(at.wire)?.goal_type))
        });
        goals.collect()
    }

    /// The strategy of the tab in front.
    pub fn strategy(&self) -> Option<&Strategy> {
        Some(self.tabs.front()?.state.document.strategy())
    }

    /// Where a point of the drawing is in the window.
    pub fn screen_from_world(&self, x: f64, y: f64) -> Option<egui::Pos2> {
        Some(self.tabs.front()?.state.view.camera.screen_from_world(kurbo::Point::new(x, y)))
    }

    /// The middle of each place in the window where the outermost graph shows a variable.
    pub fn places_of_variable(&self, name: &str) -> Vec<egui::Pos2> {
        let Some(view) = self.tabs.front().map(|tab| &tab.state.view) else { return Vec::new() };
        let diagrams = view.scene.level(&[]).into_iter().map(|level| &level.diagram);
        let offset = view.scene.level(&[]).map(|level| level.offset).unwrap_or_default();
        let shown = diagrams.flat_map(|it| it.parts().flat_map(move |part| it.variables(part)));
        let named = shown.filter(|(_, found)| found.name.as_str() == name);
        named.map(|(rect, _)| view.camera.screen_from_world(rect.center() + offset)).collect()
    }

    pub fn is_moving_boxes(&self) -> bool {
        self.tabs.front().is_some_and(|tab| tab.canvas.is_moving_boxes())
    }

    pub fn selected_boxes(&self) -> usize {
        self.tabs.front().map_or(0, |tab| tab.state.view.selected_boxes().count())
    }
}
