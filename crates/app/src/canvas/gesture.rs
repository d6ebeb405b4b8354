//! Drags on the canvas. A drag changes only the scene until it is released, so it is one edit.

use super::{
    hit::{Hit, hit},
    move_drag::MoveDrag,
    wire_drag::{Release, WireDrag},
};
use crate::{
    context::Outbox,
    document::{Edit, GraphEdit},
    view::View,
};
use egui::Modifiers;
use kurbo::{Point, Rect};
use proofwire_core::Strategy;
use proofwire_diagram::{Item, Part, Selection, Side};

/// Up to this many parts, wires are routed anew on each frame of a drag.
const MAX_PARTS_ROUTED_LIVE: usize = 150;

/// Points are in the coordinates of the focused graph.
pub(crate) enum Gesture {
    Band { from: Point, to: Point, before: Selection },
    Move(MoveDrag),
    Wire(WireDrag),
    Bend { wire: usize, bends: Vec<Point>, held: usize },
}

impl Gesture {
    pub(super) fn begin(
        view: &mut View,
        strategy: &Strategy,
        in_scene: Point,
        modifiers: Modifiers,
    ) -> Option<Self> {
        let (level, hit) = hit(view, in_scene)?;
        view.focus_at(level.lane, level.path.clone());
        let level = view.scene.level(&view.focus)?;
        let (at, diagram) = (in_scene - level.offset, &level.diagram);
        let item = hit.part().map(|part| Item::of(part, level));
        let is_one_of_many = view.selection.len() > 1
            && item.as_ref().is_some_and(|item| view.selection.contains(item));
        if !is_one_of_many && !modifiers.shift {
            view.selection.clear();
        }
        match hit {
            Hit::Empty => Some(Self::Band { from: at, to: at, before: view.selection.clone() }),
            Hit::Edge { index, edge, port } => {
                Some(Self::Wire(WireDrag::from_edge(diagram, index, edge, port, at)))
            }
            Hit::Flank(index) => Some(Self::Wire(WireDrag::from_flank(diagram, index, at))),
            Hit::End(wire, side) => Some(Self::Wire(WireDrag::from_end(diagram, wire, side, at))),
            Hit::Bend(wire, held) => {
                view.selection = [Item::Wire(wire)].into();
                Some(Self::Bend { wire, bends: diagram.wires[wire].bends.clone(), held })
            }
            Hit::Part(Part::Wire(wire)) if !is_one_of_many => {
                view.selection = [Item::Wire(wire)].into();
                let (curve, mut bends) =
                    (&diagram.wires[wire].curve, diagram.wires[wire].bends.clone());
                let held = bends
                    .iter()
                    .filter(|bend| curve.nearest(**bend).1 < curve.nearest(at).1)
                    .count();
                bends.insert(held, at);
                Some(Self::Bend { wire, bends, held })
            }
            Hit::Part(part) => {
                view.selection.extend(item);
                MoveDrag::new(view, strategy, part, at).map(Self::Move)
            }
        }
    }

    pub(super) fn follow(
        &mut self,
        view: &mut View,
        strategy: &Strategy,
        in_scene: Point,
        modifiers: Modifiers,
    ) {
        let Some(level) = view.scene.level(&view.focus) else { return };
        let at = in_scene - level.offset;
        let routes_live = view.scene.levels.iter().all(|level| level.path.is_empty())
            && level.diagram.parts().nth(MAX_PARTS_ROUTED_LIVE).is_none();
        let is_to_preview = match self {
            Self::Band { from, to, before } => {
                *to = at;
                let band = Rect::from_points(*from, at);
                let mut caught = level.diagram.parts_in(band);
                caught.retain(|part| match *part {
                    Part::Box(index) => level.diagram.boxes[index].rect.overlaps(band),
                    Part::Note(index) => level.diagram.notes[index].rect.overlaps(band),
                    Part::Wire(index) => {
                        let wire = &level.diagram.wires[index];
                        let holds = |side| {
                            wire.box_at(side).map_or(band.contains(wire.end(side)), |index| {
                                level.diagram.boxes[index].rect.overlaps(band)
                            })
                        };
                        Side::BOTH.into_iter().all(holds)
                    }
                });
                view.selection = caught
                    .into_iter()
                    .map(|part| Item::of(part, level))
                    .chain(before.iter().cloned())
                    .collect();
                false
            }
            Self::Wire(drag) => {
                drag.pointer = at;
                false
            }
            Self::Bend { bends, held, .. } => {
                std::mem::replace(&mut bends[*held], at) != at && routes_live
            }
            Self::Move(drag) => {
                let (has_moved, is_routed) = (
                    drag.follow(view, at, !modifiers.command),
                    routes_live && !drag.needs_still_wires(),
                );
                if has_moved && !is_routed {
                    drag.shift(view);
                }
                has_moved && is_routed
            }
        };
        if is_to_preview
            && let Some((at, edit)) = view.graph_at().zip(self.edit(view))
            && let Ok((preview, _)) = Edit::Graph(at.clone(), edit).result(strategy)
        {
            view.redraw(&preview);
        }
    }

    fn edit(&self, view: &View) -> Option<GraphEdit> {
        match self {
            Self::Move(drag) => drag.edit(view),
            Self::Bend { wire, bends, .. } => {
                let diagram = &view.level()?.diagram;
                Some(GraphEdit::SetBends(
                    *wire,
                    bends.iter().map(|bend| diagram.stored_at(*bend)).collect(),
                ))
            }
            Self::Band { .. } | Self::Wire(_) => None,
        }
    }

    pub(super) fn release(self, view: &View, outbox: &Outbox) {
        let release = if let Self::Wire(drag) = &self {
            drag.release(view)
        } else {
            self.edit(view).map_or(Release::Nothing, Release::Edit)
        };
        match release {
            Release::Edit(edit) => outbox.edit(view, edit),
            Release::Ask(ask) => outbox.send(ask),
            Release::Nothing => {}
        }
    }
}
