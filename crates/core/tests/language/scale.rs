//! Searches that a careless evaluator would never finish. Work is counted in events, not time.

use crate::toy::*;
use proofwire_core::{
    Choice,
    eval::{Ending, Mode, Settings},
};

const SIBLINGS: u64 = 80;

/// Goal 0 splits into siblings with two proofs of two steps each, and a last one with none.
fn siblings() -> Toy {
    Toy::new(|_, goal, k| match goal {
        0 => (k == 0).then(|| (1..=SIBLINGS + 1).collect()),
        1..=SIBLINGS => (k < 2).then(|| vec![goal * 1000 + k as u64]),
        81 => (k == 0).then(|| vec![82]),
        82 => None,
        _ => (k == 0).then(Vec::new),
    })
}

#[test]
fn a_failing_sibling_does_not_retry_the_others() {
    let inner: &[_] = &[("g", Choice::Or, &["in:0 > a | a > a"][..])];
    for wires in
        ["in:0 > a | a > a", "in:0 > a | a > b | a > c | b > b | c > c", "in:0 > a | a > g:0"]
    {
        for settings in every_order() {
            let mut toy = siblings();
            let mut machine = start(&strategy(wires, inner), &mut toy, settings, 0);
            assert_eq!(run_for(&mut machine, &mut toy, 100_000), Ending::Exhausted, "{wires}");
        }
    }
}

#[test]
fn siblings_left_open_in_many_ways_are_not_multiplied_out() {
    let inner: &[_] = &[("g", Choice::Or, &["in:0 > a | a > b | b > out:0"][..])];
    for wires in ["in:0 > a | a > b | b > out:0", "in:0 > g:0 | g:0 > out:0"] {
        let mut toy = siblings();
        let mut machine = start(&strategy(wires, inner), &mut toy, Settings::default(), 0);
        assert_eq!(run_for(&mut machine, &mut toy, 10_000), Ending::Exhausted, "{wires}");
        assert_eq!(machine.results().len(), 1);
    }
}

#[test]
fn a_closed_goal_is_not_proved_again_when_its_sibling_is_retried() {
    for settings in every_order() {
        let mut toy = Toy::table(&[
            ("a", 0, &[&[1, 2]]),
            ("a", 1, &[&[3], &[4]]),
            ("a", 2, &[&[]]),
            ("a", 4, &[&[]]),
        ]);
        let mut machine = start(&strategy("in:0 > a | a > a", &[]), &mut toy, settings, 0);
        assert_eq!(run_for(&mut machine, &mut toy, 100), Ending::Proved);
        assert_eq!(toy.applied.iter().filter(|goal| **goal == 2).count(), 1);
    }
}

#[test]
fn endless_alternatives_and_overlaps_are_lazy() {
    let endless = Toy::new(|tactic, goal, k| match tactic {
        "guess" => Some(vec![k as u64]),
        _ => (goal == 40 && k == 0).then(Vec::new),
    });
    for settings in every_order() {
        let mut toy = endless.clone();
        let mut machine =
            start(&strategy("in:0 > guess | guess > test", &[]), &mut toy, settings, 1);
        assert_eq!(run_for(&mut machine, &mut toy, 1000), Ending::Proved);
    }
    let mut toy = siblings();
    let drawn = strategy("in:0 > a | a > out:0 | a > out:1", &[]);
    let mut machine = start(&drawn, &mut toy, Settings::default().mode(Mode::AllResults), 0);
    run_for(&mut machine, &mut toy, 1000);
    assert!(machine.results().len() > 100);
}

#[test]
fn long_wide_and_deeply_nested_proofs_need_no_deep_stack() {
    const SIZE: u64 = 100_000;
    let comb =
        Toy::new(|_, goal, k| (k == 0).then(|| if goal <= 1 { vec![] } else { vec![0, goal - 1] }));
    let fan = Toy::new(|_, goal, k| {
        (k == 0).then(|| if goal == SIZE { (0..SIZE).collect() } else { vec![] })
    });
    let cycle = strategy("in:0 > a | a > a", &[]);
    let recursive = strategy("in:0 > g:0", &[("g", Choice::Or, &["in:0 > a | a > g:0"])]);
    for (drawn, toy) in [(&cycle, &comb), (&cycle, &fan), (&recursive, &comb)] {
        let mut toy = toy.clone();
        let mut machine = start(drawn, &mut toy, Settings::default(), SIZE);
        assert_eq!(run_for(&mut machine, &mut toy, 10 * SIZE as usize), Ending::Proved);
    }
}
