//! Seeded random strategies with variables and control. Only a tactic's subgoals, which are
//! smaller, go back up, so no loop is ever cut.

use crate::{reference::reference_results, toy::*};
use fastrand::Rng;
use proofwire_core::{
    BoxId, Choice, Code, Dot, End, GoalOrderKind, Graph, GraphTactic, Interrupt, Node, NodeKind,
    Reading, SearchOrderKind, Site, Strategy, SubgoalCount, When, Wire,
    analysis::Analysis,
    eval::{Cause, Ending, Event, Mode, Settings},
    prover::Vocabulary,
    transform::{Which, fold, fold_offer, fold_with, import, rename_variable, unfold, unfold_all},
    validate,
};
use std::sync::LazyLock;

const GOAL: u64 = 6;
/// The cases after these have dots that commit or repeat.
const PLAIN_CASES: u64 = 400;
const TYPES: &[&str] = &[
    "any",
    "any",
    "any",
    "any",
    "any",
    "any",
    "times(2)",
    "not(times(2))",
    "times($x)",
    "not(times($y))",
    "pick(1, ?x)",
    "pick(2, ?y)",
    "pick(1, ?x, ?y)",
    "first(pick(1, ?y))",
    "fits(?x)",
    "pick(1, ?x); times($x)",
    "or(pick(3, ?x), pick(2, ?y), times(5))",
    "subgoal(1)",
    "not(subgoal(1))",
    "not(fits(?y))",
];

fn toy(seed: u64) -> Toy {
    Toy::new(move |tactic, goal, k| {
        let name = tactic.bytes().fold(seed, |all, it| all.wrapping_mul(131) + u64::from(it));
        let mut random = Rng::with_seed(name.wrapping_mul(7919) + goal);
        (0..random.usize(..3))
            .map(|_| (0..random.u64(..3).min(goal)).map(|_| random.u64(..goal)).collect())
            .nth(k)
    })
}

/// One input and two outputs. `callee` is a graph tactic with its parameters.
fn random_graph(random: &mut Rng, callee: Option<(&str, &GraphTactic)>, runs_f: bool) -> Graph {
    let mut graph = Graph::default();
    let with = |tactic: &str, arg: &str| {
        Node::new(NodeKind::Atomic { tactic: tactic.into(), args: vec![arg.into()] }, None)
    };
    let mut nodes =
        vec![random.choice([Node::atomic("a"), with("b", "$x"), with("c", "$y")]).unwrap()];
    nodes.push(if runs_f { Node::atomic("$f") } else { with("d", "$x") });
    nodes.extend(random.bool().then(|| Node::new(NodeKind::Identity, None)));
    if let Some((name, tactic)) = callee {
        let mut call = Node::new(NodeKind::Nested(name.into()), None);
        for param in &tactic.params {
            let choices =
                if param.as_str() == "f" { ["leaf", "e", "e"] } else { ["$x", "$y", "3"] };
            call.call_args.push(random.choice(choices).unwrap().into());
        }
        nodes.push(call);
    }
    random.shuffle(&mut nodes);
    let ids: Vec<_> = nodes.iter().map(|node| graph.add_box("n", node.clone())).collect();
    let is_call = |index: usize| matches!(nodes[index].kind, NodeKind::Nested(_));
    let mut wire = |from: &End, to: &End, goal_type: &str, when| {
        let mut wire = Wire::new(from.clone(), to.clone(), goal_type);
        wire.when = when;
        graph.wires.push(wire);
    };
    // An identity box stands before each call and each output, which take one wire only.
    let mut entries: Vec<_> = ids.iter().cloned().map(End::Box).collect();
    entries.extend(["out0", "out1"].map(|id| End::Box(id.into())));
    for port in 0..2 {
        wire(&entries[ids.len() + port], &End::Boundary(port), "any", When::Ordinary);
    }
    for index in (0..ids.len()).filter(|it| is_call(*it)) {
        entries[index] = End::Box("gate".into());
        wire(
            &entries[index],
            &End::Port(ids[index].clone(), 0),
            random.choice(&TYPES[..12]).unwrap(),
            When::Ordinary,
        );
    }
    wire(
        &End::Boundary(0),
        &entries[0],
        random.choice(["pick(1, ?x, ?y)", "first(pick(1, ?x, ?y))", "pick(1, ?y)", "any"]).unwrap(),
        When::Ordinary,
    );
    for (index, id) in ids.iter().enumerate() {
        let whole = End::Box(id.clone());
        let port = |port| if is_call(index) { End::Port(id.clone(), port) } else { whole.clone() };
        let below = |random: &mut Rng| &entries[random.usize(index + 1..entries.len())];
        let some_type = |random: &mut Rng| *random.choice(TYPES).unwrap();
        wire(&port(0), &entries[index + 1], some_type(random), When::Ordinary);
        let goes_back = matches!(&nodes[index].kind, NodeKind::Atomic { tactic, .. } if tactic != "$f")
            && random.u8(..3) == 0;
        wire(
            &port(1),
            if goes_back { &entries[0] } else { below(random) },
            some_type(random),
            When::Ordinary,
        );
        for (when, from) in [
            (When::Otherwise, if random.bool() { port(0) } else { whole.clone() }),
            (When::Failed, whole.clone()),
        ] {
            if random.u8(..5) < 2 {
                wire(&from, below(random), random.choice(&TYPES[..12]).unwrap(), when);
            }
        }
    }
    for entry in &entries {
        let id = entry.box_id().unwrap();
        graph.boxes.entry(id.clone()).or_insert(Node::new(NodeKind::Identity, None));
        if graph.wires.iter().all(|wire| wire.to != *entry) {
            graph.wires.push(Wire::new(entries[ids.len()].clone(), entry.clone(), "times(5)"));
        }
    }
    graph
}

fn random_tactic(
    random: &mut Rng,
    callee: Option<(&str, &GraphTactic)>,
    has_params: bool,
) -> GraphTactic {
    let runs_f = has_params && random.bool();
    let graphs: Vec<_> =
        (0..random.usize(1..3)).map(|_| random_graph(random, callee, runs_f)).collect();
    let mut tactic =
        GraphTactic::new(if random.u8(..5) == 0 { Choice::OrElse } else { Choice::Or }, graphs);
    tactic.params.extend(runs_f.then(|| "f".into()));
    tactic.params.extend((has_params && random.bool()).then(|| "x".into()));
    tactic.locals.extend(random.bool().then(|| "y".into()));
    tactic.once = random.u8(..5) == 0;
    // Which result is the first depends on the orders.
    for graph in tactic.graphs.iter_mut().filter(|_| tactic.once) {
        let graph = std::sync::Arc::make_mut(graph);
        (graph.search, graph.goal) = (Some(SearchOrderKind::Depth), Some(GoalOrderKind::Newest));
    }
    tactic
}

/// Makes some dots commit or repeat, and some boxes count their subgoals or ask for progress.
fn add_control(random: &mut Rng, drawn: &mut Strategy) {
    for (name, tactic) in &mut drawn.tactics {
        for graph in tactic.graphs.iter_mut().map(std::sync::Arc::make_mut) {
            for (id, node) in &mut graph.boxes {
                if node.kind != NodeKind::Identity {
                    node.progress = random.u8(..3) == 0;
                    let counts = [SubgoalCount::Exactly(1), SubgoalCount::AtLeast(1)];
                    node.subgoals = random.choice(counts).filter(|_| random.u8(..6) == 0);
                } else if id.as_str().starts_with('n') {
                    // A run's own orders replace those of its main graph.
                    let kinds = if name.as_str() == "main" { &Dot::ALL[..3] } else { Dot::ALL };
                    node.dot = *random.choice(kinds).unwrap();
                }
            }
            if graph.boxes.values().any(|node| node.dot == Dot::RepeatOnce) {
                (graph.search, graph.goal) =
                    (Some(SearchOrderKind::Depth), Some(GoalOrderKind::Newest));
            }
        }
    }
}

fn all() -> Settings {
    Settings::default().mode(Mode::AllResults)
}

/// Strategies whose search is small, each with its seed and the results that the reference gives it.
static CASES: LazyLock<Vec<(u64, Strategy, Results)>> = LazyLock::new(|| {
    let case = |seed| {
        let mut random = Rng::with_seed(seed);
        let (leaf, inner) =
            (random_tactic(&mut random, None, false), random_tactic(&mut random, None, true));
        let mut drawn =
            Strategy::new("main", random_graph(&mut random, Some(("inner", &inner)), false));
        drawn.reading = Reading::Variables;
        drawn.types.insert("fits(v)".into(), "pick(1, $v); not(times(4))".into());
        drawn.tactics.extend([("inner".into(), inner), ("leaf".into(), leaf)]);
        if seed >= PLAIN_CASES {
            add_control(&mut random, &mut drawn);
        }
        let mut toy = toy(seed);
        let finished =
            run_for(&mut start(&drawn, &mut toy, all(), GOAL), &mut toy, 600) == Ending::Exhausted;
        let results = finished.then(|| reference_results(&drawn, &toy, GOAL))?;
        Some((seed, drawn, results))
    };
    (0..PLAIN_CASES + 240).filter_map(case).collect()
});

/// Whether steering, or the orders of a whole run, can change what comes first where that matters.
fn commits(drawn: &Strategy) -> bool {
    drawn.tactics.values().any(|it| it.once)
        || drawn.graphs().any(|(_, it)| it.boxes.values().any(|it| it.dot == Dot::RepeatOnce))
}

fn cases() -> impl Iterator<Item = (Rng, Strategy, Toy, &'static Results)> {
    CASES
        .iter()
        .map(|(seed, drawn, results)| (Rng::with_seed(*seed), drawn.clone(), toy(*seed), results))
}

#[test]
fn the_cases_are_many_and_varied() {
    let count = |test: fn(usize) -> bool| CASES.iter().filter(|it| test(it.2.len())).count();
    let counts = [count(|size| size == 0), count(|size| size > 2)];
    assert!(counts.iter().all(|count| *count > 30), "{counts:?}");
}

#[test]
fn every_order_gives_the_results_of_the_reference() {
    for (mut random, drawn, mut toy, expected) in cases() {
        let other = random.choice(every_order().collect::<Vec<_>>()).unwrap();
        for settings in [all(), other.mode(Mode::AllResults)] {
            let mut machine = start(&drawn, &mut toy, settings, GOAL);
            assert_eq!(run_for(&mut machine, &mut toy, 1_000_000), Ending::Exhausted);
            assert_eq!(results_of(&machine), *expected, "{drawn:#?}");
        }
    }
}

#[test]
fn a_pruned_search_finds_a_proof_or_a_result_whenever_there_is_one() {
    for (mut random, drawn, mut toy, expected) in cases() {
        for settings in
            [Settings::default(), random.choice(every_order().collect::<Vec<_>>()).unwrap()]
        {
            let mut machine = start(&drawn, &mut toy, settings, GOAL);
            let proved = run_for(&mut machine, &mut toy, 1_000_000) == Ending::Proved;
            assert_eq!(proved, expected.contains(&vec![vec![], vec![]]));
            assert_eq!(machine.results().is_empty(), expected.is_empty());
            assert!(results_of(&machine).is_subset(expected));
        }
    }
}

#[test]
fn choosing_matches_by_hand_loses_no_result() {
    for (mut random, drawn, mut toy, expected) in cases().filter(|it| !commits(&it.1)) {
        let mut machine = start(&drawn, &mut toy, all(), GOAL);
        loop {
            match machine.step(&mut toy, &Interrupt::default()) {
                Event::Reached(state) => {
                    if let Some(chosen) = random.choice(machine.placements(state)) {
                        machine.steer(Some(state), chosen.goal, random.usize(..4));
                    }
                }
                Event::Finished(_) => break,
                _ => {}
            }
        }
        assert_eq!(results_of(&machine), *expected);
    }
}

#[test]
fn fold_and_unfold_keep_the_results_or_refuse() {
    let (mut declared, mut unfolded) = (0, 0);
    for (mut random, mut drawn, toy, expected) in cases().take(80) {
        let mut flat = drawn.clone();
        let main = drawn.main_graph();
        let is_call = |(_, node): &(&BoxId, &Node)| matches!(node.kind, NodeKind::Nested(_));
        let (call, _) = drawn.graph(&main).unwrap().boxes.iter().find(is_call).unwrap();
        match unfold(&mut flat, &main, call, Which::All) {
            Ok(_) => {
                unfolded += 1;
                assert_eq!(all_results(&flat, &toy, GOAL), *expected, "{drawn:#?}");
            }
            Err(error) => assert!(
                error.to_string().contains("would change its behaviour") && flat == drawn,
                "{error}"
            ),
        }
        for round in 0..2 {
            let at = random.choice(drawn.graphs().map(|(at, _)| at).collect::<Vec<_>>()).unwrap();
            let boxes = drawn.graph(&at).unwrap().boxes.keys().filter(|_| random.bool());
            let boxes: Vec<_> = boxes.cloned().collect();
            let own = fold_offer(&drawn, &at, &boxes);
            let Ok(folded) =
                fold_with(&mut drawn, &at, &boxes, format!("fold{round}").into(), &own)
            else {
                continue;
            };
            declared += own.params.len() + own.locals.len();
            assert_eq!(validate(&drawn), []);
            assert_eq!(all_results(&drawn, &toy, GOAL), *expected, "{drawn:#?}");
            let mut back = drawn.clone();
            unfold(&mut back, &at, &folded.box_id, Which::All).unwrap();
            assert_eq!(all_results(&back, &toy, GOAL), *expected);
        }
        unfold_all(&mut drawn).unwrap();
        assert_eq!(all_results(&drawn, &toy, GOAL), *expected);
    }
    assert!(declared > 20 && unfolded > 8, "{declared} {unfolded}");
}

#[test]
fn fold_and_unfold_keep_the_meaning_of_dots_and_counts_or_refuse() {
    let mut folds = 0;
    let controlled = cases().skip(CASES.partition_point(|it| it.0 < PLAIN_CASES));
    for (mut random, mut drawn, toy, expected) in controlled.take(150) {
        let at = random.choice(drawn.graphs().map(|(at, _)| at).collect::<Vec<_>>()).unwrap();
        let boxes = drawn.graph(&at).unwrap().boxes.keys().filter(|_| random.bool());
        let boxes: Vec<_> = boxes.cloned().collect();
        folds += usize::from(fold(&mut drawn, &at, &boxes, "folded".into()).is_ok());
        assert_eq!(all_results(&drawn, &toy, GOAL), *expected, "{drawn:#?}");
        unfold_all(&mut drawn).unwrap();
        assert_eq!(all_results(&drawn, &toy, GOAL), *expected, "{drawn:#?}");
    }
    assert!(folds > 80, "{folds}");
}

#[test]
fn renaming_and_importing_keep_the_results() {
    let mut host = CASES[0].1.clone();
    host.types["fits(v)"] = "pick(7, $v)".into();
    for (_, mut drawn, toy, expected) in cases().skip(1).take(100) {
        rename_variable(&mut drawn, &"x".into(), &"other".into()).unwrap();
        let mut host = host.clone();
        host.main = import(&mut host, &drawn).tactic(&drawn.main);
        assert_eq!(all_results(&host, &toy, GOAL), *expected);
    }
}

#[test]
fn the_checks_foresee_what_a_run_meets() {
    let (mut unbound, mut dead) = (0, 0);
    for (_, drawn, mut toy, _) in cases().step_by(4) {
        let analysis = Analysis::new(&drawn, &Vocabulary::default(), Vec::new());
        let with = |code| analysis.findings().iter().filter(move |it| it.code == code);
        dead += with(Code::DeadWire).count();
        let mut machine = start(&drawn, &mut toy, all(), GOAL);
        loop {
            match machine.step(&mut toy, &Interrupt::default()) {
                Event::Reached(state) => {
                    for placed in machine.transition(state).placed {
                        let site = Site::Wire(placed.wire.graph, placed.wire.index);
                        assert!(
                            with(Code::DeadWire).all(|it| it.site != site),
                            "{site:?} {drawn:#?}"
                        );
                    }
                }
                Event::Failed(failure) | Event::Discarded(failure) => {
                    if let Cause::Unbound(variable) = failure.cause {
                        unbound += 1;
                        assert!(
                            with(Code::Unbound)
                                .any(|it| it.message.contains(&format!("`${variable}`")))
                        );
                    }
                }
                Event::Finished(_) => break,
                _ => {}
            }
        }
    }
    assert!(unbound > 10 && dead > 10, "{unbound} {dead}");
}
