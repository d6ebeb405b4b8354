//! Functions defined by equations that do not overlap.

use super::{
    Binder, Checked, Head, Kind, Op, Refusal, Shape, Term, Theorem, Type, require, serial,
    termination::{Call, linear_vars, terminates},
    theorem::Basis,
};
use std::{
    cell::OnceCell,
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
}

impl Function {
    pub(crate) fn declare(name: &str, parameters: Vec<Type>, result: Type) -> Self {
        Self(Rc::new(FunctionData {
            serial: serial(),
            name: name.to_owned(),
            parameters,
            result,
            equations: OnceCell::new(),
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

    /// A type variable that a call does not reveal would let one call have two values.
    fn fixes(&self, ty: Type) -> bool {
        let in_signature = |var| {
            self.parameters()
                .iter()
                .chain([&self.result()])
                .any(|each| each.any(&mut |it| it == var))
        };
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

/// Defines declared functions, once, by equations `f patterns = body`. What no equation covers
/// stays unknown. If termination cannot be shown the equations might be inconsistent, so they
/// assume it.
pub(crate) fn define_functions(group: &[Function], equations: &[Term]) -> Checked<Vec<Definition>> {
    require(
        group.iter().all(|function| function.0.equations.get().is_none()),
        "a function is defined twice",
    )?;
    let member = |term: &Term| {
        group.iter().position(|function| term.head() == Some(Head::Function(function.clone())))
    };
    let mut calls = Vec::new();
    let mut sides_so_far: Vec<&Term> = Vec::new();
    let mut closed = Vec::new();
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
        closed.push(
            vars.iter()
                .rev()
                .try_fold(equation.clone(), |body, var| Term::bind(Binder::Forall, var, &body))?,
        );
    }
    let names: Vec<_> = group.iter().map(|function| function.name()).collect();
    let basis = if terminates(&calls) {
        Basis::default()
    } else {
        Basis::assuming(&format!("termination of {}", names.join(", ")))
    };
    let theorems = closed.into_iter().map(|equation| Theorem::new(basis.clone(), equation));
    let theorems = theorems.collect::<Checked<Vec<_>>>()?;
    let mut definitions = Vec::new();
    for function in group {
        let own = theorems.iter().zip(&sides_so_far);
        let own = own.filter(|(_, left)| left.head() == Some(Head::Function(function.clone())));
        let equations = own.map(|(theorem, _)| theorem.clone()).collect();
        function.0.equations.get_or_init(|| Rc::downgrade(&equations));
        definitions.push(Definition { function: function.clone(), equations });
    }
    Ok(definitions)
}

fn overlap(a: &Term, b: &Term) -> bool {
    match (a.kind(), b.kind()) {
        (Kind::App(f, ours), Kind::App(g, theirs)) => {
            f == g && ours.iter().zip(theirs).all(|(a, b)| overlap(a, b))
        }
        _ => true,
    }
}
