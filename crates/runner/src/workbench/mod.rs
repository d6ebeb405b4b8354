//! The threads on which provers work, for the editor and the command line alike.

mod bench;
mod job;
mod lemmas;

pub use bench::{Bench, Setup, Sweep};
pub use job::{Job, Link, Update};
pub use lemmas::Lemmas;

use crate::BACKENDS;
use std::{
    num::NonZeroUsize,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{
        Arc, Mutex,
        mpsc::{self, Receiver, Sender},
    },
    thread::{self, JoinHandle},
};

type Work = Box<dyn FnOnce(&mut Bench) + Send>;

/// Takes jobs in turn. A session cannot leave its thread, so each thread has a [`Bench`] that keeps
/// one from job to job. Once this is dropped, the threads end with the last job.
pub struct Workbench {
    queue: Sender<Work>,
    waiting: Arc<Mutex<Receiver<Work>>>,
    threads: Vec<JoinHandle<()>>,
    most_threads: NonZeroUsize,
    wake: Arc<dyn Fn() + Send + Sync>,
}

/// A thread with the stack that any prover needs.
pub fn prover_thread() -> thread::Builder {
    let stack = BACKENDS.iter().fold(0, |most, backend| backend.stack_bytes.max(most));
    thread::Builder::new().name("prover".into()).stack_size(stack)
}

impl Workbench {
    /// One thread, which calls `wake` whenever a job has an update.
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self { wake: Arc::new(wake), ..Self::with_threads(NonZeroUsize::MIN) }
    }

    /// For jobs that are waited for. Each goes to the first thread that is free.
    pub fn with_threads(most_threads: NonZeroUsize) -> Self {
        let (queue, waiting) = mpsc::channel();
        let waiting = Arc::new(Mutex::new(waiting));
        Self { queue, waiting, threads: Vec::new(), most_threads, wake: Arc::new(|| {}) }
    }

    /// Queues `work`, which tells news of type `N` and may take requests of type `R`. If it panics,
    /// the job fails and the next one gets a new session.
    pub fn run<N: Send + 'static, R: Send + 'static>(
        &mut self,
        work: impl FnOnce(&mut Bench, &Link<N, R>) + Send + 'static,
    ) -> Job<N, R> {
        let (job, link) = job::pair(self.wake.clone());
        if let Err(error) = self.add_thread()
            && self.threads.is_empty()
        {
            link.send(Update::Failed(format!("cannot start the prover: {error}")));
            return job;
        }
        let guarded = move |bench: &mut Bench| {
            bench.stop = link.stop().clone();
            let is_abandoned = link.is_cancelled();
            if is_abandoned || catch_unwind(AssertUnwindSafe(|| work(bench, &link))).is_ok() {
                link.send(Update::Done);
            } else {
                bench.close();
                link.send(Update::Failed(job::NO_ANSWER.into()));
            }
        };
        self.queue.send(Box::new(guarded)).ok();
        job
    }

    /// Waits until the jobs have ended and the provers are closed.
    pub fn close(self) {
        drop(self.queue);
        for thread in self.threads {
            thread.join().ok();
        }
    }

    fn add_thread(&mut self) -> std::io::Result<()> {
        if self.threads.len() < self.most_threads.get() {
            let waiting = self.waiting.clone();
            self.threads.push(prover_thread().spawn(move || {
                let mut bench = Bench::default();
                let next = || waiting.lock().ok()?.recv().ok();
                while let Some(work) = next() {
                    work(&mut bench);
                }
            })?);
        }
        Ok(())
    }
}
