//! Making the tables of a strategy.

use super::{
    arena::{Arena, Id, Span},
    plan::Plan,
    tables::{
        Action, BoxIx, Callee, CompiledBox, CompiledGraph, CompiledWire, GraphIx, Heading, Invalid,
        Outlet, Tables, TacticIx, Target, WireIx,
    },
    type_test::TestTable,
};
use crate::{
    Choice, End, Graph, GraphRef, GraphTactic, Node, NodeKind, Reading, Strategy, TacticName, When,
    validate,
    variables::{Flow, Variables, escape, in_text, pieces, sole_use, unescape},
};
use petgraph::{algo::kosaraju_scc, graph::DiGraph};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(super) fn compile(strategy: &Strategy) -> Result<Tables, Invalid> {
    let errors = validate(strategy);
    if !errors.is_empty() {
        return Err(Invalid(errors));
    }
    let flow = Flow::of(strategy);
    let (mut headings, mut callees, mut first) = (Arena::default(), FxHashMap::default(), 0);
    for (name, tactic) in &strategy.tactics {
        let graphs = Span { first: GraphIx::at(first), len: tactic.graphs.len() as u32 };
        let heading = heading(name, tactic, &flow).map(|heading| headings.push(heading));
        callees.insert(
            name.clone(),
            Callee { choice: tactic.choice, once: tactic.once, graphs, heading },
        );
        first += tactic.graphs.len();
    }
    let mut compiler = Compiler {
        reading: strategy.reading,
        flow,
        tables: Tables {
            main: callees[&strategy.main],
            graphs: Arena::default(),
            boxes: Arena::default(),
            wires: Arena::default(),
            tactics: Arena::default(),
            tests: Rc::default(),
            headings,
            callees,
            outlets: Vec::new(),
            may_prune: true,
        },
        tests: TestTable::new(strategy),
        tactics: FxHashMap::default(),
        flows: Vec::new(),
        calls: Vec::new(),
    };
    for (reference, graph) in strategy.graphs() {
        compiler.add_graph(reference, graph);
    }
    compiler.find_cycles();
    Ok(Tables { tests: Rc::new(compiler.tests), ..compiler.tables })
}

fn heading(name: &TacticName, tactic: &GraphTactic, flow: &Flow) -> Option<Heading> {
    let mut live = vec![Variables::new(); tactic.arity().0];
    for (alternative, graph) in tactic.graphs.iter().enumerate() {
        let at = GraphRef { tactic: name.clone(), alternative };
        for (live, wire) in live.iter_mut().zip(graph.inputs()) {
            live.extend(flow.before_wire(&at, wire).live);
        }
    }
    (tactic.own_variables().next().is_some() || live.iter().any(|it| !it.is_empty()))
        .then(|| Heading { params: tactic.params.clone(), locals: tactic.locals.clone(), live })
}

struct Compiler<'a> {
    reading: Reading,
    flow: Flow,
    tables: Tables,
    tests: TestTable,
    tactics: FxHashMap<(&'a String, &'a Vec<String>), TacticIx>,
    /// From box to box, by wires.
    flows: Vec<(u32, u32)>,
    /// Each box with a graph that it may run.
    calls: Vec<(BoxIx, GraphIx)>,
}

/// A wire that leaves a box, and the port that it names.
type Leaving = (WireIx, Option<usize>);

impl<'a> Compiler<'a> {
    fn add_graph(&mut self, reference: GraphRef, graph: &'a Graph) {
        let this = self.tables.graphs.next_id();
        let (first_box, first_wire) = (self.tables.boxes.next_id(), self.tables.wires.next_id());
        let port_of = |end: &End| {
            let (offset, _, node) = graph.boxes.get_full(end.box_id()?)?;
            match (end, &node.kind) {
                (End::Port(_, port), NodeKind::Nested(_)) => Some((offset, Some(*port))),
                _ => Some((offset, None)),
            }
        };
        let mut leaving = vec![Vec::<Leaving>::new(); graph.boxes.len()];
        for (number, wire) in graph.wires.iter().enumerate() {
            let target = match (port_of(&wire.to), &wire.to) {
                (Some((offset, port)), _) => Target::Box {
                    index: BoxIx::at(first_box.position() + offset),
                    port: port.unwrap_or(0) as u32,
                },
                (None, End::Boundary(position)) => Target::Output(*position as u32),
                (None, _) => Target::Output(0),
            };
            let live = self.flow.on_wire(&reference, number).live;
            let test = self.tests.compile_text(&wire.goal_type);
            let index = self.tables.wires.push(CompiledWire {
                alone: Outlet::default(),
                graph: this,
                text: wire.goal_type.clone(),
                test,
                plan: self.tests.plan(test, &live),
                when: wire.when,
                wanted: self.tests.tests[test]
                    .effect
                    .may_bind
                    .intersection(&live)
                    .cloned()
                    .collect(),
                live,
                target,
            });
            self.tables.wires[index].alone = self.outlet([index]);
            if let Some((source, port)) = port_of(&wire.from) {
                leaving[source].push((index, port));
                if let Target::Box { index, .. } = target {
                    self.flows
                        .push(((first_box.position() + source) as u32, index.position() as u32));
                }
            }
        }
        for ((id, node), leaving) in graph.boxes.iter().zip(leaving) {
            let callees = match &node.kind {
                NodeKind::Nested(name) => std::slice::from_ref(name),
                _ => self.flow.callees(&reference, id),
            };
            let index = self.tables.boxes.next_id();
            for callee in callees {
                self.calls.extend(self.tables.callees[callee].graphs.iter().map(|it| (index, it)));
            }
            let counts = |(wire, _): &Leaving| {
                self.tests.tests[self.tables.wires[*wire].test].effect.counts_subgoals
            };
            let counts_results =
                !callees.is_empty() && (node.subgoals.is_some() || leaving.iter().any(counts));
            self.tables.may_prune &= !counts_results;
            let action = self.action(node, this);
            let args = if matches!(action, Action::Tactic(_)) { &[] } else { node.args() };
            let (outputs, ports, failed) = self.outlets(&leaving);
            self.tables.boxes.push(CompiledBox {
                graph: this,
                id: id.clone(),
                action,
                args: args
                    .iter()
                    .map(|arg| match self.reading {
                        Reading::Literal => pieces(&escape(arg)),
                        Reading::Variables => pieces(arg),
                    })
                    .collect(),
                outputs,
                ports,
                failed,
                needs_progress: node.progress || node.dot.repeats(),
                subgoals: node.subgoals.filter(|_| node.kind != NodeKind::Identity),
                counts_results,
                is_on_cycle: false,
                is_recursive: false,
            });
        }
        let inputs: Vec<_> =
            graph.inputs().into_iter().map(|it| WireIx::at(first_wire.position() + it)).collect();
        let ports = inputs.iter().map(|wire| self.tables.wires[*wire].alone).collect();
        let inputs = self.outlet(inputs);
        self.tables.graphs.push(CompiledGraph {
            heading: self.tables.callees[&reference.tactic].heading,
            reference,
            search: graph.search,
            goal: graph.goal,
            inputs,
            ports,
            output_count: graph.outputs().len(),
            boxes: self.tables.boxes.since(first_box),
            wires: self.tables.wires.since(first_wire),
        });
    }

    fn action(&mut self, node: &'a Node, graph: GraphIx) -> Action {
        let (tactic, args) = match &node.kind {
            NodeKind::Atomic { tactic, args } => (tactic, args),
            NodeKind::Identity if node.dot.repeats() => {
                return Action::Round(Callee {
                    choice: Choice::Or,
                    once: node.dot.is_once(),
                    graphs: Span { first: graph, len: 1 },
                    heading: None,
                });
            }
            NodeKind::Identity if node.dot.is_once() => return Action::FirstRoute,
            NodeKind::Identity => return Action::Identity,
            NodeKind::Nested(name) => return Action::Call(self.tables.callees[name]),
        };
        let has_variables = self.reading == Reading::Variables;
        if has_variables && node.texts().any(|text| !in_text(text).is_empty()) {
            return sole_use(tactic)
                .map_or_else(|| Action::OpenTactic(pieces(tactic)), Action::Passed);
        }
        let meant = |text: &String| if has_variables { unescape(text) } else { text.clone() };
        let new = || self.tables.tactics.push((meant(tactic), args.iter().map(meant).collect()));
        Action::Tactic(*self.tactics.entry((tactic, args)).or_insert_with(new))
    }

    /// A box's outputs, those of each of its ports, and its `failed` wires.
    fn outlets(&mut self, leaving: &[Leaving]) -> (Outlet, Vec<Outlet>, Outlet) {
        let count = leaving.iter().filter_map(|(_, port)| Some((*port)? + 1)).max().unwrap_or(0);
        let (mut whole, mut ports, mut failed) = (Vec::new(), vec![Vec::new(); count], Vec::new());
        for &(wire, port) in leaving {
            match (self.tables.wires[wire].when, port) {
                (When::Failed, _) => failed.push(wire),
                (_, Some(port)) => ports[port].push(wire),
                (_, None) => whole.push(wire),
            }
        }
        let ports = ports
            .into_iter()
            .map(|own| self.outlet(own.into_iter().chain(whole.clone())))
            .collect();
        (self.outlet(whole), ports, self.outlet(failed))
    }

    fn outlet(&mut self, wires: impl IntoIterator<Item = WireIx>) -> Outlet {
        let Tables { outlets, wires: all, .. } = &mut self.tables;
        let first = outlets.len();
        outlets.extend(wires);
        let own = &mut outlets[first..];
        own.sort_by_key(|wire| all[*wire].when == When::Otherwise);
        let is_plain = own.iter().map(|wire| &all[*wire]).all(|wire| {
            wire.when != When::Otherwise && matches!(self.tests.plans.get(wire.plan).0, Plan::Test)
        });
        let sole_any = own.first().copied().filter(|it| own.len() == 1 && all[*it].text.is_any());
        Outlet { first: first as u32, len: own.len() as u32, is_plain, sole_any }
    }

    fn find_cycles(&mut self) {
        let Tables { boxes, graphs, .. } = &mut self.tables;
        let parts = components(boxes.len(), &self.flows);
        for (from, to) in self.flows.iter().map(|(from, to)| (*from as usize, *to as usize)) {
            boxes[BoxIx::at(from)].is_on_cycle |= parts[from] == parts[to];
        }
        let edge = |(caller, graph): &(BoxIx, GraphIx)| {
            (boxes[*caller].graph.position() as u32, graph.position() as u32)
        };
        let calls: Vec<_> = self.calls.iter().map(edge).collect();
        let parts = components(graphs.len(), &calls);
        let mut recurs = vec![false; graphs.len()];
        for (from, to) in calls.into_iter().map(|(from, to)| (from as usize, to as usize)) {
            recurs[from] |= parts[from] == parts[to];
        }
        for (caller, graph) in &self.calls {
            boxes[*caller].is_recursive |= recurs[graph.position()];
        }
    }
}

/// For each of so many nodes, the number of the cycle-connected part that it is in.
fn components(count: usize, edges: &[(u32, u32)]) -> Vec<usize> {
    let mut numbers: Vec<_> = (count..2 * count).collect();
    for (number, nodes) in kosaraju_scc(&DiGraph::<(), ()>::from_edges(edges)).iter().enumerate() {
        for node in nodes {
            numbers[node.index()] = number;
        }
    }
    numbers
}
