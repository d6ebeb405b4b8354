//! Asking a machine about what it has done. Ids are good only for the machine that gave them out.

use super::{
    CallId, Failure, Frame, GoalId, Move, Placement, Position, StateId, Transition,
    machine::Machine,
    matching::{Asker, Bindings, Matches},
    store::{Origin, Place, TokenId},
    tables::{BoxIx, GraphIx, Target},
};
use crate::{
    GraphRef, Interrupt, TypeText,
    prover::{Prover, ProverError, Subject},
};

impl<P: Prover> Machine<P> {
    pub fn goal(&self, id: GoalId) -> &P::Goal {
        &self.derivation.goals[id].value
    }

    /// What the goals of a state share.
    pub fn prover_state(&self, state: StateId) -> &P::State {
        &self.search.states[state].shared
    }

    /// The goal that a tactic made this one from.
    pub fn parent_goal(&self, id: GoalId) -> Option<GoalId> {
        self.derivation.parent(id)
    }

    /// How often a goal has entered a box, plus each further alternative that was taken.
    pub fn steps(&self) -> u64 {
        self.found.steps
    }

    /// The first accepted proof, and what it assumes.
    pub fn proof(&self) -> Option<(StateId, &[String])> {
        self.found.proof.as_ref().map(|(state, assumes)| (*state, assumes.as_slice()))
    }

    pub fn results(&self) -> &[StateId] {
        &self.found.results
    }

    /// The failure of the branch that got furthest: that closed the largest part of the proof, then
    /// came to most different boxes, then made most moves. Of several, the first.
    ///
    /// ```
    /// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
    /// # use sample::{Coins, paying};
    /// use proofwire_core::{Interrupt, eval::{Cause, Machine, Settings}};
    ///
    /// let mut machine = Machine::new(&paying(), &mut Coins, Settings::default(), (), 7)?;
    /// machine.run(&mut Coins, &Interrupt::default());
    /// let failure = machine.deepest_failure().unwrap();
    /// assert_eq!((*machine.goal(failure.goal), &failure.cause), (1, &Cause::NoAnswer));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn deepest_failure(&self) -> Option<&Failure> {
        self.found.failure.as_ref().map(|(_, failure)| failure)
    }

    /// The goals on each output of the state's graph, from left to right in the proof.
    pub fn outputs(&self, state: StateId) -> Vec<Vec<GoalId>> {
        let graph = self.search.calls[self.search.states[state].call].graph;
        let mut outputs = vec![Vec::new(); self.program.graphs[graph].output_count];
        for token in self.output_tokens(state).into_iter().map(|token| &self.search.tokens[token]) {
            if let Target::Output(port) = self.program.wires[token.place.wire()].target {
                outputs[port as usize].push(token.goal);
            }
        }
        outputs
    }

    /// Every goal of a state, in its own call and those around it, from left to right in the proof.
    pub fn placements(&self, state: StateId) -> Vec<Placement> {
        self.tokens_at(state).into_iter().map(|token| self.placement(token)).collect()
    }

    /// [`Machine::placements`], each with the whole path to its wire.
    pub fn positions(&self, state: StateId) -> Vec<(GoalId, Position)> {
        let position = |token: TokenId| {
            let Placement { goal, wire, call, inside, .. } = self.placement(token);
            let (alternative, mut calls) = self.call_path(call);
            calls.extend(inside);
            (goal, Position { alternative, calls, wire: wire.index })
        };
        self.tokens_at(state).into_iter().map(position).collect()
    }

    /// The goal that the state's step moves, once one has been picked.
    #[doc(hidden)]
    pub fn picked(&self, state: StateId) -> Option<Placement> {
        self.search.states[state].picked.map(|token| self.placement(token))
    }

    pub fn call(&self, state: StateId) -> CallId {
        self.search.calls[self.search.states[state].call].host
    }

    pub fn graph(&self, call: CallId) -> &GraphRef {
        &self.program.graphs[self.search.calls[call].graph].reference
    }

    /// Tests a goal against any type, which may use the strategy's named ones. It is asked with no
    /// variable bound, and as the first subgoal.
    pub fn has_type(
        &mut self,
        prover: &mut P,
        shared: &P::State,
        goal: GoalId,
        goal_type: &TypeText,
        interrupt: &Interrupt,
    ) -> Result<bool, ProverError> {
        let tests = &mut self.program.tests;
        let plan = tests.add(goal_type, prover);
        tests.turn_to(None);
        let at = Subject::new(shared, &self.derivation.goals[goal].value, interrupt);
        let mut asker = Asker { tests, prover, at, position: Some(1), false_part: None };
        Ok(Matches::new(plan, Bindings::default()).next(&mut asker)?.is_some())
    }

    /// The call that made this one, and the box and graph that it chose.
    pub fn caller(&self, call: CallId) -> Option<(CallId, Frame)> {
        let (state, site) = self.search.calls[call].caller?;
        Some((self.call(state), self.frame(site.index, self.search.calls[call].graph)))
    }

    pub fn transition(&self, id: StateId) -> Transition {
        let state = &self.search.states[id];
        let parent = self.predecessor(id);
        let stepped = state.parent.or(parent).and_then(|before| self.search.states[before].picked);
        let is_round =
            |state: StateId| self.search.calls[self.search.states[state].call].round_of.is_some();
        let (kind, taken) = match state.origin {
            Origin::Entry if parent.is_none() => (Move::Start, Vec::new()),
            Origin::Entry if is_round(id) => (Move::Identity, Vec::from_iter(stepped)),
            Origin::Entry => (Move::Enter, Vec::from_iter(stepped)),
            Origin::Step(_) => (Move::Tactic, Vec::from_iter(stepped)),
            Origin::Identity => (Move::Identity, Vec::from_iter(stepped)),
            Origin::Route => (Move::Route, Vec::from_iter(stepped)),
            Origin::Failed => (Move::Failed, Vec::from_iter(stepped)),
            Origin::AlreadyProved => (Move::AlreadyProved, Vec::from_iter(stepped)),
            Origin::Return(result) => {
                let kind = if is_round(result) { Move::Round } else { Move::Leave };
                (kind, self.search.cells.iter(self.search.states[result].outputs).collect())
            }
        };
        let through = stepped
            .filter(|_| !matches!(kind, Move::Route | Move::Round | Move::AlreadyProved))
            .and_then(|token| self.program.box_ahead(&self.search.tokens[token].place));
        Transition {
            parent,
            kind,
            through: through.map(|index| self.program.box_ref(index)),
            taken: taken.into_iter().map(|token| self.placement(token)).collect(),
            placed: state.created.iter().map(|token| self.placement(token)).collect(),
        }
    }

    pub(super) fn tokens_at(&self, state: StateId) -> Vec<TokenId> {
        let search = &self.search;
        let levels = std::iter::successors(Some(&search.states[state]), |state| {
            search.calls[state.call].caller.map(|(caller, _)| &search.states[caller])
        });
        // The goal that an outer level picked is inside the call below it.
        let others = levels.flat_map(|level| {
            search.cells.all(level.waiting).chain(search.cells.iter(level.outputs))
        });
        let mut tokens: Vec<_> = others.chain(search.states[state].picked).collect();
        self.derivation.sort_left_to_right(&mut tokens, |token| search.tokens[*token].goal);
        tokens
    }

    fn placement(&self, token: TokenId) -> Placement {
        let token = &self.search.tokens[token];
        let call = self.call(token.creator);
        let calls = if let Place::Inside(inside) = &token.place { &inside.calls[..] } else { &[] };
        let inside = calls.iter().map(|(index, graph)| self.frame(*index, *graph)).collect();
        Placement {
            goal: token.goal,
            wire: self.program.wire_ref(token.place.wire()),
            call,
            inside,
            environment: self.routing.scopes.environment(token.scope).clone(),
            matched: self
                .routing
                .scopes
                .matched(token.scope, token.goal, token.place.wire())
                .to_vec(),
        }
    }

    fn frame(&self, index: BoxIx, graph: GraphIx) -> Frame {
        let alternative = self.program.graphs[graph].reference.alternative;
        Frame { box_id: self.program.boxes[index].id.clone(), alternative }
    }

    fn call_path(&self, mut call: CallId) -> (usize, Vec<Frame>) {
        let mut frames = Vec::new();
        while let Some((outer, frame)) = self.caller(call) {
            frames.push(frame);
            call = outer;
        }
        frames.reverse();
        (self.program.graphs[self.search.calls[call].graph].reference.alternative, frames)
    }
}
