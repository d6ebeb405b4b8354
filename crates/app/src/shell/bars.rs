//! The bars at the top and the bottom of the window.

use super::{Editor, menus, tab::Tab, tabs};
use crate::{
    messages::{CommandSet, ViewCommand},
    ui::{icons, style, tokens::space},
};
use egui::{Align, Button, Frame, Label, Layout, Margin, MenuBar, Panel, Ui};
use proofwire_diagram::{Ink, Theme};

/// In a narrower window, the way to the command palette is a mere icon.
const LEAST_WIDTH_FOR_SEARCH: f32 = 1100.0;

fn frame(ui: &Ui, height: f32) -> Frame {
    let margin = Margin::symmetric(space::NORMAL as i8, height as i8);
    Frame::new().fill(style::ink(ui, Ink::Chrome)).inner_margin(margin)
}

pub(super) fn top(editor: &Editor, ui: &mut Ui) {
    Panel::top("menus").frame(frame(ui, space::TIGHT + 1.0)).show(ui, |ui| {
        MenuBar::new().ui(ui, |ui| {
            (ui.spacing_mut().button_padding.x, ui.spacing_mut().item_spacing.x) =
                (space::SNUG, 2.0);
            menus::bar(editor, ui);
            ui.add_space(space::NORMAL);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.reset_style();
                corner(editor, ui);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    tabs::show(ui, &editor.files, &editor.tabs.context(&editor.shared))
                });
            });
        })
    });
}

/// From right to left.
fn corner(editor: &Editor, ui: &mut Ui) {
    let (ctx, outbox) = (&editor.shared.egui, &editor.shared.outbox);
    let (icon, meaning, other) = match style::theme(ctx) {
        Theme::Light => (icons::MOON, "Switch to the dark theme", ViewCommand::DarkTheme),
        Theme::Dark => (icons::SUN, "Switch to the light theme", ViewCommand::LightTheme),
    };
    if style::icon(ui, icon, meaning).clicked() {
        outbox.send(other);
    }
    let palette = ViewCommand::Palette.command();
    let search = if ctx.content_rect().width() < LEAST_WIDTH_FOR_SEARCH {
        style::icon(ui, icons::MAGNIFYING_GLASS, &palette.tooltip(ctx))
    } else {
        let lens = style::glyph(icons::MAGNIFYING_GLASS).weak();
        let button = Button::new((lens, style::note("Search commands")));
        let button = button.shortcut_text(style::note(palette.shortcut_text(ctx)));
        style::named(ui.add(button.fill(style::ink(ui, Ink::Paper))), &palette.tooltip(ctx))
    };
    if search.clicked() {
        outbox.send(palette);
    }
}

/// The status bar, and the errors above it.
pub(super) fn bottom(editor: &mut Editor, ui: &mut Ui) {
    let Editor { tabs, shared, notices, .. } = editor;
    let front = tabs.front().map(|tab| tab.id);
    notices.age(ui.ctx(), front);
    Panel::bottom("status").frame(frame(ui, 1.0)).show(ui, |ui| {
        ui.horizontal(|ui| {
            let mut hint = "";
            if let Some(Tab { state, canvas, features, .. }) = tabs.front_mut() {
                for feature in features.all_mut().into_iter().rev() {
                    feature.status_bar(ui, &state.context(shared));
                }
                hint = canvas.hint;
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if style::icon(ui, icons::QUESTION, &ViewCommand::Help.command().tooltip(ui.ctx()))
                    .clicked()
                {
                    shared.outbox.send(ViewCommand::Help);
                }
                notices.history(ui, front);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    if !notices.news(ui) {
                        ui.add(Label::new(style::note(hint)).truncate());
                    }
                });
            });
        })
    });
    notices.errors(ui);
}
