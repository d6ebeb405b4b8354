//! Walking and moving the selection with the arrow keys.

use super::Canvas;
use crate::{context::Outbox, document::GraphEdit, view::View};
use egui::{Key, Ui};
use kurbo::{Point, Vec2};
use proofwire_core::Strategy;
use proofwire_diagram::{Diagram, Item, Part};

const NUDGE: f64 = 10.0;
const ARROWS: [(Key, Vec2); 4] = [
    (Key::ArrowLeft, Vec2::new(-1.0, 0.0)),
    (Key::ArrowRight, Vec2::new(1.0, 0.0)),
    (Key::ArrowUp, Vec2::new(0.0, -1.0)),
    (Key::ArrowDown, Vec2::new(0.0, 1.0)),
];

/// The keys are the canvas's while no widget has them.
pub(super) fn take_keys(
    ui: &Ui,
    canvas: &Canvas,
    view: &mut View,
    strategy: &Strategy,
    outbox: &Outbox,
) {
    let is_busy = ui
        .memory(|memory| memory.focused().is_some() || memory.top_modal_layer().is_some())
        || egui::Popup::is_any_open(ui.ctx());
    // Escape takes the focus from a widget before the frame begins, and should do no more than that.
    let was_busy = ui.data_mut(|data| {
        std::mem::replace(data.get_temp_mut_or(ui.id().with("busy"), false), is_busy)
    });
    if is_busy || canvas.is_asking() || canvas.is_dragging() {
        return;
    }
    let modifiers = ui.input(|input| input.modifiers);
    if !was_busy && ui.input(|input| input.key_pressed(Key::Escape)) {
        view.selection.clear();
    }
    for (_, heading) in
        ARROWS.into_iter().filter(|(key, _)| ui.input(|input| input.key_pressed(*key)))
    {
        if modifiers.command {
            let items = view.selection.iter().map(|item| (item.clone(), heading * NUDGE)).collect();
            outbox.edit(view, GraphEdit::Move { items, splice: None });
        } else if let Some(next) = neighbour(view, strategy, heading) {
            if !modifiers.shift {
                view.selection.clear();
            }
            view.selection.insert(next);
            view.pointer = None;
            view.bring_selection_into_view(strategy);
        }
    }
}

/// The point that stands for a part: for a wire, its label.
pub(crate) fn landmark(diagram: &Diagram, part: Part) -> kurbo::Rect {
    match part {
        Part::Wire(index) => diagram.wires[index].label.rect,
        Part::Box(index) => diagram.boxes[index].rect,
        Part::Note(index) => diagram.notes[index].rect,
    }
}

/// The nearest part in a direction, with those straight ahead preferred. With nothing selected, the topmost box.
fn neighbour(view: &View, strategy: &Strategy, heading: Vec2) -> Option<Item> {
    let level = view.level()?;
    let place = |part| landmark(&level.diagram, part).center();
    let front = view
        .selected_parts(strategy)
        .into_iter()
        .map(place)
        .max_by(|a, b| a.to_vec2().dot(heading).total_cmp(&b.to_vec2().dot(heading)));
    let cost = |part: Part, at: Point| match front {
        None => Some(
            at.y + if matches!(part, Part::Box(_)) { 0.0 } else { level.diagram.bounds.height() },
        ),
        Some(front) => ((at - front).dot(heading) > 1.0)
            .then(|| (at - front).dot(heading) + 2.0 * (at - front).cross(heading).abs()),
    };
    let costs = level.diagram.parts().filter_map(|part| Some((cost(part, place(part))?, part)));
    costs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, part)| Item::of(part, level))
}
