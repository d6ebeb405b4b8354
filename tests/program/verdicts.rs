//! No verdict of the built-in prover says more than is known.

use crate::{
    program::{Folder, Outcome},
    support::repository,
};
use serde_json::json;

const DATA: &str = "
    data Nat = Z | S Nat  data List a = Nil | Cons a (List a)  data Light = Red | Amber | Green
    fun lt : Nat -> Nat -> Bool | lt m Z = false | lt Z (S n) = true | lt (S m) (S n) = lt m n
    fun len : List a -> Int | len Nil = 0 | len (Cons x xs) = 1 + len xs
    fun sum : List Int -> Int | sum Nil = 0 | sum (Cons x xs) = x + sum xs
    fun elem : a -> List a -> Bool | elem x Nil = false | elem x (Cons y ys) = x = y || elem x ys
    fun map : (a -> b) -> List a -> List b
      | map f Nil = Nil | map f (Cons x xs) = Cons (f x) (map f xs)
    fun all : (a -> Bool) -> List a -> Bool
      | all p Nil = true | all p (Cons x xs) = p x && all p xs
    fun fold : (a -> b -> b) -> b -> List a -> b
      | fold f z Nil = z | fold f z (Cons x xs) = f x (fold f z xs)
    fun filter : (a -> Bool) -> List a -> List a | filter p Nil = Nil
      | filter p (Cons x xs) = if p x then Cons x (filter p xs) else filter p xs
";

fn prove(text: &str) -> Outcome {
    let folder = Folder::new();
    folder.write("a.pwt", text);
    folder.run(["prove", "a.pwt", "--json", "--timeout", "120"])
}

fn sample(name: &str) -> Outcome {
    prove(&std::fs::read_to_string(repository("tests/fixtures/theories").join(name)).unwrap())
}

#[test]
fn what_is_false_only_at_a_numeral_or_a_large_value_is_refuted() {
    let rows = sample("Boundary.pwt").rows();
    assert_eq!(rows[0]["counterexample"], json!({"x": "17"}));
    assert_eq!(rows[1]["status"], "refuted");
    for (claim, values) in [
        ("x != (-12345)", json!({"x": "(-12345)"})),
        ("3 * x + 7 != 1000", json!({"x": "331"})),
        ("x > 0 -> x * x != 1369", json!({"x": "37"})),
        ("x < 100000000000000000000000", json!({"x": "100000000000000000000000"})),
        ("x < 4 * 4 * 4 * 4 * 4 * 4", json!({"x": "4096"})),
        ("sum xs < 5000", json!({"xs": "Cons 5000 Nil"})),
    ] {
        let rows = prove(&format!("{DATA} theorem t: {claim}")).rows();
        assert_eq!(rows[0]["counterexample"], values, "{claim}");
    }
    let text = "fun fee : Int -> Int | fee x = if x = 250 then 0 else 1
                theorem a: fee x = 1  theorem b: lt n 40  theorem c: len xs != 60";
    assert_eq!(prove(&format!("{DATA} {text}")).statuses(), ["refuted"; 3]);
}

#[test]
fn a_function_that_loops_past_the_small_samples_gets_no_induction() {
    assert_eq!(sample("Loops.pwt").statuses(), ["failed"]);
    let status = |ty: &str, body: &str| {
        let text = format!("{DATA} fun f : {ty} -> Int | f n = {body}  theorem t: f n >= 0");
        prove(&text).statuses().remove(0)
    };
    for (ty, looping) in [
        ("Int", "if n <= 0 && n > (-5000000) then 0 else 1 + f (n - 1)"),
        ("Int", "if n < 100 then 0 else 1 + f (n + 1)"),
        ("Int", "if n = 77 then 1 + f n else 0"),
        ("Nat", "if lt n 12 then 0 else 1 + f (S n)"),
    ] {
        assert_eq!(status(ty, looping), "failed", "{looping}");
    }
    for ending in [
        "if n <= (-5000000) then 0 else 1 + f (n - 1)",
        "if n > 100000 then 0 else 1 + f (n + 3)",
        "if n = 0 then 0 else if n > 0 then 1 + f (n - 1) else 1 + f (n + 1)",
    ] {
        assert_eq!(status("Int", ending), "proved", "{ending}");
    }
}

#[test]
fn a_case_that_can_never_match_is_an_error() {
    let misspelt = sample("Misspelt.pwt");
    assert_eq!(misspelt.status, 2);
    assert!(misspelt.stderr.contains("a.pwt:5:10: `Nill` is no constructor"), "{misspelt:?}");
    for (function, says) in [
        ("List a -> Int | f nil = 0 | f (Cons x xs) = 1", "did you mean `Nil`"),
        ("Bool -> Int | f True = 0 | f false = 1", "did you mean `true`"),
        ("Light -> Int | f Red = 0 | f Gren = 1", "did you mean `Green`"),
        ("Light -> Int | f l = match l with Ambre => 0 | Red => 1 end", "did you mean `Amber`"),
        ("Nat -> Int | f (S n) = 0 | f Z = 1 | f (S Z) = 2", "can never match"),
        ("Nat -> Int | f (S n) = 0 | f Z = 1 | f _ = 2", "can never match"),
    ] {
        let outcome = prove(&format!("{DATA} fun f : {function}  theorem t: true"));
        assert!(outcome.status == 2 && outcome.stderr.contains(says), "{function}: {outcome:?}");
    }
    let overlapping = "fun f : Light -> Light | f Red = Green | f Rest = Rest  theorem t: true";
    assert_eq!(prove(&format!("{DATA} {overlapping}")).status, 0);
}

#[test]
fn quantified_premises_last_through_an_induction() {
    assert_eq!(sample("Premises.pwt").statuses(), ["proved"; 3]);
    for claim in [
        "(forall x. p x) -> filter p xs = xs",
        "(forall x. not (p x)) -> filter p xs = Nil",
        "(forall x. p x <-> q x) -> filter p xs = filter q xs",
        "(forall x y. f x y = g x y) -> fold f z xs = fold g z xs",
        "(forall x. f (f x) = f x) -> map f (map f xs) = map f xs",
        "(forall x. f x >= 0) -> sum (map f xs) >= 0",
        "(forall x y. p y -> p (f x y)) -> p z -> p (fold f z xs)",
        "(forall x y. f x = f y -> x = y) -> map f xs = map f ys -> xs = ys",
        "(forall x. elem x xs -> p x) -> all p xs",
        "(forall x. elem x xs -> f x = g x) -> map f xs = map g xs",
    ] {
        assert_eq!(prove(&format!("{DATA} theorem t: {claim}")).statuses(), ["proved"], "{claim}");
    }
}

#[test]
fn a_proof_that_rests_on_termination_says_so_everywhere() {
    let folder = Folder::new();
    folder.write(
        "a.pwt",
        "fun down : Int -> Int
           | down i = if i <= 1 then 0 else if mod i 2 = 0 then down (div i 2) else down (i + 1)
         theorem lands: down i = 0  theorem plain: 1 + 1 = 2",
    );
    let text = folder.run(["prove", "a.pwt", "--record", "a.pwr"]);
    let lines: Vec<_> = text.stdout.lines().collect();
    assert!(lines[0].starts_with("proved if down terminates: a.pwt: lands"), "{text:?}");
    assert!(lines[1].starts_with("proved  a.pwt: plain"), "{text:?}");
    assert_eq!(
        (lines[2], text.status),
        ("2 of 2 proved, 1 of them only if functions terminate", 0)
    );

    let strict = folder.run(["prove", "a.pwt", "--json", "--strict"]);
    assert_eq!((strict.status, strict.statuses()), (1, vec!["proved".to_owned(); 2]));
    assert_eq!(strict.rows()[0]["if_terminates"], json!(["down"]));
    assert!(strict.rows()[1].get("if_terminates").is_none());

    assert_eq!(folder.run(["export", "a.pwr", "-o", "a.html"]).status, 0);
    let page = folder.read("a.html");
    assert!(page.contains("Proved if down terminates.") && page.contains("provisional"));
}
