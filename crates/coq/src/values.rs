//! What a strategy's variables stand for in Coq, and how a value gets into Ltac.
//!
//! A term is bound to an Ltac variable around the text that uses it, so it cannot change how that
//! text parses.

use crate::{
    ide::Answer,
    lexer,
    ltac::{Inexpressible, argument, bracketed, shape::bind},
};
use proofwire_core::{
    prover::{GoalText, ProverError},
    variables::{Part, Value},
};

/// In a value's key, between the term and each name of the goal that it mentions.
const SEPARATOR: char = '\u{1f}';
/// How Coq prints the hole of a context.
const HOLE: &str = "?CONTEXT-HOLE";

/// `term` is in a form that Coq reads back as it was, and `text` as the user would write it.
pub(crate) fn found(text: &str, term: &str, goal: &GoalText) -> Value {
    let mut key = term.to_owned();
    for name in hypothesis_names(goal).filter(|name| lexer::words(term).any(|it| it == *name)) {
        key.extend([SEPARATOR].into_iter().chain(name.chars()));
    }
    Value::found(text, key)
}

pub(crate) fn is_context(term: &str) -> bool {
    term.contains(HOLE)
}

/// The names that one line of a goal's hypotheses declares, as in `a, b : nat`.
pub(crate) fn declared(hypothesis: &str) -> impl Iterator<Item = &str> {
    hypothesis.split(" :").next().unwrap_or_default().split(", ")
}

fn hypothesis_names(goal: &GoalText) -> impl Iterator<Item = &str> {
    goal.hypotheses.iter().flat_map(|line| declared(line))
}

/// Turns texts with values in them into Ltac for one goal.
pub(crate) struct Filler<'a> {
    goal: &'a GoalText,
    /// Each Ltac variable so far, and its term.
    bound: Vec<(String, String)>,
    /// The same, for contexts, which Ltac cannot be given.
    contexts: Vec<(String, String)>,
}

impl<'a> Filler<'a> {
    pub(crate) fn new(goal: &'a GoalText) -> Self {
        Self { goal, bound: Vec::new(), contexts: Vec::new() }
    }

    pub(crate) fn variables(&self) -> Vec<String> {
        self.bound.iter().map(|(name, _)| name.clone()).collect()
    }

    /// The text with an Ltac variable for each term, and what an author passed as one argument.
    pub(crate) fn text(&mut self, parts: &[Part]) -> Answer<String> {
        let mut text = String::new();
        for part in parts {
            text += &match part {
                Part::Text(literal) => literal.clone(),
                Part::Value(value) => self.value(value)?,
            };
            // `$a$b` is two arguments, and not one name.
            if matches!(part, Part::Value(_)) && parts.len() > 1 {
                text.push(' ');
            }
        }
        Ok(self.with_contexts_filled(text))
    }

    pub(crate) fn texts(&mut self, arguments: &[Vec<Part>]) -> Answer<Vec<String>> {
        arguments.iter().map(|parts| self.text(parts)).collect()
    }

    /// A tactic made of the texts so far, within the scope of their variables.
    pub(crate) fn around(&self, tactic: &str) -> String {
        bind(&self.bound, tactic)
    }

    fn value(&mut self, value: &Value) -> Answer<String> {
        if let Some(parts) = value.parts() {
            return argument(&self.text(parts)?).map_err(|Inexpressible(why)| {
                ProverError::Refused(format!("the argument `{value}`: {why}"))
            });
        }
        let mut fields = value.key().split(SEPARATOR);
        let term = fields.next().unwrap_or_default();
        if let Some(gone) = fields.find(|name| !hypothesis_names(self.goal).any(|it| it == *name)) {
            let whose =
                if gone == term { String::new() } else { format!(", which `{value}` has,") };
            return Err(ProverError::Refused(format!(
                "`{gone}`{whose} no longer exists in this goal"
            )));
        }
        let name = format!("value{}_", self.bound.len() + self.contexts.len());
        let list = if is_context(term) { &mut self.contexts } else { &mut self.bound };
        list.push((name.clone(), term.to_owned()));
        Ok(name)
    }

    /// `context C [t]` becomes the term that it stands for.
    fn with_contexts_filled(&self, mut text: String) -> String {
        for (name, context) in &self.contexts {
            let tokens: Vec<_> = lexer::tokens(&text).collect();
            let is_use = |three: &[lexer::Token<'_>]| {
                (three[0].text, three[1].text, three[2].text) == ("context", name, "[")
            };
            let Some(first) = tokens.windows(3).position(is_use) else { continue };
            let Some(close) = lexer::closing(&tokens[first + 2..]) else { continue };
            let filling = bracketed(&text[tokens[first + 2].end()..close]);
            let term = context.replace(HOLE, &filling);
            let range = tokens[first].start..close + 1;
            text.replace_range(range, &format!("constr:( {term} )"));
        }
        text
    }
}
