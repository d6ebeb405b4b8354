//! A graph together with the graphs that are drawn inside its expanded boxes.

use crate::{Detail, Diagram, Shape};
use kurbo::{Rect, Vec2};
use proofwire_core::{BoxId, GraphRef, NodeKind, Strategy, eval::Frame};

/// Past these, boxes stay folded: a shared graph tactic can expand to exponential size.
const MAX_LEVELS: usize = 400;
const MAX_DEPTH: usize = 16;

#[derive(Clone, Debug, Default)]
pub struct Scene {
    /// Each comes after the one that holds it. Empty if the graph does not exist.
    pub levels: Vec<Level>,
}

#[derive(Clone, Debug)]
pub struct Level {
    /// The expanded boxes that lead here from the outermost graph.
    pub path: Vec<Frame>,
    pub graph: GraphRef,
    pub diagram: Diagram,
    /// Added to the diagram's coordinates, it gives the scene's.
    pub offset: Vec2,
    /// The expanded box that holds it, in the scene's coordinates.
    pub frame: Option<Rect>,
}

/// Given the path to a graph and a box in it, which of the box's graphs to draw inside it, if any.
type Expand<'a> = &'a dyn Fn(&[Frame], &BoxId) -> Option<usize>;

struct Builder<'a> {
    strategy: &'a Strategy,
    expand: Expand<'a>,
    levels_left: usize,
}

impl Scene {
    pub fn folded(strategy: &Strategy, graph: &GraphRef) -> Self {
        Self::new(strategy, graph, &|_, _| None)
    }

    pub fn new(strategy: &Strategy, graph: &GraphRef, expand: Expand) -> Self {
        Self {
            levels: Builder { strategy, expand, levels_left: MAX_LEVELS }.levels(graph, Vec::new()),
        }
    }

    pub fn bounds(&self) -> Rect {
        self.levels.first().map_or(Rect::ZERO, |level| level.diagram.bounds)
    }

    pub fn level(&self, path: &[Frame]) -> Option<&Level> {
        self.levels.iter().find(|level| level.path == path)
    }

    /// The display list of what shows in `visible`, back to front. Each shape comes with the offset to draw it at.
    pub fn draw<'a>(
        &'a self,
        visible: Rect,
        detail: Detail,
        out: &mut impl FnMut(Vec2, Shape<'a>),
    ) {
        for level in self
            .levels
            .iter()
            .filter(|level| level.frame.is_none_or(|frame| frame.overlaps(visible)))
        {
            level.diagram.draw(
                &level.diagram.parts_in(visible - level.offset),
                detail,
                &mut |shape| out(level.offset, shape),
            );
        }
    }
}

impl Builder<'_> {
    fn levels(&mut self, at: &GraphRef, path: Vec<Frame>) -> Vec<Level> {
        let Some(graph) = self.strategy.graph(at) else { return Vec::new() };
        let mut nested = Vec::new();
        for (index, (id, node)) in graph.boxes.iter().enumerate() {
            if let NodeKind::Nested(name) = &node.kind
                && self.levels_left > 0
                && path.len() < MAX_DEPTH
                && let Some(alternative) = (self.expand)(&path, id)
            {
                self.levels_left -= 1;
                let inner_path =
                    [path.as_slice(), &[Frame { box_id: id.clone(), alternative }]].concat();
                nested.push((
                    index,
                    self.levels(&GraphRef { tactic: name.clone(), alternative }, inner_path),
                ));
            }
        }
        nested.retain(|(_, levels)| !levels.is_empty());
        let inner = nested
            .iter()
            .map(|(index, levels)| (*index, (&levels[0].diagram, levels[0].graph.alternative)));
        let diagram = Diagram::around(self.strategy, graph, &inner.collect());
        for (index, levels) in &mut nested {
            let frame = diagram.boxes[*index].rect;
            let offset = levels[0].diagram.offset_in(frame);
            for level in levels {
                level.offset += offset;
                level.frame = Some(level.frame.map_or(frame, |own| own + offset));
            }
        }
        let own = Level { path, graph: at.clone(), diagram, offset: Vec2::ZERO, frame: None };
        [own].into_iter().chain(nested.into_iter().flat_map(|(_, levels)| levels)).collect()
    }
}
