//! How many lemmas of Coq's standard library a strategy proves, and how the processor time of the
//! runs divides between Proofwire and Coq. Linux only.
//!
//!     cargo bench -p proofwire-runner --bench coq [-- STRATEGY FILE...]
//!
//! Files are named from the library's `theories` folder.

use proofwire_core::Interrupt;
use proofwire_formats::find_strategy;
use proofwire_runner::{Limits, Options, ProblemSource, Status, Target, open};
use std::{error::Error, fs, path::Path, process::Command, time::Duration};

const FILES: [&str; 5] =
    ["Bool/Bool.v", "Lists/List.v", "Arith/PeanoNat.v", "Arith/Compare_dec.v", "Logic/Decidable.v"];
/// The unit of the times in `/proc`.
const TICK_MS: f64 = 10.0;

/// A process's own ticks, and those of the children that it has waited for.
fn ticks(process: &str) -> (u64, u64) {
    let stat = fs::read_to_string(format!("/proc/{process}/stat")).unwrap_or_default();
    let fields: Vec<u64> = stat
        .rsplit(')')
        .next()
        .unwrap_or("")
        .split(' ')
        .skip(12)
        .take(4)
        .flat_map(str::parse)
        .collect();
    (fields.iter().take(2).sum(), fields.iter().skip(2).sum())
}

/// Ours and Coq's.
fn both() -> (u64, u64) {
    let (own, ended) = ticks("self");
    let children = fs::read_to_string("/proc/thread-self/children").unwrap_or_default();
    (own, ended + children.split_whitespace().map(|child| ticks(child).0).sum::<u64>())
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1).filter(|it| !it.starts_with("--"));
    let strategy = find_strategy(Path::new(&arguments.next().unwrap_or("coq-auto".into())))?;
    let mut files: Vec<_> = arguments.collect();
    if files.is_empty() {
        files = FILES.map(String::from).into();
    }
    let library = String::from_utf8(Command::new("coqc").arg("-where").output()?.stdout)?;
    let mut limits = Limits::default();
    limits.time = Some(Duration::from_secs(2));
    let (mut steps, mut ours, mut coqs) = (0, 0, 0);
    for file in files {
        let source = ProblemSource::File(Path::new(library.trim()).join("theories").join(&file));
        let mut session = open(&source, None, &Interrupt::default())?;
        let (total, mut proved, mut stopped) = (session.theorems().len(), 0, 0);
        for lemma in 0..total {
            session.prepare(lemma, &Interrupt::default())?;
            let (before, watch) = (both(), limits.watch(Interrupt::default()));
            let report = session.prove(
                &strategy,
                &Target::Theorem(lemma),
                Options::default(),
                watch.interrupt(),
            );
            let after = both();
            proved += usize::from(matches!(report.status, Status::Proved { .. }));
            stopped += usize::from(matches!(report.status, Status::Limit(_)));
            (steps, ours, coqs) =
                (steps + report.steps, ours + after.0 - before.0, coqs + after.1 - before.1);
        }
        println!("{file}: {proved} of {total} proved, {stopped} stopped by a limit");
    }
    let per_step = |ticks: u64| ticks as f64 * TICK_MS / steps as f64;
    let (ours, coqs) = (per_step(ours), per_step(coqs));
    println!(
        "{steps} steps, each {ours:.3} ms in Proofwire and {coqs:.3} ms in Coq: {:.1}%",
        100.0 * ours / coqs
    );
    Ok(())
}
