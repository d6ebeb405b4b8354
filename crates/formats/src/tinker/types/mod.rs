//! Goal types. Tinker has one literal on an edge and clauses beside; we have connectives and names.

mod common;
mod export;
mod import;
mod old;
mod syntax;

pub(super) use export::Exporter;
pub(super) use import::Importer;
pub(super) use old::import_old;

use proofwire_core::TypeExpr;

/// Starts the name of a predicate of Tinker's that would otherwise be taken for one of ours.
const FOREIGN: &str = "tinker.";
/// Starts the name of a clause that only spells out one of our connectives.
const GENERATED: &str = "proofwire_type_";

/// Our name for each logical symbol, then Tinker's, then others that its provers use.
const SYMBOLS: [&[&str]; 11] = [
    &["and", "conj"],
    &["or", "disj"],
    &["implies", "implies", "imp"],
    &["iff", "equiv"],
    &["not", "not", "Not"],
    &["forall", "forall", "All", "all"],
    &["exists", "exists", "Ex"],
    &["eq", "eq"],
    &["ite", "if_then_else", "If"],
    &["true", "true", "True"],
    &["false", "false", "False"],
];

fn our_symbol(symbol: &str) -> String {
    let (short, is_qualified) =
        symbol.strip_prefix("HOL.").map_or((symbol, false), |short| (short, true));
    // Without Isabelle's prefix, `all` or `True` may well be a function or constructor of the user's.
    let found = SYMBOLS
        .iter()
        .find(|names| if is_qualified { names.contains(&short) } else { names[1] == short });
    found.map_or(symbol, |names| names[0]).to_owned()
}

fn tinker_symbol(symbol: &str) -> &str {
    SYMBOLS.iter().find(|names| names[0] == symbol).map_or(symbol, |names| names[1])
}

/// An atom that stands for one of Tinker's predicates.
pub(super) fn unknown(name: &str, args: Vec<String>) -> TypeExpr {
    let name: String =
        name.chars().map(|it| if it.is_alphanumeric() || it == '.' { it } else { '_' }).collect();
    let is_ours = matches!(name.as_str(), "" | "any" | "not" | "or" | "top_symbol");
    TypeExpr::Atom { name: if is_ours { format!("{FOREIGN}{name}") } else { name }, args }
}

pub(super) fn negated(goal_type: TypeExpr) -> TypeExpr {
    match goal_type {
        TypeExpr::Not(inner) => *inner,
        other => TypeExpr::Not(other.into()),
    }
}

pub(super) fn all_of(mut parts: Vec<TypeExpr>) -> TypeExpr {
    parts.retain(|part| *part != TypeExpr::Any);
    if parts.len() > 1 { TypeExpr::And(parts) } else { parts.pop().unwrap_or(TypeExpr::Any) }
}

/// Neighbouring tests of the outermost symbol become one.
fn one_of(mut parts: Vec<TypeExpr>) -> TypeExpr {
    parts.dedup_by(|later, earlier| match (later, earlier) {
        (TypeExpr::Atom { name, args: more }, TypeExpr::Atom { name: same, args })
            if name == same && name.ends_with("top_symbol") && !name.starts_with(FOREIGN) =>
        {
            args.append(more);
            true
        }
        _ => false,
    });
    if parts.len() == 1 { parts.remove(0) } else { TypeExpr::Or(parts) }
}
