//! Fonts, colours and the small widgets that every panel shares.

use egui::{
    Color32, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, RichText, Shadow, Stroke,
    TextStyle, Ui, Visuals,
};
use proofwire_diagram::{Ink, Rgb, Theme, text::Font};
use std::sync::{Arc, LazyLock};

static BOLD: LazyLock<FontFamily> = LazyLock::new(|| FontFamily::Name("bold".into()));

pub(crate) fn family(font: Font) -> FontFamily {
    match font {
        Font::Regular => FontFamily::Proportional,
        Font::Bold => BOLD.clone(),
    }
}

pub(crate) fn theme(ctx: &egui::Context) -> Theme {
    if ctx.theme() == egui::Theme::Dark { Theme::Dark } else { Theme::Light }
}

pub(crate) fn colour(theme: Theme, ink: Ink) -> Color32 {
    let Rgb(red, green, blue) = theme.colour(ink);
    Color32::from_rgb(red, green, blue)
}

/// The colour of an ink in the current theme.
pub(crate) fn ink(ui: &Ui, ink: Ink) -> Color32 {
    colour(theme(ui.ctx()), ink)
}

pub(crate) fn bold(text: impl Into<String>) -> RichText {
    RichText::new(text).family(BOLD.clone())
}

/// The title of a part of a panel.
pub(crate) fn section(ui: &mut Ui, title: &str) {
    ui.add_space(6.0);
    ui.label(bold(title).size(12.0).color(ink(ui, Ink::Faint)));
}

/// Quiet text, such as what an empty panel says to do next.
pub(crate) fn hint(ui: &mut Ui, text: impl Into<String>) {
    ui.add(egui::Label::new(note(text)).wrap());
}

/// Text in the colour of what it tells, such as a failure.
pub(crate) fn inked(ui: &mut Ui, meaning: Ink, text: impl Into<RichText>) {
    ui.colored_label(ink(ui, meaning), text);
}

/// Quiet text, for where [`hint`] does not fit.
pub(crate) fn note(text: impl Into<String>) -> RichText {
    RichText::new(text).size(12.0).weak()
}

/// A message as the window shows it: with a capital letter, and quotation marks for its backticks.
pub(crate) fn sentence(text: &str) -> String {
    let text = quoted(text);
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

pub(crate) fn quoted(text: &str) -> String {
    let mut marks = ['“', '”'].into_iter().cycle();
    text.chars()
        .map(
            |character| {
                if character == '`' { marks.next().unwrap_or(character) } else { character }
            },
        )
        .collect()
}

/// A button of one symbol. `meaning` is its tooltip and its accessible name.
pub(crate) fn icon(ui: &mut Ui, symbol: &str, meaning: &str) -> egui::Response {
    let response =
        ui.add(egui::Button::new(RichText::new(symbol).weak()).frame_when_inactive(false));
    named(response, meaning).on_hover_text(meaning)
}

/// Gives a widget its accessible name, where its text is not that.
pub(crate) fn named(response: egui::Response, name: &str) -> egui::Response {
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::WidgetType::Button, response.enabled(), name)
    });
    response
}

/// A field that yields its text once, when the user has changed it and left it, so that typing is one edit.
pub(crate) fn committed_text(ui: &mut Ui, name: &str, current: &str) -> Option<String> {
    let id = ui.id().with(name);
    let draft: Option<String> = ui.data_mut(|data| data.remove_temp(id));
    let mut text = draft.unwrap_or_else(|| current.to_owned());
    let response = ui.add(
        egui::TextEdit::singleline(&mut text)
            .id(id)
            .hint_text(name)
            .desired_width(f32::INFINITY)
            .margin(4.0),
    );
    ui.ctx().accesskit_node_builder(id, |node| node.set_label(name));
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, text));
        return None;
    }
    (text != current && !ui.input(|input| input.key_pressed(egui::Key::Escape)))
        .then(|| text.trim().to_owned())
}

/// For the one field of a popup. Asking on every frame would lose the field its hold on Tab and the arrows.
pub(crate) fn keep_focus(field: &egui::Response) {
    if !field.ctx.memory(|memory| memory.has_focus(field.id)) {
        field.request_focus();
    }
}

/// Selects from one character of a text field to another.
pub(crate) fn select_text(ctx: &egui::Context, field: egui::Id, from: usize, to: usize) {
    use egui::text::{CCursor, CCursorRange};
    let mut state = egui::text_edit::TextEditState::default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(from), CCursor::new(to))));
    state.store(ctx, field);
    // A field without the focus drops its selection.
    ctx.memory_mut(|memory| memory.request_focus(field));
}

/// The button that a panel or dialog leads to.
pub(crate) fn primary<'a>(ui: &Ui, text: &str) -> egui::Button<'a> {
    egui::Button::new(bold(text).color(ink(ui, Ink::Paper)))
        .fill(ink(ui, Ink::Accent))
        .stroke(Stroke::NONE)
}

pub(crate) fn install(ctx: &egui::Context) {
    // egui's own fonts lack the logical symbols, and stay only as a fallback.
    let mut fonts = FontDefinitions::default();
    let fallback = fonts.families[&FontFamily::Proportional].clone();
    let faces = [
        ("sans", FontFamily::Proportional, Font::Regular.data()),
        ("sans-bold", BOLD.clone(), Font::Bold.data()),
        ("mono", FontFamily::Monospace, dejavu::sans_mono::regular()),
    ];
    for (name, family, data) in faces {
        fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(data)));
        fonts.families.insert(
            family,
            [name.into(), "sans".into()].into_iter().chain(fallback.clone()).collect(),
        );
    }
    ctx.set_fonts(fonts);
    ctx.options_mut(|options| options.fallback_theme = egui::Theme::Light);
    // As on most desktops. egui's own 0.3 s misses a leisurely double click.
    ctx.options_mut(|options| options.input_options.max_double_click_delay = 0.5);
    ctx.set_visuals_of(egui::Theme::Light, visuals(Theme::Light, Visuals::light()));
    ctx.set_visuals_of(egui::Theme::Dark, visuals(Theme::Dark, Visuals::dark()));
    ctx.all_styles_mut(|style| {
        style.text_styles = [
            (TextStyle::Small, FontId::proportional(11.0)),
            (TextStyle::Body, FontId::proportional(13.0)),
            (TextStyle::Button, FontId::proportional(13.0)),
            (TextStyle::Monospace, FontId::monospace(12.5)),
            (TextStyle::Heading, FontId::new(16.0, BOLD.clone())),
        ]
        .into();
        style.spacing.item_spacing = egui::vec2(6.0, 5.0);
        style.spacing.button_padding = egui::vec2(8.0, 4.0);
        style.spacing.interact_size.y = 23.0;
        style.interaction.selectable_labels = false;
    });
}

fn visuals(theme: Theme, mut visuals: Visuals) -> Visuals {
    let of = |ink| colour(theme, ink);
    let shade = |share| of(Ink::Paper).lerp_to_gamma(of(Ink::Outline), share);
    let line = Stroke::new(1.0, shade(0.17));
    (visuals.panel_fill, visuals.window_fill) =
        (shade(0.04), of(Ink::Box).lerp_to_gamma(of(Ink::Paper), 0.3));
    (visuals.extreme_bg_color, visuals.faint_bg_color) = (of(Ink::Paper), shade(0.075));
    (visuals.warn_fg_color, visuals.error_fg_color) = (of(Ink::Warning), of(Ink::Failure));
    (visuals.hyperlink_color, visuals.weak_text_color) = (of(Ink::Accent), Some(of(Ink::Faint)));
    visuals.selection.bg_fill = of(Ink::Paper).lerp_to_gamma(of(Ink::Accent), 0.2);
    visuals.selection.stroke = Stroke::new(1.0, of(Ink::Accent).lerp_to_gamma(of(Ink::Text), 0.3));
    (visuals.window_stroke, visuals.window_corner_radius, visuals.menu_corner_radius) =
        (line, CornerRadius::same(10), CornerRadius::same(8));
    visuals.popup_shadow =
        Shadow { offset: [0, 4], blur: 14, spread: 0, color: Color32::from_black_alpha(36) };
    visuals.window_shadow = visuals.popup_shadow;
    // A blinking caret would repaint an idle window.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    let states = [
        (&mut widgets.noninteractive, 0.04),
        (&mut widgets.inactive, 0.11),
        (&mut widgets.hovered, 0.17),
        (&mut widgets.active, 0.23),
        (&mut widgets.open, 0.17),
    ];
    for (state, share) in states {
        (state.bg_fill, state.weak_bg_fill, state.bg_stroke) =
            (shade(share + 0.04), shade(share), Stroke::NONE);
        (state.fg_stroke.color, state.corner_radius, state.expansion) =
            (of(Ink::Text), CornerRadius::same(5), 0.0);
    }
    widgets.noninteractive.bg_stroke = line;
    widgets.inactive.bg_stroke = Stroke::new(1.0, shade(0.15));
    widgets.hovered.bg_stroke = Stroke::new(1.0, shade(0.3));
    widgets.active.bg_stroke = Stroke::new(1.0, of(Ink::Accent));
    visuals
}
