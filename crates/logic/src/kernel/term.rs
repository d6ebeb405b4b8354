//! Well-typed terms. Bound variables are de Bruijn indices, so equality ignores their names.
//!
//! A binder is made only by abstracting a variable from a closed body, and only closed terms are
//! substituted. So nothing is ever captured, and no index needs shifting.

use super::{
    Checked, Constructor, Function, Integer, Refusal, Shape, Type, TypeMap, require, serial,
};
use std::{
    hash::{BuildHasher, Hash, Hasher},
    rc::Rc,
};

/// These bound the stack and the time that any walk over a term takes.
const MAX_DEPTH: u32 = 4_000;
const MAX_SIZE: u32 = 1_000_000;

#[derive(Clone)]
pub(crate) struct Term(Rc<Node>);

struct Node {
    kind: Kind,
    ty: Type,
    hash: u64,
    /// One bit for each free variable's serial modulo 64: a clear bit rules a variable out.
    var_bits: u64,
    size: u32,
    depth: u32,
    /// How many binders the term needs around it to be closed.
    loose: u32,
}

#[derive(Clone)]
pub(crate) enum Kind {
    Var(Var),
    Bound(u32),
    /// A symbol with all its arguments.
    App(Head, Box<[Term]>),
    /// The variable gives only a type, and a name to print.
    Bind(Binder, Var, Term),
}

#[derive(Clone)]
pub(crate) struct Var {
    serial: u64,
    name: Rc<str>,
    ty: Type,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Op(Op),
    Int(Integer),
    Constructor(Constructor),
    Selector(Constructor, usize),
    /// Whether a value was made by this constructor.
    Tester(Constructor),
    Function(Function),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Op {
    True,
    False,
    Not,
    And,
    Or,
    Implies,
    Eq,
    Ite,
    /// A function value applied to one argument.
    Apply,
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Le,
    Lt,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Binder {
    Forall,
    Exists,
    Lambda,
}

impl Var {
    /// A variable that differs from every other, whatever its name.
    pub(crate) fn fresh(name: impl Into<Rc<str>>, ty: Type) -> Self {
        Self { serial: serial(), name: name.into(), ty }
    }

    pub(crate) fn name(&self) -> &Rc<str> {
        &self.name
    }

    pub(crate) fn ty(&self) -> Type {
        self.ty
    }

    pub(crate) fn rank(&self) -> u64 {
        self.serial
    }

    pub(crate) fn term(&self) -> Term {
        Term::make(Kind::Var(self.clone()), self.ty)
    }

    fn bit(&self) -> u64 {
        1 << (self.serial % 64)
    }
}

impl PartialEq for Var {
    fn eq(&self, other: &Self) -> bool {
        self.serial == other.serial && self.ty == other.ty
    }
}

impl Head {
    /// The most general types of the arguments and the result.
    pub(crate) fn signature(&self) -> (Vec<Type>, Type) {
        let (bool, var) = (Type::bool(), |index| Type::new(Shape::Var(index)));
        match self {
            Self::Op(Op::True | Op::False) => (vec![], bool),
            Self::Op(Op::Not) => (vec![bool], bool),
            Self::Op(Op::And | Op::Or | Op::Implies) => (vec![bool; 2], bool),
            Self::Op(Op::Eq) => (vec![var(0); 2], bool),
            Self::Op(Op::Ite) => (vec![bool, var(0), var(0)], var(0)),
            Self::Op(Op::Apply) => {
                (vec![Type::new(Shape::Function(var(0), var(1))), var(0)], var(1))
            }
            Self::Op(Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod) => {
                (vec![Type::int(); 2], Type::int())
            }
            Self::Op(Op::Le | Op::Lt) => (vec![Type::int(); 2], bool),
            Self::Int(_) => (vec![], Type::int()),
            Self::Constructor(it) => (it.fields().iter().map(|(_, ty)| *ty).collect(), it.result()),
            Self::Selector(it, field) => {
                (vec![it.result()], it.fields().get(*field).map_or(bool, |(_, ty)| *ty))
            }
            Self::Tester(it) => (vec![it.result()], bool),
            Self::Function(it) => (it.parameters().to_vec(), it.result()),
        }
    }
}

impl Term {
    pub(super) fn make(kind: Kind, ty: Type) -> Self {
        let hasher = rustc_hash::FxBuildHasher;
        let (hash, var_bits, loose) = match &kind {
            Kind::Var(var) => (hasher.hash_one(var.serial), var.bit(), 0),
            Kind::Bound(index) => (hasher.hash_one(!u64::from(*index)), 0, index + 1),
            Kind::App(head, args) => {
                let (bits, loose) = args.iter().fold((0, 0), |(bits, loose), arg| {
                    (bits | arg.0.var_bits, arg.0.loose.max(loose))
                });
                (hasher.hash_one((head, args)), bits, loose)
            }
            Kind::Bind(binder, _, body) => {
                (hasher.hash_one((binder, body)), body.0.var_bits, body.0.loose.saturating_sub(1))
            }
        };
        let children = kind.children();
        let size = children.iter().fold(1, |size: u32, child| size.saturating_add(child.0.size));
        let depth = 1 + children.iter().map(|child| child.0.depth).max().unwrap_or(0);
        Self(Rc::new(Node { kind, ty, hash, var_bits, size, depth, loose }))
    }

    pub(super) fn within_limits(self) -> Checked<Self> {
        require(self.0.depth <= MAX_DEPTH, "a term nests deeper than the limit of 4000")?;
        require(self.0.size <= MAX_SIZE, "a term is larger than the limit of 1000000 symbols")?;
        Ok(self)
    }

    pub(crate) fn app(head: Head, args: Vec<Self>, ty: Type) -> Checked<Self> {
        let (parameters, result) = head.signature();
        let mut map = TypeMap::default();
        let fits = parameters.len() == args.len()
            && parameters
                .iter()
                .zip(&args)
                .all(|(parameter, arg)| map.matches(*parameter, arg.ty()))
            && map.matches(result, ty);
        require(fits, "a symbol is applied to the wrong types")?;
        Self::make(Kind::App(head, args.into()), ty).within_limits()
    }

    /// The same application with other arguments of the same types.
    pub(crate) fn with_args(&self, args: Vec<Self>) -> Checked<Self> {
        let Kind::App(head, old) = self.kind() else {
            return Err(Refusal("only an application has arguments"));
        };
        require(
            old.iter().map(Self::ty).eq(args.iter().map(Self::ty)),
            "an argument changes its type",
        )?;
        Self::make(Kind::App(head.clone(), args.into()), self.ty()).within_limits()
    }

    pub(crate) fn truth(value: bool) -> Self {
        Self::connect(if value { Op::True } else { Op::False }, [])
    }

    /// For the kernel's own formulas, whose types it has checked.
    pub(super) fn connect<const N: usize>(op: Op, args: [Self; N]) -> Self {
        Self::make(Kind::App(Head::Op(op), args.into()), Type::bool())
    }

    pub(crate) fn bind(binder: Binder, var: &Var, body: &Self) -> Checked<Self> {
        require(body.is_closed(), "a binder's body has a loose variable")?;
        let ty = if binder == Binder::Lambda {
            Type::new(Shape::Function(var.ty, body.ty()))
        } else {
            Type::bool()
        };
        require(
            binder == Binder::Lambda || body.ty() == ty,
            "a quantifier's body is not a proposition",
        )?;
        let body = body.rebuild(0, &TypeMap::default(), &mut |term, depth| match term.kind() {
            _ if term.0.var_bits & var.bit() == 0 => Some(term.clone()),
            Kind::Var(each) if each == var => Some(Self::make(Kind::Bound(depth), var.ty)),
            _ => None,
        });
        Self::make(Kind::Bind(binder, var.clone(), body), ty).within_limits()
    }

    pub(crate) fn forall(vars: &[Var], body: &Self) -> Checked<Self> {
        vars.iter().rev().try_fold(body.clone(), |body, var| Self::bind(Binder::Forall, var, &body))
    }

    /// Replaces the loose variables, the outermost by the first value, and applies `types`.
    /// The caller has checked that the values are closed, and right in number and types.
    pub(super) fn fill(&self, values: &[Self], types: &TypeMap) -> Self {
        let unchanged = TypeMap::default();
        let keeps_types = types.is_identity();
        self.rebuild(0, if keeps_types { &unchanged } else { types }, &mut |term, depth| match term
            .kind()
        {
            _ if keeps_types && term.0.loose <= depth => Some(term.clone()),
            Kind::Bound(index) if *index >= depth => {
                Some(values[values.len() - 1 - (index - depth) as usize].clone())
            }
            _ => None,
        })
    }

    /// The body of a closed binder with `value` for its variable.
    pub(crate) fn open(&self, value: &Self) -> Checked<Self> {
        let Kind::Bind(_, var, body) = self.kind() else {
            return Err(Refusal("only a binder can be opened"));
        };
        require(
            self.is_closed() && value.is_closed() && value.ty() == var.ty,
            "a binder is opened with the wrong term",
        )?;
        body.fill(std::slice::from_ref(value), &TypeMap::default()).within_limits()
    }

    /// Replaces free variables, all at once.
    pub(crate) fn substitute(&self, vars: &[Var], values: &[Self]) -> Checked<Self> {
        let fits = values.iter().all(Self::is_closed)
            && vars.iter().map(Var::ty).eq(values.iter().map(Self::ty));
        require(fits, "a variable is replaced by the wrong term")?;
        let bits = vars.iter().fold(0, |bits, var| bits | var.bit());
        let replaced = self.rebuild(0, &TypeMap::default(), &mut |term, _| match term.kind() {
            _ if term.0.var_bits & bits == 0 => Some(term.clone()),
            Kind::Var(var) => {
                vars.iter().position(|each| each == var).map(|index| values[index].clone())
            }
            _ => None,
        });
        replaced.within_limits()
    }

    fn rebuild(
        &self,
        depth: u32,
        types: &TypeMap,
        replace: &mut impl FnMut(&Self, u32) -> Option<Self>,
    ) -> Self {
        replace(self, depth).unwrap_or_else(|| {
            let retyped = |var: &Var| Var { ty: types.apply(var.ty), ..var.clone() };
            let kind = match self.kind() {
                Kind::Var(var) => Kind::Var(retyped(var)),
                Kind::Bound(index) => Kind::Bound(*index),
                Kind::App(head, args) => Kind::App(
                    head.clone(),
                    args.iter().map(|arg| arg.rebuild(depth, types, replace)).collect(),
                ),
                Kind::Bind(binder, var, body) => {
                    Kind::Bind(*binder, retyped(var), body.rebuild(depth + 1, types, replace))
                }
            };
            Self::make(kind, types.apply(self.ty()))
        })
    }

    pub(crate) fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub(crate) fn ty(&self) -> Type {
        self.0.ty
    }

    pub(crate) fn size(&self) -> u32 {
        self.0.size
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.0.loose == 0
    }

    pub(crate) fn as_var(&self) -> Option<&Var> {
        if let Kind::Var(var) = self.kind() { Some(var) } else { None }
    }

    pub(crate) fn head(&self) -> Option<Head> {
        if let Kind::App(head, _) = self.kind() { Some(head.clone()) } else { None }
    }

    /// An application's arguments, or a binder's body.
    pub(crate) fn children(&self) -> &[Self] {
        self.kind().children()
    }

    /// The arguments, if this is an application of `op`.
    pub(crate) fn as_op<const N: usize>(&self, op: Op) -> Option<&[Self; N]> {
        match self.kind() {
            Kind::App(Head::Op(own), args) if *own == op => args[..].try_into().ok(),
            _ => None,
        }
    }

    /// This term and all inside it, parents first, from left to right.
    pub(crate) fn subterms(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            pending.extend(term.children().iter().rev());
            Some(term)
        })
    }

    pub(crate) fn mentions(&self, var: &Var) -> bool {
        self.0.var_bits & var.bit() != 0
            && (self.as_var() == Some(var)
                || self.children().iter().any(|child| child.mentions(var)))
    }

    /// The free variables of some terms, in order of first occurrence.
    pub(crate) fn free_vars<'a>(terms: impl IntoIterator<Item = &'a Self>) -> Vec<Var> {
        let mut vars = Vec::new();
        for term in terms.into_iter().flat_map(Self::subterms) {
            if let Kind::Var(var) = term.kind()
                && !vars.contains(var)
            {
                vars.push(var.clone());
            }
        }
        vars
    }
}

impl Kind {
    fn children(&self) -> &[Term] {
        match self {
            Self::Var(_) | Self::Bound(_) => &[],
            Self::App(_, args) => args,
            Self::Bind(_, _, body) => std::slice::from_ref(body),
        }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
            || (self.0.hash, self.ty()) == (other.0.hash, other.ty())
                && match (self.kind(), other.kind()) {
                    (Kind::Var(a), Kind::Var(b)) => a == b,
                    (Kind::Bound(a), Kind::Bound(b)) => a == b,
                    (Kind::App(f, ours), Kind::App(g, theirs)) => f == g && ours == theirs,
                    (Kind::Bind(p, x, ours), Kind::Bind(q, y, theirs)) => {
                        p == q && x.ty == y.ty && ours == theirs
                    }
                    _ => false,
                }
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash.hash(state);
    }
}
