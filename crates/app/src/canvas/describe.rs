//! The drawing in words: accessible names, and tooltips.

use super::{Stage, keyboard::landmark};
use crate::{
    context::Context,
    document::fragment::types_needed,
    ui::{style, tokens::text},
    view::View,
};
use egui::{
    RichText, Ui, WidgetText,
    accesskit::{self, Role},
};
use proofwire_core::{End, Graph, NodeKind, Strategy, When};
use proofwire_diagram::{Detail, Item, Level, Part, wording};

/// A screen reader gets no more than this of one graph. Zooming in shows it the rest.
const MAX_NAMED_PARTS: usize = 300;

pub(crate) fn name(graph: &Graph, part: Part) -> String {
    match part {
        Part::Note(index) => format!("note: {}", graph.notes[index].text),
        Part::Wire(index) => {
            let wire = &graph.wires[index];
            format!(
                "wire {} from {} to {}",
                wording::wire_text(wire),
                end_name(graph, &wire.from, "input"),
                end_name(graph, &wire.to, "output")
            )
        }
        Part::Box(index) => graph
            .boxes
            .get_index(index)
            .map(|(id, node)| format!("box {}", box_name(id.as_str(), &node.kind)))
            .unwrap_or_default(),
    }
}

pub(crate) fn when_help(when: When) -> &'static str {
    match when {
        When::Ordinary => "Takes any subgoal of its type",
        When::Otherwise => "Takes a subgoal that fits no other wire of the box",
        When::Failed => "Takes the goal itself, unchanged, when the box fails",
    }
}

/// The id, which tells equal boxes apart, and what the box holds if the id does not say.
pub(crate) fn box_name(id: &str, kind: &NodeKind) -> String {
    let title = match kind {
        NodeKind::Atomic { tactic, .. } => tactic,
        NodeKind::Identity => "identity",
        NodeKind::Nested(name) => name.as_str(),
    };
    if id.starts_with(title) { id.to_owned() } else { format!("{title} ({id})") }
}

pub(crate) fn end_name(graph: &Graph, end: &End, boundary: &str) -> String {
    match end {
        End::Boundary(position) => format!("{boundary} {}", position + 1),
        End::Box(id) | End::Port(id, _) => {
            graph.boxes.get(id).map_or(id.to_string(), |node| box_name(id.as_str(), &node.kind))
        }
    }
}

/// Does nothing unless assistive technology is listening.
pub(super) fn announce(ui: &Ui, stage: &Stage, view: &View, strategy: &Strategy, canvas: egui::Id) {
    if ui.ctx().accesskit_node_builder(canvas, |_| ()).is_none()
        || stage.detail() == Detail::Outline
    {
        return;
    }
    for (level, graph) in
        view.scene.levels.iter().filter_map(|level| Some((level, strategy.graph(&level.graph)?)))
    {
        for part in level
            .diagram
            .parts_in(stage.camera.visible() - level.offset)
            .into_iter()
            .rev()
            .take(MAX_NAMED_PARTS)
        {
            let rect = stage.camera.screen_rect(landmark(&level.diagram, part) + level.offset);
            ui.ctx().accesskit_node_builder(canvas.with((level.lane, &level.path, part)), |node| {
                node.set_role(Role::GraphicsSymbol);
                node.set_label(name(graph, part));
                node.set_selected(
                    view.has_focus(level) && view.selection.contains(&Item::of(part, level)),
                );
                node.set_bounds(accesskit::Rect::new(
                    rect.min.x.into(),
                    rect.min.y.into(),
                    rect.max.x.into(),
                    rect.max.y.into(),
                ));
            });
        }
    }
}

/// What hovering over a part says: a tactic's help, or what the names in a type stand for.
pub(super) fn explanation(level: &Level, part: Part, cx: &Context) -> Vec<RichText> {
    let (strategy, vocabulary) = (cx.strategy, cx.problem.vocabulary());
    let Some(graph) = strategy.graph(&level.graph) else { return Vec::new() };
    let help = |entries: &[proofwire_core::prover::Entry], name: &str| {
        entries.iter().find(|entry| entry.name == name).map(|entry| style::quoted(&entry.help))
    };
    match part {
        Part::Note(_) => Vec::new(),
        Part::Box(index) => match &graph.boxes[index].kind {
            NodeKind::Atomic { tactic, .. } => {
                help(&vocabulary.tactics, tactic).map(RichText::new).into_iter().collect()
            }
            NodeKind::Identity => {
                let dot = graph.boxes[index].dot;
                let lines = [
                    Some(super::offers::IDENTITY_HELP),
                    dot.repeats()
                        .then_some("↻ repeats: each round back to it must change the goal"),
                    dot.is_once().then_some("1 commits: only the first way on counts"),
                ];
                lines.into_iter().flatten().map(RichText::new).collect()
            }
            NodeKind::Nested(name) => vec![super::offers::tactic_summary(strategy, name).into()],
        },
        Part::Wire(index) => {
            let text = &graph.wires[index].goal_type;
            let named = types_needed(strategy, vec![text.clone()])
                .into_iter()
                .take(8)
                .map(|(name, text)| RichText::new(format!("{name} = {text}")).monospace());
            let atoms = strategy.parse_type(text).into_iter().flat_map(|parsed| {
                parsed.atoms().into_iter().map(|(name, _)| name.to_owned()).collect::<Vec<_>>()
            });
            let mut atoms: Vec<_> = atoms.collect();
            atoms.dedup();
            let when = graph.wires[index].when;
            let meaning = (when != When::Ordinary).then(|| RichText::new(when_help(when)));
            meaning
                .into_iter()
                .chain(named)
                .chain(
                    atoms
                        .into_iter()
                        .filter_map(|atom| {
                            Some(style::note(format!(
                                "{atom}: {}",
                                help(&vocabulary.atoms, &atom)?
                            )))
                        })
                        .take(4),
                )
                .collect()
        }
    }
}

/// The whole of a tactic that its box shows only the start of.
pub(super) fn whole_tactic(level: &Level, part: Part, cx: &Context) -> Option<WidgetText> {
    let Part::Box(index) = part else { return None };
    Some(style::tactic(cx.egui, level.abridged_tactic(index, cx.strategy)?, text::CODE).into())
}
