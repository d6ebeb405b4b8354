//! The tactics that can be added, by purpose, each with an example.

use super::offer;
use crate::{
    canvas::offers,
    context::Context,
    document::NewBox,
    messages::Fitting,
    ui::{
        icons,
        picker::{Row, matching},
        style,
        tokens::{radius, space, text},
    },
};
use egui::{
    Color32, FontId, Label, RectAlign, Response, Sense, Ui,
    text::{LayoutJob, TextWrapping},
    vec2,
};
use proofwire_core::NodeKind;
use proofwire_diagram::{Ink, text::Font};
use proofwire_runner::guide::{Example, Purpose};

const ROW_HEIGHT: f32 = 38.0;
const CARD_WIDTH: f32 = 340.0;
/// A search that leaves no more than this shows their examples in the list.
const MAX_SPELT_OUT: usize = 3;

/// In the order in which they are listed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    Fitting,
    Structure,
    Tactics(Purpose),
    GraphTactics,
}

impl Group {
    fn of(what: &NewBox, fitting: Option<&Fitting>) -> Self {
        match what {
            NewBox::Kind(NodeKind::Atomic { tactic, .. }) => match fitting {
                Some(fitting) if fitting.tactics.contains(tactic) => Self::Fitting,
                _ => Self::Tactics(Purpose::of(tactic)),
            },
            NewBox::Kind(NodeKind::Nested(_)) | NewBox::Library(_) => Self::GraphTactics,
            NewBox::Kind(NodeKind::Identity) | NewBox::EmptyTactic => Self::Structure,
        }
    }

    fn icon(self) -> (&'static str, Ink) {
        let icon = match self {
            Self::Fitting => return (icons::CHECK_CIRCLE, Ink::Success),
            Self::Structure => icons::FLOW_ARROW,
            Self::GraphTactics => icons::STACK,
            Self::Tactics(Purpose::Introducing) => icons::ARROWS_SPLIT,
            Self::Tactics(Purpose::Simplifying) => icons::EQUALS,
            Self::Tactics(Purpose::Induction) => icons::STEPS,
            Self::Tactics(Purpose::Hypotheses) => icons::ARROW_BEND_DOWN_RIGHT,
            Self::Tactics(Purpose::Closing) => icons::FLAG_CHECKERED,
            Self::Tactics(Purpose::Searching) => icons::LIGHTBULB,
            Self::Tactics(Purpose::Other) => icons::DOTS_THREE,
        };
        (icon, Ink::Accent)
    }

    fn heading(self, ui: &mut Ui, fitting: Option<&Fitting>) {
        let title = match self {
            Self::Fitting => format!("Apply to goal {}", fitting.map_or("", |it| &it.goal)),
            Self::Structure => "Structure".into(),
            Self::Tactics(purpose) => purpose.title().into(),
            Self::GraphTactics => "Graph tactics of this strategy".into(),
        };
        ui.add_space(space::SNUG);
        ui.horizontal(|ui| {
            let (icon, ink) = self.icon();
            ui.add_space(space::SNUG);
            style::ornament(ui, icon, text::BODY, ink);
            ui.label(style::bold(title).size(text::SMALL));
        });
    }
}

pub(super) fn show(ui: &mut Ui, query: &str, fitting: Option<&Fitting>, cx: &Context) {
    ui.spacing_mut().item_spacing.y = 0.0;
    let is_searching = !query.trim().is_empty();
    let rows = matching(query, offers(cx.document, cx.problem.vocabulary()));
    let mut rows: Vec<_> =
        rows.into_iter().map(|row| (Group::of(&row.value, fitting), row)).collect();
    if rows.is_empty() {
        ui.add_space(space::SNUG);
        style::hint(
            ui,
            "No tactic matches. Try fewer letters, or double-click the canvas to write your own.",
        );
    }
    if !is_searching {
        rows.sort_by_key(|(group, _)| *group);
    }
    let (mut last, is_spelt_out) = (None, rows.len() <= MAX_SPELT_OUT);
    for (group, row) in rows {
        if !is_searching && last.replace(group) != Some(group) {
            group.heading(ui, fitting);
        }
        let response =
            ui.push_id((&row.title, group == Group::GraphTactics), |ui| entry(ui, &row)).inner;
        if is_searching && is_spelt_out {
            example(ui, &row.title, cx);
            ui.add_space(space::NORMAL);
        }
        explain(&response, &row, cx);
        offer(ui, response, &row.title, || row.value, cx);
    }
}

fn entry(ui: &mut Ui, row: &Row<NewBox>) -> Response {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::click());
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    if ui.is_rect_visible(rect) {
        if response.hovered() || response.has_focus() {
            let fill = if response.has_focus() { Ink::Selected } else { Ink::Hover };
            ui.painter().rect_filled(rect, radius::CONTROL, style::ink(ui, fill));
        }
        let name = match row.value {
            NewBox::Kind(NodeKind::Atomic { .. }) => FontId::monospace(text::CODE),
            NewBox::Kind(NodeKind::Nested(_)) => FontId::new(text::CODE, style::family(Font::Bold)),
            _ => FontId::proportional(text::CODE),
        };
        let help = (row.detail.replace('`', ""), FontId::proportional(text::TINY), Ink::Faint);
        let room = rect.shrink2(vec2(space::SNUG, 3.0));
        let mut at = room.min;
        for (words, font, ink) in [(row.title.clone(), name, Ink::Text), help] {
            let mut job = LayoutJob::simple_singleline(words, font, style::ink(ui, ink));
            job.wrap = TextWrapping::truncate_at_width(room.width());
            let galley = ui.painter().layout_job(job);
            let below = at + vec2(0.0, galley.size().y);
            ui.painter().galley(std::mem::replace(&mut at, below), galley, Color32::PLACEHOLDER);
        }
    }
    let response = style::named(response, &format!("Add {}", row.title));
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_description(&*row.detail));
    response
}

/// A card beside the row that has the pointer or the keyboard.
fn explain(response: &Response, row: &Row<NewBox>, cx: &Context) {
    let mut tooltip = if response.has_focus() && !response.dragged() {
        egui::Tooltip::for_widget(response)
    } else {
        egui::Tooltip::for_enabled(response)
    };
    tooltip.popup = tooltip.popup.align(RectAlign::RIGHT_START).gap(space::WIDE);
    tooltip.show(|ui| {
        ui.set_width(CARD_WIDTH);
        ui.label(style::bold(&row.title));
        ui.label(style::quoted(&row.detail));
        if matches!(row.value, NewBox::Kind(NodeKind::Atomic { .. })) {
            example(ui, &row.title, cx);
        }
        style::hint(
            ui,
            "Drag it onto the canvas or onto a wire. Double-click or Enter adds it too.",
        );
    });
}

/// Shows nothing for a tactic that has none.
pub(super) fn example(ui: &mut Ui, tactic: &str, cx: &Context) {
    let backend = cx.problem.prover.as_ref().map(|prover| prover.backend);
    let Some(example) = backend.and_then(|backend| Example::of(backend, tactic)) else { return };
    style::card(ui).show(ui, |ui| {
        ui.set_width(ui.available_width());
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (space::TIGHT, 0.0);
        let goal = |ui: &mut Ui, goal: &str| {
            let sequent = goal.replace("; ", ",  ").replace("|-", "⊢");
            ui.add(Label::new(egui::RichText::new(sequent).monospace().size(text::SMALL)).wrap());
        };
        goal(ui, example.goal);
        ui.horizontal(|ui| {
            style::ornament(ui, icons::ARROW_DOWN, text::SMALL, Ink::Faint);
            ui.label(style::tactic(ui.ctx(), example.call, text::SMALL));
        });
        for subgoal in example.subgoals {
            goal(ui, subgoal);
        }
        if example.subgoals.is_empty() {
            ui.label(style::note("No goal is left").color(style::ink(ui, Ink::Success)));
        }
    });
}
