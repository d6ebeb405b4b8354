//! The operators of the Core and Ints theories, in terms of the kernel's.

use crate::{
    kernel::Op,
    syntax::{
        Read,
        ast::{Expr, Form, Name, TypeExpr},
        fault, numeral,
    },
};

/// Each pair of them is compared.
const MAX_DISTINCT: usize = 40;

pub(super) fn whole_number(at: usize, digits: &str) -> Read<Expr> {
    let int = TypeExpr::Named(Name { text: "Int".into(), at }, Vec::new());
    let number = Expr::new(at, Form::Number(numeral(at, digits)?))?;
    Expr::new(at, Form::Typed(Box::new(number), int))
}

/// The meaning of a name that a script may also declare for itself. That includes every operator
/// when it is written between bars.
pub(crate) fn unless_declared(at: usize, name: &str, args: &[Expr]) -> Option<Read<Expr>> {
    let is_numeral = |it: &str| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_digit());
    Some(match (name, args) {
        ("true", []) => Expr::op(at, Op::True, []),
        ("false", []) => Expr::op(at, Op::False, []),
        (_, []) => {
            let digits = name.strip_prefix('-').filter(|it| is_numeral(it))?;
            whole_number(at, digits).and_then(negative)
        }
        ("abs", [value]) => absolute(at, value),
        ("implies", _) => operator(at, "=>", args)?,
        ("iff", _) => operator(at, "=", args)?,
        ("div", [_, _, _, ..]) => to_the_left(args, |a, b| Expr::op(at, Op::Div, [a, b])),
        (_, [value]) if let Some(constructor) = name.strip_prefix("is-") => {
            let constructor = Name { text: constructor.into(), at };
            Expr::new(at, Form::Is(constructor, Box::new(value.clone())))
        }
        _ => operator(at, name, args)?,
    })
}

/// `None` if the call is an ordinary one.
pub(super) fn operator(at: usize, word: &str, args: &[Expr]) -> Option<Read<Expr>> {
    let differ = |a, b| Expr::op(at, Op::Not, [Expr::op(at, Op::Eq, [a, b])?]);
    // A script may define these for a type of its own.
    let by_name = |a, b| Expr::call(Expr::name(Name { text: word.into(), at }), vec![a, b]);
    let all = |parts: Read<Vec<Expr>>| to_the_right(at, Op::And, &parts?, Op::True);
    let neighbours = || args.windows(2).map(|pair| (pair[0].clone(), pair[1].clone()));
    Some(match (word, args.len()) {
        ("not", _) => Expr::op(at, Op::Not, args),
        ("ite", _) => Expr::op(at, Op::Ite, args),
        ("and", _) => to_the_right(at, Op::And, args, Op::True),
        ("or", _) => to_the_right(at, Op::Or, args, Op::False),
        ("=>", 2..) => to_the_right(at, Op::Implies, args, Op::True),
        ("xor", 2..) => to_the_left(args, differ),
        ("@", 1..) => to_the_left(args, |function, arg| Expr::op(at, Op::Apply, [function, arg])),
        ("distinct", 2..=MAX_DISTINCT) => {
            let pairs = (0..args.len()).flat_map(|a| (a + 1..args.len()).map(move |b| (a, b)));
            all(pairs.map(|(a, b)| differ(args[a].clone(), args[b].clone())).collect())
        }
        ("distinct", 2..) => {
            fault(at, format!("`distinct` has more than the limit of {MAX_DISTINCT} arguments"))
        }
        ("=", 2..) => all(neighbours().map(|(a, b)| Expr::op(at, Op::Eq, [a, b])).collect()),
        ("<" | "<=" | ">" | ">=", 3..) => all(neighbours().map(|(a, b)| by_name(a, b)).collect()),
        ("-", 1) => negative(args[0].clone()),
        ("+" | "-" | "*", 3..) => to_the_left(args, by_name),
        _ => return None,
    })
}

fn negative(value: Expr) -> Read<Expr> {
    Expr::op(value.at, Op::Sub, [whole_number(value.at, "0")?, value])
}

fn absolute(at: usize, value: &Expr) -> Read<Expr> {
    let name = Name { text: "x".into(), at: value.at };
    let x = Expr::name(name.clone());
    let is_natural = Expr::op(at, Op::Le, [whole_number(at, "0")?, x.clone()])?;
    let body = Expr::op(at, Op::Ite, [is_natural, x.clone(), negative(x)?])?;
    Expr::new(at, Form::Let(vec![(name, value.clone())], Box::new(body)))
}

/// There is at least one argument.
fn to_the_left(args: &[Expr], join: impl Fn(Expr, Expr) -> Read<Expr>) -> Read<Expr> {
    args[1..].iter().cloned().try_fold(args[0].clone(), join)
}

fn to_the_right(at: usize, joint: Op, args: &[Expr], unit: Op) -> Read<Expr> {
    let mut args = args.iter().cloned().rev();
    let last = args.next().map_or_else(|| Expr::op(at, unit, []), Ok)?;
    args.try_fold(last, |rest, first| Expr::op(at, joint, [first, rest]))
}
