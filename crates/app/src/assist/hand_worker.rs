//! The thread that holds a proof by hand.

use crate::problem::Task;
use proofwire_core::{Interrupt, Limit, Strategy, prover::ProverError};
use proofwire_runner::{
    Limits, Options, Status, Target,
    learn::{HandGoal, HandProof, HandStep},
    open, prover_thread,
};
use std::{
    sync::{
        Arc,
        mpsc::{self, Receiver, Sender},
    },
    time::Duration,
};

const TIME_PER_LEMMA: Duration = Duration::from_secs(1);

pub(super) enum Request {
    Apply(usize, HandStep),
    /// Swaps the last step for its next alternative.
    Another,
    Undo,
}

#[derive(Default)]
pub(super) struct Snapshot {
    pub(super) goals: Vec<HandGoal>,
    pub(super) draft: Option<Strategy>,
    /// How many earlier theorems the tab's strategy has proved, for use as lemmas.
    pub(super) lemmas: usize,
    pub(super) refusal: Option<String>,
}

pub(super) struct Worker {
    pub(super) requests: Sender<Request>,
    pub(super) snapshots: Receiver<Snapshot>,
    stop: Interrupt,
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.stop.raise(Limit::Cancelled);
    }
}

impl Worker {
    pub(super) fn start(
        strategy: Arc<Strategy>,
        task: Task,
        ctx: egui::Context,
    ) -> std::io::Result<Self> {
        let ((requests, asked), (sender, snapshots), stop) =
            (mpsc::channel(), mpsc::channel(), Interrupt::default());
        let flag = stop.clone();
        prover_thread().spawn(move || {
            let tell = |snapshot| sender.send(snapshot).map_or((), |()| ctx.request_repaint());
            if let Err(refusal) = serve(&strategy, &task, &flag, &asked, &tell) {
                tell(Snapshot { refusal: Some(refusal), ..Snapshot::default() });
            }
        })?;
        Ok(Self { requests, snapshots, stop })
    }
}

fn serve(
    strategy: &Strategy,
    task: &Task,
    stop: &Interrupt,
    asked: &Receiver<Request>,
    tell: &dyn Fn(Snapshot),
) -> Result<(), String> {
    let mut session =
        open(&task.source, task.prover.as_ref(), stop).map_err(|error| error.to_string())?;
    let earlier =
        if let Target::Theorem(index) = task.target { index } else { session.theorems().len() };
    let mut limits = Limits::default();
    limits.time = Some(TIME_PER_LEMMA);
    let lemmas = (0..if session.learns_from_proofs() { earlier } else { 0 })
        .take_while(|_| stop.check().is_ok());
    let reports = lemmas.map(|index| {
        session.prove(
            strategy,
            &Target::Theorem(index),
            Options::default(),
            limits.watch(Interrupt::default()).interrupt(),
        )
    });
    let lemmas = reports.filter(|report| matches!(report.status, Status::Proved { .. })).count();
    let (mut proof, mut refusal) =
        (session.by_hand(strategy, &task.target, stop).map_err(|error| error.to_string())?, None);
    loop {
        tell(Snapshot { goals: proof.goals(), draft: Some(proof.draft()), lemmas, refusal });
        let Ok(request) = asked.recv() else { return Ok(()) };
        refusal = obey(proof.as_mut(), request).err().map(|error| error.to_string());
    }
}

fn obey(proof: &mut dyn HandProof, request: Request) -> Result<(), ProverError> {
    let apply = |proof: &mut dyn HandProof, goal, step| {
        proof.apply(goal, step, Limits::default().watch(Interrupt::default()).interrupt())
    };
    match request {
        Request::Apply(goal, step) => apply(proof, goal, step),
        Request::Undo => proof
            .undo()
            .map(drop)
            .ok_or(ProverError::Refused("there is no step to take back".into())),
        Request::Another => {
            let (goal, step) =
                proof.undo().ok_or(ProverError::Refused("apply a tactic first".into()))?;
            apply(proof, goal, HandStep { alternative: step.alternative + 1, ..step.clone() })
                .or_else(|refusal| apply(proof, goal, step).and(Err(refusal)))
        }
    }
}
