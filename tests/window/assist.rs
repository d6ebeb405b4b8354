//! Findings, fixes, learning and proving by hand.

use crate::driver::Window;
use egui::Key;
use egui_kittest::kittest::Queryable;

fn click_first(window: &mut Window, label: &str) {
    window.harness.query_all_by_label_contains(label).next().unwrap().click();
    window.settle();
}

/// Waits for a finding, and applies its fix.
fn fix(window: &mut Window, code: &str, label: &str) {
    window.wait_for(label);
    assert!(window.shows(&format!("Mark: {code}")));
    window.as_one_edit(|window| click_first(window, label));
    window.wait_until("the finding has gone", |window| !window.shows(&format!("· {code}")));
}

#[test]
fn findings_are_marked_explained_and_fixed_in_one_click() {
    let mut window = Window::blank();
    window.add_box("identity", 0.0, -120.0);
    window.wait_for("Mark: no-input");
    window.click("Mark: no-input");
    fix(&mut window, "no-input", "Add an input");
    window.add_box("simp", -140.0, 60.0);
    window.add_wire("identity", "inductible", "simp");
    fix(&mut window, "undefined", "Change inductible to inductable");
    fix(&mut window, "gap", "Add an output");
    assert!(window.has_wire("main", "identity -not(inductable)-> out:0"));

    window.add_wire("simp", "hyp_subst", "out");
    window.add_wire("simp", "", "simp");
    fix(&mut window, "overlap", "Change any to not(hyp_subst)");
    window.add_wire("identity", "not(any)", "identity");
    fix(&mut window, "dead-wire", "Remove the wire");
    window.wait_for("No problems");
}

#[test]
fn a_finding_is_marked_as_intended_and_back() {
    let mut window = Window::rippling();
    window.wait_for("No problems");
    window.tap(Key::P);
    window.click("Warn again");
    window.wait_for("1 warning");
    assert!(window.shows("Mark: gap"), "the folded box shows what is inside it");
    window.click("Box identity in fertilise");
    assert!(window.shows("Mark: gap"));
    window.click("It is intended");
    window.wait_for("No problems");
    assert!(!window.shows("Mark: gap"));
}

#[test]
fn pointing_at_the_output_of_intro_says_what_is_guaranteed() {
    let mut window = Window::open(&[crate::support::repository("assets/strategies/intro.pws")]);
    let output = window.harness.get_by_label_contains("to output 1").rect().center();
    window.point_at(output);
    window.wait_for("no goal here starts with “forall”, “exists”, “and” or “implies”");
}

#[test]
fn proposals_show_their_evidence_and_are_accepted_one_by_one_or_all_at_once() {
    let mut window = Window::rippling();
    let typed = |window: &Window| {
        window
            .drawn()
            .graphs()
            .flat_map(|(_, graph)| &graph.wires)
            .filter(|wire| !wire.goal_type.is_any())
            .count()
    };
    window.command("learn wire");
    window.click("Erase all wire types");
    window.click("Learn from 34 theorems");
    window.wait_for("34 were proved before and 34 after");
    assert!(window.shows("Keeps out") && typed(&window) == 0);
    window.as_one_edit(|window| {
        window.harness.query_all_by_label("Accept").next().unwrap().click();
        window.settle();
    });
    assert_eq!(typed(&window), 1);
    window.as_one_edit(|window| click_first(window, "Accept all"));
    assert!(typed(&window) > 2 && window.shows("No proposal is left"));
}

#[test]
fn a_proof_by_hand_becomes_a_looping_strategy_that_proves_the_theorem() {
    let folder = tempfile::tempdir().unwrap();
    let problem = folder.path().join("n.pwt");
    std::fs::write(&problem, "data N = Z | S N\ntheorem t: (Z = Z && S Z = S Z) && Z = Z\n")
        .unwrap();
    let mut window = Window::open(&[problem]);
    window.chord(Key::N);
    window.command("prove by hand");
    window.wait_for("Choose a tactic");
    let apply = |window: &mut Window, tactic: &str| {
        window.click("Type a tactic");
        window.answer(tactic);
        window.wait_until("the prover has answered", |window| !window.shows("is working"));
    };
    apply(&mut window, "refl");
    assert!(window.shows("refl has no answer"));
    for tactic in ["and_intro", "and_intro", "simp"] {
        apply(&mut window, tactic);
    }
    window.click("Other answer");
    window.wait_for("no further alternative");
    window.click("Take back");
    window.wait_for("Choose a tactic");
    for tactic in ["refl"; 3] {
        apply(&mut window, tactic);
    }
    window.click("Make a strategy");
    assert_eq!(
        window.wiring("main"),
        [
            "in:0 -any-> and_intro",
            "and_intro -top_symbol(and)-> and_intro",
            "and_intro -top_symbol(eq)-> refl"
        ]
    );
    window.tap(Key::F5);
    window.wait_for("Proved");
}
