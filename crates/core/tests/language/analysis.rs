//! The decisions about goal types, against brute force, and each kind of finding.

use fastrand::Rng;
use proofwire_core::{
    Choice, End, GoalType, Graph, GraphTactic, Node, NodeKind, Strategy, TypeText, Wire,
    analysis::{Analysis, Sets},
    prover::Vocabulary,
};

const FLAGS: [&str; 4] = ["p", "q", "hyp_embeds", "measure_reducible"];
const SYMBOLS: [&str; 4] = ["a", "b", "c", "unmentioned"];

#[derive(Clone, Copy)]
struct Goal {
    flags: usize,
    top: usize,
    /// The symbols that occur below the top.
    inner: usize,
}

/// Every goal that the declarations allow: one top symbol, and no `measure_reducible` without `hyp_embeds`.
fn goals() -> impl Iterator<Item = Goal> {
    (0..16 * 4 * 8)
        .map(|number| Goal { flags: number % 16, top: number / 16 % 4, inner: number / 64 })
        .filter(|goal| goal.flags >> 2 != 0b10)
}

fn holds(goal_type: &GoalType, goal: Goal) -> bool {
    let symbols = |args: &[String], test: &dyn Fn(usize) -> bool| {
        SYMBOLS
            .iter()
            .enumerate()
            .any(|(index, symbol)| args.iter().any(|arg| arg == symbol) && test(index))
    };
    match goal_type {
        GoalType::Any => true,
        GoalType::Not(inner) => !holds(inner, goal),
        GoalType::And(parts) => parts.iter().all(|part| holds(part, goal)),
        GoalType::Or(parts) => parts.iter().any(|part| holds(part, goal)),
        GoalType::Atom { name, args } => {
            match name.replace('-', "_").replace("reduces", "reducible").as_str() {
                "top_symbol" => symbols(args, &|index| index == goal.top),
                "has_symbol" => {
                    symbols(args, &|index| index == goal.top || (goal.inner >> index) & 1 == 1)
                }
                name => {
                    (goal.flags >> FLAGS.iter().position(|flag| *flag == name).unwrap()) & 1 == 1
                }
            }
        }
    }
}

fn random_type(rng: &mut Rng, depth: u32) -> String {
    let symbols = |rng: &mut Rng| {
        (0..rng.usize(1..3)).map(|_| SYMBOLS[rng.usize(..3)]).collect::<Vec<_>>().join(", ")
    };
    match rng.u8(..if depth == 0 { 6 } else { 14 }) {
        0 | 1 => FLAGS[rng.usize(..4)].to_owned(),
        2 => ["any", "measure-reduces"][rng.usize(..2)].to_owned(),
        3 | 4 => format!("top_symbol({})", symbols(rng)),
        5 => format!("has-symbol({})", symbols(rng)),
        6..9 => format!("not({})", random_type(rng, depth - 1)),
        9..12 => format!("({}; {})", random_type(rng, depth - 1), random_type(rng, depth - 1)),
        _ => format!("or({}, {})", random_type(rng, depth - 1), random_type(rng, depth - 1)),
    }
}

/// Wires written `from -type-> to`. Boxes are identities if they start with `i`, graph tactics if they have a port.
fn graph(wires: &[&str]) -> Graph {
    let mut graph = Graph::default();
    for text in wires {
        let (from, rest) = text.split_once(" -").unwrap();
        let (goal_type, to) = rest.split_once("-> ").unwrap();
        let [from, to] = [from, to].map(|end| {
            let (id, port) =
                end.split_once(':').map_or((end, None), |(id, port)| (id, port.parse().ok()));
            let (kind, end) = match (id, port) {
                ("in" | "out", _) => return End::Boundary(port.unwrap_or(0)),
                (_, Some(port)) => {
                    (NodeKind::Nested(id.trim_end_matches('2').into()), End::Port(id.into(), port))
                }
                _ if id.starts_with('i') => (NodeKind::Identity, End::Box(id.into())),
                _ => (Node::atomic(id).kind, End::Box(id.into())),
            };
            graph.boxes.insert(id.into(), Node::new(kind, None));
            end
        });
        graph.wires.push(Wire::new(from, to, goal_type));
    }
    graph
}

fn analysed(main: &[&str], inner: &[&str]) -> (Strategy, Analysis) {
    let mut strategy = Strategy::new("main", graph(main));
    strategy.tactics.extend(
        (!inner.is_empty()).then(|| ("g".into(), GraphTactic::new(Choice::Or, [graph(inner)]))),
    );
    let analysis = Analysis::new(&strategy, &Vocabulary::default(), Vec::new());
    (strategy, analysis)
}

#[test]
fn emptiness_orthogonality_subtyping_and_guarantees_agree_with_brute_force() {
    let (mut rng, mut answers) = (Rng::with_seed(8), std::collections::BTreeSet::new());
    for _ in 0..400 {
        let texts = [(); 2].map(|()| TypeText::from(random_type(&mut rng, 3)));
        let ([a, b], [first, second]) =
            (texts.each_ref().map(|text| text.parse().unwrap()), &texts);
        let (strategy, analysis) =
            analysed(&[&format!("in -{first}-> i"), &format!("i -{second}-> out")], &[]);
        let sets = Sets::new(&strategy, &Vocabulary::default(), &[]).unwrap();
        let none = |test: &dyn Fn(Goal) -> bool| Some(!goals().any(test));
        let expected = [
            none(&|it| holds(&a, it)),
            none(&|it| holds(&a, it) && holds(&b, it)),
            none(&|it| holds(&a, it) && !holds(&b, it)),
        ];
        assert_eq!(
            [
                sets.is_empty(first),
                sets.are_orthogonal(first, second),
                sets.is_subtype(first, second)
            ],
            expected,
            "{first} and {second}"
        );
        answers.insert(expected);

        let guarantee = analysis.guarantee(&strategy.main_graph(), 1).unwrap();
        assert!(
            goals().all(|it| holds(&guarantee, it) == (holds(&a, it) && holds(&b, it))),
            "{first} then {second} is not {guarantee}"
        );
        let has_gap = analysis.findings().iter().any(|finding| finding.code.word() == "gap");
        assert_eq!(Some(!has_gap), expected[2], "{first} then {second}");
    }
    assert_eq!(answers.len(), 4, "every possible combination of answers was met");
}

fn check(main: &[&str], inner: &[&str], expected: &[&str]) {
    let (_, analysis) = analysed(main, inner);
    let codes: Vec<_> = analysis
        .findings()
        .iter()
        .map(|finding| format!("{} in {}", finding.code, finding.site.graph().unwrap()))
        .collect();
    assert_eq!(codes, expected, "{main:?} with {inner:?}");
}

#[test]
fn dead_wires_and_unreachable_boxes_are_found_through_identities_and_the_hierarchy() {
    check(&["in -any-> t", "t -p; not(p)-> u"], &[], &["dead-wire in main", "unreachable in main"]);
    check(
        &["in -p-> i", "i -any-> i2", "i2 -not(p)-> out:0", "i2 -p-> out:1"],
        &[],
        &["dead-wire in main"],
    );
    check(&["in -p-> t", "t -not(p)-> out"], &[], &[]);
    check(
        &["in -any-> out", "t -any-> u", "u -any-> t"],
        &[],
        &["unreachable in main", "unreachable in main"],
    );
    check(&["in -p-> g:0"], &["in -not(p)-> t"], &["dead-wire in g", "unreachable in g"]);
    check(
        &["in -any-> g:0", "g:0 -top_symbol(a)-> out"],
        &["in -any-> t", "t -top_symbol(b)-> out"],
        &["dead-wire in main"],
    );
}

#[test]
fn a_shared_graph_tactic_does_not_mix_up_its_callers_goals() {
    check(
        &[
            "in:0 -p-> g:0",
            "in:1 -not(p)-> g2:0",
            "g:0 -any-> i",
            "i -p-> out:0",
            "g2:0 -any-> out:1",
        ],
        &["in -any-> out"],
        &[],
    );
}

#[test]
fn only_certain_overlaps_are_reported() {
    for (first, second, is_certain) in [
        ("any", "p", true),
        ("p; q", "p", true),
        ("or(p, q)", "or(q, r)", true),
        ("top_symbol(a, b)", "top_symbol(b, c)", true),
        ("not(top_symbol(a))", "not(top_symbol(b))", true),
        ("has_symbol(a)", "top_symbol(a)", true),
        ("p", "q", false),
        ("p", "top_symbol(a)", false),
        ("p", "not(p)", false),
        ("top_symbol(a)", "top_symbol(b)", false),
    ] {
        let expected: &[&str] = if is_certain { &["overlap in main"] } else { &[] };
        check(
            &["in -any-> t", &format!("t -{first}-> out:0"), &format!("t -{second}-> out:1")],
            &[],
            expected,
        );
    }
    check(&["in -not(q)-> i", "i -or(p, q)-> out:0", "i -or(not(p), q)-> out:1"], &[], &[]);
}

#[test]
fn a_loop_is_idle_only_if_one_goal_can_go_all_the_way_round() {
    check(&["in -any-> i", "i -p-> i", "i -not(p)-> out"], &[], &["idle-loop in main"]);
    check(&["in -any-> i", "i -p-> t", "t -any-> i", "i -not(p)-> out"], &[], &[]);
    check(&["in -not(p)-> i", "i -p-> i", "i -not(p)-> out"], &[], &["dead-wire in main"]);
    check(
        &[
            "in:0 -any-> i",
            "in:1 -any-> i2",
            "i -p-> i2",
            "i2 -not(p)-> i",
            "i -not(p)-> out:0",
            "i2 -p-> out:1",
        ],
        &[],
        &[],
    );
    check(
        &["in -any-> i", "i -p-> g:0", "g:0 -any-> i", "i -not(p)-> out"],
        &["in -any-> out"],
        &["idle-loop in main"],
    );
    check(&["in -any-> g:0", "g:0 -any-> g2:0", "g2:0 -any-> out"], &["in -any-> out"], &[]);
}

#[test]
fn types_past_the_limit_give_one_warning() {
    // With each pair far apart in the order of variables, the diagram doubles with every pair.
    let order: Vec<_> = (0..40).map(|number| format!("x{number}")).collect();
    let pairs: Vec<_> = (0..20).map(|number| format!("x{number}; x{}", number + 20)).collect();
    let (_, analysis) = analysed(
        &[&format!("in -{}-> t", order.join("; ")), &format!("t -or({})-> out", pairs.join(", "))],
        &[],
    );
    assert_eq!(
        analysis.findings().iter().map(|finding| finding.code.word()).collect::<Vec<_>>(),
        ["too-complex"]
    );
}
