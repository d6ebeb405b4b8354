//! Drawing a strategy from finished proofs, which only Coq's files have.

use crate::{Limits, ProblemSource, ProverChoice};
use proofwire_backend::Backend;
use proofwire_coq::{CoqProver, Replayed, draw_like};
use proofwire_core::{
    Interrupt, Limit, Strategy,
    prover::{Problem, ProverError},
};
use proofwire_formats::FileError;
use std::num::NonZeroUsize;

/// Which proofs to mine, and within what limits.
pub struct Mining<'a> {
    pub problems: &'a [(ProblemSource, ProverChoice)],
    /// Of the lemmas to take. With none, all that are finished are taken.
    pub names: &'a [String],
    /// Takes only each file's first lemma, and every so many after it.
    pub every: NonZeroUsize,
    /// For each proof.
    pub limits: Limits,
    pub stop: &'a Interrupt,
}

pub enum Progress<'a> {
    /// A file has been opened, and has so many proofs to replay.
    Opened(usize),
    Replaying(&'a str),
    Skipped {
        name: &'a str,
        why: String,
    },
}

#[derive(Default)]
pub struct Mined {
    /// `None` if no proof could be replayed. Its boxes have no places yet.
    pub strategy: Option<Strategy>,
    pub proofs: usize,
    /// The names that were asked for, and that no file has.
    pub unknown: Vec<String>,
}

impl Mining<'_> {
    pub fn run(&self, mut tell: impl FnMut(Progress<'_>)) -> Result<Mined, FileError> {
        let (mut proofs, mut unknown) = (Vec::new(), self.names.to_vec());
        for (source, ProverChoice { backend, setting }) in self.problems {
            if backend.name != CoqProver::DESCRIPTION.name {
                return Err(FileError::new(source.path(), "only Coq's proofs can be mined"));
            }
            let mut prover = CoqProver::load(source, setting.as_deref(), self.stop)?;
            let mut lemmas: Vec<_> = prover.theorems().into_iter().enumerate().collect();
            unknown.retain(|name| lemmas.iter().all(|(_, it)| it.name != *name));
            lemmas.retain(|(index, lemma)| {
                let is_finished = lemma.written.as_ref().is_some_and(|it| it.is_finished);
                *index % self.every == 0
                    && (self.names.contains(&lemma.name) || self.names.is_empty() && is_finished)
            });
            tell(Progress::Opened(lemmas.len()));
            for (index, lemma) in lemmas {
                tell(Progress::Replaying(&lemma.name));
                match self.replay(&mut prover, index) {
                    Ok(proof) => proofs.push(proof),
                    Err(ProverError::Stopped(Limit::Cancelled)) => return Ok(Mined::default()),
                    Err(why) => tell(Progress::Skipped { name: &lemma.name, why: why.to_string() }),
                }
            }
        }
        let strategy = (!proofs.is_empty()).then(|| draw_like(&proofs));
        Ok(Mined { strategy, proofs: proofs.len(), unknown })
    }

    fn replay(&self, prover: &mut CoqProver, lemma: usize) -> Result<Replayed, ProverError> {
        prover.prepare(lemma, self.stop)?;
        let watch = self.limits.watch_within(self.stop);
        prover.replay(lemma, watch.interrupt())
    }
}
