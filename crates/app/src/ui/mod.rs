//! Design tokens, fonts and the widgets that every panel shares. It knows no strategy.

pub(crate) mod dialog;
mod fonts;
pub(crate) mod picker;
pub(crate) mod style;
pub(crate) mod tokens;
mod visuals;

/// They show only through [`style::glyph`] and the widgets that take an icon: the text fonts have
/// other signs at some of the same code points.
pub(crate) use egui_phosphor::regular as icons;
