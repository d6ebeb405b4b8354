//! Boxes and wires.

use crate::driver::Window;
use egui::{Key, PointerButton, vec2};
use egui_kittest::kittest::Queryable;
use proofwire_core::NodeKind;

/// `rippling` from an empty canvas, with `fertilise` folded.
fn draw_rippling() -> Window {
    let mut window = Window::blank();
    let boxes = [
        ("induct", -120.0, -230.0),
        ("ripple", 60.0, -120.0),
        ("identity", 60.0, 0.0),
        ("strong_fert", -40.0, 110.0),
        ("weak_fert", 190.0, 110.0),
        ("simp", -200.0, 230.0),
    ];
    for (tactic, x, y) in boxes {
        window.add_box(tactic, x, y);
    }
    for (from, goal_type, to) in [
        ("in", "inductable", "induct"),
        ("induct", "step", "ripple"),
        ("induct", "base", "simp"),
        ("ripple", "can_ripple", "ripple"),
        ("ripple", "rippled", "identity"),
        ("identity", "can_resolve", "strong_fert"),
        ("identity", "reduce_only", "weak_fert"),
        ("weak_fert", "", "simp"),
        ("simp", "", "out"),
    ] {
        window.add_wire(from, goal_type, to);
    }
    window.pull(window.spot(300.0, -20.0), window.spot(-60.0, 150.0));
    window.tap(Key::F);
    window.answer("fertilise");
    window
}

#[test]
fn a_looping_strategy_is_drawn_saved_reopened_and_proves_a_theorem() {
    let mut window = draw_rippling();
    let outputs = |window: &Window, id: &str| {
        window.wiring("main").into_iter().filter(|wire| wire.starts_with(id)).collect::<Vec<_>>()
    };
    assert_eq!(outputs(&window, "induct"), ["induct -base-> simp", "induct -step-> ripple"]);
    assert_eq!(
        outputs(&window, "ripple"),
        ["ripple -rippled-> fertilise:0", "ripple -can_ripple-> ripple"]
    );
    assert_eq!(window.graph_named("fertilise").boxes.len(), 3);

    let (folder, drawn) = (tempfile::tempdir().unwrap(), window.drawn());
    let path = folder.path().join("drawn.pws");
    window.chord(Key::S);
    window.chord(Key::A);
    window.answer(path.to_str().unwrap());
    let mut reopened = Window::open(&[path]);
    assert_eq!(reopened.drawn(), drawn);
    reopened.tap(Key::F5);
    reopened.wait_for("Proved");
}

#[test]
fn the_palette_is_searched_and_dragged_from_onto_the_canvas_or_a_wire() {
    let mut window = Window::rippling();
    window.as_one_edit(|window| {
        window.pull(window.place_of("Add intros").center(), window.spot(300.0, -250.0))
    });
    assert!(window.box_at("intros").contains(window.spot(300.0, -250.0)));

    window.click("Search tactics");
    window.write("assum");
    assert!(!window.shows("Add intros"));
    window.as_one_edit(|window| {
        window.pull(window.place_of("Add assumption").center(), window.wire_at("stuck"))
    });
    assert!(
        window.has_wire("rippling", "induct -stuck-> assumption")
            && window.has_wire("rippling", "assumption -any-> simp")
    );
}

#[test]
fn a_loose_box_dropped_on_a_wire_is_spliced_in_and_the_ports_keep_their_order() {
    let mut window = Window::rippling();
    window.add_box("refl", 300.0, -250.0);
    window
        .as_one_edit(|window| window.pull(window.box_at("refl").center(), window.wire_at("stuck")));
    assert_eq!(
        window.wiring("rippling")[1..5],
        [
            "induct -base-> simp",
            "induct -stuck-> refl",
            "refl -any-> simp",
            "induct -step-> ripple"
        ]
    );
}

#[test]
fn a_wire_dropped_on_empty_canvas_offers_a_box_or_an_open_end() {
    let mut window = Window::blank();
    window.add_box("simp", 0.0, -100.0);
    window.as_one_edit(|window| {
        window.pull(window.below("simp"), window.spot(100.0, 80.0));
        window.answer("rewrite app_nil");
    });
    assert_eq!(
        window.graph_named("main").boxes["rewrite"].kind,
        NodeKind::Atomic { tactic: "rewrite".into(), args: vec!["app_nil".into()] }
    );
    window.add_wire("rewrite", "", "out");
    window.add_wire("in", "", "simp");
    window.add_wire("simp", "inductable", "rewrite");
    window.add_box("bare wire", -250.0, 0.0);
    window.answer("");
    let mut wires = window.wiring("main");
    wires.sort();
    assert_eq!(
        wires,
        [
            "in:0 -any-> out:0",
            "in:1 -any-> simp",
            "rewrite -any-> out:1",
            "simp -any-> rewrite",
            "simp -inductable-> rewrite"
        ]
    );
}

#[test]
fn either_end_of_a_wire_is_reattached() {
    let mut window = Window::rippling();
    window.as_one_edit(|window| {
        window.pull(
            window.box_at("simp").center_top() - vec2(0.0, 4.0),
            window.box_at("ripple").center(),
        )
    });
    assert!(window.has_wire("rippling", "induct -stuck-> ripple"));

    window.click_on(window.wire_at("stuck"));
    window.as_one_edit(|window| {
        window.pull(window.box_at("induct").center_bottom(), window.box_at("simp").center())
    });
    assert!(window.has_wire("rippling", "simp -stuck-> ripple"));
}

#[test]
fn outputs_are_reordered_by_dragging_along_the_edge() {
    let mut window = Window::rippling();
    let edge = window.box_at("induct");
    window.as_one_edit(|window| window.pull(edge.center_bottom(), edge.right_bottom()));
    let outputs: Vec<_> =
        window.wiring("rippling").into_iter().filter(|wire| wire.starts_with("induct")).collect();
    assert_eq!(outputs, ["induct -base-> simp", "induct -step-> ripple", "induct -stuck-> simp"]);
}

#[test]
fn a_second_wire_to_a_graph_tactics_port_goes_through_an_identity_box() {
    let mut window = Window::rippling();
    window.as_one_edit(|window| {
        window.pull(window.below("induct"), window.box_at("fertilise").center())
    });
    for wire in
        ["ripple -rippled-> junction", "induct -any-> junction", "junction -any-> fertilise:0"]
    {
        assert!(window.has_wire("rippling", wire), "{wire}");
    }
}

#[test]
fn a_wire_is_bent_by_dragging_and_unbent_by_a_double_click() {
    let mut window = Window::rippling();
    let bend = window.wire_at("stuck") + vec2(50.0, 40.0);
    window.as_one_edit(|window| window.pull(window.wire_at("stuck"), bend));
    assert_eq!(window.graph_named("rippling").wires[2].bends.len(), 1);
    window.as_one_edit(|window| window.double_click_on(bend));
    assert_eq!(window.graph_named("rippling").wires[2].bends, []);
}

#[test]
fn a_type_is_edited_in_place_with_completion_and_errors() {
    let mut window = Window::rippling();
    window.double_click_on(window.wire_at("stuck"));
    window.answer("not(induc");
    assert!(window.shows("Expected") && window.has_wire("rippling", "induct -stuck-> simp"));
    window.tap(Key::Tab);
    window.as_one_edit(|window| window.answer(")"));
    assert!(window.has_wire("rippling", "induct -not(inductable)-> simp"));

    window.double_click_on(window.wire_at("base"));
    window.write("hyp_embedz");
    assert!(window.shows("did you mean “hyp_embeds”"));
    window.chord(Key::A);
    window.as_one_edit(|window| window.answer("easy = not(hyp_embeds)"));
    assert!(window.has_wire("rippling", "induct -easy-> simp"));
    assert_eq!(window.drawn().types["easy"].as_str(), "not(hyp_embeds)");
}

#[test]
fn named_types_are_added_redefined_and_renamed_everywhere() {
    let mut window = Window::rippling();
    window.click("Types");
    window.click("Rename step");
    window.as_one_edit(|window| window.answer("wavy"));
    assert!(window.has_wire("rippling", "induct -wavy-> ripple"));
    assert_eq!(window.drawn().types["can_ripple"].as_str(), "wavy");
    window.click("can_ripple = wavy");
    window.as_one_edit(|window| window.answer("measure_reducible"));
    window.click("Name a type");
    window.as_one_edit(|window| window.answer("equation = top_symbol(eq)"));
    assert_eq!(
        ["can_ripple", "equation"].map(|name| window.drawn().types[name].to_string()),
        ["measure_reducible", "top_symbol(eq)"]
    );
}

#[test]
fn the_inspector_edits_arguments_and_a_double_click_the_tactic() {
    let mut window = Window::rippling();
    window.select(&["induct"]);
    window.click("Add an argument");
    window.as_one_edit(|window| window.answer("xs"));
    assert_eq!(
        window.graph_named("rippling").boxes["induct"].kind,
        NodeKind::Atomic { tactic: "induct".into(), args: vec!["xs".into()] }
    );
    window.double_click_on(window.box_at("simp").center());
    window.as_one_edit(|window| window.answer("refl"));
    assert!(window.shows("box refl (simp)"));
}

#[test]
fn notes_are_written_moved_and_rewritten() {
    let mut window = Window::blank();
    window.click_with(window.spot(0.0, 0.0), PointerButton::Secondary, Default::default());
    window.harness.get_by_label_contains("Add a note").click();
    window.settle();
    window.as_one_edit(|window| window.answer("First"));
    window.as_one_edit(|window| {
        window.pull_by(window.place_of("note: First").center(), vec2(90.0, 90.0))
    });
    window.double_click_on(window.place_of("note: First").center());
    window.as_one_edit(|window| window.answer(" things"));
    assert_eq!(window.graph_named("main").notes[0].text, "First things");
}

#[test]
fn a_strategy_is_drawn_with_the_keyboard_alone() {
    let mut window = Window::blank();
    for (key, answers) in [(Key::A, &["induct"][..]), (Key::W, &["input", "inductable"])] {
        window.tap(key);
        for answer in answers {
            window.answer(answer);
        }
    }
    window.tap(Key::ArrowDown);
    window.tap(Key::A);
    window.answer("simp");
    window.tap(Key::ArrowUp);
    window.tap(Key::W);
    window.answer("simp");
    window.answer("base");
    assert_eq!(window.wiring("main"), ["in:0 -inductable-> induct", "induct -base-> simp"]);

    for (control, choice) in [("To", "an open output"), ("From", "simp")] {
        window.harness.get_by_role_and_label(egui::accesskit::Role::ComboBox, control).focus();
        window.settle();
        window.tap(Key::Enter);
        window.harness.get_by_label(choice).focus();
        window.settle();
        window.tap(Key::Enter);
    }
    assert!(window.has_wire("main", "simp -base-> out:0"));
}

#[test]
fn a_new_box_is_unfinished_and_no_error() {
    let mut window = Window::blank();
    window.add_box("simp", 0.0, 0.0);
    window.wait_for("1 unfinished");
    assert!(!window.shows("error"));
}

#[test]
fn a_failed_wire_is_dragged_out_of_a_boxs_side() {
    let mut window = Window::blank();
    window.add_box("refl", -100.0, -100.0);
    window.add_box("simp", 100.0, 100.0);
    let beside = |window: &Window, id| window.box_at(id).right_center() + vec2(9.0, 0.0);
    window
        .as_one_edit(|window| window.pull(beside(window, "refl"), window.box_at("simp").center()));
    assert!(window.shows("wire failed from refl to simp"));
    window.as_one_edit(|window| {
        window.pull_by(beside(&*window, "simp"), vec2(90.0, 90.0));
        window.answer("induct");
    });
    assert!(window.shows("wire failed from simp to induct"));
}
