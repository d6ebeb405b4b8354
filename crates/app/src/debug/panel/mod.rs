//! The side panel: the controls of a run, the step on show, and the selected goal.

mod alternatives;
mod breakpoints;
mod controls;
mod failure;
mod goal;
mod outcome;
mod proof;
mod rules;
mod script;
mod term;

pub(super) use outcome::verdict;
pub(super) use proof::Reader;
pub(super) use term::{bound_sequent, sequent, with_marks};

use super::{
    Debugger, Run, menu,
    playback::{Cursor, Pace, Until},
    words,
    writing::{Author, Offer},
};
use crate::{
    context::Context,
    ui::{
        style,
        tokens::{radius, space, text as size},
    },
};
use egui::{Align2, FontId, Frame, Label, LayerId, Order, RichText, ScrollArea, Sense, Stroke, Ui};
use proofwire_diagram::Ink;

/// Below the theorem.
pub(super) fn show(ui: &mut Ui, debugger: &mut Debugger, cx: &Context) {
    debugger.follow_task(cx.problem.task());
    menu::start_on_wire(debugger, cx);
    ui.add_space(space::TIGHT);
    controls::show(ui, debugger, cx);
    ui.add_space(2.0);
    ScrollArea::vertical().id_salt("run").auto_shrink(false).show(ui, |ui| {
        let offer = Author::Run.offer(debugger, cx);
        match &mut debugger.run {
            Some(run) => contents(ui, run, offer, cx),
            None if cx.problem.task().is_some() => {
                style::hint(ui, "Press Run to watch the goals flow.")
            }
            None => style::hint(ui, "Pick or type a theorem, then press Run."),
        }
        breakpoints::show(ui, &mut debugger.breakpoints, cx);
        debugger.is_dragging_theorem = cx.problem.task().is_some() && goal_to_drag(ui);
    });
}

fn contents(ui: &mut Ui, run: &mut Run, offer: Offer, cx: &Context) {
    let before =
        (run.playback.cursor(), run.playback.selected, run.playback.pace, run.lists_alternatives);
    run.reader.pointed = None;
    if run.reader.is_open(&run.playback) {
        outcome::show(ui, run, cx);
        run.reader.show(ui, &mut run.playback, &run.name, cx);
    } else {
        run.reader.way_back(ui, &mut run.playback);
        moves(ui, run, offer, cx);
    }
    outcome::lemmas(ui, run);
    if before
        != (run.playback.cursor(), run.playback.selected, run.playback.pace, run.lists_alternatives)
    {
        ui.ctx().request_repaint();
    }
}

fn moves(ui: &mut Ui, run: &mut Run, offer: Offer, cx: &Context) {
    if let Some(text) = waiting_for(run) {
        style::hint(ui, text);
    }
    if let Some(halt) = &run.playback.halt {
        card(ui, Ink::Accent, "● At a breakpoint", |ui| {
            ui.label(halt);
        });
    }
    outcome::show(ui, run, cx);
    if let Some((number, _)) = run.playback.focus() {
        if run.playback.cursor() != Cursor::End {
            style::section(ui, &format!("Move {}", number + 1));
            ui.add(Label::new(words::step(&run.playback, number)).wrap());
            alternatives::show(ui, run, cx);
            rules::show(ui, &run.playback);
        }
        failure::show(ui, run, cx);
    }
    outcome::script(ui, run, cx);
    offer.button(ui, cx);
    goal::show(ui, run);
}

fn waiting_for(run: &Run) -> Option<String> {
    let (playback, Some(live)) = (&run.playback, &run.live) else {
        return Some(format!("A recording of {}, from {}.", run.name, run.file));
    };
    let is_waiting = playback.skips_dead_ends && playback.pace == Pace::Playing(Until::End);
    let is_at_head = playback.trace().outcome().is_none()
        && (is_waiting || playback.steps_shown() == playback.trace().steps().len());
    Some(match &live.lemmas {
        _ if live.is_blocked() => {
            "The strategy has errors. The run goes on once they are mended.".to_owned()
        }
        _ if live.is_current() && !is_at_head => return None,
        it if it.tried < it.total => {
            format!("Proving earlier theorems, as lemmas: {} of {}…", it.tried + 1, it.total)
        }
        _ => "The prover is working…".to_owned(),
    })
}

/// A tinted box with a title, for what the user must not miss.
fn card(ui: &mut Ui, ink: Ink, title: &str, body: impl FnOnce(&mut Ui)) {
    let colour = style::ink(ui, ink);
    let fill = style::ink(ui, Ink::Paper).lerp_to_gamma(colour, 0.08);
    let frame = Frame::new().fill(fill).stroke(Stroke::new(1.0, colour.gamma_multiply(0.4)));
    ui.add_space(2.0);
    frame.corner_radius(radius::CARD).inner_margin(space::NORMAL).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Wrap);
        ui.label(style::bold(title).size(size::ICON).color(colour));
        body(ui);
    });
}

/// Says whether it is being dragged.
fn goal_to_drag(ui: &mut Ui) -> bool {
    ui.add_space(space::NORMAL);
    let text =
        RichText::new("● Drag the theorem onto a wire to start there").size(size::SMALL).weak();
    let response = ui
        .add(Label::new(text).wrap().sense(Sense::drag()))
        .on_hover_cursor(egui::CursorIcon::Grab);
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
        let painter = ui.ctx().layer_painter(LayerId::new(Order::Tooltip, response.id));
        painter.circle_filled(pointer, 11.0, style::ink(ui, Ink::Goal));
        painter.text(
            pointer,
            Align2::CENTER_CENTER,
            "a",
            FontId::proportional(size::SMALL),
            style::ink(ui, Ink::GoalText),
        );
    }
    response.dragged() || response.drag_stopped()
}
