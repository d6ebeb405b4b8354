//! The bar over the canvas: the way to the graph that shows, its alternatives, and the commonest commands.

use super::{EditCommand, GraphCommand, applies};
use crate::{
    canvas::choice_help,
    context::Context,
    messages::{Command, CommandSet, ViewCommand},
    ui::{
        icons, style,
        tokens::{CONTROL_HEIGHT, space, text},
    },
    view::ViewAction,
};
use egui::{
    Align, Button, Frame, Layout, Margin, Panel, ScrollArea, Ui, containers::menu::MenuButton,
};
use proofwire_core::{GraphRef, GraphTactic, Site, Variable};
use proofwire_diagram::Ink;

/// In a narrower bar, the way takes all the room.
const LEAST_WIDTH_FOR_TOOLS: f32 = 560.0;

pub(super) fn show(ui: &mut Ui, cx: &Context) {
    let margin = Margin::symmetric(space::NORMAL as i8, space::SNUG as i8);
    let frame = Frame::new().fill(style::ink(ui, Ink::Paper)).inner_margin(margin);
    let area = ScrollArea::horizontal()
        .scroll_bar_visibility(egui::scroll_area::ScrollBarVisibility::AlwaysHidden);
    Panel::top("breadcrumbs").frame(frame).show(ui, |ui| {
        let size = egui::vec2(ui.available_width(), CONTROL_HEIGHT);
        ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            if size.x >= LEAST_WIDTH_FOR_TOOLS {
                tools(ui, cx);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                area.show(ui, |ui| way(ui, cx))
            });
        })
    });
}

/// From right to left.
fn tools(ui: &mut Ui, cx: &Context) {
    let tool = |ui: &mut Ui, icon, command: Command| {
        let is_enabled = ViewCommand::of(command).is_some() || applies(command, cx);
        let button = |ui: &mut Ui| style::icon(ui, icon, &command.tooltip(cx.egui));
        if ui.add_enabled_ui(is_enabled, button).inner.clicked() {
            cx.send(command);
        }
    };
    tool(ui, icons::CORNERS_OUT, ViewCommand::Fit.command());
    let zoom = Button::new(style::note(format!("{:.0}%", cx.view.camera.zoom * 100.0)));
    let zoom = ui.add(zoom.frame_when_inactive(false).min_size([48.0, 0.0].into()));
    let meaning = ViewCommand::ActualSize.command().tooltip(cx.egui);
    if style::named(zoom, &meaning).on_hover_text(meaning).clicked() {
        cx.send(ViewCommand::ActualSize);
    }
    tool(ui, icons::TREE_STRUCTURE, EditCommand::Tidy.command());
    ui.separator();
    tool(ui, icons::ARROW_U_UP_RIGHT, EditCommand::Redo.command());
    tool(ui, icons::ARROW_U_UP_LEFT, EditCommand::Undo.command());
}

fn way(ui: &mut Ui, cx: &Context) {
    let (view, strategy) = (cx.view, cx.strategy);
    let trail = view.trail.then(&view.focus);
    let graphs = trail.graphs(strategy);
    let Some((at, outer)) = graphs.split_last() else { return };
    if trail.root.tactic != strategy.main {
        if style::icon(ui, icons::ARROW_LEFT, "Back to the main graph").clicked() {
            cx.send(ViewAction::Reveal(Site::Graph(strategy.main_graph())));
        }
        ui.separator();
    }
    for (depth, graph) in outer.iter().enumerate() {
        let name = egui::RichText::new(graph.tactic.as_str()).weak();
        let response = ui.add(Button::new(name).frame_when_inactive(false));
        if style::named(response, &format!("Up to {}", graph.tactic)).clicked() {
            cx.send(ViewAction::UpTo(depth));
        }
        style::ornament(ui, icons::CARET_RIGHT, text::TINY, Ink::Faint);
    }
    ui.add_space(space::SNUG);
    ui.label(style::bold(at.tactic.as_str()));
    let tactic = &strategy.tactics[&at.tactic];
    let listed =
        |names: &[Variable]| names.iter().map(Variable::as_str).collect::<Vec<_>>().join(", ");
    let declared = [
        (!tactic.params.is_empty()).then(|| format!("({})", listed(&tactic.params))),
        tactic.once.then(|| " · once".to_owned()),
        (!tactic.locals.is_empty()).then(|| format!(" · local {}", listed(&tactic.locals))),
    ];
    let declared: String = declared.into_iter().flatten().collect();
    if !declared.is_empty() {
        ui.label(style::note(declared));
    }
    ui.add_space(space::SNUG);
    if tactic.graphs.len() > 1 {
        alternatives(ui, at, tactic, cx);
    }
    if style::icon(ui, icons::COLUMNS_PLUS_RIGHT, "Add an alternative").clicked() {
        cx.send(GraphCommand::AddAlternative);
    }
    if let uses @ 2.. = cx.document.uses(&at.tactic) {
        ui.add_space(space::SNUG);
        let warning = style::note(format!("Shared: edits here change {uses} boxes"));
        ui.label(warning.color(style::ink(ui, Ink::Warning)));
    }
}

/// A list of them all, which also serves where they do not stand side by side.
fn alternatives(ui: &mut Ui, at: &GraphRef, tactic: &GraphTactic, cx: &Context) {
    let place = format!("{} · {} of {}", tactic.choice, at.alternative + 1, tactic.graphs.len());
    let caret = style::glyph(icons::CARET_DOWN).size(text::TINY).weak();
    let button = Button::new((style::note(&place), caret)).frame_when_inactive(false);
    let (response, _) = MenuButton::from_button(button).ui(ui, |ui| {
        ScrollArea::vertical().max_height(400.0).show(ui, |ui| {
            for (number, graph) in tactic.graphs.iter().enumerate() {
                let name = graph.name.as_deref().unwrap_or("unnamed");
                let row = format!("{}  {name}", number + 1);
                if ui.selectable_label(number == at.alternative, row).clicked() {
                    cx.send(ViewAction::ShowAlternative(number));
                }
            }
        });
        ui.separator();
        let switch = GraphCommand::SwitchChoice.command();
        super::menu_item(ui, switch, switch.label, cx.outbox);
    });
    style::named(response, &format!("Alternatives: {place}"))
        .on_hover_text(choice_help(tactic.choice));
}
