//! Isabelle.

use super::{Desk, ISABELLE, script};
use serde_json::json;

fn theory(body: &str) -> String {
    format!("theory A imports Main begin\n{body}\nend\n")
}

const ADDITION: &str = r#"datatype N = Z | S N
primrec add where "add Z n = n" | "add (S m) n = S (add m n)"
"#;

#[test]
fn rippling_writes_proofs_that_later_lemmas_rest_on() {
    let Some(desk) = ISABELLE.real_or_recorded("rippling") else { return };
    let lemmas = r#"lemma zero: "add a Z = a" sorry
lemma succ: "add a (S b) = S (add a b)"
  apply (induct a) (* a start *)
  sorry
lemma given_up: "add Z a = a" oops
lemma commute: "add a b = add b a"
    sorry"#;
    desk.folder.write("A.thy", theory(&format!("{ADDITION}{lemmas}")));
    let outcome = desk.prove("A.thy", "rippling", &["--write"]);
    assert_eq!(outcome.statuses(), ["proved"; 4], "{outcome:?}");
    let written = desk.folder.read("A.thy");
    let zero = "= a\"\n  apply (induct a)\n  apply simp\n  apply (subst add.simps(2))\n  \
        apply (subst N.inject)\n  apply assumption\n  done\nlemma succ";
    for expected in [
        zero,
        "(* a start *)\n  apply (induct a arbitrary: b)",
        "a\" oops\n",
        "\n    apply (simp add: zero)",
    ] {
        assert!(written.contains(expected), "{expected} is not in {written}");
    }
    assert!(!written.contains("sorry"), "{written}");
}

#[test]
fn each_lemma_has_its_own_context_and_no_proof_rests_on_an_oracle() {
    let Some(desk) = ISABELLE.real_or_recorded("contexts") else { return };
    desk.folder.write(
        "B.thy",
        "theory B imports Main begin\ndefinition two :: nat where [simp]: \"two = 2\"\nend",
    );
    let body = r#"consts p :: bool
lemma too_early: "p" by simp
lemma fails [simp]: "p" by blast
lemma too_late: "p" oops
lemma unfinished: "two > 0" apply -
lemma mistyped: "two = True" sorry
locale l = fixes q assumes q [simp]: "q" begin
lemma within: assumes "a" shows "q \<and> a" and "q" sorry
end
lemma outside: "q" sorry"#;
    desk.folder.write("A.thy", theory(body).replace("Main", "B"));
    desk.draw("s.pws", &["(simp)"], &[("in:0", "b0", "any")]);
    let outcome = desk.prove("A.thy", "s.pws", &[]);
    let expected = ["failed", "failed", "failed", "proved", "error", "proved", "failed"];
    assert_eq!(outcome.statuses(), expected, "{outcome:?}");
    assert!(
        outcome.rows()[2].to_string().contains("rests on fails, whose proof is admitted or fails"),
        "{outcome:?}"
    );
}

/// The first result of `assumption` fills in the unknown in a way that its sibling cannot use.
fn draw_sharing(desk: &Desk) {
    let wires = [("in:0", "b0", "any"), ("b0", "b1", "any"), ("b1", "b2", "any")];
    desk.draw("sharing.pws", &["exists_intro", "rule conjI", "(assumption)"], &wires);
}
const SHARING: &str = r#"lemma "P a \<Longrightarrow> P b \<Longrightarrow> Q b \<Longrightarrow> \<exists>x. P x \<and> Q x""#;

#[test]
fn results_are_alternatives_and_unknowns_are_shared() {
    let Some(desk) = ISABELLE.real_or_recorded("unknowns") else { return };
    desk.folder.write("A.thy", theory(&format!("{SHARING} sorry")));
    draw_sharing(&desk);
    let rows = desk.prove("A.thy", "sharing.pws", &[]).rows();
    assert_eq!(rows[0]["status"], "proved", "{rows:?}");
    assert!(script(&rows[0]).contains(&"back"), "{rows:?}");
}

const PATTERNS: &str = r#"lemma "a \<and> b \<Longrightarrow> \<forall>n::nat. f (Suc n) = n \<longrightarrow> (\<exists>m. f m = n) \<and> b""#;

fn draw_patterns(desk: &Desk) {
    let wires = [
        ("in:0", "b0", r#"matches("?H : _ && _ |- _")"#),
        ("b0", "b1", "any"),
        ("b1", "b2", "has_symbol(\"∧\")"),
        ("b2", "b3", r#"matches("_ : context [f ?t] |- exists x. _")"#),
        ("b2", "b4", "subgoal(2)"),
        ("b3", "b4", "any"),
    ];
    desk.draw(
        "patterns.pws",
        &["destruct $H", "intros", "intro", "rule_tac x = $t in exI", "assumption"],
        &wires,
    );
}

#[test]
fn patterns_bind_terms_and_goals_show_symbols() {
    let Some(desk) = ISABELLE.real_or_recorded("patterns") else { return };
    desk.folder.write("A.thy", theory(&format!("{PATTERNS} sorry")));
    draw_patterns(&desk);
    let rows = desk.prove("A.thy", "patterns.pws", &[]).rows();
    assert!(script(&rows[0]).contains(&r#"apply (rule_tac x = "Suc n" in exI)"#), "{rows:?}");
    assert_eq!(rows[0]["status"], "proved");
    let rows = desk.prove("A.thy", "intro", &[]).rows();
    assert_eq!(rows[0]["results"][0][0][1], "a ∧ b, f (Suc n) = n |- b");
}

#[test]
fn checking_names_the_methods_that_isabelle_lacks() {
    let Some(desk) = ISABELLE.real_or_recorded("checking") else { return };
    assert_eq!(desk.run(&["check", "isabelle-auto", "--json"]).rows()[0]["problems"], json!([]));
    desk.draw(
        "s.pws",
        &["simpp", "simp) sorry (simp"],
        &[("in:0", "b0", "any"), ("b0", "b1", "any")],
    );
    let said = desk.run(&["check", "s.pws"]).stdout;
    assert!(said.contains("Undefined method") && said.contains("not one proof method"), "{said}");
}

#[test]
fn the_examples_are_proved() {
    let Some(desk) = ISABELLE.real() else { return };
    for (file, strategy, count) in [("Peano_Lists.thy", "rippling", 34), ("Trees.thy", "auto", 9)] {
        desk.copy(&format!("examples/isabelle/{file}"), file);
        let outcome = desk.prove(file, strategy, &[]);
        assert_eq!(outcome.statuses(), vec!["proved"; count], "{outcome:?}");
    }
}

/// A last lemma needs all the others, so it has no oracle only if the exported method proved each.
#[test]
fn exported_methods_prove_what_runs_do() {
    let Some(desk) = ISABELLE.real() else { return };
    draw_sharing(&desk);
    draw_patterns(&desk);
    let example = |name: &str| {
        desk.copy(&format!("examples/isabelle/{name}"), name);
        let text = desk.folder.read(name);
        text[text.find("begin").unwrap() + 5..text.rfind("end").unwrap()].to_owned()
    };
    let named = |lemma: &str| format!("{} sorry", lemma.replacen("lemma", "lemma it:", 1));
    for (strategy, method, body) in [
        ("rippling", "rippling", example("Peano_Lists.thy")),
        ("isabelle-auto", "isabelle_auto", example("Trees.thy")),
        (
            "induction",
            "induction_strategy",
            format!("{ADDITION} lemma it: \"\\<forall>a. add a Z = a\" sorry"),
        ),
        (
            "tautology",
            "tautology",
            r#"lemma it: "((p = q) = r) = (p = (q = (r::bool)))" sorry"#.into(),
        ),
        ("sharing.pws", "drawn", named(SHARING)),
        ("patterns.pws", "drawn", named(PATTERNS)),
    ] {
        let exported = desk.folder.run(["export", strategy, "-o", "Drawn.thy"]);
        assert_eq!((exported.status, &*exported.stderr), (0, ""));
        let names = body.split("lemma ").skip(1).filter_map(|it| it.split(':').next());
        let gathered = format!("lemmas all = {}\n", names.collect::<Vec<_>>().join(" "));
        let last = "ML \\<open>\\<^assert> (null (Thm_Deps.all_oracles @{thms all}))\\<close> lemma last: True oops";
        let proved = body.replace("sorry", &format!("by {method}"));
        desk.folder.write(
            "A.thy",
            theory(&format!("{proved}\n{gathered}{last}")).replace("Main", "Drawn"),
        );
        desk.draw("last.pws", &["refl"], &[("in:0", "b0", "any")]);
        let rows = desk.prove("A.thy", "last.pws", &[]).rows();
        assert_eq!(rows.last().unwrap()["status"], "proved", "{strategy}: {:?}", rows.last());
    }
}

#[test]
fn an_endless_method_is_stopped() {
    let Some(desk) = ISABELLE.real() else { return };
    desk.folder.write("A.thy", theory("lemma \"(a::nat) + b = c\" oops lemma True oops"));
    desk.draw("s.pws", &["rule TrueI | (subst add.commute)+"], &[("in:0", "b0", "any")]);
    let outcome = desk.run(&["prove", "A.thy", "--strategy", "s.pws", "--json", "--timeout", "3"]);
    assert_eq!(outcome.statuses(), ["limit", "proved"], "{outcome:?}");
}
