//! `prove --write`: proofs go into the file, and nothing else changes.

use super::{chain, development};
use crate::program::{Folder, Outcome};
use proofwire_core::Interrupt;
use proofwire_runner::{Options, ProblemSource, Target, open};

/// Proves `True` in one line, and `True /\ True` in three.
fn splitting(text: &str) -> Option<Folder> {
    let folder = development(text)?;
    folder.draw(&chain(&["split", "exact I"]));
    Some(folder)
}

impl Folder {
    fn write_proofs(&self) -> Outcome {
        self.prove_drawn(&["--write"])
    }
}

#[test]
fn a_proof_takes_the_layout_of_its_place() {
    // `1` and `3` stand for claims whose proofs have so many lines.
    let places = [
        ("Goal 1. Admitted. (* next *)", "Goal 1. Proof. split. Qed. (* next *)"),
        ("Goal 1.\nAdmitted.", "Goal 1.\nProof.\n  split.\nQed."),
        ("Goal 1.\n Proof using. Admitted.", "Goal 1.\n Proof using. split. Qed."),
        ("Goal 3.\nProof. Admitted.", "Goal 3.\nProof. split.\n  - exact I.\n  - exact I.\nQed."),
        ("Goal 1.\n  Proof.\n  Admitted.", "Goal 1.\n  Proof.\n    split.\n  Qed."),
        ("Goal 1.\nProof.\n   Admitted.", "Goal 1.\nProof.\n   split.\nQed."),
        (
            "Goal 1.\nProof with auto.\n  (* to do *) Admitted.",
            "Goal 1.\nProof with auto.\n  (* to do *) split.\nQed.",
        ),
        (
            "Goal 3.\nProof. split.\n  - (* one *) admit.\n  - idtac; (* two *)\n    admit.\nAdmitted.",
            "Goal 3.\nProof.\n  (* one *)\n  (* two *)\n  split.\n  - exact I.\n  - exact I.\nQed.",
        ),
        (
            "Goal 1.\nProof.\n  idtac.\n  Ltac kept := idtac.\n  admit. Admitted.",
            "Goal 1.\nProof.\n  Ltac kept := idtac.\n  split.\nQed.",
        ),
        ("Goal 1. Proof. exact I. Qed.", "Goal 1. Proof. exact I. Qed."),
        ("Goal 1. Abort.", "Goal 1. Abort."),
        ("Goal False. Admitted.", "Goal False. Admitted."),
    ];
    let file =
        |texts: Vec<&str>| texts.join("\n").replace('1', "True").replace('3', r"True /\ True");
    let Some(folder) = splitting(&file(places.iter().map(|it| it.0).collect())) else { return };
    let outcome = folder.write_proofs();
    assert_eq!(outcome.stderr, "wrote 9 proofs into A.v\n");
    assert_eq!(folder.read("A.v"), file(places.iter().map(|it| it.1).collect()));
    folder.coqc(&["A.v"]);
    assert!(folder.write_proofs().stderr.contains("A.v is unchanged"));
}

#[test]
fn line_ends_encoding_and_indentation_are_the_files_own() {
    let Some(folder) = splitting("") else { return };
    let above: &[u8] =
        b"\xef\xbb\xbf(* caf\xe9 *)\r\nGoal True.\r\nProof.\r\n\texact I.\r\nQed.\r\nGoal True.\r\n";
    folder.write("A.v", [above, b"Proof. (* \xe9 *)\r\nAdmitted. \n"].concat());
    assert_eq!(folder.write_proofs().status, 0);
    assert_eq!(
        std::fs::read(folder.path().join("A.v")).unwrap(),
        [above, b"Proof. (* \xe9 *)\r\n\tsplit.\r\nQed. \n"].concat()
    );
}

#[test]
fn a_proof_that_would_break_the_lines_below_is_left_out_and_the_others_stay() {
    let text = "Universes i j. Lemma first : True. Admitted.
        Lemma broken : True. Proof. nonsense. Qed.
        Lemma open : Type@{j}. Admitted. (* Its proof needs i < j. *)
        Lemma between : True. Admitted.
        Constraint j < i.
        Lemma last : True. Admitted.";
    let Some(folder) = development(text) else { return };
    folder.draw(&chain(&["first [ split | exact Type@{i} ]"]));
    let outcome = folder.write_proofs();
    let warning = "the proof of open was not written: with it, Coq would stop at line 5";
    assert!(outcome.status == 1 && outcome.stderr.contains(warning), "{outcome:?}");
    let expected = text.replace("True. Admitted.", "True. Proof. split. Qed.");
    assert_eq!(folder.read("A.v"), expected);
}

#[test]
fn a_file_that_has_changed_meanwhile_is_left_alone() {
    let Some(folder) = splitting("Goal True. Admitted.") else { return };
    let never = Interrupt::default();
    let strategy = proofwire_formats::open_strategy(&folder.path().join("s.pws")).unwrap();
    let mut session = open(&ProblemSource::File(folder.path().join("A.v")), None, &never).unwrap();
    let report = session.prove(&strategy, &Target::Theorem(0), Options::default(), &never);
    folder.write("A.v", "Goal True. Admitted. (* mine *)");
    let refusal = session.write_proofs(&[(0, report.script.unwrap())], &never).unwrap_err();
    assert_eq!(refusal.to_string(), "the file has changed since it was read");
    assert_eq!(folder.read("A.v"), "Goal True. Admitted. (* mine *)");
}

#[test]
fn a_prover_that_cannot_write_says_so() {
    let folder = Folder::new();
    folder.write("a.pwt", "theorem t: true");
    let outcome = folder.run(["prove", "a.pwt", "--write"]);
    assert!(outcome.status == 2 && outcome.stderr.contains("cannot write proofs"), "{outcome:?}");
}

#[test]
fn a_run_that_fails_or_meets_a_limit_gives_the_script_so_far() {
    let Some(folder) = development("Lemma l0 : forall n, n = 0 /\\ True.\nAdmitted.") else {
        return;
    };
    for (last, status, time) in
        [("fail", "failed", "60"), ("repeat (do 99999 idtac; pose 0)", "limit", "3")]
    {
        folder.draw(&chain(&["intro n", "split", last]));
        let rows = folder.prove_drawn(&["--timeout", time]).rows();
        let script =
            "Proof.\n  intro n. split.\n  - admit. (* n = 0 *)\n  - admit. (* True *)\nAdmitted.\n";
        assert_eq!((&rows[0]["status"], &rows[0]["script"]), (&status.into(), &script.into()));
        folder.paste_and_compile(&rows);
    }
}
