//! Graph tactics.

use crate::driver::Window;
use egui::{Key, accesskit::Role, vec2};
use egui_kittest::kittest::Queryable;
use proofwire_core::{Choice, SearchOrderKind, validate};

fn inside_fertilise() -> Window {
    let mut window = Window::rippling();
    window.double_click_on(window.box_at("fertilise").center());
    window
}

fn choose(window: &mut Window, control: &str, choice: &str) {
    window.harness.get_by_role_and_label(Role::ComboBox, control).click();
    window.settle();
    window.harness.get_by_role_and_label(Role::Button, choice).click();
    window.settle();
}

#[test]
fn one_key_folds_and_one_unfolds_and_undo_leaves_no_definition() {
    let mut window = Window::rippling();
    let mut before = window.wiring("rippling");
    window.select(&["induct", "ripple"]);
    window.as_one_edit(|window| window.tap(Key::F));
    assert_eq!(window.drawn().tactics["folded"].arity(), (1, 3));
    window.select(&["folded"]);
    window.as_one_edit(|window| window.tap(Key::U));
    let mut after = window.wiring("rippling");
    before.sort();
    after.sort();
    assert_eq!((after, window.drawn().tactics.len()), (before, 2));
}

#[test]
fn a_graph_tactic_is_entered_and_left_by_breadcrumbs_outline_and_keys() {
    let mut window = inside_fertilise();
    assert!(window.shows("box weak_fert") && !window.shows("box induct"));
    window.click("Up to rippling");
    assert!(window.shows("box induct"));
    window.click("Graphs");
    window.click("Graph fertilise");
    assert!(window.shows("box weak_fert"));
    window.tap(Key::Backspace);
    assert!(window.shows("box induct"));
    window.tap(Key::Enter);
    assert!(window.shows("box weak_fert"));
}

#[test]
fn expanded_boxes_are_edited_in_place_at_several_levels() {
    let mut window = Window::rippling();
    window.select(&["fertilise"]);
    window.tap(Key::E);
    window.settle();
    window.select(&["weak_fert"]);
    window.tap(Key::F);
    window.answer("weakly");
    window.tap(Key::E);
    window.settle();
    assert!(
        window.shows("box induct")
            && window.box_at("weakly").contains_rect(window.box_at("weak_fert"))
    );
    window
        .as_one_edit(|window| window.pull_by(window.box_at("weak_fert").center(), vec2(30.0, 0.0)));
    window.add_wire("weak_fert", "hyp_subst", "weak_fert");
    assert!(window.has_wire("weakly", "weak_fert -hyp_subst-> weak_fert"));
    assert_eq!(validate(&window.drawn()), []);
}

#[test]
fn undo_across_levels_takes_back_one_action_and_shows_it() {
    let mut window = inside_fertilise();
    window.add_box("refl", -300.0, -200.0);
    let after_first = window.drawn();
    window.tap(Key::Backspace);
    window.add_box("refl", 300.0, -250.0);
    window.chord(Key::Z);
    assert_eq!(window.drawn(), after_first);
    window.chord(Key::Z);
    assert!(window.shows("box weak_fert") && !window.shows("box refl"));
}

#[test]
fn a_new_graph_tactic_opens_in_place() {
    let mut window = Window::blank();
    window.point_at(window.spot(0.0, 0.0));
    window.tap(Key::G);
    window.answer("finish");
    window.pull(window.place_of("Add intros").center(), window.wire_at("any"));
    assert_eq!(window.wiring("finish"), ["in:0 -any-> intros", "intros -any-> out:0"]);
}

#[test]
fn alternatives_are_added_reordered_switched_and_removed() {
    let mut window = inside_fertilise();
    let sizes = |window: &Window| {
        window.drawn().tactics["fertilise"]
            .graphs
            .iter()
            .map(|graph| graph.boxes.len())
            .collect::<Vec<_>>()
    };
    window.click("Add an alternative");
    assert!(window.shows("box weak_fert") && window.shows("Alternatives: or · 2 of 2"));
    window.click("Try this alternative earlier (Shift+PageUp)");
    assert_eq!(sizes(&window), [1, 3]);
    window.as_one_edit(|window| window.click("or"));
    assert_eq!(window.drawn().tactics["fertilise"].choice, Choice::OrElse);
    window.as_one_edit(|window| choose(window, "Search order", "breadth"));
    assert_eq!(window.graph_named("fertilise").search, Some(SearchOrderKind::Breadth));
    window.click("Show alternative 2");
    assert!(window.shows("Alternatives: orelse · 2 of 2"));
    window.as_one_edit(|window| window.click("Remove this alternative"));
    assert_eq!(sizes(&window), [1]);
}

#[test]
fn alternatives_stand_side_by_side_and_are_named_edited_and_dragged_into_order() {
    let mut window = inside_fertilise();
    window.click("Add an alternative");
    let names = |window: &Window| {
        Vec::from_iter(window.drawn().tactics["fertilise"].graphs.iter().map(|it| it.name.clone()))
    };
    window.double_click_on(window.place_of("Show alternative 2").center());
    window.answer("pass");
    assert_eq!(names(&window), [None, Some("pass".into())]);
    let (first, second) =
        (window.place_of("Show alternative 1"), window.place_of("Show alternative 2: pass"));
    assert!(first.max.x < second.min.x && first.min.y == second.min.y);

    // A box of the other alternative is edited where it stands, and ends up under the pointer.
    let before = window.box_at("weak_fert").center();
    window.pull_by(before, vec2(0.0, 40.0));
    assert!(window.box_at("weak_fert").center().distance(before + vec2(0.0, 40.0)) < 8.0);
    assert!(window.shows("Alternatives: or · 1 of 2"));

    window.as_one_edit(|window| window.pull(second.center(), first.center()));
    assert_eq!(names(&window), [Some("pass".into()), None]);
    window.click("Show alternative 1: pass");
    window.press(egui::Modifiers::SHIFT, Key::PageDown);
    assert_eq!(names(&window), [None, Some("pass".into())]);
}

#[test]
fn unfolding_an_orelse_says_why_not_and_lets_one_graph_be_picked() {
    let mut window = inside_fertilise();
    window.click("Add an alternative");
    window.click("or");
    window.tap(Key::Backspace);
    window.tap(Key::U);
    assert!(window.shows("would change its behaviour"));
    window.as_one_edit(|window| window.click("Alternative 1"));
    assert!(window.has_wire("rippling", "weak_fert -any-> simp"));
}

#[test]
fn a_change_of_boundary_reaches_every_alternative_and_use_in_one_edit() {
    let mut window = inside_fertilise();
    window.click("Add an alternative");
    window.click("Show alternative 1");
    // It lies left of the old output, so it becomes the first, and the outer wire moves to the second.
    window.as_one_edit(|window| {
        window.pull_by(window.below("strong_fert"), vec2(-30.0, 70.0));
        window.answer("");
    });
    assert!(
        window.drawn().tactics["fertilise"].graphs.iter().all(|graph| graph.outputs().len() == 2)
    );
    assert!(
        window.has_wire("fertilise", "weak_fert -any-> out:1")
            && window.has_wire("rippling", "fertilise:1 -any-> simp")
    );
}

#[test]
fn deleting_what_feeds_an_output_leaves_the_outer_wire_loose_until_it_is_drawn_again() {
    let mut window = inside_fertilise();
    let outer = window.graph_named("rippling");
    window.select(&["weak_fert"]);
    window.as_one_edit(|window| window.tap(Key::Delete));
    assert_eq!(window.graph_named("rippling"), outer);
    window.tap(Key::P);
    window.wait_for("The wire is loose");
    window.add_wire("strong_fert", "", "out");
    assert_eq!(window.graph_named("rippling"), outer);
    assert_eq!(validate(&window.drawn()), []);
}

#[test]
fn a_shared_graph_tactic_says_so_and_offers_a_private_copy() {
    let mut window = Window::rippling();
    window.add_box("fertilise", 300.0, -250.0);
    assert!(window.shows("shared by 2 boxes"));
    window.as_one_edit(|window| window.click("Make a private copy"));
    assert_eq!(["fertilise", "fertilise_2"].map(|name| window.drawn().uses(&name.into())), [1, 1]);
}

#[test]
fn combinators_apply_or_say_which_types_do_not_fit() {
    let mut window = Window::rippling();
    window.command("combine");
    assert!(window.shows("THEN is undefined") && window.shows("“rippled”"));
    choose(&mut window, "Second", "rippling");
    for (operator, boxes) in [("TENSOR", 2), ("OR'", 4), ("OR", 1), ("ORELSE", 1)] {
        window.click(operator);
        window.click("Combine");
        assert_eq!(
            (window.drawn().main.as_str(), window.graph_named("combined").boxes.len()),
            ("combined", boxes)
        );
        assert_eq!(validate(&window.drawn()), []);
        window.chord(Key::Z);
        window.command("combine");
        choose(&mut window, "Second", "rippling");
    }
    window.click("REPEAT");
    assert!(window.shows("REPEAT[any] is undefined"));
}

#[test]
fn a_graph_tactic_is_repeated_and_sequenced() {
    let mut window = Window::blank();
    window.add_box("simp", 0.0, 0.0);
    window.add_wire("in", "", "simp");
    window.add_wire("simp", "", "out");
    window.command("combine");
    window.as_one_edit(|window| window.click("Combine"));
    assert!(window.has_wire("combined", "main:0 -any-> main_2:0"));
    window.command("combine");
    window.click("REPEAT");
    window.click("Combine");
    assert!(window.has_wire("combined_2", "combined:0 -any-> again"));
}

#[test]
fn the_library_drags_in_bundled_strategies_and_the_users_own() {
    let mut window = Window::blank();
    let folder = tempfile::tempdir().unwrap();
    std::fs::copy(
        crate::support::repository("assets/strategies/intro.pws"),
        folder.path().join("mine.pws"),
    )
    .unwrap();
    window.click("Library");
    window.click("Path of a folder of .pws files");
    window.answer(folder.path().to_str().unwrap());
    window.as_one_edit(|window| {
        window.pull(window.place_of("Library mine").center(), window.spot(-100.0, 0.0))
    });
    window.pull(window.place_of("Library rippling").center(), window.spot(100.0, 0.0));
    assert_eq!(
        window.drawn().tactics.keys().map(|name| name.as_str()).collect::<Vec<_>>(),
        ["main", "intro", "rippling", "fertilise"]
    );
}
