//! The list of breakpoints, with their conditions.

use crate::{
    context::Context,
    debug::{breakpoints::Breakpoints, words},
    ui::{icons, style, tokens::text},
    view::ViewAction,
};
use egui::{Label, Layout, RichText, Sense, TextEdit, Ui};
use proofwire_core::TypeText;
use proofwire_diagram::Ink;

pub(super) fn show(ui: &mut Ui, breakpoints: &mut Breakpoints, cx: &Context) {
    if let Some(edit) = breakpoints.removal(cx.strategy) {
        cx.send(edit);
    }
    let (breakpoints, strategy) = (&mut breakpoints.list, cx.strategy);
    if !breakpoints.is_empty() {
        style::section(ui, "Breakpoints");
    }
    breakpoints.retain_mut(|breakpoint| {
        let name = words::site(strategy, &breakpoint.site);
        let row = |ui: &mut Ui| {
            let is_kept =
                !style::icon(ui, icons::X, &format!("Remove the breakpoint on {name}")).clicked();
            ui.with_layout(Layout::left_to_right(egui::Align::Center), |ui| {
                ui.label(RichText::new("●").color(style::ink(ui, Ink::Failure)));
                if ui.add(Label::new(&name).truncate().sense(Sense::click())).clicked() {
                    cx.send(ViewAction::Reveal(breakpoint.site.clone()));
                }
            });
            is_kept
        };
        let is_kept = ui
            .horizontal(|ui| ui.with_layout(Layout::right_to_left(egui::Align::Center), row).inner)
            .inner;
        let id = egui::Id::new(("condition", format!("{:?}", breakpoint.site)));
        let field =
            TextEdit::singleline(&mut breakpoint.condition).id(id).desired_width(f32::INFINITY);
        let field = ui.add(field.hint_text("Only for goals of this type"));
        if std::mem::take(&mut breakpoint.wants_focus) {
            field.request_focus();
            field.scroll_to_me(None);
        }
        ui.ctx().accesskit_node_builder(id, |node| node.set_label(format!("Condition on {name}")));
        if let Err(error) = cx.strategy.parse_type(&TypeText::from(breakpoint.condition.as_str()))
            && !breakpoint.condition.trim().is_empty()
        {
            ui.label(
                RichText::new(error.to_string())
                    .size(text::SMALL)
                    .color(style::ink(ui, Ink::Failure)),
            );
        }
        is_kept
    });
}
