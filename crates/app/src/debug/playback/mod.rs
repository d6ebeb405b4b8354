//! A cursor in a trace: which step is on show, and where its goals are.

mod path;
mod playing;

pub(super) use path::Path;
pub(super) use playing::{Gate, Glide, Pace, Signal, Until};

use super::change::Change;

use proofwire_core::{Choice, NodeKind, Strategy, prover::Script};
use proofwire_runner::{Board, Outcome, Report, Status, Step, Stretch, Trace};
use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cursor {
    Start,
    After(usize),
    /// Past the last step, where the step that best explains the outcome is shown.
    End,
}

pub(super) struct Playback {
    strategy: Arc<Strategy>,
    trace: Trace,
    /// Differs between runs, and whenever steps of one were changed or dropped.
    edition: u64,
    /// The steps that are dead ends.
    setbacks: Vec<usize>,
    path: Option<Path>,
    /// Whether playing keeps to that path.
    pub(super) skips_dead_ends: bool,
    cursor: Cursor,
    /// How many steps have been on show, at most.
    furthest: usize,
    board: Board,
    pub(super) pace: Pace,
    gate: Gate,
    pub(super) glide: Option<Glide>,
    /// For the step in motion: the goals of the branch that was left, those before it, those after it.
    pub(super) reel: [Board; 3],
    pub(super) selected: Option<usize>,
    /// Whether the user chose that goal, so that it is the one to step.
    pub(super) is_picked: bool,
    /// The breakpoint that the run is paused at.
    pub(super) halt: Option<String>,
    /// Whether the view should go to the step on show, even if it does not follow the run.
    pub(super) wants_view: bool,
}

impl Cursor {
    pub(super) fn showing(steps: usize) -> Self {
        steps.checked_sub(1).map_or(Self::Start, Self::After)
    }
}

impl Playback {
    pub(super) fn new(strategy: Arc<Strategy>, trace: Trace, pace: Pace) -> Self {
        Self {
            strategy,
            setbacks: setbacks(&trace),
            path: Path::of(&trace),
            skips_dead_ends: false,
            trace,
            edition: next_edition(),
            cursor: Cursor::Start,
            furthest: 0,
            board: Board::default(),
            pace,
            gate: Gate::Open,
            glide: None,
            reel: Default::default(),
            selected: None,
            is_picked: false,
            halt: None,
            wants_view: false,
        }
    }

    pub(super) fn strategy(&self) -> &Arc<Strategy> {
        &self.strategy
    }

    pub(super) fn trace(&self) -> &Trace {
        &self.trace
    }

    pub(super) fn edition(&self) -> u64 {
        self.edition
    }

    pub(super) fn setbacks(&self) -> &[usize] {
        &self.setbacks
    }

    /// `None` until the prover has come to the end.
    pub(super) fn path(&self) -> Option<&Path> {
        self.path.as_ref()
    }

    /// The path, if playing keeps to it. A goal that is stepped by hand may leave it.
    fn kept_path(&self) -> Option<&Path> {
        let is_by_hand = matches!(self.pace, Pace::Playing(Until::Moved(_)));
        self.path().filter(|_| self.skips_dead_ends && !is_by_hand)
    }

    /// The step that playing comes to next. Past the last, it is their number.
    pub(super) fn next_step(&self) -> usize {
        let next = self.steps_shown();
        let Some(path) = self.kept_path() else { return next };
        let ahead = path.steps.get(path.steps.partition_point(|it| *it < next));
        ahead.copied().unwrap_or(self.trace.steps().len())
    }

    /// Whether playing comes to a step by going back from a dead end.
    pub(super) fn backtracks(&self, step: usize) -> bool {
        self.trace.backtracks(step) && !self.kept_path().is_some_and(|path| path.has(step))
    }

    /// The name and arguments of the tactic in a step's box.
    pub(super) fn tactic_of(&self, step: &Step) -> Option<(&str, &[String])> {
        let NodeKind::Atomic { tactic, args } = self.kind_of(step)? else { return None };
        Some((tactic, args))
    }

    /// What a goal has where it lies now.
    pub(super) fn bindings(&self, goal: usize) -> Option<&proofwire_runner::Bindings> {
        self.trace.bindings(self.board().state()?, goal)
    }

    /// The graph's name, where a step's box is a graph tactic that has given it one.
    pub(super) fn graph_name(&self, step: &Step, alternative: usize) -> Option<&str> {
        let NodeKind::Nested(name) = self.kind_of(step)? else { return None };
        self.strategy.tactics.get(name)?.graphs.get(alternative)?.name.as_deref()
    }

    /// How many graphs a step's box has, if it is a graph tactic that offers the results of all.
    pub(super) fn or_graphs(&self, step: &Step) -> usize {
        let Some(NodeKind::Nested(name)) = self.kind_of(step) else { return 0 };
        let tactic = self.strategy.tactics.get(name).filter(|it| it.choice == Choice::Or);
        tactic.map_or(0, |it| it.graphs.len())
    }

    fn kind_of(&self, step: &Step) -> Option<&NodeKind> {
        let (scope, id) = step.through.as_ref()?;
        Some(&self.strategy.graph(&self.trace.scopes()[*scope].graph)?.boxes.get(id)?.kind)
    }

    pub(super) fn cursor(&self) -> Cursor {
        self.cursor
    }

    /// The goals at the cursor.
    pub(super) fn board(&self) -> &Board {
        &self.board
    }

    pub(super) fn steps_shown(&self) -> usize {
        match self.cursor {
            Cursor::Start => 0,
            Cursor::After(step) => step + 1,
            Cursor::End => self.trace.steps().len(),
        }
    }

    /// The step on show, and its number.
    pub(super) fn focus(&self) -> Option<(usize, &Step)> {
        let step = self.outcome().and_then(|it| it.step).or(self.steps_shown().checked_sub(1))?;
        Some((step, self.trace.steps().get(step)?))
    }

    /// How the run ended, once the cursor has come to its end.
    pub(super) fn outcome(&self) -> Option<&Outcome> {
        self.trace.outcome().filter(|_| self.cursor == Cursor::End)
    }

    /// The scope that a step leaves the run in.
    pub(super) fn scope_of(&self, step: &Step) -> Option<usize> {
        let through = step.through.as_ref().map(|(scope, _)| *scope);
        step.placed
            .first()
            .map(|it| it.place.scope)
            .or(through)
            .or(step.taken.first().map(|it| it.place.scope))
    }

    /// How many graph tactics the step on show is inside.
    pub(super) fn depth(&self) -> usize {
        let scope = self.focus().and_then(|(_, step)| self.scope_of(step));
        scope.map_or(0, |scope| self.trace.scopes().depth(scope))
    }

    /// Pauses at a cursor, with no animation.
    pub(super) fn seek(&mut self, cursor: Cursor) {
        self.settle(cursor);
        (self.pace, self.gate, self.halt) = (Pace::Paused, Gate::Open, None);
    }

    /// Moves the cursor and nothing else.
    pub(super) fn settle(&mut self, cursor: Cursor) {
        let has_moved = std::mem::replace(&mut self.cursor, cursor) != cursor;
        self.furthest = self.furthest.max(self.steps_shown());
        self.glide = None;
        let focus = self.focus().map(|(step, _)| step);
        self.board.seek(&self.trace, focus.and_then(|step| self.trace.state_after(step)));
        if has_moved || self.selected.is_none_or(|goal| goal >= self.trace.goals().len()) {
            (self.selected, self.is_picked) = (self.subject(), false);
        }
    }

    /// The goal that the step on show is most about.
    fn subject(&self) -> Option<usize> {
        let (_, step) = self.focus()?;
        if let Some(setback) = step.setback() {
            return Some(setback.goal);
        }
        let left = self.outcome().and_then(|_| self.board.goals().next());
        let last = self.trace.ancestry(self.board.state()?).take(64).find_map(|step| {
            let step = &self.trace.steps()[step];
            step.placed.last().or(step.taken.last()).copied()
        });
        left.or(last).map(|it| it.goal)
    }

    pub(super) fn extend(&mut self, stretch: Stretch) {
        if self.trace.outcome().is_none() {
            let number = self.trace.steps().len();
            self.trace.push(stretch);
            self.path = Path::of(&self.trace);
            self.setbacks
                .extend(self.trace.steps().get(number).and_then(Step::setback).map(|_| number));
        }
    }

    /// Shows another trace of the same strategy.
    pub(super) fn replace(&mut self, trace: Trace, cursor: Cursor) {
        (self.trace, self.furthest) = (trace, 0);
        self.redraw(cursor);
    }

    /// Drops the steps that have not been seen, and ends the run.
    pub(super) fn cut_short(&mut self, status: Status) {
        let focus = self.focus().map(|(step, _)| step);
        self.trace.truncate(self.furthest);
        self.trace.push(Stretch::end(Outcome::new(Report::unstarted(status), focus)));
        self.pace = Pace::Paused;
        self.redraw(Cursor::End);
    }

    /// For a run that was cut short, whose script comes later.
    pub(super) fn set_script(&mut self, script: Option<Script>) {
        self.trace.set_script(script);
    }

    /// For a strategy that is only drawn differently.
    pub(super) fn restyle(&mut self, strategy: &Arc<Strategy>) {
        self.strategy = strategy.clone();
    }

    pub(super) fn relocate(&mut self, change: &Change) {
        self.trace.relocate(change.before, change.after, &|position| change.position(position));
        self.strategy = change.after.clone();
        self.redraw(self.cursor);
    }

    fn redraw(&mut self, cursor: Cursor) {
        (self.board, self.reel, self.halt) = Default::default();
        self.path = Path::of(&self.trace);
        (self.edition, self.setbacks) = (next_edition(), setbacks(&self.trace));
        self.settle(cursor);
    }
}

fn setbacks(trace: &Trace) -> Vec<usize> {
    (0..trace.steps().len()).filter(|step| trace.steps()[*step].setback().is_some()).collect()
}

fn next_edition() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}
