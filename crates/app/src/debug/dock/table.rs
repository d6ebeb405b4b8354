//! The table of a survey: one row for each theorem, and what has changed since the survey before.

use crate::{
    context::Context,
    debug::{
        Debugger, RunCommand,
        playback::{Pace, Until},
        survey::{self, Extent, Row, Survey},
        words,
    },
    theorems::ProblemAction,
    ui::style,
};
use egui::{
    Align2, FontId, Key, Rect, ScrollArea, Sense, TextEdit, Ui, WidgetInfo, WidgetType, vec2,
};
use proofwire_diagram::Ink;
use proofwire_runner::Status;
use std::{cmp::Ordering, path::Path};

const ROW_HEIGHT: f32 = 20.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    Theorem,
    Status,
    Steps,
    Time,
    Change,
    Detail,
}

/// Each with its title and its width. The last takes what is left.
const COLUMNS: [(Column, &str, f32); 6] = [
    (Column::Theorem, "Theorem", 170.0),
    (Column::Status, "Status", 84.0),
    (Column::Steps, "Steps", 62.0),
    (Column::Time, "Time", 72.0),
    (Column::Change, "Change", 112.0),
    (Column::Detail, "Why", f32::INFINITY),
];

#[derive(Default)]
pub(super) struct Table {
    /// The column, and whether it falls. Without one, rows are in the order of their files.
    order: Option<(Column, bool)>,
    folder: String,
}

fn is_proved(row: &Row) -> bool {
    matches!(row.report.status, Status::Proved { .. })
}

/// A rank that puts the worst news first, the words, and their colour.
fn change(row: &Row) -> (u8, String, Ink) {
    match row.before {
        Some(("proved", _)) if !is_proved(row) => (0, "▼ was proved".to_owned(), Ink::Failure),
        Some((word, _)) if word != "proved" && is_proved(row) => {
            (1, "▲ newly proved".to_owned(), words::status(&row.report.status).0)
        }
        Some((word, _)) if word != row.report.status.word() => {
            (2, format!("was {word}"), Ink::Warning)
        }
        Some((_, steps)) if steps != row.report.steps && is_proved(row) => {
            (3, format!("{:+} steps", i128::from(row.report.steps) - i128::from(steps)), Ink::Faint)
        }
        _ => (4, String::new(), Ink::Faint),
    }
}

fn detail(row: &Row) -> String {
    match &row.report.status {
        status @ Status::Proved { .. } => {
            let axiom = status.axioms().first().map(|it| format!("assumes {it}"));
            let proviso = status.proviso().map(|it| format!("proved {it}"));
            proviso.into_iter().chain(axiom).collect::<Vec<_>>().join("; ")
        }
        Status::Open => {
            row.report.results.iter().flatten().flatten().next().cloned().unwrap_or_default()
        }
        Status::Failed(None) => String::new(),
        Status::Failed(Some(it)) => {
            let at = it.box_id.as_ref().map(|id| format!("{id}: ")).unwrap_or_default();
            format!("{at}{}", words::failure(&it.kind))
        }
        Status::Refuted(found) => found.to_string(),
        Status::Limit(limit) => limit.to_string(),
        Status::Error(message) => message.clone(),
    }
}

impl Column {
    fn cell(self, row: &Row, names_file: bool) -> (String, Ink) {
        let stem = Path::new(&row.file).file_stem().unwrap_or_default().to_string_lossy();
        let (ink, sign, _) = words::status(&row.report.status);
        match self {
            Self::Theorem if names_file && stem != row.name => {
                (format!("{stem}: {}", row.name), Ink::Text)
            }
            Self::Theorem => (row.name.clone(), Ink::Text),
            Self::Status if row.report.status.proviso().is_some() => {
                (format!("{sign} proved if…"), ink)
            }
            Self::Status => (format!("{sign} {}", row.report.status.word()), ink),
            Self::Steps => (row.report.steps.to_string(), Ink::Text),
            Self::Time => (words::time(row.time), Ink::Text),
            Self::Change => (change(row).1, change(row).2),
            Self::Detail => (
                detail(row).chars().take(200).map(|c| if c == '\n' { ' ' } else { c }).collect(),
                Ink::Faint,
            ),
        }
    }

    fn compare(self, a: &Row, b: &Row) -> Ordering {
        match self {
            Self::Theorem => a.name.cmp(&b.name),
            Self::Status => {
                (is_proved(a), a.report.status.word()).cmp(&(is_proved(b), b.report.status.word()))
            }
            Self::Steps => a.report.steps.cmp(&b.report.steps),
            Self::Time => a.time.cmp(&b.time),
            Self::Change => change(a).0.cmp(&change(b).0),
            Self::Detail => detail(a).cmp(&detail(b)),
        }
    }
}

fn cells(row: Rect) -> impl Iterator<Item = (Column, &'static str, Rect)> {
    let mut left = row.left() + 4.0;
    COLUMNS.into_iter().map(move |(column, title, width)| {
        let from = left;
        left = (left + width).min(row.right());
        (column, title, Rect::from_x_y_ranges(from..=(left - 6.0).max(from), row.y_range()))
    })
}

fn write(ui: &Ui, cell: Rect, text: &str, ink: Ink) {
    let font = FontId::proportional(12.0);
    ui.painter_at(cell).text(
        cell.left_center(),
        Align2::LEFT_CENTER,
        text,
        font,
        style::ink(ui, ink),
    );
}

pub(super) fn show(ui: &mut Ui, debugger: &mut Debugger, cx: &Context) {
    ui.add_space(4.0);
    if let Some(extent) = ui.horizontal(|ui| toolbar(ui, debugger, cx)).inner {
        survey::start(debugger, extent, cx);
        ui.ctx().request_repaint();
    }

    let Some(survey) = &debugger.survey else {
        return drop(style::hint(
            ui,
            "Run the strategy on many theorems, then click one to debug it.",
        ));
    };
    let shown = debugger.run.as_ref().map(|run| (run.file.as_str(), run.name.as_str()));
    let Some(clicked) = debugger.dock.table.rows(ui, survey, shown) else { return };
    if let Some(plan) = survey.plan(clicked, cx.strategy) {
        let name = survey.rows[clicked].name.clone();
        cx.send(ProblemAction::TurnTo(plan.task.clone(), name.clone()));
        debugger.start(plan, name, Pace::Playing(Until::EndAtOnce));
    } else if let Some(mut run) = survey.replay(clicked) {
        run.playback.play(Until::EndAtOnce);
        debugger.run = Some(run);
    }
    ui.ctx().request_repaint();
}

/// Returns what the user has asked to run on, where no command says it.
fn toolbar(ui: &mut Ui, debugger: &mut Debugger, cx: &Context) -> Option<Extent> {
    let (mut extent, has_theorems) = (None, RunCommand::RunFile.applies(debugger, cx));

    match &mut debugger.survey {
        Some(survey) if survey.is_running() => {
            if ui.button("Stop proving").clicked() {
                survey.stop();
            }
        }
        survey => {
            if let Some(again) = survey.as_ref().and_then(|it| it.extent.clone())
                && ui.button("Run again").clicked()
            {
                extent = Some(again);
            }
            if ui.add_enabled(has_theorems, egui::Button::new("Run the file")).clicked() {
                cx.send(RunCommand::RunFile);
            }
            let folder = &mut debugger.dock.table.folder;
            let button = ui.button("Run a folder…");
            if button.clicked() && folder.is_empty() {
                let near = survey::folder_of(cx.problem.source()).or(std::env::current_dir().ok());
                *folder = near.unwrap_or_default().to_string_lossy().into_owned();
            }
            let popup = egui::Popup::from_toggle_button_response(&button);
            popup.close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
                let label = ui.label("Folder of problems");
                style::keep_focus(
                    &ui.add(TextEdit::singleline(folder).desired_width(380.0))
                        .labelled_by(label.id),
                );
                if ui.button("Run this folder").clicked()
                    || ui.input(|input| input.key_pressed(Key::Enter))
                {
                    extent = Some(Extent::Folder(folder.trim().into()));
                    ui.close();
                }
            });
        }
    }
    if let Some(survey) = &debugger.survey {
        ui.add(egui::Label::new(summary(survey)).truncate());
    }
    extent
}

fn summary(survey: &Survey) -> String {
    let proved = survey.rows.iter().filter(|row| is_proved(row)).count();
    let mut parts = vec![format!(
        "{proved} of {} proved{}",
        survey.rows.len(),
        if survey.is_running() { " so far" } else { "" }
    )];
    let provisional = survey.rows.iter().filter(|it| it.report.status.proviso().is_some()).count();
    if provisional > 0 {
        parts.push(format!("{provisional} of them only if functions terminate"));
    }
    for (rank, word) in [(1, "newly proved"), (0, "lost")] {
        let count = survey.rows.iter().filter(|row| change(row).0 == rank).count();
        parts.extend((count > 0).then(|| format!("{count} {word}")));
    }
    parts.extend((!survey.is_current).then(|| "before the last edit".to_owned()));
    parts.join(", ")
}

impl Table {
    /// Returns the row that was clicked.
    fn rows(&mut self, ui: &mut Ui, survey: &Survey, shown: Option<(&str, &str)>) -> Option<usize> {
        ui.spacing_mut().item_spacing.y = 0.0;
        let (_, header) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT + 4.0));
        for (column, title, cell) in cells(header) {
            let response = ui.interact(cell, ui.id().with(title), Sense::click());
            response.widget_info(|| {
                WidgetInfo::labeled(WidgetType::Button, true, format!("Sort by {title}"))
            });
            let falls = self.order.filter(|it| it.0 == column).map(|it| it.1);
            if response.clicked() {
                self.order = (falls != Some(true)).then_some((column, falls.is_some()));
                ui.ctx().request_repaint();
            }
            let arrow = falls.map_or("", |falls| if falls { " ▾" } else { " ▴" });
            write(
                ui,
                cell,
                &format!("{title}{arrow}"),
                if response.hovered() { Ink::Accent } else { Ink::Faint },
            );
        }
        ui.painter().hline(
            header.x_range(),
            header.bottom(),
            ui.visuals().widgets.noninteractive.bg_stroke,
        );
        let mut order: Vec<_> = (0..survey.rows.len()).collect();
        if let Some((column, falls)) = self.order {
            order.sort_by(|a, b| {
                if falls {
                    column.compare(&survey.rows[*b], &survey.rows[*a])
                } else {
                    column.compare(&survey.rows[*a], &survey.rows[*b])
                }
            });
        }
        let names_file =
            survey.rows.first().map(|it| &it.file) != survey.rows.last().map(|it| &it.file);
        let mut clicked = None;
        ScrollArea::vertical().auto_shrink(false).show_rows(
            ui,
            ROW_HEIGHT,
            order.len(),
            |ui, range| {
                for (index, row) in order[range].iter().map(|index| (*index, &survey.rows[*index]))
                {
                    let (rect, response) = ui.allocate_exact_size(
                        vec2(ui.available_width(), ROW_HEIGHT),
                        Sense::click(),
                    );
                    let name =
                        || format!("{}, {} {}", row.name, row.report.status.word(), change(row).1);
                    response.widget_info(|| {
                        WidgetInfo::labeled(WidgetType::Button, true, name().trim_end())
                    });
                    if shown == Some((&row.file, &row.name)) {
                        ui.painter().rect_filled(rect, 3.0, ui.visuals().selection.bg_fill);
                    } else if response.hovered() || response.has_focus() {
                        ui.painter().rect_filled(
                            rect,
                            3.0,
                            ui.visuals().widgets.inactive.weak_bg_fill,
                        );
                    }
                    for (column, _, cell) in cells(rect) {
                        let (text, ink) = column.cell(row, names_file);
                        write(ui, cell, &text, ink);
                    }
                    let tip = |ui: &mut Ui| {
                        drop(ui.label(
                            format!("{}: {}\n{}", row.file, row.name, detail(row)).trim_end(),
                        ))
                    };
                    clicked = clicked.or(response.on_hover_ui(tip).clicked().then_some(index));
                }
            },
        );
        clicked
    }
}
