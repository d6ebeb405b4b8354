//! Where goals go when the graph under them is folded or unfolded.

use crate::{
    BoxId, GraphRef, NodeKind, Strategy,
    eval::{Frame, Position},
};
use rustc_hash::FxHashMap;

/// One part of a [`Position`], flattened so that rules can rewrite any prefix.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Hop {
    Box(BoxId),
    Alternative(usize),
    Wire(usize),
}

/// Maps positions in a strategy before a fold or unfold to positions after it.
#[derive(Clone, Debug)]
pub struct Relocation {
    graph: GraphRef,
    rules: FxHashMap<Vec<Hop>, Vec<Hop>>,
    /// A box that no longer exists, so that what lay inside it and has no rule has no place.
    removed: Option<BoxId>,
}

impl Relocation {
    pub(super) fn new(graph: &GraphRef, removed: Option<BoxId>) -> Self {
        Self { graph: graph.clone(), rules: FxHashMap::default(), removed }
    }

    pub(super) fn add(&mut self, from: impl Into<Vec<Hop>>, to: impl Into<Vec<Hop>>) {
        self.rules.insert(from.into(), to.into());
    }

    /// `None` for a goal in a graph that was left out of the unfolding.
    pub fn apply(&self, before: &Strategy, position: &Position) -> Option<Position> {
        let calls = position.calls.iter();
        let hops = calls
            .flat_map(|call| [Hop::Box(call.box_id.clone()), Hop::Alternative(call.alternative)]);
        let hops: Vec<_> = hops.chain([Hop::Wire(position.wire)]).collect();

        let mut graph = GraphRef { tactic: before.main.clone(), alternative: position.alternative };
        let mut moved = Vec::new();
        let mut rewritten_until = 0;
        for (index, hop) in hops.iter().enumerate() {
            if index >= rewritten_until {
                let starts_level = graph == self.graph && !matches!(hop, Hop::Alternative(_));
                let rule = [3, 1].into_iter().filter(|_| starts_level).find_map(|length| {
                    Some((length, self.rules.get(hops.get(index..index + length)?)?))
                });
                match (rule, hop) {
                    (Some((length, replacement)), _) => {
                        moved.extend(replacement.iter().cloned());
                        rewritten_until = index + length;
                    }
                    (None, Hop::Box(id)) if starts_level && self.removed.as_ref() == Some(id) => {
                        return None;
                    }
                    (None, _) => moved.push(hop.clone()),
                }
            }
            match hop {
                Hop::Box(id) => match &before.graph(&graph)?.boxes.get(id)?.kind {
                    NodeKind::Nested(name) => graph.tactic = name.clone(),
                    _ => return None,
                },
                Hop::Alternative(alternative) => graph.alternative = *alternative,
                Hop::Wire(_) => {}
            }
        }
        let Some(Hop::Wire(wire)) = moved.pop() else { return None };
        let calls = moved.chunks(2).map(|pair| match pair {
            [Hop::Box(id), Hop::Alternative(alternative)] => {
                Some(Frame { box_id: id.clone(), alternative: *alternative })
            }
            _ => None,
        });
        Some(Position {
            alternative: position.alternative,
            calls: calls.collect::<Option<_>>()?,
            wire,
        })
    }
}
