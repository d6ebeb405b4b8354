//! A window on a large drawing, with no display.

use cpu_time::ThreadTime;
use eframe::App;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, RawInput, Rect, pos2, vec2};
use proofwire_app::Editor;
use proofwire_core::{End, Graph, Node, Point, Strategy, Wire};
use std::{error::Error, time::Duration};

pub(crate) const GOALS: usize = 500;
const PITCH: Point = Point { x: 170.0, y: 140.0 };
/// The row of the box that the long wires come from.
pub(crate) const SOURCE_ROW: f64 = -6.0;

/// A grid with two wires a box.
#[derive(Clone, Copy)]
pub(crate) struct Drawing {
    pub(crate) boxes: usize,
    pub(crate) columns: usize,
    /// From one `induct` over the grid, which sends a goal to each of the first boxes at once.
    pub(crate) long_wires: usize,
}

impl Drawing {
    fn strategy(self) -> Strategy {
        let (Self { boxes, columns, long_wires }, mut graph) = (self, Graph::default());
        let mut add =
            |tactic, x: f64, y: f64| {
                let at = Some(Point { x: x * PITCH.x, y: y * PITCH.y });
                End::Box(graph.add_box(
                    &format!("{tactic}_{x}_{y}"),
                    Node::new(Node::atomic(tactic).kind, at),
                ))
            };
        let source = add("induct", columns as f64 / 2.0, SOURCE_ROW);
        let grid: Vec<_> = (0..boxes)
            .map(|index| add("simp", (index % columns) as f64, (index / columns) as f64))
            .collect();
        graph.wires.push(Wire::new(End::Boundary(0), source.clone(), "any"));
        graph.wires.extend((0..long_wires).map(|index| {
            Wire::new(source.clone(), grid[index].clone(), format!("has_symbol(C{index})"))
        }));
        for (step, goal_type) in [(columns, "inductable"), (columns + 1, "not(inductable)")] {
            let pairs =
                (0..boxes - step).filter(|index| step == columns || index % columns + 1 < columns);
            graph.wires.extend(pairs.map(|index| {
                Wire::new(grid[index].clone(), grid[index + step].clone(), goal_type)
            }));
        }
        graph.wires.truncate(2 * boxes);
        Strategy::new("main", graph)
    }
}

pub(crate) fn tap(key: Key, modifiers: Modifiers) -> Vec<Event> {
    let event = |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
    vec![event(true), event(false)]
}

/// The value that this share of them do not exceed.
pub(crate) fn quantile(mut times: Vec<f64>, share: f64) -> f64 {
    times.sort_by(f64::total_cmp);
    times[((times.len() - 1) as f64 * share).round() as usize]
}

pub(crate) struct Bench {
    ctx: egui::Context,
    pub(crate) editor: Editor,
    time: f64,
    seconds_a_frame: f64,
    /// The milliseconds of the longest frame since this was last taken.
    pub(crate) longest: f64,
    _folder: tempfile::TempDir,
}

impl Bench {
    pub(crate) fn open(drawing: Drawing) -> Result<Self, Box<dyn Error>> {
        let folder = tempfile::tempdir()?;
        let (strategy, problem) =
            (folder.path().join("large.pws"), folder.path().join("cases.pwt"));
        proofwire_formats::save_strategy(&strategy, &drawing.strategy())?;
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
        let mut bench = Self {
            ctx,
            editor,
            time: 0.0,
            seconds_a_frame: 1.0 / 60.0,
            longest: 0.0,
            _folder: folder,
        };
        while bench.editor.theorem_count() == 0 {
            bench.frame(Vec::new());
            std::thread::sleep(Duration::from_millis(10));
        }
        Ok(bench)
    }

    /// Steps the run until the goals are on the long wires.
    pub(crate) fn launch_goals(&mut self) -> Result<(), Box<dyn Error>> {
        for attempt in 0..6000 {
            self.frame(if attempt % 120 == 0 {
                tap(Key::F10, Modifiers::NONE)
            } else {
                Vec::new()
            });
            if self.editor.goals().len() == GOALS {
                for _ in 0..30 {
                    self.frame(Vec::new());
                }
                // Time all but stands still from here, so that the goals stay in flight.
                self.seconds_a_frame = 1e-6;
                return Ok(());
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        Err("the goals never appeared".into())
    }

    /// Returns the milliseconds that it took.
    pub(crate) fn frame(&mut self, events: Vec<Event>) -> f64 {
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
        let time = started.elapsed().as_secs_f64() * 1000.0;
        self.longest = self.longest.max(time);
        time
    }

    pub(crate) fn cell(&self, column: f64, row: f64) -> Pos2 {
        self.editor.screen_from_world(column * PITCH.x, row * PITCH.y).unwrap_or_default()
    }

    pub(crate) fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.frame(vec![Event::PointerMoved(pos)]);
        self.frame(vec![Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE }]);
    }

    /// Zooms, and puts a cell of the grid in the middle.
    pub(crate) fn look_at(&mut self, column: f64, row: f64, zoom: f32) -> Pos2 {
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
}
