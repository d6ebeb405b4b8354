//! Coq as a prover, and Ltac as an export. `coqc` is the judge of every script and export.

mod binding;
mod exporting;
mod faults;
mod files;
mod importing;
mod mining;
mod proving;
mod random_ltac;
mod ranking;
#[cfg(unix)]
mod reuse;
mod surroundings;
mod writing;

use crate::{
    program::{Folder, Outcome},
    support::has_program,
};
use serde_json::{Value, json};
use std::process::Command;

/// A folder with `A.v` in it, if Coq is installed.
fn development(text: &str) -> Option<Folder> {
    let folder = has_program("coqc").then(Folder::new)?;
    folder.write("A.v", text);
    Some(folder)
}

/// A box is its tactic, `@name` for a graph tactic, or empty for an identity box. A wire is `from > to`,
/// and then perhaps ` if ` and its type, `otherwise` or `failed`.
fn graph(boxes: &[(&str, &str)], wires: &[&str]) -> Value {
    let node = |text: &str| match text.strip_prefix('@') {
        Some(name) => json!({"graph": name}),
        None if text.is_empty() => json!({"identity": true}),
        None => json!({"tactic": text}),
    };
    let wire = |text: &&str| {
        let (ends, goal_type) = text.split_once(" if ").unwrap_or((text, "any"));
        let (from, to) = ends.split_once(" > ").unwrap();
        match goal_type {
            "otherwise" | "failed" => json!({"from": from, "to": to, "when": goal_type}),
            _ => json!({"from": from, "to": to, "type": goal_type}),
        }
    };
    let boxes: serde_json::Map<_, _> =
        boxes.iter().map(|(id, text)| (id.to_string(), node(text))).collect();
    json!({"boxes": boxes, "wires": wires.iter().map(wire).collect::<Vec<_>>()})
}

/// Tactics one after another, with no output.
fn chain(tactics: &[&str]) -> Value {
    let ids: Vec<_> = (0..tactics.len()).map(|number| format!("b{number}")).collect();
    let boxes: Vec<_> = ids.iter().map(String::as_str).zip(tactics.iter().copied()).collect();
    let wires: Vec<_> =
        ids.windows(2).map(|pair| pair.join(" > ")).chain(["in:0 > b0".into()]).collect();
    graph(&boxes, &wires.iter().map(String::as_str).collect::<Vec<_>>())
}

impl Folder {
    /// Writes `s.pws`, whose main graph tactic is `drawn`.
    fn draw_tactics(&self, tactics: &Value) {
        self.write("s.pws", json!({"format": 1, "main": "drawn", "tactics": tactics}).to_string());
    }

    fn draw(&self, graph: &Value) {
        self.draw_tactics(&json!({"drawn": {"graphs": [graph]}}));
    }

    /// Runs `s.pws` on `A.v`, with time enough for a busy machine unless `options` says otherwise.
    fn prove_drawn(&self, options: &[&str]) -> Outcome {
        let time = if options.contains(&"--timeout") { &[][..] } else { &["--timeout", "60"] };
        self.run(
            ["prove", "A.v", "--strategy", "s.pws", "--json"].iter().chain(options).chain(time),
        )
    }

    /// Returns what `coqc` prints, which must accept the file.
    fn coqc(&self, arguments: &[&str]) -> String {
        let output =
            Command::new("coqc").args(arguments).current_dir(self.path()).output().unwrap();
        let file = self.read(arguments.last().unwrap());
        assert!(output.status.success(), "{}\n{file}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// Pastes each row's script over the `Admitted.` of its lemma in `A.v`, and has `coqc` check the whole.
    fn paste_and_compile(&self, rows: &[Value]) {
        let mut text = self.read("A.v");
        for row in rows.iter().filter(|row| row["script"].is_string()) {
            let lemma = text.find(&format!("Lemma {} ", row["name"].as_str().unwrap())).unwrap();
            let start = lemma + text[lemma..].find(".\n").unwrap() + 2;
            if text[start..].starts_with("Admitted.") {
                text.replace_range(
                    start..start + "Admitted.".len(),
                    row["script"].as_str().unwrap(),
                );
            }
            assert_eq!(row["checked"], row["status"] == "proved", "{row}");
        }
        assert_ne!(text, self.read("A.v"));
        self.write("Pasted.v", text);
        self.coqc(&["Pasted.v"]);
    }
}

/// A file of admitted lemmas named `l0`, `l1` and so on.
fn lemmas(preamble: &str, claims: &[&str]) -> String {
    let stated = claims
        .iter()
        .enumerate()
        .map(|(number, claim)| format!("Lemma l{number} : {claim}.\nAdmitted.\n"));
    format!("{preamble}\n{}", stated.collect::<String>())
}
