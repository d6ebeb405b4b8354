//! A running Coq, and how much of a file it has read.

use super::{
    ide::{Answer, Ide, Patience, StateId, attempt},
    launch::Launch,
    source::Source,
};
use proofwire_core::{Interrupt, Limit, prover::ProverError};
use std::{collections::HashMap, time::Duration};

/// How long Coq may take to start, or over one sentence of the user's own.
pub(crate) const TIME_PER_SENTENCE: Duration = Duration::from_secs(120);

pub(crate) struct Document {
    pub(crate) launch: Launch,
    pub(crate) ide: Ide,
    read: Vec<Read>,
}

/// One sentence of the file, and the state after it.
struct Read {
    text: String,
    state: StateId,
    in_proof: bool,
}

/// Why Coq cannot get past these sentences, by their numbers. They are not tried twice.
pub(crate) type Obstacles = HashMap<usize, String>;

impl Document {
    pub(crate) fn start(launch: &Launch, interrupt: &Interrupt) -> Answer<Self> {
        let ide = Ide::start(launch, Patience::at_most(TIME_PER_SENTENCE, interrupt))?;
        Ok(Self { launch: launch.clone(), ide, read: Vec::new() })
    }

    /// How many sentences have been read.
    pub(crate) fn position(&self) -> usize {
        self.read.len()
    }

    pub(crate) fn state(&self) -> StateId {
        self.read.last().map_or(self.ide.initial, |it| it.state)
    }

    /// How many of the sentences read are also the first of `source`.
    pub(crate) fn agreement(&self, source: &Source) -> usize {
        let sentences = (0..source.len()).map(|index| source.sentence(index));
        self.read.iter().zip(sentences).take_while(|(read, text)| read.text == *text).count()
    }

    /// Goes back to at most this many sentences, and out of any proof.
    pub(crate) fn rewind(&mut self, sentences: usize) {
        self.read.truncate(sentences);
        while self.read.pop_if(|last| last.in_proof).is_some() {}
    }

    /// Reads exactly the first `sentences`. A proof among them that fails, or is not finished, is
    /// admitted, so that work in progress does not hide the lemmas below it.
    pub(crate) fn seek(
        &mut self,
        source: &Source,
        sentences: usize,
        obstacles: &mut Obstacles,
        interrupt: &Interrupt,
    ) -> Answer<()> {
        self.rewind(sentences);
        let mut proof_end = None;
        while self.position() < sentences || proof_end.is_some() {
            let index = self.position();
            let outcome = match obstacles.get(&index) {
                _ if proof_end.is_some_and(|end| index >= end) => {
                    Err("the proof is not finished".to_owned())
                }
                Some(message) => Err(message.clone()),
                None => self.read_sentence(source.sentence(index), interrupt)?,
            };
            if let Err(message) = outcome {
                if proof_end.is_none_or(|end| index < end) {
                    obstacles.insert(index, message.clone());
                }
                if !self.ide.is_alive() {
                    return Err(ProverError::Broken(format!(
                        "line {}: {message}",
                        source.line(index)
                    )));
                }
                let is_admitted = match proof_end {
                    Some(end) => self.admit(source, end, interrupt)?,
                    None => false,
                };
                if !is_admitted {
                    let line = source.line(index.min(source.len() - 1));
                    return Err(ProverError::Broken(format!(
                        "Coq stops at line {line}: {message}"
                    )));
                }
            }
            proof_end = match (self.read.last().is_some_and(|it| it.in_proof), proof_end) {
                (true, None) => {
                    let (proof, ending) = source.proof_after(index);
                    Some((proof.end + usize::from(ending.is_some())).min(sentences))
                }
                (in_proof, end) => end.filter(|_| in_proof),
            };
        }
        Ok(())
    }

    fn read_sentence(&mut self, text: &str, interrupt: &Interrupt) -> Answer<Result<(), String>> {
        let patience = Patience::at_most(TIME_PER_SENTENCE, interrupt);
        let added = self.ide.add(self.state(), text, patience);
        match added.and_then(|state| Ok((state, self.ide.open_proof(patience)?))) {
            Ok((state, proof)) => {
                self.read.push(Read { text: text.to_owned(), state, in_proof: proof.is_some() });
                Ok(Ok(()))
            }
            Err(ProverError::Stopped(Limit::Memory)) => Ok(Err("it ran out of memory".into())),
            Err(ProverError::Stopped(Limit::Time)) if interrupt.check().is_ok() => Ok(Err(
                format!("it takes longer than the limit of {} s", TIME_PER_SENTENCE.as_secs()),
            )),
            other => attempt(other.map(drop)),
        }
    }

    /// Admits the open proof in place of its sentences up to `end`, and says whether Coq agreed.
    fn admit(&mut self, source: &Source, end: usize, interrupt: &Interrupt) -> Answer<bool> {
        let opener = self.read.iter().rposition(|it| !it.in_proof).map_or(0, |index| index + 1);
        self.read.truncate(opener + 1);
        if self.read_sentence("Admitted.", interrupt)?.is_err() {
            return Ok(false);
        }
        let state = self.state();
        self.read.truncate(opener);
        // With a last text that agrees with no file, a later session reads this proof afresh.
        let text =
            |index| if index + 1 < end { source.sentence(index).to_owned() } else { String::new() };
        self.read.extend((opener..end).map(|index| Read {
            text: text(index),
            state,
            in_proof: index + 1 < end,
        }));
        Ok(true)
    }
}
