//! Finding mistakes in a box's or wire's Ltac before any run.

use super::{
    CoqProver,
    document::TIME_PER_SENTENCE,
    ide::{Patience, attempt},
    lexer,
    ltac::{bracketed, looks_local, unknown_name, with_locals},
};
use proofwire_core::Interrupt;

impl CoqProver {
    /// Has Coq read the tactic as a definition, in the context that it has reached. Once an attempt has
    /// begun nothing is vetted, since running the tactic tells more.
    pub(crate) fn vet(&mut self, tactic: &str) -> Result<(), String> {
        if self.attempt.is_some() {
            return Ok(());
        }
        let (interrupt, mut locals) = (Interrupt::default(), Vec::<&str>::new());
        // A Coq that cannot be asked has no opinion: the run will say what is wrong with it.
        while let Ok(document) = self.document(&interrupt) {
            let definition =
                format!("Ltac proofwire_probe := {}.", with_locals(&locals, &bracketed(tactic)));
            let patience = Patience::at_most(TIME_PER_SENTENCE, &interrupt);
            let Ok(Err(message)) =
                attempt(document.ide.query(document.state(), &definition, patience))
            else {
                break;
            };
            let unknown = unknown_name(&message)
                .and_then(|name| lexer::words(tactic).find(|word| *word == name));
            match unknown {
                Some(name) if !self.may_exist(name) => return Err(message),
                Some(name) if locals.contains(&name) || name.contains('.') => break,
                Some(name) => locals.push(name),
                // Notations further down the file may yet give it a meaning.
                None if self.has_notations_ahead() => break,
                None => return Err(message),
            }
        }
        Ok(())
    }

    /// Whether a name that is unknown here could be a hypothesis, or be defined further down the file.
    pub(crate) fn may_exist(&self, name: &str) -> bool {
        let is_hypothesis = name.strip_prefix('H').is_some_and(|rest| rest.len() <= 4);
        let last = name.rsplit('.').next().unwrap_or(name);
        looks_local(name)
            || is_hypothesis
            || lexer::words(&self.source.text).any(|word| word == name || word == last)
    }

    fn has_notations_ahead(&self) -> bool {
        let read = self.document.as_ref().map_or(0, |it| it.position());
        let mut ahead = (read..self.source.len())
            .flat_map(|index| lexer::words(self.source.sentence(index)).take(3));
        !self.is_at_a_chosen_lemma
            && ahead.any(|word| ["Notation", "Infix", "Import", "Export"].contains(&word))
    }
}
