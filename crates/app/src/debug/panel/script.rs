//! A run's proof script, to copy or save.

use crate::{
    context::Context,
    messages::{FileAction, Notice},
    ui::{
        style,
        tokens::{space, text as size},
    },
};
use egui::{Align, Label, Layout, RichText, ScrollArea, Ui};
use proofwire_core::prover::{Script, Standing};
use proofwire_diagram::Ink;
use proofwire_runner::AnyBackend;

const MAX_HEIGHT: f32 = 220.0;
/// Laying out more would make frames late. Copy and Save take it all.
const MAX_BYTES_SHOWN: usize = 20_000;

pub(super) fn file_name(theorem: &str, extension: &str) -> String {
    format!("{}_proof.{extension}", theorem.replace(|c: char| !c.is_alphanumeric(), "_"))
}

/// `theorem` names the file that is offered for it.
pub(super) fn show(
    ui: &mut Ui,
    script: &Script,
    theorem: &str,
    backend: &AnyBackend,
    cx: &Context,
) {
    ui.add_space(space::TIGHT);
    ui.horizontal(|ui| {
        ui.label(style::bold("Script").size(size::SMALL).color(style::ink(ui, Ink::Faint)));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.button("Save…").on_hover_text("Save the script as a file").clicked() {
                let extension = backend.language.map_or("txt", |language| language.extension);
                cx.send(FileAction::SaveScript {
                    name: file_name(theorem, extension),
                    text: script.text.clone(),
                });
            }
            if ui.button("Copy").on_hover_text("Copy the script").clicked() {
                ui.ctx().copy_text(script.text.clone());
                cx.send(Notice::info("Copied the script"));
            }
        });
    });
    let shown = &script.text[..script.text.floor_char_boundary(MAX_BYTES_SHOWN)];
    let ellipsis = if shown.len() < script.text.len() { "\n…" } else { "" };
    let text =
        RichText::new(format!("{}{ellipsis}", shown.trim_end())).monospace().size(size::SMALL);
    style::card(ui).show(ui, |ui| {
        let area =
            ScrollArea::both().id_salt("script").max_height(MAX_HEIGHT).auto_shrink([false, true]);
        area.show(ui, |ui| ui.add(Label::new(text).extend().selectable(true)));
    });
    let prover = backend.label;
    let (ink, verdict) = match &script.standing {
        Standing::Checked => {
            (Ink::Success, format!("✓ Checked: {prover} replayed this text and accepted it."))
        }
        Standing::Partial(1) => {
            (Ink::Faint, format!("The script so far. {prover} replayed it, and one goal is left."))
        }
        Standing::Partial(left) => (
            Ink::Faint,
            format!("The script so far. {prover} replayed it, and {left} goals are left."),
        ),
        Standing::Unchecked(why) => (Ink::Warning, format!("Not checked: {why}")),
    };
    ui.add(Label::new(RichText::new(verdict).size(size::SMALL).color(style::ink(ui, ink))).wrap());
}
