//! A prover whose goals are numbers and whose tactics cost next to nothing.

use proofwire_core::{
    Interrupt,
    prover::{Alternative, GoalText, Proof, Prover, ProverError, Subject, Verdict},
};

/// The subgoals of the k-th alternative on a goal. Every box has this one tactic.
pub(crate) struct Numbers<F>(pub(crate) F);

impl<F: Fn(u64, u64) -> Option<Vec<u64>>> Prover for Numbers<F> {
    type State = ();
    type Goal = u64;
    type Tactic = ();
    type Atom = ();
    type Alternatives = u64;
    type Justification = ();

    fn independent(&self) -> bool {
        true
    }

    fn tactic(&mut self, _: &str, _: &[String]) -> Result<(), String> {
        Ok(())
    }

    fn atom(&mut self, _: &str, _: &[String]) -> Result<(), String> {
        Ok(())
    }

    /// The one atom is `even`.
    fn holds(&mut self, at: Subject<Self>, (): &()) -> Result<bool, ProverError> {
        Ok(at.goal.is_multiple_of(2))
    }

    fn apply(&mut self, _: Subject<Self>, (): &()) -> Result<u64, ProverError> {
        Ok(0)
    }

    fn next(
        &mut self,
        at: Subject<Self>,
        k: &mut u64,
    ) -> Result<Option<Alternative<Self>>, ProverError> {
        *k += 1;
        Ok(self.0(*at.goal, *k - 1).map(|subgoals| Alternative {
            state: (),
            subgoals,
            justification: (),
        }))
    }

    fn fingerprint(&self, goal: &u64) -> u64 {
        *goal
    }

    fn show(&self, goal: &u64) -> GoalText {
        GoalText::new(Vec::new(), goal.to_string())
    }

    fn check(
        &mut self,
        (): &(),
        proof: &Proof<Self>,
        _: &Interrupt,
    ) -> Result<Verdict, ProverError> {
        Ok(if proof.nodes().iter().all(|node| node.justification.is_some()) {
            Verdict::Accepted { assumes: Vec::new() }
        } else {
            Verdict::Rejected("a goal is open".into())
        })
    }
}
