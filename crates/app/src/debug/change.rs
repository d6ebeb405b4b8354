//! What an edit means for things that lie on the drawing: goals and breakpoints.

use crate::view::Trail;
use proofwire_core::{
    Graph, GraphRef, Node, NodeKind, Site, Strategy, Wire,
    eval::{Frame, Position},
    transform::Relocation,
};
use proofwire_runner::Reshaping;
use rustc_hash::{FxHashMap, FxHashSet};
use std::{cell::RefCell, collections::VecDeque, hash::Hash, sync::Arc};

pub(super) struct Change<'a> {
    pub(super) before: &'a Arc<Strategy>,
    pub(super) after: &'a Arc<Strategy>,
    pub(super) relocation: Option<&'a Relocation>,
    /// By the graph before and after.
    wires: RefCell<FxHashMap<(GraphRef, GraphRef), NewIndices>>,
}

/// For each wire of a graph, its index after an edit.
type NewIndices = Vec<Option<usize>>;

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
        let moved = by_new_names(self.before, self.after, position)?;
        let (old, new) = (graph_at(self.before, position)?, graph_at(self.after, &moved)?);
        Some(Position { wire: self.wire(old, new, position.wire)?, ..moved })
    }

    pub(super) fn as_fold(&self) -> Option<Reshaping> {
        let (before, relocation) = (self.before.clone(), self.relocation?.clone());
        Some(Reshaping::new(before.clone(), self.after.clone(), move |at| {
            relocation.apply(&before, at)
        }))
    }

    /// The change, if it gave boxes or graph tactics other names and did nothing else.
    pub(super) fn as_renaming(&self) -> Option<Reshaping> {
        let (before, after) = (self.before.clone(), self.after.clone());
        let is_renaming = before.types == after.types && nameless(&before).eq(nameless(&after));
        is_renaming.then(|| {
            Reshaping::new(before.clone(), after.clone(), move |at| {
                by_new_names(&before, &after, at)
            })
        })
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

/// All that decides what a strategy does, with numbers for the names of boxes and graph tactics.
fn nameless(strategy: &Strategy) -> impl Iterator<Item = impl PartialEq> {
    strategy.graphs().map(|(at, graph)| {
        let mut numbers = FxHashMap::default();
        let ends = graph.wires.iter().flat_map(|wire| [(wire, &wire.from), (wire, &wire.to)]);
        let ends = ends.map(|(wire, end)| {
            let next = numbers.len();
            let number = end.box_id().map(|id| *numbers.entry(id).or_insert(next));
            let kind =
                end.box_id().and_then(|id| graph.boxes.get(id)).map(|node| match &node.kind {
                    NodeKind::Nested(name) => {
                        Err((strategy.tactics.get_index_of(name), node.call_args.clone()))
                    }
                    other => Ok(other.clone()),
                });
            let node = end.box_id().and_then(|id| graph.boxes.get(id));
            let kind = (kind, node.map(|node| node.control()));
            (number, end.on_box("".into()), kind, wire.goal_type.clone(), wire.when)
        });
        let own = &strategy.tactics[&at.tactic];
        let declared = (own.choice, own.once, own.params.clone(), own.locals.clone());
        let tactic = (at.tactic == strategy.main, at.alternative, declared);
        (tactic, graph.search, graph.goal, graph.boxes.len(), ends.collect::<Vec<_>>())
    })
}

/// The same position, where a box on the way to it that has gone is taken to be the one that has come.
fn by_new_names(before: &Strategy, after: &Strategy, position: &Position) -> Option<Position> {
    let mut moved = Position { calls: Vec::new(), ..position.clone() };
    let main =
        |it: &Strategy| GraphRef { tactic: it.main.clone(), alternative: position.alternative };
    let (mut old, mut new) = (before.graph(&main(before))?, after.graph(&main(after))?);
    for frame in &position.calls {
        let come = || new.boxes.keys().find(|id| !old.boxes.contains_key(*id));
        let kept = new.boxes.get_key_value(&frame.box_id).map(|(id, _)| id);
        let id = kept.or_else(|| come().filter(|_| old.boxes.len() == new.boxes.len()))?;
        let inner = |node: &Node| match &node.kind {
            NodeKind::Nested(name) => {
                Some(GraphRef { tactic: name.clone(), alternative: frame.alternative })
            }
            _ => None,
        };
        moved.calls.push(Frame { box_id: id.clone(), ..*frame });
        (old, new) = (
            before.graph(&inner(old.boxes.get(&frame.box_id)?)?)?,
            after.graph(&inner(&new.boxes[id])?)?,
        );
    }
    Some(moved)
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
fn match_wires(before: &Graph, after: &Graph) -> NewIndices {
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
    pair(graphs, &mut matched, |wire| (&wire.from, &wire.to, &wire.goal_type, wire.when));
    pair(graphs, &mut matched, |wire| (&wire.from, &wire.to));
    pair(graphs, &mut matched, |wire| (wire.from.box_id(), &wire.goal_type));
    pair(graphs, &mut matched, |wire| (wire.to.box_id(), &wire.goal_type));
    if before.wires.len() == after.wires.len() {
        pair(graphs, &mut matched, |wire| &wire.goal_type);
    }
    matched
}
