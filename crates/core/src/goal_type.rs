//! Goal types as text, and as predicates without variables.

use crate::{
    Reading, TypeExpr,
    names::canonical,
    variables::{escape, unescape},
};
use std::{fmt, str::FromStr, sync::Arc};

/// How deep a goal type may nest, counting through the names that it uses.
pub const MAX_TYPE_DEPTH: usize = 256;

/// A predicate on goals, in the [literal reading](Reading::Literal). [`TypeExpr`] serves both readings.
///
/// ```
/// use proofwire_core::GoalType;
///
/// let parsed: GoalType = "top_symbol(and,or);not(inductable)".parse()?;
/// assert_eq!(parsed.to_string(), "top_symbol(and, or); not(inductable)");
/// assert_eq!(parsed.atoms().len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum GoalType {
    Any,
    /// One of the strategy's named types, or else an atom of the prover.
    Atom {
        name: String,
        args: Vec<String>,
    },
    Not(Box<GoalType>),
    Or(Vec<GoalType>),
    And(Vec<GoalType>),
}

/// A goal type as its author typed it. It need not parse: a draft can still be saved.
///
/// ```
/// use proofwire_core::TypeText;
///
/// assert!(TypeText::from("not(zero").parse().is_err());
/// assert_eq!(TypeText::from("p; q").and(&"q; r".into()).as_str(), "p; q; r");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TypeText(Arc<str>);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message} at character {}", .offset + 1)]
#[non_exhaustive]
pub struct TypeError {
    pub message: String,
    /// Counted in characters, from 0.
    pub offset: usize,
}

impl TypeText {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// In the literal reading. [`Strategy::parse_type`](crate::Strategy::parse_type) uses a strategy's own.
    pub fn parse(&self) -> Result<GoalType, TypeError> {
        self.0.parse()
    }

    pub fn is_any(&self) -> bool {
        self.0.trim() == "any"
    }

    /// The type of the goals that have both types, with no conjunct twice.
    pub fn and(&self, other: &Self) -> Self {
        let (Ok(first), Ok(second)) = (self.parse(), other.parse()) else {
            return if self == other { self.clone() } else { format!("{self}; {other}").into() };
        };
        let mut parts = first.conjuncts();
        let known = parts.len();
        for part in second.conjuncts() {
            if !parts.iter().any(|each| each.normalised() == part.normalised()) {
                parts.push(part);
            }
        }
        match (known, parts.len()) {
            (before, after) if before == after => self.clone(),
            (0, _) => other.clone(),
            _ => GoalType::And(parts).into(),
        }
    }
}

impl Default for TypeText {
    fn default() -> Self {
        "any".into()
    }
}

impl From<&str> for TypeText {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl From<String> for TypeText {
    fn from(text: String) -> Self {
        Self(text.into())
    }
}

impl From<GoalType> for TypeText {
    fn from(goal_type: GoalType) -> Self {
        goal_type.to_string().into()
    }
}

impl fmt::Display for TypeText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl GoalType {
    /// Every name in the type, with its arguments.
    pub fn atoms(&self) -> Vec<(&str, &[String])> {
        match self {
            Self::Any => Vec::new(),
            Self::Atom { name, args } => vec![(name, args)],
            Self::Not(inner) => inner.atoms(),
            Self::Or(parts) | Self::And(parts) => parts.iter().flat_map(Self::atoms).collect(),
        }
    }

    /// Replaces each atom for which `replace` has an answer.
    ///
    /// ```
    /// use proofwire_core::GoalType;
    ///
    /// let parsed: GoalType = "or(p, not(q))".parse()?;
    /// let mapped = parsed.map_atoms(&mut |name, _| (name == "q").then_some(GoalType::Any));
    /// assert_eq!(mapped.to_string(), "or(p, not(any))");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn map_atoms(&self, replace: &mut dyn FnMut(&str, &[String]) -> Option<Self>) -> Self {
        match self {
            Self::Any => Self::Any,
            Self::Atom { name, args } => replace(name, args).unwrap_or_else(|| self.clone()),
            Self::Not(inner) => Self::Not(Box::new(inner.map_atoms(replace))),
            Self::Or(parts) => Self::Or(parts.iter().map(|p| p.map_atoms(replace)).collect()),
            Self::And(parts) => Self::And(parts.iter().map(|p| p.map_atoms(replace)).collect()),
        }
    }

    /// `None` if it counts subgoals. It must use no variable.
    pub(crate) fn from_expr(parsed: TypeExpr) -> Option<Self> {
        let all =
            |parts: Vec<TypeExpr>| parts.into_iter().map(Self::from_expr).collect::<Option<_>>();
        Some(match parsed {
            TypeExpr::Any => Self::Any,
            TypeExpr::Atom { name, args } => {
                Self::Atom { name, args: args.iter().map(|it| unescape(it)).collect() }
            }
            TypeExpr::Not(inner) => Self::Not(Box::new(Self::from_expr(*inner)?)),
            TypeExpr::Or(parts) => Self::Or(all(parts)?),
            TypeExpr::And(parts) => Self::And(all(parts)?),
            TypeExpr::First(inner) => Self::from_expr(*inner)?,
            TypeExpr::Subgoal(_) => return None,
        })
    }

    fn conjuncts(self) -> Vec<Self> {
        match self {
            Self::Any => Vec::new(),
            Self::And(parts) => parts.into_iter().flat_map(Self::conjuncts).collect(),
            other => vec![other],
        }
    }

    /// A form in which types that differ only in spelling, order or repetition are equal.
    pub(crate) fn normalised(&self) -> Self {
        let join = |mut parts: Vec<Self>, make: fn(Vec<Self>) -> Self| {
            parts.sort();
            parts.dedup();
            if parts.len() > 1 { make(parts) } else { parts.pop().unwrap_or(Self::Any) }
        };
        match self {
            Self::Any => Self::Any,
            Self::Atom { name, args } => Self::Atom { name: canonical(name), args: args.clone() },
            Self::Not(inner) => Self::Not(Box::new(inner.normalised())),
            Self::Or(parts) => join(parts.iter().map(Self::normalised).collect(), Self::Or),
            Self::And(parts) => join(
                parts.iter().flat_map(|part| part.normalised().conjuncts()).collect(),
                Self::And,
            ),
        }
    }
}

impl fmt::Display for GoalType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(TypeExpr::from(self).text(Reading::Literal).as_str())
    }
}

impl FromStr for GoalType {
    type Err = TypeError;

    fn from_str(text: &str) -> Result<Self, TypeError> {
        // The literal reading never counts subgoals.
        Ok(Self::from_expr(TypeExpr::parse(text, Reading::Literal)?).unwrap_or(Self::Any))
    }
}

impl From<&GoalType> for TypeExpr {
    fn from(goal_type: &GoalType) -> Self {
        match goal_type {
            GoalType::Any => Self::Any,
            GoalType::Atom { name, args } => {
                Self::Atom { name: name.clone(), args: args.iter().map(|it| escape(it)).collect() }
            }
            GoalType::Not(inner) => Self::Not(Box::new(inner.as_ref().into())),
            GoalType::Or(parts) => Self::Or(parts.iter().map(Self::from).collect()),
            GoalType::And(parts) => Self::And(parts.iter().map(Self::from).collect()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn types_print_as_they_parse() {
        for text in [
            "any",
            "a; not(b; c); or(d, e; f)",
            "top_symbol(and, or, not, any)",
            r#"p("a b\"", ∀x)"#.replace("∀x", "é").as_str(),
        ] {
            assert_eq!(text.parse::<GoalType>().unwrap().to_string(), text);
        }
    }

    #[test]
    fn errors_point_at_the_faulty_character() {
        for (text, offset) in [
            ("", 0),
            ("a;", 2),
            ("é; ?", 3),
            ("not(a", 5),
            ("not a", 4),
            ("or()", 3),
            ("a b", 2),
            ("p(\"x", 2),
            ("any(x)", 3),
        ] {
            assert_eq!(text.parse::<GoalType>().unwrap_err().offset, offset, "{text}");
        }
    }

    #[test]
    fn deep_nesting_is_refused() {
        let error = "(".repeat(100_000).parse::<GoalType>().unwrap_err();
        assert!(error.message.contains("limit"));
    }

    #[test]
    fn conjunction_repeats_nothing() {
        let and = |a: &str, b: &str| TypeText::from(a).and(&b.into()).to_string();
        assert_eq!(and("any", "a"), "a");
        assert_eq!(and("a-b; c", "a_b"), "a-b; c");
        assert_eq!(and("a", "b; a"), "a; b");
    }
}
