//! Variables on the canvas: lighting the places of one, and completing a `$`.

use super::Stage;
use crate::{
    context::Context,
    ui::{picker::Row, style},
};
use egui::{EventFilter, Key, Modifiers, Stroke, StrokeKind, Ui};
use kurbo::Point;
use proofwire_core::{
    Node, Variable,
    variables::{Flow, Role, Variables, in_text, in_type},
};
use proofwire_diagram::{Detail, Hue, Ink, Item, Level, Part};

/// The variable of a part that lies at a point of the scene.
pub(super) fn under<'a>(
    stage: &Stage,
    level: &'a Level,
    part: Part,
    at: Point,
) -> Option<&'a Variable> {
    let mut shown = level.diagram.variables(part).into_iter();
    let found = shown.find(|(rect, _)| rect.inset(1.5).contains(at - level.offset))?;
    (stage.detail() == Detail::Full).then_some(&found.1.name)
}

/// Rings every place where a variable shows, and says how many of them bind it and how many use it.
pub(super) fn light(stage: &Stage, name: &Variable) -> String {
    let ink = Ink::Wire(Hue::of_variable(name.as_str()));
    let (mut binding, mut using) = (0, 0);
    for level in &stage.scene.levels {
        for part in level.diagram.parts() {
            let mut places = level.diagram.variables(part);
            places.retain(|(_, found)| found.name == *name);
            if !places.is_empty() {
                stage.halo(level, part, ink, 0.45);
            }
            for (rect, found) in places {
                *(if found.role == Role::Binds { &mut binding } else { &mut using }) += 1;
                let rect = stage.camera.screen_rect(rect + level.offset);
                let stroke = Stroke::new(2.0, stage.colour(ink));
                stage.painter.rect_stroke(rect, 3.0, stroke, StrokeKind::Outside);
            }
        }
    }
    format!("Variable {name} in this drawing: bound {}, used {}", times(binding), times(using))
}

fn times(count: usize) -> String {
    match count {
        0 => "nowhere".into(),
        1 => "once".into(),
        _ => format!("{count} times"),
    }
}

/// Those of the one selected box or wire.
pub(crate) fn selected(cx: &Context) -> Variables {
    let part = cx.view.sole_selected().zip(cx.view.graph(cx.strategy));
    let part = part.and_then(|(item, graph)| item.part_in(graph)).zip(cx.view.level());
    let shown = part.into_iter().flat_map(|(part, level)| level.diagram.variables(part));
    // A box may show only the start of its text.
    let node = cx.view.sole_selected().and_then(Item::box_id).zip(cx.view.graph(cx.strategy));
    let texts = node.and_then(|(id, graph)| graph.boxes.get(id)).into_iter().flat_map(Node::texts);
    let written = texts.flat_map(|text| in_text(text)).map(|found| found.name);
    shown.map(|(_, found)| found.name.clone()).chain(written).collect()
}

/// Where the `$` is of a use that `text` ends in, finished or not.
pub(super) fn use_begun(text: &str) -> Option<usize> {
    let before = text.trim_end_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '\''));
    // Two signs are a dollar sign.
    let signs = before.len() - before.trim_end_matches('$').len();
    (signs % 2 == 1).then(|| before.len() - 1)
}

/// The uses that `text` may end in. Those that are bound at `item`, or earlier in the text, come first.
pub(super) fn completions(cx: &Context, item: Option<&Item>, text: &str) -> Vec<Row<()>> {
    let (Some(start), Some(at)) = (use_begun(text), cx.view.graph_at()) else { return Vec::new() };
    let flow = Flow::of(cx.strategy);
    let mut known = match item {
        Some(Item::Box(id)) => flow.at_box(at, id),
        Some(Item::Wire(index)) => flow.before_wire(at, *index),
        _ => Default::default(),
    };
    let binders = |text: &str| {
        in_type(text).into_iter().filter(|it| it.role == Role::Binds).map(|it| it.name)
    };
    known.bound.extend(binders(text));
    let params = cx.strategy.tactics.get(&at.tactic).into_iter().flat_map(|it| &it.params);
    known.bound.extend(params.cloned());
    let wires = cx.strategy.graphs().flat_map(|(_, graph)| &graph.wires).map(|it| &it.goal_type);
    let anywhere: Variables =
        wires.chain(cx.strategy.types.values()).flat_map(|it| binders(it.as_str())).collect();
    let groups = [
        (known.bound, "Has a value here"),
        (known.maybe_bound, "Bound on some of the ways here"),
        (anywhere, "Bound by a wire of this strategy"),
    ];
    let (begun, mut seen, mut rows) = (&text[start..], Variables::new(), Vec::new());
    for (names, detail) in groups {
        let fresh = names.into_iter().filter(|name| seen.insert(name.clone()));
        rows.extend(fresh.map(|name| Row::new(format!("${name}"), detail, ())));
    }
    rows.retain(|row| row.title.starts_with(begun));
    rows.sort_by_key(|row| row.title != begun);
    rows
}

/// `text`, with the use that it ends in finished in each way.
pub(super) fn completed(cx: &Context, item: Option<&Item>, text: &str) -> Vec<Row<()>> {
    let before = &text[..use_begun(text).unwrap_or(0)];
    let rows = completions(cx, item, text).into_iter();
    rows.map(|row| Row::new(format!("{before}{}", row.title), row.detail, ())).collect()
}

/// [`style::committed_text`] for a text of the selected box. Tab completes a `$`.
pub(crate) fn completing_text(
    ui: &mut Ui,
    name: &str,
    current: &str,
    cx: &Context,
) -> Option<String> {
    let id = ui.id().with(name);
    let draft: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let mut rows = completed(cx, cx.view.sole_selected(), &draft);
    rows.retain(|row| row.title != draft);
    let Some(first) = rows.first() else { return style::committed_text(ui, name, current) };
    if ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Tab)) {
        let end = first.title.chars().count();
        ui.data_mut(|data| data.insert_temp(id, first.title.clone()));
        style::select_text(ui.ctx(), id, end, end);
    }
    let committed = style::committed_text(ui, name, current);
    let keys =
        EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: false };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(id, keys));
    let start = use_begun(&draft).unwrap_or(0);
    let names: Vec<_> = rows.iter().take(6).map(|row| &row.title[start..]).collect();
    style::hint(ui, format!("Tab completes: {}", names.join(", ")));
    committed
}
