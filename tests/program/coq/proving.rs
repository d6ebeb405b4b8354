//! Runs, their scripts, and what `proved` means.

use super::{chain, development, graph, lemmas};
use crate::support::repository;
use serde_json::json;

#[test]
fn auto_on_a_coq_file_gives_scripts_that_coqc_accepts() {
    let Some(folder) =
        development(&std::fs::read_to_string(repository("examples/coq/Trees.v")).unwrap())
    else {
        return;
    };
    folder.write("even.pwt", std::fs::read(repository("examples/even.pwt")).unwrap());
    let outcome = folder.run(["prove", "A.v", "even.pwt", "--json", "--timeout", "120"]);
    assert_eq!(
        outcome.statuses()[..7],
        ["proved", "proved", "proved", "proved", "proved", "failed", "proved"]
    );
    assert_eq!(outcome.stderr, "");
    let rows = outcome.rows();
    let script =
        "Proof.\n  induction t; intros.\n  - trivial.\n  - simpl in *. congruence.\nQed.\n";
    assert_eq!(rows[0]["script"], script);
    folder.paste_and_compile(&rows);
}

#[test]
fn the_shared_strategies_run_unchanged() {
    let claims =
        ["forall n m, n + S m = S (n + m)", r"forall P Q : Prop, P -> Q /\ exists n, n = 0"];
    let Some(folder) = development(&lemmas("", &claims)) else { return };
    let by = |strategy| {
        folder.run(["prove", "A.v", "--json", "--timeout", "60", "--strategy", strategy])
    };
    let (induction, intro) = (by("induction"), by("intro"));
    assert_eq!((induction.stderr.as_str(), intro.stderr.as_str()), ("", ""));
    assert_eq!(induction.statuses()[0], "proved");
    let left = json!([[["P, Q : Prop, H : P |- Q", "P, Q : Prop, H : P |- ?n = 0"]]]);
    assert_eq!(intro.rows()[1]["results"], left);
    assert!(intro.rows()[1]["script"].as_str().unwrap().contains("- admit. (* Q *)"));
    folder.paste_and_compile(&intro.rows());
    let lacking = by("rippling").stderr;
    assert!(
        lacking.contains("Coq has no tactic `ripple`")
            && lacking.contains("no goal type `measure_reducible`")
    );
}

#[test]
fn each_atom_holds_of_just_the_goals_that_it_should() {
    let cases = [
        ("top_symbol(forall)", "True -> forall n : nat, n = n", false),
        ("top_symbol(eq, le)", "forall n, n <= 1", true),
        ("top_symbol(\"<\")", "0 <= 1", false),
        ("has_symbol(S)", "forall n, n = S n", true),
        ("has_symbol(ite)", "forall b : bool, if b then True else False", true),
        ("has_symbol(Nat.mul)", "1 + 1 = 2", false),
        ("hyp_top_symbol(implies)", "(True -> False) -> False", true),
        ("hyp_top_symbol(forall)", "(True -> False) -> False", false),
        ("hyp_top_symbol(forall)", "(forall n, n = 0) -> False", true),
        ("inductable", "forall n, n = 0", true),
        ("inductable", r"forall (n : nat) (P : Prop), P /\ P -> P", false),
        ("hyp_embeds", "forall n, (forall m, n + m = m) -> S n + 2 = S 2", true),
        ("hyp_embeds", "forall n, S n + 0 = S n -> n + 0 = n", false),
        ("hyp-subst", "forall n m, n + 0 = m -> m < 1", true),
        ("hyp_subst", "forall n m k, n + 0 = m -> k < k", false),
        ("hyp_bck_res", "(forall n, n > 2 -> n > 1) -> 3 > 1", true),
        ("hyp_bck_res", "forall n, n > 2 -> n > 1", false),
        ("matches(\"H : ?a = _ |- ?a < _\")", "forall n, n = 1 -> n < 2", true),
        ("succeeds(discriminate)", "0 = 1 -> False", true),
        ("succeeds(\"progress simpl\")", "0 = 1", false),
    ];
    let tagged: Vec<_> = (0..)
        .zip(cases)
        .map(|(number, (_, claim, _))| format!("Case {number} -> {claim}"))
        .collect();
    let preamble = "Inductive Case : nat -> Set := .";
    let Some(folder) =
        development(&lemmas(preamble, &tagged.iter().map(String::as_str).collect::<Vec<_>>()))
    else {
        return;
    };
    // Each lemma goes, without its tag, to a box that has its own atom on the only way out.
    let (mut boxes, mut wires) = (
        vec![("sort".to_owned(), ""), ("held".to_owned(), "")],
        vec!["in:0 > sort".to_owned(), "held > out:0".to_owned()],
    );
    for (number, (atom, ..)) in cases.iter().enumerate() {
        boxes.push((
            format!("b{number}"),
            if number == 0 { "intros _" } else { "intros _; intros" },
        ));
        wires.push(format!("sort > b{number} if matches(\"Case {number} -> _\")"));
        wires.push(format!("b{number} > held if {atom}"));
    }
    let boxes: Vec<_> = boxes.iter().map(|(id, text)| (id.as_str(), *text)).collect();
    folder.draw(&graph(&boxes, &wires.iter().map(String::as_str).collect::<Vec<_>>()));
    let outcome = folder.prove_drawn(&[]);
    assert_eq!((outcome.rows().len(), outcome.stderr.as_str()), (cases.len(), ""));
    for (row, case) in outcome.rows().iter().zip(cases) {
        assert_eq!(row["status"], if case.2 { "open" } else { "failed" }, "{case:?}: {row}");
        assert!(
            case.2 || row["failure"]["cause"].as_str().unwrap().contains("fits no wire"),
            "{row}"
        );
    }
}

#[test]
fn each_shared_tactic_takes_its_step() {
    let steps = [
        ("intro", &[][..], r"False \/ 0 = 0", "refl"),
        ("or_intro", &[], r"False \/ True", "refl"),
        ("iff_intro", &[], "False <-> False", "assumption"),
        ("not_intro", &[], "~ False", "assumption"),
        ("exists_intro", &["1 + 1"], "exists n, n = 2", "refl"),
        ("rewrite", &["plus_n_O", "<-"], "k + 0 = k", "refl"),
        ("rewrite", &["twice"], "twice k = k + k", "refl"),
        ("cases", &[], "(if Nat.even k then 0 else 0) = 0", "refl"),
        ("cases", &["Nat.even k"], "negb (negb (Nat.even k)) = Nat.even k", "refl"),
        ("induct", &["n"], "forall m n : nat, n * 0 = 0", "simp"),
    ];
    let claims: Vec<_> =
        (0..).zip(steps).map(|(number, step)| format!("Case {number} -> {}", step.2)).collect();
    let preamble =
        "Inductive Case : nat -> Set := . Parameter k : nat. Definition twice n := n + n.";
    let Some(folder) =
        development(&lemmas(preamble, &claims.iter().map(String::as_str).collect::<Vec<_>>()))
    else {
        return;
    };
    let graphs = (0..).zip(steps).map(|(number, (tactic, args, _, closer))| {
        let mut graph = chain(&[
            &format!("lazymatch goal with |- Case {number} -> _ => intros _ end"),
            tactic,
            closer,
        ]);
        graph["boxes"]["b1"]["args"] = json!(args);
        graph
    });
    folder.draw_tactics(&json!({"drawn": {"graphs": graphs.collect::<Vec<_>>()}}));
    let outcome = folder.prove_drawn(&[]);
    assert_eq!(outcome.statuses(), vec!["proved"; steps.len()], "{outcome:?}");
    folder.paste_and_compile(&outcome.rows());
    folder.assert_export_agrees("s.pws", &outcome.rows());
}

const DIGITS: &str = "Inductive digit : nat -> Prop := D1 : digit 1 | D2 : digit 2 | D3 : digit 3.
Ltac any_digit := constructor.";

#[test]
fn shared_variables_stay_right_in_every_order() {
    let claims = [
        r"exists n, digit n /\ 3 <= n",
        r"exists n m, digit n /\ digit m /\ n + m = 5 /\ m <= n",
        r"exists n, digit n /\ 4 <= n",
    ];
    let Some(folder) = development(&lemmas(DIGITS, &claims)) else { return };
    let boxes = [
        ("open", "repeat (refine (ex_intro _ _ _))"),
        ("route", ""),
        ("split", "and_intro"),
        ("pick", "any_digit"),
        (
            "test",
            "solve [ lazymatch goal with |- ?G => tryif has_evar G then fail else (simpl; auto) end ]",
        ),
    ];
    let wires = [
        "in:0 > open",
        "open > route",
        "route > split if top_symbol(and)",
        "split > route",
        "route > pick if top_symbol(digit)",
        "route > test if top_symbol(eq, le)",
    ];
    folder.draw(&graph(&boxes, &wires));
    for (search, goal) in [
        ("depth", "newest"),
        ("breadth", "oldest"),
        ("fewest-goals", "newest"),
        ("deepening", "newest"),
    ] {
        let outcome = folder.prove_drawn(&["--search", search, "--goal", goal]);
        assert_eq!(
            outcome.statuses(),
            ["proved", "proved", "failed"],
            "{search}, {goal}: {outcome:?}"
        );
        if search == "depth" {
            assert!(!outcome.stdout.contains("Ltac2"), "{outcome:?}");
            folder.paste_and_compile(&outcome.rows());
            folder.assert_export_agrees("s.pws", &outcome.rows());
        }
    }
}

#[test]
fn a_goal_is_shown_and_closed_by_what_its_sibling_decides() {
    let Some(folder) = development(&lemmas(DIGITS, &[r"exists n, n > 0 /\ digit n"])) else {
        return;
    };
    let wires =
        ["in:0 > open", "open > out:0 if top_symbol(gt)", "open > pick if top_symbol(digit)"];
    folder.draw(&graph(&[("open", "eexists; split"), ("pick", "constructor")], &wires));
    let results = &folder.prove_drawn(&["--all"]).rows()[0]["results"];
    assert_eq!(*results, json!([[["1 > 0"]], [["2 > 0"]], [["3 > 0"]]]));

    // The witness is a goal too, which unification solves before its box is reached.
    let wires = [
        "in:0 > open",
        "open > wait if matches(nat)",
        "wait > never",
        "open > pick if not(matches(nat))",
    ];
    let boxes = [
        ("open", "unshelve eexists"),
        ("wait", ""),
        ("never", "fail"),
        ("pick", "split; [ | exact D2 ]; auto"),
    ];
    folder.draw(&graph(&boxes, &wires));
    let rows = folder.prove_drawn(&["--goal", "oldest"]).rows();
    assert_eq!(rows[0]["status"], "proved", "{rows:?}");
    folder.paste_and_compile(&rows);
}

#[test]
fn only_qed_makes_a_proof() {
    let Some(folder) =
        development(&lemmas("", &["forall n : nat, False", "exists f : False, True"]))
    else {
        return;
    };
    let cheats = [
        "admit",
        "give_up",
        "shelve",
        "fix f 1; exact f",
        "eexists; exact I",
        "exact_no_check I",
        "abstract admit",
    ];
    folder.draw_tactics(&json!({"drawn": {"graphs": cheats.map(|cheat| chain(&[cheat]))}}));
    assert_eq!(folder.prove_drawn(&[]).statuses(), ["failed"; 2]);
}
