//! Picking a prover and a theorem, or typing one.

use super::{TheoremPanel, pickers};
use crate::{
    context::{Action, Context},
    messages::{FileAction, SourceAction},
    theorems::{Contents, ProblemAction},
    ui::{icons, style, tokens::text as size},
};
use egui::{Align, Atom, Button, Label, Layout, RichText, ScrollArea, TextEdit, TextStyle, Ui};
use proofwire_core::prover::GoalText;
use proofwire_diagram::Ink;
use proofwire_runner::{
    AnyBackend, BACKENDS, ProblemSource, ProverChoice, ProverPreferences, Stamps, Target,
};

/// A long statement scrolls, so that the Run button stays in sight.
const MAX_TEXT_HEIGHT: f32 = 150.0;

pub(super) fn show(ui: &mut Ui, panel: &mut TheoremPanel, cx: &Context) {
    let (problem, mut preferences) = (cx.problem, cx.preferences.provers.clone());
    ui.horizontal(|ui| {
        ui.label(style::bold("Theorem").size(size::SMALL).color(style::ink(ui, Ink::Faint)));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            prover_menu(ui, &mut preferences, &mut panel.shows_setting, cx);
        });
    });
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if style::icon(ui, icons::FOLDER_OPEN, "Open a file of theorems").clicked() {
                cx.send(FileAction::ChooseProblem);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| file_button(ui, cx));
        });
    });
    let prover = preferences.choice_for(problem.source());
    let has_never_loaded =
        matches!(problem.contents, Contents::Unreadable(_)) && problem.theorems.is_empty();
    if panel.shows_setting || has_never_loaded || prover.backend.requires_setting() {
        setting(ui, &prover, &mut preferences);
    }
    match &problem.contents {
        _ if prover.backend.requires_setting() && prover.setting.is_none() => {}
        Contents::Loading => style::hint(ui, "Loading…"),
        Contents::Unreadable(_) => fault(ui, cx),
        Contents::Loaded if *problem.source() == ProblemSource::Nothing => {
            style::hint(ui, "The prover answers. Now open a file of its theorems.")
        }
        Contents::Loaded => theorem(ui, prover.backend, cx),
    }
    if panel.consent.show(ui, prover.backend, cx) {
        panel.looked_over = None;
    }
    if preferences != cx.preferences.provers {
        cx.send(Action::SetProvers(preferences));
    }
}

/// The field for a prover's setting, if it has one.
fn setting(ui: &mut Ui, prover: &ProverChoice, preferences: &mut ProverPreferences) {
    let Some(setting) = prover.backend.setting else { return };
    let value = prover.setting.as_deref().unwrap_or_default();
    if let Some(text) = style::committed_text(ui, setting.label, value) {
        preferences.set(prover.backend, text);
    }
    let ending = if setting.is_required { " Enter starts it." } else { "" };
    style::hint(ui, format!("{}{ending}", setting.help));
}

/// The file's name, which opens the source pane.
fn file_button(ui: &mut Ui, cx: &Context) {
    let source = cx.problem.source();
    let Some(name) = source.path().file_name().filter(|_| *source != ProblemSource::Nothing) else {
        return;
    };
    let sign = style::glyph(icons::FILE_TEXT).color(style::ink(ui, Ink::Faint));
    let words =
        format!("{}{}", name.display(), if cx.problem.draft().is_some() { " •" } else { "" });
    let button = Button::new((sign, words, Atom::grow(), style::note("Source"))).truncate();
    let response = ui.add(button.min_size(egui::vec2(ui.available_width(), 0.0)));
    let response = style::named(response, &name.to_string_lossy()).on_hover_ui(|ui| {
        ui.label("Show or hide the source");
        let files = cx.problem.stamps.iter().flat_map(Stamps::paths);
        for path in files {
            style::hint(ui, path.display().to_string());
        }
    });
    if response.clicked() {
        cx.send(SourceAction::Toggle);
    }
}

fn prover_menu(
    ui: &mut Ui,
    preferences: &mut ProverPreferences,
    shows_setting: &mut bool,
    cx: &Context,
) {
    let problem = cx.problem;
    let open = |source, theorem| cx.send(ProblemAction::open(source, theorem));
    let current = preferences.choice_for(problem.source()).backend;
    let menu = ui.menu_button(format!("{} ▾", current.label), |ui| {
        style::hint(ui, "Prover");
        for backend in BACKENDS {
            if !ui.radio(backend == current, backend.label).clicked() || backend == current {
                continue;
            }
            // An example is written for one prover, so another prover brings its own.
            match (problem.source(), backend.example) {
                (ProblemSource::File(_), _) => preferences.choose(problem.source(), backend),
                (_, None) => open(ProblemSource::Nothing, None),
                (_, Some((theory, theorem))) => {
                    open(ProblemSource::Bundled(theory), Some(theorem));
                }
            }
        }
        if let Some(setting) = current.setting.filter(|setting| !setting.is_required) {
            ui.separator();
            ui.checkbox(shows_setting, format!("Set {}", setting.label));
        }
    });
    menu.response.on_hover_text("The prover that reads this file");
}

fn theorem(ui: &mut Ui, backend: &AnyBackend, cx: &Context) {
    let problem = cx.problem;
    let mut target = problem.target.clone();
    pickers::theorem(ui, &problem.theorems, &mut target);
    let picked = target.theorem().and_then(|index| Some((index, problem.theorems.get(index)?)));
    if let Some((index, written)) =
        picked.and_then(|(index, it)| Some((index, it.written.as_ref()?)))
    {
        pickers::point(ui, index, written, &mut target);
    }
    let reached = problem.reached().filter(|_| target == problem.target);
    match (&target, reached) {
        (Target::Inside { .. }, Some(Ok(goal))) => sequent(ui, goal),
        (Target::Inside { .. }, _) => {}
        (Target::Typed(text), _) => statement(ui, text.clone(), backend, &mut target),
        _ => statement(
            ui,
            picked.map(|(_, it)| it.text.clone()).unwrap_or_default(),
            backend,
            &mut target,
        ),
    }
    match reached {
        Some(Err(_)) => fault(ui, cx),
        None if backend.standby.is_some() && picked.is_some() => {
            style::hint(ui, format!("{} is reading the file up to here…", backend.label));
        }
        _ => {}
    }
    if target != problem.target {
        cx.send(ProblemAction::Pick(target));
    }
}

/// Editing a theorem's statement makes it one of the user's own.
fn statement(ui: &mut Ui, mut text: String, backend: &AnyBackend, target: &mut Target) {
    let hint = backend.typed_theorem.map(|example| format!("Type a theorem, such as {example}"));
    let field = TextEdit::multiline(&mut text)
        .font(TextStyle::Monospace)
        .desired_rows(2)
        .desired_width(f32::INFINITY)
        .interactive(hint.is_some())
        .hint_text(hint.unwrap_or_default());
    if scrolling("statement", MAX_TEXT_HEIGHT).show(ui, |ui| ui.add(field)).inner.changed() {
        *target = Target::Typed(text);
    }
}

fn scrolling(name: &str, height: f32) -> ScrollArea {
    ScrollArea::vertical().id_salt(name).max_height(height).min_scrolled_height(height.min(64.0))
}

/// The newest hypotheses are the ones in sight.
fn sequent(ui: &mut Ui, goal: &GoalText) {
    scrolling("hypotheses", 0.4 * MAX_TEXT_HEIGHT).stick_to_bottom(true).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        for hypothesis in &goal.hypotheses {
            ui.add(Label::new(RichText::new(hypothesis).monospace().size(11.0).weak()).truncate());
        }
    });
    let conclusion = RichText::new(format!("⊢ {}", goal.conclusion)).monospace();
    scrolling("conclusion", 0.6 * MAX_TEXT_HEIGHT)
        .show(ui, |ui| ui.add(Label::new(conclusion).wrap().selectable(true)));
}

fn fault(ui: &mut Ui, cx: &Context) {
    let Some(fault) = cx.problem.fault() else { return };
    let text =
        RichText::new(fault.to_string()).size(size::SMALL).color(style::ink(ui, Ink::Failure));
    // An excerpt's caret needs a fixed width.
    let text = if text.text().contains('\n') { text.monospace() } else { text };
    scrolling("fault", MAX_TEXT_HEIGHT)
        .show(ui, |ui| ui.add(Label::new(text).wrap().selectable(true)));
    if let Some(line) = fault.line
        && style::icon_button(ui, icons::CROSSHAIR_SIMPLE, "Show it in the source").clicked()
    {
        cx.send(SourceAction::Reveal { source: cx.problem.source().clone(), line });
    }
}
