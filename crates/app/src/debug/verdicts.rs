//! What the runs of this tab have found of each theorem, for the margin of the source.

use super::{Debugger, Run, RunCommand, words};
use crate::{
    context::{Context, MarginMark},
    theorems::{Problem, ProblemAction, Task},
    ui::icons,
};
use proofwire_core::prover::Statement;
use proofwire_diagram::Ink;
use proofwire_runner::{Status, Target};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Verdicts {
    /// By the theorem's name and statement.
    found: FxHashMap<(String, String), Verdict>,
    /// Of the run that was taken in last: its edition, its lemmas, and whether it had ended.
    run_noted: Option<(u64, usize, bool)>,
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
        let Target::Theorem(index) = task.target else { return };
        let is_current = (&task.source, task.edition) == (problem.source(), problem.edition);
        let Some(theorem) = problem.theorems.get(index).filter(|_| is_current) else { return };

        let (ink, holds_for) = (words::status(status).0, (task.edition, self.edits));
        let verdict =
            Verdict { icon: icon_of(status), ink, words: words::verdict(status), holds_for };
        self.found.insert(key(theorem), verdict);
    }

    /// Takes in the earlier theorems that a run has tried as lemmas, and its end once that is on show.
    pub(super) fn note_run(&mut self, run: &Run, problem: &Problem) {
        let Some(live) = run.live.as_ref().filter(|it| it.plan.start.is_none()) else { return };
        let (task, outcome) = (&live.plan.task, run.playback.outcome());
        let now = Some((run.playback.edition(), live.lemmas.statuses.len(), outcome.is_some()));
        if std::mem::replace(&mut self.run_noted, now) == now {
            return;
        }
        for (index, status) in &live.lemmas.statuses {
            self.note(&Task { target: Target::Theorem(*index), ..task.clone() }, status, problem);
        }
        if let Some(outcome) = outcome {
            self.note(task, &outcome.report.status, problem);
        }
    }
}

/// A click runs the strategy on the theorem.
pub(super) fn mark(debugger: &Debugger, index: usize, cx: &Context) -> Option<MarginMark> {
    let (verdicts, theorem) = (&debugger.verdicts, cx.problem.theorems.get(index)?);

    let (icon, ink, words) = match (verdicts.found.get(&key(theorem)), &theorem.written) {
        (Some(it), _) if it.holds_for == (cx.problem.edition, verdicts.edits) => {
            (it.icon, it.ink, it.words.clone())
        }
        (_, Some(proof)) if proof.is_finished => {
            (icons::CHECK, Ink::Faint, "Has a proof in the file".into())
        }
        (Some(it), _) => (it.icon, Ink::Faint, format!("{} before the last edit", it.words)),
        (_, Some(_)) => (icons::CIRCLE_DASHED, Ink::Warning, "Admitted".into()),
        (None, None) => (icons::PLAY, Ink::Faint, "Not run yet".into()),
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
