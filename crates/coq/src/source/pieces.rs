//! Text cut at every place where a sentence might end.
//!
//! Notations can give a dot other meanings, so only Coq knows at which of these places a sentence
//! does end. A sentence is one piece, or several in a row.

use crate::{
    ide::{Answer, Ide, Patience, StateId, attempt},
    lexer::{self, Kind, Token},
};
use proofwire_core::prover::ProverError;
use std::ops::Range;

/// Commands that wrap another sentence, which may be a brace or a bullet.
pub(super) const CONTROLS: [&str; 7] =
    ["Time", "Fail", "Succeed", "Timeout", "Redirect", "Instructions", "Profile"];
/// The most dots of notations that one sentence may hold.
const MAX_PIECES_IN_A_SENTENCE: usize = 1000;

pub(crate) struct Pieces {
    pub(crate) text: String,
    /// Each from its first token to its last. The final one may lack its stop.
    ranges: Vec<Range<usize>>,
}

/// A sentence that Coq has parsed.
pub(crate) struct Added {
    pub(crate) state: StateId,
    pub(crate) pieces: Range<usize>,
}

impl Pieces {
    pub(crate) fn new(text: String) -> Self {
        let mut ranges: Vec<Range<usize>> = Vec::new();
        let mut current: Vec<Token<'_>> = Vec::new();
        for token in lexer::tokens(&text) {
            if let (true, Some(last)) = (current.is_empty(), ranges.last_mut())
                && last.end == token.start
                && lexer::is_bullet(token.text)
                && text[last.clone()].ends_with(token.text)
            {
                last.end = token.end();
                continue;
            }
            let is_last = may_end(&current, &token);
            current.push(token);
            if is_last {
                ranges.push(current[0].start..token.end());
                current.clear();
            }
        }
        if let (Some(first), Some(last)) = (current.first(), current.last()) {
            ranges.push(first.start..last.end());
        }
        Self { text, ranges }
    }

    pub(crate) fn len(&self) -> usize {
        self.ranges.len()
    }

    pub(crate) fn get(&self, piece: usize) -> &str {
        &self.text[self.bytes(piece)]
    }

    pub(crate) fn bytes(&self, piece: usize) -> Range<usize> {
        self.ranges[piece].clone()
    }

    /// The text of one or more pieces, with what lies between them.
    pub(crate) fn span(&self, pieces: Range<usize>) -> &str {
        &self.text[self.ranges[pieces.start].start..self.ranges[pieces.end - 1].end]
    }

    /// Has Coq parse the sentence that starts at a piece, and put it after a state.
    pub(crate) fn add_sentence(
        &self,
        first: usize,
        ide: &mut Ide,
        after: StateId,
        patience: Patience<'_>,
    ) -> Answer<Added> {
        let mut add = |end: usize| {
            let state = ide.add(after, self.span(first..end), patience)?;
            Ok(Added { state, pieces: first..end })
        };
        let furthest = self.len().min(first + MAX_PIECES_IN_A_SENTENCE);
        match add(first + 1) {
            Err(ProverError::Refused(message)) if message.starts_with("Syntax") => {}
            other => return other,
        }
        // Coq reads one sentence and drops the rest, so this fails only if the text is wrong.
        add(furthest)?;
        for end in first + 2..furthest {
            if let Ok(added) = attempt(add(end))? {
                return Ok(added);
            }
        }
        add(furthest)
    }

    /// Adds all the text after a state.
    pub(crate) fn add_all(
        &self,
        ide: &mut Ide,
        mut after: StateId,
        patience: Patience<'_>,
    ) -> Answer<StateId> {
        let mut next = 0;
        while next < self.len() {
            let added = self.add_sentence(next, ide, after, patience)?;
            (after, next) = (added.state, added.pieces.end);
        }
        Ok(after)
    }
}

/// Whether a sentence that starts with `before` could end at `token`.
fn may_end(before: &[Token<'_>], token: &Token<'_>) -> bool {
    let is_control = |token: &&Token<'_>| {
        CONTROLS.contains(&token.text) || token.kind == Kind::Text || is_number(token)
    };
    let is_mark = matches!(token.text, "{" | "}") || lexer::is_bullet(token.text);
    if !is_mark {
        let follows_an_operator =
            before.last().is_some_and(|last| last.end() == token.start && last.is_operator());
        return token.kind == Kind::Stop || token.text == ".." && follows_an_operator;
    }
    let selector = &before[before.iter().take_while(is_control).count()..];
    match (selector, token.text) {
        // A number before a `-` starts a range of goals.
        ([], _) => !before.last().is_some_and(is_number) || token.text != "-",
        ([colon], "{") => colon.text == ":",
        ([open, _, _, colon], "{") => (open.text, colon.text) == ("[", ":"),
        _ => false,
    }
}

fn is_number(token: &Token<'_>) -> bool {
    token.text.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_cut_wherever_coq_could_end_a_sentence() {
        let expected = [
            r#"Notation "[ x ; .. ; y ]. " := (cons x .. (cons y nil) ..)."#,
            r#"Check (* a. (* "*)" *) b. *) Nat.add r.(f) 1.5 "a"". b"."#,
            "--",
            "+",
            "{",
            "auto...",
            "}",
            "2: {",
            "[x]: {",
            "Time {",
            "Time Timeout 2 3: {",
            "Fail }",
            "1-2: auto.",
            "*",
            "exact {| a := 1 |}.",
            "Check 1 +.",
            "Check x *..",
            "Qed",
        ];
        let pieces = Pieces::new(expected.join(" (* . *)\n"));
        let found: Vec<_> = (0..pieces.len()).map(|piece| pieces.get(piece)).collect();
        assert_eq!(found, expected);
    }
}
