//! Writing a proof down, and having the prover replay it.

use crate::{
    Dialect, TreeProver,
    link::{Patience, Replayed},
};
use proofwire_core::prover::{Proof, ProverError};

/// One use of a tactic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// In the prover's language. It is empty if the goal was only handed on.
    pub tactic: String,
    /// How many of that tactic's results come before the one that was taken.
    pub skipped: usize,
    /// Later steps have greater ones.
    pub serial: u64,
}

/// A proof, finished or not.
pub struct Derivation<'a> {
    pub name: &'a str,
    /// The tactics that come before its first step.
    pub opening: &'a [String],
    /// In preorder, each goal's step if it has one, and the number of its subgoals.
    pub nodes: Vec<(Option<&'a Step>, usize)>,
    /// Whether goals shared unknowns, so that steps must keep their order.
    pub is_ordered: bool,
    /// For a start inside a proof, how many other goals there are.
    pub others: Option<usize>,
}

/// A step, in a list of goals to whose front its goal is first brought.
pub struct Move<'a> {
    pub step: &'a Step,
    /// Where its goal was in the list, from 0.
    pub position: usize,
    /// How many goals the list had.
    pub goals: usize,
}

/// A script in two parts. The goals are counted, and the theorem is examined, between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Draft {
    pub body: String,
    pub ending: String,
}

impl Draft {
    pub(crate) fn text(&self) -> String {
        format!("{}\n{}", self.body, self.ending).trim().to_owned()
    }
}

impl<'a> Derivation<'a> {
    pub fn open_goals(&self) -> usize {
        self.nodes.iter().filter(|(step, _)| step.is_none()).count()
    }

    /// Without the steps that only hand a goal on.
    pub fn moves(&self) -> Vec<Move<'a>> {
        let mut subgoals = vec![Vec::new(); self.nodes.len()];
        let mut finished = Vec::new();
        for (index, (_, count)) in self.nodes.iter().enumerate().rev() {
            subgoals[index] =
                finished.drain(finished.len().saturating_sub(*count)..).rev().collect();
            finished.push(index);
        }
        let steps = self.nodes.iter().enumerate().filter_map(|(index, it)| Some((index, it.0?)));
        let mut steps: Vec<_> = steps.collect();
        if self.is_ordered {
            steps.sort_by_key(|(_, step)| step.serial);
        }
        let (mut goals, mut moves) = (vec![0], Vec::new());
        for (index, step) in steps {
            let Some(position) = goals.iter().position(|it| *it == index) else { continue };
            let count = goals.len() + self.others.unwrap_or(0);
            goals.remove(position);
            let place = if step.tactic.is_empty() { position } else { 0 };
            goals.splice(place..place, subgoals[index].iter().copied());
            if !step.tactic.is_empty() {
                moves.push(Move { step, position, goals: count });
            }
        }
        moves
    }
}

/// The first draft that the prover took as it was meant, or else the last.
#[derive(Clone)]
pub(crate) struct Trial {
    pub(crate) draft: Draft,
    pub(crate) open_goals: usize,
    /// The oracles that it rests on, or why it did not replay.
    pub(crate) outcome: Result<Vec<String>, ProverError>,
}

impl<D: Dialect> TreeProver<D> {
    pub(crate) fn try_out(
        &mut self,
        proof: &Proof<'_, Self>,
        patience: Patience<'_>,
    ) -> Option<Trial> {
        let attempt = self.attempt.as_ref()?;
        let derivation = Derivation {
            name: &attempt.name,
            opening: &attempt.opening,
            nodes: proof.nodes().iter().map(|it| (it.justification, it.subgoals)).collect(),
            is_ordered: self.shares_unknowns,
            others: attempt.others,
        };
        let (drafts, open_goals) = (D::drafts(&derivation), derivation.open_goals());
        if let Some(known) = attempt.accepted.as_ref().filter(|it| drafts.contains(&it.draft)) {
            return Some(known.clone());
        }
        let expected = open_goals + attempt.others.unwrap_or(0);
        let mut trial = None;
        for draft in drafts {
            let outcome = self.replay(&draft, patience).and_then(|Replayed { left, oracles }| {
                // A prover may merge equal goals.
                if left == expected || open_goals > 0 && (1..expected).contains(&left) {
                    return Ok(oracles);
                }
                Err(ProverError::Refused(format!("it leaves {left} goals, not {expected}")))
            });
            let is_final = !matches!(outcome, Err(ProverError::Refused(_)));
            trial = Some(Trial { draft, open_goals, outcome });
            if is_final {
                break;
            }
        }
        trial
    }

    pub(crate) fn replay(
        &self,
        draft: &Draft,
        patience: Patience<'_>,
    ) -> Result<Replayed, ProverError> {
        self.ask(&["replay", &draft.body, &draft.ending], patience)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_keep_their_order_only_where_goals_shared_unknowns() {
        let step = |tactic: &str, serial| Step { tactic: tactic.into(), skipped: 0, serial };
        let (split, left, right) = (step("split", 1), step("left", 3), step("right", 2));
        let moves = |is_ordered| {
            let nodes = vec![(Some(&split), 3), (None, 0), (Some(&left), 0), (Some(&right), 0)];
            let derivation = Derivation { name: "", opening: &[], nodes, is_ordered, others: None };
            let shown = |it: Move| format!("{} {}/{}", it.step.tactic, it.position, it.goals);
            derivation.moves().into_iter().map(shown).collect::<Vec<_>>()
        };
        assert_eq!(moves(false), ["split 0/1", "left 1/3", "right 1/2"]);
        assert_eq!(moves(true), ["split 0/1", "right 2/3", "left 1/2"]);
    }
}
