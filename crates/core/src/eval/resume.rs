//! Going on from goals put on wires: after a fold or unfold in mid-run, or to start in the middle.

use super::{
    GoalId, Invalid, Position, StateId,
    arena::Id,
    expand::Arrival,
    machine::{Findings, Machine, Start},
    program::Program,
    steer::Steering,
    store::{Inside, Place, Search, StepId},
    tables::{Action, Tables},
};
use crate::{Code, Finding, Site, Strategy, prover::Prover};
use rustc_hash::FxHashSet;
use std::rc::Rc;

impl<P: Prover> Machine<P> {
    /// Starts afresh from the inputs. Earlier state and call ids become void.
    #[doc(hidden)]
    pub fn start_over(&mut self) {
        self.start_state = self.first_state.clone();
        self.begin(Start::Inputs);
    }

    /// Starts afresh with the first goal on this wire, not on the inputs.
    ///
    /// ```
    /// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
    /// # use sample::{Coins, paying};
    /// use proofwire_core::{Interrupt, eval::{Ending, Machine, Position, Settings}};
    ///
    /// let mut machine = Machine::new(&paying(), &mut Coins, Settings::default(), (), 0)?;
    /// // The input would not admit 0. The last wire leads to `done`.
    /// machine.start_at(&Position { alternative: 0, calls: Vec::new(), wire: 2 })?;
    /// assert_eq!(machine.run(&mut Coins, &Interrupt::default()), Ending::Proved);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn start_at(&mut self, position: &Position) -> Result<(), Invalid> {
        let goals = vec![Arrival::new(
            GoalId::at(0),
            self.program.place(position).ok_or_else(no_such_wire)?,
            None,
        )];
        self.start_state = self.first_state.clone();
        self.begin(Start::Placed {
            alternative: position.alternative,
            goals,
            steps_so_far: Vec::new(),
            is_resumed: false,
        });
        Ok(())
    }

    /// Goes on from `state` in another strategy, with each goal where `relocate` puts it.
    ///
    /// The proof so far is kept. Alternatives not yet tried on the way to `state` are not, and
    /// earlier state and call ids become void. On an error nothing changes.
    ///
    /// ```
    /// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
    /// # use sample::{Coins, paying};
    /// use proofwire_core::{Interrupt, transform::fold, eval::{Ending, Event, Machine, Settings}};
    ///
    /// let mut machine = Machine::new(&paying(), &mut Coins, Settings::default(), (), 8)?;
    /// let Event::Reached(state) = machine.step(&mut Coins, &Interrupt::default()) else { panic!() };
    ///
    /// let (before, mut after) = (paying(), paying());
    /// let folded = fold(&mut after, &before.main_graph(), &["pay".into()], "some_coins".into())?;
    /// machine.resume_in(&after, &mut Coins, state, |at| folded.relocation.apply(&before, at))?;
    /// assert_eq!(machine.run(&mut Coins, &Interrupt::default()), Ending::Proved);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resume_in(
        &mut self,
        strategy: &Strategy,
        prover: &mut P,
        state: StateId,
        relocate: impl Fn(&Position) -> Option<Position>,
    ) -> Result<(), Invalid> {
        let program = Program::compile(strategy, prover)?;
        let mut alternative = 0;
        let mut goals = Vec::new();
        for ((goal, position), token) in
            self.positions(state).into_iter().zip(self.tokens_at(state))
        {
            let position = relocate(&position).ok_or_else(no_such_wire)?;
            alternative = position.alternative;
            let place = program.place(&position).ok_or_else(no_such_wire)?;
            let scope = self.search.tokens[token].scope;
            program.check_calls_around(&place, self.routing.scopes.depth(scope))?;
            goals.push(Arrival::new(goal, place, scope));
        }
        // A goal still on a wire is worked on anew, even if a later state has proved it.
        let open = goals.iter().map(|it| it.goal).collect();
        let steps_so_far = self.steps_around(state, &open);
        self.start_state = self.search.states[state].shared.clone();
        self.prunes &= program.may_prune;
        self.program = program;
        self.begin(Start::Placed { alternative, goals, steps_so_far, is_resumed: true });
        Ok(())
    }

    /// The steps of the proof at `state`, short of the goals in `open`.
    fn steps_around(&self, state: StateId, open: &FxHashSet<GoalId>) -> Vec<StepId> {
        let on_path = self.steps_to(state);
        let step_of = |goal| on_path.get(&goal).copied().or(self.derivation.goals[goal].proved_by);
        let tree = self.derivation.tree(|goal| step_of(goal).filter(|_| !open.contains(&goal)));
        tree.into_iter().filter_map(|(_, step)| step).collect()
    }

    fn begin(&mut self, start: Start) {
        self.start = start;
        (self.search, self.steering) = (Search::default(), Steering::default());
        self.routing.forget_routes();
        self.found = Findings { steps: self.found.steps, ..Findings::default() };
        self.ending = None;
        // What was proved later than the new start must be proved again, by the new strategy.
        for goal in self.derivation.goals.iter_mut() {
            goal.proved_by = None;
        }
        for step in self.derivation.steps.iter_mut() {
            step.unproved = step.subgoals.len;
        }
        if let Start::Placed { steps_so_far, .. } = &self.start
            && self.prunes
        {
            for step in steps_so_far {
                if self.derivation.steps[*step].subgoals.len == 0 {
                    self.derivation.mark_proved(*step);
                }
            }
        }
        self.restart();
    }
}

impl Tables {
    /// A goal is let into the calls around it by itself, and with the variables that it has.
    fn check_calls_around(&self, place: &Place, scopes: usize) -> Result<(), Invalid> {
        let calls = if let Place::Inside(inside) = place { &inside.calls[..] } else { &[] };
        let scoped = calls
            .iter()
            .filter(|(_, graph)| self.own_variables(self.graphs[*graph].heading).is_some());
        let why = if scoped.count() != scopes {
            "a goal would come into or out of the reach of a graph tactic's parameters or locals"
        } else if calls.iter().any(|(index, _)| self.boxes[*index].counts_results) {
            "a goal is inside a graph tactic whose results are counted by `subgoal`"
        } else {
            return Ok(());
        };
        Err(Invalid(vec![Finding::error(Code::Undefined, Site::Strategy, why.to_owned())]))
    }

    fn place(&self, position: &Position) -> Option<Place> {
        let mut graph = self.main.graphs.iter().nth(position.alternative)?;
        let mut calls = Vec::new();
        for frame in &position.calls {
            let index = self.graphs[graph]
                .boxes
                .iter()
                .find(|index| self.boxes[*index].id == frame.box_id)?;
            let Action::Call(callee) = &self.boxes[index].action else { return None };
            graph = callee.graphs.iter().nth(frame.alternative)?;
            calls.push((index, graph));
        }
        let wire = self.graphs[graph].wires.iter().nth(position.wire)?;
        Some(if calls.is_empty() {
            Place::Wire(wire)
        } else {
            Place::Inside(Rc::new(Inside { calls, wire }))
        })
    }
}

fn no_such_wire() -> Invalid {
    let message = "a goal lies on a wire that the strategy does not have".to_owned();
    Invalid(vec![Finding::error(Code::Undefined, Site::Strategy, message)])
}
