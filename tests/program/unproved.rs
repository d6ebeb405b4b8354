//! What `prove` says of a theorem that it does not prove.

use crate::{program::Folder, support::repository};
use proofwire_core::{Interrupt, Limit};
use proofwire_runner::{Options, ProblemSource, Recording, Status, Target, open, record};
use serde_json::json;

const THEORY: &str = "data Nat = Z | S (pred : Nat)
fun (+) : Nat -> Nat -> Nat
  | Z + n = n
  | S m + n = S (m + n)
theorem commutes: a + (b + (c + d)) = d + (c + (b + a))";

const ENDLESS: &str = r#"{"from": "induct", "to": "induct", "type": "inductable"},
    {"from": "induct", "to": "simp", "type": "not(inductable)"}"#;

fn folder_with(wires: &str) -> Folder {
    let folder = Folder::new();
    folder.write("t.pwt", THEORY);
    let graph = format!(
        r#"{{"boxes": {{"induct": {{"tactic": "induct"}}, "simp": {{"tactic": "simp"}}}},
        "wires": [{{"from": "in:0", "to": "induct"}}, {wires}]}}"#
    );
    folder.write(
        "s.pws",
        format!(r#"{{"format": 1, "main": "m", "tactics": {{"m": {{"graphs": [{graph}]}}}}}}"#),
    );
    folder
}

const PROVE: [&str; 4] = ["prove", "t.pwt", "--strategy", "s.pws"];

#[test]
fn a_failure_names_its_box_and_the_false_part_of_each_wire() {
    let folder =
        folder_with(r#"{"from": "induct", "to": "simp", "type": "top_symbol(eq); hyp_embeds"}"#);
    let text = folder.run(PROVE).stdout;
    assert!(
        text.contains("at box `induct` of m")
            && text.contains("needs `hyp_embeds`, which is false"),
        "{text}"
    );
    let rows = folder.run(PROVE.into_iter().chain(["--json"])).rows();
    assert_eq!(
        rows[0]["failure"]["wires"],
        json!([{"type": "top_symbol(eq); hyp_embeds", "false": "hyp_embeds"}])
    );
}

#[test]
fn a_runaway_ends_at_a_limit_that_is_named_and_keeps_its_moves() {
    let folder = folder_with(ENDLESS);
    for (option, value, limit) in
        [("--memory", "1", Limit::Memory), ("--timeout", "0.5", Limit::Time)]
    {
        let outcome = folder.run(PROVE.into_iter().chain([option, value, "--record", "run.pwr"]));
        assert!(
            outcome.status == 1 && outcome.stdout.contains(&format!("{option} raises the limit")),
            "{outcome:?}"
        );
        let recording = Recording::open(&folder.path().join("run.pwr")).unwrap();
        let trace = &recording.runs[0].trace;
        assert_eq!(trace.outcome().unwrap().report.status, Status::Limit(limit));
        assert_eq!(trace.outcome().unwrap().step.is_some(), !trace.steps().is_empty());
    }
}

#[test]
fn a_run_too_long_for_its_room_is_cut_short_and_still_ends() {
    let (source, interrupt) =
        (ProblemSource::File(repository("examples/peano-lists.pwt")), Interrupt::default());
    let strategy = proofwire_formats::find_strategy("rippling".as_ref()).unwrap();
    let mut session = open(&source, None, &interrupt).unwrap();
    let mut run =
        session.begin(&strategy, &Target::Theorem(0), Options::default(), &interrupt).unwrap();
    let trace = record(run.as_mut(), &mut 1, &interrupt);
    let outcome = trace.outcome().unwrap();
    assert!(
        trace.steps().len() == 1
            && outcome.is_cut_short
            && outcome.report.status.word() == "proved"
    );
}
