//! Edits to graph tactics: folding, unfolding, alternatives and combinators.

use super::{
    Item, Operation, Outcome, Refusal, Sequel, TacticEdit,
    edit::{Workpiece, pin},
    variables,
};
use kurbo::{Rect, Vec2};
use proofwire_core::{
    BoxId, Choice, End, Graph, GraphRef, GraphTactic, Node, NodeKind, Point, Strategy, TacticName,
    Wire, fresh_name,
    transform::{self, OwnVariables, TransformError, Which},
};
use proofwire_diagram::{layout, to_geometry, to_stored};

/// The least room between the centre of an unfolded box and that of one that was there before.
const ELBOW_ROOM: Vec2 = Vec2::new(110.0, 90.0);

/// What graph tactics are called until the user names them.
const FOLDED: &str = "folded";
pub(super) const NEW_TACTIC: &str = "tactic";

pub(super) fn fold(
    work: &mut Workpiece,
    boxes: &[BoxId],
    own: &OwnVariables,
) -> Result<(), Refusal> {
    let name = fresh_name(FOLDED, |name| work.strategy.tactics.contains_key(name));
    let folded = transform::fold_with(work.strategy, work.at, boxes, name.into(), own)?;
    work.outcome.select([Item::Box(folded.box_id.clone())]);
    (work.outcome.sequel, work.outcome.relocation) =
        (Sequel::Folded(folded.box_id), Some(folded.relocation));
    Ok(())
}

pub(super) fn unfold(work: &mut Workpiece, id: &BoxId, which: Which) -> Result<(), Refusal> {
    let inner: Vec<_> = work
        .callee(id)?
        .iter()
        .flat_map(|name| work.strategy.graphs().filter(move |(at, _)| at.tactic == *name))
        .map(|(at, _)| at)
        .collect();
    for at in &inner {
        pin(work.strategy, at);
    }
    let unfolded = transform::unfold(work.strategy, work.at, id, which)?;
    make_room(work.graph_mut(), &unfolded.boxes);
    work.outcome.select(unfolded.boxes.into_iter().map(Item::Box));
    (work.outcome.sequel, work.outcome.relocation) = (Sequel::Reshaped, Some(unfolded.relocation));
    Ok(())
}

/// If new boxes lie on old ones, pushes everything else away from their middle.
fn make_room(graph: &mut Graph, new: &[BoxId]) {
    let places: Vec<_> =
        new.iter().filter_map(|id| graph.boxes.get(id)?.at).map(to_geometry).collect();
    let Some(extent) =
        places.iter().map(|at| Rect::from_points(*at, *at)).reduce(|a, b| a.union(b))
    else {
        return;
    };
    let new: rustc_hash::FxHashSet<_> = new.iter().collect();
    let mut old: Vec<_> = graph
        .boxes
        .iter_mut()
        .filter(|(id, _)| !new.contains(id))
        .flat_map(|(_, node)| &mut node.at)
        .collect();
    let near = extent.inflate(ELBOW_ROOM.x, ELBOW_ROOM.y);
    let crowds = |at: kurbo::Point| {
        near.contains(at)
            && places.iter().any(|place| {
                (at.x - place.x).abs() < ELBOW_ROOM.x && (at.y - place.y).abs() < ELBOW_ROOM.y
            })
    };
    if !old.iter().any(|at| crowds(to_geometry(**at))) {
        return;
    }
    old.extend(graph.notes.iter_mut().map(|note| &mut note.at));
    old.extend(
        graph
            .wires
            .iter_mut()
            .flat_map(|wire| wire.from_at.iter_mut().chain(&mut wire.to_at).chain(&mut wire.bends)),
    );
    let away = |from_centre: f64, span: f64| {
        if from_centre.abs() < ELBOW_ROOM.y / 2.0 {
            0.0
        } else {
            (span / 2.0).copysign(from_centre)
        }
    };
    for at in old {
        let from_centre = to_geometry(*at) - extent.center();
        *at = to_stored(
            to_geometry(*at)
                + Vec2::new(
                    away(from_centre.x, extent.width()),
                    away(from_centre.y, extent.height()),
                ),
        );
    }
}

pub(super) fn private_copy(work: &mut Workpiece, id: &BoxId) -> Result<(), Refusal> {
    let shared = work.callee(id)?.ok_or_else(Refusal::gone)?;
    let definition = work.strategy.tactics.get(&shared).ok_or_else(Refusal::gone)?.clone();
    let name = TacticName::from(fresh_name(shared.as_str(), |name| {
        work.strategy.tactics.contains_key(name)
    }));
    work.strategy.tactics.insert(name.clone(), definition);
    work.outcome.remarks.push(format!("This box now uses {name}, a copy of {shared}"));
    work.graph_mut().boxes[id].kind = NodeKind::Nested(name);
    Ok(())
}

pub(super) fn change_tactic(
    strategy: &mut Strategy,
    name: &TacticName,
    edit: TacticEdit,
    outcome: &mut Outcome,
) -> Result<(), Refusal> {
    let own_uses = strategy
        .graphs()
        .filter(|(at, _)| at.tactic == *name)
        .flat_map(|(_, graph)| graph.callees())
        .filter(|each| *each == name)
        .count();
    let outside_uses = strategy.uses(name) - own_uses;
    let tactic = strategy.tactics.get_mut(name).ok_or_else(Refusal::gone)?;
    let count = tactic.graphs.len();
    let show = |alternative| Sequel::Show(GraphRef { tactic: name.clone(), alternative });
    match edit {
        TacticEdit::Rename(new) => {
            transform::rename_tactic(strategy, name, &new)?;
            outcome.sequel = Sequel::Renamed {
                old: name.clone(),
                boxed: rename_placeholder_box(strategy, name, &new),
                new,
            };
        }
        TacticEdit::SetChoice(choice) => tactic.choice = choice,
        TacticEdit::SetOnce(once) => tactic.once = once,
        TacticEdit::Declare(own) => variables::declare(strategy, name, own)?,
        TacticEdit::AddAlternative => {
            let blank = tactic.graphs.first().map(|first| through_a_dot(first)).unwrap_or_default();
            tactic.graphs.push(blank.into());
            outcome.sequel = show(count);
        }
        TacticEdit::CopyAlternative(index) if index < count => {
            tactic.graphs.insert(index + 1, tactic.graphs[index].clone());
            outcome.sequel = show(index + 1);
        }
        TacticEdit::RemoveAlternative(_) if count == 1 => {
            return Err(Refusal("a graph tactic needs at least one graph".into()));
        }
        TacticEdit::RemoveAlternative(index) if index < count => {
            tactic.graphs.remove(index);
            outcome.sequel = show(index.saturating_sub(1));
        }
        TacticEdit::MoveAlternative { from, to } if from < count && to < count => {
            let graph = tactic.graphs.remove(from);
            tactic.graphs.insert(to, graph);
            outcome.sequel = show(to);
        }
        TacticEdit::CopyAlternative(_)
        | TacticEdit::RemoveAlternative(_)
        | TacticEdit::MoveAlternative { .. } => return Err(Refusal::gone()),
        TacticEdit::MakeMain => (strategy.main, outcome.sequel) = (name.clone(), show(0)),
        TacticEdit::Delete if *name == strategy.main => {
            return Err(Refusal(format!("`{name}` is the main graph tactic")));
        }
        TacticEdit::Delete if outside_uses > 0 => {
            return Err(Refusal(format!(
                "`{name}` is used by {outside_uses} box(es): delete those first"
            )));
        }
        TacticEdit::Delete
            if strategy.graphs().any(|(at, graph)| {
                at.tactic != *name && super::fragment::named_by(graph).any(|it| it == *name)
            }) =>
        {
            return Err(Refusal(format!("`{name}` is passed as an argument: change that first")));
        }
        TacticEdit::Delete => {
            strategy.tactics.shift_remove(name);
        }
    }
    Ok(())
}

/// Files and the command line call boxes by their ids, so the id that a fold made up gives way to the first real name.
fn rename_placeholder_box(
    strategy: &mut Strategy,
    old: &TacticName,
    new: &TacticName,
) -> Option<(BoxId, BoxId)> {
    let (id, kind) = (BoxId::from(old.as_str()), NodeKind::Nested(new.clone()));
    let is_placeholder = old != new
        && [FOLDED, NEW_TACTIC].iter().any(|word| {
            old.as_str().trim_end_matches(|c: char| c == '_' || c.is_ascii_digit()) == *word
        });
    let (at, _) = strategy.graphs().find(|(_, graph)| {
        is_placeholder && graph.boxes.get(&id).is_some_and(|node| node.kind == kind)
    })?;
    let graph = strategy.graph_mut(&at)?;
    let node = graph.boxes.shift_remove(&id)?;
    let new_id = graph.add_box(new.as_str(), node);
    for end in graph
        .wires
        .iter_mut()
        .flat_map(|wire| [&mut wire.from, &mut wire.to])
        .filter(|end| end.box_id() == Some(&id))
    {
        *end = end.on_box(new_id.clone());
    }
    Some((id, new_id))
}

/// A graph with the boundary of `model`, all of which meets at one identity box.
fn through_a_dot(model: &Graph) -> Graph {
    let mut graph = Graph::default();
    let (inputs, outputs) = (model.inputs(), model.outputs());
    if inputs.len() + outputs.len() > 0 {
        let dot = End::Box(
            graph.add_box("identity", Node::new(NodeKind::Identity, Some(Point::default()))),
        );
        for input in inputs.into_iter().map(|index| &model.wires[index]) {
            graph.wires.push(Wire::new(input.from.clone(), dot.clone(), input.goal_type.clone()));
        }
        for output in outputs.into_iter().map(|index| &model.wires[index]) {
            graph.wires.push(Wire::new(dot.clone(), output.to.clone(), output.goal_type.clone()));
        }
    }
    graph
}

/// The strategy with the result of an operation as its new main graph tactic. The operands stay
/// boxes in it, so that later edits to them carry through.
pub(crate) fn combined(
    before: &Strategy,
    operation: &Operation,
    name: TacticName,
) -> Result<Strategy, Refusal> {
    let mut strategy = before.clone();
    if name.as_str().trim().is_empty() {
        return Err(Refusal("a graph tactic needs a name".into()));
    }
    if strategy.tactics.insert(name.clone(), GraphTactic::new(Choice::Or, [])).is_some() {
        return Err(TransformError::NameTaken(name).into());
    }
    let mut graph = match operation {
        Operation::Binary(left, combinator, right) => transform::combine(
            &mut strategy,
            *combinator,
            &call(before, left)?,
            &call(before, right)?,
        )?,
        Operation::Repeat(looped, body) => transform::repeat(before, looped, &call(before, body)?)?,
    };
    layout::tidy(&strategy, &mut graph);
    strategy.tactics[&name].graphs.push(graph.into());
    strategy.main = name;
    Ok(strategy)
}

/// A graph of one box, with the goal types of the graph tactic's own boundary.
fn call(strategy: &Strategy, name: &TacticName) -> Result<Graph, Refusal> {
    let model = strategy
        .tactics
        .get(name)
        .and_then(|tactic| tactic.graphs.first())
        .ok_or_else(Refusal::gone)?;
    let mut graph = transform::calling(strategy, name, model);
    for node in graph.boxes.values_mut() {
        node.call_args = strategy.tactics[name].params.iter().map(variables::passing_on).collect();
    }
    Ok(graph)
}
