//! Ltac with the parentheses that it needs, and line breaks where a line would be long.

use super::expr::{Expr, Keyword};
use crate::{
    lexer,
    ltac::{
        known::{self, Goals},
        parenthesised,
    },
};

const WIDTH: usize = 78;
/// These take a tactic after them, and with it any operator.
const GREEDY: [&str; 14] = [
    "abstract",
    "assert_fails",
    "assert_succeeds",
    "by",
    "exactly_once",
    "exists",
    "firstorder",
    "intuition",
    "now",
    "pose",
    "refine",
    "time",
    "timeout",
    "using",
];

/// How tightly a tactic holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    /// It takes in all that follows, so it can stand only last.
    Open,
    Sequence,
    Prefixed,
    Choice,
    Closed,
}

fn level_of_text(text: &str) -> Level {
    let items: Vec<_> = lexer::outside_brackets(text).map(|it| it.text).collect();
    let has_operators = items.iter().any(|it| [";", "+", "||", "|"].contains(it));
    match items[..] {
        [_] => Level::Closed,
        _ if has_operators => Level::Open,
        ["assert_fails" | "assert_succeeds" | "exists" | "pose" | "refine", ..] => Level::Prefixed,
        [head, ..] if head.starts_with("var_") => Level::Closed,
        [head, ..] if known::is_coqs_own(head) && !items.iter().any(|it| GREEDY.contains(it)) => {
            Level::Closed
        }
        [head, .., "by", last] if known::is_coqs_own(head) && !GREEDY.contains(&last) => {
            Level::Prefixed
        }
        _ => Level::Open,
    }
}

fn indented(text: &str, by: usize) -> String {
    text.replace('\n', &format!("\n{}", " ".repeat(by)))
}

fn fits(parts: &[String], room: usize) -> bool {
    parts.iter().all(|it| !it.contains('\n'))
        && parts.iter().map(|it| it.len() + 3).sum::<usize>() <= room
}

fn listed(opening: &str, parts: &[String], room: usize) -> String {
    if fits(parts, room.saturating_sub(opening.len())) {
        return format!("{opening}[ {} ]", parts.join(" | ").replace("  ", " ").trim());
    }
    let parts: Vec<_> = parts.iter().map(|it| indented(it, 4)).collect();
    format!("{}\n  [ {} ]", opening.trim_end(), parts.join("\n  | "))
}

pub(super) fn definition_body(expr: &Expr) -> String {
    format!("  {}", indented(&within(expr, Level::Open, WIDTH), 2))
}

pub(super) fn on_one_line(expr: &Expr) -> String {
    lexer::one_line(&within(expr, Level::Open, usize::MAX))
}

/// A part of something that takes goals one by one needs no `first [ … ]` to do so.
fn alone(expr: &Expr) -> &Expr {
    match expr {
        Expr::First(parts) if parts.len() == 1 => &parts[0],
        other => other,
    }
}

/// In a place that takes tactics of this level or tighter.
fn within(expr: &Expr, least: Level, room: usize) -> String {
    let (text, level) = print(expr, room);
    if level >= least { text } else { indented(&parenthesised(&text), 1) }
}

fn prefixed(word: &str, inner: &Expr, room: usize) -> (String, Level) {
    let inner = if word == "once" { inner } else { alone(inner) };
    let text = within(inner, Level::Prefixed, room.saturating_sub(2));
    let text = if text.contains('\n') {
        format!("{word}\n  {}", indented(&text, 2))
    } else {
        format!("{word} {text}")
    };
    (text, Level::Prefixed)
}

fn operators(parts: &[&Expr], operator: &str, room: usize) -> (String, Level) {
    let level = |index| if index + 1 == parts.len() { Level::Choice } else { Level::Closed };
    let parts: Vec<_> =
        parts.iter().enumerate().map(|(index, it)| within(alone(it), level(index), room)).collect();
    let gap = if fits(&parts, room) { ' ' } else { '\n' };
    (parts.join(&format!("{gap}{operator} ")), Level::Choice)
}

fn first(parts: &[Expr], room: usize) -> (String, Level) {
    let each = |parts: &mut dyn Iterator<Item = &Expr>| -> Vec<_> {
        parts.map(|it| within(alone(it), Level::Open, room.saturating_sub(4))).collect()
    };
    match parts {
        [attempt, last] if *last == Expr::IDLE => prefixed("try", attempt, room),
        [Expr::Progress(attempt), rest @ ..] if !rest.iter().any(Expr::has_levels) => {
            let rest = if let [only] = rest { only.clone() } else { Expr::First(rest.to_vec()) };
            operators(&[attempt, &rest], "||", room)
        }
        _ if parts.iter().all(Expr::closes)
            && parts.iter().any(|it| matches!(it, Expr::Solve(_))) =>
        {
            let mut bare =
                parts.iter().map(|it| if let Expr::Solve(inner) = it { inner } else { it });
            (listed("solve ", &each(&mut bare), room), Level::Closed)
        }
        _ => (listed("first ", &each(&mut parts.iter()), room), Level::Closed),
    }
}

fn sequence(parts: &[Expr], room: usize) -> (String, Level) {
    let (mut texts, mut so_far, mut level) = (Vec::new(), Goals::One, Level::Sequence);
    for (index, part) in parts.iter().enumerate() {
        let (text, own) = print(part, room);
        // Brackets count the goals of all that stands before them.
        let is_counted_alone = matches!(part, Expr::Dispatch { .. }) && so_far == Goals::One;
        let is_open_end = own == Level::Open
            && index + 1 == parts.len()
            && !matches!(part, Expr::Text(it) if it.contains(';'));
        if is_open_end {
            level = Level::Open;
        }
        let is_bare = own >= Level::Prefixed || is_counted_alone || is_open_end;
        texts.push(if is_bare { text } else { indented(&parenthesised(&text), 1) });
        so_far = so_far.then(part.goals());
    }
    let mut lines = Vec::<String>::new();
    for text in texts {
        match lines.last_mut() {
            Some(line) if fits(&[line.clone(), text.clone()], room) => {
                *line += &format!("; {text}")
            }
            _ => lines.push(text),
        }
    }
    (lines.join(";\n"), level)
}

fn print(expr: &Expr, room: usize) -> (String, Level) {
    let inner = |expr: &Expr, by: usize| within(expr, Level::Open, room.saturating_sub(by));
    match expr {
        Expr::Text(text) => (text.clone(), level_of_text(text)),
        Expr::Call { text, .. } => (text.clone(), Level::Closed),
        Expr::Then(parts) if parts.is_empty() => ("idtac".into(), Level::Closed),
        Expr::Then(parts) => sequence(parts, room),
        Expr::Dispatch { first, branches, has_rest } => {
            let branch = |it: &Expr| if *it == Expr::IDLE { String::new() } else { inner(it, 4) };
            let mut branches: Vec<_> = branches.iter().map(branch).collect();
            if let Some(last) = branches.last_mut().filter(|_| *has_rest) {
                *last += " ..";
            }
            let first = within(first, Level::Sequence, room);
            (listed(&format!("{first}; "), &branches, room), Level::Sequence)
        }
        Expr::First(parts) => first(parts, room),
        Expr::Plus(parts) => operators(&Vec::from_iter(parts), "+", room),
        Expr::Solve(body) => (listed("solve ", &[inner(alone(body), 4)], room), Level::Closed),
        Expr::Repeat(body) => prefixed("repeat", body, room),
        Expr::Progress(body) => prefixed("progress", body, room),
        Expr::Once(body) => prefixed("once", body, room),
        Expr::TryIf(three) => {
            let otherwise = within(&three[2], Level::Choice, room.saturating_sub(5));
            let parts = [
                ("tryif", inner(&three[0], 6)),
                ("then", inner(&three[1], 5)),
                ("else", otherwise),
            ];
            let parts =
                parts.map(|(word, text)| format!("{word} {}", indented(&text, word.len() + 1)));
            (parts.join(if fits(&parts, room) { " " } else { "\n" }), Level::Prefixed)
        }
        Expr::Match { keyword, subject, rules } => {
            let rule = |(lead, body): &(String, Expr)| {
                let parts = [lead.clone(), inner(alone(body), 4)];
                if fits(&parts, room) {
                    parts.join(" ")
                } else {
                    format!("{lead}\n    {}", indented(&parts[1], 4))
                }
            };
            let keyword = match keyword {
                Keyword::Match => "match",
                Keyword::Lazymatch => "lazymatch",
                Keyword::Multimatch => "multimatch",
            };
            let mut lines = vec![format!("{keyword} {subject} with")];
            lines.extend(rules.iter().map(rule).chain(["end".to_owned()]));
            match &lines[..] {
                [head, only, end] if fits(&lines, room) => {
                    (format!("{head} {} {end}", &only[2..]), Level::Closed)
                }
                _ => (lines.join("\n"), Level::Closed),
            }
        }
        Expr::Let { name, value, body } => {
            let parts = [format!("let {name} := {value} in"), inner(body, 0)];
            (parts.join(if fits(&parts, room) { " " } else { "\n" }), Level::Open)
        }
    }
}
