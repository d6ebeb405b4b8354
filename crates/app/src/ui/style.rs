//! Colours and the small widgets that every panel shares.

pub(crate) use super::{fonts::family, visuals::install};

use super::{
    fonts,
    tokens::{CONTROL_HEIGHT, radius, space, text},
};
use egui::{Button, Color32, FontId, Frame, RichText, Stroke, TextFormat, Ui, text::LayoutJob};
use proofwire_diagram::{Ink, Rgb, Theme, syntax, text::Font};

/// Around the text of a field, which makes it as high as a button.
pub(crate) const FIELD_MARGIN: egui::Margin = egui::Margin::symmetric(6, 4);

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
    RichText::new(text).family(family(Font::Bold))
}

/// The text of a tactic, coloured as on its box.
pub(crate) fn tactic(ctx: &egui::Context, code: &str, size: f32) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (run, ink) in syntax::runs(code) {
        job.append(run, 0.0, TextFormat::simple(FontId::monospace(size), colour(theme(ctx), ink)));
    }
    job
}

/// The title of a part of a panel.
pub(crate) fn section(ui: &mut Ui, title: &str) {
    ui.add_space(space::SNUG);
    ui.label(bold(title).size(text::SMALL).color(ink(ui, Ink::Faint)));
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
pub(crate) fn note(words: impl Into<String>) -> RichText {
    RichText::new(words).size(text::SMALL).weak()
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

/// One of [`super::icons`], as text.
pub(crate) fn glyph(icon: &str) -> RichText {
    RichText::new(icon).family(fonts::ICONS.clone()).size(text::ICON)
}

/// For painting one of [`super::icons`].
pub(crate) fn icon_font(size: f32) -> egui::FontId {
    egui::FontId::new(size, fonts::ICONS.clone())
}

/// An icon that says nothing beyond the words beside it, so a screen reader is not told of it.
pub(crate) fn ornament(ui: &mut Ui, icon: &str, size: f32, meaning: Ink) {
    let (_, rect) = ui.allocate_space(egui::Vec2::splat(size));
    paint_icon(ui, rect.center(), icon, size, meaning);
}

pub(crate) fn paint_icon(ui: &Ui, centre: egui::Pos2, icon: &str, size: f32, meaning: Ink) {
    ui.painter().text(centre, egui::Align2::CENTER_CENTER, icon, icon_font(size), ink(ui, meaning));
}

/// A button of one icon. `meaning` is its tooltip and its accessible name.
pub(crate) fn icon(ui: &mut Ui, icon: &str, meaning: &str) -> egui::Response {
    icon_switch(ui, icon, meaning, false)
}

/// An [`icon`] that is lit while something is on.
pub(crate) fn icon_switch(ui: &mut Ui, icon: &str, meaning: &str, is_on: bool) -> egui::Response {
    let sign = glyph(icon).color(ink(ui, if is_on { Ink::Accent } else { Ink::Faint }));
    let button = Button::selectable(is_on, sign).min_size(egui::Vec2::splat(CONTROL_HEIGHT));
    let padding = std::mem::replace(&mut ui.spacing_mut().button_padding.x, space::TIGHT + 0.5);
    let response = ui.add(button);
    ui.spacing_mut().button_padding.x = padding;
    named(response, meaning).on_hover_text(meaning).on_disabled_hover_text(meaning)
}

/// A button of an icon and words. The words alone are its accessible name.
pub(crate) fn icon_button(ui: &mut Ui, icon: &str, words: &str) -> egui::Response {
    let sign = glyph(icon).color(ink(ui, Ink::Faint));
    named(ui.add(Button::new((sign, words))), words)
}

/// One of a row of pages. The one on show is underlined.
pub(crate) fn page_tab(ui: &mut Ui, title: &str, is_shown: bool) -> egui::Response {
    let words = RichText::new(title).color(ink(ui, if is_shown { Ink::Text } else { Ink::Faint }));
    let response = ui.add(Button::new(words).frame_when_inactive(false));
    if is_shown {
        let rect = response.rect.shrink2(egui::vec2(space::TIGHT, 0.0));
        ui.painter().hline(rect.x_range(), rect.max.y + 1.0, (2.0, ink(ui, Ink::Accent)));
    }
    response.widget_info(|| {
        egui::WidgetInfo::selected(egui::WidgetType::Button, true, is_shown, title)
    });
    response
}

/// A list that drops down.
pub(crate) fn combo(id: impl egui::AsIdSalt) -> egui::ComboBox {
    egui::ComboBox::from_id_salt(id).icon(|ui, rect, _, _| {
        paint_icon(ui, rect.center(), super::icons::CARET_DOWN, text::SMALL, Ink::Faint)
    })
}

/// A field that narrows a list.
pub(crate) fn search_field<'a>(ui: &Ui, query: &'a mut String, hint: &str) -> egui::TextEdit<'a> {
    let lens = glyph(super::icons::MAGNIFYING_GLASS).color(ink(ui, Ink::Faint));
    let field = egui::TextEdit::singleline(query).prefix(lens).hint_text(hint);
    field.desired_width(f32::INFINITY).margin(FIELD_MARGIN)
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
    committed_field(ui, name, name, current)
}

/// [`committed_text`], with something other than its name to show while it is empty.
pub(crate) fn committed_field(
    ui: &mut Ui,
    name: &str,
    hint: &str,
    current: &str,
) -> Option<String> {
    let id = ui.id().with(name);
    let draft: Option<String> = ui.data_mut(|data| data.remove_temp(id));
    let mut text = draft.unwrap_or_else(|| current.to_owned());
    let response = ui.add(
        egui::TextEdit::singleline(&mut text)
            .id(id)
            .hint_text(hint)
            .desired_width(f32::INFINITY)
            .margin(FIELD_MARGIN),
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
pub(crate) fn primary<'a>(ui: &Ui, text: &str) -> Button<'a> {
    Button::new(bold(text).color(ink(ui, Ink::OnAccent)))
        .fill(ink(ui, Ink::Accent))
        .stroke(Stroke::NONE)
}

/// A surface that stands out from a panel.
pub(crate) fn card(ui: &Ui) -> Frame {
    let frame = Frame::new().fill(ink(ui, Ink::Paper)).stroke(ui.visuals().window_stroke);
    frame.corner_radius(radius::CARD).inner_margin(space::NORMAL)
}
