//! Finding spots by letters, words and lines, and by searching.

use super::{Spot, Text};
use crate::source::highlight::is_word_letter;
use std::ops::Range;

#[derive(Clone, Copy)]
pub(in crate::source) enum Motion {
    Left,
    Right,
    WordLeft,
    WordRight,
    /// To the first letter of the line, or from there to its very start.
    Home,
    End,
    Top,
    Bottom,
}

/// The length of the blanks that come first, and the word or the run of signs after them.
fn word_length(letters: impl Iterator<Item = char> + Clone) -> usize {
    let blanks = letters.clone().take_while(|it| it.is_whitespace());
    let rest = letters.skip_while(|it| it.is_whitespace());
    let kind = rest.clone().next().map(is_word_letter);
    let word = rest.take_while(|it| !it.is_whitespace() && Some(is_word_letter(*it)) == kind);
    blanks.chain(word).map(char::len_utf8).sum()
}

impl Text {
    pub(in crate::source) fn indentation(&self, line: usize) -> &str {
        let text = self.line(line);
        &text[..text.len() - text.trim_start().len()]
    }

    pub(in crate::source) fn moved(&self, from: Spot, motion: Motion) -> Spot {
        let (before, after) = self.line(from.line).split_at(from.byte);
        let byte = match motion {
            Motion::Left | Motion::WordLeft if before.is_empty() => {
                return from.line.checked_sub(1).map_or(from, |line| self.end_of(line));
            }
            Motion::Right | Motion::WordRight if after.is_empty() => {
                return self.clamp(Spot::start_of(from.line + 1));
            }
            Motion::Left => before.floor_char_boundary(from.byte - 1),
            Motion::Right => from.byte + after.ceil_char_boundary(1),
            Motion::WordLeft => from.byte - word_length(before.chars().rev()),
            Motion::WordRight => from.byte + word_length(after.chars()),
            Motion::Home if from.byte == self.indentation(from.line).len() => 0,
            Motion::Home => self.indentation(from.line).len(),
            Motion::End => from.byte + after.len(),
            Motion::Top => return Spot::default(),
            Motion::Bottom => return self.end(),
        };
        Spot { byte, ..from }
    }

    /// Empty where there is no word.
    pub(in crate::source) fn word_at(&self, at: Spot) -> Range<Spot> {
        let line = self.line(at.line);
        let start = line[..at.byte].trim_end_matches(is_word_letter).len();
        let end = line.len() - line[at.byte..].trim_start_matches(is_word_letter).len();
        Spot { byte: start, ..at }..Spot { byte: end, ..at }
    }

    /// Everywhere that some text stands within a line. A query without capitals ignores them.
    pub(in crate::source) fn occurrences(&self, query: &str) -> Vec<Range<Spot>> {
        let (mut found, minds_case) = (Vec::new(), query.contains(char::is_uppercase));
        for line in (0..self.lines.len()).filter(|_| !query.is_empty()) {
            let text = self.line(line);
            let text = if minds_case { text.to_owned() } else { text.to_ascii_lowercase() };
            for (byte, _) in text.match_indices(query) {
                found.push(Spot { line, byte }..Spot { line, byte: byte + query.len() });
            }
        }
        found
    }
}
