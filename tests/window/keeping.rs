//! No work is lost: to closing, to a failed save, to another program or to a crash.

use crate::driver::Window;
use egui::{Key, Modifiers, ViewportCommand, ViewportEvent, ViewportId};
use proofwire_core::{Graph, Strategy};
use proofwire_formats::{open_strategy, save_strategy};
use std::path::{Path, PathBuf};
use tempfile::TempDir;

/// A window on a saved strategy, and its file.
fn opened() -> (Window, PathBuf, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.pws");
    save_strategy(&path, &Strategy::new("main", Graph::default())).unwrap();
    let mut window = Window::open(std::slice::from_ref(&path));
    window.wait_for("Add induct");
    (window, path, folder)
}

fn edited() -> (Window, PathBuf, TempDir) {
    let (mut window, path, folder) = opened();
    window.add_box("simp", 0.5, 0.3);
    assert_ne!(window.drawn(), open_strategy(&path).unwrap());
    (window, path, folder)
}

fn write_theirs(path: &Path) -> Strategy {
    let theirs = Strategy::new("theirs", Graph::default());
    save_strategy(path, &theirs).unwrap();
    theirs
}

fn copies(root: &Path) -> Vec<PathBuf> {
    let inside = |folder: &Path| {
        folder
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .collect::<Vec<_>>()
    };
    inside(root)
        .iter()
        .flat_map(|folder| inside(folder))
        .filter(|path| path.extension() == Some("pws".as_ref()))
        .collect()
}

impl Window {
    pub(crate) fn autosave_in(&mut self, root: &Path) {
        let ctx = self.harness.ctx.clone();
        self.harness.state_mut().autosave_in(root, &ctx);
        self.settle();
    }

    /// Asks the window to close, as its title bar would, and returns whether it stays.
    pub(crate) fn refuses_to_close(&mut self) -> bool {
        self.harness
            .input_mut()
            .viewports
            .entry(ViewportId::ROOT)
            .or_default()
            .events
            .push(ViewportEvent::Close);
        self.harness.step();
        let stays = self.harness.output().viewport_output[&ViewportId::ROOT]
            .commands
            .contains(&ViewportCommand::CancelClose);
        self.settle();
        stays
    }
}

#[test]
fn closing_a_tab_or_the_window_asks_about_unsaved_work() {
    let (mut window, path, _folder) = edited();
    let mine = window.drawn();
    window.chord(Key::W);
    window.click("Cancel");
    assert_eq!(window.drawn(), mine);
    window.chord(Key::N);
    window.add_box("intro", 0.5, 0.3);

    assert!(window.refuses_to_close());
    window.click("Save changes");
    assert_eq!(open_strategy(&path).unwrap(), mine);
    assert!(window.shows("Save the changes to untitled?"));
    window.click("Don't save");
    assert!(!window.refuses_to_close());
}

#[test]
fn a_save_that_fails_keeps_the_tab_open_and_unsaved() {
    let (mut window, _, folder) = edited();
    let mine = window.drawn();
    folder.close().unwrap();
    window.chord(Key::W);
    window.click("Save changes");
    assert!(window.shows("its folder does not exist"));
    assert_eq!(window.drawn(), mine);
    assert!(window.refuses_to_close());
}

#[test]
fn a_change_on_disk_is_taken_in_where_nothing_is_unsaved() {
    let (mut window, path, _folder) = opened();
    let theirs = write_theirs(&path);
    window.wait_for("Reloaded work.pws");
    assert_eq!(window.drawn(), theirs);
    assert!(!window.refuses_to_close());

    std::fs::write(&path, "<<<<<<< ours").unwrap();
    window.wait_for("work.pws:1:1");
    assert_eq!(window.drawn(), theirs);
    assert!(window.refuses_to_close());
}

#[test]
fn a_change_on_disk_is_never_overwritten_without_consent() {
    let (mut window, path, _folder) = edited();
    let (mine, theirs) = (window.drawn(), write_theirs(&path));
    window.wait_for("has changed on disk");
    window.click("Keep mine");
    window.chord(Key::S);
    window.click("Cancel");
    assert_eq!(open_strategy(&path).unwrap(), theirs);
    window.chord(Key::S);
    window.click("Overwrite");
    assert_eq!(open_strategy(&path).unwrap(), mine);
}

#[test]
fn saving_under_a_name_that_is_taken_asks_first() {
    let (mut window, _, folder) = edited();
    let other = folder.path().join("other.pws");
    let theirs = write_theirs(&other);
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    window.choose(&folder.path().join("other"));
    assert_eq!(open_strategy(&other).unwrap(), theirs);
    window.click("Replace");
    assert_eq!(open_strategy(&other).unwrap(), window.drawn());
}

#[test]
fn unsaved_work_is_recovered_once_its_editor_is_gone() {
    let (mut first, path, folder) = edited();
    let (root, mine) = (folder.path().join("recovery"), first.drawn());
    first.autosave_in(&root);
    first.wait_until("there is a copy", |_| !copies(&root).is_empty());
    let next = || {
        let mut window = Window::open(std::slice::from_ref(&path));
        window.autosave_in(&root);
        window
    };
    assert!(!next().shows("Recover unsaved work?"));
    drop(first);
    next().click("Ask next time");

    let mut last = next();
    last.click("Recover");
    assert_eq!(last.drawn(), mine);
    last.chord(Key::S);
    assert_eq!(open_strategy(&path).unwrap(), mine);
    drop(last);
    assert_eq!(copies(&root), Vec::<PathBuf>::new());
}

#[test]
fn on_a_mac_backspace_deletes_and_command_q_asks() {
    let mut window = Window::rippling();
    window.harness.ctx.set_os(egui::os::OperatingSystem::Mac);
    window.double_click_on(window.box_at("fertilise").center());
    window.select(&["strong_fert"]);
    window.as_one_edit(|window| window.tap(Key::Backspace));
    assert!(window.shows("box weak_fert") && !window.shows("box strong_fert"));
    window.chord(Key::OpenBracket);
    assert!(window.shows("box induct"));
    window.press(Modifiers::MAC_CMD | Modifiers::COMMAND, Key::Q);
    assert!(window.shows("Save the changes to rippling?"));
}

#[test]
fn a_field_that_is_left_for_another_tab_changes_its_own_tab() {
    let mut window = Window::blank();
    window.chord(Key::N);
    window.click("Name of the graph tactic");
    window.chord(Key::A);
    window.write("second");
    window.click("Tab untitled");
    assert_eq!(window.drawn().main.as_str(), "main");
    window.chord(Key::PageDown);
    assert_eq!(window.drawn().main.as_str(), "second");
}
