//! Goal types: their syntax tree, parser and printer.

use crate::names::canonical;
use std::{fmt, str::FromStr, sync::Arc};

/// How deep a goal type may nest, counting through the names that it uses.
pub const MAX_TYPE_DEPTH: usize = 256;

/// A predicate on goals.
///
/// ```
/// use proofwire_core::GoalType;
///
/// let parsed: GoalType = "top_symbol(and,or);not(inductable)".parse()?;
/// assert_eq!(parsed.to_string(), "top_symbol(and, or); not(inductable)");
/// assert_eq!(parsed.atoms().len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum GoalType {
    Any,
    /// One of the strategy's named types, or else an atom of the prover.
    Atom {
        name: String,
        args: Vec<String>,
    },
    Not(Box<GoalType>),
    Or(Vec<GoalType>),
    And(Vec<GoalType>),
}

/// A goal type as its author typed it. It need not parse: a draft can still be saved.
///
/// ```
/// use proofwire_core::TypeText;
///
/// assert!(TypeText::from("not(zero").parse().is_err());
/// assert_eq!(TypeText::from("p; q").and(&"q; r".into()).as_str(), "p; q; r");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TypeText(Arc<str>);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message} at character {}", .offset + 1)]
#[non_exhaustive]
pub struct TypeError {
    pub message: String,
    /// Counted in characters, from 0.
    pub offset: usize,
}

impl TypeText {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn parse(&self) -> Result<GoalType, TypeError> {
        self.0.parse()
    }

    pub fn is_any(&self) -> bool {
        self.0.trim() == "any"
    }

    /// The type of the goals that have both types, with no conjunct twice.
    pub fn and(&self, other: &Self) -> Self {
        let (Ok(first), Ok(second)) = (self.parse(), other.parse()) else {
            return if self == other { self.clone() } else { format!("{self}; {other}").into() };
        };
        let mut parts = first.conjuncts();
        let known = parts.len();
        for part in second.conjuncts() {
            if !parts.iter().any(|each| each.normalised() == part.normalised()) {
                parts.push(part);
            }
        }
        match (known, parts.len()) {
            (before, after) if before == after => self.clone(),
            (0, _) => other.clone(),
            _ => GoalType::And(parts).into(),
        }
    }
}

impl Default for TypeText {
    fn default() -> Self {
        "any".into()
    }
}

impl From<&str> for TypeText {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl From<String> for TypeText {
    fn from(text: String) -> Self {
        Self(text.into())
    }
}

impl From<GoalType> for TypeText {
    fn from(goal_type: GoalType) -> Self {
        goal_type.to_string().into()
    }
}

impl fmt::Display for TypeText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl GoalType {
    /// Every name in the type, with its arguments.
    pub fn atoms(&self) -> Vec<(&str, &[String])> {
        match self {
            Self::Any => Vec::new(),
            Self::Atom { name, args } => vec![(name, args)],
            Self::Not(inner) => inner.atoms(),
            Self::Or(parts) | Self::And(parts) => parts.iter().flat_map(Self::atoms).collect(),
        }
    }

    /// Replaces each atom for which `replace` has an answer.
    ///
    /// ```
    /// use proofwire_core::GoalType;
    ///
    /// let parsed: GoalType = "or(p, not(q))".parse()?;
    /// let mapped = parsed.map_atoms(&mut |name, _| (name == "q").then_some(GoalType::Any));
    /// assert_eq!(mapped.to_string(), "or(p, not(any))");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn map_atoms(&self, replace: &mut dyn FnMut(&str, &[String]) -> Option<Self>) -> Self {
        match self {
            Self::Any => Self::Any,
            Self::Atom { name, args } => replace(name, args).unwrap_or_else(|| self.clone()),
            Self::Not(inner) => Self::Not(Box::new(inner.map_atoms(replace))),
            Self::Or(parts) => Self::Or(parts.iter().map(|p| p.map_atoms(replace)).collect()),
            Self::And(parts) => Self::And(parts.iter().map(|p| p.map_atoms(replace)).collect()),
        }
    }

    fn conjuncts(self) -> Vec<Self> {
        match self {
            Self::Any => Vec::new(),
            Self::And(parts) => parts.into_iter().flat_map(Self::conjuncts).collect(),
            other => vec![other],
        }
    }

    /// A form in which types that differ only in spelling, order or repetition are equal.
    pub(crate) fn normalised(&self) -> Self {
        let join = |mut parts: Vec<Self>, make: fn(Vec<Self>) -> Self| {
            parts.sort();
            parts.dedup();
            if parts.len() > 1 { make(parts) } else { parts.pop().unwrap_or(Self::Any) }
        };
        match self {
            Self::Any => Self::Any,
            Self::Atom { name, args } => Self::Atom { name: canonical(name), args: args.clone() },
            Self::Not(inner) => Self::Not(Box::new(inner.normalised())),
            Self::Or(parts) => join(parts.iter().map(Self::normalised).collect(), Self::Or),
            Self::And(parts) => join(
                parts.iter().flat_map(|part| part.normalised().conjuncts()).collect(),
                Self::And,
            ),
        }
    }
}

impl fmt::Display for GoalType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |parts: &[Self], separator| {
            parts.iter().map(Self::to_string).collect::<Vec<_>>().join(separator)
        };
        match self {
            Self::Any => f.write_str("any"),
            Self::Atom { name, args } if args.is_empty() => f.write_str(name),
            Self::Atom { name, args } => {
                let args: Vec<_> = args.iter().map(|arg| printed_argument(arg)).collect();
                write!(f, "{name}({})", args.join(", "))
            }
            Self::Not(inner) => write!(f, "not({inner})"),
            Self::Or(parts) if parts.is_empty() => f.write_str("not(any)"),
            Self::Or(parts) => write!(f, "or({})", joined(parts, ", ")),
            Self::And(parts) if parts.is_empty() => f.write_str("any"),
            Self::And(parts) => f.write_str(&joined(parts, "; ")),
        }
    }
}

fn printed_argument(arg: &str) -> String {
    if !arg.is_empty() && arg.chars().all(is_name_character) {
        arg.to_owned()
    } else {
        serde_json::Value::from(arg).to_string()
    }
}

fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-' | '.' | '\'')
}

impl FromStr for GoalType {
    type Err = TypeError;

    fn from_str(text: &str) -> Result<Self, TypeError> {
        let mut parser = Parser { text, rest: text };
        let parsed = parser.conjunction(0)?;
        match parser.peek() {
            None => Ok(parsed),
            Some(_) => Err(parser.expected("`;` or the end of the type")),
        }
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
}

impl Parser<'_> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn eat(&mut self, wanted: char) -> bool {
        let found = self.peek() == Some(wanted);
        if found {
            self.rest = &self.rest[wanted.len_utf8()..];
        }
        found
    }

    fn error(&self, message: String) -> TypeError {
        let offset = self.text[..self.text.len() - self.rest.len()].chars().count();
        TypeError { message, offset }
    }

    fn expected(&mut self, what: &str) -> TypeError {
        let found = self.peek().map_or_else(|| "the end".to_owned(), |c| format!("`{c}`"));
        self.error(format!("expected {what}, found {found}"))
    }

    fn require(&mut self, wanted: char, what: &str) -> Result<(), TypeError> {
        if self.eat(wanted) { Ok(()) } else { Err(self.expected(what)) }
    }

    fn name(&mut self, what: &str) -> Result<String, TypeError> {
        self.peek();
        let length = self.rest.find(|c| !is_name_character(c)).unwrap_or(self.rest.len());
        if length == 0 {
            return Err(self.expected(what));
        }
        let (name, rest) = self.rest.split_at(length);
        self.rest = rest;
        Ok(name.to_owned())
    }

    fn conjunction(&mut self, depth: usize) -> Result<GoalType, TypeError> {
        if depth >= MAX_TYPE_DEPTH {
            return Err(
                self.error(format!("the type nests deeper than the limit of {MAX_TYPE_DEPTH}"))
            );
        }
        let mut parts = vec![self.simple(depth)?];
        while self.eat(';') {
            parts.push(self.simple(depth)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { GoalType::And(parts) })
    }

    fn simple(&mut self, depth: usize) -> Result<GoalType, TypeError> {
        if self.eat('(') {
            return self.bracketed(depth);
        }
        let name = self.name("a goal type")?;
        match name.as_str() {
            "any" => Ok(GoalType::Any),
            "not" => {
                self.require('(', "`(` after `not`")?;
                Ok(GoalType::Not(Box::new(self.bracketed(depth)?)))
            }
            "or" => {
                self.require('(', "`(` after `or`")?;
                Ok(GoalType::Or(self.list(|parser| parser.conjunction(depth + 1))?))
            }
            _ if self.eat('(') => Ok(GoalType::Atom { name, args: self.list(Self::argument)? }),
            _ => Ok(GoalType::Atom { name, args: Vec::new() }),
        }
    }

    fn bracketed(&mut self, depth: usize) -> Result<GoalType, TypeError> {
        let inner = self.conjunction(depth + 1)?;
        self.require(')', "`)`")?;
        Ok(inner)
    }

    fn list<T>(
        &mut self,
        item: impl Fn(&mut Self) -> Result<T, TypeError>,
    ) -> Result<Vec<T>, TypeError> {
        let mut items = vec![item(self)?];
        while self.eat(',') {
            items.push(item(self)?);
        }
        self.require(')', "`,` or `)`")?;
        Ok(items)
    }

    fn argument(&mut self) -> Result<String, TypeError> {
        if self.peek() != Some('"') {
            return self.name("a name or a \"quoted string\"");
        }
        let mut strings = serde_json::Deserializer::from_str(self.rest).into_iter::<String>();
        match strings.next() {
            Some(Ok(string)) => {
                self.rest = &self.rest[strings.byte_offset()..];
                Ok(string)
            }
            Some(Err(error)) if !error.is_eof() => {
                Err(self.error("a bad escape in the string that starts".into()))
            }
            _ => Err(self.error("no closing quote for the string that starts".into())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn types_print_as_they_parse() {
        for text in [
            "any",
            "a; not(b; c); or(d, e; f)",
            "top_symbol(and, or, not, any)",
            r#"p("a b\"", ∀x)"#.replace("∀x", "é").as_str(),
        ] {
            assert_eq!(text.parse::<GoalType>().unwrap().to_string(), text);
        }
    }

    #[test]
    fn errors_point_at_the_faulty_character() {
        for (text, offset) in [
            ("", 0),
            ("a;", 2),
            ("é; ?", 3),
            ("not(a", 5),
            ("not a", 4),
            ("or()", 3),
            ("a b", 2),
            ("p(\"x", 2),
            ("any(x)", 3),
        ] {
            assert_eq!(text.parse::<GoalType>().unwrap_err().offset, offset, "{text}");
        }
    }

    #[test]
    fn deep_nesting_is_refused() {
        let error = "(".repeat(100_000).parse::<GoalType>().unwrap_err();
        assert!(error.message.contains("limit"));
    }

    #[test]
    fn conjunction_repeats_nothing() {
        let and = |a: &str, b: &str| TypeText::from(a).and(&b.into()).to_string();
        assert_eq!(and("any", "a"), "a");
        assert_eq!(and("a-b; c", "a_b"), "a-b; c");
        assert_eq!(and("a", "b; a"), "a; b");
    }
}
