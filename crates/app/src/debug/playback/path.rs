//! The one branch of a finished search that counts: the proof, or the attempt that came furthest.

use proofwire_core::{BoxId, eval::Move};
use proofwire_runner::{Board, Place, StepKind, Trace};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(in crate::debug) struct Path {
    /// In order. The last may be a dead end.
    pub(in crate::debug) steps: Vec<usize>,
    /// The wires that its goals took.
    pub(in crate::debug) wires: FxHashSet<Place>,
    /// The boxes that they entered, each in its scope, and the graphs that were used of a graph tactic.
    pub(in crate::debug) boxes: FxHashMap<(usize, BoxId), Vec<usize>>,
    /// The scopes that it goes through, in the order of its first visits.
    pub(in crate::debug) scopes: Vec<usize>,
}

impl Path {
    /// `None` until the run has ended.
    pub(super) fn of(trace: &Trace) -> Option<Self> {
        let last = trace.outcome()?.step.filter(|it| *it < trace.steps().len())?;
        let mut path = Self { steps: trace.ancestry(last).collect(), ..Self::default() };
        path.steps.reverse();
        let mut seen = FxHashSet::default();
        for step in path.steps.iter().map(|it| &trace.steps()[*it]) {
            // Until a goal has settled, it only waits on the first wire that it fits.
            if step.kind != StepKind::Moved(Move::Route) {
                path.wires.extend(step.taken.iter().map(|it| it.place));
            }
            let scopes = step.placed.iter().map(|it| it.place.scope);
            path.scopes.extend(scopes.filter(|it| seen.insert(*it)));
            if let Some(through) =
                step.through.clone().filter(|_| step.kind != StepKind::Moved(Move::Failed))
            {
                let graphs = path.boxes.entry(through).or_default();
                if step.kind == StepKind::Moved(Move::Enter) && !graphs.contains(&step.alternative)
                {
                    graphs.push(step.alternative);
                }
            }
        }
        let mut left = Board::default();
        left.seek(trace, trace.state_after(last));
        path.wires.extend(left.goals().map(|it| it.place));
        Some(path)
    }

    pub(in crate::debug) fn has(&self, step: usize) -> bool {
        self.steps.binary_search(&step).is_ok()
    }
}
