//! Working on several problem files at once, and reporting in the order given.

use super::{recorder::Recorder, rows::Row};
use crate::arguments::RunOptions;
use indicatif::ProgressBar;
use proofwire_core::{Finding, Interrupt, Strategy};
use proofwire_formats::FileError;
use proofwire_runner::{
    Options, ProblemSource, Report, Status, Target, Trace, open, prover_thread,
};
use std::{
    io,
    num::NonZeroUsize,
    path::{Path, PathBuf},
    sync::{
        Mutex,
        mpsc::{self, SendError, Sender},
    },
    thread,
    time::{Duration, Instant},
};

/// A prover may take this long to start and read a file, however short the time for a theorem.
const LEAST_TIME_TO_OPEN: Duration = Duration::from_secs(2);

pub(super) enum News {
    Warning(Finding),
    /// The one row of a file that could not be read.
    Unreadable(Row),
    /// With its trace, if runs are recorded.
    Theorem(Row, Option<Box<Trace>>),
}

pub(super) struct Batch<'a> {
    pub(super) strategy_for: &'a (dyn Fn(&Path) -> &'a Strategy + Sync),
    pub(super) problems: &'a [PathBuf],
    pub(super) settings: &'a RunOptions,
    pub(super) options: Options,
    pub(super) progress: &'a ProgressBar,
    pub(super) recorder: Option<&'a Recorder>,
}

impl Batch<'_> {
    pub(super) fn run(&self, mut report: impl FnMut(News) -> io::Result<()>) -> io::Result<()> {
        let (senders, receivers): (Vec<_>, Vec<_>) =
            self.problems.iter().map(|_| mpsc::channel()).unzip();
        let queue = Mutex::new(self.problems.iter().zip(senders));
        let next = || queue.lock().ok()?.next();
        let jobs = self
            .settings
            .jobs
            .or_else(|| thread::available_parallelism().ok())
            .map_or(1, NonZeroUsize::get);
        thread::scope(|scope| {
            for _ in 0..jobs.min(self.problems.len()) {
                // A job ends early only if nobody is listening any more.
                let job = || {
                    std::iter::from_fn(next)
                        .try_for_each(|(path, news)| self.prove_file(path, &news))
                        .is_ok()
                };
                prover_thread().spawn_scoped(scope, job)?;
            }
            receivers.into_iter().flatten().try_for_each(&mut report)
        })
    }

    fn prove_file(&self, path: &Path, news: &Sender<News>) -> Result<(), SendError<()>> {
        let tell = |item| news.send(item).map_err(|_| SendError(()));
        let row = |name: &str, started: Instant, report| Row {
            file: path.to_owned(),
            name: name.to_owned(),
            time: started.elapsed(),
            report,
        };
        let (limits, started) = (self.settings.prover.limits(), Instant::now());
        let mut to_open = limits;
        to_open.time = limits.time.max(Some(LEAST_TIME_TO_OPEN));
        let (source, strategy) = (ProblemSource::File(path.to_owned()), (self.strategy_for)(path));
        let opened = open(
            &source,
            self.settings.prover.prover.as_ref(),
            to_open.watch(Interrupt::default()).interrupt(),
        );
        let listed = opened.and_then(|session| match session.theorems() {
            theorems if theorems.is_empty() => {
                Err(FileError::new(path, "there is no theorem in it to prove"))
            }
            theorems => Ok((session, theorems)),
        });
        let (mut session, theorems) = match listed {
            Ok(listed) => listed,
            Err(error) => {
                self.progress.inc(1);
                let name = path.file_stem().unwrap_or_default().to_string_lossy();
                return tell(News::Unreadable(row(
                    &name,
                    started,
                    Report::unstarted(Status::Error(error.to_string())),
                )));
            }
        };
        session.missing_names(strategy).into_iter().map(News::Warning).try_for_each(tell)?;
        self.progress.inc_length(theorems.len() as u64 - 1);
        for (index, theorem) in theorems.iter().enumerate() {
            self.progress.set_message(theorem.name.clone());
            // A fault here comes again, with its message, when the run begins.
            let mut unhurried = limits;
            unhurried.time = None;
            session.prepare(index, unhurried.watch(Interrupt::default()).interrupt()).ok();
            let (watch, started) = (limits.watch(Interrupt::default()), Instant::now());
            let (target, interrupt) = (Target::Theorem(index), watch.interrupt());
            let (report, trace) = match self.recorder {
                None => (session.prove(strategy, &target, self.options, interrupt), None),
                Some(recorder) => {
                    let run = session.begin(strategy, &target, self.options, interrupt);
                    let (report, trace) = recorder.record(run, interrupt);
                    (report, Some(Box::new(trace)))
                }
            };
            self.progress.inc(1);
            tell(News::Theorem(row(&theorem.name, started, report), trace))?;
        }
        Ok(())
    }
}
