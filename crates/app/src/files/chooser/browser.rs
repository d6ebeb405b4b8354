//! Our own file chooser. The path field always has the keys, and the list follows it.

use super::{
    Answer, Request,
    listing::{self, Entry},
};
use crate::{
    files::name_of,
    ui::{dialog, style},
};
use egui::{
    Align2, Button, Frame, Id, Key, Modifiers, Rect, Response, ScrollArea, Sense, Stroke,
    StrokeKind, TextEdit, TextStyle, Ui, WidgetInfo, WidgetType, vec2,
};
use proofwire_core::did_you_mean;
use proofwire_diagram::Ink;
use std::path::{Path, PathBuf};

const ROW_HEIGHT: f32 = 24.0;
const PLACES_WIDTH: f32 = 130.0;
const MAX_CRUMBS: usize = 5;

pub(super) struct Browser {
    folder: PathBuf,
    entries: std::io::Result<Vec<Entry>>,
    places: Vec<(String, PathBuf)>,
    /// A name in `folder`, or any path.
    typed: String,
    /// The start of the names that are listed, in lower case.
    prefix: String,
    shows_all: bool,
    complaint: Option<String>,
    /// The characters of the field to select on the next frame.
    selection: Option<(usize, usize)>,
    scrolls_to: Option<usize>,
}

impl Browser {
    pub(super) fn new(request: &Request) -> Self {
        let typed = request.new_name.clone().unwrap_or_default();
        let stem = typed.rsplit_once('.').map_or(typed.as_str(), |(stem, _)| stem);
        Self {
            folder: request.folder.clone(),
            entries: listing::read(&request.folder),
            places: listing::places(&request.recent_folders),
            selection: Some((0, stem.chars().count())),
            typed,
            prefix: String::new(),
            shows_all: false,
            complaint: None,
            scrolls_to: None,
        }
    }

    pub(super) fn show(&mut self, ctx: &egui::Context, request: &Request) -> Option<Answer> {
        let height = (ctx.content_rect().height() - 260.0).clamp(120.0, 330.0);
        let modal = dialog::modal(ctx, request.title, 640.0, |ui| {
            self.take_keys(ui, request);
            self.crumbs(ui, request);
            let mut is_confirmed = ui
                .horizontal_top(|ui| {
                    ui.vertical(|ui| self.places(ui, request));
                    ui.vertical(|ui| self.list(ui, request, height)).inner
                })
                .inner;
            self.field(ui, request);
            is_confirmed |= ui.input(|input| input.key_pressed(Key::Enter));
            let is_cancelled = dialog::buttons(ui, |ui| {
                let verb = if request.new_name.is_some() { "Save here" } else { "Open this" };
                is_confirmed |=
                    ui.add_enabled(!self.typed.is_empty(), style::primary(ui, verb)).clicked();
                let is_cancelled = ui.button("Cancel").clicked();
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                    ui.checkbox(&mut self.shows_all, "Show all files");
                });
                is_cancelled
            });
            if is_cancelled {
                return Some(Answer::Cancelled);
            }
            let path = if is_confirmed { self.confirm(request) } else { None };
            path.map(|path| Answer::Chosen { path, may_replace: false })
        });
        let is_dismissed = modal.should_close();
        modal.inner.or(is_dismissed.then_some(Answer::Cancelled))
    }

    fn typed_path(&self) -> PathBuf {
        let typed = Path::new(&self.typed);
        match (typed.strip_prefix("~"), std::env::home_dir()) {
            (Ok(rest), Some(home)) => home.join(rest),
            _ => self.folder.join(typed),
        }
    }

    fn set_typed(&mut self, text: String) {
        let end = text.chars().count();
        (self.typed, self.selection, self.complaint) = (text, Some((end, end)), None);
    }

    fn go(&mut self, folder: PathBuf, request: &Request) {
        let keeps_name = request.new_name.is_some() && !self.typed_path().is_dir();
        let name =
            if keeps_name { Some(name_of(&self.typed_path())) } else { request.new_name.clone() };
        self.set_typed(name.unwrap_or_default());
        self.entries = listing::read(&folder);
        (self.folder, self.prefix, self.scrolls_to) = (folder, String::new(), Some(0));
    }

    /// Enters a folder, complains, or gives the file.
    fn confirm(&mut self, request: &Request) -> Option<PathBuf> {
        if self.typed.is_empty() {
            return None;
        }
        // A name that is not Unicode survives only in its entry.
        let listed = self.entries.iter().flatten().find(|entry| entry.name == self.typed);
        let path = listed.map_or_else(|| self.typed_path(), |entry| entry.path.clone());
        if path.is_dir() {
            self.go(path.canonicalize().unwrap_or(path), request);
            return None;
        }
        let parent = path.parent().unwrap_or(&path);
        self.complaint = Some(if !parent.is_dir() {
            format!("There is no folder {}", parent.display())
        } else if request.new_name.is_none() && !path.exists() {
            let (name, siblings) = (name_of(&path), listing::read(parent).unwrap_or_default());
            let hint = did_you_mean(&name, siblings.iter().map(|entry| entry.name.as_str()));
            format!("There is no file `{name}`{hint}")
        } else {
            return Some(request.completed(path));
        });
        None
    }

    fn shown(&self, request: &Request) -> Vec<&Entry> {
        let is_usual = |entry: &Entry| {
            (!entry.name.starts_with('.') || self.prefix.starts_with('.'))
                && (entry.bytes.is_none() || listing::is_among(&entry.path, &request.extensions))
        };
        let entries =
            self.entries.iter().flatten().filter(|entry| self.shows_all || is_usual(entry));
        entries
            .filter(|entry| {
                self.prefix.is_empty() || entry.name.to_lowercase().starts_with(&self.prefix)
            })
            .collect()
    }

    /// The arrows walk the list, Tab takes its first name, and Alt+Up leaves the folder.
    fn take_keys(&mut self, ui: &Ui, request: &Request) {
        let pressed = |modifiers, key| ui.input_mut(|input| input.consume_key(modifiers, key));
        if pressed(Modifiers::ALT, Key::ArrowUp)
            && let Some(parent) = self.folder.parent()
        {
            self.go(parent.to_owned(), request);
        }
        let shown = self.shown(request);
        let current = shown.iter().position(|entry| entry.name == self.typed);
        let next = if pressed(Modifiers::NONE, Key::ArrowDown) || pressed(Modifiers::NONE, Key::Tab)
        {
            current.map_or(0, |index| index + 1)
        } else if pressed(Modifiers::NONE, Key::ArrowUp) {
            current.unwrap_or(shown.len()).saturating_sub(1)
        } else {
            return;
        };
        if let Some(name) = shown.get(next).map(|entry| entry.name.clone()) {
            self.set_typed(name);
            self.scrolls_to = Some(next);
        }
    }

    fn crumbs(&mut self, ui: &mut Ui, request: &Request) {
        let mut crumbs: Vec<_> =
            self.folder.ancestors().take(MAX_CRUMBS).map(Path::to_owned).collect();
        crumbs.reverse();
        ui.horizontal_wrapped(|ui| {
            let parent = self.folder.parent().map(Path::to_owned);
            let up = ui
                .add_enabled(parent.is_some(), Button::new("↑"))
                .on_hover_text("The folder above (Alt+Up)");
            let mut wanted = parent.filter(|_| up.clicked());
            ui.spacing_mut().item_spacing.x = 0.0;
            for (number, crumb) in crumbs.into_iter().enumerate() {
                if number > 0 {
                    ui.weak("›");
                }
                let name = name_of(&crumb);
                let text = if crumb == self.folder { style::bold(name) } else { name.into() };
                if ui.add(Button::new(text).frame_when_inactive(false)).clicked() {
                    wanted = Some(crumb);
                }
            }
            wanted.into_iter().for_each(|folder| self.go(folder, request));
        });
    }

    fn places(&mut self, ui: &mut Ui, request: &Request) {
        ui.set_width(PLACES_WIDTH);
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut wanted = None;
        for (name, folder) in &self.places {
            if row(ui, name, None, *folder == self.folder)
                .on_hover_text(folder.display().to_string())
                .clicked()
            {
                wanted = Some(folder.clone());
            }
        }
        wanted.into_iter().for_each(|folder| self.go(folder, request));
    }

    /// Whether a file was double-clicked.
    fn list(&mut self, ui: &mut Ui, request: &Request, height: f32) -> bool {
        let mut area = ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height)
            .auto_shrink(false);
        if let Some(index) = self.scrolls_to.take() {
            area = area.vertical_scroll_offset((index as f32 * ROW_HEIGHT - height / 2.0).max(0.0));
        }
        let (shown, mut clicked) = (self.shown(request), None);
        Frame::canvas(ui.style()).corner_radius(6).inner_margin(4).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            area.show_rows(ui, ROW_HEIGHT, shown.len(), |ui, range| {
                for entry in &shown[range] {
                    let response = row(ui, &entry.name, entry.bytes, entry.name == self.typed);
                    if response.clicked() {
                        clicked = Some((
                            entry.name.clone(),
                            entry.path.clone(),
                            response.double_clicked(),
                        ));
                    }
                }
                if shown.is_empty() {
                    let text = match &self.entries {
                        Err(error) => format!("This folder cannot be read: {error}"),
                        Ok(_) if !self.prefix.is_empty() => "No name here starts like that.".into(),
                        Ok(_) => format!("No .{} files here.", request.extensions.join(", .")),
                    };
                    Frame::NONE.inner_margin(10).show(ui, |ui| style::hint(ui, text));
                }
            });
        });
        match clicked {
            // The second click of a double one would land on whatever the folder has in that row.
            Some((_, path, false)) if path.is_dir() => self.go(path, request),
            Some((name, _, false)) => self.set_typed(name),
            Some((name, _, true)) => return name == self.typed,
            None => {}
        }
        false
    }

    fn field(&mut self, ui: &mut Ui, request: &Request) {
        let id = Id::new("chooser path");
        if let Some((from, to)) = self.selection.take() {
            style::select_text(ui.ctx(), id, from, to);
        }
        ui.horizontal(|ui| {
            let label = ui.allocate_ui_with_layout(
                vec2(PLACES_WIDTH, 24.0),
                egui::Layout::right_to_left(egui::Align::Center),
                |ui| {
                    ui.set_width(PLACES_WIDTH);
                    ui.label("Path")
                },
            );
            ui.memory_mut(|memory| {
                if !memory.has_focus(id) {
                    memory.request_focus(id)
                }
            });
            let edit = TextEdit::singleline(&mut self.typed)
                .id(id)
                .hint_text("A name in this folder, or a whole path")
                .return_key(None)
                .lock_focus(true)
                .margin(vec2(6.0, 4.0))
                .desired_width(f32::INFINITY);
            if ui.add(edit).labelled_by(label.inner.id).changed() {
                self.complaint = None;
                let path = self.typed_path();
                if self.typed.ends_with(std::path::is_separator) && path.is_dir() {
                    self.go(path.components().collect(), request);
                    self.set_typed(String::new());
                } else if request.new_name.is_none() {
                    self.prefix = self.typed.to_lowercase();
                }
            }
        });
        if let Some(complaint) = &self.complaint {
            ui.colored_label(style::ink(ui, Ink::Failure), complaint);
        }
    }
}

/// A folder, or a file of that size.
fn row(ui: &mut Ui, name: &str, bytes: Option<u64>, is_selected: bool) -> Response {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::CLICK);
    response
        .widget_info(|| WidgetInfo::selected(WidgetType::SelectableLabel, true, is_selected, name));
    let (painter, visuals, faint) = (ui.painter(), ui.visuals(), style::ink(ui, Ink::Faint));
    if is_selected || response.hovered() {
        let fill = if is_selected { visuals.selection.bg_fill } else { visuals.faint_bg_color };
        painter.rect_filled(rect, 4.0, fill);
    }
    let (icon, mut text_room) = (rect.left_center() + vec2(14.0, 0.0), rect);
    if let Some(bytes) = bytes {
        painter.rect_stroke(
            Rect::from_center_size(icon, vec2(10.0, 13.0)),
            1.5,
            Stroke::new(1.0, faint),
            StrokeKind::Inside,
        );
        let (corner, font) =
            (rect.right_center() - vec2(12.0, 0.0), TextStyle::Small.resolve(ui.style()));
        text_room.max.x = painter
            .text(corner, Align2::RIGHT_CENTER, listing::size_text(bytes), font, faint)
            .min
            .x
            - 8.0;
    } else {
        let fill = style::ink(ui, Ink::Accent).lerp_to_gamma(style::ink(ui, Ink::Paper), 0.35);
        painter.rect_filled(
            Rect::from_min_size(icon + vec2(-7.0, -6.0), vec2(7.0, 5.0)),
            1.5,
            fill,
        );
        painter.rect_filled(
            Rect::from_min_size(icon + vec2(-7.0, -4.0), vec2(14.0, 10.0)),
            1.5,
            fill,
        );
    }
    let font = TextStyle::Body.resolve(ui.style());
    painter.with_clip_rect(text_room).text(
        icon + vec2(14.0, 0.0),
        Align2::LEFT_CENTER,
        name,
        font,
        visuals.text_color(),
    );
    response
}
