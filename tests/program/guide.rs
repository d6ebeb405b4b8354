//! The examples of the editor's palette are what the provers really do.

use crate::{
    program::Folder,
    support::{has_program, repository},
};
use proofwire_core::{Graph, Interrupt, Strategy};
use proofwire_runner::{AnyBackend, ProblemSource, Target, guide::Example, learn::HandStep};

const COQ_PRELUDE: &str = "Require Import Arith Lia FunctionalExtensionality.
Parameters P Q : Prop.
Definition double n := n + n.
Definition even n := exists k, n = 2 * k.
Lemma anchor : True. Admitted.
";

/// `state` turns hypotheses and a conclusion into a theorem, and the tactics that lead to that goal.
fn check(name: &str, text: &str, state: impl Fn(&[&str], &str) -> (String, Vec<String>)) {
    let (folder, stop) = (Folder::new(), Interrupt::default());
    folder.write(name, text);
    let path = folder.path().join(name);
    let mut session =
        proofwire_runner::open(&ProblemSource::File(path.clone()), None, &stop).unwrap();
    let mut wrong = Vec::new();
    for example in Example::all(AnyBackend::for_file(&path)) {
        let (hypotheses, conclusion) = example.goal.split_once("|- ").unwrap();
        let hypotheses: Vec<_> = hypotheses.trim().split_terminator("; ").collect();
        let (theorem, opening) = state(&hypotheses, conclusion);
        let (tactic, argument) = example.call.split_once(' ').unzip();
        let call = (
            tactic.unwrap_or(example.call).to_owned(),
            Vec::from_iter(argument.map(str::to_owned)),
        );
        let steps = opening.into_iter().map(|it| (it, Vec::new())).chain([call]);
        let model = Strategy::new("main", Graph::default());
        let found =
            session.by_hand(&model, &Target::Typed(theorem), &stop).and_then(|mut proof| {
                for (goal, (tactic, args)) in steps.enumerate() {
                    proof.apply(goal, HandStep { tactic, args, alternative: 0 }, &stop)?;
                }
                let open = proof.goals().into_iter().filter(|goal| goal.step.is_none());
                let written = open.map(|it| {
                    format!("{} |- {}", it.text.hypotheses.join("; "), it.text.conclusion)
                });
                Ok(Vec::from_iter(written.map(|it| it.trim().to_owned())))
            });
        if !found.as_ref().is_ok_and(|found| *found == example.subgoals) {
            wrong.push(format!("{} gives {found:?}", example.call));
        }
    }
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

#[test]
fn the_built_in_provers_examples_are_true() {
    let theory = std::fs::read_to_string(repository("examples/peano-lists.pwt")).unwrap();
    let definitions = theory.split("\ntheorem").next().unwrap();
    let text = format!("{definitions}\naxiom len_rev: len (rev xs) = len xs\n");
    check("guide.pwt", &text, |hypotheses, conclusion| {
        let parts = hypotheses.iter().chain([&conclusion]).map(|it| format!("({it})"));
        (Vec::from_iter(parts).join(" -> "), vec!["implies_intro".to_owned(); hypotheses.len()])
    });
}

#[test]
fn coqs_examples_are_true() {
    if !has_program("coqc") {
        return;
    }
    check("Guide.v", COQ_PRELUDE, |hypotheses, conclusion| {
        let binders: String = hypotheses.iter().map(|it| format!("forall ({it}), ")).collect();
        let names = hypotheses.iter().filter_map(|it| it.split(' ').next());
        (format!("{binders}{conclusion}"), names.map(|name| format!("intro {name}")).collect())
    });
}
