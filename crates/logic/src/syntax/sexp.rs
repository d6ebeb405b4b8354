//! S-expressions, with the comments, quoted symbols and strings of SMT-LIB.

use super::{MAX_NESTING, Read, ast::Name, fault, too_deep};

pub(super) struct Sexp<'a> {
    pub(super) at: usize,
    pub(super) shape: Shape<'a>,
}

pub(super) enum Shape<'a> {
    Word(&'a str),
    /// `|like this|`: always a name, never a number or a reserved word.
    Quoted(&'a str),
    List(Vec<Sexp<'a>>),
}

impl<'a> Sexp<'a> {
    pub(super) fn word(&self) -> Option<&'a str> {
        if let Shape::Word(word) = self.shape { Some(word) } else { None }
    }

    /// Whether this is that symbol, with or without bars.
    pub(super) fn spells(&self, symbol: &str) -> bool {
        matches!(self.shape, Shape::Word(text) | Shape::Quoted(text) if text == symbol)
    }

    pub(super) fn name(&self) -> Read<Name> {
        match self.shape {
            Shape::Word(text) | Shape::Quoted(text) => {
                Ok(Name { text: text.to_owned(), at: self.at })
            }
            Shape::List(_) => fault(self.at, "expected a name, found a list"),
        }
    }

    pub(super) fn list(&self, what: &str) -> Read<&[Self]> {
        if let Shape::List(items) = &self.shape { Ok(items) } else { self.expected(what) }
    }

    /// The rest of a list that starts with `keyword`.
    pub(super) fn after(&self, keyword: &str) -> Option<&[Self]> {
        let Shape::List(items) = &self.shape else { return None };
        items.split_first().filter(|(first, _)| first.word() == Some(keyword)).map(|(_, rest)| rest)
    }

    pub(super) fn expected<T>(&self, what: &str) -> Read<T> {
        fault(self.at, format!("expected {what}"))
    }
}

pub(super) fn parse(text: &str) -> Read<Vec<Sexp<'_>>> {
    let mut open: Vec<(usize, Vec<Sexp<'_>>)> = Vec::new();
    let mut items = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let length = match first {
            ';' => rest.find('\n').unwrap_or(rest.len()),
            '(' if open.len() >= MAX_NESTING => return too_deep(at),
            '(' => {
                open.push((at, std::mem::take(&mut items)));
                1
            }
            ')' => {
                let Some((start, outer)) = open.pop() else {
                    return fault(at, "this `)` closes nothing");
                };
                let list = Shape::List(std::mem::replace(&mut items, outer));
                items.push(Sexp { at: start, shape: list });
                1
            }
            '|' | '"' => {
                let Some(length) = rest[1..].find(first) else {
                    return fault(at, format!("this `{first}` is never closed"));
                };
                items.push(Sexp { at, shape: Shape::Quoted(&rest[1..=length]) });
                length + 2
            }
            _ if first.is_whitespace() => first.len_utf8(),
            _ => {
                let length = rest
                    .find(|c: char| c.is_whitespace() || "();|\"".contains(c))
                    .unwrap_or(rest.len());
                items.push(Sexp { at, shape: Shape::Word(&rest[..length]) });
                length
            }
        };
        at += length;
    }
    match open.first() {
        Some((start, _)) => fault(*start, "this `(` is never closed"),
        None => Ok(items),
    }
}
