//! What shows when no strategy does: ways to begin, recent files, and the examples.

use super::Editor;
use crate::{
    canvas::Preview,
    files::FileCommand,
    messages::{CommandSet, FileAction},
    ui::{
        icons, style,
        tokens::{radius, space, text},
    },
};
use egui::{
    Align, CornerRadius, Label, Layout, Rect, Response, RichText, ScrollArea, Sense, StrokeKind,
    Ui, UiBuilder, Vec2, vec2,
};
use proofwire_diagram::Ink;
use proofwire_formats::{FileKind, bundled::BundledStrategy};
use proofwire_runner::AnyBackend;
use std::path::Path;

const MAX_WIDTH: f32 = 1560.0;
const MARGIN: f32 = 36.0;
/// Of the column with the ways to begin and the recent files.
const COLUMN: f32 = 264.0;
const ROW_HEIGHT: f32 = 42.0;
const LEAST_CARD_WIDTH: f32 = 270.0;
const MAX_COLUMNS: f32 = 3.0;
const CAPTION_HEIGHT: f32 = 68.0;
const GAP: f32 = 16.0;

pub(super) fn show(editor: &Editor, ui: &mut Ui) {
    let room = ui.available_rect_before_wrap();
    let page = room.shrink2(vec2(((room.width() - MAX_WIDTH) / 2.0).max(MARGIN), 0.0));
    let (left, right) = page.split_left_right_at_x(page.min.x + COLUMN);
    let top = (room.height() / 20.0).max(space::LOOSE);
    let mut column = |id: &str, rect: Rect, contents: &dyn Fn(&Editor, &mut Ui)| {
        ui.scope_builder(UiBuilder::new().id_salt(id).max_rect(rect), |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                ui.add_space(top);
                contents(editor, ui);
                ui.add_space(space::LOOSE);
            })
        });
    };
    column("begin", left, &beginnings);
    column("gallery", right.with_min_x(right.min.x + MARGIN), &gallery);
}

fn beginnings(editor: &Editor, ui: &mut Ui) {
    let outbox = &editor.shared.outbox;
    ui.label(style::bold("Proofwire").size(text::TITLE));
    ui.label(RichText::new("Draw a proof strategy, and watch the goals flow through it.").weak());
    ui.add_space(space::LOOSE);
    ui.spacing_mut().item_spacing.y = 2.0;
    for (icon, command, detail) in [
        (icons::PLUS_CIRCLE, FileCommand::New, "Begin with an empty canvas"),
        (icons::FOLDER_OPEN, FileCommand::Open, "A strategy or a recording"),
        (icons::FILE_TEXT, FileCommand::OpenProblem, "Try a strategy on a file of your own"),
    ] {
        let title = command.command().label;
        let response = row(ui, (icon, Ink::Accent), title, detail, title);
        if response.on_hover_text(command.command().tooltip(ui.ctx())).clicked() {
            outbox.send(command);
        }
    }
    ui.add_space(space::LOOSE);
    style::section(ui, "Recent");
    ui.add_space(space::TIGHT);
    if editor.files.recent().is_empty() {
        style::hint(
            ui,
            "The files that you open will be listed here. You can also drop one on the window.",
        );
    }
    for path in editor.files.recent() {
        let icon = match FileKind::of(path) {
            FileKind::Other => icons::FILE_TEXT,
            FileKind::Recording => icons::PLAY_CIRCLE,
            _ => icons::FLOW_ARROW,
        };
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if row(ui, (icon, Ink::Faint), &name, &folder_of(path), &format!("Open {}", path.display()))
            .clicked()
        {
            outbox.send(FileAction::Open(path.clone()));
        }
    }
}

fn folder_of(path: &Path) -> String {
    let folder = path.parent().unwrap_or(path);
    let from_home = std::env::home_dir()
        .and_then(|home| Some(Path::new("~").join(folder.strip_prefix(home).ok()?)));
    from_home.as_deref().unwrap_or(folder).display().to_string()
}

/// A title and a detail, each cut to the width.
fn words(ui: &Ui, rect: Rect, lines: [(RichText, usize); 2]) {
    let mut at = rect.min;
    for (line, most_rows) in lines {
        let mut job = egui::text::LayoutJob::default();
        line.append_to(&mut job, ui.style(), egui::FontSelection::Default, Align::Min);
        (job.wrap.max_width, job.wrap.max_rows) = (rect.width(), most_rows);
        job.wrap.break_anywhere = most_rows == 1;
        let galley = ui.painter().layout_job(job);
        let below = at + vec2(0.0, galley.size().y + 2.0);
        ui.painter().galley(std::mem::replace(&mut at, below), galley, ui.visuals().text_color());
    }
}

fn area(ui: &mut Ui, size: Vec2, name: &str) -> (Rect, Response) {
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    (rect, style::named(response, name).on_hover_cursor(egui::CursorIcon::PointingHand))
}

fn row(ui: &mut Ui, (icon, ink): (&str, Ink), title: &str, detail: &str, name: &str) -> Response {
    let (rect, response) = area(ui, vec2(ui.available_width(), ROW_HEIGHT), name);
    if response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect, radius::CARD, style::ink(ui, Ink::Hover));
    }
    let (sign, rest) = rect.split_left_right_at_x(rect.min.x + ROW_HEIGHT - space::TIGHT);
    style::paint_icon(ui, sign.center(), icon, text::ICON + 5.0, ink);
    words(ui, rest.shrink2(vec2(0.0, 5.0)), [(RichText::new(title), 1), (style::note(detail), 1)]);
    response
}

fn gallery(editor: &Editor, ui: &mut Ui) {
    ui.add_space(space::NORMAL);
    ui.add(Label::new(RichText::new("Examples").heading()));
    style::hint(ui, "Each opens with a theorem that is ready to run.");
    ui.add_space(space::SNUG);
    let width = ui.available_width() - space::WIDE;
    let columns = ((width + GAP) / (LEAST_CARD_WIDTH + GAP)).floor().clamp(1.0, MAX_COLUMNS);
    let card_width = ((width + GAP) / columns - GAP).floor();
    let size = vec2(card_width, (card_width * 0.68).round() + CAPTION_HEIGHT);
    ui.spacing_mut().item_spacing = Vec2::splat(GAP);
    for row in Preview::bundled().chunks(columns as usize) {
        ui.with_layout(Layout::left_to_right(Align::Min), |ui| {
            for (bundled, preview) in row {
                if card(ui, size, bundled, preview).clicked() {
                    editor.shared.outbox.send(FileAction::OpenBundled(*bundled));
                }
            }
        });
    }
}

fn card(ui: &mut Ui, size: Vec2, bundled: &BundledStrategy, preview: &Preview) -> Response {
    let (rect, response) = area(ui, size, &format!("Example {}", bundled.name));
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_description(bundled.summary));
    let (picture, caption) = rect.split_top_bottom_at_y(rect.max.y - CAPTION_HEIGHT);
    let (painter, corner, line) = (ui.painter(), radius::DIALOG, ui.visuals().window_stroke);
    painter.rect_filled(rect, corner, style::ink(ui, Ink::Paper));
    let bottom = CornerRadius { nw: 0, ne: 0, sw: corner, se: corner };
    painter.rect_filled(caption, bottom, style::ink(ui, Ink::Raised));
    painter.hline(caption.x_range(), caption.min.y, line);
    preview.paint(ui, picture.shrink(space::NORMAL));
    let caption = caption.shrink2(vec2(space::WIDE, space::NORMAL + 1.0));
    words(
        ui,
        caption,
        [(style::bold(bundled.name), 1), (style::note(bundled.summary.replace('`', "")), 2)],
    );
    let prover = AnyBackend::for_file(bundled.example.0.file_name.as_ref()).label;
    let font = egui::FontId::proportional(text::TINY);
    painter.text(
        caption.right_top(),
        egui::Align2::RIGHT_TOP,
        prover,
        font,
        style::ink(ui, Ink::Accent),
    );
    let is_lit = response.hovered() || response.has_focus();
    let edge = if is_lit { (1.5, style::ink(ui, Ink::Accent)).into() } else { line };
    painter.rect_stroke(rect, corner, edge, StrokeKind::Inside);
    response
}
