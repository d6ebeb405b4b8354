//! A thread's session, and the one way in which the theorems of a file are taken.

use super::lemmas::{Circumstances, Lemmas};
use crate::{
    Limits, Options, ProblemSource, ProverChoice, Report, Run, Session, Stamps, Status, Target,
    Watch, open,
};
use proofwire_core::{
    Interrupt, Strategy,
    prover::{Script, WriteBack},
};
use proofwire_formats::FileError;
use std::{
    sync::Arc,
    time::{Duration, Instant},
};

/// A prover may take this long to start and read a file, however short the time for a theorem.
const LEAST_TIME_TO_OPEN: Duration = Duration::from_secs(2);

/// All that decides the verdicts on a file, besides its contents.
#[derive(Clone, Debug)]
pub struct Setup {
    pub source: ProblemSource,
    pub prover: ProverChoice,
    pub strategy: Arc<Strategy>,
    pub options: Options,
    pub limits: Limits,
}

/// Holds a session between jobs. Whatever it does stops when the job in hand is cancelled.
#[derive(Default)]
pub struct Bench {
    pub(super) stop: Interrupt,
    loaded: Option<Loaded>,
}

struct Loaded {
    source: ProblemSource,
    prover: ProverChoice,
    /// Taken before the file was read.
    stamps: Stamps,
    session: Box<dyn Session>,
    /// What [`Bench::reach`] has proved in this session.
    lemmas: Option<(Circumstances, Lemmas)>,
}

/// A pass over a file's theorems, from the first, in a session that has proved nothing else.
pub struct Sweep<'a> {
    pub session: &'a mut dyn Session,
    circumstances: Circumstances,
    stop: Interrupt,
}

impl Bench {
    /// The session that the last job left, if it is of this problem, and otherwise a new one.
    pub fn session(
        &mut self,
        source: &ProblemSource,
        prover: &ProverChoice,
    ) -> Result<&mut dyn Session, FileError> {
        let stop = self.stop.clone();
        let loaded = self.load(source, prover, &stop)?;
        // The caller may prove anything in it.
        loaded.lemmas = None;
        Ok(loaded.session.as_mut())
    }

    pub fn close(&mut self) {
        self.loaded = None;
    }

    /// Reads the file anew.
    pub fn sweep(&mut self, setup: &Setup) -> Result<Sweep<'_>, FileError> {
        self.close();
        let stop = self.stop.clone();
        let Loaded { session, stamps, .. } = self.load_in_time(setup)?;
        let circumstances = Circumstances { setup: setup.clone(), stamps: stamps.clone() };
        Ok(Sweep { session: session.as_mut(), circumstances, stop })
    }

    /// A session that is ready for `target`, with just the lemmas that a sweep would have there.
    pub fn reach(
        &mut self,
        setup: &Setup,
        target: &Target,
        mut progress: impl FnMut(&Lemmas),
    ) -> Result<&mut dyn Session, Status> {
        let unreadable = |error: FileError| Status::Error(error.to_string());
        let stop = self.stop.clone();
        self.loaded.take_if(|it| it.stamps != it.prover.backend.stamps(&it.source));
        let Loaded { session, stamps, lemmas, .. } =
            self.load_in_time(setup).map_err(unreadable)?;
        let available = if session.learns_from_proofs() { session.theorems().len() } else { 0 };
        let total = target.theorem().map_or(available, |theorem| theorem.min(available));
        let wanted = Circumstances { setup: setup.clone(), stamps: stamps.clone() };
        let kept = lemmas.take().filter(|(then, lemmas)| *then == wanted && lemmas.total == total);
        let (circumstances, lemmas) = match kept {
            Some(kept) => kept,
            None if total == 0 => (wanted, Lemmas::default()),
            // A prover cannot be made to forget a theorem, so other lemmas need another session.
            None => {
                let mut sweep = self.sweep(setup).map_err(unreadable)?;
                let lemmas = sweep.prove_lemmas(total, &mut progress);
                (sweep.circumstances, lemmas)
            }
        };
        stop.check().map_err(Status::Limit)?;
        progress(&lemmas);
        let loaded = self.load_in_time(setup).map_err(unreadable)?;
        loaded.lemmas = Some((circumstances, lemmas));
        loaded.session.reuse_steps(setup.limits);
        if let Some(theorem) = target.theorem() {
            prepare(loaded.session.as_mut(), theorem, setup.limits, &stop);
        }
        Ok(loaded.session.as_mut())
    }

    fn load_in_time(&mut self, setup: &Setup) -> Result<&mut Loaded, FileError> {
        let time = setup.limits.time.map(|time| time.max(LEAST_TIME_TO_OPEN));
        let watch = Limits { time, ..setup.limits }.watch_within(&self.stop);
        self.load(&setup.source, &setup.prover, watch.interrupt())
    }

    fn load(
        &mut self,
        source: &ProblemSource,
        prover: &ProverChoice,
        interrupt: &Interrupt,
    ) -> Result<&mut Loaded, FileError> {
        self.loaded.take_if(|loaded| (&loaded.source, &loaded.prover) != (source, prover));
        match &mut self.loaded {
            Some(loaded) => Ok(loaded),
            none => Ok(none.insert(Loaded {
                source: source.clone(),
                prover: prover.clone(),
                stamps: prover.backend.stamps(source),
                session: open(source, Some(prover), interrupt)?,
                lemmas: None,
            })),
        }
    }
}

impl Sweep<'_> {
    pub fn unless_empty(self) -> Result<Self, FileError> {
        if self.session.theorems().is_empty() {
            let path = self.circumstances.setup.source.path();
            return Err(FileError::new(path, "there is no theorem in it to prove"));
        }
        Ok(self)
    }

    /// The number and the name of each theorem, until the job is cancelled.
    pub fn theorems(&self) -> impl Iterator<Item = (usize, String)> + use<> {
        let names = self.session.theorems().into_iter().map(|theorem| theorem.name);
        let stop = self.stop.clone();
        names.enumerate().take_while(move |_| stop.check().is_ok())
    }

    /// Brings the prover to a theorem, and only then starts that theorem's clock.
    pub fn start_clock(&mut self, theorem: usize) -> Watch {
        let limits = self.circumstances.setup.limits;
        prepare(self.session, theorem, limits, &self.stop);
        limits.watch_within(&self.stop)
    }

    /// Begins a run, which `finish` takes to its end, and says how long that took.
    pub fn prove(
        &mut self,
        theorem: usize,
        finish: impl FnOnce(&mut dyn Run, &Interrupt) -> Report,
    ) -> (Report, Duration) {
        let (watch, started) = (self.start_clock(theorem), Instant::now());
        let (Setup { strategy, options, .. }, interrupt) =
            (&self.circumstances.setup, watch.interrupt());
        let report = self
            .session
            .begin(strategy, &Target::Theorem(theorem), *options, interrupt)
            .map_or_else(Report::unstarted, |mut run| finish(run.as_mut(), interrupt));
        let time = started.elapsed();
        self.circumstances.remember(theorem, &report.status);
        (report, time)
    }

    /// Puts proofs into the file. Checking it takes as long as it takes, but no more memory than a run.
    pub fn write_proofs(&mut self, proofs: &[(usize, Script)]) -> Result<WriteBack, FileError> {
        let Setup { source, limits, .. } = &self.circumstances.setup;
        let watch = Limits { time: None, ..*limits }.watch_within(&self.stop);
        let written = self.session.write_proofs(proofs, watch.interrupt());
        written.map_err(|error| {
            FileError::new(source.path(), format!("no proof was written: {error}"))
        })
    }

    /// For proofs that were found in another session, on the files that these stamps are of.
    pub fn ensure_unchanged_since(&self, stamps: &Stamps) -> Result<(), FileError> {
        if self.circumstances.stamps == *stamps {
            return Ok(());
        }
        let why = "no proof was written: the file has changed since it was read";
        Err(FileError::new(self.circumstances.setup.source.path(), why))
    }

    fn prove_lemmas(&mut self, total: usize, mut progress: impl FnMut(&Lemmas)) -> Lemmas {
        let mut lemmas = Lemmas { total, ..Lemmas::default() };
        let mut statuses = Vec::new();
        let stated = self.session.theorems();
        for (theorem, name) in self.theorems().take(total) {
            progress(&lemmas);
            // One that its file proves, or gives up, is no more of a lemma for being proved here.
            if stated[theorem].written.as_ref().is_some_and(|it| !it.is_admitted) {
                lemmas.tried += 1;
                continue;
            }
            let status = self.circumstances.known_failure(theorem).unwrap_or_else(|| {
                self.prove(theorem, |run, interrupt| run.finish(interrupt)).0.status
            });
            lemmas.tried += 1;
            if !matches!(status, Status::Proved { .. }) {
                lemmas.unproved.push(name);
            }
            statuses.push((theorem, status));
        }
        Lemmas { statuses, ..lemmas }
    }
}

/// A fault here comes again, with its message, when the run begins.
fn prepare(session: &mut dyn Session, theorem: usize, limits: Limits, stop: &Interrupt) {
    let watch = Limits { time: None, ..limits }.watch_within(stop);
    session.prepare(theorem, watch.interrupt()).ok();
}
