//! Mistakes in a drawing, tactics that do not end, and a Coq that dies.

use super::{chain, development, graph, lemmas};
use serde_json::json;

#[test]
fn a_mistake_is_shown_at_its_box_or_wire_in_coqs_words() {
    let Some(folder) = development(&lemmas("", &["True"])) else { return };
    let boxes =
        [("typo", "simple_it"), ("syntax", "apply ; ;"), ("fine", "destruct n; rewrite IHn")];
    let wires = [
        "in:0 > fine",
        "fine > typo if matches(\"_ + + _\")",
        "fine > syntax if succeeds(\"apply no_such_lemma\")",
    ];
    folder.draw(&graph(&boxes, &wires));
    let report =
        &folder.run(["check", "s.pws", "--prover", "coq", "--json", "--timeout", "60"]).rows()[0];
    let undefined =
        report["problems"].as_array().unwrap().iter().filter(|it| it["code"] == "undefined");
    let found: Vec<_> =
        undefined.map(|it| format!("{} {} {}", it["box"], it["wire"], it["message"])).collect();
    let expected = [
        r#""fine" 1 "Syntax error"#,
        r#""fine" 2 "The reference no_such_lemma was not found"#,
        r#""typo" null "The reference simple_it was not found"#,
        r#""syntax" null "Syntax error"#,
    ];
    assert!(
        found.len() == 4 && found.iter().zip(expected).all(|(it, start)| it.starts_with(start)),
        "{found:#?}"
    );

    let failure = |drawn| {
        folder.draw(&drawn);
        folder.prove_drawn(&[]).rows()[0]["failure"].clone()
    };
    let at_box = failure(chain(&["idtac", "exact 0"]));
    assert!(
        at_box["box"] == "b1"
            && at_box["cause"].as_str().unwrap().starts_with("The term \"0\" has type"),
        "{at_box}"
    );
    let at_wire = failure(graph(
        &[("a", "idtac")],
        &["in:0 > a", "a > out:0 if not(succeeds(no_such_tactic))"],
    ));
    assert!(
        at_wire["cause"].as_str().unwrap().contains("no_such_tactic was not found"),
        "{at_wire}"
    );
}

#[test]
fn text_in_a_drawing_never_becomes_a_command() {
    let Some(folder) = development(&lemmas("", &["False"])) else { return };
    let command = r#"Redirect "escaped" Check 0"#;
    let texts = [
        format!("idtac. {command}"),
        format!("idtac). {command}. 1: (idtac"),
        format!("idtac.(**){command}"),
        command.to_owned(),
    ];
    let mut graphs = Vec::new();
    for text in &texts {
        let mut with_argument = chain(&["rewrite"]);
        with_argument["boxes"]["b0"]["args"] = json!([text]);
        let wires = ["succeeds", "matches", "top_symbol"]
            .map(|atom| format!("in:0 > a if {atom}({})", json!(text)));
        graphs.extend(
            wires
                .iter()
                .map(|wire| graph(&[("a", "fail")], &[wire]))
                .chain([chain(&[text]), with_argument]),
        );
    }
    let name = format!("*) {command}. (* \"");
    folder.write(
        "s.pws",
        json!({"format": 1, "main": name, "tactics": {&name: {"graphs": graphs}}}).to_string(),
    );
    let outcome = folder.prove_drawn(&[]);
    assert_eq!(outcome.statuses(), ["failed"]);
    assert!(outcome.stderr.contains("this must be one tactic"), "{outcome:?}");

    // The last text is one sentence, but no tactic, so Coq would refuse a file that had it.
    graphs.truncate(graphs.len() - 5);
    folder.write(
        "s.pws",
        json!({"format": 1, "main": name, "tactics": {&name: {"graphs": graphs}}}).to_string(),
    );
    assert_eq!(folder.run(["export", "s.pws", "-o", "Out.v"]).status, 0);
    folder.coqc(&["Out.v"]);
    assert!(!folder.path().join("escaped.out").exists());
}

#[cfg(unix)]
mod processes {
    use super::*;
    use crate::{
        processes::{is_running, wait_until},
        program::Folder,
    };
    use std::{os::unix::fs::PermissionsExt, process::Command};

    /// Each claim `n = n` picks a way not to end, but for `0 = 0`. Each Coq that starts notes its process id.
    fn runaways(claims: &[&str]) -> Option<Folder> {
        let folder = development(&lemmas(
            "Fixpoint power n := match n with 0 => 1 | S n => power n + power n end.",
            claims,
        ))?;
        let tactic = "lazymatch goal with
            | |- 0 = 0 => reflexivity
            | |- 1 = 1 => do 100000 do 100000 do 100000 idtac
            | |- 2 = 2 => let rec deeper n := (idtac; deeper n; idtac) in deeper 0
            | |- 3 = 3 => let n := eval compute in (power 40) in idtac end";
        folder.draw(&chain(&[tactic]));
        folder.write("noting", "#!/bin/sh\necho $$ >> pids\nexec \"$(command -v coqidetop.opt || command -v coqidetop)\" \"$@\"\n");
        std::fs::set_permissions(folder.path().join("noting"), PermissionsExt::from_mode(0o755))
            .unwrap();
        Some(folder)
    }

    const PROVE: [&str; 9] = [
        "prove",
        "A.v",
        "--strategy",
        "s.pws",
        "--json",
        "--prover",
        "coq:noting",
        "--timeout",
        "600",
    ];

    /// Waits until Coq has worked for longer than starting takes.
    fn busy_coq(folder: &Folder) -> String {
        let pid = || {
            std::fs::read_to_string(folder.path().join("pids"))
                .unwrap_or_default()
                .trim()
                .to_owned()
        };
        wait_until("Coq is deep in its tactic", || {
            let time =
                Command::new("ps").args(["-o", "time=", "-p", &pid()]).output().unwrap().stdout;
            time.trim_ascii().last().is_some_and(|seconds| *seconds >= b'2')
        });
        pid()
    }

    #[test]
    fn a_time_out_interrupts_the_tactic_and_coq_lives_on() {
        let Some(folder) = runaways(&["1 = 1", "0 = 0"]) else { return };
        let outcome = folder.prove_drawn(&["--prover", "coq:noting", "--timeout", "2"]);
        assert_eq!(outcome.statuses(), ["limit", "proved"]);
        let pids = folder.read("pids");
        assert_eq!(pids.lines().count(), 1);
        assert!(!is_running(pids.trim()));
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_runaway_costs_one_lemma() {
        let Some(folder) = runaways(&["2 = 2", "3 = 3", "0 = 0"]) else { return };
        let rows = folder.prove_drawn(&["--memory", "500"]).rows();
        assert_eq!(
            [&rows[0]["limit"], &rows[1]["limit"], &rows[2]["status"]],
            ["memory", "memory", "proved"],
            "{rows:?}"
        );
    }

    #[test]
    fn a_dead_coq_costs_one_lemma() {
        let Some(folder) = runaways(&["1 = 1", "0 = 0"]) else { return };
        let program = folder.spawn(&PROVE);
        assert!(
            Command::new("kill").args(["-KILL", &busy_coq(&folder)]).status().unwrap().success()
        );
        let printed = String::from_utf8(program.wait_with_output().unwrap().stdout).unwrap();
        let rows: Vec<_> = printed.lines().collect();
        assert!(
            rows[0].contains(r#""error""#)
                && rows[0].contains("SIGKILL")
                && rows[1].contains(r#""proved""#),
            "{printed}"
        );
    }

    #[test]
    fn a_busy_coq_does_not_outlive_a_killed_proofwire() {
        let Some(folder) = runaways(&["1 = 1"]) else { return };
        let mut program = folder.spawn(&PROVE);
        let pid = busy_coq(&folder);
        program.kill().unwrap();
        program.wait().unwrap();
        wait_until("Coq has ended", || !is_running(&pid));
    }
}
