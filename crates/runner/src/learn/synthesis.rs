//! The simplest type that admits some goals and keeps others out.
//!
//! A type is sought as a conjunction of clauses, each a disjunction of features and their negations.
//! A clause must hold of every wanted goal, and it keeps out the unwanted ones of which it is false.
//! That makes the search a weighted set cover.

use super::features::{Features, Truths};
use proofwire_core::{GoalType, analysis::compact, prover::Vocabulary};
use std::collections::BTreeMap;

/// The exact search for the cheapest cover stops here, with the best so far.
const MAX_SEARCH_STEPS: usize = 20_000;

/// A bit for each of a batch of unwanted goals.
type Cover = u128;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Clause {
    plain: Truths,
    negated: Truths,
}

impl Clause {
    pub(super) fn holds(self, goal: Truths) -> bool {
        goal & self.plain != 0 || !goal & self.negated != 0
    }

    fn or(self, other: Self) -> Self {
        Self { plain: self.plain | other.plain, negated: self.negated | other.negated }
    }

    fn literals(self) -> impl Iterator<Item = (usize, bool)> {
        let bits = |mask: Truths, is_negated| {
            std::iter::successors(Some(mask), |left| Some(left & left.wrapping_sub(1)))
                .take_while(|left| *left != 0)
                .map(move |left| (left.trailing_zeros() as usize, is_negated))
        };
        bits(self.plain, false).chain(bits(self.negated, true))
    }

    fn of((feature, is_negated): (usize, bool)) -> Self {
        if is_negated {
            Self { plain: 0, negated: 1 << feature }
        } else {
            Self { plain: 1 << feature, negated: 0 }
        }
    }

    /// A named type reads more easily than an atom, and a plain atom or a top symbol more easily than the rest.
    fn cost(self, features: &Features) -> usize {
        let of_feature = |index: usize| match &features.all[index] {
            _ if index >= features.atom_count => 4,
            GoalType::Atom { name, args } if args.is_empty() || name == "top_symbol" => 6,
            _ => 7,
        };
        self.literals()
            .map(|(feature, is_negated)| of_feature(feature) + usize::from(is_negated) + 1)
            .sum::<usize>()
            - 1
    }
}

/// Clauses that admit all of `wanted`, and none of `unwanted` that any feature tells apart from those.
pub(super) fn separate(features: &Features, wanted: &[Truths], unwanted: &[Truths]) -> Vec<Clause> {
    let literals: Vec<_> = (0..features.all.len())
        .flat_map(|feature| [false, true].map(|is_negated| Clause::of((feature, is_negated))))
        .collect();
    let (mut left, mut chosen): (Vec<_>, Vec<Clause>) =
        (unwanted.iter().copied().filter(|goal| !wanted.contains(goal)).collect(), Vec::new());
    while !left.is_empty() && !wanted.is_empty() {
        let batch = &left[..left.len().min(Cover::BITS as usize)];
        let pairs = literals
            .iter()
            .enumerate()
            .flat_map(|(index, first)| literals[index..].iter().map(|second| first.or(*second)));
        let short = pairs.filter(|clause| wanted.iter().all(|goal| clause.holds(*goal)));
        let mut cheapest = BTreeMap::new();
        for clause in
            short.chain(batch.iter().map(|goal| against(features, &literals, wanted, *goal)))
        {
            let cover = batch.iter().enumerate().fold(0, |all: Cover, (bit, goal)| {
                all | (Cover::from(!clause.holds(*goal)) << bit)
            });
            let best = cheapest.entry(cover).or_insert((clause.cost(features), clause));
            if clause.cost(features) < best.0 {
                *best = (clause.cost(features), clause);
            }
        }
        let options: Vec<_> = cheapest
            .into_iter()
            .map(|(cover, (cost, clause))| Candidate { clause, cover, cost })
            .collect();
        let mut search =
            CoverSearch { options: &options, steps: 0, best: (usize::MAX, Vec::new()) };
        search.extend(Cover::MAX >> (Cover::BITS as usize - batch.len()), 0, &mut Vec::new());
        chosen.extend(search.best.1);
        left.retain(|goal| chosen.iter().all(|clause| clause.holds(*goal)));
    }
    chosen
}

/// A clause that is false of `unwanted`, built from the literals that admit most wanted goals for their cost.
fn against(
    features: &Features,
    literals: &[Clause],
    wanted: &[Truths],
    unwanted: Truths,
) -> Clause {
    let mut clause = Clause::default();
    loop {
        let gain = |literal: &Clause| {
            wanted.iter().filter(|goal| !clause.holds(**goal) && literal.holds(**goal)).count()
                * 1000
                / literal.cost(features)
        };
        match literals
            .iter()
            .rev()
            .filter(|literal| !literal.holds(unwanted))
            .max_by_key(|literal| gain(literal))
        {
            Some(best) if gain(best) > 0 => clause = clause.or(*best),
            _ => return clause,
        }
    }
}

struct Candidate {
    clause: Clause,
    cover: Cover,
    cost: usize,
}

struct CoverSearch<'a> {
    options: &'a [Candidate],
    steps: usize,
    best: (usize, Vec<Clause>),
}

impl CoverSearch<'_> {
    /// Depth first, best value first, so that the first answer is the greedy one.
    fn extend(&mut self, left: Cover, cost: usize, chosen: &mut Vec<Clause>) {
        if left == 0 {
            self.best = (cost, chosen.clone());
            return;
        }
        self.steps += 1;
        let mut helpful: Vec<_> =
            self.options.iter().filter(|it| (it.cover >> left.trailing_zeros()) & 1 == 1).collect();
        helpful.sort_by_key(|it| it.cost * 1000 / (it.cover & left).count_ones() as usize);
        for option in helpful {
            if cost + option.cost < self.best.0 && self.steps < MAX_SEARCH_STEPS {
                chosen.push(option.clause);
                self.extend(left & !option.cover, cost + option.cost, chosen);
                chosen.pop();
            }
        }
    }
}

pub(super) fn goal_type(
    clauses: &[Clause],
    features: &Features,
    vocabulary: &Vocabulary,
) -> GoalType {
    let literal = |(feature, is_negated): (usize, bool)| {
        if is_negated {
            GoalType::Not(features.all[feature].clone().into())
        } else {
            features.all[feature].clone()
        }
    };
    compact(
        GoalType::And(
            clauses
                .iter()
                .map(|clause| GoalType::Or(clause.literals().map(literal).collect()))
                .collect(),
        ),
        vocabulary,
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use proofwire_core::{Graph, Strategy, prover::Entry};

    fn features(named: &[(&str, &str)]) -> (Features, Vocabulary) {
        let mut strategy = Strategy::new("main", Graph::default());
        strategy.types.extend(named.iter().map(|(name, text)| ((*name).into(), (*text).into())));
        let vocabulary = Vocabulary::new(
            Vec::new(),
            "pqrstuvw".chars().map(|name| Entry::new(name, "")).collect(),
        );
        (Features::new(&strategy, &vocabulary), vocabulary)
    }

    /// The type learnt from every goal over `p`, `q` and `r`, which are wanted where `rule` says so.
    fn learnt(named: &[(&str, &str)], rule: fn(bool, bool, bool) -> bool) -> String {
        let (features, vocabulary) = features(named);
        let bit = |goal: Truths, index: u32| (goal >> index) & 1 == 1;
        let goals = (0..8).map(|goal| {
            goal | (Truths::from(!named.is_empty() && bit(goal, 0) && bit(goal, 1)) << 8)
        });
        let (wanted, unwanted): (Vec<_>, Vec<_>) =
            goals.partition(|goal| rule(bit(*goal, 0), bit(*goal, 1), bit(*goal, 2)));
        goal_type(&separate(&features, &wanted, &unwanted), &features, &vocabulary).to_string()
    }

    #[test]
    fn the_simplest_type_is_found_and_names_are_preferred() {
        assert_eq!(learnt(&[], |_, _, _| true), "any");
        assert_eq!(learnt(&[], |_, q, _| !q), "not(q)");
        assert_eq!(learnt(&[], |p, q, r| p || q || !r), "or(p, q, not(r))");
        assert_eq!(learnt(&[], |p, q, r| p && (q || r)), "p; or(q, r)");
        assert_eq!(learnt(&[("both", "p; q")], |p, q, _| p && q), "both");
    }

    #[test]
    fn every_wanted_goal_is_admitted_and_every_other_that_differs_is_not() {
        let (features, _) = features(&[]);
        let mut rng = fastrand::Rng::with_seed(3);
        for size in [1, 2, 5, 20, 300] {
            let [wanted, unwanted] = [size.min(40), size]
                .map(|size| (0..size).map(|_| rng.u128(..256)).collect::<Vec<_>>());
            let clauses = separate(&features, &wanted, &unwanted);
            for goal in wanted.iter().chain(&unwanted) {
                assert_eq!(clauses.iter().all(|clause| clause.holds(*goal)), wanted.contains(goal));
            }
        }
    }
}
