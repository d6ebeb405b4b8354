//! The evaluator's speed and memory, against the targets in docs/evaluator.md.
//!
//! `cargo bench -p proofwire-runner --bench evaluator [-- NAME]`. Times are the CPU time of the
//! thread, and the least of several tries. It exits with status 1 if a target is missed.

mod numbers;
mod rippling;
mod scale;

use cpu_time::ThreadTime;
use std::{process::ExitCode, time::Duration};

type Outcome<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// It says whether it met its targets.
type Benchmark = fn() -> Outcome<bool>;

const BENCHMARKS: [(&str, Benchmark); 6] = [
    ("steps", scale::steps),
    ("size", scale::size),
    ("growth", scale::growth),
    ("siblings", scale::siblings),
    ("runaway", scale::runaway),
    ("rippling", rippling::compare),
];

fn timed<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let started = ThreadTime::now();
    let result = work();
    (started.elapsed(), result)
}

/// Prints a figure with its target, and passes on whether it is met.
fn verdict(figure: &str, target: &str, is_met: bool) -> bool {
    println!("{figure}  [{target}: {}]", if is_met { "met" } else { "MISSED" });
    is_met
}

fn run() -> Outcome<bool> {
    let arguments: Vec<_> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    if let [child, shape, size] = arguments.as_slice()
        && child == scale::CHILD
    {
        return scale::measure_alone(shape, size.parse()?);
    }
    let mut is_met = true;
    for (name, benchmark) in BENCHMARKS {
        if arguments.is_empty() || arguments.iter().any(|it| it == name) {
            is_met &= benchmark()?;
        }
    }
    Ok(is_met)
}

fn main() -> Outcome<ExitCode> {
    let is_met =
        proofwire_runner::prover_thread().spawn(run)?.join().map_err(|_| "it panicked")??;
    Ok(ExitCode::from(u8::from(!is_met)))
}
