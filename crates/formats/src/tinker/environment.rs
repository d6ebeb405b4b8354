//! Tinker sets variables in boxes, and we bind them on wires. Such a box is an identity box here,
//! and its call is the first atom of each wire that leaves it.

use super::{arguments, kept};
use indexmap::IndexMap;
use proofwire_core::{
    Reading, TypeExpr,
    variables::{self, Piece, Role, escape, is_variable_name, sole_use, unescape},
};

/// Starts the name of a tactic of Tinker's that sets variables.
const SETTER: &str = "ENV_";
/// Starts the name of one that stands for an atom of ours.
const OUR_SETTER: &str = "ENV_proofwire_";
/// The atom of an assignment: `let(?x, value)`, with the kind as a third argument if it has one.
const LET: &str = "let";
/// The type of an argument that is set.
const OUTPUT: &str = " : var";

/// A text in which Tinker reads each `?x`, as one of ours.
pub(super) fn with_uses(text: &str) -> String {
    let mut ours = escape(text);
    for occurrence in variables::in_argument(&ours) {
        let sign = occurrence.range.start..occurrence.range.start + 1;
        if ours.get(sign.clone()) == Some("?") {
            ours.replace_range(sign, "$");
        }
    }
    ours
}

/// Undoes [`with_uses`].
pub(super) fn with_reads(text: &str) -> String {
    let pieces = variables::pieces(text).into_iter().map(|piece| match piece {
        Piece::Text(text) => text,
        Piece::Use(name) => format!("?{name}"),
    });
    pieces.collect()
}

fn is_variable(text: &str) -> bool {
    text.strip_prefix('?').is_some_and(is_variable_name)
}

/// One of a tactic's stored arguments.
pub(super) fn import_argument(stored: &[String]) -> String {
    let text = arguments::import(stored);
    let is_read = stored.first().is_some_and(|it| is_variable(it)) && !text.ends_with(OUTPUT);
    if is_read { with_uses(&text) } else { escape(&text) }
}

pub(super) fn sets_variables(tactic: &str) -> bool {
    tactic.starts_with('?') || tactic.starts_with(SETTER)
}

/// Whether the atom stands for a box of Tinker's, whatever is read of it.
pub(super) fn is_setter(atom: &TypeExpr) -> bool {
    matches!(atom, TypeExpr::Atom { name, args } if name.starts_with(SETTER) || assignment(name, args).is_some())
}

/// The atom for a box that sets variables. `None` if it is no such box, or is malformed.
pub(super) fn import(
    tactic: &str,
    stored: &[Vec<String>],
    attachments: &mut IndexMap<String, String>,
) -> Option<TypeExpr> {
    if tactic.starts_with('?') && stored.is_empty() {
        let args = assigned(tactic)?;
        let usual = assignment(LET, &args)?;
        if usual != tactic {
            attachments.insert(kept::spelling(&usual), tactic.to_owned());
        }
        return Some(TypeExpr::Atom { name: LET.into(), args });
    }
    let ours = tactic.strip_prefix(OUR_SETTER);
    let mut args: Vec<String> = Vec::new();
    for argument in stored {
        let text = import_argument(argument);
        match text.strip_suffix(OUTPUT).filter(|it| is_variable(it)) {
            Some(_) if ours.is_some() && args.iter().any(|it| outputs(it).contains(&text)) => {}
            Some(output) => args.push(output.to_owned()),
            None if ours.is_some() && sole_use(&text).is_none() => args.push(unescape(&text)),
            None => args.push(text),
        }
    }
    let atom = TypeExpr::Atom { name: ours.unwrap_or(tactic).to_owned(), args };
    let reads_back =
        TypeExpr::parse(&atom.to_string(), Reading::Variables).is_ok_and(|it| it == atom);
    (tactic.starts_with(SETTER) && reads_back).then_some(atom)
}

/// The arguments of `let` for `?x := ?y`, `?x := "text"` or `?x := @{kind "text"}`.
fn assigned(tactic: &str) -> Option<Vec<String>> {
    let (variable, value) = tactic.split_once(":=")?;
    let (variable, value) = (variable.trim().to_owned(), value.trim());
    let args = if is_variable(value) {
        vec![variable, with_uses(value)]
    } else if let Some(text) = value.strip_prefix('"') {
        vec![variable, escape(text.strip_suffix('"')?)]
    } else {
        let (kind, text) = value.strip_prefix("@{")?.strip_suffix('}')?.split_once('"')?;
        vec![variable, with_uses(text.trim_end().strip_suffix('"')?), kind.trim().to_owned()]
    };
    Some(args)
}

fn assignment(name: &str, args: &[String]) -> Option<String> {
    let (variable, rest) = args.split_first().filter(|it| name == LET && is_variable(it.0))?;
    let value = match rest {
        [value] if sole_use(value).is_some() => with_reads(value),
        [text] => format!("\"{}\"", with_reads(text)),
        [text, kind] if is_variable_name(kind) => format!("@{{{kind} \"{}\"}}", with_reads(text)),
        _ => return None,
    };
    Some(format!("{variable} := {value}"))
}

/// An argument of type `var` for each variable that this one binds.
fn outputs(argument: &str) -> Vec<String> {
    let bound = variables::in_argument(argument).into_iter().filter(|it| it.role == Role::Binds);
    bound.map(|it| format!("?{}{OUTPUT}", it.name)).collect()
}

/// The text and the arguments of the box for an atom that binds.
pub(super) fn export(
    name: &str,
    args: &[String],
    attachments: &IndexMap<String, String>,
) -> (String, Vec<String>) {
    if let Some(usual) = assignment(name, args) {
        return (escape(attachments.get(&kept::spelling(&usual)).unwrap_or(&usual)), Vec::new());
    }
    let is_ours = !name.starts_with(SETTER);
    let mut theirs: Vec<_> = args
        .iter()
        .map(|it| match it {
            _ if is_variable(it) => format!("{it}{OUTPUT}"),
            _ if is_ours && sole_use(it).is_none() => escape(it),
            _ => it.clone(),
        })
        .collect();
    if !is_ours {
        return (name.to_owned(), theirs);
    }
    for output in args.iter().flat_map(|it| outputs(it)) {
        if !theirs.contains(&output) {
            theirs.push(output);
        }
    }
    (format!("{OUR_SETTER}{name}"), theirs)
}
