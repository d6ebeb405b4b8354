//! The grammar of goal types.

use crate::{
    MAX_TYPE_DEPTH, Reading, TypeError, TypeExpr,
    variables::{escape, marked_variable},
};

pub(crate) fn parse(text: &str, reading: Reading) -> Result<TypeExpr, TypeError> {
    let mut parser = Parser { text, rest: text, reading };
    let parsed = parser.conjunction(0)?;
    match parser.peek() {
        None => Ok(parsed),
        Some(_) => Err(parser.expected("`;` or the end of the type")),
    }
}

pub(crate) fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-' | '.' | '\'')
}

/// The words that, before a bracket, only the literal reading takes for atoms.
pub(crate) const KEYWORDS: [&str; 2] = ["first", "subgoal"];

pub(crate) fn starts_with_keyword(text: &str) -> bool {
    let mut rests = KEYWORDS.iter().filter_map(|word| text.strip_prefix(word));
    rests.any(|rest| rest.trim_start().starts_with('('))
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    reading: Reading,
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

    fn conjunction(&mut self, depth: usize) -> Result<TypeExpr, TypeError> {
        if depth >= MAX_TYPE_DEPTH {
            return Err(
                self.error(format!("the type nests deeper than the limit of {MAX_TYPE_DEPTH}"))
            );
        }
        let mut parts = vec![self.simple(depth)?];
        while self.eat(';') {
            parts.push(self.simple(depth)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { TypeExpr::And(parts) })
    }

    fn simple(&mut self, depth: usize) -> Result<TypeExpr, TypeError> {
        if self.eat('(') {
            return self.bracketed(depth);
        }
        let has_variables = self.reading == Reading::Variables;
        let is_escaped = has_variables
            && self.rest.strip_prefix('\\').is_some_and(starts_with_keyword)
            && self.eat('\\');
        let is_keyword = has_variables && !is_escaped && starts_with_keyword(self.rest);
        let name = self.name("a goal type")?;
        match name.as_str() {
            "first" if is_keyword && self.eat('(') => {
                Ok(TypeExpr::First(Box::new(self.bracketed(depth)?)))
            }
            "subgoal" if is_keyword && self.eat('(') => self.subgoal(),
            "any" => Ok(TypeExpr::Any),
            "not" => {
                self.require('(', "`(` after `not`")?;
                Ok(TypeExpr::Not(Box::new(self.bracketed(depth)?)))
            }
            "or" => {
                self.require('(', "`(` after `or`")?;
                Ok(TypeExpr::Or(self.list(|parser| parser.conjunction(depth + 1))?))
            }
            _ if self.eat('(') => Ok(TypeExpr::Atom { name, args: self.list(Self::argument)? }),
            _ => Ok(TypeExpr::Atom { name, args: Vec::new() }),
        }
    }

    fn subgoal(&mut self) -> Result<TypeExpr, TypeError> {
        const WHAT: &str = "the number of a subgoal, from 1";
        let before = self.rest;
        let Ok(number @ 1..) = self.name(WHAT)?.parse() else {
            self.rest = before;
            return Err(self.expected(WHAT));
        };
        self.require(')', "`)`")?;
        Ok(TypeExpr::Subgoal(number))
    }

    fn bracketed(&mut self, depth: usize) -> Result<TypeExpr, TypeError> {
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
            if let Some(length) =
                marked_variable(self.rest).filter(|_| self.reading == Reading::Variables)
            {
                let (variable, rest) = self.rest.split_at(length);
                self.rest = rest;
                return Ok(variable.to_owned());
            }
            return self.name("a name or a \"quoted string\"");
        }
        let mut strings = serde_json::Deserializer::from_str(self.rest).into_iter::<String>();
        match strings.next() {
            Some(Ok(string)) => {
                self.rest = &self.rest[strings.byte_offset()..];
                Ok(if self.reading == Reading::Literal { escape(&string) } else { string })
            }
            Some(Err(error)) if !error.is_eof() => {
                Err(self.error("a bad escape in the string that starts".into()))
            }
            _ => Err(self.error("no closing quote for the string that starts".into())),
        }
    }
}
