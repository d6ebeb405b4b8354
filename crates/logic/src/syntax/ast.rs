//! What both readers produce: declarations whose names are not yet resolved. `at` is a byte offset.

use super::{MAX_NESTING, Read, too_deep};
use crate::kernel::{Binder, Integer, Op, Term};
use std::rc::Rc;

#[derive(Clone)]
pub(crate) struct Name {
    pub(crate) text: String,
    pub(crate) at: usize,
}

#[derive(Clone)]
pub(crate) enum TypeExpr {
    Named(Name, Vec<TypeExpr>),
    Function(Box<TypeExpr>, Box<TypeExpr>),
}

#[derive(Clone)]
pub(crate) struct Expr {
    pub(crate) at: usize,
    pub(crate) form: Rc<Form>,
    height: usize,
}

pub(crate) enum Form {
    /// With the types of its parameters, where those are given.
    Name(String, Vec<TypeExpr>),
    Number(Integer),
    Call(Box<Expr>, Vec<Expr>),
    Op(Op, Vec<Expr>),
    Is(Name, Box<Expr>),
    Typed(Box<Expr>, TypeExpr),
    Bind(Binder, Name, Option<TypeExpr>, Box<Expr>),
    /// The bindings are simultaneous.
    Let(Vec<(Name, Expr)>, Box<Expr>),
    Match(Vec<Expr>, Vec<Clause>),
    /// What a strategy's `$x` stands for.
    Value(Term),
    /// A pattern's `?x`.
    Hole(String),
    /// A pattern's `context C [..]`.
    Context(Option<String>, Box<Expr>),
}

/// Of several clauses, the first that matches counts.
#[derive(Clone)]
pub(crate) struct Clause {
    pub(crate) patterns: Vec<Expr>,
    pub(crate) body: Expr,
}

/// The names that may stand for type variables.
#[derive(Clone)]
pub(crate) enum TypeParameters {
    Listed(Vec<Name>),
    /// Any name that starts with a lower-case letter and is no sort.
    Implicit,
}

pub(crate) struct Datatype {
    pub(crate) name: Name,
    pub(crate) parameters: Vec<Name>,
    pub(crate) constructors: Vec<(Name, Vec<(Name, TypeExpr)>)>,
}

pub(crate) struct FunctionDecl {
    pub(crate) name: Name,
    pub(crate) type_parameters: TypeParameters,
    pub(crate) parameters: Vec<TypeExpr>,
    pub(crate) result: TypeExpr,
    pub(crate) body: Body,
}

pub(crate) enum Body {
    Uninterpreted,
    Over(Vec<Name>, Expr),
    Clauses(Vec<Clause>),
}

pub(crate) struct Claim {
    pub(crate) name: Option<Name>,
    /// Where they are implicit, so are term variables.
    pub(crate) type_parameters: TypeParameters,
    pub(crate) statement: Expr,
}

pub(crate) enum Declaration {
    Sort(Name, usize),
    /// With its parameters and its meaning.
    Alias(Name, Vec<Name>, TypeExpr),
    Datatypes(Vec<Datatype>),
    Functions(Vec<FunctionDecl>),
    Axiom(Claim),
    Theorem(Claim),
}

impl Declaration {
    pub(crate) fn is_claim(&self) -> bool {
        matches!(self, Self::Axiom(_) | Self::Theorem(_))
    }
}

impl Expr {
    /// Counting height here bounds every later walk, however the parser came to nest.
    pub(crate) fn new(at: usize, form: Form) -> Read<Self> {
        let tallest = |exprs: &mut dyn Iterator<Item = &Self>| {
            exprs.map(|expr| expr.height).max().unwrap_or(0)
        };
        let below = match &form {
            Form::Name(..) | Form::Number(_) | Form::Value(_) | Form::Hole(_) => 0,
            Form::Context(_, inner) => inner.height,
            Form::Call(function, args) => {
                function.height.max(tallest(&mut args.iter())) + args.len().saturating_sub(8)
            }
            Form::Op(_, args) => tallest(&mut args.iter()),
            Form::Is(_, inner) | Form::Typed(inner, _) | Form::Bind(.., inner) => inner.height,
            Form::Let(bindings, body) => {
                body.height.max(tallest(&mut bindings.iter().map(|(_, value)| value)))
            }
            Form::Match(values, clauses) => tallest(
                &mut values
                    .iter()
                    .chain(clauses.iter().flat_map(|it| it.patterns.iter().chain([&it.body]))),
            ),
        };
        if below >= MAX_NESTING {
            too_deep(at)
        } else {
            Ok(Self { at, form: form.into(), height: below + 1 })
        }
    }

    pub(crate) fn name(name: Name) -> Self {
        Self { at: name.at, form: Form::Name(name.text, Vec::new()).into(), height: 1 }
    }

    pub(crate) fn op(at: usize, op: Op, args: impl Into<Vec<Self>>) -> Read<Self> {
        Self::new(at, Form::Op(op, args.into()))
    }

    pub(crate) fn call(function: Self, args: Vec<Self>) -> Read<Self> {
        if args.is_empty() {
            Ok(function)
        } else {
            Self::new(function.at, Form::Call(Box::new(function), args))
        }
    }
}
