//! Putting proofs into the user's file, once Coq has confirmed that it still reads as it did.

mod placing;

use crate::{
    CoqProver,
    document::Obstacles,
    ide::Answer,
    not_running,
    source::{Ending, Source},
};
use placing::Placer;
use proofwire_core::{
    Interrupt,
    prover::{ProverError, Script, Standing, WriteBack},
};
use proofwire_formats::{FileError, Original, Splice};
use std::ops::Range;

/// A proof that is to be written.
struct Insertion {
    name: String,
    /// The bytes of the admitted proof.
    replaced: Range<usize>,
    splices: Vec<Splice>,
}

/// A sentence that Coq refuses, and did not before the proofs were put in.
struct Fault {
    /// Where it stands in the original text.
    offset: usize,
    message: String,
}

impl CoqProver {
    pub(crate) fn write(
        &mut self,
        proofs: &[(usize, Script)],
        interrupt: &Interrupt,
    ) -> Answer<WriteBack> {
        self.original()?.ensure_unchanged().map_err(refusal)?;
        let mut outcome = WriteBack::default();
        let mut insertions = self.insertions(proofs, interrupt)?;
        while !insertions.is_empty()
            && let Some(fault) = self.first_fault(&insertions, interrupt)?
        {
            let (culprit, why) = self.culprit(&insertions, fault, interrupt)?;
            outcome.left_out.push((insertions.remove(culprit).name, why));
        }
        if !insertions.is_empty() {
            self.original()?.save(&splices(&insertions)).map_err(refusal)?;
        }
        outcome.written = insertions.into_iter().map(|it| it.name).collect();
        Ok(outcome)
    }

    fn original(&self) -> Answer<&Original> {
        self.original.as_ref().ok_or_else(|| ProverError::Refused("it is in no file".into()))
    }

    /// Those of the proofs that are checked and have an admitted one to replace, from the top.
    fn insertions(
        &mut self,
        proofs: &[(usize, Script)],
        interrupt: &Interrupt,
    ) -> Answer<Vec<Insertion>> {
        let is_wanted = |(theorem, script): &&(usize, Script)| {
            let ending = self.source.lemmas.get(*theorem).and_then(|lemma| lemma.proof.ending);
            script.standing == Standing::Checked && ending == Some(Ending::Admitted)
        };
        let mut proofs: Vec<_> = proofs.iter().filter(is_wanted).collect();
        proofs.sort_by_key(|(theorem, _)| *theorem);
        proofs.dedup_by_key(|(theorem, _)| *theorem);
        if proofs.is_empty() {
            return Ok(Vec::new());
        }
        // This finds the sentences, and what is wrong with the file already.
        match self.seek(self.source.len(), interrupt) {
            Err(ProverError::Broken(_))
                if self.document.as_mut().is_some_and(|it| it.ide.is_alive()) => {}
            other => {
                other?;
            }
        }
        let placer = Placer::new(&self.source, self.document.as_ref().ok_or_else(not_running)?);
        let mut insertions = Vec::new();
        for (theorem, script) in proofs {
            let lemma = &self.source.lemmas[*theorem];
            let splices = placer.splices(&lemma.proof, &script.text).ok_or_else(|| {
                ProverError::Refused(format!(
                    "Coq no longer reads the file as far as {}",
                    lemma.name
                ))
            })?;
            let bytes = |piece| self.source.pieces.bytes(piece);
            let replaced = bytes(lemma.proof.opener).end..bytes(lemma.proof.body.end).end;
            insertions.push(Insertion { name: lemma.name.clone(), replaced, splices });
        }
        Ok(insertions)
    }

    /// Has Coq read the file as it would be with these proofs.
    fn first_fault(
        &mut self,
        insertions: &[Insertion],
        interrupt: &Interrupt,
    ) -> Answer<Option<Fault>> {
        let splices = splices(insertions);
        let text = spliced(&self.source.pieces.text, &splices);
        let changed = Source::new(&self.path, text).map_err(refusal)?;
        let mut obstacles = Obstacles::new();
        self.document(interrupt)?;
        let document = self.document.as_mut().ok_or_else(not_running)?;
        document.turn_to(&changed);
        let read = document.seek(&changed, changed.len(), &mut obstacles, interrupt);
        document.turn_to(&self.source);
        match read {
            // The last obstacle says why Coq stopped.
            Err(ProverError::Broken(_)) if !obstacles.is_empty() => {}
            other => other?,
        }
        let known: Vec<_> =
            self.obstacles.keys().map(|piece| self.source.pieces.bytes(*piece).start).collect();
        let mut faults = obstacles.into_iter().map(|(piece, message)| Fault {
            offset: original_offset(changed.pieces.bytes(piece).start, &splices),
            message,
        });
        Ok(faults.find(|fault| {
            !known.contains(&fault.offset) || containing(insertions, fault.offset).is_some()
        }))
    }

    /// The index of the first proof that the file cannot have along with those above it, and why.
    fn culprit(
        &mut self,
        insertions: &[Insertion],
        mut fault: Fault,
        interrupt: &Interrupt,
    ) -> Answer<(usize, String)> {
        if let Some(index) = containing(insertions, fault.offset) {
            return Ok((index, format!("Coq rejects it in its place: {}", fault.message)));
        }
        // With this many proofs the file is known to be sound, and with that many faulty.
        let (mut sound, mut faulty) = (0, insertions.len());
        while faulty - sound > 1 {
            let middle = sound.midpoint(faulty);
            match self.first_fault(&insertions[..middle], interrupt)? {
                Some(found) => (faulty, fault) = (middle, found),
                None => sound = middle,
            }
        }
        let line = self.source.pieces.text[..fault.offset].matches('\n').count() + 1;
        Ok((sound, format!("with it, Coq would stop at line {line}: {}", fault.message)))
    }
}

fn refusal(error: FileError) -> ProverError {
    ProverError::Refused(error.message().to_owned())
}

/// The innermost, where proofs are nested.
fn containing(insertions: &[Insertion], offset: usize) -> Option<usize> {
    insertions.iter().rposition(|it| it.replaced.contains(&offset))
}

fn splices(insertions: &[Insertion]) -> Vec<Splice> {
    let mut splices: Vec<_> = insertions.iter().flat_map(|it| it.splices.clone()).collect();
    splices.sort_by_key(|splice| splice.range.start);
    splices
}

fn spliced(text: &str, splices: &[Splice]) -> String {
    let (mut result, mut copied) = (String::new(), 0);
    for splice in splices {
        result += &text[copied..splice.range.start];
        result += &splice.text;
        copied = splice.range.end;
    }
    result + &text[copied..]
}

/// Where an offset of the spliced text was before. New text counts as the start of what it replaced.
fn original_offset(offset: usize, splices: &[Splice]) -> usize {
    let (mut added, mut removed) = (0, 0);
    for splice in splices {
        let start = splice.range.start + added - removed;
        if offset < start {
            break;
        }
        if offset < start + splice.text.len() {
            return splice.range.start;
        }
        added += splice.text.len();
        removed += splice.range.len();
    }
    offset + removed - added
}
