//! Replacing the tactics and goal type atoms that a strategy brought from another prover.

use proofwire_core::{GoalType, NodeKind, Strategy, TypeText};
use std::{collections::HashMap, fmt, sync::Arc};

/// What a tactic is mapped to if it should only hand goals on.
pub const IDENTITY: &str = "identity";

/// Isabelle's and ProofPower's names for what the built-in prover has.
const USUAL_TACTICS: [(&str, &[&str]); 12] = [
    (IDENTITY, &["all", "all_tac", "id", "id_tac", "identity", "skip"]),
    ("and_intro", &["conjI", "∧_tac", "strip_∧", "strip_∧_concl_tac"]),
    ("or_intro", &["disjCI", "strip_∨_concl_tac"]),
    ("implies_intro", &["impI", "⇒_tac", "strip_⇒_concl_tac"]),
    ("iff_intro", &["iffI", "⇔_tac", "strip_⇔_concl_tac"]),
    ("not_intro", &["notI", "strip_¬_concl_tac"]),
    ("forall_intro", &["allI", "∀_tac", "simple_∀_tac"]),
    ("exists_intro", &["exI", "∃_tac"]),
    ("refl", &["refl", "TrueI", "t_tac"]),
    ("assumption", &["atac", "assume_tac", "concl_in_asms_tac"]),
    ("simp", &["simp_tac", "asm_simp_tac", "asm_full_simp_tac", "asm_rewrite_tac"]),
    ("ripple", &["ripple_step", "ripple_tac"]),
];
const USUAL_ATOMS: [(&str, &[&str]); 7] = [
    ("top_symbol(and)", &["is_conj"]),
    ("not(top_symbol(and))", &["is_not_conj"]),
    ("top_symbol(forall)", &["is_forall"]),
    ("top_symbol(exists)", &["is_exists"]),
    ("measure_reducible", &["measure_reduces"]),
    ("hyp_embeds; measure_reducible", &["can_ripple"]),
    ("not(measure_reducible); or(hyp_bck_res, hyp_subst)", &["rippled"]),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Role {
    Tactic,
    Atom,
}

/// A tactic or an atom, with its arguments.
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
    tactics: HashMap<Call, NodeKind>,
    atoms: HashMap<Call, GoalType>,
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
        for parsed in strategy.types.values().chain(wires).filter_map(|text| text.parse().ok()) {
            calls.extend(
                parsed.atoms().into_iter().map(|(name, args)| Self::new(Role::Atom, name, args)),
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
                || !call.args.is_empty()
                || strategy.named_type(&call.name).is_none()
        });
        calls
    }

    /// The built-in prover's nearest counterpart, for the names that Tinker's provers commonly use.
    pub fn usual_replacement(&self) -> Option<&'static str> {
        let key = match (self.role, self.name.as_str(), self.plain_args().as_slice()) {
            (Role::Tactic, "rule" | "rule_tac" | "rtac", [.., theorem]) => {
                theorem.strip_prefix("HOL.").unwrap_or(theorem)
            }
            (_, name, _) => name,
        };
        let table = if self.role == Role::Tactic { &USUAL_TACTICS[..] } else { &USUAL_ATOMS };
        let found = table.iter().find(|(_, theirs)| theirs.contains(&key)).map(|(ours, _)| *ours);
        found.filter(|ours| *ours != self.name || !self.args.is_empty() || *ours == IDENTITY)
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

impl Mapping {
    /// An atom's replacement is any goal type. A tactic's is `name`, `name(argument, …)` or [`IDENTITY`].
    pub fn insert(&mut self, call: Call, replacement: &str) -> Result<(), String> {
        let parsed = replacement.parse::<GoalType>().map_err(|error| error.to_string())?;
        match (call.role, parsed) {
            (Role::Atom, goal_type) => {
                self.atoms.insert(call, goal_type);
            }
            (Role::Tactic, GoalType::Atom { name, args }) => {
                let kind = if name == IDENTITY {
                    NodeKind::Identity
                } else {
                    NodeKind::Atomic { tactic: name, args }
                };
                self.tactics.insert(call, kind);
            }
            (Role::Tactic, _) => {
                return Err("expected a tactic, as `name` or `name(argument, …)`".into());
            }
        }
        Ok(())
    }

    /// Replaces all at once, so that what one call becomes is never mapped again.
    pub fn apply(&self, strategy: &mut Strategy) {
        for text in strategy.types.values_mut() {
            self.apply_to_type(text);
        }
        for graph in
            strategy.tactics.values_mut().flat_map(|tactic| &mut tactic.graphs).map(Arc::make_mut)
        {
            for wire in &mut graph.wires {
                self.apply_to_type(&mut wire.goal_type);
            }
            for node in graph.boxes.values_mut() {
                if let NodeKind::Atomic { tactic, args } = &node.kind
                    && let Some(kind) = self.tactics.get(&Call::new(Role::Tactic, tactic, args))
                {
                    node.kind = kind.clone();
                }
            }
        }
    }

    fn apply_to_type(&self, text: &mut TypeText) {
        let Ok(before) = text.parse() else { return };
        let after = before.map_atoms(&mut |name, args| {
            self.atoms.get(&Call::new(Role::Atom, name, args)).cloned()
        });
        if after != before {
            *text = after.into();
        }
    }
}
