//! Simplifying a whole goal.

use super::{Answer, Task, offer};
use crate::{
    derivation::Reason,
    derived::{conjuncts, from_false},
    goal::{Refinement, Sequent},
    kernel::{Checked, Kind, Op, Term, Theorem, Var},
    knowledge::Rules,
    rewrite_log::{Rewrite, RewriteLog},
    rules::{Rule, RuleSet},
    simplify::{Change, Simplifier, ends_in_truth},
};
use proofwire_core::Interrupt;
use rustc_hash::FxHashMap;

/// Hypotheses simplify each other; this many passes over them is nearly always enough.
const MAX_PASSES: usize = 8;

/// One thing that `simp` did to a goal.
pub(crate) enum Note {
    /// This hypothesis says what a variable is, which is put in everywhere.
    Substituted {
        hypothesis: Term,
        /// The other hypotheses that it changes, before and after.
        restated: Vec<[Term; 2]>,
        /// `None` if it stays as it was.
        conclusion: Option<Term>,
    },
    Hypothesis {
        old: Term,
        new: Vec<Term>,
        rewrites: Vec<Rewrite>,
    },
    Conclusion(Vec<Rewrite>),
}

pub(crate) struct Simplification<'a> {
    global: &'a RuleSet,
    interrupt: &'a Interrupt,
    /// Those of each hypothesis, made once.
    rules: FxHashMap<Term, Vec<Rule>>,
    /// Kept if it is set.
    pub(crate) notes: Option<Vec<Note>>,
}

pub(super) fn simp(task: Task<'_>) -> Answer {
    by_rules(task, Rules::All)
}

pub(super) fn measure(task: Task<'_>) -> Answer {
    by_rules(task, Rules::Measuring)
}

fn by_rules(Task { goal, knowledge, interrupt, .. }: Task<'_>, rules: Rules) -> Answer {
    let step = Simplification::new(knowledge.rules(rules), interrupt).run(goal)?;
    offer([step.because(Reason::Simplification(rules, knowledge.facts.len()))])
}

impl<'a> Simplification<'a> {
    pub(crate) fn new(global: &'a RuleSet, interrupt: &'a Interrupt) -> Self {
        Self { global, interrupt, rules: FxHashMap::default(), notes: None }
    }

    pub(crate) fn run(&mut self, goal: &Sequent) -> Checked<Refinement> {
        let conclusion = goal.conclusion();
        let mut facts =
            goal.hypotheses().iter().map(Theorem::assume).collect::<Checked<Vec<_>>>()?;
        let mut equation = Theorem::reflexivity(conclusion)?;
        // Simplifying turns a denied quantifier round, after which it would match nothing.
        let denials = facts.iter().filter(|fact| {
            fact.conclusion().as_op(Op::Not).is_some_and(|[it]| matches!(it.kind(), Kind::Bind(..)))
        });
        if denials.clone().next().is_some() {
            equation = self.further(equation, denials)?;
        }
        for _ in 0..MAX_PASSES {
            while let Some((index, var, definition)) = facts.iter().enumerate().find_map(solved) {
                let hypothesis = facts.remove(index).conclusion().clone();
                let put_in = |term: &Term| replace(term, &var, &definition);
                let restated = facts.iter().map(|it| put_in(it.conclusion())?.modus_ponens(it));
                let restated = restated.collect::<Checked<Vec<_>>>()?;
                let change = put_in(&equation.sides()?[1])?;
                let [old, new] = change.sides()?;
                self.note(|| {
                    let pairs = facts.iter().zip(&restated);
                    let pairs =
                        pairs.map(|(old, new)| [old, new].map(|it| it.conclusion().clone()));
                    Note::Substituted {
                        hypothesis,
                        restated: pairs.filter(|[old, new]| old != new).collect(),
                        conclusion: (old != new).then(|| new.clone()),
                    }
                });
                (facts, equation) = (restated, equation.transitivity(&change)?);
            }
            let changed;
            (facts, changed) = self.simplified(facts)?;
            if let Some(absurd) = facts.iter().find(|it| it.conclusion().as_truth() == Some(false))
            {
                return Ok(Refinement::closing(from_false(absurd, conclusion)?));
            }
            if !changed {
                break;
            }
        }
        let equation = self.further(equation, &facts)?;
        Refinement::restating(facts, equation)
    }

    fn note(&mut self, note: impl FnOnce() -> Note) {
        if let Some(notes) = &mut self.notes {
            notes.push(note());
        }
    }

    /// Takes `conclusion = other` further by simplifying its right side.
    fn further<'f>(
        &mut self,
        equation: Theorem,
        facts: impl IntoIterator<Item = &'f Theorem>,
    ) -> Checked<Theorem> {
        let (change, rewrites) = self.normalise(&equation.sides()?[1], facts)?;
        self.note(|| Note::Conclusion(rewrites));
        change.map_or(Ok(equation.clone()), |change| equation.transitivity(&change))
    }

    fn normalise<'f>(
        &mut self,
        term: &Term,
        facts: impl IntoIterator<Item = &'f Theorem>,
    ) -> Checked<(Change, Vec<Rewrite>)> {
        let mut simplifier = Simplifier::new(self.global, self.interrupt);
        simplifier.log = self.notes.as_ref().map(|_| RewriteLog::default());
        for fact in facts {
            let rules = self.rules.entry(fact.conclusion().clone());
            simplifier.add_rules(rules.or_insert_with(|| Rule::all_of(fact)));
        }
        let change = simplifier.normalise(term)?;
        Ok((change, simplifier.log.map_or(Vec::new(), |log| log.rewrites)))
    }

    /// Each fact simplified by the others, with conjunctions split and truths dropped; and whether
    /// any has changed.
    fn simplified(&mut self, facts: Vec<Theorem>) -> Checked<(Vec<Theorem>, bool)> {
        let mut done = Vec::new();
        for (index, fact) in facts.iter().enumerate() {
            let (old, others) = (fact.conclusion(), || done.iter().chain(&facts[index + 1..]));
            let (mut change, mut rewrites) = self.normalise(old, others())?;
            // An instance of a universal hypothesis was put there for a reason, and must not vanish.
            if change.as_ref().is_some_and(ends_in_truth) && others().any(is_universal) {
                (change, rewrites) =
                    self.normalise(old, others().filter(|it| !is_universal(it)))?;
            }
            let mut parts = conjuncts(
                change.map_or_else(|| Ok(fact.clone()), |equation| equation.modus_ponens(fact))?,
            )?;
            parts.retain(|part| part.conclusion().as_truth() != Some(true));
            let new = || parts.iter().map(|it| it.conclusion().clone()).collect();
            self.note(|| Note::Hypothesis { old: old.clone(), new: new(), rewrites });
            done.extend(parts);
        }
        let changed =
            done.iter().map(Theorem::conclusion).ne(facts.iter().map(Theorem::conclusion));
        Ok((done, changed))
    }
}

fn is_universal(fact: &Theorem) -> bool {
    fact.conclusion().under_foralls().0 > 0
}

/// A fact that says what a variable is, turned to read `variable = value`.
fn solved((index, fact): (usize, &Theorem)) -> Option<(usize, Var, Theorem)> {
    let [a, b] = fact.conclusion().as_op(Op::Eq)?;
    let defines =
        |side: &Term, value: &Term| side.as_var().filter(|var| !value.mentions(var)).cloned();
    defines(a, b)
        .map(|var| (index, var, fact.clone()))
        .or_else(|| Some((index, defines(b, a)?, fact.symmetry().ok()?)))
}

/// `term = term'`, with the variable replaced throughout as `definition` says.
fn replace(term: &Term, var: &Var, definition: &Theorem) -> Checked<Theorem> {
    match term.kind() {
        _ if !term.mentions(var) => Theorem::reflexivity(term),
        Kind::App(_, args) => {
            let changes = args.iter().map(|arg| replace(arg, var, definition).map(Some));
            Theorem::congruence(term, &changes.collect::<Checked<Vec<_>>>()?)
        }
        Kind::Bind(binder, bound, _) => {
            let fresh = Var::fresh(bound.name().clone(), bound.ty());
            replace(&term.open(&fresh.term())?, var, definition)?.abstraction(*binder, &fresh)
        }
        Kind::Var(_) | Kind::Bound(_) => Ok(definition.clone()),
    }
}
