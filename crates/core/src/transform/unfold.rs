//! Putting a graph tactic's graphs in place of its box.

use super::{
    Extent, Relocation, TransformError, adopt, graph_at, relocation::Hop, specialise::Specialiser,
    unknown_box,
};
use crate::{
    BoxId, Choice, End, Graph, GraphRef, GraphTactic, Node, NodeKind, Point, Strategy, TacticName,
    When, Wire,
    model::Fallbacks,
    variables::{Effects, run_arguments},
};
use petgraph::{algo::kosaraju_scc, graphmap::DiGraphMap};
use rustc_hash::{FxHashMap, FxHashSet};

/// Shared graph tactics can unfold to exponentially many boxes; past this many it is refused.
pub const MAX_UNFOLDED_BOXES: usize = 1_000_000;

const COLUMN_GAP: f64 = 220.0;
const ROW_GAP: f64 = 110.0;

/// Which graphs of the graph tactic to unfold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Which {
    /// All of them, or an error if the behaviour would change.
    All,
    /// This one alone, accepting that the behaviour may change.
    Only(usize),
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unfolded {
    /// The boxes that took the place of the graph tactic's.
    pub boxes: Vec<BoxId>,
    pub relocation: Relocation,
}

/// Unfolds one box. The graph tactic's definition goes too, unless another box still uses it.
///
/// ```
/// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
/// # use sample::{paying};
/// use proofwire_core::transform::{Which, fold, unfold};
///
/// let mut strategy = paying();
/// let main = strategy.main_graph();
/// let folded = fold(&mut strategy, &main, &["pay".into()], "some_coins".into())?;
/// let unfolded = unfold(&mut strategy, &main, &folded.box_id, Which::All)?;
/// assert_eq!((unfolded.boxes, strategy.tactics.len()), (vec!["pay".into()], 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn unfold(
    strategy: &mut Strategy,
    at: &GraphRef,
    id: &BoxId,
    which: Which,
) -> Result<Unfolded, TransformError> {
    let graph = graph_at(strategy, at)?;
    let node = graph.boxes.get(id).ok_or_else(|| unknown_box(graph, at, id))?;
    let NodeKind::Nested(name) = node.kind.clone() else {
        return Err(TransformError::Undefined(format!("box `{id}` is not a graph tactic")));
    };
    let mut splice = Splice::new(graph.clone(), at);
    splice.relocation = Relocation::new(at, Some(id.clone()));
    let mut specialiser = Specialiser::new(strategy);
    let tactic = specialiser.for_box(at, id, definition(strategy, &name)?).map_err(|reason| {
        TransformError::Undefined(format!(
            "unfolding `{name}` would change its behaviour: {reason}"
        ))
    })?;
    let mut boxes = splice.open(id, &name, &tactic, which)?;
    let (graph, relocation, junctions) = splice.finish(&mut specialiser.effects);
    boxes.extend(junctions);
    strategy.tactics[&at.tactic].graphs[at.alternative] = graph.into();
    remove_if_unused(strategy, &[name]);
    Ok(Unfolded { boxes, relocation })
}

/// Unfolds, at every depth, each box that can unfold with the same behaviour. Recursive ones stay.
///
/// ```
/// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
/// # use sample::{paying};
/// use proofwire_core::transform::{fold, unfold_all};
///
/// let mut strategy = paying();
/// let main = strategy.main_graph();
/// fold(&mut strategy, &main, &["pay".into()], "some_coins".into())?;
/// unfold_all(&mut strategy)?;
/// assert_eq!(strategy.tactics.len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn unfold_all(strategy: &mut Strategy) -> Result<(), TransformError> {
    let mut calls = DiGraphMap::<&TacticName, (), rustc_hash::FxBuildHasher>::default();
    for (name, tactic) in &strategy.tactics {
        calls.add_node(name);
        calls.extend(
            tactic.graphs.iter().flat_map(|graph| graph.callees()).map(|callee| (name, callee)),
        );
    }
    let mut result = strategy.clone();
    let mut unfoldable = FxHashSet::default();
    let mut unfolded = Vec::new();
    let mut added = 0;
    let mut specialiser = Specialiser::new(strategy);
    // Callees come first, so each graph is already flat when it is copied into its callers.
    for component in kosaraju_scc(&calls) {
        for &name in &component {
            let Some(tactic) = strategy.tactics.get(name) else { continue };
            for (alternative, graph) in tactic.graphs.iter().enumerate() {
                let at = GraphRef { tactic: name.clone(), alternative };
                let mut splice = Splice::new(Graph::clone(graph), &at);
                for (id, node) in &graph.boxes {
                    let NodeKind::Nested(callee) = &node.kind else { continue };
                    if unfoldable.contains(callee)
                        && let Ok(tactic) =
                            specialiser.for_box(&at, id, definition(&result, callee)?)
                    {
                        added += splice.open(id, callee, &tactic, Which::All)?.len();
                        unfolded.push(callee.clone());
                    }
                    if added > MAX_UNFOLDED_BOXES {
                        let message =
                            format!("unfolding would pass the limit of {MAX_UNFOLDED_BOXES} boxes");
                        return Err(TransformError::Undefined(message));
                    }
                }
                result.tactics[name].graphs[alternative] =
                    splice.finish(&mut specialiser.effects).0.into();
            }
            if component.len() == 1
                && !calls.contains_edge(name, name)
                && obstacle(tactic).is_none()
            {
                unfoldable.insert(name);
            }
        }
    }
    remove_if_unused(&mut result, &unfolded);
    *strategy = result;
    Ok(())
}

fn definition<'a>(
    strategy: &'a Strategy,
    name: &TacticName,
) -> Result<&'a GraphTactic, TransformError> {
    let found = strategy.tactics.get(name).filter(|tactic| !tactic.graphs.is_empty());
    found
        .ok_or_else(|| TransformError::Unknown(format!("the graph tactic `{name}` is not defined")))
}

fn obstacle(tactic: &GraphTactic) -> Option<&'static str> {
    if tactic.choice == Choice::OrElse && tactic.graphs.len() > 1 {
        Some("`orelse` commits to one of its graphs, which wires cannot express")
    } else if tactic.once {
        Some("`once` commits to its first result, which wires cannot express")
    } else if tactic
        .graphs
        .iter()
        .any(|graph| graph.repeating_dots().any(|dot| graph.round_of(dot).reaches_an_output))
    {
        Some("the round of a repeating dot ends at its output")
    } else if tactic.graphs.iter().any(|graph| graph.has_own_orders()) {
        Some("it has its own evaluation strategy")
    } else {
        None
    }
}

fn remove_if_unused(strategy: &mut Strategy, names: &[TacticName]) {
    let mut unused: FxHashSet<_> = names.iter().filter(|name| **name != strategy.main).collect();
    for callee in strategy.graphs().flat_map(|(_, graph)| graph.callees()) {
        unused.remove(callee);
    }
    for passed in run_arguments(strategy) {
        unused.remove(&TacticName::from(passed.name));
    }
    strategy.tactics.retain(|name, _| !unused.contains(name));
}

/// A stretch of wire, and the positions that it had before.
struct Segment {
    wire: Wire,
    origins: Vec<Vec<Hop>>,
}

/// A graph in which boxes are being opened. Until `finish`, wires still meet at the ports of those
/// boxes: the outer segment on one side, the inner on the other.
struct Splice {
    graph: Graph,
    outer: Vec<Segment>,
    inner: Vec<Segment>,
    /// For each input of an opened box, the inner segment that carries on from it.
    after_input: FxHashMap<End, usize>,
    /// For each inner segment that leaves an opened box, the output that it leaves by.
    leaves_by: FxHashMap<usize, End>,
    /// The outer segments that leave each box which has an `otherwise` wire.
    with_otherwise: FxHashMap<BoxId, Vec<usize>>,
    /// How many ordinary outer wires join each side of each box.
    wired: FxHashMap<(BoxId, bool), Vec<usize>>,
    opened: FxHashSet<BoxId>,
    relocation: Relocation,
}

impl Splice {
    fn new(mut graph: Graph, at: &GraphRef) -> Self {
        let mut wired = FxHashMap::<_, Vec<_>>::default();
        let fallbacks = graph.wires.iter().filter(|wire| wire.when == When::Otherwise);
        let mut with_otherwise: FxHashMap<_, _> =
            fallbacks.filter_map(|wire| Some((wire.from.box_id()?.clone(), Vec::new()))).collect();
        for (index, wire) in graph.wires.iter().enumerate() {
            if let Some(leaving) = wire.from.box_id().and_then(|id| with_otherwise.get_mut(id)) {
                leaving.push(index);
            }
        }
        let ordinary = graph.wires.iter().filter(|wire| wire.when == When::Ordinary);
        let starts = ordinary.map(|wire| (&wire.from, false));
        for (end, is_input) in graph.wires.iter().map(|wire| (&wire.to, true)).chain(starts) {
            if let Some(id) = end.box_id() {
                let port = if let End::Port(_, port) = end { *port } else { usize::MAX };
                wired.entry((id.clone(), is_input)).or_default().push(port);
            }
        }
        let wires = std::mem::take(&mut graph.wires).into_iter().enumerate();
        Self {
            graph,
            outer: wires
                .map(|(index, wire)| Segment { wire, origins: vec![vec![Hop::Wire(index)]] })
                .collect(),
            inner: Vec::new(),
            after_input: FxHashMap::default(),
            leaves_by: FxHashMap::default(),
            with_otherwise,
            wired,
            opened: FxHashSet::default(),
            relocation: Relocation::new(at, None),
        }
    }

    fn open(
        &mut self,
        id: &BoxId,
        name: &TacticName,
        tactic: &GraphTactic,
        which: Which,
    ) -> Result<Vec<BoxId>, TransformError> {
        let chosen: Vec<_> = match (which, obstacle(tactic)) {
            (Which::All, Some(reason)) => {
                return Err(TransformError::ChangesBehaviour { tactic: name.clone(), reason });
            }
            (Which::All, None) => tactic.graphs.iter().enumerate().collect(),
            (Which::Only(index), _) => {
                tactic.graphs.iter().enumerate().skip(index).take(1).collect()
            }
        };
        let Some((_, first)) = chosen.first() else {
            return Err(TransformError::Unknown(format!("`{name}` has no such alternative")));
        };
        let (inputs, outputs) = (first.inputs().len(), first.outputs().len());
        let first_new = self.graph.boxes.len();
        self.move_otherwise_off(id);
        if !self.fits(id, inputs, outputs, chosen.iter().map(|(_, graph)| graph.as_ref())) {
            return Err(TransformError::Undefined(format!(
                "the wires of box `{id}` do not match the boundary of `{name}`"
            )));
        }

        let centre = self.graph.boxes[id].at;
        self.opened.insert(id.clone());
        let extents: Vec<_> = chosen.iter().map(|(_, graph)| Extent::of(graph)).collect();
        let width =
            |extent: &Option<Extent>| extent.map_or(0.0, |e| e.max.x - e.min.x) + COLUMN_GAP;
        let reach =
            extents.iter().flatten().map(|e| e.max.y - e.min.y).fold(0.0, f64::max) / 2.0 + ROW_GAP;
        let hubs = (chosen.len() > 1).then(|| {
            (self.hubs(id, inputs, centre, -reach), self.hubs(id, outputs, centre, reach))
        });

        let mut left = -extents.iter().map(width).sum::<f64>() / 2.0;
        for ((alternative, graph), extent) in chosen.iter().zip(&extents) {
            let mut graph = Graph::clone(graph);
            match (centre, extent.map(Extent::centre)) {
                (Some(to), Some(from)) => {
                    graph.translate(to.x + left + width(extent) / 2.0 - from.x, to.y - from.y)
                }
                _ => {
                    for node in graph.boxes.values_mut() {
                        node.at = None;
                    }
                }
            }
            left += width(extent);
            let (wires, ids) = adopt(&mut self.graph, &graph);
            let within = |hop| vec![Hop::Box(id.clone()), Hop::Alternative(*alternative), hop];
            for (old, new) in ids {
                self.relocation.add(within(Hop::Box(old)), [Hop::Box(new)]);
            }
            for (index, mut wire) in wires.into_iter().enumerate() {
                (wire.from_at, wire.to_at) = (None, None);
                if let Some((splits, joins)) = &hubs {
                    for (end, hubs) in [(&mut wire.from, splits), (&mut wire.to, joins)] {
                        if let End::Boundary(port) = *end {
                            *end = End::Box(hubs[port].clone());
                        }
                    }
                }
                self.add_inner(id, wire, vec![within(Hop::Wire(index))]);
            }
        }
        Ok(self.graph.boxes.keys().skip(first_new).cloned().collect())
    }

    /// Gives each output that has an `otherwise` wire an identity box, to choose between its wires.
    /// One that names no port is on a box with a single output.
    fn move_otherwise_off(&mut self, id: &BoxId) {
        let mut ports = std::collections::BTreeMap::<_, Vec<_>>::new();
        for index in self.with_otherwise.remove(id).unwrap_or_default() {
            let port = if let End::Port(_, port) = self.outer[index].wire.from { port } else { 0 };
            ports.entry(port).or_default().push(index);
        }
        for (port, segments) in ports {
            let is = |when| segments.iter().any(|index| self.outer[*index].wire.when == when);
            if !is(When::Otherwise) {
                continue;
            }
            if !is(When::Ordinary) {
                self.wired.entry((id.clone(), false)).or_default().push(port);
            }
            let below = self.graph.boxes[id].at.map(|at| Point { x: at.x, y: at.y + ROW_GAP });
            let hub = End::Box(self.graph.add_box("choose", Node::new(NodeKind::Identity, below)));
            for index in segments {
                self.outer[index].wire.from = hub.clone();
            }
            let wire = Wire::new(End::Port(id.clone(), port), hub, "any");
            self.outer.push(Segment { wire, origins: Vec::new() });
        }
    }

    fn fits<'a>(
        &self,
        id: &BoxId,
        inputs: usize,
        outputs: usize,
        mut graphs: impl Iterator<Item = &'a Graph>,
    ) -> bool {
        let counts_up = |mut ports: Vec<usize>, count| {
            ports.sort_unstable();
            ports.into_iter().eq(0..count)
        };
        let open = |ends: &mut dyn Iterator<Item = &End>| {
            ends.filter_map(|end| if let End::Boundary(port) = end { Some(*port) } else { None })
                .collect()
        };
        let wired = |is_input| self.wired.get(&(id.clone(), is_input)).cloned().unwrap_or_default();
        counts_up(wired(true), inputs)
            && counts_up(wired(false), outputs)
            && graphs.all(|graph| {
                counts_up(open(&mut graph.wires.iter().map(|wire| &wire.from)), inputs)
                    && counts_up(open(&mut graph.wires.iter().map(|wire| &wire.to)), outputs)
            })
    }

    /// A row of identity boxes, above the centre for inputs and below it for outputs.
    fn hubs(&mut self, id: &BoxId, count: usize, centre: Option<Point>, dy: f64) -> Vec<BoxId> {
        let hub = |port: usize| {
            let dx = (port as f64 - (count - 1) as f64 / 2.0) * COLUMN_GAP / 2.0;
            let node =
                Node::new(NodeKind::Identity, centre.map(|c| Point { x: c.x + dx, y: c.y + dy }));
            let hub = self.graph.add_box(if dy < 0.0 { "split" } else { "join" }, node);
            let (open, closed) = (End::Boundary(port), End::Box(hub.clone()));
            let (from, to) = if dy < 0.0 { (open, closed) } else { (closed, open) };
            self.add_inner(id, Wire::new(from, to, "any"), Vec::new());
            hub
        };
        (0..count).map(hub).collect()
    }

    fn add_inner(&mut self, id: &BoxId, wire: Wire, origins: Vec<Vec<Hop>>) {
        if let End::Boundary(port) = wire.from {
            self.after_input.insert(End::Port(id.clone(), port), self.inner.len());
        }
        if let End::Boundary(port) = wire.to {
            self.leaves_by.insert(self.inner.len(), End::Port(id.clone(), port));
        }
        self.inner.push(Segment { wire, origins });
    }

    /// Joins segments into wires. Inner ones keep their order among themselves, as do outer ones.
    /// Where one wire would not ask what two did, an identity box stays between them; those are returned.
    fn finish(mut self, effects: &mut Effects) -> (Graph, Relocation, Vec<BoxId>) {
        let fallbacks =
            Fallbacks::among(&self.graph, self.outer.iter().chain(&self.inner).map(|it| &it.wire));
        let mut junctions = Vec::new();
        let outer_count = self.outer.len();
        let after_output: FxHashMap<_, _> = self
            .outer
            .iter()
            .enumerate()
            .map(|(index, segment)| (segment.wire.from.clone(), index))
            .collect();
        let outer_next = self
            .outer
            .iter()
            .map(|segment| self.after_input.get(&segment.wire.to).map(|i| i + outer_count));
        let inner_next = (0..self.inner.len())
            .map(|index| after_output.get(self.leaves_by.get(&index)?).copied());
        let next: Vec<_> = outer_next.chain(inner_next).collect();
        let continuations: FxHashSet<_> = next.iter().flatten().copied().collect();
        let mut segments: Vec<_> = self.outer.into_iter().chain(self.inner).map(Some).collect();

        self.graph.boxes.retain(|id, _| !self.opened.contains(id));
        // What is left after the true starts is rings of bare wire, which get a box to hang on.
        let (rings, starts): (Vec<_>, Vec<_>) =
            (0..segments.len()).partition(|index| continuations.contains(index));
        for start in starts.into_iter().chain(rings) {
            let Some(mut whole) = segments[start].take() else { continue };
            let mut last = start;
            while let Some(following) = next[last] {
                let Some(mut part) = segments[following].take() else {
                    let anchor =
                        End::Box(self.graph.add_box("ring", Node::new(NodeKind::Identity, None)));
                    (whole.wire.from, whole.wire.to) = (anchor.clone(), anchor);
                    break;
                };
                last = following;
                let joined = effects.in_turn(&whole.wire.goal_type, &part.wire.goal_type);
                if fallbacks.stand_behind(&whole.wire) && joined != whole.wire.goal_type
                    || effects.of_text(&part.wire.goal_type).counts_subgoals
                {
                    let at = midway(&self.graph, &whole.wire.from, &part.wire.to);
                    let junction = self.graph.add_box("then", Node::new(NodeKind::Identity, at));
                    (whole.wire.to, part.wire.from) =
                        (End::Box(junction.clone()), End::Box(junction.clone()));
                    junctions.push(junction);
                    let first = std::mem::replace(&mut whole, part);
                    add_wire(&mut self.graph, &mut self.relocation, first);
                    continue;
                }
                whole.wire.goal_type = joined;
                (whole.wire.to, whole.wire.to_at) = (part.wire.to, part.wire.to_at);
                whole.wire.bends.extend(part.wire.bends);
                whole.origins.extend(part.origins);
            }
            add_wire(&mut self.graph, &mut self.relocation, whole);
        }
        (self.graph, self.relocation, junctions)
    }
}

fn add_wire(graph: &mut Graph, relocation: &mut Relocation, segment: Segment) {
    for origin in segment.origins {
        relocation.add(origin, [Hop::Wire(graph.wires.len())]);
    }
    graph.wires.push(segment.wire);
}

/// A place for a box on the way from one end to the other.
fn midway(graph: &Graph, from: &End, to: &End) -> Option<Point> {
    let centre = |end: &End| graph.boxes.get(end.box_id()?)?.at;
    let from = centre(from)?;
    let to = centre(to).unwrap_or(Point { x: from.x, y: from.y + 2.0 * ROW_GAP });
    Extent::around([from, to]).map(Extent::centre)
}
