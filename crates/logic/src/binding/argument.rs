//! The arguments of tactics, with the values of their variables.

use super::Bindings;
use crate::syntax::{ast::Expr, template::parse_term};
use proofwire_core::variables::{Part, show_parts};

#[derive(Clone)]
pub(crate) struct Argument {
    /// Only for messages, if there is a `term`.
    pub(crate) text: String,
    /// `None` for plain text, which may be a name or a number as well as a term.
    pub(crate) term: Option<Expr>,
}

impl Argument {
    pub(crate) fn plain(text: &str) -> Self {
        Self { text: text.to_owned(), term: None }
    }
}

impl Bindings {
    pub(crate) fn argument(&self, parts: &[Part]) -> Result<Argument, String> {
        let text = show_parts(parts);
        match unwrapped(parts) {
            [] | [Part::Text(_)] => Ok(Argument { text, term: None }),
            parts => match parse_term(parts, &|value| self.term(value)) {
                Ok(term) => Ok(Argument { text, term: Some(term) }),
                Err(error) => Err(format!("in the argument `{text}`: {error}")),
            },
        }
    }
}

/// What was written for a parameter, where that is all there is.
pub(super) fn unwrapped(parts: &[Part]) -> &[Part] {
    match parts {
        [Part::Value(value)] => value.parts().map_or(parts, unwrapped),
        _ => parts,
    }
}

/// The words of a text such as `instantiate $H (S $n)`. Brackets and backticks hold a word together.
pub(crate) fn split_call(text: &[Part]) -> Vec<Vec<Part>> {
    let (mut words, mut word) = (Vec::new(), Vec::new());
    let (mut depth, mut is_quoted) = (0_usize, false);
    for part in unwrapped(text) {
        let Part::Text(text) = part else {
            word.push(part.clone());
            continue;
        };
        for character in text.chars() {
            match character {
                '`' => is_quoted = !is_quoted,
                '(' if !is_quoted => depth += 1,
                ')' if !is_quoted => depth = depth.saturating_sub(1),
                _ => {}
            }
            if character.is_whitespace() && depth == 0 && !is_quoted {
                words.push(std::mem::take(&mut word));
            } else if let Some(Part::Text(last)) = word.last_mut() {
                last.push(character);
            } else {
                word.push(Part::Text(character.into()));
            }
        }
    }
    words.push(word);
    words.retain(|word| !word.is_empty());
    words
}
