//! As much of Isar's outer syntax as it takes to tell commands from what is quoted.

use crate::poly::{comment_length, line_at, nested_length, string_length};
use std::ops::Range;

pub(super) const OPEN: [&str; 2] = ["\\<open>", "‹"];
pub(super) const CLOSE: [&str; 2] = ["\\<close>", "›"];
/// Each makes a comment of the cartouche after it.
const COMMENT_MARKS: [&str; 7] =
    ["\\<comment>", "―", "\\<^cancel>", "⌦", "\\<^marker>", "✐", "\\<^latex>"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    /// A string or a cartouche.
    Quoted,
    Sign,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) range: Range<usize>,
}

impl<'a> Token<'a> {
    /// Without its quotes.
    pub(super) fn content(&self) -> &'a str {
        let stripped =
            |(open, close): (&str, &str)| self.text.strip_prefix(open)?.strip_suffix(close);
        let quotes = [("\"", "\""), (OPEN[0], CLOSE[0]), (OPEN[1], CLOSE[1])];
        quotes.into_iter().find_map(stripped).unwrap_or(self.text)
    }
}

/// Without comments.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = Result<Token<'_>, String>> {
    let (mut offset, mut is_commented) = (0, false);
    std::iter::from_fn(move || {
        loop {
            let rest = text[offset..].trim_start();
            let start = text.len() - rest.len();
            let first = rest.chars().next()?;
            let mark = COMMENT_MARKS.iter().find(|it| rest.starts_with(**it));
            let (kind, length, what) = match first {
                _ if mark.is_some() => (None, mark.map(|it| it.len()), ""),
                _ if rest.starts_with("(*") => (None, comment_length(rest), "comment"),
                _ if OPEN.iter().any(|it| rest.starts_with(it)) => {
                    let kind = (!is_commented).then_some(Kind::Quoted);
                    (kind, nested_length(rest, &OPEN, &CLOSE), "cartouche")
                }
                '"' | '`' => (Some(Kind::Quoted), string_length(rest), "string"),
                '.' => {
                    (Some(Kind::Sign), Some(rest.len() - rest.trim_start_matches('.').len()), "")
                }
                _ => match word_length(rest) {
                    0 => (Some(Kind::Sign), Some(first.len_utf8()), ""),
                    length => (Some(Kind::Word), Some(length), ""),
                },
            };
            let Some(length) = length else {
                offset = text.len();
                return Some(Err(format!(
                    "line {}: this {what} does not end",
                    line_at(text, start)
                )));
            };
            (offset, is_commented) = (start + length, mark.is_some());
            if let Some(kind) = kind {
                return Some(Ok(Token { kind, text: &rest[..length], range: start..offset }));
            }
        }
    })
}

/// A name may have symbols in it, and dots between its parts.
fn word_length(text: &str) -> usize {
    let is_letter = |c: char| c.is_alphanumeric() || "_'?⇩".contains(c);
    let mut rest = text;
    loop {
        let symbol = rest.strip_prefix("\\<").and_then(|it| {
            it.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "^_".contains(c))
                .strip_prefix('>')
        });
        let is_reserved = OPEN.iter().chain(&COMMENT_MARKS).any(|it| rest.starts_with(it));
        let dotted = rest.strip_prefix('.').filter(|it| it.starts_with(is_letter));
        match symbol.filter(|_| !is_reserved).or(rest.strip_prefix(is_letter)).or(dotted) {
            Some(after) => rest = after,
            None => return text.len() - rest.len(),
        }
    }
}
