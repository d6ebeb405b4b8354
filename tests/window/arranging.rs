//! Selecting, moving, copying, and finding one's way.

use crate::driver::Window;
use egui::{Event, Key, Modifiers, MouseWheelUnit, OutputCommand, PointerButton, TouchPhase, vec2};
use egui_kittest::kittest::Queryable;
use proofwire_core::Point;

fn stored(window: &Window, id: &str) -> Point {
    window.graph_named("rippling").boxes[id].at.unwrap()
}

pub(crate) fn copied(window: &mut Window, event: Event) -> String {
    window.harness.event(event);
    window.harness.step();
    let commands = &window.harness.output().platform_output.commands;
    let text = commands.iter().find_map(|command| {
        if let OutputCommand::CopyText(text) = command { Some(text.clone()) } else { None }
    });
    window.settle();
    text.unwrap()
}

#[test]
fn a_drag_is_one_edit_and_snaps_to_the_grid_and_to_other_boxes() {
    let mut window = Window::rippling();
    window
        .as_one_edit(|window| window.pull_by(window.box_at("ripple").center(), vec2(73.0, -27.0)));
    let at = stored(&window, "ripple");
    assert_eq!((at.x % 10.0, at.y % 10.0), (0.0, 0.0));
    window.pull(
        window.box_at("fertilise").center(),
        window.box_at("ripple").center() + vec2(5.0, 200.0),
    );
    assert_eq!(stored(&window, "fertilise").x, at.x);
}

#[test]
fn escape_cancels_a_drag() {
    let mut window = Window::rippling();
    let (before, place) = (window.drawn(), window.box_at("ripple"));
    window.hold(place.center(), place.center() + vec2(120.0, 0.0), PointerButton::Primary);
    assert_ne!(window.box_at("ripple"), place);
    window.tap(Key::Escape);
    window.harness.drop_at(place.center() + vec2(120.0, 0.0));
    window.settle();
    assert_eq!((window.drawn(), window.box_at("ripple")), (before, place));
}

#[test]
fn a_band_or_shift_selects_several_boxes_to_move_align_and_delete() {
    let mut window = Window::rippling();
    let before = ["ripple", "fertilise", "simp"].map(|id| stored(&window, id).x);
    window.pull(
        window.box_at("ripple").right_top() + vec2(200.0, -70.0),
        window.box_at("fertilise").center(),
    );
    window.as_one_edit(|window| {
        window.pull_by(window.box_at("fertilise").center(), vec2(100.0, 0.0))
    });
    let moved: Vec<_> = ["ripple", "fertilise", "simp"]
        .iter()
        .zip(before)
        .map(|(id, x)| stored(&window, id).x - x)
        .collect();
    assert!(moved[0] > 0.0 && moved[0] == moved[1] && moved[2] == 0.0, "{moved:?}");

    window.select(&["induct", "ripple"]);
    window.as_one_edit(|window| window.tap(Key::R));
    assert_eq!(stored(&window, "induct").y, stored(&window, "ripple").y);
    window.select(&["simp", "fertilise"]);
    window.as_one_edit(|window| window.tap(Key::C));
    assert_eq!(stored(&window, "simp").x, stored(&window, "fertilise").x);
    window.select(&["induct"]);
    window.as_one_edit(|window| window.chord(Key::ArrowLeft));
    window.select(&["induct", "ripple"]);
    window.as_one_edit(|window| window.tap(Key::Delete));
    assert_eq!(window.wiring("rippling"), ["fertilise:0 -any-> simp", "simp -any-> out:0"]);
}

#[test]
fn duplicating_keeps_the_wires_among_the_boxes() {
    let mut window = Window::rippling();
    window.select(&["ripple", "fertilise"]);
    window.as_one_edit(|window| window.chord(Key::D));
    assert_eq!(
        window.wiring("rippling")[8..],
        ["ripple_2 -rippled-> fertilise_2:0", "ripple_2 -can_ripple-> ripple_2"]
    );
    assert_eq!(window.drawn().tactics.len(), 2);
}

#[test]
fn the_clipboard_carries_definitions_to_another_window_and_clashes_are_shown() {
    let mut source = Window::rippling();
    source.select(&["ripple", "fertilise"]);
    let text = copied(&mut source, Event::Cut);
    assert_eq!(source.graph_named("rippling").boxes.len(), 2);

    let mut target = Window::blank();
    target.click("Types");
    target.click("Name a type");
    target.answer("step = inductable");
    target.harness.event(Event::Paste(text));
    target.as_one_edit(Window::settle);
    let drawn = target.drawn();
    assert_eq!(
        ["step", "can_ripple"].map(|name| drawn.types[name].as_str()),
        ["inductable", "step_2"]
    );
    assert!(drawn.tactics.contains_key("fertilise") && !drawn.types.contains_key("base"));
    assert!(target.shows("the type step came in as step_2"));
}

#[test]
fn automatic_layout_is_one_edit() {
    let mut window = Window::rippling();
    window.pull(window.box_at("simp").center(), window.spot(-250.0, -300.0));
    window.as_one_edit(|window| window.tap(Key::L));
    assert!(
        ["induct", "ripple", "fertilise", "simp"]
            .map(|id| stored(&window, id).y)
            .is_sorted_by(|a, b| a < b)
    );
}

#[test]
fn the_view_pans_zooms_fits_and_follows_the_minimap() {
    let mut window = Window::rippling();
    let fitted = window.box_at("ripple");
    window.pull_with(
        window.spot(250.0, 250.0),
        window.spot(300.0, 250.0),
        PointerButton::Secondary,
    );
    assert!((window.box_at("ripple").center().x - fitted.center().x - 50.0).abs() < 1.0);
    assert!(!window.shows("Minimap"));

    window.point_at(window.box_at("ripple").center());
    window.harness.event(Event::MouseWheel {
        unit: MouseWheelUnit::Line,
        delta: vec2(0.0, 5.0),
        phase: TouchPhase::Move,
        modifiers: Modifiers::NONE,
    });
    window.settle();
    assert!(window.box_at("ripple").width() > 1.9 * fitted.width() && !window.shows("box simp"));
    window.click_on(window.place_of("Minimap").center_bottom() - vec2(0.0, 20.0));
    assert!(window.shows("box simp"));
    window.tap(Key::Home);
    window.settle();
    assert!(window.box_at("ripple").center().distance(fitted.center()) < 1.0);
    // `run` fails if the window keeps asking for frames.
    window.harness.run();
}

#[test]
fn find_goes_to_a_box_in_another_graph() {
    let mut window = Window::rippling();
    window.chord(Key::F);
    window.answer("weak");
    assert!(window.shows("Up to rippling"));
    window.tap(Key::Delete);
    assert!(!window.graph_named("fertilise").boxes.contains_key("weak_fert"));
}

#[test]
fn menus_show_shortcuts_and_name_what_undo_takes_back() {
    let mut window = Window::rippling();
    let before = window.drawn();
    window.tap(Key::L);
    window.click("Edit");
    window.click("Undo lay out Ctrl+Z");
    assert_eq!(window.drawn(), before);
    window.command("light theme");
    assert_eq!(window.harness.ctx.theme(), egui::Theme::Light);
    window.command("dark theme");
    assert_eq!(window.harness.ctx.theme(), egui::Theme::Dark);
}

#[test]
fn tabs_keep_their_own_documents_and_the_start_page_opens_examples() {
    let mut window = Window::blank();
    window.add_box("simp", 0.0, 0.0);
    window.click("Tab rippling");
    window.chord(Key::Z);
    assert_eq!(window.drawn().main.as_str(), "rippling");
    window.chord(Key::PageDown);
    assert_eq!(window.graph_named("main").boxes.len(), 1);
    window.command("start page");
    window.click("Example intro");
    assert_eq!(window.drawn().main.as_str(), "intro");
    window.click("Close intro");
    assert!(window.harness.query_by_label("Tab intro").is_none());
}

#[test]
fn undo_first_stops_a_running_animation() {
    let mut window = Window::rippling();
    window.tap(Key::L);
    let laid_out = window.drawn();
    window.tap(Key::F5);
    window.chord(Key::Z);
    assert_eq!(window.drawn(), laid_out);
    window.chord(Key::Z);
    assert_ne!(window.drawn(), laid_out);
}
