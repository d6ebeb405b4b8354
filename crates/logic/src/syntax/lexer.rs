//! The tokens of the theory syntax.

use super::{Read, fault};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// An identifier, or anything in backticks.
    Name(&'a str),
    /// Its digits.
    Number(&'a str),
    /// An infix name.
    Operator(&'a str),
    /// A keyword or punctuation, in its ASCII spelling.
    Fixed(&'static str),
    /// In a pattern or an argument, the term of this index, which needs no parsing.
    Ready(usize),
    End,
}

const KEYWORDS: [&str; 22] = [
    "data", "type", "fun", "const", "and", "theorem", "lemma", "axiom", "forall", "exists", "if",
    "then", "else", "let", "in", "match", "with", "end", "is", "not", "true", "false",
];
const PUNCTUATION: [&str; 15] =
    ["(", ")", ",", ".", ":", "|", "|-", "\\", "=", "!=", "=>", "->", "<->", "&&", "||"];
const OTHER_SPELLINGS: [(&str, &str); 13] = [
    ("∀", "forall"),
    ("∃", "exists"),
    ("λ", "\\"),
    ("¬", "not"),
    ("∧", "&&"),
    ("/\\", "&&"),
    ("∨", "||"),
    ("\\/", "||"),
    ("→", "->"),
    ("⟶", "->"),
    ("↔", "<->"),
    ("≠", "!="),
    ("⊢", "|-"),
];

fn fixed(text: &str) -> Option<Token<'static>> {
    let other =
        OTHER_SPELLINGS.iter().find(|(spelling, _)| *spelling == text).map(|(_, plain)| *plain);
    KEYWORDS.into_iter().chain(PUNCTUATION).find(|each| *each == text).or(other).map(Token::Fixed)
}

fn is_operator_character(c: char) -> bool {
    "+-*/\\<>=!&|^~@:$%#?".contains(c)
}

/// The one token that `text` is, if it is one.
pub(super) fn single(text: &str) -> Option<Token<'_>> {
    match tokens(text).ok()?.as_slice() {
        [(0, token @ (Token::Name(whole) | Token::Operator(whole))), _] if *whole == text => {
            Some(*token)
        }
        _ => None,
    }
}

/// Each token with its offset, the last being [`Token::End`].
pub(super) fn tokens(text: &str) -> Read<Vec<(usize, Token<'_>)>> {
    let mut found = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let run = |test: fn(char) -> bool| &rest[..rest.find(|c| !test(c)).unwrap_or(rest.len())];
        let alone = &rest[..first.len_utf8()];
        let (length, token) = if rest.starts_with("--") {
            (run(|c| c != '\n').len(), None)
        } else if first.is_whitespace() {
            (alone.len(), None)
        } else if first == '`' {
            let Some(length) = rest[1..].find('`') else {
                return fault(at, "this backtick is never closed");
            };
            (length + 2, Some(Token::Name(&rest[1..=length])))
        } else if first.is_ascii_digit() {
            let digits = run(|c| c.is_ascii_digit());
            (digits.len(), Some(Token::Number(digits)))
        } else if is_operator_character(first) {
            let operator = run(is_operator_character);
            (operator.len(), fixed(operator).or(Some(Token::Operator(operator))))
        } else if let Some(token) = fixed(alone) {
            (alone.len(), Some(token))
        } else if first.is_alphabetic() || first == '_' {
            let word = run(|c| c.is_alphanumeric() || c == '_' || c == '\'');
            (word.len(), fixed(word).or(Some(Token::Name(word))))
        } else {
            return fault(at, format!("unexpected character `{}`", first.escape_debug()));
        };
        found.extend(token.map(|token| (at, token)));
        at += length;
    }
    found.push((text.trim_end().len(), Token::End));
    Ok(found)
}
