//! Goal patterns that bind a strategy's variables, or use them.

use super::{Inexpressible, confined, turnstile::Turnstile};
use crate::lexer;
use proofwire_core::{
    Variable,
    variables::{Role, in_argument},
};

const BINDERS: [&str; 6] = ["forall", "fun", "exists", "∀", "∃", "λ"];

/// One rule of a `match`, short of what it does.
pub(crate) struct Rule {
    /// The pattern, its arrow and any guards.
    pub(crate) lead: String,
    pub(crate) binds: Vec<Variable>,
    /// Those of them that get the name of a binder, as x does in `forall ?x : _, _`.
    pub(crate) binder_names: Vec<Variable>,
    pub(crate) can_match_again: bool,
    /// Whether older hypotheses are matched first.
    pub(crate) is_reversed: bool,
}

/// The Ltac variable that stands for one of the strategy's.
pub(crate) fn ltac_name(variable: &str) -> String {
    format!("var_{variable}")
}

impl Rule {
    /// A pattern without `|-` is about the conclusion, and one in parentheses is the user's notation.
    /// `given` are the Ltac variables that the text has in place of its `$x`.
    pub(crate) fn new(text: &str, given: &[String]) -> Result<Self, Inexpressible> {
        let text = confined(text)?;
        let reversed = text.strip_prefix("reverse ").filter(|rest| {
            let mut tokens = lexer::tokens(rest).map(|it| it.text).filter(|it| *it != "?");
            matches!(tokens.nth(1), Some(":" | ":=")) && has_turnstile(rest)
        });
        let (pattern, guards, rule) = Self::spell(reversed.unwrap_or(&text), given);
        let bracketed = pattern.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
        let is_whole = has_turnstile(&pattern) || bracketed.is_some_and(has_turnstile);
        let has_hypotheses = is_whole && !bracketed.unwrap_or(&pattern).trim().starts_with("|-");
        Ok(Self {
            lead: format!("| {}{pattern} =>{guards}", if is_whole { "" } else { "|- " }),
            can_match_again: rule.can_match_again || has_hypotheses,
            is_reversed: reversed.is_some(),
            ..rule
        })
    }

    pub(crate) fn for_a_term(text: &str) -> Result<Self, Inexpressible> {
        let (pattern, _, rule) = Self::spell(&confined(text)?, &[]);
        Ok(Self { lead: format!("| {pattern} =>"), ..rule })
    }

    /// The pattern with Ltac's variables, its guards, and a rule that has no lead yet.
    fn spell(text: &str, given: &[String]) -> (String, String, Self) {
        let mut binder_names = Vec::new();
        let (mut pattern, mut guards, mut binds) = (String::new(), String::new(), Vec::new());
        let mut copied = 0;
        for found in in_argument(text).into_iter().filter(|it| it.role == Role::Binds) {
            let (before, after) = (&text[..found.range.start], &text[found.range.end..]);
            let name = found.name.as_str();
            pattern += &text[copied..found.range.start];
            copied = found.range.end;
            if given.iter().any(|it| it == name) {
                // A hypothesis pattern always binds, so a given hypothesis is compared afterwards.
                pattern += &format!("{name}_again");
                guards += &format!(" constr_eq {name}_again {name};");
                continue;
            }
            // Ltac writes the name of a hypothesis or a context without `?`.
            let is_binder = names_a_binder(before, after);
            binder_names.extend(is_binder.then(|| found.name.clone()));
            let is_bare = !text[found.range].starts_with('?')
                || is_binder
                || before.trim_end().ends_with("context")
                || names_a_hypothesis(before, after);
            pattern += &format!("{}{}", if is_bare { "" } else { "?" }, ltac_name(name));
            binds.push(found.name);
        }
        pattern += &text[copied..];
        let can_match_again = lexer::words(text).any(|word| word == "context");
        let lead = String::new();
        (pattern, guards, Self { lead, binds, binder_names, can_match_again, is_reversed: false })
    }

    /// `match` or `multimatch` with some rules, each of which runs `body`.
    pub(crate) fn matching(
        keyword: &str,
        rules: &[Self],
        turnstile: Turnstile,
        body: &str,
    ) -> String {
        let order = if rules.iter().any(|rule| rule.is_reversed) { " reverse" } else { "" };
        let mut text = format!("{keyword}{order} goal");
        for (index, rule) in rules.iter().enumerate() {
            let lead = turnstile.adapt(&format!(" with {}", rule.lead));
            text += &format!("{} {body}", if index == 0 { &lead } else { &lead[" with".len()..] });
        }
        text + " end"
    }
}

/// Whether the name between these parts of a pattern is one that `forall` or its like binds.
pub(crate) fn names_a_binder(before: &str, after: &str) -> bool {
    let mut earlier: Vec<_> = lexer::tokens(before).collect();
    let next = lexer::tokens(after).next().map_or("", |it| it.text);
    if earlier.last().is_some_and(|it| it.text == "{") {
        // `{ ?a } + { ?b }` has no binder.
        return ["|", ":", "&"].contains(&next);
    }
    // It may follow other names, and other binders in parentheses.
    let mut depth = 0;
    while let Some(token) = earlier.pop() {
        match token.text {
            ")" => depth += 1,
            "(" => depth = (depth - 1).max(0),
            _ if depth > 0 => {}
            word if BINDERS.contains(&word) => return true,
            word if lexer::is_name(word) || ["_", "?"].contains(&word) => {}
            _ => return false,
        }
    }
    false
}

fn has_turnstile(text: &str) -> bool {
    lexer::outside_brackets(text).any(|token| token.text == "|-")
}

fn names_a_hypothesis(before: &str, after: &str) -> bool {
    let starts_an_entry = matches!(before.trim(), "" | "[") || before.trim_end().ends_with(',');
    starts_an_entry && after.trim_start().starts_with(':') && after.contains("|-")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn binders_get_ltacs_spelling() {
        for (text, lead, binds) in [
            ("?a <= ?a", "| |- ?var_a <= ?var_a =>", "a a"),
            ("?H : ?a = _, G : _ |- _", "| var_H : ?var_a = _, var_G : _ |- _ =>", "H a G"),
            ("context ?C [ (?t : nat) ]", "| |- context var_C [ (?var_t : nat) ] =>", "C t"),
            ("v : ?P |- v", "| v_again : ?var_P |- v => constr_eq v_again v;", "P"),
        ] {
            let rule = Rule::new(text, &["v".into()]).unwrap();
            let names: Vec<_> = rule.binds.iter().map(Variable::as_str).collect();
            assert_eq!((rule.lead.as_str(), names.join(" ").as_str()), (lead, binds));
        }
    }
}
