//! The dialogs about files, which show one at a time.

use super::{
    Files, ask::Purpose, chooser::Chooser, export, mapping::Mapper, question::Question, recovery,
};
use crate::context::WindowContext;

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

pub(super) fn show_first(files: &mut Files, cx: &WindowContext) {
    let Some(mut dialog) = files.dialogs.pop_front() else { return };
    let flow = match &mut dialog {
        Dialog::Path(chooser, purpose) => {
            chooser.show(cx.egui, &mut files.provider).map_or(Flow::Waiting, |answer| {
                purpose.clone().answer(files, answer, cx);
                Flow::Done
            })
        }
        Dialog::Question(question) => question.show(files, cx),
        Dialog::Export => export::show(files, cx),
        Dialog::Mapping(mapper) => mapper.show(cx),
        Dialog::Recovery(offer) => offer.show(files, cx),
    };
    match flow {
        Flow::Waiting => files.dialogs.push_front(dialog),
        Flow::Done => cx.egui.request_repaint(),
    }
}
