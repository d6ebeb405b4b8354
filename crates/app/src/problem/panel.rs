//! Picking a theorem, or typing one.

use super::Contents;
use crate::{action::Outbox, files::FileCommand, style, tab::Tab};
use egui::{ComboBox, RichText, TextEdit, Ui};
use proofwire_diagram::Ink;
use proofwire_runner::Target;

const OWN: &str = "A theorem of your own";

pub(crate) fn panel(ui: &mut Ui, tab: &mut Tab, outbox: &mut Outbox) {
    let problem = &mut tab.problem;
    style::section(ui, "Theorem");
    ui.horizontal(|ui| {
        if ui.button("Open…").on_hover_text("Open a file of theorems").clicked() {
            outbox.push(FileCommand::OpenProblem);
        }
        let path = problem.source.path();
        ui.add(egui::Label::new(path.file_name().unwrap_or_default().to_string_lossy()).truncate());
    });
    match &problem.contents {
        Contents::Loading { .. } => return drop(style::hint(ui, "Loading…")),
        Contents::Unreadable(message) => {
            return drop(
                ui.label(RichText::new(message).monospace().color(style::ink(ui, Ink::Failure))),
            );
        }
        Contents::Theorems(_) => {}
    }
    let (name, mut text) = match &problem.target {
        Target::Theorem(index) => problem
            .theorems()
            .get(*index)
            .map(|it| (it.name.clone(), it.text.clone()))
            .unwrap_or_default(),
        Target::Typed(text) => (OWN.to_owned(), text.clone()),
        _ => Default::default(),
    };
    let mut target = problem.target.clone();
    ComboBox::from_id_salt("theorem")
        .width(ui.available_width())
        .height(420.0)
        .truncate()
        .selected_text(name)
        .show_ui(ui, |ui| {
            ui.selectable_value(&mut target, Target::Typed(String::new()), OWN);
            for (index, theorem) in problem.theorems().iter().enumerate() {
                ui.selectable_value(&mut target, Target::Theorem(index), &theorem.name)
                    .on_hover_text(&theorem.text);
            }
        });
    let field = TextEdit::multiline(&mut text)
        .font(egui::TextStyle::Monospace)
        .desired_rows(2)
        .desired_width(f32::INFINITY);
    if ui.add(field.hint_text("Type a theorem, such as rev (rev xs) = xs")).changed() {
        target = Target::Typed(text);
    }
    problem.pick(target);
}
