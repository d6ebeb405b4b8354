//! Tactics that are passed as arguments, to be run by a box that is just `$x`.

use super::{Variables, sole_use, unescape};
use crate::{GraphRef, NodeKind, Reading, Strategy, Variable};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// For each name of a parameter, the graph tactics that some box may pass for it.
type Passed = FxHashMap<Variable, BTreeSet<usize>>;

pub(super) fn callees(strategy: &Strategy, kind: &NodeKind, passed: &Passed) -> Vec<usize> {
    match kind {
        NodeKind::Nested(name) => Vec::from_iter(strategy.tactics.get_index_of(name)),
        NodeKind::Atomic { tactic, .. } => {
            sole_use(tactic).and_then(|it| passed.get(&it)).into_iter().flatten().copied().collect()
        }
        NodeKind::Identity => Vec::new(),
    }
}

pub(super) fn passed_tactics(strategy: &Strategy) -> Passed {
    let mut passed = Passed::default();
    let nodes = strategy.graphs().flat_map(|(_, graph)| graph.boxes.values());
    let nodes: Vec<_> = nodes.filter(|node| !node.args().is_empty()).collect();
    loop {
        let mut has_grown = false;
        for node in &nodes {
            for callee in callees(strategy, &node.kind, &passed) {
                for (param, arg) in strategy.tactics[callee].params.iter().zip(node.args()) {
                    let given = match sole_use(arg) {
                        Some(variable) => passed.get(&variable).cloned().unwrap_or_default(),
                        None => strategy
                            .tactics
                            .get_index_of(unescape(arg).as_str())
                            .into_iter()
                            .collect(),
                    };
                    for tactic in given {
                        has_grown |= passed.entry(param.clone()).or_default().insert(tactic);
                    }
                }
            }
        }
        if !has_grown {
            return passed;
        }
    }
}

/// An argument that some box may run. It means the graph tactic of that name, if there is one.
pub(crate) struct RunArgument {
    pub(crate) graph: GraphRef,
    /// The indices of the box, and of the argument.
    pub(crate) at: (usize, usize),
    pub(crate) name: String,
}

pub(crate) fn run_arguments(strategy: &Strategy) -> Vec<RunArgument> {
    let run_by = |kind: &NodeKind| match kind {
        NodeKind::Atomic { tactic, .. } if strategy.reading == Reading::Variables => {
            sole_use(tactic)
        }
        _ => None,
    };
    let nodes = strategy.graphs().flat_map(|(_, graph)| graph.boxes.values());
    let mut run: Variables = nodes.filter_map(|node| run_by(&node.kind)).collect();
    if run.is_empty() {
        return Vec::new();
    }
    let passed = passed_tactics(strategy);
    loop {
        let (known, mut found) = (run.len(), Vec::new());
        for (at, graph) in strategy.graphs() {
            for (index, node) in graph.boxes.values().enumerate() {
                let callees = callees(strategy, &node.kind, &passed);
                for (position, arg) in node.args().iter().enumerate() {
                    let mut params =
                        callees.iter().filter_map(|it| strategy.tactics[*it].params.get(position));
                    match (params.any(|param| run.contains(param)), sole_use(arg)) {
                        (false, _) => {}
                        (true, Some(variable)) => run.extend([variable]),
                        (true, None) => found.push(RunArgument {
                            graph: at.clone(),
                            at: (index, position),
                            name: unescape(arg),
                        }),
                    }
                }
            }
        }
        if run.len() == known {
            return found;
        }
    }
}
