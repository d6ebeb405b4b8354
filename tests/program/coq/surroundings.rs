//! Whatever a file does to Coq's syntax, names and options, `auto` proves its lemmas, the proofs
//! compile in their places, and the export works there.

use super::{chain, development, graph, lemmas};
use crate::{
    program::Folder,
    support::{has_program, repository},
};
use serde_json::Value;

fn fixture(name: &str) -> String {
    std::fs::read_to_string(repository("tests/fixtures/coq").join(format!("{name}.v"))).unwrap()
}

impl Folder {
    /// Has `auto` fill in every admitted proof of a file, which `coqc` must then accept.
    fn complete(&self, path: &str, coqc_options: &[&str]) -> Vec<Value> {
        let outcome = self.run(["prove", path, "--write", "--json", "--timeout", "120"]);
        assert_eq!(outcome.status, 0, "{outcome:?}");
        assert!(!self.read(path).contains("Admitted."), "{}", self.read(path));
        self.coqc(&[coqc_options, &[path]].concat());
        outcome.rows()
    }
}

fn check(name: &str, lemmas: &[&str]) {
    let Some(folder) = development(&fixture(name)) else { return };
    let rows = folder.complete("A.v", &[]);
    let names: Vec<_> = rows.iter().map(|row| row["name"].as_str().unwrap()).collect();
    assert_eq!(names, lemmas);
    assert!(!folder.read("A.v").contains("match goal"), "{}", folder.read("A.v"));
}

#[test]
fn coq_says_where_a_sentence_ends() {
    check("LoneDot", &["ident_is", "plain"]);
    check("Operators", &["by_hand", "dotted", "matched"]);
    check("TimedBrace", &["uses"]);
    check("Nested", &["outer", "inner", "later"]);
}

#[test]
fn obligations_instances_and_namesakes_are_goals() {
    check("Obligations", &["Obligation of padded at line 5", "agree_refl"]);
    check("TwoModules", &["Left.neutral", "Right.neutral"]);
}

#[test]
fn a_lemma_keeps_the_section_variables_that_it_had() {
    check("ProofUsing", &["widen", "same_low"]);
    check("Sections", &["unrelated", "forbidden", "Goal at line 15", "begun"]);
}

#[test]
fn lia_is_used_where_it_is_loaded() {
    check("Arithmetic", &["between", "at_least"]);
}

#[test]
fn the_users_notations_names_and_options_leave_our_ltac_alone() {
    check("Ssreflect", &["twice_plus", "by_hypothesis", "map_same"]);
    check("Turnstile", &["from_member", "plain"]);
    check("Hostile", &["twice_plus", "unpacked", "flipped", "matched"]);
}

#[test]
fn the_export_of_auto_loads_and_proves_below_them_too() {
    let Some(folder) = development("") else { return };
    assert_eq!(folder.run(["export", "coq-auto", "-o", "Out.v"]).status, 0);
    for name in ["Ssreflect", "Turnstile", "Hostile", "Arithmetic"] {
        let text = fixture(name).replacen("\nLemma", "\nLoad Out.\nLemma", 1);
        folder.write("A.v", text.replace("Admitted.", "Proof. coq_auto. Qed."));
        folder.coqc(&["A.v"]);
    }
}

#[test]
fn a_file_without_the_prelude_is_proved_with_what_it_has() {
    let claim = "Lemma same : forall A : Prop, A -> A.\nAdmitted.";
    let arrow = r#"Notation "A -> B" := (forall _ : A, B) (at level 99, B at level 200)."#;
    for above in ["", "Require Import Init.Ltac."] {
        let Some(folder) = development(&format!("{above}\n{arrow}\n{claim}")) else { return };
        folder.write("_CoqProject", "-arg -noinit -arg -noglob");
        folder.complete("A.v", &["-noinit"]);
    }
}

#[test]
fn a_dune_project_has_its_libraries_in_its_build_folder() {
    if !has_program("coqc") {
        return;
    }
    let folder = Folder::new();
    for path in ["base", "theories/deep", "_build/default/base", "_build/default/theories/deep"] {
        std::fs::create_dir_all(folder.path().join(path)).unwrap();
    }
    folder.write("dune-project", "(lang dune 3.8)\n(using coq 0.8)");
    folder.write("base/dune", "(coq.theory (name Base))");
    folder.write(
        "theories/dune",
        "(include_subdirs qualified)\n(coq.theory (name Top) (theories Base))",
    );
    let path = "theories/deep/Use.v";
    folder.write(path, "From Base Require Import Two.\nLemma a : two = 2. Admitted.");
    let unbuilt = folder.run(["prove", path, "--timeout", "60"]);
    assert!(unbuilt.status == 2 && unbuilt.stderr.contains("`dune build`"), "{unbuilt:?}");

    let base = ["-Q", "_build/default/base", "Base"];
    folder.write("_build/default/base/Two.v", "Definition two := 2.");
    folder.coqc(&[&base[..], &["_build/default/base/Two.v"]].concat());
    folder.complete(path, &base);
}

#[test]
fn filling_in_an_existential_variable_is_no_loop() {
    let even = "Inductive even : nat -> Prop := E0 : even 0 | E2 n : even n -> even (S (S n)).";
    let Some(folder) = development(&lemmas(even, &[r"exists n, even n /\ 5 <= n"])) else { return };
    let boxes = [("open", "eexists; split"), ("step", "constructor"), ("test", "solve [auto]")];
    let wires = [
        "in:0 > open",
        "open > step if top_symbol(even)",
        "step > step",
        "open > test if top_symbol(le)",
    ];
    folder.draw(&graph(&boxes, &wires));
    let rows = folder.prove_drawn(&[]).rows();
    assert_eq!(rows[0]["status"], "proved", "{rows:?}");
    folder.paste_and_compile(&rows);

    // A loop that fills in nothing is still cut.
    let mut idle = chain(&["eexists; split", "idtac"]);
    idle["wires"].as_array_mut().unwrap().push(serde_json::json!({"from": "b1", "to": "b1"}));
    folder.draw(&idle);
    assert_eq!(folder.prove_drawn(&[]).statuses(), ["failed"]);
}
