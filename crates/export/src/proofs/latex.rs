//! Proofs as a document for pdflatex.

use crate::tikz::Typesetter;
use proofwire_core::prose::{Claim, Content, Line, Prose, Span, Title};

/// What stands alone in a formula, and the symbol that it is set as.
const SYMBOLS: [(&str, &str); 10] = [
    ("forall", "∀"),
    ("exists", "∃"),
    ("not", "¬"),
    ("&&", "∧"),
    ("||", "∨"),
    ("->", "→"),
    ("<->", "↔"),
    ("!=", "≠"),
    ("<=", "≤"),
    (">=", "≥"),
];
/// Deeper cases are not indented further, or no room would be left.
const MAX_INDENT: usize = 16;

pub(super) fn write(proofs: &[&Prose]) -> String {
    let mut typesetter = Typesetter::default();
    let mut proof = |it: &&Prose| it.claims.iter().map(|it| claim(&mut typesetter, it)).collect();
    let body = proofs.iter().map(&mut proof).collect::<Vec<String>>().join("\\bigskip\\hrule\n\n");
    let glyphs = typesetter.definitions();
    let drawing = if glyphs.is_empty() { "" } else { "\\usepackage{tikz}\n" };
    let head = include_str!("head.tex");
    format!("{head}{drawing}{glyphs}\\begin{{document}}\n\n{body}\\end{{document}}\n")
}

fn claim(typesetter: &mut Typesetter, Claim { title, statement, lines }: &Claim) -> String {
    let title = match title {
        Title::Theorem(Some(name)) => format!("Theorem \\pwformula{{{}}}", typesetter.set(name)),
        _ => title.to_string(),
    };
    let mut text = format!("\\pwclaim{{{title}}}{{{}}}\n", formula(typesetter, statement));
    for Line { depth, content, .. } in lines {
        let (command, arguments) = match content {
            Content::Sentence(spans) => ("pwline", vec![sentence(typesetter, spans)]),
            Content::Case(spans) => ("pwcase", vec![sentence(typesetter, spans)]),
            Content::Calculation { relation, formula: term, reason } => {
                let [relation, term] = [relation, term].map(|it| formula(typesetter, it));
                ("pwrow", vec![relation, term, sentence(typesetter, reason)])
            }
        };
        text += &format!("\\{command}{{{}}}{{{}}}\n", MAX_INDENT.min(*depth), arguments.join("}{"));
    }
    text + "\\pwend\n\n"
}

fn sentence(typesetter: &mut Typesetter, spans: &[Span]) -> String {
    let spans = spans.iter().map(|span| match span {
        Span::Words(words) => typesetter.set(words),
        Span::Formula(text) => formula(typesetter, text),
    });
    spans.collect()
}

fn formula(typesetter: &mut Typesetter, text: &str) -> String {
    let symbolic = |word: &str| {
        let bare = word.trim_start_matches('(');
        let symbol = SYMBOLS.iter().find(|(plain, _)| *plain == bare);
        symbol.map_or(word.to_owned(), |(plain, symbol)| word.replace(plain, symbol))
    };
    // Every second part is a name in backticks, which stays as it is.
    let parts = text.split('`').enumerate().map(|(index, part)| match index % 2 {
        0 => part.split(' ').map(symbolic).collect::<Vec<_>>().join(" "),
        _ => part.to_owned(),
    });
    format!("\\pwformula{{{}}}", typesetter.set(&parts.collect::<Vec<_>>().join("`")))
}
