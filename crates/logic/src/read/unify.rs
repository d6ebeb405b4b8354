//! Types with holes, for inference.

use crate::kernel::{Shape, Sort, Type};
use std::rc::Rc;

/// Inferred types can double in size with each `let`; past this many parts one is refused.
pub(super) const MAX_TYPE_SIZE: usize = 2_000;

#[derive(Clone)]
pub(super) enum Sketch {
    Hole(usize),
    /// `Bool`, `Int`, or a type variable that the text has fixed.
    Atom(Type),
    Function(Rc<[Sketch; 2]>),
    Data(Sort, Rc<[Sketch]>),
}

#[derive(Default)]
pub(super) struct Unifier {
    holes: Vec<Option<Sketch>>,
    /// One more than the highest type variable in use.
    pub(super) variables: u32,
}

impl Sketch {
    pub(super) fn function(from: Self, to: Self) -> Self {
        Self::Function(Rc::new([from, to]))
    }

    pub(super) fn of(ty: Type, variable: &mut impl FnMut(u32) -> Self) -> Self {
        match ty.shape() {
            Shape::Var(index) => variable(*index),
            Shape::Bool | Shape::Int => Self::Atom(ty),
            Shape::Function(from, to) => {
                Self::function(Self::of(*from, variable), Self::of(*to, variable))
            }
            Shape::Data(sort, args) => {
                Self::Data(*sort, args.iter().map(|arg| Self::of(*arg, variable)).collect())
            }
        }
    }

    fn parts(&self) -> &[Self] {
        match self {
            Self::Hole(_) | Self::Atom(_) => &[],
            Self::Function(parts) => &parts[..],
            Self::Data(_, args) => args,
        }
    }
}

impl Unifier {
    pub(super) fn hole(&mut self) -> Sketch {
        self.holes.push(None);
        Sketch::Hole(self.holes.len() - 1)
    }

    /// A type whose variables stand for themselves.
    pub(super) fn fixed(&mut self, ty: Type) -> Sketch {
        Sketch::of(ty, &mut |index| {
            self.variables = self.variables.max(index + 1);
            Sketch::Atom(Type::new(Shape::Var(index)))
        })
    }

    pub(super) fn resolved(&self, sketch: &Sketch) -> Sketch {
        let mut sketch = sketch;
        while let Sketch::Hole(hole) = sketch
            && let Some(filling) = &self.holes[*hole]
        {
            sketch = filling;
        }
        sketch.clone()
    }

    pub(super) fn unify(&mut self, a: &Sketch, b: &Sketch) -> bool {
        self.unify_within(a, b, &mut { MAX_TYPE_SIZE })
    }

    fn unify_within(&mut self, a: &Sketch, b: &Sketch, budget: &mut usize) -> bool {
        let (a, b) = (self.resolved(a), self.resolved(b));
        let same_top = match (&a, &b) {
            (Sketch::Hole(a), Sketch::Hole(b)) if a == b => return true,
            (Sketch::Hole(hole), other) | (other, Sketch::Hole(hole)) => {
                let fits = self.avoids(other, *hole, budget);
                self.holes[*hole] = fits.then(|| other.clone());
                return fits;
            }
            (Sketch::Atom(a), Sketch::Atom(b)) => a == b,
            (Sketch::Function(_), Sketch::Function(_)) => true,
            (Sketch::Data(a, _), Sketch::Data(b, _)) => a == b,
            _ => false,
        };
        same_top
            && spend(budget)
            && a.parts().iter().zip(b.parts()).all(|(a, b)| self.unify_within(a, b, budget))
    }

    fn avoids(&self, sketch: &Sketch, hole: usize, budget: &mut usize) -> bool {
        match self.resolved(sketch) {
            Sketch::Hole(other) => other != hole,
            other => {
                spend(budget) && other.parts().iter().all(|part| self.avoids(part, hole, budget))
            }
        }
    }

    /// The finished type, with a new type variable in each hole that is left. `None` if it is too large.
    pub(super) fn finish(&mut self, sketch: &Sketch) -> Option<Type> {
        self.finish_within(sketch, &mut { MAX_TYPE_SIZE })
    }

    fn finish_within(&mut self, sketch: &Sketch, budget: &mut usize) -> Option<Type> {
        let sketch = Some(self.resolved(sketch)).filter(|_| spend(budget))?;
        let parts = sketch
            .parts()
            .iter()
            .map(|part| self.finish_within(part, budget))
            .collect::<Option<Vec<_>>>()?;
        Some(match sketch {
            Sketch::Hole(hole) => {
                let variable = Type::new(Shape::Var(self.variables));
                self.holes[hole] = Some(self.fixed(variable));
                variable
            }
            Sketch::Atom(ty) => ty,
            Sketch::Function(_) => Type::new(Shape::Function(parts[0], parts[1])),
            Sketch::Data(sort, _) => Type::new(Shape::Data(sort, parts)),
        })
    }

    pub(super) fn fill_holes(&mut self, with: Type) {
        for hole in self.holes.iter_mut().filter(|hole| hole.is_none()) {
            *hole = Some(Sketch::Atom(with));
        }
    }
}

fn spend(budget: &mut usize) -> bool {
    let has_some = *budget > 0;
    *budget -= usize::from(has_some);
    has_some
}
