//! Opening the window.

use crate::Editor;
use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
#[error(
    "cannot open the editor's window: {0}\nThe other commands need no display: see `proofwire --help`."
)]
pub struct LaunchError(String);

/// Runs the editor until its window is closed.
pub fn launch(files: Vec<PathBuf>) -> Result<(), LaunchError> {
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("proofwire")
        .with_inner_size([1400.0, 900.0])
        .with_min_inner_size([800.0, 520.0]);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    eframe::run_native(
        "Proofwire",
        options,
        Box::new(|context| {
            let mut editor = Editor::new(context, files);
            editor.files.use_desktop_dialogs();
            Ok(Box::new(editor))
        }),
    )
    .map_err(|error| LaunchError(error.to_string()))
}
