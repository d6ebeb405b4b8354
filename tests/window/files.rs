//! Choosing, opening, importing and exporting files.

use crate::{driver::Window, support::repository};
use egui::{Event, Key, Modifiers};
use proofwire_core::{Node, NodeKind};
use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

impl Window {
    /// Answers the file chooser.
    pub(crate) fn choose(&mut self, path: &Path) {
        if self.shows("Open this") {
            self.tap(Key::Slash);
        }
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
    assert_eq!(saved, window.drawn());

    window.press(Modifiers::COMMAND, Key::O);
    window.choose(&folder.path().join("ma strategie.pws"));
    assert!(window.shows("did you mean `ma stratégie.pws`"));
}

#[test]
fn the_chooser_is_walked_with_the_pointer_and_the_keys() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("inner")).unwrap();
    std::fs::write(folder.path().join("inner/notes.txt"), "").unwrap();
    std::fs::copy(
        repository("tests/fixtures/strategy-1.pws"),
        folder.path().join("inner/demo.PWS"),
    )
    .unwrap();
    let mut window = Window::open(&[]);
    window.chord(Key::O);
    window.choose(folder.path());
    window.double_click_on(window.place_of("🗀 inner").center());
    assert!(window.shows("demo.PWS") && !window.shows("notes.txt"));
    window.write("de");
    window.tap(Key::ArrowDown);
    window.tap(Key::Enter);
    assert_eq!(window.drawn().main.as_str(), "demo");
}

#[test]
fn a_file_that_does_not_open_is_explained_and_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::rippling();
    let before = window.drawn();
    for (name, text, says) in [
        ("cut.pws", "{\"format\": 1,\n\"mian\": 2}", "cut.pws:2:6: unknown key `mian`"),
        ("figure.svg", "<svg/>", "cannot read them back"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
        window.chord(Key::O);
        window.choose(&folder.path().join(name));
        assert!(window.shows(says));
        assert_eq!(window.drawn(), before);
    }
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        Err("the editor goes by the path".into())
    }
}

#[test]
fn a_dropped_tinker_file_opens_says_what_differs_and_is_mapped_in_one_edit() {
    let mut window = Window::open(&[]);
    window
        .harness
        .input_mut()
        .dropped_files
        .push(Arc::new(Dropped(repository("tests/fixtures/bare.psgraph"))));
    window.wait_for("Map 2 names");
    let tactics = |window: &Window| {
        window.graph_named("bare").boxes.into_values().map(|node| node.kind).collect::<Vec<_>>()
    };
    window.click("replacement for tidy up");
    window.write("or(");
    assert!(window.shows("tidy up: expected a goal type"));
    window.chord(Key::A);
    window.write("identity");
    window.as_one_edit(|window| window.click("Map 3 names"));
    assert_eq!(tactics(&window), [Node::atomic("implies_intro").kind, NodeKind::Identity]);
    window.command("Map unknown names");
    window.wait_for("None.");
    window.click("Close");

    // Tinker's file is never written over.
    window.chord(Key::S);
    assert!(window.shows("Save the strategy"));
    window.tap(Key::Escape);
    window.chord(Key::O);
    window.choose(&repository("tests/fixtures/document.psgraph"));
    assert!(window.shows("is kept as text, and never run: rule"));
}

#[test]
fn export_takes_the_goals_of_the_step_on_show_and_the_run() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::rippling();
    window.tap(Key::F10);
    window.wait_for("goal a");
    let mut export = |choices: &[&str], name: &str| {
        window.chord(Key::E);
        for choice in choices {
            window.click(choice);
        }
        window.choose(&folder.path().join(name));
        window.wait_for(name);
        std::fs::read_to_string(folder.path().join(name)).unwrap()
    };
    let one = export(&["The one on the canvas", "Export as .svg…"], "one.svg");
    assert!(one.contains("⊢ ") && one.contains(">induct<") && !one.contains(">weak_fert<"));
    let bare = export(&["Expanded", "Goals of this step", "Export as .svg…"], "bare.svg");
    assert!(!bare.contains("⊢ ") && bare.contains(">weak_fert<"));
    let page = export(&["HTML", "The run, to play", "Export as .html…"], "page.html");
    assert!(page.contains("Goal a starts."));
}

#[test]
fn a_file_of_theorems_opens_with_the_strategy_that_the_command_line_would_use() {
    let auto = proofwire_formats::find_strategy(Path::new("auto")).unwrap();
    let theory = repository("examples/peano-lists.pwt");
    assert_eq!(Window::open(std::slice::from_ref(&theory)).drawn(), auto);
    assert_eq!(Window::open(&["coq-auto".into(), theory.clone()]).drawn(), auto);
    assert_eq!(Window::open(&["rippling".into(), theory]).drawn().main.as_str(), "rippling");
}
