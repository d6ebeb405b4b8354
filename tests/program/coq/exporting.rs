//! An export proves the same lemmas under `coqc` as its strategy does in a run.

use super::{chain, development, graph, lemmas};
use crate::{program::Folder, support::repository};
use serde_json::{Value, json};

impl Folder {
    /// Tries the exported tactic on each lemma of `A.v`, whose live run gave these rows.
    pub(super) fn assert_export_agrees(&self, strategy: &str, rows: &[Value]) {
        let outcome = self.run(["export", strategy, "-o", "Out.v"]);
        let is_expected = |note: &str| strategy == "auto" && note.ends_with("cannot rank lemmas");
        assert!(outcome.status == 0 && outcome.stderr.lines().all(is_expected), "{outcome:?}");
        let export = self.read("Out.v");
        let tactic = export.split("with the tactic ").nth(1).unwrap().split('.').next().unwrap();
        let source = self.read("A.v");
        let mut parts = source.split("\nLemma ");
        let mut text = format!("{}\n{export}", parts.next().unwrap());
        assert_eq!(parts.clone().count(), rows.len());
        for (lemma, row) in parts.zip(rows) {
            let proof = match row["status"].as_str().unwrap() {
                "proved" => format!("{tactic}. Qed."),
                "open" => format!("Fail solve [ {tactic} ]. {tactic}. Admitted."),
                "failed" => format!("Fail {tactic}. Admitted."),
                other => panic!("the live run gave {other}"),
            };
            text += &format!("Lemma {}.\nProof. {proof}\n", lemma.split(".\n").next().unwrap());
        }
        self.write("Tried.v", text);
        self.coqc(&["Tried.v"]);
    }

    pub(super) fn assert_both_give(&self, statuses: &[&str]) {
        let outcome = self.prove_drawn(&[]);
        assert_eq!(outcome.statuses(), statuses, "{outcome:?}");
        self.assert_export_agrees("s.pws", &outcome.rows());
    }
}

#[test]
fn the_bundled_strategies_agree_with_their_exports() {
    let Some(folder) =
        development(&std::fs::read_to_string(repository("examples/coq/Trees.v")).unwrap())
    else {
        return;
    };
    for strategy in ["intro", "induction", "auto"] {
        let rows = folder
            .run(["prove", "A.v", "--json", "--timeout", "120", "--strategy", strategy])
            .rows();
        folder.assert_export_agrees(strategy, &rows);
        // It needs nothing above it, either.
        folder.coqc(&["Out.v"]);
    }
}

#[test]
fn or_backtracks_into_a_later_graph_and_orelse_does_not() {
    let Some(folder) = development(&lemmas(
        "",
        &[r"True \/ False", r"False \/ True", r"False /\ True", r"True /\ True"],
    )) else {
        return;
    };
    let side = |tactic| graph(&[("a", tactic)], &["in:0 > a", "a > out:0"]);
    let main =
        graph(&[("side", "@side"), ("close", "exact I")], &["in:0 > side:0", "side:0 > close"]);
    for (choice, second) in [("or", "proved"), ("orelse", "failed")] {
        let graphs = [side("left"), side("right"), side("split")];
        folder.draw_tactics(
            &json!({"drawn": {"graphs": [main]}, "side": {"choice": choice, "graphs": graphs}}),
        );
        folder.assert_both_give(&["proved", second, "failed", "proved"]);
    }
}

#[test]
fn loops_recursion_and_ports_survive() {
    let claims = [
        r"forall n : nat, (True /\ n + 0 = n) /\ (True -> 1 = 1)",
        r"True /\ 0 = 1",
        r"True /\ False",
    ];
    let Some(folder) = development(&lemmas("", &claims)) else { return };
    // `spin` goes round without end unless its loop is cut, and so does `again`.
    let main = graph(
        &[
            ("parts", "@parts"),
            ("spin", "try symmetry"),
            ("close", "exact I"),
            ("by_name", "try (induction n; simpl); congruence"),
        ],
        &["in:0 > parts:0", "parts:0 > spin", "spin > spin", "spin > by_name", "parts:1 > close"],
    );
    let parts = graph(
        &[
            ("route", ""),
            ("step", "intro n || intro || split"),
            ("deeper", "@parts"),
            ("equations", ""),
            ("others", ""),
        ],
        &[
            "in:0 > route",
            "route > step if top_symbol(forall, implies, and)",
            "step > deeper:0",
            "route > equations if top_symbol(eq)",
            "deeper:0 > equations",
            "equations > out:0",
            "route > others if top_symbol(true, false)",
            "deeper:1 > others",
            "others > out:1",
        ],
    );
    let again =
        graph(&[("again", "@parts")], &["in:0 > again:0", "again:0 > out:0", "again:1 > out:1"]);
    folder.draw_tactics(&json!({"drawn": {"graphs": [main]}, "parts": {"graphs": [again, parts]}}));
    folder.assert_both_give(&["proved", "failed", "failed"]);
}

#[test]
fn what_ltac_cannot_express_is_named_and_the_rest_compiles() {
    let Some(folder) = development("") else { return };
    let mut drawn = chain(&["lia", "ripple", "@absent"]);
    drawn["search"] = json!("breadth");
    drawn["wires"][0]["type"] = json!("measure_reducible");
    drawn["wires"][1]["to"] = json!("b2:0");
    folder.draw(&drawn);
    let outcome = folder.run(["export", "s.pws", "-o", "Out.v"]);
    for named in
        ["tactic `ripple`", "type `measure_reducible`", "order `breadth`", "graph tactic `absent`"]
    {
        assert!(
            outcome.stderr.contains(named) && folder.read("Out.v").contains(named),
            "{named}: {outcome:?}"
        );
    }
    folder.coqc(&["Out.v"]);
}

#[test]
fn the_guides_strategy_proves_its_lemma_live_and_loaded() {
    let source = std::fs::read_to_string(repository("examples/coq/Trees.v")).unwrap();
    let Some(folder) = development(&source) else { return };
    folder.write("s.pws", std::fs::read(repository("examples/coq/by_maps.pws")).unwrap());
    let printed =
        folder.run(["prove", "A.v", "--strategy", "s.pws", "--scripts", "--timeout", "60"]).stdout;
    assert!(printed.contains("- simpl; rewrite ?map_app; simpl; congruence.\nQed."), "{printed}");
    assert_eq!(folder.run(["export", "s.pws", "-o", "by_maps.v"]).status, 0);
    let (above, _) = source.split_once("Proof.\n  induction t as").unwrap();
    let loading = above.replace("Import ListNotations.", "Import ListNotations. Load by_maps.");
    folder.write("Used.v", format!("{loading}Proof. by_maps. Qed."));
    folder.coqc(&["Used.v"]);
}
