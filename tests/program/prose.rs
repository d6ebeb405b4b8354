//! The built-in prover's proofs in prose.

use crate::{
    commands::folder_with,
    program::Folder,
    support::{has_program, repository},
};
use proofwire_core::{Interrupt, prose::Content};
use proofwire_formats::find_strategy;
use proofwire_runner::{Options, ProblemSource, Target, Trace, open};
use std::{path::Path, process::Command};

const LISTS: &str = "
    data List a = Nil | Cons a (List a)
    fun (++) : List a -> List a -> List a | Nil ++ ys = ys | Cons x xs ++ ys = Cons x (xs ++ ys)
    fun rev : List a -> List a | rev Nil = Nil | rev (Cons x xs) = rev xs ++ Cons x Nil
    fun qrev : List a -> List a -> List a | qrev Nil ys = ys | qrev (Cons x xs) ys = qrev xs (Cons x ys)
";

fn proofs(folder: &Folder, file: &str, strategy: &str) -> Vec<String> {
    let rows = folder.run(["prove", file, "--strategy", strategy, "--scripts", "--json"]).rows();
    let proved = rows.iter().filter(|row| row["status"] == "proved");
    proved.map(|row| row["proof"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn the_manual_shows_what_rippling_writes() {
    let folder = folder_with("peano-lists.pwt");
    let all = proofs(&folder, "peano-lists.pwt", "rippling");
    let manual = std::fs::read_to_string(repository("docs/prover.md")).unwrap();
    let proof = all.iter().find(|it| it.starts_with("Theorem rev_rev")).unwrap();
    assert!(all.len() == 34 && manual.contains(proof), "{proof}");
    let arguments = ["prove", "peano-lists.pwt", "--strategy", "rippling", "--scripts"];
    assert!(folder.run(arguments).stdout.contains(proof));
    assert!(!folder.run(["prove", "peano-lists.pwt", "--json"]).stdout.contains("\"proof\""));
}

#[test]
fn every_example_is_written_out_with_each_lemma_once_and_before_its_use() {
    for (file, strategy) in [
        ("sorting.pwt", "auto"),
        ("lemmas.pwt", "rippling-lemmas"),
        ("tautologies.pwt", "tautology"),
        ("quantifiers.pwt", "quantifiers"),
        ("trees.pwt", "induction"),
        ("even.pwt", "two-step"),
    ] {
        let all = proofs(&folder_with(file), file, strategy);
        assert!(!all.is_empty(), "{file}");
        for proof in all {
            let stated = proof.lines().filter(|line| line.starts_with("Lemma ")).count();
            for number in 1..=stated {
                let first = proof.find(&format!("Lemma {number}")).unwrap();
                assert!(proof[first..].starts_with(&format!("Lemma {number}: ")), "{proof}");
                assert!(proof.matches(&format!("Lemma {number}")).count() > 1, "{proof}");
            }
            assert!(!proof.contains(&format!("Lemma {}", stated + 1)), "{proof}");
        }
    }
}

#[test]
fn a_proof_says_what_it_assumes() {
    let folder = Folder::new();
    let theory = "const p : Bool  axiom given: p  theorem t: p || q";
    folder.write("a.pwt", theory);
    let expected = "Theorem t: p || q\n  The claim follows from `given`.\n  This proof assumes the axiom `given`.\n";
    assert_eq!(proofs(&folder, "a.pwt", "auto"), [expected]);
}

#[test]
fn each_line_points_to_its_step_even_in_a_lemma_from_an_abandoned_branch() {
    let folder = Folder::new();
    folder.write("a.pwt", format!("{LISTS} theorem t: rev xs = qrev xs Nil"));
    let (source, never) = (ProblemSource::File(folder.path().join("a.pwt")), Interrupt::default());
    proofwire_runner::prover_thread()
        .spawn(move || {
            let mut session = open(&source, None, &never).unwrap();
            let strategy = find_strategy(Path::new("auto")).unwrap();
            let target = Target::Theorem(0);
            let mut run = session.begin(&strategy, &target, Options::default(), &never).unwrap();
            let mut trace = Trace::default();
            while trace.outcome().is_none() {
                trace.push(run.step(&never));
            }
            let prose = trace.outcome().unwrap().report.prose.clone().unwrap();
            assert!(prose.claims.len() > 1);
            for line in prose.claims.iter().flat_map(|claim| &claim.lines) {
                let (_, id) = trace.steps()[line.step.unwrap()].through.clone().unwrap();
                match &line.content {
                    Content::Case(_) => assert_eq!(id.as_str(), "induct_rec"),
                    Content::Calculation { .. } => assert_ne!(id.as_str(), "test"),
                    Content::Sentence(_) => {}
                }
            }
        })
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn users_names_stay_text_in_markdown_and_latex() {
    let (folder, name) = (Folder::new(), r"\input{x} $a_b$ %*<b>#~é∀ж");
    let theory = LISTS.replace("qrev", &format!("`{name}`"));
    folder.write("a.pwt", format!("{theory} theorem `{name}!`: rev xs = `{name}` xs Nil"));
    for file in ["a.md", "a.tex"] {
        assert_eq!(folder.run(["prove", "a.pwt", "--proofs", file]).status, 0);
    }
    let markdown = folder.read("a.md");
    assert!(
        markdown.contains(&format!("## Theorem `{name}!`\n\n`` rev xs = `{name}` xs Nil ``\n"))
    );
    if has_program("pdflatex") && has_program("pdftotext") {
        let output = |program: &str, arguments: &[&str]| {
            let done = Command::new(program).args(arguments).current_dir(folder.path()).output();
            let done = done.unwrap();
            let text = String::from_utf8_lossy(&done.stdout).into_owned();
            assert!(done.status.success(), "{text}");
            text
        };
        output("pdflatex", &["-interaction=nonstopmode", "-no-shell-escape", "a.tex"]);
        let text = output("pdftotext", &["-raw", "a.pdf", "-"]);
        assert!(
            text.contains(r"Theorem \input{x} $a_b$ %*<b>#~") && text.contains("Lemma 1."),
            "{text}"
        );
    }
}

#[test]
fn a_problem_is_never_taken_for_the_file_of_proofs() {
    let folder = folder_with("even.pwt");
    let before = folder.read("even.pwt");
    for path in ["even.pwt", "absent/a.md"] {
        let outcome = folder.run(["prove", "--proofs", path, "even.pwt"]);
        assert!(outcome.status == 2 && outcome.stderr.contains(path), "{outcome:?}");
    }
    assert_eq!(folder.read("even.pwt"), before);
}
