//! As much of Coq's lexical syntax as tells words from comments and strings.

/// The symbols of more than one character that give Ltac its structure.
const COMPOUND: [&str; 4] = ["=>", "|-", "||", ":="];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A name, perhaps qualified, or a number.
    Word,
    Text,
    Symbol,
    /// A dot that ends a sentence, unless a notation has it.
    Stop,
    Comment,
    /// A comment or string that runs to the end of the input.
    Unclosed,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub(crate) kind: Kind,
    pub(crate) text: &'a str,
    pub(crate) start: usize,
}

impl Token<'_> {
    pub(crate) fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// 1 if it opens a bracket, and -1 if it closes one.
    pub(crate) fn nesting(&self) -> i32 {
        match self.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }

    /// Whether a dot straight after it could be part of one operator with it, as in `+.`
    pub(crate) fn is_operator(&self) -> bool {
        self.kind == Kind::Symbol && self.nesting() == 0
    }
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'')
}

/// Wider than Coq's own blanks, so that no dot which Coq takes for a stop is missed.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || c.is_control()
}

pub(crate) fn is_name(text: &str) -> bool {
    let is_simple = |part: &str| {
        part.starts_with(|c: char| c.is_alphabetic() || c == '_') && part.chars().all(is_letter)
    };
    text != "_" && text.split('.').all(is_simple)
}

pub(crate) fn tokens_and_comments(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut position = 0;
    std::iter::from_fn(move || {
        let rest = text[position..].trim_start_matches(is_blank);
        let start = text.len() - rest.len();
        let (kind, length) = first_token(rest)?;
        position = start + length;
        Some(Token { kind, text: &rest[..length], start })
    })
}

pub(crate) fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    tokens_and_comments(text).filter(|token| token.kind != Kind::Comment)
}

pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    tokens(text).filter(|token| token.kind == Kind::Word).map(|token| token.text)
}

/// The tokens outside all brackets. The one that closes the outermost counts as outside.
pub(crate) fn outside_brackets(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut depth = 0;
    tokens(text).filter(move |token| {
        depth += token.nesting();
        depth == 0
    })
}

/// Where the bracket that the tokens start with is closed.
pub(crate) fn closing(tokens: &[Token<'_>]) -> Option<usize> {
    tokens.first().filter(|it| it.nesting() > 0)?;
    let mut depth = 0;
    let closes = |token: &&Token<'_>| {
        depth += token.nesting();
        depth == 0
    };
    tokens.iter().find(closes).map(|token| token.start)
}

fn first_token(text: &str) -> Option<(Kind, usize)> {
    let closed =
        |kind, length: Option<usize>| length.map_or((Kind::Unclosed, text.len()), |it| (kind, it));
    Some(match text.chars().next()? {
        '"' => closed(Kind::Text, string_length(text.as_bytes())),
        '(' if text.starts_with("(*") => closed(Kind::Comment, comment_length(text.as_bytes())),
        '.' => {
            let after = text.trim_start_matches('.');
            let dots = text.len() - after.len();
            let is_stop = dots != 2 && after.chars().next().is_none_or(is_blank);
            (if is_stop { Kind::Stop } else { Kind::Symbol }, dots)
        }
        first if is_letter(first) && first != '\'' => {
            let is_inside = |(at, c): &(usize, char)| {
                is_letter(*c) || *c == '.' && text[at + 1..].starts_with(is_letter)
            };
            (
                Kind::Word,
                text.char_indices().find(|it| !is_inside(it)).map_or(text.len(), |it| it.0),
            )
        }
        first => {
            let compound = COMPOUND.iter().find(|symbol| text.starts_with(**symbol));
            (Kind::Symbol, compound.map_or(first.len_utf8(), |symbol| symbol.len()))
        }
    })
}

/// A doubled quote reads as two strings side by side, which hides the same text.
fn string_length(bytes: &[u8]) -> Option<usize> {
    bytes[1..].iter().position(|byte| *byte == b'"').map(|at| at + 2)
}

fn comment_length(bytes: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    loop {
        match &bytes[at..] {
            [b'(', b'*', ..] => (depth, at) = (depth + 1, at + 2),
            [b'*', b')', ..] if depth == 1 => return Some(at + 2),
            [b'*', b')', ..] => (depth, at) = (depth - 1, at + 2),
            [b'"', ..] => at += string_length(&bytes[at..])?,
            [] => return None,
            _ => at += 1,
        }
    }
}

pub(crate) fn is_bullet(sentence: &str) -> bool {
    !sentence.is_empty() && sentence.chars().all(|c| matches!(c, '-' | '+' | '*'))
}

/// The text without comments, and with one space for each gap between tokens.
pub(crate) fn one_line(text: &str) -> String {
    rewritten(text, |token| token.text.to_owned())
}

/// [`one_line`], with each token as `spell` has it.
pub(crate) fn rewritten(text: &str, mut spell: impl FnMut(&Token<'_>) -> String) -> String {
    let (mut line, mut end) = (String::new(), None);
    for token in tokens(text) {
        if end.replace(token.end()).is_some_and(|end| end < token.start) {
            line.push(' ');
        }
        line += &spell(&token);
    }
    line
}

/// A comment that nothing in `text` can close, or leave open.
pub(crate) fn comment(text: &str) -> String {
    let safe = text.replace('"', "'").replace("(*", "( *").replace("*)", "* )");
    format!("(* {} *)", safe.replace(|c: char| c.is_control() && c != '\n', " "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_holds_any_text() {
        for text in ["*) Axiom a : False. (*", "\"", "(*)", "(**)", "a (", ") *"] {
            let kinds: Vec<_> = tokens_and_comments(&comment(text)).map(|it| it.kind).collect();
            assert_eq!(kinds, [Kind::Comment], "{text}");
        }
    }
}
