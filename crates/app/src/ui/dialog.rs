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

/// What is asked before anything could be lost: the words, and those of each [`Reply`].
pub(crate) struct Asking {
    pub(crate) title: String,
    pub(crate) text: &'static str,
    pub(crate) safe: &'static str,
    pub(crate) drastic: &'static str,
    pub(crate) cancel: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reply {
    /// Loses nothing, so Enter gives it.
    Safe,
    Drastic,
    Cancel,
}

impl Asking {
    pub(crate) fn unsaved(name: &str) -> Self {
        Self {
            title: format!("Save the changes to {name}?"),
            text: "Without saving they are lost.",
            safe: "Save changes",
            drastic: "Don't save",
            cancel: Some("Cancel"),
        }
    }

    pub(crate) fn changed(name: &str) -> Self {
        Self {
            title: format!("{name} has changed on disk"),
            text: "It has unsaved changes here too. If you reload, Undo brings yours back.",
            safe: "Keep mine",
            drastic: "Reload",
            cancel: None,
        }
    }

    pub(crate) fn overwrite(name: &str) -> Self {
        Self {
            text: "Something else has written the file since it was opened here. Overwriting it loses that version.",
            safe: "Save under another name…",
            drastic: "Overwrite",
            cancel: Some("Cancel"),
            ..Self::changed(name)
        }
    }
}

/// `None` until the user has replied.
pub(crate) fn ask(ctx: &egui::Context, asking: &Asking) -> Option<Reply> {
    let shown = modal(ctx, &asking.title, 440.0, |ui| {
        ui.add(egui::Label::new(asking.text).wrap());
        buttons(ui, |ui| {
            let clicks = [
                (ui.add(super::style::primary(ui, asking.safe)).clicked(), Reply::Safe),
                (ui.button(asking.drastic).clicked(), Reply::Drastic),
                (asking.cancel.is_some_and(|it| ui.button(it).clicked()), Reply::Cancel),
                (
                    ui.input_mut(|it| it.consume_key(egui::Modifiers::NONE, egui::Key::Enter)),
                    Reply::Safe,
                ),
            ];
            clicks.into_iter().find_map(|(is_clicked, reply)| is_clicked.then_some(reply))
        })
    });
    shown.inner.or(shown.should_close().then_some(Reply::Cancel))
}
