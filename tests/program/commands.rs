//! The commands, their output and their exit statuses.

use crate::{
    program::{Folder, Outcome},
    support::repository,
};
use serde_json::{Value, json};

const THEORY: &str = "data N = Z | S N\ntheorem same: forall (n : N). n = n\ntheorem both: forall (n : N). n = Z && Z = n\n";

pub(crate) fn one_graph(boxes: Value, wires: &[[&str; 3]]) -> String {
    let wires: Vec<_> = wires
        .iter()
        .map(|[from, goal_type, to]| json!({"from": from, "to": to, "type": goal_type}))
        .collect();
    json!({"format": 1, "main": "m", "tactics": {"m": {"graphs": [{"boxes": boxes, "wires": wires}]}}}).to_string()
}

pub(crate) fn folder_with(example: &str) -> Folder {
    let folder = Folder::new();
    folder.write(example, std::fs::read(repository(&format!("examples/{example}"))).unwrap());
    folder
}

fn counts(folder: &Folder, file: &str) -> [u64; 5] {
    let row = folder.run(["check", file, "--json"]).rows().remove(0);
    ["graphs", "atomic", "nested", "identity", "wires"].map(|key| row[key].as_u64().unwrap())
}

fn assert_refused(outcome: Outcome, says: &str) {
    assert!(outcome.status == 2 && outcome.stderr.contains(says), "{outcome:?}");
}

#[test]
fn two_step_proves_its_example() {
    let outcome =
        folder_with("even.pwt").run(["prove", "even.pwt", "--strategy", "two-step", "--json"]);
    assert_eq!(outcome.status, 0, "{outcome:?}");
    assert!(outcome.statuses().iter().all(|status| status == "proved"));
}

#[test]
fn each_status_has_its_fields_and_bad_input_outranks_a_shortfall() {
    let folder = Folder::new();
    folder.write("n.pwt", THEORY);
    folder.write(
        "refl.pws",
        one_graph(
            json!({"i": {"tactic": "intros"}, "r": {"tactic": "refl"}}),
            &[["in:0", "any", "i"], ["i", "any", "r"]],
        ),
    );
    let outcome = folder.run(["prove", "n.pwt", "--strategy", "refl.pws", "--json"]);
    assert_eq!((outcome.status, outcome.statuses()), (1, vec!["proved".into(), "failed".into()]));
    let rows = outcome.rows();
    assert!(
        ["file", "name", "status", "seconds", "steps"]
            .iter()
            .all(|key| rows.iter().all(|row| !row[key].is_null()))
    );
    assert_eq!(rows[1]["failure"]["box"], "r");

    let rows = folder.run(["prove", "n.pwt", "--strategy", "intro", "--all", "--json"]).rows();
    assert_eq!(
        (&rows[1]["status"], &rows[1]["results"]),
        (&json!("open"), &json!([[["n = Z", "Z = n"]]]))
    );

    let outcome = folder.run(["prove", "absent.pwt", "n.pwt", "--strategy", "refl.pws", "--json"]);
    assert_eq!(
        (outcome.status, outcome.statuses()),
        (2, ["error", "proved", "failed"].map(String::from).into())
    );
    assert!(outcome.rows()[0]["message"].as_str().unwrap().contains("absent.pwt"));
}

#[test]
fn mistakes_in_usage_are_named() {
    let folder = folder_with("even.pwt");
    assert_refused(
        folder.run(["prove", "even.pwt", "--strategy", "ripling"]),
        "did you mean `rippling`",
    );
    assert_refused(folder.run(["prove", "even.pwt", "--search", "dept"]), "did you mean `depth`");
    assert_refused(
        folder.run(["fold", "rippling", "--boxes", "inductt", "--name", "x", "-o", "x.pws"]),
        "did you mean `induct`",
    );
    assert_refused(
        folder.run(["compose", "rippling THEN fertilise", "rippling", "-o", "x.pws"]),
        "`rippled`",
    );
    assert!(!folder.path().join("x.pws").exists());
}

#[test]
fn folding_and_unfolding_keep_what_is_proved() {
    let folder = folder_with("peano-lists.pwt");
    assert_eq!(
        folder
            .run([
                "fold",
                "rippling",
                "--boxes",
                "ripple,fertilise",
                "--name",
                "step_case",
                "-o",
                "folded.pws"
            ])
            .status,
        0
    );
    assert_eq!(
        folder.run(["unfold", "folded.pws", "--box", "step_case", "-o", "back.pws"]).status,
        0
    );
    assert_eq!(folder.run(["unfold", "folded.pws", "--all", "-o", "flat.pws"]).status, 0);
    assert_eq!(
        [counts(&folder, "folded.pws"), counts(&folder, "back.pws"), counts(&folder, "flat.pws")],
        [[3, 5, 2, 1, 14], counts(&folder, "rippling"), [1, 5, 0, 1, 10]]
    );
    for file in ["folded.pws", "flat.pws"] {
        assert_eq!(folder.run(["prove", "peano-lists.pwt", "--strategy", file]).status, 0);
    }
}

#[test]
fn a_composed_strategy_proves_what_neither_part_does() {
    let folder = Folder::new();
    folder.write("n.pwt", "data N = Z | S N\ntheorem twice: forall (n : N). n = n && Z = Z\n");
    for (name, tactic) in [("open.pws", "intro"), ("close.pws", "refl")] {
        folder.write(
            name,
            one_graph(
                json!({"b": {"tactic": tactic}}),
                &[["in:0", "any", "b"], ["b", "any", "out:0"]],
            ),
        );
        assert_eq!(folder.run(["prove", "n.pwt", "--strategy", name]).status, 1);
    }
    assert_eq!(
        folder
            .run([
                "compose",
                "REPEAT[any] (close ORELSE open)",
                "open.pws",
                "close.pws",
                "-o",
                "all.pws"
            ])
            .status,
        0
    );
    assert_eq!(folder.run(["prove", "n.pwt", "--strategy", "all.pws"]).status, 0);
}

#[test]
fn a_drawing_with_errors_fails_its_check_and_cannot_run_but_still_exports() {
    let folder = folder_with("even.pwt");
    folder.write(
        "draft.pws",
        one_graph(
            json!({"a": {"tactic": "simp"}, "b": {"tactic": "simp"}}),
            &[["in:0", "or(", "a"]],
        ),
    );
    let outcome = folder.run(["check", "draft.pws", "--json"]);
    let errors = outcome.rows()[0]["problems"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| it["level"] == "error")
        .count();
    assert_eq!((outcome.status, errors), (1, 2));
    assert_ne!(folder.run(["prove", "even.pwt", "--strategy", "draft.pws"]).status, 0);
    assert_eq!(folder.run(["export", "draft.pws", "-o", "copy.pws"]).status, 0);
    assert!(folder.read("copy.pws").contains("or("));
}
