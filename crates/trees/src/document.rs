//! A file, and bringing a prover to a place in it.

use crate::{
    Dialect, Launch, Outline, Theorem,
    link::{Link, Patience},
    standby,
};
use proofwire_core::prover::ProverError;
use proofwire_formats::Splice;
use std::{collections::BTreeMap, ops::Range};

pub(crate) struct Document {
    pub(crate) text: String,
    pub(crate) outline: Outline,
    line_starts: Vec<usize>,
    /// The scripts that are read in place of admitted proofs, by theorem.
    pub(crate) proofs: BTreeMap<usize, String>,
}

/// A stretch of a file that is read in one request.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Passage {
    line: usize,
    text: String,
    /// A theorem with its proof, which may fail without hiding what is below it.
    is_lenient: bool,
}

/// A running prover, and what it has read.
pub(crate) struct Reader {
    pub(crate) link: Link,
    pub(crate) identity: String,
    /// Each with the context after it.
    read: Vec<(Passage, u64)>,
    /// Whether a passage was broken off, so that the prover may hold half of its effects.
    is_spoilt: bool,
}

impl Document {
    pub(crate) fn new(text: String, outline: Outline) -> Self {
        let line_starts = text.match_indices('\n').map(|(offset, _)| offset + 1).collect();
        Self { text, outline, line_starts, proofs: BTreeMap::new() }
    }

    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|start| *start <= offset) + 1
    }

    /// All that is above a theorem, or above the end if there is no theorem of that number.
    pub(crate) fn above(&self, number: usize) -> Vec<Passage> {
        let passage = |range: Range<usize>, is_lenient| Passage {
            line: self.line_of(range.start),
            text: self.text[range].to_owned(),
            is_lenient,
        };
        let (mut passages, mut taken) = (Vec::new(), 0);
        for (index, theorem) in self.outline.theorems.iter().enumerate().take(number) {
            passages.push(passage(taken..theorem.statement.start, false));
            taken = theorem.end();
            passages.push(match self.proofs.get(&index) {
                None => passage(theorem.statement.start..taken, true),
                Some(script) => {
                    let stated = passage(theorem.statement.clone(), true);
                    Passage { text: format!("{}\n{script}", stated.text), ..stated }
                }
            });
        }
        let next = self.outline.theorems.get(number);
        passages
            .push(passage(taken..next.map_or(self.outline.end, |it| it.statement.start), false));
        passages.retain(|it| !it.text.trim().is_empty());
        passages
    }

    /// What puts a script in place of an admitted proof. Comments between its sentences stay.
    pub(crate) fn splices(&self, theorem: &Theorem, script: &str) -> Vec<Splice> {
        let Some(last) = theorem.last_sentence() else { return Vec::new() };
        let from_the_left =
            |range: &Range<usize>| self.text[..range.start].trim_end().len()..range.end;
        let mut splices: Vec<_> = (theorem.sentences.iter())
            .map(|sentence| Splice { range: from_the_left(sentence), text: String::new() })
            .collect();
        let above = |offset: usize| self.text[..offset].rsplit('\n').next().unwrap_or_default();
        let indentation = match above(last.start) {
            blank if blank.trim().is_empty() => blank.to_owned(),
            _ => {
                let line = above(theorem.statement.start);
                format!("{}  ", &line[..line.len() - line.trim_start().len()])
            }
        };
        let text = script.lines().map(|line| format!("\n{indentation}{line}")).collect();
        splices.push(Splice { range: from_the_left(last), text });
        splices
    }
}

impl Reader {
    /// Brings the prover in `slot` to the end of these passages, and gives the context there.
    /// It is started if need be, and reads only from the first passage that has changed.
    pub(crate) fn reach<D: Dialect>(
        slot: &mut Option<Self>,
        dialect: &D,
        passages: &[Passage],
        patience: Patience<'_>,
    ) -> Result<u64, ProverError> {
        slot.take_if(|it| {
            let must_go_back = it.is_spoilt || it.agreement(passages) < it.read.len();
            !it.link.is_alive() || must_go_back && !D::KEEPS_CONTEXTS
        });
        let reader = match slot {
            Some(reader) => reader,
            None => slot.insert(Self::start(dialect.launch(), patience)?),
        };
        let agreed = reader.agreement(passages);
        if agreed < passages.len() {
            reader.read.truncate(agreed);
        }
        let mut context = reader.read[..agreed].last().map_or(0, |(_, context)| *context);
        for passage in &passages[agreed..] {
            let manner = if passage.is_lenient { "lenient" } else { "strict" };
            let (before, line) = (context.to_string(), passage.line.to_string());
            reader.is_spoilt = true;
            context =
                reader.link.ask(&["read", &before, &line, &passage.text, manner], patience)?;
            reader.is_spoilt = false;
            reader.read.push((passage.clone(), context));
        }
        Ok(context)
    }

    fn start(launch: Launch, patience: Patience<'_>) -> Result<Self, ProverError> {
        let identity = format!("{:?}{}", launch.command, launch.circumstances);
        if let Some(idle) = standby::take(&identity) {
            return Ok(idle);
        }
        let link = Link::start(launch, patience.interrupt)?;
        Ok(Self { link, identity, read: Vec::new(), is_spoilt: false })
    }

    fn agreement(&self, passages: &[Passage]) -> usize {
        self.read.iter().zip(passages).take_while(|((read, _), wanted)| read == *wanted).count()
    }

    /// The context after all that it has read.
    pub(crate) fn latest(&self) -> Option<u64> {
        self.read.last().map(|(_, context)| *context)
    }
}
