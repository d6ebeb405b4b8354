//! What the runs of this tab have found of each theorem, for the margin of the source.

use super::{Debugger, Run, RunCommand, words};
use crate::{
    context::{Context, MarginMark},
    theorems::{Problem, ProblemAction, Task},
    ui::icons,
};
use proofwire_core::prover::Statement;
use proofwire_diagram::Ink;
use proofwire_runner::{ProblemSource, Status, Target};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Verdicts {
    source: Option<ProblemSource>,
    /// By the theorem's name and statement.
    found: FxHashMap<(String, String), Verdict>,
    /// The edition of the run that was taken in last.
    run_noted: Option<u64>,
    /// Counts the edits that have changed what the strategy does.
    edits: u64,
}

struct Verdict {
    icon: &'static str,
    ink: Ink,
    words: String,
    /// The edition of the file, and the edits of the strategy, that it holds for.
    holds_for: (u64, u64),
}

fn key(theorem: &Statement) -> (String, String) {
    (theorem.name.clone(), theorem.text.clone())
}

fn icon_of(status: &Status) -> &'static str {
    match status {
        Status::Proved { .. } if status.proviso().is_some() => icons::QUESTION,
        Status::Proved { .. } => icons::CHECK_CIRCLE,
        Status::Open => icons::CIRCLE_HALF,
        Status::Failed(_) => icons::X_CIRCLE,
        Status::Refuted(_) => icons::PROHIBIT,
        Status::Limit(_) => icons::TIMER,
        Status::Error(_) => icons::WARNING_CIRCLE,
    }
}

impl Verdicts {
    pub(super) fn outdate(&mut self) {
        self.edits += 1;
    }

    pub(super) fn note(&mut self, task: &Task, status: &Status, problem: &Problem) {
        let look = (icon_of(status), words::status(status).0, words::verdict(status));
        if let Target::Theorem(theorem) = task.target {
            self.insert(task, theorem, look, problem);
        }
    }

    fn insert(
        &mut self,
        task: &Task,
        theorem: usize,
        (icon, ink, words): (&'static str, Ink, String),
        problem: &Problem,
    ) {
        let is_current = (&task.source, task.edition) == (problem.source(), problem.edition);
        let Some(theorem) = problem.theorems.get(theorem).filter(|_| is_current) else { return };
        if self.source.as_ref() != Some(&task.source) {
            (self.source, self.found) = (Some(task.source.clone()), FxHashMap::default());
        }
        let holds_for = (task.edition, self.edits);
        self.found.insert(key(theorem), Verdict { icon, ink, words, holds_for });
    }

    /// Takes in a run once its end is on show, with the earlier theorems that it tried as lemmas.
    pub(super) fn note_run(&mut self, run: &Run, problem: &Problem) {
        let (Some(live), Some(outcome)) = (&run.live, run.playback.outcome()) else { return };
        let (task, edition) = (&live.plan.task, Some(run.playback.edition()));
        if live.plan.start.is_some() || std::mem::replace(&mut self.run_noted, edition) == edition {
            return;
        }
        for (index, status) in live.lemmas.statuses.iter().enumerate() {
            let lemma = Task { target: Target::Theorem(index), ..task.clone() };
            self.note(&lemma, status, problem);
        }
        self.note(task, &outcome.report.status, problem);
    }
}

/// A click runs the strategy on the theorem.
pub(super) fn mark(debugger: &Debugger, index: usize, cx: &Context) -> Option<MarginMark> {
    let (verdicts, theorem) = (&debugger.verdicts, cx.problem.theorems.get(index)?);
    let is_own = verdicts.source.as_ref() == Some(cx.problem.source());
    let (icon, ink, words) =
        match (verdicts.found.get(&key(theorem)).filter(|_| is_own), &theorem.written) {
            (Some(it), _) if it.holds_for == (cx.problem.edition, verdicts.edits) => {
                (it.icon, it.ink, it.words.clone())
            }
            (_, Some(proof)) if proof.is_finished => {
                (icons::CHECK, Ink::Faint, "Has a proof in the file".into())
            }
            (Some(it), _) => (it.icon, Ink::Faint, format!("{} before the last edit", it.words)),
            (_, Some(_)) => (icons::CIRCLE_DASHED, Ink::Warning, "Admitted".into()),
            (None, None) => (icons::CIRCLE_DASHED, Ink::Faint, "Not run yet".into()),
        };
    let actions =
        vec![ProblemAction::Pick(Target::Theorem(index)).into(), RunCommand::Finish.into()];
    Some(MarginMark {
        icon,
        ink,
        meaning: format!("{}: {}. Click to run it.", theorem.name, words.to_lowercase()),
        actions,
    })
}
