//! The gestures, which no menu shows.

use crate::ui::{style, tokens::text};
use egui::Ui;

const GESTURES: &[(&str, &str)] = &[
    ("Add a box", "Double-click the canvas and type, or drag from the left"),
    ("Add a wire", "Drag from a + on a box to another box, or to itself"),
    ("Add an input or output", "Drag from a + to empty canvas, and press Enter"),
    ("Add a failed wire", "Drag from the square beside a box"),
    ("Reorder alternatives", "Drag one by its name; or Shift+Page Up and Down"),
    ("Change a type", "Double-click the wire or its label"),
    ("Splice a box in", "Drop a box without wires on a wire"),
    ("Move a wire's end", "Drag its arrowhead, or select it and drag either end"),
    ("Reorder ports", "Drag a port along its edge of the box"),
    ("Bend a wire", "Drag it; double-click a bend to remove it"),
    ("Select", "Click, Shift+click, or drag a rectangle; or the arrow keys"),
    ("Move", "Drag, with Ctrl for no snapping; or Ctrl+arrows"),
    ("Pan", "Drag with the right or middle button, or with Alt"),
    ("Zoom", "Turn the wheel, or pinch"),
    ("Anything else", "Ctrl+K lists every command with its keys"),
];

pub(super) fn show(ui: &mut Ui) {
    ui.set_width(570.0);
    ui.heading("Mouse and keys");
    egui::Grid::new("gestures").spacing([18.0, 2.0]).show(ui, |ui| {
        for (what, how) in GESTURES {
            ui.label(style::bold(*what).size(text::SMALL));
            ui.label(*how);
            ui.end_row();
        }
    });
    if ui.button("Close").clicked() {
        ui.close();
    }
}
