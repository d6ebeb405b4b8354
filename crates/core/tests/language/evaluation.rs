use crate::toy::*;
use proofwire_core::{
    Choice, Code, GoalOrderKind, SearchOrderKind, Strategy,
    eval::{
        Candidate, Cause, Ending, Failure, Frame, GoalOrder, Position, SearchOrder, Settings,
        Waiting,
    },
    validate,
};

fn failure(strategy: &Strategy, mut toy: Toy, goal: u64) -> Failure {
    let mut machine = start(strategy, &mut toy, Settings::default(), goal);
    assert_eq!(run_for(&mut machine, &mut toy, 1000), Ending::Exhausted);
    assert!(machine.results().is_empty());
    machine.deepest_failure().unwrap().clone()
}

#[test]
fn orthogonal_outputs_partition_subgoals_in_order() {
    let drawn = strategy("in:0 > a | a > out:0 : times(2) | a > out:1 : not(times(2))", &[]);
    let toy = Toy::table(&[("a", 1, &[&[4, 3, 2]])]);
    assert_eq!(all_results(&drawn, &toy, 1), [vec![vec![4, 2], vec![3]]].into());
}

#[test]
fn overlapping_outputs_give_every_assignment() {
    let drawn = strategy("in:0 > a | a > out:0 | a > out:1 : times(2)", &[]);
    let toy = Toy::table(&[("a", 1, &[&[2, 3, 4]])]);
    let expected = [[&[2, 3, 4][..], &[]], [&[2, 3], &[4]], [&[3, 4], &[2]], [&[3], &[2, 4]]];
    assert_eq!(
        all_results(&drawn, &toy, 1),
        expected.map(|result| result.map(<[u64]>::to_vec).to_vec()).into()
    );
}

#[test]
fn each_fitting_input_is_a_branch() {
    let drawn = strategy(
        "in:0 > out:0 : times(2) | in:1 > out:1 : times(5) | in:2 > out:2 : times(3)",
        &[],
    );
    let expected = [vec![vec![6], vec![], vec![]], vec![vec![], vec![], vec![6]]];
    assert_eq!(all_results(&drawn, &Toy::table(&[]), 6), expected.into());
}

#[test]
fn a_misfit_names_the_box_and_the_false_part() {
    let mut drawn = strategy("in:0 > a | a > out:0 : six-fold", &[]);
    drawn.types.insert("six_fold".into(), "times(2); times(3)".into());
    let failure = failure(&drawn, Toy::table(&[("a", 1, &[&[6, 4]])]), 1);
    assert_eq!(failure.box_id, Some("a".into()));
    let Cause::Misfit { wires, .. } = failure.cause else { panic!("{failure:?}") };
    assert_eq!(wires[0].false_part.as_str(), "times(3)");
}

fn failed_goal(wires: &str, mut toy: Toy) -> u64 {
    let mut machine = start(&strategy(wires, &[]), &mut toy, Settings::default(), 1);
    assert_eq!(run_for(&mut machine, &mut toy, 1000), Ending::Exhausted);
    *machine.goal(machine.deepest_failure().unwrap().goal)
}

#[test]
fn a_long_dead_end_on_a_goal_that_is_then_proved_is_not_the_failure() {
    let rows: &[(_, _, &[&[u64]])] =
        &[("a", 1, &[&[2, 3]]), ("a", 2, &[&[20], &[]]), ("a", 20, &[&[21]]), ("a", 21, &[&[22]])];
    assert_eq!(failed_goal("in:0 > a | a > a", Toy::table(rows)), 3);
}

#[test]
fn a_branch_that_closes_a_case_got_further_than_a_longer_one_that_closes_none() {
    let rows: &[(_, _, &[&[u64]])] = &[
        ("a", 1, &[&[10], &[2, 3], &[10]]),
        ("a", 2, &[&[]]),
        ("a", 10, &[&[11]]),
        ("a", 11, &[&[12]]),
        ("a", 12, &[&[13]]),
    ];
    assert_eq!(failed_goal("in:0 > a | a > a", Toy::table(rows)), 3);
}

#[test]
fn a_branch_that_comes_to_a_new_box_got_further_than_a_longer_one_in_a_cycle() {
    let rows: &[(_, _, &[&[u64]])] =
        &[("a", 1, &[&[3], &[2]]), ("a", 3, &[&[5]]), ("a", 5, &[&[7]]), ("a", 7, &[&[9]])];
    let wires = "in:0 > a | a > a : not(times(2)) | a > b : times(2)";
    assert_eq!(failed_goal(wires, Toy::table(rows)), 2);
}

#[test]
fn going_round_a_loop_is_no_headway() {
    let rows: &[(_, _, &[&[u64]])] =
        &[("a", 1, &[&[2], &[4]]), ("a", 2, &[&[3]]), ("a", 4, &[&[5]]), ("a", 5, &[&[4]])];
    assert_eq!(failed_goal("in:0 > a | a > a", Toy::table(rows)), 3);
}

#[test]
fn what_the_prover_lacks_fails_by_name() {
    for (wires, name) in
        [("in:0 > unknown", "unknown"), ("in:0 > id | id > out:0 : not(odd)", "odd")]
    {
        let cause = failure(&strategy(wires, &[]), Toy::table(&[]), 1).cause;
        assert!(matches!(cause, Cause::Refused(message) if message.contains(name)));
    }
}

#[test]
fn loops_are_cut_but_equal_siblings_are_not() {
    let cycle = strategy("in:0 > a | a > a", &[]);
    let long_way_round = Toy::new(|_, goal, k| (k == 0).then(|| vec![(goal + 1) % 100]));
    assert_eq!(failure(&cycle, long_way_round, 0).cause, Cause::Loop);
    let twins = Toy::table(&[("a", 1, &[&[2, 2]]), ("a", 2, &[&[]])]);
    assert_eq!(all_results(&cycle, &twins, 1), [vec![]].into());
    let recursive = strategy("in:0 > g:0", &[("g", Choice::Or, &["in:0 > g:0"])]);
    assert_eq!(failure(&recursive, Toy::table(&[]), 1).cause, Cause::Loop);
}

#[test]
fn a_graph_tactic_may_be_entered_again_by_another_input() {
    let drawn = strategy(
        "in:0 > g:0 | g:0 > g:1 | g:1 > out:0",
        &[("g", Choice::Or, &["in:0 > out:0 | in:1 > out:1"])],
    );
    assert_eq!(all_results(&drawn, &Toy::table(&[]), 7), [vec![vec![7]]].into());
}

#[test]
fn orelse_commits_even_if_its_results_fail_outside() {
    let graphs: &[&str] =
        &["in:0 > none | none > out:0", "in:0 > a | a > out:0", "in:0 > b | b > out:0"];
    let toy = Toy::table(&[("a", 1, &[&[3], &[5]]), ("b", 1, &[&[2]])]);
    let results = |choice, outer| all_results(&strategy(outer, &[("g", choice, graphs)]), &toy, 1);
    let (open, even) = ("in:0 > g:0 | g:0 > out:0", "in:0 > g:0 | g:0 > out:0 : times(2)");
    assert_eq!(results(Choice::Or, open), [3, 5, 2].map(|goal| vec![vec![goal]]).into());
    assert_eq!(results(Choice::OrElse, open), [3, 5].map(|goal| vec![vec![goal]]).into());
    assert_eq!(results(Choice::Or, even).len(), 1);
    assert!(results(Choice::OrElse, even).is_empty());
}

fn tree() -> Toy {
    Toy::table(&[("a", 1, &[&[2, 3]]), ("a", 2, &[&[4]]), ("a", 3, &[&[]]), ("a", 4, &[&[]])])
}

fn visits(drawn: &Strategy, settings: Settings) -> Vec<u64> {
    let mut toy = tree();
    let mut machine = start(drawn, &mut toy, settings, 1);
    assert_eq!(run_for(&mut machine, &mut toy, 100), Ending::Proved);
    toy.applied
}

#[test]
fn inner_graphs_inherit_orders_unless_they_have_their_own() {
    let mut drawn = strategy("in:0 > g:0", &[("g", Choice::Or, &["in:0 > a | a > a"])]);
    let oldest = || Settings::default().goal(Some(GoalOrderKind::Oldest));
    assert_eq!(visits(&drawn, Settings::default()), [1, 2, 4, 3]);
    assert_eq!(visits(&drawn, oldest()), [1, 2, 3, 4]);
    std::sync::Arc::make_mut(&mut drawn.tactics[1].graphs[0]).goal = Some(GoalOrderKind::Newest);
    assert_eq!(visits(&drawn, oldest()), [1, 2, 4, 3]);
}

#[test]
fn orders_of_ones_own_are_used() {
    struct Last;
    impl GoalOrder for Last {
        fn pick(&mut self, goals: &mut dyn Iterator<Item = Waiting<'_>>) -> usize {
            goals.count() - 1
        }
    }
    struct GiveUp;
    impl SearchOrder for GiveUp {
        fn push(&mut self, _: Candidate) {}
        fn pop(&mut self) -> Option<Candidate> {
            None
        }
    }
    let drawn = strategy("in:0 > a | a > a", &[]);
    assert_eq!(visits(&drawn, Settings::default().custom_goal(Last)), [1, 3, 2, 4]);
    let mut toy = tree();
    let mut machine = start(&drawn, &mut toy, Settings::default().custom_search(|| GiveUp), 1);
    assert_eq!(run_for(&mut machine, &mut toy, 100), Ending::Exhausted);
}

#[test]
fn fair_orders_get_past_an_endless_branch_even_inside_a_graph_tactic() {
    let toy = Toy::new(|tactic, goal, k| {
        (k == 0).then(|| if tactic == "up" { vec![goal + 1] } else { vec![] })
    });
    let drawn = strategy(
        "in:0 > id | id > g:0 | id > done",
        &[("g", Choice::Or, &["in:0 > up | up > up"])],
    );
    for order in
        [SearchOrderKind::Breadth, SearchOrderKind::Deepening, SearchOrderKind::FewestGoals]
    {
        let mut toy = toy.clone();
        let mut machine = start(&drawn, &mut toy, Settings::default().search(Some(order)), 1);
        assert_eq!(run_for(&mut machine, &mut toy, 20_000), Ending::Proved, "{order}");
    }
}

#[test]
fn a_rejected_proof_is_no_proof_and_the_search_goes_on() {
    let drawn = strategy("in:0 > a | a > a", &[]);
    let mut toy = Toy::table(&[("a", 1, &[&[2], &[3]]), ("a", 2, &[&[]]), ("a", 3, &[&[]])]);
    toy.poison = Some(2);
    let mut machine = start(&drawn, &mut toy, Settings::default(), 1);
    assert_eq!(run_for(&mut machine, &mut toy, 100), Ending::Proved);
    toy.poison = Some(1);
    assert!(matches!(failure(&drawn, toy, 1).cause, Cause::Rejected(_)));
}

#[test]
fn a_goal_can_start_on_an_inner_wire() {
    let drawn = strategy(
        "in:0 > g:0 | g:0 > out:0",
        &[("g", Choice::Or, &["in:0 > none | none > a | a > out:0"])],
    );
    let mut toy = tree();
    let mut machine = start(&drawn, &mut toy, Settings::default(), 1);
    let calls = vec![Frame { box_id: "g".into(), alternative: 0 }];
    machine.start_at(&Position { alternative: 0, calls, wire: 1 }).unwrap();
    run_for(&mut machine, &mut toy, 100);
    assert_eq!(results_of(&machine), [vec![vec![2, 3]]].into());
}

#[test]
fn validation_finds_each_kind_of_error() {
    let codes = |drawn: &Strategy| {
        validate(drawn).into_iter().map(|finding| finding.code).collect::<Vec<_>>()
    };
    assert_eq!(codes(&strategy("in:0 > a", &[])), []);
    assert_eq!(codes(&strategy("a > out:0", &[])), [Code::NoInput]);
    assert_eq!(codes(&strategy("in:0 > a : not(", &[])), [Code::Syntax]);
    assert_eq!(codes(&strategy("in:0 > g:0", &[])), [Code::Undefined]);
    assert_eq!(codes(&strategy("in:1 > a", &[])), [Code::Boundary]);
    assert_eq!(
        codes(&strategy("in:0 > g:0", &[("g", Choice::Or, &["in:0 > out:0"])])),
        [Code::Boundary]
    );
    assert_eq!(
        codes(&strategy("in:0 > g:0", &[("g", Choice::Or, &["in:0 > a", "in:0 > out:0"])])),
        [Code::Boundary]
    );
    let mut circular = strategy("in:0 > a", &[]);
    circular.types.extend([("x-y".into(), "not(z)".into()), ("z".into(), "x_y".into())]);
    assert_eq!(codes(&circular), [Code::Syntax; 2]);
}
