//! What a run in the editor takes over from the runs before it, judged by what is sent to Coq.

use super::{chain, development};
use crate::program::Folder;
use proofwire_core::{Interrupt, prover::Standing};
use proofwire_formats::find_strategy;
use proofwire_runner::{
    Bench, Limits, Options, ProblemSource, ProverChoice, Report, Setup, Target,
};
use std::{os::unix::fs::PermissionsExt, sync::Arc, time::Duration};

/// Stands in for Coq's IDE server, and notes each request before it passes that on.
const SPY: &str = r#"#!/usr/bin/env python3
import os, shutil, sys
names = ["coqidetop.opt", "coqidetop"]
coq = next(filter(None, map(shutil.which, names)))
log = os.open(os.path.join(os.path.dirname(sys.argv[0]), "sent"), os.O_WRONLY | os.O_APPEND | os.O_CREAT)
reading, writing = os.pipe()
if os.fork():
    os.dup2(reading, 0)
    os.execv(coq, [coq] + sys.argv[1:])
while data := os.read(0, 65536):
    os.write(log, data)
    os.write(writing, data)
"#;
/// Takes the place of a slow box.
const SLOW: &str = "idtac 4711";

struct Editor {
    folder: Folder,
    bench: Bench,
    limits: Limits,
}

impl Editor {
    fn on(text: &str) -> Option<Self> {
        let folder = development(text)?;
        folder.write("coqidetop", SPY);
        let executable = std::fs::Permissions::from_mode(0o755);
        std::fs::set_permissions(folder.path().join("coqidetop"), executable).unwrap();
        let mut limits = Limits::default();
        limits.time = Some(Duration::from_secs(60));
        Some(Self { folder, bench: Bench::default(), limits })
    }

    /// The report on a lemma, and all that Coq was sent for it.
    fn run(&mut self, lemma: usize, tactics: &[&str]) -> (Report, String) {
        self.folder.draw(&chain(tactics));
        self.folder.write("sent", "");
        let setup = Setup {
            source: ProblemSource::File(self.folder.path().join("A.v")),
            prover: format!("coq:{}", self.folder.path().display())
                .parse::<ProverChoice>()
                .unwrap(),
            strategy: Arc::new(find_strategy(&self.folder.path().join("s.pws")).unwrap()),
            options: Options::default(),
            limits: self.limits,
        };
        let target = Target::Theorem(lemma);
        let session = self.bench.reach(&setup, &target, |_| {}).unwrap();
        let report = session.prove(&setup.strategy, &target, setup.options, &Interrupt::default());
        (report, self.folder.read("sent"))
    }

    /// The verdict, and whether the slow box was run.
    fn verdict(&mut self, lemma: usize, last: &str) -> (&'static str, bool) {
        let (report, sent) = self.run(lemma, &["intros", SLOW, last]);
        (report.status.word(), sent.contains(SLOW))
    }
}

#[test]
fn an_edit_sends_only_the_steps_that_it_changed_and_qed() {
    let text =
        "Lemma l : forall n : nat, n = n. Admitted. Lemma m : forall P : Prop, P -> P. Admitted.";
    let Some(mut editor) = Editor::on(text) else { return };
    assert_eq!(editor.verdict(0, "assumption"), ("failed", true));
    let (again, sent) = editor.run(0, &["intros", SLOW, "assumption"]);
    assert_eq!((again.status.word(), sent.as_str()), ("failed", ""));

    let (proved, sent) = editor.run(0, &["intros", SLOW, "reflexivity"]);
    assert_eq!(proved.status.word(), "proved");
    assert!(!sent.contains(SLOW) && sent.contains("reflexivity"), "{sent}");
    assert_eq!(proved.script.as_ref().unwrap().standing, Standing::Checked);
    let (again, sent) = editor.run(0, &["intros", SLOW, "reflexivity"]);
    assert_eq!(again, proved);
    assert!(sent.contains("Qed.") && !sent.contains("reflexivity"), "{sent}");

    // Another lemma has steps of its own, and after it Coq must be led to `Qed` again.
    assert_eq!(editor.verdict(1, "reflexivity"), ("failed", true));
    assert_eq!(editor.verdict(0, "assumption"), ("failed", false));
    assert_eq!(editor.verdict(0, "reflexivity"), ("proved", true));
    editor.limits.time = Some(Duration::from_secs(50));
    assert_eq!(editor.verdict(0, "assumption"), ("failed", true));
}

#[test]
fn no_step_outlives_the_lemma_the_text_above_it_or_a_library() {
    let text = |above: u32, stated: u32| {
        format!(
            "Require Import B. Definition a := {above}. Lemma l : True -> a + b = {stated}. Admitted."
        )
    };
    let Some(mut editor) = Editor::on(&text(1, 2)) else { return };
    let _standby = proofwire_runner::AnyBackend::named("coq").unwrap().standby.unwrap()();
    let compile = |editor: &Editor, value: u32| {
        editor.folder.write("B.v", format!("Definition b := {value}."));
        editor.folder.coqc(&["B.v"]);
    };
    compile(&editor, 1);
    assert_eq!(editor.verdict(0, "reflexivity"), ("proved", true));
    editor.folder.write("A.v", text(10, 2));
    assert_eq!(editor.verdict(0, "reflexivity"), ("failed", true));
    editor.folder.write("A.v", text(10, 11));
    assert_eq!(editor.verdict(0, "reflexivity"), ("proved", true));
    compile(&editor, 2);
    assert_eq!(editor.verdict(0, "reflexivity"), ("failed", true));
}

#[test]
fn goals_that_share_variables_still_give_scripts_that_coqc_accepts() {
    let Some(mut editor) = Editor::on("Lemma l : exists n, n = 1 /\\ True. Admitted.") else {
        return;
    };
    for _ in 0..2 {
        let (report, _) = editor.run(0, &["eexists", "split", "constructor"]);
        let script = report.script.unwrap();
        assert_eq!((report.status.word(), script.standing), ("proved", Standing::Checked));
        editor.folder.write("C.v", format!("Lemma l : exists n, n = 1 /\\ True. {}", script.text));
        editor.folder.coqc(&["C.v"]);
    }
}
