//! The evaluator alone, on proofs that are long, wide or deeply nested.

use crate::{Outcome, numbers::Numbers, timed, verdict};
use proofwire_core::{
    Choice, End, Graph, GraphTactic, Interrupt, Limit, Node, NodeKind, Strategy, Wire,
    eval::{Ending, Machine, Settings},
};
use proofwire_runner::Limits;
use std::{process::Command, time::Duration};

pub(crate) const CHILD: &str = "measure-alone";
const MILLION: u64 = 1_000_000;
const TRIES: usize = 5;
/// A proof of any size must get by with this.
const SMALL_STACK: usize = 64 << 10;

struct Measured {
    time: Duration,
    steps: u64,
    /// How much resident memory grew.
    bytes: usize,
    ending: Ending,
}

/// Boxes in a ring, each joined to the next by a wire for even goals and one for odd goals.
fn ring(boxes: usize) -> Strategy {
    let mut graph = Graph::default();
    let ends: Vec<_> = (0..boxes)
        .map(|it| End::Box(graph.add_box(&format!("b{it}"), Node::atomic("t"))))
        .collect();
    graph.wires.push(Wire::new(End::Boundary(0), ends[0].clone(), "any"));
    for (from, to) in ends.iter().zip(ends.iter().cycle().skip(1)) {
        graph.wires.extend(["even", "not(even)"].map(|it| Wire::new(from.clone(), to.clone(), it)));
    }
    Strategy::new("main", graph)
}

/// A graph tactic that applies the tactic and then calls itself.
fn recursive() -> Strategy {
    let mut graph = Graph::default();
    let tactic = End::Box(graph.add_box("t", Node::atomic("t")));
    let call = graph.add_box("again", Node::new(NodeKind::Nested("main".into()), None));
    graph.wires.push(Wire::new(End::Boundary(0), tactic.clone(), "any"));
    graph.wires.push(Wire::new(tactic, End::Port(call, 0), "any"));
    let mut strategy = Strategy::new("main", Graph::default());
    strategy.tactics.insert("main".into(), GraphTactic::new(Choice::Or, [graph]));
    strategy
}

fn count_down(goal: u64, k: u64) -> Option<Vec<u64>> {
    (k == 0).then(|| Vec::from_iter(goal.checked_sub(1)))
}

fn resident() -> usize {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem)
}

/// Compiling the strategy is left out. Checking the proof and freeing the machine are counted.
fn measure(
    strategy: &Strategy,
    rule: impl Fn(u64, u64) -> Option<Vec<u64>>,
    goal: u64,
    interrupt: &Interrupt,
) -> Outcome<Measured> {
    let mut prover = Numbers(rule);
    let mut machine = Machine::new(strategy, &mut prover, Settings::default(), (), goal)?;
    let before = resident();
    let (time, ending) = timed(|| machine.run(&mut prover, interrupt));
    let (steps, bytes) = (machine.steps(), resident().saturating_sub(before));
    Ok(Measured { time: time + timed(|| drop(machine)).0, steps, bytes, ending })
}

fn proved(measured: Measured) -> Outcome<Measured> {
    if measured.ending == Ending::Proved {
        Ok(measured)
    } else {
        Err(format!("{:?}", measured.ending).into())
    }
}

/// For each ring, in turns.
fn nanoseconds_a_step<const N: usize>(rings: [usize; N]) -> Outcome<[f64; N]> {
    let (rings, mut least) = (rings.map(ring), [f64::INFINITY; N]);
    for _ in 0..TRIES {
        for (ring, least) in rings.iter().zip(&mut least) {
            let run = proved(measure(ring, count_down, MILLION - 1, &Interrupt::default())?)?;
            *least = least.min(run.time.as_nanos() as f64 / run.steps as f64);
        }
    }
    Ok(least)
}

pub(crate) fn steps() -> Outcome<bool> {
    let [each] = nanoseconds_a_step([10])?;
    Ok(verdict(&format!("steps: {:.2} million a second", 1e3 / each), "at least 1", each <= 1e3))
}

pub(crate) fn size() -> Outcome<bool> {
    let [small, large] = nanoseconds_a_step([10, 10_000])?;
    let figure = format!(
        "size: {small:.0} ns a step in 10 boxes, {large:.0} ns in 10,000: {:.2}×",
        large / small
    );
    Ok(verdict(&figure, "at most 1.5", large <= 1.5 * small))
}

/// Prints the nanoseconds and the bytes of one proof. A process of its own has no freed memory to reuse.
pub(crate) fn measure_alone(shape: &str, size: u64) -> Outcome<bool> {
    let (shape, interrupt) = (shape.to_owned(), Interrupt::default());
    let fan = move |goal, k| {
        (k == 0).then(|| if goal == size { (0..size).collect() } else { Vec::new() })
    };
    let work = move || match shape.as_str() {
        "long" => measure(&ring(10), count_down, size, &interrupt),
        "wide" => measure(&ring(10), fan, size, &interrupt),
        _ => measure(&recursive(), count_down, size / 2, &interrupt),
    };
    let thread = std::thread::Builder::new().stack_size(SMALL_STACK).spawn(work)?;
    let run = proved(thread.join().map_err(|_| "it panicked")??)?;
    println!("{} {}", run.time.as_nanos(), run.bytes);
    Ok(true)
}

pub(crate) fn growth() -> Outcome<bool> {
    let mut is_met = true;
    for shape in ["long", "wide", "nested"] {
        let mut least = [[f64::INFINITY; 2]; 2];
        for (index, size) in
            (0..TRIES).flat_map(|_| [MILLION / 10, MILLION].into_iter().enumerate())
        {
            let output = Command::new(std::env::current_exe()?)
                .args([CHILD, shape, &size.to_string()])
                .output()?;
            let text = String::from_utf8(output.stdout)?;
            let (time, bytes) = text.trim().split_once(' ').ok_or("the proof was not made")?;
            least[index] =
                [least[index][0].min(time.parse()?), least[index][1].min(bytes.parse()?)];
        }
        let [[small_time, small_bytes], [time, bytes]] = least;
        let figure = format!(
            "growth, {shape}: 100,000 steps {:.0} ms, {:.0} MB; 1,000,000 steps {:.0} ms, {:.0} MB: {:.1}× the time, {:.1}× the memory",
            small_time / 1e6,
            small_bytes / 1e6,
            time / 1e6,
            bytes / 1e6,
            time / small_time,
            bytes / small_bytes,
        );
        is_met &= verdict(
            &figure,
            "at most 13 and 10.5",
            time <= 13.0 * small_time && bytes <= 10.5 * small_bytes,
        );
    }
    Ok(is_met)
}

pub(crate) fn siblings() -> Outcome<bool> {
    let rule = |goal, k| match goal {
        0 => (k == 0).then(|| (1..=81).collect()),
        1..=80 => (k < 2).then(|| vec![goal * 1000 + k]),
        81 => None,
        _ => (k == 0).then(Vec::new),
    };
    let run = measure(&ring(1), rule, 0, &Interrupt::default())?;
    let figure = format!("siblings: {:?} after {} steps", run.ending, run.steps);
    Ok(verdict(&figure, "none proved twice", run.ending == Ending::Exhausted && run.steps <= 162))
}

pub(crate) fn runaway() -> Outcome<bool> {
    let mut limits = Limits::default();
    (limits.time, limits.memory) = (None, resident() + (512 << 20));
    let watch = limits.watch(Interrupt::default());
    let run = measure(&ring(10), |goal, _| Some(vec![goal + 1]), 0, watch.interrupt())?;
    let figure = format!(
        "runaway: {:?} after {} steps, at {} MiB of 512",
        run.ending,
        run.steps,
        run.bytes >> 20
    );
    Ok(verdict(
        &figure,
        "stops within a tenth",
        run.ending == Ending::Stopped(Limit::Memory) && run.bytes >> 20 <= 563,
    ))
}
