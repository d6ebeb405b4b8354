//! Driving the prover by hand, and by bundled strategies.

use proofwire_core::{
    Interrupt, Strategy,
    eval::{Ending, Event, Machine, Settings},
    prover::{Problem, Prover, Subject},
};
use proofwire_formats::bundled::STRATEGIES;
use proofwire_logic::{Builtin, Goal, STACK_BYTES, Theory};

pub(crate) const PEANO_LISTS: &str = include_str!("../../../../examples/peano-lists.pwt");

pub(crate) struct Driver(pub(crate) Builtin);

pub(crate) fn with_large_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(test).unwrap().join().unwrap();
}

pub(crate) fn bundled(name: &str) -> Strategy {
    STRATEGIES.iter().find(|it| it.name == name).unwrap().open().unwrap()
}

impl Driver {
    pub(crate) fn new(theory: &str) -> Self {
        Self(Builtin::new(Theory::from_text(theory).unwrap()))
    }

    pub(crate) fn start(&mut self, goal: &str) -> Option<Goal> {
        self.0.start_typed(goal, &Interrupt::default()).ok().map(|((), goal)| goal)
    }

    /// The subgoals of the first alternative.
    pub(crate) fn apply(&mut self, call: &str, goal: &Goal) -> Option<Vec<Goal>> {
        let words: Vec<_> = call.split(' ').map(str::to_owned).collect();
        let (tactic, interrupt) =
            (self.0.tactic(&words[0], &words[1..]).unwrap(), Interrupt::default());
        let at = Subject::new(&(), goal, &interrupt);
        let mut alternatives = self.0.apply(at, &tactic).ok()?;
        Some(self.0.next(at, &mut alternatives).unwrap()?.subgoals)
    }

    pub(crate) fn holds(&mut self, atom: &str, goal: &Goal) -> bool {
        let atom = self.0.atom(atom, &[]).unwrap();
        self.0.holds(Subject::new(&(), goal, &Interrupt::default()), &atom).unwrap()
    }

    /// Whether the strategy proves the goal within so many steps.
    pub(crate) fn proves(&mut self, strategy: &Strategy, goal: &str, steps: u64) -> bool {
        let goal = self.start(goal).unwrap();
        let mut machine =
            Machine::new(strategy, &mut self.0, Settings::default(), (), goal).unwrap();
        while machine.steps() < steps {
            if let Event::Finished(ending) = machine.step(&mut self.0, &Interrupt::default()) {
                return ending == Ending::Proved;
            }
        }
        false
    }
}
