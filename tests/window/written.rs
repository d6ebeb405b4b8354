//! The tactics that a Coq file has: drawing one, running it, and opening a box in the middle of a run.

use crate::{driver::Window, support::has_program};
use egui::{Key, Modifiers};
use proofwire_core::{Dot, NodeKind};
use tempfile::TempDir;

const FILE: &str = "Ltac finish n := first [ assumption | exact n ].
Ltac crush :=
  repeat match goal with
         | |- forall _, _ => intro
         | H : _ /\\ _ |- _ => destruct H
         end;
  finish I.
Lemma l : forall A B : Prop, A /\\ B -> B.
Admitted.
";

fn with_the_file() -> Option<(Window, TempDir)> {
    let folder = has_program("coqc").then(|| TempDir::new().unwrap())?;
    let path = folder.path().join("A.v");
    std::fs::write(&path, FILE).unwrap();
    let mut window = Window::open(&[path]);
    window.wait_for("Draw one of its 2 tactics");
    Some((window, folder))
}

#[test]
fn a_click_in_the_margin_draws_a_tactic_that_then_runs() {
    let Some((mut window, _folder)) = with_the_file() else { return };
    window.click("Draw crush");
    window.wait_until("it is drawn", |it| it.drawn().main.as_str() == "crush");
    assert_eq!(window.graph_named("crush").boxes["repeat"].dot, Dot::RepeatOnce);
    window.wait_until("the file is read", |it| !it.shows("Loading…"));
    for _ in 0..2 {
        window.tap(Key::F8);
        window.wait_until("the step shows", |it| it.shows("Move "));
    }
    window.wait_for("fires");
    assert!(window.shows("not tried"));
    window.press(Modifiers::SHIFT, Key::F8);
    window.wait_for("Proved: l");
}

#[test]
fn a_box_opens_into_its_drawing_and_undo_closes_it() {
    let Some((mut window, _folder)) = with_the_file() else { return };
    window.chord(Key::T);
    window.click("none");
    window.answer("crush");
    window.wait_until("it is drawn", |it| {
        it.drawn().main.as_str() == "crush" && !it.shows("Loading…")
    });
    assert_eq!(window.drawn().tactics.len(), 1);

    window.select(&["finish I (finish)"]);
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::T);
    window.wait_until("it is opened", |it| it.drawn().tactics.len() == 2);
    let opened = &window.graph_named("crush").boxes["finish"];
    assert_eq!(
        (&opened.kind, &opened.call_args[..]),
        (&NodeKind::Nested("finish".into()), &["I".to_owned()][..])
    );
    window.press(Modifiers::SHIFT, Key::F8);
    window.wait_for("Proved: l");
    window.chord(Key::Z);
    assert_eq!(window.drawn().tactics.len(), 1);
}
