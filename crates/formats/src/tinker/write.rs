//! From a strategy to a Tinker document.

use super::{
    Estimate, Layout, SCALE, arguments, embedded_ml,
    environment::with_reads,
    kept,
    lower::lowered,
    ports::{self, Side},
    remarks::{Remarks, VALUE_WITHIN},
    spelling,
    stored::{self, Annotation, Edge, EdgeData, Keys, NodeData, Occurrences, Vertex},
    types::Exporter,
};
use indexmap::IndexSet;
use petgraph::{algo::kosaraju_scc, graphmap::DiGraphMap};
use proofwire_core::{
    BoxId, Choice, End, Graph, GraphTactic, Node, NodeKind, Point, Strategy, TypeText, Wire,
    fresh_name,
    variables::{in_text, sole_use, unescape},
};
use std::{collections::HashMap, sync::Arc};

/// The types of a graph tactic's inputs and outputs, where it has but one graph.
type Boundaries<'a> = HashMap<&'a str, [Vec<&'a TypeText>; 2]>;

struct Writer<'a> {
    strategy: &'a Strategy,
    layout: &'a dyn Layout,
    boundaries: Boundaries<'a>,
    types: Exporter,
    occurrences: Occurrences,
    remarks: Remarks,
}

/// The document, and a sentence for each thing that Tinker lacks or does differently.
pub fn write(strategy: &Strategy) -> (String, Vec<String>) {
    write_with(strategy, &Estimate)
}

#[doc(hidden)]
pub fn write_with(strategy: &Strategy, layout: &dyn Layout) -> (String, Vec<String>) {
    let mut remarks = Remarks::default();
    let strategy = &with_one_start(lowered(strategy, &mut remarks));
    let single = strategy.tactics.iter().filter(|(_, tactic)| tactic.graphs.len() == 1);
    let boundaries = single.map(|(name, tactic)| {
        let graph = &tactic.graphs[0];
        (
            name.as_str(),
            Side::BOTH.map(|side| {
                side.open_wires(graph)
                    .into_iter()
                    .map(|wire| &graph.wires[wire].goal_type)
                    .collect()
            }),
        )
    });
    note_recursion(strategy, &mut remarks);
    let types = Exporter::new(strategy, &mut remarks);
    let mut writer = Writer {
        strategy,
        layout,
        boundaries: boundaries.collect(),
        types,
        occurrences: Occurrences::default(),
        remarks,
    };
    let graphs = strategy
        .tactics
        .iter()
        .map(|(name, tactic)| writer.tactic(name.as_str(), tactic))
        .collect();

    let with_ml = strategy.attachments.keys().filter_map(|key| key.strip_prefix(kept::ML));
    let atomics: IndexSet<_> =
        writer.occurrences.atomic_tactics.keys().map(String::as_str).chain(with_ml).collect();
    let atomic = |name: &str| stored::Atomic {
        name: name.to_owned(),
        tactic: embedded_ml(strategy, name).unwrap_or_default().to_owned(),
        unread: Keys::new(),
    };
    let document = stored::Document {
        main: Some(strategy.main.to_string()),
        graphs: Some(graphs),
        atomic_tactics: atomics.into_iter().map(atomic).collect(),
        goal_types: writer.types.into_clauses(strategy.attachments.get(kept::CLAUSES)),
        current: vec![strategy.main.to_string()],
        occurrences: writer.occurrences,
        ..stored::Document::default()
    };
    // Only a map whose keys are no strings could fail.
    let json = serde_json::to_string_pretty(&document).unwrap_or_default() + "\n";
    (spelling::respell(&json, &mut writer.remarks), writer.remarks.into_sentences())
}

/// Tinker starts on one input of one graph, so our choice among several moves inside.
fn with_one_start(mut strategy: Strategy) -> Strategy {
    let Some(main) = strategy.tactics.get(&strategy.main) else { return strategy };
    let (inputs, outputs) = main.arity();
    if main.graphs.len() > 1 || (inputs > 1 && strategy.uses(&strategy.main) > 0) {
        let mut graph = Graph::default();
        let id = graph.add_box(
            strategy.main.as_str(),
            Node::new(NodeKind::Nested(strategy.main.clone()), None),
        );
        graph.wires.push(Wire::new(End::Boundary(0), End::Port(id.clone(), 0), "any"));
        graph
            .wires
            .extend((outputs > 0).then(|| Wire::new(End::Port(id, 0), End::Boundary(0), "any")));
        strategy.main = fresh_name(&format!("start_{}", strategy.main), |name| {
            strategy.tactics.contains_key(name)
        })
        .into();
        strategy.tactics.insert(strategy.main.clone(), GraphTactic::new(Choice::Or, [graph]));
    } else if inputs > 1
        && let Some(graph) = strategy.graph_mut(&strategy.main_graph())
    {
        ports::gather(graph, Side::Input);
    }
    strategy
}

fn note_recursion(strategy: &Strategy, remarks: &mut Remarks) {
    let mut calls = DiGraphMap::<&str, ()>::new();
    for (name, tactic) in &strategy.tactics {
        calls.extend(
            tactic
                .graphs
                .iter()
                .flat_map(|graph| graph.callees())
                .map(|callee| (name.as_str(), callee.as_str())),
        );
    }
    for cycle in kosaraju_scc(&calls)
        .into_iter()
        .filter(|cycle| cycle.len() > 1 || calls.contains_edge(cycle[0], cycle[0]))
    {
        for name in cycle {
            remarks.add("Tinker stops with an error where a graph tactic uses itself", name)
        }
    }
}

fn vertex(data: Option<NodeData>, Point { x, y }: Point) -> Vertex {
    let annotation = Annotation {
        boundary: data.is_none(),
        coord: Some([x / SCALE, -y / SCALE + 0.0]),
        unread: Keys::new(),
    };
    Vertex { data, annotation, unread: Keys::new() }
}

fn breakpoint() -> NodeData {
    NodeData { kind: "G_Break".into(), label: Some("STOP".into()), ..NodeData::default() }
}

impl stored::Graph {
    fn add_vertex(&mut self, data: Option<NodeData>, at: Point) -> String {
        let (letter, map) = if data.is_some() {
            ('v', &mut self.node_vertices.0)
        } else {
            ('b', &mut self.wire_vertices.0)
        };
        let id = format!("{letter}{}", map.len());
        map.insert(id.clone(), vertex(data, at));
        id
    }

    fn add_edge(&mut self, src: String, tgt: String, goal_type: &str) {
        let data =
            EdgeData { kind: "GT".into(), gtyp: Some(goal_type.to_owned()), ..EdgeData::default() };
        self.dir_edges.0.insert(
            format!("e{}", self.dir_edges.0.len()),
            Edge { src, tgt, data, unread: Keys::new() },
        );
    }
}

impl Writer<'_> {
    fn tactic(&mut self, name: &str, tactic: &GraphTactic) -> stored::Tactic {
        if tactic.choice == Choice::OrElse && tactic.graphs.len() > 1 {
            self.remarks.add(
                "Tinker backtracks into every graph of an ORELSE, and so may find more results",
                name,
            );
        }
        // Tinker tries the last graph first.
        let graphs = tactic
            .graphs
            .iter()
            .rev()
            .map(Arc::as_ref)
            .enumerate()
            .map(|(number, graph)| self.graph(name, number, graph));
        stored::Tactic {
            name: Some(name.to_owned()),
            branch_type: tactic.choice.word().to_uppercase(),
            graphs: graphs.collect(),
            unread: Keys::new(),
        }
    }

    fn graph(&mut self, name: &str, number: usize, graph: &Graph) -> stored::Graph {
        if graph.has_own_orders() {
            self.remarks
                .add("Tinker has no search or goal orders, so these graphs lose theirs", name);
        }
        if !graph.notes.is_empty() || graph.wires.iter().any(|wire| !wire.bends.is_empty()) {
            self.remarks.add(
                "Tinker has no notes and no bends in wires, so these graphs lose theirs",
                name,
            );
        }
        let (places, mut stored) =
            (self.layout.places(self.strategy, graph), stored::Graph::default());
        let attached = Side::BOTH.map(|side| side.attached(graph));
        let mut is_stop = Vec::new();
        for ((id, node), centre) in graph.boxes.iter().zip(places.boxes) {
            let stands_alone = node.has_breakpoint
                && node.kind == NodeKind::Identity
                && attached.iter().all(|side| side.get(id).is_some_and(|wires| wires.len() == 1));
            let data = if stands_alone { breakpoint() } else { self.node(name, id, node) };
            let called = (data.atm.clone(), data.subgraph.clone());
            let vertex = stored.add_vertex(Some(data), centre);
            for (callee, uses) in [
                (called.0, &mut self.occurrences.atomic_tactics),
                (called.1, &mut self.occurrences.graph_tactics),
            ] {
                if let Some(callee) = callee {
                    uses.entry(callee).or_default().push((name.to_owned(), number, vertex.clone()));
                }
            }
            is_stop.push(stands_alone);
        }
        let index_of = |end: &End| graph.boxes.get_index_of(end.box_id()?);
        for ((wire, [start, middle, end]), goal_type) in
            graph.wires.iter().zip(places.wires).zip(self.paired_types(graph))
        {
            let goal_type = self.types.edge(&goal_type, &mut self.remarks);
            let [mut from, to] = [(&wire.from, start), (&wire.to, end)].map(|(end, at)| {
                index_of(end)
                    .map_or_else(|| stored.add_vertex(None, at), |index| format!("v{index}"))
            });
            if index_of(&wire.to)
                .is_some_and(|index| graph.boxes[index].has_breakpoint && !is_stop[index])
            {
                let stop = stored.add_vertex(Some(breakpoint()), middle);
                stored.add_edge(std::mem::replace(&mut from, stop.clone()), stop, &goal_type);
            }
            stored.add_edge(from, to, &goal_type);
        }
        stored
    }

    fn node(&mut self, tactic: &str, id: &BoxId, node: &Node) -> NodeData {
        let mut args = Vec::new();
        for argument in node.args() {
            let stored = arguments::export(&with_reads(argument));
            let value = argument.split(" : ").next().unwrap_or_default();
            if !in_text(argument).is_empty() && sole_use(value).is_none() {
                self.remarks.add(VALUE_WITHIN, argument);
            }
            args.push(stored);
        }
        let call = |kind: &str, name: &str, args: stored::Arguments| NodeData {
            kind: kind.into(),
            label: Some(arguments::label(name, &args)),
            args: Some(args),
            ..NodeData::default()
        };
        match &node.kind {
            NodeKind::Identity => call("T_Identity", "", Vec::new()),
            NodeKind::Atomic { tactic, .. } => {
                if !in_text(tactic).is_empty() {
                    self.remarks.add(
                        "Tinker reads no variables in a tactic's name, so these cannot run",
                        tactic,
                    );
                }
                let tactic = &unescape(tactic);
                if !args.is_empty()
                    && !tactic.starts_with("ENV_")
                    && embedded_ml(self.strategy, tactic).is_none()
                {
                    self.remarks.add("Tinker passes arguments only to tactics that have ML, which these still need", tactic);
                }
                NodeData { atm: Some(tactic.clone()), ..call("T_Atomic", tactic, args) }
            }
            NodeKind::Nested(name) => {
                let kept = self.strategy.attachments.get(&kept::arguments(tactic, id.as_str()));
                if args.is_empty() {
                    args =
                        kept.and_then(|text| serde_json::from_str(text).ok()).unwrap_or_default();
                }
                NodeData {
                    subgraph: Some(name.to_string()),
                    ..call("T_Graph", name.as_str(), args)
                }
            }
        }
    }

    /// Each wire's type. Tinker pairs no ports, so a wire on one of several also gets the type from inside.
    fn paired_types(&mut self, graph: &Graph) -> Vec<TypeText> {
        let mut types: Vec<_> = graph.wires.iter().map(|wire| wire.goal_type.clone()).collect();
        for side in Side::BOTH {
            let attached = side.attached(graph);
            for (id, node) in &graph.boxes {
                let (NodeKind::Nested(name), Some(wires)) = (&node.kind, attached.get(id)) else {
                    continue;
                };
                if wires.len() < 2 || side.is_hub(graph, wires) {
                    continue;
                }
                self.remarks.add("Tinker pairs no ports, so these behave the same only if no goal fits two of their inputs, or two outputs", name);
                for index in wires {
                    if let End::Port(_, port) = side.ends(&graph.wires[*index]).0
                        && let Some(inner) = self
                            .boundaries
                            .get(name.as_str())
                            .and_then(|it| it[side as usize].get(*port))
                    {
                        types[*index] = types[*index].and(inner);
                    }
                }
            }
        }
        types
    }
}
