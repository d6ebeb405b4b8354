//! Where on the canvas a place of a trace is, given which graphs are on show.

use crate::{canvas::Stage, debug::playback::Playback, view::Trail};
use kurbo::{Point, Rect, Vec2};
use proofwire_core::{BoxId, NodeKind, Strategy, eval::Frame};
use proofwire_diagram::{GOAL_RADIUS, Level, WireShape};
use proofwire_runner::{Place, Scope, Step};

const PITCH: f64 = 2.0 * GOAL_RADIUS + 3.0;
/// Goals that queue beside a wire reach this far from it.
const QUEUE_REACH: f64 = 200.0;

/// Each has the index of a level of the scene, and that of a wire or a box in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Seat {
    Wire(usize, usize),
    /// Anywhere inside this folded box.
    Box(usize, usize),
}

#[derive(Clone, Copy)]
enum Showing {
    /// It is this many boxes along the trail, short of its end.
    Around(usize),
    Level(usize),
    Folded(usize, usize),
    Elsewhere,
}

pub(super) struct Seats<'a> {
    levels: &'a [Level],
    pub(super) visible: Rect,
    /// By scope.
    showing: Vec<Showing>,
}

/// Whether a scope's box is a `$f`, through which no trail leads. Its graph is shown as a root.
fn is_passed(playback: &Playback, outer: Option<&(usize, BoxId)>) -> bool {
    outer.is_some_and(|(scope, id)| {
        let graph = playback.strategy().graph(&playback.trace().scopes()[*scope].graph);
        graph
            .and_then(|it| it.boxes.get(id))
            .is_some_and(|it| !matches!(it.kind, NodeKind::Nested(_)))
    })
}

/// The way to a scope: from the last graph that was passed to a box `$f`, or else from the main one.
pub(super) fn trail_to(playback: &Playback, mut scope: usize) -> Trail {
    let mut frames = Vec::new();
    while let Scope { graph, outer: Some(outer), .. } = &playback.trace().scopes()[scope]
        && !is_passed(playback, Some(outer))
    {
        frames.push(Frame { box_id: outer.1.clone(), alternative: graph.alternative });
        scope = outer.0;
    }
    frames.reverse();
    Trail { root: playback.trace().scopes()[scope].graph.clone(), frames }
}

impl<'a> Seats<'a> {
    pub(super) fn new(stage: &Stage<'a>, trail: &Trail, playback: &Playback) -> Self {
        let (strategy, scopes) = (playback.strategy(), playback.trace().scopes().all());
        let levels = stage.scene.levels.as_slice();
        let mut seats = Self {
            levels,
            visible: stage.camera.visible(),
            showing: Vec::with_capacity(scopes.len()),
        };
        for Scope { graph, outer, .. } in scopes {
            // At the end of the trail, every alternative may have a lane.
            let along = |count: usize, is_on_trail: bool| {
                if count < trail.frames.len() {
                    return if is_on_trail { Showing::Around(count) } else { Showing::Elsewhere };
                }
                let lane = levels.iter().position(|it| it.path.is_empty() && it.graph == *graph);
                lane.map_or(Showing::Elsewhere, Showing::Level)
            };
            let is_frame = |frame: &Frame, id: &BoxId| {
                frame.box_id == *id && frame.alternative == graph.alternative
            };
            let showing = match outer.as_ref().map(|(outer, id)| (seats.showing[*outer], id)) {
                _ if graph.tactic == trail.root.tactic && is_passed(playback, outer.as_ref()) => {
                    along(0, *graph == trail.root)
                }
                Some((Showing::Around(count), id)) if trail.frames[count].box_id == *id => {
                    along(count + 1, is_frame(&trail.frames[count], id))
                }
                Some((Showing::Level(level), id)) => {
                    let is_inside = |it: &Level| {
                        it.path.split_last().is_some_and(|(last, rest)| {
                            is_frame(last, id)
                                && it.lane == levels[level].lane
                                && rest == levels[level].path
                        })
                    };
                    let folded = || {
                        seats.box_index(strategy, level, id).map(|it| Showing::Folded(level, it))
                    };
                    levels
                        .iter()
                        .position(is_inside)
                        .map(Showing::Level)
                        .or_else(folded)
                        .unwrap_or(Showing::Elsewhere)
                }
                Some((folded @ Showing::Folded(..), _)) => folded,
                _ if outer.is_none() => along(0, *graph == trail.root),
                _ => Showing::Elsewhere,
            };
            seats.showing.push(showing);
        }
        seats
    }

    fn box_index(&self, strategy: &Strategy, level: usize, id: &BoxId) -> Option<usize> {
        let index = strategy.graph(&self.levels[level].graph)?.boxes.get_index_of(id)?;
        (index < self.levels[level].diagram.boxes.len()).then_some(index)
    }

    /// The alternative on the canvas that a scope is drawn in.
    pub(super) fn lane_of(&self, scope: usize) -> Option<usize> {
        let Showing::Level(level) = self.showing[scope] else { return None };
        Some(self.levels[level].lane)
    }

    pub(super) fn is_drawn(&self, scope: usize) -> bool {
        matches!(self.showing[scope], Showing::Level(_))
    }

    /// Whether nothing of a step happens on a wire that is drawn.
    pub(super) fn hides(&self, playback: &Playback, step: usize) -> bool {
        let step = &playback.trace().steps()[step];
        !step.taken.iter().chain(&step.placed).any(|it| self.is_drawn(it.place.scope))
    }

    pub(super) fn seat(&self, Place { scope, wire }: Place) -> Option<Seat> {
        match self.showing[scope] {
            Showing::Level(level) => {
                (wire < self.levels[level].diagram.wires.len()).then_some(Seat::Wire(level, wire))
            }
            Showing::Folded(level, index) => Some(Seat::Box(level, index)),
            Showing::Around(_) | Showing::Elsewhere => None,
        }
    }

    /// The outline of a step's box, or of the folded box that it is inside.
    pub(super) fn box_of(&self, playback: &Playback, step: &Step) -> Option<Rect> {
        let (scope, id) = step.through.as_ref()?;
        self.outline_of(playback, *scope, id)
    }

    pub(super) fn outline_of(&self, playback: &Playback, scope: usize, id: &BoxId) -> Option<Rect> {
        let (level, index) = match self.showing[scope] {
            Showing::Level(level) => (level, self.box_index(playback.strategy(), level, id)?),
            Showing::Folded(level, index) => (level, index),
            Showing::Around(_) | Showing::Elsewhere => return None,
        };
        Some(self.outline(level, index))
    }

    pub(super) fn outline(&self, level: usize, index: usize) -> Rect {
        let shape = &self.levels[level].diagram.boxes[index];
        shape.extent() + self.levels[level].offset
    }

    pub(super) fn wire(&self, level: usize, index: usize) -> (&'a WireShape, Vec2) {
        (&self.levels[level].diagram.wires[index], self.levels[level].offset)
    }

    pub(super) fn may_show(&self, seat: Seat) -> bool {
        let bounds = match seat {
            Seat::Wire(level, index) => {
                self.wire(level, index).0.curve.bounds() + self.levels[level].offset
            }
            Seat::Box(level, index) => self.outline(level, index),
        };
        bounds.inflate(QUEUE_REACH, PITCH).overlaps(self.visible)
    }

    /// Where the n-th goal of a seat waits.
    pub(super) fn point(&self, seat: Seat, rank: usize) -> Point {
        match seat {
            Seat::Wire(level, index) => {
                let (wire, offset) = self.wire(level, index);
                wire.queue_place(rank).1 + offset
            }
            Seat::Box(level, index) => {
                let rect = self.outline(level, index);
                Point::new(rect.x1 + 1.0 + rank as f64 * PITCH, rect.center().y)
            }
        }
    }

    /// What must be in view for a step to be seen.
    pub(super) fn bounds_of(&self, playback: &Playback, step: &Step) -> Option<Rect> {
        let seats = step.placed.iter().take(8).filter_map(|it| self.seat(it.place));
        let goals = seats.map(|seat| Rect::from_center_size(self.point(seat, 0), (PITCH, PITCH)));
        goals
            .chain(self.box_of(playback, step))
            .reduce(|a, b| a.union(b))
            .map(|it| it.inflate(16.0, 16.0))
    }
}
