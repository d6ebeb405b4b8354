//! The longest frame of each kind of edit, from the gesture to the picture that follows it.

use crate::window::{Bench, Drawing, GOALS, SOURCE_ROW, quantile, tap};
use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use std::error::Error;

const COLUMNS: usize = 50;
const REPEATS: usize = 7;

/// What it is called, the row of the box that it starts on, and the gesture from that box's middle.
type Gesture = (&'static str, f64, fn(&mut Bench, Pos2));

const GESTURES: [Gesture; 6] = [
    ("Move a box", 5.0, |bench, at| drag(bench, at, at + vec2(30.0, 20.0))),
    ("Delete a box", 5.0, |bench, at| {
        drag(bench, at, at);
        bench.frame(tap(Key::Delete, Modifiers::NONE));
    }),
    ("Add a box", 5.0, |bench, at| {
        bench.frame(vec![Event::PointerMoved(at + vec2(80.0, 0.0))]);
        bench.frame(tap(Key::A, Modifiers::NONE));
        answer(bench, "refl");
    }),
    ("Add a wire", 5.0, |bench, at| {
        drag(bench, at + vec2(-34.0, 18.0), at + vec2(-340.0, 280.0));
        answer(bench, "");
    }),
    ("Change a tactic", 5.0, |bench, at| {
        drag(bench, at, at);
        bench.frame(tap(Key::F2, Modifiers::NONE));
        answer(bench, "by_contradiction");
    }),
    ("Move the source of the long wires", SOURCE_ROW, |bench, at| {
        drag(bench, at, at + vec2(30.0, 20.0))
    }),
];

fn drag(bench: &mut Bench, from: Pos2, to: Pos2) {
    bench.button(from, PointerButton::Primary, true);
    bench.frame(vec![Event::PointerMoved(from.lerp(to, 0.5))]);
    bench.button(to, PointerButton::Primary, false);
}

fn answer(bench: &mut Bench, text: &str) {
    bench.frame(Vec::new());
    bench.frame(Vec::new());
    bench.frame(vec![Event::Text(text.into())]);
    bench.frame(tap(Key::Enter, Modifiers::NONE));
}

/// The times of each gesture, and last of undoing one.
fn times(drawing: Drawing) -> Result<Vec<f64>, Box<dyn Error>> {
    let mut bench = Bench::open(drawing)?;
    let (original, mut medians, mut undos) =
        (bench.editor.strategy().cloned(), Vec::new(), Vec::new());
    for (name, row, gesture) in GESTURES {
        let mut times = Vec::new();
        for _ in 0..REPEATS {
            bench.look_at(COLUMNS as f64 / 2.0, row, 1.0);
            // Long enough for two clicks not to be a double click.
            for _ in 0..40 {
                bench.frame(Vec::new());
            }
            bench.longest = 0.0;
            let at = bench.cell(COLUMNS as f64 / 2.0, row);
            gesture(&mut bench, at);
            bench.frame(Vec::new());
            times.push(std::mem::take(&mut bench.longest));
            let has_changed = bench.editor.strategy() != original.as_ref();
            bench.frame(tap(Key::Z, Modifiers::COMMAND));
            bench.frame(Vec::new());
            undos.push(bench.longest);
            if !has_changed || bench.editor.strategy() != original.as_ref() {
                return Err(format!("{name} was not one edit").into());
            }
        }
        medians.push(quantile(times, 0.5));
    }
    medians.push(quantile(undos, 0.5));
    Ok(medians)
}

pub(crate) fn table() -> Result<(), Box<dyn Error>> {
    println!("| Edit | 2,000 boxes | With 500 long wires | 20,000 boxes | With 500 long wires |");
    println!("|---|---|---|---|---|");
    let sizes = [(2_000, 0), (2_000, GOALS), (20_000, 0), (20_000, GOALS)];
    let columns =
        sizes.map(|(boxes, long_wires)| times(Drawing { boxes, columns: COLUMNS, long_wires }));
    let columns = columns.into_iter().collect::<Result<Vec<_>, _>>()?;
    for (row, name) in GESTURES.iter().map(|it| it.0).chain(["Undo"]).enumerate() {
        let cells: String =
            columns.iter().map(|times| format!(" {:.1} ms |", times[row])).collect();
        println!("| {name} |{cells}");
    }
    Ok(())
}
