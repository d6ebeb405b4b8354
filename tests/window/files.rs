//! Opening, saving and closing.

use crate::driver::Window;
use egui::{Event, Key, Modifiers};
use std::path::Path;

impl Window {
    /// Answers the file chooser.
    pub(crate) fn choose(&mut self, path: &Path) {
        self.press(Modifiers::COMMAND, Key::A);
        self.harness.event(Event::Text(path.display().to_string()));
        self.settle();
        self.press(Modifiers::NONE, Key::Enter);
    }
}

#[test]
fn the_chooser_adds_the_extension_and_suggests_the_nearest_name() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::open(&[]);
    window.press(Modifiers::COMMAND, Key::S);
    window.choose(&folder.path().join("ma stratégie"));
    let saved = proofwire_formats::open_strategy(&folder.path().join("ma stratégie.pws")).unwrap();
    assert_eq!(Some(&saved), window.harness.state().strategy());

    window.press(Modifiers::COMMAND, Key::O);
    window.choose(&folder.path().join("ma strategie.pws"));
    assert!(window.shows("did you mean `ma stratégie.pws`"));
}
