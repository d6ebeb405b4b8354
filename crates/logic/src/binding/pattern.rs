//! Patterns with their names resolved. They are untyped, as Ltac's are.

use crate::{
    goal::Sequent,
    kernel::{Binder, Head, Integer, Op, Term, Type, Var},
    read::read_type,
    signature::Signature,
    syntax::{
        Read,
        ast::{Expr, Form},
        fault,
        print::{Printer, Types, head_name},
        template::GoalPattern,
    },
};
use proofwire_core::did_you_mean;
use std::{cell::OnceCell, rc::Rc};

#[derive(Clone)]
pub(super) enum Pattern {
    Any,
    Hole(Rc<str>),
    Exactly(Term),
    /// The variable of the n-th binder of the pattern around this place, from the outside.
    Local(usize),
    Number(Integer),
    Symbol(Head, Rc<[Pattern]>),
    /// `=`, which unlike `<->` is not between propositions.
    Equation(Rc<[Pattern]>),
    /// A function that is no symbol, such as `?f`, with at least one argument.
    Call(Rc<Pattern>, Rc<[Pattern]>),
    Typed(Rc<Pattern>, Type),
    Bind(Binder, Option<Type>, Rc<Pattern>),
    Context(Option<Rc<str>>, Rc<Pattern>),
}

pub(super) struct Resolved {
    /// For each, a pattern for its name and one for its statement.
    pub(super) hypotheses: Vec<[Pattern; 2]>,
    pub(super) conclusion: Pattern,
    pub(super) is_reversed: bool,
}

pub(super) fn resolve(
    signature: &Signature,
    goal: &Sequent,
    written: &GoalPattern,
) -> Read<Resolved> {
    let mut resolver = Resolver { signature, goal, names: OnceCell::new(), locals: Vec::new() };
    let mut hypotheses = Vec::new();
    for (name, statement) in &written.hypotheses {
        let name = match name {
            None => Pattern::Any,
            Some(name) => match &*name.form {
                Form::Name(name, _) if name != "_" => Pattern::Hole(name.as_str().into()),
                _ => resolver.pattern(name)?,
            },
        };
        hypotheses.push([name, resolver.pattern(statement)?]);
    }
    let conclusion = resolver.pattern(&written.conclusion)?;
    Ok(Resolved { hypotheses, conclusion, is_reversed: written.is_reversed })
}

struct Resolver<'a> {
    signature: &'a Signature,
    goal: &'a Sequent,
    names: OnceCell<Vec<(Var, String)>>,
    locals: Vec<String>,
}

impl Resolver<'_> {
    fn all(&mut self, exprs: &[Expr]) -> Read<Vec<Pattern>> {
        exprs.iter().map(|expr| self.pattern(expr)).collect()
    }

    fn pattern(&mut self, expr: &Expr) -> Read<Pattern> {
        Ok(match &*expr.form {
            Form::Hole(name) => Pattern::Hole(name.as_str().into()),
            Form::Value(term) => Pattern::Exactly(term.clone()),
            Form::Number(number) => Pattern::Number(number.clone()),
            Form::Name(name, _) => self.named(name, Vec::new())?,
            Form::Call(function, args) => {
                let args = self.all(args)?;
                match &*function.form {
                    Form::Name(name, _) => self.named(name, args)?,
                    _ => called(self.pattern(function)?, args),
                }
            }
            Form::Op(op, args) => match (op, self.all(args)?) {
                (Op::Eq, sides) if !matches!(sides.first(), Some(Pattern::Typed(..))) => {
                    Pattern::Equation(sides.into())
                }
                (_, args) => Pattern::Symbol(Head::Op(*op), args.into()),
            },
            Form::Is(name, value) => match self.signature.symbol(&name.text) {
                Some(Head::Constructor(it)) => {
                    Pattern::Symbol(Head::Tester(it), [self.pattern(value)?].into())
                }
                _ => return fault(name.at, format!("`{}` is not a constructor", name.text)),
            },
            Form::Typed(inner, ty) => {
                Pattern::Typed(self.pattern(inner)?.into(), read_type(self.signature, ty)?)
            }
            Form::Bind(binder, name, ty, body) => {
                let ty = ty.as_ref().map(|ty| read_type(self.signature, ty)).transpose()?;
                self.locals.push(name.text.clone());
                let body = self.pattern(body)?;
                self.locals.pop();
                Pattern::Bind(*binder, ty, body.into())
            }
            Form::Context(name, inner) => {
                Pattern::Context(name.as_deref().map(Rc::from), self.pattern(inner)?.into())
            }
            Form::Let(..) | Form::Match(..) => {
                return fault(
                    expr.at,
                    "goals have no `let` or `match`, so a pattern can have none",
                );
            }
        })
    }

    fn named(&mut self, name: &str, mut args: Vec<Pattern>) -> Read<Pattern> {
        if name == "_" {
            return Ok(called(Pattern::Any, args));
        }
        if let Some(index) = self.locals.iter().rposition(|each| each == name) {
            return Ok(called(Pattern::Local(index), args));
        }
        if let Some(head) = self.signature.symbol(name) {
            let arity = head.signature().0.len();
            if args.len() < arity {
                let name = head_name(&head);
                return fault(0, format!("`{name}` takes {arity} argument(s), not {}", args.len()));
            }
            let surplus = args.split_off(arity);
            return Ok(called(Pattern::Symbol(head, args.into()), surplus));
        }
        if matches!(name, ">" | ">=") && args.len() == 2 {
            args.reverse();
            return self.named(&name.replace('>', "<"), args);
        }
        let names = self.names.get_or_init(|| {
            Printer::new(self.signature, Types::Hidden, self.goal.formulas()).into_names()
        });
        match names.iter().find(|(_, each)| each == name) {
            Some((var, _)) => Ok(called(Pattern::Exactly(var.term()), args)),
            None => {
                let hint = did_you_mean(name, self.signature.symbol_names());
                fault(0, format!("unknown name `{name}`{hint}"))
            }
        }
    }
}

pub(super) fn called(function: Pattern, args: Vec<Pattern>) -> Pattern {
    if args.is_empty() { function } else { Pattern::Call(function.into(), args.into()) }
}
