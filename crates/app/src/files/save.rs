//! Saving, and the closing and quitting that wait for it.

use super::{
    Files, Origin,
    ask::{self, Purpose},
    dialog::Dialog,
    origin::Home,
    question::Question,
    watch::Snapshot,
};
use crate::{
    context::{TabAction, WindowContext},
    messages::{Notice, TabId},
};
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

pub(super) fn save(files: &mut Files, id: TabId, then: Then, cx: &WindowContext) {
    let Some(origin) = files.origins.get_mut(&id) else { return };
    let Home::File { path, known, noticed } = &mut origin.home else {
        return ask::for_path(files, Purpose::Save(id, then), cx);
    };
    *noticed = Snapshot::of(path);
    if noticed.is_missing() || noticed.has_contents_of(known) {
        let path = path.clone();
        write(files, id, &path, then, cx);
    } else {
        files.dialogs.push_front(Dialog::Question(Question::Overwrite(id, then)));
    }
}

/// Asks nothing.
pub(super) fn write(files: &mut Files, id: TabId, path: &Path, then: Then, cx: &WindowContext) {
    let Some(document) = cx.document(id) else { return };
    let text = pws::write(document.strategy());
    if let Err(error) = save_bytes(path, text.as_bytes()) {
        return cx.send(Notice::error(format!("{error}. Your work is still open: try Save as.")));
    }
    let mut origin = Origin::file(path, Snapshot::of_written(text.as_bytes()));
    (origin.id, origin.saved) = (id, Some(document.revision()));
    files.origins.insert(id, origin);
    files.remember(path);
    leave(files, id, then, cx);
}

/// Closes a tab, asking first if it has unsaved work.
pub(super) fn close(files: &mut Files, id: TabId, then: Then, cx: &WindowContext) {
    if files.origins.get(&id).is_some_and(|origin| origin.is_dirty(cx)) {
        cx.raise(id);
        files.dialogs.push_front(Dialog::Question(Question::Unsaved(id, then)));
    } else {
        leave(files, id, then, cx);
    }
}

/// Goes on, now that the tab is saved or given up.
pub(super) fn leave(files: &mut Files, id: TabId, then: Then, cx: &WindowContext) {
    if then != Then::Stay {
        files.origins.remove(&id);
        cx.send(TabAction::Remove(id));
    }
    if then == Then::Quit {
        quit(files, cx);
    }
}

fn first_dirty(files: &Files, cx: &WindowContext) -> Option<TabId> {
    files.origins.values().find(|origin| origin.is_dirty(cx)).map(|origin| origin.id)
}

pub(super) fn quit(files: &mut Files, cx: &WindowContext) {
    match first_dirty(files, cx) {
        Some(id) => close(files, id, Then::Quit, cx),
        None => cx.egui.send_viewport_cmd(ViewportCommand::Close),
    }
}

/// Holds the window open while work is unsaved. It must also run while the window is minimised.
pub(crate) fn guard_quit(files: &mut Files, cx: &WindowContext) {
    if !cx.egui.input(|input| input.viewport().close_requested()) {
        return;
    }
    if first_dirty(files, cx).is_none() {
        // No further frame may come to clear the autosaves of work that has just been saved.
        if let Some(autosave) = &mut files.autosave {
            autosave.follow(&files.origins, cx);
        }
        return;
    }
    for command in
        [ViewportCommand::CancelClose, ViewportCommand::Minimized(false), ViewportCommand::Focus]
    {
        cx.egui.send_viewport_cmd(command);
    }
    files.dialogs.retain(|dialog| !matches!(dialog, Dialog::Question(Question::Unsaved(..))));
    quit(files, cx);
}
