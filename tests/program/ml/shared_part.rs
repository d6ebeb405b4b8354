//! The ML that the provers share, on a plain Poly/ML with a toy prover.

use super::{Desk, PROOFPOWER};
use crate::{
    processes::{is_running, wait_until},
    support::{has_program, repository},
};
use std::collections::BTreeSet;

/// With a goal for each of these words, and a strategy that hands it to the toy.
fn toy(goals: &[&str]) -> Option<Desk> {
    has_program("poly").then_some(())?;
    let [server, toy] = ["assets/adapters/serve.ML", "tests/program/ml/toy.ML"].map(repository);
    // It is in a session of its own, as Isabelle's is, so only the end of its input can end it.
    let desk = PROOFPOWER.standing_in(&format!(
        "sed '/^val _ = OS.Process.terminate/q' > /dev/null\n\
         python3 -c 'import os, sys; os.setsid(); os.execvp(\"poly\", sys.argv)' \
         -q --use '{}' --use '{}'",
        server.display(),
        toy.display()
    ));
    let goals: String = goals.iter().map(|it| format!("set_goal ([], ⌜{it}⌝);\n")).collect();
    desk.folder.write("a.ML", goals);
    desk.draw("s.pws", &["work"], &[("in:0", "b0", "any"), ("b0", "out:0", "any")]);
    Some(desk)
}

fn processes(desk: &Desk) -> Vec<String> {
    desk.folder.read("processes").lines().map(str::to_owned).collect()
}

#[test]
fn any_text_comes_back_as_it_went() {
    let text = "echo \" \\ \t \u{1} é ∀ 𝔸 \\u0041";
    let Some(desk) = toy(&[text, "close"]) else { return };
    let outcome = desk.prove("a.ML", "s.pws", &[]);
    assert_eq!(outcome.statuses(), ["open", "proved"], "{outcome:?}");
    assert_eq!(outcome.rows()[0]["results"][0][0][0], format!("set_goal ([], ⌜{text}⌝);"));
}

#[test]
fn a_prover_that_heeds_the_time_limit_lives_on_and_a_deaf_one_does_not() {
    let Some(desk) = toy(&["spin", "close", "deaf", "close"]) else { return };
    let outcome = desk.run(&["prove", "a.ML", "--strategy", "s.pws", "--json", "--timeout", "2"]);
    assert_eq!(outcome.statuses(), ["limit", "proved", "limit", "proved"], "{outcome:?}");
    let seen = processes(&desk);
    assert!(seen[0] == seen[2] && seen[2] != seen[3], "{seen:?}");
    wait_until("none is left", || !seen.iter().any(|it| is_running(it)));
}

#[test]
fn a_fault_costs_one_theorem() {
    let Some(desk) = toy(&["raise", "die", "close", "sink", "close"]) else { return };
    let outcome = desk.prove("a.ML", "s.pws", &[]);
    assert_eq!(outcome.statuses(), ["failed", "error", "proved", "limit", "proved"], "{outcome:?}");
    assert!(
        outcome.stdout.contains("on purpose") && outcome.stdout.contains("ended without an answer")
    );
    assert_eq!(BTreeSet::from_iter(processes(&desk)).len(), 3);
}

#[test]
#[cfg(target_os = "linux")]
fn the_memory_of_the_process_that_proves_is_limited() {
    let Some(desk) = toy(&["hoard", "close"]) else { return };
    let outcome = desk.prove("a.ML", "s.pws", &["--memory", "200"]);
    assert_eq!(outcome.statuses(), ["limit", "proved"], "{outcome:?}");
    assert!(outcome.stdout.contains("memory"), "{outcome:?}");
}

#[test]
fn a_busy_prover_does_not_outlive_a_killed_program() {
    let Some(desk) = toy(&["deaf"]) else { return };
    let arguments =
        ["prove", "a.ML", "--strategy", "s.pws", "--timeout", "600", "--prover", &desk.choice];
    let mut program = desk.folder.spawn(&arguments);
    let noted = desk.folder.path().join("processes");
    wait_until("the tactic runs", || {
        std::fs::read_to_string(&noted).is_ok_and(|it| it.ends_with('\n'))
    });
    let prover = processes(&desk).remove(0);
    assert!(is_running(&prover));
    program.kill().unwrap();
    program.wait().unwrap();
    wait_until("the prover has ended", || !is_running(&prover));
}
