//! Builds a strategy in code and runs it on the built-in prover: `cargo run --example library`.

use proofwire_core::{
    End, Graph, Interrupt, Node, Strategy, Wire,
    eval::{Ending, Machine, Settings},
    prover::Problem,
};
use proofwire_logic::{Builtin, Theory};
use std::error::Error;

const THEORY: &str = include_str!("peano-lists.pwt");

fn main() -> Result<(), Box<dyn Error>> {
    println!("proved in {} steps", prove_by_induction()?);
    Ok(())
}

fn prove_by_induction() -> Result<u64, Box<dyn Error>> {
    let mut graph = Graph::default();
    let [induct, simp] =
        ["induct", "simp"].map(|tactic| End::Box(graph.add_box(tactic, Node::atomic(tactic))));
    graph.wires.push(Wire::new(End::Boundary(0), induct.clone(), "inductable"));
    graph.wires.push(Wire::new(induct, simp, "any"));
    let strategy = Strategy::new("induction", graph);

    let (mut prover, interrupt) = (Builtin::new(Theory::from_text(THEORY)?), Interrupt::default());
    let (state, goal) = prover.start_typed("len (xs ++ ys) = len xs + len ys", &interrupt)?;
    let mut machine = Machine::new(&strategy, &mut prover, Settings::default(), state, goal)?;
    match machine.run(&mut prover, &interrupt) {
        Ending::Proved => Ok(machine.steps()),
        other => Err(format!("not proved: {other:?}").into()),
    }
}

#[test]
fn it_takes_one_induction_and_a_simplification_of_each_case() {
    assert_eq!(prove_by_induction().unwrap(), 3);
}
