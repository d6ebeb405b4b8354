//! The syntax tree of goal types, and its printer.

use crate::{
    Reading, TypeError, TypeText,
    names::canonical,
    type_parser::{self, KEYWORDS, is_name_character},
    variables::{marked_variable, unescape},
};
use std::fmt;

/// A goal type that may bind and use variables.
///
/// Whichever reading it was parsed in, its arguments are spelt with variables: `$x` is a use, and
/// `$$` a dollar sign.
///
/// ```
/// use proofwire_core::{Reading, TypeExpr};
///
/// let parsed = TypeExpr::parse("first(hyp(?H));subgoal(2)", Reading::Variables)?;
/// assert_eq!(parsed.to_string(), "first(hyp(?H)); subgoal(2)");
/// let atom = TypeExpr::parse(r#"first("$")"#, Reading::Literal)?;
/// assert_eq!(atom.to_string(), r#"\first("$$")"#);
/// # Ok::<(), proofwire_core::TypeError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum TypeExpr {
    Any,
    /// One of the strategy's named types, or else an atom of the prover.
    Atom {
        name: String,
        args: Vec<String>,
    },
    /// It binds nothing.
    Not(Box<TypeExpr>),
    /// The matches of each part in turn.
    Or(Vec<TypeExpr>),
    /// Each part has the bindings of those before it.
    And(Vec<TypeExpr>),
    /// Only the first match.
    First(Box<TypeExpr>),
    /// The n-th subgoal of the step, from 1.
    Subgoal(usize),
}

impl TypeExpr {
    pub fn parse(text: &str, reading: Reading) -> Result<Self, TypeError> {
        type_parser::parse(text, reading)
    }

    /// The text that means it in that reading. What only variables can say is written as they say it.
    pub fn text(&self, reading: Reading) -> TypeText {
        Printed(self, reading).to_string().into()
    }

    /// The types directly within it.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Any | Self::Atom { .. } | Self::Subgoal(_) => &[],
            Self::Not(inner) | Self::First(inner) => std::slice::from_ref(inner),
            Self::Or(parts) | Self::And(parts) => parts,
        }
    }

    /// Every name in the type, with its arguments.
    pub fn atoms(&self) -> Vec<(&str, &[String])> {
        match self {
            Self::Atom { name, args } => vec![(name, args)],
            _ => self.parts().iter().flat_map(Self::atoms).collect(),
        }
    }

    /// Replaces each atom for which `replace` has an answer.
    pub fn map_atoms(&self, replace: &mut dyn FnMut(&str, &[String]) -> Option<Self>) -> Self {
        match self {
            Self::Any | Self::Subgoal(_) => self.clone(),
            Self::Atom { name, args } => replace(name, args).unwrap_or_else(|| self.clone()),
            Self::Not(inner) => Self::Not(Box::new(inner.map_atoms(replace))),
            Self::First(inner) => Self::First(Box::new(inner.map_atoms(replace))),
            Self::Or(parts) => Self::Or(parts.iter().map(|p| p.map_atoms(replace)).collect()),
            Self::And(parts) => Self::And(parts.iter().map(|p| p.map_atoms(replace)).collect()),
        }
    }

    /// The same type, with one spelling for each name.
    pub(crate) fn respelt(&self) -> Self {
        self.map_atoms(&mut |name, args| {
            Some(Self::Atom { name: canonical(name), args: args.to_vec() })
        })
    }
}

/// In the reading with variables.
impl fmt::Display for TypeExpr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printed(self, Reading::Variables).fmt(f)
    }
}

struct Printed<'a>(&'a TypeExpr, Reading);

impl fmt::Display for Printed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(goal_type, reading) = *self;
        let joined = |separator| {
            let parts = goal_type.parts().iter().map(|part| Printed(part, reading).to_string());
            parts.collect::<Vec<_>>().join(separator)
        };
        match goal_type {
            TypeExpr::Any => f.write_str("any"),
            TypeExpr::Atom { name, args } if args.is_empty() => f.write_str(name),
            TypeExpr::Atom { name, args } => {
                let is_escaped = reading == Reading::Variables && KEYWORDS.contains(&name.as_str());
                let args: Vec<_> = args.iter().map(|arg| printed_argument(arg, reading)).collect();
                write!(f, "{}{name}({})", if is_escaped { "\\" } else { "" }, args.join(", "))
            }
            TypeExpr::Not(inner) => write!(f, "not({})", Printed(inner, reading)),
            TypeExpr::First(inner) => write!(f, "first({})", Printed(inner, reading)),
            TypeExpr::Subgoal(number) => write!(f, "subgoal({number})"),
            TypeExpr::Or(parts) if parts.is_empty() => f.write_str("not(any)"),
            TypeExpr::Or(_) => write!(f, "or({})", joined(", ")),
            TypeExpr::And(parts) if parts.is_empty() => f.write_str("any"),
            TypeExpr::And(_) => f.write_str(&joined("; ")),
        }
    }
}

fn printed_argument(arg: &str, reading: Reading) -> String {
    let is_name = !arg.is_empty() && arg.chars().all(is_name_character);
    match reading {
        _ if is_name => arg.to_owned(),
        Reading::Literal => serde_json::Value::from(unescape(arg)).to_string(),
        Reading::Variables if marked_variable(arg) == Some(arg.len()) => arg.to_owned(),
        Reading::Variables => serde_json::Value::from(arg).to_string(),
    }
}
