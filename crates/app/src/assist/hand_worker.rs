//! The prover's side of a proof by hand.

use proofwire_core::{Interrupt, Strategy, prover::ProverError};
use proofwire_runner::{
    Bench, Lemmas, Link, Setup, Status, Target,
    learn::{HandGoal, HandProof, HandStep},
};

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
    pub(super) refusal: Option<String>,
}

pub(super) enum News {
    Lemmas(Lemmas),
    /// One at the start, and one for each request.
    Snapshot(Box<Snapshot>),
}

impl Snapshot {
    pub(super) fn refused(why: String) -> Self {
        Self { refusal: Some(why), ..Self::default() }
    }
}

pub(super) fn serve(setup: &Setup, target: &Target, bench: &mut Bench, link: &Link<News, Request>) {
    let tell = |snapshot| link.tell(News::Snapshot(Box::new(snapshot)));
    let reached = bench.reach(setup, target, |lemmas| link.tell(News::Lemmas(lemmas.clone())));
    let mut proof = match reached.map(|it| it.by_hand(&setup.strategy, target, link.stop())) {
        Ok(Ok(proof)) => proof,
        Ok(Err(error)) => return tell(Snapshot::refused(error.to_string())),
        Err(Status::Error(why)) => return tell(Snapshot::refused(why)),
        Err(_) => return,
    };
    let mut refusal = None;
    loop {
        tell(Snapshot { goals: proof.goals(), draft: Some(proof.draft()), refusal });
        let Ok((request, stop)) = link.requests.recv() else { return };
        refusal = obey(proof.as_mut(), request, setup, &stop).err().map(|error| error.to_string());
    }
}

fn obey(
    proof: &mut dyn HandProof,
    request: Request,
    setup: &Setup,
    stop: &Interrupt,
) -> Result<(), ProverError> {
    let apply = |proof: &mut dyn HandProof, goal, step| {
        proof.apply(goal, step, setup.limits.watch_within(stop).interrupt())
    };
    match request {
        Request::Apply(goal, step) => apply(proof, goal, step),
        Request::Undo => match proof.undo() {
            Some(_) => Ok(()),
            None => Err(ProverError::Refused("there is no step to take back".into())),
        },
        Request::Another => {
            let (goal, step) =
                proof.undo().ok_or(ProverError::Refused("apply a tactic first".into()))?;
            apply(proof, goal, HandStep { alternative: step.alternative + 1, ..step.clone() })
                .or_else(|refusal| apply(proof, goal, step).and(Err(refusal)))
        }
    }
}
