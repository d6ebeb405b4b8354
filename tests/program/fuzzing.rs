//! The fuzzer's targets, on what it has found before and on seeded changes to the samples.

#[path = "../../fuzz/targets.rs"]
mod targets;

use crate::support::repository;
use targets::TARGETS;

const ROUNDS: usize = 150;

/// Cuts out, repeats or swaps stretches between punctuation, so that much of what comes out still parses.
fn mutate(text: &str, random: &mut fastrand::Rng) -> String {
    let mut pieces: Vec<_> = text.split_inclusive(|it: char| !it.is_alphanumeric()).collect();
    for _ in 0..random.usize(1..3) {
        let (here, there) = (random.usize(..pieces.len()), random.usize(..pieces.len()));
        let last = |index: usize| pieces[index].chars().last();
        let twin = (there..pieces.len()).find(|other| last(*other) == last(here)).unwrap_or(there);
        match random.u8(..6) {
            0 => pieces[here] = "",
            1 => pieces.insert(here, pieces[there]),
            _ => pieces[here] = pieces[twin],
        }
    }
    pieces.concat()
}

#[test]
fn no_reader_panics_on_a_changed_sample_or_on_an_earlier_finding() {
    let all = || {
        for target in TARGETS {
            let mut random = fastrand::Rng::with_seed(11);
            for sample in target.samples {
                let text = std::fs::read_to_string(repository(sample)).unwrap();
                assert!((target.run)(&text), "{} refuses {sample}", target.name);
                (0..ROUNDS).for_each(|_| _ = (target.run)(&mutate(&text, &mut random)));
            }
            for finding in
                repository(&format!("fuzz/found/{}", target.name)).read_dir().into_iter().flatten()
            {
                (target.run)(&String::from_utf8_lossy(
                    &std::fs::read(finding.unwrap().path()).unwrap(),
                ));
            }
        }
    };
    proofwire_runner::prover_thread().spawn(all).unwrap().join().unwrap();
}
