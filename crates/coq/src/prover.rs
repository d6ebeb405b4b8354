//! Coq as the evaluator sees it.

use super::{
    CoqProver,
    finish::Done,
    ide::{Answer, attempt},
    ltac::{self, Inexpressible, atoms, tactics},
    successes::{Successes, Way},
    trial::{OpenGoal, State},
};
use proofwire_core::{
    Interrupt,
    prover::{Alternative, GoalText, Proof, Prover, ProverError, Subject, Verdict},
};
use std::rc::Rc;

pub struct Tactic {
    text: Rc<str>,
    /// Coq's message about our own Ltac would mean nothing to the user.
    is_explained: bool,
}

/// A tactic that succeeds on the goals of a type.
pub struct Test(Rc<str>);

pub struct Step {
    /// `None` if work on another goal had solved this one.
    pub(crate) taken: Option<Taken>,
}

pub(crate) struct Taken {
    pub(crate) way: Way,
    pub(crate) before: State,
    pub(crate) after: State,
    pub(crate) subgoals: Vec<OpenGoal>,
}

pub(crate) fn done<'a>(proof: &Proof<'a, CoqProver>) -> Vec<Done<'a>> {
    proof.nodes().iter().map(|node| (node.goal, node.justification)).collect()
}

impl Prover for CoqProver {
    type State = State;
    type Goal = OpenGoal;
    type Tactic = Tactic;
    type Atom = Test;
    type Alternatives = Successes;
    type Justification = Step;

    fn independent(&self) -> bool {
        self.attempt.as_ref().is_some_and(|it| !it.trial.is_entangled)
    }

    fn tactic(&mut self, name: &str, args: &[String]) -> Result<Tactic, String> {
        let ltac =
            tactics::translate(name, args, self.turnstile()).map_err(|Inexpressible(why)| why)?;
        Ok(Tactic {
            text: self.vetted(&ltac.text)?.into(),
            is_explained: !ltac.is_shared || !args.is_empty() || name == "ext",
        })
    }

    fn atom(&mut self, name: &str, args: &[String]) -> Result<Test, String> {
        let text =
            atoms::translate(name, args, self.turnstile()).map_err(|Inexpressible(why)| why)?;
        Ok(Test(self.vetted(&text)?.into()))
    }

    fn holds(&mut self, at: Subject<'_, Self>, Test(test): &Test) -> Answer<bool> {
        let (attempt_in_hand, ide) = self.working()?;
        let trial = &mut attempt_in_hand.trial;
        let Some(state) = trial.last_with(*at.state, at.goal.key) else { return Ok(false) };
        let question = (trial.is_entangled.then_some(state), at.goal.key, Rc::clone(test));
        if let Some(known) = attempt_in_hand.answers.get(&question) {
            return Ok(*known);
        }
        let holds = match attempt(trial.probe(ide, (state, at.goal.key), test, at.interrupt))? {
            Ok(_) => true,
            Err(message) if self.is_mistake(&message) => return Err(ProverError::Refused(message)),
            Err(_) => false,
        };
        self.working()?.0.answers.insert(question, holds);
        Ok(holds)
    }

    fn apply(&mut self, _: Subject<'_, Self>, tactic: &Tactic) -> Answer<Successes> {
        Ok(Successes::new(Rc::clone(&tactic.text), tactic.is_explained))
    }

    fn next(
        &mut self,
        at: Subject<'_, Self>,
        successes: &mut Successes,
    ) -> Answer<Option<Alternative<Self>>> {
        let (attempt, ide) = self.working()?;
        let (before, key) = (*at.state, at.goal.key);
        if attempt.trial.current(before, key).is_none() {
            let solved = Alternative {
                state: before,
                subgoals: Vec::new(),
                justification: Step { taken: None },
            };
            return Ok(successes.abandon().then_some(solved));
        }
        let found = successes.next(&mut attempt.trial, ide, (before, key), at.interrupt)?;
        Ok(found.map(|(way, after, subgoals)| Alternative {
            state: after,
            subgoals: subgoals.clone(),
            justification: Step { taken: Some(Taken { way, before, after, subgoals }) },
        }))
    }

    fn fingerprint(&self, goal: &OpenGoal) -> u64 {
        goal.fingerprint
    }

    fn show(&self, goal: &OpenGoal) -> GoalText {
        GoalText::clone(&goal.text)
    }

    fn show_in(&self, state: &State, goal: &OpenGoal) -> GoalText {
        self.show(
            self.attempt.as_ref().and_then(|it| it.trial.current(*state, goal.key)).unwrap_or(goal),
        )
    }

    fn check(
        &mut self,
        state: &State,
        proof: &Proof<'_, Self>,
        interrupt: &Interrupt,
    ) -> Answer<Verdict> {
        let mut finisher = self.finisher(interrupt)?;
        let whole = if proof.is_threaded() { Ok(*state) } else { finisher.thread(&done(proof)) };
        Ok(match attempt(whole.and_then(|state| finisher.qed(state)))? {
            Ok(assumes) => Verdict::Accepted { assumes },
            Err(message) => Verdict::Rejected(message),
        })
    }
}

impl CoqProver {
    /// Whether a test failed because it is wrong, and not because the goal lacks the type.
    fn is_mistake(&self, message: &str) -> bool {
        message.starts_with("Syntax")
            || message.starts_with("Unknown interpretation for notation")
            || ltac::unknown_name(message).is_some_and(|name| !self.may_exist(name))
    }
}
