//! Layered layout: rows by distance from the inputs, with the wires that close cycles set aside.
//!
//! General layout crates know neither ordered ports nor labels on wires, and both decide here how
//! boxes are ordered and spaced.

use crate::{
    BoxShape, Label, boxes, route::QUEUE_ROOM, to_geometry, to_stored, typeset::Typesetter,
    wires::is_fan,
};
use kurbo::{Point, Rect, Vec2};
use proofwire_core::{End, Graph, Strategy, When};

/// Between rows that only wires without labels join, and between others.
const BARE_ROW_GAP: f64 = 62.0;
const ROW_GAP: f64 = 92.0;
/// The room beside a box for a `failed` wire to turn down in.
const FLANK_ROOM: f64 = 84.0;
const COLUMN_GAP: f64 = 44.0;
/// A wire that passes more rows than this gets no room kept for it, which bounds the work.
const MAX_RESERVED_ROWS: usize = 8;

/// A box, or the room for a wire that passes a row.
struct Cell {
    row: usize,
    /// How far it reaches to the left and to the right of `x`.
    reach: [f64; 2],
    x: f64,
    /// The cells joined to it, and where it would be relative to each.
    above: Vec<(usize, f64)>,
    below: Vec<(usize, f64)>,
}

#[derive(Clone, Copy)]
struct Link {
    from: usize,
    to: usize,
    wire: usize,
}

/// Gives every box a new place, and leaves open ends and bends to the drawing. Notes go beside it.
pub fn tidy(strategy: &Strategy, graph: &mut Graph) {
    let (shapes, labels) = measure(strategy, graph);
    let centres = layered(graph, &shapes, &labels);
    for (node, centre) in graph.boxes.values_mut().zip(&centres) {
        node.at = Some(to_stored(*centre));
    }
    for wire in &mut graph.wires {
        (wire.from_at, wire.to_at, wire.bends) = (None, None, Vec::new());
    }
    if graph.notes.is_empty() {
        return;
    }
    let notes = std::mem::take(&mut graph.notes);
    let bounds = crate::Diagram::new(strategy, graph).bounds;
    graph.notes = notes;
    let heights: Vec<_> =
        crate::Diagram::new(strategy, graph).notes.iter().map(|note| note.rect.height()).collect();
    let mut corner = Point::new(bounds.x1 + 30.0, bounds.y0);
    for (note, height) in graph.notes.iter_mut().zip(heights) {
        note.at = to_stored(corner);
        corner.y += height + 14.0;
    }
}

/// [`tidy`] for every graph.
pub fn tidy_all(strategy: &mut Strategy) {
    let whole = strategy.clone();
    for graph in strategy.tactics.values_mut().flat_map(|tactic| &mut tactic.graphs) {
        tidy(&whole, std::sync::Arc::make_mut(graph));
    }
}

/// Stores the places that the drawing gives to boxes without one, so that an edit cannot move them.
pub fn pin(strategy: &Strategy, graph: &mut Graph) {
    let (shapes, labels) = measure(strategy, graph);
    let centres = centres(graph, &shapes, &labels);
    for (node, centre) in graph.boxes.values_mut().zip(centres) {
        node.at.get_or_insert(to_stored(centre));
    }
}

fn measure(strategy: &Strategy, graph: &Graph) -> (Vec<BoxShape>, Vec<Label>) {
    let mut setter = Typesetter::new(strategy.reading, None);
    (boxes::measure(strategy, graph, &mut setter), Label::all(strategy, graph, &mut setter))
}

/// Stored places where there are any. The other boxes are laid out to the right of those.
pub(crate) fn centres(graph: &Graph, shapes: &[BoxShape], labels: &[Label]) -> Vec<Point> {
    let stored: Vec<_> = graph.boxes.values().map(|node| node.at.map(to_geometry)).collect();
    if let Some(all) = stored.iter().copied().collect() {
        return all;
    }
    let laid_out = layered(graph, shapes, labels);
    let extent = |places: &mut dyn Iterator<Item = (usize, Point)>| -> Option<Rect> {
        places.map(|(index, at)| shapes[index].rect + at.to_vec2()).reduce(|a, b| a.union(b))
    };
    let placed =
        extent(&mut stored.iter().enumerate().filter_map(|(index, at)| Some((index, (*at)?))));
    let rest = extent(
        &mut laid_out.iter().copied().enumerate().filter(|(index, _)| stored[*index].is_none()),
    );
    let shift = placed.zip(rest).map_or(Vec2::ZERO, |(placed, rest)| {
        Vec2::new(placed.x1 + 140.0 - rest.x0, placed.y0).round()
    });
    stored.iter().zip(laid_out).map(|(stored, free)| stored.unwrap_or(free + shift)).collect()
}

fn layered(graph: &Graph, shapes: &[BoxShape], labels: &[Label]) -> Vec<Point> {
    let (order, mut links) = acyclic(graph, shapes);
    let mut cells: Vec<_> = shapes.iter().map(|shape| cell_for(graph, shape, labels)).collect();
    for link in order.iter().flat_map(|index| &links[*index]) {
        cells[link.to].row = cells[link.to].row.max(cells[link.from].row + 1);
    }
    let row_count = cells.iter().map(|cell| cell.row + 1).max().unwrap_or(0);
    let mut gaps = vec![BARE_ROW_GAP; row_count];
    for (index, (shape, outgoing)) in shapes.iter().zip(&mut links).enumerate() {
        let row = cells[index].row;
        gaps[row] = gaps[row].max(gap_below(graph, shape, labels));
        let has_open_input = |port: &crate::Port| {
            port.wire.is_some_and(|wire| graph.wires[wire].from.box_id().is_none())
        };
        if row > 0 && shape.inputs.iter().any(has_open_input) {
            gaps[row - 1] = gaps[row - 1].max(ROW_GAP);
        }
        if flank_side(shape) < 0.0 {
            outgoing.sort_by_key(|link| graph.wires[link.wire].when != When::Failed);
        }
        for (number, link) in outgoing.iter().enumerate() {
            let lean = match graph.wires[link.wire].when {
                When::Failed => flank_side(shape) * (shape.rect.width() + FLANK_ROOM) / 2.0,
                _ => (number as f64 - (outgoing.len() as f64 - 1.0) / 2.0) * 12.0,
            };
            join(&mut cells, *link, lean, labels[link.wire].rect.width());
        }
    }
    let mut rows = vec![Vec::new(); row_count];
    for index in order.into_iter().chain(shapes.len()..cells.len()) {
        rows[cells[index].row].push(index);
    }
    for sweep in 0..7 {
        for step in 0..row_count {
            let is_downwards = sweep % 2 == 0;
            settle(
                &mut cells,
                &mut rows[if is_downwards { step } else { row_count - 1 - step }],
                is_downwards,
            );
        }
    }
    let mut centres = vec![Point::ZERO; shapes.len()];
    let mut top = 0.0;
    for (row, gap) in rows.iter().zip(gaps) {
        let members = || row.iter().copied().filter(|index| *index < shapes.len());
        let height = members().map(|index| shapes[index].rect.height()).fold(20.0, f64::max);
        for index in members() {
            centres[index] = Point::new(
                (cells[index].x / 10.0).round() * 10.0,
                ((top + height / 2.0) / 10.0).round() * 10.0,
            )
        }
        top += height + gap;
    }
    centres
}

/// The boxes in an order that every kept link runs forwards in, and each box's kept links.
fn acyclic(graph: &Graph, shapes: &[BoxShape]) -> (Vec<usize>, Vec<Vec<Link>>) {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        Unseen,
        Open,
        Done,
    }
    let target = |wire: usize| graph.boxes.get_index_of(graph.wires[wire].to.box_id()?);
    let sources = (0..shapes.len()).filter(|index| shapes[*index].inputs.is_empty());
    let (mut visits, mut finished) = (vec![Visit::Unseen; shapes.len()], Vec::new());
    let mut links = vec![Vec::new(); shapes.len()];
    for root in graph.inputs().into_iter().filter_map(target).chain(sources).chain(0..shapes.len())
    {
        if visits[root] != Visit::Unseen {
            continue;
        }
        visits[root] = Visit::Open;
        let mut stack = vec![(root, shapes[root].exits())];
        while let Some((from, ports)) = stack.last_mut() {
            let from = *from;
            match ports.find_map(|port| Some((port.wire?, target(port.wire?)?))) {
                Some((_, to)) if visits[to] == Visit::Open => {}
                Some((wire, to)) => {
                    links[from].push(Link { from, to, wire });
                    if visits[to] == Visit::Unseen {
                        visits[to] = Visit::Open;
                        stack.push((to, shapes[to].exits()));
                    }
                }
                None => {
                    visits[from] = Visit::Done;
                    finished.push(from);
                    stack.pop();
                }
            }
        }
    }
    finished.reverse();
    (finished, links)
}

/// The side from which a box's `failed` wires will leave: -1 for the left, 1 for the right.
fn flank_side(shape: &BoxShape) -> f64 {
    shape.loop_side().map_or(1.0, |side| -side)
}

/// The height that a box's wires need to spread out and carry their labels.
fn gap_below(graph: &Graph, shape: &BoxShape, labels: &[Label]) -> f64 {
    let wires = || shape.exits().filter_map(|port| port.wire);
    let count = wires().count().min(8) as f64;
    let shown = wires().map(|wire| &labels[wire]).filter(|label| label.is_shown());
    let is_open = |wire: usize| graph.wires[wire].to.box_id().is_none();
    match shown.map(|label| label.rect.height()).reduce(f64::max) {
        Some(height) if is_fan(shape, |wire| labels[wire].rect.width()) => {
            height + QUEUE_ROOM + 36.0 + count * 12.0
        }
        Some(height) => ROW_GAP + (height + count * 7.0 - 27.0).max(0.0),
        None if count > 1.0 || wires().any(is_open) => ROW_GAP,
        None => BARE_ROW_GAP,
    }
}

fn cell_for(graph: &Graph, shape: &BoxShape, labels: &[Label]) -> Cell {
    let width = |wire: usize| labels[wire].rect.width();
    let is_loop = |wire: usize| graph.wires[wire].from.box_id() == graph.wires[wire].to.box_id();
    let inputs = shape.inputs.iter().filter_map(|port| port.wire).filter(|wire| !is_loop(*wire));
    let outputs: Vec<_> = shape.outputs.iter().filter_map(|port| port.wire).collect();
    let open = outputs.iter().filter(|wire| matches!(graph.wires[**wire].to, End::Boundary(_)));
    let widest = inputs.map(width).fold(open.map(|wire| width(*wire)).sum(), f64::max);
    let mut reach = [shape.rect.width().max(widest) / 2.0; 2];
    for (number, wire) in outputs.iter().enumerate().filter(|(_, wire)| is_loop(**wire)) {
        reach[usize::from(2 * number + 1 >= outputs.len())] += width(*wire) + 12.0;
    }
    if shape.exits().filter_map(|port| port.wire).any(|it| graph.wires[it].when == When::Failed) {
        let side = &mut reach[usize::from(flank_side(shape) > 0.0)];
        *side = side.max(shape.rect.width() / 2.0 + FLANK_ROOM);
    }
    Cell { row: 0, reach, x: 0.0, above: Vec::new(), below: Vec::new() }
}

/// Ties two boxes together, through a cell in each row between them.
fn join(cells: &mut Vec<Cell>, link: Link, mut lean: f64, label_width: f64) {
    let between = cells[link.from].row + 1..cells[link.to].row;
    let mut upper = link.from;
    let mut tie = |cells: &mut Vec<Cell>, lower: usize| {
        cells[lower].above.push((upper, lean));
        cells[upper].below.push((lower, -lean));
        (upper, lean) = (lower, 0.0);
    };
    if between.len() <= MAX_RESERVED_ROWS {
        for row in between {
            cells.push(Cell {
                row,
                reach: [label_width / 2.0; 2],
                x: 0.0,
                above: Vec::new(),
                below: Vec::new(),
            });
            tie(cells, cells.len() - 1);
        }
    }
    tie(cells, link.to);
}

/// Moves a row's cells as near to their neighbours above, or below, as their widths allow.
fn settle(cells: &mut [Cell], row: &mut [usize], is_downwards: bool) {
    for &index in row.iter() {
        let ties = if is_downwards { &cells[index].above } else { &cells[index].below };
        if !ties.is_empty() {
            cells[index].x = ties.iter().map(|(other, lean)| cells[*other].x + lean).sum::<f64>()
                / ties.len() as f64;
        }
    }
    row.sort_by(|a, b| cells[*a].x.total_cmp(&cells[*b].x));
    // With the least gaps taken out, the nearest places that keep the order come from pooling
    // neighbours that are out of order at their mean.
    let mut packed = Vec::with_capacity(row.len());
    let mut pools: Vec<(f64, usize)> = Vec::new();
    let mut edge = 0.0;
    for &index in row.iter() {
        let [left, right] = cells[index].reach;
        packed.push(edge + left);
        let mut pool = (cells[index].x - edge - left, 1);
        edge += left + right + COLUMN_GAP;
        while let Some((sum, count)) =
            pools.pop_if(|(sum, count)| *sum / *count as f64 > pool.0 / pool.1 as f64)
        {
            pool = (pool.0 + sum, pool.1 + count);
        }
        pools.push(pool);
    }
    let shifts =
        pools.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
    for ((index, place), shift) in row.iter().zip(packed).zip(shifts) {
        cells[*index].x = place + shift;
    }
}
