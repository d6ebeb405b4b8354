//! Breakpoints on boxes and wires. They belong to a graph, so they hold in every call of it.

use super::{
    change::Change,
    live::{Live, Moment},
    playback::{Gate, Playback, Signal},
    words,
};
use crate::document::Edit;
use proofwire_core::{Site, Strategy, TypeText, eval::Move};
use proofwire_runner::{StepKind, Trace, goal_name};

/// The prover is asked about this many steps at once, since each answer costs a frame.
const STEPS_PER_QUESTION: usize = 2000;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Breakpoint {
    pub(super) site: Site,
    /// The type that a goal must have to stop here; blank for any goal.
    pub(super) condition: String,
    /// The user has asked to type the condition.
    pub(super) wants_focus: bool,
}

#[derive(Default)]
pub(super) struct Breakpoints {
    pub(super) list: Vec<Breakpoint>,
    /// The boxes that have one in the strategy itself, as those of a Tinker file may.
    stored: Vec<Site>,
}

impl Breakpoint {
    fn condition(&self) -> Option<TypeText> {
        Some(TypeText::from(self.condition.trim()))
            .filter(|it| !it.as_str().is_empty() && !it.is_any())
    }

    /// The goals that a step puts on this wire, or takes into this box.
    fn meets(&self, trace: &Trace, number: usize) -> Vec<Moment> {
        let step = &trace.steps()[number];
        let is_in = |scope: usize| Some(&trace.scopes()[scope].graph) == self.site.graph();
        match &self.site {
            Site::Wire(_, wire)
                if step.taken != step.placed || step.kind != StepKind::Moved(Move::Route) =>
            {
                let placed =
                    step.placed.iter().filter(|it| it.place.wire == *wire && is_in(it.place.scope));
                placed.map(|it| (number, it.goal)).collect()
            }
            Site::Box(_, id) if step.kind != StepKind::Moved(Move::Leave) => {
                let is_here = step.through.as_ref().is_some_and(|it| it.1 == *id && is_in(it.0));
                // Further alternatives, and the failure after the last, are still the same visit.
                let is_first = step.from.is_some_and(|from| {
                    from + 1 == number || step.alternative == 0 && step.setback().is_none()
                });
                let entering = step.taken.first().zip(step.from).filter(|_| is_here && is_first);
                entering.map(|(it, from)| (from, it.goal)).into_iter().collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Breakpoints {
    pub(super) fn has(&self, site: &Site) -> bool {
        self.list.iter().any(|it| it.site == *site)
    }

    /// The breakpoint at a site, which is added if there is none.
    pub(super) fn at(&mut self, site: &Site) -> &mut Breakpoint {
        match self.list.iter().position(|it| it.site == *site) {
            Some(index) => &mut self.list[index],
            None => self.list.push_mut(Breakpoint {
                site: site.clone(),
                condition: String::new(),
                wants_focus: false,
            }),
        }
    }

    /// Removes those at all these sites or, if some site has none, adds the missing ones.
    pub(super) fn toggle(&mut self, sites: &[Site]) {
        if sites.iter().all(|site| self.has(site)) {
            self.list.retain(|it| !sites.contains(&it.site));
        } else {
            for site in sites {
                self.at(site);
            }
        }
    }

    pub(super) fn take_stored(&mut self, strategy: &Strategy) {
        let stored = strategy.graphs().flat_map(|(at, graph)| {
            let marked = graph.boxes.iter().filter(|(_, node)| node.has_breakpoint);
            marked.map(move |(id, _)| Site::Box(at.clone(), id.clone()))
        });
        self.stored = stored.collect();
        for site in self.stored.clone() {
            self.at(&site);
        }
    }

    /// The edit that takes out of the strategy those stored ones which the user has removed.
    pub(super) fn removal(&self, strategy: &Strategy) -> Option<Edit> {
        let mut edited = None;
        for site in self.stored.iter().filter(|site| !self.has(site)) {
            let Site::Box(at, id) = site else { continue };
            let graph = edited.get_or_insert_with(|| strategy.clone()).graph_mut(at)?;
            graph.boxes.get_mut(id)?.has_breakpoint = false;
        }
        edited.map(|it| Edit::Replace("remove breakpoint", Box::new(it)))
    }

    pub(super) fn follow(&mut self, change: &Change) {
        self.list.retain_mut(|it| change.site(&it.site).map(|site| it.site = site).is_some());
    }

    /// Without a prover a condition cannot be tested, so it counts as met.
    pub(super) fn signal(
        &self,
        playback: &Playback,
        gate: Gate,
        mut live: Option<&mut Live>,
    ) -> Signal {
        let (trace, last) = (playback.trace(), playback.steps_shown().checked_sub(1));
        let Some(step) = (if gate == Gate::Box { Some(playback.next_step()) } else { last }) else {
            return Signal::Go;
        };
        let at_gate =
            self.list.iter().filter(|it| matches!(it.site, Site::Box(..)) == (gate == Gate::Box));
        for breakpoint in at_gate {
            for at in breakpoint.meets(trace, step) {
                let remark = match (breakpoint.condition(), &mut live) {
                    (None, _) => String::new(),
                    (Some(_), None) => " Its condition cannot be tested in a recording.".to_owned(),
                    (Some(condition), Some(live)) => match live.has_type(at, &condition) {
                        Some(Ok(false)) => continue,
                        Some(Ok(true)) => format!(" It has the type {condition}."),
                        Some(Err(why)) => format!(" The condition cannot be tested: {why}."),
                        None if live.is_asked(at, &condition) => return Signal::Wait,
                        None => {
                            let ahead = (step..trace.steps().len()).take(STEPS_PER_QUESTION);
                            let asked = ahead.flat_map(|step| breakpoint.meets(trace, step));
                            live.ask_types(asked.map(|at| (at, condition.clone())).collect());
                            return Signal::Wait;
                        }
                    },
                };
                let (goal, site) =
                    (goal_name(at.1), words::site(playback.strategy(), &breakpoint.site));
                let verb = if gate == Gate::Box { "is about to enter" } else { "has come to" };
                let words = format!("Goal {goal} {verb} {site}.{remark}");
                return Signal::Halt { goal: at.1, words };
            }
        }
        Signal::Go
    }
}
