//! The named goal types.

use crate::{
    context::{Ask, Context},
    document::{Edit, TypeEdit},
    ui::{icons, style, tokens::text},
};
use egui::{Align, Button, Layout, RichText, Ui};
use proofwire_diagram::{Hue, Ink};

pub(super) fn show(ui: &mut Ui, cx: &Context) {
    let strategy = cx.strategy;
    let add = style::icon_button(ui, icons::PLUS, "Name a type");
    if add.clicked() {
        cx.send(Ask::DefineType(add.rect.left_top(), None));
    }
    if strategy.types.is_empty() {
        style::hint(
            ui,
            "A name keeps a long goal type off the wires. You can also type name = type on any wire.",
        );
    }
    ui.add_space(4.0);
    (ui.spacing_mut().button_padding, ui.spacing_mut().interact_size.y) =
        (egui::vec2(6.0, 1.0), 16.0);
    for (name, definition) in &strategy.types {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
            if style::icon(
                ui,
                icons::TRASH,
                &format!("Remove {name}, writing its definition wherever it is used"),
            )
            .clicked()
            {
                cx.send(Edit::Type(TypeEdit::Remove(name.clone())));
            }
            let hue = Hue::of(&name.as_str().into());
            let pill = Button::new(
                RichText::new(name.as_str())
                    .monospace()
                    .size(text::TINY)
                    .color(style::ink(ui, Ink::PillText(hue))),
            )
            .truncate();
            let pill = pill
                .fill(style::ink(ui, Ink::Pill(hue)))
                .stroke((1.0, style::ink(ui, Ink::Chip(hue))))
                .corner_radius(11)
                .small();
            let response = ui
                .with_layout(Layout::left_to_right(Align::Min), |ui| ui.add(pill))
                .inner
                .on_hover_text("Click to rename it everywhere");
            let response = style::named(response, &format!("Rename {name}"));
            if response.clicked() {
                cx.send(Ask::RenameType(response.rect.left_top(), name.clone()));
            }
        });
        ui.spacing_mut().item_spacing.y = 9.0;
        let ink = if strategy.parse_type(definition).is_ok() { Ink::Text } else { Ink::Failure };
        let response = ui.add(
            Button::new(
                RichText::new(definition.as_str())
                    .monospace()
                    .size(text::TINY)
                    .color(style::ink(ui, ink)),
            )
            .wrap()
            .frame_when_inactive(false),
        );
        let response = style::named(response, &format!("{name} = {definition}"));
        if response.clicked() {
            cx.send(Ask::DefineType(response.rect.left_top(), Some(name.clone())));
        }
    }
}
