//! Ways through the hierarchy.

use proofwire_core::{GraphRef, NodeKind, Strategy, eval::Frame};
use proofwire_diagram::Level;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// A graph, and the way to it through nested boxes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Trail {
    pub(crate) root: GraphRef,
    pub(crate) frames: Vec<Frame>,
}

impl Trail {
    /// The shortest way from the main graph tactic. A graph that no box leads to is its own root.
    pub(crate) fn to(strategy: &Strategy, wanted: &GraphRef) -> Self {
        let alternatives =
            |name| 0..strategy.tactics.get(name).map_or(0, |tactic| tactic.graphs.len());
        let roots = alternatives(&strategy.main)
            .map(|alternative| GraphRef { tactic: strategy.main.clone(), alternative });
        let mut queue: VecDeque<_> =
            roots.map(|root| (root.clone(), Self { root, frames: Vec::new() })).collect();
        let mut seen = FxHashSet::from_iter([&strategy.main]);
        while let Some((at, trail)) = queue.pop_front() {
            if at == *wanted {
                return trail;
            }
            for (id, node) in strategy.graph(&at).into_iter().flat_map(|graph| &graph.boxes) {
                let NodeKind::Nested(name) = &node.kind else { continue };
                for alternative in if seen.insert(name) { alternatives(name) } else { 0..0 } {
                    queue.push_back((
                        GraphRef { tactic: name.clone(), alternative },
                        trail.then(&[Frame { box_id: id.clone(), alternative }]),
                    ));
                }
            }
        }
        Self { root: wanted.clone(), frames: Vec::new() }
    }

    pub(crate) fn then(&self, more: &[Frame]) -> Self {
        Self { root: self.root.clone(), frames: [&self.frames, more].concat() }
    }

    pub(crate) fn cut_to(&self, depth: usize) -> Self {
        Self { root: self.root.clone(), frames: self.frames.iter().take(depth).cloned().collect() }
    }

    /// The graphs along the way, the root first, as far as they exist.
    pub(crate) fn graphs(&self, strategy: &Strategy) -> Vec<GraphRef> {
        let mut frames = self.frames.iter();
        let next = |at: &GraphRef| {
            let frame = frames.next()?;
            let NodeKind::Nested(name) = &strategy.graph(at)?.boxes.get(&frame.box_id)?.kind else {
                return None;
            };
            Some(GraphRef { tactic: name.clone(), alternative: frame.alternative })
        };
        std::iter::successors(Some(self.root.clone()), next)
            .take_while(|at| strategy.graph(at).is_some())
            .collect()
    }

    pub(crate) fn graph(&self, strategy: &Strategy) -> Option<GraphRef> {
        self.graphs(strategy).into_iter().nth(self.frames.len())
    }

    /// Which graph of the last graph tactic it leads to.
    pub(crate) fn alternative(&self) -> usize {
        self.frames.last().map_or(self.root.alternative, |frame| frame.alternative)
    }

    /// The way to a graph of the scene that this trail leads to.
    pub(crate) fn to_level(&self, level: &Level) -> Self {
        self.clone().with_alternative(level.lane).then(&level.path)
    }

    /// The same way, to another graph of the last graph tactic.
    pub(crate) fn with_alternative(mut self, alternative: usize) -> Self {
        *self
            .frames
            .last_mut()
            .map_or(&mut self.root.alternative, |frame| &mut frame.alternative) = alternative;
        self
    }

    /// As much of it as an edit has left.
    pub(super) fn mended(&self, strategy: &Strategy) -> Self {
        let first = self.clone().with_alternative(0);
        if self.graph(strategy).is_none() && first.graph(strategy).is_some() {
            return first;
        }
        match self.graphs(strategy).len().checked_sub(1) {
            Some(depth) => self.cut_to(depth),
            None => Self { root: strategy.main_graph(), frames: Vec::new() },
        }
    }
}
