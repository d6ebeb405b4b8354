//! The graphs that goals have been in, as a tree of nested boxes.

use proofwire_core::{
    BoxId, GraphRef, NodeKind, Strategy,
    eval::{Frame, Position},
};
use rustc_hash::FxHashMap;
use std::ops::Index;

/// Each position is as long as its scope is deep, so relocating an endless recursion would not end either.
const MOST_RELOCATED_DEPTH: usize = 200;

/// A graph, reached through nested boxes. Every call by the same boxes has the same scope.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Scope {
    pub graph: GraphRef,
    /// The scope around it, and the box there; `None` for a main graph.
    pub outer: Option<(usize, BoxId)>,
}

/// A wire of a scope's graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    pub scope: usize,
    pub wire: usize,
}

/// Each scope comes after the one around it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scopes {
    list: Vec<Scope>,
    depths: Vec<usize>,
    numbers: FxHashMap<Scope, usize>,
}

impl Scopes {
    pub fn all(&self) -> &[Scope] {
        &self.list
    }

    /// How many boxes lie around a scope.
    pub fn depth(&self, scope: usize) -> usize {
        self.depths[scope]
    }

    /// The main graph, and the boxes that lead from it to a scope.
    pub fn path(&self, mut scope: usize) -> (&GraphRef, Vec<Frame>) {
        let mut frames = Vec::new();
        while let Scope { graph, outer: Some((outer, box_id)) } = &self.list[scope] {
            frames.push(Frame { box_id: box_id.clone(), alternative: graph.alternative });
            scope = *outer;
        }
        frames.reverse();
        (&self.list[scope].graph, frames)
    }

    pub(crate) fn push(&mut self, scope: Scope) {
        self.numbers.insert(scope.clone(), self.list.len());
        self.depths.push(scope.outer.as_ref().map_or(0, |(outer, _)| self.depths[*outer] + 1));
        self.list.push(scope);
    }

    pub(super) fn main(&mut self, strategy: &Strategy, alternative: usize) -> usize {
        let graph = GraphRef { tactic: strategy.main.clone(), alternative };
        self.number(Scope { graph, outer: None })
    }

    pub(super) fn inside(
        &mut self,
        strategy: &Strategy,
        outer: usize,
        frame: &Frame,
    ) -> Option<usize> {
        let node = strategy.graph(&self.list[outer].graph)?.boxes.get(&frame.box_id)?;
        let NodeKind::Nested(tactic) = &node.kind else { return None };
        let graph = GraphRef { tactic: tactic.clone(), alternative: frame.alternative };
        Some(self.number(Scope { graph, outer: Some((outer, frame.box_id.clone())) }))
    }

    /// Becomes the scopes of `after`, and says where each old place has gone.
    pub(super) fn relocate(
        &mut self,
        before: &Strategy,
        after: &Strategy,
        relocate: &dyn Fn(&Position) -> Option<Position>,
    ) -> FxHashMap<Place, Place> {
        let old = std::mem::take(self);
        let mut places = FxHashMap::default();
        for (scope, Scope { graph, .. }) in old.list.iter().enumerate() {
            if old.depth(scope) > MOST_RELOCATED_DEPTH {
                continue;
            }
            let (main, calls) = old.path(scope);
            let mut position = Position { alternative: main.alternative, calls, wire: 0 };
            for wire in 0..before.graph(graph).map_or(0, |graph| graph.wires.len()) {
                position.wire = wire;
                let new = relocate(&position).and_then(|moved| self.place(after, &moved));
                places.extend(new.map(|new| (Place { scope, wire }, new)));
            }
        }
        places
    }

    fn place(&mut self, strategy: &Strategy, position: &Position) -> Option<Place> {
        let main = self.main(strategy, position.alternative);
        let mut calls = position.calls.iter();
        let scope = calls.try_fold(main, |outer, frame| self.inside(strategy, outer, frame))?;
        let exists = position.wire < strategy.graph(&self.list[scope].graph)?.wires.len();
        exists.then_some(Place { scope, wire: position.wire })
    }

    pub(super) fn number(&mut self, scope: Scope) -> usize {
        self.numbers.get(&scope).copied().unwrap_or_else(|| {
            self.push(scope);
            self.list.len() - 1
        })
    }
}

impl Index<usize> for Scopes {
    type Output = Scope;

    fn index(&self, scope: usize) -> &Scope {
        &self.list[scope]
    }
}
