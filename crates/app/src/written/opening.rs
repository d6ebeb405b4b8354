//! Putting the drawing of a tactic in the place of a box that names it.

use proofwire_core::{
    BoxId, End, Graph, GraphRef, Node, NodeKind, Note, Point, Strategy, TypeExpr, When, Wire,
    transform, written::Drawing,
};

const MAX_EXCERPT_CHARACTERS: usize = 60;
const MAX_NOTES: usize = 6;
/// Between the opened box and any dot that it needs.
const GAP: f64 = 70.0;

/// Says on the canvas which control structure is still text, and why.
pub(super) fn note_what_is_kept(drawing: &mut Drawing) {
    let Some(graph) = drawing.strategy.graph_mut(&drawing.strategy.main_graph()) else { return };
    for kept in drawing.kept.iter().take(MAX_NOTES) {
        let mut excerpt: String = kept.text.chars().take(MAX_EXCERPT_CHARACTERS).collect();
        excerpt.extend((excerpt.len() < kept.text.len()).then_some('…'));
        graph
            .notes
            .push(Note::new(format!("“{excerpt}” stays text: {}.", kept.why), Point::default()));
    }
    if let Some(more @ 1..) = drawing.kept.len().checked_sub(MAX_NOTES) {
        let text =
            format!("{more} more parts stay text. The command proofwire import lists them all.");
        graph.notes.push(Note::new(text, Point::default()));
    }
}

/// The box that runs a drawing, once its graph tactics are the strategy's.
fn calling(strategy: &mut Strategy, drawn: &Strategy) -> Result<Node, String> {
    let mut drawn = drawn.clone();
    let main = drawn.tactics.get(&drawn.main).cloned().ok_or("there is nothing to draw")?;
    let mut node = Node::new(NodeKind::Nested(drawn.main.clone()), None);
    node.call_args = main.params.iter().map(|it| format!("${it}")).collect();
    // A call with arguments is drawn as a graph that holds just that call.
    let is_bare =
        main.graphs[0].wires.iter().all(|it| it.goal_type.is_any() && it.when == When::Ordinary);
    let mut boxes = main.graphs.iter().flat_map(|graph| graph.boxes.values());
    match (boxes.next(), boxes.next()) {
        (Some(Node { kind: NodeKind::Atomic { .. }, .. }), None)
            if drawn.main.as_str().starts_with("run_") =>
        {
            return Err("this box names no Ltac that can be drawn".into());
        }
        (Some(only @ Node { kind: NodeKind::Nested(name), .. }), None)
            if is_bare && !only.has_control() && drawn.main.as_str().starts_with("run_") =>
        {
            node = only.clone();
            let wrapper = std::mem::replace(&mut drawn.main, name.clone());
            drawn.tactics.shift_remove(&wrapper);
        }
        _ => {}
    }
    node.kind = NodeKind::Nested(transform::import(strategy, &drawn).tactic(&drawn.main));
    Ok(node)
}

/// The box keeps its id, and its wires their places.
pub(super) fn opened(
    strategy: &Strategy,
    at: &GraphRef,
    id: &BoxId,
    drawn: &Strategy,
) -> Result<Strategy, String> {
    let mut strategy = strategy.clone();
    let call = calling(&mut strategy, drawn)?;
    let NodeKind::Nested(name) = &call.kind else { return Ok(strategy) };
    let has_output = strategy.tactics.get(name).is_some_and(|it| it.arity().1 > 0);
    let graph =
        strategy.graph_mut(at).filter(|it| it.boxes.contains_key(id)).ok_or("the box is gone")?;
    (graph.boxes[id].kind, graph.boxes[id].call_args) = (call.kind, call.call_args);
    lead_in(graph, id);
    lead_out(graph, id, has_output)?;
    Ok(strategy)
}

fn beside(graph: &mut Graph, id: &BoxId, kind: NodeKind, below: f64) -> End {
    let at = graph.boxes[id].at.map(|it| Point { x: it.x, y: it.y + below });
    End::Box(graph.add_box(kind.natural_id(), Node::new(kind.clone(), at)))
}

/// A port takes one wire, so several meet at a dot first.
fn lead_in(graph: &mut Graph, id: &BoxId) {
    let (whole, port) = (End::Box(id.clone()), End::Port(id.clone(), 0));
    let count = graph.wires.iter().filter(|it| it.to == whole).count();
    let end = if count > 1 { beside(graph, id, NodeKind::Identity, -GAP) } else { port.clone() };
    for wire in graph.wires.iter_mut().filter(|it| it.to == whole) {
        wire.to = end.clone();
    }
    if count > 1 {
        graph.wires.push(Wire::new(end, port, "any"));
    }
}

fn lead_out(graph: &mut Graph, id: &BoxId, has_output: bool) -> Result<(), String> {
    let (whole, port) = (End::Box(id.clone()), End::Port(id.clone(), 0));
    let with = |when| {
        Vec::from_iter(
            (0..graph.wires.len())
                .filter(|it| graph.wires[*it].from == whole && graph.wires[*it].when == when),
        )
    };
    let (ordinary, otherwise, failed) =
        (with(When::Ordinary), with(When::Otherwise), with(When::Failed));
    let counts_subgoals = |wire: &usize| graph.wires[*wire].goal_type.as_str().contains("subgoal(");
    let is_a_position = |wire: &usize| {
        matches!(
            TypeExpr::parse(
                graph.wires[*wire].goal_type.as_str(),
                proofwire_core::Reading::Variables
            ),
            Ok(TypeExpr::Subgoal(_))
        )
    };
    match ordinary[..] {
        // No goal comes out, so these wires only stay in the picture.
        _ if !has_output => {
            for wire in ordinary {
                graph.wires[wire].when = When::Otherwise;
            }
        }
        [] if otherwise.is_empty() => {
            let dead_end = beside(graph, id, Node::atomic("fail").kind, 1.5 * GAP);
            graph.wires.push(Wire::new(port, dead_end, "not(any)"));
        }
        [] => graph.wires[otherwise[0]].from = port,
        [only] => graph.wires[only].from = port,
        _ if otherwise.is_empty() && ordinary.iter().all(is_a_position) => {
            graph.wires[ordinary[0]].from = port;
            for wire in &ordinary[1..] {
                graph.wires[*wire].when = When::Otherwise;
            }
        }
        _ if !failed.is_empty() || ordinary.iter().chain(&otherwise).any(counts_subgoals) => {
            return Err("a graph tactic has one wire for each output, and a dot before these wires would change what they take".into());
        }
        _ => {
            let dot = beside(graph, id, NodeKind::Identity, GAP);
            for wire in ordinary.into_iter().chain(otherwise) {
                graph.wires[wire].from = dot.clone();
            }
            graph.wires.push(Wire::new(port, dot, "any"));
        }
    }
    Ok(())
}
