//! Choosing a prover, a lemma and a point in its proof.

use crate::{
    driver::Window,
    support::{has_program, repository},
};
use egui::{Key, Modifiers, OutputCommand, accesskit::Role};
use egui_kittest::kittest::Queryable;
use tempfile::TempDir;

const FILE: &str = "Lemma done : True. Proof. exact I. Qed.
Lemma wanted : forall n, n + 0 = n /\\ n = n.
Proof. intros k. split.
- admit.
- reflexivity.
Admitted.";

impl Window {
    pub(crate) fn has_value(&self, text: &str) -> bool {
        self.harness.query_all_by_value(text).next().is_some()
    }

    /// Opens the list that shows `current`, and clicks an entry.
    fn choose_in_list(&mut self, current: &str, entry: &str) {
        self.harness
            .get_by(|it| it.role() == Role::ComboBox && it.value().as_deref() == Some(current))
            .click();
        self.settle();
        self.harness.get_by_label_contains(entry).click();
        self.settle();
    }

    fn copied_script(&mut self) -> String {
        self.harness.get_by_label("Copy").click();
        let copied = (0..6).find_map(|_| {
            self.harness.step();
            self.harness.output().platform_output.commands.iter().find_map(
                |command| match command {
                    OutputCommand::CopyText(text) => Some(text.clone()),
                    _ => None,
                },
            )
        });
        copied.unwrap()
    }
}

fn open_coq_file() -> Option<(TempDir, Window)> {
    let folder = has_program("coqc").then(|| TempDir::new().unwrap())?;
    std::fs::write(folder.path().join("A.v"), FILE).unwrap();
    let window = Window::open(&[folder.path().join("A.v")]);
    Some((folder, window))
}

#[test]
fn a_point_inside_a_coq_proof_gives_a_script_to_copy() {
    let Some((_folder, mut window)) = open_coq_file() else { return };
    assert_eq!(window.harness.state().strategy().unwrap().main.as_str(), "coq_auto");
    assert!(window.has_value("wanted"), "the first admitted lemma is picked");
    window.choose_in_list("The whole lemma", "- admit.");
    window.wait_for("⊢ k + 0 = k");
    window.click("▶ Run");
    window.wait_for("Checked: Coq replayed");
    assert!(window.shows("the rest of the proof"));
    assert_eq!(window.copied_script(), "auto with *.\n");
}

#[test]
fn a_changed_file_is_read_again_and_keeps_its_lemma() {
    let Some((folder, mut window)) = open_coq_file() else { return };
    let write = |text: String| std::fs::write(folder.path().join("A.v"), text).unwrap();
    window.choose_in_list("The whole lemma", "- admit.");
    window.wait_for("⊢ k + 0 = k");
    write(format!("{FILE} (* half typed"));
    window.wait_for("never closed");
    write(format!("Lemma new : False. Admitted.\n{}", FILE.replace("n + 0", "n * 1")));
    window.wait_for("⊢ k * 1 = k");
    assert!(window.has_value("wanted"));
}

#[test]
fn a_command_is_started_only_once_the_user_has_typed_it() {
    if !has_program("python3") {
        return;
    }
    let example = |name: &str| repository("examples/adapter").join(name);
    let mut window = Window::open(&[example("sequents.pws"), example("tautologies.txt")]);
    window.click("Built-in ▾");
    window.click("A command");
    let field = window.harness.get_by_label("The prover's command");
    field.focus();
    window.settle();
    let command = format!("python3 '{}'", example("sequents.py").display());
    window.harness.get_by_label("The prover's command").type_text(&command);
    window.settle();
    assert!(!window.has_value("swap"));
    window.press(Modifiers::NONE, Key::Enter);
    window.wait_until("the theorems are listed", |window| window.has_value("swap"));
    window.click("▶ Run");
    window.wait_for("Proved");
}

#[test]
fn proofs_are_written_into_the_file_one_by_one_or_all_at_once() {
    let Some((folder, mut window)) = open_coq_file() else { return };
    let path = folder.path().join("A.v");
    let more =
        "\nLemma more : 1 = 1. Admitted.\nLemma most : 2 = 2. Admitted.\nGoal False. Admitted.";
    std::fs::write(&path, format!("{FILE}{more}")).unwrap();
    window.wait_for("Reloaded A.v");
    window.press(Modifiers::SHIFT, Key::F8);
    window.wait_for("Checked: Coq replayed");
    window.click("Write into the file");
    window.wait_for("Wrote the proof of wanted into A.v");
    let text = std::fs::read_to_string(&path).unwrap();
    assert!(text.ends_with(&format!("Qed.{more}")) && !text.contains("admit."), "{text}");

    window.wait_until("the file is read again", |window| !window.shows("Checked: Coq replayed"));
    window.press(Modifiers::SHIFT, Key::F6);
    window.wait_for("Write 2 proofs into the file");
    window.click("Write 2 proofs into the file");
    window.wait_for("Wrote 2 proofs into A.v");
    assert_eq!(std::fs::read_to_string(&path).unwrap().matches("Admitted").count(), 1);
}

#[test]
fn a_stopped_run_and_a_failed_one_show_the_script_so_far() {
    let Some((folder, mut window)) = open_coq_file() else { return };
    std::fs::write(folder.path().join("A.v"), "Lemma wanted : forall n, n = 0. Admitted.").unwrap();
    window.wait_for("Reloaded A.v");
    for number in 1..=5 {
        window.press(Modifiers::NONE, Key::F8);
        window.wait_for(&format!("Move {number}"));
    }
    window.press(Modifiers::SHIFT, Key::F5);
    window.wait_for("The script so far. Coq replayed it");
    assert!(window.copied_script().ends_with("*)\nAdmitted.\n"));

    window.press(Modifiers::SHIFT, Key::F4);
    assert!(!window.shows("The script so far"));
    window.press(Modifiers::SHIFT, Key::F8);
    window.wait_for("The script so far. Coq replayed it");
}

#[test]
fn ml_that_a_strategy_carries_is_shown_until_it_is_agreed_to() {
    let folder = TempDir::new().unwrap();
    let files = ["s.pws", "a.ML"].map(|name| folder.path().join(name));
    let strategy = r#"{"format": 1, "main": "m", "tactics": {"m": {"graphs": [{
        "boxes": {"a": {"tactic": "carried"}}, "wires": [{"from": "in:0", "to": "a"}]}]}},
        "attachments": {"Tinker ML of carried": "fn _ => REPEAT strip_tac"}}"#;
    std::fs::write(&files[0], strategy).unwrap();
    std::fs::write(&files[1], "set_goal ([], ⌜T⌝);").unwrap();
    let mut window = Window::open(&files);
    for answer in ["Not now", "Allow this ML"] {
        window.wait_for("waits for your consent");
        window.click("Read the ML…");
        window.wait_for("fn _ => REPEAT strip_tac");
        window.click(answer);
    }
    window.wait_until("consent is given", |window| !window.shows("waits for your consent"));
}
