//! A `.v` file, and the lemmas in it.

mod command;
mod outline;
mod pieces;

pub(crate) use command::{Ending, Role};
pub(crate) use outline::ProofSpan;
pub(crate) use pieces::Pieces;

use crate::lexer::{self, Kind};
use proofwire_core::prover::{Statement, WrittenProof};
use proofwire_formats::FileError;
use std::{collections::HashMap, ops::Range, path::Path};

pub(crate) struct Source {
    pub(crate) pieces: Pieces,
    roles: Vec<Role>,
    /// The line on which each piece starts, from 1.
    lines: Vec<usize>,
    proofs: Vec<ProofSpan>,
    pub(crate) lemmas: Vec<Lemma>,
}

/// Anything that a strategy can be asked to prove: also an instance or an obligation.
pub(crate) struct Lemma {
    pub(crate) name: String,
    claim: String,
    pub(crate) proof: ProofSpan,
}

impl Source {
    pub(crate) fn new(path: &Path, text: String) -> Result<Self, FileError> {
        if let Some(open) = lexer::tokens(&text).last().filter(|it| it.kind == Kind::Unclosed) {
            let what = if open.text.starts_with('"') { "string" } else { "comment" };
            let message = format!("this {what} is never closed");
            return Err(FileError::at(path, &text, open.start, message));
        }
        let pieces = Pieces::new(text);
        let (mut lines, mut line, mut counted) = (Vec::new(), 1, 0);
        for piece in 0..pieces.len() {
            let start = pieces.bytes(piece).start;
            line += pieces.text[counted..start].matches('\n').count();
            lines.push(line);
            counted = start;
        }
        let roles = outline::roles(&pieces);
        let proofs = outline::proofs(&pieces, &roles);
        let mut source = Self { pieces, roles, lines, proofs, lemmas: Vec::new() };
        source.lemmas = source.proofs.iter().filter_map(|proof| source.lemma(proof)).collect();
        qualify_namesakes(&mut source.lemmas);
        Ok(source)
    }

    pub(crate) fn len(&self) -> usize {
        self.pieces.len()
    }

    pub(crate) fn line(&self, piece: usize) -> usize {
        self.lines[piece]
    }

    pub(crate) fn role(&self, piece: usize) -> Option<Role> {
        self.roles.get(piece).copied()
    }

    /// A sentence's first word after its attributes.
    pub(crate) fn keyword(&self, piece: usize) -> Option<&str> {
        command::command(self.pieces.get(piece)).next().map(|token| token.text)
    }

    pub(crate) fn proof_opened_by(&self, opener: usize) -> Option<&ProofSpan> {
        let index = self.proofs.binary_search_by_key(&opener, |proof| proof.opener).ok()?;
        Some(&self.proofs[index])
    }

    /// The first piece after the proof that Coq has opened at `opener`.
    pub(crate) fn end_of_proof(&self, opener: usize) -> usize {
        self.proof_opened_by(opener).map_or_else(
            || {
                let past = outline::first_past(&self.roles, opener + 1);
                past + usize::from(matches!(self.role(past), Some(Role::Ending(_))))
            },
            ProofSpan::end,
        )
    }

    /// The sentences between a lemma's statement and its ending, at a guess.
    pub(crate) fn steps(&self, lemma: &Lemma) -> Vec<Range<usize>> {
        let (mut steps, mut next) = (Vec::new(), lemma.proof.body.start);
        while next < lemma.proof.body.end {
            let end = outline::sentence_end(&self.pieces, &self.roles, next);
            steps.push(next..end);
            next = end;
        }
        steps
    }

    pub(crate) fn statement(&self, lemma: &Lemma) -> Statement {
        let steps = self.steps(lemma).into_iter();
        let mut written = WrittenProof::default();
        written.line = self.line(lemma.proof.opener);
        written.sentences = steps.map(|step| lexer::one_line(self.pieces.span(step))).collect();
        written.is_finished =
            matches!(lemma.proof.ending, Some(Ending::Opaque | Ending::Transparent));
        written.is_admitted = lemma.proof.ending == Some(Ending::Admitted);
        let mut statement = Statement::new(&lemma.name, &lemma.claim);
        statement.written = Some(written);
        statement
    }

    /// A definition is left out: any term of its type would do, and few are the one that was meant.
    fn lemma(&self, proof: &ProofSpan) -> Option<Lemma> {
        let statement = self.pieces.span(proof.opener..proof.body.start);
        let statement = lexer::one_line(statement.strip_suffix('.').unwrap_or(statement));
        let at_line = |what: &str| format!("{what} at line {}", self.line(proof.opener));
        let (name, claim) = match (self.roles[proof.opener], command::named(&statement)) {
            (Role::Lemma | Role::Instance, (Some(name), rest)) => {
                (name.to_owned(), quantified(rest))
            }
            (Role::Instance, (None, rest)) => (at_line("Instance"), quantified(rest)),
            (Role::Unnamed, _) => {
                let keyword = command::command(&statement).next()?;
                (at_line("Goal"), statement[keyword.end()..].trim().to_owned())
            }
            (Role::Obligation, _) => match self.program_of(proof.opener) {
                Some(name) => (at_line(&format!("Obligation of {name}")), statement),
                None => (at_line("Obligation"), statement),
            },
            _ => return None,
        };
        Some(Lemma { name, claim, proof: proof.clone() })
    }

    /// The name of the definition that an obligation belongs to.
    fn program_of(&self, obligation: usize) -> Option<&str> {
        let mut from_of = lexer::words(self.pieces.get(obligation)).skip_while(|it| *it != "of");
        from_of.nth(1).or_else(|| {
            let is_program = |piece: &usize| {
                matches!(self.roles[*piece], Role::Definition | Role::Instance | Role::Lemma)
                    && lexer::words(self.pieces.get(*piece))
                        .take(4)
                        .any(|word| ["Program", "program", "Equations"].contains(&word))
            };
            command::named(self.pieces.get((0..obligation).rfind(is_program)?)).0
        })
    }
}

/// Puts their modules' names before lemmas that could not otherwise be told apart.
fn qualify_namesakes(lemmas: &mut [Lemma]) {
    let mut counts = HashMap::<String, usize>::new();
    for lemma in lemmas.iter() {
        *counts.entry(lemma.name.clone()).or_default() += 1;
    }
    for lemma in lemmas.iter_mut().filter(|lemma| counts[&lemma.name] > 1) {
        let modules: String = lemma.proof.modules.iter().map(|name| format!("{name}.")).collect();
        lemma.name.insert_str(0, &modules);
    }
}

/// `binders : claim` as one proposition.
fn quantified(statement: &str) -> String {
    let Some(colon) = lexer::outside_brackets(statement).find(|token| token.text == ":") else {
        return statement.trim().to_owned();
    };
    match (statement[..colon.start].trim(), statement[colon.end()..].trim()) {
        ("", claim) => claim.to_owned(),
        (binders, claim) => format!("forall {binders}, {claim}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listed(text: &str) -> Vec<String> {
        let source = Source::new(Path::new("a.v"), text.into()).unwrap();
        let rows = source.lemmas.iter().map(|lemma| {
            let Statement { name, text, written, .. } = source.statement(lemma);
            let WrittenProof { line, sentences, is_finished, .. } = written.unwrap();
            format!("{line} {name} / {text} / {} / {is_finished}", sentences.join(" "))
        });
        rows.collect()
    }

    #[test]
    fn lemmas_are_listed_with_their_written_proofs() {
        let text = "(* Lemma no : False. *) #[local] Lemma a (n : nat) :\n n = n. Proof. - auto. Qed.\n\
            Example data := 1. Example b : let x := 1 in x = 1. Admitted.\n\
            Fact c : True. Proof I. Goal True. idtac. Theorem d : True. Proof using. easy. Defined.";
        assert_eq!(
            listed(text),
            [
                "1 a / forall (n : nat), n = n / Proof. - auto. / true",
                "3 b / let x := 1 in x = 1 /  / false",
                "4 c / True /  / true",
                "4 Goal at line 4 / True / idtac. / false",
                "4 d / True / Proof using. easy. / true",
            ]
        );
    }

    #[test]
    fn instances_obligations_and_nested_lemmas_are_goals_and_definitions_are_not() {
        let text = "Program Definition p : T := _. Next Obligation. Admitted. Obligation 2 of q. Qed.\n\
            Instance done : C := {}. Program Instance later : C. #[global] Instance : C 1. split. Qed.\n\
            Lemma outer : 1 +. 2 = (f . g). Lemma inner : True. Admitted.\n\
            Definition data : nat. exact 0. Defined. auto. Qed. Fail Lemma no : 1.";
        assert_eq!(
            listed(text),
            [
                "1 Obligation of p at line 1 / Next Obligation /  / false",
                "1 Obligation of q at line 1 / Obligation 2 of q /  / true",
                "2 Instance at line 2 / C 1 / split. / true",
                "3 outer / 1 +. 2 = (f . g) / Lemma inner : True. Admitted. Definition data : nat. exact 0. Defined. auto. / true",
                "3 inner / True /  / false",
            ]
        );
    }

    #[test]
    fn namesakes_are_told_apart_by_their_modules() {
        let lemma = "Lemma x : True. Admitted.";
        let text = format!(
            "Module Alias := Nat. Module Import A <: S with Definition t := nat. Section S. {lemma} End S.
             Module Type B. {lemma} Lemma alone : True. Admitted. End B. End A. {lemma}"
        );
        let rows = listed(&text);
        let names: Vec<_> = rows.iter().filter_map(|row| row.split(' ').nth(1)).collect();
        assert_eq!(names, ["A.x", "A.B.x", "alone", "x"]);
    }
}
