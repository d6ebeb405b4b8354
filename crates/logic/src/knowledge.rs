//! What tactics may use: a theory and the lemmas proved so far, indexed for rewriting.

use crate::{
    ac,
    kernel::{Head, Op, Term, Theorem},
    rules::{Clause, Direction, Guard, Rule, RuleSet, definition_rule},
    theory::{Context, Fact, FactKind},
};
use std::{cell::OnceCell, rc::Rc};

/// What a simplification may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rules {
    All,
    /// The measures' equations, laws, and the definitions that are mere abbreviations.
    Measuring,
}

#[derive(Clone)]
pub(crate) struct Knowledge {
    pub(crate) context: Rc<Context>,
    /// Axioms, then lemmas.
    pub(crate) facts: Vec<Fact>,
    /// The laws of associative and commutative functions that follow from facts, with those.
    pub(crate) consequences: Vec<(Term, Vec<Term>)>,
    pub(crate) simplifying: RuleSet,
    /// The facts that compare integers, with no condition.
    pub(crate) bounds: Vec<Theorem>,
    wave_rules: OnceCell<RuleSet>,
    measuring: OnceCell<RuleSet>,
}

impl Knowledge {
    pub(crate) fn new(context: Rc<Context>) -> Self {
        let mut knowledge = Self {
            context: Rc::clone(&context),
            facts: Vec::new(),
            consequences: Vec::new(),
            simplifying: RuleSet::default(),
            bounds: Vec::new(),
            wave_rules: OnceCell::new(),
            measuring: OnceCell::new(),
        };
        knowledge.simplifying.extend(context.definitions().filter_map(definition_rule));
        for axiom in &context.axioms {
            knowledge.learn(axiom.clone());
        }
        knowledge
    }

    pub(crate) fn learn(&mut self, fact: Fact) {
        let clauses = Clause::all_of(&fact.theorem);
        match fact.kind {
            FactKind::Measure => self.simplifying.extend(definition_rule(&fact.theorem)),
            // It would turn the user's functions into measures in every goal.
            FactKind::Law if clauses.iter().any(Clause::is_equation) => {}
            _ => self.simplifying.extend(clauses.iter().flat_map(Clause::simplifying)),
        }
        if let Some(rules) = self.measuring.get_mut() {
            rules.extend(measuring_rules(&fact));
        }
        if let Some(rules) = self.wave_rules.get_mut() {
            add_both_ways(rules, &fact.theorem);
        }
        let (_, claim) = fact.theorem.conclusion().under_foralls();
        if claim.as_op(Op::Not).map_or(claim, |[denied]| denied).as_op::<2>(Op::Le).is_some() {
            self.bounds.push(fact.theorem.clone());
        }
        let rearranged = ac::rearranges(&fact.theorem);
        self.facts.push(fact);
        if rearranged.is_some() {
            let theorems = self.facts.iter().map(|fact| &fact.theorem);
            let laws: Vec<_> = theorems.filter(|law| ac::rearranges(law) == rearranged).collect();
            let derived = ac::consequences(&laws).unwrap_or_default();
            for law in &derived {
                let sources = laws.iter().map(|it| it.conclusion().clone()).collect();
                self.consequences.push((law.conclusion().clone(), sources));
            }
            self.simplifying.extend(
                derived.iter().flat_map(Clause::all_of).flat_map(|clause| clause.simplifying()),
            );
        }
    }

    pub(crate) fn rules(&self, which: Rules) -> &RuleSet {
        if which == Rules::All {
            return &self.simplifying;
        }
        self.measuring.get_or_init(|| {
            let mut rules = RuleSet::default();
            let short = self.context.functions.iter().filter(|it| it.function.is_abbreviation());
            let equations = short.flat_map(|it| it.equations.iter());
            rules.extend(equations.filter_map(|it| Rule::new(it.clone(), Guard::None)));
            rules.extend(self.facts.iter().flat_map(measuring_rules));
            rules
        })
    }

    /// Every unconditional equation, in both directions.
    pub(crate) fn wave_rules(&self) -> &RuleSet {
        self.wave_rules.get_or_init(|| {
            let mut rules = RuleSet::default();
            let facts = self.facts.iter().map(|fact| &fact.theorem);
            for theorem in self.context.definitions().chain(facts) {
                add_both_ways(&mut rules, theorem);
            }
            rules
        })
    }

    /// A lemma or axiom of this name, or else the equations of the function.
    pub(crate) fn named(&self, name: &str) -> Option<Rc<[Theorem]>> {
        let fact = self.facts.iter().chain(&self.context.absorbed).find(|fact| fact.name == name);
        match (fact, self.context.signature.symbol(name)) {
            (Some(fact), _) => Some([fact.theorem.clone()].into()),
            (_, Some(Head::Function(function))) => Some(function.equations()),
            _ => None,
        }
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.facts
            .iter()
            .map(|fact| fact.name.as_str())
            .chain(self.context.functions.iter().map(|it| it.function.name()))
    }
}

fn measuring_rules(fact: &Fact) -> Vec<Rule> {
    match fact.kind {
        FactKind::Plain => Vec::new(),
        FactKind::Measure => Vec::from_iter(definition_rule(&fact.theorem)),
        FactKind::Law => (Clause::all_of(&fact.theorem).iter())
            .filter_map(|clause| clause.rule(Direction::Forwards, Guard::None))
            .collect(),
    }
}

fn add_both_ways(rules: &mut RuleSet, theorem: &Theorem) {
    for clause in Clause::all_of(theorem).iter().filter(|clause| clause.is_equation()) {
        let both = [Direction::Forwards, Direction::Backwards]
            .map(|direction| clause.rule(direction, Guard::None));
        rules.extend(both.into_iter().flatten().filter(|rule| rule.conditions == 0));
    }
}
