//! A thread that lists a problem's theorems, minds its file, and has the prover look over the strategy.

use proofwire_core::{
    Finding, Interrupt, Limit, Strategy,
    prover::{GoalText, Statement, Vocabulary},
};
use proofwire_runner::{
    ProblemSource, ProverChoice, Session, Standby, Target, open, prover_thread,
};
use std::{
    sync::{
        Arc,
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    time::{Duration, SystemTime},
};

const WATCH_INTERVAL: Duration = Duration::from_millis(400);

pub(super) enum Reply {
    /// At first, and again whenever the file has changed.
    Loaded(Vec<Statement>, Vocabulary),
    Unreadable(String),
    MissingNames(Vec<Finding>),
    /// Where a run on this target would start, or why none could.
    Reached(Target, Result<GoalText, String>),
}

struct Request {
    strategy: Arc<Strategy>,
    target: Target,
    interrupt: Interrupt,
}

pub(super) struct Catalogue {
    pub(super) prover: ProverChoice,
    requests: Sender<Request>,
    pub(super) replies: Receiver<Reply>,
    of_loading: Interrupt,
    of_request: Interrupt,
}

struct Server {
    source: ProblemSource,
    prover: ProverChoice,
    interrupt: Interrupt,
    answers: Sender<Reply>,
    ctx: egui::Context,
}

impl Catalogue {
    pub(super) fn start(source: ProblemSource, prover: ProverChoice, ctx: &egui::Context) -> Self {
        let ((requests, asked), (answers, replies)) = (mpsc::channel(), mpsc::channel());
        let (of_loading, failures) = (Interrupt::default(), answers.clone());
        let server = Server {
            source,
            prover: prover.clone(),
            interrupt: of_loading.clone(),
            answers,
            ctx: ctx.clone(),
        };
        if let Err(error) = prover_thread().spawn(move || server.serve(&asked)) {
            failures.send(Reply::Unreadable(format!("cannot start the prover: {error}"))).ok();
        }
        Self { prover, requests, replies, of_loading, of_request: Interrupt::default() }
    }

    /// Takes the place of any earlier request.
    pub(super) fn look_over(&mut self, strategy: &Arc<Strategy>, target: &Target) {
        std::mem::take(&mut self.of_request).raise(Limit::Cancelled);
        let request = Request {
            strategy: strategy.clone(),
            target: target.clone(),
            interrupt: self.of_request.clone(),
        };
        self.requests.send(request).ok();
    }
}

impl Drop for Catalogue {
    fn drop(&mut self) {
        self.of_loading.raise(Limit::Cancelled);
        self.of_request.raise(Limit::Cancelled);
    }
}

impl Server {
    fn serve(&self, requests: &Receiver<Request>) {
        // Coq is handed back after each piece of work, so that a run finds it at the lemma already.
        let standby = matches!(self.prover, ProverChoice::Coq(_)).then(Standby::begin);
        let (mut seen, mut session) = (self.stamps(), self.load());
        let mut reached = None;
        loop {
            session.take_if(|_| standby.is_some());
            match requests.recv_timeout(WATCH_INTERVAL) {
                Ok(first) => {
                    let request = requests.try_iter().last().unwrap_or(first);
                    if standby.is_some() {
                        session = open(&self.source, Some(&self.prover), &request.interrupt).ok();
                    }
                    if let Some(session) = &mut session {
                        self.answer(
                            session.as_mut(),
                            &request,
                            standby.is_some().then_some(&mut reached),
                        );
                    }
                }
                Err(RecvTimeoutError::Timeout) if self.stamps() == seen => {}
                Err(RecvTimeoutError::Timeout) => {
                    drop(session.take());
                    (seen, session, reached) = (self.stamps(), self.load(), None);
                }
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    /// Nobody listens once the tab has closed.
    fn reply(&self, reply: Reply) {
        if self.answers.send(reply).is_ok() {
            self.ctx.request_repaint();
        }
    }

    fn stamps(&self) -> Vec<Option<(u64, SystemTime)>> {
        let stamps = self.source.files().into_iter().map(|path| {
            let found = path.metadata().ok()?;
            Some((found.len(), found.modified().ok()?))
        });
        stamps.collect()
    }

    fn load(&self) -> Option<Box<dyn Session>> {
        let opened = open(&self.source, Some(&self.prover), &self.interrupt);
        self.reply(match &opened {
            Ok(session) => Reply::Loaded(session.theorems(), session.vocabulary()),
            Err(error) => Reply::Unreadable(error.to_string()),
        });
        opened.ok()
    }

    /// With `reached`, the last target whose goal was given, a new target's goal is given too.
    fn answer(
        &self,
        session: &mut dyn Session,
        request: &Request,
        reached: Option<&mut Option<Target>>,
    ) {
        let Request { strategy, target, interrupt } = request;
        if let Target::Theorem(theorem) | Target::Inside { theorem, .. } = target {
            // A fault here comes again below, with its message.
            session.prepare(*theorem, interrupt).ok();
        }
        if interrupt.check().is_err() {
            return;
        }
        self.reply(Reply::MissingNames(session.missing_names(strategy)));
        if let Some(reached) =
            reached.filter(|it| it.as_ref() != Some(target) && !matches!(target, Target::Typed(_)))
        {
            let goal = session.starting_goal(target, interrupt);
            if interrupt.check().is_ok() {
                *reached = Some(target.clone());
                self.reply(Reply::Reached(target.clone(), goal.map_err(|error| error.to_string())));
            }
        }
    }
}
