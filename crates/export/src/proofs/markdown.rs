//! Proofs as CommonMark. Cases are the items of a list, and calculations are blocks of code.

use super::{on_one_line, paragraphs, text::calculation};
use proofwire_core::prose::{Claim, Content, Prose, Span, Title};

pub(super) fn write(proofs: &[&Prose]) -> String {
    let proofs = proofs.iter().map(|it| it.claims.iter().map(claim).collect::<Vec<_>>().join("\n"));
    proofs.collect::<Vec<_>>().join("\n---\n\n")
}

fn claim(Claim { title, statement, lines }: &Claim) -> String {
    let heading = match title {
        Title::Theorem(Some(name)) => format!("## Theorem {}", code(name)),
        Title::Theorem(None) => format!("## {title}"),
        Title::Lemma(_) => format!("### {title}"),
    };
    let mut text = format!("{heading}\n\n{}\n\n*Proof.*\n", code(statement));
    for paragraph in paragraphs(lines) {
        let rows = match &paragraph[0].content {
            Content::Sentence(spans) => vec![sentence(spans)],
            Content::Case(spans) => vec![format!("- {}", sentence(spans))],
            Content::Calculation { .. } => {
                let rows = calculation(paragraph);
                let fence = "`".repeat(3.max(longest_backticks(&rows.concat()) + 1));
                [vec![fence.clone()], rows, vec![fence]].concat()
            }
        };
        text.push('\n');
        for row in rows {
            text += &format!("{}{row}\n", "  ".repeat(paragraph[0].depth));
        }
    }
    text + "\n∎\n"
}

fn sentence(spans: &[Span]) -> String {
    let escaped = |it: char| {
        let is_markup = it.is_ascii_punctuation() && !matches!(it, ',' | '.');
        is_markup.then_some('\\').into_iter().chain([it])
    };
    let spans = spans.iter().map(|span| match span {
        Span::Words(words) => on_one_line(words).chars().flat_map(escaped).collect(),
        Span::Formula(formula) => code(formula),
    });
    spans.collect()
}

fn code(text: &str) -> String {
    let quote = "`".repeat(longest_backticks(text) + 1);
    let space = if quote.len() > 1 || text.is_empty() { " " } else { "" };
    format!("{quote}{space}{}{space}{quote}", on_one_line(text))
}

fn longest_backticks(text: &str) -> usize {
    text.split(|it| it != '`').map(str::len).max().unwrap_or(0)
}
