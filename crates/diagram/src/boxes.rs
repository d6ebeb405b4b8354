//! The size of each box and the places of its ports.

use crate::{
    Line, Lines,
    line::{self, Style},
    text::Font,
    typeset::{Purpose, Typesetter},
    wording,
};
use kurbo::{Point, Rect, Size, Vec2};
use proofwire_core::{BoxId, End, Graph, Node, NodeKind, Strategy, TacticName, When};
use rustc_hash::FxHashMap;

const TACTIC: Style = Style { font: Font::Mono, size: 13.0, is_highlighted: true };
const GRAPH_TACTIC: Style = Style::plain(Font::Bold, 14.0);
const DOT: Style = Style::plain(Font::Bold, 13.0);
const ARGUMENTS: Style = Style::plain(Font::Mono, CAPTION_SIZE);
const MANNER: Style = Style::plain(Font::Regular, CAPTION_SIZE);
pub(crate) const CAPTION_SIZE: f64 = 11.0;
/// Of a longer tactic, only the first line shows.
const MAX_TACTIC_LINES: usize = 2;
/// How far the cards behind a graph tactic stick out.
pub(crate) const STACK_DEPTH: f64 = 7.0;
/// Of an expanded box.
pub const HEADER_HEIGHT: f64 = 26.0;
const PORT_GAP: f64 = 24.0;
/// A file may give a port any number, and the box must not grow to match.
const MAX_SKIPPED_PORTS: usize = 64;
const MAX_TEXT_WIDTH: f64 = 250.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    Atomic,
    Identity,
    Nested,
    /// A graph tactic with one of its graphs drawn inside.
    Expanded,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Port {
    pub at: Point,
    /// The unit vector along which goals pass.
    pub flow: Vec2,
    /// `None` on a graph tactic's port that has no wire yet.
    pub wire: Option<usize>,
    /// On a graph tactic, one of whose graphs lacks this port.
    pub is_loose: bool,
    /// On a dot, it has the place of the input before it, and their wires share their way there.
    pub(crate) is_merged: bool,
}

#[derive(Clone, Debug)]
pub struct BoxShape {
    pub id: BoxId,
    pub look: Look,
    pub rect: Rect,
    pub title: Lines,
    /// The arguments, and how a graph tactic chooses.
    pub caption: Lines,
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    /// Where the wires leave that have no place among the outputs.
    asides: Vec<(Aside, Port)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Aside {
    /// A `failed` wire leaves from the side.
    Flank,
    /// An `otherwise` wire for all the ports of a graph tactic.
    Corner,
    /// An `otherwise` wire beside the ordinary one of this port.
    Beside(usize),
}

impl Port {
    pub(crate) fn downwards(at: Point, wire: Option<usize>) -> Self {
        Self { at, flow: Vec2::new(0.0, 1.0), wire, is_loose: false, is_merged: false }
    }
}

/// Every box at the origin, with its size and its ports' wires.
pub(crate) fn measure(
    strategy: &Strategy,
    graph: &Graph,
    setter: &mut Typesetter,
) -> Vec<BoxShape> {
    let mut known = FxHashMap::default();
    let mut shapes: Vec<_> = graph
        .boxes
        .iter()
        .map(|(id, node)| unwired(strategy, id, node, setter, &mut known))
        .collect();
    let place = |end: &End| graph.boxes.get_index_of(end.box_id()?);
    let mut asides = Vec::new();
    for (index, wire) in graph.wires.iter().enumerate() {
        if let Some(source) = place(&wire.from) {
            match (wire.when, shapes[source].look, &wire.from) {
                (When::Failed, ..) => asides.push((source, Aside::Flank, index)),
                (When::Otherwise, Look::Nested, End::Port(_, port)) => {
                    asides.push((source, Aside::Beside(*port), index))
                }
                (When::Otherwise, Look::Nested, _) => asides.push((source, Aside::Corner, index)),
                _ => attach(&mut shapes[source].outputs, &wire.from, index),
            }
        }
        if let Some(target) = place(&wire.to) {
            attach(&mut shapes[target].inputs, &wire.to, index);
        }
    }
    for (source, aside, wire) in asides {
        let shape = &mut shapes[source];
        match aside {
            Aside::Beside(port) if shape.outputs.get(port).is_none_or(|it| it.wire.is_none()) => {
                attach(&mut shape.outputs, &graph.wires[wire].from, wire)
            }
            _ => shape.asides.push((aside, Port::downwards(Point::ZERO, Some(wire)))),
        }
    }
    for shape in &mut shapes {
        shape.rect = Rect::from_center_size(Point::ZERO, shape.natural_size());
    }
    shapes
}

/// `known` keeps the ports of the graph tactics that have been met.
fn unwired<'a>(
    strategy: &Strategy,
    id: &BoxId,
    node: &'a Node,
    setter: &mut Typesetter,
    known: &mut FxHashMap<&'a TacticName, [Vec<usize>; 2]>,
) -> BoxShape {
    let lines = |text: &str, style| match text {
        "" => Vec::new(),
        _ => Line::wrapped(text, &wording::uses(strategy, text), style, MAX_TEXT_WIDTH),
    };
    let none = Default::default();
    let (look, title, [inputs, outputs]) = match &node.kind {
        NodeKind::Identity => {
            let sign = wording::dot_sign(node.dot);
            (Look::Identity, setter.lines(Purpose::Dot, sign, || lines(sign, DOT)), &none)
        }
        NodeKind::Atomic { tactic, .. } => {
            let set = || abridged(lines(tactic.trim(), TACTIC));
            (Look::Atomic, setter.lines(Purpose::Tactic, tactic, set), &none)
        }
        NodeKind::Nested(name) => {
            let find = || strategy.tactics.get(name).map(|it| it.complete_ports());
            let ports = &*known.entry(name).or_insert_with(|| find().unwrap_or_default());
            let set = || lines(name.as_str(), GRAPH_TACTIC);
            (Look::Nested, setter.lines(Purpose::GraphTactic, name.as_str(), set), ports)
        }
    };
    let (arguments, manner) = (wording::arguments(strategy, node), wording::manner(strategy, node));
    let both = if manner.is_empty() { &arguments } else { &format!("{arguments}\0{manner}") };
    let caption = setter.lines(Purpose::Caption, both, || {
        [lines(&arguments, ARGUMENTS), lines(&manner, MANNER)].concat()
    });
    let ports = |complete: &[usize]| {
        let mut ports = Vec::new();
        for &number in complete {
            if let Some(port) = numbered_port(&mut ports, number) {
                port.is_loose = false;
            }
        }
        ports
    };
    BoxShape {
        id: id.clone(),
        look,
        rect: Rect::ZERO,
        title,
        caption,
        inputs: ports(inputs),
        outputs: ports(outputs),
        asides: Vec::new(),
    }
}

fn abridged(mut lines: Vec<Line>) -> Vec<Line> {
    if lines.len() > MAX_TACTIC_LINES { vec![lines.swap_remove(0).continued()] } else { lines }
}

/// Adds it, and those before it, as loose ones if the box has too few.
fn numbered_port(ports: &mut Vec<Port>, number: usize) -> Option<&mut Port> {
    if (ports.len()..ports.len() + MAX_SKIPPED_PORTS).contains(&number) {
        ports.resize(number + 1, Port { is_loose: true, ..Port::downwards(Point::ZERO, None) });
    }
    ports.get_mut(number)
}

/// A wire on a port that is taken gets one more, so that every wire is drawn.
fn attach(ports: &mut Vec<Port>, end: &End, wire: usize) {
    if let End::Port(_, number) = end
        && let Some(port) = numbered_port(ports, *number).filter(|port| port.wire.is_none())
    {
        port.wire = Some(wire);
    } else {
        ports.push(Port::downwards(Point::ZERO, Some(wire)));
    }
}

impl BoxShape {
    /// The room that it takes, which wires and labels keep out of.
    pub fn extent(&self) -> Rect {
        let depth = if self.look == Look::Nested { STACK_DEPTH } else { 0.0 };
        Rect { x1: self.rect.x1 + depth, y0: self.rect.y0 - depth, ..self.rect }
    }

    pub(crate) fn text_height(&self) -> f64 {
        line::height(&self.title) + line::height(&self.caption)
    }

    /// The outputs, and then the other places where wires leave.
    pub fn exits(&self) -> impl Iterator<Item = &Port> {
        self.outputs.iter().chain(self.asides.iter().map(|(_, port)| port))
    }

    fn natural_size(&self) -> Size {
        let ports = self.inputs.len().max(self.outputs.len()) as f64;
        if self.look == Look::Identity {
            let diameter = (8.0 + 2.0 * ports).clamp(14.0, 28.0);
            let diameter = if self.title.is_empty() { diameter } else { 30.0 };
            return Size::new(diameter, diameter);
        }
        let text = line::widest(&self.title).max(line::widest(&self.caption));
        let width = (text + 32.0).max(ports * PORT_GAP + 24.0).max(80.0);
        Size::new(
            (width / 2.0).ceil() * 2.0,
            ((self.text_height() + 20.0) / 2.0).ceil().max(20.0) * 2.0,
        )
    }

    /// Spreads the ports along the edges of `rect`, or fans them round a dot.
    pub(crate) fn place_ports(&mut self) {
        let (rect, top, look) = (self.rect, self.extent().y0, self.look);
        for (ports, y, outwards) in
            [(&mut self.inputs, top, -1.0), (&mut self.outputs, rect.y1, 1.0)]
        {
            let count = ports.iter().filter(|port| !port.is_merged).count() as f64;
            let mut from_middle = -(count + 1.0) / 2.0;
            for port in ports {
                from_middle += if port.is_merged { 0.0 } else { 1.0 };
                if look == Look::Identity {
                    let angle = from_middle * (2.5 / count).min(1.0);
                    let radial = Vec2::new(angle.sin(), angle.cos() * outwards);
                    (port.at, port.flow) =
                        (rect.center() + radial * rect.width() / 2.0, radial * outwards);
                } else {
                    let gap = ((rect.width() - 16.0) / count).min(44.0);
                    port.at = Point::new(rect.center().x + from_middle * gap, y);
                }
            }
        }
    }

    /// The side round which a wire leads from the box back to itself: -1 for the left, 1 for the right.
    pub(crate) fn loop_side(&self) -> Option<f64> {
        let from_middle = |number: usize, count: usize| 2 * number as isize + 1 - count as isize;
        self.outputs.iter().enumerate().find_map(|(number, port)| {
            let back =
                self.inputs.iter().position(|it| it.wire.is_some() && it.wire == port.wire)?;
            let leaning =
                from_middle(number, self.outputs.len()) + from_middle(back, self.inputs.len());
            Some(if leaning < 0 { -1.0 } else { 1.0 })
        })
    }

    /// Once the outputs have their places. Each leaves on the side where its wire is bound, but a
    /// `failed` wire keeps out of the box's own loop.
    pub(crate) fn place_asides(&mut self, is_bound_left: impl Fn(usize) -> bool) {
        let (rect, extent) = (self.rect, self.extent());
        let flanks = self.asides.iter().filter(|(aside, _)| *aside == Aside::Flank).count() as f64;
        let loop_side = if flanks > 0.0 { self.loop_side() } else { None };
        let mut flanks_placed = 0.0;
        for (aside, port) in &mut self.asides {
            let way = if port.wire.is_some_and(&is_bound_left) { -1.0 } else { 1.0 };
            let slant = Vec2::new(0.6 * way, 0.8);
            (port.at, port.flow) = match *aside {
                Aside::Flank => {
                    flanks_placed += 1.0;
                    let way = loop_side.map_or(way, |side| -side);
                    let y = rect.y0 + rect.height() * flanks_placed / (flanks + 1.0);
                    (
                        Point::new(if way < 0.0 { rect.x0 } else { extent.x1 }, y),
                        Vec2::new(way, 0.0),
                    )
                }
                Aside::Corner => {
                    let x = rect.center().x + way * (rect.width() / 2.0 - 7.0);
                    (Point::new(x, rect.y1), slant)
                }
                Aside::Beside(number) => (self.outputs[number].at, slant),
            };
        }
    }

    pub(crate) fn translate(&mut self, by: Vec2) {
        self.rect = self.rect + by;
        let asides = self.asides.iter_mut().map(|(_, port)| port);
        for port in self.inputs.iter_mut().chain(&mut self.outputs).chain(asides) {
            port.at += by;
        }
    }
}
