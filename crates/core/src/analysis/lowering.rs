//! Types with variables as plain predicates, for deciding questions about them.
//!
//! A part that cannot be taken apart becomes one atom, whose name is its whole text. That is an
//! atom with a variable, or a conjunction in which one part reads what another binds.

use crate::{
    GoalType, MAX_TYPE_DEPTH, Reading, Strategy, TypeExpr, TypeText,
    prover::{Arguments, Entry, Vocabulary},
    variables::{Effects, Variables, unescape},
};
use rustc_hash::FxHashSet;

/// No atom of a prover has a space in its name.
const SUBGOAL: &str = "subgoal ";

pub(super) fn is_verbatim(name: &str) -> bool {
    name.contains(['(', ';'])
}

pub(super) struct Lowering {
    reading: Reading,
    effects: Effects,
    passing: FxHashSet<String>,
}

impl Lowering {
    pub(super) fn new(strategy: &Strategy) -> Self {
        Self {
            reading: strategy.reading,
            effects: Effects::new(strategy),
            passing: FxHashSet::default(),
        }
    }

    /// Whether an atom depends on the goal's variables, or on which subgoal it is.
    pub(super) fn is_passing(&self, name: &str) -> bool {
        self.passing.contains(name)
    }

    /// The vocabulary, with the fact that a goal is only one subgoal.
    pub(super) fn extend(&self, vocabulary: &Vocabulary) -> Vocabulary {
        let mut extended = vocabulary.clone();
        extended.atoms.push(Entry { arguments: Arguments::OneOf, ..Entry::new(SUBGOAL, "") });
        extended
    }

    /// A text that does not parse is a predicate of its own, about which nothing is known.
    pub(super) fn lower_text(&mut self, text: &TypeText) -> GoalType {
        match TypeExpr::parse(text.as_str(), self.reading) {
            Ok(parsed) => self.lower(&parsed, 0),
            Err(_) => GoalType::Atom { name: "unfinished".into(), args: vec![text.to_string()] },
        }
    }

    fn lower(&mut self, goal_type: &TypeExpr, depth: usize) -> GoalType {
        match goal_type {
            _ if depth > 2 * MAX_TYPE_DEPTH => self.verbatim(goal_type),
            TypeExpr::Any => GoalType::Any,
            TypeExpr::Not(inner) => GoalType::Not(self.lower(inner, depth + 1).into()),
            TypeExpr::First(inner) => self.lower(inner, depth + 1),
            TypeExpr::Or(parts) => {
                GoalType::Or(parts.iter().map(|it| self.lower(it, depth + 1)).collect())
            }
            TypeExpr::And(parts) => {
                let (mut bound, mut lowered) = (Variables::new(), Vec::new());
                for part in parts {
                    let effect = self.effects.of_type(part);
                    if effect.reads.is_disjoint(&bound) {
                        lowered.push(self.lower(part, depth + 1));
                    }
                    bound.extend(effect.may_bind.iter().cloned());
                }
                if lowered.len() < parts.len() {
                    lowered.push(self.verbatim(goal_type));
                }
                GoalType::And(lowered)
            }
            TypeExpr::Subgoal(number) => {
                self.passing.insert(SUBGOAL.to_owned());
                GoalType::Atom { name: SUBGOAL.to_owned(), args: vec![number.to_string()] }
            }
            TypeExpr::Atom { name, args } if args.is_empty() => {
                GoalType::Atom { name: name.clone(), args: Vec::new() }
            }
            TypeExpr::Atom { name, args } => match self.effects.definitions.open(name, args) {
                Some(Ok(opened)) => self.lower(&opened, depth + 1),
                None if self.effects.of_type(goal_type).is_plain() => GoalType::Atom {
                    name: name.clone(),
                    args: args.iter().map(|it| unescape(it)).collect(),
                },
                _ => self.verbatim(goal_type),
            },
        }
    }

    fn verbatim(&mut self, goal_type: &TypeExpr) -> GoalType {
        let (name, effect) = (goal_type.respelt().to_string(), self.effects.of_type(goal_type));
        if !effect.reads.is_empty() || effect.counts_subgoals {
            self.passing.insert(name.clone());
        }
        GoalType::Atom { name, args: Vec::new() }
    }
}
