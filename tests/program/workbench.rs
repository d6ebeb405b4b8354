//! Jobs on a prover's thread: cancelling, restarts, and which lemmas a session has.

use proofwire_core::{Interrupt, Strategy};
use proofwire_formats::find_strategy;
use proofwire_runner::{
    Limits, Link, Options, ProblemSource, ProverChoice, Setup, Target, Workbench,
};
use std::{path::Path, sync::Arc};

fn setup(strategy: Strategy) -> Setup {
    let path = crate::support::repository("examples/peano-lists.pwt");
    Setup {
        prover: ProverChoice::resolve(None, &path),
        source: ProblemSource::File(path),
        strategy: Arc::new(strategy),
        options: Options::default(),
        limits: Limits::default(),
    }
}

fn bundled(name: &str) -> Setup {
    setup(find_strategy(Path::new(name)).unwrap())
}

/// The name, the verdict and the steps of each theorem, as `prove` finds them.
fn sweep(workbench: &mut Workbench, setup: Setup) -> Vec<(String, &'static str, u64)> {
    let mut job = workbench.run(move |bench, link: &Link<_>| {
        let mut sweep = bench.sweep(&setup).unwrap();
        for (index, name) in sweep.theorems() {
            let (report, _) = sweep.prove(index, |run, interrupt| run.finish(interrupt));
            link.tell((name, report.status.word(), report.steps));
        }
    });
    std::iter::from_fn(|| job.wait(&Interrupt::default()).unwrap()).collect()
}

#[test]
fn one_theorem_ends_as_in_a_sweep_whatever_the_bench_did_before() {
    let mut workbench = Workbench::new(|| {});
    let setups = ["auto", "induction", "rippling"].map(bundled);
    let verdicts = setups.clone().map(|setup| sweep(&mut workbench, setup));
    assert_ne!(verdicts[0], verdicts[1]);
    for theorem in (0..verdicts[0].len()).rev() {
        for (setup, verdicts) in setups.iter().cloned().zip(&verdicts) {
            let mut job = workbench.run(move |bench, link: &Link<_>| {
                let target = Target::Theorem(theorem);
                let session = bench.reach(&setup, &target, |_| {}).unwrap();
                let report = session.prove(&setup.strategy, &target, setup.options, link.stop());
                link.tell((report.status.word(), report.steps));
            });
            let (name, word, steps) = &verdicts[theorem];
            assert_eq!(job.wait(&Interrupt::default()), Ok(Some((*word, *steps))), "{name}");
        }
    }
}

#[test]
fn a_panic_fails_its_job_and_the_next_one_runs() {
    let mut workbench = Workbench::new(|| {});
    let mut job = workbench.run::<(), ()>(|_, _| panic!("a fault in a prover"));
    assert_eq!(job.wait(&Interrupt::default()), Err("the prover stopped without an answer".into()));
    assert_eq!(sweep(&mut workbench, bundled("rippling"))[0].1, "proved");
}

#[test]
fn dropping_a_job_stops_its_theorem_and_frees_the_thread() {
    let mut workbench = Workbench::new(|| {});
    let mut endless = workbench.run(|_, link: &Link<_>| {
        let mut unlimited = Limits::default();
        unlimited.time = None;
        let watch = unlimited.watch_within(link.stop());
        link.tell("begun");
        while watch.interrupt().check().is_ok() {
            std::thread::yield_now();
        }
    });
    assert_eq!(endless.wait(&Interrupt::default()), Ok(Some("begun")));
    let mut next = workbench.run(|_, link: &Link<_>| link.tell("next"));
    drop(endless);
    assert_eq!(next.wait(&Interrupt::default()), Ok(Some("next")));
    assert_eq!(next.wait(&Interrupt::default()), Ok(None));
}
