//! Setting up runs, and reading them off the window.

use crate::driver::Window;
use egui::{Key, Modifiers, PointerButton, Pos2};
use egui_kittest::kittest::Queryable;
use proofwire_core::{Graph, Strategy};
use std::path::Path;
use tempfile::TempDir;

pub(crate) const DEFINITIONS: &str = "
data Nat = Z | S (pred : Nat)
data List a = Nil | Cons (head : a) (tail : List a)
fun (+) : Nat -> Nat -> Nat
  | Z + n = n
  | S m + n = S (m + n)
fun (++) : List a -> List a -> List a
  | Nil ++ ys = ys
  | Cons x xs ++ ys = Cons x (xs ++ ys)
fun rev : List a -> List a
  | rev Nil = Nil
  | rev (Cons x xs) = rev xs ++ Cons x Nil
";

/// `rippling` takes nine moves: start, induct, simp, ripple twice, into fertilise, through its
/// identity box, strong_fert, and out.
pub(crate) const ADD_ZERO: &str = "theorem add_zero: n + Z = n\n";
/// Without a lemma, `rippling` backtracks through the alternatives of weak_fert and leaves a goal open.
pub(crate) const REV_REV: &str = "theorem rev_rev: rev (rev xs) = xs\n";

pub(crate) fn rippling_with(change: impl FnOnce(&mut Graph)) -> Strategy {
    let mut strategy = proofwire_formats::find_strategy(Path::new("rippling")).unwrap();
    change(strategy.graph_mut(&strategy.main_graph()).unwrap());
    strategy
}

pub(crate) fn without_wire(goal_type: &str) -> Strategy {
    rippling_with(|graph| graph.wires.retain(|wire| wire.goal_type.as_str() != goal_type))
}

/// A main graph, given as the JSON of its boxes and wires, and further graph tactics.
pub(crate) fn drawn(graph: &str, others: &str) -> Strategy {
    let text = format!(
        r#"{{"format": 1, "main": "m", "tactics": {{"m": {{"graphs": [{{{graph}}}]}}{others}}}}}"#
    );
    proofwire_formats::pws::read(Path::new("m.pws"), &text).unwrap()
}

impl Window {
    /// The folder holds the two files.
    pub(crate) fn debugging(strategy: &Strategy, theorems: &str) -> (Self, TempDir) {
        let folder = tempfile::tempdir().unwrap();
        let files = ["s.pws", "t.pwt"].map(|name| folder.path().join(name));
        proofwire_formats::save_strategy(&files[0], strategy).unwrap();
        std::fs::write(&files[1], [DEFINITIONS, theorems].concat()).unwrap();
        let mut window = Self::open(&files);
        window.wait_for("Press Run to watch");
        (window, folder)
    }

    pub(crate) fn rippling_on(theorems: &str) -> (Self, TempDir) {
        Self::debugging(&rippling_with(|_| ()), theorems)
    }

    /// Such as `b: base`, in the order of the names.
    pub(crate) fn goals(&self) -> Vec<String> {
        let mut goals = self.harness.state().goals();
        goals.sort();
        goals
    }

    pub(crate) fn has_label(&self, label: &str) -> bool {
        self.harness.query_all_by_label(label).next().is_some()
    }

    /// Waits until the run is paused there, and nothing moves.
    pub(crate) fn rest_at(&mut self, number: usize) {
        let heading = format!("Move {number}");
        self.wait_until(&heading, |it| {
            it.has_label(&heading) && it.has_label("▶ Run") && !it.shows("The prover is working")
        });
        self.harness.run_steps(3);
    }

    /// From the start of a run.
    pub(crate) fn step_to(&mut self, number: usize) {
        for each in 1..=number {
            self.harness.key_press(Key::F8);
            self.wait_until("the step is made", |it| it.has_label(&format!("Move {each}")));
        }
        self.rest_at(number);
    }

    /// Runs without animation until some text shows.
    pub(crate) fn finish_with(&mut self, text: &str) {
        self.press(Modifiers::SHIFT, Key::F8);
        self.wait_for(text);
    }

    pub(crate) fn pick_from_menu(&mut self, at: Pos2, item: &str) {
        self.click_with(at, PointerButton::Secondary, Modifiers::NONE);
        self.click(item);
    }
}
