//! The commands that change a drawing: the Edit and Graph menus.

mod edit_menu;
mod graph_menu;

pub(crate) use edit_menu::{EditCommand, paste};
pub(crate) use graph_menu::GraphCommand;
