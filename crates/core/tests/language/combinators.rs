use crate::toy::*;
use proofwire_core::{
    Choice, Strategy,
    transform::{TransformError, Which, compose, unfold},
    validate,
};

fn composed(expression: &str) -> Result<Strategy, TransformError> {
    let parts: &[(&str, Choice, &[&str])] = &[
        ("split", Choice::Or, &["in:0 > a | a > out:0 : times(2) | a > out:1 : not(times(2))"]),
        ("swap", Choice::Or, &["in:0 > out:0 : not(times(2)) | in:1 > out:1 : times(2)"]),
        (
            "halve",
            Choice::Or,
            &["in:0 > h : times(2) | h > out:0 : times(2) | h > out:1 : not(times(2))"],
        ),
        ("up", Choice::Or, &["in:0 > u | u > out:0"]),
        ("stay", Choice::Or, &["in:0 > out:0"]),
    ];
    compose(expression, &[("file".into(), strategy("in:0 > out:0", parts))])
}

fn results(expression: &str, goal: u64) -> Vec<Vec<Vec<u64>>> {
    let toy = Toy::new(|tactic, goal, k| {
        (k == 0).then(|| match tactic {
            "a" => vec![goal + 1, goal + 2],
            "h" => vec![goal / 2],
            _ => vec![goal + 1],
        })
    });
    all_results(&composed(expression).unwrap(), &toy, goal).into_iter().collect()
}

#[test]
fn each_combinator_has_its_meaning() {
    assert_eq!(results("split THEN swap", 1), [[[3], [2]]]);
    assert_eq!(results("up TENSOR stay", 1), [[vec![], vec![1]], [vec![2], vec![]]]);
    assert_eq!(results("REPEAT[times(2)] halve", 24), [[[3]]]);
    assert_eq!(results("REPEAT[times(2)] (halve TENSOR up)", 3), [[vec![], vec![4]]]);
    assert_eq!(results("up OR' stay", 1), [[[1]], [[2]]]);
    assert_eq!(results("up OR stay", 1), [[[1]], [[2]]]);
    assert_eq!(results("up THEN up ORELSE file", 1), [[[3]]]);
}

#[test]
fn an_undefined_combination_says_why() {
    for (expression, says) in [
        ("split THEN up", "`not(times(2))`"),
        ("(up TENSOR up) THEN up", "two outputs of type `any`"),
        ("up OR split", "outputs differ"),
        ("REPEAT[times(3)] up", "exactly one input"),
        ("splitt", "did you mean `split`"),
        ("up THEN", "character 8"),
    ] {
        let message = composed(expression).unwrap_err().to_string();
        assert!(message.contains(says), "{message}");
    }
}

#[test]
fn clashing_names_of_two_files_keep_their_meanings() {
    let file = |label: &str, meaning: &str| {
        let mut drawn = strategy("in:0 > out:0 : good", &[]);
        drawn.types.insert("good".into(), meaning.into());
        (label.to_owned(), drawn)
    };
    let both = compose("x TENSOR y", &[file("x", "times(2)"), file("y", "times(3)")]).unwrap();
    assert_eq!(all_results(&both, &Toy::table(&[]), 3), [vec![vec![], vec![3]]].into());
}

#[test]
fn orelse_unfolds_only_by_picking_a_graph() {
    let mut drawn = composed("up ORELSE stay").unwrap();
    let (main, id) = (drawn.main_graph(), "choice".into());
    assert!(matches!(
        unfold(&mut drawn, &main, &id, Which::All),
        Err(TransformError::ChangesBehaviour { .. })
    ));
    unfold(&mut drawn, &main, &id, Which::Only(1)).unwrap();
    assert_eq!(all_results(&drawn, &Toy::table(&[]), 1), [vec![vec![1]]].into());
}

#[test]
fn unfolding_joins_bare_wires_and_keeps_a_ring_of_them() {
    let inner = "in:0 > out:1 : times(2) | in:1 > out:0 : times(3) | in:2 > out:2";
    let mut drawn = strategy(
        "in:0 > g:0 | g:1 > g:1 | g:0 > out:0 | g:2 > g:2",
        &[("g", Choice::Or, &[inner])],
    );
    let main = drawn.main_graph();
    unfold(&mut drawn, &main, &"g".into(), Which::All).unwrap();
    let types: Vec<_> =
        drawn.graph(&main).unwrap().wires.iter().map(|wire| wire.goal_type.as_str()).collect();
    assert_eq!(types, ["times(2); times(3)", "any"]);
    assert_eq!(validate(&drawn), []);
}
