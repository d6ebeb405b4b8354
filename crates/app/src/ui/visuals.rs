//! The design tokens, as egui's style.

use super::{
    fonts,
    style::colour,
    tokens::{CONTROL_HEIGHT, radius, space, text},
};
use egui::{Color32, FontId, Shadow, Stroke, TextStyle, Visuals, vec2};
use proofwire_diagram::{Ink, Theme, text::Font};

pub(crate) fn install(ctx: &egui::Context) {
    ctx.set_fonts(fonts::definitions());
    ctx.options_mut(|options| options.fallback_theme = egui::Theme::Light);
    // As on most desktops. egui's own 0.3 s misses a leisurely double click.
    ctx.options_mut(|options| options.input_options.max_double_click_delay = 0.5);
    ctx.set_visuals_of(egui::Theme::Light, visuals(Theme::Light, Visuals::light()));
    ctx.set_visuals_of(egui::Theme::Dark, visuals(Theme::Dark, Visuals::dark()));
    ctx.all_styles_mut(|style| {
        style.text_styles = [
            (TextStyle::Small, FontId::proportional(text::TINY)),
            (TextStyle::Body, FontId::proportional(text::BODY)),
            (TextStyle::Button, FontId::proportional(text::BODY)),
            (TextStyle::Monospace, FontId::monospace(text::CODE)),
            (TextStyle::Heading, FontId::new(text::HEADING, fonts::family(Font::Bold))),
        ]
        .into();
        let spacing = &mut style.spacing;
        spacing.item_spacing = vec2(space::SNUG, space::SNUG);
        spacing.button_padding = vec2(space::NORMAL, space::TIGHT);
        spacing.interact_size.y = CONTROL_HEIGHT;
        spacing.menu_margin = space::SNUG.into();
        (spacing.icon_width, spacing.icon_spacing) = (text::ICON, space::SNUG);
        style.interaction.selectable_labels = false;
    });
}

fn visuals(theme: Theme, mut visuals: Visuals) -> Visuals {
    let of = |ink| colour(theme, ink);
    let line = Stroke::new(1.0, of(Ink::Border));
    let stronger = |share| of(Ink::Border).lerp_to_gamma(of(Ink::Outline), share);
    (visuals.panel_fill, visuals.window_fill) = (of(Ink::Panel), of(Ink::Raised));
    (visuals.extreme_bg_color, visuals.code_bg_color) = (of(Ink::Paper), of(Ink::Hover));
    visuals.faint_bg_color = of(Ink::Panel).lerp_to_gamma(of(Ink::Hover), 0.4);
    (visuals.warn_fg_color, visuals.error_fg_color) = (of(Ink::Warning), of(Ink::Failure));
    (visuals.hyperlink_color, visuals.weak_text_color) = (of(Ink::Accent), Some(of(Ink::Faint)));
    visuals.selection.bg_fill = of(Ink::Selected);
    visuals.selection.stroke = Stroke::new(1.0, of(Ink::Accent).lerp_to_gamma(of(Ink::Text), 0.25));
    visuals.window_stroke = line;
    visuals.window_corner_radius = radius::DIALOG.into();
    visuals.menu_corner_radius = radius::CARD.into();
    let shade = Color32::from_black_alpha(if theme == Theme::Light { 30 } else { 110 });
    visuals.popup_shadow = Shadow { offset: [0, 6], blur: 20, spread: 0, color: shade };
    visuals.window_shadow = visuals.popup_shadow;
    // A blinking caret would repaint an idle window.
    visuals.text_cursor.blink = false;
    visuals.text_cursor.stroke.color = of(Ink::Accent);
    let widgets = &mut visuals.widgets;
    let states = [
        (&mut widgets.noninteractive, Ink::Panel, of(Ink::Border)),
        (&mut widgets.inactive, Ink::Raised, stronger(0.12)),
        (&mut widgets.hovered, Ink::Hover, stronger(0.3)),
        (&mut widgets.active, Ink::Selected, of(Ink::Accent)),
        (&mut widgets.open, Ink::Hover, stronger(0.3)),
    ];
    for (state, fill, edge) in states {
        (state.bg_fill, state.weak_bg_fill) = (of(fill), of(fill));
        (state.bg_stroke, state.fg_stroke.color) = (Stroke::new(1.0, edge), of(Ink::Text));
        (state.corner_radius, state.expansion) = (radius::CONTROL.into(), 0.0);
    }
    widgets.inactive.fg_stroke.width = 1.3;
    // A slider's rail and a scroll bar's handle must show on a panel.
    widgets.inactive.bg_fill = of(Ink::Border);
    visuals
}
