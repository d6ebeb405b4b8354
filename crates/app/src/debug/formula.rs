//! The subterms of a printed formula, as far as its brackets and operators show them, for any prover.
//! Where the precedence of two operators is not known, they are never told apart.

use std::ops::Range;

/// Deeper subterms are compared as wholes.
const MOST_DEPTH: usize = 60;

/// Separators from the loosest to the tightest. Any other operator comes next, and then application.
const LEVELS: [&[&str]; 6] = [
    &[",", ".", ";", "=>", "|", "if", "then", "else", "match", "with", "end", "let", "in"],
    &["->", "→", "⟶", "⟹", "==>", "-->", "<->", "↔", "⟷"],
    &["\\/", "||", "∨"],
    &["/\\", "&&", "∧"],
    &["not", "~", "¬"],
    &["=", "<>", "!=", "≠", "<", "<=", "≤", ">", ">=", "≥", ":", ":="],
];
/// At the levels below this, whatever follows a separator is a subterm.
const NESTING_LEVELS: usize = 2;

/// A word, an operator, or all that is within a pair of brackets.
struct Piece<'a> {
    text: &'a str,
    start: usize,
}

/// The parts of the earlier formula that were replaced, and those of the later one that are new.
#[derive(Default)]
pub(super) struct Difference {
    pub(super) old: Vec<Range<usize>>,
    pub(super) new: Vec<Range<usize>>,
}

fn is_letter(letter: char) -> bool {
    letter.is_alphanumeric() || "_'?".contains(letter)
}

fn nesting(letter: char) -> isize {
    isize::from("([{⟨⟦".contains(letter)) - isize::from(")]}⟩⟧".contains(letter))
}

fn pieces(text: &str, offset: usize) -> Vec<Piece<'_>> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let mut depth = 0;
        let end = rest.char_indices().find(|&(index, letter)| {
            if nesting(first) > 0 {
                let is_past = index > 0 && depth == 0;
                depth += nesting(letter);
                is_past
            } else if is_letter(first) {
                // A dot within a word qualifies a name.
                !(is_letter(letter) || letter == '.' && rest[index + 1..].starts_with(is_letter))
            } else {
                let is_apart = is_letter(letter) || letter.is_whitespace() || nesting(letter) != 0;
                index > 0 && (is_apart || first.is_whitespace())
            }
        });
        let length = end.map_or(rest.len(), |(index, _)| index);
        if !first.is_whitespace() {
            found.push(Piece { text: &rest[..length], start: offset + at });
        }
        at += length;
    }
    found
}

impl<'a> Piece<'a> {
    fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    fn level(&self) -> Option<usize> {
        let is_operator = self.text.starts_with(|it| !is_letter(it) && nesting(it) == 0);
        let known = LEVELS.iter().position(|level| level.contains(&self.text));
        known.or(is_operator.then_some(LEVELS.len()))
    }

    /// Its opening bracket, and what is within.
    fn inside(&self) -> Option<(char, Vec<Piece<'a>>)> {
        let mut letters = self.text.chars();
        let open = letters.next().filter(|it| nesting(*it) > 0)?;
        letters.next_back().filter(|it| nesting(*it) < 0)?;
        Some((open, pieces(letters.as_str(), self.start + open.len_utf8())))
    }
}

fn is_same(a: &[Piece], b: &[Piece]) -> bool {
    a.iter().map(|it| it.text).eq(b.iter().map(|it| it.text))
}

fn loosest(term: &[Piece]) -> Option<usize> {
    term.iter().filter_map(Piece::level).min()
}

fn span(term: &[Piece]) -> Option<Range<usize>> {
    Some(term.first()?.start..term.last()?.range().end)
}

/// What stands before `part`, if that ends `whole` and is a subterm of it.
fn lead<'a, 'b>(whole: &'a [Piece<'b>], part: &[Piece]) -> Option<&'a [Piece<'b>]> {
    let (lead, rest) = whole.split_at(whole.len().checked_sub(part.len())?);
    let level = lead.last()?.level().filter(|it| *it < NESTING_LEVELS)?;
    (is_same(rest, part) && loosest(part).is_none_or(|it| it >= level)).then_some(lead)
}

impl Difference {
    pub(super) fn between(old: &str, new: &str) -> Self {
        let mut difference = Self::default();
        difference.compare(&pieces(old, 0), &pieces(new, 0), 0);
        difference
    }

    fn compare(&mut self, old: &[Piece], new: &[Piece], depth: usize) {
        if is_same(old, new) || depth < MOST_DEPTH && self.compare_parts(old, new, depth + 1) {
            return;
        }
        match (lead(old, new), lead(new, old)) {
            (Some(dropped), _) => self.old.extend(span(dropped)),
            (_, Some(added)) => self.new.extend(span(added)),
            _ => {
                self.old.extend(span(old));
                self.new.extend(span(new));
            }
        }
    }

    /// Says whether the two have the same outermost shape.
    fn compare_parts(&mut self, old: &[Piece], new: &[Piece], depth: usize) -> bool {
        if let Some(level) = loosest(old) {
            let divides = |it: &Piece| it.level() == Some(level);
            let [ours, theirs] = [old, new].map(|term| term.iter().filter(|it| divides(it)));
            if loosest(new) != Some(level) || !ours.map(|it| it.text).eq(theirs.map(|it| it.text)) {
                return false;
            }
            for (old, new) in old.split(divides).zip(new.split(divides)) {
                self.compare(old, new, depth);
            }
            return true;
        }
        match (old, new) {
            ([old], [new]) => match (old.inside(), new.inside()) {
                (Some((ours, old)), Some((theirs, new))) if ours == theirs => {
                    self.compare(&old, &new, depth);
                }
                _ => return false,
            },
            ([head, old @ ..], [other, new @ ..])
                if head.text == other.text && old.len() == new.len() && loosest(new).is_none() =>
            {
                for (old, new) in old.chunks(1).zip(new.chunks(1)) {
                    self.compare(old, new, depth);
                }
            }
            _ => return false,
        }
        true
    }
}

/// A formula in at most `most` letters, and its marks there. Brackets that hold nothing marked are
/// emptied first, from the deepest, and then the ends are cut off, leaving the first mark in sight.
pub(super) fn shorten(
    text: &str,
    marks: &[Range<usize>],
    most: usize,
) -> (String, Vec<Range<usize>>) {
    let is_marked = |at: usize| marks.iter().any(|it| it.contains(&at));
    let mut letters: Vec<_> = text
        .char_indices()
        .map(|(at, it)| (if it.is_whitespace() { ' ' } else { it }, is_marked(at)))
        .collect();
    letters.dedup_by(|a, b| a.0 == ' ' && b.0 == ' ');
    let (mut groups, mut open) = (Vec::new(), Vec::new());
    for (index, (letter, _)) in letters.iter().enumerate() {
        if nesting(*letter) > 0 {
            open.push(index + 1);
        } else if nesting(*letter) < 0
            && let Some(start) = open.pop()
        {
            let has_mark = letters[start..index].iter().any(|(_, is_marked)| *is_marked);
            groups.push((has_mark, std::cmp::Reverse(open.len()), start..index));
        }
    }
    groups.sort_by_key(|(has_mark, depth, range)| {
        (*has_mark, *depth, std::cmp::Reverse(range.len()))
    });
    let (mut length, mut kept): (_, Vec<_>) =
        (letters.len(), letters.iter().copied().map(Some).collect());
    for (has_mark, _, range) in groups {
        let inside = kept[range.clone()].iter().flatten().count();
        // Within a mark, a bracket may go too, as the mark still shows.
        let is_within_mark = letters[range.start - 1].1;
        if length > most && inside > 3 && (!has_mark || is_within_mark) {
            kept[range.clone()].fill(None);
            kept[range.start] = Some(('…', has_mark));
            length -= inside - 1;
        }
    }
    let mut letters: Vec<_> = kept.into_iter().flatten().collect();
    if length > most {
        let first = letters.iter().position(|(_, is_marked)| *is_marked).unwrap_or(0);
        let start = if first < most / 2 { 0 } else { (first - most / 4).min(length - most) };
        letters = letters[start..start + most].to_vec();
        for (end, is_cut) in [(0, start > 0), (most - 1, start + most < length)] {
            letters[end].0 = if is_cut { '…' } else { letters[end].0 };
        }
    }
    let (mut short, mut marks) = (String::new(), Vec::new());
    for run in letters.chunk_by(|a, b| a.1 == b.1) {
        let start = short.len();
        short.extend(run.iter().map(|(letter, _)| letter));
        marks.extend(run[0].1.then_some(start..short.len()));
    }
    (short, marks)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn marked(text: &str, marks: &[Range<usize>]) -> String {
        let mut text = text.to_owned();
        for mark in marks.iter().rev() {
            text.insert(mark.end, '»');
            text.insert(mark.start, '«');
        }
        text
    }

    #[test]
    fn a_change_is_made_of_whole_subterms() {
        for (old, new) in [
            ("«S n + Z» = S n", "«S (n + Z)» = S n"),
            ("rev «xs» = ys", "rev «xs1» = ys"),
            ("«rev (rev xs ++ Cons x Nil)» = ys", "«rev (Cons x Nil) ++ rev (rev xs)» = ys"),
            ("f (g «a» b) («c») <= Nat.add «1» 2", "f (g «(h a)» b) («d e») <= Nat.add «3» 2"),
            ("«forall n, p ->» q /\\ r", "q /\\ r"),
            ("«a ∧ a»", "«a»"),
            ("«a + b * c» = d", "«b * c» = d"),
            ("«f (a» ", "«f (a)) ]»"),
            ("same", "same"),
        ] {
            let [before, after] = [old, new].map(|it| it.replace(['«', '»'], ""));
            let found = Difference::between(&before, &after);
            let (ours, theirs) = (marked(&before, &found.old), marked(&after, &found.new));
            assert_eq!((ours.replace(" »", "» ").as_str(), theirs.as_str()), (old, new));
        }
    }

    #[test]
    fn a_shortened_formula_keeps_its_change_in_sight() {
        let text = "len (rev (rev xs ++ ys)) = plus (len ys) (S n)";
        let mark = text.find("S n").map(|it| it..it + 3);
        for (most, expected) in [
            (60, "len (rev (rev xs ++ ys)) = plus (len ys) («S n»)"),
            (36, "len (rev (…)) = plus (len ys) («S n»)"),
            (24, "len (…) = plus (…) («S n»)"),
            (12, "…s (…) («S n»)"),
        ] {
            let (short, marks) = shorten(text, mark.as_slice(), most);
            assert_eq!(marked(&short, &marks), expected);
        }
    }
}
