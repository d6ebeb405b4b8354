//! Variables, parameters and control, by example.

use crate::toy::*;
use proofwire_core::{
    Choice, Code, Interrupt, Node, NodeKind, Reading, Strategy,
    analysis::Analysis,
    eval::{Cause, Ending, Event, Move, Settings},
    prover::Vocabulary,
    transform::{Which, compose, fold, rename_tactic, rename_type, unfold},
    validate,
};

/// As [`strategy`], where a box such as `t_$x` is the tactic `t` with the argument `$x`.
fn binding(main: &str, others: &[(&str, Choice, &[&str])]) -> Strategy {
    let mut drawn = strategy(main, others);
    drawn.reading = Reading::Variables;
    for at in drawn.graphs().map(|(at, _)| at).collect::<Vec<_>>() {
        for (id, node) in &mut drawn.graph_mut(&at).unwrap().boxes {
            if let Some((tactic, arg)) = id.as_str().split_once('_') {
                *node = Node::new(
                    NodeKind::Atomic { tactic: tactic.into(), args: vec![arg.into()] },
                    None,
                );
            }
        }
    }
    drawn
}

fn pass(drawn: &mut Strategy, callee: &str, param: &str, arg: &str) {
    drawn.tactics[callee].params.push(param.into());
    drawn.graph_mut(&drawn.main_graph()).unwrap().boxes[callee].call_args.push(arg.into());
}

fn failure(drawn: &Strategy, toy: &mut Toy, goal: u64) -> Cause {
    let mut machine = start(drawn, toy, Settings::default(), goal);
    assert_eq!(run_for(&mut machine, toy, 10_000), Ending::Exhausted);
    machine.deepest_failure().unwrap().cause.clone()
}

fn findings(drawn: &Strategy) -> Vec<Code> {
    let analysis = Analysis::new(drawn, &Vocabulary::default(), Vec::new());
    analysis.findings().iter().map(|it| it.code).collect()
}

#[test]
fn matches_are_asked_for_only_when_needed() {
    for (wires, tactic, asked) in [
        ("in:0 > t_$x : many(1, ?x)", "t 0", 1),
        ("in:0 > t_$x : many(1, ?x)", "t 41", 42),
        ("in:0 > id | id > t_$x : many(1, ?x) | id > u_$x : many(1, ?x)", "t 0", 1),
        ("in:0 > t : many(1, ?x)", "t", 0),
        ("in:0 > t : many(1, ?x); not(times($x))", "t", 1),
    ] {
        let mut toy = Toy::new(move |name, _, k| (name == tactic && k == 0).then(Vec::new));
        let mut machine = start(&binding(wires, &[]), &mut toy, Settings::default(), 5);
        assert_eq!(run_for(&mut machine, &mut toy, 1000), Ending::Proved);
        assert_eq!(toy.matches_asked, asked, "{wires}");
    }
}

#[test]
fn matches_that_differ_only_in_unread_variables_are_one() {
    let mut toy = Toy::table(&[]);
    failure(&binding("in:0 > t_$x : or(pick(1, ?x, ?y), pick(1, ?x))", &[]), &mut toy, 5);
    assert_eq!(toy.applied.len(), 2);
}

#[test]
fn a_placement_shows_the_environment_and_the_matched_part() {
    let mut toy = Toy::table(&[("t 3", 5, &[&[4]])]);
    let drawn = binding("in:0 > t_$x : pick(1, ?x) | t_$x > u | failed u > out:0", &[]);
    let mut machine = start(&drawn, &mut toy, Settings::default(), 5);
    let mut seen = Vec::new();
    for _ in 0..20 {
        if let Event::Reached(state) = machine.step(&mut toy, &Interrupt::default()) {
            let change = machine.transition(state);
            let placed = &change.placed[0];
            seen.push(format!(
                "{:?} {} {}",
                change.kind,
                placed.environment.get("x").unwrap(),
                placed.matched.len()
            ));
            assert_eq!(
                change.through.is_some(),
                matches!(change.kind, Move::Tactic | Move::Failed)
            );
        }
    }
    assert_eq!(seen, ["Start #2 1", "Route #2 1", "Route #3 1", "Tactic #3 0", "Failed #3 0"]);
}

#[test]
fn a_goal_loops_only_if_its_live_variables_are_equal_too() {
    let mut toy = Toy::new(|_, goal, k| (k == 0).then(|| vec![goal]));
    let wires = "in:0 > t_$x : first(pick(1, ?x)) | t_$x > t_$x : pick(1, ?x)";
    assert_eq!(failure(&binding(wires, &[]), &mut toy, 5), Cause::Loop);
    assert_eq!(toy.applied.len(), 2);

    toy.applied.clear();
    let wires = "in:0 > id | id > t_$x : first(pick(1, ?x)) | t_$x > id : many(1, ?x); times($x)";
    assert_eq!(failure(&binding(wires, &[]), &mut toy, 5), Cause::Loop);
    assert_eq!(toy.applied.len(), 1);
}

#[test]
fn a_mistake_or_a_loop_does_not_take_the_failed_wire() {
    let mut toy = Toy::new(|_, goal, k| (k == 0).then(|| vec![goal]));
    for (wires, cause) in [
        ("in:0 > t_$x | failed t_$x > out:0", Cause::Unbound("x".into())),
        (
            "in:0 > t | t > u : times($y) | otherwise t > out:0 | failed t > out:1",
            Cause::Unbound("y".into()),
        ),
        ("in:0 > unknown | failed unknown > out:0", Cause::Refused("no tactic `unknown`".into())),
        ("in:0 > t | t > t | failed t > out:0", Cause::Loop),
    ] {
        let drawn = binding(wires, &[]);
        assert_eq!((failure(&drawn, &mut toy, 5), all_results(&drawn, &toy, 5).len()), (cause, 0));
    }
}

#[test]
fn a_long_repeat_with_scopes_needs_no_deep_stack() {
    let body = "in:0 > t_$n | t_$n > down:0 | down:0 > id | failed t_$n > id | id > out:0";
    let mut drawn = binding("in:0 > down:0 | down:0 > out:0", &[("down", Choice::Or, &[body])]);
    pass(&mut drawn, "down", "n", "1");
    std::sync::Arc::make_mut(&mut drawn.tactics["down"].graphs[0]).boxes["down"].call_args =
        vec!["$n".into()];
    let run = move || {
        let toy = Toy::new(|_, goal, k| (k == 0 && goal > 0).then(|| vec![goal - 1]));
        all_results(&drawn, &toy, 3000)
    };
    let results =
        std::thread::Builder::new().stack_size(128 << 10).spawn(run).unwrap().join().unwrap();
    assert_eq!(results, [vec![vec![0]]].into());
}

#[test]
fn a_literal_strategy_keeps_its_meaning_and_its_texts() {
    let mut literal = strategy(
        r#"in:0 > $f : first(2) | $f > out:0 : subgoal (3); has("1", "$x\u0024 ?y"); first"#,
        &[],
    );
    literal.types.insert("first".into(), "any".into());
    literal.types.insert("has(a, b)".into(), "not(any)".into());
    let toy = Toy::table(&[("$f", 2, &[&[3], &[4]])]);
    for drawn in [&literal, &literal.upgraded()] {
        assert_eq!(all_results(drawn, &toy, 2), [vec![vec![3]]].into());
        assert_eq!(drawn.downgraded().as_deref(), Some(&literal));
    }
    for new in ["times($x)", "first(any)", "subgoal(1)", "pick(1, ?x)", r#"p("\u0024x")"#] {
        assert!(binding(&format!("in:0 > t : {new}"), &[]).downgraded().is_none(), "{new}");
    }
}

#[test]
fn the_checks_know_variables_and_fallbacks() {
    for (wires, expected) in [
        ("in:0 > t_$x : pick(1, ?x)", &[][..]),
        ("in:0 > t_$x : or(pick(2, ?x), times(3))", &[Code::Unbound]),
        ("in:0 > t_$x : not(pick(2, ?x))", &[Code::Unbound]),
        ("in:0 > t : pick(1, ?x)", &[Code::Unused]),
        ("in:0 > t : same(?x, ?x)", &[]),
        ("in:0 > t : subgoal(1)", &[Code::Misplaced]),
        ("failed in:0 > t", &[Code::Misplaced]),
        ("in:0 > id | id > t : p | otherwise id > u", &[]),
        ("in:0 > id | id > t : p | otherwise id > u : q", &[Code::Gap]),
        ("in:0 > t | t > u | otherwise t > u", &[Code::DeadWire]),
        ("in:0 > t : p | t > u | failed t > u : not(p)", &[Code::DeadWire]),
        ("in:0 > t | t > u : subgoal(1) | t > u : subgoal(2)", &[]),
        ("in:0 > t | t > u : subgoal(1) | t > v", &[Code::Overlap]),
        ("in:0 > t | failed t > u | failed u > t", &[Code::IdleLoop]),
        ("in:0 > id : q(?x) | id > t : p($x) | id > u : not(p($x))", &[]),
        (
            "in:0 > id : q(?x); p($x) | id > id2 : r(?x) | id2 > t : not(p($x)) | otherwise id2 > u",
            &[Code::Gap],
        ),
        ("in:0 > id : top_symbol(?x) | id > t_$x : top_symbol(and) | otherwise id > u", &[]),
    ] {
        assert_eq!(findings(&binding(wires, &[])), expected, "{wires}");
    }
}

#[test]
fn what_one_caller_binds_is_not_missed_for_another() {
    let mut drawn = binding(
        "in:0 > g:0 | g:0 > h:0 : p(?x) | h:0 > t_$x",
        &[("g", Choice::Or, &["in:0 > t | t > out:0"])],
    );
    drawn.graph_mut(&drawn.main_graph()).unwrap().boxes["h"].kind = NodeKind::Nested("g".into());
    assert_eq!(findings(&drawn), []);
}

#[test]
fn wrong_numbers_of_arguments_and_endless_types_are_errors() {
    let mut drawn = binding("in:0 > g:0 : has(a, b)", &[("g", Choice::Or, &["in:0 > t_$n"])]);
    drawn.types.insert("has(s)".into(), "p($s)".into());
    drawn.tactics["g"].params.push("n".into());
    let messages: Vec<_> = validate(&drawn).into_iter().map(|it| it.message).collect();
    assert_eq!(
        messages,
        [
            "the type `has` takes 1 argument (s), and is given 2",
            "the graph tactic `g` takes 1 argument (n), and is given 0"
        ]
    );

    let mut drawn = binding("in:0 > t : t60(a)", &[]);
    drawn.types.insert("t0(s)".into(), "p($s)".into());
    for level in 1..=60 {
        drawn
            .types
            .insert(format!("t{level}(s)").into(), format!("t{}(\"$s $s\")", level - 1).into());
    }
    assert!(validate(&drawn)[0].message.contains("limit"));
    drawn.types["t0(s)"] = "t60($s)".into();
    assert!(findings(&drawn).contains(&Code::Syntax));
}

#[test]
fn a_passed_graph_tactic_counts_as_used() {
    let tactics: &[(&str, Choice, &[&str])] = &[
        ("try", Choice::Or, &["in:0 > $f | $f > out:0"]),
        ("g", Choice::Or, &["in:0 > t | t > out:0"]),
    ];
    let mut drawn = binding("in:0 > g:0 : has(1) | g:0 > try:0 | try:0 > out:0", tactics);
    drawn.types.insert("has(n)".into(), "times($n)".into());
    pass(&mut drawn, "try", "f", "g");
    let toy = Toy::new(|name, goal, k| (name == "t" && k == 0).then(|| vec![goal - 1]));
    let main = drawn.main_graph();
    unfold(&mut drawn, &main, &"g".into(), Which::All).unwrap();
    rename_tactic(&mut drawn, &"g".into(), &"step".into()).unwrap();
    rename_type(&mut drawn, &"has(n)".into(), &"owns".into()).unwrap();
    assert!(compose("try", &[("x".into(), drawn.clone())]).is_err());
    let composed = compose("main ORELSE main", &[("x".into(), drawn.clone())]).unwrap();
    assert_eq!(all_results(&composed, &toy, 5), [vec![vec![3]]].into());

    drawn.graph_mut(&main).unwrap().boxes["try"].call_args = vec!["simp".into()];
    assert!(fold(&mut drawn, &main, &["t".into()], "simp".into()).is_err());
}

#[test]
fn a_run_goes_on_with_its_variables_after_a_fold() {
    let before = binding("in:0 > t_$x : pick(1, ?x) | t_$x > u_$x", &[]);
    let mut toy = Toy::table(&[("t 3", 5, &[&[4]]), ("u 3", 4, &[&[]])]);
    let mut machine = start(&before, &mut toy, Settings::default(), 5);
    let state = loop {
        if let Event::Reached(state) = machine.step(&mut toy, &Interrupt::default())
            && machine.transition(state).kind == Move::Tactic
        {
            break state;
        }
    };
    let mut after = before.clone();
    let boxes = ["t_$x".into(), "u_$x".into()];
    let folded = fold(&mut after, &before.main_graph(), &boxes, "both".into()).unwrap();
    machine.resume_in(&after, &mut toy, state, |at| folded.relocation.apply(&before, at)).unwrap();
    assert_eq!(run_for(&mut machine, &mut toy, 100), Ending::Proved);
}

#[test]
fn erasing_keeps_the_types_that_do_more_than_keep_goals_out() {
    let wires = "in:0 > t : p(?y) | t > u_$x : q(?x) | u_$x > v : r | otherwise u_$x > v : s";
    let mut drawn = binding(wires, &[]);
    drawn.erase_types();
    let wires = &drawn.graph(&drawn.main_graph()).unwrap().wires;
    let types: Vec<_> = wires.iter().map(|wire| wire.goal_type.as_str()).collect();
    assert_eq!(types, ["any", "q(?x)", "r", "any"]);
}

#[test]
fn once_on_the_main_graph_tactic_ends_the_run_at_its_first_result() {
    let toy = Toy::table(&[("t", 5, &[&[1], &[2]])]);
    let mut drawn = binding("in:0 > t | t > out:0", &[]);
    drawn.tactics["main"].once = true;
    assert_eq!(all_results(&drawn, &toy, 5), [vec![vec![1]]].into());
}
