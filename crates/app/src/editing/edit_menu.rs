//! The Edit menu.

use crate::{
    context::{Action, Ask, Context},
    document::{Direction, GraphEdit, Link, fragment},
    messages::{Notice, chord, commands, key},
    view::ViewAction,
};
use egui::{Key, ViewportCommand};
use kurbo::Vec2;
use proofwire_diagram::{Item, Part, Selection};
use proofwire_formats::pws;
use std::path::Path;

const DUPLICATE_OFFSET: Vec2 = Vec2::new(40.0, 60.0);

commands! {
    EditCommand in "Edit"
    {
        Undo: "Undo" = chord(Key::Z),
        Redo: "Redo" = chord(Key::Z).shifted(),
    }
    {
        Cut: "Cut" = chord(Key::X),
        Copy: "Copy" = chord(Key::C),
        Paste: "Paste" = chord(Key::V),
        Duplicate: "Duplicate" = chord(Key::D),
        Delete: "Delete" = key(Key::Delete).on_mac(key(Key::Backspace)),
        SelectAll: "Select all" = chord(Key::A),
    }
    {
        AddBox: "Add a box…" = key(Key::A),
        AddWire: "Add a wire to the box…" = key(Key::W),
        AddNote: "Add a note…" = key(Key::N),
        Change: "Change its text…" = key(Key::F2),
    }
    {
        Straighten: "Remove bends" = key(Key::S),
        AlignColumn: "Align in a column" = key(Key::C),
        AlignRow: "Align in a row" = key(Key::R),
        Tidy: "Lay out automatically" = key(Key::L),
    }
}

impl EditCommand {
    pub(super) fn perform(self, cx: &Context) {
        let (view, strategy) = (cx.view, cx.strategy);
        let copied = || fragment::copy(strategy, view.graph_at()?, &view.selection);
        match (self, view.sole_selected()) {
            (Self::Undo, _) => cx.send(Action::Travel(Direction::Undo)),
            (Self::Redo, _) => cx.send(Action::Travel(Direction::Redo)),
            (Self::Cut | Self::Copy, _) => {
                let Some(fragment) = copied() else {
                    let text = "A wire is copied with the boxes at its ends: select those too";
                    return cx.send(Notice::info(text));
                };
                cx.egui.copy_text(pws::write(&fragment));
                if self == Self::Cut {
                    cx.send(Self::Delete);
                }
            }
            (Self::Paste, _) => cx.egui.send_viewport_cmd(ViewportCommand::RequestPaste),
            (Self::Duplicate, _) => {
                let Some(fragment) = copied() else { return };
                let extent =
                    fragment.graph(&fragment.main_graph()).and_then(|it| fragment::extent(it));
                let centre = extent.unwrap_or_default().center() + DUPLICATE_OFFSET;
                cx.edit(GraphEdit::Paste { fragment: fragment.into(), centre });
            }
            (Self::Delete, _) => cx.edit(GraphEdit::Delete(view.selection.clone())),
            (Self::SelectAll, _) => {
                let Some(level) = view.level() else { return };
                let all = level.diagram.parts().map(|part| Item::of(part, level));
                cx.send(ViewAction::Select(all.collect()));
            }
            (Self::AddBox, Some(Item::Wire(index))) if let Some(level) = view.level() => {
                let at = level.diagram.wires[*index].label.rect.center() + level.offset;
                cx.send(Ask::AddBox(at, Link::Splice(*index)));
            }
            (Self::AddBox, _) => cx.send(Ask::AddBox(view.insertion_point(strategy), Link::Loose)),
            (Self::AddWire, _) => cx.send(Ask::AddWire),
            (Self::AddNote, _) => cx.send(Ask::AddNote(view.insertion_point(strategy))),
            (Self::Change, _) => cx.send(Ask::Change),
            (Self::Straighten, Some(Item::Wire(index))) => {
                cx.edit(GraphEdit::SetBends(*index, Vec::new()))
            }
            (Self::Straighten, _) => {}
            (Self::AlignColumn, _) => align(Vec2::new(1.0, 0.0), cx),
            (Self::AlignRow, _) => align(Vec2::new(0.0, 1.0), cx),
            (Self::Tidy, _) => {
                cx.send(ViewAction::Select(Selection::new()));
                cx.edit(GraphEdit::Tidy);
            }
        }
    }

    /// Why it cannot act now, if it cannot.
    pub(super) fn obstacle(self, cx: &Context) -> Option<&'static str> {
        let (view, sole) = (cx.view, cx.view.sole_selected());
        let Some(graph) = view.graph(cx.strategy) else {
            return (!matches!(self, Self::Undo | Self::Redo)).then_some("No graph is on show");
        };
        let (can_act, reason) = match self {
            Self::Undo => {
                (cx.document.next_step(Direction::Undo).is_some(), "There is nothing to undo")
            }
            Self::Redo => {
                (cx.document.next_step(Direction::Redo).is_some(), "There is nothing to redo")
            }
            Self::Cut | Self::Copy | Self::Duplicate | Self::Delete => {
                (!view.selection.is_empty(), "Select something first")
            }
            Self::AlignColumn | Self::AlignRow => {
                (view.selected_boxes().nth(1).is_some(), "Select two boxes or more first")
            }
            Self::AddWire => (matches!(sole, Some(Item::Box(_))), "Select one box first"),
            Self::Change => (sole.is_some(), "Select one box, wire or note first"),
            Self::Straighten => {
                let is_bent =
                    |index: usize| graph.wires.get(index).is_some_and(|it| !it.bends.is_empty());
                (
                    matches!(sole, Some(Item::Wire(index)) if is_bent(*index)),
                    "Select a wire that has bends first",
                )
            }
            Self::Paste | Self::SelectAll | Self::AddBox | Self::AddNote | Self::Tidy => {
                return None;
            }
        };
        (!can_act).then_some(reason)
    }
}

/// Brings the selected boxes into line with the middle one.
fn align(axis: Vec2, cx: &Context) {
    let Some(level) = cx.view.level() else { return };

    let boxes =
        cx.view.selected_parts(cx.strategy).into_iter().filter(|part| matches!(part, Part::Box(_)));
    let centre = |part| {
        if let Part::Box(index) = part {
            level.diagram.stored_at(level.diagram.boxes[index].rect.center())
        } else {
            kurbo::Point::ZERO
        }
    };
    let mut places: Vec<_> =
        boxes.map(|part| (Item::of(part, level), centre(part).to_vec2().dot(axis))).collect();
    places.sort_by(|a, b| a.1.total_cmp(&b.1));
    let Some((_, line)) = places.get(places.len().saturating_sub(1) / 2).cloned() else { return };
    let items = places.into_iter().map(|(item, place)| (item, axis * (line - place))).collect();
    cx.edit(GraphEdit::Move { items, splice: None });
}

/// The clipboard holds a strategy file, so a whole file's text can be pasted as well.
pub(crate) fn paste(text: &str, cx: &Context) {
    match pws::read(Path::new("the clipboard"), text) {
        Ok(fragment) => {
            let centre = cx.view.stored_at(cx.view.insertion_point(cx.strategy));
            cx.edit(GraphEdit::Paste { fragment: fragment.into(), centre });
        }
        Err(error) if text.trim_start().starts_with('{') => cx.send(Notice::error(error)),
        Err(_) => cx.send(Notice::info("The clipboard holds no drawing")),
    }
}
