//! Provers attached by the JSON protocol, well behaved and not.

use crate::{
    processes::{is_running, wait_until},
    program::{Folder, Outcome},
    support::{has_program, repository},
};

const LOOP: &str = r#"{"format": 1, "main": "m", "tactics": {"m": {"graphs": [{
    "boxes": {"go": {"tactic": "go"}},
    "wires": [{"from": "in:0", "to": "go"}, {"from": "go", "to": "go"}]}]}}}"#;
const PROVE: [&str; 7] = [
    "prove",
    "problem",
    "--strategy",
    "loop.pws",
    "--prover",
    "cmd:python3 'un ruly.py'",
    "--json",
];

fn unruly(theorems: &str) -> Option<Folder> {
    let folder = has_program("python3").then(Folder::new)?;
    folder.write("un ruly.py", include_str!("provers/unruly.py"));
    folder.write("loop.pws", LOOP);
    folder.write("problem", theorems);
    Some(folder)
}

fn example(problem: Option<&str>) -> Option<Outcome> {
    let folder = has_program("python3").then(Folder::new)?;
    for name in ["sequents.py", "sequents.pws", "tautologies.txt"] {
        folder.write(name, std::fs::read(repository("examples/adapter").join(name)).unwrap());
    }
    problem.into_iter().for_each(|text| folder.write("tautologies.txt", text));
    let prover = "cmd:python3 sequents.py";
    Some(folder.run([
        "prove",
        "tautologies.txt",
        "--strategy",
        "sequents.pws",
        "--prover",
        prover,
        "--json",
    ]))
}

fn wait_for_the_end_of_the_hung_prover(folder: &Folder) {
    let pids = folder.read("pids");
    wait_until("the prover and its child have ended", || !pids.split_whitespace().any(is_running));
}

#[test]
fn the_example_adapter_proves_its_theorems() {
    let Some(outcome) = example(None) else { return };
    assert_eq!(outcome.statuses(), ["proved"; 5], "{outcome:?}");
    assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""));
}

/// Runs the example that binds, with one change made to the adapter or to the strategy.
fn focused(old: &str, new: &str) -> Option<Outcome> {
    let folder = has_program("python3").then(Folder::new)?;
    for name in ["sequents.py", "focused.pws", "tautologies.txt"] {
        let text = std::fs::read_to_string(repository("examples/adapter").join(name)).unwrap();
        folder.write(name, text.replace(old, new));
    }
    let arguments = "prove tautologies.txt --strategy focused.pws --json --prover".split(' ');
    Some(folder.run(arguments.chain(["cmd:python3 sequents.py"])))
}

#[test]
fn values_that_the_example_adapter_binds_come_back_to_it() {
    let Some(outcome) = focused("", "") else { return };
    assert_eq!(outcome.statuses(), ["proved"; 5], "{outcome:?}");
}

#[test]
fn what_keeps_a_prover_from_binding_is_named() {
    for (old, new, status, says) in [
        (
            "\"protocol\": 2",
            "\"protocol\": 1",
            "error",
            "cannot bind `?f`: the prover speaks protocol 1",
        ),
        ("\"protocol\": 2", "\"protocol\": 3", "error", "speaks protocols 1 to 2"),
        ("{name: show", "{name + name: show", "error", "has no string for `f`"),
        ("{\"bindings\": {name", "{\"other\": {name", "error", "missing field `bindings`"),
        ("{name: show", "{name: 'x' + show", "error", "no compound formula `x"),
        ("[\"$f\"]", "[\"~$f\"]", "failed", "only as a whole argument"),
    ] {
        let Some(outcome) = focused(old, new) else { return };
        assert!(outcome.statuses()[0] == status && outcome.stdout.contains(says), "{outcome:?}");
    }
}

#[test]
fn the_example_adapter_hands_back_what_is_false() {
    let Some(outcome) = example(Some("wrong: p | q -> p")) else { return };
    assert_eq!(outcome.rows()[0]["results"], serde_json::json!([[["q |- p"]]]));
}

#[test]
fn a_problem_that_the_prover_cannot_read_is_bad_input() {
    let Some(outcome) = example(Some("wrong: p &")) else { return };
    assert_eq!((outcome.status, outcome.statuses()), (2, vec!["error".to_owned()]));
    assert!(
        outcome.stderr.contains("tautologies.txt: the prover says: cannot read"),
        "{outcome:?}"
    );
}

#[test]
fn each_fault_costs_one_theorem() {
    let faults = [
        ("die", "exit status: 3"),
        ("error", "out of cheese"),
        ("nonsense", "<html>"),
        ("stateless", "without a `state`"),
        ("silent", "missing field `subgoals`"),
    ];
    let Some(folder) = unruly(&faults.map(|(name, _)| format!("{name} fine ")).concat()) else {
        return;
    };
    let outcome = folder.run(PROVE);
    assert_eq!(outcome.statuses(), ["error", "proved"].repeat(faults.len()));
    for (row, (_, cause)) in outcome.rows().iter().step_by(2).zip(faults) {
        assert!(row["message"].as_str().unwrap().contains(cause), "{row}");
    }
}

#[test]
fn a_hang_and_endless_alternatives_meet_the_time_limit() {
    let Some(folder) = unruly("hang endless fine") else { return };
    let outcome = folder.run(PROVE.iter().chain(&["--timeout", "2"]));
    assert_eq!(outcome.statuses(), ["limit", "limit", "proved"]);
    wait_for_the_end_of_the_hung_prover(&folder);
}

#[test]
fn shared_variables_and_late_alternatives_are_found_in_every_order() {
    let Some(folder) = unruly("shared late") else { return };
    for (search, goal) in [
        ("depth", "newest"),
        ("breadth", "oldest"),
        ("deepening", "fail-first"),
        ("depth", "oldest"),
    ] {
        let outcome = folder.run(PROVE.iter().chain(&["--search", search, "--goal", goal]));
        assert_eq!(outcome.statuses(), ["proved"; 2], "{search}, {goal}");
    }
}

#[test]
fn the_prover_has_the_last_word() {
    let Some(folder) = unruly("unsound") else { return };
    let rows = folder.run(PROVE).rows();
    assert_eq!(rows[0]["status"], "failed");
    assert!(rows[0]["failure"]["cause"].as_str().unwrap().contains("rejected"));
}

#[test]
fn a_command_that_cannot_start_is_named() {
    let Some(folder) = unruly("fine") else { return };
    for (command, cause) in
        [("cmd:./absent", "`./absent`"), ("cmd:", "is empty"), ("cmd:a 'b", "unclosed quote")]
    {
        let outcome = folder.run(["prove", "problem", "--prover", command]);
        assert!(outcome.status == 2 && outcome.stderr.contains(cause), "{outcome:?}");
    }
}

#[cfg(unix)]
#[test]
fn no_prover_outlives_a_killed_proofwire() {
    let Some(folder) = unruly("hang") else { return };
    let mut program = folder.spawn(&[&PROVE[..], &["--timeout", "600"]].concat());
    wait_until("the prover hangs", || folder.path().join("pids").exists());
    assert!(folder.read("pids").split_whitespace().all(is_running));
    program.kill().unwrap();
    program.wait().unwrap();
    wait_for_the_end_of_the_hung_prover(&folder);
}
