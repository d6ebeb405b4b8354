//! The graph that is being edited, and what is selected in it.

use super::View;
use kurbo::{Point, Rect, Vec2};
use proofwire_core::{BoxId, Graph, GraphRef, NodeKind, Site, Strategy, TacticName, eval::Frame};
use proofwire_diagram::{Item, Level, Part};

/// How far below the selected box a new one goes when there is no pointer to say.
const NEXT_ROW: Vec2 = Vec2::new(0.0, 140.0);

impl View {
    pub(crate) fn level(&self) -> Option<&Level> {
        self.scene.level(&self.focus)
    }

    pub(crate) fn graph_at(&self) -> Option<&GraphRef> {
        Some(&self.level()?.graph)
    }

    pub(crate) fn graph<'a>(&self, strategy: &'a Strategy) -> Option<&'a Graph> {
        Some(strategy.graph(self.graph_at()?)?)
    }

    pub(crate) fn focus_on(&mut self, path: Vec<Frame>) {
        if self.focus != path {
            self.selection.clear();
            self.focus = path;
            self.visit += 1;
        }
    }

    /// [`Self::focus_on`], in any lane.
    pub(crate) fn focus_at(&mut self, lane: usize, path: Vec<Frame>) {
        if lane != self.scene.current && lane < self.scene.lanes().len() {
            (self.trail, self.scene.current) = (self.trail.clone().with_alternative(lane), lane);
            self.selection.clear();
            self.visit += 1;
        }
        self.focus_on(path);
    }

    pub(crate) fn has_focus(&self, level: &Level) -> bool {
        level.lane == self.scene.current && level.path == self.focus
    }

    pub(crate) fn sole_selected(&self) -> Option<&Item> {
        self.selection.first().filter(|_| self.selection.len() == 1)
    }

    pub(crate) fn selected_boxes(&self) -> impl Iterator<Item = &BoxId> {
        self.selection.iter().filter_map(Item::box_id)
    }

    /// The selected box, if it is the only thing selected and a graph tactic.
    pub(crate) fn selected_nested<'a>(
        &self,
        strategy: &'a Strategy,
    ) -> Option<(&BoxId, &'a TacticName)> {
        let id = self.sole_selected()?.box_id()?;
        if let NodeKind::Nested(name) = &self.graph(strategy)?.boxes.get(id)?.kind {
            Some((id, name))
        } else {
            None
        }
    }

    /// The selected boxes and wires.
    pub(crate) fn selected_sites(&self) -> Vec<Site> {
        let site = |item: &Item| match item {
            Item::Box(id) => Some(Site::Box(self.graph_at()?.clone(), id.clone())),
            Item::Wire(index) => Some(Site::Wire(self.graph_at()?.clone(), *index)),
            Item::Note(_) => None,
        };
        self.selection.iter().filter_map(site).collect()
    }

    pub(crate) fn selected_parts(&self, strategy: &Strategy) -> Vec<Part> {
        let Some(graph) = self.graph(strategy) else { return Vec::new() };
        self.selection.iter().filter_map(|item| item.part_in(graph)).collect()
    }

    /// In the scene's coordinates.
    pub(crate) fn selection_bounds(&self, strategy: &Strategy) -> Option<Rect> {
        let level = self.level()?;
        self.selected_parts(strategy)
            .into_iter()
            .map(|part| level.diagram.bounds_of(part) + level.offset)
            .reduce(|a, b| a.union(b))
    }

    /// The place to store in the focused graph for a point of the scene.
    pub(crate) fn stored_at(&self, in_scene: Point) -> Point {
        let stored =
            self.level().map_or(in_scene, |level| level.diagram.stored_at(in_scene - level.offset));
        ((stored.to_vec2() / 10.0).round() * 10.0).to_point()
    }

    /// Where something new goes, in the scene's coordinates.
    pub(crate) fn insertion_point(&self, strategy: &Strategy) -> Point {
        let frame = self.level().and_then(|level| level.frame);
        let pointer = self.pointer.filter(|at| {
            frame.map_or(self.scene.lane_at(*at) == self.scene.current, |frame| frame.contains(*at))
        });
        let frame = frame.or(self.scene.lanes().get(self.scene.current).copied());
        let below_selection =
            || self.selection_bounds(strategy).map(|bounds| bounds.center() + NEXT_ROW);
        pointer
            .or_else(below_selection)
            .or(frame.map(|frame| frame.center()))
            .unwrap_or(self.camera.centre)
    }
}
