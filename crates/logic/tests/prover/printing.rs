//! Goals print in the theory syntax, and read back as they were.

use crate::driver::{Driver, PEANO_LISTS, with_large_stack};
use proofwire_core::prover::Prover;
use proofwire_logic::Goal;

fn assert_reads_back(driver: &mut Driver, goal: &Goal) {
    let text = driver.0.show(goal).to_string();
    let again = driver.start(&text).unwrap_or_else(|| panic!("`{text}` does not read"));
    assert_eq!(driver.0.show(&again).to_string(), text);
}

#[test]
fn goals_print_as_they_are_written() {
    let mut driver = Driver::new(PEANO_LISTS);
    for text in [
        "rev (rev xs) = xs",
        "(xs ++ ys) ++ zs = xs ++ ys ++ zs",
        "a * (b + c) != a + b * c",
        "(p -> q) -> not p || q && r",
        "forall m. exists n. n = S m, p |- (p <-> q) <-> r",
        "(if xs is Nil then Z else head xs) = (\\n. n + n) k",
        "div i (-2) <= 3",
    ] {
        let goal = driver.start(text).unwrap();
        assert_eq!(driver.0.show(&goal).to_string(), text);
    }
}

#[test]
fn the_subgoals_of_tactics_read_back() {
    with_large_stack(|| {
        let mut driver = Driver::new(PEANO_LISTS);
        let statements = PEANO_LISTS.lines().filter_map(|line| line.strip_prefix("theorem "));
        for statement in statements {
            let mut goals = vec![driver.start(statement.split_once(':').unwrap().1).unwrap()];
            for tactic in ["induct", "cases", "simp", "generalise"] {
                goals =
                    goals.iter().flat_map(|goal| driver.apply(tactic, goal)).flatten().collect();
                goals.iter().for_each(|goal| assert_reads_back(&mut driver, goal));
            }
        }
    });
}

#[test]
fn a_type_that_cannot_be_inferred_is_printed() {
    let mut driver = Driver::new(PEANO_LISTS);
    let goal = driver.start("rev (xs : List Nat) = Nil").unwrap();
    assert!(driver.0.show(&goal).conclusion.contains("(xs : List Nat)"));
    assert_reads_back(&mut driver, &goal);
}
