//! Starting inside a proof, which only the editor does. It needs the real provers.
#![cfg(test)]

use proofwire_backend::{Backend, ProblemSource, bundled::STRATEGIES};
use proofwire_core::{
    Interrupt,
    eval::{Machine, Settings},
    prover::Standing,
};
use std::io::Write;

/// After the proof's first sentence, `tautology` closes the first of two goals.
fn closes_the_first_goal<P: Backend>(variable: &str, text: &str) {
    let Ok(home) = std::env::var(variable) else {
        return writeln!(std::io::stderr(), "skipped a test: {variable} is not set").unwrap();
    };
    let source = ProblemSource::Draft { path: "A".into(), has_file: false, text: text.into() };
    let interrupt = &Interrupt::default();
    let mut prover = P::load(&source, Some(&home), interrupt).unwrap();
    let (state, goal) = prover.start_inside(0, 1, interrupt).unwrap();
    assert_eq!(prover.show(&goal).to_string(), "p ∨ ¬ p");

    let strategy = STRATEGIES.iter().find(|it| it.name == "tautology").unwrap().open().unwrap();
    let mut machine =
        Machine::new(&strategy, &mut prover, Settings::default(), state, goal).unwrap();
    machine.run(&mut prover, interrupt);
    let (proved, _) = machine.proof().unwrap();
    let script = prover.script(&machine.proof_at(proved), interrupt).unwrap();
    assert_eq!(script.standing, Standing::Checked);
    assert!(!script.text.contains("done") && !script.text.contains("pop_thm"), "{}", script.text);
}

#[test]
fn on_isabelle() {
    let text = r#"theory A imports Main begin lemma "(p ∨ ¬ p) ∧ q" apply (rule conjI) sorry end"#;
    closes_the_first_goal::<proofwire_ml::IsabelleProver>("PROOFWIRE_ISABELLE", text);
}

#[test]
fn on_proofpower() {
    let text = "set_goal ([], ⌜(p ∨ ¬p) ∧ q⌝); a ∧_tac;";
    closes_the_first_goal::<proofwire_ml::ProofPowerProver>("PROOFWIRE_PROOFPOWER", text);
}
