//! A proof in prose, as a recording stores it.

use proofwire_core::prose::{self, Prose};
use serde::{Deserialize, Serialize};

/// A file's cases go no deeper, since writing a proof out indents each line by its depth.
const MAX_DEPTH: usize = 1000;

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a claim")]
pub(super) struct Claim {
    title: Title,
    statement: String,
    lines: Vec<Line>,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "a title")]
enum Title {
    Lemma { lemma: usize },
    Theorem { theorem: Option<String> },
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a line of a proof")]
struct Line {
    #[serde(default)]
    depth: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    step: Option<usize>,
    #[serde(flatten)]
    content: Content,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Content {
    Sentence(Vec<Span>),
    Case(Vec<Span>),
    Calculation { relation: String, formula: String, reason: Vec<Span> },
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "words or a formula")]
enum Span {
    Words { words: String },
    Formula { formula: String },
}

pub(super) fn store(prose: &Prose) -> Vec<Claim> {
    let spans = |spans: Vec<prose::Span>| {
        let stored = spans.into_iter().map(|span| match span {
            prose::Span::Words(words) => Span::Words { words },
            prose::Span::Formula(formula) => Span::Formula { formula },
        });
        stored.collect()
    };
    let line = |prose::Line { depth, content, step }| {
        let content = match content {
            prose::Content::Sentence(text) => Content::Sentence(spans(text)),
            prose::Content::Case(text) => Content::Case(spans(text)),
            prose::Content::Calculation { relation, formula, reason } => {
                Content::Calculation { relation, formula, reason: spans(reason) }
            }
        };
        Line { depth, step, content }
    };
    let claim = |prose::Claim { title, statement, lines }| {
        let title = match title {
            prose::Title::Lemma(lemma) => Title::Lemma { lemma },
            prose::Title::Theorem(theorem) => Title::Theorem { theorem },
        };
        Claim { title, statement, lines: lines.into_iter().map(line).collect() }
    };
    prose.claims.iter().cloned().map(claim).collect()
}

/// A line may name a step that the recording lacks, as when that was cut short.
pub(super) fn load(claims: Vec<Claim>) -> Prose {
    let spans = |spans: Vec<Span>| {
        let loaded = spans.into_iter().map(|span| match span {
            Span::Words { words } => prose::Span::Words(words),
            Span::Formula { formula } => prose::Span::Formula(formula),
        });
        loaded.collect()
    };
    let line = |Line { depth, step, content }| {
        let content = match content {
            Content::Sentence(text) => prose::Content::Sentence(spans(text)),
            Content::Case(text) => prose::Content::Case(spans(text)),
            Content::Calculation { relation, formula, reason } => {
                prose::Content::Calculation { relation, formula, reason: spans(reason) }
            }
        };
        prose::Line { depth: depth.min(MAX_DEPTH), content, step }
    };
    let claim = |Claim { title, statement, lines }| {
        let title = match title {
            Title::Lemma { lemma } => prose::Title::Lemma(lemma),
            Title::Theorem { theorem } => prose::Title::Theorem(theorem),
        };
        prose::Claim { title, statement, lines: lines.into_iter().map(line).collect() }
    };
    Prose { claims: claims.into_iter().map(claim).collect() }
}
