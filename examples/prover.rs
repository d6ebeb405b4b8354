// A prover in one file: `cargo run -p proofwire-core --example prover`. docs/writing-a-prover.md
// goes through it, and the examples in the documentation of proofwire-core use it.

use proofwire_core::{
    End, Graph, Interrupt, Node, Strategy, Wire,
    eval::{Ending, Machine, Settings},
    prover::{Alternative, GoalText, Proof, Prover, ProverError, Subject, Verdict},
};

/// Proves that an amount can be paid in coins of 5 and 3.
pub struct Coins;

const COINS: [u64; 2] = [5, 3];

pub enum Tactic {
    /// Takes off one coin.
    Pay,
    /// Closes the amount 0.
    Done,
}

impl Prover for Coins {
    type State = ();
    type Goal = u64;
    type Tactic = Tactic;
    /// The one atom, `zero`, needs no data.
    type Atom = ();
    /// The coins that are still to be tried. `done` pays a coin of 0.
    type Alternatives = std::vec::IntoIter<u64>;
    /// The coin that was paid.
    type Justification = u64;

    fn independent(&self) -> bool {
        true
    }

    fn tactic(&mut self, name: &str, _args: &[String]) -> Result<Tactic, String> {
        match name {
            "pay" => Ok(Tactic::Pay),
            "done" => Ok(Tactic::Done),
            _ => Err(format!("there is no tactic `{name}`")),
        }
    }

    fn atom(&mut self, name: &str, _args: &[String]) -> Result<(), String> {
        if name == "zero" { Ok(()) } else { Err(format!("there is no goal type `{name}`")) }
    }

    fn holds(&mut self, at: Subject<Self>, _zero: &()) -> Result<bool, ProverError> {
        Ok(*at.goal == 0)
    }

    fn apply(
        &mut self,
        at: Subject<Self>,
        tactic: &Tactic,
    ) -> Result<Self::Alternatives, ProverError> {
        let coins = match tactic {
            Tactic::Pay => COINS.into_iter().filter(|coin| coin <= at.goal).collect(),
            Tactic::Done if *at.goal == 0 => vec![0],
            Tactic::Done => Vec::new(),
        };
        Ok(coins.into_iter())
    }

    fn next(
        &mut self,
        at: Subject<Self>,
        coins: &mut Self::Alternatives,
    ) -> Result<Option<Alternative<Self>>, ProverError> {
        let Some(coin) = coins.next() else { return Ok(None) };
        let subgoals = if coin == 0 { Vec::new() } else { vec![at.goal - coin] };
        Ok(Some(Alternative { state: (), subgoals, justification: coin }))
    }

    fn fingerprint(&self, amount: &u64) -> u64 {
        *amount
    }

    fn show(&self, amount: &u64) -> GoalText {
        GoalText::new(Vec::new(), format!("{amount} can be paid"))
    }

    fn check(
        &mut self,
        _state: &(),
        proof: &Proof<Self>,
        _interrupt: &Interrupt,
    ) -> Result<Verdict, ProverError> {
        let coins = proof.nodes().iter().filter_map(|node| node.justification);
        let paid: u64 = coins.filter(|coin| COINS.contains(coin)).sum();
        Ok(match proof.nodes().first() {
            Some(root) if *root.goal == paid => Verdict::Accepted { assumes: Vec::new() },
            _ => Verdict::Rejected(format!("the coins come to {paid}")),
        })
    }
}

/// Pays until nothing is left.
pub fn paying() -> Strategy {
    let mut graph = Graph::default();
    let pay = End::Box(graph.add_box("pay", Node::atomic("pay")));
    let done = End::Box(graph.add_box("done", Node::atomic("done")));
    graph.wires.push(Wire::new(End::Boundary(0), pay.clone(), "not(zero)"));
    graph.wires.push(Wire::new(pay.clone(), pay.clone(), "not(zero)"));
    graph.wires.push(Wire::new(pay, done, "zero"));
    Strategy::new("paying", graph)
}

/// The coins of the first proof, or else the goal that got furthest.
fn pay(amount: u64) -> Result<Vec<u64>, Box<dyn std::error::Error>> {
    let mut machine = Machine::new(&paying(), &mut Coins, Settings::default(), (), amount)?;
    let ending = machine.run(&mut Coins, &Interrupt::default());
    match (ending, machine.proof(), machine.deepest_failure()) {
        (Ending::Proved, Some((state, _)), _) => {
            let proof = machine.proof_at(state);
            let coins = proof.nodes().iter().filter_map(|node| node.justification.copied());
            Ok(coins.filter(|coin| *coin > 0).collect())
        }
        (_, _, Some(failure)) => Err(format!("stuck at {}", machine.goal(failure.goal)).into()),
        (ending, ..) => Err(format!("{ending:?}").into()),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("11 is paid with {:?}", pay(11)?);
    Ok(())
}

#[test]
fn the_search_backtracks_from_a_second_five_and_seven_cannot_be_paid() {
    assert_eq!(pay(11).unwrap(), [5, 3, 3]);
    assert_eq!(pay(7).unwrap_err().to_string(), "stuck at 1");
}

#[test]
fn the_manual_quotes_this_file() {
    let read =
        |path| std::fs::read_to_string(format!("{}/../../{path}", env!("CARGO_MANIFEST_DIR")));
    let [page, source] = ["docs/writing-a-prover.md", "examples/prover.rs"]
        .map(|path| read(path).unwrap().split_whitespace().collect::<Vec<_>>().join(" "));
    let blocks: Vec<_> = page.split("```").filter_map(|it| it.strip_prefix("rust ")).collect();
    assert!(blocks.len() >= 4);
    for block in blocks {
        assert!(source.contains(block.trim()), "{block}");
    }
}
