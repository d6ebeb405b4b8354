//! A running Coq, and how much of a file it has read.

use crate::{
    ide::{Answer, Ide, Patience, StateId, attempt},
    launch::Launch,
    reuse::Shelf,
    source::Source,
};
use proofwire_core::{Interrupt, Limit, prover::ProverError};
use std::{collections::BTreeMap, ops::Range, time::Duration};

/// How long Coq may take to start, or over one sentence of the user's own.
pub(crate) const TIME_PER_SENTENCE: Duration = Duration::from_secs(120);

pub(crate) struct Document {
    pub(crate) launch: Launch,
    pub(crate) ide: Ide,
    pub(crate) shelf: Shelf,
    read: Vec<Read>,
}

/// One sentence of the file, and the state after it.
struct Read {
    pieces: Range<usize>,
    /// `None` where `Admitted` stands in for the pieces.
    text: Option<String>,
    state: StateId,
    open_proofs: usize,
}

/// Why Coq cannot get past the sentences that start at these pieces. They are not tried twice.
pub(crate) type Obstacles = BTreeMap<usize, String>;

impl Document {
    pub(crate) fn start(launch: &Launch, interrupt: &Interrupt) -> Answer<Self> {
        let ide = Ide::start(launch, Patience::at_most(TIME_PER_SENTENCE, interrupt))?;
        Ok(Self { launch: launch.clone(), ide, shelf: Shelf::default(), read: Vec::new() })
    }

    /// How many pieces have been read.
    pub(crate) fn position(&self) -> usize {
        self.read.last().map_or(0, |read| read.pieces.end)
    }

    pub(crate) fn state(&self) -> StateId {
        self.read.last().map_or(self.ide.initial, |it| it.state)
    }

    /// The pieces of the sentence that was read from this piece on.
    pub(crate) fn sentence_at(&self, piece: usize) -> Option<Range<usize>> {
        let read = self.read.get(self.read.partition_point(|read| read.pieces.end <= piece))?;
        (read.pieces.start == piece && read.text.is_some()).then(|| read.pieces.clone())
    }

    /// How many of the sentences read are also the first of `source`.
    pub(crate) fn agreement(&self, source: &Source) -> usize {
        let agrees = |read: &&Read| {
            read.pieces.end <= source.len()
                && read
                    .text
                    .as_deref()
                    .is_some_and(|it| it == source.pieces.span(read.pieces.clone()))
        };
        self.read.iter().take_while(agrees).count()
    }

    /// Goes back to the last sentence that is also in `source`, to read on there.
    pub(crate) fn turn_to(&mut self, source: &Source) {
        self.read.truncate(self.agreement(source));
    }

    /// Reads all that stands before the piece `target`. A proof there that fails, or is not finished,
    /// is admitted, so that work in progress does not hide the lemmas below it.
    pub(crate) fn seek(
        &mut self,
        source: &Source,
        target: usize,
        obstacles: &mut Obstacles,
        interrupt: &Interrupt,
    ) -> Answer<()> {
        self.read.truncate(self.read.partition_point(|read| read.pieces.end <= target));
        loop {
            let piece = self.position();
            // A proof that goes on past the target has the target nested in it.
            let proof_end = self
                .opener()
                .map(|opener| source.end_of_proof(opener))
                .filter(|end| *end <= target);
            let message = if proof_end.is_some_and(|end| piece >= end) {
                "the proof is not finished".to_owned()
            } else if piece >= target {
                return Ok(());
            } else if let Some(message) = obstacles.get(&piece) {
                message.clone()
            } else if let Err(message) = self.read_sentence(source, interrupt)? {
                obstacles.insert(piece, message.clone());
                message
            } else {
                continue;
            };
            let line = source.line(piece.min(source.len() - 1));
            if !self.ide.is_alive() {
                return Err(ProverError::Broken(format!("line {line}: {message}")));
            }
            let is_admitted = match proof_end {
                Some(end) => self.admit(piece..end.max(piece), interrupt)?,
                None => false,
            };
            if !is_admitted {
                let hint = self.launch.hint(&message);
                return Err(ProverError::Broken(format!(
                    "Coq stops at line {line}: {message}{hint}"
                )));
            }
        }
    }

    /// The piece that states the innermost open proof.
    fn opener(&self) -> Option<usize> {
        let depth = self.read.last().map(|read| read.open_proofs).filter(|depth| *depth > 0)?;
        let inside = self.read.iter().rev().take_while(|read| read.open_proofs >= depth);
        inside.last().map(|read| read.pieces.start)
    }

    fn read_sentence(
        &mut self,
        source: &Source,
        interrupt: &Interrupt,
    ) -> Answer<Result<(), String>> {
        let patience = Patience::at_most(TIME_PER_SENTENCE, interrupt);
        let (first, after) = (self.position(), self.state());
        let outcome =
            source.pieces.add_sentence(first, &mut self.ide, after, patience).and_then(|added| {
                let open_proofs = self.ide.open_proofs(patience)?.len();
                let text = Some(source.pieces.span(added.pieces.clone()).to_owned());
                self.read.push(Read {
                    pieces: added.pieces,
                    text,
                    state: added.state,
                    open_proofs,
                });
                Ok(())
            });
        match outcome {
            Err(ProverError::Stopped(Limit::Memory)) => Ok(Err("it ran out of memory".into())),
            Err(ProverError::Stopped(Limit::Time)) if interrupt.check().is_ok() => Ok(Err(
                format!("it takes longer than the limit of {} s", TIME_PER_SENTENCE.as_secs()),
            )),
            other => attempt(other),
        }
    }

    /// Admits the innermost proof in place of its remaining pieces, and says whether Coq agreed.
    fn admit(&mut self, pieces: Range<usize>, interrupt: &Interrupt) -> Answer<bool> {
        let patience = Patience::at_most(TIME_PER_SENTENCE, interrupt);
        let added = self.ide.add(self.state(), "Admitted.", patience);
        let Ok((state, open)) =
            attempt(added.and_then(|state| Ok((state, self.ide.open_proofs(patience)?))))?
        else {
            return Ok(false);
        };
        self.read.push(Read { pieces, text: None, state, open_proofs: open.len() });
        Ok(true)
    }
}
