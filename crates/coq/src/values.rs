//! What a strategy's variables stand for in Coq, and how a value gets into Ltac.
//!
//! A term is bound to an Ltac variable around the text that uses it, so it cannot change how that
//! text parses.

use crate::{
    existentials,
    ide::Answer,
    lexer,
    ltac::{Inexpressible, argument, bracketed, confined, known, shape::bind},
    place::Place,
};
use proofwire_core::{
    canonical,
    prover::{GoalText, ProverError},
    variables::{Part, Value},
};
use std::ops::Range;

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

/// A name that `fresh` made, and that it avoids from then on.
pub(crate) fn fresh_name(text: &str) -> Value {
    Value::found(text, format!("{text}{SEPARATOR}{text}{SEPARATOR}{text}"))
}

/// A name for a hypothesis, which the goal need not have.
pub(crate) fn name(text: &str) -> Value {
    Value::found(text, format!("{text}{SEPARATOR}{text}"))
}

/// Each existential variable in a printed term, and where it stands together with any instance.
pub(crate) fn existentials(term: &str) -> impl Iterator<Item = (Range<usize>, &str)> {
    let tokens: Vec<_> = lexer::tokens(term).collect();
    let mut next = 0;
    (1..tokens.len()).filter_map(move |index| {
        let (mark, name) = (tokens[index - 1], tokens[index]);
        if mark.text != "?"
            || mark.start < next
            || !lexer::is_name(name.text)
            || term[mark.start..].starts_with(HOLE)
        {
            return None;
        }
        let instance = tokens.get(index + 2..).filter(|_| term[name.end()..].starts_with("@{"));
        next = instance.and_then(lexer::closing).map_or(name.end(), |close| close + 1);
        Some((mark.start..next, &term[mark.start..name.end()]))
    })
}

/// Whether any value in some texts has an existential variable.
pub(crate) fn has_existentials(parts: &[Part]) -> bool {
    parts.iter().any(|part| match part {
        Part::Text(_) => false,
        Part::Value(value) => value
            .parts()
            .map_or_else(|| existentials(value.key()).next().is_some(), has_existentials),
    })
}

pub(crate) fn is_context(term: &str) -> bool {
    term.contains(HOLE)
}

/// The names that one line of a goal's hypotheses declares, as in `a, b : nat`.
pub(crate) fn declared(hypothesis: &str) -> impl Iterator<Item = &str> {
    hypothesis.split(" :").next().unwrap_or_default().split(", ")
}

pub(crate) fn hypothesis_names(goal: &GoalText) -> impl Iterator<Item = &str> {
    goal.hypotheses.iter().flat_map(|line| declared(line))
}

/// Turns texts with values in them into Ltac for one goal.
pub(crate) struct Filler<'a> {
    goal: &'a GoalText,
    /// The goal's existential variables, in the order of [`existentials::bound`].
    existentials: &'a [String],
    /// Each value so far, with its Ltac variable.
    named: Vec<(Value, String)>,
    /// The Ltac variables that stand for terms.
    terms: Vec<(String, String)>,
    /// The `let`s of the others, each of which may use those before it.
    lets: String,
    /// Ltac cannot be given contexts, so they are filled in.
    contexts: Vec<(String, String)>,
    /// How many of the existential variables are needed.
    existentials_used: usize,
    pub(crate) loss: Option<Loss>,
}

/// A value that mentions something which the goal no longer has.
#[derive(Clone)]
pub(crate) struct Loss {
    pub(crate) message: String,
    /// A name can still be given to a hypothesis, but a term means nothing.
    pub(crate) is_only_a_name: bool,
}

impl<'a> Filler<'a> {
    pub(crate) fn new(goal: &'a GoalText, existentials: &'a [String]) -> Self {
        Self {
            goal,
            existentials,
            named: Vec::new(),
            terms: Vec::new(),
            lets: String::new(),
            contexts: Vec::new(),
            existentials_used: 0,
            loss: None,
        }
    }

    pub(crate) fn variables(&self) -> Vec<String> {
        self.named.iter().map(|(_, name)| name.clone()).collect()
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

    /// The arguments of an atom. Only those that are Ltac can do with a name that the goal lacks.
    pub(crate) fn arguments_of(
        &mut self,
        atom: &str,
        arguments: &[Vec<Part>],
    ) -> Answer<Vec<String>> {
        let (own, avoided) = arguments.split_at(if atom == "let" {
            arguments.len().min(2)
        } else {
            arguments.len()
        });
        let texts = self.texts(own)?;
        self.reserve(avoided);
        let is_ltac = ["let", "succeeds", "term_matches"].contains(&canonical(atom).as_str());
        match self.loss.take().filter(|it| !(it.is_only_a_name && is_ltac)) {
            Some(loss) => Err(ProverError::Refused(loss.message)),
            None => Ok(texts),
        }
    }

    /// Has `fresh` avoid those of some arguments that are names.
    fn reserve(&mut self, arguments: &[Vec<Part>]) {
        for part in arguments.iter().flatten() {
            if let Part::Value(value) = part
                && *value == fresh_name(value.text())
            {
                self.lets += &format!("let reserved{}_ := ipattern:({value}) in ", self.lets.len());
            }
        }
    }

    /// A tactic made of the texts so far, within the scope of their variables.
    pub(crate) fn around(&self, tactic: &str, place: &Place) -> String {
        let tactic = bind(&self.terms, &format!("{}{tactic}", self.lets));
        match self.existentials_used {
            0 => tactic,
            count => format!("{} {tactic}", place.runnable(&existentials::bound(count))),
        }
    }

    fn value(&mut self, value: &Value) -> Answer<String> {
        if let Some((_, name)) = self.named.iter().find(|it| it.0 == *value) {
            return Ok(name.clone());
        }
        let earlier_loss = self.loss.take();
        let written = value.parts().map(|parts| self.text(parts)).transpose()?;
        if let Some(loss) = &mut self.loss {
            loss.is_only_a_name &= written.as_ref().is_some_and(|it| !it.starts_with("constr:"));
        }
        self.loss =
            self.loss.take().into_iter().chain(earlier_loss).min_by_key(|it| it.is_only_a_name);
        let name = format!("value{}_", self.named.len());
        match written {
            Some(text) => {
                let refusal = |Inexpressible(why)| {
                    ProverError::Refused(format!("the argument `{value}`: {why}"))
                };
                if !is_quoted(&text) {
                    return argument(&text).map_err(refusal);
                }
                self.lets += &format!("let {name} := {} in ", confined(&text).map_err(refusal)?);
            }
            None => self.found(value, &name),
        }
        self.named.push((value.clone(), name.clone()));
        Ok(name)
    }

    fn found(&mut self, value: &Value, name: &str) {
        let mut fields = value.key().split(SEPARATOR);
        let term = fields.next().unwrap_or_default();
        let mut gone = fields.find(|name| !hypothesis_names(self.goal).any(|it| it == *name));
        let mut spelt = term.to_owned();
        for (range, existential) in existentials(term).collect::<Vec<_>>().into_iter().rev() {
            match self.existentials.iter().position(|it| it == existential) {
                Some(index) => {
                    spelt.replace_range(range, &existentials::variable(index));
                    self.existentials_used = self.existentials_used.max(index + 1);
                }
                None => gone = Some(existential),
            }
        }
        match gone {
            None if is_context(term) => self.contexts.push((name.to_owned(), spelt)),
            None => self.terms.push((name.to_owned(), spelt)),
            Some(gone) => {
                let is_only_a_name = gone == term && lexer::is_name(term);
                let whose =
                    if gone == term { String::new() } else { format!(", which `{value}` has,") };
                let message = format!("`{gone}`{whose} no longer exists in this goal");
                if self.loss.as_ref().is_none_or(|it| it.is_only_a_name) {
                    self.loss = Some(Loss { message, is_only_a_name });
                }
                self.lets += &match is_only_a_name {
                    true if *value == fresh_name(term) => {
                        format!("let {name} := ipattern:({term}) in ")
                    }
                    true => format!("let {name} := ident:({term}) in "),
                    false => format!("let {name} := ipattern:(_) in "),
                };
            }
        }
    }

    /// `context C [t]` becomes the term that it stands for.
    fn with_contexts_filled(&self, mut text: String) -> String {
        for (name, context) in &self.contexts {
            while let Some((range, filling)) = use_of_context(&text, name) {
                text.replace_range(
                    range,
                    &format!("constr:( {} )", context.replace(HOLE, &filling)),
                );
            }
        }
        text
    }
}

/// Whether a text is one of Ltac's own values, such as `constr:(…)`, which is evaluated and not pasted.
pub(crate) fn is_quoted(text: &str) -> bool {
    let tokens: Vec<_> = lexer::tokens(text).collect();
    matches!(&tokens[..], [word, colon, rest @ .., last]
        if (word.text == "ltac" || known::is_quotation(word.text))
            && colon.text == ":"
            && lexer::closing(&tokens[2..]) == Some(last.start)
            && !rest.is_empty())
}

/// Where the text first has `context name [ … ]`, and what the brackets hold.
fn use_of_context(text: &str, name: &str) -> Option<(Range<usize>, String)> {
    let tokens: Vec<_> = lexer::tokens(text).collect();
    let is_use = |three: &[lexer::Token<'_>]| {
        (three[0].text, three[1].text, three[2].text) == ("context", name, "[")
    };
    let first = tokens.windows(3).position(is_use)?;
    let close = lexer::closing(&tokens[first + 2..])?;
    Some((tokens[first].start..close + 1, bracketed(&text[tokens[first + 2].end()..close])))
}
