//! Running a strategy and watching it.
//!
//! The prover makes a whole run ahead of what is shown, as a trace. Playing, stepping and scrubbing
//! only move a cursor through that trace, so a recording is shown by the same code.

mod breakpoints;
mod canvas;
mod change;
mod commands;
mod dock;
mod formula;
mod live;
mod menu;
mod obstacles;
mod panel;
mod playback;

mod repair;
mod survey;
mod verdicts;
mod words;
mod writing;

pub(crate) use commands::RunCommand;

use crate::{
    context::{Context, Feature, MarginMark, RunOnShow, SourceLine},
    messages::{Command, CommandSet, Fitting},
    theorems::Task,
};
use breakpoints::Breakpoints;
use change::Change;
use egui::Ui;
use live::{Live, Plan};
use playback::{Cursor, Pace, Playback, Until};
use proofwire_core::{Strategy, eval::Position, prover::Script, transform::Relocation};
use proofwire_runner::{Recording, Trace, goal_name};
use std::sync::Arc;
use survey::Survey;

const FADE_SECONDS: f32 = 0.15;

#[derive(Default)]
pub(crate) struct Debugger {
    run: Option<Run>,
    breakpoints: Breakpoints,
    survey: Option<Survey>,
    writing: Option<writing::Writing>,
    dock: dock::Dock,
    heat: Option<canvas::Heat>,
    /// The goal that is being typed to start on a wire.
    starter: Option<menu::Starter>,
    /// From the panel to a wire. It holds up to the frame of the drop.
    is_dragging_theorem: bool,
    /// What the theorem panel showed last.
    task: Option<Task>,

    follower: canvas::Follower,
    cards: canvas::Cards,
    verdicts: verdicts::Verdicts,
    /// It waits for the prover to read the text as it is now.
    deferred: Option<RunCommand>,
}

struct Run {
    playback: Playback,
    /// `None` for a recording.
    live: Option<Live>,
    file: String,
    name: String,
    /// Whether the panel lists the alternatives of the step on show.
    lists_alternatives: bool,
    reader: panel::Reader,
}

impl Run {
    /// The script that a run of the prover's has ended with.
    fn script(&self) -> Option<(&Task, &Script)> {
        Some((&self.live.as_ref()?.plan.task, self.playback.outcome()?.report.script.as_ref()?))
    }

    fn has_ended(&self) -> bool {
        self.playback.cursor() == Cursor::End
    }

    /// The link to the prover, unless an edit has left it behind.
    fn current(&mut self) -> Option<(&mut Live, &mut Playback)> {
        Some((self.live.as_mut().filter(|live| live.is_current())?, &mut self.playback))
    }

    /// Moves a goal that is on show, whichever the strategy would have picked.
    fn step_goal(&mut self, goal: usize) {
        let (playback, next) = (&self.playback, self.playback.steps_shown());
        let Some(state) = playback.board().state() else { return };
        let step = playback.trace().steps().get(next).filter(|step| step.from == Some(state));
        let is_next = step.is_some_and(|step| step.taken.iter().any(|it| it.goal == goal));
        match self.current() {
            Some((live, playback)) if !is_next => live.steer(playback, (state, goal), 0),
            _ => self.playback.play(Until::Moved(goal)),
        }
    }
}

impl Debugger {
    pub(crate) fn new(strategy: &Strategy) -> Self {
        let mut debugger = Self::default();
        debugger.breakpoints.take_stored(strategy);
        debugger
    }

    /// Stops a running animation, and says whether there was one.
    pub(crate) fn pause(&mut self) -> bool {
        self.run.as_mut().is_some_and(|run| {
            std::mem::replace(&mut run.playback.pace, Pace::Paused) != Pace::Paused
        })
    }

    /// Shows a recording of the tab's strategy, paused before its first run.
    pub(crate) fn replay(&mut self, recording: Recording) {
        let has_several = recording.runs.len() > 1;
        let survey = self.survey.insert(Survey::recorded(recording));
        self.run = survey.replay(0);
        self.dock.page = has_several.then_some(dock::Page::Theorems);
    }

    /// The name and position of each goal on show, oldest first on each wire.
    pub(crate) fn goals(&self) -> Vec<(String, Position)> {
        let Some(Run { playback, .. }) = &self.run else { return Vec::new() };
        let goals = playback.board().goals().map(|lying| {
            let (main, calls) = playback.trace().scopes().path(lying.place.scope);
            let position =
                Position { alternative: main.alternative, calls, wire: lying.place.wire };
            (goal_name(lying.goal), position)
        });
        goals.collect()
    }

    /// Whether the prover has come to the end, however much of the run is on show.
    pub(crate) fn has_whole_run(&self) -> bool {
        self.run.as_ref().is_some_and(|run| run.playback.trace().outcome().is_some())
    }

    /// The run, unless it has yet to catch up with an edit.
    pub(crate) fn run_on_show(&self) -> Option<RunOnShow<'_>> {
        let Run { playback, live, file, name, .. } = self.run.as_ref()?;
        let (strategy, trace, state) =
            (playback.strategy(), playback.trace(), playback.board().state());
        live.as_ref().is_none_or(Live::is_current).then_some(RunOnShow {
            strategy,
            file,
            name,
            trace,
            state,
        })
    }

    /// What applies to the goal that the user has picked in a paused run.
    pub(crate) fn fitting(&mut self, cx: &Context) -> Option<Fitting> {
        let (live, playback) = self.run.as_mut()?.current()?;
        let is_picked = playback.is_picked && playback.pace == Pace::Paused;
        let goal =
            playback.selected.filter(|it| is_picked && playback.board().place_of(*it).is_some())?;
        let names = cx.problem.vocabulary().tactics.iter().map(|entry| entry.name.as_str());
        let text = &playback.trace().goals()[goal].text;
        let tactics = live.fitting((playback.board().state()?, goal), text, names).to_vec();
        Some(Fitting { goal: goal_name(goal), tactics })
    }

    fn start(&mut self, plan: Plan, name: String, pace: Pace) {
        let playback = Playback::new(plan.strategy().clone(), Trace::default(), pace);
        let file = plan.task.source.path().to_string_lossy().into_owned();
        let live = Some(Live::new(plan));
        self.run = Some(Run {
            playback,
            live,
            file,
            name,
            lists_alternatives: false,
            reader: Default::default(),
        });
    }

    /// Clears the run when the user turns to another theorem.
    fn follow_task(&mut self, task: Option<Task>) {
        let before = std::mem::replace(&mut self.task, task);
        if let Some(task) = self.task.as_ref().filter(|task| Some(*task) != before.as_ref()) {
            // A run that the table began on another file is under way before the panel has loaded that.
            let is_its_own = |own: &Task| {
                own == task
                    || before.is_none()
                        && (&own.source, &own.target) == (&task.source, &task.target)
            };
            self.run.take_if(|run| !run.live.as_ref().is_some_and(|it| is_its_own(&it.plan.task)));
        }
    }
}

impl Feature for Debugger {
    fn update(&mut self, cx: &Context) {
        let (ctx, preferences) = (cx.egui, cx.preferences.run);
        // The canvas and egui's own widgets read reduced motion from here.
        let animation_time = if preferences.reduces_motion { 0.0 } else { FADE_SECONDS };
        if ctx.global_style().animation_time != animation_time {
            ctx.all_styles_mut(|style| style.animation_time = animation_time);
        }
        self.writing.take_if(|writing| writing.report(cx));
        if cx.problem.edition == 0 {
            // Another file is being opened.
            self.verdicts = Default::default();
        }
        if let Some(extent) = self.survey.as_ref().and_then(|it| it.due_again(cx)) {
            survey::start(self, extent, cx);
        }
        if let Some(command) = self.deferred.take_if(|_| cx.problem.is_settled()) {
            command.resume(self, cx);
        }
        if let Some(survey) = &mut self.survey {
            let known = survey.rows.len();
            survey.update();
            for row in survey.rows[known..].iter().filter(|_| survey.is_current) {
                if let Some(task) = row.task() {
                    self.verdicts.note(task, &row.report.status, cx.problem);
                }
            }
        }
        let Some(Run { playback, live, .. }) = &mut self.run else { return };
        if let Some(live) = live {
            live.update(playback, cx);
            if !live.is_current() {
                return;
            }
        }
        if let Some(heat) = &mut self.heat {
            heat.count(playback);
        }
        playback.skips_dead_ends = preferences.skips_dead_ends;
        let seconds = ctx.input(|input| input.stable_dt).min(0.25);
        let signal =
            |playback: &Playback, gate| self.breakpoints.signal(playback, gate, live.as_mut());
        if playback.advance(seconds, preferences.speed.seconds(), signal) {
            ctx.request_repaint();
        }
        if let Some(run) = &self.run {
            self.verdicts.note_run(run, cx.problem);
        }
    }

    fn strategy_changed(
        &mut self,
        before: &Arc<Strategy>,
        after: &Arc<Strategy>,
        relocation: Option<&Relocation>,
    ) {
        let is_alike = before.behaves_like(after);
        if let Some(survey) = &mut self.survey {
            survey.follow(after);
        }
        if is_alike {
            self.breakpoints.take_stored(after);
            if let Some(run) = &mut self.run {
                run.playback.restyle(after);
            }
            return;
        }
        self.verdicts.outdate();
        let change = Change::new(before, after, relocation);
        self.breakpoints.follow(&change);
        self.breakpoints.take_stored(after);
        self.starter = None;
        // A recording cannot be run again, so it outlives only a fold or an unfold.
        self.run.take_if(|run| run.live.is_none() && relocation.is_none());
        if let Some(Run { playback, live, .. }) = &mut self.run {
            if let Some(live) = live {
                live.follow(playback, &change);
            }
            playback.relocate(&change);
        }
    }

    fn allows(&self, command: Command, cx: &Context) -> bool {
        RunCommand::of(command).is_some_and(|own| own.applies(self, cx))
    }

    fn obstacle(&self, command: Command, cx: &Context) -> Option<&'static str> {
        RunCommand::of(command)?.obstacle(self, cx)
    }

    fn perform(&mut self, command: Command, cx: &Context) {
        if let Some(own) = RunCommand::of(command) {
            own.request(self, cx);
        }
    }

    fn status_bar(&mut self, ui: &mut Ui, _: &Context) {
        if let Some(run) = &self.run {
            panel::verdict(ui, run);
        }
    }

    fn proof_panel(&mut self, ui: &mut Ui, cx: &Context) {
        panel::show(ui, self, cx);
    }

    fn margin_mark(&self, line: &SourceLine, cx: &Context) -> Option<MarginMark> {
        verdicts::mark(self, line.theorem?, cx)
    }

    fn panels(&mut self, ui: &mut Ui, cx: &Context) {
        dock::show(ui, self, cx);
    }
}
