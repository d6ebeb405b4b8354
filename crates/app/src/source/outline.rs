//! Where in a text its theorems are, and the sentences of their proofs.

use super::{
    grammar::is_among,
    highlight::{Highlighter, Kind},
    text::{Spot, Text},
};
use crate::theorems::{first_tactic, points_in};
use proofwire_core::prover::Statement;
use proofwire_runner::Target;
use std::ops::Range;

/// What a statement may have besides its claim: its keyword, name and attributes.
const MOST_BYTES_AROUND_A_CLAIM: usize = 2000;

/// A word of the text, outside comments.
struct Word<'a> {
    line: usize,
    text: &'a str,
    is_first_of_line: bool,
}

/// One theorem's part of the text.
pub(super) struct Passage {
    pub(super) lines: Range<usize>,
    /// Those of its written proof. Empty if they are not all found.
    pub(super) sentences: Vec<Range<Spot>>,
}

/// The line of each theorem of a prover that does not tell. It goes by the words that state
/// theorems, if there are just as many, and otherwise by the theorems' names.
pub(super) fn guess_lines(
    text: &Text,
    highlighter: &mut Highlighter,
    theorems: &[Statement],
) -> Vec<Option<usize>> {
    let mut words = Vec::new();
    for line in 0..text.lines().len() {
        for (range, kind) in highlighter.tokens(text, line) {
            if matches!(kind, Kind::Word | Kind::Keyword | Kind::Name) {
                let is_first_of_line = range.start == text.indentation(line).len();
                words.push(Word { line, text: &text.line(line)[range], is_first_of_line });
            }
        }
    }
    let grammar = highlighter.grammar;
    let stating = |list: &&str| -> Vec<_> {
        words.iter().filter(|it| is_among(it.text, list)).map(|it| Some(it.line)).collect()
    };
    let stated = grammar.statements.iter().map(stating).find(|it| !it.is_empty());
    match stated {
        Some(lines) if lines.len() == theorems.len() => return lines,
        Some(mut lines)
            if theorems.len() == 1 && !words.iter().any(|it| it.text == theorems[0].name) =>
        {
            return lines.split_off(lines.len() - 1);
        }
        _ => {}
    }
    let mut declared = rustc_hash::FxHashMap::default();
    for (number, word) in words.iter().enumerate() {
        if number > 0 && is_among(words[number - 1].text, grammar.declarations) {
            declared.insert(word.text, word.line);
        } else if word.is_first_of_line {
            declared.entry(word.text).or_insert(word.line);
        }
    }
    theorems.iter().map(|it| declared.get(it.name.as_str()).copied()).collect()
}

impl Passage {
    /// Of the theorem that is stated on this line.
    pub(super) fn of(
        text: &Text,
        highlighter: &mut Highlighter,
        first: usize,
        theorem: &Statement,
    ) -> Self {
        let below = first + 1..text.lines().len();
        let is_theorem = |line: &usize| text.lines()[*line].tags.theorem.is_some();
        let limit = below.clone().find(is_theorem).unwrap_or(below.end);
        let written = theorem.written.as_ref();
        let wanted = written.map_or(&[][..], |it| &it.sentences);
        let lead = theorem.text.len() + MOST_BYTES_AROUND_A_CLAIM;
        let sentences =
            find_sentences(text, highlighter, first..limit, wanted, lead).unwrap_or_default();
        // The rest goes on to a blank line, or to something new that starts in the first column.
        let last = sentences.last().map_or(first, |it| it.end.line);
        let is_past = |line: &usize| {
            let content = text.line(*line);
            let is_new = match highlighter.tokens(text, *line).next() {
                Some((range, Kind::Keyword)) => {
                    is_among(&content[range], highlighter.grammar.declarations)
                }
                Some((range, Kind::Sign)) => &content[range] == "(",
                other => matches!(other, Some((_, Kind::Comment))),
            };
            is_new || content.trim().is_empty()
        };
        Self { lines: first..(last + 1..limit).find(is_past).unwrap_or(limit), sentences }
    }

    /// What a click picks: the goal before the tactic there, or else the whole theorem.
    pub(super) fn target_at(&self, at: Spot, index: usize, theorem: &Statement) -> Target {
        let Some(written) = theorem.written.as_ref().filter(|_| !self.sentences.is_empty()) else {
            return Target::Theorem(index);
        };
        let last = &self.sentences[self.sentences.len() - 1];
        let ending = (at.line > last.end.line).then_some(self.sentences.len());
        // A click to the right of a line's last tactic means that tactic.
        let on_line = self.sentences.iter().rposition(|it| it.end.line == at.line);
        let reached = self.sentences.iter().position(|it| at <= it.end && it.start.line <= at.line);
        let points = points_in(written);

        let sentence =
            reached.or(on_line).or(ending).filter(|it| Some(*it) > first_tactic(written));
        let point = sentence.and_then(|sentence| points.into_iter().find(|it| *it >= sentence));
        point.map_or(Target::Theorem(index), |it| Target::Inside { theorem: index, sentences: it })
    }
}

/// The prover gives sentences without their comments and layout, so only the rest is compared.
fn find_sentences(
    text: &Text,
    highlighter: &mut Highlighter,
    lines: Range<usize>,
    wanted: &[String],
    statement_bytes: usize,
) -> Option<Vec<Range<Spot>>> {
    let squeezed = |it: &String| it.split_whitespace().collect::<String>();
    let wanted: Vec<_> = wanted.iter().map(squeezed).collect();
    let (mut code, mut spots) = (String::new(), Vec::new());
    let most = wanted.iter().map(String::len).sum::<usize>() + statement_bytes;
    for line in lines.filter(|_| !wanted.is_empty()) {
        if code.len() > most {
            break;
        }
        for (range, _) in highlighter.tokens(text, line).filter(|it| it.1 != Kind::Comment) {
            let letters = text.line(line)[range.clone()].char_indices();
            for (offset, letter) in letters.filter(|(_, it)| !it.is_whitespace()) {
                let start = range.start + offset;
                code.push(letter);
                spots.extend((start..start + letter.len_utf8()).map(|byte| Spot { line, byte }));
            }
        }
    }
    let (mut at, mut found) = (code.find(&wanted.concat())?, Vec::new());
    for sentence in wanted {
        let (start, last) = (*spots.get(at)?, *spots.get((at + sentence.len()).checked_sub(1)?)?);
        found.push(start..Spot { byte: last.byte + 1, ..last });
        at += sentence.len();
    }
    Some(found)
}
