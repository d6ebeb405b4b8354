//! The frames of dialogs.

use super::tokens::{radius, space};
use egui::{Align, Align2, Color32, Frame, Id, Layout, Modal, ModalResponse, Ui};

pub(crate) fn modal<T>(
    ctx: &egui::Context,
    title: &str,
    width: f32,
    contents: impl FnOnce(&mut Ui) -> T,
) -> ModalResponse<T> {
    let frame =
        Frame::popup(&ctx.global_style()).inner_margin(space::LOOSE).corner_radius(radius::DIALOG);
    Modal::new(Id::new(("dialog", title))).frame(frame).show(ctx, |ui| {
        ui.set_width(width.min(ctx.content_rect().width() - 60.0));
        ui.add(egui::Label::new(egui::RichText::new(title).heading()).wrap());
        ui.add_space(space::SNUG);
        contents(ui)
    })
}

/// The row at the bottom, filled from the right.
pub(crate) fn buttons<T>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> T) -> T {
    ui.add_space(space::WIDE);
    ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), contents).inner).inner
}

/// Hangs from the top of the window. Returns the answer, and whether the dialog is over.
pub(crate) fn sheet<T>(
    ctx: &egui::Context,
    id: Id,
    contents: impl FnOnce(&mut Ui) -> Option<T>,
) -> (Option<T>, bool) {
    let modal = Modal::new(id)
        .area(Modal::default_area(id).anchor(Align2::CENTER_TOP, [0.0, 60.0]))
        .backdrop_color(Color32::from_black_alpha(40))
        .frame(
            Frame::popup(&ctx.global_style())
                .inner_margin(space::WIDE)
                .corner_radius(radius::DIALOG),
        );
    let shown = modal.show(ctx, |ui| {
        ui.set_width(520.0);
        contents(ui)
    });
    let is_over = shown.inner.is_some() || shown.should_close();
    if is_over {
        ctx.memory_mut(egui::Memory::stop_text_input);
        ctx.request_repaint();
    }
    (shown.inner, is_over)
}
