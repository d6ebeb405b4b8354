//! The wave-fronts, holes and sinks of a conclusion, as spans of its text.

use crate::{
    embedding::embed,
    goal::Sequent,
    kernel::{Kind, Term},
    signature::Signature,
    syntax::print::{Printer, Types},
};
use proofwire_backend::waves::depths;
use proofwire_core::prover::{Mark, MarkKind};
use std::ops::Range;

/// A printer that outlines puts each subterm between these.
pub(crate) const OPEN: char = '\u{1}';
pub(crate) const CLOSE: char = '\u{2}';

/// Larger conclusions go unmarked: each level of a term is embedded anew.
const MAX_TEXT: usize = 2000;

/// A subterm as it was printed.
struct Printed {
    term: Term,
    range: Range<usize>,
    parts: Vec<Printed>,
}

/// Marks the difference from the first hypothesis that embeds. `text` is the printed conclusion.
pub(crate) fn marks(signature: &Signature, types: Types, goal: &Sequent, text: &str) -> Vec<Mark> {
    let mut marks = Vec::new();
    if text.len() <= MAX_TEXT
        && !text.contains([OPEN, CLOSE])
        && let Some(hypothesis) =
            goal.hypotheses().iter().find(|it| embed(it, goal.conclusion()).is_some())
    {
        let mut printer = Printer::new(signature, types, goal.formulas());
        // Printing a hypothesis decides which variables still need their types written.
        for hypothesis in goal.hypotheses() {
            printer.term(hypothesis);
        }
        printer.outlined = Some(Vec::new());
        let outlined = printer.term(goal.conclusion());
        if let Some(whole) = outline(&outlined, printer.outlined.unwrap_or_default()) {
            annotate(hypothesis.under_foralls().1, goal.conclusion(), &whole, &mut marks);
        }
    }
    marks
}

/// For each formula of the goal, where each of its [`Term::subterms`] stands in its text.
pub(crate) fn subterm_ranges(
    signature: &Signature,
    types: Types,
    goal: &Sequent,
) -> Vec<Vec<Range<usize>>> {
    let mut printer = Printer::new(signature, types, goal.formulas());
    let ranges = |formula: &Term| {
        printer.outlined = Some(Vec::new());
        let text = printer.term(formula);
        let whole = outline(&text, printer.outlined.take().unwrap_or_default());
        let (mut pending, mut latest) = (Vec::from_iter(whole), 0..0);
        // What has no text of its own, like the equation in `a != b`, shares its parent's.
        let range = |term: &Term| {
            if let Some(printed) = pending.pop_if(|it| it.term == *term) {
                latest = printed.range;
                pending.extend(printed.parts.into_iter().rev());
            }
            latest.clone()
        };
        formula.subterms().map(range).collect()
    };
    goal.formulas().map(ranges).collect()
}

/// `terms` are those of the brackets in `text`, in the order of opening.
fn outline(text: &str, terms: Vec<Term>) -> Option<Printed> {
    let (mut terms, mut open, mut offset) = (terms.into_iter(), Vec::new(), 0);
    for character in text.chars() {
        match character {
            OPEN => {
                open.push(Printed { term: terms.next()?, range: offset..offset, parts: Vec::new() })
            }
            CLOSE => {
                let mut closed = open.pop()?;
                closed.range.end = offset;
                let Some(outer) = open.last_mut() else { return Some(closed) };
                outer.parts.push(closed);
            }
            other => offset += other.len_utf8(),
        }
    }
    None
}

fn annotate(skeleton: &Term, term: &Term, printed: &Printed, marks: &mut Vec<Mark>) {
    let mut mark =
        |printed: &Printed, kind| marks.push(Mark { range: printed.range.clone(), kind });
    // Some notation, such as `a != b`, prints two levels of a term as one.
    let part = |index: usize| {
        let is_plain = printed.parts.iter().map(|it| &it.term).eq(term.children());
        if is_plain { &printed.parts[index] } else { printed }
    };
    let Some(fronts) = embed(skeleton, term) else { return };
    if fronts.iter().any(|front| front.depth == 0) {
        let holes = term.children().iter().enumerate();
        let holes =
            holes.filter_map(|(index, hole)| Some((depths(&embed(skeleton, hole)?), index)));
        if let Some((_, index)) = holes.min() {
            mark(printed, MarkKind::WaveFront);
            mark(part(index), MarkKind::Hole);
            annotate(skeleton, &term.children()[index], part(index), marks);
        }
    } else if matches!(skeleton.kind(), Kind::Bound(_)) {
        mark(printed, MarkKind::Sink);
    } else if matches!(skeleton.kind(), Kind::App(..)) {
        for (index, (ours, theirs)) in skeleton.children().iter().zip(term.children()).enumerate() {
            annotate(ours, theirs, part(index), marks);
        }
    }
}
