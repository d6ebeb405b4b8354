//! Linear arithmetic on integers, by Fourier and Motzkin's elimination.

use super::{Answer, Task, offer};
use crate::{
    derivation::Reason,
    derived::{classically, conjuncts, contradiction, cut, infer, refutation},
    goal::Refinement,
    kernel::{
        Checked, Head, Integer, Op, Polynomial, Refusal,
        Schema::{And, Implies, P, Q},
        Term, Theorem, Type,
    },
    knowledge::Knowledge,
    matching::Match,
    terms::{equal, not},
};
use indexmap::IndexSet;

/// Elimination can square the number of rows with each variable, and each disequation doubles the work.
const MAX_ROWS: usize = 300;
const MAX_DISEQUATIONS: usize = 4;
/// It can also double the length of the weights.
const MAX_WEIGHT_BITS: u64 = 1_024;

/// Closes the goal, or else adds an equation that its bounds imply.
pub(super) fn arith(Task { goal, knowledge, .. }: Task<'_>) -> Answer {
    let mut facts = Facts::default();
    for hypothesis in goal.hypotheses() {
        facts.add(Theorem::assume(hypothesis)?)?;
    }
    let lemmas = facts.add_known_bounds(knowledge, &mut goal.formulas())?;
    for term in goal.formulas().flat_map(Term::subterms).collect::<IndexSet<_>>() {
        for fact in Theorem::division(term).and_then(conjuncts).unwrap_or_default() {
            facts.add(fact)?;
        }
    }
    let reason = Reason::Arithmetic(lemmas.into());
    if let Ok(proof) = facts.prove(goal.conclusion()) {
        return offer([Refinement::closing(proof).because(reason)]);
    }
    let bounds = goal.hypotheses().iter().filter_map(|it| it.as_op(Op::Le));
    let equations =
        bounds.flat_map(|[a, b]| equal(a, b)).filter(|it| !goal.hypotheses().contains(it));
    offer(equations.into_iter().find_map(|equation| {
        let proof = facts.prove(&equation).ok()?;
        let subgoal = goal.with(&[&equation], goal.conclusion());
        let step = Refinement::new(vec![subgoal], move |proved| cut(proved[0].clone(), &proof));
        Some(step.because(reason.clone()))
    }))
}

/// Whether the comparisons of integers among these facts cannot all hold.
pub(crate) fn bounds_clash(given: Vec<Theorem>) -> Checked<bool> {
    let mut facts = Facts::default();
    for fact in given {
        facts.add(fact)?;
    }
    Ok(facts.clash().is_ok())
}

#[derive(Clone, Default)]
struct Facts {
    /// Each `a <= b` or `not (a <= b)`.
    bounds: Vec<Theorem>,
    disequations: Vec<Theorem>,
}

fn is_integer_equation(term: &Term) -> bool {
    term.as_op(Op::Eq).is_some_and(|[side, _]| side.ty() == Type::int())
}

impl Facts {
    /// Passes over what is no comparison of integers.
    fn add(&mut self, fact: Theorem) -> Checked<()> {
        let formula = fact.conclusion();
        let atom = formula.as_op(Op::Not).map_or(formula, |[denied]| denied);
        if is_integer_equation(formula) {
            self.bounds.extend(conjuncts(Theorem::as_order(formula)?.modus_ponens(&fact)?)?);
        } else if is_integer_equation(atom) && self.disequations.len() < MAX_DISEQUATIONS {
            self.disequations.push(fact);
        } else if atom.as_op::<2>(Op::Le).is_some() {
            self.bounds.push(fact);
        }
        Ok(())
    }

    /// The instances of lemmas such as `0 <= length xs` that are about the goal's calls. Returns
    /// what those lemmas say.
    fn add_known_bounds(
        &mut self,
        knowledge: &Knowledge,
        formulas: &mut dyn Iterator<Item = &Term>,
    ) -> Checked<Vec<Term>> {
        let mut used = Vec::new();
        let is_call = |term: &&Term| {
            matches!(term.head(), Some(Head::Function(_))) && term.ty() == Type::int()
        };
        for call in formulas.flat_map(Term::subterms).filter(is_call) {
            for lemma in &knowledge.bounds {
                let (quantifiers, body) = lemma.conclusion().under_foralls();
                let instance = (body.subterms().filter(is_call))
                    .find_map(|pattern| Match::of(quantifiers, pattern, call)?.instance(lemma).ok())
                    .filter(|new| self.bounds.iter().all(|it| it.conclusion() != new.conclusion()));
                if let Some(instance) = instance {
                    self.add(instance)?;
                    used.push(lemma.conclusion().clone());
                }
            }
        }
        Ok(used)
    }

    fn prove(&self, claim: &Term) -> Checked<Theorem> {
        if is_integer_equation(claim) {
            let meaning = Theorem::as_order(claim)?;
            let halves = meaning.sides()?[1].children();
            let proofs = [&self.prove(&halves[0])?, &self.prove(&halves[1])?];
            let rule = &Implies(&P, &Implies(&Q, &And(&P, &Q)));
            return meaning.symmetry()?.modus_ponens(&infer(
                rule,
                &[&halves[0], &halves[1]],
                &proofs,
            )?);
        }
        let denied = claim.as_op(Op::Not).map(|[denied]| denied.clone());
        let opposite = denied.clone().map_or_else(|| not(claim), Ok)?;
        let mut facts = self.clone();
        facts.add(Theorem::assume(&opposite)?)?;
        let absurd = facts.clash()?;
        if denied.is_some() {
            refutation(&absurd, &opposite)
        } else {
            classically(&absurd, &opposite)
        }
    }

    /// `false`, from the bounds alone or by their forcing two sides that differ to be equal.
    fn clash(mut self) -> Checked<Theorem> {
        if let Some(weights) = eliminate(&self.bounds) {
            let weighted =
                weights.into_iter().zip(self.bounds).filter(|(weight, _)| weight.signum() > 0);
            return Theorem::infeasible(&weighted.collect::<Vec<_>>());
        }
        let differ = self.disequations.pop().ok_or(Refusal("the bounds can be met"))?;
        contradiction(&self.prove(&differ.conclusion().children()[0])?, &differ)
    }
}

/// Something that is not negative, and the weights of the bounds that add up to it.
struct Row {
    slack: Polynomial,
    weights: Vec<Integer>,
}

impl Row {
    fn combined(&self, ours: &Integer, other: &Self, theirs: &Integer) -> Option<Self> {
        let slack = Polynomial::default().plus(ours, &self.slack)?.plus(theirs, &other.slack)?;
        let weights = self.weights.iter().zip(&other.weights);
        let weights = weights.map(|(a, b)| {
            let weight = a.times(ours)?.plus(&b.times(theirs)?);
            (weight.bits() <= MAX_WEIGHT_BITS).then_some(weight)
        });
        Some(Self { slack, weights: weights.collect::<Option<_>>()? })
    }
}

/// Weights under which the bounds clash. A product of unknowns counts as one more unknown.
fn eliminate(bounds: &[Theorem]) -> Option<Vec<Integer>> {
    let mut atoms = Vec::new();
    let row = |(index, bound): (usize, &Theorem)| {
        let weights = (0..bounds.len()).map(|each| i64::from(each == index).into()).collect();
        Some(Row { slack: Polynomial::slack(bound.conclusion(), &mut atoms)?, weights })
    };
    let mut rows: Vec<_> = bounds.iter().enumerate().filter_map(row).collect();
    loop {
        if let Some(clash) = rows.iter().find(|row| row.slack.is_negative_constant()) {
            return Some(clash.weights.clone());
        }
        let unknown =
            rows.iter().flat_map(|row| row.slack.0.keys()).find(|it| !it.is_empty())?.clone();
        let coefficient = |row: &Row| row.slack.0.get(&unknown).cloned().unwrap_or(Integer::ZERO);
        let involved: Vec<_> = rows.extract_if(.., |row| coefficient(row).signum() != 0).collect();
        for lower in involved.iter().filter(|row| coefficient(row).signum() > 0) {
            for upper in involved.iter().filter(|row| coefficient(row).signum() < 0) {
                let sum = lower.combined(&coefficient(upper).negated(), upper, &coefficient(lower));
                let is_new = |sum: &Row| rows.iter().all(|row| row.slack != sum.slack);
                rows.extend(sum.filter(|sum| rows.len() < MAX_ROWS && is_new(sum)));
            }
        }
    }
}
