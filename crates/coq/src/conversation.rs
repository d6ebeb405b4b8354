//! One conversation that makes every call of the protocol, held with the installed Coq and replayed
//! from a recording of Rocq 9.0, which Debian does not package.
//!
//! To record it again, put that Rocq's folder in `COQBIN` and set `PROOFWIRE_RECORD`.

use crate::{
    ide::{Ide, attempt},
    launch::{Launch, find_program},
    ltac::turnstile::Turnstile,
    opening::{Extent, Frame, Opening, Scope},
    source::Pieces,
    successes::Way,
    trial::Trial,
};
use proofwire_core::Interrupt;
use std::{
    env,
    ffi::OsString,
    path::{Path, PathBuf},
};

fn converse(launch: &Launch) {
    let never = Interrupt::default();
    let patience = (&never).into();
    let ide = &mut Ide::start(launch, patience).unwrap();
    let above = r#"Notation "a +. b" := (a + b) (at level 50). Definition two := 1 +. 1.
        Ltac easy := fail. Axiom trusted : two = 3. Section S. Variables m n : nat."#;
    let base = Pieces::new(above.into()).add_all(ide, ide.initial, patience).unwrap();
    let wrong = attempt(ide.run_all(base, &["Check absent."], patience)).unwrap().unwrap_err();
    assert!(wrong.starts_with("The reference absent was not found"), "{wrong}");

    let frame =
        Frame { header: Some("Proof using.".into()), ending: "Qed.", scope: Scope::Section };
    let stated = vec![r"Lemma l : exists k, (k < m \/ two = k) /\ True.".to_owned()];
    let opening = Opening::new(ide, base, stated, Extent::Lemma(frame), patience).unwrap();
    assert_eq!((opening.name.as_str(), &opening.forbidden[..]), ("l", &["n".to_owned()][..]));
    assert_eq!(opening.place.turnstile, Turnstile::Free);
    let tactic =
        "Ltac.split; Tactics.easy; Tauto.tauto; Prelude.f_equal; congruence; firstorder; Lia.lia";
    assert_eq!(
        opening.place.plain(&opening.place.runnable(tactic)),
        "split; Init.Tactics.easy; tauto; f_equal; congruence; firstorder; fail"
    );

    let (mut trial, goal) = Trial::begin(ide, base, opening.sentences(), &never).unwrap();
    let mut step = |at, tactic: &str, success| {
        Way { tactic: tactic.into(), success }.run(&mut trial, ide, at, &never).unwrap()
    };
    let (split, goals) = step((Trial::ROOT, goal.key), "eexists; split", 0);
    assert_eq!(goals[0].text.to_string(), r"m : nat |- ?k < m \/ two = ?k");
    step((split, goals[0].key), "constructor", 0);
    let (state, right) = step((split, goals[0].key), "constructor", 1);
    let (state, _) = step((state, right[0].key), "exact trusted", 0);
    let (state, left) = step((state, goals[1].key), "split", 0);
    assert!(left.is_empty());
    let mut finisher =
        crate::Finisher { trial: &mut trial, ide, opening: &opening, interrupt: &never };
    assert_eq!(finisher.qed(state).unwrap(), ["trusted"]);
}

/// A launch of the script that records a conversation, or plays one back.
#[cfg(unix)]
fn through_tape(arguments: &[OsString]) -> (tempfile::TempDir, Launch) {
    use std::os::unix::fs::PermissionsExt;
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/fixtures/coq");
    let folder = tempfile::tempdir().unwrap();
    let program: PathBuf = folder.path().join("tape");
    std::fs::copy(fixtures.join("tape.py"), &program).unwrap();
    std::fs::set_permissions(&program, PermissionsExt::from_mode(0o755)).unwrap();
    let mut launch = Launch::new(program, None).unwrap();
    launch.options = [&["--tape".into(), fixtures.join("rocq-9.0.txt").into()], arguments].concat();
    (folder, launch)
}

#[test]
fn the_installed_coq_answers_as_expected() {
    match find_program(None) {
        Ok(program) => converse(&Launch::new(program, None).unwrap()),
        Err(_) => crate::support::skip("Coq is not installed"),
    }
}

#[cfg(unix)]
#[test]
fn rocq_9_answered_as_expected() {
    if !crate::support::has_program("python3") {
        return;
    }
    let recorded = env::var_os("PROOFWIRE_RECORD").map(|_| find_program(None).unwrap().into());
    let (_folder, launch) = through_tape(recorded.as_slice());
    converse(&launch);
}
