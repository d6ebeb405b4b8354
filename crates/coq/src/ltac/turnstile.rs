//! Goal patterns that still parse where the user has a notation with `|-`.
//!
//! There `H : P |- Q` reads as one term. `H : context [P] |- Q` does not, since its bracket ends the
//! term, and a guard then rejects all but the match of the whole hypothesis.

use crate::lexer::{self, Token};

/// Whether goal patterns can be written as usual.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Turnstile {
    Free,
    /// It is part of a notation, or may be.
    Taken,
}

impl Turnstile {
    /// A `match` or `multimatch` keeps its meaning. A `lazymatch` must not have hypothesis patterns.
    pub(crate) fn adapt(self, tactic: &str) -> String {
        let tokens: Vec<_> = lexer::tokens(tactic).collect();
        let (mut result, mut copied) = (String::new(), 0);
        for (index, token) in tokens.iter().enumerate() {
            if self == Self::Taken
                && token.text == "|-"
                && token.start >= copied
                && let Some(colon) = last_hypothesis(&tokens[..index])
                && let Some(arrow) = arrow(&tokens[index..])
            {
                let name = tokens[colon - 1];
                let pattern = tactic[tokens[colon].end()..token.start].trim();
                let (hypothesis, guard) = shielded(name.text, pattern);
                let rest = &tactic[token.start..arrow.end()];
                result += &format!("{}{hypothesis} {rest} {guard};", &tactic[copied..name.start]);
                copied = arrow.end();
            }
        }
        result + &tactic[copied..]
    }
}

/// The index of the colon in the hypothesis pattern that `before` ends with, unless that is a `context`.
fn last_hypothesis(before: &[Token<'_>]) -> Option<usize> {
    let mut depth = 0;
    for (index, token) in before.iter().enumerate().skip(2).rev() {
        depth +=
            i32::from(token.text == "end") - i32::from(token.text == "match") - token.nesting();
        match (depth, token.text) {
            (..0, _) | (0, "|" | "with" | "|-") => return None,
            (0, ":") if ["with", "|", "[", ","].contains(&before[index - 2].text) => {
                return before.get(index + 1).filter(|it| it.text != "context").map(|_| index);
            }
            _ => {}
        }
    }
    None
}

/// The arrow that ends a goal pattern, past those of the terms in it.
fn arrow<'a>(tokens: &[Token<'a>]) -> Option<Token<'a>> {
    let (mut matches, mut functions) = (0, 0);
    for token in tokens {
        match token.text {
            "match" => matches += 1,
            "end" => matches -= 1,
            "fun" if matches == 0 => functions += 1,
            "=>" if matches == 0 && functions == 0 => return Some(*token),
            "=>" if matches == 0 => functions -= 1,
            _ => {}
        }
    }
    None
}

/// The pattern as a `context`, and the guard that holds if it has matched the whole hypothesis.
fn shielded(name: &str, pattern: &str) -> (String, String) {
    let name = if name == "_" { "matched_" } else { name };
    let variable = pattern.strip_prefix('?').filter(|it| lexer::is_name(it));
    match variable.or((pattern == "_").then_some("whole_")) {
        // Every subterm matches, so this guard is the cheaper one.
        Some(variable) => (
            format!("{name} : context [ ?{variable} ]"),
            format!(
                "assert_succeeds (let type_ := type of {name} in constr_eq_nounivs type_ {variable})"
            ),
        ),
        None => (
            format!("{name} : context around_ [ {pattern} ]"),
            "assert_succeeds (let rest_ := context around_ [ Prop ] in constr_eq rest_ Prop)"
                .into(),
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_pattern_before_a_turnstile_changes() {
        let kept = "match goal with |- _ => a | H : context [_ |- _] |- _ => b end";
        assert_eq!(Turnstile::Taken.adapt(kept), kept);
        let tactic =
            "match goal with [ G : _, H : forall x : _, f (x : _) |- fun _ => _ ] => a end";
        assert_eq!(Turnstile::Free.adapt(tactic), tactic);
        assert_eq!(
            Turnstile::Taken.adapt(tactic),
            "match goal with [ G : _, H : context around_ [ forall x : _, f (x : _) ] |- fun _ => _ ] => \
             assert_succeeds (let rest_ := context around_ [ Prop ] in constr_eq rest_ Prop); a end"
        );
    }
}
