//! What variables stand for in a run, and how values pass to and from a prover.

use crate::{Variable, prover::ProverError};
use std::{
    fmt,
    hash::{Hash, Hasher},
    ops::Range,
    sync::Arc,
};

/// What a variable stands for: something that a prover found, or an argument that an author wrote.
///
/// ```
/// use proofwire_core::variables::Value;
///
/// assert_eq!(Value::found("x + 1", "term 17"), Value::found("S x", "term 17"));
/// assert!(Value::written("simp").is_written());
/// ```
#[derive(Clone, Debug)]
pub struct Value(Arc<Contents>);

#[derive(Debug)]
struct Contents {
    text: String,
    key: String,
    /// `None` for a value that a prover found.
    parts: Option<Vec<Part>>,
    depth: usize,
}

/// A stretch of a tactic's text or of an argument, at the step.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// As the author wrote it, with each `$$` made `$`. It is never empty, and may hold `?x`.
    Text(String),
    /// What a `$x` stands for.
    Value(Value),
}

impl Value {
    /// `text` is for people. `key` is the prover's own: it decides equality, and comes back to it.
    pub fn found(text: impl Into<String>, key: impl Into<String>) -> Self {
        Self(Arc::new(Contents { text: text.into(), key: key.into(), parts: None, depth: 0 }))
    }

    /// An argument of a calling box that uses no variable. Its key is its text.
    pub fn written(text: &str) -> Self {
        Self::of_parts(Vec::from_iter((!text.is_empty()).then(|| Part::Text(text.to_owned()))))
    }

    /// An argument of a calling box, such as `rewrite $H`, with the values that it had there.
    pub fn of_parts(parts: Vec<Part>) -> Self {
        let text = show_parts(&parts);
        let depths = parts.iter().map(|part| match part {
            Part::Text(_) => 0,
            Part::Value(value) => value.0.depth + 1,
        });
        let depth = depths.max().unwrap_or(0);
        Self(Arc::new(Contents { key: text.clone(), text, parts: Some(parts), depth }))
    }

    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// For a written value this is its text, which is all there is to it only if it [is plain](Value::is_plain).
    pub fn key(&self) -> &str {
        &self.0.key
    }

    pub fn is_written(&self) -> bool {
        self.0.parts.is_some()
    }

    /// Whether it holds no other value.
    pub fn is_plain(&self) -> bool {
        self.0.depth == 0
    }

    /// What the author wrote; `None` for a value that a prover found. Values nest at most 64 deep in a run.
    pub fn parts(&self) -> Option<&[Part]> {
        self.0.parts.as_deref()
    }

    pub(crate) fn depth(&self) -> usize {
        self.0.depth
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self.parts(), other.parts()) {
            (None, None) => self.key() == other.key(),
            (ours, theirs) => ours == theirs,
        }
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.parts().ok_or(self.key()).hash(hasher);
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.text())
    }
}

/// The parts side by side, for people. A prover must not parse this.
pub fn show_parts(parts: &[Part]) -> String {
    let texts = parts.iter().map(|part| match part {
        Part::Text(text) => text.as_str(),
        Part::Value(value) => value.text(),
    });
    texts.collect()
}

/// Literal text, or the key of a value that stands alone. Any mixture is refused.
pub fn whole_argument(parts: &[Part]) -> Result<String, ProverError> {
    match parts {
        [] => Ok(String::new()),
        [Part::Text(text)] => Ok(text.clone()),
        [Part::Value(value)] if value.is_plain() => Ok(value.key().to_owned()),
        _ => Err(ProverError::Refused(format!(
            "this prover takes a variable only as a whole argument, not within `{}`",
            show_parts(parts)
        ))),
    }
}

/// One way in which an atom holds of a goal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match {
    pub bindings: Vec<(Variable, Value)>,
    /// For a debugger to mark. It may be left empty.
    pub matched: Vec<Matched>,
}

impl Match {
    pub fn new(bindings: Vec<(Variable, Value)>) -> Self {
        Self { bindings, matched: Vec::new() }
    }
}

/// A stretch of a goal's [text](crate::prover::GoalText) that a type matched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matched {
    /// The index of a hypothesis, or `None` for the conclusion.
    pub hypothesis: Option<usize>,
    /// In bytes.
    pub range: Range<usize>,
}

/// The variables of a goal, with their values. A copy costs little.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Environment(
    /// Sorted by name, and never empty.
    Option<Arc<[(Variable, Value)]>>,
);

impl Environment {
    pub fn get(&self, name: &str) -> Option<&Value> {
        let all = self.0.as_deref()?;
        Some(&all[all.binary_search_by(|(each, _)| each.as_str().cmp(name)).ok()?].1)
    }

    /// In the order of their names.
    pub fn iter(&self) -> impl Iterator<Item = (&Variable, &Value)> {
        self.0.as_deref().unwrap_or_default().iter().map(|(name, value)| (name, value))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// A copy in which each of these has a new value, or none.
    pub(crate) fn with(
        &self,
        changes: impl IntoIterator<Item = (Variable, Option<Value>)>,
    ) -> Self {
        let mut all = self.0.as_deref().unwrap_or_default().to_vec();
        for (name, value) in changes {
            match (all.binary_search_by(|(each, _)| each.cmp(&name)), value) {
                (Ok(index), Some(value)) => all[index].1 = value,
                (Ok(index), None) => {
                    all.remove(index);
                }
                (Err(index), Some(value)) => all.insert(index, (name, value)),
                (Err(_), None) => {}
            }
        }
        Self((!all.is_empty()).then(|| all.into()))
    }
}
