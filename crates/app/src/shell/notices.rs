//! Short messages over the top of the canvas, where they hide no control.

use crate::{messages::Notice, ui::style};
use egui::{Align2, Area, Frame, Id, Order, RichText, Stroke};
use proofwire_diagram::Ink;
use std::time::Duration;

const SECONDS_SHOWN: f64 = 6.0;
const MAX_SHOWN: usize = 3;

#[derive(Default)]
pub(super) struct Notices {
    /// Each with the time at which it was first shown.
    shown: Vec<(Notice, Option<f64>)>,
}

impl Notices {
    pub(super) fn push(&mut self, notice: Notice) {
        // What one action has to say arrives together, and makes earlier news stale.
        self.shown.retain(|(other, since)| {
            *other != notice && !(since.is_some() && matches!(other, Notice::Info(_)))
        });
        self.shown.push((notice, None));
        self.shown.drain(..self.shown.len().saturating_sub(MAX_SHOWN));
    }

    pub(super) fn show(&mut self, ctx: &egui::Context) {
        let now = ctx.input(|input| input.time);
        self.shown.retain_mut(|(notice, since)| {
            let left = SECONDS_SHOWN - (now - *since.get_or_insert(now));
            let fades = matches!(notice, Notice::Info(_));
            if fades && left > 0.0 {
                ctx.request_repaint_after(Duration::from_secs_f64(left));
            }
            !fades || left > 0.0
        });
        if self.shown.is_empty() {
            return;
        }
        Area::new(Id::new("notices"))
            .order(Order::Foreground)
            .anchor(Align2::CENTER_TOP, [0.0, 32.0])
            .show(ctx, |ui| {
                ui.set_max_width(520.0);
                self.shown.retain(|(notice, _)| {
                    let (text, ink) = match notice {
                        Notice::Info(text) => (text, Ink::Accent),
                        Notice::Error(text) => (text, Ink::Failure),
                    };
                    let frame = Frame::popup(ui.style())
                        .inner_margin(egui::Margin::symmetric(10, 6))
                        .stroke(Stroke::new(1.0, style::ink(ui, ink)));
                    let row = |ui: &mut egui::Ui| {
                        let is_dismissed = ui.small_button("✕").on_hover_text("Dismiss").clicked();
                        // Several lines are an excerpt with a caret, which must line up.
                        let text = if text.contains('\n') {
                            RichText::new(text).monospace()
                        } else {
                            RichText::new(style::quoted(text))
                        };
                        ui.add(egui::Label::new(text).wrap());
                        !is_dismissed
                    };
                    frame.show(ui, |ui| ui.horizontal_top(row).inner).inner
                });
            });
    }
}
