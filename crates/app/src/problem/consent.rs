//! Showing the ML that a strategy carries, which runs only once the user has agreed to it.

use crate::{
    context::Context,
    document::Revision,
    ui::{dialog, icons, style},
};
use egui::{Label, RichText, ScrollArea, Ui};
use proofwire_diagram::Ink;
use proofwire_runner::{AnyBackend, consent};

const WIDTH: f32 = 520.0;
const MAX_CODE_HEIGHT: f32 = 320.0;

#[derive(Default)]
pub(super) struct Consent {
    /// The drawing and the prover that `unagreed` is of.
    examined: Option<(Revision, &'static AnyBackend)>,
    unagreed: Vec<String>,
    is_asking: bool,
}

impl Consent {
    /// Says whether the user has just agreed.
    pub(super) fn show(&mut self, ui: &mut Ui, backend: &'static AnyBackend, cx: &Context) -> bool {
        let now = Some((cx.document.revision(), backend));
        if self.examined != now {
            *self = Self {
                examined: now,
                unagreed: backend.code_to_agree_to(cx.strategy),
                is_asking: false,
            };
        }
        if self.unagreed.is_empty() {
            return false;
        }
        style::inked(ui, Ink::Warning, "This strategy carries ML, and waits for your consent.");
        self.is_asking |= style::icon_button(ui, icons::CODE, "Read the ML…").clicked();
        let answer = self.is_asking.then(|| self.ask(cx)).flatten();
        self.is_asking &= answer.is_none();
        if answer == Some(true) {
            consent::give(std::mem::take(&mut self.unagreed));
        }
        answer == Some(true)
    }

    fn ask(&self, cx: &Context) -> Option<bool> {
        let modal = dialog::modal(cx.egui, "Run this ML?", WIDTH, |ui| {
            ui.label("It can do whatever you can on this computer. Agree only if you trust it.");
            ScrollArea::vertical().max_height(MAX_CODE_HEIGHT).show(ui, |ui| {
                for code in &self.unagreed {
                    style::card(ui).show(ui, |ui| {
                        ui.set_width(ui.available_width());
                        ui.add(Label::new(RichText::new(code).monospace()).wrap().selectable(true));
                    });
                }
            });
            dialog::buttons(ui, |ui| {
                let agrees = ui.add(style::primary(ui, "Allow this ML")).clicked();
                (ui.button("Not now").clicked() || agrees).then_some(agrees)
            })
        });
        modal.inner.or(modal.should_close().then_some(false))
    }
}
