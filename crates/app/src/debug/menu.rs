//! The debugger's part of the menu of a box or a wire, and starting a typed goal on a wire.

use super::{
    Debugger,
    change::position_of,
    live::Plan,
    playback::{Pace, Until},
    words,
};
use crate::{context::Context, messages::Notice, ui::style};
use egui::{Id, Key, Modal, TextEdit, TextStyle, Ui};
use proofwire_core::{Site, TacticName, eval::Position};
use proofwire_runner::Target;

/// A goal on its way to a wire.
pub(super) struct Starter {
    pub(super) site: Site,
    /// The way to the wire from some graph tactic, where the canvas knows it.
    pub(super) way: Option<(TacticName, Position)>,
    /// `None` takes the goal that is in the theorem panel, at once.
    pub(super) text: Option<String>,
}

pub(super) fn context_menu(ui: &mut Ui, debugger: &mut Debugger, site: &Site) {
    if !matches!(site, Site::Box(..) | Site::Wire(..)) {
        return;
    }
    ui.separator();

    let label = if debugger.breakpoints.has(site) { "Remove breakpoint" } else { "Add breakpoint" };
    if ui.button(label).clicked() {
        debugger.breakpoints.toggle(std::slice::from_ref(site));
    }
    if ui.button("Break on a goal type…").clicked() {
        debugger.breakpoints.at(site).wants_focus = true;
    }
    if matches!(site, Site::Wire(..)) && ui.button("Start a goal here…").clicked() {
        let playback = debugger.run.as_ref().map(|run| &run.playback);
        let shown = playback.and_then(|it| Some(it.trace().goals()[it.selected?].text.to_string()));
        let text = Some(shown.unwrap_or_default());
        debugger.starter = Some(Starter { site: site.clone(), way: None, text });
    }
}

/// Asks for the goal to start on a wire, and starts it.
pub(super) fn start_on_wire(debugger: &mut Debugger, cx: &Context) {
    let Some(mut starter) = debugger.starter.take() else { return };
    let strategy = cx.strategy;
    let wire = words::site(strategy, &starter.site);
    let task = match &mut starter.text {
        None => cx.problem.task(),
        Some(text) => {
            let modal =
                Modal::new(Id::new("start a goal")).show(cx.egui, |ui| ask(ui, &wire, text));
            match modal.inner {
                true => Some(cx.problem.task_for(Target::Typed(text.clone()))),
                false if modal.should_close() => None,
                false => return debugger.starter = Some(starter),
            }
        }
    };
    let (Some(task), Site::Wire(graph, index)) = (task, &starter.site) else { return };
    let mut plan = Plan::new(strategy.clone(), task);
    plan.start = starter
        .way
        .filter(|(root, _)| *root == strategy.main)
        .map(|(_, it)| it)
        .or_else(|| position_of(strategy, graph, *index));
    if plan.start.is_none() {
        return cx.send(Notice::error(format!(
            "no goal can start in {graph}: the main graph does not use it"
        )));
    }
    debugger.start(plan, format!("a goal on {wire}"), Pace::Playing(Until::NextStep));
}

fn ask(ui: &mut Ui, wire: &str, text: &mut String) -> bool {
    ui.set_width(520.0);
    let heading = ui.heading(format!("Start a goal on {wire}"));
    let field = TextEdit::singleline(text).font(TextStyle::Monospace).desired_width(f32::INFINITY);
    let field = ui.add(field.hint_text("n + Z = n |- S n + Z = S n")).labelled_by(heading.id);
    style::keep_focus(&field);
    style::hint(ui, "Hypotheses go before |-. The goal must have the wire's type.");
    let is_filled = !text.trim().is_empty();
    let is_clicked = ui.add_enabled(is_filled, style::primary(ui, "Start")).clicked();
    is_clicked || is_filled && ui.input(|input| input.key_pressed(Key::Enter))
}
