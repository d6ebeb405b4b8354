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
type Atom = <Builtin as Prover>::Atom;

struct Context<'a> {
    prover: &'a mut Builtin,
    interrupt: Interrupt,
    /// The proof so far, in preorder: each goal, its justification, and how many subgoals it has.
    steps: Vec<(Goal, Justification, usize)>,
}

impl Context<'_> {
    fn holds(&mut self, goal: &Goal, atom: &Atom) -> Result<bool, ProverError> {
        self.prover.holds(Subject::new(&(), goal, &self.interrupt), atom)
    }

    /// `tactic THEN rest`, with backtracking over the tactic's alternatives. It proves the goal
    /// completely, or leaves the proof so far as it was.
    fn then(
        &mut self,
        goal: &Goal,
        tactic: &Tactic,
        rest: impl Fn(&mut Self, &Goal) -> Result<bool, ProverError>,
    ) -> Result<bool, ProverError> {
        let (before, interrupt) = (self.steps.len(), self.interrupt.clone());
        let at = Subject::new(&(), goal, &interrupt);
        let mut alternatives = self.prover.apply(at, tactic)?;
        'alternatives: while let Some(next) = self.prover.next(at, &mut alternatives)? {
            self.steps.push((goal.clone(), next.justification, next.subgoals.len()));
            for subgoal in &next.subgoals {
                if !rest(self, subgoal)? {
                    self.steps.truncate(before);
                    continue 'alternatives;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }
}

/// It tests what the wires do, but nothing twice, and does not look for loops or for results with goals left.
struct Rippling {
    induct: Tactic,
    ripple: Tactic,
    strong_fert: Tactic,
    weak_fert: Tactic,
    simp: Tactic,
    inductable: Atom,
    embeds: Atom,
    reducible: Atom,
    resolves: Atom,
    substitutes: Atom,
}

impl Rippling {
    fn new(prover: &mut Builtin) -> Result<Self, String> {
        Ok(Self {
            induct: prover.tactic("induct", &[])?,
            ripple: prover.tactic("ripple", &[])?,
            strong_fert: prover.tactic("strong_fert", &[])?,
            weak_fert: prover.tactic("weak_fert", &[])?,
            simp: prover.tactic("simp", &[])?,
            inductable: prover.atom("inductable", &[])?,
            embeds: prover.atom("hyp_embeds", &[])?,
            reducible: prover.atom("measure_reducible", &[])?,
            resolves: prover.atom("hyp_bck_res", &[])?,
            substitutes: prover.atom("hyp_subst", &[])?,
        })
    }

    fn prove(&self, it: &mut Context, goal: &Goal) -> Result<bool, ProverError> {
        let case = |it: &mut Context, case: &Goal| {
            let can_ripple = it.holds(case, &self.embeds)? && it.holds(case, &self.reducible)?;
            if can_ripple { self.ripple_out(it, case) } else { self.simplify(it, case) }
        };
        Ok(it.holds(goal, &self.inductable)? && it.then(goal, &self.induct, case)?)
    }

    fn ripple_out(&self, it: &mut Context, goal: &Goal) -> Result<bool, ProverError> {
        it.then(goal, &self.ripple, |it, next| {
            match (it.holds(next, &self.embeds)?, it.holds(next, &self.reducible)?) {
                (true, true) => self.ripple_out(it, next),
                (true, false) => self.fertilise(it, next),
                (false, _) => Ok(false),
            }
        })
    }

    fn fertilise(&self, it: &mut Context, goal: &Goal) -> Result<bool, ProverError> {
        if it.holds(goal, &self.resolves)? {
            return it.then(goal, &self.strong_fert, |_, _| Ok(false));
        }
        Ok(it.holds(goal, &self.substitutes)?
            && it.then(goal, &self.weak_fert, |it, rest| self.simplify(it, rest))?)
    }

    fn simplify(&self, it: &mut Context, goal: &Goal) -> Result<bool, ProverError> {
        it.then(goal, &self.simp, |_, _| Ok(false))
    }
}

fn by_hand(prover: &mut Builtin, goal: &Goal) -> Outcome<bool> {
    let strategy = Rippling::new(prover)?;
    let mut context = Context { prover, interrupt: Interrupt::default(), steps: Vec::new() };
    if !strategy.prove(&mut context, goal)? {
        return Ok(false);
    }
    let proof = Proof::from_preorder(
        context.steps.iter().map(|(goal, why, subgoals)| (goal, why, *subgoals)),
    );
    Ok(matches!(context.prover.check(&(), &proof, &context.interrupt)?, Verdict::Accepted { .. }))
}

fn as_drawn(strategy: &Strategy, prover: &mut Builtin, goal: &Goal) -> Outcome<bool> {
    let mut machine = Machine::new(strategy, prover, Settings::default(), (), goal.clone())?;
    Ok(machine.run(prover, &Interrupt::default()) == Ending::Proved)
}

/// The time for each theorem, with the kernel's check, and whether it was proved.
fn pass(prove: impl Fn(&mut Builtin, &Goal) -> Outcome<bool>) -> Outcome<Vec<(Duration, bool)>> {
    let mut prover = Builtin::new(Theory::from_text(THEOREMS).map_err(|error| error.to_string())?);
    let each = (0..prover.theorems().len()).map(|theorem| {
        let ((), goal) = prover.start(theorem, &Interrupt::default())?;
        let (time, is_proved) = timed(|| prove(&mut prover, &goal));
        Ok((time, is_proved?))
    });
    each.collect()
}

pub(crate) fn compare() -> Outcome<bool> {
    let strategy = proofwire_formats::find_strategy(Path::new("rippling"))?;
    let (mut least, mut proved) = (Vec::new(), 0);
    for _ in 0..TRIES {
        let (drawn, coded) =
            (pass(|prover, goal| as_drawn(&strategy, prover, goal))?, pass(by_hand)?);
        if !drawn.iter().map(|it| it.1).eq(coded.iter().map(|it| it.1)) {
            return Err("the two prove different theorems".into());
        }
        least.resize(drawn.len(), [Duration::MAX; 2]);
        for (least, (drawn, coded)) in least.iter_mut().zip(drawn.iter().zip(&coded)) {
            *least = [least[0].min(drawn.0), least[1].min(coded.0)];
        }
        proved = drawn.iter().filter(|it| it.1).count();
    }
    let [drawn, coded] =
        [0, 1].map(|side| least.iter().map(|it| it[side].as_secs_f64() * 1e3).sum::<f64>());
    let figure = format!(
        "rippling: {proved} of {} proved by both; drawn {drawn:.2} ms, hand-coded {coded:.2} ms: {:.3}×",
        least.len(),
        drawn / coded
    );
    Ok(verdict(&figure, "at most 1.1", drawn <= 1.1 * coded))
}
