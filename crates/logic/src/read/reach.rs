//! Clauses that can never match, and the misspelt constructors that are their usual cause.

use super::patterns::Row;
use crate::{
    kernel::{Term, Var},
    syntax::{Read, fault},
};
use proofwire_core::did_you_mean;

/// The error for a row all of whose values the earlier ones match.
pub(super) fn unreachable<T>(earlier: &[Row], hidden: &Row) -> Read<T> {
    for row in earlier.iter().filter(|row| overlaps(row, hidden)) {
        for var in Term::free_vars(&row.patterns) {
            if let Some(hint) = suggestion(row, &var) {
                let name = var.name();
                return fault(
                    row.at,
                    format!(
                        "`{name}` is no constructor, so it matches anything, and a later case \
                         can never match{hint}"
                    ),
                );
            }
        }
    }
    fault(hidden.at, "this case can never match, since those before it match all that it does")
}

/// A misspelt constructor hides no case if it comes last, but it takes those that were forgotten.
pub(super) fn check_spelling(row: &Row) -> Read<()> {
    for var in Term::free_vars(&row.patterns) {
        if var.name().starts_with(char::is_uppercase)
            && let Some(hint) = suggestion(row, &var)
        {
            let name = var.name();
            return fault(
                row.at,
                format!("`{name}` is no constructor, so it matches anything{hint}"),
            );
        }
    }
    Ok(())
}

/// A variable that the body uses was meant as one.
fn suggestion(row: &Row, var: &Var) -> Option<String> {
    let constants = var.ty().constructors().iter().filter(|it| it.fields().is_empty());
    let truths = ["true", "false"].into_iter().filter(|_| var.ty().is_bool());
    let hint = did_you_mean(var.name(), constants.map(|it| it.name()).chain(truths));
    (!hint.is_empty() && !row.body.mentions(var)).then_some(hint)
}

fn overlaps(a: &Row, b: &Row) -> bool {
    fn meet(a: &[Term], b: &[Term]) -> bool {
        a.iter().zip(b).all(|(a, b)| match (a.head(), b.head()) {
            (Some(ours), Some(theirs)) => ours == theirs && meet(a.children(), b.children()),
            _ => true,
        })
    }
    meet(&a.patterns, &b.patterns)
}
