//! The commands that declare, define and assert.

use super::terms::{expr, type_expr, typed_name, without_attributes};
use crate::syntax::{
    Read,
    ast::{Body, Claim, Datatype, Declaration, FunctionDecl, Name, TypeExpr, TypeParameters},
    fault,
    sexp::{Sexp, Shape},
};

pub(super) const COMMANDS: [&str; 13] = [
    "declare-datatype",
    "declare-datatypes",
    "declare-sort",
    "define-sort",
    "declare-fun",
    "declare-const",
    "define-const",
    "define-fun",
    "define-fun-rec",
    "define-funs-rec",
    "assert",
    "assert-not",
    "prove",
];

/// `word` is one of [`COMMANDS`], and `rest` is what follows it.
pub(super) fn declaration(at: usize, word: &str, rest: &[Sexp<'_>]) -> Read<Declaration> {
    let (rest, named) = without_attributes(rest);
    Ok(match (word, rest.as_slice()) {
        ("declare-sort", [name]) => Declaration::Sort(name.name()?, 0),
        ("declare-sort", [name, arity]) => {
            match arity.word().and_then(|word| word.parse::<u8>().ok()) {
                Some(arity) => Declaration::Sort(name.name()?, arity.into()),
                None => return arity.expected("the number of parameters"),
            }
        }
        ("define-sort", [name, parameters, meaning]) => {
            Declaration::Alias(name.name()?, names(parameters)?, type_expr(meaning)?)
        }
        ("declare-datatypes", [parameters, group]) if let Ok(parameters) = names(parameters) => {
            Declaration::Datatypes(datatypes_before_2_6(&parameters, group)?)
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
        ("define-const", [name, result, body]) => {
            let none = Sexp { at, shape: Shape::List(Vec::new()) };
            Declaration::Functions(vec![function(name, &[&none, result], Some(body))?])
        }
        ("declare-fun" | "define-fun" | "define-fun-rec", [whole])
            if whole.after("par").is_some() =>
        {
            Declaration::Functions(vec![function_inside_par(word, whole)?])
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
        _ => return fault(at, format!("this `{word}` has the wrong number of parts")),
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
    let parameters =
        if let TypeParameters::Listed(names) = parameters { names } else { Vec::new() };
    let constructors = body.list("a list of constructors")?.iter().map(constructor);
    Ok(Datatype { name, parameters, constructors: constructors.collect::<Read<_>>()? })
}

fn constructor(item: &Sexp<'_>) -> Read<(Name, Vec<(Name, TypeExpr)>)> {
    let Shape::List(items) = &item.shape else { return Ok((item.name()?, Vec::new())) };
    match without_attributes(items).0.as_slice() {
        [name, fields @ ..] => {
            Ok((name.name()?, fields.iter().copied().map(typed_name).collect::<Read<_>>()?))
        }
        [] => item.expected("a constructor"),
    }
}

/// `((name constructor...) ...)`, all with the same parameters, which they may leave out when
/// they mention each other.
fn datatypes_before_2_6(parameters: &[Name], group: &Sexp<'_>) -> Read<Vec<Datatype>> {
    let mut datatypes = Vec::new();
    for item in group.list("a list of datatypes")? {
        let (parts, _) = without_attributes(item.list("(name constructors)")?);
        let Some((name, constructors)) = parts.split_first() else {
            return item.expected("(name constructors)");
        };
        datatypes.push(Datatype {
            name: name.name()?,
            parameters: parameters.to_vec(),
            constructors: constructors.iter().copied().map(constructor).collect::<Read<_>>()?,
        });
    }
    let members: Vec<_> = datatypes.iter().map(|it| it.name.text.clone()).collect();
    let constructors = datatypes.iter_mut().flat_map(|it| &mut it.constructors);
    for (_, ty) in constructors.flat_map(|(_, fields)| fields) {
        supply_parameters(ty, &members, parameters);
    }
    Ok(datatypes)
}

fn supply_parameters(ty: &mut TypeExpr, members: &[String], parameters: &[Name]) {
    match ty {
        TypeExpr::Named(name, args) if args.is_empty() && members.contains(&name.text) => {
            args.extend(parameters.iter().map(|it| TypeExpr::Named(it.clone(), Vec::new())));
        }
        TypeExpr::Named(_, args) => {
            for arg in args {
                supply_parameters(arg, members, parameters);
            }
        }
        TypeExpr::Function(..) => {}
    }
}

/// `(par (a) (name parameters result body))`, as early TIP writes it.
fn function_inside_par(word: &str, whole: &Sexp<'_>) -> Read<FunctionDecl> {
    let (type_parameters, inner) = parametric(whole)?;
    let (items, _) = without_attributes(inner.list("a function's declaration")?);
    let declared = match items.as_slice() {
        [name, signature @ ..] if word == "declare-fun" => function(name, signature, None)?,
        [name, signature @ .., body] => function(name, signature, Some(body))?,
        _ => return inner.expected("a function's declaration"),
    };
    Ok(FunctionDecl { type_parameters, ..declared })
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

pub(super) fn claim(named: Option<&Sexp<'_>>, statement: &Sexp<'_>) -> Read<Claim> {
    let (type_parameters, statement) = parametric(statement)?;
    let named = named.or_else(|| without_attributes(statement.after("!")?).1);
    Ok(Claim {
        name: named.map(Sexp::name).transpose()?,
        type_parameters,
        statement: expr(statement)?,
    })
}
