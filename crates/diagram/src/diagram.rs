//! The geometry of one graph.

use crate::{
    BoxShape, Label, Line, Look, Port, WireShape, boxes,
    boxes::HEADER_HEIGHT,
    index::{Grid, Sequence},
    layout,
    line::{self, Style},
    reuse,
    text::{Font, LINE_HEIGHT},
    to_geometry,
    typeset::{Typeset, Typesetter},
    warp::Warp,
    wires, wording,
};
use kurbo::{Point, Rect, Size, Vec2};
use proofwire_core::{Graph, GraphRef, NodeKind, Note, Strategy, When};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) const NOTE_SIZE: f64 = 12.0;
pub(crate) const NOTE_PADDING: f64 = 10.0;
const NOTE_WIDTH: f64 = 180.0;
const FRAME_PADDING: f64 = 18.0;

/// An end of a wire, or an edge of a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Top,
    Bottom,
}

/// Something drawn, by its index in the graph. Parts sort in the order of drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Part {
    Note(usize),
    Wire(usize),
    Box(usize),
}

#[derive(Clone, Debug)]
pub struct NoteShape {
    pub rect: Rect,
    pub lines: Vec<String>,
}

/// Boxes, wires and notes have the indices that they have in the graph.
#[derive(Clone, Debug)]
pub struct Diagram {
    pub boxes: Vec<BoxShape>,
    pub wires: Vec<WireShape>,
    pub notes: Vec<NoteShape>,
    pub bounds: Rect,
    /// Of each part, in the order of drawing.
    extents: Sequence,
    /// What the wires were routed round.
    pub(crate) solids: Vec<Rect>,
    typeset: Typeset,
    warp: Warp,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Top, Self::Bottom];

    pub fn opposite(self) -> Self {
        if self == Self::Top { Self::Bottom } else { Self::Top }
    }
}

impl Diagram {
    pub fn new(strategy: &Strategy, graph: &Graph) -> Self {
        Self::around(strategy, graph, &FxHashMap::default(), None)
    }

    /// `inner` has the drawing to leave room for inside each expanded box. What still serves of
    /// an `earlier` drawing is taken over.
    pub(crate) fn around(
        strategy: &Strategy,
        graph: &Graph,
        inner: &FxHashMap<usize, (&Self, usize)>,
        earlier: Option<&Self>,
    ) -> Self {
        let mut setter = Typesetter::new(strategy.reading, earlier.map(|it| &it.typeset));
        let mut boxes = boxes::measure(strategy, graph, &mut setter);
        let labels = Label::all(strategy, graph, &mut setter);
        let centres = layout::centres(graph, &boxes, &labels);
        let mut warp = Warp::default();
        for (index, shape) in boxes.iter_mut().enumerate() {
            if let Some((inside, alternative)) = inner.get(&index) {
                let folded = shape.rect.size();
                let node = &graph.boxes[index];
                let NodeKind::Nested(name) = &node.kind else { continue };
                let at = GraphRef { tactic: name.clone(), alternative: *alternative };
                let title =
                    wording::called_title(strategy, &at, &wording::arguments(strategy, node));
                let style = Style::plain(Font::Bold, boxes::CAPTION_SIZE + 1.0);
                let found = wording::uses(strategy, &title);
                expand(shape, inside, Line::wrapped(&title, &found, style, f64::INFINITY));
                warp.stretch(centres[index], folded, shape.rect.size());
            }
        }
        for (shape, centre) in boxes.iter_mut().zip(&centres) {
            shape.rect = shape.rect + warp.apply(*centre).to_vec2();
        }
        for index in 0..boxes.len() {
            if boxes[index].look == Look::Identity {
                untangle_inputs(graph, &mut boxes, index, &warp);
            }
            boxes[index].place_ports();
            if let Some((inside, _)) = inner.get(&index) {
                align_ports(&mut boxes[index], inside);
            }
            let own = boxes[index].rect.center().x;
            boxes[index].place_asides(|wire| {
                let wire = &graph.wires[wire];
                let target = wire.to.box_id().and_then(|id| graph.boxes.get_index_of(id));
                let stored =
                    wire.bends.first().copied().or(wire.to_at.filter(|_| target.is_none()));
                let next = stored.map(to_geometry).or(target.map(|it| centres[it]));
                next.is_some_and(|at| warp.apply(at).x < own - 1.0)
            });
        }
        let notes: Vec<_> = graph.notes.iter().map(|note| NoteShape::new(note, &warp)).collect();
        let solid = boxes.iter().map(BoxShape::extent).chain(notes.iter().map(|note| note.rect));
        let mut obstacles: Grid = solid.collect();
        let mut wires = wires::unrouted(graph, labels, &boxes, &warp, &mut obstacles);
        let solids = obstacles.rects().to_vec();
        if let Some(earlier) = earlier {
            reuse::take_over(earlier, &mut wires, &solids);
        }
        wires::route(&mut wires, &boxes, obstacles);

        let (bounds, extents, typeset) = (Rect::ZERO, Sequence::default(), setter.done);
        let mut diagram = Self { boxes, wires, notes, bounds, extents, solids, typeset, warp };
        diagram.extents = Sequence::new(diagram.parts().map(|it| diagram.bounds_of(it)).collect());
        diagram.bounds = diagram.extents.bounds();
        diagram
    }

    /// Everything, in the order of drawing.
    pub fn parts(&self) -> impl Iterator<Item = Part> + use<> {
        let (wires, boxes) =
            ((0..self.wires.len()).map(Part::Wire), (0..self.boxes.len()).map(Part::Box));
        (0..self.notes.len()).map(Part::Note).chain(wires).chain(boxes)
    }

    /// What may show in `rect`, in the order of drawing.
    pub fn parts_in(&self, rect: Rect) -> Vec<Part> {
        self.extents_in(rect).map(|(part, _)| part).collect()
    }

    /// [`Self::parts_in`], each with its [`Self::bounds_of`].
    pub fn extents_in(&self, rect: Rect) -> impl Iterator<Item = (Part, Rect)> {
        let (first_wire, first_box) = (self.notes.len(), self.notes.len() + self.wires.len());
        self.extents.touching(rect).map(move |(number, extent)| match number {
            _ if number >= first_box => (Part::Box(number - first_box), extent),
            _ if number >= first_wire => (Part::Wire(number - first_wire), extent),
            _ => (Part::Note(number), extent),
        })
    }

    pub fn bounds_of(&self, part: Part) -> Rect {
        match part {
            Part::Note(index) => self.notes[index].rect,
            Part::Wire(index) => self.wires[index].bounds(),
            Part::Box(index) => self.boxes[index].extent().inflate(4.0, 4.0),
        }
    }

    /// The position to store for something drawn at `point`. They differ beside expanded boxes.
    pub fn stored_at(&self, point: Point) -> Point {
        self.warp.invert(point)
    }

    /// Moves boxes and notes at a cost that depends on them alone. Wires follow without avoiding
    /// anything, so this is for showing a drag in a graph too large to draw anew on each frame.
    pub fn shift(&mut self, parts: &FxHashSet<Part>, by: Vec2) {
        let mut attached = FxHashSet::default();
        for part in parts {
            match *part {
                Part::Note(index) => self.notes[index].rect = self.notes[index].rect + by,
                Part::Wire(_) => continue,
                Part::Box(index) => {
                    let shape = &mut self.boxes[index];
                    shape.translate(by);
                    attached.extend(
                        shape.inputs.iter().chain(shape.exits()).filter_map(|port| port.wire),
                    );
                }
            }
            self.remeasure(*part);
        }
        for index in attached {
            let wire = &mut self.wires[index];
            let stays = |side| wire.box_at(side).is_some_and(|it| !parts.contains(&Part::Box(it)));
            match Side::BOTH.into_iter().find(|side| stays(*side)) {
                Some(fixed) => wire.pull(fixed.opposite(), by),
                None => wire.translate(by),
            }
            self.remeasure(Part::Wire(index));
        }
    }

    fn remeasure(&mut self, part: Part) {
        let number = match part {
            Part::Note(index) => index,
            Part::Wire(index) => self.notes.len() + index,
            Part::Box(index) => self.notes.len() + self.wires.len() + index,
        };
        self.extents.set(number, self.bounds_of(part));
    }

    /// How far this drawing is moved when it is drawn inside an expanded box.
    pub(crate) fn offset_in(&self, frame: Rect) -> Vec2 {
        frame.center() - self.bounds.center() + Vec2::new(0.0, HEADER_HEIGHT / 2.0)
    }
}

impl NoteShape {
    fn new(note: &Note, warp: &Warp) -> Self {
        let lines = Font::Regular.wrap(&note.text, NOTE_SIZE, NOTE_WIDTH);
        let text = Size::new(
            Font::Regular.widest(&lines, NOTE_SIZE).max(40.0),
            lines.len() as f64 * NOTE_SIZE * LINE_HEIGHT,
        );
        let size = text + Size::new(2.0 * NOTE_PADDING, 2.0 * NOTE_PADDING);
        Self {
            rect: Rect::from_center_size(
                warp.apply(to_geometry(note.at) + size.to_vec2() / 2.0),
                size,
            ),
            lines,
        }
    }
}

fn expand(shape: &mut BoxShape, inside: &Diagram, title: Vec<Line>) {
    let least_width = line::widest(&title) + 24.0;
    let padded = inside.bounds.inflate(FRAME_PADDING, FRAME_PADDING / 2.0).size();
    let size = Size::new(
        padded.width.max(least_width).max(140.0),
        padded.height.max(60.0) + HEADER_HEIGHT,
    );
    (shape.look, shape.rect) = (Look::Expanded, Rect::from_center_size(Point::ZERO, size));
    (shape.title, shape.caption) = (title.into(), Default::default());
}

/// Puts an expanded box's ports in line with the open ends inside it.
fn align_ports(shape: &mut BoxShape, inside: &Diagram) {
    let offset = inside.offset_in(shape.rect);
    for (side, ports) in [(Side::Top, &mut shape.inputs), (Side::Bottom, &mut shape.outputs)] {
        for wire in &inside.wires {
            if let wires::Hold::Open(number, _) = wire.ends[side as usize].hold
                && let Some(port) = ports.get_mut(number)
            {
                port.at.x = wire.end(side).x + offset.x;
            }
        }
    }
}

/// The order of a dot's inputs means nothing and cannot be seen, so they are drawn uncrossed.
fn untangle_inputs(graph: &Graph, boxes: &mut [BoxShape], dot: usize, warp: &Warp) {
    let centre = boxes[dot].rect.center();
    let bearing = |wire: Option<usize>| {
        let wire = &graph.wires[wire?];
        let source = wire
            .from
            .box_id()
            .and_then(|id| graph.boxes.get_index_of(id))
            .map(|index| boxes[index].rect.center());
        let stored = wire.bends.last().copied().or(wire.from_at.filter(|_| source.is_none()));
        let from = stored.map(|at| warp.apply(to_geometry(at))).or(source)? - centre;
        // Feedback wires come in outermost, and the one from farthest below loops round the others.
        Some(if from.y < 0.0 {
            from.x.atan2(-from.y)
        } else {
            (2.0 + 1.0 / (1.0 + from.y)).copysign(from.x)
        })
    };
    let mut inputs = boxes[dot].inputs.clone();
    inputs
        .sort_by(|a, b| bearing(a.wire).unwrap_or(0.0).total_cmp(&bearing(b.wire).unwrap_or(0.0)));
    // Wires that lead back and say nothing become one on the way.
    let is_plain_return = |port: &Port| {
        let wire = port.wire.map(|wire| &graph.wires[wire]);
        bearing(port.wire).is_some_and(|angle| angle.abs() > 2.0)
            && wire.is_some_and(|it| {
                it.goal_type.is_any() && it.when == When::Ordinary && it.bends.is_empty()
            })
            && wire.is_some_and(|it| it.from.box_id().is_some() && it.from != it.to)
    };
    let (mut returns, others): (Vec<_>, Vec<_>) = inputs.iter().copied().partition(is_plain_return);
    if returns.len() > 1 {
        for port in &mut returns[1..] {
            port.is_merged = true;
        }
        let comes_from_left = bearing(returns[0].wire).is_some_and(|angle| angle < 0.0);
        inputs = if comes_from_left { [returns, others] } else { [others, returns] }.concat();
    }
    boxes[dot].inputs = inputs;
}
