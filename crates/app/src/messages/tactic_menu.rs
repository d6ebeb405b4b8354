//! The Tactics menu, for those that a prover's file already has.

use super::{chord, commands};
use egui::Key;

commands! {
    TacticCommand in "Tactics"
    {
        Draw: "Draw a tactic of the file…" = chord(Key::T),
        Open: "Open into its drawing" = chord(Key::T).shifted(),
        ShowSource: "Show the box's source line",
    }
}
