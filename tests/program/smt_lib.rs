//! Plain SMT-LIB scripts, as they are written for solvers.

use crate::{
    program::{Folder, Outcome},
    support::repository,
};
use serde_json::json;

const DATA: &str = "(declare-datatypes ((N 0)) (((z) (s (p N)))))
    (declare-fun f (N) Int) (declare-fun g (N N) N) (declare-fun h (Int) Int)";

/// `g` as addition.
const ADD: &str = "(assert (forall ((y N)) (= (g z y) y)))
    (assert (forall ((x N) (y N)) (= (g (s x) y) (s (g x y)))))";

fn prove(text: &str) -> Outcome {
    let folder = Folder::new();
    folder.write("a.smt2", text);
    folder.run(["prove", "a.smt2", "--json", "--timeout", "120"])
}

/// Asks for each goal in a scope of its own.
#[track_caller]
fn check(assertions: &str, goals: &[(&str, &str)]) {
    let asked = goals.iter().map(|(it, _)| format!("(push) (assert (not {it})) (check-sat) (pop)"));
    let outcome = prove(&format!("{DATA} {assertions} {}", asked.collect::<String>()));
    let wanted: Vec<_> = goals.iter().map(|(_, status)| *status).collect();
    assert_eq!(outcome.statuses(), wanted, "{outcome:#?}");
}

#[test]
fn the_samples_are_proved_from_no_axiom() {
    for (name, count) in
        [("NegatedGoal", 1), ("AxiomsAsDefinition", 1), ("OldSyntax", 1), ("TwoScopes", 2)]
    {
        let path = repository(&format!("tests/fixtures/theories/{name}.smt2"));
        let outcome = prove(&std::fs::read_to_string(path).unwrap());
        assert_eq!(outcome.statuses(), vec!["proved"; count], "{name}");
        assert!(!outcome.stdout.contains("assumes"), "{outcome:?}");
    }
}

#[test]
fn equations_define_a_function_however_they_are_put() {
    let goals = [("(forall ((x N)) (= (g x z) x))", "proved"), ("(= (g z z) (s z))", "refuted")];
    for addition in [
        ADD,
        "(assert (forall ((x N) (y N)) (and (= y (g z y)) (= (s (g x y)) (g (s x) y)))))",
        "(assert (forall ((x N) (y N)) (= (g x y) (ite (= x z) y (s (g (p x) y))))))",
        "(assert (forall ((x N) (y N)) (ite (is-s x) (= (g x y) (s (g (p x) y))) (= (g x y) y))))",
        "(assert (forall ((x N) (y N)) (=> (= z x) (= (g x y) y))))
         (assert (forall ((x N) (y N)) (=> (not (= x z)) (= (g x y) (s (g (p x) y))))))",
        "(assert (forall ((y N)) (= (g z y) y)))
         (assert (forall ((x N) (w N) (y N)) (=> (= x (s w)) (= (g x y) (s (g w y))))))",
    ] {
        check(addition, &goals);
    }
}

#[test]
fn asserted_functions_may_call_each_other_and_later_ones() {
    let assertions = "(declare-fun even (N) Bool) (declare-fun odd (N) Bool)
        (define-fun twice ((x N)) N (g x x))
        (assert (even z)) (assert (not (odd z)))
        (assert (forall ((x N)) (= (even (s x)) (odd x))))
        (assert (forall ((x N)) (= (odd (s x)) (even x))))";
    check(
        &format!("{assertions} {ADD}"),
        &[
            ("(forall ((x N)) (even (twice x)))", "proved"),
            ("(forall ((x N)) (even x))", "refuted"),
        ],
    );
}

#[test]
fn what_equations_leave_open_is_neither_proved_nor_refuted() {
    check(
        "(assert (forall ((x N)) (= (f (s x)) 1)))
         (assert (forall ((i Int)) (=> (> i 0) (= (h i) i))))",
        &[
            ("(= (f z) 1)", "failed"),
            ("(distinct (f z) 1)", "failed"),
            ("(= (h 0) 0)", "failed"),
            ("(= (h 0) (h (- 1)))", "failed"),
            ("(= (f (s z)) (h 1))", "proved"),
            ("(= (h 2) 3)", "refuted"),
        ],
    );
}

#[test]
fn equations_that_overlap_all_count() {
    let maximum = "(assert (forall ((y N)) (= (g z y) y))) (assert (forall ((x N)) (= (g x z) x)))
        (assert (forall ((x N) (y N)) (= (g (s x) (s y)) (s (g x y)))))";
    let commutes = "(forall ((x N) (y N)) (= (g x y) (g y x)))";
    check(maximum, &[(commutes, "proved"), ("(forall ((x N)) (= (g x x) z))", "refuted")]);
    let associates = "(forall ((x N) (y N) (w N)) (= (g (g x y) w) (g x (g y w))))";
    check(&format!("(assert {commutes}) {ADD}"), &[(associates, "proved")]);
}

#[test]
fn nothing_is_refuted_where_the_assertions_may_contradict_each_other() {
    let constant = "(assert (forall ((x N)) (= (f x) 1)))";
    for (clash, status) in [
        ("(assert (= (f z) 2))", "proved"),
        ("(assert (forall ((x N)) (= (f (s x)) 2)))", "proved"),
        ("(assert (forall ((i Int)) (> (h i) (h (+ i 1)) 0)))", "failed"),
        ("(assert (forall ((i Int)) (= (h i) (+ (h i) 1))))", "failed"),
    ] {
        check(&format!("{constant} {clash}"), &[("(= (f z) 3)", status)]);
    }
    let stated = prove(&format!("{DATA} (assert (forall ((i Int)) (< i 0))) (prove (= 1 2))"));
    assert_eq!(stated.statuses(), ["failed"]);
}

#[test]
fn recursion_on_integers_is_a_definition_if_it_seems_to_end() {
    let outcome = prove(&format!(
        "{DATA} (assert (= (h 0) 0))
         (assert (forall ((i Int)) (=> (>= i 0) (= (h (+ i 1)) (+ (h i) 2)))))
         (assert (not (forall ((i Int)) (=> (>= i 0) (= (h i) (* 2 i)))))) (check-sat)"
    ));
    let row = outcome.rows().remove(0);
    assert!(row["status"] == "proved" && row.get("if_terminates").is_none(), "{outcome:?}");
    check("(assert (forall ((i Int)) (= (h i) (+ 1 (h (- i 1))))))", &[("(>= (h 0) 0)", "failed")]);
}

#[test]
fn declared_constants_are_the_variables_of_the_goal() {
    check(
        &format!("{ADD} (declare-const a N) (declare-fun b () N) (define-fun both () N (g a b))"),
        &[("(= both (g b a))", "proved"), ("(= both a)", "refuted")],
    );
    let rows = prove("(declare-const i Int) (assert (not (< i 50))) (assert (> i 90)) (check-sat)");
    assert_eq!(rows.rows()[0]["counterexample"], json!({"i": "91"}));
}

#[test]
fn each_check_has_just_the_assertions_in_scope() {
    let outcome = prove(
        "(push 2) (declare-const i Int) (assert (> i 5)) (assert (! (not (> i 0)) :named goal))
         (check-sat) (pop 1) (declare-const i Int)
         (push 1) (assert (! (not (> i 0)) :named goal)) (check-sat) (assert (> i 5)) (pop 1)
         (declare-const b Bool) (assert (= b (< i i))) (check-sat-assuming (b))
         (reset) (declare-const b Int) (assert (> b 3)) (check-sat) (assert (< b 4)) (check-sat)
         (exit) (check-sat)",
    );
    assert_eq!(outcome.statuses(), ["proved", "refuted", "proved", "refuted", "proved"]);
    let names: Vec<_> = outcome.rows().iter().map(|row| row["name"].clone()).collect();
    assert_eq!(names, ["goal", "goal_2", "a", "a_2", "a_3"]);
}

#[test]
fn other_spellings_are_read() {
    for script in [
        "(declare-datatypes (T) ((L nil (cons (hd T) (tl L)))))
         (assert (not (forall ((l (L Int))) (or (is-nil l) (= l (cons (hd l) (tl l)))))))",
        "(declare-datatypes (a) ((L (nil) (cons (hd a) (tl (L a))))))
         (define-fun-rec (par (a) (last ((l (L a))) (L a)
           (match l (case default l) (case (cons x r) (last r))))))
         (assert-not (par (a) (forall ((l (L a))) (is-nil (last l))))) (check-sat)",
        "(define-sort Same (A) A) (define-const i (Same Int) -3) (assert (not (= (abs i) 3)))",
        "(declare-const |let| Int) (declare-const |and| Bool) (echo \"a \"\"b\"\" ;)\")
         (assert (|not| (|=>| |and| (|or| |false| (|=| (|+| |let| 1 2) (+ 3 |let|))))))",
        "(define-fun abs ((i Int)) Int 7) (assert (not (= (abs 1) 7))) (check-sat) (get-value (1))",
        "(declare-const i Int) (assert (> (* 100000000000000000000 i) 0)) (assert (not (>= i 0)))",
        "(assert (not (= (div (* 4294967296 4294967296 3) 18446744073709551616) 3)))",
        "(assert (not ((_ divisible 3) 12)))",
    ] {
        let outcome = prove(script);
        assert_eq!(outcome.statuses(), ["proved"], "{script}: {outcome:?}");
    }
}

#[test]
fn a_bad_script_is_refused_with_the_cause() {
    let doubling = (0..40).map(|n| format!("(define-sort T{} () (=> T{n} T{n}))", n + 1));
    for (script, says) in [
        ("(push 1) (pop 2)".to_owned(), "more levels than were pushed"),
        ("(push) (declare-const i Int) (pop) (assert (not (= i 0)))".into(), "unknown name `i`"),
        ("(chek-sat)".into(), "did you mean `check-sat`"),
        ("(declare-const r Real)".into(), "no theory of `Real`"),
        (format!("(assert (not (= 1 {})))", "9".repeat(100_001)), "limit of 100000 digits"),
        (
            format!("(define-sort T0 () Int) {}", doubling.collect::<String>()),
            "limit of 2000 parts",
        ),
        ("(assert true) (check-sat)".repeat(1_000), "limit of 200000 commands"),
    ] {
        let outcome = prove(&script);
        assert!(outcome.status == 2 && outcome.stderr.contains(says), "{says}: {}", outcome.status);
    }
}
