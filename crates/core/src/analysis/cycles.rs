//! Cycles that a goal can go round without meeting a tactic.

use super::{
    flow::{Flows, GraphFlow, port},
    sets::{TooComplex, both, either},
};
use crate::{Code, Finding, Fix, Graph, Node, NodeKind, Site, Strategy, When};
use biodivine_lib_bdd::Bdd;
use indexmap::IndexSet;
use petgraph::{
    Direction,
    algo::kosaraju_scc,
    graph::{DiGraph, NodeIndex},
    visit::EdgeRef,
};

/// Nodes are the wires and then the boxes, each with the goals that may be there. An edge has the goals that can pass it unchanged.
type Passages = DiGraph<Bdd, Bdd>;

pub(super) fn idle_loops(strategy: &Strategy, flows: &Flows) -> Result<Vec<Finding>, TooComplex> {
    let mut findings = Vec::new();
    for (at, graph) in strategy.graphs() {
        let Some(flow) = flows.of(&at).filter(|_| !graph.wires.is_empty()) else { continue };
        let mut passages = passages(graph, flow, flows)?;
        keep_the_endless(&mut passages)?;
        for component in kosaraju_scc(&passages)
            .into_iter()
            .rev()
            .filter(|nodes| nodes.len() > 1 || passages.contains_edge(nodes[0], nodes[0]))
        {
            let mut wires: Vec<_> = component
                .iter()
                .map(|node| node.index())
                .filter(|node| *node < graph.wires.len())
                .collect();
            wires.sort_unstable();
            let boxes: IndexSet<_> =
                wires.iter().filter_map(|wire| graph.wires[*wire].from.box_id()).collect();
            let Some(first) = boxes.first() else { continue };
            let names: Vec<_> = boxes.iter().take(5).map(|id| format!("`{id}`")).collect();
            let how = match wires.iter().any(|wire| graph.wires[*wire].when == When::Failed) {
                true => "while every tactic fails",
                false => "without meeting a tactic",
            };
            let message = format!("some goals can go round through {} {how}", names.join(", "));
            let fix = if let [only] = wires[..] {
                port(&graph.wires[only].to).is_none().then_some(Fix::RemoveWire(only))
            } else {
                None
            };
            findings.push(
                Finding::warning(Code::IdleLoop, Site::Box(at.clone(), (*first).clone()), message)
                    .fixed_by(fix),
            );
        }
    }
    Ok(findings)
}

fn passages(graph: &Graph, flow: &GraphFlow, flows: &Flows) -> Result<Passages, TooComplex> {
    let mut passages = Passages::new();
    for on_wire in &flow.on_wire {
        passages.add_node(on_wire.all()?);
    }
    let node = NodeIndex::new;
    let everything = passages[node(0)].or(&passages[node(0)].not());
    for (index, Node { kind, dot, .. }) in graph.boxes.values().enumerate() {
        let inputs = &flow.inputs[index];
        let (unchanged, outputs): (Vec<usize>, Vec<usize>) =
            flow.outputs[index].iter().partition(|wire| {
                // A round that changes nothing ends a repetition.
                *kind == NodeKind::Identity && !dot.repeats()
                    || graph.wires[**wire].when == When::Failed
            });
        if !unchanged.is_empty() {
            let hub = passages.add_node(everything.clone());
            let edges = inputs
                .iter()
                .map(|wire| (node(*wire), hub))
                .chain(unchanged.iter().map(|wire| (hub, node(*wire))));
            for (from, to) in edges {
                passages.add_edge(from, to, everything.clone());
            }
        }
        match kind {
            NodeKind::Atomic { .. } | NodeKind::Identity => {}
            NodeKind::Nested(name) => {
                for (output, result) in outputs.iter().flat_map(|wire| {
                    flows.results(name, port(&graph.wires[*wire].from)).map(move |it| (wire, it))
                }) {
                    for (input, passed) in inputs.iter().filter_map(|wire| {
                        Some((wire, result.passed.get(&port(&graph.wires[*wire].to)?)?))
                    }) {
                        passages.add_edge(node(*input), node(*output), passed.clone());
                    }
                }
            }
        }
    }
    Ok(passages)
}

/// Narrows each node to the goals that can go on from it for ever, and drops the edges that none of those takes.
fn keep_the_endless(passages: &mut Passages) -> Result<(), TooComplex> {
    let mut pending: IndexSet<_> = passages.node_indices().collect();
    while let Some(node) = pending.pop() {
        let nothing = passages[node].and_not(&passages[node]);
        let onward = passages.edges(node).try_fold(nothing, |all, edge| {
            either(&all, &both(edge.weight(), &passages[edge.target()])?)
        })?;
        let left = both(&passages[node], &onward)?;
        if left != passages[node] {
            passages[node] = left;
            pending.extend(passages.neighbors_directed(node, Direction::Incoming));
        }
    }
    passages.retain_edges(|passages, edge| {
        let taken =
            |(from, to)| both(&both(&passages[from], &passages[edge]).ok()?, &passages[to]).ok();
        passages.edge_endpoints(edge).and_then(taken).is_some_and(|goals| !goals.is_false())
    });
    Ok(())
}
