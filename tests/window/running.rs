//! Running the strategy that the window opens on.

use crate::driver::Window;
use egui::{Key, Modifiers};

#[test]
fn run_proves_the_first_theorem_and_then_the_window_rests() {
    let mut window = Window::open(&[]);
    window.click("▶ Run");
    window.wait_for("Proved");
    // `run` fails if the window keeps asking for frames.
    window.harness.run();
}

#[test]
fn a_step_shows_a_goal_and_a_click_on_it_its_sequent() {
    let mut window = Window::open(&[]);
    window.press(Modifiers::NONE, Key::F10);
    window.wait_for("goal a");
    window.click("goal a");
    assert!(window.shows("rev (rev xs) = xs"));
}
