//! The built-in prover and the bundled strategies, on the examples and the public problems.

use crate::{
    program::{Folder, Outcome},
    rename::renamed,
    support::{corpus, repository},
};
use proofwire_core::prover::Problem;
use proofwire_formats::bundled::STRATEGIES;
use proofwire_logic::{Builtin, Theory};
use serde_json::json;

const NATURALS: &str = "data Nat = Z | S (pred : Nat)\n";

fn example(name: &str) -> String {
    std::fs::read_to_string(repository("examples").join(name)).unwrap()
}

fn prove(name: &str, text: &str, strategy: &str) -> Outcome {
    let folder = Folder::new();
    folder.write(name, text);
    folder.run(["prove", name, "--strategy", strategy, "--json", "--timeout", "120"])
}

#[test]
fn rippling_proves_all_34_whatever_the_names() {
    let tip = example("peano-lists.smt2");
    assert!(tip.contains("rev") && !renamed(&tip).contains("rev"));
    for (name, text) in
        [("a.smt2", renamed(&tip)), ("b.smt2", tip), ("c.pwt", example("peano-lists.pwt"))]
    {
        assert_eq!(prove(name, &text, "rippling").statuses(), ["proved"; 34], "{name}");
    }
}

#[test]
fn each_bundled_strategy_proves_its_examples() {
    for bundled in
        STRATEGIES.iter().filter(|it| !["intro", "coq-auto", "isabelle-auto"].contains(&it.name))
    {
        let (theory, shown) = bundled.example;
        let rows = prove(theory.file_name, theory.text, bundled.name).rows();
        assert!(rows.iter().any(|row| row["name"] == shown), "{} lacks {shown}", theory.file_name);
        for row in rows {
            assert_eq!(row["status"], "proved", "{}: {row}", bundled.name);
        }
    }
}

#[test]
fn every_bundled_graph_has_a_note() {
    for bundled in STRATEGIES {
        for (at, graph) in bundled.open().unwrap().graphs() {
            assert!(!graph.notes.is_empty(), "{}: {at}", bundled.name);
        }
    }
}

#[test]
fn intro_leaves_the_pieces() {
    let rows = prove("a.pwt", &example("connectives.pwt"), "intro").rows();
    assert_eq!(rows[0]["results"], json!([[["p && q |- q", "p && q |- p"]]]));
}

#[test]
fn rippling_alone_lacks_the_lemmas_that_its_variant_calculates() {
    assert!(
        !prove("a.pwt", &example("lemmas.pwt"), "rippling").statuses().contains(&"proved".into())
    );
}

#[test]
fn false_theorems_get_small_counterexamples() {
    let outcome = prove("a.pwt", &example("mistakes.pwt"), "auto");
    assert_eq!((outcome.status, outcome.statuses()), (1, vec!["refuted".to_owned(); 4]));
    assert_eq!(outcome.rows()[1]["counterexample"], json!({"m": "Z", "n": "S Z"}));
    assert_eq!(outcome.rows()[3]["counterexample"], json!({"i": "1"}));
}

#[test]
fn a_false_subgoal_does_not_refute_the_theorem() {
    let folder = Folder::new();
    folder.write("a.pwt", format!("{NATURALS} theorem t: n = Z || n != Z"));
    let boxes = json!({"or": {"tactic": "or_intro"}, "test": {"tactic": "test"}});
    let wires = json!([{"from": "in:0", "to": "or"}, {"from": "or", "to": "test", "type": "top_symbol(eq)"}]);
    let tactics = json!({"m": {"graphs": [{"boxes": boxes, "wires": wires}]}});
    folder.write("s.pws", json!({"format": 1, "main": "m", "tactics": tactics}).to_string());
    let rows = folder.run(["prove", "a.pwt", "--strategy", "s.pws", "--json"]).rows();
    assert_eq!(rows[0]["status"], "failed");
    assert_eq!(rows[0]["failure"]["cause"], "testing shows that this goal is false");
}

#[test]
fn what_is_unspecified_is_neither_proved_nor_refuted() {
    let text = format!(
        "{NATURALS} type U  const c : Nat  axiom one: forall (x y : U). (\\z. x) x = y
         theorem a: pred Z = Z  theorem b: pred Z != Z  theorem c: c = Z  theorem d: div 1 0 = 0
         theorem e: forall (f : U -> Nat) x y. f x = f y"
    );
    let statuses = prove("a.pwt", &text, "auto").statuses();
    assert_eq!(statuses[..4], ["failed"; 4]);
    assert_ne!(statuses[4], "refuted");
}

#[test]
fn proofs_list_what_they_assume() {
    let text = format!(
        "{NATURALS} const c : Nat  axiom zero: c = Z
         fun spin : Nat -> Nat | spin Z = Z | spin (S n) = spin (S (S n))
         theorem a: S c = S Z  theorem b: spin Z = Z  theorem c: spin c = Z  theorem d: pred (S n) = n"
    );
    let rows = prove("a.pwt", &text, "auto").rows();
    assert!(rows.iter().all(|row| row["status"] == "proved"));
    assert_eq!(rows[0]["assumes"], json!(["axiom zero"]));
    assert_eq!(rows[1]["assumes"], json!(["termination of spin"]));
    assert_eq!(rows[2]["assumes"].as_array().unwrap().len(), 2);
    assert!(rows[3].get("assumes").is_none());
}

#[test]
fn errors_show_the_file_the_line_and_a_caret() {
    let empty = "data Stream = More Nat Stream";
    for (name, line, column, cause) in [
        ("a.pwt", "theorem t: prd Z = Z", 12, "did you mean `pred`"),
        ("a.pwt", "theorem t: S true = Z", 14, "type `Bool`, where `Nat` is needed"),
        ("a.pwt", "fun f : Nat -> Nat | f Z = Z", 5, "no pattern covers the case `S`"),
        ("a.pwt", empty, 6, "the datatype is empty"),
        ("a.smt2", "(prove (= 1 x))", 13, "unknown name `x`"),
        ("a.smt2", "(prove (= 1 1)", 1, "never closed"),
    ] {
        let first = if name == "a.pwt" { NATURALS } else { "; A comment.\n" };
        let Outcome { status, stderr, .. } = prove(name, &format!("{first}{line}\n"), "auto");
        assert_eq!(status, 2, "{line}");
        assert!(
            stderr.contains(&format!("{name}:2:{column}:")) && stderr.contains(cause),
            "{stderr}"
        );
        assert!(stderr.contains(&format!("| {line}\n   | {:>column$}", "^")), "{stderr}");
    }
}

fn on_corpus(folder: &str, options: [&str; 4]) -> Option<Vec<String>> {
    let files = corpus(&format!("tip/{folder}"), "smt2")?;
    let words = ["prove", "--json", "--jobs", "1"].into_iter().chain(options).map(Into::into);
    let statuses = Folder::new().run(words.chain(files.iter().cloned())).statuses();
    assert_eq!(statuses.len(), files.len());
    Some(statuses)
}

#[test]
fn every_public_problem_loads() {
    for folder in ["isaplanner", "prod", "tip2015", "false"] {
        let Some(statuses) = on_corpus(folder, ["--strategy", "intro", "--timeout", "1"]) else {
            return;
        };
        assert!(!statuses.contains(&"error".into()), "{folder}");
    }
}

#[test]
fn no_false_public_problem_is_proved() {
    for strategy in ["auto", "rippling", "induction"] {
        let Some(statuses) = on_corpus("false", ["--strategy", strategy, "--timeout", "0.2"])
        else {
            return;
        };
        assert!(!statuses.contains(&"proved".into()), "{strategy}");
    }
}

#[test]
fn the_manual_has_a_theory_that_works_and_lists_every_name() {
    let manual = std::fs::read_to_string(repository("docs/prover.md")).unwrap();
    let theory = manual.split("```pwt").nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(prove("a.pwt", theory, "auto").statuses(), ["proved"; 3]);
    let vocabulary = Builtin::new(Theory::default()).vocabulary();
    for entry in vocabulary.tactics.iter().chain(&vocabulary.atoms) {
        let is_listed = |end| manual.contains(&format!("`{}{end}", entry.name));
        assert!(is_listed('`') || is_listed('('), "{}", entry.name);
    }
}
