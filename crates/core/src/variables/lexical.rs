//! Finding variables in texts. It needs no prover, and works on a type that does not parse yet.

use crate::{
    Variable,
    type_parser::{is_name_character, starts_with_keyword},
};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Binds,
    Uses,
}

/// A variable where it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    pub name: Variable,
    pub role: Role,
    /// In bytes, with the `?` or `$` if there is one.
    pub range: Range<usize>,
}

/// A stretch of a box's text or of an argument.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    /// With each `$$` made `$`. It is never empty, and may hold `?x`.
    Text(String),
    Use(Variable),
}

/// A letter or `_`, and then letters, digits, `_` and `'`; but not `_` alone.
pub fn is_variable_name(text: &str) -> bool {
    name_length(text) == Some(text.len())
}

fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'')
}

fn name_length(text: &str) -> Option<usize> {
    let length = text.find(|c| !continues_name(c)).unwrap_or(text.len());
    let name = &text[..length];
    (name.starts_with(|c: char| c.is_alphabetic() || c == '_') && name != "_").then_some(length)
}

/// The length of the `?x` or `$x` that `text` starts with.
pub(crate) fn marked_variable(text: &str) -> Option<usize> {
    Some(1 + name_length(text.strip_prefix(['?', '$'])?)?)
}

/// The text that means `literal`, and uses no variable.
pub fn escape(literal: &str) -> String {
    literal.replace('$', "$$")
}

/// What a text that uses no variable means.
pub fn unescape(text: &str) -> String {
    text.replace("$$", "$")
}

/// The uses in a box's text or in one of its arguments, in order. A box binds nothing.
pub fn in_text(text: &str) -> Vec<Occurrence> {
    let mut found = marked(text);
    found.retain(|it| it.role == Role::Uses);
    found
}

/// What one argument of an atom binds and uses, in order.
///
/// Besides `?x`, a pattern binds as Ltac's do: the name in `context C [..]`, and, before a `|-`,
/// the name of each hypothesis.
pub fn in_argument(text: &str) -> Vec<Occurrence> {
    let mut found = marked(text);
    let hypotheses = text.find("|-").map_or(Vec::new(), |end| hypothesis_names(&text[..end]));
    for range in hypotheses.into_iter().chain(context_names(text)) {
        found.push(Occurrence { name: text[range.clone()].into(), role: Role::Binds, range });
    }
    found.sort_by_key(|it| it.range.start);
    found
}

/// What a type binds and uses as written, in order. Named types are not opened.
///
/// ```
/// use proofwire_core::variables::{Role, in_type};
///
/// let text = r#"matches("H : ?a /\\ _ |- $b")"#;
/// let found: Vec<_> = in_type(text).into_iter().map(|it| (&text[it.range], it.role)).collect();
/// assert_eq!(found, [("H", Role::Binds), ("?a", Role::Binds), ("$b", Role::Uses)]);
/// ```
pub fn in_type(text: &str) -> Vec<Occurrence> {
    let mut found = Vec::new();
    for token in tokens(text) {
        if let Token::Quoted(piece) | Token::Bare(piece) = token {
            let within = in_argument(&piece.text).into_iter();
            found.extend(within.map(|it| Occurrence { range: piece.source(it.range), ..it }));
        }
    }
    found
}

/// Splits a box's text, or an argument, into what is literal and what is a use.
///
/// ```
/// use proofwire_core::variables::{Piece, pieces};
///
/// assert_eq!(pieces("pay $$$n"), [Piece::Text("pay $".into()), Piece::Use("n".into())]);
/// ```
pub fn pieces(text: &str) -> Vec<Piece> {
    let literal = |text: &str| (!text.is_empty()).then(|| Piece::Text(unescape(text)));
    let (mut pieces, mut taken) = (Vec::new(), 0);
    for Occurrence { name, range, .. } in in_text(text) {
        pieces.extend(literal(&text[taken..range.start]));
        pieces.push(Piece::Use(name));
        taken = range.end;
    }
    pieces.extend(literal(&text[taken..]));
    pieces
}

/// The variable of a text that is just `$x`. A box with such a text runs what was passed as x.
pub fn sole_use(text: &str) -> Option<Variable> {
    text.trim().strip_prefix('$').filter(|name| is_variable_name(name)).map(Variable::from)
}

fn marked(text: &str) -> Vec<Occurrence> {
    let (mut found, mut next) = (Vec::new(), 0);
    while let Some(start) = text[next..].find(['?', '$']).map(|offset| next + offset) {
        let rest = &text[start..];
        next = start + if rest.starts_with("$$") { 2 } else { 1 };
        if let Some(length) = marked_variable(rest) {
            let role = if rest.starts_with('?') { Role::Binds } else { Role::Uses };
            found.push(Occurrence {
                name: rest[1..length].into(),
                role,
                range: start..start + length,
            });
        }
    }
    found
}

/// The name that comes next after `from`, if `sign` follows it.
fn name_before(text: &str, from: usize, sign: char) -> Option<Range<usize>> {
    let start = text.len() - text[from..].trim_start().len();
    let end = start + name_length(&text[start..])?;
    let rest = text[end..].trim_start().strip_prefix(sign)?;
    // `x :: rest` is a list.
    (!rest.starts_with(':')).then_some(start..end)
}

fn hypothesis_names(text: &str) -> Vec<Range<usize>> {
    let start = text.len() - text.trim_start().trim_start_matches('[').len();
    let (mut starts, mut depth) = (vec![start], 0_usize);
    for (offset, c) in text[start..].char_indices() {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            ',' if depth == 0 => starts.push(start + offset + 1),
            _ => {}
        }
    }
    starts.into_iter().filter_map(|from| name_before(text, from, ':')).collect()
}

fn context_names(text: &str) -> impl Iterator<Item = Range<usize>> {
    let is_word =
        |start: usize| !text[..start].ends_with(|c| continues_name(c) || "?$".contains(c));
    let words = text.match_indices("context ").filter(move |(start, _)| is_word(*start));
    words.filter_map(|(start, word)| name_before(text, start + word.len(), '['))
}

/// What, in a type, depends on the reading.
pub(crate) enum Token {
    /// `first(` or `subgoal(`, at this byte.
    Keyword(usize),
    Quoted(Decoded),
    /// An argument without quotes that starts with `?` or `$`.
    Bare(Decoded),
}

/// An argument with its JSON escapes undone.
pub(crate) struct Decoded {
    pub(crate) text: String,
    /// Where each of its bytes, and its end, is written in the type.
    offsets: Vec<usize>,
}

impl Decoded {
    pub(crate) fn source(&self, range: Range<usize>) -> Range<usize> {
        self.offsets[range.start]..self.offsets[range.end]
    }

    /// The string whose first character is at `start`, up to its closing quote or the end.
    fn string(source: &str, start: usize) -> Self {
        let (mut text, mut offsets, mut at) = (String::new(), Vec::new(), start);
        while let Some(first) = source[at..].chars().next().filter(|c| *c != '"') {
            // An escape is two bytes long, or six, or twelve for a surrogate pair.
            let mut escapes =
                [2, 6, 12].into_iter().filter(|_| first == '\\').filter_map(|length| {
                    let quoted = format!("\"{}\"", source.get(at..at + length)?);
                    Some((serde_json::from_str::<char>(&quoted).ok()?, length))
                });
            let (decoded, length) = escapes.next().unwrap_or((first, first.len_utf8()));
            text.push(decoded);
            offsets.resize(text.len(), at);
            at += length;
        }
        offsets.push(at);
        Self { text, offsets }
    }
}

pub(crate) fn tokens(text: &str) -> Vec<Token> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let run = |skip: usize, within: fn(char) -> bool| {
            rest[skip..].find(|c| !within(c)).map_or(rest.len(), |length| skip + length)
        };
        at += match first {
            '"' => {
                let string = Decoded::string(text, at + 1);
                let end = string.offsets[string.text.len()];
                tokens.push(Token::Quoted(string));
                text.len().min(end + 1) - at
            }
            '?' | '$' => {
                let length = run(1, |c| continues_name(c) || c == '$');
                let offsets = (at..=at + length).collect();
                tokens.push(Token::Bare(Decoded { text: rest[..length].to_owned(), offsets }));
                length
            }
            _ if is_name_character(first) => {
                tokens.extend(starts_with_keyword(rest).then_some(Token::Keyword(at)));
                run(0, is_name_character)
            }
            _ => first.len_utf8(),
        };
    }
    tokens
}
