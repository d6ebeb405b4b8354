//! The size of each box and the places of its ports.

use crate::text::{Font, LINE_HEIGHT};
use kurbo::{Point, Rect, Size, Vec2};
use proofwire_core::{BoxId, End, Graph, NodeKind, Strategy};

pub(crate) const TITLE_SIZE: f64 = 14.0;
pub(crate) const CAPTION_SIZE: f64 = 11.0;
/// How far the cards behind a graph tactic stick out.
pub(crate) const STACK_DEPTH: f64 = 7.0;
/// Of an expanded box.
pub const HEADER_HEIGHT: f64 = 26.0;
const PORT_GAP: f64 = 24.0;
/// A file may give a port any number, and the box must not grow to match.
const MAX_SKIPPED_PORTS: usize = 64;
const MAX_TEXT_WIDTH: f64 = 240.0;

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
}

#[derive(Clone, Debug)]
pub struct BoxShape {
    pub id: BoxId,
    pub look: Look,
    pub rect: Rect,
    pub title: Vec<String>,
    /// The arguments, or how a graph tactic chooses.
    pub caption: Vec<String>,
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
}

impl Port {
    pub(crate) fn downwards(at: Point, wire: Option<usize>) -> Self {
        Self { at, flow: Vec2::new(0.0, 1.0), wire, is_loose: false }
    }
}

/// Every box at the origin, with its size and its ports' wires.
pub(crate) fn measure(strategy: &Strategy, graph: &Graph) -> Vec<BoxShape> {
    let mut shapes: Vec<_> =
        graph.boxes.iter().map(|(id, node)| unwired(strategy, id, &node.kind)).collect();
    for (index, wire) in graph.wires.iter().enumerate() {
        let place = |end: &End| graph.boxes.get_index_of(end.box_id()?);
        if let Some(source) = place(&wire.from) {
            attach(&mut shapes[source].outputs, &wire.from, index);
        }
        if let Some(target) = place(&wire.to) {
            attach(&mut shapes[target].inputs, &wire.to, index);
        }
    }
    for shape in &mut shapes {
        shape.rect = Rect::from_center_size(Point::ZERO, shape.natural_size());
    }
    shapes
}

fn unwired(strategy: &Strategy, id: &BoxId, kind: &NodeKind) -> BoxShape {
    let (look, title, caption, [inputs, outputs]) = match kind {
        NodeKind::Identity => (Look::Identity, "", String::new(), Default::default()),
        NodeKind::Atomic { tactic, args } => {
            (Look::Atomic, tactic.as_str(), args.join(", "), Default::default())
        }
        NodeKind::Nested(name) => {
            let tactic = strategy.tactics.get(name);
            let choice = tactic.filter(|it| it.graphs.len() > 1);
            let caption = choice.map(|it| format!("{} · {} graphs", it.choice, it.graphs.len()));
            (
                Look::Nested,
                name.as_str(),
                caption.unwrap_or_default(),
                tactic.map(|it| it.complete_ports()).unwrap_or_default(),
            )
        }
    };
    let lines = |text: &str, font: Font, size| {
        if text.is_empty() { Vec::new() } else { font.wrap(text, size, MAX_TEXT_WIDTH) }
    };
    let ports = |complete: Vec<usize>| {
        let mut ports = Vec::new();
        for number in complete {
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
        title: lines(title, look.title_font(), TITLE_SIZE),
        caption: lines(&caption, Font::Regular, CAPTION_SIZE),
        inputs: ports(inputs),
        outputs: ports(outputs),
    }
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

impl Look {
    pub(crate) fn title_font(self) -> Font {
        if self == Self::Atomic { Font::Regular } else { Font::Bold }
    }
}

impl BoxShape {
    /// The room that it takes, which wires and labels keep out of.
    pub fn extent(&self) -> Rect {
        let depth = if self.look == Look::Nested { STACK_DEPTH } else { 0.0 };
        Rect { x1: self.rect.x1 + depth, y0: self.rect.y0 - depth, ..self.rect }
    }

    pub(crate) fn text_height(&self) -> f64 {
        (self.title.len() as f64 * TITLE_SIZE + self.caption.len() as f64 * CAPTION_SIZE)
            * LINE_HEIGHT
    }

    fn natural_size(&self) -> Size {
        let ports = self.inputs.len().max(self.outputs.len()) as f64;
        if self.look == Look::Identity {
            let diameter = (8.0 + 2.0 * ports).clamp(14.0, 28.0);
            return Size::new(diameter, diameter);
        }
        let title = self.look.title_font().widest(&self.title, TITLE_SIZE);
        let text = title.max(Font::Regular.widest(&self.caption, CAPTION_SIZE));
        let width = (text + 36.0).max(ports * PORT_GAP + 24.0).max(80.0);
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
            let count = ports.len() as f64;
            for (number, port) in ports.iter_mut().enumerate() {
                let from_middle = number as f64 - (count - 1.0) / 2.0;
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

    pub(crate) fn translate(&mut self, by: Vec2) {
        self.rect = self.rect + by;
        for port in self.inputs.iter_mut().chain(&mut self.outputs) {
            port.at += by;
        }
    }
}
