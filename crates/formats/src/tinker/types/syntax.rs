//! Tinker's literals and clauses.

use std::{fmt, ops::Range};

/// Keeps what is built from a literal well within our own limit on nesting.
const MAX_DEPTH: usize = 32;

#[derive(Clone, Debug)]
pub(super) struct Literal {
    pub(super) is_negated: bool,
    pub(super) name: String,
    pub(super) args: Vec<Argument>,
}

#[derive(Clone, Debug)]
pub(super) enum Argument {
    /// A name, a variable, or `?name`.
    Word(String),
    /// Without its quotes.
    Term(String),
    Literal(Literal),
}

pub(super) struct Clause {
    pub(super) head: Literal,
    pub(super) body: Vec<Literal>,
    /// In bytes of the text.
    pub(super) span: Range<usize>,
}

/// Tinker deletes white space before it parses, even within a name.
pub(super) struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
}

pub(super) fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '.')
}

impl Argument {
    pub(super) fn variable(&self) -> Option<&str> {
        match self {
            Self::Word(word) if word.starts_with(|it: char| it.is_ascii_uppercase()) => Some(word),
            _ => None,
        }
    }

    /// Whether `text` is an argument as it stands, and no variable.
    pub(super) fn is_one(text: &str) -> bool {
        let mut parser = Parser::new(text);
        let is_unspaced = text.contains(['"', '(']) || !text.contains(char::is_whitespace);
        is_unspaced
            && parser.argument(0).is_some_and(|argument| argument.variable().is_none())
            && parser.rest().is_empty()
    }
}

impl Literal {
    /// Itself and the literals among its arguments, at any depth.
    pub(super) fn all(&self) -> Vec<&Self> {
        let inner = self.args.iter().flat_map(|argument| match argument {
            Argument::Literal(literal) => literal.all(),
            _ => Vec::new(),
        });
        [self].into_iter().chain(inner).collect()
    }
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, rest: text }
    }

    /// What is left, after any white space and comments.
    pub(super) fn rest(&mut self) -> &'a str {
        loop {
            self.rest = self.rest.trim_start();
            let Some(comment) = self.rest.strip_prefix("/*") else { return self.rest };
            self.rest = comment.split_once("*/").map_or("", |(_, after)| after);
        }
    }

    fn take_if(&mut self, is_wanted: impl Fn(char) -> bool) -> Option<char> {
        let next = self.rest().chars().next().filter(|it| is_wanted(*it))?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.take_if(|it| it == wanted).is_some()
    }

    fn name(&mut self) -> Option<String> {
        let first = self.take_if(|it| it.is_ascii_alphabetic() || it == '_')?;
        Some(
            [first]
                .into_iter()
                .chain(std::iter::from_fn(|| self.take_if(is_name_character)))
                .collect(),
        )
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(',') {
            items.push(item(self)?);
        }
        Some(items)
    }

    fn argument(&mut self, depth: usize) -> Option<Argument> {
        if self.eat('"') {
            let (term, rest) = self.rest.split_once('"')?;
            self.rest = rest;
            return Some(Argument::Term(term.to_owned()));
        }
        if self.eat('?') {
            return Some(Argument::Word(format!("?{}", self.name()?)));
        }
        let (is_negated, name) = (self.eat('!'), self.name()?);
        if !self.eat('(') {
            return (!is_negated).then_some(Argument::Word(name));
        }
        if depth == MAX_DEPTH {
            return None;
        }
        let args = if self.rest().starts_with(')') {
            Vec::new()
        } else {
            self.list(|parser| parser.argument(depth + 1))?
        };
        self.eat(')').then_some(Argument::Literal(Literal { is_negated, name, args }))
    }

    pub(super) fn literal(&mut self) -> Option<Literal> {
        match self.argument(0)? {
            Argument::Literal(literal) => Some(literal),
            _ => None,
        }
    }

    /// After a failure it has moved past the next `).`, where another clause may begin.
    pub(super) fn clause(&mut self) -> Result<Clause, &'a str> {
        let whole = self.rest();
        let mut parts = || {
            let head = self.literal().filter(|head| !head.is_negated)?;
            let body =
                if self.eat(':') && self.eat('-') { self.list(Self::literal)? } else { Vec::new() };
            self.eat('.').then_some((head, body))
        };
        if let Some((head, body)) = parts() {
            return Ok(Clause {
                head,
                body,
                span: self.text.len() - whole.len()..self.text.len() - self.rest.len(),
            });
        }
        self.rest = self.rest.split_once(").").map_or("", |(_, after)| after);
        Err(&whole[..whole.len() - self.rest.len()])
    }
}

impl fmt::Display for Argument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(word) => f.write_str(word),
            Self::Term(term) => write!(f, "\"{term}\""),
            Self::Literal(Literal { is_negated, name, args }) => {
                let args: Vec<_> = args.iter().map(Self::to_string).collect();
                write!(f, "{}{name}({})", if *is_negated { "!" } else { "" }, args.join(","))
            }
        }
    }
}
