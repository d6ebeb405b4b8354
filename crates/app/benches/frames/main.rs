//! The CPU time of frames on a large drawing: the editor's whole window, and egui's tessellation.
//!
//! Give it `edits`, `panning` or `goals` for that table alone.

mod edits;
mod window;

use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use std::error::Error;
use window::{Bench, Drawing, GOALS, quantile, tap};

const COLUMNS: usize = 50;
const FRAMES: usize = 60;

type Outcome = Result<(), Box<dyn Error>>;

/// The median over frames in which the pointer moves.
fn pointing(bench: &mut Bench, from: Pos2) -> f64 {
    let moved = |number: usize| vec![Event::PointerMoved(from + vec2(4.0, 2.0) * number as f32)];
    quantile((0..FRAMES).map(|number| bench.frame(moved(number))).collect(), 0.5)
}

fn select_the_rows_after_the_goals(bench: &mut Bench) -> Outcome {
    bench.look_at(COLUMNS as f64 / 2.0, 15.0, 0.1);
    let (from, to) = (bench.cell(-2.0, 11.5), bench.cell(COLUMNS as f64 + 1.0, 21.5));
    bench.button(from, PointerButton::Primary, true);
    bench.frame(vec![Event::PointerMoved(from.lerp(to, 0.5))]);
    bench.button(to, PointerButton::Primary, false);
    match bench.editor.selected_boxes() {
        500 => Ok(()),
        other => Err(format!("{other} boxes are selected").into()),
    }
}

fn goals() -> Outcome {
    println!("| Boxes | Zoom | Goals moving | Also dragging 500 boxes |\n|---|---|---|---|");
    for (boxes, zooms) in
        [(2_000, &[0.1, 0.2, 0.54, 0.56, 0.75, 1.0, 2.0][..]), (20_000, &[1.0, 2.0])]
    {
        let mut bench = Bench::open(Drawing { boxes, columns: COLUMNS, long_wires: GOALS })?;
        bench.launch_goals()?;
        select_the_rows_after_the_goals(&mut bench)?;
        for zoom in zooms {
            let middle = bench.look_at(COLUMNS as f64 / 2.0, 5.0, *zoom);
            let watching = pointing(&mut bench, middle);
            let grip = bench.look_at(COLUMNS as f64 / 2.0, 12.0, *zoom);
            let before = bench.editor.strategy().cloned();
            bench.button(grip, PointerButton::Primary, true);
            let dragging = pointing(&mut bench, grip);
            if !bench.editor.is_moving_boxes() {
                return Err(format!("at zoom {zoom} the drag took hold of no box").into());
            }
            bench.frame(tap(Key::Escape, Modifiers::NONE));
            bench.button(grip, PointerButton::Primary, false);
            if (bench.editor.selected_boxes(), bench.editor.goals().len()) != (500, GOALS)
                || bench.editor.strategy() != before.as_ref()
            {
                return Err("the drag missed its boxes, or the goals have gone".into());
            }
            println!("| {boxes} | {zoom} | {watching:.1} ms | {dragging:.1} ms |");
        }
    }
    Ok(())
}

/// The grid is about square, so that it fills the window at every zoom.
fn panning() -> Outcome {
    println!("| Zoom | Median | 95th percentile |\n|---|---|---|");
    let mut bench = Bench::open(Drawing { boxes: 20_000, columns: 140, long_wires: GOALS })?;
    for zoom in [0.04, 0.06, 0.09, 0.12, 0.25, 0.54, 0.56, 1.0] {
        let from = bench.look_at(70.0, 70.0, zoom);
        bench.button(from, PointerButton::Middle, true);
        let (before, step) = (bench.cell(0.0, 0.0), vec2(4.0, 2.0));
        let moved = |number: usize| vec![Event::PointerMoved(from + step * number as f32)];
        let times: Vec<_> = (1..=FRAMES).map(|number| bench.frame(moved(number))).collect();
        bench.button(from + step * FRAMES as f32, PointerButton::Middle, false);
        if bench.cell(0.0, 0.0).distance(before) < 200.0 {
            return Err(format!("at zoom {zoom} the drawing did not move").into());
        }
        println!(
            "| {zoom} | {:.1} ms | {:.1} ms |",
            quantile(times.clone(), 0.5),
            quantile(times, 0.95)
        );
    }
    Ok(())
}

fn main() -> Outcome {
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let tables =
        [("edits", edits::table as fn() -> Outcome), ("panning", panning), ("goals", goals)];
    for (name, table) in tables {
        if wanted.as_ref().is_none_or(|wanted| wanted == name) {
            table()?;
            println!();
        }
    }
    Ok(())
}
