//! The sizes that the interface is built from. Its colours are the inks of `proofwire_diagram`.

/// Of text, in points.
pub(crate) mod text {
    /// Badges, and the titles of sections.
    pub(crate) const TINY: f32 = 11.0;
    pub(crate) const SMALL: f32 = 12.0;
    pub(crate) const CODE: f32 = 12.5;
    pub(crate) const BODY: f32 = 13.0;
    pub(crate) const ICON: f32 = 15.0;
    pub(crate) const HEADING: f32 = 16.0;
    pub(crate) const TITLE: f32 = 28.0;
}

/// Gaps and margins.
pub(crate) mod space {
    pub(crate) const TIGHT: f32 = 4.0;
    pub(crate) const SNUG: f32 = 6.0;
    pub(crate) const NORMAL: f32 = 8.0;
    pub(crate) const WIDE: f32 = 12.0;
    pub(crate) const LOOSE: f32 = 20.0;
}

/// Of corners.
pub(crate) mod radius {
    pub(crate) const CONTROL: u8 = 5;
    pub(crate) const CARD: u8 = 8;
    pub(crate) const DIALOG: u8 = 12;
}

/// Of a button, a field or a row of a list.
pub(crate) const CONTROL_HEIGHT: f32 = 24.0;

/// A window this wide has room for wider panels, and for the source beside the sidebar.
pub(crate) const ROOMY_WIDTH: f32 = 1900.0;
