//! Changing the course of a run: by hand, with breakpoints, and by editing.

use crate::{driver::Window, runs::*};
use egui::{Key, Modifiers};

#[test]
fn any_goal_can_be_the_one_to_step() {
    let ways: [fn(&mut Window); 3] =
        [|it| it.click("goal c"), |it| it.click("Step"), |it| it.click("Step this goal")];
    for step_it in ways {
        let (mut window, _files) = Window::rippling_on(ADD_ZERO);
        window.step_to(2);
        window.click("goal c");
        step_it(&mut window);
        window.rest_at(3);
        assert_eq!(window.goals(), ["b: base", "d: can_ripple"]);
        window.finish_with("Proved");
    }
}

#[test]
fn an_alternative_is_chosen_from_a_list_or_by_going_to_the_next() {
    let (mut window, _files) = Window::rippling_on("theorem both: m + n = n + m\n");
    window.step_to(2);
    let base_case = |window: &mut Window| {
        window.rest_at(2);
        window.click("goal b");
        window.point_at(window.spot(-300.0, -300.0));
        ["Z + n = n + Z", "m + Z = Z + m"].iter().position(|it| window.has_label(it)).unwrap()
    };
    let first = base_case(&mut window);
    window.click("Next alternative");
    assert_eq!(base_case(&mut window), 1 - first);
    window.tap(Key::F6);
    window.wait_for("That was the last alternative");
    assert_eq!(base_case(&mut window), first);
    window.click("Choose…");
    window.wait_for("Alternative 2: 2 subgoals");
    window.click("Alternative 2: 2 subgoals");
    window.rest_at(2);
    window.click("Choose…");
    assert_eq!(base_case(&mut window), 1 - first);
}

#[test]
fn overlapping_wires_and_the_graphs_of_an_or_are_alternatives_too() {
    let main = r#""boxes": {"g": {"graph": "g"}}, "wires": [{"from": "in:0", "to": "out:0", "type": "inductable"},
        {"from": "in:1", "to": "out:1", "type": "hyp_embeds"}, {"from": "in:2", "to": "g:0", "type": "top_symbol(eq)"}, {"from": "g:0", "to": "out:2"}]"#;
    let others = r#", "g": {"graphs": [{"wires": [{"from": "in:0", "to": "out:0"}]},
        {"wires": [{"from": "in:0", "to": "out:0", "type": "not(hyp_embeds)"}]}]}"#;
    let (mut window, _files) = Window::debugging(&drawn(main, others), ADD_ZERO);
    window.step_to(2);
    window.click("Choose…");
    window.wait_for("Wire top_symbol(eq) → g");
    assert!(!window.shows("Wire hyp_embeds"));
    window.click("Wire top_symbol(eq) → g");
    window.rest_at(2);
    assert_eq!(window.goals(), ["a: top_symbol(eq)"]);
    window.click("Step");
    window.rest_at(3);
    window.click("Graph 2");
    window.rest_at(3);
    assert_eq!(window.goals(), ["a: not(hyp_embeds)"]);
}

#[test]
fn a_typed_goal_or_the_theorem_starts_on_any_wire() {
    let (mut window, _files) = Window::rippling_on(ADD_ZERO);
    window.pick_from_menu(window.wire_at("step"), "Start a goal here…");
    window.answer("n + Z = n |- S n + Z = S n");
    window.rest_at(1);
    assert_eq!(window.goals(), ["a: step"]);
    window.finish_with("Proved: a goal on wire step");
    let handle = window.place_of("● Drag the theorem onto a wire to start there").center();
    window.pull(handle, window.wire_at("base"));
    window.rest_at(1);
    assert_eq!(window.goals(), ["a: base"]);
}

#[test]
fn breakpoints_stop_before_a_box_and_on_a_wire_at_any_depth() {
    let (mut window, _files) = Window::rippling_on(ADD_ZERO);
    window.select(&["ripple"]);
    window.tap(Key::F9);
    window.select(&["fertilise"]);
    window.tap(Key::Enter);
    window.pick_from_menu(window.wire_at("can_resolve"), "Add breakpoint");
    window.tap(Key::Backspace);
    for (words, goal) in [
        ("Goal c is about to enter ripple", "c: step"),
        ("Goal d is about to enter ripple", "d: can_ripple"),
        ("Goal e has come to wire can_resolve", "e: can_resolve"),
    ] {
        window.finish_with(words);
        assert_eq!(window.goals(), [goal]);
    }
    assert!(window.shows("box strong_fert"), "the view goes to the breakpoint");
    window.click("Remove the breakpoint on ripple");
    window.click("Restart");
    window.finish_with("Goal e has come");
    window.command("Remove all breakpoints");
    window.click("Restart");
    window.finish_with("Proved");
}

#[test]
fn a_condition_picks_goals_by_type_and_an_output_can_have_a_breakpoint() {
    let (mut window, _files) = Window::rippling_on(REV_REV);
    window.pick_from_menu(window.box_at("simp").center(), "Break on a goal type…");
    window.answer("inductable");
    window.pick_from_menu(
        window.place_of("wire any from simp to output 1").center(),
        "Add breakpoint",
    );
    window.finish_with("At a breakpoint");
    assert!(
        window.shows("Goal e is about to enter simp. It has the type inductable."),
        "the base case passes"
    );
    window.finish_with("Goal f has come to wire any → out");
}

#[test]
fn a_breakpoint_stored_in_the_strategy_stops_the_run_until_it_is_removed() {
    let strategy = rippling_with(|graph| graph.boxes["simp"].has_breakpoint = true);
    let (mut window, _files) = Window::debugging(&strategy, ADD_ZERO);
    window.finish_with("Goal b is about to enter simp");
    window.click("Remove the breakpoint on simp");
    assert!(!window.graph_named("rippling").boxes["simp"].has_breakpoint);
}

#[test]
fn an_edit_keeps_the_moves_that_still_hold_and_rewinds_past_the_rest() {
    let (mut window, _files) = Window::rippling_on(ADD_ZERO);
    window.step_to(4);
    window.pick_from_menu(window.wire_at("rippled"), "Add breakpoint");
    window.click_on(window.wire_at("stuck"));
    window.tap(Key::Delete);
    window.rest_at(4);
    assert!(window.goals() == ["d: can_ripple"] && !window.shows("Rewound"));
    assert!(window.shows("Remove the breakpoint on wire rippled"), "it stays on its wire");
    window.click_on(window.wire_at("can_ripple"));
    window.tap(Key::Delete);
    window.wait_for("Rewound to move 3");
    assert_eq!(window.goals(), ["c: step"]);
    window.finish_with("Failed at ripple");
}

#[test]
fn a_run_waits_while_the_strategy_has_errors() {
    let (mut window, _files) = Window::rippling_on(ADD_ZERO);
    window.step_to(2);
    window.click_on(window.wire_at("inductable"));
    window.tap(Key::Delete);
    assert!(window.shows("The strategy has errors"));
    window.chord(Key::Z);
    window.rest_at(2);
    assert!(window.goals() == ["b: base", "c: step"] && !window.shows("Rewound"));
    window.finish_with("Proved");
}

#[test]
fn goals_stay_on_their_wires_through_a_fold_and_an_unfold() {
    let (mut window, _files) = Window::rippling_on(ADD_ZERO);
    window.step_to(4);
    window.select(&["ripple"]);
    window.tap(Key::F9);
    window.select(&["induct", "ripple"]);
    window.tap(Key::F);
    window.answer("both");
    window.rest_at(4);
    assert!(window.goals() == ["d: can_ripple"] && !window.shows("box ripple"));
    assert!(window.shows("Remove the breakpoint on ripple"));
    window.click("Step");
    window.wait_for("ripple turns d into e");
    window.select(&["both"]);
    window.tap(Key::U);
    window.wait_until("it has caught up", |it| {
        it.shows("box ripple") && !it.shows("The prover is working")
    });
    assert!(window.goals() == ["e: rippled"] && !window.shows("Rewound"));
    window.press(Modifiers::NONE, Key::F5);
    window.wait_for("Proved");
}
