//! A `.v` file as sentences, and the lemmas among them.

use super::lexer::{self, Kind, Token};
use proofwire_core::prover::{Statement, WrittenProof};
use proofwire_formats::FileError;
use std::{ops::Range, path::Path};

const LEMMA_WORDS: [&str; 8] =
    ["Lemma", "Theorem", "Corollary", "Proposition", "Fact", "Remark", "Property", "Example"];
const MODIFIERS: [&str; 6] = ["Local", "Global", "Program", "Polymorphic", "Monomorphic", "Time"];

pub(crate) struct Source {
    pub(crate) text: String,
    sentences: Vec<Range<usize>>,
    /// The line on which each sentence starts, from 1.
    lines: Vec<usize>,
    pub(crate) lemmas: Vec<Lemma>,
}

pub(crate) struct Lemma {
    name: String,
    claim: String,
    /// The number of the sentence that states it.
    pub(crate) statement: usize,
    /// The sentences of its proof, without the one that ends it.
    pub(crate) proof: Range<usize>,
    pub(crate) ending: Option<Ending>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Opaque,
    Transparent,
    Unfinished,
}

impl Source {
    pub(crate) fn new(path: &Path, text: String) -> Result<Self, FileError> {
        if let Some(open) = lexer::tokens(&text).last().filter(|it| it.kind == Kind::Unclosed) {
            let what = if open.text.starts_with('"') { "string" } else { "comment" };
            return Err(FileError::at(
                path,
                &text,
                open.start,
                format!("this {what} is never closed"),
            ));
        }
        let sentences = lexer::sentences(&text);
        let lines = sentences.iter().scan((0, 1), |(counted, line), range| {
            *line +=
                text[std::mem::replace(counted, range.start)..range.start].matches('\n').count();
            Some(*line)
        });
        let mut source = Self { lines: lines.collect(), text, sentences, lemmas: Vec::new() };
        source.lemmas = (0..source.len()).filter_map(|index| source.lemma_at(index)).collect();
        Ok(source)
    }

    pub(crate) fn len(&self) -> usize {
        self.sentences.len()
    }

    pub(crate) fn sentence(&self, index: usize) -> &str {
        &self.text[self.sentences[index].clone()]
    }

    pub(crate) fn line(&self, index: usize) -> usize {
        self.lines[index]
    }

    /// The sentences of the proof that a sentence opens, and how the one after them ends it. A proof
    /// that is still being written stops short of whatever cannot belong to it.
    pub(crate) fn proof_after(&self, opener: usize) -> (Range<usize>, Option<Ending>) {
        let is_past = |sentence| {
            let first = command(sentence).next().map_or("", |token| token.text);
            ending(sentence).is_some()
                || LEMMA_WORDS.contains(&first)
                || ["Goal", "End", "Section", "Module"].contains(&first)
        };
        let end = (opener + 1..self.len()).find(|index| is_past(self.sentence(*index)));
        (opener + 1..end.unwrap_or(self.len()), end.and_then(|index| ending(self.sentence(index))))
    }

    fn lemma_at(&self, index: usize) -> Option<Lemma> {
        let sentence = self.sentence(index);
        let mut tokens = command(sentence);
        let keyword = tokens.next()?;
        let (name, rest) = match keyword.text {
            "Goal" => (format!("Goal at line {}", self.line(index)), keyword.end()),
            word if LEMMA_WORDS.contains(&word) => {
                tokens.next().map(|name| (name.text.to_owned(), name.end()))?
            }
            _ => return None,
        };
        let (proof, ending) = self.proof_after(index);
        if keyword.text == "Example" && has_body(sentence) {
            return None;
        }
        let claim = lexer::one_line(&sentence[rest..]);
        let claim = if keyword.text == "Goal" { claim } else { quantified(&claim) };
        let claim = claim.trim_end_matches('.').trim().to_owned();
        Some(Lemma { name, claim, statement: index, proof, ending })
    }

    pub(crate) fn statement(&self, lemma: &Lemma) -> Statement {
        let mut written = WrittenProof::default();
        written.line = self.line(lemma.statement);
        written.sentences =
            lemma.proof.clone().map(|it| lexer::one_line(self.sentence(it))).collect();
        written.is_finished = lemma.ending.is_some_and(|ending| ending != Ending::Unfinished);
        let mut statement = Statement::new(&lemma.name, &lemma.claim);
        statement.written = Some(written);
        statement
    }
}

/// A sentence's tokens after its attributes and modifiers.
fn command(sentence: &str) -> impl Iterator<Item = Token<'_>> {
    let mut in_attribute = false;
    lexer::tokens(sentence).skip_while(move |token| {
        let skipped = in_attribute || token.text == "#" || MODIFIERS.contains(&token.text);
        in_attribute = (in_attribute || token.text == "#") && token.text != "]";
        skipped
    })
}

fn ending(sentence: &str) -> Option<Ending> {
    let mut tokens = command(sentence);
    match tokens.next()?.text {
        "Qed" | "Save" => Some(Ending::Opaque),
        "Defined" => Some(Ending::Transparent),
        "Admitted" | "Abort" => Some(Ending::Unfinished),
        "Proof" => {
            let next = tokens.next()?;
            let is_term =
                next.kind != Kind::Stop && !["with", "using", "Mode"].contains(&next.text);
            is_term.then_some(Ending::Opaque)
        }
        _ => None,
    }
}

fn outside_brackets(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut depth = 0;
    lexer::tokens(text).filter(move |token| {
        depth += i32::from(matches!(token.text, "(" | "[" | "{"))
            - i32::from(matches!(token.text, ")" | "]" | "}"));
        depth == 0
    })
}

/// Whether a `:=` outside all brackets belongs to no `let`.
fn has_body(sentence: &str) -> bool {
    let count = |text| outside_brackets(sentence).filter(|token| token.text == text).count();
    count(":=") > count("let")
}

/// `binders : claim` as one proposition.
fn quantified(statement: &str) -> String {
    let Some(colon) = outside_brackets(statement).find(|token| token.text == ":") else {
        return statement.to_owned();
    };
    match (statement[..colon.start].trim(), statement[colon.end()..].trim()) {
        ("", claim) => claim.to_owned(),
        (binders, claim) => format!("forall {binders}, {claim}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lemmas_are_listed_with_their_written_proofs() {
        let text = "(* Lemma no : False. *) #[local] Lemma a (n : nat) :\n n = n. Proof. - auto. Qed.\n\
            Example data := 1. Example b : let x := 1 in x = 1. Admitted.\n\
            Fact c : True. Proof I. Goal True. idtac. Theorem d : True. Proof using. easy. Defined.";
        let source = Source::new(Path::new("a.v"), text.into()).unwrap();
        let listed = source.lemmas.iter().map(|lemma| {
            let Statement { name, text, written, .. } = source.statement(lemma);
            let WrittenProof { line, sentences, is_finished, .. } = written.unwrap();
            format!("{line} {name} / {text} / {} / {is_finished}", sentences.join(" "))
        });
        assert_eq!(
            listed.collect::<Vec<_>>(),
            [
                "1 a / forall (n : nat), n = n / Proof. - auto. / true",
                "3 b / let x := 1 in x = 1 /  / false",
                "4 c / True /  / true",
                "4 Goal at line 4 / True / idtac. / false",
                "4 d / True / Proof using. easy. / true",
            ]
        );
    }
}
