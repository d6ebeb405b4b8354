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

/// How far a goal was taken. A later member is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reached {
    Nothing,
    /// A result with goals left.
    Open,
    Proof,
}

type Attempt = Result<Reached, ProverError>;

struct Context<'a> {
    prover: &'a mut Builtin,
    interrupt: Interrupt,
    /// Whether a result with goals left is still of use.
    wants_open: bool,
    /// The proof so far, in preorder: each goal, its justification, and how many subgoals it has.
    steps: Vec<(Goal, Justification, usize)>,
}

impl Context<'_> {
    fn holds(&mut self, goal: &Goal, atom: &Atom) -> Result<bool, ProverError> {
        self.prover.holds(Subject::new(&(), goal, &self.interrupt), atom)
    }

    /// `tactic THEN rest`, with backtracking over the tactic's alternatives until one gives a proof.
    fn then(
        &mut self,
        goal: &Goal,
        tactic: &Tactic,
        rest: impl Fn(&mut Self, &Goal) -> Attempt,
    ) -> Attempt {
        let (before, wanted_open, interrupt) =
            (self.steps.len(), self.wants_open, self.interrupt.clone());
        let at = Subject::new(&(), goal, &interrupt);
        let (mut alternatives, mut best) = (self.prover.apply(at, tactic)?, Reached::Nothing);
        while best != Reached::Proof
            && let Some(next) = self.prover.next(at, &mut alternatives)?
        {
            self.steps.truncate(before);
            self.steps.push((goal.clone(), next.justification, next.subgoals.len()));
            self.wants_open = wanted_open && best == Reached::Nothing;
            let mut reached = Reached::Proof;
            for subgoal in &next.subgoals {
                reached = reached.min(rest(self, subgoal)?);
                if reached == Reached::Nothing {
                    break;
                }
            }
            best = best.max(reached);
        }
        self.wants_open = wanted_open;
        Ok(best)
    }
}

/// It tests what the wires do, but nothing twice, and does not look for loops.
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

    fn prove(&self, it: &mut Context, goal: &Goal) -> Attempt {
        let case = |it: &mut Context, case: &Goal| {
            let can_ripple = it.holds(case, &self.embeds)? && it.holds(case, &self.reducible)?;
            if can_ripple { self.ripple_out(it, case) } else { self.simplify(it, case) }
        };
        if it.holds(goal, &self.inductable)? {
            it.then(goal, &self.induct, case)
        } else {
            Ok(Reached::Nothing)
        }
    }

    fn ripple_out(&self, it: &mut Context, goal: &Goal) -> Attempt {
        it.then(goal, &self.ripple, |it, next| {
            match (it.holds(next, &self.embeds)?, it.holds(next, &self.reducible)?) {
                (true, true) => self.ripple_out(it, next),
                (true, false) => self.fertilise(it, next),
                (false, _) => Ok(Reached::Nothing),
            }
        })
    }

    fn fertilise(&self, it: &mut Context, goal: &Goal) -> Attempt {
        if it.holds(goal, &self.resolves)? {
            it.then(goal, &self.strong_fert, |_, _| Ok(Reached::Nothing))
        } else if it.holds(goal, &self.substitutes)? {
            it.then(goal, &self.weak_fert, |it, rest| self.simplify(it, rest))
        } else {
            Ok(Reached::Nothing)
        }
    }

    fn simplify(&self, it: &mut Context, goal: &Goal) -> Attempt {
        it.then(goal, &self.simp, |it, _| {
            Ok(if it.wants_open { Reached::Open } else { Reached::Nothing })
        })
    }
}

/// With `wants_open` it answers as the drawn strategy does: a proof, or else whether there is a result.
fn by_hand(prover: &mut Builtin, goal: &Goal, wants_open: bool) -> Outcome<bool> {
    let strategy = Rippling::new(prover)?;
    let mut context =
        Context { prover, interrupt: Interrupt::default(), wants_open, steps: Vec::new() };
    if strategy.prove(&mut context, goal)? != Reached::Proof {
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
        let passes = [
            pass(|prover, goal| as_drawn(&strategy, prover, goal))?,
            pass(|prover, goal| by_hand(prover, goal, true))?,
            pass(|prover, goal| by_hand(prover, goal, false))?,
        ];
        least.resize(passes[0].len(), [Duration::MAX; 3]);
        for (side, pass) in passes.iter().enumerate() {
            if !pass.iter().map(|it| it.1).eq(passes[0].iter().map(|it| it.1)) {
                return Err("they prove different theorems".into());
            }
            least.iter_mut().zip(pass).for_each(|(least, it)| least[side] = least[side].min(it.0));
        }
        proved = passes[0].iter().filter(|it| it.1).count();
    }
    let [drawn, coded, proofs_only] =
        [0, 1, 2].map(|side| least.iter().map(|it| it[side].as_secs_f64() * 1e3).sum::<f64>());
    println!(
        "rippling: hand-coded for proofs only {proofs_only:.2} ms: {:.3}×",
        drawn / proofs_only
    );
    let figure = format!(
        "rippling: {proved} of {} proved by each; drawn {drawn:.2} ms, hand-coded {coded:.2} ms: {:.3}×",
        least.len(),
        drawn / coded
    );
    Ok(verdict(&figure, "at most 1.1", drawn <= 1.1 * coded))
}
