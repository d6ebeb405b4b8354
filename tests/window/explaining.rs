//! Finding out why a run went as it did.

use crate::{driver::Window, runs::*, support::repository};
use egui::{Key, Modifiers};

#[test]
fn a_removed_wire_is_explained_and_one_click_adds_one() {
    let (mut window, _files) = Window::debugging(&without_wire("base"), ADD_ZERO);
    window.finish_with("Failed at induct");
    for text in [
        "✕ b: fits no wire",
        "Z + Z = Z",
        "needs hyp_embeds, which is false",
        "Some hypothesis is embedded",
    ] {
        assert!(window.shows(text), "{text}");
    }
    window.click("Add a wire for this subgoal");
    window.wait_for("Rewound to move 1");
    assert!(window.has_wire("rippling", "induct -not(stuck); not(step)-> out:1"));
    window.finish_with("Goals left open");
    assert_eq!(window.goals(), ["b: not(stuck); not(step)"]);
}

#[test]
fn a_wrong_type_names_its_false_part_and_a_lone_wire_can_be_widened() {
    let strategy =
        rippling_with(|graph| graph.wires[0].goal_type = "inductable; top_symbol(and)".into());
    let (mut window, _files) = Window::debugging(&strategy, ADD_ZERO);
    window.finish_with("Goal a fits no input");
    assert!(window.shows("needs top_symbol(and), which is false"));
    window.click("Widen the wire for this goal");
    window.wait_for("Rewound to the start");
    window.finish_with("Proved");
}

#[test]
fn a_missing_lemma_shows_where_the_wave_fronts_stopped() {
    let (mut window, _files) = Window::rippling_on(REV_REV);
    window.finish_with("Wave-fronts came no further than in goal d");
    assert!(window.has_label("rev (rev xs ++ Cons x Nil) = Cons x xs"));
}

#[test]
fn no_answer_a_loop_and_a_counterexample_are_told_apart() {
    for (boxes, wires, theorem, says) in [
        (r#""tactic": "refl""#, "", ADD_ZERO, "The tactic has no answer for goal a"),
        (r#""identity": true"#, r#", {"from": "x", "to": "x"}"#, ADD_ZERO, "Failed in a loop at x"),
        (
            r#""tactic": "test""#,
            "",
            "theorem wrong: S n = n\n",
            "No strategy can prove it: false for n = Z",
        ),
    ] {
        let graph = format!(
            r#""boxes": {{"x": {{{boxes}}}}}, "wires": [{{"from": "in:0", "to": "x"}}{wires}]"#
        );
        let (mut window, _files) = Window::debugging(&drawn(&graph, ""), theorem);
        window.finish_with(says);
    }
}

#[test]
fn a_failure_inside_a_graph_tactic_is_brought_into_view_and_dead_ends_can_be_toured() {
    let mut strategy = rippling_with(|_| ());
    let inner = proofwire_core::GraphRef { tactic: "fertilise".into(), alternative: 0 };
    strategy.graph_mut(&inner).unwrap().wires[1].goal_type = "hyp_embeds; not(hyp_embeds)".into();
    let (mut window, _files) = Window::debugging(&strategy, ADD_ZERO);
    window.finish_with("Failed at identity");
    assert!(window.shows("box strong_fert"));
    window.press(Modifiers::SHIFT, Key::F7);
    assert!(window.shows("Dead end at fertilise") && window.shows("box induct"));
}

#[test]
fn the_trees_follow_the_run_and_steer_it() {
    let (mut window, _files) = Window::rippling_on(ADD_ZERO);
    window.finish_with("Proved");
    window.click("Proof tree");
    window.click("node ✓ c ripple");
    assert!(window.goals() == ["b: base", "c: step"] && window.has_label("Goal c"));
    assert!(window.has_label("node ○ b simp"));
    window.click("Step");
    window.rest_at(3);
    window.wait_for("node c ripple");
    window.click("Search tree");
    window.click("node a induct");
    assert!(window.has_label("Move 2"));
    assert!(!window.has_label("node c ripple") && !window.has_label("node ✓ e strong_fert"));
    window.click("Open ripple ×2");
    window.click("Open fertilise · strong_fert");
    assert!(window.has_label("node c ripple") && window.has_label("node ✓ e strong_fert"));
    let chain = window.place_of("node ripple ×2").left_center() + egui::vec2(20.0, 0.0);
    window.click_with(chain, egui::PointerButton::Secondary, Modifiers::NONE);
    assert!(!window.has_label("node c ripple"));
}

#[test]
fn the_table_sorts_says_what_changed_and_debugs_a_theorem() {
    let (mut window, _files) = Window::rippling_on(&[ADD_ZERO, REV_REV].concat());
    window.click("Theorems");
    window.click("Run the file");
    window.wait_until("it has ended", |it| it.has_label("1 of 2 proved"));
    let is_in_order =
        |it: &Window| it.place_of("add_zero, proved").top() < it.place_of("rev_rev, open").top();
    assert!(is_in_order(&window));
    window.click("Sort by Status");
    assert!(!is_in_order(&window));
    window.click("rev_rev, open");
    window.wait_for("Goals left open: rev_rev");
    window.click_on(window.wire_at("base"));
    window.tap(Key::Delete);
    assert!(window.shows("before the last edit"));
    window.click("Run again");
    window.wait_for("0 of 2 proved, 1 lost");
    assert!(window.has_label("add_zero, failed ▼ was proved"));
    assert!(window.has_label("Lost: add_zero"));

    window.click("After each edit");
    window.chord(Key::Z);
    window.wait_for("1 of 2 proved, 1 more proved");
    window.click("Run again");
    window.wait_until("it still tells of that edit", |it| {
        it.has_label("1 of 2 proved, 1 more proved")
    });
    window.click("Now proved: add_zero");
    window.wait_for("Proved: add_zero");
}

#[test]
fn a_folder_is_run_file_by_file_and_a_bad_file_has_a_row() {
    let (mut window, files) = Window::rippling_on(ADD_ZERO);
    std::fs::write(files.path().join("u.pwt"), [DEFINITIONS, REV_REV].concat()).unwrap();
    std::fs::write(files.path().join("bad.pwt"), "theorem").unwrap();
    window.click("Theorems");
    window.click("Run a folder…");
    window.click("Run this folder");
    window.wait_until("it has ended", |it| it.has_label("1 of 3 proved"));
    assert!(window.has_label("bad, error"));
    window.click("rev_rev, open");
    window.wait_for("Goals left open: rev_rev");
    assert!(window.shows("u.pwt"));
}

#[test]
fn the_heat_map_counts_traffic_and_failures_and_finds_unused_wires() {
    let (mut window, _files) = Window::debugging(&without_wire("can_ripple"), ADD_ZERO);
    window.click("Heat map");
    assert!(window.shows("run a theorem or a file to fill it"));
    window.finish_with("Failed at ripple");
    let count = |window: &Window, label: &str| {
        use egui_kittest::kittest::Queryable;
        window.harness.query_all_by_label(label).count()
    };
    // Goals took inductable, base and step. Unused are stuck, rippled, and the wires into and out of simp.
    assert_eq!((count(&window, "1"), count(&window, "never used")), (3, 4));
    assert!(window.shows(", 1 failed"));
    window.press(Modifiers::SHIFT, Key::F6);
    window.wait_for("Heat map of 1 theorem");
    assert_eq!((count(&window, "1"), count(&window, "never used")), (3, 4));
}

#[test]
fn a_recording_of_several_theorems_lists_them() {
    let mut window = Window::open(&[repository("tests/fixtures/recording-1.pwr")]);
    assert!(window.shows("no theorems") && !window.shows("prover protocol"));
    window.click("len_rev_rev, failed");
    window.wait_for("Failed at ripple");
    assert!(window.shows("needs measure_reducible, which is false"));
}
