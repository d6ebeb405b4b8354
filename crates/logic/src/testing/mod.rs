//! Testing goals on random values. It guides the search and refutes theorems, but proves nothing.

mod code;
mod evaluate;
mod generate;
mod halting;
mod interner;
mod landmarks;
mod narrowing;
mod shrink;
mod value;

pub(crate) use code::Code;
pub(crate) use evaluate::Evaluator;
pub(crate) use value::Value;

use crate::{
    goal::Sequent,
    kernel::{Binder, Integer, Op, Term, Var},
    terms::implies_all,
};
use proofwire_core::Interrupt;
use shrink::{Writer, simpler};
use value::{FALSE, TRUE};

/// Enough to catch nearly every false generalisation.
pub(crate) const USUAL_SAMPLES: u32 = 100;
/// The calls that one sample may take, and that the samples of a test may take on average.
const LEAST_CALLS: u32 = 800;
const MAX_CALLS: u32 = 5_000;
const MEAN_CALLS: u64 = 100;
const MEAN_FAR_CALLS: u64 = 25;
/// A test of this many samples tries large values even where no numeral suggests them.
const LONG_TEST: u32 = 1_000;
const MAX_FAR_SAMPLES: u32 = 10_000;
/// A sample that fails a premise says little, so up to this many are drawn for each one wanted.
const DRAWS_PER_SAMPLE: u32 = 5;
const MAX_SHRINKING_RUNS: u32 = 5_000;

/// A goal without its leading quantifiers and implications.
struct Claim {
    vars: Vec<Var>,
    premises: Vec<Term>,
    conclusion: Term,
}

/// A claim that is being tested.
struct Trial {
    /// Slots, with what a premise says is in them.
    definitions: Vec<(usize, Code)>,
    premises: Vec<Code>,
    conclusion: Code,
    /// For each evaluation, and for all that remain.
    fuel: u32,
    calls_left: u64,
    /// Whether an evaluation has run out of fuel.
    ran_dry: bool,
    /// Whether one has met a value that the definitions leave open.
    met_unknown: bool,
    outcome: Tested,
    /// Values of the variables that make it false, the oldest variable's first.
    against: Option<Vec<Value>>,
}

/// What testing found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tested {
    False,
    /// No sample was against it, and at least one was for it.
    Plausible,
    /// The same, but on some sample the definitions left its truth open.
    PartlyOpen,
    /// Some sample failed a premise, and none was seen to meet them all.
    Vacuous,
    /// No sample could be evaluated.
    Undecided,
}

impl Claim {
    fn new(goal: &Sequent) -> Self {
        let (mut premises, mut conclusion) =
            (goal.hypotheses().to_vec(), goal.conclusion().clone());
        loop {
            if let Some((_, body)) = conclusion.opened(Binder::Forall) {
                conclusion = body;
            } else if let Some([premise, rest]) = conclusion.as_op(Op::Implies).cloned() {
                premises.push(premise);
                conclusion = rest;
            } else {
                let mut vars = Term::free_vars(premises.iter().chain([&conclusion]));
                vars.sort_by_key(Var::rank);
                return Self { vars, premises, conclusion };
            }
        }
    }

    /// The variables that a premise gives a value, since chance would seldom hit on it.
    fn definitions(&self) -> impl Iterator<Item = (usize, &Term)> {
        let equations = self.premises.iter().filter_map(|premise| premise.as_op::<2>(Op::Eq));
        equations.filter_map(|[a, b]| {
            [(a, b), (b, a)].into_iter().find_map(|(side, value)| {
                let var = side.as_var().filter(|var| !value.mentions(var))?;
                Some((self.vars.iter().position(|each| each == var)?, value))
            })
        })
    }
}

impl Trial {
    fn is_over(&self, interrupt: &Interrupt) -> bool {
        self.against.is_some() || self.calls_left == 0 || interrupt.check().is_err()
    }

    /// Returns whether the sample counts, which it does unless it fails a premise.
    fn try_sample(&mut self, evaluator: &mut Evaluator, mut values: Vec<Value>) -> bool {
        let mut run = |code: &Code, values: &[Value]| {
            let value = evaluator.run(code, values, self.fuel);
            self.calls_left = self.calls_left.saturating_sub((self.fuel - evaluator.fuel).into());
            self.ran_dry |= evaluator.fuel == 0;
            self.met_unknown |= value.is_none() && evaluator.fuel > 0;
            value
        };
        for (slot, code) in &self.definitions {
            values[*slot] = run(code, &values).unwrap_or(values[*slot]);
        }
        for premise in &self.premises {
            match run(premise, &values) {
                Some(TRUE) => {}
                Some(_) => {
                    if self.outcome == Tested::Undecided {
                        self.outcome = Tested::Vacuous;
                    }
                    return false;
                }
                None => return true,
            }
        }
        match run(&self.conclusion, &values) {
            Some(FALSE) => self.against = Some(values),
            Some(_) => self.outcome = Tested::Plausible,
            None => {}
        }
        true
    }
}

impl Evaluator {
    pub(crate) fn test(&mut self, goal: &Sequent, samples: u32, interrupt: &Interrupt) -> Tested {
        let trial = self.test_claim(&Claim::new(goal), samples, interrupt);
        match trial.outcome {
            _ if trial.against.is_some() => Tested::False,
            Tested::Plausible if trial.met_unknown => Tested::PartlyOpen,
            outcome => outcome,
        }
    }

    /// Small values that make the goal false.
    pub(crate) fn counterexample(
        &mut self,
        goal: &Sequent,
        samples: u32,
        interrupt: &Interrupt,
    ) -> Option<Vec<(Var, Term)>> {
        let claim = Claim::new(goal);
        let values = self.test_claim(&claim, samples, interrupt).against?;
        self.smallest(claim, values, interrupt)
    }

    /// The same by narrowing, within so many calls.
    pub(crate) fn narrowed(
        &mut self,
        goal: &Sequent,
        calls: u64,
        interrupt: &Interrupt,
    ) -> Option<Vec<(Var, Term)>> {
        let claim = Claim::new(goal);
        let whole =
            self.compile(&implies_all(&claim.premises, &claim.conclusion).ok()?, &claim.vars);
        self.generator.restart();
        let values = self.narrow(&whole, &claim.vars, calls, interrupt)?;
        self.smallest(claim, values, interrupt)
    }

    fn smallest(
        &mut self,
        claim: Claim,
        mut values: Vec<Value>,
        interrupt: &Interrupt,
    ) -> Option<Vec<(Var, Term)>> {
        let whole =
            self.compile(&implies_all(&claim.premises, &claim.conclusion).ok()?, &claim.vars);
        let mut runs = 0..MAX_SHRINKING_RUNS;
        while let Some(smaller) = self.shrunk(&claim.vars, &values).into_iter().find(|values| {
            runs.next().is_some() && self.run(&whole, values, MAX_CALLS) == Some(FALSE)
        }) {
            values = smaller;
            if interrupt.check().is_err() {
                break;
            }
        }
        let mut writer = Writer::new(&self.heap);
        let written = claim.vars.into_iter().zip(values);
        written.map(|(var, value)| writer.term(value, var.ty()).ok().map(|it| (var, it))).collect()
    }

    pub(crate) fn tabulate(
        &mut self,
        terms: &[Term],
        samples: u32,
        stop: &Interrupt,
    ) -> Vec<Vec<i64>> {
        let vars = Term::free_vars(terms);
        let codes: Vec<_> = terms.iter().map(|term| self.compile(term, &vars)).collect();
        self.generator.restart();
        let rows = (0..samples).take_while(|_| stop.check().is_ok()).filter_map(|draw| {
            self.tidy();
            let values = self.sample(&vars, 2 + draw % 3);
            let entry = |code| {
                let value = self.run(code, &values, LEAST_CALLS)?;
                self.heap.as_integer(value)?.small()
            };
            codes.iter().map(entry).collect()
        });
        rows.collect()
    }

    /// Random values for some variables, each of a size up to `scale`.
    pub(crate) fn sample(&mut self, vars: &[Var], scale: u32) -> Vec<Value> {
        self.generator.sample(&mut self.heap, vars, scale)
    }

    fn test_claim(&mut self, claim: &Claim, samples: u32, interrupt: &Interrupt) -> Trial {
        let vars = &claim.vars;
        let samples = if vars.is_empty() { 1 } else { samples };
        let mut trial = Trial {
            definitions: (claim.definitions())
                .map(|(slot, value)| (slot, self.compile(value, vars)))
                .collect(),
            premises: claim.premises.iter().map(|it| self.compile(it, vars)).collect(),
            conclusion: self.compile(&claim.conclusion, vars),
            // A longer test puts up with costlier samples.
            fuel: samples.saturating_mul(4).clamp(LEAST_CALLS, MAX_CALLS),
            calls_left: u64::from(samples) * MEAN_CALLS + u64::from(MAX_CALLS),
            ran_dry: false,
            met_unknown: false,
            outcome: Tested::Undecided,
            against: None,
        };
        let (mut largest, least_largest) = (u32::MAX, samples.max(USUAL_SAMPLES).ilog2() - 3);
        let mut wanted = samples;
        self.generator.restart();
        for draw in 0..samples.saturating_mul(DRAWS_PER_SAMPLE) {
            if wanted == 0 || trial.is_over(interrupt) {
                break;
            }
            self.tidy();
            let scale = 1 + draw % (draw + 2).ilog2().min(largest);
            let values = self.sample(vars, scale);
            wanted -= u32::from(trial.try_sample(self, values));
            // Sizes that prove too costly are given up.
            if std::mem::take(&mut trial.ran_dry) {
                largest = largest.min((scale - 1).max(least_largest));
            }
        }
        let landmarks = self.landmarks.with(claim.premises.iter().chain([&claim.conclusion]));
        if landmarks.reach_past_ordinary_samples() || samples >= LONG_TEST {
            let has_numerals = landmarks.largest() > Integer::ONE;
            let samples = samples.min(if has_numerals { MAX_FAR_SAMPLES } else { LONG_TEST });
            trial.calls_left = u64::from(samples) * MEAN_FAR_CALLS + u64::from(MAX_CALLS);
            for _ in 0..samples {
                if trial.is_over(interrupt) {
                    break;
                }
                self.tidy();
                let stored = self.stored();
                let values = self.generator.far_sample(&mut self.heap, vars, &landmarks);
                // Making a large value can cost more than using it.
                trial.calls_left = trial.calls_left.saturating_sub((self.stored() - stored) as u64);
                trial.try_sample(self, values);
            }
        }
        trial
    }

    /// The assignments that are one step simpler. Variables with one value may change together.
    fn shrunk(&mut self, vars: &[Var], values: &[Value]) -> Vec<Vec<Value>> {
        let mut found = Vec::new();
        for (index, var) in vars.iter().enumerate() {
            for smaller in simpler(&mut self.heap, values[index], var.ty()) {
                let replacing = |is_replaced: &dyn Fn(usize) -> bool| {
                    (0..vars.len())
                        .map(|at| if is_replaced(at) { smaller } else { values[at] })
                        .collect()
                };
                found.push(replacing(&|at| {
                    vars[at].ty() == var.ty() && values[at] == values[index]
                }));
                found.push(replacing(&|at| at == index));
            }
        }
        found.dedup();
        found
    }
}
