//! The dialogs about files, which show one at a time, and the frame that they share.

use super::{
    ask::Purpose, chooser::Chooser, export, mapping::Mapper, question::Question, recovery,
};
use crate::Editor;
use egui::{Align, Frame, Id, Layout, Modal, ModalResponse, Ui};

pub(super) enum Dialog {
    Path(Chooser, Purpose),
    Question(Question),
    Export,
    Mapping(Mapper),
    Recovery(recovery::Offer),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    Waiting,
    Done,
}

pub(super) fn show_first(editor: &mut Editor, ctx: &egui::Context) {
    let Some(mut dialog) = editor.files.dialogs.pop_front() else { return };
    let flow = match &mut dialog {
        Dialog::Path(chooser, purpose) => {
            chooser.show(ctx, &mut editor.files.provider).map_or(Flow::Waiting, |answer| {
                purpose.clone().answer(editor, answer, ctx);
                Flow::Done
            })
        }
        Dialog::Question(question) => question.show(editor, ctx),
        Dialog::Export => export::show(editor, ctx),
        Dialog::Mapping(mapper) => mapper.show(editor, ctx),
        Dialog::Recovery(offer) => offer.show(editor, ctx),
    };
    match flow {
        Flow::Waiting => editor.files.dialogs.push_front(dialog),
        Flow::Done => ctx.request_repaint(),
    }
}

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
