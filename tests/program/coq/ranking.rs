//! Lemmas chosen by relevance, and scripts without needless steps.

use super::{chain, development, graph, lemmas};
use crate::program::Folder;
use serde_json::{Value, json};

fn draw_with_variables(folder: &Folder, graph: &Value) {
    let tactics = json!({"drawn": {"graphs": [graph]}});
    folder.write("s.pws", json!({"format": 2, "main": "drawn", "tactics": tactics}).to_string());
}

#[test]
fn the_most_relevant_lemma_above_the_goal_comes_first() {
    let preamble = "Parameters (P Q R : nat -> Prop) (f : nat -> nat).
        Axiom a_vague : forall n, Q n -> R n -> P n. Axiom z_apt : forall n, P (f n).";
    let Some(folder) = development(&lemmas(preamble, &["P (f 1)", "Q 1", "Q 1"])) else { return };
    let wires = ["in:0 > a if first(lemma(?L, apply))"];
    draw_with_variables(&folder, &graph(&[("a", "apply $L")], &wires));
    let outcome = folder.prove_drawn(&[]);
    assert_eq!(outcome.statuses(), ["proved", "failed", "proved"], "{}", outcome.stdout);
    let rows = outcome.rows();
    assert_eq!(rows[0]["script"], "Proof.\n  apply z_apt.\nQed.\n");
    assert_eq!(rows[2]["script"], "Proof.\n  apply l1.\nQed.\n");

    let exported = folder.run(["export", "s.pws", "-o", "Out.v"]);
    assert!(exported.stderr.contains("Ltac cannot rank lemmas"), "{}", exported.stderr);
    folder.coqc(&["Out.v"]);

    draw_with_variables(&folder, &graph(&[("a", "apply $L")], &["in:0 > a if lemma(?L, guess)"]));
    assert!(folder.prove_drawn(&[]).stderr.contains("as in lemma(?L, apply)"));
}

#[test]
fn auto_rewrites_with_a_library_lemma() {
    let claim = "forall (l : list nat) (f : list nat -> nat), f (rev (rev l)) = f l";
    let Some(folder) = development(&lemmas("Require Import List.", &[claim])) else { return };
    let rows = folder.run(["prove", "A.v", "--json", "--timeout", "120"]).rows();
    assert!(rows[0]["script"].as_str().unwrap().contains("rev_involutive"), "{}", rows[0]);
    folder.paste_and_compile(&rows);
}

#[test]
fn a_script_keeps_only_the_steps_that_it_needs() {
    let Some(folder) = development(&lemmas("", &["forall b : bool, 1 + 1 = 2"])) else { return };
    folder.draw(&chain(&["intros", "simpl", "destruct b", "exact eq_refl"]));
    let script = &folder.prove_drawn(&[]).rows()[0]["script"];
    assert_eq!(script, "Proof.\n  intros. exact eq_refl.\nQed.\n");
}
