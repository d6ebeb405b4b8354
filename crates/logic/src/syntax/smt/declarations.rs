//! The TIP dialect of SMT-LIB.

use super::{
    Read,
    ast::{
        Body, Claim, Clause, Datatype, Declaration, Expr, Form, FunctionDecl, Name, TypeExpr,
        TypeParameters,
    },
    fault,
    sexp::{self, Sexp, Shape},
    too_deep,
};
use crate::kernel::{Binder, Op};
use proofwire_core::did_you_mean;

const COMMANDS: [&str; 11] = [
    "declare-datatype",
    "declare-datatypes",
    "declare-sort",
    "declare-fun",
    "declare-const",
    "define-fun",
    "define-fun-rec",
    "define-funs-rec",
    "assert",
    "assert-not",
    "prove",
];
const IGNORED: [&str; 6] =
    ["set-logic", "set-info", "set-option", "check-sat", "get-model", "exit"];

pub(crate) fn parse(text: &str) -> Read<Vec<Declaration>> {
    let commands = sexp::parse(text)?;
    let wanted =
        commands.iter().filter(|command| !IGNORED.iter().any(|word| command.after(word).is_some()));
    wanted.map(declaration).collect()
}

/// The items of a list but for its `:keyword value` attributes, and the value of `:named`.
fn without_attributes<'a, 'b>(items: &'a [Sexp<'b>]) -> (Vec<&'a Sexp<'b>>, Option<&'a Sexp<'b>>) {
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

fn declaration(command: &Sexp<'_>) -> Read<Declaration> {
    let Some((head, rest)) = command.list("a command in brackets")?.split_first() else {
        return command.expected("a command");
    };
    let (rest, named) = without_attributes(rest);
    let word = head.name()?.text;
    Ok(match (word.as_str(), rest.as_slice()) {
        ("declare-sort", [name]) => Declaration::Sort(name.name()?, 0),
        ("declare-sort", [name, arity]) => {
            match arity.word().and_then(|word| word.parse::<u8>().ok()) {
                Some(arity) => Declaration::Sort(name.name()?, arity.into()),
                None => return arity.expected("the number of parameters"),
            }
        }
        ("declare-datatype", [name, body]) => {
            Declaration::Datatypes(vec![datatype(name.name()?, body)?])
        }
        ("declare-datatypes", [heads, bodies]) => {
            let pairs =
                paired(heads, bodies)?.map(|(head, body)| match head.list("(name arity)")? {
                    [name, ..] => datatype(name.name()?, body),
                    [] => head.expected("(name arity)"),
                });
            Declaration::Datatypes(pairs.collect::<Read<_>>()?)
        }
        ("declare-const", [name, result]) => {
            let (type_parameters, result) = parametric(result)?;
            let (name, result) = (name.name()?, type_expr(result)?);
            Declaration::Functions(vec![FunctionDecl {
                name,
                type_parameters,
                parameters: Vec::new(),
                result,
                body: Body::Uninterpreted,
            }])
        }
        ("declare-fun", [name, signature @ ..]) => {
            Declaration::Functions(vec![function(name, signature, None)?])
        }
        ("define-fun" | "define-fun-rec", [name, signature @ .., body]) => {
            Declaration::Functions(vec![function(name, signature, Some(body))?])
        }
        ("define-funs-rec", [heads, bodies]) => Declaration::Functions(
            paired(heads, bodies)?.map(|(head, body)| member(head, body)).collect::<Read<_>>()?,
        ),
        ("assert", [statement]) => Declaration::Axiom(claim(named, statement)?),
        ("prove" | "assert-not", [statement]) => Declaration::Theorem(claim(named, statement)?),
        (known, _) if COMMANDS.contains(&known) => {
            return fault(command.at, format!("this `{known}` has the wrong number of parts"));
        }
        (other, _) => {
            return fault(
                head.at,
                format!("unknown command `{other}`{}", did_you_mean(other, COMMANDS)),
            );
        }
    })
}

fn paired<'a, 'b>(
    heads: &'a Sexp<'b>,
    bodies: &'a Sexp<'b>,
) -> Read<impl Iterator<Item = (&'a Sexp<'b>, &'a Sexp<'b>)>> {
    let (declared, defined) =
        (heads.list("a list of declarations")?, bodies.list("a list of definitions")?);
    if declared.len() != defined.len() {
        return fault(
            bodies.at,
            format!("{} declarations have {} definitions", declared.len(), defined.len()),
        );
    }
    Ok(declared.iter().zip(defined))
}

fn names(list: &Sexp<'_>) -> Read<Vec<Name>> {
    list.list("a list of names")?.iter().map(Sexp::name).collect()
}

/// Looks through `(par (a b) inner)`.
fn parametric<'a, 'b>(item: &'a Sexp<'b>) -> Read<(TypeParameters, &'a Sexp<'b>)> {
    match item.after("par") {
        Some([parameters, inner]) => Ok((TypeParameters::Listed(names(parameters)?), inner)),
        Some(_) => item.expected("(par (parameters) body)"),
        None => Ok((TypeParameters::Listed(Vec::new()), item)),
    }
}

fn datatype(name: Name, body: &Sexp<'_>) -> Read<Datatype> {
    let (parameters, body) = parametric(body)?;
    let constructors = body.list("a list of constructors")?.iter().map(|constructor| {
        let Shape::List(items) = &constructor.shape else {
            return Ok((constructor.name()?, Vec::new()));
        };
        match without_attributes(items).0.as_slice() {
            [name, fields @ ..] => {
                Ok((name.name()?, fields.iter().copied().map(typed_name).collect::<Read<_>>()?))
            }
            [] => constructor.expected("a constructor"),
        }
    });
    let parameters =
        if let TypeParameters::Listed(names) = parameters { names } else { Vec::new() };
    Ok(Datatype { name, parameters, constructors: constructors.collect::<Read<_>>()? })
}

fn typed_name(pair: &Sexp<'_>) -> Read<(Name, TypeExpr)> {
    match without_attributes(pair.list("(name type)")?).0.as_slice() {
        [name, ty] => Ok((name.name()?, type_expr(ty)?)),
        _ => pair.expected("(name type)"),
    }
}

/// One function of a `define-funs-rec`, whose `par` may be around its name or after it.
fn member(head: &Sexp<'_>, body: &Sexp<'_>) -> Read<FunctionDecl> {
    let (outer, inner) = parametric(head)?;
    let (items, _) = without_attributes(inner.list("a function's declaration")?);
    let Some((name, signature)) = items.split_first() else {
        return inner.expected("a function's name");
    };
    let declared = function(name, signature, Some(body))?;
    Ok(if head.after("par").is_some() {
        FunctionDecl { type_parameters: outer, ..declared }
    } else {
        declared
    })
}

fn function(
    name: &Sexp<'_>,
    signature: &[&Sexp<'_>],
    body: Option<&Sexp<'_>>,
) -> Read<FunctionDecl> {
    const SIGNATURE: &str = "parameters and a result type";
    let (type_parameters, parameters, result) = match signature {
        [parameters, result] => (TypeParameters::Listed(Vec::new()), *parameters, *result),
        [only] => match parametric(only)
            .and_then(|(listed, inner)| Ok((listed, inner.list(SIGNATURE)?)))?
        {
            (listed, [parameters, result]) => (listed, parameters, result),
            _ => return only.expected(SIGNATURE),
        },
        _ => return fault(name.at, format!("expected {SIGNATURE} after this name")),
    };
    let listed = parameters.list("a list of parameters")?.iter();
    let (parameters, body) = match body {
        Some(body) => {
            let (names, types) = listed.map(typed_name).collect::<Read<(Vec<_>, Vec<_>)>>()?;
            (types, Body::Over(names, expr(body)?))
        }
        None => (listed.map(type_expr).collect::<Read<_>>()?, Body::Uninterpreted),
    };
    Ok(FunctionDecl {
        name: name.name()?,
        type_parameters,
        parameters,
        result: type_expr(result)?,
        body,
    })
}

fn claim(named: Option<&Sexp<'_>>, statement: &Sexp<'_>) -> Read<Claim> {
    let (type_parameters, statement) = parametric(statement)?;
    let named = named.or_else(|| without_attributes(statement.after("!")?).1);
    Ok(Claim {
        name: named.map(Sexp::name).transpose()?,
        type_parameters,
        statement: expr(statement)?,
    })
}

fn type_expr(item: &Sexp<'_>) -> Read<TypeExpr> {
    let Shape::List(items) = &item.shape else {
        return Ok(TypeExpr::Named(item.name()?, Vec::new()));
    };
    let Some((head, args)) = items.split_first() else { return item.expected("a type") };
    if args.len() > super::MAX_NESTING {
        return too_deep(item.at);
    }
    let args = args.iter().map(type_expr).collect::<Read<Vec<_>>>()?;
    if head.word() != Some("=>") {
        return Ok(TypeExpr::Named(head.name()?, args));
    }
    let curried = args
        .into_iter()
        .rev()
        .reduce(|result, from| TypeExpr::Function(Box::new(from), Box::new(result)));
    curried.map_or_else(|| item.expected("types after `=>`"), Ok)
}

fn expr(item: &Sexp<'_>) -> Read<Expr> {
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
        (Some("match"), [value, arms]) => {
            let clauses = pairs(arms, "(pattern term)")?.into_iter();
            let clauses = clauses.map(|[pattern, body]| {
                Ok(Clause { patterns: vec![expr(pattern)?], body: expr(body)? })
            });
            Form::Match(vec![expr(value)?], clauses.collect::<Read<_>>()?)
        }
        (Some(word @ ("!" | "_" | "as" | "forall" | "exists" | "lambda" | "let" | "match")), _) => {
            return fault(at, format!("this `{word}` has the wrong number of parts"));
        }
        _ => return application(at, head, rest.iter().map(expr).collect::<Read<_>>()?),
    };
    Expr::new(at, form)
}

fn atom(item: &Sexp<'_>) -> Read<Expr> {
    match item.word() {
        Some("true") => Expr::op(item.at, Op::True, []),
        Some("false") => Expr::op(item.at, Op::False, []),
        Some(digits) if digits.bytes().all(|byte| byte.is_ascii_digit()) => {
            let int = TypeExpr::Named(Name { text: "Int".into(), at: item.at }, Vec::new());
            let number = Expr::new(item.at, Form::Number(super::numeral(item.at, digits)?))?;
            Expr::new(item.at, Form::Typed(Box::new(number), int))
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

fn application(at: usize, head: &Sexp<'_>, mut args: Vec<Expr>) -> Read<Expr> {
    let op = |op, args: Vec<Expr>| Expr::op(at, op, args);
    let to_the_right = |joint, args: Vec<Expr>, unit| {
        let mut args = args.into_iter().rev();
        let last = args.next().map_or_else(|| op(unit, Vec::new()), Ok)?;
        args.try_fold(last, |rest, first| op(joint, vec![first, rest]))
    };
    let differ = |a: &Expr, b: &Expr| op(Op::Not, vec![op(Op::Eq, vec![a.clone(), b.clone()])?]);
    let named = |args| Expr::call(Expr::name(head.name()?), args);
    match (head.word(), args.len()) {
        (Some("not"), _) => op(Op::Not, args),
        (Some("ite"), _) => op(Op::Ite, args),
        (Some("and"), _) => to_the_right(Op::And, args, Op::True),
        (Some("or"), _) => to_the_right(Op::Or, args, Op::False),
        (Some("=>"), 2..) => to_the_right(Op::Implies, args, Op::True),
        (Some("xor"), 2..) => {
            args[1..].iter().try_fold(args[0].clone(), |so_far, next| differ(&so_far, next))
        }
        (Some("@"), 1..) => {
            let function = args.remove(0);
            args.into_iter().try_fold(function, |function, arg| op(Op::Apply, vec![function, arg]))
        }
        (Some("distinct"), 2..=40) => {
            let all = args
                .iter()
                .enumerate()
                .flat_map(|(index, a)| args[index + 1..].iter().map(|b| differ(a, b)));
            to_the_right(Op::And, all.collect::<Read<_>>()?, Op::True)
        }
        (Some("distinct"), 41..) => fault(at, "`distinct` has more than the limit of 40 arguments"),
        (Some("="), 2) => op(Op::Eq, args),
        (Some(word @ ("=" | "<" | "<=" | ">" | ">=")), 3..) => {
            let link = |pair: &[Expr]| {
                if word == "=" { op(Op::Eq, pair.to_vec()) } else { named(pair.to_vec()) }
            };
            to_the_right(Op::And, args.windows(2).map(link).collect::<Read<_>>()?, Op::True)
        }
        (Some("-"), 1) => op(Op::Sub, vec![Expr::new(at, Form::Number(0.into()))?, args.remove(0)]),
        (Some("+" | "-" | "*"), 3..) => {
            let first = args.remove(0);
            args.into_iter().try_fold(first, |so_far, next| named(vec![so_far, next]))
        }
        _ => match (head.after("_"), head.after("as")) {
            (Some([is, constructor]), _) if is.word() == Some("is") && args.len() == 1 => {
                Expr::new(at, Form::Is(constructor.name()?, Box::new(args.remove(0))))
            }
            (_, Some([function, ty])) => Expr::new(
                at,
                Form::Typed(Box::new(Expr::call(expr(function)?, args)?), type_expr(ty)?),
            ),
            _ => Expr::call(expr(head)?, args),
        },
    }
}
