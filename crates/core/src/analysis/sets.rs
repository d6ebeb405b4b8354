//! Goal types as sets of goals, in binary decision diagrams.
//!
//! What a prover declares is built into the encoding, so that every assignment of the variables is
//! a goal that could exist. The symbol of a one-of atom is a binary number, with numbers to spare
//! for the symbols that nobody mentions. An implied atom is its own variable or whatever implies it.

use super::lowering::{Lowering, is_verbatim};
use crate::{
    GoalType, MAX_TYPE_DEPTH, Strategy, TypeName, TypeText,
    names::canonical,
    prover::{Arguments, Entry, Vocabulary},
};
use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

const MAX_ATOMS: usize = 30_000;
const MAX_NODES: usize = 50_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the goal types were not analysed: they are past the limit of {MAX_ATOMS} atoms or {MAX_NODES} decision nodes"
)]
#[non_exhaustive]
pub struct TooComplex;

/// An atom that cannot be split: a list of symbols has become one for each.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Fact {
    pub(super) name: String,
    pub(super) args: Vec<String>,
}

/// Decides questions about goal types: exactly for the connectives, and with what the prover
/// declares of its atoms. Two types are compared under the same values of the variables that they
/// use. The answer is `None` for a type that was not given to [`Sets::new`].
pub struct Sets {
    pub(super) vocabulary: Vocabulary,
    pub(super) facts: IndexMap<Fact, Bdd>,
    pub(super) named: Vec<(TypeName, Bdd)>,
    /// The variables that hold the symbols of one-of atoms come first; this many.
    pub(super) symbol_bits: usize,
    variables: BddVariableSet,
    /// Those that hold only where one box places one goal, since they depend on more than the goal.
    passing: Vec<BddVariable>,
    by_text: FxHashMap<TypeText, Bdd>,
}

type Definitions<'a> = FxHashMap<String, (&'a TypeText, &'a GoalType)>;

pub(super) fn both(a: &Bdd, b: &Bdd) -> Result<Bdd, TooComplex> {
    Bdd::binary_op_with_limit(MAX_NODES, a, b, op_function::and).ok_or(TooComplex)
}

pub(super) fn either(a: &Bdd, b: &Bdd) -> Result<Bdd, TooComplex> {
    Bdd::binary_op_with_limit(MAX_NODES, a, b, op_function::or).ok_or(TooComplex)
}

pub(super) fn without(a: &Bdd, b: &Bdd) -> Result<Bdd, TooComplex> {
    Bdd::binary_op_with_limit(MAX_NODES, a, b, op_function::and_not).ok_or(TooComplex)
}

fn facts_of(entry: &Entry, args: &[String]) -> Vec<Fact> {
    let name = if is_verbatim(&entry.name) { entry.name.clone() } else { canonical(&entry.name) };
    let fact = |args| Fact { name: name.clone(), args };
    if entry.arguments == Arguments::Opaque || args.is_empty() {
        vec![fact(args.to_vec())]
    } else {
        args.iter().map(|symbol| fact(vec![canonical(symbol)])).collect()
    }
}

impl Sets {
    /// Knows the types of the strategy, and the `others`, which may use its names.
    pub fn new(
        strategy: &Strategy,
        vocabulary: &Vocabulary,
        others: &[TypeText],
    ) -> Result<Self, TooComplex> {
        let on_wires =
            strategy.graphs().flat_map(|(_, graph)| &graph.wires).map(|wire| &wire.goal_type);
        let named: Vec<_> = strategy.named_types().filter(|it| it.params.is_empty()).collect();
        let texts: IndexSet<_> =
            named.iter().map(|it| it.text).chain(on_wires).chain(others).collect();
        let mut lowering = Lowering::new(strategy);
        let types: IndexMap<_, _> =
            texts.into_iter().map(|text| (text, lowering.lower_text(text))).collect();
        let definitions: Definitions =
            named.iter().map(|it| (canonical(it.name), (it.text, &types[it.text]))).collect();
        let vocabulary = &lowering.extend(vocabulary);
        let mut facts = IndexSet::new();
        for (name, args) in types.values().flat_map(GoalType::atoms) {
            if !args.is_empty() || !definitions.contains_key(&canonical(name)) {
                facts.extend(facts_of(&vocabulary.atom(name), args));
            }
        }
        let mut sets = Self::over(facts, vocabulary)?;
        let passing = sets.facts.iter().filter(|(fact, _)| lowering.is_passing(&fact.name));
        let passing: IndexSet<_> = passing.flat_map(|(_, meaning)| meaning.support_set()).collect();
        sets.passing = passing.into_iter().collect();
        for (text, lowered) in &types {
            sets.compile_text((text, lowered), &definitions, 0)?;
        }
        sets.named =
            named.iter().map(|it| (it.key.clone(), sets.by_text[it.text].clone())).collect();
        Ok(sets)
    }

    fn over(facts: IndexSet<Fact>, vocabulary: &Vocabulary) -> Result<Self, TooComplex> {
        if facts.len() > MAX_ATOMS {
            return Err(TooComplex);
        }
        let (symbols, plain): (Vec<_>, Vec<_>) = facts.iter().partition(|fact| {
            !fact.args.is_empty() && vocabulary.atom(&fact.name).arguments == Arguments::OneOf
        });
        let mut families = IndexMap::<_, Vec<_>>::new();
        for fact in symbols {
            families.entry(&fact.name).or_default().push(fact);
        }
        let bits = |count: usize| count.ilog2() as usize + 1;
        let symbol_bits = families.values().map(|family| bits(family.len())).sum();
        let variables = BddVariableSet::new_anonymous((symbol_bits + plain.len()) as u16);
        let mut free = (0..).map(BddVariable::from_index);
        let mut own = FxHashMap::default();
        for family in families.values() {
            let digits: Vec<_> = free.by_ref().take(bits(family.len())).collect();
            for (number, fact) in family.iter().enumerate() {
                let literals = digits.iter().enumerate().map(|(bit, digit)| {
                    variables.mk_literal(*digit, ((number + 1) >> bit) & 1 == 1)
                });
                own.insert(*fact, literals.fold(variables.mk_true(), |all, it| all.and(&it)));
            }
        }
        own.extend(
            plain.into_iter().zip(free).map(|(fact, variable)| (fact, variables.mk_var(variable))),
        );

        let mut meanings: IndexMap<_, _> =
            facts.iter().map(|fact| (fact.clone(), own[fact].clone())).collect();
        for fact in &facts {
            let mut implied = IndexSet::from([fact.name.clone()]);
            let mut next = 0;
            while let Some(name) = implied.get_index(next).cloned() {
                implied.extend(vocabulary.atom(&name).implies.iter().map(|name| canonical(name)));
                if let Some(meaning) = meanings.get_mut(&Fact { name, args: fact.args.clone() }) {
                    *meaning = either(meaning, &own[fact])?;
                }
                next += 1;
            }
        }
        Ok(Self {
            vocabulary: vocabulary.clone(),
            facts: meanings,
            named: Vec::new(),
            symbol_bits,
            variables,
            passing: Vec::new(),
            by_text: FxHashMap::default(),
        })
    }

    fn compile_text(
        &mut self,
        (text, lowered): (&TypeText, &GoalType),
        definitions: &Definitions<'_>,
        depth: usize,
    ) -> Result<Bdd, TooComplex> {
        if let Some(known) = self.by_text.get(text) {
            return Ok(known.clone());
        }
        // A name that uses itself is an error that validation reports. Here it just ends the descent.
        self.by_text.insert(text.clone(), self.everything());
        let set = self.compile(lowered, definitions, depth)?;
        self.by_text.insert(text.clone(), set.clone());
        Ok(set)
    }

    fn compile(
        &mut self,
        goal_type: &GoalType,
        definitions: &Definitions<'_>,
        depth: usize,
    ) -> Result<Bdd, TooComplex> {
        let (everything, nothing) = (self.everything(), self.nothing());
        let mut part = |part| self.compile(part, definitions, depth + 1);
        match goal_type {
            _ if depth > 2 * MAX_TYPE_DEPTH => Err(TooComplex),
            GoalType::Any => Ok(everything),
            GoalType::Not(inner) => Ok(part(inner)?.not()),
            GoalType::And(parts) => {
                parts.iter().try_fold(everything, |all, it| both(&all, &part(it)?))
            }
            GoalType::Or(parts) => {
                parts.iter().try_fold(nothing, |all, it| either(&all, &part(it)?))
            }
            GoalType::Atom { name, args } => {
                match definitions.get(&canonical(name)).filter(|_| args.is_empty()) {
                    Some(definition) => self.compile_text(*definition, definitions, depth + 1),
                    None => facts_of(&self.vocabulary.atom(name), args)
                        .iter()
                        .try_fold(nothing, |all, fact| either(&all, &self.facts[fact])),
                }
            }
        }
    }

    pub(super) fn everything(&self) -> Bdd {
        self.variables.mk_true()
    }

    pub(super) fn nothing(&self) -> Bdd {
        self.variables.mk_false()
    }

    /// The goals that are in the set for some values of their variables, or as some subgoal.
    pub(super) fn possibly(&self, set: &Bdd) -> Result<Bdd, TooComplex> {
        if self.passing.is_empty() {
            return Ok(set.clone());
        }
        let mut variables = set.support_set().into_iter().filter(|it| self.passing.contains(it));
        variables.try_fold(set.clone(), |set, it| {
            either(&set.var_restrict(it, true), &set.var_restrict(it, false))
        })
    }

    /// The set of a type that the strategy has.
    pub(super) fn of(&self, text: &TypeText) -> &Bdd {
        &self.by_text[text]
    }

    /// Whether no goal can have the type.
    pub fn is_empty(&self, goal_type: &TypeText) -> Option<bool> {
        Some(self.by_text.get(goal_type)?.is_false())
    }

    /// Whether no goal can have both.
    pub fn are_orthogonal(&self, first: &TypeText, second: &TypeText) -> Option<bool> {
        Some(both(self.by_text.get(first)?, self.by_text.get(second)?).ok()?.is_false())
    }

    /// Whether every goal of the first type has the second.
    pub fn is_subtype(&self, narrow: &TypeText, wide: &TypeText) -> Option<bool> {
        Some(without(self.by_text.get(narrow)?, self.by_text.get(wide)?).ok()?.is_false())
    }
}
