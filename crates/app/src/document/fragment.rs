//! A part of a drawing as a strategy of its own, which is what the clipboard holds.

use super::{
    Item, Refusal, Selection, boundary,
    edit::{Workpiece, pin},
};
use kurbo::{Point, Rect};
use proofwire_core::{
    End, Graph, GraphRef, Strategy, TacticName, TypeName, TypeText, canonical, fresh_name,
    transform, variables::unescape,
};
use proofwire_diagram::to_geometry;
use rustc_hash::FxHashMap;

/// The selected boxes and notes, the wires between those boxes, selected open wires, and the graph
/// tactics and named types that all these need.
pub(crate) fn copy(strategy: &Strategy, at: &GraphRef, selection: &Selection) -> Option<Strategy> {
    let mut pinned = strategy.clone();
    pin(&mut pinned, at);
    let source = pinned.graph(at)?;
    let mut graph = Graph::default();
    graph.boxes.extend(
        source
            .boxes
            .iter()
            .filter(|(id, _)| selection.contains(&Item::Box((*id).clone())))
            .map(|(id, node)| (id.clone(), node.clone())),
    );
    for (index, wire) in source.wires.iter().enumerate() {
        let comes_along = |end: &End| {
            end.box_id()
                .map_or(selection.contains(&Item::Wire(index)), |id| graph.boxes.contains_key(id))
        };
        if comes_along(&wire.from) && comes_along(&wire.to) {
            graph.wires.push(wire.clone());
        }
    }
    graph.notes.extend(
        source
            .notes
            .iter()
            .enumerate()
            .filter(|(index, _)| selection.contains(&Item::Note(*index)))
            .map(|(_, note)| note.clone()),
    );
    boundary::number(&mut graph);
    if graph == Graph::default() {
        return None;
    }
    let mut needed: Vec<_> = named_by(&graph).collect();
    let mut fragment =
        Strategy::new(fresh_name("selection", |name| strategy.tactics.contains_key(name)), graph);
    fragment.reading = strategy.reading;
    while let Some(name) = needed.pop() {
        if let Some(tactic) =
            strategy.tactics.get(&name).filter(|_| !fragment.tactics.contains_key(&name))
        {
            needed.extend(tactic.graphs.iter().flat_map(|graph| named_by(graph)));
            fragment.tactics.insert(name, tactic.clone());
        }
    }
    let texts =
        fragment.graphs().flat_map(|(_, graph)| &graph.wires).map(|wire| wire.goal_type.clone());
    fragment.types = types_needed(strategy, texts.collect()).into_iter().collect();
    Some(fragment)
}

/// The graph tactics that a graph calls, and the texts that it passes them, which may name others.
pub(super) fn named_by(graph: &Graph) -> impl Iterator<Item = TacticName> {
    let passed = graph.boxes.values().flat_map(|node| &node.call_args);
    graph.callees().cloned().chain(passed.map(|text| unescape(text.trim()).into()))
}

/// The named types that these texts use, directly or not, in the strategy's order.
pub(crate) fn types_needed(
    strategy: &Strategy,
    mut texts: Vec<TypeText>,
) -> Vec<(TypeName, TypeText)> {
    let named: Vec<_> = strategy.named_types().map(|it| (canonical(it.name), it)).collect();
    let mut found = rustc_hash::FxHashSet::default();
    while let Some(text) = texts.pop() {
        let Ok(parsed) = strategy.parse_type(&text) else { continue };
        for (name, args) in parsed.atoms() {
            // A name without parameters that is given arguments is the prover's atom.
            let meant = named.iter().filter(|(spelling, it)| {
                *spelling == canonical(name) && it.params.is_empty() == args.is_empty()
            });
            texts.extend(
                meant.filter(|(_, it)| found.insert(it.key)).map(|(_, it)| it.text.clone()),
            );
        }
    }
    strategy
        .types
        .iter()
        .filter(|(name, _)| found.contains(name))
        .map(|(name, text)| (name.clone(), text.clone()))
        .collect()
}

/// Brings in another strategy's definitions, and returns what its main graph tactic is called here.
pub(super) fn import(work: &mut Workpiece, guest: &Strategy) -> TacticName {
    let renames = transform::import(work.strategy, &guest.upgraded());
    let types = renames.types.iter().map(|(old, new)| format!("the type {old} came in as {new}"));
    let tactics =
        renames.tactics.iter().map(|(old, new)| format!("the graph tactic {old} came in as {new}"));
    let clashes: Vec<_> = types.chain(tactics).collect();
    if !clashes.is_empty() {
        work.outcome
            .remarks
            .push(format!("Names mean something else here, so {}", clashes.join(", ")));
    }
    renames.tactic(&guest.main)
}

pub(super) fn paste(
    work: &mut Workpiece,
    fragment: &Strategy,
    centre: Point,
) -> Result<(), Refusal> {
    // Under a name that neither side has, the pasted graph can be told from every definition.
    let mut guest = fragment.clone();
    let main = guest
        .tactics
        .get(&guest.main)
        .cloned()
        .ok_or_else(|| Refusal("the pasted strategy has no main graph".into()))?;
    if guest.uses(&guest.main) == 0 {
        guest.tactics.shift_remove(&guest.main);
    }
    guest.main = fresh_name("pasted", |name| {
        work.strategy.tactics.contains_key(name) || fragment.tactics.contains_key(name)
    })
    .into();
    guest.tactics.insert(guest.main.clone(), main);
    let carrier = GraphRef { tactic: import(work, &guest), alternative: 0 };
    pin(work.strategy, &carrier);
    let carried = work
        .strategy
        .tactics
        .shift_remove(&carrier.tactic)
        .and_then(|tactic| tactic.graphs.into_iter().next());
    let mut pasted = std::sync::Arc::unwrap_or_clone(carried.unwrap_or_default());
    if let Some(extent) = extent(&pasted) {
        let by = ((centre - extent.center()) / 10.0).round() * 10.0;
        pasted.translate(by.x, by.y);
    }

    let graph = work.graph_mut();
    let ids: FxHashMap<_, _> = pasted
        .boxes
        .into_iter()
        .map(|(id, node)| (id.clone(), graph.add_box(id.as_str(), node)))
        .collect();
    let wires = (graph.wires.len()..).take(pasted.wires.len()).map(Item::Wire);
    let notes = (graph.notes.len()..).take(pasted.notes.len()).map(Item::Note);
    for end in pasted.wires.iter_mut().flat_map(|wire| [&mut wire.from, &mut wire.to]) {
        *end = match &*end {
            End::Boundary(port) => boundary::fresh(*port),
            End::Box(id) | End::Port(id, _) => end.on_box(ids.get(id).unwrap_or(id).clone()),
        };
    }
    graph.wires.extend(pasted.wires);
    graph.notes.extend(pasted.notes);
    work.outcome.select(ids.into_values().map(Item::Box).chain(wires).chain(notes));
    Ok(())
}

/// The rectangle around a graph's stored positions.
pub(crate) fn extent(graph: &Graph) -> Option<Rect> {
    let bare = graph
        .wires
        .iter()
        .filter(|_| graph.boxes.is_empty())
        .flat_map(|wire| wire.from_at.into_iter().chain(wire.to_at));
    let places = graph
        .boxes
        .values()
        .filter_map(|node| node.at)
        .chain(graph.notes.iter().map(|note| note.at))
        .chain(bare);
    places.map(|at| Rect::from_points(to_geometry(at), to_geometry(at))).reduce(|a, b| a.union(b))
}
