//! A run on a thread of its own, which keeps a few steps ahead of what is shown.

use crate::problem::Task;
use proofwire_core::{Interrupt, Limit, Strategy};
use proofwire_runner::{Limits, Options, Report, Status, Stretch, Target, open, prover_thread};
use std::{
    sync::{
        Arc,
        mpsc::{self, Receiver, SyncSender},
    },
    time::Duration,
};

const STEPS_AHEAD: usize = 256;
const TIME_PER_LEMMA: Duration = Duration::from_secs(1);

pub(super) enum News {
    Step(Box<Stretch>),
    Unstarted(Report),
}

pub(super) struct Worker {
    pub(super) news: Receiver<News>,
    interrupt: Interrupt,
}

impl Worker {
    pub(super) fn start(
        strategy: Arc<Strategy>,
        task: Task,
        ctx: egui::Context,
    ) -> std::io::Result<Self> {
        let ((sender, news), interrupt) = (mpsc::sync_channel(STEPS_AHEAD), Interrupt::default());
        let flag = interrupt.clone();
        prover_thread().spawn(move || {
            if let Err(status) = run(&strategy, &task, &flag, &sender, &ctx) {
                sender.send(News::Unstarted(Report::unstarted(status))).ok();
                ctx.request_repaint();
            }
        })?;
        Ok(Self { news, interrupt })
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.interrupt.raise(Limit::Cancelled);
    }
}

fn run(
    strategy: &Strategy,
    task: &Task,
    interrupt: &Interrupt,
    news: &SyncSender<News>,
    ctx: &egui::Context,
) -> Result<(), Status> {
    let mut session = open(&task.source, task.prover.as_ref(), interrupt)
        .map_err(|error| Status::Error(error.to_string()))?;
    let earlier =
        if let Target::Theorem(index) = task.target { index } else { session.theorems().len() };
    let mut limits = Limits::default();
    limits.time = Some(TIME_PER_LEMMA);
    for lemma in 0..if session.learns_from_proofs() { earlier } else { 0 } {
        interrupt.check().map_err(Status::Limit)?;
        session.prove(
            strategy,
            &Target::Theorem(lemma),
            Options::default(),
            limits.watch(Interrupt::default()).interrupt(),
        );
    }
    let mut run = session.begin(strategy, &task.target, Options::default(), interrupt)?;
    loop {
        let stretch = run.step(interrupt);
        let is_last = stretch.is_end();
        let is_heard = news.send(News::Step(Box::new(stretch))).is_ok();
        ctx.request_repaint();
        if is_last || !is_heard {
            return Ok(());
        }
    }
}
