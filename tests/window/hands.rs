//! Drawing with the pointer and keys. Parts of the drawing are found by their accessible names.

use crate::driver::Window;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, Vec2, vec2};
use egui_kittest::kittest::Queryable;
use proofwire_core::{End, Graph, Strategy};

impl Window {
    /// A new tab, with nothing drawn.
    pub(crate) fn blank() -> Self {
        let mut window = Self::open(&[]);
        window.chord(Key::N);
        window.wait_for("Add induct");
        window
    }

    /// The bundled `rippling`.
    pub(crate) fn rippling() -> Self {
        let mut window = Self::open(&[]);
        window.wait_for("Add induct");
        window
    }

    /// As its file would hold it.
    pub(crate) fn drawn(&self) -> Strategy {
        let strategy = self.harness.state().strategy().unwrap();
        strategy.downgraded().map_or_else(|| strategy.clone(), |it| it.into_owned())
    }

    pub(crate) fn graph_named(&self, name: &str) -> Graph {
        Graph::clone(&self.drawn().tactics[name].graphs[0])
    }

    /// Each wire of a graph tactic's first graph, as `from -type-> to`, in the order of the ports.
    pub(crate) fn wiring(&self, name: &str) -> Vec<String> {
        let end = |end: &End, boundary| match end {
            End::Boundary(position) => format!("{boundary}:{position}"),
            End::Box(id) => id.to_string(),
            End::Port(id, port) => format!("{id}:{port}"),
        };
        self.graph_named(name)
            .wires
            .iter()
            .map(|wire| {
                format!("{} -{}-> {}", end(&wire.from, "in"), wire.goal_type, end(&wire.to, "out"))
            })
            .collect()
    }

    pub(crate) fn has_wire(&self, name: &str, wire: &str) -> bool {
        self.wiring(name).iter().any(|each| each == wire)
    }

    pub(crate) fn place_of(&self, label: &str) -> Rect {
        self.harness.get_by_label(label).rect()
    }

    /// The label of the one wire of this type.
    pub(crate) fn wire_at(&self, goal_type: &str) -> Pos2 {
        self.harness.get_by_label_contains(&format!("wire {goal_type} from")).rect().center()
    }

    pub(crate) fn box_at(&self, id: &str) -> Rect {
        self.place_of(&format!("box {id}"))
    }

    /// A point so far from the middle of the canvas.
    pub(crate) fn spot(&self, x: f32, y: f32) -> Pos2 {
        self.place_of("Canvas").center() + vec2(x, y)
    }

    fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool, modifiers: Modifiers) {
        self.harness
            .event_modifiers(Event::PointerButton { pos, button, pressed, modifiers }, modifiers);
    }

    pub(crate) fn point_at(&mut self, at: Pos2) {
        self.harness.hover_at(at);
        self.harness.run_steps(2);
    }

    pub(crate) fn click_with(&mut self, at: Pos2, button: PointerButton, modifiers: Modifiers) {
        self.point_at(at);
        self.button(at, button, true, modifiers);
        self.button(at, button, false, modifiers);
        self.settle();
    }

    pub(crate) fn click_on(&mut self, at: Pos2) {
        self.click_with(at, PointerButton::Primary, Modifiers::NONE);
    }

    pub(crate) fn double_click_on(&mut self, at: Pos2) {
        self.point_at(at);
        for _ in 0..2 {
            let events = [true, false].map(|pressed| Event::PointerButton {
                pos: at,
                button: PointerButton::Primary,
                pressed,
                modifiers: Modifiers::NONE,
            });
            self.harness.input_mut().events.extend(events);
            self.harness.step();
        }
        self.settle();
    }

    /// Presses and moves, and keeps the button down.
    pub(crate) fn hold(&mut self, from: Pos2, to: Pos2, button: PointerButton) {
        self.point_at(from);
        self.button(from, button, true, Modifiers::NONE);
        for share in [0.3, 0.6, 1.0] {
            self.point_at(from.lerp(to, share));
        }
    }

    pub(crate) fn pull_with(&mut self, from: Pos2, to: Pos2, button: PointerButton) {
        self.hold(from, to, button);
        self.button(to, button, false, Modifiers::NONE);
        self.settle();
    }

    pub(crate) fn pull(&mut self, from: Pos2, to: Pos2) {
        self.pull_with(from, to, PointerButton::Primary);
    }

    pub(crate) fn pull_by(&mut self, from: Pos2, by: Vec2) {
        self.pull(from, from + by);
    }

    pub(crate) fn tap(&mut self, key: Key) {
        self.press(Modifiers::NONE, key);
    }

    pub(crate) fn chord(&mut self, key: Key) {
        self.press(Modifiers::COMMAND, key);
    }

    pub(crate) fn write(&mut self, text: &str) {
        self.harness.event(Event::Text(text.into()));
        self.harness.run_steps(2);
    }

    /// Types into whatever has the focus, and presses Enter.
    pub(crate) fn answer(&mut self, text: &str) {
        if !text.is_empty() {
            self.write(text);
        }
        self.tap(Key::Enter);
    }

    /// Runs a command by its name, through the command palette.
    pub(crate) fn command(&mut self, name: &str) {
        self.chord(Key::K);
        self.answer(name);
    }

    pub(crate) fn add_box(&mut self, tactic: &str, x: f32, y: f32) {
        self.double_click_on(self.spot(x, y));
        self.answer(tactic);
    }

    /// Just under a box, where a drag starts a wire.
    pub(crate) fn below(&self, id: &str) -> Pos2 {
        self.box_at(id).right_bottom() + vec2(-3.0, 8.0)
    }

    pub(crate) fn above(&self, id: &str) -> Pos2 {
        self.box_at(id).right_top() + vec2(-3.0, -12.0)
    }

    pub(crate) fn add_wire(&mut self, from: &str, goal_type: &str, to: &str) {
        match (from, to) {
            ("in", _) => self.pull_by(self.above(to), vec2(-30.0, -70.0)),
            (_, "out") => self.pull_by(self.below(from), vec2(-30.0, 70.0)),
            _ => self.pull(self.below(from), self.box_at(to).center() - vec2(0.0, 3.0)),
        }
        if from == "in" || to == "out" {
            self.answer("");
        }
        self.answer(goal_type);
    }

    pub(crate) fn select(&mut self, ids: &[&str]) {
        for (number, id) in ids.iter().enumerate() {
            self.click_with(
                self.box_at(id).center(),
                PointerButton::Primary,
                if number == 0 { Modifiers::NONE } else { Modifiers::SHIFT },
            );
        }
    }

    /// Makes a gesture, and checks that it changed the drawing in a way that one Undo takes back.
    pub(crate) fn as_one_edit(&mut self, gesture: impl FnOnce(&mut Self)) {
        let before = self.drawn();
        gesture(self);
        let after = self.drawn();
        assert_ne!(after, before, "the gesture changed nothing");
        self.chord(Key::Z);
        assert_eq!(self.drawn(), before, "one Undo did not take it back");
        self.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
        assert_eq!(self.drawn(), after, "Redo did not bring it back");
    }
}
