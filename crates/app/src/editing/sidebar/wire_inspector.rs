//! A wire's type and ends, which lets the keyboard do all that dragging does.

use super::inspector::buttons;
use crate::{
    canvas::{box_name, end_name},
    context::Context,
    document::{GraphEdit, Socket, end_of},
    editing::{EditCommand, control},
    ui::{icons, style},
};
use egui::Ui;
use proofwire_core::{End, Graph, When};
use proofwire_diagram::Side;

pub(super) fn show(ui: &mut Ui, graph: &Graph, index: usize, cx: &Context) {
    let Some(wire) = graph.wires.get(index) else { return };
    style::section(ui, "Wire");
    ui.add(egui::Label::new(egui::RichText::new(wire.goal_type.as_str()).monospace()).wrap());
    buttons(
        ui,
        &[("Change type", EditCommand::Change), ("Straighten", EditCommand::Straighten)],
        cx,
    );
    ui.horizontal(|ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (1.0, 5.0);
        control::wire_kinds(ui, cx)
    });
    for (side, label, boundary) in [(Side::Top, "From", "input"), (Side::Bottom, "To", "output")] {
        let end = end_of(wire, side);
        let mut moved = None;
        let label_id = ui.label(style::note(label)).id;
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let combo = style::combo(label)
                .width(150.0)
                .truncate()
                .selected_text(end_name(graph, end, boundary))
                .show_ui(ui, |ui| {
                    let boxes = graph
                        .boxes
                        .iter()
                        .map(|(id, node)| (box_name(id.as_str(), &node.kind), Some(id)));
                    for (name, id) in
                        [(format!("an open {boundary}"), None)].into_iter().chain(boxes)
                    {
                        if ui.selectable_label(end.box_id() == id, name).clicked()
                            && end.box_id() != id
                        {
                            ui.close();
                            moved = Some(id.map_or(Socket::Open(None, None), |id| {
                                Socket::Box(id.clone(), None)
                            }));
                        }
                    }
                });
            combo.response.labelled_by(label_id);
            let (place, count) = place_of(graph, index, side);
            for (icon, way, to) in [
                (icons::CARET_LEFT, "left", place.checked_sub(1)),
                (icons::CARET_RIGHT, "right", Some(place + 1).filter(|to| *to < count)),
            ] {
                if ui
                    .add_enabled_ui(to.is_some(), |ui| {
                        style::icon(ui, icon, &format!("{label}: one port to the {way}"))
                    })
                    .inner
                    .clicked()
                {
                    moved = Some(
                        end.box_id()
                            .map_or(Socket::Open(None, to), |id| Socket::Box(id.clone(), to)),
                    );
                }
            }
        });
        if let Some(to) = moved {
            cx.edit(GraphEdit::Reattach { wire: index, side, to });
        }
    }
}

/// The number of the port that this end is on, and how many ports with wires there are beside it.
fn place_of(graph: &Graph, index: usize, side: Side) -> (usize, usize) {
    let end = end_of(&graph.wires[index], side);
    let is_aside = |wire: &proofwire_core::Wire| side == Side::Top && wire.when == When::Failed;
    let count = |wires: &[proofwire_core::Wire]| {
        let on_box = wires.iter().filter(|wire| end_of(wire, side).box_id() == end.box_id());
        on_box.filter(|wire| is_aside(wire) == is_aside(&graph.wires[index])).count()
    };
    match end {
        End::Boundary(port) => {
            // The graph may lack some of the ports before it.
            (graph.ports()[side as usize].partition_point(|it| it < port), count(&graph.wires))
        }
        End::Port(_, place) => (*place, count(&graph.wires)),
        End::Box(_) => (count(&graph.wires[..index]), count(&graph.wires)),
    }
}
