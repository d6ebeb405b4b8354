//! The chooser inside our own window, for a desktop that has none.

use super::{Answer, Request, is_among};
use crate::{files::name_of, ui::style};
use egui::{Align2, Color32, Key, LayerId, Modifiers, Order, Shape, layers::ShapeIdx};
use egui_file_dialog::{DialogState, FileDialog, Filter};
use proofwire_core::did_you_mean;
use proofwire_diagram::Ink;
use std::path::Path;

pub(super) fn open(request: &Request) -> FileDialog {
    let (kinds, extensions) = (request.kinds(), request.extensions.clone());
    let mut dialog = FileDialog::new()
        .title(request.title)
        .initial_directory(request.folder.clone())
        .default_file_name(request.new_name.as_deref().unwrap_or_default())
        .allow_path_edit_to_save_file_without_extension(true)
        .add_file_filter(&kinds, Filter::new(move |path: &Path| is_among(path, &extensions)))
        .default_file_filter(&kinds)
        .anchor(Align2::CENTER_CENTER, [0.0, 0.0])
        .default_size([720.0, 420.0])
        .load_via_thread(false)
        .show_pinned_folders(false);
    let mut recent = request.recent_folders.clone();
    recent.sort();
    recent.dedup();
    if !recent.is_empty() {
        dialog = dialog.add_quick_access("Recent", |places| {
            for folder in recent {
                places.add_path(&name_of(&folder), folder);
            }
        });
    }
    let labels = dialog.labels_mut();
    (labels.open_button, labels.save_button) = ("Open this".into(), "Save here".into());
    (labels.cancel_button, labels.overwrite) = ("Cancel".into(), "Replace".into());
    if request.new_name.is_some() {
        dialog.save_file()
    } else {
        dialog.pick_file()
    }
    dialog
}

pub(super) fn show(
    dialog: &mut FileDialog,
    request: &Request,
    ctx: &egui::Context,
) -> Option<Answer> {
    if ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape)) {
        return Some(Answer::Cancelled);
    }
    match dialog.user_data::<String>().cloned() {
        Some(complaint) => dialog.update_with_right_panel_ui(ctx, &mut |ui, _| {
            style::inked(ui, Ink::Failure, &complaint)
        }),
        None => dialog.update(ctx),
    };
    // This keeps the editor's shortcuts from it.
    let layer = LayerId::new(Order::Middle, dialog.get_window_id());
    ctx.memory_mut(|memory| memory.set_modal_layer(layer));
    recolour(ctx, layer);
    // It takes a typed path that does not exist for a folder.
    if let Some(missing) = dialog.storage_mut().last_visited_dir.take_if(|path| !path.exists()) {
        let nearest = missing.ancestors().find(|path| path.is_dir())?;
        *dialog = open(&Request { folder: nearest.to_owned(), ..request.clone() });
        dialog.set_user_data(complaint(&missing));
        dialog.set_right_panel_width(190.0);
    }
    match dialog.state() {
        DialogState::Open => None,
        DialogState::Picked(path) => Some(request.answer(path.clone())),
        _ => Some(Answer::Cancelled),
    }
}

fn complaint(missing: &Path) -> String {
    let folder = missing.parent().unwrap_or(missing);
    let Ok(entries) = folder.read_dir() else {
        return format!("There is no folder {}", folder.display());
    };
    let siblings: Vec<_> = entries.flatten().map(|entry| name_of(&entry.path())).collect();
    let name = name_of(missing);
    format!("There is no file `{name}`{}", did_you_mean(&name, siblings.iter().map(String::as_str)))
}

/// The dialog fills its fields with black in any theme, and writes the chosen name in the pale
/// colour that we put behind a selection. Neither could be read.
fn recolour(ctx: &egui::Context, layer: LayerId) {
    let visuals = ctx.global_style().visuals.clone();
    ctx.graphics_mut(|graphics| {
        let shapes = graphics.entry(layer);
        for index in 0..shapes.next_idx().0 {
            shapes.mutate_shape(ShapeIdx(index), |clipped| match &mut clipped.shape {
                Shape::Rect(rect) if rect.fill == Color32::from_black_alpha(250) => {
                    rect.fill = visuals.extreme_bg_color;
                }
                Shape::Text(text)
                    if text
                        .galley
                        .job
                        .sections
                        .iter()
                        .any(|it| it.format.color == visuals.selection.bg_fill) =>
                {
                    text.override_text_color = Some(visuals.text_color());
                }
                _ => {}
            });
        }
    });
}
