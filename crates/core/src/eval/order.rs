//! Evaluation strategies: which state to work on next, and which goal in it.

use super::{GoalId, StateId};
use crate::{BoxId, SearchOrderKind};
use std::{
    cmp::Reverse,
    collections::{BTreeMap, VecDeque},
};

/// A state that may have one more successor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate {
    pub state: StateId,
    /// Steps since the graph was entered, plus the alternatives passed over on the way.
    pub cost: u32,
    /// Goals not yet on an output.
    pub goals: u32,
    /// How often this state has been worked on already.
    pub tried: u32,
}

/// The frontier of one call of a graph.
///
/// The machine pops a state, makes one successor, pushes the state back if it may have more, and
/// then pushes the successor. So alternatives stay lazy, and a stack gives depth-first search.
///
/// ```
/// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
/// # use sample::{Coins, paying};
/// use proofwire_core::{Interrupt, eval::{Candidate, Ending, Machine, SearchOrder, Settings}};
///
/// #[derive(Default)]
/// struct Cheapest(Vec<Candidate>);
///
/// impl SearchOrder for Cheapest {
///     fn push(&mut self, candidate: Candidate) {
///         self.0.push(candidate);
///         self.0.sort_by_key(|it| std::cmp::Reverse(it.cost));
///     }
///
///     fn pop(&mut self) -> Option<Candidate> {
///         self.0.pop()
///     }
/// }
///
/// let settings = Settings::default().custom_search(Cheapest::default);
/// let mut machine = Machine::new(&paying(), &mut Coins, settings, (), 14)?;
/// assert_eq!(machine.run(&mut Coins, &Interrupt::default()), Ending::Proved);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait SearchOrder {
    fn push(&mut self, candidate: Candidate);
    fn pop(&mut self) -> Option<Candidate>;
}

/// A goal in front of a box.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Waiting<'a> {
    pub goal: GoalId,
    pub box_id: Option<&'a BoxId>,
    /// How many steps have failed at that box so far in this run.
    pub failures: u32,
}

/// Picks the goal that a state's step moves.
///
/// ```
/// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
/// # use sample::{Coins, paying};
/// use proofwire_core::eval::{GoalOrder, Settings, Waiting};
///
/// /// Takes a goal in front of the box `done`, if there is one.
/// struct DoneFirst;
///
/// impl GoalOrder for DoneFirst {
///     fn pick(&mut self, goals: &mut dyn Iterator<Item = Waiting<'_>>) -> usize {
///         let mut boxes = goals.map(|goal| goal.box_id.map(|id| id.as_str()));
///         boxes.position(|id| id == Some("done")).unwrap_or(0)
///     }
/// }
///
/// let settings = Settings::default().custom_goal(DoneFirst);
/// # use proofwire_core::{Interrupt, eval::{Ending, Machine}};
/// let mut machine = Machine::new(&paying(), &mut Coins, settings, (), 8)?;
/// assert_eq!(machine.run(&mut Coins, &Interrupt::default()), Ending::Proved);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait GoalOrder {
    /// `goals` come newest first, and are never none. An index past the end means the newest.
    fn pick(&mut self, goals: &mut dyn Iterator<Item = Waiting<'_>>) -> usize;
}

/// The goal whose box has failed most often.
pub(super) struct FailFirst;

impl GoalOrder for FailFirst {
    fn pick(&mut self, goals: &mut dyn Iterator<Item = Waiting<'_>>) -> usize {
        // Looking only this far keeps the cost of a step independent of the number of goals.
        const LOOKAHEAD: usize = 64;
        let ranked =
            goals.take(LOOKAHEAD).enumerate().min_by_key(|(_, goal)| Reverse(goal.failures));
        ranked.map_or(0, |(index, _)| index)
    }
}

pub(super) fn frontier(kind: SearchOrderKind) -> Box<dyn SearchOrder> {
    match kind {
        SearchOrderKind::Depth => Box::new(Depth(Vec::new())),
        SearchOrderKind::Breadth => Box::new(Breadth(VecDeque::new())),
        SearchOrderKind::FewestGoals => Box::new(FewestGoals::default()),
        SearchOrderKind::Deepening => Box::new(Deepening { bound: 1, ..Deepening::default() }),
    }
}

struct Depth(Vec<Candidate>);

impl SearchOrder for Depth {
    fn push(&mut self, candidate: Candidate) {
        self.0.push(candidate);
    }

    fn pop(&mut self) -> Option<Candidate> {
        self.0.pop()
    }
}

struct Breadth(VecDeque<Candidate>);

impl SearchOrder for Breadth {
    fn push(&mut self, candidate: Candidate) {
        self.0.push_back(candidate);
    }

    fn pop(&mut self) -> Option<Candidate> {
        self.0.pop_front()
    }
}

#[derive(Default)]
struct FewestGoals {
    ranked: BTreeMap<(u32, u64), Candidate>,
    arrivals: u64,
}

impl SearchOrder for FewestGoals {
    fn push(&mut self, candidate: Candidate) {
        // Counting each try as a goal stops endless alternatives from starving their successors.
        self.arrivals += 1;
        self.ranked
            .insert((candidate.goals.saturating_add(candidate.tried), self.arrivals), candidate);
    }

    fn pop(&mut self) -> Option<Candidate> {
        self.ranked.pop_first().map(|(_, candidate)| candidate)
    }
}

/// Depth first within a bound on cost. States past it wait for the next round, so none is made twice.
#[derive(Default)]
struct Deepening {
    bound: u32,
    within: Vec<Candidate>,
    beyond: Vec<Candidate>,
}

impl SearchOrder for Deepening {
    fn push(&mut self, candidate: Candidate) {
        if candidate.cost <= self.bound { &mut self.within } else { &mut self.beyond }
            .push(candidate);
    }

    fn pop(&mut self) -> Option<Candidate> {
        if self.within.is_empty() {
            self.bound = self.bound.saturating_add(1 + self.bound / 4);
            self.within.extend(self.beyond.drain(..).rev());
        }
        self.within.pop()
    }
}
