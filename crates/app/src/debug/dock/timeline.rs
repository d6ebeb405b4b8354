//! A bar that scrubs the whole run, with a tick for each dead end.

use crate::{
    debug::{
        playback::{Cursor, Playback},
        words,
    },
    ui::style,
};
use egui::{Align2, FontId, Key, Rect, Sense, Stroke, Ui, WidgetInfo, lerp, pos2, vec2};
use proofwire_diagram::Ink;
use proofwire_runner::StepKind;

const COUNT_WIDTH: f32 = 12.0;

pub(super) fn show(ui: &mut Ui, playback: &mut Playback) {
    let (trace, steps) = (playback.trace(), playback.trace().steps().len());
    let has_end = trace.outcome().is_some();
    // Positions count the moves shown, and the outcome is one past the last.
    let last = steps + usize::from(has_end);
    let position = if playback.cursor() == Cursor::End { last } else { playback.steps_shown() };
    let total = format!("{steps}{}", if has_end { "" } else { "…" });
    let size = vec2(ui.available_width().max(80.0), ui.spacing().interact_size.y);
    let (whole, response) = ui.allocate_exact_size(size, Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::slider(true, position as f64, "Timeline"));
    let count_width = COUNT_WIDTH + 7.2 * (2 * total.chars().count() + 3) as f32;
    let (left, right, y) = (
        whole.left() + 16.0,
        (whole.right() - count_width - 8.0).max(whole.left() + 30.0),
        whole.center().y,
    );
    let x_of = |position: usize| lerp(left..=right, position as f32 / last.max(1) as f32);
    let position_at = |x: f32| {
        (f64::from(((x - left) / (right - left)).clamp(0.0, 1.0)) * last as f64).round() as usize
    };

    let (painter, ink) = (ui.painter(), |ink| style::ink(ui, ink));
    let bar = |to: f32| Rect::from_min_max(pos2(left, y - 2.0), pos2(to, y + 2.0));
    painter.rect_filled(bar(right), 2.0, ink(Ink::Faint).gamma_multiply(0.3));
    painter.rect_filled(bar(x_of(position)), 2.0, ink(Ink::Accent));
    let mut setbacks = playback.setbacks();
    while let Some(&step) = setbacks.first() {
        let (x, is_fatal) =
            (x_of(step + 1), matches!(trace.steps()[step].kind, StepKind::Failed(_)));
        let (reach, colour) = if is_fatal { (7.0, Ink::Failure) } else { (4.5, Ink::Warning) };
        painter.vline(x, y - reach..=y + reach, Stroke::new(2.0, ink(colour)));
        // One tick for every few points keeps this quick however many there are.
        setbacks = &setbacks[setbacks.partition_point(|it| x_of(it + 1) < x + 3.0)..];
    }
    if let Some(outcome) = trace.outcome() {
        painter.circle_filled(pos2(right, y), 4.5, ink(words::status(&outcome.report.status).0));
    }
    let ring = Stroke::new(if response.has_focus() { 3.0 } else { 2.0 }, ink(Ink::Accent));
    painter.circle(pos2(x_of(position), y), 6.0, ink(Ink::Paper), ring);
    let count = format!("{} / {total}", position.min(steps));
    painter.text(
        whole.right_center(),
        Align2::RIGHT_CENTER,
        count,
        FontId::proportional(crate::ui::tokens::text::TINY),
        ink(Ink::Faint),
    );

    let cursor_at =
        |position: usize| if position > steps { Cursor::End } else { Cursor::showing(position) };
    if let Some(pointer) = response.hover_pos().filter(|_| !response.dragged()) {
        let text = match (cursor_at(position_at(pointer.x)), trace.outcome()) {
            (Cursor::After(step), _) => {
                format!("Move {}: {}", step + 1, words::step(playback, step))
            }
            (Cursor::End, Some(outcome)) => words::verdict(&outcome.report.status),
            _ => "The start".to_owned(),
        };
        response.clone().on_hover_text_at_pointer(text);
    }
    let by_key = response.has_focus().then(|| {
        let filter = egui::EventFilter { horizontal_arrows: true, ..Default::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
        let presses = |key| ui.input(|input| input.num_presses(key));
        (position + presses(Key::ArrowRight)).saturating_sub(presses(Key::ArrowLeft)).min(last)
    });
    let by_pointer = response.interact_pointer_pos().map(|it| position_at(it.x));
    if let Some(wanted) = by_pointer.or(by_key.filter(|it| *it != position)) {
        playback.seek(cursor_at(wanted));
        ui.ctx().request_repaint();
    }
}
