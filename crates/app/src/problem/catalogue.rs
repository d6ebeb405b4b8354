//! A job that lists a problem's theorems, minds its file, and has the prover look over the strategy.

use proofwire_core::{
    Finding, Strategy,
    prover::{GoalText, Statement, Vocabulary},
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
    /// At first, and again whenever the file has changed.
    Loaded(Vec<Statement>, Vocabulary, Stamps),
    Unreadable(String),
    MissingNames(Vec<Finding>),
    /// Where a run on this target would start, or why none could.
    Reached(Target, Result<GoalText, String>),
}

struct Request {
    strategy: Arc<Strategy>,
    target: Target,
}

pub(super) struct Catalogue {
    job: Job<Reply, Request>,
}

impl Catalogue {
    pub(super) fn start(source: ProblemSource, prover: ProverChoice, ctx: &egui::Context) -> Self {
        let ctx = ctx.clone();
        let job = Workbench::new(move || ctx.request_repaint())
            .run(move |bench, link| serve(&source, &prover, bench, link));
        Self { job }
    }

    /// Takes the place of any earlier request.
    pub(super) fn look_over(&mut self, strategy: &Arc<Strategy>, target: &Target) {
        self.job.withdraw();
        self.job.ask(Request { strategy: strategy.clone(), target: target.clone() });
    }

    pub(super) fn reply(&mut self) -> Option<Reply> {
        match self.job.poll()? {
            Update::News(reply) => Some(reply),
            Update::Failed(why) => Some(Reply::Unreadable(why)),
            Update::Done => None,
        }
    }
}

fn serve(
    source: &ProblemSource,
    prover: &ProverChoice,
    bench: &mut Bench,
    link: &Link<Reply, Request>,
) {
    let standby = prover.backend.standby.map(|begin| begin());
    let (mut seen, mut reached) = (None, None);
    loop {
        let stamps = prover.backend.stamps(source);
        if seen.as_ref() != Some(&stamps) {
            (seen, reached) = (Some(stamps.clone()), None);
            bench.close();
            link.tell(match bench.session(source, prover) {
                Ok(session) => Reply::Loaded(session.theorems(), session.vocabulary(), stamps),
                Err(error) => Reply::Unreadable(error.to_string()),
            });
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
        let Ok(session) = bench.session(source, prover) else { continue };
        let Request { strategy, target } = request;
        if let Some(theorem) = target.theorem() {
            // A fault here comes again below, with its message.
            session.prepare(theorem, &stop).ok();
        }
        if stop.check().is_err() {
            continue;
        }
        link.tell(Reply::MissingNames(session.missing_names(&strategy)));
        if standby.is_some() && target.theorem().is_some() && reached.as_ref() != Some(&target) {
            let goal = session.starting_goal(&target, &stop).map_err(|error| error.to_string());
            if stop.check().is_ok() {
                reached = Some(target.clone());
                link.tell(Reply::Reached(target, goal));
            }
        }
    }
}
