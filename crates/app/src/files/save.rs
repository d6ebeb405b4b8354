//! Saving, and the closing and quitting that wait for it.

use super::{
    Origin,
    ask::{self, Purpose},
    dialog::Dialog,
    origin::{Home, TabId},
    question::Question,
    watch::Snapshot,
};
use crate::{Editor, shell::Notice};
use egui::ViewportCommand;
use proofwire_formats::{pws, save_bytes};
use std::path::Path;

/// What the user was doing when saving came up. A failure or Cancel drops it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Then {
    Stay,
    Close,
    Quit,
}

pub(super) fn save(editor: &mut Editor, id: TabId, then: Then, ctx: &egui::Context) {
    let Some(tab) = editor.raise(id) else { return };
    let Home::File { path, known, noticed } = &mut tab.origin.home else {
        return ask::for_path(editor, Purpose::Save(id, then), ctx);
    };
    *noticed = Snapshot::of(path);
    if noticed.is_missing() || noticed.has_contents_of(known) {
        let path = path.clone();
        write(editor, id, &path, then, ctx);
    } else {
        editor.files.dialogs.push_front(Dialog::Question(Question::Overwrite(id, then)));
    }
}

/// Asks nothing.
pub(super) fn write(editor: &mut Editor, id: TabId, path: &Path, then: Then, ctx: &egui::Context) {
    let Some(tab) = editor.raise(id) else { return };
    let text = pws::write(tab.document.strategy());
    if let Err(error) = save_bytes(path, text.as_bytes()) {
        return editor
            .outbox
            .push(Notice::error(format!("{error}. Your work is still open: try Save as.")));
    }
    tab.origin = Origin::file(path, Snapshot::of_written(text.as_bytes()));
    (tab.origin.id, tab.origin.saved) = (id, Some(tab.document.revision()));
    editor.files.remember(path);
    leave(editor, id, then, ctx);
}

/// Closes a tab, asking first if it has unsaved work.
pub(super) fn close(editor: &mut Editor, index: usize, then: Then, ctx: &egui::Context) {
    let Some(tab) = editor.tabs.get(index) else { return };
    let id = tab.origin.id;
    if tab.origin.is_dirty(&tab.document) {
        editor.active = Some(index);
        editor.files.dialogs.push_front(Dialog::Question(Question::Unsaved(id, then)));
    } else {
        leave(editor, id, then, ctx);
    }
}

/// Goes on, now that the tab is saved or given up.
pub(super) fn leave(editor: &mut Editor, id: TabId, then: Then, ctx: &egui::Context) {
    if let Some(index) = editor.index_of(id).filter(|_| then != Then::Stay) {
        editor.remove_tab(index);
    }
    if then == Then::Quit {
        quit(editor, ctx);
    }
}

fn first_dirty(editor: &Editor) -> Option<usize> {
    editor.tabs.iter().position(|tab| tab.origin.is_dirty(&tab.document))
}

pub(super) fn quit(editor: &mut Editor, ctx: &egui::Context) {
    match first_dirty(editor) {
        Some(index) => close(editor, index, Then::Quit, ctx),
        None => ctx.send_viewport_cmd(ViewportCommand::Close),
    }
}

/// Holds the window open while work is unsaved. It must also run while the window is minimised.
pub(crate) fn guard_quit(editor: &mut Editor, ctx: &egui::Context) {
    if !ctx.input(|input| input.viewport().close_requested()) {
        return;
    }
    if first_dirty(editor).is_none() {
        // No further frame may come to clear the autosaves of work that has just been saved.
        if let Some(autosave) = &mut editor.files.autosave {
            autosave.follow(&editor.tabs, &mut editor.outbox);
        }
        return;
    }
    for command in
        [ViewportCommand::CancelClose, ViewportCommand::Minimized(false), ViewportCommand::Focus]
    {
        ctx.send_viewport_cmd(command);
    }
    editor
        .files
        .dialogs
        .retain(|dialog| !matches!(dialog, Dialog::Question(Question::Unsaved(..))));
    quit(editor, ctx);
}
