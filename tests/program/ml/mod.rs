//! Isabelle and ProofPower.
//!
//! `PROOFWIRE_ISABELLE` and `PROOFWIRE_PROOFPOWER` name their folders. Without one, its tests run on
//! conversations that were recorded from it, or are skipped if they have none. With
//! `PROOFWIRE_RECORD` set too, the conversations are recorded anew.
#![cfg(unix)]

mod isabelle;
mod proofpower;
mod shared_part;

use crate::{
    program::{Folder, Outcome},
    support::{has_program, repository},
};
use serde_json::{Value, json};
use std::{io::Write, os::unix::fs::PermissionsExt, path::PathBuf};

#[derive(Clone, Copy)]
struct Prover {
    name: &'static str,
    program: &'static str,
    variable: &'static str,
}

const ISABELLE: Prover =
    Prover { name: "isabelle", program: "isabelle", variable: "PROOFWIRE_ISABELLE" };
const PROOFPOWER: Prover =
    Prover { name: "proofpower", program: "pp", variable: "PROOFWIRE_PROOFPOWER" };

/// A folder, and the prover to use in it.
struct Desk {
    folder: Folder,
    choice: String,
}

impl Prover {
    fn home(self) -> Option<PathBuf> {
        std::env::var_os(self.variable).map(PathBuf::from)
    }

    /// Debian has neither, so not even CI must.
    fn real(self) -> Option<Desk> {
        let Some(home) = self.home() else {
            let test = std::thread::current().name().unwrap_or("a test").to_owned();
            writeln!(std::io::stderr(), "skipped {test}: {} is not set", self.variable).unwrap();
            return None;
        };
        Some(Desk { folder: Folder::new(), choice: format!("{}:{}", self.name, home.display()) })
    }

    fn real_or_recorded(self, conversation: &str) -> Option<Desk> {
        let recording = repository(&format!("tests/fixtures/ml/{}-{conversation}.txt", self.name));
        let real = match self.home() {
            Some(_) if std::env::var_os("PROOFWIRE_RECORD").is_none() => return self.real(),
            Some(home) => {
                std::fs::write(&recording, "").unwrap();
                format!("'{}' \"$@\"", home.join("bin").join(self.program).display())
            }
            None => String::new(),
        };
        let script = repository("tests/program/ml/stand_in.py");
        let command =
            format!("exec python3 '{}' '{}' starts {real}", script.display(), recording.display());
        has_program("python3").then(|| self.standing_in(&command))
    }

    /// With a shell script as its program.
    fn standing_in(self, script: &str) -> Desk {
        let folder = Folder::new();
        for (name, text) in [("etc/symbols", ""), (&format!("bin/{}", self.program), script)] {
            let path = folder.path().join("home").join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(&path, format!("#!/bin/sh\n{text}\n")).unwrap();
            std::fs::set_permissions(path, PermissionsExt::from_mode(0o755)).unwrap();
        }
        Desk { folder, choice: format!("{}:home", self.name) }
    }
}

impl Desk {
    fn run(&self, arguments: &[&str]) -> Outcome {
        self.folder.run([arguments, &["--prover", &self.choice]].concat())
    }

    /// With time enough for a busy machine.
    fn prove(&self, file: &str, strategy: &str, options: &[&str]) -> Outcome {
        self.run(
            &[&["prove", file, "--strategy", strategy, "--json", "--timeout", "120"], options]
                .concat(),
        )
    }

    fn copy(&self, example: &str, name: &str) {
        self.folder.write(name, std::fs::read(repository(example)).unwrap());
    }

    /// Saves a strategy of one graph. A box is named after its place among `tactics`, from 0.
    fn draw(&self, name: &str, tactics: &[&str], wires: &[(&str, &str, &str)]) {
        let boxes =
            tactics.iter().enumerate().map(|(id, it)| (format!("b{id}"), json!({"tactic": it})));
        let wires: Vec<_> = wires
            .iter()
            .map(|(from, to, it)| json!({"from": from, "to": to, "type": it}))
            .collect();
        let graph = json!({"boxes": Value::from_iter(boxes), "wires": wires});
        let strategy =
            json!({"format": 2, "main": "drawn", "tactics": {"drawn": {"graphs": [graph]}}});
        self.folder.write(name, strategy.to_string());
    }
}

fn script(row: &Value) -> Vec<&str> {
    row["script"].as_str().unwrap_or_else(|| panic!("no script in {row}")).lines().collect()
}

#[test]
fn a_missing_prover_says_how_to_get_it() {
    let folder = Folder::new();
    folder.write("A.thy", "theory A imports Main begin lemma True sorry end");
    folder.write("a.ML", "set_goal ([], ⌜T⌝);");
    for (file, prover, site) in [
        ("A.thy", "isabelle:nowhere", "isabelle.in.tum.de"),
        ("a.ML", "proofpower:nowhere", "lemma-one.com"),
    ] {
        let outcome = folder.run(["prove", file, "--prover", prover]);
        assert_eq!(outcome.status, 2);
        assert!(
            outcome.stderr.contains("in nowhere") && outcome.stderr.contains(site),
            "{outcome:?}"
        );
    }
}

#[test]
fn a_prover_that_does_not_start_is_tried_once_and_quoted() {
    let desk = ISABELLE
        .standing_in("echo start >> starts; echo 'Missing heap image for session HOL'; exit 2");
    desk.folder
        .write("A.thy", "theory A imports Main begin lemma True sorry lemma False sorry end");
    let outcome = desk.prove("A.thy", "intro", &[]);
    assert_eq!(outcome.statuses(), ["error", "error"]);
    assert_eq!(outcome.stdout.matches("Missing heap image").count(), 2, "{outcome:?}");
    assert_eq!(desk.folder.read("starts"), "start\n");
}

#[test]
fn no_prover_is_given_ml_without_consent() {
    let passed = json!({"format": 2, "main": "m", "tactics": {
        "m": {"graphs": [{"boxes": {"a": {"graph": "n", "args": ["tactic ‹evil›"]}}, "wires": [{"from": "in:0", "to": "a:0"}]}]},
        "n": {"params": ["f"], "graphs": [{"boxes": {"a": {"tactic": "$f"}}, "wires": [{"from": "in:0", "to": "a"}]}]}}});
    for (prover, file, code) in [
        (PROOFPOWER, "a.ML", "(OS.Process.system evil; id_tac)"),
        (PROOFPOWER, "a.ML", "∃_tac ⌜ⓜevil⌝⌝"),
        (ISABELLE, "A.thy", "simp, tactic ‹evil›"),
        (ISABELLE, "A.thy", r#""t\097ctic" ‹evil›"#),
    ] {
        let desk = prover.standing_in("cat > given");
        desk.folder.write("A.thy", "theory A imports Main begin lemma True sorry end");
        desk.folder.write("a.ML", "set_goal ([], ⌜T⌝);");
        desk.draw("box.pws", &[code], &[("in:0", "b0", "any")]);
        desk.draw("wire.pws", &["intro"], &[("in:0", "b0", &format!("succeeds({})", json!(code)))]);
        desk.folder.write("passed.pws", passed.to_string());
        for strategy in ["box.pws", "wire.pws", "passed.pws"] {
            let proving = desk.prove(file, strategy, &[]);
            assert_eq!(proving.status, 2, "{proving:?}");
            for said in [proving.stderr, desk.run(&["check", strategy]).stderr] {
                assert!(
                    said.contains("evil") && said.contains("--allow-ml"),
                    "{code} in {strategy}: {said}"
                );
            }
        }
        assert!(!desk.folder.path().join("given").exists());
    }
}
