//! Keeping Tinker's meaning where ours differs: unpaired ports, the order of graphs, and the start.
//!
//! In Tinker a goal that reaches a graph tactic may take any of its inputs, and one that leaves may
//! take any wire below the box. An identity box between the wires and the ports says just that.

use super::{arrange, remarks::Remarks};
use proofwire_core::{
    BoxId, Choice, End, GoalType, Graph, GraphTactic, Node, NodeKind, Point, Reading, Strategy,
    TacticName, TypeExpr, TypeText, Wire, fresh_name,
};
use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

/// Each further input of the main graph names all before it, which grows as their square.
const MAX_RANKED_INPUTS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Input,
    Output,
}

impl Side {
    pub(super) const BOTH: [Self; 2] = [Self::Input, Self::Output];

    /// A wire's end at a box that has it on this side, and its other end, which is open if the
    /// wire is on this side of the graph.
    pub(super) fn ends(self, wire: &Wire) -> (&End, &End) {
        if self == Self::Input { (&wire.to, &wire.from) } else { (&wire.from, &wire.to) }
    }

    pub(super) fn ends_mut(self, wire: &mut Wire) -> (&mut End, &mut End) {
        if self == Self::Input {
            (&mut wire.to, &mut wire.from)
        } else {
            (&mut wire.from, &mut wire.to)
        }
    }

    pub(super) fn open_at(self, wire: &mut Wire) -> &mut Option<Point> {
        if self == Self::Input { &mut wire.from_at } else { &mut wire.to_at }
    }

    pub(super) fn open_wires(self, graph: &Graph) -> Vec<usize> {
        if self == Self::Input { graph.inputs() } else { graph.outputs() }
    }

    /// A wire on this side of `inner`.
    fn wire(self, inner: End, outer: End) -> Wire {
        if self == Self::Input {
            Wire::new(outer, inner, "any")
        } else {
            Wire::new(inner, outer, "any")
        }
    }

    /// The sign of y on this side of a box.
    pub(super) fn outwards(self) -> f64 {
        if self == Self::Input { -1.0 } else { 1.0 }
    }

    /// The wires on this side of each box.
    pub(super) fn attached(self, graph: &Graph) -> HashMap<BoxId, Vec<usize>> {
        let mut attached = HashMap::<_, Vec<_>>::new();
        for (index, wire) in graph.wires.iter().enumerate() {
            if let Some(id) = self.ends(wire).0.box_id() {
                attached.entry(id.clone()).or_default().push(index);
            }
        }
        attached
    }

    /// Whether these wires of a box all lead to one identity box and take any goal, so that it
    /// makes no difference how they pair with ports.
    pub(super) fn is_hub(self, graph: &Graph, wires: &[usize]) -> bool {
        let far = |index: &usize| self.ends(&graph.wires[*index]).1.box_id();
        let hub = wires
            .first()
            .and_then(far)
            .filter(|id| graph.boxes.get(*id).is_some_and(|node| node.kind == NodeKind::Identity));
        hub.is_some()
            && wires.iter().all(|index| far(index) == hub && graph.wires[*index].goal_type.is_any())
    }
}

pub(super) fn reconcile(strategy: &mut Strategy, remarks: &mut Remarks) {
    keep_the_start(strategy, remarks);
    for tactic in strategy.tactics.values_mut() {
        // Tinker tries the last graph first.
        tactic.graphs.reverse();
        for graph in &mut tactic.graphs {
            arrange::untangle(Arc::make_mut(graph));
        }
    }
    for side in [Side::Output, Side::Input] {
        let mut wired = HashSet::new();
        for (_, graph) in strategy.graphs() {
            let ends = graph.wires.iter().filter_map(|wire| side.ends(wire).0.box_id());
            wired.extend(ends.filter_map(|id| callee(graph, id)));
        }
        for (name, tactic) in &mut strategy.tactics {
            agree_on_boundary(name, tactic, side, wired.contains(name), remarks);
        }
    }
    let arities: HashMap<_, _> =
        strategy.tactics.iter().map(|(name, tactic)| (name.clone(), tactic.arity())).collect();
    for graph in strategy.tactics.values_mut().flat_map(|tactic| &mut tactic.graphs) {
        for side in Side::BOTH {
            number_ports(Arc::make_mut(graph), side, &arities, remarks);
        }
    }
}

fn callee(graph: &Graph, id: &BoxId) -> Option<TacticName> {
    match &graph.boxes.get(id)?.kind {
        NodeKind::Nested(name) => Some(name.clone()),
        _ => None,
    }
}

/// Tinker starts on the first input that fits, of the main tactic's first graph.
fn keep_the_start(strategy: &mut Strategy, remarks: &mut Remarks) {
    let main = strategy.main.clone();
    let spare = fresh_name(&format!("{main}_unused"), |name| strategy.tactics.contains_key(name));
    let Some(tactic) = strategy.tactics.get_mut(&main).filter(|tactic| !tactic.graphs.is_empty())
    else {
        return;
    };
    let unused = tactic.graphs.split_off(1);
    let graph = Arc::make_mut(&mut tactic.graphs[0]);
    let inputs = graph.inputs();
    if inputs.len() > MAX_RANKED_INPUTS {
        remarks.add(
            "A goal starts on every input that it fits, and in Tinker only on the first",
            &main,
        );
    } else if inputs.len() > 1 {
        remarks.add("A goal starts only on the first input that it fits, so the later inputs' types were narrowed", &main);
        let mut none_before = TypeText::default();
        for wire in inputs {
            let own = &mut graph.wires[wire].goal_type;
            let opposite = TypeExpr::parse(own.as_str(), Reading::Variables)
                .map(|parsed| super::types::negated(parsed).text(Reading::Variables));
            *own = own.and(&none_before);
            none_before = none_before.and(&opposite.unwrap_or_default());
        }
    }
    if !unused.is_empty() {
        remarks.add(
            "Tinker runs only the main tactic's first graph, so the others were moved",
            &spare,
        );
        let mut others = GraphTactic::new(Choice::Or, []);
        others.graphs = unused;
        strategy.tactics.insert(spare.into(), others);
    }
}

/// Gives a tactic's graphs the same number of open wires on one side, and at least one if a box of
/// the tactic has a wire there.
fn agree_on_boundary(
    name: &TacticName,
    tactic: &mut GraphTactic,
    side: Side,
    is_wired: bool,
    remarks: &mut Remarks,
) {
    let counts: Vec<_> = tactic.graphs.iter().map(|graph| side.open_wires(graph).len()).collect();
    if counts.iter().all(|count| *count == counts[0] && (*count > 0 || !is_wired)) {
        return;
    }
    remarks.add(
        "An identity box gives these graph tactics the inputs and outputs that their boxes need",
        name,
    );
    for (graph, _) in tactic.graphs.iter_mut().zip(counts).filter(|(_, count)| *count != 1) {
        let graph = Arc::make_mut(graph);
        if side == Side::Output && graph.outputs().is_empty() {
            let hub = gather(graph, Side::Input);
            graph.wires.push(Wire::new(hub, End::Boundary(0), GoalType::Not(GoalType::Any.into())));
        } else {
            gather(graph, side);
        }
    }
}

/// Leads the open wires of one side to an identity box, which has the only open wire there.
pub(super) fn gather(graph: &mut Graph, side: Side) -> End {
    let open = side.open_wires(graph);
    let places: Vec<_> =
        open.iter().filter_map(|index| side.open_at(&mut graph.wires[*index]).take()).collect();
    let outermost = if side == Side::Input { f64::min } else { f64::max };
    let x = places.iter().map(|at| at.x).sum::<f64>() / places.len() as f64;
    let at = places.iter().map(|at| at.y).reduce(outermost).map(|y| Point { x, y });
    let hub = End::Box(graph.add_box(
        if side == Side::Input { "enter" } else { "leave" },
        Node::new(NodeKind::Identity, at),
    ));
    for index in open {
        *side.ends_mut(&mut graph.wires[index]).1 = hub.clone();
    }
    graph.wires.push(side.wire(hub.clone(), End::Boundary(0)));
    hub
}

fn number_ports(
    graph: &mut Graph,
    side: Side,
    arities: &HashMap<TacticName, (usize, usize)>,
    remarks: &mut Remarks,
) {
    let attached = side.attached(graph);
    let nested: Vec<_> = graph
        .boxes
        .iter()
        .filter_map(|(id, node)| Some((id.clone(), callee(graph, id)?, node.at)))
        .collect();
    let mut hubs = Vec::new();
    for (id, name, at) in nested {
        let wires = attached.get(&id).map_or(&[][..], Vec::as_slice);
        let ports = arities.get(&name).map_or(wires.len(), |(inputs, outputs)| {
            if side == Side::Input { *inputs } else { *outputs }
        });
        let is_paired = ports == wires.len()
            && (ports <= 1 || !arities.contains_key(&name) || side.is_hub(graph, wires));
        // A box that nothing leads to is a draft, and stays one.
        if is_paired || (side == Side::Input && wires.is_empty()) {
            for (port, index) in wires.iter().enumerate() {
                *side.ends_mut(&mut graph.wires[*index]).0 = End::Port(id.clone(), port);
            }
            continue;
        }
        remarks.add("Tinker does not pair a graph tactic's ports with wires, so an identity box stands between them", &name);
        let wanted = format!("{}_{id}", if side == Side::Input { "to" } else { "from" });
        hubs.extend(at.map(|at| (graph.boxes.len(), at.y)));
        let hub = End::Box(graph.add_box(&wanted, Node::new(NodeKind::Identity, at)));
        for index in wires {
            *side.ends_mut(&mut graph.wires[*index]).0 = hub.clone();
        }
        graph
            .wires
            .extend((0..ports).map(|port| side.wire(End::Port(id.clone(), port), hub.clone())));
    }
    arrange::make_room(graph, side, &hubs);
}
