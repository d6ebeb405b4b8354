//! A strategy run over a whole file or folder, or the runs of a recording.

use super::{
    Debugger, Run,
    live::Plan,
    playback::{Pace, Playback},
};
use crate::{context::Context, messages::Notice, theorems::Task};
use proofwire_core::{Strategy, prover::Script, validate};
use proofwire_formats::has_extension;
use proofwire_runner::{
    Bench, Job, Limits, Link, ProblemSource, Profile, Recording, Report, Status, Sweep, Target,
    Trace, Update, Workbench, problem_extensions,
};
use rustc_hash::FxHashMap;
use std::{
    collections::VecDeque,
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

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
    /// The theorem panel's file when it was run, and the reading of that.
    reading: Option<(ProblemSource, u64)>,
    /// `None` for a recording.
    pub(super) extent: Option<Extent>,
    /// What earlier surveys last found for each file and theorem.
    earlier: FxHashMap<(String, String), (&'static str, u64)>,
    /// Holds the session of the last file, for further jobs. `None` for a recording.
    pub(super) workbench: Option<Workbench>,
    /// One for each file that is still to be done.
    jobs: VecDeque<(ProblemSource, Job<(Row, Profile)>)>,
}

pub(super) fn folder_of(source: &ProblemSource) -> Option<PathBuf> {
    let ProblemSource::File(path) = source else { return None };
    Some(std::path::absolute(path).ok()?.parent()?.to_owned())
}

pub(super) fn start(debugger: &mut Debugger, extent: Extent, cx: &Context) {
    let own = cx.problem.task_for(Target::Theorem(0));
    let sources = match &extent {
        Extent::File => vec![own.source.clone()],
        Extent::Folder(folder) => match problems_in(folder, &own.source) {
            Ok(sources) => sources,
            Err(why) => return cx.send(Notice::error(format!("{}: {why}", folder.display()))),
        },
    };
    let mut survey = Survey::new(cx.strategy.clone(), Vec::new());
    let (provers, limits, ctx) =
        (&cx.preferences.provers, cx.preferences.run.limits(), cx.egui.clone());
    let workbench = survey.workbench.insert(Workbench::new(move || ctx.request_repaint()));
    for source in sources {
        let prover = Some(provers.choice_for(&source));
        let place = |it: &ProblemSource| std::path::absolute(it.path()).ok();
        let is_own = place(&source) == place(&own.source);
        let task = if is_own {
            own.clone()
        } else {
            Task { source: source.clone(), draft: None, ..own.clone() }
        };
        let task = Task { prover, ..task };
        let strategy = survey.strategy.clone();
        let job =
            workbench.run(move |bench, link| prove_file(&task, &strategy, limits, bench, link));
        survey.jobs.push_back((source, job));
    }
    if let Some(last) = debugger.survey.take() {
        // Running again with nothing edited still compares with the results before the last edit.
        let is_repeat = !last.is_outdated(cx) && !last.earlier.is_empty();
        survey.earlier = last.earlier;
        survey.earlier.extend(
            last.rows
                .into_iter()
                .filter(|_| !is_repeat)
                .map(|it| ((it.file, it.name), (it.report.status.word(), it.report.steps))),
        );
    }
    (survey.extent, survey.reading) = (Some(extent), Some((own.source, own.edition)));
    debugger.survey = Some(survey);
}

/// `like` adds its own kind of file, which a prover of the user's may read.
fn problems_in(folder: &Path, like: &ProblemSource) -> Result<Vec<ProblemSource>, String> {
    let entries = folder.read_dir().map_err(|error| format!("cannot read this folder: {error}"))?;
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    let extensions = problem_extensions();
    paths.retain(|path| {
        let is_alike = path.extension().is_some() && path.extension() == like.path().extension();
        path.is_file() && (is_alike || extensions.iter().any(|it| has_extension(path, it)))
    });
    paths.sort();
    if paths.is_empty() {
        return Err(format!("there is no .{} file in this folder", extensions.join(" or .")));
    }
    Ok(paths.into_iter().map(ProblemSource::File).collect())
}

impl Survey {
    fn new(strategy: Arc<Strategy>, rows: Vec<Row>) -> Self {
        let (profile, earlier, jobs) = Default::default();
        Self {
            rows,
            profile,
            strategy,
            is_current: true,
            reading: None,
            extent: None,
            earlier,
            workbench: None,
            jobs,
        }
    }

    pub(super) fn recorded(recording: Recording) -> Self {
        let mut profile = Profile::default();
        let rows = recording.runs.into_iter().filter_map(|run| {
            for step in run.trace.steps() {
                profile.add_step(&run.trace, step);
            }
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

    /// Whether the strategy or the file has been edited since it ran.
    pub(super) fn is_outdated(&self, cx: &Context) -> bool {
        let is_reread = |(source, edition): &(ProblemSource, u64)| {
            source == cx.problem.source() && *edition < cx.problem.edition
        };
        !self.is_current || self.reading.as_ref().is_some_and(is_reread)
    }

    /// What to run again, if the user wants that after each edit.
    pub(super) fn due_again(&self, cx: &Context) -> Option<Extent> {
        let is_due = cx.preferences.run.keeps_table_current && self.is_outdated(cx);
        let can_run = || {
            cx.problem.is_settled()
                && !cx.problem.theorems().is_empty()
                && validate(cx.strategy).is_empty()
        };
        self.extent.clone().filter(|_| is_due && can_run())
    }

    pub(super) fn is_running(&self) -> bool {
        !self.jobs.is_empty()
    }

    pub(super) fn stop(&mut self) {
        self.jobs.clear();
    }

    pub(super) fn follow(&mut self, strategy: &Arc<Strategy>) {
        self.is_current = self.strategy.behaves_like(strategy);
        if self.is_current {
            self.strategy = strategy.clone();
        }
    }

    pub(super) fn update(&mut self) {
        while let Some((source, job)) = self.jobs.front_mut()
            && let Some(update) = job.poll()
        {
            match update {
                Update::News((mut row, profile)) => {
                    row.before = self.earlier.get(&(row.file.clone(), row.name.clone())).copied();
                    self.rows.push(row);
                    self.profile.add(&profile);
                }
                Update::Failed(why) => self.rows.push(Row::unreadable(source, why)),
                Update::Done => {}
            }
            self.jobs.pop_front_if(|(_, job)| job.has_ended());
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
            reader: Default::default(),
        })
    }

    pub(super) fn scripts(&self) -> impl Iterator<Item = (&Task, &Script)> {
        self.rows.iter().filter_map(|row| match (&row.origin, &row.report.script) {
            (Origin::Theorem(task), Some(script)) => Some((task, script)),
            _ => None,
        })
    }

    /// The plan that debugs a row's theorem.
    pub(super) fn plan(&self, row: usize, strategy: &Arc<Strategy>) -> Option<Plan> {
        Some(Plan::new(strategy.clone(), self.rows.get(row)?.task()?.clone()))
    }
}

impl Row {
    pub(super) fn task(&self) -> Option<&Task> {
        if let Origin::Theorem(task) = &self.origin { Some(task) } else { None }
    }

    fn unreadable(source: &ProblemSource, why: String) -> Self {
        Self {
            file: source.path().to_string_lossy().into_owned(),
            name: source.path().file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            report: Report::unstarted(Status::Error(why)),
            time: Duration::ZERO,
            before: None,
            origin: Origin::Unreadable,
        }
    }
}

fn prove_file(
    task: &Task,
    strategy: &Arc<Strategy>,
    limits: Limits,
    bench: &mut Bench,
    link: &Link<(Row, Profile)>,
) {
    let mut sweep = match bench.sweep(&task.setup(strategy, limits)).and_then(Sweep::unless_empty) {
        Ok(sweep) => sweep,
        Err(error) => {
            return link
                .tell((Row::unreadable(&task.source, error.to_string()), Profile::default()));
        }
    };
    for (index, name) in sweep.theorems() {
        let mut profile = Profile::default();
        let (report, time) =
            sweep.prove(index, |run, interrupt| run.profile(&mut profile, interrupt));
        let file = task.source.path().to_string_lossy().into_owned();
        let origin = Origin::Theorem(Task { target: Target::Theorem(index), ..task.clone() });
        link.tell((Row { file, name, report, time, before: None, origin }, profile));
    }
}
