//! The View menu, which the shell carries out.

use super::{chord, commands, key};
use egui::Key;

commands! {
    ViewCommand in "View"
    {
        Palette: "Command palette…" = chord(Key::K),
        Find: "Find…" = chord(Key::F),
    }
    {
        Fit: "Zoom to fit" = key(Key::Home),
        ZoomIn: "Zoom in" = key(Key::Plus),
        ZoomOut: "Zoom out" = key(Key::Minus),
        ActualSize: "Actual size" = key(Key::Num0),
    }
    {
        Sidebar: "Show or hide the sidebar" = chord(Key::B),
        Minimap: "Show or hide the minimap",
    }
    {
        LightTheme: "Light theme",
        DarkTheme: "Dark theme",
        SystemTheme: "The desktop's theme",
    }
    {
        NextTab: "Next tab" = chord(Key::PageDown),
        PreviousTab: "Previous tab" = chord(Key::PageUp),
        StartPage: "Start page",
        Help: "Mouse and keys" = key(Key::F1),
    }
}
