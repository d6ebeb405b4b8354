//! Moving through a trace: which step is on show, and how far its animation has got.

use super::change::Change;
use proofwire_core::{Choice, NodeKind, Strategy, eval::Move};
use proofwire_runner::{Board, Outcome, Report, Status, Step, StepKind, Stretch, Trace};
use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

/// Without animation, showing more would make a frame late.
const STEPS_PER_FRAME: usize = 50_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cursor {
    Start,
    After(usize),
    /// Past the last step, where the step that best explains the outcome is shown.
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pace {
    Paused,
    Playing(Until),
}

/// What playing stops at, besides a breakpoint and the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Until {
    End,
    /// The end, with no animation on the way.
    EndAtOnce,
    NextStep,
    /// A step that leaves the run inside at most this many graph tactics.
    Depth(usize),
    Entering,
    Moved(usize),
}

/// Which breakpoints have yet to be looked at before the next step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gate {
    /// Those on the wires that the last step put goals on.
    Wires,
    /// That on the box that the next step enters.
    Box,
    Open,
}

/// The answer to whether a breakpoint stops the run at a gate.
pub(super) enum Signal {
    Go,
    /// The prover is being asked.
    Wait,
    Halt {
        goal: usize,
        words: String,
    },
}

/// A step in motion.
pub(super) struct Glide {
    pub(super) step: usize,
    /// From 0, before the step, to 1.
    pub(super) progress: f32,
    is_reversed: bool,
    /// Nothing of it shows on the canvas, so it need not take long.
    pub(super) is_hidden: bool,
}

pub(super) struct Playback {
    strategy: Arc<Strategy>,
    trace: Trace,
    /// Differs between runs, and whenever steps of one were changed or dropped.
    edition: u64,
    /// The steps that are dead ends.
    setbacks: Vec<usize>,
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

    /// The name and arguments of the tactic in a step's box.
    pub(super) fn tactic_of(&self, step: &Step) -> Option<(&str, &[String])> {
        let NodeKind::Atomic { tactic, args } = self.kind_of(step)? else { return None };
        Some((tactic, args))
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

    pub(super) fn play(&mut self, until: Until) {
        (self.pace, self.halt, self.glide) = (Pace::Playing(until), None, None);
    }

    pub(super) fn step_back(&mut self) {
        let shown = self.steps_shown();
        let is_last_on_show = self.focus().map(|(step, _)| step + 1) == Some(shown);
        match self.focus() {
            // The end shows an earlier step, so going back goes on from that one.
            Some((step, _)) if !is_last_on_show => self.seek(Cursor::showing(step)),
            _ => {
                self.seek(Cursor::showing(shown.saturating_sub(1)));
                shown.checked_sub(1).into_iter().for_each(|step| self.start_glide(step, true));
            }
        }
    }

    pub(super) fn extend(&mut self, stretch: Stretch) {
        if self.trace.outcome().is_none() {
            let number = self.trace.steps().len();
            self.trace.push(stretch);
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
        (self.edition, self.setbacks) = (next_edition(), setbacks(&self.trace));
        self.settle(cursor);
    }

    /// Lets `seconds` pass, at `pace` seconds a step. Says whether another frame is wanted at once.
    pub(super) fn advance(
        &mut self,
        seconds: f32,
        pace: f32,
        mut signal: impl FnMut(&Self, Gate) -> Signal,
    ) -> bool {
        let is_instant = pace == 0.0 || self.pace == Pace::Playing(Until::EndAtOnce);
        if let Some(glide) = &mut self.glide {
            let backtracks = self.trace.backtracks(glide.step);
            let length = pace
                * if glide.is_hidden {
                    0.45
                } else if backtracks {
                    1.7
                } else {
                    1.0
                };
            glide.progress += if glide.is_reversed { -2.0 } else { 1.0 } * seconds / length;
            if !is_instant && (0.0..=1.0).contains(&glide.progress) {
                return true;
            }
            self.glide = None;
        }
        for _ in 0..STEPS_PER_FRAME {
            let Pace::Playing(until) = self.pace else { return false };
            let next = self.steps_shown();
            let has_next = next < self.trace.steps().len();
            if self.gate == Gate::Wires || self.gate == Gate::Box && has_next {
                let answer =
                    if until == Until::NextStep { Signal::Go } else { signal(self, self.gate) };
                match answer {
                    Signal::Wait => return false,
                    Signal::Go => {}
                    Signal::Halt { goal, words } => {
                        (self.pace, self.halt, self.selected) =
                            (Pace::Paused, Some(words), Some(goal));
                        self.wants_view = true;
                    }
                }
                self.gate = if self.gate == Gate::Wires { Gate::Box } else { Gate::Open };
            } else if has_next {
                self.take_step(next, until);
                if !is_instant {
                    self.start_glide(next, false);
                    return true;
                }
            } else {
                if self.trace.outcome().is_some() {
                    self.seek(Cursor::End);
                    self.wants_view |=
                        self.focus().is_some_and(|(_, step)| step.setback().is_some());
                }
                return false;
            }
        }
        true
    }

    fn take_step(&mut self, number: usize, until: Until) {
        self.settle(Cursor::After(number));
        let step = &self.trace.steps()[number];
        let is_there = match until {
            Until::End | Until::EndAtOnce => false,
            Until::NextStep => true,
            Until::Depth(depth) => self.depth() <= depth,
            Until::Entering => step.kind == StepKind::Moved(Move::Enter),
            Until::Moved(goal) => step.taken.iter().any(|it| it.goal == goal),
        };
        self.gate = if is_there { Gate::Open } else { Gate::Wires };
        if is_there {
            self.pace = Pace::Paused;
            self.wants_view |= matches!(until, Until::Entering | Until::Depth(_));
        }
    }

    fn start_glide(&mut self, step: usize, is_reversed: bool) {
        let trace = &self.trace;
        let left = step.checked_sub(1).and_then(|before| trace.state_after(before));
        let states = [left, trace.steps()[step].from, trace.state_after(step)];
        self.reel.iter_mut().zip(states).for_each(|(board, state)| board.seek(trace, state));
        let progress = if is_reversed { 1.0 } else { 0.0 };
        self.glide = Some(Glide { step, progress, is_reversed, is_hidden: false });
    }
}

fn setbacks(trace: &Trace) -> Vec<usize> {
    (0..trace.steps().len()).filter(|step| trace.steps()[*step].setback().is_some()).collect()
}

fn next_edition() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}
