//! Watching a run, and moving through it.

use crate::{driver::Window, runs::*};
use egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;

fn endless() -> proofwire_core::Strategy {
    let graph = r#""boxes": {"induct": {"tactic": "induct"}, "simp": {"tactic": "simp"}}, "wires": [
        {"from": "in:0", "to": "induct"}, {"from": "induct", "to": "induct", "type": "inductable"},
        {"from": "induct", "to": "simp", "type": "not(inductable)"}]"#;
    drawn(graph, "")
}

/// Induction on it never ends, and its goals multiply faster than they grow.
const COMMUTES: &str = "theorem commutes: a + (b + (c + d)) = d + (c + (b + a))\n";

#[test]
fn run_proves_the_first_theorem_and_then_the_window_rests() {
    let mut window = Window::open(&[]);
    window.click("▶ Run");
    window.wait_for("Proved: rev_rev");
    // `run` fails if the window keeps asking for frames.
    window.harness.run();
    for page in ["Search tree", "Proof tree", "Theorems", "Heat map"] {
        window.click(page);
        window.harness.run();
    }
}

#[test]
fn the_button_and_the_space_bar_pause_and_go_on() {
    let (mut window, _files) = Window::rippling_on(ADD_ZERO);
    window.tap(Key::Space);
    window.wait_for("Move 1");
    window.click("❚❚ Pause");
    window.harness.run_steps(20);
    let paused = window.goals();
    window.harness.run_steps(30);
    assert!(!paused.is_empty() && window.goals() == paused);
    window.tap(Key::Space);
    window.wait_for("Proved: add_zero");
}

#[test]
fn steps_go_forwards_and_back_and_restart_begins_again() {
    let (mut window, _files) = Window::rippling_on(ADD_ZERO);
    window.step_to(2);
    assert_eq!(window.goals(), ["b: base", "c: step"]);
    window.click("Step");
    window.rest_at(3);
    assert!(window.shows("✓ b closed") && window.goals() == ["c: step"]);
    window.click("Back");
    window.rest_at(2);
    assert_eq!(window.goals(), ["b: base", "c: step"]);
    window.click("Restart");
    window.rest_at(1);
    assert_eq!(window.goals(), ["a: inductable"]);
    window.press(Modifiers::SHIFT, Key::F4);
    assert!(window.goals().is_empty() && window.shows("Press Run to watch"));
}

#[test]
fn a_goal_glides_unless_motion_is_reduced() {
    for reduces in [false, true] {
        let (mut window, _files) = Window::rippling_on(ADD_ZERO);
        if reduces {
            window.click("Run settings");
            window.click("Reduce motion");
            window.tap(Key::Escape);
        }
        window.step_to(1);
        window.harness.key_press(Key::F8);
        window.harness.run_steps(3);
        // A goal can be clicked once it has come to rest.
        assert!(window.has_label("Move 2") && window.has_label("goal c") == reduces);
        window.rest_at(2);
        assert!(window.has_label("goal c"));
    }
}

#[test]
fn at_instant_speed_the_end_comes_in_one_frame() {
    let (mut window, _files) = Window::rippling_on(ADD_ZERO);
    window.finish_with("Proved");
    window.click_on(window.place_of("Timeline").left_center() + vec2(4.0, 0.0));
    window.click("Speed");
    window.click("Instant");
    assert!(!window.shows("Proved"));
    window.harness.key_press(Key::F5);
    window.harness.run_steps(2);
    assert!(window.shows("Proved"));
}

#[test]
fn over_into_and_out_treat_a_graph_tactic_as_a_call() {
    let (mut window, _files) = Window::rippling_on(ADD_ZERO);
    window.click("Into");
    window.rest_at(6);
    assert!(window.shows("box strong_fert") && !window.shows("box induct"));
    window.click("Out");
    window.rest_at(9);
    assert!(window.shows("box induct"));
    window.click("Restart");
    window.rest_at(1);
    for expected in [2, 3, 4, 5, 9] {
        window.click("Over");
        window.rest_at(expected);
    }
}

#[test]
fn a_goal_in_a_graph_tactic_shows_at_its_box_or_inside_it_and_can_be_followed() {
    let (mut window, _files) = Window::rippling_on(ADD_ZERO);
    window.step_to(6);
    assert!(window.box_at("fertilise").expand(12.0).intersects(window.place_of("goal e")));
    window.select(&["fertilise"]);
    window.tap(Key::E);
    window.harness.run_steps(10);
    assert!(window.box_at("fertilise").contains_rect(window.place_of("goal e")));
    window.tap(Key::E);
    window.click("Follow");
    window.click("Step");
    window.rest_at(7);
    assert!(window.shows("box weak_fert") && !window.shows("box induct"));
    window.tap(Key::F5);
    window.wait_for("Proved");
    assert!(window.shows("box induct"));
}

#[test]
fn goals_on_one_wire_do_not_overlap() {
    let graph = r#""boxes": {"intro": {"tactic": "intro"}}, "wires": [{"from": "in:0", "to": "intro"},
        {"from": "intro", "to": "intro", "type": "top_symbol(and)"}, {"from": "intro", "to": "out:0", "type": "top_symbol(eq)"}]"#;
    let theorem = format!("theorem many: {}\n", ["n + Z = n"; 9].join(" && "));
    let (mut window, _files) = Window::debugging(&drawn(graph, ""), &theorem);
    window.finish_with("Goals left open");
    let names =
        window.goals().into_iter().map(|it| format!("goal {}", it.split(':').next().unwrap()));
    let places: Vec<_> = names.map(|name| window.place_of(&name)).collect();
    assert_eq!(places.len(), 9);
    for (index, place) in places.iter().enumerate() {
        assert!(
            places[..index]
                .iter()
                .all(|other| other.center().distance(place.center()) >= place.width())
        );
    }
}

#[test]
fn the_goal_panel_shows_the_sequent_what_changed_and_the_way_back() {
    let (mut window, _files) = Window::rippling_on(ADD_ZERO);
    window.step_to(2);
    window.click("goal b");
    assert!(
        window.has_label("Goal b")
            && window.has_label("Z + Z = Z")
            && !window.has_label("wave-front")
    );
    window.click("goal c");
    assert!(
        ["S n + Z = S n", "wave-front", "hole", "Changed from a"]
            .iter()
            .all(|it| window.has_label(it))
    );
    window.click("a on wire inductable → induct");
    assert_eq!(window.goals(), ["a: inductable"]);
}

#[test]
fn the_timeline_scrubs_the_whole_run_and_a_backtrack_is_marked() {
    let (mut window, _files) = Window::rippling_on(REV_REV);
    window.finish_with("Goals left open");
    let bar = window.place_of("Timeline");
    window.pull(bar.right_center() - vec2(5.0, 0.0), bar.left_center());
    assert!(window.goals().is_empty() && !window.shows("Goals left open"));
    window.harness.get_by_label("Timeline").focus();
    window.settle();
    for _ in 0..10 {
        assert!(!window.shows("backtrack"));
        window.tap(Key::ArrowRight);
    }
    assert!(window.has_label("Move 10") && window.shows("↶ backtrack"));
    window.click_on(bar.right_center() - vec2(5.0, 0.0));
    assert!(window.shows("Goals left open"));
}

#[test]
fn stop_ends_an_endless_run_at_once_and_keeps_it() {
    let (mut window, _files) = Window::debugging(&endless(), COMMUTES);
    window.step_to(3);
    let goals = window.goals();
    window.harness.get_by_label("Stop").click();
    window.harness.run_steps(2);
    assert!(window.shows("Stopped: commutes") && window.goals() == goals);
    window.click("Back");
    window.rest_at(2);
}

#[test]
fn a_run_that_is_out_of_time_says_so_and_offers_more() {
    let (mut window, _files) = Window::debugging(&endless(), COMMUTES);
    window.click("Run settings");
    window
        .harness
        .get_by_role_and_label(egui::accesskit::Role::SpinButton, "Time for a theorem")
        .focus();
    window.settle();
    window.chord(Key::A);
    window.answer("1");
    window.tap(Key::Escape);
    window.finish_with("Out of time: commutes");
    assert!(!window.goals().is_empty());
    window.click("Run again with 4 s");
    assert!(!window.shows("Out of time"));
}

#[test]
fn a_recording_is_saved_from_the_editor_and_replays_without_its_problem() {
    let (mut window, files) = Window::rippling_on(ADD_ZERO);
    let path = files.path().join("run.pwr");
    window.finish_with("Proved");
    window.command("Save recording");
    window.choose(&path);
    std::fs::remove_file(files.path().join("t.pwt")).unwrap();
    let mut window = Window::open(&[path]);
    assert!(window.shows("A recording of add_zero"));
    window.step_to(2);
    assert_eq!(window.goals(), ["b: base", "c: step"]);
    window.finish_with("Proved: add_zero");
}
