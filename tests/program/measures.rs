//! `auto` on sorting and on integers: laws about measures, termination, and narrowing.

use crate::{program::Folder, support::repository};
use serde_json::Value;

const LIST: &str = "data List a = Nil | Cons a (List a)";

fn prove(text: &str) -> Value {
    let folder = Folder::new();
    folder.write("a.pwt", text);
    let outcome = folder.run(["prove", "a.pwt", "--json", "--scripts", "--timeout", "300"]);
    outcome.rows().pop().unwrap_or_else(|| panic!("{outcome:?}"))
}

/// An algorithm of the benchmark's, on integers, with one claim.
fn sorting(algorithm: &str, claim: &str) -> Value {
    let read = |name: &str| {
        std::fs::read_to_string(repository(&format!("benches/problems/{name}.pwt"))).unwrap()
    };
    let parts = ["Int", "lists", &format!("seen/{algorithm}")].map(read).concat();
    let definitions = parts.split("theorem").next().unwrap().replace("Key", "Int");
    prove(&format!("{LIST}\n{definitions}\ntheorem t: {claim}"))
}

#[test]
fn sorting_algorithms_are_proved_with_no_lemma_given_and_nothing_assumed() {
    for (algorithm, claim, invented) in [
        ("quick-partition", "count x (sort xs) = count x xs", "terminates, since `size xs` falls"),
        ("merge-upwards", "sorted (sort xs)", "all_sorted"),
        ("skew-heap-by-pairs", "perm (sort xs) xs", "occurs (meld t s)"),
        ("insertion-by-accumulator", "sort xs = isort xs", "ascending"),
    ] {
        let row = sorting(algorithm, claim);
        assert!(row["status"] == "proved" && row.get("assumes").is_none(), "{row}");
        assert!(row["proof"].as_str().unwrap().contains(invented), "{row}");
    }
}

#[test]
fn a_sort_that_loses_elements_is_refuted() {
    let claim = "count x (filter (\\y. y != 2) (sort xs)) = count x xs";
    assert_eq!(sorting("merge-upwards", claim)["status"], "refuted");
}

#[test]
fn termination_is_assumed_just_where_no_measure_is_proved_to_fall() {
    for (body, is_assumed) in [
        ("if i <= 0 then 0 else f (i - 1)", false),
        ("if i <= 0 then 0 else f (div i 2)", false),
        ("if 100 < i then 0 else f (i + 3)", false),
        ("if i <= 1 then 0 else if mod i 2 = 0 then f (div i 2) else f (i + 1)", true),
    ] {
        let row = prove(&format!("fun f : Int -> Int | f i = {body}  theorem t: f i = 0"));
        assert_eq!(row["status"], "proved", "{body}");
        assert_eq!(row.get("if_terminates").is_some(), is_assumed, "{row}");
    }
    // Testing finds the measure to fall, since the call that breaks it is far out.
    let rare = "fun f : Int -> Int | f i = if i <= 0 then 0 else if i * i = 7 * 1234567 * 7 * 1234567 + i - 8641969 then f i else f (i - 1)";
    assert!(prove(&format!("{rare}  theorem t: f 0 = 0")).get("if_terminates").is_some());
}

#[test]
fn integers_have_induction_and_division() {
    for claim in [
        "(forall i. g (i + 1) = g i) -> (forall i. g (i - 1) = g i) -> g n = g 0",
        "0 <= n -> div n 2 <= n",
        "mod n 3 + 3 * div n 3 = n",
    ] {
        let row = prove(&format!("const g : Int -> Int  theorem t: {claim}"));
        assert_eq!(row["status"], "proved", "{claim}");
    }
}

#[test]
fn narrowing_solves_a_puzzle_that_chance_does_not() {
    let row = prove(&format!(
        "{LIST}
        fun counts : Int -> Int -> List Int -> Bool
          | counts n last Nil = n = 0
          | counts n last (Cons x xs) = x = last + 1 && counts (n - 1) x xs
        theorem t: not counts 12 0 xs"
    ));
    let list = (1..=12).rev().fold("Nil".to_owned(), |rest, number| match rest.as_str() {
        "Nil" => format!("Cons {number} Nil"),
        _ => format!("Cons {number} ({rest})"),
    });
    assert_eq!(row["counterexample"]["xs"], list, "{row}");
}
