//! How long the drawing of each tactic of a Coq file takes on the file's lemmas, beside the tactic
//! itself in one box. The aim is at most three times that, and 2 ms for each step.
//!
//!     cargo bench -p proofwire-runner --bench imported [-- FILE TACTIC...]

use proofwire_core::{End, Graph, Interrupt, Node, Strategy, Wire, written::DrawingRequest};
use proofwire_runner::{Limits, Options, ProblemSource, Status, Target, open};
use std::{
    error::Error,
    time::{Duration, Instant},
};

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/coq/Habits.v");
const ALLOWED_FOR_A_STEP: Duration = Duration::from_millis(2);

fn in_one_box(tactic: &str) -> Strategy {
    let mut graph = Graph::default();
    let id = End::Box(graph.add_box("ltac", Node::atomic(&format!("({tactic})"))));
    graph.wires.push(Wire::new(End::Boundary(0), id.clone(), "any"));
    graph.wires.push(Wire::new(id, End::Boundary(0), "any"));
    Strategy::new("ltac", graph)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1).filter(|it| !it.starts_with("--"));
    let (source, never) =
        (ProblemSource::File(arguments.next().unwrap_or(FILE.into()).into()), Interrupt::default());
    let mut session = open(&source, None, &never)?;
    let mut tactics: Vec<_> = arguments.collect();
    if tactics.is_empty() {
        tactics = session.written_tactics(false, &never)?.into_iter().map(|it| it.name).collect();
    }
    println!("| Tactic | Coq, ms | Drawing, ms | Steps | Allowed, ms |\n|---|---|---|---|---|");
    for tactic in tactics {
        let request = DrawingRequest { tactic: tactic.clone(), ..DrawingRequest::default() };
        let drawn = session.draw_tactic(&request, &never)?.strategy;
        if !drawn.tactics[&drawn.main].params.is_empty() {
            continue;
        }
        let (mut times, mut steps) = ([Duration::ZERO; 2], 0);
        for lemma in 0..session.theorems().len() {
            session.prepare(lemma, &never)?;
            let runs = [&in_one_box(&tactic), &drawn].map(|strategy| {
                let (watch, start) =
                    (Limits::default().watch(Interrupt::default()), Instant::now());
                let report = session.prove(
                    strategy,
                    &Target::Theorem(lemma),
                    Options::default(),
                    watch.interrupt(),
                );
                (start.elapsed(), report)
            });
            if runs.iter().all(|(_, report)| !matches!(report.status, Status::Limit(_))) {
                times = [times[0] + runs[0].0, times[1] + runs[1].0];
                steps += runs[1].1.steps;
            }
        }
        let allowed = 3 * times[0] + ALLOWED_FOR_A_STEP * u32::try_from(steps)?;
        let [coq, drawing, allowed] = [times[0], times[1], allowed].map(|it| it.as_millis());
        println!("| {tactic} | {coq} | {drawing} | {steps} | {allowed} |");
    }
    Ok(())
}
