//! The combinators, on graphs whose named types and graph tactics live in one strategy.

use super::{Extent, TransformError, adopt, free_tactic_name};
use crate::{
    BoxId, Choice, End, GoalType, Graph, GraphTactic, MAX_TYPE_DEPTH, Node, NodeKind, Point,
    Reading, Strategy, TacticName, TypeText, Wire, variables::Effects,
};
use std::fmt;

const COLUMN_GAP: f64 = 260.0;
const ROW_GAP: f64 = 130.0;

/// The combinators that take two graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Combinator {
    Then,
    Tensor,
    /// `OR'`: side by side between identity boxes.
    OrWires,
    Or,
    OrElse,
}

impl Combinator {
    pub const ALL: &[Self] = &[Self::Then, Self::Tensor, Self::OrWires, Self::Or, Self::OrElse];
}

impl fmt::Display for Combinator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Then => "THEN",
            Self::Tensor => "TENSOR",
            Self::OrWires => "OR'",
            Self::Or => "OR",
            Self::OrElse => "ORELSE",
        })
    }
}

/// Combines two graphs. `OR` and `ORELSE` add the graph tactic that holds both to `strategy`.
///
/// ```
/// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
/// # use sample::{paying};
/// use proofwire_core::transform::{Combinator, combine};
///
/// let mut strategy = paying();
/// let graph = strategy.tactics["paying"].graphs[0].clone();
/// let beside = combine(&mut strategy, Combinator::Tensor, &graph, &graph)?;
/// assert_eq!((beside.boxes.len(), beside.inputs().len()), (4, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn combine(
    strategy: &mut Strategy,
    combinator: Combinator,
    left: &Graph,
    right: &Graph,
) -> Result<Graph, TransformError> {
    let undefined =
        |why: String| TransformError::Undefined(format!("{combinator} is undefined: {why}"));
    if combinator == Combinator::Then {
        let pairs = plugs(strategy, &types(left, left.outputs()), &types(right, right.inputs()))
            .map_err(undefined)?;
        return Ok(then(left, right, &pairs));
    }
    if combinator == Combinator::Tensor {
        return Ok(tensor(left, right));
    }
    let mut right = right.clone();
    for (side, of_left, of_right) in
        [("inputs", left.inputs(), right.inputs()), ("outputs", left.outputs(), right.outputs())]
    {
        let (ours, theirs) = (types(left, of_left), types(&right, of_right.clone()));
        let order = matching(strategy, &ours, &theirs).ok_or_else(|| {
            undefined(format!("the {side} differ: {} against {}", listed(&ours), listed(&theirs)))
        })?;
        for (position, partner) in order.into_iter().enumerate() {
            let wire = &mut right.wires[of_right[partner]];
            *(if side == "inputs" { &mut wire.from } else { &mut wire.to }) =
                End::Boundary(position);
        }
    }
    if combinator == Combinator::OrWires {
        return Ok(or_wires(left, &right, &mut Effects::new(strategy)));
    }
    let choice = if combinator == Combinator::Or { Choice::Or } else { Choice::OrElse };
    let name = free_tactic_name(strategy, "choice");
    strategy.tactics.insert(name.clone(), GraphTactic::new(choice, [left.clone(), right]));
    Ok(calling(strategy, &name, left))
}

/// Feeds the output of type `looped` back to the input of that type. Where that is the graph's only
/// input, an identity box joins the two, so that goals can still come in.
///
/// ```
/// use proofwire_core::{End, Graph, Node, Strategy, Wire, transform::repeat};
///
/// let mut once = Graph::default();
/// let pay = End::Box(once.add_box("pay", Node::atomic("pay")));
/// once.wires.push(Wire::new(End::Boundary(0), pay.clone(), "not(zero)"));
/// once.wires.push(Wire::new(pay.clone(), End::Boundary(0), "not(zero)"));
/// once.wires.push(Wire::new(pay, End::Boundary(1), "zero"));
/// let looped = repeat(&Strategy::new("once", once.clone()), &"not(zero)".into(), &once)?;
/// assert_eq!((looped.inputs().len(), looped.outputs().len()), (1, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn repeat(
    strategy: &Strategy,
    looped: &TypeText,
    graph: &Graph,
) -> Result<Graph, TransformError> {
    let only = |side: &str, wires: Vec<usize>| {
        let all = types(graph, wires.clone());
        let found = Sameness::BOTH.into_iter().find_map(|sameness| {
            let matches: Vec<_> =
                (0..all.len()).filter(|i| sameness.holds(strategy, all[*i], looped)).collect();
            (!matches.is_empty()).then_some(matches)
        });
        match found.as_deref() {
            Some([position]) => Ok(wires[*position]),
            _ => Err(TransformError::Undefined(format!(
                "REPEAT[{looped}] is undefined: it needs exactly one {side} of that type, and the {side}s are {}",
                listed(&all)
            ))),
        }
    };
    let (input, output) = (only("input", graph.inputs())?, only("output", graph.outputs())?);
    let mut graph = graph.clone();
    let is_only_input = graph.inputs().len() == 1;
    if is_only_input || input == output {
        let above = Extent::of(&graph)
            .map(|extent| Point { x: extent.centre().x, y: extent.min.y - ROW_GAP });
        let hub = End::Box(graph.add_box("again", Node::new(NodeKind::Identity, above)));
        (graph.wires[input].from, graph.wires[output].to) = (hub.clone(), hub.clone());
        (graph.wires[input].from_at, graph.wires[output].to_at) = (None, None);
        if is_only_input {
            let repeated = Effects::new(strategy).repeated(&graph.wires[input].goal_type);
            graph.wires.insert(0, Wire::new(End::Boundary(0), hub, repeated));
        }
    } else {
        (graph.wires[output].to, graph.wires[output].to_at) = (graph.wires[input].to.clone(), None);
        graph.wires.remove(input);
    }
    for (position, index) in graph.inputs().into_iter().enumerate() {
        graph.wires[index].from = End::Boundary(position);
    }
    for (position, index) in graph.outputs().into_iter().enumerate() {
        graph.wires[index].to = End::Boundary(position);
    }
    Ok(graph)
}

/// A graph of one box that calls `name`, with the boundary of `like`.
#[doc(hidden)]
pub fn calling(strategy: &Strategy, name: &TacticName, like: &Graph) -> Graph {
    let mut effects = Effects::new(strategy);
    let mut graph = Graph::default();
    let id = graph
        .add_box(name.as_str(), Node::new(NodeKind::Nested(name.clone()), Some(Point::default())));
    for (port, text) in types(like, like.inputs()).into_iter().enumerate() {
        graph.wires.push(Wire::new(
            End::Boundary(port),
            End::Port(id.clone(), port),
            effects.repeated(text),
        ));
    }
    for (port, text) in types(like, like.outputs()).into_iter().enumerate() {
        graph.wires.push(Wire::new(
            End::Port(id.clone(), port),
            End::Boundary(port),
            effects.repeated(text),
        ));
    }
    graph
}

fn types(graph: &Graph, wires: Vec<usize>) -> Vec<&TypeText> {
    wires.into_iter().map(|index| &graph.wires[index].goal_type).collect()
}

fn listed(types: &[&TypeText]) -> String {
    let all: Vec<_> = types.iter().map(|text| format!("`{text}`")).collect();
    if all.is_empty() { "none".to_owned() } else { all.join(", ") }
}

/// Names are tried first, so that two names for one predicate can still tell wires apart.
#[derive(Clone, Copy)]
enum Sameness {
    AsWritten,
    NamesExpanded,
}

impl Sameness {
    const BOTH: [Self; 2] = [Self::AsWritten, Self::NamesExpanded];

    fn holds(self, strategy: &Strategy, a: &TypeText, b: &TypeText) -> bool {
        if strategy.reading == Reading::Variables && a != b {
            let mut effects = Effects::new(strategy);
            // The order of the parts matters to variables.
            if !effects.is_literal(a) || !effects.is_literal(b) {
                let read = |text| match self {
                    Self::AsWritten => Some(strategy.parse_type(text).ok()?.respelt()),
                    Self::NamesExpanded => Some(strategy.open_type(text).ok()?.respelt()),
                };
                return read(a).is_some_and(|a| Some(a) == read(b));
            }
        }
        let normal = |text: &TypeText| {
            let parsed = text.parse().ok()?;
            Some(match self {
                Self::AsWritten => parsed.normalised(),
                Self::NamesExpanded => {
                    expanded(strategy, &parsed, &mut { MAX_TYPE_DEPTH }).normalised()
                }
            })
        };
        a == b || normal(a).is_some_and(|a| Some(a) == normal(b))
    }
}

fn expanded(strategy: &Strategy, goal_type: &GoalType, budget: &mut usize) -> GoalType {
    goal_type.map_atoms(&mut |name, args| {
        let (_, text) = strategy.named_type(name).filter(|_| args.is_empty())?;
        *budget = budget.checked_sub(1)?;
        Some(expanded(strategy, &text.parse().ok()?, budget))
    })
}

/// For each of `ours`, the position of its partner in `theirs`, if all pair up.
fn matching(strategy: &Strategy, ours: &[&TypeText], theirs: &[&TypeText]) -> Option<Vec<usize>> {
    let mut partners = vec![None; ours.len()];
    let mut free: Vec<_> = (0..theirs.len()).collect();
    for sameness in Sameness::BOTH {
        for (partner, text) in
            partners.iter_mut().zip(ours).filter(|(partner, _)| partner.is_none())
        {
            let found = free.iter().position(|each| sameness.holds(strategy, text, theirs[*each]));
            *partner = found.map(|index| free.remove(index));
        }
    }
    partners.into_iter().collect::<Option<_>>().filter(|_| free.is_empty())
}

fn plugs(
    strategy: &Strategy,
    outputs: &[&TypeText],
    inputs: &[&TypeText],
) -> Result<Vec<usize>, String> {
    for (side, all) in
        [("the first graph has two outputs", outputs), ("the second graph has two inputs", inputs)]
    {
        for (index, text) in all.iter().enumerate() {
            if all[..index].iter().any(|each| Sameness::AsWritten.holds(strategy, each, text)) {
                return Err(format!("{side} of type `{text}`"));
            }
        }
    }
    matching(strategy, outputs, inputs).ok_or_else(|| {
        format!(
            "the first graph's outputs ({}) are not the second's inputs ({})",
            listed(outputs),
            listed(inputs)
        )
    })
}

/// `left`, with the boxes of `right` moved by `shift`; and the wires of `right`, not yet added.
fn joined(
    left: &Graph,
    right: &Graph,
    shift: fn(Extent, Extent) -> (f64, f64),
) -> (Graph, Vec<Wire>) {
    let mut right = right.clone();
    if let (Some(ours), Some(theirs)) = (Extent::of(left), Extent::of(&right)) {
        let (dx, dy) = shift(ours, theirs);
        right.translate(dx, dy);
    }
    let mut graph = left.clone();
    let (wires, _) = adopt(&mut graph, &right);
    (graph, wires)
}

fn beside(ours: Extent, theirs: Extent) -> (f64, f64) {
    (ours.max.x + COLUMN_GAP - theirs.min.x, ours.min.y - theirs.min.y)
}

fn then(left: &Graph, right: &Graph, partners: &[usize]) -> Graph {
    let below = |ours: Extent, theirs: Extent| {
        (ours.centre().x - theirs.centre().x, ours.max.y + ROW_GAP - theirs.min.y)
    };
    let (mut graph, wires) = joined(left, right, below);
    let inputs = right.inputs();
    for (output, partner) in left.outputs().into_iter().zip(partners) {
        let onward = &wires[inputs[*partner]];
        (graph.wires[output].to, graph.wires[output].to_at) = (onward.to.clone(), onward.to_at);
    }
    graph.wires.extend(wires.into_iter().filter(|wire| wire.from.box_id().is_some()));
    graph
}

fn tensor(left: &Graph, right: &Graph) -> Graph {
    let (mut graph, wires) = joined(left, right, beside);
    let (inputs, outputs) = (left.inputs().len(), left.outputs().len());
    for mut wire in wires {
        for (end, shift) in [(&mut wire.from, inputs), (&mut wire.to, outputs)] {
            if let End::Boundary(position) = end {
                *position = position.saturating_add(shift);
            }
        }
        graph.wires.push(wire);
    }
    graph
}

fn or_wires(left: &Graph, right: &Graph, effects: &mut Effects) -> Graph {
    let (mut graph, wires) = joined(left, right, beside);
    graph.wires.extend(wires);
    let extent = Extent::of(&graph);
    let shift = left.wires.len();
    let mut hub = |name, position: usize, count: usize, y: fn(Extent) -> f64| -> BoxId {
        let dx = (position as f64 - (count - 1) as f64 / 2.0) * COLUMN_GAP / 2.0;
        let at = extent.map(|extent| Point { x: extent.centre().x + dx, y: y(extent) });
        graph.add_box(name, Node::new(NodeKind::Identity, at))
    };
    let (inputs, outputs) = (left.inputs(), left.outputs());
    let splits: Vec<_> =
        (0..inputs.len()).map(|i| hub("split", i, inputs.len(), |e| e.min.y - ROW_GAP)).collect();
    let joins: Vec<_> =
        (0..outputs.len()).map(|i| hub("join", i, outputs.len(), |e| e.max.y + ROW_GAP)).collect();
    for (position, ((ours, theirs), id)) in
        inputs.into_iter().zip(right.inputs()).zip(splits).enumerate()
    {
        for index in [ours, theirs + shift] {
            (graph.wires[index].from, graph.wires[index].from_at) = (End::Box(id.clone()), None);
        }
        graph.wires.push(Wire::new(
            End::Boundary(position),
            End::Box(id),
            effects.repeated(&left.wires[ours].goal_type),
        ));
    }
    for (position, ((ours, theirs), id)) in
        outputs.into_iter().zip(right.outputs()).zip(joins).enumerate()
    {
        for index in [ours, theirs + shift] {
            (graph.wires[index].to, graph.wires[index].to_at) = (End::Box(id.clone()), None);
        }
        graph.wires.push(Wire::new(
            End::Box(id),
            End::Boundary(position),
            effects.repeated(&left.wires[ours].goal_type),
        ));
    }
    graph
}
