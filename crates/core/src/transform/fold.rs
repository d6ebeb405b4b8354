//! Turning boxes into a graph tactic.

use super::{
    Extent, Relocation, TransformError, check_not_passed, graph_at, relocation::Hop, unknown_box,
};
use crate::{
    BoxId, Choice, End, Graph, GraphRef, GraphTactic, Node, NodeKind, Strategy, TacticName,
    Variable, When, Wire,
    variables::{Effects, Flow, Variables},
};
use rustc_hash::FxHashSet;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Folded {
    /// The box that stands for the selection.
    pub box_id: BoxId,
    pub relocation: Relocation,
}

/// The variables that a graph tactic keeps to itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct OwnVariables {
    pub params: Vec<Variable>,
    pub locals: Vec<Variable>,
}

/// What a fold of `boxes` may declare, in whole or in part, and keep the meaning.
///
/// A parameter is bound on every way in, is read inside, and comes out unchanged. A local is bound
/// inside before it is read, and is not read outside.
pub fn fold_offer(strategy: &Strategy, at: &GraphRef, boxes: &[BoxId]) -> OwnVariables {
    let mut folded = strategy.clone();
    let name = super::free_tactic_name(strategy, "folded");
    let Ok(Folded { box_id, .. }) = fold(&mut folded, at, boxes, name.clone()) else {
        return OwnVariables::default();
    };
    let flow = Flow::of(&folded);
    let (read, bound) = (flow.read_by(&name), flow.bound_by(&name));
    let escaping: Variables =
        bound.intersection(&flow.live_after_box(at, &box_id)).cloned().collect();
    let given = flow.at_box(at, &box_id).bound;
    OwnVariables {
        params: read.intersection(&given).filter(|it| !bound.contains(*it)).cloned().collect(),
        locals: bound.difference(&read).filter(|it| !escaping.contains(*it)).cloned().collect(),
    }
}

/// [`fold`], declaring some of what [`fold_offer`] offers. The box passes `$x` for each parameter x.
pub fn fold_with(
    strategy: &mut Strategy,
    at: &GraphRef,
    boxes: &[BoxId],
    name: TacticName,
    own: &OwnVariables,
) -> Result<Folded, TransformError> {
    if *own == OwnVariables::default() {
        return fold(strategy, at, boxes, name);
    }
    let offer = fold_offer(strategy, at, boxes);
    let mut result = strategy.clone();
    let folded = fold(&mut result, at, boxes, name.clone())?;
    for (asked, offered, why) in [
        (
            &own.params,
            &offer.params,
            "a parameter must be bound on every way in, be read inside, and come out unchanged",
        ),
        (
            &own.locals,
            &offer.locals,
            "a local must be bound inside before it is read, and not be read outside",
        ),
    ] {
        if let Some(variable) = asked.iter().find(|it| !offered.contains(it)) {
            return Err(TransformError::Undefined(format!(
                "declaring `{variable}` would change the meaning: {why}"
            )));
        }
    }
    let once_each =
        |all: &[Variable]| Vec::from_iter(indexmap::IndexSet::<_>::from_iter(all.to_vec()));
    let tactic = &mut result.tactics[&name];
    (tactic.params, tactic.locals) = (once_each(&own.params), once_each(&own.locals));
    let args = tactic.params.iter().map(|param| format!("${param}")).collect();
    if let Some(graph) = result.graph_mut(at) {
        graph.boxes[&folded.box_id].call_args = args;
    }
    *strategy = result;
    Ok(folded)
}

/// Moves `boxes` into a new graph tactic. Each wire that crosses the selection's edge becomes a port.
///
/// ```
/// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
/// # use sample::{paying};
/// use proofwire_core::transform::fold;
///
/// let mut strategy = paying();
/// let main = strategy.main_graph();
/// let folded = fold(&mut strategy, &main, &["pay".into()], "some_coins".into())?;
/// assert_eq!(folded.box_id.as_str(), "some_coins");
/// assert_eq!(strategy.tactics["some_coins"].arity(), (1, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn fold(
    strategy: &mut Strategy,
    at: &GraphRef,
    boxes: &[BoxId],
    name: TacticName,
) -> Result<Folded, TransformError> {
    let graph = graph_at(strategy, at)?;
    if let Some(id) = boxes.iter().find(|id| !graph.boxes.contains_key(*id)) {
        return Err(unknown_box(graph, at, id));
    }
    if strategy.tactics.contains_key(&name) {
        return Err(TransformError::NameTaken(name));
    }
    check_not_passed(strategy, &name)?;
    if name.as_str().trim().is_empty() {
        return Err(TransformError::Undefined("a graph tactic needs a name".into()));
    }
    let selected: FxHashSet<_> = boxes.iter().collect();
    let inside = |end: &End| end.box_id().is_some_and(|id| selected.contains(id));
    if !graph.wires.iter().any(|wire| inside(&wire.to) && !inside(&wire.from)) {
        let message =
            "no wire enters the selected boxes, so their graph tactic would have no input";
        return Err(TransformError::Undefined(message.into()));
    }
    for dot in graph.repeating_dots().filter(|dot| selected.contains(dot)) {
        if let Some(left) = graph.round_of(dot).boxes.iter().find(|id| !selected.contains(**id)) {
            return Err(TransformError::Undefined(format!(
                "the repeating dot `{dot}` can be folded only with all of its round, which has `{left}`"
            )));
        }
    }

    let mut inner = Graph::default();
    let mut outer = Graph { wires: Vec::new(), ..graph.clone() };
    (inner.boxes, outer.boxes) = outer.boxes.into_iter().partition(|(id, _)| selected.contains(id));
    let centre = Extent::of(&inner).map(Extent::centre);
    let box_id = outer.add_box(name.as_str(), Node::new(NodeKind::Nested(name.clone()), centre));

    let mut relocation = Relocation::new(at, None);
    let within = |hop| [Hop::Box(box_id.clone()), Hop::Alternative(0), hop];
    for id in inner.boxes.keys() {
        relocation.add([Hop::Box(id.clone())], within(Hop::Box(id.clone())));
    }
    let mut effects = Effects::new(strategy);
    let (mut inputs, mut outputs) = (0, 0);
    for (index, wire) in graph.wires.iter().enumerate() {
        let (from_inside, to_inside) = (inside(&wire.from), inside(&wire.to));
        if from_inside && to_inside {
            relocation.add([Hop::Wire(index)], within(Hop::Wire(inner.wires.len())));
            inner.wires.push(wire.clone());
            continue;
        }
        relocation.add([Hop::Wire(index)], [Hop::Wire(outer.wires.len())]);
        let mut outer_wire = wire.clone();
        let mut repeated = || effects.repeated(&wire.goal_type);
        if to_inside {
            inner.wires.push(Wire::new(End::Boundary(inputs), wire.to.clone(), repeated()));
            outer_wire.to = End::Port(box_id.clone(), inputs);
            inputs += 1;
        } else if from_inside {
            let leaving =
                Wire::new(wire.from.clone(), End::Boundary(outputs), wire.goal_type.clone());
            inner.wires.push(Wire { when: wire.when, ..leaving });
            outer_wire.from = End::Port(box_id.clone(), outputs);
            (outer_wire.goal_type, outer_wire.when) = (repeated(), When::Ordinary);
            outputs += 1;
        }
        outer.wires.push(outer_wire);
    }

    strategy.tactics[&at.tactic].graphs[at.alternative] = outer.into();
    strategy.tactics.insert(name, GraphTactic::new(Choice::Or, [inner]));
    Ok(Folded { box_id, relocation })
}
