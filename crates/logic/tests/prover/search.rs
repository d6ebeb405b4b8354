//! Budgets, and the memory of lemmas.

use crate::driver::{Driver, PEANO_LISTS, bundled, with_large_stack};

#[test]
fn inductions_and_guesses_spend_the_budget() {
    let mut driver = Driver::new(PEANO_LISTS);
    let goal = driver.start("rot (S n) xs = ys").unwrap();
    let mut after = |call, goal| driver.apply(call, goal).unwrap().pop().unwrap();
    let budgeted = after("deepen 1 1", &goal);
    let guessed = after("unblock", &budgeted);
    let inducted = after("induct", &guessed);
    let allowed = [&goal, &budgeted, &guessed, &inducted]
        .map(|goal| (driver.holds("may_induct", goal), driver.holds("may_guess", goal)));
    assert_eq!(allowed, [(true, true), (true, true), (true, false), (false, true)]);
}

#[test]
fn branches_share_the_allowance_of_cases() {
    let mut driver = Driver::new(PEANO_LISTS);
    let goal = driver.start("n + Z = n").unwrap();
    let budgeted = driver.apply("deepen 1 1 2", &goal).unwrap().remove(0);
    assert!(driver.holds("may_split", &budgeted));
    driver.apply("induct", &budgeted);
    assert!(!driver.holds("may_induct", &budgeted) && !driver.holds("may_split", &budgeted));
}

#[test]
fn a_lemma_is_remembered_once_all_its_cases_are_closed() {
    let mut driver = Driver::new(PEANO_LISTS);
    let goal = driver.start("n + Z = n").unwrap();
    let lemma = driver.apply("lemma", &goal).unwrap().remove(0);
    for case in driver.apply("induct", &lemma).unwrap() {
        assert!(driver.apply("lemma", &goal).is_none(), "it is being tried");
        assert!(driver.apply("simp", &case).unwrap().is_empty());
    }
    assert!(driver.apply("lemma", &goal).unwrap().is_empty());
    assert!(driver.apply("simp", &goal).unwrap().is_empty());
    let afresh = driver.start("n + Z = n").unwrap();
    assert_eq!(driver.apply("simp", &afresh).unwrap().len(), 1);
}

#[test]
fn only_the_conjecture_is_conjectured() {
    let mut driver = Driver::new(PEANO_LISTS);
    let goal = driver.start("rev xs = qrev xs Nil").unwrap();
    let subgoals = driver.apply("conjecture", &goal).unwrap();
    let marks: Vec<_> = subgoals.iter().map(|goal| driver.holds("conjectured", goal)).collect();
    assert_eq!(marks, [true, false]);
}

#[test]
fn auto_finds_the_lemmas_that_a_theorem_needs() {
    with_large_stack(|| {
        let (mut driver, auto) = (Driver::new(PEANO_LISTS), bundled("auto"));
        for goal in ["rev xs = qrev xs Nil", "m * n = n * m", "len (xs ++ xs) = len xs + len xs"] {
            assert!(driver.proves(&auto, goal, 50_000), "{goal}");
        }
    });
}

#[test]
fn auto_conjectures_that_a_relation_cancels() {
    with_large_stack(|| {
        let mut driver = Driver::new(&format!(
            "{PEANO_LISTS} fun starts : List a -> List a -> Bool | starts Nil ys = true
             | starts xs Nil = false | starts (Cons x xs) (Cons y ys) = x = y && starts xs ys"
        ));
        let goal = "starts (xs ++ xs ++ xs ++ xs) (xs ++ xs ++ xs ++ xs ++ xs)";
        assert!(driver.proves(&bundled("auto"), goal, 20_000));
    });
}
