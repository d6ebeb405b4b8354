//! Messages, the palette and the start page.

use crate::{driver::Window, runs::ADD_ZERO, support::repository};
use egui::Key;

#[test]
fn a_shortcut_that_cannot_act_says_why() {
    let mut window = Window::rippling();
    for (key, says) in [
        (Key::F, "Select the boxes to fold first"),
        (Key::PageDown, "has only one alternative"),
        (Key::F7, "There is no run yet"),
    ] {
        window.tap(key);
        assert!(window.shows(says), "{says}");
    }
    window.chord(Key::Z);
    assert!(window.shows("There is nothing to undo") && !window.shows("There is no run yet"));
}

#[test]
fn a_message_stays_with_its_tab_covers_nothing_and_expires() {
    let missing = repository("no such file.pws");
    let mut window = Window::open(&[repository("assets/strategies/intro.pws"), missing]);
    let message = |window: &Window| {
        use egui_kittest::kittest::Queryable;
        window.harness.query_all_by_label_contains("no such file.pws").next().map(|it| it.rect())
    };
    assert!(message(&window).unwrap().min.y >= window.place_of("Canvas").max.y);
    window.chord(Key::N);
    assert_eq!(message(&window), None);
    window.chord(Key::PageUp);
    assert!(message(&window).is_some());
    let later = window.harness.ctx.input(|input| input.time) + 60.0;
    window.harness.input_mut().time = Some(later);
    window.settle();
    assert_eq!(message(&window), None);
    window.click("Past messages");
    assert!(message(&window).is_some());
}

#[test]
fn the_palette_is_grouped_and_a_search_shows_an_example() {
    let mut window = Window::rippling();
    let top = |window: &Window, label| window.place_of(label).min.y;
    let order = ["Induction and cases", "Add induct", "Close the goal", "Add refl"];
    assert!(order.map(|label| top(&window, label)).is_sorted());
    window.click("Search tactics");
    window.write("and_intro");
    assert!(window.shows("⊢ p && q") && !window.shows("Add refl"));
}

#[test]
fn the_tactics_that_apply_to_the_picked_goal_come_first() {
    let (mut window, _folder) = Window::rippling_on(ADD_ZERO);
    window.step_to(1);
    window.click("goal a");
    window.wait_for("Apply to goal a");
    let top = |window: &Window, label| window.place_of(label).min.y;
    window.wait_until("induct has moved up", |it| top(it, "Add induct") < top(it, "Structure"));
    assert!(top(&window, "Add and_intro") > top(&window, "Structure"));
}

#[test]
fn the_start_page_opens_a_recent_file_and_an_example() {
    let path = std::path::absolute(repository("assets/strategies/intro.pws")).unwrap();
    let mut window = Window::open(std::slice::from_ref(&path));
    window.chord(Key::W);
    window.click(&format!("Open {}", path.display()));
    assert_eq!(window.drawn().main.as_str(), "intro");
    window.click("Go to the start page");
    window.click("Example rippling");
    assert_eq!(window.drawn().main.as_str(), "rippling");
}
