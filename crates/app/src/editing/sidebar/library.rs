//! Bundled strategies and a folder of the user's, to drag in as graph tactics.

use super::offer;
use crate::{
    canvas::Preview,
    context::Context,
    document::NewBox,
    ui::{icons, style},
};
use egui::{Align2, FontId, RichText, Sense, StrokeKind, Ui, WidgetInfo, WidgetType, vec2};
use proofwire_diagram::Ink;
use proofwire_formats::has_extension;
use std::path::Path;

const MAX_FILES: usize = 200;

#[derive(Default)]
pub(super) struct Library {
    /// The folder that was read, each strategy in it by name, and what could not be read.
    folder: Option<String>,
    own: Vec<(String, Preview)>,
    faults: Vec<String>,
}

impl Library {
    pub(super) fn show(&mut self, ui: &mut Ui, folder: &mut String, cx: &Context) {
        style::hint(ui, "Drag a strategy onto the canvas to use it as a graph tactic.");
        style::section(ui, "Your folder");
        ui.horizontal(|ui| {
            if style::icon(ui, icons::ARROW_CLOCKWISE, "Read the folder again").clicked() {
                self.folder = None;
            }
            *folder = style::committed_text(ui, "Path of a folder of .pws files", folder)
                .unwrap_or(std::mem::take(folder));
        });
        if self.folder.as_ref() != Some(folder) {
            self.read(folder);
        }
        for fault in &self.faults {
            ui.label(RichText::new(fault).size(11.0).color(style::ink(ui, Ink::Warning)));
        }
        for (name, preview) in &self.own {
            entry(ui, name, "", preview, cx);
        }
        style::section(ui, "Bundled");
        for (bundled, preview) in Preview::bundled() {
            entry(ui, bundled.name, bundled.summary, preview, cx);
        }
    }

    fn read(&mut self, folder: &str) {
        *self = Self { folder: Some(folder.to_owned()), ..Self::default() };
        let path = folder
            .strip_prefix("~/")
            .zip(std::env::home_dir())
            .map_or(Path::new(folder).to_owned(), |(rest, home)| home.join(rest));
        let mut files: Vec<_> = match path.read_dir() {
            _ if folder.is_empty() => return,
            Ok(entries) => entries
                .flatten()
                .map(|entry| entry.path())
                .filter(|path| has_extension(path, "pws"))
                .collect(),
            Err(error) => return self.faults.push(format!("{folder}: {error}")),
        };
        files.sort();
        match files.len() {
            0 => self.faults.push("It has no .pws file. Save a strategy there.".into()),
            count if count > MAX_FILES => self
                .faults
                .push(format!("Only the first {MAX_FILES} of its {count} files are shown.")),
            _ => {}
        }
        for file in files.iter().take(MAX_FILES) {
            match proofwire_export::find_drawing(file) {
                Ok(strategy) => self.own.push((
                    file.file_stem().unwrap_or_default().to_string_lossy().into(),
                    Preview::new(strategy),
                )),
                Err(error) => {
                    self.faults.extend(error.to_string().lines().next().map(str::to_owned))
                }
            }
        }
    }
}

fn entry(ui: &mut Ui, name: &str, summary: &str, preview: &Preview, cx: &Context) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 72.0), Sense::click());
    response
        .widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, format!("Library {name}")));
    let stroke = if response.hovered() || response.has_focus() {
        (1.2, style::ink(ui, Ink::Accent)).into()
    } else {
        ui.visuals().window_stroke
    };
    ui.painter().rect(rect, 7.0, style::ink(ui, Ink::Paper), stroke, StrokeKind::Inside);
    let (picture, words) = rect.shrink(5.0).split_left_right_at_x(rect.min.x + 84.0);
    preview.paint(ui, picture);
    ui.painter_at(words).text(
        words.left_center() + vec2(6.0, 0.0),
        Align2::LEFT_CENTER,
        name,
        FontId::proportional(13.0),
        style::ink(ui, Ink::Text),
    );
    let response = response.on_hover_ui(|ui| {
        ui.set_width(420.0);
        ui.label(summary);
        let picture = ui.allocate_space(vec2(420.0, 380.0)).1;
        preview.paint(ui, picture);
    });
    offer(ui, response, name, || NewBox::Library(preview.strategy.clone()), cx);
}
