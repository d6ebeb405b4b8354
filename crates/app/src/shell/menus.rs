//! The menu bar, and the shortcuts that it shows.

use crate::{Editor, command::Command};
use egui::{Button, Modifiers, Ui};

pub(super) fn bar(editor: &mut Editor, ui: &mut Ui) {
    for (title, groups) in Command::menus() {
        ui.menu_button(title, |ui| {
            ui.set_min_width(230.0);
            for (number, group) in groups.into_iter().enumerate() {
                if number > 0 {
                    ui.separator();
                }
                group.into_iter().for_each(|command| item(editor, ui, command));
            }
        });
    }
}

pub(crate) fn item(editor: &mut Editor, ui: &mut Ui, command: Command) {
    let shortcut = command.shortcut().map(|it| ui.ctx().format_shortcut(&it)).unwrap_or_default();
    if ui
        .add_enabled(
            command.is_enabled(editor),
            Button::new(command.label()).shortcut_text(shortcut),
        )
        .clicked()
    {
        editor.outbox.push(command);
    }
}

pub(super) fn take_shortcuts(editor: &mut Editor, ctx: &egui::Context) {
    if ctx.input(|input| input.keys_down.is_empty() && input.events.is_empty())
        || ctx.memory(|memory| memory.top_modal_layer().is_some())
    {
        return;
    }
    let is_typing = ctx.text_edit_focused();
    let mut bound: Vec<_> =
        Command::all().filter_map(|command| Some((command, command.shortcut()?))).collect();
    // egui ignores extra Shift and Alt when it matches, so the longer chords go first.
    bound.sort_by_key(|(_, shortcut)| {
        std::cmp::Reverse(u8::from(shortcut.modifiers.shift) + u8::from(shortcut.modifiers.alt))
    });
    for (command, shortcut) in bound {
        let is_function_key =
            shortcut.logical_key.name().strip_prefix('F').is_some_and(|number| !number.is_empty());
        let is_free =
            !is_typing || is_function_key || shortcut.modifiers.contains(Modifiers::COMMAND);
        if is_free
            && command.is_enabled(editor)
            && ctx.input_mut(|input| input.consume_shortcut(&shortcut))
        {
            editor.outbox.push(command);
        }
    }
}
