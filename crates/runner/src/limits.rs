//! Time and memory limits, watched from a thread of their own so that a run need only poll a flag.

use proofwire_core::{Interrupt, Limit};
use std::{
    collections::BTreeSet,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicU64, Ordering},
        mpsc::{self, RecvTimeoutError, Sender},
    },
    thread,
    time::{Duration, Instant},
};

const TICK: Duration = Duration::from_millis(10);
/// How many times its limit a run may be spared, so that even a runaway ends in good time.
const MOST_SPARED: u32 = 3;

/// The watches in progress, oldest first.
static WATCHES: Mutex<BTreeSet<u64>> = Mutex::new(BTreeSet::new());
static NEXT_WATCH: AtomicU64 = AtomicU64::new(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Limits {
    /// For one theorem.
    pub time: Option<Duration>,
    /// Resident bytes of the whole process, with the provers that it has started.
    pub memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { time: Some(Duration::from_secs(10)), memory: 2 << 30 }
    }
}

/// Raises an interrupt when a limit is passed, until it is dropped.
pub struct Watch {
    number: u64,
    interrupt: Interrupt,
    spared_nanos: Arc<AtomicU64>,
    _ends_on_drop: Sender<()>,
}

impl Limits {
    pub fn watch(self, interrupt: Interrupt) -> Watch {
        self.raising(interrupt, Interrupt::default())
    }

    /// For one piece of some larger work, which `stop` ends as a whole.
    pub fn watch_within(self, stop: &Interrupt) -> Watch {
        self.raising(Interrupt::default(), stop.clone())
    }

    fn raising(self, interrupt: Interrupt, stop: Interrupt) -> Watch {
        if let Err(limit) = stop.check() {
            interrupt.raise(limit);
        }
        let number = NEXT_WATCH.fetch_add(1, Ordering::Relaxed);
        watches().insert(number);
        let (sender, ended) = mpsc::channel();
        let (started, flag) = (Instant::now(), interrupt.clone());
        let spared_nanos = Arc::<AtomicU64>::default();
        let spared = spared_nanos.clone();
        thread::spawn(move || {
            let mut least_resident = usize::MAX;
            let left = || {
                let Some(time) = self.time else { return TICK };
                let spared = Duration::from_nanos(spared.load(Ordering::Relaxed));
                let allowed = time.saturating_add(spared.min(time.saturating_mul(MOST_SPARED)));
                allowed.saturating_sub(started.elapsed()).min(TICK)
            };
            while ended.recv_timeout(left()) == Err(RecvTimeoutError::Timeout)
                && flag.check().is_ok()
            {
                let resident = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem)
                    + proofwire_bridge::resident_bytes();
                least_resident = least_resident.min(resident);
                // Memory that an earlier run freed may still be resident, so this run must have added
                // to it. Of several runs the oldest is stopped first, as the likeliest runaway.
                let has_grown = resident - least_resident > self.memory / 64;
                if let Err(limit) = stop.check() {
                    flag.raise(limit);
                } else if left().is_zero() {
                    flag.raise(Limit::Time);
                } else if resident > self.memory
                    && has_grown
                    && (watches().first() == Some(&number)
                        || resident - least_resident > self.memory)
                {
                    flag.raise(Limit::Memory);
                }
            }
        });
        Watch { number, interrupt, spared_nanos, _ends_on_drop: sender }
    }
}

impl Watch {
    /// Takes time off the clock that went into showing the run, and not into proving.
    pub fn spare(&self, time: Duration) {
        self.spared_nanos.fetch_add(time.as_nanos() as u64, Ordering::Relaxed);
    }

    pub fn interrupt(&self) -> &Interrupt {
        &self.interrupt
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        watches().remove(&self.number);
    }
}

fn watches() -> std::sync::MutexGuard<'static, BTreeSet<u64>> {
    WATCHES.lock().unwrap_or_else(PoisonError::into_inner)
}
