//! Colouring the text of a tactic. It knows the usual tacticals, and needs no prover.

use crate::Ink;

/// After these, a tactic begins.
const TACTICALS: &[&str] = &[
    "try", "repeat", "first", "solve", "progress", "once", "now", "do", "by", "then", "else",
    "tryif", "abstract", "timeout", "unshelve",
];
const KEYWORDS: &[&str] = &[
    "match",
    "lazymatch",
    "multimatch",
    "goal",
    "with",
    "end",
    "let",
    "rec",
    "in",
    "as",
    "at",
    "using",
    "eqn",
    "fun",
    "forall",
    "context",
];

fn is_in_word(character: char) -> bool {
    let is_symbol = !character.is_ascii() && !character.is_whitespace() && character != '…';
    is_symbol || character.is_alphanumeric() || matches!(character, '_' | '\'' | '.' | '$' | '?')
}

/// The ink of each byte of a line, unless it is plain.
pub(crate) fn inks(line: &str) -> Vec<Option<Ink>> {
    let (mut inks, mut expects_tactic) = (Vec::with_capacity(line.len()), true);
    while let Some(first) = line[inks.len()..].chars().next() {
        let rest = &line[inks.len()..];
        let length = match first {
            '"' => rest[1..].find('"').map_or(rest.len(), |at| at + 2),
            _ if is_in_word(first) => rest.find(|it| !is_in_word(it)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let token = &rest[..length];
        let ink;
        (ink, expects_tactic) = match first {
            _ if first.is_whitespace() => (None, expects_tactic),
            '"' | '0'..='9' => (Some(Ink::Literal), expects_tactic),
            ';' | '|' => (Some(Ink::Faint), true),
            '[' | '(' => (Some(Ink::Faint), expects_tactic),
            ']' | ')' | '…' => (Some(Ink::Faint), false),
            _ if TACTICALS.contains(&token) => (Some(Ink::Keyword), true),
            _ if KEYWORDS.contains(&token) => (Some(Ink::Keyword), false),
            _ if is_in_word(first) && expects_tactic => (Some(Ink::Name), false),
            '>' if line[..inks.len()].ends_with('=') => (None, true),
            _ => (None, false),
        };
        inks.resize(inks.len() + length, ink);
    }
    inks
}

/// A text of any number of lines, in runs of one ink.
pub fn runs(text: &str) -> Vec<(&str, Ink)> {
    let (inks, mut rest) = (inks(text), text);
    let run = |same: &[Option<Ink>]| {
        let run;
        (run, rest) = rest.split_at(same.len());
        (run, same[0].unwrap_or(Ink::Text))
    };
    inks.chunk_by(|a, b| a == b).map(run).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tacticals_tactics_and_literals_differ_from_arguments() {
        let all = runs("try rewrite é in H; do 2 split");
        let of = |ink| Vec::from_iter(all.iter().filter(|it| it.1 == ink).map(|it| it.0));
        assert_eq!(of(Ink::Keyword), ["try", "in", "do"]);
        assert_eq!(of(Ink::Name), ["rewrite", "split"]);
        assert_eq!(of(Ink::Literal), ["2"]);
        assert_eq!(runs("\"open"), [("\"open", Ink::Literal)]);
    }
}
