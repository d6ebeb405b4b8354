//! The frame that every dialog about files shares.

use egui::{Align, Frame, Id, Layout, Modal, ModalResponse, Ui};

pub(super) fn modal<T>(
    ctx: &egui::Context,
    title: &str,
    width: f32,
    contents: impl FnOnce(&mut Ui) -> T,
) -> ModalResponse<T> {
    let frame = Frame::popup(&ctx.global_style()).inner_margin(18).corner_radius(10);
    Modal::new(Id::new(("files", title))).frame(frame).show(ctx, |ui| {
        ui.set_width(width.min(ctx.content_rect().width() - 60.0));
        ui.add(egui::Label::new(egui::RichText::new(title).heading()).wrap());
        ui.add_space(6.0);
        contents(ui)
    })
}

/// The row at the bottom, filled from the right.
pub(super) fn buttons<T>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> T) -> T {
    ui.add_space(10.0);
    ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), contents).inner).inner
}
