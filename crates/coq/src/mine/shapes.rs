//! The outermost form of a printed term, as a pattern.

use crate::{
    lexer,
    ltac::shape::{items, split},
    values::{declared, hypothesis_names},
};
use proofwire_core::prover::GoalText;

pub(super) const ANYTHING: &str = "_";
const QUANTIFIED: &str = "forall _, _";
const AND: &str = r"_ /\ _";
const OR: &str = r"_ \/ _";
const IFF: &str = "_ <-> _";
const EXISTS: &str = "exists _, _";
/// The prelude's infix notations, loosest first.
const INFIX: [&str; 9] = [IFF, OR, AND, "_ = _", "_ <> _", "_ <= _", "_ < _", "_ >= _", "_ > _"];

/// A hypothesis of these shapes can be taken apart without loss.
pub(super) const COMPOUND: [&str; 3] = [AND, OR, EXISTS];

pub(super) fn is_pair(shape: &str) -> bool {
    [AND, IFF].contains(&shape)
}

/// Of the type of a hypothesis, or of a variable that the conclusion still quantifies.
pub(super) fn of_name(name: &str, goal: &GoalText) -> String {
    let binders = items(&goal.conclusion).into_iter().filter_map(|it| {
        it.strip_prefix('(').and_then(|it| it.strip_suffix(')')).map(str::to_owned)
    });
    let lone = goal.conclusion.strip_prefix("forall ").map(|it| split(it, ",")[0].to_owned());
    let declares = |line: &String| declared(line).flat_map(|it| it.split(' ')).any(|it| it == name);
    let line = goal.hypotheses.iter().cloned().chain(binders).chain(lone).find(declares);
    line.and_then(|line| Some(of_term(line.split_once(" : ")?.1, goal)))
        .unwrap_or_else(|| ANYTHING.into())
}

/// Of the conclusion as `intros` would leave it.
pub(super) fn of_conclusion(goal: &GoalText) -> String {
    let mut rest = goal.conclusion.as_str();
    loop {
        let end = if rest.starts_with("forall ") {
            lexer::outside_brackets(rest).find(|it| it.text == ",").map(|it| it.end())
        } else {
            infix(rest, "->").map(|start| start + "->".len())
        };
        match end {
            Some(end) => rest = rest[end..].trim_start(),
            None => return of_term(rest, goal),
        }
    }
}

fn of_term(term: &str, goal: &GoalText) -> String {
    if term.starts_with("forall ") || infix(term, "->").is_some() {
        return QUANTIFIED.into();
    } else if term.starts_with("exists ") {
        return EXISTS.into();
    }
    let is_name = |word: &str| {
        lexer::is_name(word)
            && !["if", "let", "fun"].contains(&word)
            && hypothesis_names(goal).all(|it| it != word)
    };
    let is_argument = |item: &&str| item.starts_with(|c: char| c == '(' || c.is_alphanumeric());
    let operator = INFIX.into_iter().find(|it| infix(term, it.trim_matches(['_', ' '])).is_some());
    match (operator, &items(term)[..]) {
        (Some(pattern), _) if [IFF, OR, AND].contains(&pattern) => pattern.into(),
        (_, ["~", ..]) => "~ _".into(),
        (Some(pattern), _) => pattern.into(),
        (None, [head, rest @ ..]) if is_name(head) && rest.iter().all(is_argument) => {
            format!("{head}{}", " _".repeat(rest.len()))
        }
        _ => ANYTHING.into(),
    }
}

/// Where an operator first stands between blanks, outside all brackets and before any quantifier.
fn infix(term: &str, operator: &str) -> Option<usize> {
    let tokens = lexer::outside_brackets(term);
    let starts =
        tokens.take_while(|it| !["forall", "exists"].contains(&it.text)).map(|it| it.start);
    starts.into_iter().find(|start| {
        term[..*start].ends_with(' ')
            && term[*start..].strip_prefix(operator).is_some_and(|it| it.starts_with(' '))
    })
}
