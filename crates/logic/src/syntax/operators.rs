//! How tightly infix forms bind. The parser and the printer share this table.

use super::lexer::Token;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Binder,
    Iff,
    Implies,
    Or,
    And,
    Not,
    Compare,
    Join,
    Sum,
    Product,
    Application,
    Atom,
}

/// An operator's own level, and the least that its operands may have without brackets.
#[derive(Clone, Copy)]
pub(super) struct Infix {
    pub(super) level: Level,
    pub(super) left: Level,
    pub(super) right: Level,
}

pub(super) fn infix(token: Token<'_>) -> Option<Infix> {
    use Level::*;
    let (level, left, right) = match token {
        Token::Fixed("<->") => (Iff, Implies, Implies),
        Token::Fixed("->") => (Implies, Or, Implies),
        Token::Fixed("||") => (Or, And, Or),
        Token::Fixed("&&") => (And, Not, And),
        Token::Fixed("=" | "!=" | "is") => (Compare, Join, Join),
        Token::Operator(name) if name.starts_with(['<', '>', '=', '!']) || name == "/=" => {
            (Compare, Join, Join)
        }
        Token::Operator(name) if name.starts_with(['*', '/', '%']) => {
            (Product, Product, Application)
        }
        Token::Operator(name) if name.starts_with(['+', '-']) && !name.starts_with("++") => {
            (Sum, Sum, Product)
        }
        Token::Operator(_) => (Join, Sum, Join),
        _ => return None,
    };
    Some(Infix { level, left, right })
}
