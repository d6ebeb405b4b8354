//! Long lines wrap into rows. The font has one width, so that takes no layout.

use crate::source::text::{Damage, Spot, Text};
use std::ops::Range;

const TAB_COLUMNS: usize = 4;
/// How much further in than its line a further row starts.
const HANG: usize = 2;

#[derive(Default)]
pub(super) struct Rows {
    columns: usize,
    /// For each line, the bytes at which its further rows start. `None` until that is worked out.
    breaks: Vec<Option<Box<[usize]>>>,
    /// The first row of each line, and then the number of rows. Empty after a change.
    firsts: Vec<usize>,
}

pub(super) struct Row {
    pub(super) line: usize,
    pub(super) bytes: Range<usize>,
    /// The column at which it starts.
    pub(super) indent: usize,
    pub(super) is_last: bool,
}

fn width(letter: char) -> usize {
    match letter {
        '\t' => TAB_COLUMNS,
        '\u{2e80}'..='\u{d7ff}' | '\u{ff00}'..='\u{ff60}' | '\u{1f300}'.. => 2,
        _ => 1,
    }
}

fn hanging_indent(line: &str, columns: usize) -> usize {
    let blanks = line.chars().take_while(|it| it.is_whitespace()).take(columns);
    (blanks.map(width).sum::<usize>() + HANG).min(columns / 2)
}

/// Breaks after a blank, where the row has one.
fn wrap(line: &str, columns: usize) -> Box<[usize]> {
    if line.len() <= columns && !line.contains('\t') {
        return Box::default();
    }
    let (mut breaks, indent) = (Vec::new(), hanging_indent(line, columns));
    // The start of the last word, and its column.
    let (mut column, mut word) = (0, None);
    for (at, letter) in line.char_indices() {
        if letter != ' ' && column + width(letter) > columns {
            let (start, from) = word.take().unwrap_or((at, column));
            breaks.push(start);
            column = indent + column - from;
        }
        column += width(letter);
        if letter == ' ' && column > indent {
            word = Some((at + 1, column));
        }
    }
    breaks.into()
}

impl Rows {
    pub(super) fn forget(&mut self, Damage { first, removed, added }: Damage) {
        if first + removed <= self.breaks.len() {
            self.breaks.splice(first..first + removed, std::iter::repeat_n(None, added));
        } else {
            self.breaks.clear();
        }
        self.firsts.clear();
    }

    pub(super) fn columns(&self) -> usize {
        self.columns
    }

    pub(super) fn fit(&mut self, text: &Text, columns: usize) {
        if self.columns != columns || self.breaks.len() != text.lines().len() {
            *self = Self { columns, breaks: vec![None; text.lines().len()], firsts: Vec::new() };
        }
        if self.firsts.is_empty() {
            let mut count = 0;
            for (breaks, line) in self.breaks.iter_mut().zip(text.lines()) {
                self.firsts.push(count);
                count += 1 + breaks.get_or_insert_with(|| wrap(&line.text, columns)).len();
            }
            self.firsts.push(count);
        }
    }

    pub(super) fn count(&self) -> usize {
        self.firsts.last().copied().unwrap_or(0)
    }

    fn breaks(&self, line: usize) -> &[usize] {
        self.breaks[line].as_deref().unwrap_or_default()
    }

    pub(super) fn number_of(&self, at: Spot) -> usize {
        self.firsts[at.line] + self.breaks(at.line).partition_point(|it| *it <= at.byte)
    }

    /// A number past the end gives the last.
    pub(super) fn get(&self, text: &Text, number: usize) -> Row {
        let number = number.min(self.count() - 1);
        let line = self.firsts.partition_point(|it| *it <= number) - 1;
        let (breaks, nth) = (self.breaks(line), number - self.firsts[line]);
        let start = nth.checked_sub(1).map_or(0, |it| breaks[it]);
        Row {
            line,
            bytes: start..breaks.get(nth).copied().unwrap_or(text.line(line).len()),
            indent: if nth == 0 { 0 } else { hanging_indent(text.line(line), self.columns) },
            is_last: nth == breaks.len(),
        }
    }
}

impl Row {
    pub(super) fn text<'a>(&self, text: &'a Text) -> &'a str {
        &text.line(self.line)[self.bytes.clone()]
    }

    pub(super) fn column_of(&self, text: &Text, byte: usize) -> usize {
        self.indent + text.line(self.line)[self.bytes.start..byte].chars().map(width).sum::<usize>()
    }

    /// The spot before a letter of the row. Past the last, it stays in the row.
    pub(super) fn spot(&self, text: &Text, letter: usize) -> Spot {
        let own = self.text(text);
        let end = if self.is_last { own.len() } else { own.floor_char_boundary(own.len() - 1) };
        let offset = own.char_indices().nth(letter).map_or(end, |(at, _)| at);
        Spot { line: self.line, byte: self.bytes.start + offset }
    }

    pub(super) fn spot_in_column(&self, text: &Text, column: usize) -> Spot {
        let mut reached = self.indent;
        let before = self.text(text).chars().take_while(|it| {
            reached += width(*it);
            reached <= column
        });
        self.spot(text, before.count())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_cover_their_lines_and_break_between_words() {
        let text = Text::new("  one two three four\n\nαβγδεζηθικλμνξοπ");
        let mut rows = Rows::default();
        rows.fit(&text, 12);
        let shown: Vec<_> = (0..rows.count()).map(|it| rows.get(&text, it).text(&text)).collect();
        assert_eq!(shown, ["  one two ", "three ", "four", "", "αβγδεζηθικλμ", "νξοπ"]);
        assert_eq!(rows.number_of(Spot { line: 0, byte: 10 }), 1);
    }
}
