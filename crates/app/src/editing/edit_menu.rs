//! The Edit menu.

use crate::{
    Editor,
    action::Outbox,
    canvas::Prompt,
    command::{CommandSet, chord, key},
    document::{Direction, GraphEdit, Item, Link, fragment},
    shell::Notice,
    tab::Tab,
};
use egui::{Key, KeyboardShortcut, Modifiers, ViewportCommand};
use kurbo::Vec2;
use proofwire_diagram::Part;
use proofwire_formats::pws;
use std::path::Path;

const DUPLICATE_OFFSET: Vec2 = Vec2::new(40.0, 60.0);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EditCommand {
    Undo,
    Redo,
    Cut,
    Copy,
    Paste,
    Duplicate,
    Delete,
    SelectAll,
    AddBox,
    AddWire,
    AddNote,
    Change,
    Straighten,
    AlignColumn,
    AlignRow,
    Tidy,
}

impl CommandSet for EditCommand {
    const TITLE: &'static str = "Edit";
    const GROUPS: &'static [&'static [Self]] = &[
        &[Self::Undo, Self::Redo],
        &[Self::Cut, Self::Copy, Self::Paste, Self::Duplicate, Self::Delete, Self::SelectAll],
        &[Self::AddBox, Self::AddWire, Self::AddNote, Self::Change],
        &[Self::Straighten, Self::AlignColumn, Self::AlignRow, Self::Tidy],
    ];

    fn label(self) -> &'static str {
        match self {
            Self::Undo => "Undo",
            Self::Redo => "Redo",
            Self::Cut => "Cut",
            Self::Copy => "Copy",
            Self::Paste => "Paste",
            Self::Duplicate => "Duplicate",
            Self::Delete => "Delete",
            Self::SelectAll => "Select all",
            Self::AddBox => "Add a box…",
            Self::AddWire => "Add a wire to the box…",
            Self::AddNote => "Add a note…",
            Self::Change => "Change its text…",
            Self::Straighten => "Remove bends",
            Self::AlignColumn => "Align in a column",
            Self::AlignRow => "Align in a row",
            Self::Tidy => "Lay out automatically",
        }
    }

    fn shortcut(self) -> Option<KeyboardShortcut> {
        match self {
            Self::Undo => chord(Key::Z),
            Self::Redo => {
                Some(KeyboardShortcut::new(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z))
            }
            Self::Cut => chord(Key::X),
            Self::Copy => chord(Key::C),
            Self::Paste => chord(Key::V),
            Self::Duplicate => chord(Key::D),
            Self::Delete => key(Key::Delete),
            Self::SelectAll => chord(Key::A),
            Self::AddBox => key(Key::A),
            Self::AddWire => key(Key::W),
            Self::AddNote => key(Key::N),
            Self::Change => key(Key::F2),
            Self::Straighten => key(Key::S),
            Self::AlignColumn => key(Key::C),
            Self::AlignRow => key(Key::R),
            Self::Tidy => key(Key::L),
        }
    }

    fn is_enabled(self, editor: &Editor) -> bool {
        editor.tab().is_some_and(|tab| self.applies_to(tab))
    }

    fn perform(self, editor: &mut Editor, ctx: &egui::Context) {
        let Some((tab, outbox)) = editor.tab_and_outbox() else { return };
        let strategy = tab.document.strategy().clone();
        let view = &mut tab.view;
        let copied = || fragment::copy(&strategy, view.graph_at()?, &view.selection);
        match self {
            Self::Undo | Self::Redo => {
                tab.travel(if self == Self::Undo { Direction::Undo } else { Direction::Redo })
            }
            Self::Cut | Self::Copy => match copied() {
                Some(fragment) => {
                    ctx.copy_text(pws::write(&fragment));
                    outbox.extend((self == Self::Cut).then_some(Self::Delete));
                }
                None => outbox.push(Notice::info(
                    "A wire is copied with the boxes at its ends: select those too",
                )),
            },
            Self::Paste => ctx.send_viewport_cmd(ViewportCommand::RequestPaste),
            Self::Duplicate => outbox.extend(copied().and_then(|fragment| {
                let centre = fragment::extent(fragment.graph(&fragment.main_graph())?)
                    .unwrap_or_default()
                    .center()
                    + DUPLICATE_OFFSET;
                view.edit(GraphEdit::Paste { fragment: fragment.into(), centre })
            })),
            Self::Delete => outbox.extend(view.edit(GraphEdit::Delete(view.selection.clone()))),
            Self::SelectAll => {
                view.selection = view
                    .level()
                    .into_iter()
                    .flat_map(|level| level.diagram.parts().map(|part| Item::of(part, level)))
                    .collect()
            }
            Self::AddBox => {
                let on_wire = if let Some(Item::Wire(index)) = view.sole_selected() {
                    Some(*index)
                } else {
                    None
                };
                let label = view.level().zip(on_wire).map(|(level, index)| {
                    level.diagram.wires[index].label.rect.center() + level.offset
                });
                let at = label.unwrap_or_else(|| view.insertion_point(&strategy));
                view.prompt = Some(Prompt::add_box(at, on_wire.map_or(Link::Loose, Link::Splice)));
            }
            Self::AddWire => view.prompt = Prompt::add_wire(view, &strategy),
            Self::AddNote => {
                view.prompt = Some(Prompt::add_note(view, view.insertion_point(&strategy)))
            }
            Self::Change => {
                view.prompt =
                    view.sole_selected().and_then(|item| Prompt::change(view, &strategy, item))
            }
            Self::Straighten => {
                if let Some(Item::Wire(index)) = view.sole_selected() {
                    outbox.extend(view.edit(GraphEdit::SetBends(*index, Vec::new())));
                }
            }
            Self::AlignColumn | Self::AlignRow => align(tab, self == Self::AlignColumn, outbox),
            Self::Tidy => {
                view.selection.clear();
                outbox.extend(view.edit(GraphEdit::Tidy));
            }
        }
    }
}

impl EditCommand {
    pub(crate) fn applies_to(self, tab: &Tab) -> bool {
        let (view, graph) = (&tab.view, tab.view.graph(tab.document.strategy()));
        match (self, view.sole_selected()) {
            (Self::Undo, _) => tab.document.next_step(Direction::Undo).is_some(),
            (Self::Redo, _) => tab.document.next_step(Direction::Redo).is_some(),
            (Self::Cut | Self::Copy | Self::Duplicate | Self::Delete, _) => {
                !view.selection.is_empty()
            }
            (Self::Paste | Self::SelectAll | Self::AddBox | Self::AddNote | Self::Tidy, _) => {
                graph.is_some()
            }
            (Self::AlignColumn | Self::AlignRow, _) => view.selected_boxes().nth(1).is_some(),
            (Self::AddWire, Some(Item::Box(_))) | (Self::Change, Some(_)) => true,
            (Self::Straighten, Some(Item::Wire(index))) => graph
                .and_then(|graph| graph.wires.get(*index))
                .is_some_and(|wire| !wire.bends.is_empty()),
            (Self::AddWire | Self::Change | Self::Straighten, _) => false,
        }
    }
}

/// Brings the selected boxes into line with the middle one.
fn align(tab: &Tab, is_column: bool, outbox: &mut Outbox) {
    let Some(level) = tab.view.level() else { return };
    let axis = if is_column { Vec2::new(1.0, 0.0) } else { Vec2::new(0.0, 1.0) };
    let boxes = tab
        .view
        .selected_parts(tab.document.strategy())
        .into_iter()
        .filter(|part| matches!(part, Part::Box(_)));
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
    outbox.extend(tab.view.edit(GraphEdit::Move { items, splice: None }));
}

/// The clipboard holds a strategy file, so a whole file's text can be pasted as well.
pub(crate) fn paste(tab: &Tab, text: &str, outbox: &mut Outbox) {
    match pws::read(Path::new("the clipboard"), text) {
        Ok(fragment) => {
            let centre = tab.view.stored_at(tab.view.insertion_point(tab.document.strategy()));
            outbox.extend(tab.view.edit(GraphEdit::Paste { fragment: fragment.into(), centre }));
        }
        Err(error) if text.trim_start().starts_with('{') => outbox.push(Notice::error(error)),
        Err(_) => outbox.push(Notice::info("The clipboard holds no drawing")),
    }
}
