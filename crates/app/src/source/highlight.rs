//! Cutting lines into tokens. Each line starts in the state that the one above has left.

use super::{
    grammar::{Grammar, is_among},
    text::{Damage, Text},
};
use std::ops::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum State {
    #[default]
    Code,
    /// Inside this many comments.
    Comment(usize),
    /// Inside the grammar's quotes of this number.
    Quoted(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Blank,
    Word,
    Sign,
    Keyword,
    /// What a declaration names.
    Name,
    Literal,
    Comment,
    Gap,
}

pub(super) struct Tokens<'a> {
    grammar: &'static Grammar,
    line: &'a str,
    at: usize,
    state: State,
    expects_name: bool,
}

pub(super) struct Highlighter {
    pub(super) grammar: &'static Grammar,
    /// At the start of each line, as far down as has been asked for since the text above changed.
    states: Vec<State>,
}

pub(super) fn is_word_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_' || letter == '\''
}

impl Highlighter {
    pub(super) fn new(grammar: &'static Grammar) -> Self {
        Self { grammar, states: vec![State::Code] }
    }

    pub(super) fn forget(&mut self, damage: Damage) {
        self.states.truncate(damage.first + 1);
    }

    pub(super) fn tokens<'a>(&mut self, text: &'a Text, line: usize) -> Tokens<'a> {
        let grammar = self.grammar;
        let of = |line, state| Tokens {
            grammar,
            line: text.line(line),
            at: 0,
            state,
            expects_name: false,
        };
        for above in self.states.len() - 1..line {
            let mut tokens = of(above, self.states[above]);
            while tokens.cut().is_some() {}
            self.states.push(tokens.state);
        }
        of(line, self.states[line])
    }
}

impl Tokens<'_> {
    /// The next token, with no word told from another.
    fn cut(&mut self) -> Option<(Range<usize>, Kind)> {
        let (grammar, start) = (self.grammar, self.at);
        let rest = &self.line[start..];
        let first = rest.chars().next()?;
        let run = |test: &dyn Fn(char) -> bool| rest.find(|it| !test(it)).unwrap_or(rest.len());
        let is_letter = |it| is_word_letter(it) || grammar.joiners.contains(it);
        let (length, kind) = match self.state {
            State::Comment(depth) => (self.comment(rest, depth), Kind::Comment),
            State::Quoted(quote) => (self.quoted(rest, 0, quote), Kind::Literal),
            _ if first.is_whitespace() => (run(&char::is_whitespace), Kind::Blank),
            _ if first.is_ascii_digit() => (run(&is_word_letter), Kind::Literal),
            _ if is_letter(first) => (run(&is_letter), Kind::Word),
            _ if grammar.line_comment.is_some_and(|it| rest.starts_with(it)) => {
                (rest.len(), Kind::Comment)
            }
            _ if grammar.block_comment.is_some_and(|(it, _)| rest.starts_with(it)) => {
                (self.comment(rest, 0), Kind::Comment)
            }
            _ => match grammar.quotes.iter().position(|(it, _)| rest.starts_with(it)) {
                Some(it) => (self.quoted(rest, grammar.quotes[it].0.len(), it), Kind::Literal),
                None => (first.len_utf8(), Kind::Sign),
            },
        };
        self.at += length;
        Some((start..self.at, kind))
    }

    /// How much of `rest` is comment.
    fn comment(&mut self, rest: &str, mut depth: usize) -> usize {
        let ((open, close), mut at) = (self.grammar.block_comment.unwrap_or_default(), 0);
        while at < rest.len() && (depth > 0 || at == 0) {
            (at, depth) = match &rest[at..] {
                it if it.starts_with(open) => (at + open.len(), depth + 1),
                it if it.starts_with(close) => (at + close.len(), depth - 1),
                it => (at + it.ceil_char_boundary(1), depth),
            };
        }
        self.state = if depth == 0 { State::Code } else { State::Comment(depth) };
        at
    }

    /// How much of `rest` is within these quotes, which are open from `at` on.
    fn quoted(&mut self, rest: &str, mut at: usize, quote: usize) -> usize {
        let (_, close) = self.grammar.quotes[quote];
        while at < rest.len() {
            if rest[at..].starts_with(close) {
                self.state = State::Code;
                return at + close.len();
            }
            let is_escape = self.grammar.has_escapes && rest[at..].starts_with('\\');
            at = rest.ceil_char_boundary(at + 1 + usize::from(is_escape));
        }
        self.state = State::Quoted(quote);
        rest.len()
    }
}

impl Iterator for Tokens<'_> {
    type Item = (Range<usize>, Kind);

    fn next(&mut self) -> Option<Self::Item> {
        let (range, kind) = self.cut()?;
        let (word, grammar) = (&self.line[range.clone()], self.grammar);
        let is_declaration = kind == Kind::Word && is_among(word, grammar.declarations);
        let kind = match kind {
            Kind::Word if is_declaration || is_among(word, grammar.keywords) => Kind::Keyword,
            Kind::Word if self.expects_name => Kind::Name,
            Kind::Word if is_among(word, grammar.gaps) => Kind::Gap,
            other => other,
        };
        self.expects_name = is_declaration || self.expects_name && kind == Kind::Blank;
        Some((range, kind))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The tokens that get a colour.
    fn coloured(file: &str, text: &str) -> String {
        let (text, mut found) = (Text::new(text), Vec::new());
        let mut highlighter = Highlighter::new(Grammar::of(file.as_ref()));
        for line in 0..text.lines().len() {
            for (range, kind) in highlighter.tokens(&text, line) {
                if ![Kind::Blank, Kind::Word, Kind::Sign].contains(&kind) {
                    found.push(format!("{kind:?}[{}]", &text.line(line)[range]));
                }
            }
        }
        found.join(" ")
    }

    #[test]
    fn comments_and_quotes_hide_keywords_across_lines() {
        for (file, text, expected) in [
            ("a.pwt", "lemma x1: 2 -- if", "Keyword[lemma] Name[x1] Literal[2] Comment[-- if]"),
            (
                "a.v",
                "(* (* é *)\nQed *) \"(*\" admit",
                "Comment[(* (* é *)] Comment[Qed *)] Literal[\"(*\"] Gap[admit]",
            ),
            ("a.smt2", "(check-sat |;\nor|)", "Keyword[check-sat] Literal[|;] Literal[or|]"),
            ("a.thy", "lemma ‹by› sorry", "Keyword[lemma] Literal[‹by›] Gap[sorry]"),
            ("a.ML", r#"val s = "\"é\"#, r#"Keyword[val] Name[s] Literal["\"é\]"#),
        ] {
            assert_eq!(coloured(file, text), expected);
        }
    }
}
