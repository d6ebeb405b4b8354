//! Proofs as plain text.

use super::{on_one_line, paragraphs};
use proofwire_core::prose::{Claim, Content, Line, Prose, Span};

/// Reasons line up after formulas of up to this many characters.
const MAX_FORMULA_WIDTH: usize = 64;

pub(super) fn write(proofs: &[&Prose]) -> String {
    let claims = proofs.iter().flat_map(|proof| &proof.claims);
    claims.map(claim).collect::<Vec<_>>().join("\n")
}

fn claim(Claim { title, statement, lines }: &Claim) -> String {
    let mut text = on_one_line(&format!("{title}: {statement}")) + "\n";
    for paragraph in paragraphs(lines) {
        let indent = "  ".repeat(paragraph[0].depth + 1);
        let rows = match &paragraph[0].content {
            Content::Sentence(spans) | Content::Case(spans) => vec![sentence(spans, "`")],
            Content::Calculation { .. } => calculation(paragraph),
        };
        for row in rows {
            text += &format!("{indent}{row}\n");
        }
    }
    text
}

fn sentence(spans: &[Span], quote: &str) -> String {
    let spans = spans.iter().map(|span| match span {
        Span::Words(words) => words.clone(),
        Span::Formula(formula) if formula.contains('`') && !quote.is_empty() => {
            format!("\"{formula}\"")
        }
        Span::Formula(formula) => format!("{quote}{formula}{quote}"),
    });
    on_one_line(&spans.collect::<String>())
}

/// The rows, in three columns.
pub(super) fn calculation(lines: &[Line]) -> Vec<String> {
    let rows = lines.iter().filter_map(|line| match &line.content {
        Content::Calculation { relation, formula, reason } => Some((relation, formula, reason)),
        _ => None,
    });
    let sign = rows.clone().map(|(relation, ..)| relation.chars().count()).max().unwrap_or(0);
    let widths = rows.clone().map(|(_, formula, _)| formula.chars().count());
    let width = widths.filter(|width| *width <= MAX_FORMULA_WIDTH).max().unwrap_or(0);
    let row = |(relation, formula, reason): (_, _, &Vec<Span>)| {
        let row = format!("{relation:>sign$} {formula:<width$}   {}", sentence(reason, ""));
        on_one_line(row.trim_end())
    };
    rows.map(row).collect()
}
