//! The drawn `rippling` against the same strategy as Rust tacticals, over the same tactics.

use crate::{Outcome, timed, verdict};
use proofwire_core::{
    Interrupt, Strategy,
    eval::{Ending, Machine, Settings},
    prover::{Problem, Proof, Prover, ProverError, Subject, Verdict},
};
use proofwire_logic::{Builtin, Goal, Justification, Theory};
use std::{path::Path, time::Duration};

const THEOREMS: &str = include_str!("../../../../examples/peano-lists.pwt");
const TRIES: usize = 25;

type Tactic = <Builtin as Prover>::Tactic;

/// What came of a tactic and all that follows it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tried {
    NoAnswer,
    Failed,
    Proved,
}

struct Context<'a> {
    prover: &'a mut Builtin,
    interrupt: &'a Interrupt,
    /// The proof so far, in preorder: each goal, its justification, and how many subgoals it has.
    steps: Vec<(Goal, Justification, usize)>,
}

impl Context<'_> {
    /// `tactic THEN rest`, with backtracking over the tactic's alternatives until one gives a proof.
    fn then(
        &mut self,
        goal: &Goal,
        tactic: &Tactic,
        rest: impl Fn(&mut Self, &Goal) -> Result<Tried, ProverError>,
    ) -> Result<Tried, ProverError> {
        let (before, at) = (self.steps.len(), Subject::new(&(), goal, self.interrupt));
        let (mut alternatives, mut tried) = (self.prover.apply(at, tactic)?, Tried::NoAnswer);
        'alternatives: while let Some(next) = self.prover.next(at, &mut alternatives)? {
            tried = Tried::Failed;
            self.steps.push((goal.clone(), next.justification, next.subgoals.len()));
            for subgoal in &next.subgoals {
                if rest(self, subgoal)? != Tried::Proved {
                    self.steps.truncate(before);
                    continue 'alternatives;
                }
            }
            return Ok(Tried::Proved);
        }
        Ok(tried)
    }

    fn closes(&mut self, goal: &Goal, tactic: &Tactic) -> Result<Tried, ProverError> {
        self.then(goal, tactic, |_, _| Ok(Tried::Failed))
    }
}

/// It tests no goal type, since a tactic that does not apply says so by having no answer. It looks
/// for no loops, keeps no reason for a failure, and gives a branch up at the first goal left open.
struct Rippling {
    induct: Tactic,
    ripple: Tactic,
    strong_fert: Tactic,
    weak_fert: Tactic,
    simp: Tactic,
}

impl Rippling {
    fn new(prover: &mut Builtin) -> Result<Self, String> {
        Ok(Self {
            induct: prover.tactic("induct", &[])?,
            ripple: prover.tactic("ripple", &[])?,
            strong_fert: prover.tactic("strong_fert", &[])?,
            weak_fert: prover.tactic("weak_fert", &[])?,
            simp: prover.tactic("simp", &[])?,
        })
    }

    fn prove(&self, it: &mut Context, goal: &Goal) -> Result<Tried, ProverError> {
        it.then(goal, &self.induct, |it, case| match self.ripple_out(it, case)? {
            Tried::NoAnswer => it.closes(case, &self.simp),
            tried => Ok(tried),
        })
    }

    fn ripple_out(&self, it: &mut Context, goal: &Goal) -> Result<Tried, ProverError> {
        it.then(goal, &self.ripple, |it, next| match self.ripple_out(it, next)? {
            Tried::NoAnswer => self.fertilise(it, next),
            tried => Ok(tried),
        })
    }

    fn fertilise(&self, it: &mut Context, goal: &Goal) -> Result<Tried, ProverError> {
        match it.closes(goal, &self.strong_fert)? {
            Tried::NoAnswer => {
                it.then(goal, &self.weak_fert, |it, rest| it.closes(rest, &self.simp))
            }
            tried => Ok(tried),
        }
    }
}

#[inline(never)]
fn by_hand(strategy: &Rippling, prover: &mut Builtin, goal: &Goal) -> Outcome<bool> {
    let interrupt = &Interrupt::default();
    let mut context = Context { prover, interrupt, steps: Vec::new() };
    if strategy.prove(&mut context, goal)? != Tried::Proved {
        return Ok(false);
    }
    let proof = Proof::from_preorder(
        context.steps.iter().map(|(goal, why, subgoals)| (goal, why, *subgoals)),
    );
    Ok(matches!(context.prover.check(&(), &proof, interrupt)?, Verdict::Accepted { .. }))
}

#[inline(never)]
fn as_drawn(strategy: &Strategy, prover: &mut Builtin, goal: &Goal) -> Outcome<bool> {
    let mut machine = Machine::new(strategy, prover, Settings::default(), (), goal.clone())?;
    Ok(machine.run(prover, &Interrupt::default()) == Ending::Proved)
}

fn load(theory: &str) -> Outcome<Builtin> {
    Ok(Builtin::new(Theory::from_text(theory).map_err(|error| error.to_string())?))
}

/// The time for each theorem, with the kernel's check, and whether it was proved.
fn pass(
    theory: &str,
    prove: impl Fn(&mut Builtin, &Goal) -> Outcome<bool>,
) -> Outcome<Vec<(Duration, bool)>> {
    let mut prover = load(theory)?;
    let each = (0..prover.theorems().len()).map(|theorem| {
        let ((), goal) = prover.start(theorem, &Interrupt::default())?;
        let (time, is_proved) = timed(|| prove(&mut prover, &goal));
        Ok((time, is_proved?))
    });
    each.collect()
}

/// `PROOFWIRE_THEORY` may name another file of theorems.
pub(crate) fn compare() -> Outcome<bool> {
    let theory = &match std::env::var_os("PROOFWIRE_THEORY") {
        Some(path) => std::fs::read_to_string(path)?,
        None => THEOREMS.to_owned(),
    };
    let strategy = proofwire_formats::find_strategy(Path::new("rippling"))?;
    let tacticals = Rippling::new(&mut load(theory)?)?;
    let (mut least, mut proved) = (Vec::new(), 0);
    for _ in 0..TRIES {
        let drawn = pass(theory, |prover, goal| as_drawn(&strategy, prover, goal))?;
        let coded = pass(theory, |prover, goal| by_hand(&tacticals, prover, goal))?;
        least.resize(drawn.len(), [Duration::MAX; 2]);
        for (least, (drawn, coded)) in least.iter_mut().zip(drawn.iter().zip(coded)) {
            if drawn.1 != coded.1 {
                return Err("they prove different theorems".into());
            }
            *least = [least[0].min(drawn.0), least[1].min(coded.0)];
        }
        proved = drawn.iter().filter(|it| it.1).count();
    }
    let [drawn, coded] =
        [0, 1].map(|side| least.iter().map(|it| it[side].as_secs_f64() * 1e3).sum::<f64>());
    let figure = format!(
        "rippling: {proved} of {} proved by each; drawn {drawn:.2} ms, hand-coded {coded:.2} ms: {:.3}×",
        least.len(),
        drawn / coded
    );
    Ok(verdict(&figure, "at most 1.1", drawn <= 1.1 * coded))
}
