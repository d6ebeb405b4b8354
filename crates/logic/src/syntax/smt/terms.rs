//! Types, terms and attributes.

use super::operators::{operator, whole_number};
use crate::{
    kernel::{Binder, Op},
    syntax::{
        MAX_NESTING, Read,
        ast::{Clause, Expr, Form, Name, TypeExpr},
        fault,
        sexp::{Sexp, Shape},
        too_deep,
    },
};

/// The items of a list but for its `:keyword value` attributes, and the value of `:named`.
pub(super) fn without_attributes<'a, 'b>(
    items: &'a [Sexp<'b>],
) -> (Vec<&'a Sexp<'b>>, Option<&'a Sexp<'b>>) {
    let is_keyword = |item: &Sexp<'_>| item.word().is_some_and(|word| word.starts_with(':'));
    let (mut plain, mut named) = (Vec::new(), None);
    let mut items = items.iter().peekable();
    while let Some(item) = items.next() {
        if !is_keyword(item) {
            plain.push(item);
            continue;
        }
        // A list is a value only if something follows it; otherwise it is what the command is about.
        let is_last = items.len() == 1 && plain.is_empty();
        let has_list_value = matches!(item.word(), Some(":pattern" | ":source"));
        let value = items.next_if(|next| {
            !is_keyword(next)
                && !is_last
                && (has_list_value || !matches!(next.shape, Shape::List(_)))
        });
        named = named.or(value.filter(|_| item.word() == Some(":named")));
    }
    (plain, named)
}

pub(super) fn typed_name(pair: &Sexp<'_>) -> Read<(Name, TypeExpr)> {
    match without_attributes(pair.list("(name type)")?).0.as_slice() {
        [name, ty] => Ok((name.name()?, type_expr(ty)?)),
        _ => pair.expected("(name type)"),
    }
}

pub(super) fn type_expr(item: &Sexp<'_>) -> Read<TypeExpr> {
    let Shape::List(items) = &item.shape else {
        return Ok(TypeExpr::Named(item.name()?, Vec::new()));
    };
    let Some((head, args)) = items.split_first() else { return item.expected("a type") };
    if let Some([indexed, ..]) = item.after("_") {
        return type_expr(indexed);
    }
    if args.len() > MAX_NESTING {
        return too_deep(item.at);
    }
    let args = args.iter().map(type_expr).collect::<Read<Vec<_>>>()?;
    if !head.spells("=>") {
        return Ok(TypeExpr::Named(head.name()?, args));
    }
    let curried = args
        .into_iter()
        .rev()
        .reduce(|result, from| TypeExpr::Function(Box::new(from), Box::new(result)));
    curried.map_or_else(|| item.expected("types after `=>`"), Ok)
}

pub(super) fn expr(item: &Sexp<'_>) -> Read<Expr> {
    let at = item.at;
    let Shape::List(items) = &item.shape else { return atom(item) };
    let Some((head, rest)) = items.split_first() else {
        return item.expected("a term, found `()`");
    };
    let form = match (head.word(), rest) {
        (Some("!"), [inner, ..]) => return expr(inner),
        (Some("_"), [name, types @ ..]) => {
            Form::Name(name.name()?.text, types.iter().map(type_expr).collect::<Read<_>>()?)
        }
        (Some("as"), [inner, ty]) => Form::Typed(Box::new(expr(inner)?), type_expr(ty)?),
        (Some("forall"), [vars, body]) => return binders(at, Binder::Forall, vars, body),
        (Some("exists"), [vars, body]) => return binders(at, Binder::Exists, vars, body),
        (Some("lambda"), [vars, body]) => return binders(at, Binder::Lambda, vars, body),
        (Some("let"), [bindings, body]) => {
            let bindings = pairs(bindings, "(name term)")?
                .into_iter()
                .map(|[name, value]| Ok((name.name()?, expr(value)?)));
            Form::Let(bindings.collect::<Read<_>>()?, Box::new(expr(body)?))
        }
        (Some("match"), [value, arms @ ..]) if !arms.is_empty() => {
            Form::Match(vec![expr(value)?], clauses(arms)?)
        }
        (Some(word @ ("!" | "_" | "as" | "forall" | "exists" | "lambda" | "let" | "match")), _) => {
            return fault(at, format!("this `{word}` has the wrong number of parts"));
        }
        _ => return application(at, head, rest.iter().map(expr).collect::<Read<_>>()?),
    };
    Expr::new(at, form)
}

/// One list of `(pattern term)`, or before version 2.6 any number of `(case pattern term)`.
fn clauses(arms: &[Sexp<'_>]) -> Read<Vec<Clause>> {
    let mut cases = Vec::new();
    match arms {
        [listed] if listed.after("case").is_none() => cases = pairs(listed, "(pattern term)")?,
        _ => {
            for arm in arms {
                let case = arm.after("case").and_then(|rest| rest.try_into().ok());
                cases.push(case.map_or_else(|| arm.expected("(case pattern term)"), Ok)?);
            }
            cases.sort_by_key(|[pattern, _]| pattern.word() == Some("default"));
        }
    }
    let clause = |[pattern, body]: &[Sexp<'_>; 2]| {
        Ok(Clause { patterns: vec![expr(pattern)?], body: expr(body)? })
    };
    cases.into_iter().map(clause).collect()
}

fn atom(item: &Sexp<'_>) -> Read<Expr> {
    match item.word() {
        Some("true") => Expr::op(item.at, Op::True, []),
        Some("false") => Expr::op(item.at, Op::False, []),
        Some(digits) if digits.bytes().all(|byte| byte.is_ascii_digit()) => {
            whole_number(item.at, digits)
        }
        _ => Ok(Expr::name(item.name()?)),
    }
}

fn pairs<'a, 'b>(list: &'a Sexp<'b>, what: &str) -> Read<Vec<&'a [Sexp<'b>; 2]>> {
    list.list("a list")?
        .iter()
        .map(|pair| pair.list(what)?.try_into().or_else(|_| pair.expected(what)))
        .collect()
}

fn binders(at: usize, binder: Binder, vars: &Sexp<'_>, body: &Sexp<'_>) -> Read<Expr> {
    vars.list("a list of variables")?.iter().rev().try_fold(expr(body)?, |body, var| {
        let (name, ty) = typed_name(var)?;
        Expr::new(at, Form::Bind(binder, name, Some(ty), Box::new(body)))
    })
}

fn application(at: usize, head: &Sexp<'_>, args: Vec<Expr>) -> Read<Expr> {
    if let Some(meaning) = head.word().and_then(|word| operator(at, word, &args)) {
        return meaning;
    }
    match (head.after("_"), head.after("as"), args.as_slice()) {
        (Some([index, constructor]), _, [value]) if index.spells("is") => {
            Expr::new(at, Form::Is(constructor.name()?, Box::new(value.clone())))
        }
        (Some([index, divisor]), _, [value]) if index.spells("divisible") => {
            let remainder = Expr::op(at, Op::Mod, [value.clone(), expr(divisor)?])?;
            Expr::op(at, Op::Eq, [remainder, whole_number(at, "0")?])
        }
        (_, Some([function, ty]), _) => {
            Expr::new(at, Form::Typed(Box::new(Expr::call(expr(function)?, args)?), type_expr(ty)?))
        }
        _ => Expr::call(expr(head)?, args),
    }
}
