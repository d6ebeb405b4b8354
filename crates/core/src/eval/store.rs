//! Everything that a run has made: goals and the steps between them, and the tree of search states.

use super::{
    Cause, SearchOrder,
    arena::{Arena, Id, Span, id_type},
    headway::Headway,
    queue::{Cells, List, Queue},
    routes::RoutesId,
    scope::ScopeId,
    tables::{BoxIx, Callee, GraphIx, WireIx},
    trail::{TrailId, Trails},
};
use crate::{GoalOrderKind, SearchOrderKind, prover::Prover};
use rustc_hash::FxHashMap;
use std::{num::NonZeroU64, rc::Rc};

id_type!(
    /// A goal of one run. It keeps its id through identity boxes and graph tactics.
    pub GoalId
);
id_type!(
    /// A search state of one run.
    pub StateId
);
id_type!(
    /// One call of a graph.
    pub CallId
);
id_type!(pub(super) StepId);
id_type!(pub(super) TokenId);

macro_rules! numbered {
    ($($name:ident),+) => {$(
        impl $name {
            /// Counts from 0, in the order of making.
            pub fn number(self) -> usize {
                self.position()
            }
        }
    )+};
}
numbered!(GoalId, StateId, CallId);

pub(super) struct DerivedGoal<P: Prover> {
    pub(super) value: P::Goal,
    /// Worked out when a loop is first looked for.
    fingerprint: Option<NonZeroU64>,
    pub(super) made_by: Option<StepId>,
    /// Set only while proofs are shared between branches.
    pub(super) proved_by: Option<StepId>,
}

/// One alternative of a tactic on a goal.
pub(super) struct Step<P: Prover> {
    pub(super) goal: GoalId,
    pub(super) justification: P::Justification,
    pub(super) subgoals: Span<GoalId>,
    pub(super) unproved: u32,
    /// Each subgoal's part of the whole proof.
    pub(super) part: f32,
}

/// A goal in a place. Many states share one.
pub(super) struct Token {
    pub(super) goal: GoalId,
    pub(super) place: Place,
    pub(super) scope: Option<ScopeId>,
    pub(super) trail: Option<TrailId>,
    pub(super) creator: StateId,
    /// The token on a graph tactic's output that this one continues.
    pub(super) inner: Option<TokenId>,
    pub(super) closed: bool,
}

#[derive(Clone)]
pub(super) enum Place {
    Wire(WireIx),
    /// The goal fits several wires. Choosing among them one goal at a time keeps the product lazy.
    Undecided(Rc<Vec<WireIx>>),
    /// Likewise, where the further wires and matches are looked for only when they are needed.
    Matching(WireIx, RoutesId),
    /// The goal was put inside a graph tactic without having entered it.
    Inside(Rc<Inside>),
}

/// Nested boxes from the outermost, each with one of its graphs, and a wire of the last graph.
pub(super) struct Inside {
    pub(super) calls: Vec<(BoxIx, GraphIx)>,
    pub(super) wire: WireIx,
}

#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// The first state of a call.
    Entry,
    Step(StepId),
    Identity,
    Route,
    Failed,
    /// Made from this result of an inner call.
    Return(StateId),
    AlreadyProved,
}

/// Where a state's next successor comes from.
pub(super) enum Cursor<P: Prover> {
    /// No goal has been picked yet.
    Fresh,
    Tactic(BoxIx, Box<P::Alternatives>),
    Route(Rc<Vec<WireIx>>),
    Matches(RoutesId),
    Call(Box<Invocation>),
    Done,
}

/// Progress through the graphs of a graph tactic.
pub(super) struct Invocation {
    pub(super) callee: Callee,
    pub(super) next_graph: usize,
    pub(super) running: Option<CallId>,
    pub(super) had_result: bool,
    /// The variables that the goal starts each graph with.
    pub(super) scope: Option<ScopeId>,
    /// The box, the input, and the key that tells an equal entry; `None` for the main graph tactic.
    pub(super) site: Option<Site>,
}

#[derive(Clone, Copy)]
pub(super) struct Site {
    pub(super) index: BoxIx,
    pub(super) port: u32,
    /// `None` where no equal entry can follow.
    pub(super) entry_key: Option<u64>,
}

pub(super) struct State<P: Prover> {
    pub(super) call: CallId,
    /// The state before this one in the same call.
    pub(super) parent: Option<StateId>,
    pub(super) origin: Origin,
    pub(super) shared: P::State,
    /// Goals in front of boxes. Once a goal is picked, the others.
    pub(super) waiting: Queue,
    pub(super) outputs: List,
    pub(super) created: Span<TokenId>,
    /// From the start of the run, through calls.
    pub(super) headway: Headway,
    pub(super) cost: u32,
    pub(super) picked: Option<TokenId>,
    /// The picked goal's trail with the box that it has entered, which its subgoals inherit.
    pub(super) trail: Option<TrailId>,
    pub(super) cursor: Cursor<P>,
    pub(super) tried: u32,
    pub(super) successors: u32,
    pub(super) pruning: Pruning,
}

/// What `prune` keeps of a state.
#[derive(Default)]
pub(super) struct Pruning {
    pub(super) last_child: Option<StateId>,
    pub(super) elder_sibling: Option<StateId>,
    pub(super) live_children: u32,
    /// How many of the tokens that this state created are not closed.
    pub(super) unclosed: u32,
    /// Tokens from this one on are worked on first.
    pub(super) focus: Option<TokenId>,
    pub(super) dead: bool,
}

/// A built-in order, or the library user's own.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Chosen<K> {
    BuiltIn(K),
    Custom,
}

#[derive(Clone, Copy)]
pub(super) struct Orders {
    pub(super) search: Chosen<SearchOrderKind>,
    pub(super) goal: Chosen<GoalOrderKind>,
}

pub(super) struct Call {
    pub(super) graph: GraphIx,
    /// The state whose step this call is, and the box; `None` for a main graph.
    pub(super) caller: Option<(StateId, Site)>,
    /// The repeating dot, if this is one of its rounds. A goal that comes to it has ended the round.
    pub(super) round_of: Option<BoxIx>,
    /// The call that observers know this one by: for a round, that of the graph around it.
    pub(super) host: CallId,
    pub(super) orders: Orders,
    pub(super) frontier: Box<dyn SearchOrder>,
}

/// Goals and steps, which outlive a change of strategy in mid-run.
pub(super) struct Derivation<P: Prover> {
    pub(super) goals: Arena<GoalId, DerivedGoal<P>>,
    pub(super) steps: Arena<StepId, Step<P>>,
}

pub(super) struct Search<P: Prover> {
    pub(super) states: Arena<StateId, State<P>>,
    pub(super) tokens: Arena<TokenId, Token>,
    pub(super) calls: Arena<CallId, Call>,
    pub(super) cells: Cells,
    pub(super) trails: Trails,
    /// Why a state's first discarded alternative was, in case its step has no other. Few states have one.
    pub(super) setbacks: FxHashMap<StateId, Cause>,
}

impl<P: Prover> Default for Search<P> {
    fn default() -> Self {
        Self {
            states: Arena::default(),
            tokens: Arena::default(),
            calls: Arena::default(),
            cells: Cells::default(),
            trails: Trails::default(),
            setbacks: FxHashMap::default(),
        }
    }
}

impl<P: Prover> Derivation<P> {
    pub(super) fn add_goal(&mut self, value: P::Goal, made_by: Option<StepId>) -> GoalId {
        self.goals.push(DerivedGoal { value, fingerprint: None, made_by, proved_by: None })
    }

    pub(super) fn fingerprint(&mut self, prover: &P, goal: GoalId) -> u64 {
        let DerivedGoal { value, fingerprint, .. } = &mut self.goals[goal];
        *fingerprint = fingerprint.or_else(|| NonZeroU64::new(prover.fingerprint(value)));
        fingerprint.map_or(0, NonZeroU64::get)
    }

    pub(super) fn parent(&self, goal: GoalId) -> Option<GoalId> {
        self.goals[goal].made_by.map(|step| self.steps[step].goal)
    }

    pub(super) fn part(&self, goal: GoalId) -> f32 {
        self.goals[goal].made_by.map_or(1.0, |step| self.steps[step].part)
    }

    pub(super) fn is_proved(&self, goal: GoalId) -> bool {
        self.goals[goal].proved_by.is_some()
    }
}

impl Place {
    /// The wire on which the goal is shown.
    #[inline]
    pub(super) fn wire(&self) -> WireIx {
        match self {
            Self::Wire(wire) | Self::Matching(wire, _) => *wire,
            Self::Undecided(wires) => wires[0],
            Self::Inside(inside) => inside.wire,
        }
    }
}
