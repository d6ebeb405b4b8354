//! A thread that keeps a problem loaded, to list its theorems and to look up a strategy's names.

use proofwire_core::{
    Finding, Interrupt, Limit, Strategy,
    prover::{Statement, Vocabulary},
};
use proofwire_runner::{ProblemSource, ProverChoice, open, prover_thread};
use std::sync::{
    Arc,
    mpsc::{self, Receiver, Sender},
};

pub(super) enum Reply {
    Loaded(Vec<Statement>, Vocabulary),
    Unreadable(String),
    MissingNames(Vec<Finding>),
}

pub(super) struct Catalogue {
    strategies: Sender<Arc<Strategy>>,
    pub(super) replies: Receiver<Reply>,
    interrupt: Interrupt,
}

impl Catalogue {
    pub(super) fn start(
        source: ProblemSource,
        prover: Option<ProverChoice>,
        ctx: &egui::Context,
    ) -> Self {
        let ((strategies, asked), (answers, replies)) =
            (mpsc::channel::<Arc<Strategy>>(), mpsc::channel());
        let (interrupt, ctx) = (Interrupt::default(), ctx.clone());
        let (flag, failures) = (interrupt.clone(), answers.clone());
        let spawned = prover_thread().spawn(move || {
            // Nobody listens once the tab has closed.
            let reply = |reply| answers.send(reply).map_or((), |()| ctx.request_repaint());
            let mut session = match open(&source, prover.as_ref(), &flag) {
                Ok(session) => session,
                Err(error) => return reply(Reply::Unreadable(error.to_string())),
            };
            reply(Reply::Loaded(session.theorems(), session.vocabulary()));
            while let Ok(strategy) = asked.recv() {
                reply(Reply::MissingNames(
                    session.missing_names(&asked.try_iter().last().unwrap_or(strategy)),
                ));
            }
        });
        if let Err(error) = spawned {
            failures.send(Reply::Unreadable(format!("cannot start the prover: {error}"))).ok();
        }
        Self { strategies, replies, interrupt }
    }

    pub(super) fn look_up_names(&self, strategy: &Arc<Strategy>) {
        self.strategies.send(strategy.clone()).ok();
    }
}

impl Drop for Catalogue {
    fn drop(&mut self) {
        self.interrupt.raise(Limit::Cancelled);
    }
}
