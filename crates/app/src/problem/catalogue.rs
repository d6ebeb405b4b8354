//! A job that lists a problem's theorems, minds its file, and has the prover look over the strategy.

use proofwire_core::{
    Finding, Interrupt, Strategy,
    prover::{GoalText, Statement, Vocabulary},
    written::WrittenTactic,
};
use proofwire_runner::{
    Bench, Job, Link, ProblemSource, ProverChoice, Stamps, Target, Update, Workbench,
};
use std::{
    sync::{Arc, mpsc::RecvTimeoutError},
    time::Duration,
};

const WATCH_INTERVAL: Duration = Duration::from_millis(400);

pub(super) enum Reply {
    /// At first, and again whenever the file or its draft has changed.
    Read(ProblemSource, Stamps, Reading),
    MissingNames(Vec<Finding>),
    /// Where a run on this target would start, or why none could.
    Reached(Target, Result<GoalText, String>),
    Failed(String),
}

pub(super) enum Reading {
    Loaded(Vec<Statement>, Vec<WrittenTactic>, Vocabulary),
    Unreadable(String),
    /// The text is the one that was read before, as when a draft has been saved.
    Same,
}

struct Request {
    source: ProblemSource,
    /// `None` asks only for the source to be read.
    subject: Option<(Arc<Strategy>, Target)>,
}

pub(super) struct Catalogue {
    job: Job<Reply, Request>,
    source: ProblemSource,
}

impl Catalogue {
    pub(super) fn start(source: ProblemSource, prover: ProverChoice, ctx: &egui::Context) -> Self {
        let (ctx, first) = (ctx.clone(), source.clone());
        let job = Workbench::new(move || ctx.request_repaint())
            .run(move |bench, link| serve(first, &prover, bench, link));
        Self { job, source }
    }

    /// For another text of the same problem. Says whether it is one.
    pub(super) fn turn_to(&mut self, source: ProblemSource) -> bool {
        let is_other = std::mem::replace(&mut self.source, source) != self.source;
        if is_other {
            self.ask(None);
        }
        is_other
    }

    pub(super) fn look_over(&mut self, strategy: &Arc<Strategy>, target: &Target) {
        self.ask(Some((strategy.clone(), target.clone())));
    }

    /// Takes the place of any earlier request.
    fn ask(&mut self, subject: Option<(Arc<Strategy>, Target)>) {
        self.job.withdraw();
        self.job.ask(Request { source: self.source.clone(), subject });
    }

    pub(super) fn reply(&mut self) -> Option<Reply> {
        match self.job.poll()? {
            Update::News(reply) => Some(reply),
            Update::Failed(why) => Some(Reply::Failed(why)),
            Update::Done => None,
        }
    }
}

/// Reads a source, unless it says what the draft that was read `before` did.
fn read(
    source: &ProblemSource,
    before: Option<&(ProblemSource, Stamps)>,
    prover: &ProverChoice,
    bench: &mut Bench,
) -> (Stamps, Reading) {
    let stamps = prover.backend.stamps(source);
    if let Some((ProblemSource::Draft { text, .. }, then)) = before
        && stamps.has_project_of(then)
        && source.text().is_ok_and(|it| it == **text)
    {
        return (stamps, Reading::Same);
    }
    bench.close();
    let reading = match bench.session(source, prover) {
        Ok(session) => {
            let tactics = session.written_tactics(false, &Interrupt::default()).unwrap_or_default();
            Reading::Loaded(session.theorems(), tactics, session.vocabulary())
        }
        Err(error) => Reading::Unreadable(error.to_string()),
    };
    (stamps, reading)
}

fn serve(
    mut source: ProblemSource,
    prover: &ProverChoice,
    bench: &mut Bench,
    link: &Link<Reply, Request>,
) {
    let standby = prover.backend.standby.map(|begin| begin());
    let (mut seen, mut reached) = (None::<(ProblemSource, Stamps)>, None);
    let mut subject: Option<((Arc<Strategy>, Target), Interrupt)> = None;
    loop {
        // Finding a project's files may walk its folders, so those of the last reading are minded.
        if seen.as_ref().is_none_or(|(it, stamps)| *it != source || stamps.again() != *stamps) {
            let (stamps, reading) = read(&source, seen.as_ref(), prover, bench);
            if !matches!(reading, Reading::Same) {
                reached = None;
            }
            seen = Some((source.clone(), stamps.clone()));
            link.tell(Reply::Read(source.clone(), stamps, reading));
        }
        if let Some(((strategy, target), stop)) = subject.take()
            && let Ok(session) = bench.session(&source, prover)
        {
            if let Some(theorem) = target.theorem() {
                // A fault here comes again below, with its message.
                session.prepare(theorem, &stop).ok();
            }
            if stop.check().is_ok() {
                link.tell(Reply::MissingNames(session.missing_names(&strategy)));
            }
            let is_due = standby.is_some()
                && target.theorem().is_some()
                && reached.as_ref() != Some(&target);
            if is_due && stop.check().is_ok() {
                let goal = session.starting_goal(&target, &stop).map_err(|error| error.to_string());
                if stop.check().is_ok() {
                    reached = Some(target.clone());
                    link.tell(Reply::Reached(target, goal));
                }
            }
        }
        // A slow prover is handed back after each piece of work, so that a run finds it at the theorem.
        if standby.is_some() {
            bench.close();
        }
        let (request, stop) = match link.requests.recv_timeout(WATCH_INTERVAL) {
            Ok(first) => link.requests.try_iter().last().unwrap_or(first),
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) => return,
        };
        (source, subject) = (request.source, request.subject.map(|it| (it, stop)));
    }
}
