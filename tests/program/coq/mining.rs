//! Strategies mined from finished proofs.

use super::development;
use crate::program::Folder;
use serde_json::Value;

const DONE: &str = r"Fixpoint twice n := match n with 0 => 0 | S k => S (S (twice k)) end.
Fixpoint copy n := match n with 0 => 0 | S k => S (copy k) end.
Parameters P Q R : nat -> Prop.
Axiom p_zero : P 0. Axiom q_zero : Q 0.
Lemma copied : forall n, copy n = n.
Proof. induction n as [| k IH]; simpl; [ reflexivity | now rewrite IH ]. Qed.
Lemma both : P 0 /\ (R 1 -> R 1).
Proof with assumption. split. 2: { intros... } - apply p_zero. Qed.
Lemma broken : 0 = 1.
Proof. reflexivity. Qed.
Lemma times_one : forall n, n * 1 = n.
Admitted.
Lemma other : Q 0.
Admitted.
Lemma untrue : R 0.
Admitted.
";

fn mined(folder: &Folder, options: &[&str]) -> (String, Value) {
    let outcome =
        folder.run(["mine", "A.v", "-o", "s.pws", "--timeout", "60"].iter().chain(options));
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    (outcome.stderr, serde_json::from_str(&folder.read("s.pws")).unwrap())
}

#[test]
fn a_mined_strategy_proves_lemmas_like_those_it_came_from() {
    let Some(folder) = development(DONE) else { return };
    let (warnings, strategy) = mined(&folder, &[]);
    assert!(warnings.starts_with("warning: skipped broken: `reflexivity` fails"), "{warnings}");
    assert_eq!(warnings.lines().count(), 1);
    let induction = &strategy["tactics"]["an_induction"]["graphs"][0];
    assert_eq!(induction["boxes"]["induct"]["source"], "A.v:5");
    assert_eq!(induction["notes"][0]["text"], "`induct $x` is from copied.");
    assert_eq!(folder.run(["check", "s.pws"]).status, 0);

    let outcome = folder.prove_drawn(&[]);
    assert_eq!(outcome.statuses(), ["proved", "proved", "failed", "proved", "proved", "failed"]);
    assert_eq!(outcome.rows()[4]["script"], "Proof.\n  apply q_zero.\nQed.\n");
    assert!(!outcome.rows()[3]["script"].to_string().contains("match"), "{}", outcome.stdout);
    folder.write("A.v", DONE.replace("Proof. reflexivity. Qed.", "Abort."));
    folder.paste_and_compile(&outcome.rows()[3..]);

    // In another file `p_zero` does not exist.
    folder.write("A.v", "Parameter T : Prop. Axiom t : T.\nLemma far : T.\nAdmitted.");
    assert_eq!(folder.prove_drawn(&[]).statuses(), ["proved"]);
}

#[test]
fn lemmas_are_picked_by_name_or_by_number() {
    let Some(folder) = development(DONE) else { return };
    for (options, taken, left) in
        [(["--lemmas", "both"], "both", "copied"), (["--every", "3"], "copied", "both")]
    {
        let origins = mined(&folder, &options).1["attachments"]["origins"].to_string();
        assert!(origins.contains(taken) && !origins.contains(left), "{origins}");
    }
    for (lemma, output, status, message) in [
        ("absent", "o.pws", 2, "there is no lemma `absent`"),
        ("other", "o.pws", 1, "skipped other: its proof is not finished"),
        ("both", "A.v", 2, "written over"),
    ] {
        let outcome = folder.run(["mine", "A.v", "--lemmas", lemma, "-o", output]);
        assert!(outcome.status == status && outcome.stderr.contains(message), "{}", outcome.stderr);
    }
    assert!(!folder.path().join("o.pws").exists() && folder.read("A.v") == DONE);
}
