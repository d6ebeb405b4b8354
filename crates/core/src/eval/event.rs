//! What a run reports.

use super::{CallId, GoalId, StateId};
use crate::{
    BoxId, GraphRef, Limit, SubgoalCount, TypeText, Variable,
    variables::{Environment, Matched},
};

/// The outcome of one [`Machine::step`](super::Machine::step).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A new search state. [`Machine::transition`](super::Machine::transition) says what changed.
    Reached(StateId),
    /// An alternative had a subgoal that fits no wire. The step may have others.
    Discarded(Box<Failure>),
    /// A step had no successor at all.
    Failed(Box<Failure>),
    /// Every goal of this state lies on an output of the main graph.
    Result(StateId),
    Finished(Ending),
}

/// Why a run is over. Proofs and results found on the way stay in the machine, whatever the reason.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The search for one proof found it.
    Proved,
    /// Nothing is left to try.
    Exhausted,
    Stopped(Limit),
    Broken(String),
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Failure {
    pub state: StateId,
    pub goal: GoalId,
    pub graph: GraphRef,
    /// `None` at the boundary of the main graph.
    pub box_id: Option<BoxId>,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cause {
    /// The tactic had no alternative.
    NoAnswer,
    /// `subgoal` has the type of none of the wires that it could go on.
    Misfit { subgoal: GoalId, wires: Vec<Mismatch> },
    /// An equal goal has been here before.
    Loop,
    /// No graph of the graph tactic had a result.
    NoResult,
    /// The prover does not know the tactic or an atom, or would not run it.
    Refused(String),
    /// A box or a type uses this variable, and the goal has no value for it.
    Unbound(Variable),
    /// An answer is the goal itself, where `progress` or a repeating dot wants a change.
    NoProgress,
    /// An answer has this many subgoals, and its box wants another number.
    Miscount { wanted: SubgoalCount, found: usize },
    /// The prover's check refused the finished proof.
    Rejected(String),
}

impl Cause {
    /// Whether the strategy is at fault, so that nothing is known of what the box could do.
    pub(super) fn is_mistake(&self) -> bool {
        matches!(self, Self::Refused(_) | Self::Unbound(_))
    }
}

/// Why a goal does not fit one wire.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mismatch {
    pub wire: WireRef,
    pub goal_type: TypeText,
    /// The first conjunct that is false, with named types opened.
    pub false_part: TypeText,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct WireRef {
    pub graph: GraphRef,
    pub index: usize,
}

/// A goal on a wire, in one call of the wire's graph.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placement {
    pub goal: GoalId,
    pub wire: WireRef,
    pub call: CallId,
    /// For a goal that was put inside graph tactics and has yet to be let in, the way to its wire from `call`.
    pub inside: Vec<Frame>,
    /// The goal's variables here, with what this wire has bound.
    pub environment: Environment,
    /// The parts of the goal that this wire's type matched, where the prover says.
    pub matched: Vec<Matched>,
}

/// How a state differs from the one that it came from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Transition {
    pub parent: Option<StateId>,
    pub kind: Move,
    /// The box that goals went into or came out of.
    pub through: Option<(GraphRef, BoxId)>,
    pub taken: Vec<Placement>,
    pub placed: Vec<Placement>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Move {
    /// Goals are put on the main graph.
    Start,
    Tactic,
    Identity,
    /// A goal that may fit several wires, or one by several matches, settles on one of those.
    /// Until then it is shown with the first.
    Route,
    /// The box had no successor, and the goal leaves it by a `failed` wire.
    Failed,
    Enter,
    Leave,
    /// A round of a repeating dot is over. Its goals stay where they are.
    Round,
    /// The goal was proved in another branch, and goals are independent.
    AlreadyProved,
}

/// A wire, reached from the main graph tactic through nested boxes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    /// Which graph of the main graph tactic.
    pub alternative: usize,
    pub calls: Vec<Frame>,
    pub wire: usize,
}

/// A graph tactic's box, and one of its graphs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    pub box_id: BoxId,
    pub alternative: usize,
}
