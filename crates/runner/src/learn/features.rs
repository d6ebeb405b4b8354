//! The questions that are asked of every goal, from whose answers types are built.

use proofwire_core::{
    GoalType, MAX_TYPE_DEPTH, Strategy, canonical,
    prover::{Arguments, Problem, Subject, Vocabulary},
    variables::Predicates,
};
use std::collections::{BTreeMap, BTreeSet};

/// They mean the same in every theory, so a type built on them does not depend on a problem's names.
const LOGICAL_SYMBOLS: [&str; 10] =
    ["forall", "exists", "and", "or", "implies", "iff", "not", "eq", "true", "false"];
const MAX_ATOMS: usize = 96;

/// A bit for each feature.
pub(super) type Truths = u128;

/// The prover's atoms, then the strategy's named types. The list depends on nothing but those two,
/// so answers from different problem files line up.
pub(super) struct Features {
    pub(super) all: Vec<GoalType>,
    pub(super) atom_count: usize,
    definitions: BTreeMap<String, GoalType>,
}

/// The features, resolved by one prover. An atom that it refuses is false of every goal.
pub(super) struct Questions<P: Problem> {
    pub(super) features: Features,
    atoms: Vec<Option<P::Atom>>,
}

fn atom(name: &str, args: &[String]) -> GoalType {
    GoalType::Atom { name: name.to_owned(), args: args.to_vec() }
}

impl Features {
    pub(super) fn new(strategy: &Strategy, vocabulary: &Vocabulary) -> Self {
        // A type that hands on variables would change more than which goals pass.
        let mut predicates = Predicates::of(strategy);
        let names: Vec<_> = strategy.named_types().filter(|it| it.params.is_empty()).collect();
        let definitions: BTreeMap<_, _> = names
            .iter()
            .filter_map(|it| Some((canonical(it.name), predicates.get(it.text)?)))
            .collect();
        let on_wires: Vec<_> = strategy
            .graphs()
            .flat_map(|(_, graph)| &graph.wires)
            .filter_map(|wire| predicates.get(&wire.goal_type))
            .collect();
        let hidden: BTreeSet<_> =
            strategy.named_types().map(|it| (canonical(it.name), it.params.is_empty())).collect();
        let mentioned = definitions
            .values()
            .chain(&on_wires)
            .flat_map(GoalType::atoms)
            .map(|(name, args)| (canonical(name), args.to_vec()));
        let offered = vocabulary.atoms.iter().flat_map(|entry| match entry.arguments {
            Arguments::AnyOf | Arguments::OneOf => LOGICAL_SYMBOLS
                .map(|symbol| (canonical(&entry.name), vec![symbol.to_owned()]))
                .to_vec(),
            _ => vec![(canonical(&entry.name), Vec::new())],
        });
        let mut seen = BTreeSet::new();
        let atoms = offered.chain(mentioned).filter(|(name, args)| {
            !hidden.contains(&(name.clone(), false))
                && !hidden.contains(&(name.clone(), args.is_empty()))
                && seen.insert((name.clone(), args.clone()))
        });
        let atoms: Vec<_> = atoms.take(MAX_ATOMS).map(|(name, args)| atom(&name, &args)).collect();
        let mut features = Self { atom_count: atoms.len(), all: atoms, definitions };
        let named: Vec<_> = names
            .iter()
            .map(|it| atom(it.name, &[]))
            .filter(|name| features.evaluate(name, 0, &mut BTreeMap::new(), 0).is_some())
            .collect();
        features.all.extend(named);
        features.all.truncate(Truths::BITS as usize);
        features
    }

    /// `None` if the type rests on an atom that is not asked about.
    fn evaluate(
        &self,
        goal_type: &GoalType,
        truths: Truths,
        known: &mut BTreeMap<String, Option<bool>>,
        depth: usize,
    ) -> Option<bool> {
        let mut part = |part| self.evaluate(part, truths, known, depth + 1);
        match goal_type {
            _ if depth > 2 * MAX_TYPE_DEPTH => None,
            GoalType::Any => Some(true),
            GoalType::Not(inner) => Some(!part(inner)?),
            GoalType::And(parts) => parts.iter().try_fold(true, |all, it| Some(part(it)? && all)),
            GoalType::Or(parts) => parts.iter().try_fold(false, |any, it| Some(part(it)? || any)),
            GoalType::Atom { name, args } => {
                match self.definitions.get(&canonical(name)).filter(|_| args.is_empty()) {
                    None => Some(
                        (truths
                            >> self.all[..self.atom_count]
                                .iter()
                                .position(|it| *it == atom(&canonical(name), args))?)
                            & 1
                            == 1,
                    ),
                    Some(definition) => known.get(name).copied().unwrap_or_else(|| {
                        let answer = self.evaluate(definition, truths, known, depth + 1);
                        *known.entry(name.clone()).or_insert(answer)
                    }),
                }
            }
        }
    }
}

impl<P: Problem> Questions<P> {
    pub(super) fn new(prover: &mut P, strategy: &Strategy) -> Self {
        let features = Features::new(strategy, &prover.vocabulary());
        let atoms = features.all[..features.atom_count]
            .iter()
            .flat_map(GoalType::atoms)
            .map(|(name, args)| prover.atom(name, args).ok())
            .collect();
        Self { features, atoms }
    }

    /// `None` if the prover was stopped.
    pub(super) fn ask(&self, prover: &mut P, at: Subject<'_, P>) -> Option<Truths> {
        let mut truths = 0;
        for (index, atom) in self.atoms.iter().enumerate() {
            truths |=
                Truths::from(atom.as_ref().is_some_and(|atom| prover.holds(at, atom) == Ok(true)))
                    << index;
        }
        let mut known = BTreeMap::new();
        for (index, name) in self.features.all.iter().enumerate().skip(self.features.atom_count) {
            truths |= Truths::from(self.features.evaluate(name, truths, &mut known, 0)?) << index;
        }
        at.interrupt.check().ok().map(|()| truths)
    }
}
