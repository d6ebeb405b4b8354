//! A run in the window has the lemmas that `proofwire prove` would have, and no others.

use crate::{driver::Window, runs::*};
use egui::{Key, Modifiers};
use proofwire_core::Strategy;
use tempfile::TempDir;

/// Simplification proves it, but only with `add_zero` as a lemma.
const DOUBLE: &str = "theorem double: (n + Z) + (n + Z) = n + n\n";

/// Simplification alone, or one induction.
fn simp_or_induction() -> Strategy {
    let main = r#""boxes": {"simp": {"tactic": "simp"}, "induct": {"tactic": "induct"}}, "wires": [
        {"from": "in:0", "to": "simp"}, {"from": "in:1", "to": "induct"}, {"from": "induct", "to": "simp"}]"#;
    drawn(main, "")
}

fn on_double(theorems: &[&str]) -> (Window, TempDir) {
    let (mut window, files) = Window::debugging(&simp_or_induction(), &theorems.concat());
    window.press(Modifiers::SHIFT, Key::F6);
    window.wait_until("the file has been run", |it| it.has_label("2 of 2 proved"));
    window.click("double, proved");
    window.wait_for("Proved: double");
    (window, files)
}

fn delete_induction(window: &mut Window) {
    window.select(&["induct"]);
    window.tap(Key::Delete);
}

#[test]
fn a_lemma_is_lost_with_the_edit_that_stops_its_proof_and_comes_back_with_undo() {
    let (mut window, _files) = on_double(&[ADD_ZERO, DOUBLE]);
    assert!(window.shows("can use the file's 1 earlier theorem"));
    delete_induction(&mut window);
    window.wait_for("could not prove them: add_zero");
    window.finish_with("Failed");
    assert!(!window.shows("Proved: double"));
    window.click("Run again");
    window.wait_for("0 of 2 proved");

    window.chord(Key::Z);
    window.wait_for("can use the file's 1 earlier theorem");
    window.finish_with("Proved: double");
}

#[test]
fn a_later_theorem_is_no_lemma_though_it_has_been_proved() {
    let later = "theorem later: n + Z = n\n";
    let (mut window, _files) = Window::debugging(&simp_or_induction(), &[DOUBLE, later].concat());
    window.press(Modifiers::SHIFT, Key::F6);
    window.wait_until("the file has been run", |it| it.has_label("1 of 2 proved"));
    window.click("later, proved");
    window.wait_for("Proved: later");
    window.click("double, failed");
    window.wait_until("the run has ended", |it| it.shows("Failed") && !it.shows("Proved: later"));
    assert!(!window.shows("Proved: double"));
}

#[test]
fn a_proof_by_hand_has_the_lemmas_of_the_strategy_as_it_is_now() {
    let (mut window, _files) = on_double(&[ADD_ZERO, DOUBLE]);
    window.command("prove by hand");
    window.wait_for("1 earlier theorems serve as lemmas");
    delete_induction(&mut window);
    window.wait_for("Choose a tactic for the goal.");
}
