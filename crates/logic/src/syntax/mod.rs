//! Text to untyped syntax trees, and terms back to text.

pub(crate) mod ast;
mod lexer;
mod operators;
pub(crate) mod print;
mod sexp;
pub(crate) mod smt;
pub(crate) mod template;
pub(crate) mod theory;

use crate::kernel::Integer;

/// Reading a numeral takes time by the square of its length.
const MAX_DIGITS: usize = 100_000;

/// How deep brackets and operators may nest in a file.
pub(crate) const MAX_NESTING: usize = 1_000;

/// What is wrong with a text, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct ReadError {
    /// In bytes from the start of the text.
    pub offset: usize,
    pub message: String,
}

pub(crate) type Read<T> = Result<T, ReadError>;

pub(crate) fn fault<T>(offset: usize, message: impl Into<String>) -> Read<T> {
    Err(ReadError { offset, message: message.into() })
}

fn numeral(offset: usize, digits: &str) -> Read<Integer> {
    if digits.len() > MAX_DIGITS {
        return fault(offset, format!("this number is past the limit of {MAX_DIGITS} digits"));
    }
    let number = digits.parse::<num_bigint::BigInt>();
    number.map(Integer::from).or_else(|_| fault(offset, "expected a number"))
}

pub(crate) fn too_deep<T>(offset: usize) -> Read<T> {
    fault(offset, format!("this nests deeper than the limit of {MAX_NESTING}"))
}
