//! The source pane: picking, editing, and losing no text.

use crate::{
    driver::Window,
    runs::{ADD_ZERO, DEFINITIONS, REV_REV},
    support::has_program,
};
use egui::{Event, Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;
use std::{fs, path::PathBuf};
use tempfile::TempDir;

/// A window on a file of theorems alone, with the keys in its text.
fn opened(name: &str, contents: impl AsRef<[u8]>) -> (Window, PathBuf, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, contents).unwrap();
    let mut window = Window::open(std::slice::from_ref(&path));
    window.enter_source();
    (window, path, folder)
}

fn edited() -> (Window, PathBuf, TempDir) {
    let (mut window, path, folder) = opened("t.pwt", "theorem a: true\n");
    window.write("-- mine\n");
    (window, path, folder)
}

impl Window {
    fn enter_source(&mut self) {
        self.harness.get_by_label("Source text").focus();
        self.settle();
    }

    fn source(&self) -> String {
        self.harness.state().source_text().unwrap()
    }

    /// Clicks some way to the right of a theorem's mark, and some rows below it.
    fn click_beside(&mut self, theorem: &str, right: f32, rows: f32) {
        let mark = self.harness.get_by_label_contains(&format!("{theorem}: ")).rect();
        self.click_on(mark.center() + vec2(right, rows * mark.height()));
    }
}

#[test]
fn a_newcomer_states_and_proves_a_theorem_in_the_bundled_theory() {
    let mut window = Window::open(&[]);
    window.chord(Key::J);
    window.chord(Key::End);
    window.write("theorem mine: len (xs ++ Nil) = len xs\n");
    // The run waits for the prover to read what was typed.
    window.harness.key_press_modifiers(Modifiers::SHIFT, Key::F8);
    window.wait_for("Proved: mine");
    window.wait_for("mine: proved");
    assert!(window.shows("rev_rev: proved"), "the earlier theorems were tried as lemmas");

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.pwt");
    window.chord(Key::S);
    window.choose(&path);
    window.wait_until("the copy is the problem", |it| {
        it.has_label("mine.pwt") && it.has_value("mine")
    });
    assert_eq!(fs::read_to_string(path).unwrap(), window.source());
    assert!(!window.refuses_to_close());
}

#[test]
fn a_new_file_has_its_errors_in_place_and_undo_mends_them() {
    let mut window = Window::open(&[]);
    window.command("New file of theorems");
    window.wait_for("add_zero: not run yet");
    let starter = window.source();
    window.enter_source();
    window.chord(Key::End);
    window.write("theorem bad: Z + nope 1 = )");
    window.wait_for("Line 11: ");
    window.chord(Key::Home);
    window.click("Show it in the source");
    assert!(window.has_value("Line 11: theorem bad: Z + nope 1 = )"));
    window.enter_source();
    window.chord(Key::Z);
    assert_eq!(window.source(), starter);
    window.wait_until("it reads again", |it| !it.shows("Line 11: "));
    window.click("add_zero: not run yet. Click to run it.");
    window.wait_for("add_zero: proved");
}

#[test]
fn a_click_picks_a_theorem_in_every_kind_of_file() {
    let script = "(declare-const p Bool)\n(prove (or p (not p)))\n; (prove p)\n(prove (! (=> p p)\n :named b))\n";
    let theory = [DEFINITIONS, ADD_ZERO, "-- theorem no: x\n", REV_REV].concat();
    for (file, text, second) in [("t.pwt", &*theory, "rev_rev"), ("t.smt2", script, "b")] {
        let (mut window, _, _folder) = opened(file, text);
        assert!(!window.has_value(second));
        window.click_beside(second, 120.0, 0.0);
        assert!(window.has_value(second), "{file}");
    }
}

#[test]
fn keys_in_the_text_leave_the_drawing_alone() {
    let (mut window, _, _folder) = opened("t.pwt", "theorem a: true");
    let drawn = window.drawn();
    window.chord(Key::A);
    window.tap(Key::Tab);
    assert_eq!(window.source(), "  theorem a: true");
    window.tap(Key::End);
    window.tap(Key::Enter);
    window.harness.event(Event::Paste("x y\r\nz".into()));
    window.tap(Key::ArrowUp);
    window.tap(Key::End);
    window.press(Modifiers::CTRL | Modifiers::COMMAND, Key::Backspace);
    window.tap(Key::Delete);
    assert_eq!(window.source(), "  theorem a: true\n  x z");
    window.chord(Key::F);
    window.answer("true");
    assert!(window.has_label("1 of 1"));
    window.tap(Key::Escape);
    window.write("false");
    assert_eq!(window.source(), "  theorem a: false\n  x z");
    assert_eq!(window.drawn(), drawn);
}

#[test]
fn saving_changes_no_byte_that_was_not_edited() {
    let wide = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for (before, after) in [
        (
            b"-- a\r\n-- \xe9\n-- b\r\n".to_vec(),
            b"-- \xfc\r\n-- a\r\n-- \xe9\n-- b\r\n-- z".to_vec(),
        ),
        (wide("\u{feff}-- ∀\r\n"), wide("\u{feff}-- ü\r\n-- ∀\r\n-- z")),
    ] {
        let (mut window, path, _folder) = opened("t.pwt", before);
        window.write("-- ü\n");
        window.chord(Key::End);
        window.write("-- z");
        window.chord(Key::S);
        assert_eq!(fs::read(path).unwrap(), after);
    }
}

#[test]
fn a_change_on_disk_is_taken_in_or_asked_about() {
    let (mut window, path, _folder) = opened("t.pwt", "theorem a: true\n");
    fs::write(&path, "theorem theirs: true\n").unwrap();
    window.wait_for("theirs: not run yet");
    assert_eq!(window.source(), "theorem theirs: true\n");

    window.write("-- mine\n");
    fs::write(&path, "theorem again: true\n").unwrap();
    window.wait_for("t.pwt has changed on disk");
    window.click("Keep mine");
    window.click("Save the source");
    assert_eq!(fs::read_to_string(&path).unwrap(), "theorem again: true\n");
    window.click("Overwrite");
    assert_eq!(fs::read_to_string(&path).unwrap(), "-- mine\ntheorem theirs: true\n");
}

#[test]
fn unsaved_text_outlives_its_tab_and_holds_the_window_open() {
    let (mut window, path, _folder) = edited();
    window.chord(Key::W);
    assert!(window.refuses_to_close());
    window.click("Cancel");
    assert!(window.refuses_to_close());
    window.click("Save changes");
    assert_eq!(fs::read_to_string(path).unwrap(), "-- mine\ntheorem a: true\n");
    assert!(!window.refuses_to_close());
}

#[test]
fn save_means_the_source_while_that_alone_has_changed() {
    let (mut window, path, _folder) = edited();
    window.tap(Key::Escape);
    window.chord(Key::S);
    assert_eq!(fs::read_to_string(path).unwrap(), window.source());
}

#[test]
fn a_failed_save_keeps_the_text() {
    let (mut window, _, folder) = edited();
    fs::remove_dir_all(folder.path()).unwrap();
    window.wait_for("is no longer on disk");
    window.chord(Key::S);
    assert!(window.shows("Your text is still open") && window.source().starts_with("-- mine"));
    assert!(window.refuses_to_close());
}

#[test]
fn text_that_a_crash_has_left_is_recovered() {
    let (mut window, path, folder) = edited();
    let recovery = folder.path().join("recovery");
    window.autosave_in(&recovery);
    drop(window);
    let mut window = Window::open(&[]);
    window.autosave_in(&recovery);
    window.click("Recover them");
    assert_eq!(window.source(), "-- mine\ntheorem a: true\n");
    window.click("Save the source");
    assert_eq!(fs::read_to_string(path).unwrap(), window.source());
    drop(window);
    assert_eq!(recovery.join("sources").read_dir().unwrap().count(), 0);
}

#[test]
fn a_coq_lemma_is_typed_proved_and_written_into_its_file() {
    if !has_program("coqc") {
        return;
    }
    let text = "Lemma old : forall n, n + 0 = n /\\ n = n.\nProof. intros k. (* admit. *) split.\n- admit.\n- reflexivity.\nAdmitted.\n";
    let (mut window, path, _folder) = opened("A.v", text);
    window.click_beside("old", 200.0, 2.0);
    window.wait_for("⊢ k + 0 = k");
    // A click that comes before Coq has read the typing still finds its point.
    window.tap(Key::End);
    window.write("\n- idtac.");
    window.click_beside("old", 200.0, 3.0);
    window.wait_until("it is picked", |it| it.has_value("Before  - idtac."));
    window.chord(Key::Z);

    window.chord(Key::End);
    window.write("Check gone.\nLemma new : True.\nAdmitted.");
    window.wait_for("Line 6: The reference gone");
    window.chord(Key::Z);
    window.write("Lemma new : nope = 1.\nAdmitted.");
    window.wait_for("nope was not found");
    window.chord(Key::Z);
    window.write("Lemma new : 1 = 1.\nAdmitted.");
    window.press(Modifiers::SHIFT, Key::F8);
    window.wait_for("Proved: new");
    assert_eq!(fs::read_to_string(&path).unwrap(), text);
    window.click("Write into the file");
    window.wait_for("Wrote the proof of new into A.v");
    window.wait_until("the pane has the proof", |it| it.source().trim_end().ends_with("Qed."));
    assert_eq!(fs::read_to_string(&path).unwrap(), window.source());
}
