//! Functions defined by equations that do not overlap.

use super::{
    Checked, Head, Kind, Op, Refusal, Shape, Term, Theorem, Type, require, serial,
    termination::{Call, linear_vars, terminates},
};
use std::{
    cell::{Cell, OnceCell},
    hash::{Hash, Hasher},
    rc::{Rc, Weak},
};

/// Equal only to itself.
#[derive(Clone)]
pub(crate) struct Function(Rc<FunctionData>);

/// Keeps a function's equations. They mention the function, so if it kept them itself, neither
/// would ever be freed.
pub(crate) struct Definition {
    pub(crate) function: Function,
    pub(crate) equations: Rc<[Theorem]>,
}

struct FunctionData {
    serial: u64,
    name: String,
    parameters: Vec<Type>,
    result: Type,
    equations: OnceCell<Weak<[Theorem]>>,
    /// Whether other functions were defined together with it.
    has_company: Cell<bool>,
}

impl Function {
    pub(crate) fn declare(name: &str, parameters: Vec<Type>, result: Type) -> Self {
        Self(Rc::new(FunctionData {
            serial: serial(),
            name: name.to_owned(),
            parameters,
            result,
            equations: OnceCell::new(),
            has_company: Cell::new(true),
        }))
    }

    pub(crate) fn name(&self) -> &str {
        &self.0.name
    }

    pub(crate) fn rank(&self) -> u64 {
        self.0.serial
    }

    pub(crate) fn parameters(&self) -> &[Type] {
        &self.0.parameters
    }

    pub(crate) fn result(&self) -> Type {
        self.0.result
    }

    /// Each with its variables quantified. There are none once its [`Definition`] is dropped.
    pub(crate) fn equations(&self) -> Rc<[Theorem]> {
        self.0.equations.get().and_then(Weak::upgrade).unwrap_or_default()
    }

    /// Gives it those of the equations that are about it, for good.
    pub(super) fn define(&self, group: &[Self], equations: &[(&Term, Theorem)]) -> Definition {
        self.0.has_company.set(group.len() > 1);
        let own = equations.iter().filter(|(it, _)| self.heads(&it.children()[0]));
        let equations = own.map(|(_, theorem)| theorem.clone()).collect();
        self.0.equations.get_or_init(|| Rc::downgrade(&equations));
        Definition { function: self.clone(), equations }
    }

    pub(super) fn has_company(&self) -> bool {
        self.0.has_company.get()
    }

    fn heads(&self, term: &Term) -> bool {
        matches!(term.kind(), Kind::App(Head::Function(function), _) if function == self)
    }

    /// A type variable that a call does not reveal would let one call have two values.
    fn fixes(&self, ty: Type) -> bool {
        let signature = || self.parameters().iter().chain([&self.0.result]);
        let in_signature = |var| signature().any(|each| each.any(&mut |it| it == var));
        !ty.any(&mut |part| matches!(part.shape(), Shape::Var(_)) && !in_signature(part))
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Function {}

impl Hash for Function {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.serial.hash(state);
    }
}

/// Whether the equations terminate, if they are fit to define these functions: each is
/// `f patterns = body`, none overlaps another, and a body uses only what its patterns and the
/// definitions so far give it.
pub(super) fn admit(group: &[Function], equations: &[Term]) -> Checked<bool> {
    require(
        group.iter().all(|function| function.0.equations.get().is_none()),
        "a function is defined twice",
    )?;
    let member = |term: &Term| group.iter().position(|function| function.heads(term));
    let mut calls = Vec::new();
    let mut sides_so_far: Vec<&Term> = Vec::new();
    for equation in equations {
        let [left, body] = equation.as_op(Op::Eq).ok_or(Refusal("a definition needs equations"))?;
        let index = member(left).ok_or(Refusal("an equation is about another function"))?;
        let (function, patterns) = (&group[index], left.children());
        let is_general = patterns.iter().map(Term::ty).eq(function.parameters().iter().copied())
            && left.ty() == function.result();
        require(is_general, "an equation is about an instance of its function's type")?;
        let vars = linear_vars(patterns)
            .ok_or(Refusal("patterns are constructors and distinct variables"))?;
        require(
            !sides_so_far.iter().any(|earlier| overlap(earlier, left)),
            "two equations overlap",
        )?;
        sides_so_far.push(left);
        for term in body.subterms() {
            require(
                function.fixes(term.ty()),
                "the body uses a type variable that the function's type lacks",
            )?;
            match (term.kind(), member(term)) {
                (_, Some(callee)) => {
                    calls.push(Call::new(index, patterns, callee, term.children()))
                }
                (Kind::App(Head::Function(used), _), _) => require(
                    used.0.equations.get().is_some(),
                    "the body uses an undefined function",
                )?,
                (Kind::Var(var), _) => require(vars.contains(var), "the body has a free variable")?,
                (Kind::Bind(_, var, _), _) => require(
                    function.fixes(var.ty()),
                    "the body binds a type that the function's type lacks",
                )?,
                _ => {}
            }
        }
    }
    Ok(terminates(&calls))
}

fn overlap(a: &Term, b: &Term) -> bool {
    match (a.kind(), b.kind()) {
        (Kind::App(f, ours), Kind::App(g, theirs)) => {
            f == g && ours.iter().zip(theirs).all(|(a, b)| overlap(a, b))
        }
        _ => true,
    }
}
