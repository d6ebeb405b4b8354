//! The choices that a state's step has, whether or not the run comes to them.

use super::{
    Machine, StateId, WireRef,
    expand::Resolved,
    store::{Place, Token},
    tables::Action,
};
use crate::{
    Interrupt,
    prover::{Prover, ProverError, Subject},
    variables::Environment,
};

impl<P: Prover> Machine<P> {
    /// The first `most` wires and matches that the picked goal can settle on, each with its variables.
    #[doc(hidden)]
    pub fn routes_of_picked(
        &mut self,
        prover: &mut P,
        state: StateId,
        most: usize,
        interrupt: &Interrupt,
    ) -> Result<Vec<(WireRef, Environment)>, ProverError> {
        let Some(token) = self.search.states[state].picked else { return Ok(Vec::new()) };
        let Token { goal, ref place, scope, creator, .. } = self.search.tokens[token];
        let routes = match place {
            Place::Undecided(wires) => wires.iter().take(most).map(|wire| (*wire, scope)).collect(),
            Place::Matching(_, routes) => {
                let shared = &self.search.states[creator].shared;
                let at = Subject::new(shared, &self.derivation.goals[goal].value, interrupt);
                self.program.routes_afresh(most, *routes, &mut self.routing, at, prover)?
            }
            Place::Wire(_) | Place::Inside(_) => Vec::new(),
        };
        let described = |(wire, scope)| {
            (self.program.wire_ref(wire), self.routing.scopes.environment(scope).clone())
        };
        Ok(routes.into_iter().map(described).collect())
    }

    /// The tactic that the picked goal's box comes to with that goal's variables, if it uses any.
    #[doc(hidden)]
    pub fn tactic_of_picked(
        &self,
        prover: &mut P,
        state: StateId,
        interrupt: &Interrupt,
    ) -> Result<Option<P::Tactic>, ProverError> {
        let state = &self.search.states[state];
        let Some(token) = state.picked.map(|it| &self.search.tokens[it]) else { return Ok(None) };
        let is_open = |index: &_| {
            matches!(self.program.boxes[*index].action, Action::OpenTactic(_) | Action::Passed(_))
        };
        let Some(index) = self.program.box_ahead(&token.place).filter(is_open) else {
            return Ok(None);
        };
        let at = Subject::new(&state.shared, &self.derivation.goals[token.goal].value, interrupt);
        Ok(match self.resolve_box(index, token.scope, at, prover)? {
            Resolved::Tactic(tactic) => Some(tactic),
            Resolved::Call(_) => None,
        })
    }
}
