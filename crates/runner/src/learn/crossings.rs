//! Which goals crossed which wires in a run, and whether on the way to its proof.

use super::features::{Questions, Truths};
use crate::Options;
use proofwire_core::{
    Interrupt, Strategy,
    eval::{CallId, Event, GoalId, Machine, Move, Placement, Settings, StateId, WireRef},
    prover::{Problem, Subject},
};
use std::collections::{BTreeMap, HashMap, HashSet};

/// Asking every question of a goal costs far more than a step, so only the first goals of a run
/// are examples of failure. Every goal of the proof is an example of success.
const MAX_FAILED_GOALS: usize = 400;

/// The goals that gave the same answers, and the text of one.
#[derive(Clone, Debug, Default)]
pub(super) struct Examples {
    pub(super) count: usize,
    pub(super) text: String,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Evidence {
    pub(super) in_proofs: BTreeMap<Truths, Examples>,
    pub(super) in_failures: BTreeMap<Truths, Examples>,
}

#[derive(Debug, Default)]
pub struct Study {
    /// How many steps the proof took to find.
    pub(super) proved_in: Option<u64>,
    pub(super) wires: HashMap<WireRef, Evidence>,
}

type Crossing = (GoalId, WireRef, CallId);

#[derive(Default)]
struct Log {
    /// The crossing by which the same goal came to each one, in order of appearance.
    crossings: Vec<(Crossing, Option<usize>)>,
    numbers: HashMap<Crossing, usize>,
    /// For a goal and the first subgoal that a tactic made of it, the crossing that led into that tactic.
    steps: HashMap<(GoalId, Option<GoalId>), usize>,
    /// The state in which each goal appeared, and its answers if they were asked for then.
    goals: HashMap<GoalId, (StateId, Option<Truths>)>,
}

fn crossing(placement: &Placement) -> Crossing {
    (placement.goal, placement.wire.clone(), placement.call)
}

impl Evidence {
    pub(super) fn absorb(&mut self, other: Self) {
        for (own, more) in
            [(&mut self.in_proofs, other.in_proofs), (&mut self.in_failures, other.in_failures)]
        {
            for (truths, examples) in more {
                let count = examples.count;
                own.entry(truths).or_insert(Examples { count: 0, ..examples }).count += count;
            }
        }
    }
}

impl Log {
    fn note<P: Problem>(&mut self, machine: &Machine<P>, state: StateId) -> Vec<GoalId> {
        let transition = machine.transition(state);
        let taken = |goal| {
            transition
                .taken
                .iter()
                .find(|it| it.goal == goal)
                .and_then(|it| self.numbers.get(&crossing(it)))
                .copied()
        };
        let sources: Vec<_> = transition.placed.iter().map(|it| taken(it.goal)).collect();
        if let (Move::Tactic, [parent]) = (transition.kind, &transition.taken[..])
            && let Some(entry) = taken(parent.goal)
        {
            let subgoals = transition.placed.iter().map(|it| Some(it.goal));
            for subgoal in subgoals.chain(transition.placed.is_empty().then_some(None)) {
                self.steps.entry((parent.goal, subgoal)).or_insert(entry);
            }
        }
        for (placement, source) in transition.placed.iter().zip(sources) {
            // Until a goal that fits several wires settles, it is only shown on the first of them.
            let source = if transition.kind == Move::Route {
                source.and_then(|shown| self.crossings[shown].1)
            } else {
                source
            };
            self.numbers.entry(crossing(placement)).or_insert_with(|| {
                self.crossings.push((crossing(placement), source));
                self.crossings.len() - 1
            });
        }
        transition
            .placed
            .iter()
            .map(|it| it.goal)
            .filter(|goal| !self.goals.contains_key(goal))
            .collect()
    }

    /// The crossings of each goal of a proof, from where it was made to the tactic that took it.
    fn on_the_way_to<P: Problem>(&self, machine: &Machine<P>, proved: StateId) -> HashSet<usize> {
        let proof = machine.proof_at(proved);
        let nodes = proof.nodes();
        let entries = nodes.iter().enumerate().filter_map(|(index, node)| {
            self.steps.get(&(
                node.id,
                nodes.get(index + 1).filter(|_| node.subgoals > 0).map(|first| first.id),
            ))
        });
        entries
            .flat_map(|entry| {
                std::iter::successors(Some(*entry), |number| self.crossings[*number].1)
            })
            .collect()
    }
}

/// `None` if the run could not begin, or its proof could not be examined in time.
pub(super) fn study<P: Problem>(
    prover: &mut P,
    strategy: &Strategy,
    theorem: usize,
    options: Options,
    interrupt: &Interrupt,
) -> Option<Study> {
    let (state, goal) = prover.start(theorem, interrupt).ok()?;
    let mut machine = Machine::new(
        strategy,
        prover,
        Settings::default().search(options.search).goal(options.goal),
        state,
        goal,
    )
    .ok()?;
    let (questions, mut log) = (Questions::new(prover, strategy), Log::default());
    let ask = |prover: &mut P, machine: &Machine<P>, state, goal| {
        questions
            .ask(prover, Subject::new(machine.prover_state(state), machine.goal(goal), interrupt))
    };
    loop {
        match machine.step(prover, interrupt) {
            Event::Finished(_) => break,
            Event::Reached(state) => {
                for goal in log.note(&machine, state) {
                    let truths = (log.goals.len() < MAX_FAILED_GOALS)
                        .then(|| ask(prover, &machine, state, goal))
                        .flatten();
                    log.goals.insert(goal, (state, truths));
                }
            }
            _ => {}
        }
    }
    let useful =
        machine.proof().map(|(proved, _)| log.on_the_way_to(&machine, proved)).unwrap_or_default();
    let mut study =
        Study { proved_in: machine.proof().map(|_| machine.steps()), wires: HashMap::new() };
    let mut seen = HashSet::new();
    // A goal that crossed a wire in the proof is no example of failure there, so those go first.
    for is_useful in [true, false] {
        for (_, ((goal, wire, _), _)) in log
            .crossings
            .iter()
            .enumerate()
            .filter(|(number, _)| useful.contains(number) == is_useful)
        {
            let truths = match log.goals[goal] {
                (_, Some(truths)) => truths,
                (state, None) if is_useful => ask(prover, &machine, state, *goal)?,
                _ => continue,
            };
            if seen.insert((goal, wire)) {
                let evidence = study.wires.entry(wire.clone()).or_default();
                let side =
                    if is_useful { &mut evidence.in_proofs } else { &mut evidence.in_failures };
                side.entry(truths)
                    .or_insert_with(|| Examples {
                        count: 0,
                        text: prover.show(machine.goal(*goal)).to_string(),
                    })
                    .count += 1;
            }
        }
    }
    Some(study)
}
