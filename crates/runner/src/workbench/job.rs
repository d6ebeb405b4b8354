//! The two ends of a job: its owner holds the [`Job`], and the prover's thread the [`Link`].

use proofwire_core::{Interrupt, Limit};
use std::{
    sync::{
        Arc,
        mpsc::{self, Receiver, RecvTimeoutError, Sender, TryRecvError},
    },
    time::Duration,
};

pub(super) const NO_ANSWER: &str = "the prover stopped without an answer";
const POLL: Duration = Duration::from_millis(20);

/// Any amount of news, then one of the two ends.
#[derive(Debug, PartialEq, Eq)]
pub enum Update<N> {
    News(N),
    Done,
    /// The prover could not start, or it panicked.
    Failed(String),
}

/// Dropping it cancels the work.
pub struct Job<N, R = ()> {
    updates: Receiver<Update<N>>,
    requests: Sender<(R, Interrupt)>,
    stop: Interrupt,
    /// Shared by the requests that have not been withdrawn.
    of_requests: Interrupt,
    has_ended: bool,
}

pub struct Link<N, R = ()> {
    updates: Sender<Update<N>>,
    /// Each with the interrupt that withdraws it. They end when the job is dropped.
    pub requests: Receiver<(R, Interrupt)>,
    stop: Interrupt,
    wake: Arc<dyn Fn() + Send + Sync>,
}

pub(super) fn pair<N, R>(wake: Arc<dyn Fn() + Send + Sync>) -> (Job<N, R>, Link<N, R>) {
    let ((tell, updates), (ask, requests)) = (mpsc::channel(), mpsc::channel());
    let (stop, of_requests) = (Interrupt::default(), Interrupt::default());
    let link = Link { updates: tell, requests, stop: stop.clone(), wake };
    (Job { updates, requests: ask, stop, of_requests, has_ended: false }, link)
}

impl<N, R> Job<N, R> {
    /// The next update, if it has come.
    pub fn poll(&mut self) -> Option<Update<N>> {
        let update = match self.updates.try_recv() {
            Ok(update) => update,
            Err(TryRecvError::Disconnected) if !self.has_ended => Update::Failed(NO_ANSWER.into()),
            Err(_) => return None,
        };
        self.has_ended = !matches!(update, Update::News(_));
        Some(update)
    }

    /// Waits for the next news, and gives `None` when the job is done. Raising `stop` cancels it.
    pub fn wait(&mut self, stop: &Interrupt) -> Result<Option<N>, String> {
        loop {
            if stop.check().is_err() {
                self.cancel();
            }
            match self.updates.recv_timeout(POLL) {
                Ok(Update::News(news)) => return Ok(Some(news)),
                Ok(Update::Done) => return Ok(None),
                Ok(Update::Failed(why)) => return Err(why),
                Err(RecvTimeoutError::Disconnected) => return Err(NO_ANSWER.into()),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }

    /// Whether [`Job::poll`] has given its end.
    pub fn has_ended(&self) -> bool {
        self.has_ended
    }

    pub fn ask(&self, request: R) {
        self.requests.send((request, self.of_requests.clone())).ok();
    }

    /// Stops work on the requests so far.
    pub fn withdraw(&mut self) {
        std::mem::take(&mut self.of_requests).raise(Limit::Cancelled);
    }

    /// Stops all the work in hand. Its news still comes, and it may still answer later requests.
    pub fn cancel(&mut self) {
        self.stop.raise(Limit::Cancelled);
        self.withdraw();
    }
}

impl<N, R> Drop for Job<N, R> {
    fn drop(&mut self) {
        self.cancel();
    }
}

impl<N, R> Link<N, R> {
    pub fn tell(&self, news: N) {
        self.send(Update::News(news));
    }

    /// Raised when the job is cancelled.
    pub fn stop(&self) -> &Interrupt {
        &self.stop
    }

    pub fn is_cancelled(&self) -> bool {
        self.stop.check().is_err()
    }

    pub(super) fn send(&self, update: Update<N>) {
        if self.updates.send(update).is_ok() {
            (self.wake)();
        }
    }
}
