//! From inferred expressions to kernel terms.

use super::{
    at,
    infer::{Inference, Node, Typed},
    patterns::{self, Row},
    unify::Sketch,
};
use crate::{
    kernel::{Head, Integer, Term, Type, Var},
    syntax::{MAX_NESTING, Read, fault, print::type_text},
};

impl Inference<'_> {
    /// Call it only when all inference is done, since it settles the types that are still open.
    pub(super) fn build(&mut self, typed: &Typed) -> Read<Term> {
        self.settle_numerals();
        let ty = self.finish(typed.at, &typed.ty)?;
        let built = match &typed.node {
            Node::Local(local) => Ok(self.var(typed.at, *local)?.term()),
            Node::Value(term) => Ok(term.clone()),
            Node::Number(number) => return self.number(typed.at, number, ty),
            Node::App(head, args) => Term::app(head.clone(), self.build_all(args)?, ty),
            Node::Bind(binder, local, body) => {
                Term::bind(*binder, &self.var(typed.at, *local)?, &self.build(body)?)
            }
            Node::Let(bindings, body) => {
                let (mut vars, mut values) = (Vec::new(), Vec::new());
                for (local, value) in bindings {
                    vars.push(self.var(typed.at, *local)?);
                    values.push(self.build(value)?);
                }
                self.build(body)?.substitute(&vars, &values)
            }
            Node::Match(values, clauses) => {
                let rows = clauses.iter().map(|(patterns, body)| {
                    let at = patterns.first().unwrap_or(body).at;
                    Ok(Row { at, patterns: self.build_all(patterns)?, body: self.build(body)? })
                });
                let rows = rows.collect::<Read<Vec<_>>>()?;
                return patterns::compile(typed.at, &self.build_all(values)?, &rows, self.dialect);
            }
        };
        at(typed.at, built)
    }

    pub(super) fn settle_numerals(&mut self) {
        for numeral in std::mem::take(&mut self.numerals) {
            if let hole @ Sketch::Hole(_) = self.unifier.resolved(&numeral) {
                self.unifier.unify(&hole, &Sketch::Atom(Type::int()));
            }
        }
    }

    fn build_all(&mut self, all: &[Typed]) -> Read<Vec<Term>> {
        all.iter().map(|typed| self.build(typed)).collect()
    }

    fn finish(&mut self, offset: usize, sketch: &Sketch) -> Read<Type> {
        self.unifier
            .finish(sketch)
            .map_or_else(|| fault(offset, "the type of this is past the limit of 2000 parts"), Ok)
    }

    fn var(&mut self, offset: usize, local: usize) -> Read<Var> {
        let ty = self.finish(offset, &self.locals[local].ty.clone())?;
        let local = &mut self.locals[local];
        Ok(local.var.get_or_insert_with(|| Var::fresh(local.name.as_str(), ty)).clone())
    }

    /// An integer, or a value of any datatype that has just a zero and a successor.
    fn number(&self, offset: usize, number: &Integer, ty: Type) -> Read<Term> {
        if ty == Type::int() {
            return at(offset, Term::app(Head::Int(number.clone()), Vec::new(), ty));
        }
        let with_fields = |fields: &[Type]| {
            ty.constructors()
                .iter()
                .find(|each| each.fields_at(ty) == fields)
                .map(|it| Head::Constructor(*it))
        };
        let (Some(zero), Some(successor), 2) =
            (with_fields(&[]), with_fields(&[ty]), ty.constructors().len())
        else {
            return fault(
                offset,
                format!("a number cannot have the type `{}`", type_text(self.signature, ty)),
            );
        };
        let Some(number) = number.small().filter(|it| (0..=MAX_NESTING as i64).contains(it)) else {
            return fault(
                offset,
                format!("a number of this type lies between 0 and the limit of {MAX_NESTING}"),
            );
        };
        let zero = at(offset, Term::app(zero, Vec::new(), ty))?;
        at(
            offset,
            (0..number).try_fold(zero, |below, _| Term::app(successor.clone(), vec![below], ty)),
        )
    }
}
