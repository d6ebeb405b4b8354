//! A strategy compiled to flat tables, so that a step looks nothing up by name.

use super::{
    WireRef,
    arena::{Arena, Id, Span, id_type},
    type_test::{TestId, Tests},
};
use crate::{
    BoxId, Choice, End, Finding, GoalOrderKind, GraphRef, NodeKind, SearchOrderKind, Strategy,
    TypeText, prover::Prover, validate,
};

id_type!(pub(super) GraphIx);
id_type!(pub(super) BoxIx);
id_type!(pub(super) WireIx);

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

pub(super) enum Action<P: Prover> {
    Tactic(P::Tactic),
    /// A tactic that the prover lacks, with its explanation.
    Unknown(String),
    Identity,
    Call(Callee),
}

pub(super) struct CompiledBox<P: Prover> {
    pub(super) graph: GraphIx,
    pub(super) id: BoxId,
    pub(super) action: Action<P>,
    pub(super) outputs: Vec<WireIx>,
    pub(super) failures: u32,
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

pub(super) struct Program<P: Prover> {
    pub(super) main: Callee,
    pub(super) graphs: Arena<GraphIx, CompiledGraph>,
    pub(super) boxes: Arena<BoxIx, CompiledBox<P>>,
    pub(super) wires: Arena<WireIx, CompiledWire>,
    pub(super) tests: Tests<P>,
}

impl<P: Prover> Program<P> {
    pub(super) fn compile(strategy: &Strategy, prover: &mut P) -> Result<Self, Invalid> {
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
            tests: Tests::new(strategy),
        };
        for (reference, graph) in strategy.graphs() {
            let this = program.graphs.next_id();
            let (first_box, first_wire) = (program.boxes.next_id(), program.wires.next_id());
            for (id, node) in &graph.boxes {
                let action = match &node.kind {
                    NodeKind::Atomic { tactic, args } => {
                        prover.tactic(tactic, args).map_or_else(Action::Unknown, Action::Tactic)
                    }
                    NodeKind::Identity => Action::Identity,
                    NodeKind::Nested(name) => Action::Call(callees[name]),
                };
                program.boxes.push(CompiledBox {
                    graph: this,
                    id: id.clone(),
                    action,
                    outputs: Vec::new(),
                    failures: 0,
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
                let test = program.tests.compile_text(&wire.goal_type, prover);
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
        Ok(program)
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
