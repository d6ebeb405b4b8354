//! `prove --record`, and reading what it writes.

use crate::{program::Folder, support::repository};
use proofwire_core::{eval::Move, prover::MarkKind};
use proofwire_runner::{Board, FailureKind, Recording, Status, StepKind};
use serde_json::{Value, json};
use std::path::Path;

const FIXTURE: &str = "tests/fixtures/recording-1.pwr";

fn folder_with_theorems() -> Folder {
    let folder = Folder::new();
    folder.write("lists.pwt", std::fs::read(repository("examples/peano-lists.pwt")).unwrap());
    folder
}

fn goals_at_end(recording: &Recording, run: usize) -> usize {
    let (trace, mut board) = (&recording.runs[run].trace, Board::default());
    board.seek(trace, trace.state_after(trace.outcome().unwrap().step.unwrap()));
    board.goals().count()
}

#[test]
fn a_recording_holds_each_theorem_as_prove_reported_it() {
    let folder = folder_with_theorems();
    let arguments = ["prove", "lists.pwt", "--strategy", "rippling", "--json"];
    let rows = folder.run(arguments).rows();
    folder.run(arguments.into_iter().chain(["--record", "run.pwr"]));
    let recording = Recording::open(&folder.path().join("run.pwr")).unwrap();
    assert_eq!(recording.runs.len(), rows.len());
    for (index, (run, row)) in recording.runs.iter().zip(&rows).enumerate() {
        let report = &run.trace.outcome().unwrap().report;
        assert_eq!(
            json!([run.name, report.status.word(), report.steps]),
            json!([row["name"], row["status"], row["steps"]])
        );
        assert_eq!(goals_at_end(&recording, index) == 0, row["status"] == "proved");
    }
    assert_eq!(recording.to_text(), folder.read("run.pwr"));
    assert!(recording.to_text().starts_with(r#"{"recording": 1,"#));
}

#[test]
fn the_fixture_of_format_2_keeps_variables_matches_and_failed_wires() {
    let path = repository("tests/fixtures/recording-2.pwr");
    let recording = Recording::open(&path).unwrap();
    assert_eq!(recording.to_text(), proofwire_formats::read_text(&path).unwrap());
    let trace = &recording.runs[0].trace;
    let first = trace.steps().iter().find_map(|step| step.bindings.first()).unwrap();
    assert_eq!(first.to_string(), "H = r && s");
    assert_eq!(first.matched[0].hypothesis, Some(1));
    assert!(trace.steps().iter().any(|step| step.kind == StepKind::Moved(Move::Failed)));
}

#[test]
fn the_fixture_of_format_1_opens() {
    let recording = Recording::open(&repository(FIXTURE)).unwrap();
    let status = |run: usize| &recording.runs[run].trace.outcome().unwrap().report.status;
    assert!(matches!(status(0), Status::Proved { .. }));
    assert_eq!(goals_at_end(&recording, 0), 0);
    let Status::Failed(Some(failure)) = status(1) else { panic!("{:?}", status(1)) };
    assert!(matches!(&failure.kind, FailureKind::Misfit { wires, .. } if wires.len() == 2));
    let step_case = &recording.runs[0].trace.goals()[2].text;
    let front = step_case.marks.iter().find(|it| it.kind == MarkKind::WaveFront).unwrap();
    assert_eq!(&step_case.conclusion[front.range.clone()], "S n");
}

#[test]
fn a_damaged_recording_is_refused_with_the_reason() {
    let clean: Value =
        serde_json::from_slice(&std::fs::read(repository(FIXTURE)).unwrap()).unwrap();
    for (pointer, value, says) in [
        ("/recording", json!(3), "format 3"),
        ("/recording", json!(null), "not a Proofwire recording"),
        ("/runs", json!([]), "no run"),
        ("/strategy/format", json!(9), "its strategy"),
        ("/runs/0/scopes/0/tactic", json!("other"), "scope 0"),
        ("/runs/0/goals/1/parent", json!(1), "no earlier goal 1"),
        ("/runs/0/goals/2/marks/0/1", json!(999), "a mark lies outside"),
        ("/runs/0/steps/1/from", json!(1), "no earlier step 1"),
        ("/runs/0/steps/1/box/1", json!("gone"), "no box `gone`"),
        ("/runs/0/steps/1/placed/0/0", json!(99), "no goal 99"),
        ("/runs/0/steps/1/placed/0/1", json!(99), "no scope 99"),
        ("/runs/0/steps/1/placed/0/2", json!(99), "no wire 99"),
        ("/runs/0/steps/1/kind", json!("failed"), "`failure` is missing"),
        ("/runs/0/outcome/at", json!(99), "no step 99"),
    ] {
        let mut damaged = clean.clone();
        *damaged.pointer_mut(pointer).unwrap() = value;
        let error = Recording::from_text(Path::new("x.pwr"), &damaged.to_string()).unwrap_err();
        assert!(
            error.to_string().starts_with("x.pwr") && error.to_string().contains(says),
            "{error}"
        );
    }
}

#[test]
fn a_recording_never_replaces_a_file_of_another_kind() {
    let folder = folder_with_theorems();
    let before = folder.read("lists.pwt");
    for path in ["lists.pwt", "no/such/run.pwr"] {
        let outcome = folder.run(["prove", "--record", path, "lists.pwt"]);
        assert!(outcome.status == 2 && outcome.stderr.contains(path), "{outcome:?}");
    }
    assert_eq!(folder.read("lists.pwt"), before);
}
