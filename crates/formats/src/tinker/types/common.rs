//! The predicates of Tinker's libraries that `matches` can say.

use super::negated;
use proofwire_core::TypeExpr;

const CONCLUSION_IS_ASSUMED: &str = "_ : ?_goal |- ?_goal";
const HAS_HYPOTHESIS: &str = "_ : _ |- _";

/// `argument` is already spelt as ours.
pub(super) fn import(predicate: &str, argument: &str) -> Option<TypeExpr> {
    let (pattern, is_denied) = match (predicate, argument) {
        ("is_empty", "hyps") => (HAS_HYPOTHESIS.to_owned(), true),
        ("has_hyp" | "has_no_hyp", "concl") => {
            (CONCLUSION_IS_ASSUMED.into(), predicate != "has_hyp")
        }
        _ if !is_term(argument) => return None,
        ("is_goal" | "is_not_goal", term) => (term.to_owned(), predicate != "is_goal"),
        ("has_hyp" | "has_no_hyp", term) => (format!("_ : {term} |- _"), predicate != "has_hyp"),
        _ => return None,
    };
    let atom = TypeExpr::Atom { name: "matches".into(), args: vec![pattern] };
    Some(if is_denied { negated(atom) } else { atom })
}

/// The predicate, perhaps after a `!`, and the argument that say what a pattern does.
pub(super) fn export(pattern: &str) -> Option<(&'static str, &str)> {
    let hypothesis = pattern.strip_prefix("_ : ").and_then(|it| it.strip_suffix(" |- _"));
    match (pattern, hypothesis) {
        (HAS_HYPOTHESIS, _) => Some(("!is_empty", "hyps")),
        (CONCLUSION_IS_ASSUMED, _) => Some(("has_hyp", "concl")),
        (_, Some(term)) => is_term(term).then_some(("has_hyp", term)),
        (term, None) => is_term(term).then_some(("is_goal", term)),
    }
}

/// Whether the text means the same as a term and as a pattern.
fn is_term(text: &str) -> bool {
    let mut words = text.split(|it: char| !it.is_alphanumeric() && it != '_');
    !text.contains(['?', '"', ',', ':'])
        && !text.contains("|-")
        && !words.any(|word| matches!(word, "_" | "context" | "concl" | "hyps"))
}
