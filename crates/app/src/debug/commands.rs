//! The Run menu.

use super::{
    Run,
    canvas::Heat,
    dock::Page,
    live::Plan,
    playback::{Cursor, Pace, Until},
    survey::{self, Extent},
};
use crate::{Editor, command::CommandSet, tab::Tab};
use egui::{Key, KeyboardShortcut, Modifiers};
use proofwire_core::{Site, eval::Move};
use proofwire_runner::{StepKind, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RunCommand {
    Run,
    Finish,
    Restart,
    Stop,
    Clear,
    Step,
    StepOver,
    StepInto,
    StepOut,
    StepBack,
    NextAlternative,
    NextFailure,
    ToggleBreakpoint,
    ClearBreakpoints,
    RunFile,
    RunFolder,
    SearchTree,
    ProofTree,
    Theorems,
    HeatMap,
}

impl CommandSet for RunCommand {
    const TITLE: &'static str = "Run";
    const GROUPS: &'static [&'static [Self]] = &[
        &[Self::Run, Self::Finish, Self::Restart, Self::Stop, Self::Clear],
        &[Self::Step, Self::StepOver, Self::StepInto, Self::StepOut, Self::StepBack],
        &[Self::NextAlternative, Self::NextFailure],
        &[Self::ToggleBreakpoint, Self::ClearBreakpoints],
        &[Self::RunFile, Self::RunFolder],
        &[Self::SearchTree, Self::ProofTree, Self::Theorems, Self::HeatMap],
    ];

    fn label(self) -> &'static str {
        match self {
            Self::Run => "Run or pause",
            Self::Finish => "Run without animation",
            Self::Restart => "Restart the run",
            Self::Stop => "Stop the run",
            Self::Clear => "Clear the run",
            Self::Step => "Step once",
            Self::StepOver => "Step over a graph tactic",
            Self::StepInto => "Step into a graph tactic",
            Self::StepOut => "Step out of the graph tactic",
            Self::StepBack => "Step back",
            Self::NextAlternative => "Try the next alternative",
            Self::NextFailure => "Go to the next dead end",
            Self::ToggleBreakpoint => "Toggle breakpoint",
            Self::ClearBreakpoints => "Remove all breakpoints",
            Self::RunFile => "Run on every theorem of the file",
            Self::RunFolder => "Run on every file of its folder",
            Self::SearchTree => "Show or hide the search tree",
            Self::ProofTree => "Show or hide the proof tree",
            Self::Theorems => "Show or hide the table of theorems",
            Self::HeatMap => "Show or hide the heat map",
        }
    }

    fn shortcut(self) -> Option<KeyboardShortcut> {
        let (plain, shift) = (Modifiers::NONE, Modifiers::SHIFT);
        let (modifiers, key) = match self {
            Self::Restart => (plain, Key::F4),
            Self::Clear => (shift, Key::F4),
            Self::Run => (plain, Key::F5),
            Self::Stop => (shift, Key::F5),
            Self::NextAlternative => (plain, Key::F6),
            Self::RunFile => (shift, Key::F6),
            Self::StepBack => (plain, Key::F7),
            Self::NextFailure => (shift, Key::F7),
            Self::Step => (plain, Key::F8),
            Self::Finish => (shift, Key::F8),
            Self::ToggleBreakpoint => (plain, Key::F9),
            Self::StepOver => (plain, Key::F10),
            Self::StepInto => (plain, Key::F11),
            Self::StepOut => (shift, Key::F11),
            _ => return None,
        };
        Some(KeyboardShortcut::new(modifiers, key))
    }

    fn is_enabled(self, editor: &Editor) -> bool {
        editor.tab().is_some_and(|tab| self.applies_to(tab))
    }

    fn perform(self, editor: &mut Editor, ctx: &egui::Context) {
        let Editor { tabs, active, outbox, run_preferences, .. } = editor;
        let Some(tab) = active.and_then(|index| tabs.get_mut(index)) else { return };
        let (sites, debugger) = (breakable(tab), &mut tab.debugger);
        let depth = debugger.run.as_ref().map_or(0, |run| run.playback.depth());
        match (self, &mut debugger.run) {
            (Self::Run, Some(run)) if run.playback.pace != Pace::Paused => {
                run.playback.pace = Pace::Paused
            }
            (Self::Run, _) => play(tab, Until::End),
            (Self::Finish, _) => play(tab, Until::EndAtOnce),
            (Self::Restart, _) => restart(tab, Until::NextStep),
            (Self::Stop, Some(Run { live: Some(live), playback, .. })) => live.stop(playback),
            (Self::Stop, Some(run)) => run.playback.pace = Pace::Paused,
            (Self::Clear, run) => *run = None,
            (Self::Step, Some(run)) if let Some(goal) = run.picked() => run.step_goal(goal),
            (Self::Step, _) => play(tab, Until::NextStep),
            (Self::StepOver, _) => play(tab, Until::Depth(depth)),
            (Self::StepInto, _) => play(tab, Until::Entering),
            (Self::StepOut, _) => play(tab, Until::Depth(depth.saturating_sub(1))),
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
            (Self::ToggleBreakpoint, _) => debugger.breakpoints.toggle(&sites),
            (Self::ClearBreakpoints, _) => debugger.breakpoints.list.clear(),
            (Self::RunFile, _) => survey::start(tab, Extent::File, run_preferences, ctx, outbox),
            (Self::RunFolder, _) => {
                let folder = survey::folder_of(tab.problem.source()).map(Extent::Folder);
                folder
                    .into_iter()
                    .for_each(|it| survey::start(tab, it, run_preferences, ctx, outbox));
            }
            (Self::SearchTree, _) => debugger.dock.toggle(Page::SearchTree),
            (Self::ProofTree, _) => debugger.dock.toggle(Page::ProofTree),
            (Self::Theorems, _) => debugger.dock.toggle(Page::Theorems),
            (Self::HeatMap, _) => debugger.heat = debugger.heat.is_none().then(Heat::default),
            (Self::Stop | Self::StepBack | Self::NextAlternative | Self::NextFailure, None) => {}
        }
    }
}

impl RunCommand {
    pub(super) fn applies_to(self, tab: &Tab) -> bool {
        let (run, can_start) = (tab.debugger.run.as_ref(), tab.problem.task().is_some());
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
            Self::ToggleBreakpoint => !breakable(tab).is_empty(),
            Self::ClearBreakpoints => !tab.debugger.breakpoints.list.is_empty(),
            Self::RunFile => !tab.problem.theorems().is_empty(),
            Self::RunFolder => survey::folder_of(tab.problem.source()).is_some(),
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

fn breakable(tab: &Tab) -> Vec<Site> {
    let mut sites = tab.view.selected_sites();
    sites.retain(|site| matches!(site, Site::Box(..) | Site::Wire(..)));
    sites
}

fn play(tab: &mut Tab, until: Until) {
    match &mut tab.debugger.run {
        Some(run) if !run.has_ended() => run.playback.play(until),
        _ => restart(tab, until),
    }
}

fn restart(tab: &mut Tab, until: Until) {
    let strategy = tab.document.strategy();
    let (plan, name) = match (&mut tab.debugger.run, tab.problem.task()) {
        (Some(Run { live: Some(live), name, .. }), _) => (live.plan.afresh(strategy), name.clone()),
        (Some(Run { playback, .. }), _) => {
            playback.seek(Cursor::Start);
            return playback.play(until);
        }
        (None, Some(task)) => {
            let name = match &task.target {
                Target::Theorem(theorem) | Target::Inside { theorem, .. } => {
                    tab.problem.theorems().get(*theorem).map(|it| it.name.clone())
                }
                _ => None,
            };
            (Plan::new(strategy.clone(), task), name.unwrap_or_else(|| "your goal".to_owned()))
        }
        (None, None) => return,
    };
    tab.debugger.start(plan, name, Pace::Playing(until));
}
