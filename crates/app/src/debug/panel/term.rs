//! Goals as text, with their wave-fronts, holes and sinks.

use crate::ui::style;
use egui::{Color32, Label, Stroke, TextFormat, TextStyle, Ui, text::LayoutJob};
use proofwire_core::prover::{GoalText, Mark, MarkKind};
use proofwire_diagram::{Hue, Ink};
use proofwire_runner::Bindings;
use std::ops::Range;

/// Laying out more of one formula would make a frame late.
const MOST_BYTES: usize = 3000;
const MOST_HYPOTHESES: usize = 60;
/// How much of what has not changed is shown on either side of a change.
const CONTEXT_BYTES: usize = 10;

fn plain(ui: &Ui, ink: Ink) -> TextFormat {
    TextFormat::simple(TextStyle::Monospace.resolve(ui.style()), style::ink(ui, ink))
}

fn tint(ui: &Ui, ink: Ink, share: f32) -> Color32 {
    style::ink(ui, Ink::Paper).lerp_to_gamma(style::ink(ui, ink), share)
}

fn clipped(text: &str) -> (&str, &'static str) {
    let end = text.floor_char_boundary(MOST_BYTES);
    (&text[..end], if end < text.len() { "…" } else { "" })
}

/// A wave-front is shaded, its hole is underlined and not shaded, and a sink stands between ⌊ and ⌋.
/// What a wire has matched is tinted and underlined in the accent colour.
fn marked(ui: &Ui, text: &str, marks: &[Mark], matched: &[Range<usize>]) -> LayoutJob {
    let ((text, ellipsis), mut job) = (clipped(text), LayoutJob::default());
    let ranges = marks.iter().map(|it| &it.range).chain(matched);
    let ends = ranges.flat_map(|it| [it.start, it.end]).chain([0, text.len()]);
    let mut cuts: Vec<_> = ends.filter(|it| text.is_char_boundary(*it)).collect();
    cuts.sort_unstable();
    cuts.dedup();
    for pair in cuts.windows(2) {
        let (mut format, mut brackets) = (plain(ui, Ink::Text), ("", ""));
        for Mark { range, kind } in marks.iter().filter(|it| it.range.contains(&pair[0])) {
            match kind {
                MarkKind::WaveFront => {
                    (format.background, format.underline) =
                        (tint(ui, Ink::Warning, 0.32), Stroke::NONE)
                }
                MarkKind::Hole => {
                    (format.background, format.underline) =
                        (Color32::TRANSPARENT, Stroke::new(1.5, style::ink(ui, Ink::Warning)));
                }
                MarkKind::Sink => {
                    format.color = style::ink(ui, Ink::Accent);
                    brackets = (
                        if range.start == pair[0] { "⌊" } else { "" },
                        if range.end == pair[1] { "⌋" } else { "" },
                    );
                }
                _ => {}
            }
        }
        if matched.iter().any(|it| it.contains(&pair[0])) {
            (format.background, format.underline) =
                (tint(ui, Ink::Accent, 0.2), Stroke::new(1.5, style::ink(ui, Ink::Accent)));
        }
        job.append(&[brackets.0, &text[pair[0]..pair[1]], brackets.1].concat(), 0.0, format);
    }
    job.append(ellipsis, 0.0, plain(ui, Ink::Faint));
    job
}

fn line(ui: &mut Ui, sign: &str, ink: Ink, job: LayoutJob) {
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 5.0;
        ui.label(egui::RichText::new(sign).monospace().color(style::ink(ui, ink)));
        ui.add(Label::new(job).wrap());
    });
}

/// Hypotheses, then the conclusion. Those that `parent` lacks, or alone has, are marked.
pub(in crate::debug) fn sequent(ui: &mut Ui, goal: &GoalText, parent: Option<&GoalText>) {
    bound_sequent(ui, goal, parent, None);
}

/// A [`sequent`] with what its wire has matched marked, and its variables below.
pub(in crate::debug) fn bound_sequent(
    ui: &mut Ui,
    goal: &GoalText,
    parent: Option<&GoalText>,
    bindings: Option<&Bindings>,
) {
    let matched = |hypothesis| bindings.map(|it| it.matched_in(hypothesis)).unwrap_or_default();
    ui.scope(|ui| {
        (ui.spacing_mut().interact_size.y, ui.spacing_mut().item_spacing.y) = (0.0, 3.0);
        for (number, hypothesis) in goal.hypotheses.iter().enumerate().take(MOST_HYPOTHESES) {
            let is_new = parent.is_some_and(|it| !it.hypotheses.contains(hypothesis));
            line(
                ui,
                if is_new { "+" } else { " " },
                Ink::Success,
                marked(ui, hypothesis, &[], &matched(Some(number))),
            );
        }
        if goal.hypotheses.len() > MOST_HYPOTHESES {
            style::hint(ui, format!("and {} more", goal.hypotheses.len() - MOST_HYPOTHESES));
        }
        let older = parent.into_iter().flat_map(|it| &it.hypotheses).take(MOST_HYPOTHESES);
        for gone in older.filter(|it| !goal.hypotheses.contains(it)) {
            let strikethrough = Stroke::new(1.0, style::ink(ui, Ink::Faint));
            let format = TextFormat { strikethrough, ..plain(ui, Ink::Faint) };
            line(
                ui,
                "−",
                Ink::Failure,
                LayoutJob::single_section(clipped(gone).0.to_owned(), format),
            );
        }
        line(ui, "⊢", Ink::Faint, marked(ui, &goal.conclusion, &goal.marks, &matched(None)));
        for (name, value) in bindings.into_iter().flat_map(|it| &it.values).take(MOST_HYPOTHESES) {
            let (mut job, (value, ellipsis)) = (LayoutJob::default(), clipped(value));
            let background = style::ink(ui, Ink::Chip(Hue::of_variable(name)));
            job.append(name, 0.0, TextFormat { background, ..plain(ui, Ink::Text) });
            job.append(&format!(" = {value}{ellipsis}"), 0.0, plain(ui, Ink::Text));
            line(ui, "$", Ink::Faint, job);
        }
    });
}

/// What the marks of a goal mean, each in its own look.
pub(super) fn legend(ui: &mut Ui, marks: &[Mark]) {
    let kinds =
        [(MarkKind::WaveFront, "wave-front"), (MarkKind::Hole, "hole"), (MarkKind::Sink, "sink")];
    if marks.is_empty() {
        return;
    }
    ui.horizontal(|ui| {
        for (kind, word) in
            kinds.into_iter().filter(|(kind, _)| marks.iter().any(|it| it.kind == *kind))
        {
            let mut job = marked(ui, word, &[Mark { range: 0..word.len(), kind }], &[]);
            for section in &mut job.sections {
                section.format.font_id = egui::FontId::proportional(10.5);
            }
            ui.label(job);
        }
    });
}

/// The part of a conclusion that was replaced, and what replaced it.
pub(super) fn change(ui: &mut Ui, before: &str, after: &str) {
    let (old, new) = difference(before, after);
    ui.scope(|ui| {
        (ui.spacing_mut().interact_size.y, ui.spacing_mut().item_spacing.y) = (0.0, 3.0);
        for (sign, ink, text, range) in
            [("−", Ink::Failure, before, old), ("+", Ink::Success, after, new)]
        {
            let from = text.floor_char_boundary(range.start.saturating_sub(CONTEXT_BYTES));
            let from = text[..from]
                .rfind(' ')
                .filter(|it| from - it < CONTEXT_BYTES)
                .unwrap_or(if from < CONTEXT_BYTES { 0 } else { from });
            let to = text.floor_char_boundary(range.end + CONTEXT_BYTES);
            let to = to + text[to..].find(' ').unwrap_or(text.len() - to).min(CONTEXT_BYTES);
            let to = text.floor_char_boundary(to);
            let (faint, mut job) = (plain(ui, Ink::Faint), LayoutJob::default());
            job.append(
                &[if from > 0 { "…" } else { "" }, &text[from..range.start]].concat(),
                0.0,
                faint.clone(),
            );
            let (changed, ellipsis) = clipped(&text[range.clone()]);
            job.append(
                &[changed, ellipsis].concat(),
                0.0,
                TextFormat { background: tint(ui, ink, 0.16), ..plain(ui, Ink::Text) },
            );
            job.append(
                &[&text[range.end..to], if to < text.len() { "…" } else { "" }].concat(),
                0.0,
                faint,
            );
            line(ui, sign, ink, job);
        }
    });
}

/// What is left of each text without the whole words that both begin and end with.
fn difference(a: &str, b: &str) -> (Range<usize>, Range<usize>) {
    fn words(text: &str) -> Vec<&str> {
        let is_letter = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
        let pieces = text.split_inclusive(|c| !is_letter(c));
        pieces
            .flat_map(|it| {
                <[_; 2]>::from(it.split_at(it.trim_end_matches(|c| !is_letter(c)).len()))
            })
            .filter(|it| !it.is_empty())
            .collect()
    }
    let (ours, theirs) = (words(a), words(b));
    let start = ours.iter().zip(&theirs).take_while(|(x, y)| x == y).count();
    let ends = ours[start..].iter().rev().zip(theirs[start..].iter().rev());
    let tail: usize = ends.take_while(|(x, y)| x == y).map(|(it, _)| it.len()).sum();
    let head: usize = ours[..start].iter().map(|it| it.len()).sum();
    (head..a.len() - tail, head..b.len() - tail)
}

#[cfg(test)]
mod tests {
    use super::difference;

    #[test]
    fn a_change_is_made_of_whole_words() {
        for (a, b, old, new) in [
            ("S n + Z = S n", "S (n + Z) = S n", "n + Z", "(n + Z)"),
            ("rev xs = ys", "rev xs1 = ys", "xs", "xs1"),
            ("a ∧ a", "a", " ∧ a", ""),
            ("same", "same", "", ""),
        ] {
            let (ours, theirs) = difference(a, b);
            assert_eq!((&a[ours], &b[theirs]), (old, new));
        }
    }
}
