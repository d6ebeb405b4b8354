//! Working on several problem files at once, and reporting in the order given.

use super::{recorder::Recorder, rows::Row};
use crate::arguments::RunOptions;
use indicatif::ProgressBar;
use proofwire_core::{Finding, Interrupt, Strategy, prover::WriteBack};
use proofwire_formats::FileError;
use proofwire_runner::{
    Bench, Link, Options, Report, Setup, Status, Stretch, Sweep, Trace, Workbench,
};
use std::{
    io,
    path::{Path, PathBuf},
    sync::Arc,
    time::{Duration, Instant},
};

pub(super) enum News {
    Warning(Finding),
    /// The one row of a file that could not be read.
    Unreadable(Row),
    /// With its trace, if runs are recorded.
    Theorem(Row, Option<Box<Trace>>),
    /// After a file's last theorem, if proofs are written.
    Written(PathBuf, Result<WriteBack, FileError>),
}

pub(super) struct Batch<'a> {
    pub(super) strategy_for: &'a (dyn Fn(&Path) -> &'a Strategy + Sync),
    pub(super) problems: &'a [PathBuf],
    pub(super) settings: &'a RunOptions,
    pub(super) options: Options,
    pub(super) progress: &'a ProgressBar,
    pub(super) recorder: Option<&'a Recorder>,
    pub(super) writes: bool,
    pub(super) wants_prose: bool,
}

/// The work on one file, which goes to a prover's thread.
struct FileJob {
    setup: Setup,
    progress: ProgressBar,
    recorder: Option<Recorder>,
    writes: bool,
    wants_prose: bool,
}

impl Batch<'_> {
    pub(super) fn run(&self, mut report: impl FnMut(News) -> io::Result<()>) -> io::Result<()> {
        let mut workbench = Workbench::with_threads(self.settings.jobs());
        let mut jobs = Vec::new();
        let mut strategy = Arc::new((self.strategy_for)(&self.problems[0]).clone());
        for path in self.problems {
            if *strategy != *(self.strategy_for)(path) {
                strategy = Arc::new((self.strategy_for)(path).clone());
            }
            let (source, prover) = self.settings.problem(path);
            let (options, limits) = (self.options, self.settings.prover.limits());
            let file = FileJob {
                setup: Setup { source, prover, strategy: strategy.clone(), options, limits },
                progress: self.progress.clone(),
                recorder: self.recorder.cloned(),
                writes: self.writes,
                wants_prose: self.wants_prose,
            };
            jobs.push(workbench.run(move |bench, link| {
                file.prove(bench, link);
                bench.close();
            }));
        }
        for (mut job, path) in jobs.into_iter().zip(self.problems) {
            while let Some(news) = job.wait(&Interrupt::default()).transpose() {
                match news {
                    Ok(news) => report(news)?,
                    Err(why) => {
                        report(unreadable(path, &FileError::new(path, why), Duration::ZERO))?;
                        break;
                    }
                }
            }
        }
        workbench.close();
        Ok(())
    }
}

impl FileJob {
    fn prove(&self, bench: &mut Bench, link: &Link<News>) {
        let (path, started) = (self.setup.source.path(), Instant::now());
        let mut sweep = match bench.sweep(&self.setup).and_then(Sweep::unless_empty) {
            Ok(sweep) => sweep,
            Err(error) => {
                self.progress.inc(1);
                return link.tell(unreadable(path, &error, started.elapsed()));
            }
        };
        for finding in sweep.session.missing_names(&self.setup.strategy) {
            link.tell(News::Warning(finding));
        }
        self.progress.inc_length((sweep.theorems().count() as u64).saturating_sub(1));
        let mut proofs = Vec::new();
        for (index, name) in sweep.theorems() {
            self.progress.set_message(name.clone());
            let (report, time, trace) = self.theorem(&mut sweep, index);
            self.progress.inc(1);
            proofs.extend(report.script.clone().map(|script| (index, script)));
            link.tell(News::Theorem(Row { file: path.to_owned(), name, time, report }, trace));
        }
        if self.writes {
            self.progress.set_message(format!("checking {} with its proofs", path.display()));
            link.tell(News::Written(path.to_owned(), sweep.write_proofs(&proofs)));
        }
    }

    fn theorem(
        &self,
        sweep: &mut Sweep<'_>,
        index: usize,
    ) -> (Report, Duration, Option<Box<Trace>>) {
        let Some(recorder) = &self.recorder else {
            let (report, time) = sweep.prove(index, |run, interrupt| {
                let mut report = run.finish(interrupt);
                report.prose = self.wants_prose.then(|| run.prose(interrupt)).flatten();
                report
            });
            return (report, time, None);
        };
        let mut trace = Trace::default();
        let (report, time) = sweep.prove(index, |run, interrupt| {
            trace = recorder.record(run, interrupt);
            trace.outcome().map_or(Report::unstarted(Status::Failed(None)), |it| it.report.clone())
        });
        if trace.outcome().is_none() {
            trace.push(Stretch::unstarted(report.status.clone()));
        }
        (report, time, Some(Box::new(trace)))
    }
}

fn unreadable(path: &Path, error: &FileError, time: Duration) -> News {
    let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let report = Report::unstarted(Status::Error(error.to_string()));
    News::Unreadable(Row { file: path.to_owned(), name, time, report })
}
