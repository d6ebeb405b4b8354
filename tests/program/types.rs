//! `check` and `learn`.

use crate::{
    commands::{folder_with, one_graph},
    program::Folder,
    support::has_program,
};
use proofwire_formats::bundled::STRATEGIES;
use serde_json::{Value, json};

fn codes(findings: &Value) -> Vec<&str> {
    findings.as_array().unwrap().iter().map(|finding| finding["code"].as_str().unwrap()).collect()
}

#[test]
fn bundled_strategies_check_clean_but_for_what_is_marked_as_intended() {
    let folder = Folder::new();
    // Isabelle's is checked with its other tests.
    for bundled in STRATEGIES.iter().filter(|it| it.name != "isabelle-auto") {
        let is_for_coq = bundled.example.0.file_name.ends_with(".v");
        if !is_for_coq || has_program("coqc") {
            let row = folder
                .run([
                    "check",
                    bundled.name,
                    "--json",
                    "--prover",
                    if is_for_coq { "coq" } else { "builtin" },
                ])
                .rows()
                .remove(0);
            assert_eq!(row["problems"], json!([]), "{}", bundled.name);
        }
    }
    assert_eq!(codes(&folder.run(["check", "rippling", "--json"]).rows()[0]["intended"]), ["gap"]);
}

#[test]
fn each_warning_is_reported_with_its_code_and_box_and_leaves_the_status_at_zero() {
    let folder = Folder::new();
    let boxes = json!({"route": {"identity": true}, "close": {"tactic": "simpp"}, "never": {"tactic": "refl"}});
    let wires = [
        ["in:0", "any", "route"],
        ["route", "top_symbol(and)", "route"],
        ["route", "top_symbol(and, or)", "close"],
        ["route", "top_symbol(eq); top_symbol(or)", "never"],
    ];
    folder.write("s.pws", one_graph(boxes, &wires));
    let outcome = folder.run(["check", "s.pws", "--json"]);
    let problems = &outcome.rows()[0]["problems"];
    let found: Vec<_> = problems
        .as_array()
        .unwrap()
        .iter()
        .map(|it| {
            format!("{} {} {} {}", it["level"], it["code"], it["graph"], it["box"]).replace('"', "")
        })
        .collect();
    let expected = [
        "undefined m close",
        "dead-wire m route",
        "overlap m route",
        "gap m route",
        "unreachable m never",
        "idle-loop m route",
    ];
    assert_eq!((outcome.status, found), (0, expected.map(|it| format!("warning {it}")).into()));
}

#[test]
fn types_learnt_for_erased_rippling_prove_all_that_it_did_in_fewer_steps() {
    let folder = folder_with("peano-lists.pwt");
    let mut erased = STRATEGIES[0].open().unwrap();
    erased.erase_types();
    for keeps_names in [true, false] {
        erased.types.retain(|_, _| keeps_names);
        folder.write("erased.pws", proofwire_formats::pws::write(&erased));
        let outcome =
            folder.run(["learn", "erased.pws", "peano-lists.pwt", "-o", "learnt.pws", "--json"]);
        assert_eq!(outcome.status, 0, "{outcome:?}");
        let [before, after] = ["erased.pws", "learnt.pws"].map(|file| {
            folder.run(["prove", "peano-lists.pwt", "--strategy", file, "--json"]).rows()
        });
        let both: Vec<_> =
            before.iter().zip(&after).filter(|(row, _)| row["status"] == "proved").collect();
        assert!(both.len() > 30 && both.iter().all(|(_, row)| row["status"] == "proved"));
        let steps = |row: &Value| row["steps"].as_u64().unwrap();
        assert!(
            both.iter().map(|it| steps(it.1)).sum::<u64>()
                < both.iter().map(|it| steps(it.0)).sum()
        );
        let uses_a_name = outcome.rows()[0]["types"]
            .as_array()
            .unwrap()
            .iter()
            .any(|it| erased.types.contains_key(it["new"].as_str().unwrap()));
        assert_eq!(uses_a_name, keeps_names);
    }
}

#[test]
fn learning_routes_goals_that_the_search_had_to_try_each_way() {
    let folder = Folder::new();
    folder.write(
        "n.pwt",
        "data N = Z | S N\ntheorem t: forall (n : N). (n = n && Z = Z) && forall (m : N). m = m\n",
    );
    let boxes = json!({"route": {"identity": true}, "split": {"tactic": "and_intro"}, "fix": {"tactic": "forall_intro"}, "close": {"tactic": "refl"}});
    let wires = [
        ("in:0", "route"),
        ("route", "split"),
        ("route", "fix"),
        ("route", "close"),
        ("split", "route"),
        ("fix", "route"),
    ];
    folder.write("any.pws", one_graph(boxes, &wires.map(|(from, to)| [from, "any", to])));
    let row =
        folder.run(["learn", "any.pws", "n.pwt", "-o", "typed.pws", "--json"]).rows().remove(0);
    let learnt: Vec<_> = row["types"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| (it["wire"].as_u64().unwrap(), it["new"].as_str().unwrap()))
        .collect();
    assert_eq!(learnt, [(1, "top_symbol(and)"), (2, "top_symbol(forall)")]);
}

#[test]
fn with_no_proof_there_is_nothing_to_learn() {
    let outcome = folder_with("even.pwt").run(["learn", "intro", "even.pwt", "-o", "same.pws"]);
    assert!(outcome.status == 1 && outcome.stderr.contains("nothing to learn"), "{outcome:?}");
}
