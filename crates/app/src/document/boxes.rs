//! Adding, moving, marking and deleting.

use super::{
    Item, Link, NewBox, Refusal, Selection, Sequel, Socket, edit::Workpiece, fragment, variables,
    wiring,
};
use kurbo::{Point, Vec2};
use proofwire_core::{
    Choice, Code, End, Graph, GraphTactic, Node, NodeKind, TacticName, TypeText, When, Wire,
    fresh_name,
};
use proofwire_diagram::{Side, to_geometry, to_stored};
use rustc_hash::FxHashMap;

pub(super) fn add(
    work: &mut Workpiece,
    what: NewBox,
    at: Point,
    link: Link,
) -> Result<(), Refusal> {
    let is_new_tactic = matches!(what, NewBox::EmptyTactic);
    let kind = match what {
        NewBox::Kind(kind) => kind,
        NewBox::Library(guest) => NodeKind::Nested(fragment::import(work, &guest)),
        NewBox::EmptyTactic => {
            let name = TacticName::from(fresh_name(super::hierarchy::NEW_TACTIC, |name| {
                work.strategy.tactics.contains_key(name)
            }));
            let (mut graph, mut wire) =
                (Graph::default(), Wire::new(End::Boundary(0), End::Boundary(0), "any"));
            (wire.from_at, wire.to_at) =
                (Some(to_stored(Point::ZERO)), Some(to_stored(Point::new(0.0, 220.0))));
            graph.wires.push(wire);
            work.strategy.tactics.insert(name.clone(), GraphTactic::new(Choice::Or, [graph]));
            NodeKind::Nested(name)
        }
    };
    let wanted = kind.natural_id().to_owned();
    let mut node = Node::new(kind, Some(to_stored(at)));
    if let NodeKind::Nested(name) = &node.kind
        && let Some(tactic) = work.strategy.tactics.get(name)
    {
        node.call_args = tactic.params.iter().map(variables::passing_on).collect();
    }
    let id = work.graph_mut().add_box(&wanted, node);
    let own = Socket::Box(id.clone(), None);
    match link {
        Link::Loose => {}
        Link::Wire(side, other) => {
            let (from, to) = if side == Side::Top { (&other, &own) } else { (&own, &other) };
            wiring::add(work, from, to, TypeText::default())?;
        }
        Link::Failed(from) => {
            wiring::add_exit(work, from, When::Failed, &own)?;
        }
        Link::End(wire, side) => {
            wiring::reattach(work, wire, side, &own)?;
        }
        Link::Splice(wire) => wiring::splice(work, wire, &id)?,
    }
    work.outcome.select([Item::Box(id.clone())]);
    if is_new_tactic {
        work.outcome.sequel = Sequel::NewTactic(id);
    }
    Ok(())
}

/// A wire's bends and open ends go along when every box that it is on moves.
pub(super) fn shift(
    work: &mut Workpiece,
    items: &[(Item, Vec2)],
    splice: Option<usize>,
) -> Result<(), Refusal> {
    let moved =
        |point: &mut proofwire_core::Point, by: Vec2| *point = to_stored(to_geometry(*point) + by);
    let graph = work.graph_mut();
    let (mut boxes, mut wires) = (FxHashMap::default(), FxHashMap::default());
    for (item, by) in items {
        match item {
            Item::Box(id) => {
                if let Some(at) = &mut graph.boxes.get_mut(id).ok_or_else(Refusal::gone)?.at {
                    moved(at, *by);
                }
                boxes.insert(id, *by);
            }
            Item::Note(index) => {
                moved(&mut graph.notes.get_mut(*index).ok_or_else(Refusal::gone)?.at, *by)
            }
            Item::Wire(index) => wires.extend([(*index, *by)]),
        }
    }
    for (index, wire) in graph.wires.iter_mut().enumerate() {
        let by = match [&wire.from, &wire.to].map(|end| end.box_id().map(|id| boxes.get(id))) {
            [None, None] => wires.get(&index),
            [Some(None), _] | [_, Some(None)] => None,
            [Some(by), _] | [_, Some(by)] => by,
        };
        if let Some(by) = by {
            for point in wire.bends.iter_mut().chain(&mut wire.from_at).chain(&mut wire.to_at) {
                moved(point, *by);
            }
        }
    }
    match (splice, items) {
        (Some(wire), [(Item::Box(id), _)]) => wiring::splice(work, wire, id),
        _ => Ok(()),
    }
}

pub(super) fn delete(work: &mut Workpiece, selection: &Selection) {
    let graph = work.graph_mut();
    let goes =
        |end: &End| end.box_id().is_some_and(|id| selection.contains(&Item::Box(id.clone())));
    graph.boxes.retain(|id, _| !selection.contains(&Item::Box(id.clone())));
    let wires = std::mem::take(&mut graph.wires).into_iter().enumerate();
    graph.wires = wires
        .filter(|(index, wire)| {
            !selection.contains(&Item::Wire(*index)) && !goes(&wire.from) && !goes(&wire.to)
        })
        .map(|(_, wire)| wire)
        .collect();
    let notes = std::mem::take(&mut graph.notes).into_iter().enumerate();
    graph.notes = notes
        .filter(|(index, _)| !selection.contains(&Item::Note(*index)))
        .map(|(_, note)| note)
        .collect();
    work.outcome.select([]);
}

pub(super) fn switch_intended(
    work: &mut Workpiece,
    item: &Item,
    code: Code,
) -> Result<(), Refusal> {
    let marks = match item {
        Item::Box(id) => {
            &mut work.graph_mut().boxes.get_mut(id).ok_or_else(Refusal::gone)?.intended
        }
        Item::Wire(index) => &mut work.wire_mut(*index)?.intended,
        Item::Note(_) => return Err(Refusal::gone()),
    };
    if marks.contains(&code) {
        marks.retain(|each| *each != code)
    } else {
        marks.push(code)
    }
    Ok(())
}
