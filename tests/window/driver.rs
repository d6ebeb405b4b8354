//! A window without a display.

use egui::{Key, Modifiers};
use egui_kittest::{Harness, kittest::Queryable};
use proofwire_app::Editor;
use std::{
    path::PathBuf,
    time::{Duration, Instant},
};

/// Only a hung prover takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub(crate) struct Window {
    pub(crate) harness: Harness<'static, Editor>,
}

impl Window {
    pub(crate) fn open(files: &[PathBuf]) -> Self {
        let builder = Harness::builder().with_size([1400.0, 900.0]).with_step_dt(0.1);
        let mut window =
            Self { harness: builder.build_eframe(|context| Editor::new(context, files.to_vec())) };
        window.wait_until("the problem has loaded", |window| !window.shows("Loading…"));
        window
    }

    pub(crate) fn settle(&mut self) {
        self.harness.run_steps(6);
    }

    pub(crate) fn shows(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    /// Runs frames until something has come from another thread.
    pub(crate) fn wait_until(&mut self, what: &str, is_met: impl Fn(&Self) -> bool) {
        let started = Instant::now();
        self.harness.step();
        while !is_met(self) {
            assert!(started.elapsed() < PATIENCE, "gave up waiting until {what}");
            std::thread::sleep(Duration::from_millis(1));
            self.harness.step();
        }
        self.settle();
    }

    pub(crate) fn wait_for(&mut self, text: &str) {
        self.wait_until(&format!("`{text}` shows"), |window| window.shows(text));
    }

    /// Clicks the one widget with exactly this label.
    pub(crate) fn click(&mut self, label: &str) {
        self.harness.get_by_label(label).click();
        self.settle();
    }

    pub(crate) fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }
}
