//! Forged steps, each of which would prove something false.

use super::{Schema::*, *};
use crate::{read::read_goal, theory::Context};

const PRELUDE: &str = "data Nat = Z | S (pred : Nat)  data List a = Nil | Cons a (List a)";

/// The parts of `a, b |- c`, which share their variables.
fn terms<const N: usize>(text: &str) -> [Term; N] {
    let goal = read_goal(&Context::from_text(PRELUDE).unwrap().signature, text).unwrap();
    let all: Vec<_> = goal.hypotheses().iter().chain([goal.conclusion()]).cloned().collect();
    all.try_into().ok().unwrap()
}

fn assume(term: &Term) -> Theorem {
    Theorem::assume(term).unwrap()
}

fn refusal<T>(result: Checked<T>) -> &'static str {
    result.err().expect("the kernel accepted a forged step").0
}

#[test]
fn equality_and_implication_check_their_premises() {
    let [ab, ca, implication] = terms("S a = b, c = S a |- c = b -> false");
    assert_eq!(refusal(assume(&ab).transitivity(&assume(&ca))), "the equations do not chain");
    assert!(
        assume(&ca).transitivity(&assume(&ab)).unwrap().hypotheses() == [ca.clone(), ab.clone()]
    );
    assert_eq!(
        refusal(assume(&implication).modus_ponens(&assume(&ab))),
        "the premise is not the one needed"
    );
    assert_eq!(
        refusal(Theorem::congruence(&ca, &[Some(assume(&ab))])),
        "an equation is not about its argument"
    );
    assert_eq!(refusal(Theorem::tautology(&Implies(&P, &Q), &[&ab, &ca])), "not a tautology");
    assert_eq!(
        refusal(Theorem::assume(&ab.children()[0])),
        "a theorem must be a closed proposition"
    );
}

#[test]
fn quantifiers_respect_hypotheses_types_and_scope() {
    let [zero, all_equal, nested] = terms("n = Z, forall x y. x = y |- forall m. m = Z");
    let n = &Term::free_vars([&zero])[0];
    assert_eq!(refusal(assume(&zero).generalise(n)), "the variable is free in a hypothesis");
    assert_eq!(
        refusal(assume(&zero).abstraction(Binder::Lambda, n)),
        "the variable is free in a hypothesis"
    );
    let at_bool = TypeMap::of(&[Type::bool()]);
    assert_eq!(
        refusal(assume(&all_equal).specialise(&at_bool, &[Term::truth(true)])),
        "hypotheses fix their types"
    );
    assert_eq!(
        refusal(assume(&nested).specialise(&TypeMap::default(), &[Term::truth(true)])),
        "a value has the wrong type"
    );
    let loose = &nested.children()[0];
    assert_eq!(refusal(Theorem::reflexivity(loose)), "a theorem must be a closed proposition");
    assert_eq!(
        refusal(Term::bind(Binder::Forall, n, loose)),
        "a binder's body has a loose variable"
    );
}

#[test]
fn unknown_values_do_not_reduce() {
    let [equations @ .., known] = terms::<4>(&format!(
        "pred Z = Z, div 1 0 = 0, mod {} 0 = 0 |- mod (0 - 7) 2 = 1",
        u128::MAX
    ));
    for equation in equations {
        assert_eq!(
            refusal(Theorem::reduction(&equation.children()[0])),
            "the term does not reduce"
        );
    }
    assert!(Theorem::reduction(&known.children()[0].children()[0]).is_ok());
}

#[test]
fn integers_compute_across_the_edge_of_64_bits() {
    let edge = i128::from(i64::MAX);
    let numbers = [0, 1, -1, 7, -7, edge, edge + 1, -edge - 1, -edge - 2];
    let integer = |number: i128| Integer::from(num_bigint::BigInt::from(number));
    for a in numbers {
        for b in numbers {
            let (x, y) = (integer(a), integer(b));
            assert!(x.plus(&y) == integer(a + b) && x.minus(&y) == integer(a - b), "{a} {b}");
            assert!(x.times(&y) == Some(integer(a * b)) && x.cmp(&y) == a.cmp(&b), "{a} {b}");
            assert!(x.quotient(&y) == a.checked_div_euclid(b).map(integer), "{a} {b}");
            assert!(x.remainder(&y) == a.checked_rem_euclid(b).map(integer), "{a} {b}");
        }
    }
}

#[test]
fn induction_must_cover_descend_and_be_fresh() {
    let [property, parts] = terms("n = m |- S k = Z && S m = n");
    let n = Term::free_vars([&property])[0].clone();
    let [successor, zero] = parts.children()[0].as_op(Op::Eq).unwrap().clone();
    let (k, captured) =
        (successor.children()[0].clone(), parts.children()[1].children()[0].clone());
    let case = |pattern: &Term, below: &[&Term]| Case {
        patterns: vec![pattern.clone()],
        hypotheses: below.iter().map(|arg| vec![(*arg).clone()]).collect(),
    };
    let induct = |cases: &[Case]| Theorem::induction(std::slice::from_ref(&n), &property, cases);
    assert!(induct(&[case(&zero, &[]), case(&successor, &[&k])]).is_ok());
    assert_eq!(refusal(induct(&[])), "a case is missing");
    assert_eq!(refusal(induct(&[case(&successor, &[&k])])), "a case is missing");
    assert_eq!(
        refusal(induct(&[case(&zero, &[]), case(&successor, &[&successor])])),
        "the induction is not well founded"
    );
    assert_eq!(
        refusal(induct(&[case(&zero, &[&zero]), case(&successor, &[])])),
        "the induction is not well founded"
    );
    assert_eq!(
        refusal(induct(&[case(&zero, &[]), case(&captured, &[])])),
        "a pattern's variable is not fresh"
    );
}

#[test]
fn definitions_cannot_contradict_themselves_unnoticed() {
    let constant = |name| {
        let function = Function::declare(name, Vec::new(), Type::bool());
        (function.clone(), Term::app(Head::Function(function), Vec::new(), Type::bool()).unwrap())
    };
    let is = |left: &Term, right: &Term| Term::connect(Op::Eq, [left.clone(), right.clone()]);
    let ((f, f_term), (_, g_term)) = (constant("f"), constant("g"));
    let group = [f.clone()];
    let [free, hidden_type] = terms("p |- forall x y. x = y");
    let both = [true, false].map(|value| is(&f_term, &Term::truth(value)));
    assert_eq!(refusal(define_functions(&group, &both)), "two equations overlap");
    assert_eq!(
        refusal(define_functions(&group, &[is(&f_term, &free)])),
        "the body has a free variable"
    );
    assert_eq!(
        refusal(define_functions(&group, &[is(&f_term, &g_term)])),
        "the body uses an undefined function"
    );
    assert!(refusal(define_functions(&group, &[is(&f_term, &hidden_type)])).contains("type lacks"));
    let _kept = define_functions(&group, &[is(&f_term, &Term::connect(Op::Not, [f_term.clone()]))])
        .unwrap();
    assert_eq!(
        f.equations()[0].symmetry().unwrap().discharge(&free).unwrap().assumes(),
        ["termination of f".into()]
    );
    assert_eq!(refusal(define_functions(&group, &both[..1])), "a function is defined twice");
}

#[test]
fn arithmetic_checks_its_certificates() {
    let [below, above, strict, equal, sums] =
        terms("i <= j, j <= i, not (i <= j), i = j |- (i + 1) * j = j + i * j + 1");
    let clash = |weights: [i64; 2], a: &Term, b: &Term| {
        Theorem::infeasible(&[(weights[0].into(), assume(a)), (weights[1].into(), assume(b))])
    };
    assert!(
        clash([1, 1], &below, &strict).unwrap().hypotheses() == [below.clone(), strict.clone()]
    );
    for forged in [
        clash([1, 1], &below, &above),
        clash([0, 1], &below, &strict),
        clash([1, 1], &equal, &strict),
    ] {
        assert_eq!(refusal(forged), "the bounds do not clash");
    }
    assert_eq!(refusal(clash([-1, -1], &below, &above)), "a weight is negative");
    let [product, larger] = sums.as_op(Op::Eq).unwrap();
    assert!(Theorem::ring(product, &larger.children()[0]).is_ok());
    for (a, b) in [(product, larger), (&below, &above), (&below, &equal), (&strict, &strict)] {
        assert_eq!(refusal(Theorem::ring(a, b)), "the polynomials differ");
    }
    let [naturals] = terms("n = Z");
    assert_eq!(refusal(Theorem::as_order(&naturals)), "a comparison of integers is needed");
}

#[test]
fn induction_along_a_function_keeps_its_conditions_and_assumptions() {
    let text = "fun f : Int -> Bool | f i = i = 0 || f (i - 1)  const g : Int -> Bool";
    let context = Context::from_text(text).unwrap();
    let read = |text| read_goal(&context.signature, text).unwrap().conclusion().clone();
    let along = |text| {
        let call = read(text);
        Theorem::recursion_induction(&call, &Term::free_vars([&call]), &call).map(|it| it.0)
    };
    assert_eq!(refusal(along("g i")), "a case is missing");
    assert_eq!(refusal(along("f (i + 1)")), "the variables must be arguments");
    let scheme = along("f i").unwrap();
    assert!(
        *scheme.conclusion() == read("(forall i. (i != 0 -> f (i - 1)) -> f i) -> forall i. f i")
    );
    assert_eq!(scheme.assumes(), ["termination of f".into()]);
}

#[test]
fn induction_along_a_function_assumes_nothing_where_a_fixed_argument_changes() {
    let text = "
        fun down : Nat -> Nat -> Bool | down Z n = true | down (S m) n = down m n && down m (S n)
        fun swap : Nat -> Nat -> Bool | swap Z n = true | swap (S m) n = swap m (S n)
        fun f : Int -> Bool | f i = i = 0 || g (i - 1)  and g : Int -> Bool | g i = i = 5 || f (i - 2)";
    let context = Context::from_text(&format!("{PRELUDE} {text}")).unwrap();
    let read = |text| read_goal(&context.signature, text).unwrap().conclusion().clone();
    let along = |text, which: usize| {
        let call = read(text);
        let var = Term::free_vars([&call]).remove(which);
        Theorem::recursion_induction(&call, &[var], &call).map(|it| it.0.conclusion().clone())
    };
    let down = "down Z Z -> (forall m. down m Z -> down (S m) Z) -> forall m. down m Z";
    assert!(along("down m Z", 0).unwrap() == read(down));
    let swap = "swap Z Z -> (forall m. swap (S m) Z) -> forall m. swap m Z";
    assert!(along("swap m Z", 0).unwrap() == read(swap));
    assert_eq!(refusal(along("down m n", 1)), "a fixed argument is taken apart");
    for call in ["down m m", "down m (S m)"] {
        assert_eq!(refusal(along(call, 0)), "a fixed argument mentions one of the variables");
    }
    let by_way_of_g = "(forall i. (i != 0 -> i - 1 != 5 -> f (i - 1 - 2)) -> f i) -> forall i. f i";
    assert!(along("f i", 0).unwrap() == read(by_way_of_g));
}

#[test]
fn termination_needs_a_measure_that_falls_at_every_call() {
    let text = r"
        fun down : Int -> Bool | down i = i <= 0 || down (i - 1)
        fun past : Int -> Bool | past i = i = 0 || past (i - 1)
        fun hidden : Int -> Bool | hidden i = forall j. not hidden (i + j)
        fun grow : a -> Int -> Bool | grow x i = not grow (Cons x Nil) i
        fun quiet : Int -> Bool | quiet i = true  and loud : Int -> Bool | loud i = not loud i";
    let context = Context::from_text(&format!("{PRELUDE} {text}")).unwrap();
    let read = |text| read_goal(&context.signature, text).unwrap().conclusion().clone();
    let by_last = |text| {
        let call = read(text);
        descent(&call, call.children().last().unwrap())
    };
    let falls = read("forall i. not (i <= 0) -> 0 <= i && i - 1 < i");
    assert!(by_last("down i").unwrap() == falls);
    assert!(by_last("past i").unwrap() == read("forall i. i != 0 -> 0 <= i && i - 1 < i"));
    for call in ["hidden i", "grow x i"] {
        assert_eq!(refusal(by_last(call)), "a call is under a binder, or at another type");
    }
    assert_eq!(refusal(by_last("quiet i")), "the function was not defined alone");
    for call in ["down 1", "grow Z i", "grow i i"] {
        assert_eq!(
            refusal(by_last(call)),
            "the arguments must be distinct variables of the declared types"
        );
    }
    let (down, past) = (read("down i"), read("past i"));
    let (i, stranger) = (&down.children()[0], &past.children()[0]);
    assert_eq!(refusal(descent(&down, stranger)), "the measure has another variable");
    assert_eq!(refusal(descent(&down, &Term::truth(true))), "the measure is not an integer");

    let equation = |call: &Term| Theorem::equations_at(call).unwrap().remove(0);
    let trusted = Theorem::axiom("trust", &falls).unwrap();
    let discharged = equation(&down).termination(&down, i, &trusted).unwrap();
    assert_eq!(discharged.assumes(), ["trust".into()]);
    let not_shown = "the measure is not shown to fall";
    assert_eq!(refusal(equation(&down).termination(&down, i, &assume(&falls))), not_shown);
    assert_eq!(refusal(equation(&past).termination(&past, stranger, &trusted)), not_shown);
    let other = equation(&past).termination(&down, i, &trusted);
    assert_eq!(refusal(other), "the termination is not assumed");
    // A proof that rests on the very termination leaves it assumed.
    let own = equation(&down);
    let circular = trusted.discharge(own.conclusion()).unwrap().modus_ponens(&own).unwrap();
    let assumes = own.termination(&down, i, &circular).unwrap().assumes().to_vec();
    assert!(assumes.contains(&"termination of down".into()));
}

#[test]
fn division_and_induction_are_for_integers_alone() {
    let [by_minus_3, by_zero, by_variable, meaning] = terms(
        "mod a (-3) = 0, div a 0 = 0, div a b = 0 |- a = (-3) * div a (-3) + mod a (-3) && 0 <= mod a (-3) && mod a (-3) <= 2",
    );
    assert!(*Theorem::division(&by_minus_3.children()[0]).unwrap().conclusion() == meaning);
    for term in [by_zero, by_variable] {
        let refused = refusal(Theorem::division(&term.children()[0]));
        assert_eq!(refused, "the divisor must be a numeral other than zero");
    }
    let [natural, integer, scheme] = terms(
        "n = Z, i <= 9 |- (forall i. (0 < i -> i - 1 <= 9) -> (i < 0 -> i + 1 <= 9) -> i <= 9) -> forall i. i <= 9",
    );
    let on = |it: &Term| Theorem::integer_induction(&Term::free_vars([it])[0], it).map(|it| it.0);
    assert!(*on(&integer).unwrap().conclusion() == scheme);
    assert_eq!(refusal(on(&natural)), "a symbol is applied to the wrong types");
}

#[test]
fn datatypes_must_have_a_model() {
    let error = |text: &str| {
        Context::from_text(&format!("{PRELUDE} {text}")).err().map(|error| error.message)
    };
    for empty in
        ["data T = C T", "data A = MkA B and B = MkB A", "data Box a = Box a  data T = C (Box T)"]
    {
        assert!(error(empty).unwrap().contains("empty"), "{empty}");
    }
    for too_large in
        ["data T = L | C (T -> Bool)", "data Set a = Set (a -> Bool)  data T = L | C (Set T)"]
    {
        assert!(error(too_large).unwrap().contains("function type"), "{too_large}");
    }
    assert_eq!(error("data Rose = Rose (List Rose)"), None);
}

#[test]
fn reading_a_theory_again_leaves_nothing_more_behind() {
    let read = |text: String| {
        let context = Context::from_text(&text).unwrap();
        let equations = std::rc::Rc::downgrade(&context.functions[0].equations);
        (context.signature.sort("Pair").unwrap(), equations)
    };
    let text = |fields: &str| {
        format!("{PRELUDE} data Pair = P {fields}  fun f : Nat -> Nat | f Z = Z | f (S n) = f n")
    };
    let (sort, equations) = read(text("Nat Nat"));
    assert!(equations.upgrade().is_none());
    let elsewhere = std::thread::scope(|it| it.spawn(|| read(text("Nat Nat")).0).join().unwrap());
    assert!(elsewhere == sort && read(text("Nat Int")).0 != sort);
}
