//! The outermost structure of a tactic. Whatever is not understood for certain is [`Shape::Opaque`].

use super::standard::short;
use crate::lexer::{self, Kind};
use std::ops::Range;

/// Tactics that take no tactic as an argument, and succeed at most once.
const SINGLE_SUCCESS: &[&str] = &[
    "apply",
    "assumption",
    "auto",
    "case",
    "cbn",
    "cbv",
    "clear",
    "congruence",
    "contradiction",
    "destruct",
    "discriminate",
    "eapply",
    "easy",
    "eexists",
    "exact",
    "exfalso",
    "exists",
    "f_equal",
    "fail",
    "hnf",
    "idtac",
    "induction",
    "injection",
    "intro",
    "intros",
    "inversion",
    "inversion_clear",
    "left",
    "lia",
    "red",
    "reflexivity",
    "revert",
    "rewrite",
    "right",
    "simpl",
    "split",
    "subst",
    "symmetry",
    "tauto",
    "trivial",
    "unfold",
];
/// Tactics that only test the goal.
const GUARDS: [&str; 5] = ["assert_succeeds", "assert_fails", "is_var", "is_const", "constr_eq"];
/// After these, a `;` may belong to the same construct.
const GREEDY: [&str; 6] = ["let", "fun", "now", "tryif", "intuition", "firstorder"];
const MATCHES: [&str; 3] = ["match", "lazymatch", "multimatch"];
const MAX_DEPTH: usize = 32;

pub(crate) enum Shape<'a> {
    /// `a; b`
    Then(Vec<&'a str>),
    /// `a + b`
    Plus(Vec<&'a str>),
    /// `first [a | b]` or `a || b`
    First(Vec<&'a str>),
    Solve(Vec<&'a str>),
    Try(&'a str),
    Repeat(&'a str),
    Once(&'a str),
    Progress(&'a str),
    MatchGoal(GoalMatch<'a>),
    /// `let x := constr:(@y) in body`, as [`bind`] writes it.
    Bind(Vec<(&'a str, &'a str)>, &'a str),
    /// `let x := (value) in body`
    Compute {
        name: &'a str,
        value: &'a str,
        body: &'a str,
    },
    Opaque(&'a str),
}

pub(crate) struct GoalMatch<'a> {
    /// Up to and with the `with`.
    pub(crate) head: &'a str,
    /// Each pattern and its body.
    pub(crate) branches: Vec<(&'a str, &'a str)>,
}

/// A text as its tokens outside all brackets, where a bracketed part or a `match` counts as one.
struct Level<'a> {
    text: &'a str,
    items: Vec<Range<usize>>,
}

impl<'a> Level<'a> {
    fn new(text: &'a str) -> Self {
        let (mut items, mut depth) = (Vec::<Range<usize>>::new(), 0_usize);
        for token in lexer::tokens(text) {
            match items.last_mut() {
                Some(last) if depth > 0 => last.end = token.end(),
                _ => items.push(token.start..token.end()),
            }
            match token.text {
                "(" | "[" | "{" | "match" | "lazymatch" | "multimatch" => depth += 1,
                ")" | "]" | "}" | "end" => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        Self { text, items }
    }

    fn texts(&self) -> Vec<&'a str> {
        self.items.iter().map(|range| &self.text[range.clone()]).collect()
    }

    fn from(&self, item: usize) -> &'a str {
        self.items.get(item).map_or("", |range| &self.text[range.start..])
    }

    /// Splits at each separator among the first `items`.
    fn split(&self, separator: &str, items: usize) -> Vec<&'a str> {
        let cuts =
            self.items.iter().take(items).filter(|range| self.text[(*range).clone()] == *separator);
        let (mut parts, mut start) = (Vec::new(), 0);
        for cut in cuts {
            parts.push(self.text[start..cut.start].trim());
            start = cut.end;
        }
        parts.push(self.text[start..].trim());
        parts
    }
}

/// The words and symbols outside all brackets, where a bracketed part or a `match` counts as one.
pub(crate) fn items(text: &str) -> Vec<&str> {
    Level::new(text).texts()
}

pub(crate) fn split<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    Level::new(text).split(separator, usize::MAX)
}

fn inside(item: &str, open: char, close: char) -> Option<&str> {
    item.strip_prefix(open)?.strip_suffix(close).map(str::trim)
}

pub(crate) fn shape(mut text: &str) -> Shape<'_> {
    while let [only] = Level::new(text).texts()[..]
        && let Some(inner) = inside(only, '(', ')')
    {
        text = inner;
    }
    let level = Level::new(text);
    let items = level.texts();
    let greedy = items.iter().position(|item| GREEDY.contains(item));
    let steps = level.split(";", greedy.unwrap_or(usize::MAX));
    let understood = match items[..] {
        _ if steps.len() > 1 => {
            let is_understood = |step: &&str| !step.starts_with('[');
            steps.iter().all(is_understood).then_some(Shape::Then(steps))
        }
        ["let", name, ":=", value, "in", _, ..] if value.starts_with('(') => {
            Some(Shape::Compute { name, value, body: level.from(5) })
        }
        ["let", ..] => bindings(&level),
        _ if greedy.is_some() && items.contains(&";") => None,
        ["try", _, ..] => Some(Shape::Try(level.from(1))),
        ["repeat", _, ..] => Some(Shape::Repeat(level.from(1))),
        ["once", _, ..] => Some(Shape::Once(level.from(1))),
        ["progress", _, ..] => Some(Shape::Progress(level.from(1))),
        ["first", list] => inside(list, '[', ']').map(|it| Shape::First(split(it, "|"))),
        ["solve", list] => inside(list, '[', ']').map(|it| Shape::Solve(split(it, "|"))),
        [only] => goal_match(only).map(Shape::MatchGoal),
        _ => {
            operands(text, "+").map(Shape::Plus).or_else(|| operands(text, "||").map(Shape::First))
        }
    };
    understood.unwrap_or(Shape::Opaque(text))
}

/// Only after a closed form is an operator sure not to belong to an argument.
fn operands<'a>(text: &'a str, operator: &str) -> Option<Vec<&'a str>> {
    let parts = split(text, operator);
    let is_closed = |part: &&str| Level::new(part).items.len() == 1 || is_plain_call(part);
    (parts.len() > 1 && parts[..parts.len() - 1].iter().all(is_closed)).then_some(parts)
}

fn goal_match(item: &str) -> Option<GoalMatch<'_>> {
    let start: Vec<_> = lexer::tokens(item).take(4).collect();
    let with = match start.iter().map(|it| it.text).collect::<Vec<_>>()[..] {
        [first, "goal", "with", _] if MATCHES.contains(&first) => start[2],
        [first, "reverse", "goal", "with"] if MATCHES.contains(&first) => start[3],
        _ => return None,
    };
    let branches = split(item[with.end()..].strip_suffix("end")?, "|").into_iter();
    let branches = branches.filter(|it| !it.is_empty()).map(|branch| {
        let level = Level::new(branch);
        let arrow = level.texts().iter().position(|item| *item == "=>")?;
        Some((branch[..level.items[arrow].start].trim(), level.from(arrow + 1)))
    });
    Some(GoalMatch { head: &item[..with.end()], branches: branches.collect::<Option<_>>()? })
}

fn bindings<'a>(level: &Level<'a>) -> Option<Shape<'a>> {
    let mut bound = Vec::new();
    for (index, chunk) in level.texts().chunks(6).enumerate() {
        match *chunk {
            ["let" | "with", name, ":=", "constr" | "ident" | "ipattern", ":", value] => {
                let value = inside(value, '(', ')')?;
                bound.push((
                    name,
                    value.strip_prefix('@').filter(|it| lexer::is_name(it)).unwrap_or(value),
                ));
            }
            ["in", ..] => return Some(Shape::Bind(bound, level.from(6 * index + 1))),
            _ => return None,
        }
    }
    None
}

/// A tactic with Ltac variables bound to terms.
pub(crate) fn bind(bound: &[(impl AsRef<str>, impl AsRef<str>)], tactic: &str) -> String {
    let each = bound.iter().map(|(name, value)| {
        let (name, value) = (name.as_ref(), value.as_ref());
        let is_reference =
            lexer::is_name(value) && !["Prop", "Set", "SProp", "Type"].contains(&value);
        format!("{name} := constr:( {}{value} )", if is_reference { "@" } else { "" })
    });
    match each.collect::<Vec<_>>().join(" with ") {
        none if none.is_empty() => tactic.to_owned(),
        all => format!("let {all} in {tactic}"),
    }
}

/// The names that a goal pattern binds and its body uses.
pub(crate) fn used_variables<'a>(pattern: &'a str, body: &str) -> Vec<&'a str> {
    let tokens: Vec<_> = lexer::tokens(pattern).collect();
    let text_at =
        |index: Option<usize>| index.and_then(|it| tokens.get(it)).map_or("", |it| it.text);
    let mut names = Vec::new();
    for (index, token) in tokens.iter().enumerate().filter(|(_, it)| lexer::is_name(it.text)) {
        let (before, after) = (text_at(index.checked_sub(1)), text_at(Some(index + 1)));
        let is_hypothesis = matches!(before, "" | "[" | ",") && matches!(after, ":" | ":=");
        let is_bound = is_hypothesis || matches!(before, "?" | "context");
        if is_bound && !names.contains(&token.text) && lexer::words(body).any(|it| it == token.text)
        {
            names.push(token.text);
        }
    }
    names
}

/// A well-known tactic whose arguments end where the text does.
pub(crate) fn is_plain_call(text: &str) -> bool {
    let items = Level::new(text).texts();
    let is_argument = |item: &&str| match lexer::tokens(item).next() {
        Some(token) if token.kind == Kind::Word => {
            !["by", "with", "using", "ltac"].contains(item) && !GREEDY.contains(item)
        }
        _ => {
            item.starts_with(['(', '[']) && item.ends_with([')', ']'])
                || ["<", "-", ">", ",", "?", "!", "*"].contains(item)
        }
    };
    items.first().is_some_and(|first| SINGLE_SUCCESS.contains(&short(first)))
        && items.iter().all(is_argument)
        && !lexer::words(text).any(|word| word == "ltac")
}

pub(crate) fn is_guard(text: &str) -> bool {
    let items = Level::new(text).texts();
    items.first().is_some_and(|first| GUARDS.contains(&short(first)))
        && !items.iter().any(|it| [";", "+", "||"].contains(it))
}

/// Whether a tactic is certain to have no second success, so that Coq need not be asked.
pub(crate) fn succeeds_at_most_once(text: &str) -> bool {
    fn within(text: &str, depth: usize) -> bool {
        let single = |text: &str| depth < MAX_DEPTH && within(text, depth + 1);
        match shape(text) {
            Shape::Once(_) => true,
            Shape::Plus(_) | Shape::Compute { .. } => false,
            Shape::Then(parts) | Shape::First(parts) | Shape::Solve(parts) => {
                parts.into_iter().all(single)
            }
            Shape::Try(inner)
            | Shape::Repeat(inner)
            | Shape::Progress(inner)
            | Shape::Bind(_, inner) => single(inner),
            Shape::MatchGoal(GoalMatch { head, branches }) => {
                head.starts_with("match")
                    || head.starts_with("lazy") && branches.iter().all(|it| single(it.1))
            }
            Shape::Opaque(text) => {
                is_guard(text) || split(text, "by").into_iter().all(is_plain_call)
            }
        }
    }
    within(text, 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(text: &str) -> String {
        match shape(text) {
            Shape::Then(parts) => format!("then {parts:?}"),
            Shape::Plus(parts) => format!("plus {parts:?}"),
            Shape::Solve(parts) => format!("solve {parts:?}"),
            Shape::Try(inner) => format!("try {inner}"),
            Shape::MatchGoal(it) => format!("{} {:?}", it.head, it.branches),
            Shape::Bind(bound, body) => format!("{bound:?} {body}"),
            _ => "other".into(),
        }
    }

    #[test]
    fn structure_follows_ltacs_precedence() {
        for (text, expected) in [
            ("((a; try b + c))", r#"then ["a", "try b + c"]"#),
            ("a; now b; c", r#"then ["a", "now b; c"]"#),
            ("try a + b", "try a + b"),
            ("left + exists (1 + 2) + c", r#"plus ["left", "exists (1 + 2)", "c"]"#),
            ("pose proof a + b", "other"),
            ("rewrite H by a + b", "other"),
            ("split; [a | b]", "other"),
            ("solve [destruct x as [|y] | b]", r#"solve ["destruct x as [|y]", "b"]"#),
            (
                "match goal with | H : _ |- _ => a; b | |- _ => c end",
                r#"match goal with [("H : _ |- _", "a; b"), ("|- _", "c")]"#,
            ),
            (&bind(&[("x", "n"), ("y", "S n")], "a; b"), r#"[("x", "n"), ("y", "S n")] a; b"#),
        ] {
            assert_eq!(outline(text), expected);
        }
    }

    #[test]
    fn only_known_tactics_count_as_having_one_success() {
        for text in
            ["simpl in *; rewrite <- H by auto", "once constructor", "try solve [auto | easy]"]
        {
            assert!(succeeds_at_most_once(text), "{text}");
        }
        for text in [
            "constructor",
            "intros; mine",
            "try (left + right)",
            "exact ltac:(a)",
            "rewrite H by mine",
        ] {
            assert!(!succeeds_at_most_once(text), "{text}");
        }
    }
}
