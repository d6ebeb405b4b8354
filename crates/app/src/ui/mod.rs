//! Colours, fonts and the widgets that every panel shares. It knows no strategy.

pub(crate) mod dialog;
pub(crate) mod picker;
pub(crate) mod style;
