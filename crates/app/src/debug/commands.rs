//! The Run menu.

use super::{
    Debugger, Run,
    canvas::Heat,
    dock::Page,
    live::Plan,
    playback::{Cursor, Pace, Until},
    survey::{self, Extent},
    writing::Author,
};
use crate::{
    context::Context,
    messages::{Saving, SourceAction, commands, key},
};
use egui::Key;
use proofwire_core::{Site, eval::Move};
use proofwire_runner::{StepKind, Target};

commands! {
    RunCommand in "Run"
    {
        Run: "Run or pause" = key(Key::F5),
        Finish: "Run without animation" = key(Key::F8).shifted(),
        Restart: "Restart the run" = key(Key::F4),
        Stop: "Stop the run" = key(Key::F5).shifted(),
        Clear: "Clear the run" = key(Key::F4).shifted(),
    }
    {
        Step: "Step once" = key(Key::F8),
        StepOver: "Step over a graph tactic" = key(Key::F10),
        StepInto: "Step into a graph tactic" = key(Key::F11),
        StepOut: "Step out of the graph tactic" = key(Key::F11).shifted(),
        StepBack: "Step back" = key(Key::F7),
    }
    {
        NextAlternative: "Try the next alternative" = key(Key::F6),
        NextFailure: "Go to the next dead end" = key(Key::F7).shifted(),
    }
    {
        ToggleBreakpoint: "Toggle breakpoint" = key(Key::F9),
        ClearBreakpoints: "Remove all breakpoints",
    }
    {
        RunFile: "Run on every theorem of the file" = key(Key::F6).shifted(),
        RunFolder: "Run on every file of its folder",
    }
    {
        WriteProof: "Write this proof into the file",
        WriteProofs: "Write the table's proofs into the file",
    }
    {
        SearchTree: "Show or hide the search tree",
        ProofTree: "Show or hide the proof tree",
        Theorems: "Show or hide the table of theorems",
        HeatMap: "Show or hide the heat map",
    }
}

impl RunCommand {
    /// What needs the prover waits until that has read the text on show. Proofs go into a saved file.
    pub(super) fn request(self, debugger: &mut Debugger, cx: &Context) {
        debugger.follow_task(cx.problem.task());
        let writes = matches!(self, Self::WriteProof | Self::WriteProofs);
        if writes && cx.problem.draft().is_some() {
            let source = cx.problem.source().clone();
            cx.send(SourceAction::Save(Saving { source, then_quits: false }));
            // The pane tells of the saved text before the debugger's next update.
            debugger.deferred = Some(self);
        } else if (writes || self.starts()) && cx.problem.is_behind() {
            debugger.deferred = Some(self);
        } else {
            self.perform(debugger, cx);
        }
    }

    fn starts(self) -> bool {
        matches!(self, Self::Run | Self::Finish | Self::Restart | Self::Step | Self::RunFile)
    }

    /// For one that has waited, and may no longer make sense.
    pub(super) fn resume(self, debugger: &mut Debugger, cx: &Context) {
        debugger.follow_task(cx.problem.task());
        let is_unsaved = !self.starts() && cx.problem.draft().is_some();
        if !is_unsaved && self.applies(debugger, cx) {
            self.perform(debugger, cx);
        }
    }

    fn perform(self, debugger: &mut Debugger, cx: &Context) {
        let depth = debugger.run.as_ref().map_or(0, |run| run.playback.depth());
        match (self, &mut debugger.run) {
            (Self::Run, Some(run)) if run.playback.pace != Pace::Paused => {
                run.playback.pace = Pace::Paused
            }
            (Self::Run, _) => play(debugger, Until::End, cx),
            (Self::Finish, _) => play(debugger, Until::EndAtOnce, cx),
            (Self::Restart, _) => restart(debugger, Until::NextStep, cx),
            (Self::Stop, Some(Run { live: Some(live), playback, .. })) => live.stop(playback),
            (Self::Stop, Some(run)) => run.playback.pace = Pace::Paused,
            (Self::Clear, run) => *run = None,
            (Self::Step, Some(run)) if let Some(goal) = run.picked() => run.step_goal(goal),
            (Self::Step, _) => play(debugger, Until::NextStep, cx),
            (Self::StepOver, _) => play(debugger, Until::Depth(depth), cx),
            (Self::StepInto, _) => play(debugger, Until::Entering, cx),
            (Self::StepOut, _) => play(debugger, Until::Depth(depth.saturating_sub(1)), cx),
            (Self::StepBack, Some(run)) => run.playback.step_back(),
            (Self::NextAlternative, Some(run)) => {
                if let (Some((at, taken)), Some((live, playback))) = (run.choice(), run.current()) {
                    live.steer(playback, at, taken + 1);
                }
            }
            (Self::NextFailure, Some(run)) => {
                if let Some(step) = run.next_setback() {
                    run.playback.seek(Cursor::After(step));
                    run.playback.wants_view = true;
                }
            }
            (Self::ToggleBreakpoint, _) => debugger.breakpoints.toggle(&breakable(cx)),
            (Self::ClearBreakpoints, _) => debugger.breakpoints.list.clear(),
            (Self::RunFile, _) => {
                survey::start(debugger, Extent::File, cx);
                debugger.dock.page = Some(Page::Theorems);
            }
            (Self::RunFolder, _) => {
                if let Some(folder) = survey::folder_of(cx.problem.source()) {
                    survey::start(debugger, Extent::Folder(folder), cx);
                    debugger.dock.page = Some(Page::Theorems);
                }
            }
            (Self::WriteProof, _) => debugger.writing = Author::Run.write(debugger, cx),
            (Self::WriteProofs, _) => debugger.writing = Author::Table.write(debugger, cx),
            (Self::SearchTree, _) => debugger.dock.toggle(Page::SearchTree),
            (Self::ProofTree, _) => debugger.dock.toggle(Page::ProofTree),
            (Self::Theorems, _) => debugger.dock.toggle(Page::Theorems),
            (Self::HeatMap, _) => debugger.heat = debugger.heat.is_none().then(Heat::default),
            (Self::Stop | Self::StepBack | Self::NextAlternative | Self::NextFailure, None) => {}
        }
    }

    pub(super) fn applies(self, debugger: &Debugger, cx: &Context) -> bool {
        let (run, can_start) =
            (debugger.run.as_ref(), cx.problem.task().is_some() || cx.problem.is_behind());
        let is_blocked = |run: &Run| run.live.as_ref().is_some_and(|live| live.is_blocked());
        let goes_on = |run: &Run| !run.has_ended() && !is_blocked(run);
        match self {
            Self::Restart => run.is_some_and(|run| !is_blocked(run)),
            Self::Run | Self::Finish => run.map_or(can_start, |run| !is_blocked(run)),
            Self::Step | Self::StepOver | Self::StepInto => run.map_or(can_start, goes_on),
            Self::StepOut => run.is_some_and(|run| goes_on(run) && run.playback.depth() > 0),
            Self::StepBack => run.is_some_and(|run| run.playback.steps_shown() > 0),
            Self::Stop => run.is_some_and(goes_on),
            Self::Clear => run.is_some(),
            Self::NextAlternative => run.is_some_and(|run| run.choice().is_some()),
            Self::NextFailure => run.is_some_and(|run| run.next_setback().is_some()),
            Self::ToggleBreakpoint => !breakable(cx).is_empty(),
            Self::ClearBreakpoints => !debugger.breakpoints.list.is_empty(),
            Self::RunFile => !cx.problem.theorems().is_empty(),
            Self::RunFolder => survey::folder_of(cx.problem.source()).is_some(),
            Self::WriteProof => Author::Run.offer(debugger, cx).is_open(),
            Self::WriteProofs => Author::Table.offer(debugger, cx).is_open(),
            Self::SearchTree | Self::ProofTree | Self::Theorems | Self::HeatMap => true,
        }
    }
}

impl Run {
    /// The goal that the user has clicked, if it can move.
    fn picked(&self) -> Option<usize> {
        self.playback.selected.filter(|goal| self.playback.is_picked && self.can_step(*goal))
    }

    /// Whether a goal lies in front of a box, or on the output of a graph tactic.
    pub(super) fn can_step(&self, goal: usize) -> bool {
        let playback = &self.playback;
        playback.board().place_of(goal).is_some_and(|place| {
            let scope = &playback.trace().scopes()[place.scope];
            let wire =
                playback.strategy().graph(&scope.graph).and_then(|it| it.wires.get(place.wire));
            scope.outer.is_some() || wire.is_some_and(|wire| wire.to.box_id().is_some())
        })
    }

    /// Where the step on show chose among alternatives, and which it took.
    pub(super) fn choice(&self) -> Option<(super::live::Moment, usize)> {
        self.live.as_ref().filter(|live| live.is_current())?;
        let (_, step) = self.playback.focus()?;
        let has_choice = match step.kind {
            StepKind::Moved(Move::Tactic | Move::Route) => true,
            StepKind::Moved(Move::Enter) => self.playback.or_graphs(step) > 1,
            StepKind::Discarded(_) => self.playback.tactic_of(step).is_some(),
            _ => false,
        };
        has_choice.then_some(((step.from?, step.taken.first()?.goal), step.alternative))
    }

    /// The first dead end after the step on show or, past the last, the first of all.
    fn next_setback(&self) -> Option<usize> {
        let setbacks = self.playback.setbacks();
        let next = setbacks.partition_point(|it| Some(*it) <= self.playback.focus().map(|it| it.0));
        setbacks.get(next).or(setbacks.first()).copied()
    }
}

fn breakable(cx: &Context) -> Vec<Site> {
    let mut sites = cx.view.selected_sites();
    sites.retain(|site| matches!(site, Site::Box(..) | Site::Wire(..)));
    sites
}

fn play(debugger: &mut Debugger, until: Until, cx: &Context) {
    match &mut debugger.run {
        Some(run) if !run.has_ended() => run.playback.play(until),
        _ => restart(debugger, until, cx),
    }
}

fn restart(debugger: &mut Debugger, until: Until, cx: &Context) {
    let strategy = cx.strategy;
    let (plan, name) = match (&mut debugger.run, cx.problem.task()) {
        (Some(Run { live: Some(live), name, .. }), _) => (live.plan.afresh(strategy), name.clone()),
        (Some(Run { playback, .. }), _) => {
            playback.seek(Cursor::Start);
            return playback.play(until);
        }
        (None, Some(task)) => {
            let name = match &task.target {
                Target::Theorem(theorem) | Target::Inside { theorem, .. } => {
                    cx.problem.theorems().get(*theorem).map(|it| it.name.clone())
                }
                _ => None,
            };
            (Plan::new(strategy.clone(), task), name.unwrap_or_else(|| "your goal".to_owned()))
        }
        (None, None) => return,
    };
    debugger.start(plan, name, Pace::Playing(until));
}
