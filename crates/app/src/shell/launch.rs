//! Opening the window.

use super::Editor;
use std::path::PathBuf;

/// Ties the window to its desktop entry, and names the folder of settings and autosaves.
const APP_ID: &str = "proofwire";

const ICON: &[u8] = include_bytes!("../../../../assets/icon.png");

#[derive(Debug, thiserror::Error)]
#[error(
    "cannot open the editor's window: {0}\n\
     The commands need no display: try `proofwire prove`, `check` or `export`, and see `proofwire --help`."
)]
pub struct LaunchError(String);

/// Runs the editor until its window is closed.
pub fn launch(files: Vec<PathBuf>) -> Result<(), LaunchError> {
    #[cfg(all(unix, not(target_os = "macos")))]
    unix::check_display().map_err(LaunchError)?;
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_icon(eframe::icon_data::from_png_bytes(ICON).unwrap_or_default())
        .with_inner_size([1400.0, 900.0])
        .with_min_inner_size([800.0, 520.0]);
    let options = eframe::NativeOptions {
        viewport,
        // The Quit of winit's menu ends the process without a word. With no menu to take it, Cmd+Q
        // comes to our own Quit, which asks about unsaved work.
        #[cfg(target_os = "macos")]
        event_loop_builder: Some(Box::new(|builder| {
            winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
        })),
        ..Default::default()
    };
    let create = Box::new(|context: &eframe::CreationContext| {
        let mut editor = Editor::new(context, files);
        editor.files.join_desktop(&context.egui_ctx);
        if let Some(folder) = eframe::storage_dir(APP_ID) {
            editor.autosave_in(&folder.join("recovery"), &context.egui_ctx);
        }
        Ok(Box::new(editor) as Box<dyn eframe::App>)
    });
    eframe::run_native("Proofwire", options, create).map_err(|error| {
        LaunchError(match error {
            eframe::Error::WinitEventLoop(_) | eframe::Error::Winit(_) => format!("the display does not answer ({error})"),
            _ => format!("it needs OpenGL 2 or later, which Mesa provides even without a graphics card ({error})"),
        })
    })
}

#[cfg(all(unix, not(target_os = "macos")))]
mod unix {
    pub(super) fn check_display() -> Result<(), String> {
        let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        if ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set) {
            return Ok(());
        }
        Err("there is no display, since neither DISPLAY nor WAYLAND_DISPLAY is set. Over SSH, connect with `ssh -X`.".into())
    }
}
