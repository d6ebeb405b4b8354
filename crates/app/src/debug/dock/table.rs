//! The table of a survey: one row for each theorem, and what has changed since the survey before.

use crate::{
    context::{Action, Context},
    debug::writing::Author,
    debug::{
        Debugger, RunCommand,
        playback::{Pace, Until},
        survey::{self, Extent, Row, Survey},
        words,
    },
    theorems::ProblemAction,
    ui::{
        icons, style,
        tokens::{space, text},
    },
};
use egui::{Align, Button, Key, Label, Layout, RichText, Sense, Stroke, TextEdit, Ui};
use egui_extras::TableBuilder;
use proofwire_diagram::Ink;
use proofwire_runner::Status;
use std::{cmp::Ordering, path::Path};

const ROW_HEIGHT: f32 = 22.0;
const MOST_NAMED: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    Theorem,
    Status,
    Steps,
    Time,
    Change,
    Detail,
}

/// Each with its title and its width where there is room. The last takes what is left.
const COLUMNS: [(Column, &str, f32); 6] = [
    (Column::Theorem, "Theorem", 164.0),
    (Column::Status, "Status", 84.0),
    (Column::Steps, "Steps", 62.0),
    (Column::Time, "Time", 72.0),
    (Column::Change, "Change", 112.0),
    (Column::Detail, "Why", 60.0),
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

/// Since the survey before, the worst news first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    Lost,
    Won,
    /// It had this other status, and is not proved now either.
    Was(&'static str),
    Steps(i128),
    None,
}

impl Change {
    fn of(row: &Row) -> Self {
        match row.before {
            Some(("proved", _)) if !is_proved(row) => Self::Lost,
            Some((word, _)) if word != "proved" && is_proved(row) => Self::Won,
            Some((word, _)) if word != row.report.status.word() => Self::Was(word),
            Some((_, steps)) if steps != row.report.steps && is_proved(row) => {
                Self::Steps(i128::from(row.report.steps) - i128::from(steps))
            }
            _ => Self::None,
        }
    }

    fn shown(self) -> (String, Ink) {
        match self {
            Self::Lost => ("▼ was proved".to_owned(), Ink::Failure),
            Self::Won => ("▲ newly proved".to_owned(), Ink::Success),
            Self::Was(word) => (format!("was {word}"), Ink::Warning),
            Self::Steps(more) => (format!("{more:+} steps"), Ink::Faint),
            Self::None => (String::new(), Ink::Faint),
        }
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
            Self::Change => Change::of(row).shown(),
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
            Self::Change => Change::of(a).cmp(&Change::of(b)),
            Self::Detail => detail(a).cmp(&detail(b)),
        }
    }
}

fn write(ui: &mut Ui, words: String, ink: Ink) {
    let text = RichText::new(words).size(text::SMALL).color(style::ink(ui, ink));
    ui.add(Label::new(text).truncate().show_tooltip_when_elided(false));
}

pub(super) fn show(ui: &mut Ui, debugger: &mut Debugger, cx: &Context) {
    ui.add_space(4.0);
    if let Some(extent) = ui.horizontal_wrapped(|ui| toolbar(ui, debugger, cx)).inner {
        survey::start(debugger, extent, cx);
        ui.ctx().request_repaint();
    }
    let Some(survey) = &debugger.survey else {
        return style::hint(ui, "Run the strategy on many theorems, then click one to debug it.");
    };
    let shown = debugger.run.as_ref().map(|run| (run.file.as_str(), run.name.as_str()));
    let named = changes(ui, survey);
    let Some(clicked) = debugger.dock.table.rows(ui, survey, shown).or(named) else { return };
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
    let offer = Author::Table.offer(debugger, cx);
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
            offer.button(ui, cx);
        }
    }
    if let Some(survey) = &debugger.survey {
        let mut preferences = cx.preferences.run;
        if survey.extent.is_some()
            && ui
                .checkbox(&mut preferences.keeps_table_current, "After each edit")
                .on_hover_text("Run again whenever the strategy or the file has changed")
                .changed()
        {
            cx.send(Action::SetRunPreferences(preferences));
        }
        ui.add_space(space::NORMAL);
        ui.label(style::bold(summary(survey, cx)));
    }
    extent
}

/// Names the theorems that the last edit won and lost. Returns the row of the one that was clicked.
fn changes(ui: &mut Ui, survey: &Survey) -> Option<usize> {
    let mut clicked = None;
    for (change, title, icon, ink) in [
        (Change::Won, "Now proved", icons::ARROW_UP, Ink::Success),
        (Change::Lost, "Lost", icons::ARROW_DOWN, Ink::Failure),
    ] {
        let rows: Vec<_> =
            survey.rows.iter().enumerate().filter(|(_, row)| Change::of(row) == change).collect();
        if rows.is_empty() {
            continue;
        }
        ui.horizontal_wrapped(|ui| {
            let colour = style::ink(ui, ink);
            ui.label(style::glyph(icon).color(colour));
            ui.label(style::bold(title).size(text::SMALL).color(colour));
            for (index, row) in rows.iter().take(MOST_NAMED) {
                let name = RichText::new(&row.name).size(text::SMALL);
                let chip = Button::new(name)
                    .small()
                    .fill(colour.gamma_multiply(0.14))
                    .stroke(Stroke::NONE);
                if style::named(ui.add(chip), &format!("{title}: {}", row.name)).clicked() {
                    clicked = Some(*index);
                }
            }
            if rows.len() > MOST_NAMED {
                ui.label(style::note(format!(
                    "and {} more: sort by Change",
                    rows.len() - MOST_NAMED
                )));
            }
        });
    }
    clicked
}

fn summary(survey: &Survey, cx: &Context) -> String {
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
    for (change, word) in [(Change::Won, "more proved"), (Change::Lost, "lost")] {
        let count = survey.rows.iter().filter(|row| Change::of(row) == change).count();
        parts.extend((count > 0).then(|| format!("{count} {word}")));
    }
    parts.extend(survey.is_outdated(cx).then(|| "before the last edit".to_owned()));
    parts.join(", ")
}

impl Table {
    /// Returns the row that was clicked.
    fn rows(&mut self, ui: &mut Ui, survey: &Survey, shown: Option<(&str, &str)>) -> Option<usize> {
        let mut order: Vec<_> = survey.rows.iter().enumerate().collect();
        if let Some((column, falls)) = self.order {
            order.sort_by(
                |(_, a), (_, b)| if falls { column.compare(b, a) } else { column.compare(a, b) },
            );
        }
        let names_file =
            survey.rows.first().map(|it| &it.file) != survey.rows.last().map(|it| &it.file);
        ui.spacing_mut().item_spacing.y = 0.0;
        let wanted: f32 =
            COLUMNS.iter().map(|(.., width)| width + ui.spacing().item_spacing.x).sum();
        let scale = (ui.available_width() / (wanted + space::WIDE)).min(1.0);
        let mut builder = TableBuilder::new(ui)
            .sense(Sense::click())
            .auto_shrink(false)
            .min_scrolled_height(0.0)
            .cell_layout(Layout::left_to_right(Align::Center));
        for (column, _, width) in COLUMNS {
            let width = (width * scale).floor();
            let size = if column == Column::Detail {
                egui_extras::Column::remainder()
            } else {
                egui_extras::Column::exact(width)
            };
            builder = builder.column(size.at_least(width).clip(true));
        }
        let table = builder.header(ROW_HEIGHT + 4.0, |mut header| {
            for (column, title, _) in COLUMNS {
                header.col(|ui| self.heading(ui, column, title));
            }
        });
        let mut clicked = None;
        table.body(|body| {
            body.rows(ROW_HEIGHT, order.len(), |mut cells| {
                let (index, row) = order[cells.index()];
                cells.set_selected(shown == Some((&row.file, &row.name)));
                cells.set_overline(cells.index() == 0);
                for (column, ..) in COLUMNS {
                    let (text, ink) = column.cell(row, names_file);
                    cells.col(|ui| write(ui, text, ink));
                }
                let name = format!(
                    "{}, {} {}",
                    row.name,
                    row.report.status.word(),
                    Change::of(row).shown().0
                );
                let tip = format!("{}: {}\n{}", row.file, row.name, detail(row));
                if style::named(cells.response(), name.trim_end())
                    .on_hover_text(tip.trim_end())
                    .clicked()
                {
                    clicked = Some(index);
                }
            });
        });
        clicked
    }

    /// Clicks sort by it upwards, downwards, and not at all.
    fn heading(&mut self, ui: &mut Ui, column: Column, title: &str) {
        let falls = self.order.filter(|it| it.0 == column).map(|it| it.1);
        let arrow = falls.map_or("", |falls| if falls { " ▾" } else { " ▴" });
        let button = egui::Button::new(style::note(format!("{title}{arrow}"))).frame(false);
        if style::named(ui.add(button), &format!("Sort by {title}")).clicked() {
            self.order = (falls != Some(true)).then_some((column, falls.is_some()));
            ui.ctx().request_repaint();
        }
    }
}
