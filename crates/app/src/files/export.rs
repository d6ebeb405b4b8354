//! The Export dialog, and the threads that write what it asks for.

use super::{
    Files,
    ask::{self, Purpose},
    dialog::Flow,
    name_of,
};
use crate::{
    context::{Context, RunOnShow, TabAction, WindowContext},
    messages::{Notice, TabId},
    ui::{dialog, style, tokens::space},
};
use egui::{Button, Checkbox, Key, Modifiers, Ui};
use proofwire_core::Strategy;
use proofwire_diagram::Theme;
use proofwire_export::{Format, Graphs, Options, PlacedGoal};
use std::{
    path::PathBuf,
    sync::{Arc, mpsc},
    thread::JoinHandle,
};

const NAME_WIDTH: f32 = 100.0;

#[derive(Clone)]
pub(super) struct Job {
    pub(super) format: Format,
    tab: TabId,
    strategy: Arc<Strategy>,
    options: Options,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Boxes {
    AsOnCanvas,
    Folded,
    Expanded,
}

/// The dialog's settings stay for the next export.
pub(super) struct Exports {
    format: Format,
    takes_all: bool,
    boxes: Boxes,
    /// The goals of the current step in a picture, and the whole run in a page.
    shows_run: bool,
    options: Options,
    running: Vec<(mpsc::Receiver<TabAction>, JoinHandle<()>)>,
}

impl Default for Exports {
    fn default() -> Self {
        Self {
            format: Format::Svg,
            takes_all: true,
            boxes: Boxes::AsOnCanvas,
            shows_run: true,
            options: Options::default(),
            running: Vec::new(),
        }
    }
}

/// Quitting waits for the files.
impl Drop for Exports {
    fn drop(&mut self) {
        for (_, thread) in self.running.drain(..) {
            thread.join().ok();
        }
    }
}

impl Exports {
    pub(super) fn start(&mut self, job: Job, path: PathBuf, ctx: &egui::Context) {
        let ((sender, receiver), ctx) = (mpsc::channel(), ctx.clone());
        let thread = std::thread::spawn(move || {
            let notice =
                match proofwire_export::export(&job.strategy, &path, job.format, &job.options) {
                    Ok(remarks) if remarks.is_empty() => {
                        Notice::info(format!("Exported {}", path.display()))
                    }
                    Ok(remarks) => Notice::error(format!(
                        "Exported {}, but {}.",
                        name_of(&path),
                        remarks.join("; ")
                    )),
                    Err(error) => Notice::error(error),
                };
            sender.send(TabAction::Tell(job.tab, notice)).ok();
            ctx.request_repaint();
        });
        self.running.push((receiver, thread));
    }

    pub(super) fn report(&mut self, cx: &WindowContext) {
        self.running.retain(|(notices, _)| {
            notices.try_recv().map(|notice| cx.send(notice)) == Err(mpsc::TryRecvError::Empty)
        });
    }

    fn job(&self, tab: TabId, run: Option<&RunOnShow>, cx: &Context) -> Job {
        let strategy = cx.strategy.clone();
        let graphs = match (self.takes_all, self.boxes) {
            (true, _) => Graphs::All,
            (false, Boxes::AsOnCanvas) => Graphs::AsShown(cx.view.scene.alone()),
            (false, _) => {
                Graphs::One(cx.view.trail.graph(&strategy).unwrap_or_else(|| strategy.main_graph()))
            }
        };
        let mut options =
            Options { graphs, expands: self.boxes == Boxes::Expanded, ..self.options.clone() };
        if let Some(run) = run.filter(|_| self.shows_run) {
            let recording = run.recording();
            if let Some((run, state)) = recording.runs.first().zip(run.state) {
                options.goals = run.goals_after(state).into_iter().map(PlacedGoal::from).collect();
            }
            if self.format == Format::Html {
                options.runs = recording.runs.iter().map(|run| run.for_player(&strategy)).collect();
            }
        }
        Job { format: self.format, tab, strategy, options }
    }

    fn settings(&mut self, ui: &mut Ui, has_run: bool) {
        let (is_page, options) = (self.format == Format::Html, &mut self.options);
        row(ui, "Graphs", |ui| {
            choice(
                ui,
                &mut self.takes_all,
                &[(true, "All of them"), (false, "The one on the canvas")],
            )
        });
        if self.takes_all && self.boxes == Boxes::AsOnCanvas {
            self.boxes = Boxes::Folded;
        }
        let boxes = [
            (Boxes::Folded, "Folded"),
            (Boxes::Expanded, "Expanded"),
            (Boxes::AsOnCanvas, "As on the canvas"),
        ];
        row(ui, "Graph tactics", |ui| {
            choice(ui, &mut self.boxes, &boxes[..if self.takes_all { 2 } else { 3 }])
        });
        row(ui, "Colours", |ui| {
            choice(ui, &mut options.theme, &[(Theme::Light, "Light"), (Theme::Dark, "Dark")]);
            ui.add_enabled(!is_page, Checkbox::new(&mut options.is_transparent, "No background"));
        });
        row(ui, "Pixels", |ui| {
            ui.add_enabled_ui(self.format == Format::Png, |ui| {
                choice(ui, &mut options.scale, &[(1.0, "1×"), (2.0, "2×"), (4.0, "4×")])
            });
        });
        row(ui, "Also show", |ui| {
            let (label, mut never) =
                (if is_page { "The run, to play" } else { "Goals of this step" }, false);
            let run = Checkbox::new(if has_run { &mut self.shows_run } else { &mut never }, label);
            ui.add_enabled(has_run, run).on_disabled_hover_text("Run or step the strategy first");
            ui.add_enabled(!is_page, Checkbox::new(&mut options.lists_types, "Named types"));
        });
    }
}

fn row(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    ui.add_space(3.0);
    ui.horizontal(|ui| {
        let used = ui.weak(name).rect.width();
        ui.add_space(NAME_WIDTH - used);
        ui.spacing_mut().item_spacing.x = 14.0;
        contents(ui);
    });
}

fn choice<T: Copy + PartialEq>(ui: &mut Ui, value: &mut T, members: &[(T, &str)]) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        for (member, label) in members {
            if ui.add(Button::new(*label).selected(value == member)).clicked() {
                *value = *member;
            }
        }
    });
}

pub(super) fn show(files: &mut Files, cx: &WindowContext) -> Flow {
    let Some((tab, front)) = &cx.front else { return Flow::Done };
    let exports = &mut files.exports;
    let modal = dialog::modal(cx.egui, "Export", 560.0, |ui| {
        for (opens_again, title) in [
            (false, "To show or use elsewhere: cannot be opened again"),
            (true, "Can be opened again"),
        ] {
            let mut formats = Format::all(&proofwire_runner::languages());
            formats.retain(|format| format.opens_again() == opens_again);
            style::section(ui, title);
            choice(
                ui,
                &mut exports.format,
                &Vec::from_iter(formats.iter().map(|it| (*it, it.name()))),
            );
        }
        ui.add_space(space::TIGHT);
        style::hint(ui, exports.format.purpose());
        ui.separator();
        ui.add_enabled_ui(exports.format.is_picture(), |ui| {
            exports.settings(ui, cx.run.is_some());
        });
        dialog::buttons(ui, |ui| {
            let label = format!("Export as .{}…", exports.format.extension());
            let (is_confirmed, is_cancelled) =
                (ui.add(style::primary(ui, &label)).clicked(), ui.button("Cancel").clicked());
            let is_entered = ui.memory(|memory| memory.focused().is_none())
                && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
            (is_confirmed || is_entered, is_cancelled)
        })
    });
    let (is_confirmed, is_cancelled) = modal.inner;
    if is_confirmed {
        let job = exports.job(*tab, cx.run.as_ref(), front);
        ask::for_path(files, Purpose::Export(job.into()), cx);
    }
    if is_confirmed || is_cancelled || modal.should_close() { Flow::Done } else { Flow::Waiting }
}
