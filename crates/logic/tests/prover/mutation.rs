//! Testing and the kernel must never disagree.

use crate::driver::{Driver, PEANO_LISTS, bundled, with_large_stack};
use proofwire_core::prover::Problem;

const ALIKE: [&[&str]; 6] = [
    &["a", "b", "c", "m", "n", "k", "Z", "1"],
    &["xs", "ys", "zs", "Nil", "(rev xs)"],
    &["+", "*"],
    &["S", "pred", ""],
    &["rev", "", "rot n"],
    &["<->", "->", "&&", "||"],
];

/// The statement with one word changed for another of its kind.
fn mutated(statement: &str, rng: &mut fastrand::Rng) -> String {
    let spaced = statement.replace('(', "( ").replace(')', " )");
    let mut words: Vec<_> = spaced.split(' ').collect();
    loop {
        let index = rng.usize(..words.len());
        if let Some(kind) = ALIKE.iter().find(|kind| kind.contains(&words[index])) {
            words[index] = kind[rng.usize(..kind.len())];
            return words.join(" ");
        }
    }
}

#[test]
fn what_testing_refutes_is_never_proved() {
    with_large_stack(|| {
        // Without its `test` boxes, `auto` gets to work on false goals too.
        let auto = include_str!("../../../../assets/strategies/auto.pws");
        let trusting = auto.replace(r#""tactic": "test""#, r#""tactic": "deepen""#);
        assert_ne!(trusting, auto);
        let trusting = proofwire_formats::pws::read("auto".as_ref(), &trusting).unwrap();
        let strategies = [trusting, bundled("rippling"), bundled("induction")];
        let (mut driver, mut rng) = (Driver::new(PEANO_LISTS), fastrand::Rng::with_seed(1));
        let (mut refuted, mut proved) = (0, 0);
        for statement in driver.0.theorems().iter().cycle().take(200) {
            let text = mutated(&statement.text, &mut rng);
            let Some(goal) = driver.start(&text) else { continue };
            driver.apply("test", &goal);
            let counterexample = driver.0.counterexample();
            let is_proved = strategies.iter().any(|strategy| driver.proves(strategy, &text, 150));
            proved += usize::from(is_proved);
            let Some(found) = counterexample else { continue };
            refuted += 1;
            assert!(!is_proved, "{text} is {found}");
            // The kernel agrees with the evaluator that the instance is false.
            let values: Vec<_> =
                found.values.iter().map(|(var, value)| format!("{var} = {value}")).collect();
            let denial = format!("{} |- not ({text})", values.join(", "));
            assert!(driver.proves(&bundled("tautology"), &denial, 50), "{denial}");
        }
        assert!(refuted > 80 && proved > 10, "{refuted} refuted, {proved} proved");
    });
}
