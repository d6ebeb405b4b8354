//! Variables, parameters, and `otherwise` and `failed` wires.

use crate::{arranging::copied, driver::Window, runs::drawn, support::repository};
use egui::{Event, Key};
use egui_kittest::kittest::Queryable;
use proofwire_core::{Choice, End, Graph, GraphTactic, Node, Strategy, When, Wire, validate};
use proofwire_formats::open_strategy;
use tempfile::TempDir;

/// The newest hypothesis matches first, and only the second match leads to a proof.
const PICK: &str = "theorem pick: p && q -> r && s -> p\n";

fn fixture() -> Strategy {
    open_strategy(&repository("tests/fixtures/binding.pws")).unwrap()
}

fn opened() -> (Window, TempDir) {
    Window::debugging(&fixture(), PICK)
}

impl Window {
    /// Puts the cursor in a field of the inspector, and selects its text.
    fn enter_field(&mut self, label: &str) {
        self.harness.get_by_label(label).focus();
        self.settle();
        self.chord(Key::A);
    }

    fn fill(&mut self, label: &str, text: &str) {
        self.enter_field(label);
        self.answer(text);
    }

    fn part_at(&self, label: &str) -> egui::Pos2 {
        self.place_of(label).center()
    }
}

#[test]
fn a_file_of_format_1_opens_clean_keeps_its_dollars_and_is_saved_as_format_1() {
    let graph = r#""boxes": {"pay": {"tactic": "pay $x"}}, "wires": [{"from": "in:0", "to": "pay", "type": "first(\"$y\")"}]"#;
    let literal = drawn(graph, "");
    let (mut window, files) = Window::debugging(&literal, PICK);
    assert!(window.harness.state().places_of_variable("x").is_empty());
    assert_eq!(window.drawn(), literal);
    assert!(!window.shows("s.pws •"));
    window.add_box("simp", 200.0, 100.0);
    assert!(window.shows("s.pws •"));
    window.chord(Key::S);
    let saved = std::fs::read_to_string(files.path().join("s.pws")).unwrap();
    for kept in [r#""format": 1"#, r#""pay $x""#, r#""first(\"$y\")""#, r#""simp""#] {
        assert!(saved.contains(kept), "no {kept} in {saved}");
    }
}

#[test]
fn the_clipboard_keeps_everything_new() {
    let (mut source, _files) = opened();
    source.chord(Key::A);
    let text = copied(&mut source, Event::Copy);
    let mut target = Window::blank();
    target.harness.event(Event::Paste(text));
    target.settle();
    let (pasted, original) = (target.drawn(), fixture());
    assert_eq!(pasted.tactics["open"], original.tactics["open"]);
    assert!(pasted.behaves_like(&original), "{pasted:?}");
}

#[test]
fn a_wires_kind_is_set_from_its_menu_and_from_the_inspector() {
    let (mut window, _files) = opened();
    let failed = window.part_at("wire failed from open to refl");
    assert!(failed.x > window.box_at("open").right(), "it leaves from the side");
    window.click_on(failed);
    window.as_one_edit(|window| window.click("otherwise"));
    assert_eq!(window.graph_named("main").wires[3].when, When::Otherwise);

    window.click_on(window.spot(-300.0, -300.0));
    let ordinary = window.part_at("wire any from open to output 1");
    window.click_with(ordinary, egui::PointerButton::Secondary, egui::Modifiers::NONE);
    let item = window.harness.get_all_by_label("failed").map(|it| it.rect().center());
    let item = item.min_by(|a, b| a.distance(ordinary).total_cmp(&b.distance(ordinary))).unwrap();
    window.click_on(item);
    let wire = &window.graph_named("main").wires[2];
    assert_eq!((wire.when, &wire.from), (When::Failed, &End::Box("open".into())));
    window.click("ordinary");
    assert_eq!(window.graph_named("main").wires[2], fixture().tactics["main"].graphs[0].wires[2]);
}

#[test]
fn a_failed_wire_is_added_without_taking_a_port() {
    let mut window = Window::rippling();
    window.select(&["fertilise"]);
    window.tap(Key::W);
    window.as_one_edit(|window| window.answer("failed: simp"));
    assert!(window.shows("wire failed from fertilise to simp"));
    assert_eq!(validate(&window.drawn()), []);
}

#[test]
fn the_inspector_sets_arguments_parameters_locals_once_and_names() {
    let (mut window, _files) = opened();
    window.select(&["open"]);
    window.fill("Argument for finish", "simp");
    window.fill("Parameters, with commas", "finish, n, h");
    window.fill("Locals, with commas", "K");
    window.harness.get_by_label("Once: only its first result").click_accesskit();
    window.settle();
    assert_eq!(window.graph_named("main").boxes["open"].call_args, ["simp", "$n", "$H"]);
    let open = &window.drawn().tactics["open"];
    assert_eq!((open.once, &open.locals), (false, &vec!["K".into()]));
    window.double_click_on(window.box_at("open").left_top() + egui::vec2(12.0, 16.0));
    window.fill("Name of this alternative", "split");
    assert_eq!(window.graph_named("open").name.as_deref(), Some("split"));
}

#[test]
fn pointing_at_a_variable_finds_its_other_places_and_renaming_is_one_edit() {
    let (mut window, _files) = opened();
    let places = window.harness.state().places_of_variable("H");
    assert_eq!(places.len(), 2);
    window.point_at(places[0]);
    window.wait_for("Variable H in this drawing: bound once, used once");
    window.click_on(places[0]);
    window.harness.get_by_label("Rename H…").click_accesskit();
    window.settle();
    window.as_one_edit(|window| window.answer("Both"));
    let graph = window.graph_named("main");
    assert_eq!(graph.boxes["open"].call_args[0], "$Both");
    assert!(graph.wires[1].goal_type.as_str().contains("?Both :"));
}

#[test]
fn a_dollar_completes_in_types_tactics_and_arguments() {
    let (mut window, _files) = opened();
    window.double_click_on(window.part_at("wire any from open to output 1"));
    window.write("matches($");
    window.tap(Key::Tab);
    window.answer(")");
    assert_eq!(window.graph_named("main").wires[2].goal_type.as_str(), "matches($H)");
    window.add_box("cases $", 260.0, -200.0);
    assert_eq!(window.graph_named("main").boxes["cases"].args(), ["$H"]);
    window.select(&["open"]);
    window.enter_field("Argument for finish");
    window.write("apply $");
    window.tap(Key::Tab);
    window.tap(Key::Enter);
    assert_eq!(window.graph_named("main").boxes["open"].call_args[1], "apply $H");
}

#[test]
fn folding_offers_parameters_and_locals() {
    let (mut window, _files) = opened();
    window.select(&["open"]);
    window.tap(Key::F);
    assert!(window.shows("Make H a parameter"));
    window.tap(Key::Enter);
    window.answer("outer");
    assert_eq!(window.drawn().tactics["outer"].params, ["H".into()]);
    assert_eq!(window.graph_named("main").boxes["outer"].call_args, ["$H"]);

    let (mut window, _files) = opened();
    window.select(&["intros", "open"]);
    window.tap(Key::F);
    window.click("Make H a local");
    window.click("Fold these");
    assert_eq!(window.drawn().tactics["folded"].locals, []);
}

#[test]
fn a_goal_shows_its_variables_and_a_wires_matches_are_alternatives() {
    let (mut window, files) = opened();
    window.step_to(3);
    assert!(window.shows("with H = r && s") && window.has_label("H = r && s"));
    window.click("Choose…");
    window.wait_for("Wire matches(\"?H : _ && _ |- _\") → open, with H = p && q");
    window.click("Choose…");
    window.click("Next alternative");
    window.wait_until("the second match shows", |it| it.has_label("H = p && q"));
    window.finish_with("Proved");

    let path = files.path().join("run.pwr");
    window.command("Save recording");
    window.choose(&path);
    let mut replay = Window::open(&[path]);
    replay.step_to(3);
    assert!(replay.has_label("H = p && q"));
}

#[test]
fn a_failed_wire_and_an_unbound_variable_are_put_in_words() {
    let (mut window, _files) = Window::debugging(&fixture(), "theorem no: p -> q\n");
    window.step_to(3);
    assert!(window.shows("fails on b, which takes wire failed → out"));

    let mut unbound = fixture();
    let main = unbound.main_graph();
    unbound.graph_mut(&main).unwrap().wires[1].goal_type = "any".into();
    let (mut window, _files) = Window::debugging(&unbound, PICK);
    window.finish_with("has no value");
}

#[test]
fn a_named_type_with_parameters_is_defined_used_and_removed() {
    let (mut window, _files) = opened();
    window.click("Types");
    window.click("Name a type");
    window.answer(r#"pair(h) = matches("?h : _ && _ |- _")"#);
    window.double_click_on(window.part_at("wire any from open to output 1"));
    window.answer("pair(?K)");
    window.click("Remove pair(h), writing its definition wherever it is used");
    let opened = &window.graph_named("main").wires[2].goal_type;
    assert_eq!(opened.as_str(), r#"matches("?K : _ && _ |- _")"#);
}

#[test]
fn a_run_goes_through_a_graph_tactic_that_was_passed_and_replays() {
    let mut strategy = fixture();
    let mut graph = Graph::default();
    let close = graph.add_box("assumption", Node::atomic("assumption"));
    graph.wires.push(Wire::new(End::Boundary(0), End::Box(close), "any"));
    strategy.tactics.insert("close".into(), GraphTactic::new(Choice::Or, [graph]));
    let main = strategy.main_graph();
    strategy.graph_mut(&main).unwrap().boxes["open"].call_args[1] = "close".into();
    let (mut window, files) = Window::debugging(&strategy, PICK);
    window.click("Follow");
    window.step_to(6);
    assert!(window.shows("c enters finish") && window.shows("goal c"));
    assert!(
        window.shows("box assumption") && !window.shows("box intros"),
        "the view has followed it"
    );
    window.finish_with("Proved");

    let path = files.path().join("run.pwr");
    window.command("Save recording");
    window.choose(&path);
    Window::open(&[path]).finish_with("Proved: pick");
}

#[test]
fn choose_lists_the_matches_that_the_run_never_needed() {
    let (mut window, _files) = Window::debugging(&fixture(), "theorem t: p && q -> r && s -> r\n");
    window.step_to(3);
    window.click("Choose…");
    let second = "Wire matches(\"?H : _ && _ |- _\") → open, with H = p && q";
    window.wait_for(second);
    assert!(!window.shows("There may be more"));
    window.click(second);
    window.wait_until("the second match shows", |it| it.has_label("H = p && q"));
}
