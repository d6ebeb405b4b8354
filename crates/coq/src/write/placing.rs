//! Fitting a script into the place of an admitted proof, in the file's own layout.

use crate::{
    document::Document,
    lexer::{self, Kind},
    script::MARGIN,
    source::{ProofSpan, Role, Source},
};
use proofwire_formats::Splice;
use std::{collections::BTreeMap, ops::Range};

pub(super) struct Placer<'a> {
    source: &'a Source,
    text: &'a str,
    /// It has read the source, and so knows its sentences.
    document: &'a Document,
    /// How much deeper than `Proof` the file sets its tactics.
    step: &'a str,
}

impl<'a> Placer<'a> {
    pub(super) fn new(source: &'a Source, document: &'a Document) -> Self {
        Self { source, text: &source.pieces.text, document, step: usual_step(source) }
    }

    /// The old tactics go, and the script takes the place of `Admitted`. Comments, declarations and
    /// nested proofs stay. `None` if Coq has not read the statement.
    pub(super) fn splices(&self, proof: &ProofSpan, script: &str) -> Option<Vec<Splice>> {
        let pieces = &self.source.pieces;
        let after_statement = self.document.sentence_at(proof.opener)?.end;
        let header = Some(after_statement).filter(|it| self.source.role(*it) == Some(Role::Header));
        let lines: Vec<_> =
            script.lines().map(|it| it.strip_prefix(MARGIN).unwrap_or(it)).collect();
        let [new_header, body @ .., ending] = &lines[..] else { return None };

        let mut splices = Vec::new();
        if let Some(header) = header.filter(|it| lexer::one_line(pieces.get(*it)) != *new_header) {
            splices.push(Splice { range: pieces.bytes(header), text: (*new_header).to_owned() });
        }
        let steps = after_statement + usize::from(header.is_some())..proof.body.end;
        let removed = self.with_their_blanks(self.tactics_among(steps));
        let admitted = pieces.bytes(proof.body.end);
        let line_start = line_start(self.text, admitted.start);
        let lead: String = (line_start..)
            .zip(self.text[line_start..admitted.start].bytes())
            .filter(|(offset, _)| !removed.iter().any(|range| range.contains(offset)))
            .map(|(_, byte)| char::from(byte))
            .collect();
        splices.extend(removed.into_iter().map(|range| Splice { range, text: String::new() }));

        let header_start = header.map_or(admitted.start, |it| pieces.bytes(it).start);
        let margin = indentation(self.text, header_start);
        let starts_its_line = lead.trim_ascii().is_empty();
        let is_set_deeper = starts_its_line && lead.len() > margin.len();
        let inner = if is_set_deeper { lead.clone() } else { format!("{margin}{}", self.step) };
        let tactics = body.join(&format!("\n{inner}"));
        let text = match (header, body) {
            (None, [_]) if !starts_its_line => format!("{new_header} {tactics} {ending}"),
            (None, _) => format!("{new_header}\n{inner}{tactics}\n{margin}{ending}"),
            (Some(_), [_]) if header_start >= line_start => format!("{tactics} {ending}"),
            (Some(_), _) => {
                let rest_of_inner = inner.strip_prefix(&lead).filter(|_| starts_its_line);
                format!("{}{tactics}\n{margin}{ending}", rest_of_inner.unwrap_or(""))
            }
        };
        splices.push(Splice { range: admitted, text });
        Some(splices)
    }

    /// The bytes of the tactics among some pieces, without the comments inside them.
    fn tactics_among(&self, pieces: Range<usize>) -> Vec<Range<usize>> {
        let (mut found, mut next) = (Vec::new(), pieces.start);
        while next < pieces.end {
            if let Some(nested) = self.source.proof_opened_by(next) {
                next = nested.end();
                continue;
            }
            let sentence = self.document.sentence_at(next).unwrap_or(next..next + 1);
            next = sentence.end;
            if self.source.role(sentence.start) != Some(Role::Other) {
                continue;
            }
            let offset = self.source.pieces.bytes(sentence.start).start;
            let (text, mut start) = (self.source.pieces.span(sentence), offset);
            for comment in lexer::tokens_and_comments(text).filter(|it| it.kind == Kind::Comment) {
                found.push(start..offset + comment.start);
                start = offset + comment.end();
            }
            found.push(start..offset + text.len());
        }
        found
    }

    /// Widens ranges over the spaces after them, and over lines of which nothing else would be left.
    fn with_their_blanks(&self, ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
        let mut widened = Vec::<Range<usize>>::new();
        for Range { mut start, end } in ranges {
            let mut end = self.text.len() - self.text[end..].trim_start_matches([' ', '\t']).len();
            if let Some(earlier) = widened.pop_if(|earlier| earlier.end >= start) {
                start = earlier.start;
            }
            if self.text[end..].starts_with('\n') {
                start = self.text[..start].trim_end_matches([' ', '\t']).len();
                end += usize::from(self.text[..start].ends_with('\n'));
            }
            widened.push(start..end);
        }
        widened
    }
}

fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |newline| newline + 1)
}

/// Of the line that holds an offset.
fn indentation(text: &str, offset: usize) -> &str {
    let line = &text[line_start(text, offset)..];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// The commonest among the file's proofs, or else a tab if its lines mostly start with one.
fn usual_step(source: &Source) -> &str {
    let text = &source.pieces.text;
    let mut counts = BTreeMap::<&str, usize>::new();
    for piece in 1..source.len() {
        let is_first_tactic =
            source.role(piece - 1) == Some(Role::Header) && source.role(piece) == Some(Role::Other);
        if is_first_tactic && source.line(piece) > source.line(piece - 1) {
            let of = |piece| indentation(text, source.pieces.bytes(piece).start);
            if let Some(step) = of(piece).strip_prefix(of(piece - 1)) {
                *counts.entry(step).or_default() += 1;
            }
        }
    }
    let has_tabs = text.matches("\n\t").count() > text.matches("\n ").count();
    let commonest = counts.into_iter().max_by_key(|(_, count)| *count);
    commonest.map_or(if has_tabs { "\t" } else { MARGIN }, |(step, _)| step)
}
