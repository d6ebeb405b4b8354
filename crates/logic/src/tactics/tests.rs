//! Each tactic and each atom on a small goal. Every step's justification goes through the kernel.

use super::{TACTICS, Task};
use crate::{
    Sequent,
    atoms::ATOMS,
    binding::Argument,
    kernel::Theorem,
    knowledge::Knowledge,
    memory::Memory,
    read::read_goal,
    syntax::print::{Printer, Types},
    terms::implies_all,
    theory::Context,
};
use proofwire_core::Interrupt;
use std::rc::Rc;

const THEORY: &str = "
    data Nat = Z | S (pred : Nat)
    data List a = Nil | Cons a (List a)
    fun (+) : Nat -> Nat -> Nat | Z + n = n | S m + n = S (m + n)
    fun le : Nat -> Nat -> Bool | le Z n = true | le (S m) Z = false | le (S m) (S n) = le m n
    fun even : Nat -> Bool | even Z = true | even (S Z) = false | even (S (S n)) = even n
    fun (++) : List a -> List a -> List a | Nil ++ ys = ys | Cons x xs ++ ys = Cons x (xs ++ ys)
    data Rose = Fork (List Rose)
    fun rev : List a -> List a | rev Nil = Nil | rev (Cons x xs) = rev xs ++ Cons x Nil";

/// For the goals that mention `i`.
const INTEGERS: &str = "
    fun down : Int -> Int | down i = if i <= 0 then 0 else down (i - 1)
    fun spin : Int -> Int | spin i = if i = 0 then 0 else spin (i - 1)";

/// A tactic with its arguments, a goal, and the subgoals of the first alternative.
const STEPS: &[(&str, &str, &[&str])] = &[
    ("intro", "p && q", &["p", "q"]),
    ("narrow", "le n n", &["le n n"]),
    ("law", "m + n = n + m", &["size n = size n1 |- n = n1", "m + n = n + m"]),
    ("measure", "p && true |- S m + n = k", &["p |- S m + n = k"]),
    ("follow", "le m n", &["le Z n", "le (S n) Z", "le n n1 |- le (S n) (S n1)"]),
    ("unfold", "even (S Z) |- le (S m) (S (S n + Z))", &["false |- le (S m) (S (S (n + Z)))"]),
    (
        "backchain",
        "forall n. even n -> le n n |- le Z Z",
        &["forall n. even n -> le n n |- even Z"],
    ),
    ("terminates", "down i = 0", &["forall i. not (i <= 0) -> 0 <= i && i - 1 < i", "down i = 0"]),
    (
        "induct_int",
        "down i = 0",
        &["0 < i -> down (i - 1) = 0, i < 0 -> down (i + 1) = 0 |- down i = 0"],
    ),
    ("intros", "forall n. even n -> le n n", &["even n |- le n n"]),
    ("forall_intro", "forall m n. le m n", &["forall n. le m n"]),
    ("exists_intro", "exists m. le m n", &["le n n"]),
    ("exists_intro,S n", "exists m. le n m", &["le n (S n)"]),
    ("and_intro", "r |- p && q", &["r |- p", "r |- q"]),
    ("or_intro", "p || q", &["p"]),
    ("implies_intro", "p -> q", &["p |- q"]),
    ("iff_intro", "p <-> q", &["p |- q", "q |- p"]),
    ("not_intro", "not p", &["p |- false"]),
    ("ext", "even = f", &["forall x. (\\x1. even x1) x <-> f x"]),
    ("refl", "S n = S n", &[]),
    ("assumption", "p, q |- p", &[]),
    ("rewrite,+", "even (Z + n)", &["even n"]),
    ("rewrite,<-,+", "even (S (m + n))", &["even (S m + n)"]),
    ("simp", "m = S k |- even (S m + n)", &["even (k + n)"]),
    ("simp", "S n = Z |- p", &[]),
    ("cases,n", "even n", &["n = Z |- even n", "n = S n1 |- even n"]),
    ("induct", "n + m = k", &["Z + m = k", "forall m k. n + m = k |- S n + m = k"]),
    ("induct2", "even n", &["even Z", "even (S Z)", "even n |- even (S (S n))"]),
    ("ripple", "n + Z = n |- S n + Z = S n", &["n + Z = n |- S (n + Z) = S n"]),
    ("strong_fert", "forall m. le m n |- le Z n", &[]),
    ("weak_fert", "n + Z = n |- S (n + Z) = S n", &["S n = S n"]),
    ("split", "p || q |- r", &["p || q, p |- r", "p || q, not p |- r"]),
    ("unblock", "le (S m) n", &["n = Z |- le (S m) n", "n = S n1 |- le (S m) n"]),
    ("induct_rec", "le a b", &["le Z b", "le (S a) Z", "le a b |- le (S a) (S b)"]),
    ("induct_rec", "0 <= down i", &["not (i <= 0) -> 0 <= down (i - 1) |- 0 <= down i"]),
    ("induct_rec", "p (t : Rose)", &["p (Fork Nil)", "p x, p (Fork xs) |- p (Fork (Cons x xs))"]),
    ("arith", "i <= j, not (k <= j + j) |- 2 * i != k", &[]),
    ("arith", "i <= j, j <= k, k <= i + 0 |- i = j", &[]),
    ("arith", "i <= j, j <= i + 1, i != j |- j = i + 1", &[]),
    ("arith", "i <= j, j <= i |- f i", &["i <= j, j <= i, i = j |- f i"]),
    ("simp", "(i + 1) * (i - 1) < i * i + j", &["not (j + 1 <= 0)"]),
    (
        "use,down",
        "0 <= down i",
        &["forall i. down i = (if i <= 0 then 0 else down (i - 1)) |- 0 <= down i"],
    ),
    ("obtain", "exists n. even n |- p", &["even n |- p"]),
    (
        "instantiate",
        "forall m. le m n |- even (S k) && le k n",
        &["le k n |- even (S k) && le k n"],
    ),
    (
        "instantiate,forall m k. le m k,Z,S n",
        "forall m k. le m k |- even n",
        &["le Z (S n) |- even n"],
    ),
    ("destruct,p && q", "p && q, r |- s", &["r, p, q |- s"]),
    ("destruct,p || q", "p || q |- r", &["p |- r", "q |- r"]),
    ("destruct,p || not p", "p || not p |- r", &["p |- r", "not p |- r"]),
    ("destruct,p -> q", "p -> q |- r", &["not p |- r", "q |- r"]),
    ("destruct,p <-> q", "p <-> q |- r", &["p -> q, q -> p |- r"]),
    ("destruct,false", "false |- r", &[]),
    ("destruct,true", "true |- r", &["r"]),
    ("destruct,not true", "not true |- r", &["false |- r"]),
    ("destruct,not (not p)", "not (not p) |- r", &["p |- r"]),
    ("destruct,not (p && q)", "not (p && q) |- r", &["not p |- r", "not q |- r"]),
    ("destruct,not (p || q)", "not (p || q) |- r", &["not p, not q |- r"]),
    ("destruct,not (p -> q)", "not (p -> q) |- r", &["p, not q |- r"]),
    ("destruct,not (p <-> q)", "not (p <-> q) |- r", &["p && not q |- r", "not p && q |- r"]),
    ("destruct,exists n. even n", "exists n. even n |- r", &["even n |- r"]),
    (
        "destruct,not (forall n. even n)",
        "not (forall n. even n) |- r",
        &["exists n. not even n |- r"],
    ),
    (
        "destruct,not (exists n. even n)",
        "not (exists n. even n) |- r",
        &["forall n. not even n |- r"],
    ),
    ("apply,+", "Z + S k = S k", &[]),
    ("destruct,if p then q else r", "if p then q else r |- s", &["p -> q, not p -> r |- s"]),
    ("as_implication", "p || q", &["not p -> q"]),
    ("as_implication", "not p", &["p -> false"]),
    ("as_implication", "p <-> q", &["(p -> q) && (q -> p)"]),
    ("as_implication", "if not p then q else r", &["(not p -> q) && (not (not p) -> r)"]),
    ("try_close", "not p, p |- q", &[]),
    ("try_close", "false |- q", &[]),
    ("try_close", "q |- q", &[]),
    ("try_close", "p |- q", &["p |- q"]),
    ("drop,p", "p, q |- r", &["q |- r"]),
    ("generalise,m + n", "even (m + n) |- le (m + n) m", &["even n |- le n m"]),
    ("induct,m + k", "even (m + k)", &["even Z", "even n |- even (S n)"]),
    ("by_contradiction", "p", &["not p |- false"]),
    (
        "generalise",
        "rev (rev ys ++ Cons x Nil) = Cons x (rev (rev ys))",
        &["rev (xs ++ Cons x Nil) = Cons x (rev xs)"],
    ),
    ("generalise", "rev (rev xs) = xs", &["rev (rev xs) = xs"]),
    ("weaken", "even k, le m n |- le m (S n)", &["le m n |- le m (S n)"]),
    ("weaken", "even n, even (S n) |- le m k", &["even n, even (S n) |- false"]),
    ("cancel", "even (S (m + n)) <-> even (S (n + m))", &["m + n = n + m"]),
    ("test", "le n n", &["le n n"]),
    ("deepen", "le n n", &["le n n"]),
    ("lemma", "le n n", &["le n n"]),
    ("conjecture", "le (m + k) k", &["n1 + n = n + n1", "le (m + k) k"]),
];

/// Goals on which a tactic has no answer.
const DEAD_ENDS: &[(&str, &str)] = &[
    ("assumption", "p |- q"),
    ("refl", "Z + n = n"),
    ("induct", "p"),
    ("ripple", "S n + Z = S n"),
    ("strong_fert", "p -> q |- q"),
    ("weak_fert", "m = S k |- even n"),
    ("split", "even n"),
    ("unblock", "le m n"),
    ("weaken", "even n"),
    ("test", "le m n"),
    ("narrow", "le m n"),
    ("terminates", "spin i = 0"),
    ("compare", "le m n"),
    ("use", "p"),
    ("destruct,n = Z", "n = Z |- p"),
    ("destruct,p", "p |- q"),
    ("drop,q", "p |- q"),
    ("arith", "i <= j |- j <= i"),
    ("induct_rec", "spin i = 0"),
    ("rewrite,nothing", "p"),
    ("deepen,many", "p"),
];

/// An atom with its arguments, a goal that has it, and one that does not.
const TYPES: &[(&str, &str, &str)] = &[
    ("top_symbol,and,iff", "p <-> q", "n = Z"),
    ("has_symbol,even", "not (even n)", "even n |- p"),
    ("hyp_top_symbol,forall", "forall n. even n |- p", "forall n. even n"),
    ("inductable", "forall n. even n", "even Z"),
    ("hyp_embeds", "forall m. le n m |- le (S n) Z", "le n m |- le m n"),
    ("measure_reducible", "n + Z = n |- S n + Z = S n", "even n |- even (S n)"),
    ("measure_reduces", "even n |- even (S (S n))", "even (S (S n))"),
    ("hyp_subst", "n + Z = n |- even (n + Z)", "m + Z = m |- even n"),
    ("hyp_bck_res", "forall n. p -> even n |- even Z", "even n |- even Z"),
    ("splittable", "even (if p then m else n)", "even n <-> even m"),
    ("doubted", "down i = 0", "i + 1 = 0"),
    ("blocked", "even (S n)", "even n"),
];

/// Those that depend on a goal's history, which the crate's `search` tests cover.
const HISTORICAL: [&str; 4] = ["conjectured", "may_split", "may_induct", "may_guess"];

fn with_task<T>(call: &str, goal: &str, use_task: impl FnOnce(&str, Task<'_>) -> T) -> T {
    let text = if goal.split(|c: char| !c.is_alphabetic()).any(|word| word == "i") {
        INTEGERS
    } else {
        THEORY
    };
    let context = Rc::new(Context::from_text(text).unwrap());
    let words: Vec<_> = call.split(',').map(Argument::plain).collect();
    let task = Task {
        goal: &read_goal(&context.signature, goal).unwrap(),
        memory: &Memory::new(&context, None),
        knowledge: &Knowledge::new(context),
        args: &words[1..],
        interrupt: &Interrupt::default(),
    };
    use_task(&words[0].text, task)
}

/// A goal's theorem, resting on all its hypotheses.
fn granted(goal: &Sequent) -> Theorem {
    let whole = implies_all(goal.hypotheses(), goal.conclusion()).unwrap();
    let given = goal.hypotheses().iter().map(|it| Theorem::assume(it).unwrap());
    given.fold(Theorem::axiom("subgoal", &whole).unwrap(), |it, next| {
        it.modus_ponens(&next).unwrap()
    })
}

fn first_alternative(name: &str, task: Task<'_>) -> Option<Vec<String>> {
    let entry = TACTICS.iter().find(|entry| entry.name == name).unwrap();
    let step = (entry.run)(task).ok()?(task)?;
    let theorems: Vec<_> = step.subgoals.iter().map(granted).collect();
    assert!(task.goal.is_proved_by(&step.justification.apply(&theorems).unwrap()), "{name}");
    let text = |goal: &Sequent| {
        let mut printer =
            Printer::new(&task.knowledge.context.signature, Types::Hidden, goal.formulas());
        let hypotheses = goal.hypotheses().iter().map(|it| printer.term(it)).collect();
        proofwire_core::prover::GoalText::new(hypotheses, printer.term(goal.conclusion()))
            .to_string()
    };
    Some(step.subgoals.iter().map(text).collect())
}

fn name_of(call: &str) -> &str {
    call.split(',').next().unwrap()
}

#[test]
fn each_tactic_makes_the_right_subgoals_and_justifies_them() {
    let wrong: Vec<_> = STEPS
        .iter()
        .map(|(call, goal, wanted)| (call, with_task(call, goal, first_alternative), wanted))
        .filter(|(_, found, wanted)| found.as_ref().is_none_or(|found| found != *wanted))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
    for (call, goal) in DEAD_ENDS {
        assert_eq!(with_task(call, goal, first_alternative), None, "{call}");
    }
    // `compare` needs a law that was proved, and the program's `measures` tests give it one.
    for entry in TACTICS.iter().filter(|entry| entry.name != "compare") {
        assert!(STEPS.iter().any(|(call, ..)| name_of(call) == entry.name), "{}", entry.name);
    }
}

#[test]
fn each_atom_tells_goals_apart() {
    let holds = |name: &str, task: Task<'_>| {
        (ATOMS.iter().find(|entry| entry.name == name).unwrap().holds)(task)
    };
    for (call, yes, no) in TYPES {
        assert!(with_task(call, yes, holds) && !with_task(call, no, holds), "{call}");
    }
    for entry in ATOMS.iter().filter(|entry| !HISTORICAL.contains(&entry.name)) {
        assert!(TYPES.iter().any(|(call, ..)| name_of(call) == entry.name), "{}", entry.name);
    }
}
