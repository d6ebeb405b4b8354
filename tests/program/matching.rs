//! The built-in prover's `matches`, and the tactics that take its values.

use crate::program::Folder;
use proofwire_core::{
    Interrupt, Variable,
    prover::{Problem, Prover, ProverError, Subject},
    variables::{Match, Part, Value},
};
use proofwire_logic::{Builtin, Goal, Theory};
use serde_json::json;

const THEORY: &str = "
    data Nat = Z | S (pred : Nat)
    fun (+) : Nat -> Nat -> Nat | Z + n = n | S m + n = S (m + n)
    const good : Nat -> Bool
    const reverse : Nat -> Nat
";

fn start(goal: &str) -> (Builtin, Goal) {
    let mut prover = Builtin::new(Theory::from_text(THEORY).unwrap());
    let ((), goal) = prover.start_typed(goal, &Interrupt::default()).unwrap();
    (prover, goal)
}

fn find(
    (prover, goal): &mut (Builtin, Goal),
    pattern: &[Part],
    wanted: &str,
    index: usize,
) -> Result<Option<Match>, ProverError> {
    let wanted: Vec<Variable> = wanted.split(' ').map(Variable::from).collect();
    let interrupt = Interrupt::default();
    let at = Subject::new(&(), &*goal, &interrupt);
    prover.find_match(at, "matches", &[pattern.to_vec()], &wanted, index)
}

fn text(text: &str) -> Part {
    Part::Text(text.into())
}

fn all(goal: &str, pattern: &str, wanted: &str) -> Vec<Match> {
    let mut run = start(goal);
    (0..).map_while(|index| find(&mut run, &[text(pattern)], wanted, index).unwrap()).collect()
}

fn values(found: &Match) -> String {
    found.bindings.iter().map(|(_, value)| value.text()).collect::<Vec<_>>().join("; ")
}

#[test]
fn patterns_match_as_in_ltac_and_in_its_order() {
    let cases: &[(&str, &str, &str, &[&str])] = &[
        ("S a + b = b", "?x + ?y = ?y", "x y", &["S a; b"]),
        ("S a + b = a", "?x + ?y = ?y", "x", &[]),
        ("p && q, r, q && r |- p", "?H : _ /\\ _ |- _", "H", &["q && r", "p && q"]),
        (
            "p, q, r |- s",
            "[ A : _, B : _ |- _ ]",
            "A B",
            &["q; r", "p; r", "r; q", "p; q", "r; p", "q; p"],
        ),
        ("p && q, r, q && r |- p", "reverse ?H : _ && _ |- _", "H", &["p && q", "q && r"]),
        (
            "p, q, r |- s",
            "reverse [ A : _, B : _ |- _ ]",
            "A B",
            &["q; p", "r; p", "p; q", "r; q", "p; r", "q; r"],
        ),
        ("good (reverse a)", "context [reverse ?n]", "n", &["a"]),
        ("reverse a = a", "reverse ?n = _", "n", &["a"]),
        ("p -> q, r -> q, r |- q", "H:?a -> ?b, _ : ?a|-?b", "H", &["r -> q"]),
        ("good (S (S a) + S b)", "context [S ?n]", "n", &["S a", "a", "b"]),
        ("good (S a)", "context C [S _]", "C", &["\\hole. good hole"]),
        ("forall n. good (S n + S a)", "context [S ?n]", "n", &["a"]),
        ("forall n. good n && p", "forall x. ?P && ?Q", "P Q", &["\\n. good n; p"]),
        ("exists n. n = S a", "exists x, x = ?t", "t", &["S a"]),
        ("a + 2 = b", "?x + 2 = _", "x", &["a"]),
        ("a + 1 = b", "?x + 2 = _", "x", &[]),
        ("good (a + b)", "good (?f b)", "f", &["\\n. a + n"]),
        ("p <-> q", "?a = _", "a", &[]),
        ("p <-> q", "?a <-> _", "a", &["p"]),
        ("good a", "context [(?t : Nat)]", "t", &["a"]),
    ];
    for (goal, pattern, wanted, expected) in cases {
        let found: Vec<_> = all(goal, pattern, wanted).iter().map(values).collect();
        assert_eq!(found, *expected, "{pattern} on {goal}");
    }
}

#[test]
fn the_matched_parts_are_reported_where_they_print() {
    let goal = "good a, a != S b |- forall m n. good (m + (S b + n))";
    let (prover, started) = start(goal);
    let shown = prover.show(&started);
    let found = all(goal, "H : _ != ?t |- context [?t + _]", "H");
    let parts = found[0].matched.iter().map(|it| {
        &it.hypothesis.map_or(&shown.conclusion, |index| &shown.hypotheses[index])[it.range.clone()]
    });
    assert_eq!(parts.collect::<Vec<_>>(), ["S b + n", "a != S b"]);
}

#[test]
fn a_value_stays_one_term_and_any_index_may_be_asked_for() {
    let mut run = start("good (a + b + c), good (a + (b + c)) |- good (b + c)");
    let sum = find(&mut run, &[text("good ?x")], "x", 0).unwrap().unwrap().bindings[0].1.clone();
    for value in [sum, Value::written("b + c")] {
        let pattern = [text("H : good (a + "), Part::Value(value), text(") |- _")];
        let found = find(&mut run, &pattern, "H", 0).unwrap().unwrap();
        assert_eq!(values(&found), "good (a + (b + c))");
    }
    let second = find(&mut run, &[text("H : _ |- _")], "H", 1).unwrap().unwrap();
    assert_eq!(values(&second), "good (a + b + c)");
    let breaking = [text("good ("), Part::Value(Value::written("b) + (c")), text(")")];
    assert!(matches!(find(&mut run, &breaking, "H", 0), Err(ProverError::Refused(_))));
}

/// There are 10^12 matches, and starting again for each index would take 200 million steps.
#[test]
fn matches_are_found_one_at_a_time() {
    let hypotheses: Vec<_> = (0..100).map(|number| format!("f {number}")).collect();
    let mut run = start(&format!("{} |- p", hypotheses.join(", ")));
    let pattern = [text("_, _, _, _, _, H : _ |- _")];
    assert!((0..20_000).all(|index| find(&mut run, &pattern, "H", index).unwrap().is_some()));
}

/// Runs boxes one after another, each a tactic and its arguments, behind one wire that binds.
fn chain(statement: &str, pattern: &str, boxes: &[&[&str]]) -> serde_json::Value {
    let (mut graph, mut from) = (json!({"boxes": {}}), "in:0".to_owned());
    let mut wires = vec![];
    for (index, call) in [&["intros"][..]].iter().chain(boxes).enumerate() {
        let id = format!("b{index}");
        graph["boxes"][&id] = json!({"tactic": call[0], "args": call[1..]});
        let goal_type =
            if index == 1 { format!("matches({})", json!(pattern)) } else { "any".into() };
        wires.push(json!({"from": from, "to": id, "type": goal_type}));
        from = id;
    }
    wires.push(json!({"from": from, "to": "out:0"}));
    graph["wires"] = wires.into();
    let folder = Folder::new();
    let strategy = json!({"format": 2, "main": "m", "tactics": {"m": {"graphs": [graph]}}});
    folder.write("s.pws", strategy.to_string());
    folder.write("p.pwt", format!("{THEORY}theorem t: {statement}"));
    folder.run("prove p.pwt --strategy s.pws --json".split(' ')).rows().remove(0)
}

#[test]
fn tactics_take_values_and_the_kernel_accepts_their_proofs() {
    let cases: &[(&str, &str, &[&[&str]])] = &[
        (
            "(forall n. good n -> good (S n)) -> good a -> good (S a)",
            "H : forall x. _ |- _",
            &[&["apply", "$H"], &["assumption"]],
        ),
        ("not p -> p -> q", "H : not _ |- _", &[&["apply $H"], &["assumption"]]),
        (
            "a = b -> good a -> good b",
            "H : _ = _ |- _",
            &[&["rewrite", "<-", "$H"], &["assumption"]],
        ),
        (
            "(p -> a = b) -> p -> good b -> good a",
            "H : _ -> _ |- _",
            &[&["rewrite", "$H"], &["assumption"]],
        ),
        (
            "(forall n. good n) -> good (S (a + b))",
            "H : forall x. _ |- _ (S ?t)",
            &[&["instantiate", "$H", "S $t"], &["assumption"]],
        ),
        (
            "good (a + b) -> exists n. good n",
            "good ?t |- _",
            &[&["exists_intro", "$t"], &["assumption"]],
        ),
        ("a + b + Z = a + b", "?t + Z = _", &[&["induct", "$t"], &["simp"]]),
        ("good (a + b) -> good (a + b)", "good ?t", &[&["generalise", "$t"], &["assumption"]]),
        ("good a || not (good a)", "?p || _", &[&["cases", "$p"], &["simp"]]),
        (
            "good a -> good Z || not (good Z)",
            "context C [a] |- _",
            &[&["cases", "$C Z"], &["simp"]],
        ),
    ];
    for (statement, pattern, boxes) in cases {
        let row = chain(statement, pattern, boxes);
        assert_eq!(row["status"], "proved", "{statement}: {row}");
    }
}

#[test]
fn a_value_that_is_gone_and_a_misspelt_pattern_are_named() {
    let cases: &[(&str, &[&[&str]], &str)] = &[
        ("H : _ |- _", &[&["drop", "$H"], &["destruct", "$H"]], "no hypothesis `good (S a)`"),
        ("H : good ?t |- _", &[&["drop", "$H"], &["cases", "$t"]], "`S a` no longer exists"),
        ("H : godo _ |- _", &[&["drop", "$H"]], "unknown name `godo`; did you mean `good`"),
        ("H : _ |- _", &[&["$H"]], "`good (S a)` is a term, not a tactic"),
    ];
    for (pattern, boxes, says) in cases {
        let row = chain("good (S a) -> p", pattern, boxes).to_string();
        assert!(row.contains(says), "{row}");
    }
}

#[test]
fn atoms_tell_what_kind_of_term_a_value_is() {
    let (mut prover, goal) = start("p, good n |- good (if p then n else S n) && j = (i : Int)");
    let interrupt = Interrupt::default();
    let mut holds = |name: &str, term: &str| {
        let atom = prover.atom(name, &[term.to_owned()]).unwrap();
        prover.holds(Subject::new(&(), &goal, &interrupt), &atom)
    };
    let terms = ["n", "i", "p", "S n", "good n", "S (if p then n else Z)"];
    for (name, expected) in [
        ("is_variable", &["n", "i", "p"][..]),
        ("is_data", &["n"]),
        ("is_proof", &["p", "good n"]),
        ("has_match", &["S (if p then n else Z)"]),
    ] {
        let found: Vec<_> = terms.into_iter().filter(|it| holds(name, it).unwrap()).collect();
        assert_eq!(found, expected, "{name}");
    }
    assert!(holds("is_data", "absent").unwrap_err().to_string().contains("absent"));
    assert!(prover.atom("is_data", &[]).is_err_and(|it| it.contains("needs a term")));
}

fn with_the_example() -> Folder {
    let folder = crate::commands::folder_with("hypotheses.pwt");
    let strategy = crate::support::repository("examples/hypotheses.pws");
    folder.write("s.pws", std::fs::read(strategy).unwrap());
    folder
}

fn statuses(folder: &Folder, strategy: &str) -> Vec<String> {
    folder.run(["prove", "hypotheses.pwt", "--json", "--strategy", strategy]).statuses()
}

#[test]
fn a_fold_with_parameters_and_locals_proves_the_same_and_unfolds() {
    let folder = with_the_example();
    let fold = |options: &str| folder.run(format!("fold s.pws -o f.pws {options}").split(' '));
    for (options, field, variable) in [
        ("--boxes rewrite,drop --name use_it --params E", "params", "E"),
        ("--boxes route,destruct,rewrite,drop --name use_it --locals H", "locals", "H"),
    ] {
        let outcome = fold(options);
        assert_eq!(outcome.status, 0, "{outcome:?}");
        let folded: serde_json::Value = serde_json::from_str(&folder.read("f.pws")).unwrap();
        assert_eq!(folded["tactics"]["use_it"][field], json!([variable]));
        assert_eq!(folder.run("check f.pws --json".split(' ')).rows()[0]["problems"], json!([]));
        assert_eq!(statuses(&folder, "f.pws"), ["proved"; 4]);
        assert_eq!(folder.run("unfold f.pws --all -o u.pws".split(' ')).status, 0);
        assert!(!folder.read("u.pws").contains("\"graph\": \"use_it\""));
        assert_eq!(statuses(&folder, "u.pws"), ["proved"; 4]);
    }
    // A wire outside binds `E`, and nothing inside reads `H`.
    for (options, variable) in [("--locals E", "`E`"), ("--params H", "`H`")] {
        let outcome = fold(&format!("--boxes rewrite,drop --name use_it {options}"));
        assert!(outcome.status == 2 && outcome.stderr.contains(variable), "{outcome:?}");
    }
}

#[test]
fn learning_narrows_a_strategy_that_binds_and_keeps_its_variables() {
    let folder = Folder::new();
    let theorems = "theorem a: p && q -> q && p  theorem b: p && (q && r) -> r && (s -> p)";
    folder.write("hypotheses.pwt", theorems);
    let boxes = json!({
        "route": {"identity": true}, "split": {"tactic": "and_intro"},
        "assume": {"tactic": "implies_intro"}, "close": {"tactic": "assumption"},
        "destruct": {"tactic": "destruct", "args": ["$H"]},
    });
    let binding = r#"matches("?H : _ && _ |- _")"#;
    let mut wires = vec![json!({"from": "in:0", "to": "route"})];
    for id in ["close", "split", "assume", "destruct"] {
        let goal_type = if id == "destruct" { binding } else { "any" };
        wires.push(json!({"from": "route", "to": id, "type": goal_type}));
        wires.extend((id != "close").then(|| json!({"from": id, "to": "route"})));
    }
    let tactics = json!({"m": {"graphs": [{"boxes": boxes, "wires": wires}]}});
    folder.write("s.pws", json!({"format": 2, "main": "m", "tactics": tactics}).to_string());
    let outcome = folder.run("learn s.pws hypotheses.pwt -o learnt.pws --json".split(' '));
    assert_eq!(outcome.status, 0, "{outcome:?}");
    let changes = outcome.rows()[0]["types"].to_string();
    assert!(
        changes.contains("top_symbol(and)") && changes.contains("top_symbol(implies)"),
        "{changes}"
    );
    assert!(folder.read("learnt.pws").contains("?H : _ && _ |- _"));
    assert_eq!(statuses(&folder, "learnt.pws"), ["proved"; 2]);
    let problems = folder.run("check learnt.pws --json".split(' ')).rows().remove(0);
    assert!(!problems["problems"].to_string().contains("unbound"), "{problems}");
}

#[test]
fn the_example_proves_its_theorems() {
    let folder = Folder::new();
    folder.take("examples/hypotheses.pws");
    folder.take("examples/hypotheses.pwt");
    let outcome = folder.run("prove hypotheses.pwt --strategy hypotheses.pws --json".split(' '));
    assert_eq!(outcome.statuses(), ["proved"; 4], "{outcome:?}");
}
