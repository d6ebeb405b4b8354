//! A strategy compiled to flat tables, so that a step looks nothing up by name. They know no prover.

use super::{
    WireRef,
    arena::{Arena, Id, Span, id_type},
    type_test::{TestId, TestTable},
};
use crate::{
    BoxId, Choice, End, Finding, GoalOrderKind, GraphRef, NodeKind, SearchOrderKind, Strategy,
    TypeText, validate,
};
use petgraph::{algo::kosaraju_scc, graph::DiGraph};
use std::{cell::RefCell, rc::Rc, sync::Arc};

id_type!(pub(super) GraphIx);
id_type!(pub(super) BoxIx);
id_type!(pub(super) WireIx);
id_type!(pub(super) TacticIx);

/// The errors that keep a strategy from running.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.iter().take(10).map(ToString::to_string).collect::<Vec<_>>().join("\n"))]
pub struct Invalid(pub Vec<Finding>);

#[derive(Clone, Copy)]
pub(super) struct Callee {
    pub(super) choice: Choice,
    pub(super) graphs: Span<GraphIx>,
}

pub(super) struct CompiledGraph {
    pub(super) reference: GraphRef,
    pub(super) search: Option<SearchOrderKind>,
    pub(super) goal: Option<GoalOrderKind>,
    pub(super) inputs: Vec<WireIx>,
    pub(super) output_count: usize,
    pub(super) boxes: Span<BoxIx>,
    pub(super) wires: Span<WireIx>,
}

pub(super) enum Action {
    Tactic(TacticIx),
    Identity,
    Call(Callee),
}

pub(super) struct CompiledBox {
    pub(super) graph: GraphIx,
    pub(super) id: BoxId,
    pub(super) action: Action,
    pub(super) outputs: Vec<WireIx>,
    /// Whether a goal can come back to it in one call. If not, no loop need be looked for here.
    pub(super) is_on_cycle: bool,
    /// Whether it is a graph tactic that can come to call itself.
    pub(super) is_recursive: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    /// `port` is 0 but for graph tactics.
    Box {
        index: BoxIx,
        port: u32,
    },
    Output(u32),
}

pub(super) struct CompiledWire {
    pub(super) this: WireIx,
    pub(super) graph: GraphIx,
    pub(super) text: TypeText,
    pub(super) test: TestId,
    pub(super) target: Target,
}

pub(super) struct Tables {
    pub(super) main: Callee,
    pub(super) graphs: Arena<GraphIx, CompiledGraph>,
    pub(super) boxes: Arena<BoxIx, CompiledBox>,
    pub(super) wires: Arena<WireIx, CompiledWire>,
    /// Each name with its arguments, once.
    pub(super) tactics: Arena<TacticIx, (String, Vec<String>)>,
    pub(super) tests: Rc<TestTable>,
}

thread_local! {
    /// Holding the strategy keeps its graphs from being changed in place, or their addresses reused.
    static LATEST: RefCell<Option<(Strategy, Rc<Tables>)>> = const { RefCell::new(None) };
}

fn is_same(a: &Strategy, b: &Strategy) -> bool {
    let mut tactics = a.tactics.iter().zip(&b.tactics);
    (&a.main, a.reading, &a.types, a.tactics.len())
        == (&b.main, b.reading, &b.types, b.tactics.len())
        && tactics.all(|((our_name, ours), (their_name, theirs))| {
            our_name == their_name
                && ours.has_heading_of(theirs)
                && ours.graphs.iter().map(Arc::as_ptr).eq(theirs.graphs.iter().map(Arc::as_ptr))
        })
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

impl Tables {
    /// A strategy is mostly run on one theorem after another, and on an easy theorem compiling it
    /// would take a fifth of the time. So each thread keeps the tables that it made last.
    pub(super) fn of(strategy: &Strategy) -> Result<Rc<Self>, Invalid> {
        LATEST.with_borrow_mut(|latest| match latest {
            Some((known, tables)) if is_same(known, strategy) => Ok(Rc::clone(tables)),
            _ => Ok(Rc::clone(
                &latest.insert((strategy.clone(), Rc::new(Self::compile(strategy)?))).1,
            )),
        })
    }

    fn compile(strategy: &Strategy) -> Result<Self, Invalid> {
        let errors = validate(strategy);
        if !errors.is_empty() {
            return Err(Invalid(errors));
        }
        let mut first = 0;
        let mut callees = rustc_hash::FxHashMap::default();
        for (name, tactic) in &strategy.tactics {
            let graphs = Span { first: GraphIx::at(first), len: tactic.graphs.len() as u32 };
            callees.insert(name, Callee { choice: tactic.choice, graphs });
            first += tactic.graphs.len();
        }
        let mut program = Self {
            main: callees[&strategy.main],
            graphs: Arena::default(),
            boxes: Arena::default(),
            wires: Arena::default(),
            tactics: Arena::default(),
            tests: Rc::default(),
        };
        let (mut tests, mut tactics) = (TestTable::new(strategy), rustc_hash::FxHashMap::default());
        for (reference, graph) in strategy.graphs() {
            let this = program.graphs.next_id();
            let (first_box, first_wire) = (program.boxes.next_id(), program.wires.next_id());
            for (id, node) in &graph.boxes {
                let action = match &node.kind {
                    NodeKind::Atomic { tactic, args } => {
                        let new = || program.tactics.push((tactic.clone(), args.clone()));
                        Action::Tactic(*tactics.entry((tactic, args)).or_insert_with(new))
                    }
                    NodeKind::Identity => Action::Identity,
                    NodeKind::Nested(name) => Action::Call(callees[name]),
                };
                program.boxes.push(CompiledBox {
                    graph: this,
                    id: id.clone(),
                    action,
                    outputs: Vec::new(),
                    is_on_cycle: false,
                    is_recursive: false,
                });
            }
            let port_of = |end: &End| {
                let (offset, _, node) = graph.boxes.get_full(end.box_id()?)?;
                let port = match (end, &node.kind) {
                    (End::Port(_, port), NodeKind::Nested(_)) => *port as u32,
                    _ => 0,
                };
                Some((BoxIx::at(first_box.position() + offset), port))
            };
            let mut leaving = Vec::new();
            let mut output_count = 0;
            for wire in &graph.wires {
                let target = match (port_of(&wire.to), &wire.to) {
                    (Some((index, port)), _) => Target::Box { index, port },
                    (None, end) => {
                        output_count += 1;
                        Target::Output(if let End::Boundary(position) = end {
                            *position as u32
                        } else {
                            0
                        })
                    }
                };
                let test = tests.compile_text(&wire.goal_type);
                let index = program.wires.push(CompiledWire {
                    this: program.wires.next_id(),
                    graph: this,
                    text: wire.goal_type.clone(),
                    test,
                    target,
                });
                leaving.extend(port_of(&wire.from).map(|(source, port)| (port, index, source)));
            }
            leaving.sort_unstable();
            for (_, wire, source) in leaving {
                program.boxes[source].outputs.push(wire);
            }
            program.graphs.push(CompiledGraph {
                reference,
                search: graph.search,
                goal: graph.goal,
                inputs: graph
                    .inputs()
                    .into_iter()
                    .map(|index| WireIx::at(first_wire.position() + index))
                    .collect(),
                output_count,
                boxes: program.boxes.since(first_box),
                wires: program.wires.since(first_wire),
            });
        }
        program.tests = Rc::new(tests);
        program.find_cycles();
        Ok(program)
    }

    fn find_cycles(&mut self) {
        let (mut flows, mut calls) = (Vec::new(), Vec::new());
        for (from, compiled) in (0..).zip(self.boxes.iter()) {
            for wire in &compiled.outputs {
                if let Target::Box { index, .. } = self.wires[*wire].target {
                    flows.push((from, index.position() as u32));
                }
            }
            if let Action::Call(callee) = &compiled.action {
                let caller = compiled.graph.position() as u32;
                calls.extend(callee.graphs.iter().map(|graph| (caller, graph.position() as u32)));
            }
        }
        let parts = components(self.boxes.len(), &flows);
        for (from, to) in flows.into_iter().map(|(from, to)| (from as usize, to as usize)) {
            self.boxes[BoxIx::at(from)].is_on_cycle |= parts[from] == parts[to];
        }
        let parts = components(self.graphs.len(), &calls);
        let mut recurs = vec![false; self.graphs.len()];
        for (from, to) in calls.into_iter().map(|(from, to)| (from as usize, to as usize)) {
            recurs[from] |= parts[from] == parts[to];
        }
        for compiled in self.boxes.iter_mut() {
            if let Action::Call(callee) = &compiled.action {
                compiled.is_recursive = callee.graphs.iter().any(|graph| recurs[graph.position()]);
            }
        }
    }

    pub(super) fn wire_ref(&self, wire: WireIx) -> WireRef {
        let graph = &self.graphs[self.wires[wire].graph];
        WireRef {
            graph: graph.reference.clone(),
            index: wire.position() - graph.wires.first.position(),
        }
    }

    pub(super) fn box_ref(&self, index: BoxIx) -> (GraphRef, BoxId) {
        let compiled = &self.boxes[index];
        (self.graphs[compiled.graph].reference.clone(), compiled.id.clone())
    }
}
