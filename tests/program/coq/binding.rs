//! Variables and control in Coq. Each strategy is run, its scripts are compiled, and its export must
//! give the same verdicts.

use super::{development, graph, lemmas};
use crate::program::Folder;
use serde_json::{Value, json};

impl Folder {
    fn draw_with_variables(&self, tactics: &Value) {
        self.write("s.pws", json!({"format": 2, "main": "drawn", "tactics": tactics}).to_string());
    }
}

fn check_tactics(preamble: &str, tactics: &Value, cases: &[(&str, &str)]) -> Option<Vec<Value>> {
    let (claims, statuses): (Vec<_>, Vec<_>) = cases.iter().copied().unzip();
    let folder = development(&lemmas(preamble, &claims))?;
    folder.draw_with_variables(tactics);
    folder.assert_both_give(&statuses);
    let rows = folder.prove_drawn(&[]).rows();
    folder.paste_and_compile(&rows);
    Some(rows)
}

fn check(boxes: &[(&str, &str)], wires: &[&str], cases: &[(&str, &str)]) -> Option<Vec<Value>> {
    check_tactics("", &json!({"drawn": {"graphs": [graph(boxes, wires)]}}), cases)
}

const TWO_PAIRS: &str = r"forall P Q R S : Prop, P /\ Q -> R /\ S -> ";

#[test]
fn each_match_is_an_alternative_and_first_keeps_only_the_first() {
    let boxes = [("intros", "intros"), ("use", "destruct $H; assumption")];
    let (older, newer) = (format!("{TWO_PAIRS}Q"), format!("{TWO_PAIRS}S"));
    for (goal_type, statuses) in [
        (r#"matches("?H : _ /\\ _ |- _")"#, ["proved", "proved"]),
        (r#"first(matches("H : _ /\\ _ |- _"))"#, ["failed", "proved"]),
        (r#"first(matches("reverse ?H : _ /\\ _ |- _"))"#, ["proved", "failed"]),
        (
            r#"first(or(matches("?H : False |- _"), matches("?H : _ /\\ _ |- _"), matches("?H : _ |- _")))"#,
            ["failed", "proved"],
        ),
    ] {
        let wires = ["in:0 > intros", &format!("intros > use if {goal_type}")];
        let cases = [(older.as_str(), statuses[0]), (newer.as_str(), statuses[1])];
        let Some(rows) = check(&boxes, &wires, &cases) else { return };
        let script = "Proof.\n  intros. destruct H0. assumption.\nQed.\n";
        assert!(statuses[1] == "failed" || rows[1]["script"] == script, "{rows:?}");
    }
}

#[test]
fn a_term_is_a_value_whatever_it_prints_as() {
    let boxes = [("intros", "intros"), ("witness", "exists ($t * 2); reflexivity")];
    let wires = ["in:0 > intros", r#"intros > witness if matches("exists _, _ = ?t * 2")"#];
    let claims = [
        ("forall a b, exists n, n = (a + b) * 2", "proved"),
        // `length nil` does not say which list.
        ("exists n, n = @length bool nil * 2", "proved"),
    ];
    check(&boxes, &wires, &claims);
}

#[test]
fn a_context_is_filled_and_a_bound_term_is_matched_again() {
    let boxes = [
        ("intros", "intros"),
        ("swap", "let G := context $C [ $n ] in change G"),
        ("close", "exact $H"),
    ];
    let wires = [
        "in:0 > intros",
        r#"intros > swap if matches("context ?C [ 0 + ?n ]")"#,
        r#"swap > close if matches("?H : $n < _ |- $n < _")"#,
    ];
    let claims = [
        ("forall a b, a < 3 -> b < 3 -> 0 + a < 3", "proved"),
        ("forall a b, b < 3 -> 0 + a < 3", "failed"),
    ];
    check(&boxes, &wires, &claims);
}

#[test]
fn otherwise_failed_and_subgoal_draw_the_tacticals() {
    // `repeat split; [ exact I | first [ reflexivity | left ] .. ]`, where only the last takes a disjunction.
    let boxes = [
        ("split", "apply conj"),
        ("head", "exact I"),
        ("sort", ""),
        ("refl", "reflexivity"),
        ("left", "left; exact I"),
    ];
    let wires = [
        "in:0 > split",
        "split > head if subgoal(1)",
        "split > split if otherwise",
        "split > sort if failed",
        "sort > refl if top_symbol(eq)",
        "sort > left if otherwise",
    ];
    let claims = [
        (r"True /\ True /\ 1 = 1", "proved"),
        (r"True \/ False", "proved"),
        (r"1 = 1 /\ True", "failed"),
        (r"True /\ 0 = 1", "failed"),
    ];
    check(&boxes, &wires, &claims);
}

#[test]
fn a_graph_tactic_takes_terms_and_tactics_and_keeps_its_locals_to_itself() {
    let mut main = graph(
        &[("intros", "intros"), ("call", "@give"), ("close", "exact $H")],
        &[
            "in:0 > intros",
            r#"intros > call:0 if first(matches("?H : _ < _ |- _"))"#,
            "call:0 > close",
        ],
    );
    main["boxes"]["call"]["args"] = json!(["1 + 1", "split; [ reflexivity | ]"]);
    let give = graph(
        &[("witness", "exists ($n * 2)"), ("drop", "clear $H"), ("finish", "$finish")],
        &[
            "in:0 > witness",
            r#"witness > drop if matches("?H : True |- _")"#,
            "drop > finish",
            "finish > out:0",
        ],
    );
    let tactics = json!({
        "drawn": {"graphs": [main]},
        "give": {"params": ["n", "finish"], "locals": ["H"], "graphs": [give]},
    });
    let claims = [
        (r"forall a, a < 1 -> True -> exists n, n = 4 /\ a < 1", "proved"),
        (r"forall a, a < 1 -> True -> exists n, n = 3 /\ a < 1", "failed"),
    ];
    check_tactics("", &tactics, &claims);
}

#[test]
fn patterns_bind_below_a_turnstile_notation() {
    let boxes = [("intros", "intros"), ("use", "destruct $H; assumption")];
    let wires = ["in:0 > intros", r#"intros > use if matches("?H : _ /\\ _ |- _")"#];
    let tactics = json!({"drawn": {"graphs": [graph(&boxes, &wires)]}});
    let notation = r#"Notation "a |- b" := (a <= b) (at level 70)."#;
    check_tactics(notation, &tactics, &[(r"(0 |- 1) /\ True -> 0 |- 1", "proved")]);
}

#[test]
fn a_value_that_is_gone_or_would_take_over_its_box_is_refused_by_name() {
    let Some(folder) = development(&lemmas("", &["forall a, a + 1 = 2 -> True"])) else { return };
    let cause = |tactics: Value| {
        folder.draw_with_variables(&tactics);
        folder.prove_drawn(&[]).rows()[0]["failure"]["cause"].as_str().unwrap().to_owned()
    };
    let boxes = [("intros", "intros"), ("clear", "clear"), ("use", "pose $t")];
    let wires = ["in:0 > intros", r#"intros > clear if matches("_ : ?t = _ |- _")"#, "clear > use"];
    assert_eq!(
        cause(json!({"drawn": {"graphs": [graph(&boxes, &wires)]}})),
        "`a`, which `a + 1` has, no longer exists in this goal"
    );
    let mut main = graph(&[("call", "@run")], &["in:0 > call:0"]);
    main["boxes"]["call"]["args"] = json!(["0) || (auto"]);
    let run = graph(&[("use", "exact ($t)")], &["in:0 > use"]);
    let refusal =
        cause(json!({"drawn": {"graphs": [main]}, "run": {"params": ["t"], "graphs": [run]}}));
    assert!(refusal.starts_with("the argument `0) || (auto`"), "{refusal}");
}

#[test]
fn once_and_subgoal_see_a_graph_tactics_whole_result() {
    let main = graph(
        &[("parts", "@parts"), ("head", "exact I"), ("rest", "reflexivity")],
        &["in:0 > parts:0", "parts:0 > head if subgoal(1)", "parts:0 > rest if otherwise"],
    );
    let parts = graph(&[("side", "(left + right); apply conj")], &["in:0 > side", "side > out:0"]);
    for (once, second) in [(false, "proved"), (true, "failed")] {
        let tactics =
            json!({"drawn": {"graphs": [main]}, "parts": {"once": once, "graphs": [parts]}});
        let claims = [
            (r"True /\ 1 = 1 \/ False", "proved"),
            (r"False /\ False \/ True /\ 1 = 1", second),
            (r"1 = 1 /\ True \/ False", "failed"),
        ];
        check_tactics("", &tactics, &claims);
    }
}

#[test]
fn once_keeps_the_outputs_and_the_variables_of_its_first_result() {
    let main = graph(
        &[("pick", "@pick"), ("use", "apply $H; assumption"), ("plain", "exact I")],
        &["in:0 > pick:0", "pick:0 > use", "pick:1 > plain"],
    );
    let pick = graph(
        &[("open", "intros; apply conj")],
        &[
            "in:0 > open",
            r#"open > out:0 if subgoal(1); matches("?H : _ -> _ |- _")"#,
            "open > out:1 if otherwise",
        ],
    );
    for (once, older) in [(false, "proved"), (true, "failed")] {
        let tactics =
            json!({"drawn": {"graphs": [main]}, "pick": {"once": once, "graphs": [pick]}});
        let claims = [
            (r"forall A B C : Prop, (B -> C) -> (A -> C) -> A -> C /\ True", "proved"),
            (r"forall A B C : Prop, (A -> C) -> (B -> C) -> A -> C /\ True", older),
        ];
        check_tactics("", &tactics, &claims);
    }
}

#[test]
fn a_goal_that_comes_back_with_other_values_is_no_loop() {
    let main = graph(
        &[("count", ""), ("down", ""), ("done", "exact I")],
        &[
            r#"in:0 > count if let(?n, "2")"#,
            r#"count > down if term_matches($n, "S ?m")"#,
            "down > count if let(?n, $m)",
            r#"count > done if term_matches($n, "O")"#,
        ],
    );
    check_tactics("", &json!({"drawn": {"graphs": [main]}}), &[("True", "proved")]);
}
