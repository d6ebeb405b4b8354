//! Running a strategy and watching it.

mod commands;
mod goals;
mod panel;
mod worker;

pub(crate) use commands::RunCommand;
pub(crate) use goals::{overlay, paint_beneath};
pub(crate) use panel::{dock, panel};

use crate::action::Outbox;
use proofwire_core::{Strategy, transform::Relocation};
use proofwire_runner::{Board, Lying, Report, Step, Trace};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use worker::{News, Worker};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct RunPreferences {
    seconds_per_step: f32,
}

#[derive(Default)]
pub(crate) struct Debugger {
    run: Option<Playback>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pace {
    Paused,
    OneStep,
    Running,
}

struct Playback {
    worker: Worker,
    trace: Trace,
    pace: Pace,
    /// Where goals lie once the latest step has been shown.
    lying: Vec<Lying>,
    /// The step being shown, and how far it has got, from 0 to 1.
    gliding: Option<(Step, f32)>,
    selected: Option<usize>,
    report: Option<Report>,
}

impl Default for RunPreferences {
    fn default() -> Self {
        Self { seconds_per_step: 0.7 }
    }
}

impl RunPreferences {
    const KEY: &str = "run";

    pub(crate) fn load(storage: Option<&dyn eframe::Storage>) -> Self {
        storage.and_then(|storage| eframe::get_value(storage, Self::KEY)).unwrap_or_default()
    }

    pub(crate) fn store(&self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, Self::KEY, self);
    }
}

impl Debugger {
    /// Stops a running animation, and says whether there was one.
    pub(crate) fn pause(&mut self) -> bool {
        self.run
            .as_mut()
            .is_some_and(|run| std::mem::replace(&mut run.pace, Pace::Paused) == Pace::Running)
    }

    /// Called after every change to the document, undo included. A fold or unfold has a relocation.
    pub(crate) fn strategy_changed(
        &mut self,
        _before: &Arc<Strategy>,
        _after: &Arc<Strategy>,
        _relocation: Option<&Relocation>,
    ) {
        self.run = None;
    }

    pub(crate) fn update(
        &mut self,
        ctx: &egui::Context,
        preferences: &RunPreferences,
        _outbox: &mut Outbox,
    ) {
        let Some(run) = &mut self.run else { return };
        if let Some((_, progress)) = &mut run.gliding {
            *progress +=
                ctx.input(|input| input.stable_dt).min(0.25) / preferences.seconds_per_step;
            run.gliding.take_if(|(_, progress)| *progress >= 1.0);
            ctx.request_repaint();
        }
        while run.gliding.is_none() && run.pace != Pace::Paused {
            let Ok(news) = run.worker.news.try_recv() else { break };
            run.take(news);
            ctx.request_repaint();
        }
    }
}

impl Playback {
    fn take(&mut self, news: News) {
        let stretch = match news {
            News::Step(stretch) => *stretch,
            News::Unstarted(report) => {
                return (self.report, self.pace) = (Some(report), Pace::Paused);
            }
        };
        self.trace.push(stretch);
        if let Some(outcome) = self.trace.outcome() {
            (self.report, self.pace) = (Some(outcome.report.clone()), Pace::Paused);
        } else if let Some(step) = self.trace.steps().last().filter(|it| it.setback().is_none()) {
            let mut board = Board::default();
            board.seek(&self.trace, Some(self.trace.steps().len() - 1));
            self.lying = board.goals().collect();
            self.selected = step.placed.last().map(|it| it.goal).or(self.selected);
            self.gliding = Some((step.clone(), 0.0));
            if self.pace == Pace::OneStep {
                self.pace = Pace::Paused;
            }
        }
    }
}
