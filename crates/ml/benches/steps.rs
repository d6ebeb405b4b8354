//! What a step costs besides its tactic. Linux only.
//!
//!     cargo bench -p proofwire-ml
//!
//! A goal goes down a chain of boxes whose tactic does next to nothing, so the whole time of a step is
//! an upper bound. It is the processor time of Proofwire, the prover and any launcher between them.

use proofwire_backend::{Backend, ProblemSource};
use proofwire_core::{
    Interrupt, Strategy,
    eval::{Event, Machine, Settings},
};
use std::{error::Error, fs, path::Path, time::Instant};

const STEPS: usize = 1000;
/// The unit of the times in `/proc`.
const TICK_MS: f64 = 10.0;

fn main() {
    let on_isabelle = measure::<proofwire_ml::IsabelleProver>(
        "rotate_tac",
        "rev (xs @ ys) = rev ys @ rev xs ⟹ xs ≠ [] ⟹ rev ((x # xs) @ ys) = rev ys @ rev (x # xs)",
    );
    let on_proofpower = measure::<proofwire_ml::ProofPowerProver>(
        "id_tac",
        "([⌜p ∧ q ⇒ r⌝, ⌜¬r⌝], ⌜(p ⇒ ¬q) ∧ (∀m n : ℕ• m + n = n + m) ⇒ ¬(p ∧ q)⌝)",
    );
    for error in [on_isabelle, on_proofpower].into_iter().filter_map(Result::err) {
        println!("{error}");
    }
}

fn measure<P: Backend>(tactic: &str, goal: &str) -> Result<(), Box<dyn Error>> {
    let interrupt = &Interrupt::default();
    let mut prover = P::load(&ProblemSource::Nothing, None, interrupt)?;
    for is_watched in [false, true] {
        let (state, goal) = prover.start_typed(goal, interrupt)?;
        let mut machine =
            Machine::new(&chain(tactic)?, &mut prover, Settings::default(), state, goal)?;
        let (started, before) = (Instant::now(), ticks("self"));
        loop {
            match machine.step(&mut prover, interrupt) {
                Event::Finished(_) => break,
                Event::Reached(state) if is_watched => {
                    for (goal, _) in machine.positions(state) {
                        std::hint::black_box(prover.show(machine.goal(goal)));
                    }
                }
                _ => {}
            }
        }
        if machine.results().is_empty() {
            return Err(format!("`{tactic}` did not take the goal to the end").into());
        }
        let per_step = |milliseconds: f64| milliseconds / STEPS as f64;
        println!(
            "{}{}: {:.2} ms of processor time a step, {:.2} ms on the clock",
            P::DESCRIPTION.label,
            if is_watched { ", printing each goal" } else { "" },
            per_step((ticks("self") - before) as f64 * TICK_MS),
            per_step(started.elapsed().as_secs_f64() * 1000.0),
        );
    }
    Ok(())
}

fn chain(tactic: &str) -> Result<Strategy, Box<dyn Error>> {
    let end = |number: usize| match number {
        0 => "in:0".to_owned(),
        _ if number > STEPS => "out:0".to_owned(),
        _ => format!("b{number}"),
    };
    let boxes: Vec<_> =
        (1..=STEPS).map(|it| format!(r#""{}": {{"tactic": "{tactic}"}}"#, end(it))).collect();
    let wire = |it| {
        format!(
            r#"{{"from": "{}", "to": "{}", "type": "not(top_symbol(or))"}}"#,
            end(it),
            end(it + 1)
        )
    };
    let text = format!(
        r#"{{"format": 1, "main": "m", "tactics": {{"m": {{"graphs": [{{"boxes": {{{}}}, "wires": [{}]}}]}}}}}}"#,
        boxes.join(","),
        (0..=STEPS).map(wire).collect::<Vec<_>>().join(",")
    );
    Ok(proofwire_formats::pws::read(Path::new("chain"), &text)?)
}

/// Of a process and all that are below it.
fn ticks(process: &str) -> u64 {
    let read = |path: &Path| fs::read_to_string(path).unwrap_or_default();
    let folder = Path::new("/proc").join(process);
    let stat = read(&folder.join("stat"));
    let times = stat.rsplit(") ").next().unwrap_or_default().split(' ').skip(11).take(2);
    let threads = folder.join("task").read_dir().into_iter().flatten().flatten();
    let children: String = threads.map(|thread| read(&thread.path().join("children"))).collect();
    times.flat_map(str::parse::<u64>).chain(children.split_whitespace().map(ticks)).sum()
}
