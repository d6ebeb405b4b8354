//! What Coq is told before a strategy's first step, and which of it a script must repeat.

use crate::{
    ide::{Answer, Ide, Patience, StateId, attempt},
    lexer,
    place::Place,
    source::Pieces,
    successes::MARK,
};
use proofwire_core::prover::ProverError;

/// The ways to have a proof read as Ltac, least first: after Ltac2 has been imported it takes the
/// second, and under `-noinit` perhaps the third.
const MODES: [&[&str]; 3] = [&[], &[USE_LTAC], &["Require Import Init.Ltac.", USE_LTAC]];
const USE_LTAC: &str = r#"Proof Mode "Classic"."#;

/// Goals are told apart by their text, so none of it may be left out or run together.
const PRINTING: [&str; 4] = [
    "Set Printing Depth 100000.",
    "Set Printing Width 100000.",
    "Unset Printing Compact Contexts.",
    "Unset Hyps Limit.",
];

/// How much of a lemma an attempt is about.
pub(crate) enum Extent {
    Lemma(Frame),
    OneGoal,
}

/// What stands around the tactics of a whole proof.
pub(crate) struct Frame {
    /// The file's own `Proof` sentence.
    pub(crate) header: Option<String>,
    pub(crate) ending: &'static str,
    pub(crate) scope: Scope,
}

/// Whether the proof has a say in the lemma's type.
#[derive(PartialEq, Eq)]
pub(crate) enum Scope {
    Global,
    Section,
    /// Other files may count on the variables that the lemma has with this, its admitted proof.
    AdmittedInSection(String),
}

pub(crate) struct Opening {
    /// The file's own sentences from the statement on, short of the header of a whole proof.
    pub(crate) stated: Vec<String>,
    pub(crate) extent: Extent,
    /// Coq's name for the lemma.
    pub(crate) name: String,
    pub(crate) mode: &'static [&'static str],
    pub(crate) place: Place,
    /// The section's variables that the lemma is not to depend on: by `Proof using`, or as admitted.
    pub(crate) forbidden: Vec<String>,
}

impl Frame {
    pub(crate) fn header(&self) -> &str {
        self.header.as_deref().unwrap_or("Proof.")
    }
}

impl Opening {
    pub(crate) fn new(
        ide: &mut Ide,
        base: StateId,
        stated: Vec<String>,
        extent: Extent,
        patience: Patience<'_>,
    ) -> Answer<Self> {
        let mut state = ide.add_all(base, &stated, patience)?;
        if let Extent::Lemma(frame) = &extent {
            state = ide.add(state, frame.header(), patience)?;
        }
        let name = ide.open_proofs(patience)?.into_iter().next();
        let name =
            name.ok_or_else(|| ProverError::Refused("no proof is open at this point".into()))?;
        let (mode, state) = enter_ltac(ide, state, patience)?;
        let place = Place::survey(ide, state, patience)?;
        let mut opening = Self { stated, extent, name, mode, place, forbidden: Vec::new() };
        if let Extent::Lemma(frame) = &opening.extent
            && frame.scope != Scope::Global
        {
            let state = opening.admit(ide, base, frame, patience)?;
            opening.forbidden = opening.unused_variables(ide, state, patience)?;
        }
        Ok(opening)
    }

    /// Admits the lemma as the file does, or else at once.
    fn admit(
        &self,
        ide: &mut Ide,
        base: StateId,
        frame: &Frame,
        patience: Patience<'_>,
    ) -> Answer<StateId> {
        let stated = ide.add_all(base, &self.stated, patience)?;
        if let Scope::AdmittedInSection(proof) = &frame.scope {
            let added = Pieces::new(proof.clone()).add_all(ide, stated, patience);
            if let Ok(state) = attempt(added.and_then(|it| ide.open_proofs(patience).map(|_| it)))?
            {
                return Ok(state);
            }
        }
        let sentences: Vec<_> = frame.header.as_deref().into_iter().chain(["Admitted."]).collect();
        ide.add_all(stated, &sentences, patience)
    }

    /// Options that only change what Coq prints or stores, so that no script needs them.
    pub(crate) fn settings(&self) -> Vec<String> {
        // The cache would be left in the user's folder.
        let cache = self.place.has("lia").then_some("Unset Lia Cache.");
        PRINTING.into_iter().chain(cache).map(str::to_owned).collect()
    }

    /// All the sentences from above the statement to the starting goal.
    pub(crate) fn sentences(&self) -> Vec<String> {
        let mut sentences = self.stated.clone();
        if let Extent::Lemma(frame) = &self.extent {
            sentences.push(frame.header().to_owned());
        }
        sentences.extend(self.mode.iter().map(|it| (*it).to_owned()));
        sentences.extend(self.settings());
        sentences.extend(self.clearing());
        sentences
    }

    /// Keeps tactics from reaching for what `Qed` would then refuse.
    pub(crate) fn clearing(&self) -> Option<String> {
        let each: Vec<_> = self.forbidden.iter().map(|name| format!("try clear {name}")).collect();
        (!each.is_empty()).then(|| format!("all: {}.", each.join("; ")))
    }

    /// The section's variables that the lemma, which `after` has just ended, does not depend on. They
    /// are those that can be cleared from a goal which mentions it, last first.
    pub(crate) fn unused_variables(
        &self,
        ide: &mut Ide,
        after: StateId,
        patience: Patience<'_>,
    ) -> Answer<Vec<String>> {
        let goal = format!("Goal let _ := @{} in Prop.", self.name);
        let clearing = self.place.turnstile.adapt(&format!(
            r#"1: repeat match goal with H_ : _ |- _ => clear H_; idtac "{MARK}" H_ end."#
        ));
        let printed = ide
            .add(after, &goal, patience)
            .and_then(|state| ide.run_all(state, self.mode, patience))
            .and_then(|state| ide.query(state, &self.place.runnable(&clearing), patience));
        // Where the lemma has no name to be asked by, `Qed` alone judges what a proof may use.
        let printed = attempt(printed)?.unwrap_or_default();
        let names = printed.iter().filter_map(|line| line.strip_prefix(MARK));
        Ok(names.map(lexer::one_line).map(|name| name.trim_start_matches('@').to_owned()).collect())
    }
}

fn enter_ltac(
    ide: &mut Ide,
    state: StateId,
    patience: Patience<'_>,
) -> Answer<(&'static [&'static str], StateId)> {
    let mut complaint = String::new();
    for mode in MODES {
        let entered = ide.run_all(state, mode, patience).and_then(|state| {
            ide.query(
                state,
                "all: lazymatch goal with |- _ => idtac end; [ idtac .. ].",
                patience,
            )?;
            Ok(state)
        });
        match attempt(entered)? {
            Ok(state) => return Ok((mode, state)),
            Err(message) => complaint = message,
        }
    }
    Err(ProverError::Refused(format!("Ltac cannot be used in this proof: {complaint}")))
}
