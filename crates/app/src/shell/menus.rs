//! The menu bar, and the shortcuts that it shows.

use super::{Editor, features};
use crate::{
    canvas::Canvas,
    document::Direction,
    editing::{self, EditCommand, GraphCommand, menu_item},
    files::FileCommand,
    messages::{Command, CommandSet, FileAction, chord, key},
};
use egui::{Button, Event, Key, KeyboardShortcut, Ui};

pub(super) fn bar(editor: &Editor, ui: &mut Ui) {
    for groups in features::menus() {
        let title = groups[0][0].menu;
        ui.menu_button(title, |ui| {
            ui.set_min_width(230.0);
            for (number, group) in groups.into_iter().enumerate() {
                if number > 0 {
                    ui.separator();
                }
                for command in group {
                    let (label, is_enabled) = (label(editor, command), editor.allows(command));
                    let item = ui.add_enabled_ui(is_enabled, |ui| {
                        menu_item(ui, command, &label, &editor.shared.outbox)
                    });
                    if !is_enabled {
                        item.inner.on_disabled_hover_text(editor.obstacle(command));
                    }
                }
                if (title, number) == (FileCommand::Open.command().menu, 0) {
                    ui.add_enabled_ui(!editor.files.recent().is_empty(), |ui| {
                        ui.menu_button("Open recent", |ui| recent_files(editor, ui))
                    });
                }
            }
        });
    }
}

fn label(editor: &Editor, command: Command) -> String {
    let direction = match EditCommand::of(command) {
        Some(EditCommand::Undo) => Some(Direction::Undo),
        Some(EditCommand::Redo) => Some(Direction::Redo),
        _ => None,
    };
    let step =
        direction.and_then(|direction| editor.tabs.front()?.state.document.next_step(direction));
    step.map_or(command.label.to_owned(), |step| format!("{} {step}", command.label))
}

fn recent_files(editor: &Editor, ui: &mut Ui) {
    for path in editor.files.recent() {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if ui
            .add(Button::new(name).frame_when_inactive(false))
            .on_hover_text(path.display().to_string())
            .clicked()
        {
            editor.shared.outbox.send(FileAction::Open(path.clone()));
        }
    }
}

pub(super) fn take_shortcuts(editor: &Editor) {
    let (ctx, outbox) = (&editor.shared.egui, &editor.shared.outbox);
    let has_input = ctx.input(|input| {
        input.events.iter().any(|event| {
            matches!(event, Event::Key { .. } | Event::Copy | Event::Cut | Event::Paste(_))
        })
    });
    let canvas = editor.tabs.front().map(|tab| &tab.canvas);
    let is_dragging = canvas.is_some_and(Canvas::is_dragging);
    if !has_input || is_dragging || ctx.memory(|memory| memory.top_modal_layer().is_some()) {
        return;
    }
    let is_typing = ctx.text_edit_focused() || canvas.is_some_and(Canvas::is_asking);
    let is_focused = is_typing
        || egui::Popup::is_any_open(ctx)
        || ctx.memory(|memory| memory.focused().is_some());
    let is_free = |command, shortcut: &KeyboardShortcut| {
        let is_edit = EditCommand::of(command).is_some() || GraphCommand::of(command).is_some();
        let is_function_key = (Key::F1..=Key::F35).contains(&shortcut.logical_key);
        if is_edit && is_typing {
            return command == EditCommand::Undo.into()
                && canvas.is_some_and(Canvas::is_asking_unanswered);
        }
        !is_focused || shortcut.modifiers.command || is_function_key
    };
    let mut bound: Vec<_> =
        features::commands().into_iter().filter_map(|it| Some((it, it.shortcut(ctx)?))).collect();
    bound.push((EditCommand::Redo.into(), chord(Key::Y).usual));
    // A Mac may have this key too.
    bound.push((EditCommand::Delete.into(), key(Key::Delete).usual));
    // egui ignores extra Shift and Alt when it matches, so the longer chords go first.
    bound.sort_by_key(|(_, shortcut)| {
        std::cmp::Reverse(u8::from(shortcut.modifiers.shift) + u8::from(shortcut.modifiers.alt))
    });
    for (command, shortcut) in bound {
        // A disabled command takes its keys too, lest Redo fall through to Undo.
        if is_free(command, &shortcut) && ctx.input_mut(|input| input.consume_shortcut(&shortcut)) {
            outbox.send(command);
        }
    }
    // The window system reports the clipboard's chords as events of their own.
    let Some(tab) = editor.tabs.front().filter(|_| !is_typing) else { return };
    for event in ctx.input(|input| input.events.clone()) {
        match event {
            Event::Copy => outbox.send(EditCommand::Copy),
            Event::Cut => outbox.send(EditCommand::Cut),
            Event::Paste(text) => editing::paste(&text, &tab.state.context(&editor.shared)),
            _ => {}
        }
    }
}
