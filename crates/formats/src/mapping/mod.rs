//! Replacing the tactics and goal type atoms that a strategy brought from another prover.

mod usual;

use proofwire_core::{
    NodeKind, Reading, Strategy, TypeError, TypeExpr, TypeText, canonical, variables::unescape,
};
use std::{borrow::Cow, collections::HashMap, fmt, sync::Arc};

/// What a tactic is mapped to if it should only hand goals on.
pub const IDENTITY: &str = "identity";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Role {
    Tactic,
    Atom,
}

/// A tactic or an atom, with its arguments as its strategy spells them.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Call {
    pub role: Role,
    pub name: String,
    pub args: Vec<String>,
}

/// What takes the place of each of some calls.
#[derive(Clone, Debug, Default)]
pub struct Mapping {
    replacements: HashMap<Call, String>,
}

impl Call {
    pub fn new(role: Role, name: &str, args: &[String]) -> Self {
        Self { role, name: name.to_owned(), args: args.to_vec() }
    }

    /// Every distinct call of a strategy, sorted. Named types are no calls.
    pub fn all(strategy: &Strategy) -> Vec<Self> {
        let mut calls = Vec::new();
        let wires =
            strategy.graphs().flat_map(|(_, graph)| &graph.wires).map(|wire| &wire.goal_type);
        let texts = strategy.types.values().chain(wires);
        for parsed in texts.filter_map(|text| strategy.parse_type(text).ok()) {
            let atoms = parsed.atoms().into_iter();
            calls.extend(
                atoms.map(|(name, args)| Self::spelt(strategy.reading, Role::Atom, name, args)),
            );
        }
        for node in strategy.graphs().flat_map(|(_, graph)| graph.boxes.values()) {
            if let NodeKind::Atomic { tactic, args } = &node.kind {
                calls.push(Self::new(Role::Tactic, tactic, args));
            }
        }
        calls.sort_unstable();
        calls.dedup();
        calls.retain(|call| {
            call.role == Role::Tactic
                || !strategy.named_types().any(|it| {
                    canonical(it.name) == canonical(&call.name)
                        && (call.args.is_empty() || !it.params.is_empty())
                })
        });
        calls
    }

    /// From texts that are spelt with `$x` and `$$`.
    fn spelt(reading: Reading, role: Role, name: &str, args: &[String]) -> Self {
        let spell = if reading == Reading::Literal { unescape } else { str::to_owned };
        Self { role, name: spell(name), args: args.iter().map(|it| spell(it)).collect() }
    }

    /// Whether `text` is its name, or its name and arguments with any brackets, commas and spaces.
    pub fn is_called(&self, text: &str) -> bool {
        let words = |text: &str| {
            text.split([' ', ',', '(', ')'])
                .filter(|word| !word.is_empty())
                .map(str::to_owned)
                .collect::<Vec<_>>()
        };
        text == self.name || words(text) == words(&self.to_string())
    }

    /// Without the types that Tinker gives them.
    fn plain_args(&self) -> Vec<&str> {
        self.args
            .iter()
            .map(|argument| {
                argument.rsplit_once(" : ").map_or(argument.as_str(), |(value, _)| value)
            })
            .collect()
    }
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.args[..] {
            [] => f.write_str(&self.name),
            _ => write!(f, "{}({})", self.name, self.plain_args().join(", ")),
        }
    }
}

/// In the strategy's reading if it can be, and else in the other.
fn parse(replacement: &str, reading: Reading) -> Result<TypeExpr, TypeError> {
    let other = if reading == Reading::Literal { Reading::Variables } else { Reading::Literal };
    TypeExpr::parse(replacement, reading)
        .or_else(|error| TypeExpr::parse(replacement, other).or(Err(error)))
}

impl Mapping {
    /// An atom's replacement is any goal type. A tactic's is `name`, `name(argument, …)` or [`IDENTITY`].
    pub fn insert(&mut self, call: Call, replacement: &str) -> Result<(), String> {
        let parsed = parse(replacement, Reading::Literal).map_err(|error| error.to_string())?;
        if call.role == Role::Tactic && !matches!(parsed, TypeExpr::Atom { .. }) {
            return Err("expected a tactic, as `name` or `name(argument, …)`".into());
        }
        self.replacements.insert(call, replacement.to_owned());
        Ok(())
    }

    /// Replaces all at once, so that what one call becomes is never mapped again.
    pub fn apply(&self, strategy: &mut Strategy) {
        let reading = strategy.reading;
        strategy.upgrade();
        for text in strategy.types.values_mut() {
            self.apply_to_type(text, reading);
        }
        for graph in
            strategy.tactics.values_mut().flat_map(|tactic| &mut tactic.graphs).map(Arc::make_mut)
        {
            for wire in &mut graph.wires {
                self.apply_to_type(&mut wire.goal_type, reading);
            }
            for node in graph.boxes.values_mut() {
                if let NodeKind::Atomic { tactic, args } = &node.kind
                    && let Some(TypeExpr::Atom { name, args }) =
                        self.replacement(reading, Role::Tactic, tactic, args)
                {
                    node.kind = match name.as_str() {
                        IDENTITY => NodeKind::Identity,
                        _ => NodeKind::Atomic { tactic: name, args },
                    };
                }
            }
        }
        if reading == Reading::Literal
            && let Some(literal) = strategy.downgraded().map(Cow::into_owned)
        {
            *strategy = literal;
        }
    }

    fn replacement(
        &self,
        reading: Reading,
        role: Role,
        name: &str,
        args: &[String],
    ) -> Option<TypeExpr> {
        parse(self.replacements.get(&Call::spelt(reading, role, name, args))?, reading).ok()
    }

    fn apply_to_type(&self, text: &mut TypeText, reading: Reading) {
        let Ok(before) = TypeExpr::parse(text.as_str(), Reading::Variables) else { return };
        let after =
            before.map_atoms(&mut |name, args| self.replacement(reading, Role::Atom, name, args));
        if after != before {
            *text = after.text(Reading::Variables);
        }
    }
}
