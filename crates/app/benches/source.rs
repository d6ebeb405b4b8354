//! The CPU time of a frame of the whole window, while a long file scrolls and is typed in.

use cpu_time::ThreadTime;
use eframe::App;
use egui::{Event, Key, Modifiers, MouseWheelUnit, Pos2, RawInput, Rect, TouchPhase, pos2, vec2};
use proofwire_app::Editor;
use std::{error::Error, time::Duration};

const FRAMES: usize = 200;

struct Window {
    ctx: egui::Context,
    editor: Editor,
}

fn theory(lines: usize) -> String {
    let group = |n| {
        format!(
            "-- Function {n} counts down, and builds the same number up again on its way back.\n\
             fun f{n} : Nat -> Nat\n  | f{n} Z = Z\n  | f{n} (S n) = S (f{n} n)\ntheorem t{n}: f{n} n = n\n"
        )
    };
    format!("data Nat = Z | S (pred : Nat)\n{}", (0..lines / 5).map(group).collect::<String>())
}

fn press(key: Key, modifiers: Modifiers) -> Event {
    Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers }
}

impl Window {
    /// Returns the milliseconds that it took. Every frame is a pause in the typing, as the worst case.
    fn frame(&mut self, events: Vec<Event>) -> f64 {
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(1600.0, 1000.0)));
        let input = RawInput { screen_rect, events, predicted_dt: 0.5, ..RawInput::default() };
        let (started, mut frame) = (ThreadTime::now(), eframe::Frame::_new_kittest());
        let mut output = self.ctx.run_ui(input, |ui| self.editor.ui(ui, &mut frame));
        output.textures_delta.clear();
        std::hint::black_box(self.ctx.tessellate(output.shapes, output.pixels_per_point));
        started.elapsed().as_secs_f64() * 1000.0
    }

    /// The median and the worst, over frames that each have the event and a frame of rest after it.
    fn measure(&mut self, event: &Event) -> String {
        let mut times = Vec::new();
        for _ in 0..FRAMES {
            times.push(self.frame(vec![event.clone()]).max(self.frame(Vec::new())));
            std::thread::sleep(Duration::from_millis(20));
        }
        times.sort_by(f64::total_cmp);
        format!("{:.1} ms, {:.1} ms", times[FRAMES / 2], times[FRAMES - 1])
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("| Lines | Scrolling | Typing at the top | New lines at the end |\n|---|---|---|---|");
    for lines in [100, 10_000] {
        let (folder, text) = (tempfile::tempdir()?, theory(lines));
        let path = folder.path().join("long.pwt");
        std::fs::write(&path, &text)?;
        let ctx = egui::Context::default();
        let editor = Editor::new(&eframe::CreationContext::_new_kittest(ctx.clone()), vec![path]);
        let mut window = Window { ctx, editor };
        // Hiding the pane and showing it again gives it the keys.
        for _ in 0..2 {
            window.frame(vec![press(Key::J, Modifiers::COMMAND)]);
            window.frame(vec![Event::PointerMoved(pos2(200.0, 400.0))]);
        }
        while window.editor.theorem_count() == 0 {
            window.frame(Vec::new());
            std::thread::sleep(Duration::from_millis(20));
        }
        let (unit, phase, modifiers) = (MouseWheelUnit::Point, TouchPhase::Move, Modifiers::NONE);
        let scrolling =
            window.measure(&Event::MouseWheel { unit, delta: vec2(0.0, -900.0), phase, modifiers });
        let typing = window.measure(&Event::Text(" ".into()));
        window.frame(vec![press(Key::End, Modifiers::COMMAND)]);
        let breaking = window.measure(&press(Key::Enter, Modifiers::NONE));
        let expected = format!("{}{text}{}", " ".repeat(FRAMES), "\n".repeat(FRAMES));
        if window.editor.source_text() != Some(expected) {
            return Err("the keys did not reach the text".into());
        }
        println!("| {lines} | {scrolling} | {typing} | {breaking} |");
    }
    Ok(())
}
