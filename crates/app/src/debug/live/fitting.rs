//! Finding out which tactics would get anywhere on a goal.

use super::{Live, Moment, worker::Question};
use proofwire_core::{Interrupt, prover::GoalText};
use proofwire_runner::{Limits, Run};
use std::time::Duration;

/// A tactic that takes longer is not worth waiting for, and holds up other questions.
const TIME_TO_TRY: Duration = Duration::from_millis(300);

/// The goal that was last asked about, and the tactics that are known to apply to it.
pub(super) struct Trials {
    at: Moment,
    fitting: Vec<String>,
}

pub(super) struct Trial {
    at: Moment,
    goal: GoalText,
    tactic: String,
}

impl Trial {
    /// Whether the tactic has an answer other than the goal itself.
    pub(super) fn succeeds(&self, run: &mut dyn Run, stop: &Interrupt) -> bool {
        let mut limits = Limits::default();
        limits.time = Some(TIME_TO_TRY);
        let ((step, goal), watch) = (self.at, limits.watch_within(stop));
        let is_same = |it: &GoalText| {
            (&it.hypotheses, &it.conclusion) == (&self.goal.hypotheses, &self.goal.conclusion)
        };
        let found = run.alternatives(step, goal, (&self.tactic, &[]), 1, watch.interrupt());
        found.is_ok_and(|found| found.iter().any(|it| !matches!(&it[..], [only] if is_same(only))))
    }
}

impl Trials {
    pub(super) fn note(&mut self, success: Trial) {
        if success.at == self.at && !self.fitting.contains(&success.tactic) {
            self.fitting.push(success.tactic);
        }
    }
}

impl Live {
    /// Those of `tactics` that have been found to apply so far. The first call asks the prover.
    pub(in crate::debug) fn fitting<'a>(
        &mut self,
        at: Moment,
        goal: &GoalText,
        tactics: impl Iterator<Item = &'a str>,
    ) -> &[String] {
        if self.trials.as_ref().is_none_or(|trials| trials.at != at) {
            self.trials = Some(Trials { at, fitting: Vec::new() });
            for tactic in tactics {
                self.ask(Question::Trial(Trial {
                    at,
                    goal: goal.clone(),
                    tactic: tactic.to_owned(),
                }));
            }
        }
        self.trials.as_ref().map_or(&[], |trials| &trials.fitting)
    }
}
