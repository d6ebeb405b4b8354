//! The View menu.

use super::Aim;
use crate::{
    Editor,
    command::{CommandSet, chord, key},
    shell::Dialog,
};
use egui::{Key, KeyboardShortcut, ThemePreference};

const ZOOM_STEP: f64 = 1.3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ViewCommand {
    Palette,
    Find,
    Fit,
    ZoomIn,
    ZoomOut,
    ActualSize,
    Sidebar,
    Minimap,
    Theme(ThemePreference),
    NextTab,
    PreviousTab,
    StartPage,
    Help,
}

impl CommandSet for ViewCommand {
    const TITLE: &'static str = "View";
    const GROUPS: &'static [&'static [Self]] = &[
        &[Self::Palette, Self::Find],
        &[Self::Fit, Self::ZoomIn, Self::ZoomOut, Self::ActualSize],
        &[Self::Sidebar, Self::Minimap],
        &[
            Self::Theme(ThemePreference::Light),
            Self::Theme(ThemePreference::Dark),
            Self::Theme(ThemePreference::System),
        ],
        &[Self::NextTab, Self::PreviousTab, Self::StartPage, Self::Help],
    ];

    fn label(self) -> &'static str {
        match self {
            Self::Palette => "Command palette…",
            Self::Find => "Find…",
            Self::Fit => "Zoom to fit",
            Self::ZoomIn => "Zoom in",
            Self::ZoomOut => "Zoom out",
            Self::ActualSize => "Actual size",
            Self::Sidebar => "Show or hide the sidebar",
            Self::Minimap => "Show or hide the minimap",
            Self::Theme(ThemePreference::Light) => "Light theme",
            Self::Theme(ThemePreference::Dark) => "Dark theme",
            Self::Theme(ThemePreference::System) => "The desktop's theme",
            Self::NextTab => "Next tab",
            Self::PreviousTab => "Previous tab",
            Self::StartPage => "Start page",
            Self::Help => "Mouse and keys",
        }
    }

    fn shortcut(self) -> Option<KeyboardShortcut> {
        match self {
            Self::Palette => chord(Key::K),
            Self::Find => chord(Key::F),
            Self::Fit => key(Key::Home),
            Self::ZoomIn => key(Key::Plus),
            Self::ZoomOut => key(Key::Minus),
            Self::ActualSize => key(Key::Num0),
            Self::Sidebar => chord(Key::B),
            Self::NextTab => chord(Key::PageDown),
            Self::PreviousTab => chord(Key::PageUp),
            Self::Help => key(Key::F1),
            Self::Minimap | Self::Theme(_) | Self::StartPage => None,
        }
    }

    fn is_enabled(self, editor: &Editor) -> bool {
        match self {
            Self::Palette | Self::Theme(_) | Self::StartPage | Self::Help => true,
            Self::NextTab | Self::PreviousTab => !editor.tabs.is_empty(),
            _ => editor.tab().is_some(),
        }
    }

    fn perform(self, editor: &mut Editor, ctx: &egui::Context) {
        let (count, layout) = (editor.tabs.len(), &mut editor.shell.layout);
        match self {
            Self::Palette => editor.shell.dialog = Some(Dialog::Palette(Default::default())),
            Self::Find => editor.shell.dialog = Some(Dialog::Find(Default::default())),
            Self::Help => editor.shell.dialog = Some(Dialog::Help),
            Self::Sidebar => layout.shows_sidebar = !layout.shows_sidebar,
            Self::Minimap => layout.shows_minimap = !layout.shows_minimap,
            Self::Theme(theme) => ctx.set_theme(theme),
            Self::NextTab => {
                editor.active = Some(editor.active.map_or(0, |index| (index + 1) % count))
            }
            Self::PreviousTab => {
                editor.active = Some((editor.active.unwrap_or(0) + count - 1) % count)
            }
            Self::StartPage => editor.active = None,
            Self::Fit | Self::ZoomIn | Self::ZoomOut | Self::ActualSize => {
                let Some(view) = editor.tab_mut().map(|tab| &mut tab.view) else { return };
                let mut target =
                    if let Some(Aim::Glide(target)) = view.aim { target } else { view.camera };
                let factor = match self {
                    Self::ZoomIn => ZOOM_STEP,
                    Self::ZoomOut => ZOOM_STEP.recip(),
                    _ => target.zoom.recip(),
                };
                target.zoom_about(target.viewport.center(), factor);
                view.aim =
                    Some(if self == Self::Fit { Aim::GlideToFit } else { Aim::Glide(target) });
            }
        }
    }
}
