//! Where the goals of a step are drawn.

use kurbo::{Point, Vec2};
use proofwire_core::{
    GraphRef, NodeKind, Strategy,
    eval::{Frame, Position},
};
use proofwire_diagram::{GOAL_RADIUS, Scene};
use std::collections::HashMap;

#[derive(Clone, Debug)]
pub struct PlacedGoal {
    /// What its circle says.
    pub name: String,
    pub text: String,
    pub position: Position,
}

impl From<(String, String, Position)> for PlacedGoal {
    fn from((name, text, position): (String, String, Position)) -> Self {
        Self { name, text, position }
    }
}

/// What a goal rests on in one scene, by the index of a level and of a part in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Seat {
    Wire {
        level: usize,
        wire: usize,
    },
    /// The goal is somewhere inside this folded box.
    Box {
        level: usize,
        index: usize,
    },
}

/// The graphs that lead to a position, from the main one to the one that has the wire.
pub(crate) fn graphs_to(strategy: &Strategy, position: &Position) -> Option<Vec<GraphRef>> {
    let mut graphs =
        vec![GraphRef { tactic: strategy.main.clone(), alternative: position.alternative }];
    for Frame { box_id, alternative } in &position.calls {
        let NodeKind::Nested(name) = &strategy.graph(graphs.last()?)?.boxes.get(box_id)?.kind
        else {
            // A goal inside a box `$f` is drawn on that box.
            break;
        };
        graphs.push(GraphRef { tactic: name.clone(), alternative: *alternative });
    }
    Some(graphs)
}

impl Seat {
    /// `None` if the goal is not within the scene's graph.
    pub(crate) fn find(scene: &Scene, graphs: &[GraphRef], position: &Position) -> Option<Self> {
        let root = &scene.levels.first()?.graph;
        let calls = &position.calls[graphs.iter().rposition(|graph| graph == root)?..];
        let drawn =
            scene.levels.iter().enumerate().filter(|(_, level)| calls.starts_with(&level.path));
        let (level, deepest) = drawn.max_by_key(|(_, level)| level.path.len())?;
        let diagram = &deepest.diagram;
        match calls.get(deepest.path.len()) {
            None => (position.wire < diagram.wires.len())
                .then_some(Self::Wire { level, wire: position.wire }),
            Some(frame) => Some(Self::Box {
                level,
                index: diagram.boxes.iter().position(|it| it.id == frame.box_id)?,
            }),
        }
    }

    /// The centre of the n-th goal here, in the scene's coordinates.
    pub(crate) fn place(self, scene: &Scene, number: usize) -> Point {
        match self {
            Self::Wire { level, wire } => {
                let level = &scene.levels[level];
                level.diagram.wires[wire].queue_place(number).1 + level.offset
            }
            Self::Box { level, index } => {
                let (level, pitch) = (&scene.levels[level], 2.0 * GOAL_RADIUS + 3.0);
                let rect = level.diagram.boxes[index].rect;
                Point::new(rect.x1, rect.y1) + Vec2::new(number as f64 * pitch, 0.0) + level.offset
            }
        }
    }
}

/// The goals that show in a scene, each with its centre.
pub(crate) fn place_all<'a>(
    strategy: &Strategy,
    scene: &Scene,
    goals: &'a [PlacedGoal],
) -> Vec<(&'a PlacedGoal, Seat, Point)> {
    let mut counts = HashMap::new();
    let placed = goals.iter().filter_map(|goal| {
        let seat = Seat::find(scene, &graphs_to(strategy, &goal.position)?, &goal.position)?;
        let count = counts.entry(seat).or_insert(0);
        *count += 1;
        Some((goal, seat, seat.place(scene, *count - 1)))
    });
    placed.collect()
}
