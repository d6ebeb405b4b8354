//! The CPU time of a frame on a large drawing: the editor's whole window, and egui's tessellation.

use cpu_time::ThreadTime;
use eframe::App;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, RawInput, Rect, pos2, vec2};
use proofwire_app::Editor;
use proofwire_core::{End, Graph, Node, Point, Strategy, Wire};
use std::{error::Error, time::Duration};

const GOALS: usize = 500;
const COLUMNS: usize = 50;
const PITCH: Point = Point { x: 170.0, y: 140.0 };
const FRAMES: usize = 60;
const ZOOMS: [f32; 7] = [0.1, 0.2, 0.54, 0.56, 0.75, 1.0, 2.0];

/// A grid with two wires a box. One `induct` over it sends a goal to each of the first boxes at once.
fn drawing(boxes: usize) -> Strategy {
    let mut graph = Graph::default();
    let mut add = |tactic, x: f64, y: f64| {
        End::Box(graph.add_box(
            tactic,
            Node::new(Node::atomic(tactic).kind, Some(Point { x: x * PITCH.x, y: y * PITCH.y })),
        ))
    };
    let source = add("induct", COLUMNS as f64 / 2.0, -6.0);
    let grid: Vec<_> = (0..boxes)
        .map(|index| add("simp", (index % COLUMNS) as f64, (index / COLUMNS) as f64))
        .collect();
    graph.wires.push(Wire::new(End::Boundary(0), source.clone(), "any"));
    graph.wires.extend((0..GOALS).map(|index| {
        Wire::new(source.clone(), grid[index].clone(), format!("has_symbol(C{index})"))
    }));
    for (step, goal_type) in [(COLUMNS, "inductable"), (COLUMNS + 1, "not(inductable)")] {
        let pairs =
            (0..boxes - step).filter(|index| step == COLUMNS || index % COLUMNS + 1 < COLUMNS);
        graph
            .wires
            .extend(pairs.map(|index| {
                Wire::new(grid[index].clone(), grid[index + step].clone(), goal_type)
            }));
    }
    graph.wires.truncate(2 * boxes);
    Strategy::new("main", graph)
}

struct Bench {
    ctx: egui::Context,
    editor: Editor,
    time: f64,
    seconds_a_frame: f64,
}

impl Bench {
    fn open(boxes: usize) -> Result<Self, Box<dyn Error>> {
        let folder = tempfile::tempdir()?;
        let (strategy, problem) =
            (folder.path().join("large.pws"), folder.path().join("cases.pwt"));
        proofwire_formats::save_strategy(&strategy, &drawing(boxes))?;
        let constructors: Vec<_> = (0..GOALS).map(|index| format!("C{index}")).collect();
        std::fs::write(
            &problem,
            format!("data T = {}\ntheorem same: forall (x : T). x = x\n", constructors.join(" | ")),
        )?;
        let ctx = egui::Context::default();
        let editor = Editor::new(
            &eframe::CreationContext::_new_kittest(ctx.clone()),
            vec![strategy, problem],
        );
        let mut bench = Self { ctx, editor, time: 0.0, seconds_a_frame: 1.0 / 60.0 };
        for attempt in 0..6000 {
            let step = [true, false].map(|pressed| Event::Key {
                key: Key::F10,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers: Modifiers::NONE,
            });
            bench.frame(if attempt % 120 == 0 { step.into() } else { Vec::new() });
            if bench.editor.goals().len() == GOALS {
                for _ in 0..30 {
                    bench.frame(Vec::new());
                }
                // Time all but stands still from here, so that the goals stay in flight.
                bench.seconds_a_frame = 1e-6;
                return Ok(bench);
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        Err("the goals never appeared".into())
    }

    /// Returns the milliseconds that it took.
    fn frame(&mut self, events: Vec<Event>) -> f64 {
        self.time += self.seconds_a_frame;
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(1600.0, 1000.0)));
        let input = RawInput {
            screen_rect,
            time: Some(self.time),
            predicted_dt: self.seconds_a_frame as f32,
            events,
            ..RawInput::default()
        };
        let started = ThreadTime::now();
        let mut output =
            self.ctx.run_ui(input, |ui| self.editor.ui(ui, &mut eframe::Frame::_new_kittest()));
        output.textures_delta.clear();
        std::hint::black_box(self.ctx.tessellate(output.shapes, output.pixels_per_point));
        started.elapsed().as_secs_f64() * 1000.0
    }

    fn cell(&self, column: f64, row: f64) -> Pos2 {
        self.editor.screen_from_world(column * PITCH.x, row * PITCH.y).unwrap_or_default()
    }

    fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.frame(vec![Event::PointerMoved(pos)]);
        self.frame(vec![Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE }]);
    }

    /// Zooms, and puts a cell of the grid in the middle.
    fn look_at(&mut self, column: f64, row: f64, zoom: f32) -> Pos2 {
        let middle = pos2(770.0, 420.0);
        let now = (self.cell(100.0, 0.0).x - self.cell(0.0, 0.0).x) / (100.0 * PITCH.x as f32);
        self.frame(vec![Event::PointerMoved(middle)]);
        self.frame(vec![Event::Zoom(zoom / now)]);
        let (delta, unit) = (middle - self.cell(column, row), egui::MouseWheelUnit::Point);
        self.frame(vec![Event::MouseWheel {
            unit,
            delta,
            phase: egui::TouchPhase::Move,
            modifiers: Modifiers::NONE,
        }]);
        middle
    }

    /// The median over frames in which the pointer moves.
    fn measure(&mut self, from: Pos2) -> f64 {
        let mut times: Vec<_> = (0..FRAMES)
            .map(|number| {
                self.frame(vec![Event::PointerMoved(from + vec2(4.0, 2.0) * number as f32)])
            })
            .collect();
        times.sort_by(f64::total_cmp);
        times[FRAMES / 2]
    }

    fn select_the_rows_after_the_goals(&mut self) -> Result<(), String> {
        self.look_at(COLUMNS as f64 / 2.0, 15.0, 0.1);
        let (from, to) = (self.cell(-2.0, 11.5), self.cell(COLUMNS as f64 + 1.0, 21.5));
        self.button(from, PointerButton::Primary, true);
        self.frame(vec![Event::PointerMoved(from.lerp(to, 0.5))]);
        self.button(to, PointerButton::Primary, false);
        (self.editor.selected_boxes() == 500)
            .then_some(())
            .ok_or(format!("{} boxes are selected", self.editor.selected_boxes()))
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("| Boxes | Zoom | Goals moving | Also dragging 500 boxes |\n|---|---|---|---|");
    for (boxes, zooms) in [(2_000, &ZOOMS[..]), (20_000, &ZOOMS[5..])] {
        let mut bench = Bench::open(boxes)?;
        bench.select_the_rows_after_the_goals()?;
        for zoom in zooms {
            let middle = bench.look_at(COLUMNS as f64 / 2.0, 5.0, *zoom);
            let watching = bench.measure(middle);
            let (grip, before) = (
                bench.look_at(COLUMNS as f64 / 2.0, 12.0, *zoom),
                bench.editor.strategy().cloned(),
            );
            bench.button(grip, PointerButton::Primary, true);
            let dragging = bench.measure(grip);
            if !bench.editor.is_moving_boxes() {
                return Err(format!("at zoom {zoom} the drag took hold of no box").into());
            }
            let escape = [true, false].map(|pressed| Event::Key {
                key: Key::Escape,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers: Modifiers::NONE,
            });
            bench.frame(escape.into());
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
