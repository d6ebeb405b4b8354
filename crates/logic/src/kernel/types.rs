//! Sorts and types.

use super::{Constructor, handle, shared_serial};
use rustc_hash::FxHashMap;
use std::{
    cell::RefCell,
    sync::{LazyLock, Mutex, OnceLock, PoisonError},
};

handle!(
    /// A datatype or an uninterpreted sort, before its arguments.
    Sort, SortData
);
handle!(Type, TypeData);

struct SortData {
    serial: u64,
    name: String,
    arity: usize,
    definition: OnceLock<SortDefinition>,
}

pub(super) struct SortDefinition {
    /// Empty for an uninterpreted sort.
    pub(super) constructors: Vec<Constructor>,
    pub(super) holds_functions: bool,
}

struct TypeData {
    serial: u64,
    shape: Shape,
    is_ground: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Var(u32),
    Bool,
    Int,
    Function(Type, Type),
    Data(Sort, Vec<Type>),
}

/// A substitution of types for type variables.
#[derive(Clone, Default)]
pub(crate) struct TypeMap(Vec<(u32, Type)>);

impl Sort {
    pub(crate) fn declare(name: &str, arity: usize) -> Self {
        Self::leak(SortData {
            serial: shared_serial(),
            name: name.to_owned(),
            arity,
            definition: OnceLock::new(),
        })
    }

    pub(crate) fn name(self) -> &'static str {
        &self.0.name
    }

    pub(crate) fn arity(self) -> usize {
        self.0.arity
    }

    pub(crate) fn constructors(self) -> &'static [Constructor] {
        self.definition().get().map_or(&[], |definition| &definition.constructors)
    }

    pub(super) fn definition(self) -> &'static OnceLock<SortDefinition> {
        &self.0.definition
    }
}

impl Type {
    /// Surplus arguments of a sort are dropped, and missing ones are `Bool`.
    pub(crate) fn new(mut shape: Shape) -> Self {
        thread_local!(static MET: RefCell<FxHashMap<Shape, Type>> = RefCell::default());
        if let Shape::Data(sort, args) = &mut shape {
            args.resize_with(sort.arity(), Self::bool);
        }
        MET.with_borrow_mut(|met| *met.entry(shape).or_insert_with_key(Self::shared))
    }

    /// The one type of this shape. It takes a lock, so each thread asks once.
    fn shared(shape: &Shape) -> Self {
        static ALL: LazyLock<Mutex<FxHashMap<Shape, Type>>> = LazyLock::new(Mutex::default);
        let mut all = ALL.lock().unwrap_or_else(PoisonError::into_inner);
        *all.entry(shape.clone()).or_insert_with(|| {
            let is_ground = !matches!(shape, Shape::Var(_)) && shape.parts().all(Self::is_ground);
            Self::leak(TypeData { serial: shared_serial(), shape: shape.clone(), is_ground })
        })
    }

    pub(crate) fn bool() -> Self {
        thread_local!(static BOOL: Type = Type::new(Shape::Bool));
        BOOL.with(|it| *it)
    }

    pub(crate) fn int() -> Self {
        Self::new(Shape::Int)
    }

    pub(crate) fn shape(self) -> &'static Shape {
        &self.0.shape
    }

    pub(crate) fn is_bool(self) -> bool {
        matches!(self.shape(), Shape::Bool)
    }

    pub(crate) fn is_ground(self) -> bool {
        self.0.is_ground
    }

    pub(crate) fn constructors(self) -> &'static [Constructor] {
        if let Shape::Data(sort, _) = self.shape() { sort.constructors() } else { &[] }
    }

    /// Whether `test` holds of this type or of any type inside it.
    pub(crate) fn any(self, test: &mut impl FnMut(Self) -> bool) -> bool {
        test(self) || self.shape().parts().any(|part| part.any(test))
    }
}

impl Shape {
    pub(crate) fn parts(&self) -> impl Iterator<Item = Type> {
        let (pair, args) = match self {
            Self::Function(from, to) => (Some([*from, *to]), &[][..]),
            Self::Data(_, args) => (None, &args[..]),
            Self::Var(_) | Self::Bool | Self::Int => (None, &[][..]),
        };
        pair.into_iter().flatten().chain(args.iter().copied())
    }
}

impl TypeMap {
    /// Maps the n-th type variable to the n-th type.
    pub(crate) fn of(types: &[Type]) -> Self {
        Self((0..).zip(types.iter().copied()).collect())
    }

    pub(crate) fn is_identity(&self) -> bool {
        self.0.iter().all(|(var, ty)| matches!(ty.shape(), Shape::Var(same) if same == var))
    }

    fn get(&self, var: u32) -> Option<Type> {
        self.0.iter().find(|(each, _)| *each == var).map(|(_, ty)| *ty)
    }

    pub(crate) fn apply(&self, ty: Type) -> Type {
        match ty.shape() {
            _ if ty.is_ground() || self.0.is_empty() => ty,
            Shape::Var(var) => self.get(*var).unwrap_or(ty),
            Shape::Function(from, to) => {
                Type::new(Shape::Function(self.apply(*from), self.apply(*to)))
            }
            Shape::Data(sort, args) => {
                Type::new(Shape::Data(*sort, args.iter().map(|arg| self.apply(*arg)).collect()))
            }
            Shape::Bool | Shape::Int => ty,
        }
    }

    /// Extends the map so that it takes `pattern` to `ty`, if it can be.
    pub(crate) fn matches(&mut self, pattern: Type, ty: Type) -> bool {
        match (pattern.shape(), ty.shape()) {
            _ if pattern.is_ground() => pattern == ty,
            (Shape::Var(var), _) if let Some(known) = self.get(*var) => known == ty,
            (Shape::Var(var), _) => {
                self.0.push((*var, ty));
                true
            }
            (Shape::Function(a, b), Shape::Function(c, d)) => {
                self.matches(*a, *c) && self.matches(*b, *d)
            }
            (Shape::Data(a, ours), Shape::Data(b, theirs)) => {
                a == b && ours.iter().zip(theirs).all(|(p, t)| self.matches(*p, *t))
            }
            _ => false,
        }
    }
}
