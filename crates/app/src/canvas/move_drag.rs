//! Dragging the selection, with snapping.

use super::hit::wire_through;
use crate::{document::GraphEdit, view::View};
use kurbo::{Line, Point, Vec2};
use proofwire_core::Strategy;
use proofwire_diagram::{Item, Look, Part};
use rustc_hash::FxHashSet;

const GRID: f64 = 10.0;
/// Within this many pixels of being in line with another box, the held one snaps into line.
const MAGNET: f64 = 7.0;

pub(crate) struct MoveDrag {
    /// Where the pointer took hold, and the centre of what it holds, in the focused graph's coordinates.
    grip: Point,
    held: Point,
    /// Each moved thing with where it was drawn, if its stored place follows from that.
    items: Vec<(Item, Option<Point>)>,
    parts: FxHashSet<Part>,
    /// The index of the box, if it is dragged alone and has no wires.
    lone_box: Option<usize>,
    by: Vec2,
    /// How far the scene's diagram has been shifted.
    shifted: Vec2,
    pub(super) splice: Option<usize>,
    pub(super) guides: Vec<Line>,
}

impl MoveDrag {
    pub(super) fn new(view: &View, strategy: &Strategy, held: Part, grip: Point) -> Option<Self> {
        let (level, parts) = (view.level()?, view.selected_parts(strategy));
        let diagram = &level.diagram;
        let centre = |part| {
            if let Part::Box(index) = part {
                diagram.boxes[index].rect.center()
            } else {
                diagram.bounds_of(part).center()
            }
        };
        // An expanded box takes its stretch of the canvas along with it.
        let is_expanded =
            |part| matches!(part, Part::Box(index) if diagram.boxes[index].look == Look::Expanded);
        let is_rigid = parts.iter().copied().any(is_expanded);
        let items = parts
            .iter()
            .map(|part| (Item::of(*part, level), (!is_rigid).then(|| centre(*part))))
            .collect();
        let lone_box = if let [Part::Box(index)] = parts[..] { Some(index) } else { None };
        let lone_box = lone_box.filter(|index| {
            let shape = &diagram.boxes[*index];
            shape.inputs.iter().chain(shape.exits()).all(|port| port.wire.is_none())
        });
        let parts = parts.into_iter().collect();
        Some(Self {
            grip,
            held: centre(held),
            items,
            parts,
            lone_box,
            by: Vec2::ZERO,
            shifted: Vec2::ZERO,
            splice: None,
            guides: Vec::new(),
        })
    }

    /// Says whether anything has changed.
    pub(super) fn follow(&mut self, view: &View, pointer: Point, snaps: bool) -> bool {
        let Some(level) = view.level() else { return false };
        let free = self.held + (pointer - self.grip);
        let mut target =
            if snaps { ((free.to_vec2() / GRID).round() * GRID).to_point() } else { free };
        let others = level
            .diagram
            .parts_in(view.camera.visible() - level.offset)
            .into_iter()
            .filter(|part| snaps && !self.parts.contains(part));
        let centres: Vec<_> = others
            .filter_map(|part| {
                if let Part::Box(index) = part {
                    Some(level.diagram.boxes[index].rect.center())
                } else {
                    None
                }
            })
            .collect();
        let in_line = |along: fn(&Point) -> f64| {
            let near = centres.iter().filter(|centre| {
                (along(centre) - along(&free)).abs() < (MAGNET / view.camera.zoom).min(2.0 * GRID)
            });
            near.min_by(|a, b| a.distance(free).total_cmp(&b.distance(free))).copied()
        };
        let (column, row) = (in_line(|at| at.x), in_line(|at| at.y));
        target = Point::new(column.map_or(target.x, |at| at.x), row.map_or(target.y, |at| at.y));
        self.guides = column.into_iter().chain(row).map(|other| Line::new(other, target)).collect();
        self.splice = self.lone_box.and_then(|index| {
            wire_through(
                level,
                kurbo::Rect::from_center_size(target, level.diagram.boxes[index].rect.size()),
            )
        });
        std::mem::replace(&mut self.by, target - self.held) != self.by
    }

    /// A wire that made way for a lone box could never be hit with it.
    pub(super) fn needs_still_wires(&self) -> bool {
        self.lone_box.is_some()
    }

    /// Shows the drag without routing any wire anew.
    pub(super) fn shift(&mut self, view: &mut View) {
        let step = self.by - std::mem::replace(&mut self.shifted, self.by);
        let lane = view.scene.current;
        for level in view.scene.levels.iter_mut().filter(|level| level.lane == lane) {
            match level.path.strip_prefix(view.focus.as_slice()) {
                Some([]) => level.diagram.shift(&self.parts, step),
                Some([frame, ..]) if view.selection.contains(&Item::Box(frame.box_id.clone())) => {
                    level.translate(step)
                }
                _ => {}
            }
        }
    }

    pub(super) fn edit(&self, view: &View) -> Option<GraphEdit> {
        let diagram = &view.level()?.diagram;
        let by = |drawn: Option<Point>| {
            drawn.map_or(self.by, |at| diagram.stored_at(at + self.by) - diagram.stored_at(at))
        };
        Some(GraphEdit::Move {
            items: self.items.iter().map(|(item, drawn)| (item.clone(), by(*drawn))).collect(),
            splice: self.splice,
        })
    }
}
