//! Tinker's files: what they mean here, and what goes back.

use crate::{
    program::Folder,
    support::{corpus, repository},
};
use proofwire_core::{End, GoalType, Graph, Node, NodeKind, Strategy, Wire, validate};
use proofwire_diagram::Diagram;
use proofwire_formats::{import_strategy, open_strategy, pws, tinker};
use serde_json::{Value, json};
use std::path::Path;

fn fixture(name: &str) -> Value {
    serde_json::from_slice(
        &std::fs::read(repository(&format!("tests/fixtures/{name}.psgraph"))).unwrap(),
    )
    .unwrap()
}

fn read(document: &Value) -> Strategy {
    tinker::read(Path::new("x.psgraph"), &document.to_string()).unwrap().strategy
}

fn there_and_back(strategy: &Strategy) -> Strategy {
    tinker::read(Path::new("x.psgraph"), &tinker::write(strategy).0).unwrap().strategy
}

fn types_of(strategy: &Strategy) -> Vec<String> {
    let mut types: Vec<_> = strategy
        .graphs()
        .flat_map(|(_, graph)| &graph.wires)
        .map(|wire| wire.goal_type.to_string())
        .collect();
    types.sort();
    types
}

/// The number of graphs, and every node as Tinker stores it, less its label.
fn census(document: &Value) -> (usize, Vec<String>) {
    let tactics = document["graphs"].as_array();
    let graphs: Vec<_> = tactics.map_or(vec![document], |all| {
        all.iter().flat_map(|it| it["graphs"].as_array().unwrap()).collect()
    });
    let nodes = graphs
        .iter()
        .flat_map(|graph| graph["node_vertices"].as_object())
        .flatten()
        .map(|(_, node)| &node["data"]);
    let described =
        nodes.filter(|data| data["type"] != "T_Identity").map(|data| {
            match data["type"].as_str().unwrap() {
                "RT" | "T_Atomic" if tactics.is_none() => "atomic".to_owned(),
                kind => format!("{kind} {} {} {}", data["atm"], data["subgraph"], data["args"]),
            }
        });
    let mut described: Vec<_> = described.collect();
    described.sort();
    (graphs.len(), described)
}

/// The results of a document on one formula, with Isabelle's rules mapped to ours.
fn results(document: &Value, formula: &str) -> Value {
    let folder = Folder::new();
    folder.write("s.psgraph", document.to_string());
    folder.write("p.pwt", format!("theorem t: {formula}"));
    folder.must_run("export s.psgraph --map-usual -o s.pws");
    folder.run("prove p.pwt --strategy s.pws --all --json".split(' ')).rows()[0]["results"].clone()
}

#[test]
fn the_last_graph_goes_first_and_goals_leave_by_any_wire_that_fits() {
    // The inner output for disjunctions is on the left, and the outer one on the right.
    let found = results(&fixture("document"), "(true || false) && not true");
    assert_eq!(
        found,
        json!([[["not true"], ["true || false"]], [["(true || false) && not true"], []]])
    );
}

#[test]
fn a_goal_starts_on_the_first_input_that_fits_of_the_first_graph() {
    let edge = |from: &str, to: &str, goal_type: &str| json!({"src": from, "tgt": to, "data": {"gtyp": goal_type}});
    let vertex = |x: f64, y: f64| json!({"annotation": {"coord": [x, y]}});
    let graph = json!({
        "wire_vertices": {"b2": vertex(0.0, 1.0), "b10": vertex(1.0, 1.0), "b3": vertex(0.0, 0.0), "b4": vertex(1.0, 0.0)},
        "dir_edges": {"e0": edge("b10", "b4", "any"), "e1": edge("b2", "b3", "c(conj)")},
    });
    let document = json!({"main": "m", "graphs": [{"name": "m", "graphs": [graph, graph]}]});
    assert_eq!(results(&document, "true && false"), json!([[["true && false"], []]]));
    assert_eq!(results(&document, "false || true"), json!([[[], ["false || true"]]]));
    assert_eq!(read(&document).graphs().count(), 2);
}

#[test]
fn graphs_that_lack_an_input_or_an_output_still_give_a_valid_strategy() {
    for (graph, edge) in [(0, "e0"), (0, "e1"), (1, "e1")] {
        let mut document = fixture("document");
        let inner = &mut document["graphs"][1]["graphs"][graph];
        inner["dir_edges"][edge] = json!({"src": "v0", "tgt": "v0"});
        assert_eq!(validate(&read(&document)), [], "without {edge} of graph {graph}");
    }
}

#[test]
fn clauses_arguments_breakpoints_and_ml_survive_a_pws_file_and_go_back() {
    let imported = import_strategy(&repository("tests/fixtures/document.psgraph")).unwrap();
    let said = imported.remarks.join("\n");
    ["ORELSE", "`same`", "never run: `rule`", "`split(?g)`", "does not pair"]
        .iter()
        .for_each(|words| assert!(said.contains(words), "{said}"));
    let strategy = pws::read(Path::new("x"), &pws::write(&imported.strategy)).unwrap();
    assert_eq!(
        strategy.types["compound"].as_str(),
        "or(top_symbol(and), top_symbol(implies); not(hyp_top_symbol(and)))"
    );
    let main = strategy.graph(&strategy.main_graph()).unwrap();
    assert!(
        main.boxes["stop"].has_breakpoint
            && main.boxes["stop"].at.unwrap().y < main.boxes["split"].at.unwrap().y
    );

    let (original, back) =
        (fixture("document"), serde_json::from_str::<Value>(&tinker::write(&strategy).0).unwrap());
    assert_eq!(
        (census(&back), &back["atomic_tactics"]),
        (census(&original), &original["atomic_tactics"])
    );
    assert_eq!(back["occurrences"]["graph_tactics"], original["occurrences"]["graph_tactics"]);
    assert!(
        back["goal_types"].as_str().unwrap().contains("same(X) :- member(Y, hyps), eq_term(X, Y).")
    );
    let again = read(&back);
    assert_eq!(
        (&again.types, types_of(&again), &again.attachments),
        (&strategy.types, types_of(&strategy), &strategy.attachments)
    );
}

#[test]
fn the_language_of_2013_is_read_with_its_unbalanced_brackets() {
    let strategy = read(&fixture("bare"));
    let wanted = [
        "any",
        "or(top_symbol(and), not(rippled), inductable)",
        "top_symbol(implies); not(has_symbol(exists))",
    ];
    assert_eq!(types_of(&strategy), wanted);
    let kinds: Vec<_> =
        strategy.tactics["x"].graphs[0].boxes.values().map(|node| node.kind.clone()).collect();
    let atomic = |tactic: &str, args: &[&str]| NodeKind::Atomic {
        tactic: tactic.into(),
        args: args.iter().map(|it| it.to_string()).collect(),
    };
    assert_eq!(kinds, [atomic("rule", &["impI : thm"]), atomic("tidy up", &[])]);
}

#[test]
fn mistakes_get_their_place_and_the_nearest_name() {
    let folder = Folder::new();
    let text = std::fs::read_to_string(repository("tests/fixtures/document.psgraph")).unwrap();
    for (right, wrong, says) in [
        ("\"dir_edges\"", "\"dir_egdes\"", "did you mean `dir_edges`"),
        ("\"gtyp\"", "\"gytp\"", "did you mean `gtyp`"),
        ("\"main\"", "\"mian\"", "s.psgraph:2:2: unknown key `mian`; did you mean `main`"),
        ("\"start\"", "\"strat\"", "did you mean `start`"),
        ("T_Atomic", "T_Atom", "did you mean `T_Atomic`"),
        ("\"tgt\": \"v1\"", "\"tgt\": \"v11\"", "did you mean `v1`"),
        ("[0.0, 3.0]", "[0.0, 3e9]", "past the limit"),
        ("[0.0, 3.0]", "[0.0 3.0]", "s.psgraph:9:"),
    ] {
        folder.write("s.psgraph", text.replacen(right, wrong, 1));
        folder.must_refuse("check s.psgraph", says);
    }
    folder.write("s.psgraph", text);
    folder.must_refuse("export s.psgraph --map rlue=simp -o s.pws", "did you mean `rule`");
}

#[test]
fn rippling_proves_as_much_after_a_visit_to_tinker() {
    let folder = Folder::new();
    folder.take("examples/peano-lists.pwt");
    assert!(folder.must_run("export rippling -o r.psgraph").contains("no notes"));
    folder.must_run("prove peano-lists.pwt --strategy r.psgraph");
}

#[test]
fn names_and_symbols_that_tinker_would_refuse_are_respelt_listed_and_restored() {
    let mut graph = Graph::default();
    let node = End::Box(graph.add_box("b", Node::atomic("vereinfache_größe_∧")));
    let types = ["top_symbol(\"++\")", "has_symbol(Cons, \"≼\", rev)", "near(\"a + b\")"];
    graph.wires.push(Wire::new(End::Boundary(0), node.clone(), types[0]));
    graph.wires.push(Wire::new(node.clone(), End::Boundary(0), types[1]));
    graph.wires.push(Wire::new(node, End::Boundary(1), types[2]));
    let strategy = Strategy::new("帰納法", graph);

    let (text, remarks) = tinker::write(&strategy);
    assert!(text.chars().all(|it| it.is_ascii() || it == '∧'), "{text}");
    assert!(text.contains(r#""top_symbol(concl,proofwire_symbol_.2b..2b.)""#), "{text}");
    assert!(text.contains(r#""has_symbol(proofwire_symbol_Cons,proofwire_symbol_.227c.,rev)""#));
    let said = remarks.join("\n");
    for words in ["`帰納法`", "`vereinfache_größe_∧`", "`++`, `Cons`, `≼`", "not parse: `a + b`"]
    {
        assert!(said.contains(words), "{said}");
    }
    let again = there_and_back(&strategy);
    let parsed = |it: &Strategy| -> Vec<GoalType> {
        types_of(it).iter().map(|text| text.parse().unwrap()).collect()
    };
    assert_eq!((&again.main, parsed(&again)), (&strategy.main, parsed(&strategy)));
    assert_eq!(tinker::write(&again).1, remarks);
}

fn random_type(random: &mut fastrand::Rng, depth: u32) -> GoalType {
    let atoms = [
        "any",
        "p",
        "q(\"a b\", X, x)",
        "top_symbol(and)",
        "top_symbol(or, \"+\", Nil)",
        "hyp_top_symbol(iff)",
    ];
    let mut parts =
        || (0..2).map(|_| random_type(&mut random.fork(), depth.saturating_sub(1))).collect();
    match depth {
        0 => atoms[random.usize(..atoms.len())].parse().unwrap(),
        _ => {
            let parts: Vec<_> = parts();
            [
                GoalType::Not(parts[0].clone().into()),
                parts[0].clone(),
                GoalType::Or(parts.clone()),
                GoalType::And(parts),
            ][random.usize(..4)]
            .clone()
        }
    }
}

/// In a world in which each atom, and each symbol of a test for symbols, holds at random.
fn holds(goal_type: &GoalType, world: u64) -> bool {
    let is_true = |fact: String| {
        fastrand::Rng::with_seed(
            fact.bytes().fold(world, |hash, byte| hash.wrapping_mul(131) ^ u64::from(byte)),
        )
        .bool()
    };
    match goal_type {
        GoalType::Any => true,
        GoalType::Atom { name, args } if name.ends_with("top_symbol") => {
            args.iter().any(|symbol| is_true(format!("{name} {symbol}")))
        }
        GoalType::Atom { .. } => is_true(goal_type.to_string()),
        GoalType::Not(inner) => !holds(inner, world),
        GoalType::Or(parts) => parts.iter().any(|part| holds(part, world)),
        GoalType::And(parts) => parts.iter().all(|part| holds(part, world)),
    }
}

#[test]
fn any_goal_type_means_the_same_after_a_visit_to_tinker() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..150 {
        let (before, mut graph) = (random_type(&mut random, 4), Graph::default());
        graph.wires.push(Wire::new(End::Boundary(0), End::Boundary(0), before.clone()));
        let after = types_of(&there_and_back(&Strategy::new("m", graph)))[0].parse().unwrap();
        assert!(
            (0..40).all(|world| holds(&before, world) == holds(&after, world)),
            "`{before}` became `{after}`"
        );
    }
}

#[test]
fn every_file_of_the_corpus_is_legible_and_goes_back_whole() {
    // The library estimates the drawing, and the program measures it.
    let readers = [open_strategy, proofwire_export::find_drawing];
    let paths = corpus("tinker", "psgraph").unwrap_or_default();
    for (path, open_strategy) in paths.iter().flat_map(|it| readers.map(|read| (it.clone(), read)))
    {
        let (name, original) = (
            path.display(),
            serde_json::from_slice::<Value>(&std::fs::read(&path).unwrap()).unwrap(),
        );
        let strategy = pws::read(&path, &pws::write(&open_strategy(&path).unwrap())).unwrap();
        let back: Value = serde_json::from_str(&tinker::write(&strategy).0).unwrap();
        let boxes = |strategy: &Strategy| {
            strategy.graphs().map(|(_, graph)| graph.boxes.len()).sum::<usize>()
        };
        if original["graphs"].is_null() {
            assert_eq!(
                boxes(&strategy),
                original["node_vertices"].as_object().unwrap().len(),
                "{name}"
            );
            assert_eq!(census(&back).1.len(), census(&original).1.len(), "{name}");
        } else {
            assert_eq!(census(&back), census(&original), "{name}");
        }
        let again = read(&back);
        assert_eq!(
            (boxes(&again), types_of(&again)),
            (boxes(&strategy), types_of(&strategy)),
            "{name}"
        );
        assert!(
            validate(&strategy).iter().all(|finding| finding.code == proofwire_core::Code::NoInput),
            "{name}"
        );
        for (at, graph) in strategy.graphs() {
            let diagram = Diagram::new(&strategy, graph);
            let rects: Vec<_> = diagram
                .boxes
                .iter()
                .map(|it| it.rect)
                .chain(diagram.wires.iter().map(|it| it.label.rect))
                .collect();
            assert!(
                (0..rects.len())
                    .all(|one| rects[..one].iter().all(|other| !other.overlaps(rects[one]))),
                "{name}: {at}"
            );
            let crosses = |rect| diagram.wires.iter().any(|wire| wire.curve.crosses(rect));
            assert!(
                !diagram.boxes.iter().any(|it| crosses(it.rect.inflate(-5.0, -5.0))),
                "{name}: {at}"
            );
        }
    }
}

#[test]
fn tinkers_intro_runs_once_it_is_mapped() {
    let Some(files) = corpus("tinker", "psgraph") else { return };
    let folder = Folder::new();
    folder.write(
        "intro.psgraph",
        std::fs::read(files.iter().find(|path| path.ends_with("intro.psgraph")).unwrap()).unwrap(),
    );
    folder.write("p.pwt", "theorem t: forall p q. p -> q && not p");
    let pairs = [
        "all=identity",
        "rule conjI=and_intro",
        "rule(impI)=implies_intro",
        "rule allI=forall_intro",
        "rule exI=exists_intro",
    ];
    let mapped = folder.run(
        ["export", "intro.psgraph", "-o", "s.pws"]
            .into_iter()
            .chain(pairs.into_iter().flat_map(|pair| ["--map", pair])),
    );
    assert_eq!(mapped.status, 0, "{mapped:?}");
    let outcome = folder.run("prove p.pwt --strategy s.pws --all --json".split(' '));
    assert_eq!(outcome.rows()[0]["results"], json!([[["p |- q", "p |- not p"]]]));
}

/// A document that is one chain. Each step is an edge's type, then a tactic and its arguments.
fn chain(steps: &[(&str, &str, Value)]) -> Value {
    let mut graph = json!({"wire_vertices": {"b0": {}, "b1": {}}});
    let mut from = "b0".to_owned();
    for (index, (goal_type, tactic, args)) in steps.iter().enumerate() {
        let id = format!("v{index}");
        graph["node_vertices"][&id] =
            json!({"data": {"type": "T_Atomic", "atm": tactic, "args": args}});
        graph["dir_edges"][format!("e{index}")] =
            json!({"src": from, "tgt": id, "data": {"gtyp": goal_type}});
        from = id;
    }
    graph["dir_edges"]["last"] = json!({"src": from, "tgt": "b1", "data": {"gtyp": "any"}});
    json!({"main": "m", "graphs": [{"name": "m", "graphs": [graph]}]})
}

#[test]
fn environments_assignments_and_common_predicates_run_here_and_go_back() {
    let document = chain(&[
        ("is_empty(hyps)", "impI", json!([])),
        (
            "has_no_hyp(concl)",
            "ENV_top_symb_asm",
            json!([["hyps"], ["conj", "string"], ["?h", "var"]]),
        ),
        ("has_hyp(?h)", "elim_∧_asm_tac", json!([["?h"]])),
        ("!has_hyp(?h)", "ENV_bind", json!([["concl"], ["?g", "var"]])),
        ("is_goal(?g)", "?t := @{term\"?g || ?h\"}", json!([])),
        ("is_not_goal(?t)", "?u := ?t", json!([])),
        ("any", "cases_tac", json!([["?u"]])),
    ]);
    assert_eq!(
        results(&document, "p && q -> r"),
        json!([[["p, q, r || p && q |- r", "p, q, not (r || p && q) |- r"]]])
    );
    let strategy = pws::read(Path::new("x"), &pws::write(&read(&document))).unwrap();
    assert!(types_of(&strategy).contains(&r#"let(?t, "$g || $h", term); not(matches($t))"#.into()));
    let text = tinker::write(&strategy).0;
    assert_eq!(census(&serde_json::from_str(&text).unwrap()), census(&document));
    for literal in ["is_empty(hyps)", "!has_hyp(concl)", "has_hyp(?h)", "is_goal(?g)"] {
        assert!(text.contains(&format!("\"{literal}\"")), "{literal}: {text}");
    }
    assert_eq!(types_of(&there_and_back(&strategy)), types_of(&strategy));
}

#[test]
fn dollar_signs_in_a_file_of_tinkers_stay_text() {
    let document = chain(&[("near(\"a $b\")", "pay$x", json!([["$y", "string"], ["?z"]]))]);
    let strategy = read(&document);
    let node = strategy.graphs().next().unwrap().1.boxes.values().next().unwrap();
    assert_eq!(node.texts().collect::<Vec<_>>(), ["pay$$x", "$$y", "$z"]);
    let text = tinker::write(&strategy).0;
    assert_eq!(census(&serde_json::from_str(&text).unwrap()), census(&document));
    assert!(text.contains(r#"near(\"a $b\")"#), "{text}");
}

#[test]
fn wires_that_bind_become_boxes_and_run_again_on_return() {
    let graph = json!({
        "boxes": {"a": {"tactic": "intros"}, "b": {"tactic": "destruct", "args": ["$H"]}},
        "wires": [
            {"from": "in:0", "to": "a"},
            {"from": "a", "to": "b", "type": "matches(?c); assumed(?H)"},
            {"from": "a", "to": "out:1", "type": "top_symbol(or)", "when": "otherwise"},
            {"from": "b", "to": "out:0"},
        ],
    });
    let types = json!({"assumed(h)": "matches(\"?h : $c && _ |- _\")"});
    let file =
        json!({"format": 2, "main": "m", "types": types, "tactics": {"m": {"graphs": [graph]}}});
    let (text, remarks) = tinker::write(&pws::read(Path::new("x"), &file.to_string()).unwrap());
    assert!(remarks.join("\n").contains("became ENV_ boxes"), "{remarks:?}");
    let found = results(&serde_json::from_str(&text).unwrap(), "p && q -> r && s -> p");
    assert!(found.to_string().contains("r && s, p, q |- p"), "{found}");
}

#[test]
fn what_tinker_cannot_say_of_format_2_is_listed() {
    let inner = json!({
        "name": "plan A",
        "boxes": {"run": {"tactic": "$finish", "args": ["S $n"]}},
        "wires": [
            {"from": "in:0", "to": "run", "type": "first(p(?H)); or(q(?n), r(?n))"},
            {"from": "run", "to": "out:0", "type": "subgoal(2); s($H)"},
            {"from": "run", "to": "out:1", "when": "otherwise"},
            {"from": "run", "to": "out:2", "when": "failed"},
        ],
    });
    let tactic = json!({"params": ["finish"], "locals": ["H"], "once": true, "graphs": [inner]});
    let file = json!({"format": 2, "main": "m", "tactics": {"m": tactic}});
    let said = tinker::write(&pws::read(Path::new("x"), &file.to_string()).unwrap()).1.join("\n");
    for words in [
        "`once`",
        "parameters of these",
        "local variables",
        "`plan A`",
        "`$finish`",
        "`S $n`",
        "no `first`",
        "within `or`",
        "`subgoal(2)`",
        "`otherwise` wires",
        "`failed` wires",
    ] {
        assert!(said.contains(words), "{words}: {said}");
    }
}

/// What a file of the corpus makes of some theorems, with the usual names mapped and these too.
fn run_from_corpus(file: &str, pairs: &[&str], theorems: &str) -> Option<Vec<Value>> {
    let files = corpus("tinker", "psgraph")?;
    let folder = Folder::new();
    folder.write(file, std::fs::read(files.iter().find(|it| it.ends_with(file)).unwrap()).unwrap());
    folder.write("p.pwt", theorems);
    let maps = pairs.iter().flat_map(|pair| ["--map", pair]);
    let mapped = folder.run(["export", file, "--map-usual", "-o", "s.pws"].into_iter().chain(maps));
    assert_eq!(mapped.status, 0, "{mapped:?}");
    let outcome = folder.run("prove p.pwt --strategy s.pws --json".split(' '));
    assert!(!outcome.rows().is_empty(), "{outcome:?}");
    Some(outcome.rows())
}

#[test]
fn tinkers_propositional_strategies_prove_tautologies() {
    let theorems = std::fs::read_to_string(repository("examples/tautologies.pwt")).unwrap()
        + "theorem choice: (if p then q else r) -> (if q then true else r)\ntheorem wrong: p || q -> p";
    let Some(mut rows) = run_from_corpus("simple_taut_tac_V6.psgraph", &[], &theorems) else {
        return;
    };
    assert_eq!(rows.pop().unwrap()["status"], "failed");
    assert!(rows.len() == 8 && rows.iter().all(|row| row["status"] == "proved"), "{rows:?}");

    // This earlier version takes just one hypothesis apart after each implication.
    let rows =
        run_from_corpus("simple_taut_tac_V2.psgraph", &[], "theorem t: p && q -> q && p").unwrap();
    assert_eq!(rows[0]["status"], "proved", "{rows:?}");
}

#[test]
fn tinkers_quantifier_strategy_strips_quantifiers() {
    let pairs = [
        r#"has_one_point_struct=matches("exists x. x = _")"#,
        r#"is_simp_ex=matches("exists x. x = _")"#,
        "is_conj_or_simpl_ex_or_forall=top_symbol(and, exists, forall)",
        "is_not_conj_or_simpl_ex_or_forall=not(top_symbol(and, exists, forall))",
        "forall_others=any",
        "simple_∃_equation=exists_intro",
    ];
    // The built-in prover has no paired binders, and needs no rules for the other special cases.
    let idle_types = "is_paired_ex is_paired_forall is_ex_conj is_forall_conj has_redundant_ex has_redundant_forall";
    let idle_tactics =
        "all_∃_uncurry all_∀_uncurry simple_∃_∧ simple_∀_∧ redundant_simple_∃ redundant_simple_∀";
    let idle: Vec<_> = (idle_types.split(' ').map(|name| format!("{name}=not(any)")))
        .chain(idle_tactics.split(' ').map(|name| format!("{name}=identity")))
        .collect();
    let pairs: Vec<_> = pairs.into_iter().chain(idle.iter().map(String::as_str)).collect();
    let theorem = "theorem t: forall (a : Int). (exists x. x = a) && (forall y z. a <= y + z)";
    let Some(rows) = run_from_corpus("simple_quantifier_tac.psgraph", &pairs, theorem) else {
        return;
    };
    assert_eq!(rows[0]["results"][0], json!([["(a : Int) = a", "a <= y + z"]]), "{rows:?}");
}
