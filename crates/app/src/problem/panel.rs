//! Picking a prover and a theorem, or typing one.

use super::{
    Contents, Problem, pickers,
    provers::{Kind, Provers},
    theorem_of,
};
use crate::{action::Outbox, files::FileCommand, style, tab::Tab};
use egui::{Align, Label, Layout, RichText, ScrollArea, TextEdit, TextStyle, Ui};
use proofwire_core::prover::GoalText;
use proofwire_diagram::Ink;
use proofwire_formats::bundled::{COQ_AUTO, STRATEGIES};
use proofwire_runner::{ProblemSource, Target};

/// A long statement scrolls, so that the Run button stays in sight.
const MAX_TEXT_HEIGHT: f32 = 150.0;

pub(crate) fn panel(ui: &mut Ui, tab: &mut Tab, outbox: &mut Outbox) {
    let problem = &mut tab.problem;
    let before = Provers::load(ui.ctx());
    let mut provers = before.clone();
    let setting_id = ui.id().with("shows the prover's setting");
    let mut shows_setting = ui.data(|data| data.get_temp(setting_id)).unwrap_or(false);

    style::section(ui, "Theorem");
    ui.horizontal(|ui| {
        if ui.button("Open…").on_hover_text("Open a file of theorems").clicked() {
            outbox.push(FileCommand::OpenProblem);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            prover_menu(ui, problem, &mut provers, &mut shows_setting);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                file_name(ui, &problem.source)
            });
        });
    });
    let kind = provers.kind_for(&problem.source);
    let has_never_loaded =
        matches!(problem.contents, Contents::Unreadable(_)) && problem.theorems.is_empty();
    if shows_setting || has_never_loaded || kind == Kind::Command {
        provers.setting(ui, kind);
    }
    match &problem.contents {
        _ if kind == Kind::Command && provers.lacks_command() => {}
        Contents::Loading => drop(style::hint(ui, "Loading…")),
        Contents::Unreadable(message) => fault(ui, message),
        Contents::Loaded if problem.source == ProblemSource::Nothing => {
            drop(style::hint(ui, "The prover answers. Now open a file of its theorems."))
        }
        Contents::Loaded => theorem(ui, problem, kind),
    }
    ui.data_mut(|data| data.insert_temp(setting_id, shows_setting));
    if provers != before {
        provers.store(ui.ctx());
        ui.ctx().request_repaint();
    }
}

fn file_name(ui: &mut Ui, source: &ProblemSource) {
    let Some(name) = source.path().file_name().filter(|_| *source != ProblemSource::Nothing) else {
        return;
    };
    let paths: Vec<_> = source.files().iter().map(|path| path.display().to_string()).collect();
    let about = if paths.is_empty() {
        "An example that comes with Proofwire".to_owned()
    } else {
        paths.join("\nwith ")
    };
    ui.add(Label::new(name.to_string_lossy()).truncate().show_tooltip_when_elided(false))
        .on_hover_text(about);
}

fn prover_menu(
    ui: &mut Ui,
    problem: &mut Problem,
    provers: &mut Provers,
    shows_setting: &mut bool,
) {
    let current = provers.kind_for(&problem.source);
    let menu = ui.menu_button(format!("{} ▾", current.name()), |ui| {
        style::hint(ui, "Prover");
        for kind in Kind::ALL {
            if !ui.radio(kind == current, kind.name()).clicked() || kind == current {
                continue;
            }
            // An example is written for one prover, so another prover brings its own.
            let (theory, theorem) =
                if kind == Kind::Coq { COQ_AUTO.example } else { STRATEGIES[0].example };
            match (&problem.source, kind) {
                (ProblemSource::File(_), _) => provers.choose(&problem.source, kind),
                (_, Kind::Command) => *problem = Problem::new(ProblemSource::Nothing, None),
                _ => *problem = Problem::new(ProblemSource::Bundled(theory), Some(theorem)),
            }
            ui.ctx().request_repaint();
        }
        if current == Kind::Coq {
            ui.separator();
            ui.checkbox(shows_setting, "Set Coq's folder");
        }
    });
    menu.response.on_hover_text("The prover that reads this file");
}

fn theorem(ui: &mut Ui, problem: &mut Problem, kind: Kind) {
    let mut target = problem.target.clone();
    pickers::theorem(ui, &problem.theorems, &mut target);
    let picked = theorem_of(&target).and_then(|index| Some((index, problem.theorems.get(index)?)));
    if let Some((index, written)) =
        picked.and_then(|(index, it)| Some((index, it.written.as_ref()?)))
    {
        pickers::point(ui, index, written, &mut target);
    }
    let reached = problem.reached.as_ref().filter(|it| it.0 == target).map(|it| &it.1);
    match (&target, reached) {
        (Target::Inside { .. }, Some(Ok(goal))) => sequent(ui, goal),
        (Target::Inside { .. }, _) => {}
        (Target::Typed(text), _) => statement(ui, text.clone(), kind, &mut target),
        _ => statement(
            ui,
            picked.map(|(_, it)| it.text.clone()).unwrap_or_default(),
            kind,
            &mut target,
        ),
    }
    match reached {
        Some(Err(message)) => fault(ui, message),
        None if kind == Kind::Coq && picked.is_some() => {
            drop(style::hint(ui, "Coq is reading the file up to here…"))
        }
        _ => {}
    }
    if target != problem.target {
        problem.pick(target);
        ui.ctx().request_repaint();
    }
}

/// Editing a theorem's statement makes it one of the user's own.
fn statement(ui: &mut Ui, mut text: String, kind: Kind, target: &mut Target) {
    let example = if kind == Kind::Coq { "forall n, n + 0 = n" } else { "rev (rev xs) = xs" };
    let field = TextEdit::multiline(&mut text)
        .font(TextStyle::Monospace)
        .desired_rows(2)
        .desired_width(f32::INFINITY)
        .hint_text(format!("Type a theorem, such as {example}"))
        // The protocol has no way to hand a prover a typed theorem.
        .interactive(kind != Kind::Command);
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

fn fault(ui: &mut Ui, message: &str) {
    let text = RichText::new(message).size(12.0).color(style::ink(ui, Ink::Failure));
    // An excerpt's caret needs a fixed width.
    let text = if message.contains('\n') { text.monospace() } else { text };
    scrolling("fault", MAX_TEXT_HEIGHT)
        .show(ui, |ui| ui.add(Label::new(text).wrap().selectable(true)));
}
