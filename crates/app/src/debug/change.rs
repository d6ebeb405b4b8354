//! What an edit means for things that lie on the drawing: goals and breakpoints.

use crate::view::Trail;
use proofwire_core::{
    Graph, GraphRef, Site, Strategy, Wire, eval::Position, transform::Relocation,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::{cell::RefCell, collections::VecDeque, hash::Hash, sync::Arc};

pub(super) struct Change<'a> {
    pub(super) before: &'a Arc<Strategy>,
    pub(super) after: &'a Arc<Strategy>,
    pub(super) relocation: Option<&'a Relocation>,
    /// For a graph before and after, the new index of each wire.
    wires: RefCell<FxHashMap<(GraphRef, GraphRef), Vec<Option<usize>>>>,
}

impl<'a> Change<'a> {
    pub(super) fn new(
        before: &'a Arc<Strategy>,
        after: &'a Arc<Strategy>,
        relocation: Option<&'a Relocation>,
    ) -> Self {
        Self { before, after, relocation, wires: RefCell::default() }
    }

    pub(super) fn position(&self, position: &Position) -> Option<Position> {
        if let Some(relocation) = self.relocation {
            return relocation.apply(self.before, position);
        }
        let (old, new) = (graph_at(self.before, position)?, graph_at(self.after, position)?);
        Some(Position { wire: self.wire(old, new, position.wire)?, ..position.clone() })
    }

    /// A box or a wire, in the new strategy.
    pub(super) fn site(&self, site: &Site) -> Option<Site> {
        let moved = |graph: &GraphRef, wire| match position_of(self.before, graph, wire) {
            Some(position) => {
                let position = self.position(&position)?;
                Some((graph_at(self.after, &position)?, position.wire))
            }
            None => Some((graph.clone(), self.wire(graph.clone(), graph.clone(), wire)?)),
        };
        match site {
            Site::Wire(graph, wire) => moved(graph, *wire).map(|(at, wire)| Site::Wire(at, wire)),
            Site::Box(graph, id) => {
                let has = |at: &GraphRef| {
                    self.after.graph(at).is_some_and(|it| it.boxes.contains_key(id))
                };
                let old = self.before.graph(graph)?;
                // A box that was unfolded, or whose graph was renamed, is still at the end of its wire.
                let by_wire = || {
                    let (at, wire) =
                        moved(graph, old.wires.iter().position(|it| it.to.box_id() == Some(id))?)?;
                    let new = self.after.graph(&at)?;
                    let (found, node) =
                        new.boxes.get_key_value(new.wires.get(wire)?.to.box_id()?)?;
                    (node.kind == old.boxes.get(id)?.kind).then(|| Site::Box(at, found.clone()))
                };
                let mut graphs = self.after.graphs().map(|(at, _)| at);
                let folded = graphs.find(|at| self.before.graph(at).is_none() && has(at));
                let kept = Some(graph.clone()).filter(has).or(folded);
                kept.map(|at| Site::Box(at, id.clone())).or_else(by_wire)
            }
            _ => None,
        }
    }

    fn wire(&self, old: GraphRef, new: GraphRef, index: usize) -> Option<usize> {
        let (before, after) = (self.before.graph(&old)?, self.after.graph(&new)?);
        if Arc::ptr_eq(before, after) {
            return Some(index);
        }
        let mut known = self.wires.borrow_mut();
        *known.entry((old, new)).or_insert_with(|| match_wires(before, after)).get(index)?
    }
}

/// Whether two strategies differ in nothing but how they are drawn.
pub(super) fn behave_alike(a: &Strategy, b: &Strategy) -> bool {
    fn wires(graph: &Graph) -> impl Iterator<Item = impl PartialEq> {
        graph.wires.iter().map(|wire| (&wire.from, &wire.to, &wire.goal_type))
    }
    fn boxes(graph: &Graph) -> impl Iterator<Item = impl PartialEq> {
        graph.boxes.iter().map(|(id, node)| (id, &node.kind))
    }
    let same_graph = |x: &Arc<Graph>, y: &Arc<Graph>| {
        Arc::ptr_eq(x, y)
            || (x.search, x.goal) == (y.search, y.goal)
                && wires(x).eq(wires(y))
                && boxes(x).eq(boxes(y))
    };
    let same_tactics = a.tactics.iter().all(|(name, ours)| {
        b.tactics.get(name).is_some_and(|theirs| {
            (ours.choice, ours.graphs.len()) == (theirs.choice, theirs.graphs.len())
                && ours.graphs.iter().zip(&theirs.graphs).all(|(x, y)| same_graph(x, y))
        })
    });
    a.main == b.main && a.types == b.types && a.tactics.len() == b.tactics.len() && same_tactics
}

/// The graph that a position's wire is in.
fn graph_at(strategy: &Strategy, position: &Position) -> Option<GraphRef> {
    let root = GraphRef { tactic: strategy.main.clone(), alternative: position.alternative };
    Trail { root, frames: position.calls.clone() }.graph(strategy)
}

/// A wire, by the shortest way from the main graph tactic; `None` if nothing leads to its graph.
pub(super) fn position_of(strategy: &Strategy, graph: &GraphRef, wire: usize) -> Option<Position> {
    let Trail { root, frames } = Trail::to(strategy, graph);
    (root.tactic == strategy.main).then_some(Position {
        alternative: root.alternative,
        calls: frames,
        wire,
    })
}

/// Wires have no names, so each is known again by as much of it as has stayed the same.
fn match_wires(before: &Graph, after: &Graph) -> Vec<Option<usize>> {
    fn pair<'g, K: Hash + Eq>(
        (before, after): (&'g Graph, &'g Graph),
        matched: &mut [Option<usize>],
        key: impl Fn(&'g Wire) -> K,
    ) {
        let taken: FxHashSet<_> = matched.iter().flatten().copied().collect();
        let mut free = FxHashMap::<K, VecDeque<usize>>::default();
        for (index, wire) in after.wires.iter().enumerate().filter(|(it, _)| !taken.contains(it)) {
            free.entry(key(wire)).or_default().push_back(index);
        }
        for (wire, new) in before.wires.iter().zip(matched).filter(|(_, new)| new.is_none()) {
            *new = free.get_mut(&key(wire)).and_then(VecDeque::pop_front);
        }
    }
    let (graphs, mut matched) = ((before, after), vec![None; before.wires.len()]);
    pair(graphs, &mut matched, |wire| (&wire.from, &wire.to, &wire.goal_type));
    pair(graphs, &mut matched, |wire| (&wire.from, &wire.to));
    pair(graphs, &mut matched, |wire| (wire.from.box_id(), &wire.goal_type));
    pair(graphs, &mut matched, |wire| (wire.to.box_id(), &wire.goal_type));
    matched
}
