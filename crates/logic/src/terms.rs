//! Making and taking apart terms, on top of the kernel's constructors.

use crate::kernel::{
    Binder, Checked, Constructor, Head, Kind, Op, Refusal, Shape, Term, Type, Var,
};
use std::rc::Rc;

fn proposition(op: Op, args: &[&Term]) -> Checked<Term> {
    Term::app(Head::Op(op), args.iter().copied().cloned().collect(), Type::bool())
}

pub(crate) fn equal(a: &Term, b: &Term) -> Checked<Term> {
    proposition(Op::Eq, &[a, b])
}

pub(crate) fn not(p: &Term) -> Checked<Term> {
    proposition(Op::Not, &[p])
}

pub(crate) fn and(p: &Term, q: &Term) -> Checked<Term> {
    proposition(Op::And, &[p, q])
}

pub(crate) fn implies(p: &Term, q: &Term) -> Checked<Term> {
    proposition(Op::Implies, &[p, q])
}

pub(crate) fn implies_all(premises: &[Term], conclusion: &Term) -> Checked<Term> {
    premises.iter().rev().try_fold(conclusion.clone(), |rest, premise| implies(premise, &rest))
}

pub(crate) fn integer(number: i64) -> Checked<Term> {
    Term::app(Head::Int(number.into()), Vec::new(), Type::int())
}

pub(crate) fn arithmetic(op: Op, a: &Term, b: &Term) -> Checked<Term> {
    Term::app(Head::Op(op), vec![a.clone(), b.clone()], Type::int())
}

pub(crate) fn sum(terms: Vec<Term>) -> Checked<Term> {
    let Some((first, rest)) = terms.split_first() else { return integer(0) };
    rest.iter().try_fold(first.clone(), |sum, term| arithmetic(Op::Add, &sum, term))
}

/// `if test then number else 0`
pub(crate) fn if_then(test: &Term, number: &Term) -> Checked<Term> {
    Term::app(Head::Op(Op::Ite), vec![test.clone(), number.clone(), integer(0)?], Type::int())
}

/// A constructor over fresh variables. Those of the datatype's own type are called `name`.
pub(crate) fn instance_of(constructor: Constructor, ty: Type, name: &Rc<str>) -> Checked<Term> {
    let var = |field: Type| {
        if field == ty {
            Var::fresh(name.clone(), field)
        } else {
            Var::fresh(name_for(field), field)
        }
    };
    Term::app(
        Head::Constructor(constructor),
        constructor.fields_at(ty).into_iter().map(|field| var(field).term()).collect(),
        ty,
    )
}

/// A conventional name for a variable, going by the shape of its type.
pub(crate) fn name_for(ty: Type) -> &'static str {
    let recursive =
        ty.constructors().iter().map(|each| each.fields_at(ty)).find(|fields| fields.contains(&ty));
    match (ty.shape(), recursive.as_deref()) {
        (Shape::Bool, _) => "b",
        (Shape::Int, _) => "i",
        (Shape::Function(..), _) => "f",
        (_, Some([_])) => "n",
        (_, Some([element, _])) if *element != ty => "xs",
        (_, Some(_)) => "t",
        (_, None) => "x",
    }
}

impl Term {
    pub(crate) fn as_truth(&self) -> Option<bool> {
        match self.head()? {
            Head::Op(Op::True) => Some(true),
            Head::Op(Op::False) => Some(false),
            _ => None,
        }
    }

    /// The term with `change` made to each application in it, innermost first.
    pub(crate) fn rebuilt(&self, change: &impl Fn(Self) -> Checked<Self>) -> Checked<Self> {
        match self.kind() {
            Kind::Var(_) | Kind::Bound(_) => Ok(self.clone()),
            Kind::Bind(binder, var, _) => {
                let var = Var::fresh(var.name().clone(), var.ty());
                Self::bind(*binder, &var, &self.open(&var.term())?.rebuilt(change)?)
            }
            Kind::App(_, args) => {
                let args = args.iter().map(|arg| arg.rebuilt(change));
                change(self.with_args(args.collect::<Checked<_>>()?)?)
            }
        }
    }

    /// The term with `part` where these positions of arguments lead.
    pub(crate) fn with_part(&self, path: &[usize], part: &Self) -> Checked<Self> {
        let Some((index, rest)) = path.split_first() else { return Ok(part.clone()) };
        let mut args = self.children().to_vec();
        let arg = args.get_mut(*index).ok_or(Refusal("there is no such argument"))?;
        *arg = arg.with_part(rest, part)?;
        self.with_args(args)
    }

    /// The body of this binder over a fresh variable.
    pub(crate) fn opened(&self, wanted: Binder) -> Option<(Var, Self)> {
        let Kind::Bind(binder, var, _) = self.kind() else { return None };
        let var = (*binder == wanted).then(|| Var::fresh(var.name().clone(), var.ty()))?;
        self.open(&var.term()).ok().map(|body| (var, body))
    }

    /// The body under all leading `forall`s, over fresh variables.
    pub(crate) fn opened_foralls(&self) -> (Vec<Var>, Self) {
        let (mut vars, mut body) = (Vec::new(), self.clone());
        while let Some((var, inner)) = body.opened(Binder::Forall) {
            vars.push(var);
            body = inner;
        }
        (vars, body)
    }

    /// How many `forall`s lead, and the body under them with its variables loose.
    pub(crate) fn under_foralls(&self) -> (usize, &Self) {
        let (mut count, mut body) = (0, self);
        while let Kind::Bind(Binder::Forall, _, inner) = body.kind() {
            (count, body) = (count + 1, inner);
        }
        (count, body)
    }
}
