//! Developments as people have them: projects, unfinished proofs, and points inside proofs.

use super::{chain, development};
use crate::program::Folder;
use proofwire_core::{Interrupt, prover::Standing};
use proofwire_runner::{Options, ProblemSource, Status, Target, open};
use serde_json::json;

#[test]
fn a_lemma_sees_what_is_above_it_and_says_what_it_assumes() {
    let text = "\u{feff}Lemma own : 1 = 2. Admitted.\r
        Lemma broken : 2 = 3. Proof. - nonsense. Qed.
        Lemma unfinished : 3 = 4. Proof. simpl.
        Section S. Variable n : nat. Hypothesis H : n = 0.
        Lemma inside : n = 0. Proof. exact H. Defined.
        End S.
        Lemma from_own : 1 = 2. Abort.
        Lemma from_broken : 2 = 3. Abort.
        Goal 3 = 4.";
    let Some(folder) = development(text) else { return };
    folder.draw(&chain(&["first [ exact own | exact broken | exact unfinished | assumption ]"]));
    let outcome = folder.prove_drawn(&[]);
    let seen: Vec<_> =
        outcome.rows().iter().map(|row| json!([row["status"], row["assumes"]])).collect();
    let (failed, assuming) = (json!(["failed", null]), |name| json!(["proved", [name]]));
    assert_eq!(
        seen,
        [
            failed.clone(),
            failed.clone(),
            failed,
            json!(["proved", null]),
            assuming("own"),
            assuming("broken"),
            assuming("unfinished")
        ]
    );
    assert_eq!(outcome.rows()[3]["script"], "Proof.\n  assumption.\nDefined.\n");
    assert_eq!(outcome.stderr, "");
}

#[test]
fn the_project_file_above_gives_the_load_path() {
    let Some(folder) = development("") else { return };
    std::fs::create_dir_all(folder.path().join("my src/deep")).unwrap();
    folder.write("my src/Base.v", "Definition two := 2. Ltac mine := reflexivity.");
    folder.write(
        "my src/deep/Use.v",
        "(* A client. *)\nFrom Mine Require Import Base.\nLemma a : two = 2. Admitted.",
    );
    folder.coqc(&["-Q", "my src", "Mine", "my src/Base.v"]);
    folder.draw(&chain(&["mine"]));
    let prove = || {
        folder.run([
            "prove",
            "my src/deep/Use.v",
            "--strategy",
            "s.pws",
            "--json",
            "--timeout",
            "60",
        ])
    };
    let without = prove();
    assert!(
        without.status == 2 && without.stderr.contains("Use.v: Coq stops at line 2: Cannot find"),
        "{without:?}"
    );
    folder.write("_CoqProject", "# The library\r\n-Q \"my src\" Mine\r\n-arg -w -arg -all\r\n");
    assert_eq!(prove().statuses(), ["proved"]);
}

#[test]
fn files_with_another_proof_mode_or_an_odd_name_are_read() {
    let Some(folder) =
        development("From Ltac2 Require Import Ltac2.\nLemma a : True /\\ True.\nAdmitted.")
    else {
        return;
    };
    folder.write(
        "my file-1.v",
        "Set Default Goal Selector \"!\".\nLemma a : True /\\ True. Admitted.",
    );
    folder.draw(&chain(&["split", "exact I"]));
    let rows = folder.prove_drawn(&["my file-1.v"]).rows();
    assert!(rows.len() == 2 && rows.iter().all(|row| row["checked"] == true), "{rows:?}");
    folder.paste_and_compile(&rows[..1]);
}

#[test]
fn what_cannot_be_read_is_named() {
    let folder = Folder::new();
    folder.write("A.v", "Lemma a : True.\n(* open");
    let unclosed = folder.run(["prove", "A.v"]);
    assert!(
        unclosed.status == 2 && unclosed.stderr.contains("A.v:2:1: this comment is never closed")
    );
    folder.write("A.v", "Lemma a : True.");
    let absent = folder.run(["prove", "A.v", "--prover", "coq:nowhere"]);
    assert!(absent.status == 2 && absent.stderr.contains("apt install coq"), "{absent:?}");
}

#[test]
fn a_run_inside_a_proof_gives_a_script_that_fits_there() {
    let sentences = [
        "Proof.",
        "repeat split.",
        "-",
        "admit.",
        "-",
        "{",
        "apply both.",
        "+",
        "HERE",
        "+",
        "admit.",
        "}",
        "-",
        "admit.",
    ];
    let statement =
        "Axiom both : True /\\ True -> 1 = 2 -> 0 = 1.\nLemma a : False /\\ 0 = 1 /\\ False.";
    let file = |here: &str| {
        format!("{statement}\n{}\nAdmitted.", sentences.join("\n").replace("HERE", here))
    };
    let Some(folder) = development(&file("admit.")) else { return };
    folder.draw(&chain(&["and_intro", "refl"]));
    let (never, strategy) = (
        Interrupt::default(),
        proofwire_formats::open_strategy(&folder.path().join("s.pws")).unwrap(),
    );
    let mut session = open(&ProblemSource::File(folder.path().join("A.v")), None, &never).unwrap();
    let mut run = |target| session.prove(&strategy, &target, Options::default(), &never);

    // First with a sibling in focus too, and then under its own bullet.
    for (sentences, expected) in
        [(7, "{ split.\n  - split.\n  - split. }\n"), (8, "split.\n* split.\n* split.\n")]
    {
        let report = run(Target::Inside { theorem: 0, sentences });
        let Status::Proved { mut assumes } = report.status else { panic!("{report:?}") };
        assumes.sort();
        assert_eq!(assumes, ["both", "the rest of the proof"]);
        let script = report.script.unwrap();
        assert_eq!((script.text.as_str(), script.standing), (expected, Standing::Checked));
    }
    folder.write("Pasted.v", file("split.\n* split.\n* split."));
    folder.coqc(&["Pasted.v"]);

    assert_eq!(
        run(Target::Inside { theorem: 0, sentences: 4 }).status,
        Status::Error("no goal is in focus at this point".into())
    );
    assert_eq!(run(Target::Typed("0 = 0 /\\ True".into())).status.word(), "proved");
    assert_eq!(run(Target::Typed("True. Admitted. Goal True".into())).status.word(), "error");
}
