//! DOT: the structure, for Graphviz to lay out.

use crate::{
    goals::Seat,
    numbers::hex,
    sheet::{Panel, Sheet, level_inside, title},
};
use proofwire_core::{End, Graph, NodeKind, When};
use proofwire_diagram::{Hue, Ink, wording};

/// Graphviz refuses a label that is wider than 65,535 points, or a quoted string over 16 kB.
const MAX_LINE_CHARACTERS: usize = 400;

struct Writer<'a> {
    sheet: &'a Sheet<'a>,
    lines: Vec<String>,
}

pub(crate) fn write(sheet: &Sheet) -> String {
    let mut writer = Writer { sheet, lines: Vec::new() };
    let [text, outline, fill, paper] =
        [Ink::Text, Ink::Outline, Ink::Box, Ink::Paper].map(|ink| writer.colour(ink));
    let (font, paper) = (
        "fontname=\"DejaVu Sans\"",
        if sheet.options.is_transparent { "transparent".into() } else { paper },
    );
    writer.lines.extend([
        "digraph strategy {".to_owned(),
        format!("graph [{font}, fontcolor={text}, bgcolor={paper}, color={outline}, style=rounded, labeljust=l]"),
        format!("node [{font}, fontcolor={text}, color={outline}, fillcolor={fill}, shape=box, style=\"rounded,filled\"]"),
        format!("edge [{font}, fontsize=11]"),
    ]);
    for (number, panel) in sheet.panels.iter().enumerate() {
        writer.cluster(panel, &format!("g{number}"), 0);
    }
    if !sheet.key.is_empty() {
        let rows: Vec<_> =
            sheet.key.iter().map(|row| format!("{}: {}", row.name, row.text)).collect();
        writer.lines.push(format!(
            "key [shape=note, style=filled, fontsize=11, label={}]",
            quote(&rows.join("\n"))
        ));
    }
    writer.lines.push("}\n".into());
    writer.lines.join("\n")
}

/// A label that Graphviz shows as it is.
fn quote(text: &str) -> String {
    let mut lines = Vec::new();
    for line in text.split('\n') {
        let characters: Vec<_> =
            line.chars().map(|it| if it.is_control() { ' ' } else { it }).collect();
        lines.extend(characters.chunks(MAX_LINE_CHARACTERS).map(String::from_iter));
    }
    let escaped = lines
        .iter()
        .map(|line| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"));
    format!("\"{}\"", escaped.collect::<Vec<_>>().join("\\n\" + \""))
}

/// The names of the goals on a seat, as a further line of a label.
fn goals_on(panel: &Panel, seat: Seat) -> String {
    let names: Vec<_> = panel
        .goals
        .iter()
        .filter(|(_, at, _)| *at == seat)
        .map(|(goal, ..)| goal.name.as_str())
        .collect();
    if names.is_empty() { String::new() } else { format!("\n● {}", names.join(" ● ")) }
}

impl Writer<'_> {
    fn colour(&self, ink: Ink) -> String {
        format!("\"#{}\"", hex(self.sheet.colour(ink)))
    }

    /// Nodes are named by number, since a box's id may be any text.
    fn cluster(&mut self, panel: &Panel, panel_name: &str, number: usize) {
        let (level, own) = (&panel.scene.levels[number], format!("{panel_name}_{number}"));
        let Some(graph) = self.sheet.strategy.graph(&level.graph) else { return };
        self.lines.push(format!(
            "subgraph cluster_{own} {{\nlabel={}",
            quote(&title(self.sheet.strategy, &level.graph))
        ));
        for (index, (id, node)) in graph.boxes.iter().enumerate() {
            let attributes = match (&node.kind, level_inside(&panel.scene, level, id)) {
                (_, Some(inner)) => {
                    self.cluster(panel, panel_name, inner);
                    // A cluster has no place for the arguments, nor a side for a wire to leave from.
                    let arguments = wording::arguments(self.sheet.strategy, node);
                    let whole = End::Box(id.clone());
                    if !arguments.is_empty() || graph.wires.iter().any(|wire| wire.from == whole) {
                        let label = quote(&format!("{id}\n{arguments}"));
                        self.lines.push(format!("subgraph cluster_{panel_name}_{inner} {{ {own}_box{index} [shape=plain, style=\"\", fontsize=11, label={label}] }}"));
                    }
                    continue;
                }
                (NodeKind::Identity, _) => {
                    format!("shape=point, width=0.16, fillcolor={}", self.colour(Ink::Outline))
                }
                (NodeKind::Atomic { tactic, args }, _) => {
                    format!("label={}", quote(&format!("{tactic}\n{}", args.join(", "))))
                }
                (NodeKind::Nested(name), _) => {
                    let label = quote(&format!(
                        "{name}\n{}{}",
                        wording::caption(self.sheet.strategy, node),
                        goals_on(panel, Seat::Box { level: number, index })
                    ));
                    format!("label={label}, peripheries=2, fillcolor={}", self.colour(Ink::Nested))
                }
            };
            self.lines.push(format!("{own}_box{index} [{attributes}]"));
        }
        self.open_ends(graph, &own);
        for (index, note) in level.diagram.notes.iter().enumerate() {
            let (label, fill) = (quote(&note.lines.join("\n")), self.colour(Ink::Note));
            self.lines.push(format!("{own}_note{index} [shape=note, style=filled, fontsize=11, fillcolor={fill}, label={label}]"));
        }
        let node = |end: &End, outer: &str, inner: &str| match end {
            End::Boundary(position) => format!("{own}_{outer}{position}"),
            End::Box(id) | End::Port(id, _) => match (level_inside(&panel.scene, level, id), end) {
                (Some(inside), End::Port(_, port)) => {
                    format!("{panel_name}_{inside}_{inner}{port}")
                }
                _ => {
                    format!("{own}_box{}", graph.boxes.get_index_of(id).unwrap_or_default())
                }
            },
        };
        for (index, wire) in graph.wires.iter().enumerate() {
            let (from, to, hue) =
                (node(&wire.from, "in", "out"), node(&wire.to, "out", "in"), Hue::of_wire(wire));
            let label = quote(&format!(
                " {}{}",
                wording::wire_text(wire),
                goals_on(panel, Seat::Wire { level: number, wire: index })
            ));
            let (line, text) = (self.colour(Ink::Wire(hue)), self.colour(Ink::PillText(hue)));
            let look = if wire.when == When::Failed { ", style=dashed, tailport=e" } else { "" };
            self.lines.push(format!(
                "{from} -> {to} [label={label}, color={line}, fontcolor={text}{look}]"
            ));
        }
        self.lines.push("}".into());
    }

    fn open_ends(&mut self, graph: &Graph, own: &str) {
        let tops: Vec<_> = graph.inputs().into_iter().map(|wire| &graph.wires[wire].from).collect();
        let bottoms: Vec<_> =
            graph.outputs().into_iter().map(|wire| &graph.wires[wire].to).collect();
        for (word, ends) in [("in", tops), ("out", bottoms)] {
            for end in &ends {
                let End::Boundary(position) = end else { continue };
                let label =
                    if ends.len() > 1 { format!("{word} {}", position + 1) } else { word.into() };
                let faint = self.colour(Ink::Faint);
                self.lines.push(format!("{own}_{word}{position} [shape=plain, style=\"\", fontsize=11, fontcolor={faint}, label=\"{label}\"]"));
            }
        }
    }
}
