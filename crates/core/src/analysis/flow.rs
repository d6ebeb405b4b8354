//! Which goals can come to each wire, as a least fixed point over the whole hierarchy.
//!
//! A tactic may make any goal. An identity box hands on what reaches it. In a graph tactic, goals
//! that are still as they came in are kept apart by input, so that what one box passes through a
//! shared graph tactic does not seem to come out of another.

use super::sets::{Sets, TooComplex, both, either, without};
use crate::{End, Graph, GraphRef, NodeKind, Strategy, TacticName, When, variables::run_arguments};
use biodivine_lib_bdd::Bdd;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

#[derive(Clone, PartialEq)]
pub(super) struct Flow {
    /// Goals that a tactic made, or that came from outside the strategy.
    made: Bdd,
    /// Goals that are unchanged since they came in, by input.
    pub(super) passed: BTreeMap<usize, Bdd>,
}

pub(super) struct GraphFlow {
    /// Before the wire's own type is applied, and after.
    pub(super) offered: Vec<Flow>,
    pub(super) on_wire: Vec<Flow>,
    /// The goals that each wire may take, of those that it is offered.
    takes: Vec<Bdd>,
    /// For each box, the wires into it and out of it.
    pub(super) inputs: Vec<Vec<usize>>,
    pub(super) outputs: Vec<Vec<usize>>,
    /// The boxes that use this graph's tactic, as indices of a graph and of a box.
    callers: Vec<(usize, usize)>,
    open: [FxHashMap<usize, usize>; 2],
}

pub(super) struct Flows(IndexMap<GraphRef, GraphFlow>);

struct Solver<'a> {
    strategy: &'a Strategy,
    sets: &'a Sets,
    graphs: Vec<&'a Graph>,
    flows: Flows,
    /// The boxes whose outputs may be out of date.
    pending: IndexSet<(usize, usize)>,
}

impl Flow {
    fn made(made: Bdd) -> Self {
        Self { made, passed: BTreeMap::new() }
    }

    pub(super) fn all(&self) -> Result<Bdd, TooComplex> {
        self.passed.values().try_fold(self.made.clone(), |all, it| either(&all, it))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.made.is_false() && self.passed.is_empty()
    }

    fn within(&self, set: &Bdd) -> Result<Self, TooComplex> {
        let mut narrowed = Self::made(both(&self.made, set)?);
        for (input, goals) in &self.passed {
            narrowed
                .passed
                .extend(Some((*input, both(goals, set)?)).filter(|(_, goals)| !goals.is_false()));
        }
        Ok(narrowed)
    }

    fn joined(&self, other: &Self) -> Result<Self, TooComplex> {
        let mut all = Self { made: either(&self.made, &other.made)?, passed: self.passed.clone() };
        for (input, goals) in &other.passed {
            all.passed.insert(
                *input,
                self.passed.get(input).map_or(Ok(goals.clone()), |own| either(own, goals))?,
            );
        }
        Ok(all)
    }
}

pub(super) fn port(end: &End) -> Option<usize> {
    if let End::Port(_, port) | End::Boundary(port) = end { Some(*port) } else { None }
}

impl GraphFlow {
    fn empty(graph: &Graph, sets: &Sets) -> Result<Self, TooComplex> {
        let (none, per_box) = (
            vec![Flow::made(sets.nothing()); graph.wires.len()],
            vec![Vec::new(); graph.boxes.len()],
        );
        let mut flow = Self {
            offered: none.clone(),
            on_wire: none,
            takes: Vec::new(),
            inputs: per_box.clone(),
            outputs: per_box,
            callers: Vec::new(),
            open: Default::default(),
        };
        for (index, wire) in graph.wires.iter().enumerate() {
            for (end, at_boxes, open) in
                [(&wire.from, &mut flow.outputs, 0), (&wire.to, &mut flow.inputs, 1)]
            {
                match end {
                    End::Boundary(position) => flow.open[open].extend([(*position, index)]),
                    End::Box(id) | End::Port(id, _) => {
                        if let Some(node) = graph.boxes.get_index_of(id) {
                            at_boxes[node].push(index);
                        }
                    }
                }
            }
        }
        for wire in &graph.wires {
            let mut takes = sets.of(&wire.goal_type).clone();
            let source = wire.from.box_id().and_then(|id| graph.boxes.get_full(id));
            if let Some((index, _, node)) = source.filter(|_| wire.when != When::Ordinary) {
                for other in flow.outputs[index].iter().map(|it| &graph.wires[*it]) {
                    let comes_first = match wire.when {
                        When::Failed => {
                            node.kind == NodeKind::Identity
                                && !node.dot.repeats()
                                && other.when != When::Failed
                        }
                        _ => other.when == When::Ordinary && other.from == wire.from,
                    };
                    if comes_first {
                        takes = without(&takes, sets.of(&other.goal_type))?;
                    }
                }
            }
            flow.takes.push(sets.possibly(&takes)?);
        }
        Ok(flow)
    }

    /// All the goals that reach a box.
    pub(super) fn arriving(&self, node: usize, sets: &Sets) -> Result<Bdd, TooComplex> {
        self.inputs[node]
            .iter()
            .try_fold(sets.nothing(), |all, wire| either(&all, &self.on_wire[*wire].all()?))
    }

    pub(super) fn has_inputs(&self) -> bool {
        !self.open[0].is_empty()
    }

    /// Whether goals come as far as the graph's inputs.
    pub(super) fn is_entered(&self) -> bool {
        self.callers.is_empty() || self.open[0].values().any(|wire| !self.offered[*wire].is_empty())
    }
}

impl Flows {
    pub(super) fn new(strategy: &Strategy, sets: &Sets) -> Result<Self, TooComplex> {
        let flows = Self(
            strategy
                .graphs()
                .map(|(at, graph)| Ok((at, GraphFlow::empty(graph, sets)?)))
                .collect::<Result<_, _>>()?,
        );
        let mut solver = Solver {
            strategy,
            sets,
            graphs: strategy.graphs().map(|(_, graph)| graph.as_ref()).collect(),
            flows,
            pending: IndexSet::new(),
        };
        solver.start()?;
        while let Some((graph, node)) = solver.pending.pop() {
            solver.pass_through(graph, node)?;
        }
        Ok(solver.flows)
    }

    pub(super) fn of(&self, graph: &GraphRef) -> Option<&GraphFlow> {
        self.0.get(graph)
    }

    /// What is on one output, or on every output, of each graph of a graph tactic.
    pub(super) fn results<'a>(
        &'a self,
        name: &'a TacticName,
        output: Option<usize>,
    ) -> impl Iterator<Item = &'a Flow> {
        self.alternatives(name).map(|index| &self.0[index]).flat_map(move |flow| {
            let one = output.and_then(|it| flow.open[1].get(&it));
            let all = output.is_none().then(|| flow.open[1].values()).into_iter().flatten();
            one.into_iter().chain(all).map(|wire| &flow.on_wire[*wire])
        })
    }

    fn alternatives<'a>(&'a self, name: &'a TacticName) -> impl Iterator<Item = usize> {
        (0..).map_while(|alternative| {
            self.0.get_index_of(&GraphRef { tactic: name.clone(), alternative })
        })
    }
}

impl Solver<'_> {
    /// Any goal may enter the main graph tactic, and one that the main one never calls.
    fn start(&mut self) -> Result<(), TooComplex> {
        for (index, graph) in self.graphs.iter().enumerate() {
            for (node, kind) in graph.boxes.values().map(|node| &node.kind).enumerate() {
                let callees: Vec<_> = if let NodeKind::Nested(name) = kind {
                    self.flows.alternatives(name).collect()
                } else {
                    Vec::new()
                };
                for callee in callees {
                    self.flows.0[callee].callers.push((index, node));
                }
                self.pending
                    .extend(self.flows.0[index].inputs[node].is_empty().then_some((index, node)));
            }
        }
        let strategy = self.strategy;
        // Nothing is known of what a box `$x` gives to the graph tactic that it runs.
        for passed in run_arguments(strategy) {
            for index in self.flows.alternatives(&passed.name.into()).collect::<Vec<_>>() {
                self.enter(index, 0, self.sets.everything())?;
            }
        }
        let called: FxHashSet<_> =
            strategy.graphs().flat_map(|(_, graph)| graph.callees()).collect();
        let mut seen = FxHashSet::default();
        for root in [&strategy.main]
            .into_iter()
            .chain(strategy.tactics.keys().filter(|name| !called.contains(name)))
            .chain(strategy.tactics.keys())
        {
            let mut stack = Vec::from_iter(seen.insert(root).then_some(root));
            for index in
                stack.iter().flat_map(|root| self.flows.alternatives(root)).collect::<Vec<_>>()
            {
                for input in self.flows.0[index].open[0].keys().copied().collect::<Vec<_>>() {
                    self.enter(index, input, self.sets.everything())?;
                }
            }
            while let Some(name) = stack.pop() {
                let graphs =
                    strategy.tactics.get(name).into_iter().flat_map(|tactic| &tactic.graphs);
                stack.extend(
                    graphs.flat_map(|graph| graph.callees()).filter(|callee| seen.insert(*callee)),
                );
            }
        }
        Ok(())
    }

    fn enter(&mut self, graph: usize, input: usize, goals: Bdd) -> Result<(), TooComplex> {
        let flow = &self.flows.0[graph];
        let Some(wire) = flow.open[0].get(&input).copied().filter(|_| !goals.is_false()) else {
            return Ok(());
        };
        let entering = if flow.callers.is_empty() {
            Flow::made(goals)
        } else {
            Flow { made: self.sets.nothing(), passed: [(input, goals)].into() }
        };
        self.offer(graph, wire, &entering)
    }

    fn offer(&mut self, graph: usize, index: usize, goals: &Flow) -> Result<(), TooComplex> {
        let (flow, wire) = (&mut self.flows.0[graph], &self.graphs[graph].wires[index]);
        flow.offered[index] = flow.offered[index].joined(goals)?;
        let taken = flow.offered[index].within(&flow.takes[index])?;
        if taken != flow.on_wire[index] {
            flow.on_wire[index] = taken;
            match wire.to.box_id() {
                Some(id) => self
                    .pending
                    .extend(self.graphs[graph].boxes.get_index_of(id).map(|node| (graph, node))),
                None => self.pending.extend(flow.callers.iter().copied()),
            }
        }
        Ok(())
    }

    fn pass_through(&mut self, index: usize, node: usize) -> Result<(), TooComplex> {
        let (graph, flow) = (self.graphs[index], &self.flows.0[index]);
        let (failed, outputs): (Vec<_>, Vec<_>) =
            flow.outputs[node].iter().partition(|wire| graph.wires[**wire].when == When::Failed);
        let arriving: Vec<_> = flow.inputs[node]
            .iter()
            .map(|wire| (port(&graph.wires[*wire].to), flow.on_wire[*wire].clone()))
            .collect();
        let nothing = Flow::made(self.sets.nothing());
        // A box that has yet to be wired is an error already, and should not make all after it look dead.
        let unchanged = match arriving.is_empty() {
            true => Flow::made(self.sets.everything()),
            false => arriving.iter().try_fold(nothing, |all, (_, goals)| all.joined(goals))?,
        };
        for wire in failed {
            self.offer(index, wire, &unchanged)?;
        }
        let leaving = match &graph.boxes[node].kind {
            _ if arriving.is_empty() => unchanged,
            NodeKind::Identity => unchanged,
            NodeKind::Nested(name) if self.strategy.tactics.contains_key(name) => {
                return self.call(index, name, &arriving, &outputs);
            }
            NodeKind::Atomic { .. } | NodeKind::Nested(_) => Flow::made(self.sets.everything()),
        };
        outputs.into_iter().try_for_each(|wire| self.offer(index, wire, &leaving))
    }

    fn call(
        &mut self,
        graph: usize,
        name: &TacticName,
        arriving: &[(Option<usize>, Flow)],
        outputs: &[usize],
    ) -> Result<(), TooComplex> {
        for callee in self.flows.alternatives(name).collect::<Vec<_>>() {
            for (input, goals) in
                arriving.iter().filter_map(|(input, goals)| Some(((*input)?, goals)))
            {
                self.enter(callee, input, goals.all()?)?;
            }
        }
        for wire in outputs.iter().filter(|_| arriving.iter().any(|(_, goals)| !goals.is_empty())) {
            let mut leaving = Flow::made(self.sets.nothing());
            for result in self.flows.results(name, port(&self.graphs[graph].wires[*wire].from)) {
                leaving = leaving.joined(&Flow::made(result.made.clone()))?;
                for (passed, goals) in arriving
                    .iter()
                    .filter_map(|(input, goals)| Some((result.passed.get(input.as_ref()?)?, goals)))
                {
                    leaving = leaving.joined(&goals.within(passed)?)?;
                }
            }
            self.offer(graph, *wire, &leaving)?;
        }
        Ok(())
    }
}
