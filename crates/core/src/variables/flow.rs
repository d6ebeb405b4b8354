//! Where each variable is bound, and where it can still be read.

use super::{Variables, network::Network};
use crate::{BoxId, GraphRef, Reading, Strategy, TacticName};
use rustc_hash::FxHashMap;

/// What is known of the variables at one place.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Known {
    /// Those whose value here some `$x` can still read.
    pub live: Variables,
    /// Those that every path to here binds. In a run they have a value only if they are live.
    pub bound: Variables,
    /// Those that some path binds.
    pub maybe_bound: Variables,
    /// Whether any path leads here. If not, nothing is bound.
    pub is_reached: bool,
}

/// The flow of variables through a strategy, which may be an unfinished drawing.
///
/// ```
/// use proofwire_core::{End, Graph, Node, Strategy, Wire, variables::Flow};
///
/// let mut graph = Graph::default();
/// let split = graph.add_box("split", Node::atomic("destruct $H"));
/// graph.wires.push(Wire::new(End::Boundary(0), End::Box(split.clone()), "hyp(?H, ?rest)"));
/// let mut strategy = Strategy::new("main", graph);
/// strategy.reading = proofwire_core::Reading::Variables;
/// let known = Flow::of(&strategy).at_box(&strategy.main_graph(), &split);
/// assert_eq!((known.bound.len(), Vec::from_iter(known.live)), (2, vec!["H".into()]));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Flow {
    pub(super) graphs: FxHashMap<GraphRef, GraphFacts>,
    pub(super) tactics: FxHashMap<TacticName, TacticFacts>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct GraphFacts {
    pub(super) before: Vec<Known>,
    pub(super) on: Vec<Known>,
    pub(super) boxes: FxHashMap<BoxId, BoxFacts>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct BoxFacts {
    pub(super) known: Known,
    pub(super) live_after: Variables,
    pub(super) callees: Vec<TacticName>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct TacticFacts {
    pub(super) reads: Variables,
    pub(super) may_bind: Variables,
}

impl Flow {
    /// In the literal reading there are no variables, and every answer is empty.
    pub fn of(strategy: &Strategy) -> Self {
        match strategy.reading {
            Reading::Literal => Self::default(),
            Reading::Variables => Network::new(strategy).solve(strategy),
        }
    }

    /// At the top of a wire, where its type is about to be asked.
    pub fn before_wire(&self, at: &GraphRef, index: usize) -> Known {
        self.graphs.get(at).and_then(|it| it.before.get(index)).cloned().unwrap_or_default()
    }

    /// Where a goal lies on a wire, with what its type has bound.
    pub fn on_wire(&self, at: &GraphRef, index: usize) -> Known {
        self.graphs.get(at).and_then(|it| it.on.get(index)).cloned().unwrap_or_default()
    }

    /// Where goals enter a box, by any wire.
    pub fn at_box(&self, at: &GraphRef, id: &BoxId) -> Known {
        self.box_facts(at, id).map(|it| it.known.clone()).unwrap_or_default()
    }

    /// The graph tactics that a box may run: its own, or those that may be passed to a box `$x`.
    pub fn callees(&self, at: &GraphRef, id: &BoxId) -> &[TacticName] {
        self.box_facts(at, id).map_or(&[], |it| &it.callees)
    }

    /// The variables whose values on entry a graph tactic may read, its own among them.
    pub fn read_by(&self, tactic: &TacticName) -> Variables {
        self.tactics.get(tactic).map(|it| it.reads.clone()).unwrap_or_default()
    }

    /// The variables that a graph tactic may have bound on exit, its own among them.
    pub fn bound_by(&self, tactic: &TacticName) -> Variables {
        self.tactics.get(tactic).map(|it| it.may_bind.clone()).unwrap_or_default()
    }

    /// What can be read after a box, other than by a `failed` wire.
    pub(crate) fn live_after_box(&self, at: &GraphRef, id: &BoxId) -> Variables {
        self.box_facts(at, id).map(|it| it.live_after.clone()).unwrap_or_default()
    }

    fn box_facts(&self, at: &GraphRef, id: &BoxId) -> Option<&BoxFacts> {
        self.graphs.get(at)?.boxes.get(id)
    }
}
