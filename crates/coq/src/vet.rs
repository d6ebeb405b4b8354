//! Finding mistakes in a box's or wire's Ltac before any run.

use super::{
    CoqProver,
    document::TIME_PER_SENTENCE,
    ide::{Patience, attempt},
    lexer,
    ltac::{bracketed, looks_local, turnstile::Turnstile, unknown_name, with_locals},
    place::Place,
};
use proofwire_core::Interrupt;

impl CoqProver {
    /// The place of the attempt in hand, or else the one that the document has reached. There is none
    /// while Coq cannot be asked, or has not loaded Ltac.
    fn place(&mut self) -> Option<&Place> {
        if self.attempt.is_none() && self.place_reached.is_none() {
            let interrupt = Interrupt::default();
            let document = self.document(&interrupt).ok()?;
            let (state, patience) =
                (document.state(), Patience::at_most(TIME_PER_SENTENCE, &interrupt));
            self.place_reached = Place::survey(&mut document.ide, state, patience).ok();
        }
        self.attempt.as_ref().map(|it| &it.opening.place).or(self.place_reached.as_ref())
    }

    pub(crate) fn turnstile(&mut self) -> Turnstile {
        self.place().map_or(Turnstile::Free, |place| place.turnstile)
    }

    /// The tactic as it is to be run. Once an attempt has begun nothing is vetted, since running the
    /// tactic tells more.
    pub(crate) fn vetted(&mut self, tactic: &str) -> Result<String, String> {
        let Some(place) = self.place() else { return Ok(lexer::one_line(tactic)) };
        let tactic = place.runnable(tactic);
        if self.attempt.is_none() {
            self.vet(&tactic)?;
        }
        Ok(tactic)
    }

    /// Has Coq read the tactic as a definition, in the context that it has reached.
    fn vet(&mut self, tactic: &str) -> Result<(), String> {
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
            || lexer::words(&self.source.pieces.text).any(|word| word == name || word == last)
    }

    fn has_notations_ahead(&self) -> bool {
        let read = self.document.as_ref().map_or(0, |it| it.position());
        let mut ahead = (read..self.source.len())
            .flat_map(|index| lexer::words(self.source.pieces.get(index)).take(3));
        !self.is_at_a_chosen_lemma
            && ahead.any(|word| ["Notation", "Infix", "Import", "Export"].contains(&word))
    }
}
