//! Patterns and arguments: terms that may hold `?x`, `context [..]` and the values of variables.
//!
//! A value reaches the parser as one finished token, so it cannot change how the rest is read.

use super::{
    Read,
    ast::{Expr, Form},
    fault,
    lexer::{Token, tokens},
    theory::Parser,
};
use crate::kernel::Term;
use proofwire_core::variables::{Part, Value, in_argument};

/// Finds the term that a value stands for.
pub(crate) type Terms<'a> = &'a dyn Fn(&Value) -> Option<Term>;

/// `H : p, q |- c`, or just `c`.
pub(crate) struct GoalPattern {
    /// Each with what stands before its `:`.
    pub(crate) hypotheses: Vec<(Option<Expr>, Expr)>,
    pub(crate) conclusion: Expr,
    /// Whether the oldest hypothesis is tried first.
    pub(crate) is_reversed: bool,
}

pub(crate) fn parse_term(parts: &[Part], terms: Terms<'_>) -> Read<Expr> {
    let input = Input::of(parts, terms)?;
    let mut parser = Parser::over(input.tokens, input.ready);
    let term = parser.expr()?;
    parser.end().and(Ok(term))
}

pub(crate) fn parse_goal_pattern(parts: &[Part], terms: Terms<'_>) -> Read<GoalPattern> {
    let mut input = Input::of(parts, terms)?;
    // Only before `H :` is it the keyword, so that a function may be called `reverse`.
    let is_reversed = matches!(
        input.tokens[..],
        [(_, Token::Name("reverse")), _, (_, Token::Fixed(":")), ..]
            | [(_, Token::Name("reverse")), (_, Token::Fixed("[")), _, (_, Token::Fixed(":")), ..]
    );
    input.tokens.drain(..usize::from(is_reversed));
    let mut parser = Parser::over(input.tokens, input.ready);
    let is_bracketed = parser.eat("[");
    let mut hypotheses = Vec::new();
    if parser.peek() != Token::Fixed("|-") {
        hypotheses = parser.separated(",", |parser| {
            let first = parser.expr()?;
            Ok(if parser.eat(":") { (Some(first), parser.expr()?) } else { (None, first) })
        })?;
    }
    let conclusion = if parser.eat("|-") {
        parser.expr()?
    } else if let (Some((None, only)), true) = (hypotheses.pop(), hypotheses.is_empty()) {
        only
    } else {
        return parser.expected("`|-` and a conclusion");
    };
    if is_bracketed {
        parser.require("]")?;
    }
    parser.end().and(Ok(GoalPattern { hypotheses, conclusion, is_reversed }))
}

#[derive(Default)]
struct Input<'a> {
    tokens: Vec<(usize, Token<'a>)>,
    ready: Vec<Expr>,
}

impl<'a> Input<'a> {
    fn of(parts: &'a [Part], terms: Terms<'_>) -> Read<Self> {
        let mut input = Self::default();
        for part in parts {
            match part {
                Part::Text(text) => input.add_text(text)?,
                Part::Value(value) => input.add_ready(match (value.parts(), terms(value)) {
                    (Some(written), _) => parse_term(written, terms)?,
                    (None, Some(term)) => Expr::new(0, Form::Value(term))?,
                    (None, None) => return fault(0, format!("`{value}` is no term of this proof")),
                }),
            }
        }
        input.tokens.push((0, Token::End));
        Ok(input)
    }

    fn add_ready(&mut self, expr: Expr) {
        self.tokens.push((0, Token::Ready(self.ready.len())));
        self.ready.push(expr);
    }

    fn add_text(&mut self, text: &'a str) -> Read<()> {
        let mut variables = in_argument(text).into_iter().peekable();
        let (mut taken, mut is_quoted) = (0, false);
        for (at, character) in text.char_indices() {
            let variable = variables.next_if(|it| it.range.start == at);
            match (character, variable) {
                ('`', _) => is_quoted = !is_quoted,
                _ if is_quoted => {}
                ('?', Some(variable)) => {
                    self.add_plain(&text[taken..at])?;
                    self.add_ready(Expr::new(at, Form::Hole(variable.name.to_string()))?);
                    taken = variable.range.end;
                }
                ('[' | ']', _) => {
                    self.add_plain(&text[taken..at])?;
                    self.tokens.push((at, Token::Fixed(if character == '[' { "[" } else { "]" })));
                    taken = at + 1;
                }
                _ => {}
            }
        }
        self.add_plain(&text[taken..])
    }

    fn add_plain(&mut self, text: &'a str) -> Read<()> {
        self.tokens.extend(tokens(text)?.into_iter().filter(|(_, token)| *token != Token::End));
        Ok(())
    }
}
