//! A graph together with the graphs that are drawn inside its expanded boxes, and perhaps beside it.

use crate::{Detail, Diagram, Shape, lanes::Lanes};
use kurbo::{Point, Rect, Size, Vec2};
use proofwire_core::{BoxId, GraphRef, NodeKind, Strategy, eval::Frame};

/// Past these, boxes stay folded: a shared graph tactic can expand to exponential size.
const MAX_LEVELS: usize = 400;
const MAX_DEPTH: usize = 16;
/// A graph tactic with more alternatives shows one at a time.
const MAX_LANES: usize = 48;

#[derive(Clone, Debug, Default)]
pub struct Scene {
    /// Each comes after the one that holds it. Empty if the graph does not exist.
    pub levels: Vec<Level>,
    /// The alternative that the scene is of. The others may stand beside it.
    pub current: usize,
    lanes: Lanes,
}

#[derive(Clone, Debug)]
pub struct Level {
    /// The alternative that its outermost graph is.
    pub lane: usize,
    /// The expanded boxes that lead here from the outermost graph.
    pub path: Vec<Frame>,
    pub graph: GraphRef,
    pub diagram: Diagram,
    /// Added to the diagram's coordinates, it gives the scene's.
    pub offset: Vec2,
    /// The expanded box that holds it, in the scene's coordinates.
    pub frame: Option<Rect>,
}

/// Given a lane, the path to a graph in it and a box of that, which of the box's graphs to draw
/// inside the box, if any.
type Expand<'a> = &'a dyn Fn(usize, &[Frame], &BoxId) -> Option<usize>;

struct Builder<'a> {
    strategy: &'a Strategy,
    expand: Expand<'a>,
    earlier: &'a [Level],
    levels_left: usize,
}

impl Scene {
    pub fn folded(strategy: &Strategy, graph: &GraphRef) -> Self {
        Self::new(strategy, graph, &|_, _, _| None)
    }

    /// Of one graph alone.
    pub fn new(strategy: &Strategy, graph: &GraphRef, expand: Expand) -> Self {
        let mut builder = Builder { strategy, expand, earlier: &[], levels_left: MAX_LEVELS };
        let levels = builder.levels(graph.alternative, graph, Vec::new());
        Self { levels, current: graph.alternative, lanes: Lanes::default() }
    }

    /// A graph among the other alternatives of its graph tactic. What an edit has left of the
    /// `earlier` scene stays as it was, and the rest is arranged for a canvas of the size `room`.
    pub fn side_by_side(
        strategy: &Strategy,
        graph: &GraphRef,
        expand: Expand,
        earlier: &Self,
        room: Size,
    ) -> Self {
        let current = graph.alternative;
        let count = strategy.tactics.get(&graph.tactic).map_or(0, |tactic| tactic.graphs.len());
        let shown = if count <= MAX_LANES { 0..count } else { current..current + 1 };
        let mut builder =
            Builder { strategy, expand, earlier: &earlier.levels, levels_left: MAX_LEVELS };
        let levels = shown.flat_map(|alternative| {
            builder.levels(alternative, &GraphRef { alternative, ..graph.clone() }, Vec::new())
        });
        let mut scene = Self { levels: levels.collect(), current, lanes: Lanes::default() };
        let (old, new) = (earlier.contents(), scene.contents());
        if new.len() < 2 || old.len() != new.len() {
            scene.arrange_for(room);
            return scene;
        }
        let mut lanes = Lanes::new(&new, earlier.lanes.columns);
        // The graph under edit must not move under the pointer, so the others make way for it.
        let is_alone_changed = (0..new.len()).all(|lane| lane == current || old[lane] == new[lane]);
        lanes.translate(if is_alone_changed {
            earlier.lanes.offsets[current] - lanes.offsets[current]
        } else {
            earlier.lanes.rects[0].origin() - lanes.rects[0].origin()
        });
        scene.set_lanes(lanes);
        scene
    }

    /// Puts the lanes in as many rows as suit a canvas of this size, and says whether that moved them.
    pub fn arrange_for(&mut self, room: Size) -> bool {
        let lanes = Lanes::fitting(&self.contents(), room);
        let has_moved = lanes.rects != self.lanes.rects;
        self.set_lanes(lanes);
        has_moved
    }

    fn contents(&self) -> Vec<Rect> {
        self.outermost().map(|level| level.diagram.bounds).collect()
    }

    fn set_lanes(&mut self, lanes: Lanes) {
        for level in &mut self.levels {
            let offset = |lanes: &Lanes| lanes.offsets.get(level.lane).copied().unwrap_or_default();
            let by = offset(&lanes) - offset(&self.lanes);
            level.translate(by);
        }
        self.lanes = lanes;
    }

    /// The current alternative, without those beside it.
    pub fn alone(&self) -> Self {
        let levels = self.levels.iter().filter(|level| level.lane == self.current).cloned();
        let mut scene = Self { levels: levels.collect(), lanes: self.lanes.clone(), ..*self };
        scene.set_lanes(Lanes::default());
        scene
    }

    /// The frame of each alternative, with its header. Empty where one graph shows alone.
    pub fn lanes(&self) -> &[Rect] {
        &self.lanes.rects
    }

    /// The lane that a point is in or nearest to.
    pub fn lane_at(&self, point: Point) -> usize {
        let distance = |rect: &Rect| {
            let across = (rect.x0 - point.x).max(point.x - rect.x1).max(0.0);
            across.hypot((rect.y0 - point.y).max(point.y - rect.y1).max(0.0))
        };
        let each = self.lanes().iter().map(distance).enumerate();
        each.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(self.current, |(lane, _)| lane)
    }

    /// The graphs that are in no box: one for each lane.
    pub fn outermost(&self) -> impl Iterator<Item = &Level> {
        self.levels.iter().filter(|level| level.path.is_empty())
    }

    pub fn bounds(&self) -> Rect {
        let alone = || self.levels.first().map_or(Rect::ZERO, |level| level.diagram.bounds);
        self.lanes.bounds().unwrap_or_else(alone)
    }

    /// Of the current alternative.
    pub fn current_bounds(&self) -> Rect {
        self.lanes().get(self.current).copied().unwrap_or_else(|| self.bounds())
    }

    /// In the current alternative.
    pub fn level(&self, path: &[Frame]) -> Option<&Level> {
        self.levels.iter().find(|level| level.lane == self.current && level.path == path)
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

impl Level {
    /// The whole tactic of a box that shows only the start of it.
    pub fn abridged_tactic<'a>(&self, index: usize, strategy: &'a Strategy) -> Option<&'a str> {
        let (_, node) = strategy.graph(&self.graph)?.boxes.get_index(index)?;
        let NodeKind::Atomic { tactic, .. } = &node.kind else { return None };
        self.diagram.boxes[index].title.last()?.text.ends_with('…').then_some(tactic)
    }

    pub fn translate(&mut self, by: Vec2) {
        (self.offset, self.frame) = (self.offset + by, self.frame.map(|frame| frame + by));
    }
}

impl Builder<'_> {
    fn levels(&mut self, lane: usize, at: &GraphRef, path: Vec<Frame>) -> Vec<Level> {
        let Some(graph) = self.strategy.graph(at) else { return Vec::new() };
        let mut nested = Vec::new();
        for (index, (id, node)) in graph.boxes.iter().enumerate() {
            if let NodeKind::Nested(name) = &node.kind
                && self.levels_left > 0
                && path.len() < MAX_DEPTH
                && let Some(alternative) = (self.expand)(lane, &path, id)
            {
                self.levels_left -= 1;
                let inner_path =
                    [path.as_slice(), &[Frame { box_id: id.clone(), alternative }]].concat();
                nested.push((
                    index,
                    self.levels(lane, &GraphRef { tactic: name.clone(), alternative }, inner_path),
                ));
            }
        }
        nested.retain(|(_, levels)| !levels.is_empty());
        let inner = nested
            .iter()
            .map(|(index, levels)| (*index, (&levels[0].diagram, levels[0].graph.alternative)));
        let earlier = self.earlier.iter().find(|level| level.lane == lane && level.path == path);
        let earlier = earlier.map(|level| &level.diagram);
        let diagram = Diagram::around(self.strategy, graph, &inner.collect(), earlier);
        for (index, levels) in &mut nested {
            let frame = diagram.boxes[*index].rect;
            let offset = levels[0].diagram.offset_in(frame);
            for level in levels {
                level.offset += offset;
                level.frame = Some(level.frame.map_or(frame, |own| own + offset));
            }
        }
        let own = Level { lane, path, graph: at.clone(), diagram, offset: Vec2::ZERO, frame: None };
        [own].into_iter().chain(nested.into_iter().flat_map(|(_, levels)| levels)).collect()
    }
}
