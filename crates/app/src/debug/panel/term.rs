//! Goals as text, with their wave-fronts, holes and sinks.

use crate::{
    debug::formula::{self, Difference},
    ui::{style, tokens::text as size},
};
use egui::{Color32, Label, Stroke, TextFormat, TextStyle, Ui, text::LayoutJob};
use proofwire_core::prover::{GoalText, Mark, MarkKind};
use proofwire_diagram::{Hue, Ink};
use proofwire_runner::Bindings;
use std::ops::Range;

/// Laying out more of one formula would make a frame late.
const MOST_BYTES: usize = 3000;
const MOST_HYPOTHESES: usize = 60;
const MOST_LETTERS_OF_A_CHANGE: usize = 140;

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
                        (tint(ui, Ink::Warning, 0.22), Stroke::NONE)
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
                section.format.font_id = egui::FontId::proportional(size::TINY);
            }
            ui.label(job);
        }
    });
}

/// The subterms of a conclusion that were replaced, and what replaced them.
pub(super) fn change(ui: &mut Ui, before: &str, after: &str) {
    let (before, after) = (clipped(before).0, clipped(after).0);
    let Difference { old, new } = Difference::between(before, after);
    ui.scope(|ui| {
        (ui.spacing_mut().interact_size.y, ui.spacing_mut().item_spacing.y) = (0.0, 3.0);
        for (sign, ink, text, marks) in
            [("−", Ink::Failure, before, old), ("+", Ink::Success, after, new)]
        {
            let (text, marks) = formula::shorten(text, &marks, MOST_LETTERS_OF_A_CHANGE);
            let changed = TextFormat { background: tint(ui, ink, 0.18), ..plain(ui, Ink::Text) };
            line(ui, sign, ink, with_marks(&text, &marks, &plain(ui, Ink::Faint), &changed));
        }
    });
}

/// The marks are in order and apart.
pub(in crate::debug) fn with_marks(
    text: &str,
    marks: &[Range<usize>],
    plain: &TextFormat,
    marked: &TextFormat,
) -> LayoutJob {
    let (mut job, mut done) = (LayoutJob::default(), 0);
    for mark in marks {
        job.append(&text[done..mark.start], 0.0, plain.clone());
        job.append(&text[mark.clone()], 0.0, marked.clone());
        done = mark.end;
    }
    job.append(&text[done..], 0.0, plain.clone());
    job
}
