//! Why a command of the Run menu cannot act.

use super::{Debugger, RunCommand};
use crate::{context::Context, theorems::Contents};

impl RunCommand {
    /// For a command that does not apply.
    pub(super) fn obstacle(self, debugger: &Debugger, cx: &Context) -> Option<&'static str> {
        let run = debugger.run.as_ref();
        let is_blocked = run.and_then(|run| run.live.as_ref()).is_some_and(|it| it.is_blocked());
        let starts = matches!(
            self,
            Self::Run | Self::Finish | Self::Step | Self::StepOver | Self::StepInto | Self::RunFile
        );
        Some(match (self, run) {
            (Self::ToggleBreakpoint, _) => "Select a box or a wire first",
            (Self::ClearBreakpoints, _) => "There are no breakpoints",
            (Self::RunFolder, _) => "Open a file of theorems first",
            (Self::WriteProof | Self::WriteProofs, _) => {
                "No admitted theorem of the file has a checked proof yet"
            }
            _ if starts && matches!(cx.problem.contents, Contents::Loading) => {
                "The theorems are still loading"
            }
            (Self::RunFile, _) => "There are no theorems to run on",
            (_, None) if starts => "Pick or type a theorem first",
            (_, None) => "There is no run yet",
            _ if is_blocked => "The strategy has errors or unfinished boxes, which P lists",
            (Self::StepBack, _) => "This is the start of the run",
            (Self::NextAlternative, _) => "The step on show made no choice",
            (Self::NextFailure, _) => "The run has no dead end",
            (_, Some(run)) if run.has_ended() => "The run has ended",
            (Self::StepOut, _) => "The goal is not inside a graph tactic",
            _ => return None,
        })
    }
}
