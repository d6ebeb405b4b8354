//! From a set of goals back to a goal type that a person can read.

use super::sets::{Fact, Sets, both, either, without};
use crate::{
    GoalType,
    prover::{Arguments, Vocabulary},
};
use biodivine_lib_bdd::Bdd;

/// Past these, a description would be of no use to anyone.
const MAX_FACTS: usize = 64;
const MAX_CASES: usize = 24;

/// Facts that hold together, each true or false, from which none can be dropped.
pub(super) struct Case<'a> {
    literals: Vec<(&'a Fact, bool)>,
    pub(super) set: Bdd,
}

/// Cases that together make up the set: all of them, unless there are too many.
pub(super) fn cases<'a>(sets: &'a Sets, set: &Bdd) -> Option<Vec<Case<'a>>> {
    let support = set.support_set();
    let bears_on_it =
        |meaning: &Bdd| meaning.support_set().iter().any(|variable| support.contains(variable));
    let relevant: Vec<_> =
        sets.facts.iter().filter(|(_, meaning)| bears_on_it(meaning)).take(MAX_FACTS + 1).collect();
    let (mut left, mut found) = (set.clone(), Vec::new());
    while let Some(goal) =
        left.sat_witness().filter(|_| relevant.len() <= MAX_FACTS && found.len() < MAX_CASES)
    {
        let literal = |(fact, meaning): &(&'a Fact, &Bdd)| {
            if meaning.eval_in(&goal) {
                (*fact, true, (*meaning).clone())
            } else {
                (*fact, false, meaning.not())
            }
        };
        let mut literals: Vec<_> = relevant.iter().map(literal).collect();
        // What a goal has says more than what it lacks, so that is dropped last.
        let mut order: Vec<_> =
            literals.iter().map(|(fact, holds, _)| (*fact, *holds)).rev().collect();
        order.sort_by_key(|(_, holds)| *holds);
        let meet = |literals: &[(&Fact, bool, Bdd)], but: Option<&Fact>| {
            literals
                .iter()
                .filter(|it| Some(it.0) != but)
                .try_fold(sets.everything(), |all, it| both(&all, &it.2))
                .ok()
        };
        for (fact, _) in order {
            if without(&meet(&literals, Some(fact))?, set).ok()?.is_false() {
                literals.retain(|it| it.0 != fact);
            }
        }
        let case = Case {
            set: meet(&literals, None)?,
            literals: literals.into_iter().map(|(fact, holds, _)| (fact, holds)).collect(),
        };
        left = without(&left, &case.set).ok()?;
        found.push(case);
    }
    for index in (0..found.len()).rev() {
        let others = found
            .iter()
            .enumerate()
            .filter(|(other, _)| *other != index)
            .try_fold(sets.nothing(), |all, (_, case)| either(&all, &case.set))
            .ok()?;
        if without(&found[index].set, &others).ok()?.is_false() {
            found.remove(index);
        }
    }
    left.is_false().then_some(found)
}

fn conjunction<'a>(literals: impl Iterator<Item = &'a (&'a Fact, bool)>) -> Vec<GoalType> {
    let atom = |fact: &Fact| GoalType::Atom { name: fact.name.clone(), args: fact.args.clone() };
    literals
        .map(|(fact, holds)| if *holds { atom(fact) } else { GoalType::Not(atom(fact).into()) })
        .collect()
}

impl Case<'_> {
    pub(super) fn goal_type(&self, sets: &Sets) -> GoalType {
        compact(GoalType::And(conjunction(self.literals.iter())), &sets.vocabulary)
    }
}

pub(super) fn describe(sets: &Sets, set: &Bdd) -> Option<GoalType> {
    let name = || {
        sets.named
            .iter()
            .find(|(_, named)| named == set)
            .map(|(name, _)| GoalType::Atom { name: name.to_string(), args: Vec::new() })
    };
    let Some(cases) = cases(sets, set) else { return name() };
    let Some(first) = cases.first() else { return Some(GoalType::Not(GoalType::Any.into())) };
    let is_common =
        |literal: &&(&Fact, bool)| cases.iter().all(|case| case.literals.contains(literal));
    let mut parts = conjunction(first.literals.iter().filter(is_common));
    if cases.len() > 1 {
        parts.push(GoalType::Or(
            cases
                .iter()
                .rev()
                .map(|case| {
                    GoalType::And(conjunction(case.literals.iter().filter(|it| !is_common(it))))
                })
                .collect(),
        ));
    }
    Some(compact(GoalType::And(parts), &sets.vocabulary))
}

/// The same type without needless nesting, and with lists of symbols joined: `or(top_symbol(a),
/// top_symbol(b))` becomes `top_symbol(a, b)`.
pub fn compact(goal_type: GoalType, vocabulary: &Vocabulary) -> GoalType {
    let (parts, is_conjunction) = match goal_type {
        GoalType::And(parts) => (parts, true),
        GoalType::Or(parts) => (parts, false),
        GoalType::Not(inner) => return GoalType::Not(compact(*inner, vocabulary).into()),
        other => return other,
    };
    let mut kept: Vec<GoalType> = Vec::new();
    let flattened = parts.into_iter().flat_map(|part| match compact(part, vocabulary) {
        GoalType::And(inner) if is_conjunction => inner,
        GoalType::Or(inner) if !is_conjunction => inner,
        GoalType::Any if is_conjunction => Vec::new(),
        other => vec![other],
    });
    for mut part in flattened {
        let list = symbols(&mut part, is_conjunction)
            .filter(|(name, _)| vocabulary.atom(name).arguments != Arguments::Opaque);
        let joined = list.and_then(|(name, more)| {
            kept.iter_mut()
                .filter_map(|it| symbols(it, is_conjunction))
                .find(|(other, _)| *other == name)
                .map(|(_, all)| all.append(more))
        });
        if joined.is_none() {
            kept.push(part);
        }
    }
    match (kept.len(), is_conjunction) {
        (0, true) => GoalType::Any,
        (0, false) => GoalType::Not(GoalType::Any.into()),
        (1, _) => kept.remove(0),
        (_, true) => GoalType::And(kept),
        (_, false) => GoalType::Or(kept),
    }
}

/// The name and arguments of an atom, or of a negated one.
fn symbols(part: &mut GoalType, is_negated: bool) -> Option<(&str, &mut Vec<String>)> {
    match part {
        GoalType::Not(inner) if is_negated => symbols(inner, false),
        GoalType::Atom { name, args } if !is_negated && !args.is_empty() => Some((name, args)),
        _ => None,
    }
}
