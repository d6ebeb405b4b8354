//! Moving the cursor in time: animation, and what it stops at.

use super::{Cursor, Playback};
use proofwire_core::eval::Move;
use proofwire_runner::StepKind;

/// Without animation, showing more would make a frame late.
const STEPS_PER_FRAME: usize = 50_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::debug) enum Pace {
    Paused,
    Playing(Until),
}

/// What playing stops at, besides a breakpoint and the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::debug) enum Until {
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
pub(in crate::debug) enum Gate {
    /// Those on the wires that the last step put goals on.
    Wires,
    /// That on the box that the next step enters.
    Box,
    Open,
}

/// The answer to whether a breakpoint stops the run at a gate.
pub(in crate::debug) enum Signal {
    Go,
    /// The prover is being asked.
    Wait,
    Halt {
        goal: usize,
        words: String,
    },
}

/// A step in motion.
pub(in crate::debug) struct Glide {
    pub(in crate::debug) step: usize,
    /// From 0, before the step, to 1.
    pub(in crate::debug) progress: f32,
    is_reversed: bool,
    /// Nothing of it shows on the canvas, so it need not take long.
    pub(in crate::debug) is_hidden: bool,
}

impl Playback {
    pub(in crate::debug) fn play(&mut self, until: Until) {
        (self.pace, self.halt, self.glide) = (Pace::Playing(until), None, None);
    }

    pub(in crate::debug) fn step_back(&mut self) {
        let shown = self.steps_shown();
        let is_last_on_show = self.focus().map(|(step, _)| step + 1) == Some(shown);
        match self.focus() {
            // The end shows an earlier step, so going back goes on from that one.
            Some((step, _)) if !is_last_on_show => self.seek(Cursor::showing(step)),
            _ => {
                let last = shown.checked_sub(1);
                let before = match self.kept_path().zip(last).filter(|(path, it)| path.has(*it)) {
                    Some((_, step)) => self.trace.steps()[step].from,
                    None => shown.checked_sub(2),
                };
                self.seek(before.map_or(Cursor::Start, Cursor::After));
                if let Some(step) = last {
                    self.start_glide(step, true);
                }
            }
        }
    }

    /// Lets `seconds` pass, at `pace` seconds a step. Says whether another frame is wanted at once.
    pub(in crate::debug) fn advance(
        &mut self,
        seconds: f32,
        pace: f32,
        mut signal: impl FnMut(&Self, Gate) -> Signal,
    ) -> bool {
        let is_instant = pace == 0.0 || self.pace == Pace::Playing(Until::EndAtOnce);
        let backtracks = self.glide.as_ref().is_some_and(|it| self.backtracks(it.step));
        if let Some(glide) = &mut self.glide {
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
            // Which branches fail is known only at the end.
            if self.skips_dead_ends && until == Until::End && self.trace.outcome().is_none() {
                return false;
            }
            let next = self.next_step();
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
                    self.wants_view = true;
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
        for (board, state) in self.reel.iter_mut().zip(states) {
            board.seek(trace, state);
        }
        let progress = if is_reversed { 1.0 } else { 0.0 };
        self.glide = Some(Glide { step, progress, is_reversed, is_hidden: false });
    }
}
