//! A strategy run over a whole file or folder, or the runs of a recording.

use super::{
    Run, RunPreferences,
    change::behave_alike,
    dock::Page,
    live::Plan,
    playback::{Pace, Playback},
};
use crate::{action::Outbox, problem::Task, shell::Notice, tab::Tab};
use proofwire_core::{Interrupt, Limit, Strategy};
use proofwire_formats::has_extension;
use proofwire_runner::{
    Limits, Options, ProblemSource, Profile, ProverChoice, Recording, Report, Status, Target,
    Trace, open, prover_thread,
};
use rustc_hash::FxHashMap;
use std::{
    path::{Path, PathBuf},
    sync::{
        Arc, Mutex, PoisonError,
        mpsc::{self, Receiver, Sender, TryRecvError},
    },
    time::{Duration, Instant},
};

const PROBLEM_EXTENSIONS: [&str; 3] = ["pwt", "smt2", "v"];

#[derive(Clone)]
pub(super) enum Extent {
    /// The file in the theorem panel.
    File,
    Folder(PathBuf),
}

pub(super) struct Row {
    pub(super) file: String,
    pub(super) name: String,
    pub(super) report: Report,
    pub(super) time: Duration,
    /// The status and the steps that it had in the survey before.
    pub(super) before: Option<(&'static str, u64)>,
    origin: Origin,
}

enum Origin {
    Theorem(Task),
    Recorded(Trace),
    /// The one row of a file that could not be read.
    Unreadable,
}

pub(super) struct Survey {
    pub(super) rows: Vec<Row>,
    pub(super) profile: Profile,
    strategy: Arc<Strategy>,
    /// Whether the strategy in the editor still behaves as the one that was run.
    pub(super) is_current: bool,
    /// `None` for a recording.
    pub(super) extent: Option<Extent>,
    /// What earlier surveys last found for each file and theorem.
    earlier: FxHashMap<(String, String), (&'static str, u64)>,
    work: Option<Work>,
}

struct Work {
    rows: Receiver<(Row, Profile)>,
    stop: Stop,
}

/// The interrupt of the work in hand, or `None` once the whole survey is stopped.
#[derive(Clone)]
struct Stop(Arc<Mutex<Option<Interrupt>>>);

pub(super) fn folder_of(source: &ProblemSource) -> Option<PathBuf> {
    let ProblemSource::File(path) = source else { return None };
    Some(std::path::absolute(path).ok()?.parent()?.to_owned())
}

pub(super) fn start(
    tab: &mut Tab,
    extent: Extent,
    preferences: &RunPreferences,
    ctx: &egui::Context,
    outbox: &mut Outbox,
) {
    let Task { source, prover, edition, .. } = tab.problem.task_for(Target::Theorem(0));
    let sources = match &extent {
        Extent::File => vec![source],
        Extent::Folder(folder) => match problems_in(folder, &source) {
            Ok(sources) => sources,
            Err(why) => return outbox.push(Notice::error(format!("{}: {why}", folder.display()))),
        },
    };
    let (sender, rows) = mpsc::channel();
    let (strategy, stop) =
        (tab.document.strategy().clone(), Stop(Arc::new(Mutex::new(Some(Interrupt::default())))));
    let (limits, ctx) = (preferences.limits(), ctx.clone());
    let job = Job {
        strategy: strategy.clone(),
        prover,
        edition,
        limits,
        stop: stop.clone(),
        sender,
        ctx,
    };
    if let Err(error) =
        prover_thread().spawn(move || sources.iter().try_for_each(|it| job.file(it)))
    {
        return outbox.push(Notice::error(format!("cannot start the prover: {error}")));
    }
    let mut survey = Survey::new(strategy, Vec::new());
    if let Some(Survey { rows, earlier, .. }) = tab.debugger.survey.take() {
        survey.earlier = earlier;
        survey.earlier.extend(
            rows.into_iter()
                .map(|it| ((it.file, it.name), (it.report.status.word(), it.report.steps))),
        );
    }
    (survey.extent, survey.work) = (Some(extent), Some(Work { rows, stop }));
    (tab.debugger.survey, tab.debugger.dock.page) = (Some(survey), Some(Page::Theorems));
}

/// `like` adds its own kind of file, which a prover of the user's may read.
fn problems_in(folder: &Path, like: &ProblemSource) -> Result<Vec<ProblemSource>, String> {
    let entries = folder.read_dir().map_err(|error| format!("cannot read this folder: {error}"))?;
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| {
        let is_alike = path.extension().is_some() && path.extension() == like.path().extension();
        path.is_file() && (is_alike || PROBLEM_EXTENSIONS.iter().any(|it| has_extension(path, it)))
    });
    paths.sort();
    if paths.is_empty() {
        return Err(format!(
            "there is no .{} file in this folder",
            PROBLEM_EXTENSIONS.join(" or .")
        ));
    }
    Ok(paths.into_iter().map(ProblemSource::File).collect())
}

impl Survey {
    fn new(strategy: Arc<Strategy>, rows: Vec<Row>) -> Self {
        let (profile, earlier) = Default::default();
        Self { rows, profile, strategy, is_current: true, extent: None, earlier, work: None }
    }

    pub(super) fn recorded(recording: Recording) -> Self {
        let mut profile = Profile::default();
        let rows = recording.runs.into_iter().filter_map(|run| {
            run.trace.steps().iter().for_each(|step| profile.add_step(&run.trace, step));
            let times = run.trace.steps().iter().map(|step| step.time);
            Some(Row {
                file: run.file,
                name: run.name,
                report: run.trace.outcome()?.report.clone(),
                time: times.fold(Duration::ZERO, Duration::saturating_add),
                before: None,
                origin: Origin::Recorded(run.trace),
            })
        });
        let survey = Self::new(recording.strategy, rows.collect());
        Self { profile, ..survey }
    }

    pub(super) fn is_running(&self) -> bool {
        self.work.is_some()
    }

    pub(super) fn stop(&mut self) {
        self.work = None;
    }

    pub(super) fn follow(&mut self, strategy: &Arc<Strategy>) {
        self.is_current = behave_alike(&self.strategy, strategy);
        if self.is_current {
            self.strategy = strategy.clone();
        }
    }

    pub(super) fn update(&mut self) {
        while let Some(work) = &self.work {
            match work.rows.try_recv() {
                Ok((mut row, profile)) => {
                    row.before = self.earlier.get(&(row.file.clone(), row.name.clone())).copied();
                    self.rows.push(row);
                    self.profile.add(&profile);
                }
                Err(TryRecvError::Empty) => return,
                Err(TryRecvError::Disconnected) => self.work = None,
            }
        }
    }

    /// A recorded run, unless the strategy has changed since.
    pub(super) fn replay(&self, row: usize) -> Option<Run> {
        let Row { file, name, origin: Origin::Recorded(trace), .. } = self.rows.get(row)? else {
            return None;
        };
        self.is_current.then(|| Run {
            playback: Playback::new(self.strategy.clone(), trace.clone(), Pace::Paused),
            live: None,
            file: file.clone(),
            name: name.clone(),
            lists_alternatives: false,
        })
    }

    /// The plan that debugs a row's theorem.
    pub(super) fn plan(&self, row: usize, strategy: &Arc<Strategy>) -> Option<Plan> {
        let Row { origin: Origin::Theorem(task), file, .. } = self.rows.get(row)? else {
            return None;
        };
        let mut plan = Plan::new(strategy.clone(), task.clone());
        let of_file = self.rows.iter().filter(|it| it.file == *file);
        let proved = of_file.map(|it| matches!(it.report.status, Status::Proved { .. }));
        plan.provable = self.is_current.then(|| proved.collect());
        Some(plan)
    }
}

impl Stop {
    /// An interrupt for the next piece of work, unless there is to be none.
    fn next(&self) -> Option<Interrupt> {
        let mut current = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        *current.as_mut()? = Interrupt::default();
        current.clone()
    }
}

impl Drop for Work {
    fn drop(&mut self) {
        let current = self.stop.0.lock().unwrap_or_else(PoisonError::into_inner).take();
        current.inspect(|it| it.raise(Limit::Cancelled));
    }
}

struct Job {
    strategy: Arc<Strategy>,
    prover: Option<ProverChoice>,
    edition: u64,
    limits: Limits,
    stop: Stop,
    sender: Sender<(Row, Profile)>,
    ctx: egui::Context,
}

impl Job {
    /// `None` once the survey has been stopped.
    fn file(&self, source: &ProblemSource) -> Option<()> {
        let tell = |name: &str, report, time, origin, profile| {
            let file = source.path().to_string_lossy().into_owned();
            let row = Row { file, name: name.to_owned(), report, time, before: None, origin };
            self.sender.send((row, profile)).ok().map(|()| self.ctx.request_repaint())
        };
        let mut session = match open(source, self.prover.as_ref(), &self.stop.next()?) {
            Ok(session) => session,
            Err(error) => {
                let name = source.path().file_stem().unwrap_or_default().to_string_lossy();
                let report = Report::unstarted(Status::Error(error.to_string()));
                return tell(&name, report, Duration::ZERO, Origin::Unreadable, Profile::default());
            }
        };
        for (index, theorem) in session.theorems().iter().enumerate() {
            // A fault here comes again, with its message, when the run begins.
            session.prepare(index, &self.stop.next()?).ok();
            let (watch, started) = (self.limits.watch(self.stop.next()?), Instant::now());
            let (target, interrupt, mut profile) =
                (Target::Theorem(index), watch.interrupt(), Profile::default());
            let report = session
                .begin(&self.strategy, &target, Options::default(), interrupt)
                .map_or_else(Report::unstarted, |mut run| run.profile(&mut profile, interrupt));
            let task = Task {
                source: source.clone(),
                prover: self.prover.clone(),
                target,
                edition: self.edition,
            };
            tell(&theorem.name, report, started.elapsed(), Origin::Theorem(task), profile)?;
        }
        Some(())
    }
}

impl Drop for Job {
    /// The window learns of the end when it finds the sender gone.
    fn drop(&mut self) {
        drop(std::mem::replace(&mut self.sender, mpsc::channel().0));
        self.ctx.request_repaint();
    }
}
