//! The menu bar, and the shortcuts that it shows.

use crate::{
    Editor,
    action::Outbox,
    canvas::Prompt,
    command::{Command, CommandSet},
    document::Direction,
    editing::{self, EditCommand},
    files::{FileAction, FileCommand},
};
use egui::{Button, Event, KeyboardShortcut, Ui};

pub(super) fn bar(editor: &mut Editor, ui: &mut Ui) {
    for (title, groups) in Command::menus() {
        ui.menu_button(title, |ui| {
            ui.set_min_width(230.0);
            for (number, group) in groups.into_iter().enumerate() {
                if number > 0 {
                    ui.separator();
                }
                for command in group {
                    let (label, is_enabled) = (label(editor, command), command.is_enabled(editor));
                    ui.add_enabled_ui(is_enabled, |ui| {
                        menu_item(ui, command, &label, &mut editor.outbox)
                    });
                }
                if (title, number) == (FileCommand::TITLE, 0) {
                    ui.add_enabled_ui(!editor.files.recent().is_empty(), |ui| {
                        ui.menu_button("Open recent", |ui| recent_files(editor, ui))
                    });
                }
            }
        });
    }
}

fn label(editor: &Editor, command: Command) -> String {
    let direction = match command {
        Command::Edit(EditCommand::Undo) => Some(Direction::Undo),
        Command::Edit(EditCommand::Redo) => Some(Direction::Redo),
        _ => None,
    };
    let step = direction.and_then(|direction| editor.tab()?.document.next_step(direction));
    step.map_or(command.label().to_owned(), |step| format!("{} {step}", command.label()))
}

pub(super) fn recent_files(editor: &mut Editor, ui: &mut Ui) {
    for path in editor.files.recent() {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if ui
            .add(Button::new(name).frame_when_inactive(false))
            .on_hover_text(path.display().to_string())
            .clicked()
        {
            editor.outbox.push(FileAction::Open(path.clone()));
        }
    }
}

pub(crate) fn menu_item(ui: &mut Ui, command: Command, label: &str, outbox: &mut Outbox) {
    let shortcut =
        command.keys(ui.ctx()).map(|it| ui.ctx().format_shortcut(&it)).unwrap_or_default();
    if ui.add(Button::new(label).shortcut_text(shortcut)).clicked() {
        outbox.push(command);
    }
}

pub(super) fn take_shortcuts(editor: &mut Editor, ctx: &egui::Context) {
    let has_input = ctx.input(|input| {
        input.events.iter().any(|event| {
            matches!(event, Event::Key { .. } | Event::Copy | Event::Cut | Event::Paste(_))
        })
    });
    let is_dragging = editor.tab().is_some_and(|tab| tab.view.gesture.is_some());
    if !has_input || is_dragging || ctx.memory(|memory| memory.top_modal_layer().is_some()) {
        return;
    }
    let prompt = editor.tab().and_then(|tab| tab.view.prompt.as_ref());
    let (is_typing, is_untouched) =
        (ctx.text_edit_focused() || prompt.is_some(), prompt.is_some_and(Prompt::is_untouched));
    let is_focused = is_typing
        || egui::Popup::is_any_open(ctx)
        || ctx.memory(|memory| memory.focused().is_some());
    let is_free = |command, shortcut: &KeyboardShortcut| match command {
        Command::Edit(EditCommand::Undo) if is_untouched => true,
        Command::Edit(_) | Command::Graph(_) if is_typing => false,
        _ => {
            !is_focused
                || shortcut.modifiers.command
                || shortcut
                    .logical_key
                    .name()
                    .strip_prefix('F')
                    .is_some_and(|number| !number.is_empty())
        }
    };
    let mut bound: Vec<_> =
        Command::all().filter_map(|command| Some((command, command.keys(ctx)?))).collect();
    bound.push((
        EditCommand::Redo.into(),
        KeyboardShortcut::new(egui::Modifiers::COMMAND, egui::Key::Y),
    ));
    bound.extend(crate::command::key(egui::Key::Delete).map(|it| (EditCommand::Delete.into(), it)));
    // egui ignores extra Shift and Alt when it matches, so the longer chords go first.
    bound.sort_by_key(|(_, shortcut)| {
        std::cmp::Reverse(u8::from(shortcut.modifiers.shift) + u8::from(shortcut.modifiers.alt))
    });
    for (command, shortcut) in bound {
        // A disabled command takes its keys too, lest Redo fall through to Undo.
        if is_free(command, &shortcut) && ctx.input_mut(|input| input.consume_shortcut(&shortcut)) {
            editor.outbox.push(command);
        }
    }
    // The window system reports the clipboard's chords as events of their own.
    let Some((tab, outbox)) = editor.tab_and_outbox().filter(|_| !is_typing) else { return };
    for event in ctx.input(|input| input.events.clone()) {
        match event {
            Event::Copy => outbox.push(EditCommand::Copy),
            Event::Cut => outbox.push(EditCommand::Cut),
            Event::Paste(text) => editing::paste(tab, &text, outbox),
            _ => {}
        }
    }
}
