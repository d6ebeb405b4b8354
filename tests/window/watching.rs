//! Seeing the goals: their cards, the path that won, and the search in short.

use crate::{
    driver::Window,
    runs::{ADD_ZERO, drawn},
};
use egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;
use proofwire_core::Strategy;

/// `pick` tries to close the goal at once, which fails, and then by induction.
fn second_choice() -> Strategy {
    let others = r#", "pick": {"choice": "orelse", "graphs": [
        {"boxes": {"refl": {"tactic": "refl"}}, "wires": [{"from": "in:0", "to": "refl", "type": "any"}]},
        {"boxes": {"induct": {"tactic": "induct"}, "simp": {"tactic": "simp"}},
         "wires": [{"from": "in:0", "to": "induct", "type": "any"}, {"from": "induct", "to": "simp", "type": "any"}]}]}"#;
    let main = r#""boxes": {"pick": {"graph": "pick"}}, "wires": [{"from": "in:0", "to": "pick:0", "type": "any"}]"#;
    drawn(main, others)
}

#[test]
fn a_card_tells_a_goal_and_marks_the_subterm_that_changed() {
    let (mut window, _files) = Window::rippling_on(ADD_ZERO);
    window.step_to(2);
    window.wait_for("a splits in 2");
    window.wait_for("card c: + n + Z = n ⊢ ‹S n› + Z = ‹S n›");
    for number in 3..=4 {
        window.tap(Key::F8);
        window.rest_at(number);
    }
    window.wait_for("card d: ⊢ ‹S (n + Z)› = S n");
    window.harness.run_steps(12);
    assert!(!window.place_of("card d: ⊢ ‹S (n + Z)› = S n").intersects(window.box_at("ripple")));
}

#[test]
fn the_end_shows_the_alternative_that_won() {
    let (mut window, _files) = Window::debugging(&second_choice(), ADD_ZERO);
    window.finish_with("Proved: add_zero");
    assert!(window.has_label("by alternative 2"));
    window.double_click_on(window.box_at("pick").center());
    assert_eq!(window.harness.state().alternative_in_focus(), Some(0));
    window.finish_with("Proved: add_zero");
    window.wait_until("its lane has the focus", |it| {
        it.harness.state().alternative_in_focus() == Some(1)
    });
}

#[test]
fn playing_can_skip_the_branches_that_failed() {
    let (mut window, _files) = Window::debugging(&second_choice(), ADD_ZERO);
    window.click("Skip dead ends");
    window.step_to(1);
    window.wait_until("the prover is through", |it| it.harness.state().has_whole_run());
    window.tap(Key::F8);
    window.wait_for("a enters pick");
    assert!(!window.has_label("Move 2") && !window.shows("acktrack"));
    window.tap(Key::F7);
    window.rest_at(1);
}

#[test]
fn the_search_of_auto_opens_short_and_on_the_path_that_won() {
    let mut window = Window::open(&["auto".into()]);
    window.press(Modifiers::SHIFT, Key::F8);
    window.wait_for("Proved: sort_sorts");
    window.click("Search tree");
    let nodes = |it: &Window| it.harness.query_all_by_label_contains("node ").count();
    assert!(window.has_label("node a test") && window.has_label("node waterfall"));
    let before = nodes(&window);
    window.harness.query_all_by_label_contains("Open ✕").next().unwrap().click();
    window.settle();
    assert!(nodes(&window) > before);
}

#[test]
fn the_proof_is_shown_in_prose_leads_to_its_moves_and_is_exported() {
    let (mut window, files) = Window::rippling_on(ADD_ZERO);
    window.finish_with("By induction on n.");
    window.click("By induction on n.");
    assert_eq!(window.goals(), ["b: base", "c: step"]);
    assert!(window.has_label("Theorem add_zero"), "the proof stays in the panel");

    window.tap(Key::F8);
    window.rest_at(3);
    window.click("Back to the proof");
    for (format, file, says) in
        [("Markdown", "p.md", "By induction on `n`."), ("LaTeX", "p.tex", "\\end{document}")]
    {
        window.click(&format!("Export the proof as {format}"));
        window.choose(&files.path().join(file));
        let text = std::fs::read_to_string(files.path().join(file)).unwrap();
        assert!(text.contains(says), "{text}");
    }

    let path = files.path().join("run.pwr");
    window.command("Save recording");
    window.choose(&path);
    Window::open(&[path]).finish_with("By induction on n.");
}
