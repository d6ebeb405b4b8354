//! ProofPower.

use super::{PROOFPOWER, script};
use crate::support::corpus;
use serde_json::json;

#[test]
fn tautology_proves_the_example_and_says_how_a_formula_can_be_false() {
    let Some(desk) = PROOFPOWER.real_or_recorded("tautology") else { return };
    desk.copy("examples/proofpower/goals.ML", "goals.ML");
    let example = desk.folder.read("goals.ML");
    desk.folder.write("goals.ML", example + "set_goal ([], %<%p %or% q %implies% p%>%);");
    let rows = desk.prove("goals.ML", "tautology", &[]).rows();
    let (last, others) = rows.split_last().unwrap();
    assert!(others.len() == 8 && others.iter().all(|row| row["status"] == "proved"), "{rows:?}");
    assert_eq!(script(&others[7]).last(), Some(&"val dilemma = pop_thm ();"));
    assert_eq!(last["results"], json!([[["q |- p"]]]));
}

#[test]
fn the_shared_names_take_connectives_and_quantifiers_apart() {
    let Some(desk) = PROOFPOWER.real_or_recorded("names") else { return };
    desk.folder.write(
        "a.ML",
        "set_goal ([], ⌜∀p q• p ∧ q ⇒ q ∧ p⌝); set_goal ([], ⌜∀n : ℕ• ∃m• m = n⌝);
         set_goal ([⌜p ∨ q⌝, ⌜∃x : ℕ• r⌝], ⌜(q ∨ p) ∧ (r ⇔ r) ∧ ¬F⌝);",
    );
    let pieces = desk.prove("a.ML", "intro", &[]).rows();
    assert_eq!(pieces[0]["results"], json!([[["p ∧ q |- q", "p ∧ q |- p"]]]));

    let compound = r#"matches("?H : _ && _ |- _", "?H : _ ∨ _ |- _", "?H : exists x. _ |- _")"#;
    let simple = format!("not({compound})");
    let mut wires = vec![
        ("in:0", "b0", "any"),
        ("b0", "b1", compound),
        ("b1", "b0", "any"),
        ("b2", "b0", "any"),
    ];
    wires.extend([("b0", "b2", &*simple), ("b0", "b3", "top_symbol(eq)")]);
    desk.draw("s.pws", &["try_close", "destruct $H", "intro", "refl"], &wires);
    let outcome = desk.prove("a.ML", "s.pws", &[]);
    assert_eq!(outcome.statuses(), ["proved"; 3], "{outcome:?}");
    assert!(script(&outcome.rows()[1]).contains(&"a (∃_tac ⌜n⌝);"), "{outcome:?}");
}

#[test]
fn boxes_hold_ml_once_it_is_allowed_and_equal_subgoals_replay() {
    let Some(desk) = PROOFPOWER.real_or_recorded("boxes") else { return };
    desk.folder.write(
        "a.ML",
        "set_goal ([], ⌜T⌝); a (fail_tac); val broken = pop_thm ();
         val finish = rewrite_tac []; set_goal ([], ⌜1 = 1 ∧ 1 = 1 ∧ 2 = 2⌝);",
    );
    desk.draw("s.pws", &["REPEAT ∧_tac", "finish"], &[("in:0", "b0", "any"), ("b0", "b1", "any")]);
    let outcome = desk.prove("a.ML", "s.pws", &["--allow-ml"]);
    assert_eq!(outcome.statuses(), ["failed", "proved"], "{outcome:?}");
    assert!(outcome.rows()[0].to_string().contains("has not been declared"), "{outcome:?}");
    assert!(script(&outcome.rows()[1])[0].contains("THEN_LIST"), "{outcome:?}");
    assert_eq!(outcome.stderr, "");
}

#[test]
fn tinkers_tautology_strategy_runs_as_it_is() {
    let (Some(desk), Some(files)) = (PROOFPOWER.real(), corpus("tinker", "psgraph")) else {
        return;
    };
    let strategy = files.iter().find(|it| it.ends_with("simple_taut_tac_V6.psgraph")).unwrap();
    desk.copy("examples/proofpower/goals.ML", "goals.ML");
    let outcome = desk.prove("goals.ML", strategy.to_str().unwrap(), &[]);
    assert_eq!(outcome.statuses(), ["proved"; 8], "{outcome:?}");
}

#[test]
fn an_endless_tactic_is_stopped() {
    let Some(desk) = PROOFPOWER.real() else { return };
    desk.folder.write("a.ML", "set_goal ([], ⌜F⌝); set_goal ([], ⌜T⌝);");
    let endless = "t_tac ORELSE (fn goal => (while true do (); id_tac goal))";
    desk.draw("s.pws", &[endless], &[("in:0", "b0", "any")]);
    let outcome = desk.run(&[
        "prove",
        "a.ML",
        "--strategy",
        "s.pws",
        "--json",
        "--timeout",
        "2",
        "--allow-ml",
    ]);
    assert_eq!(outcome.statuses(), ["limit", "proved"], "{outcome:?}");
}
